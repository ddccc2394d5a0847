"""The Curves sheet of a network: each pump's curve, and the system curve that it sees."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.network.pump_laws import in_a_row, side_by_side
from xlpump.circuit.solving.network.solver import NetworkSolver
from xlpump.circuit.solving.points import Point
from xlpump.errors import NoSolutionError
from xlpump.hydraulics import Floats
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.circuit_sheets.curves import duty_marks
from xlpump.reports.circuit_sheets.system_curves import STEPS, Trace, add_traces, other_conditions, unlike
from xlpump.reports.layout import Chart, Page
from xlpump.reports.title_block import titled_page

_CHART_ROWS = 22
_MOST_CHARTS = 12
_AS_FAR_AS = 1.4  # of the rated flow


def _as_sized(title: str, solver: Solver, index: int, look: str, colour: int) -> Iterator[Trace]:
    """With all the flows in proportion, and the pumps sharing them equally."""
    case = solver.case
    if (
        isinstance(solver, NetworkSolver)
        and solver.duties
        and case.pumps[index].count
        and len(case.topology.train) == 1
    ):
        with suppress(NoSolutionError):
            state = solver.sized_state(
                np.linspace(0.01, _AS_FAR_AS, STEPS + 1) * case.rated_share * solver.process_flow
            )
            flows, heads = (
                state.pump_flows[index] / side_by_side(case, index),
                state.gains[index] / in_a_row(case, index),
            )
            yield Trace(title, np.broadcast_to(flows, STEPS + 1), np.broadcast_to(heads, STEPS + 1), look, colour)


def _traces(c: Context, index: int) -> list[Trace]:
    solver, rated = c.assessment.solver, c.assessment.headline
    assert isinstance(solver, NetworkSolver)
    case, pump, curves, found = solver.case, solver.case.pumps[index], solver.curves[index], []
    if curves:
        ratio = case.own_speed(index, solver.speed_ratio)
        low, high = curves.flow_range(ratio)
        flows = np.linspace(low, high, STEPS + 1)
        speed = " at the operating point's speed" * pump.variable_speed
        found.append(Trace(f"Pump{speed}", flows, np.asarray(curves.head_at(flows, ratio)), "line", 0))
        if not solver.why_not_solvable and (len(case.running) > 1 or not solver.duties):
            with suppress(NoSolutionError):
                flows = np.maximum(flows, 0.01 * high)
                heads = solver.seen_by(index, flows * side_by_side(case, index)) / in_a_row(case, index)
                found.append(
                    Trace(
                        "System" + ", with the others on their curves" * (len(case.running) > 1),
                        flows,
                        np.asarray(heads),
                        "line",
                        7,
                    )
                )
    elif pump.curve_is_assumed and not np.isnan(rated.duties[index].flow):
        flows = np.linspace(0, 1.1 * rated.duties[index].flow, STEPS + 1)
        found.append(Trace("Pump, assumed", flows, np.asarray(pump.assumed_head(flows)), "line", 0))
    shared = ", with the flow shared equally" * (case.pump_count > 1)
    found += _as_sized(f"System{shared}", solver, index, "line", 1)
    for title, other, look, colour in other_conditions(c.assessment):
        found += unlike(_as_sized(title, other, index, look, colour), found)
    return [trace for trace in found if not np.isnan(trace.heads).all()]


def _duty_of(index: int, point: Point) -> tuple[Floats, Floats]:
    return point.duties[index].flow, point.pump_heads[index]


def curves_page(c: Context) -> Page | None:
    traces = {index: found for index, _ in c.case.running[:_MOST_CHARTS] if (found := _traces(c, index))}
    if not traces:
        return None
    page, charts = titled_page("Curves", "Pump and system curves", c.case, (12.0,) * 10), []
    for number, index in enumerate(traces):
        page.breaks += (page.row - 1,) * (number > 0 and number % 2 == 0)
        place = page.chart_space(_CHART_ROWS)
        page.row += _CHART_ROWS
        titles = page.area((page.row, 4)), page.area((page.row, 5))
        marks = duty_marks(c, page, partial(_duty_of, index))
        charts.append((titles, marks, place))
        page.row += 1
    page.across(
        "Flows and heads are those of one pump. In a system curve, each control valve that sets the head is at its"
        " stated opening. A scenario's curve is at the corner that takes the most head.",
        "note",
    )
    page.breaks += (page.row - 1,)
    for (index, found), (titles, marks, place) in zip(traces.items(), charts, strict=True):
        label = c.case.pump_label(index)
        page.row += 1
        page.across(label[0].upper() + label[1:], "strong")
        page.charts.append(Chart(f"What {label} sees", *titles, (*add_traces(c, page, found), *marks), place))
    return page
