"""The figures of a pipe, on the line calculation."""

import math

import pytest
from support import circuit, named_values

from xlpump.circuit.assessment import Assessment
from xlpump.reports.pump_report import report_pages
from xlpump.results.part import figures_declared
from xlpump.results.result import Result
from xlpump.results.sides import PipeAtFlow
from xlpump.sheets.render import render
from xlpump.templates.live import live_workbook

# 100 m³/h in a bore of 100 mm.
VELOCITY = 100 / 3600 / (math.pi / 4 * 0.1**2)


@pytest.fixture(scope="module", params=[False, True], ids=["report", "live"])
def cells(request):
    case = circuit(discharge={"pipe": [{"inside_diameter": 100, "length": 50}]})
    result = Result(Assessment(case))
    return named_values(live_workbook(result) if request.param else render(report_pages(result)))


def test_each_declared_figure_of_a_pipe_has_a_cell_at_both_flows(cells):
    names = [f"discharge_pipe1_{flow}_{key}" for flow in ("normal", "rated") for key in figures_declared(PipeAtFlow)]
    assert [name for name in names if cells.get(name) is None] == []


def test_the_velocity(cells):
    assert cells["discharge_pipe1_normal_velocity"] == pytest.approx(VELOCITY)
