"""xlpump test, its files, its template and its page of the manual."""

import doctest
import math
import re
import shutil
from itertools import zip_longest

import openpyxl
import pytest
from support import ROOT, cell_values, example, named_values, parts_of

import xlpump
from xlpump.circuit.studies.pump_test.checks import RULES
from xlpump.hosts import commands
from xlpump.readers import schema
from xlpump.readers.pump_tests.columns import COLUMNS

CASE, READINGS = example("pump-test"), ROOT / "examples/data/test-readings.csv"
TEMPLATE = ROOT / "workbooks/pump-test.xlsx"


def fifth_point():
    """By hand, with water of 998.2 kg/m³."""
    flow, ratio = 199.2 / 3600, 2950 / 2968
    inlet, outlet = (flow / (math.pi / 4 * bore**2) for bore in (0.125, 0.1))
    head = (4.66e5 + 148 * 133.322) / (998.2 * 9.80665) + 0.5 + (outlet**2 - inlet**2) / (2 * 9.80665)
    return pytest.approx((199.2 * ratio, head * ratio**2, 116.8 * 2968 * math.pi / 30_000 * ratio**3), rel=1e-4)


def test_the_command_writes_a_report_with_the_cross(cli, tmp_path):
    run = cli("test", CASE, READINGS, "--json", "--strict")
    assert (run.status, tuple(run.json["points"][4][key] for key in ("flow", "head", "power"))) == (0, fifth_point())
    assert {each["status"] for each in run.json["checks"]} == {"pass"}
    book = tmp_path / "reports/P-701-test.xlsx"
    assert len([name for name in parts_of(book) if re.search(r"charts/chart\d", name)]) == 3
    drawn = {round(each, 6) for each in cell_values(book).values() if isinstance(each, float | int)}
    assert {184, 216, 47.5, 52.5} <= drawn


def test_strict_exits_with_one_where_the_pump_fails(cli, write):
    case = write("case.toml", CASE.read_text().replace("50 m", "56 m"))
    assert (cli("test", case, READINGS).status, cli("test", case, READINGS, "--strict").status) == (0, 1)


def test_the_saved_curve_serves_a_case(cli, tmp_path):
    assert cli("test", CASE, READINGS, "--save-curve", "tested.csv").status == 0
    case = xlpump.load_case(CASE).changed({"pump.curve": str(tmp_path / "tested.csv"), "pump.efficiency": None})
    duty = xlpump.solve(case.changed({"flow.normal": 199.2 * 2950 / 2968})).pumps[0].rated
    assert (duty.flow, duty.head, duty.power) == fifth_point()
    again = xlpump.pump_test(case.changed({"test.standard": None}), READINGS)
    assert (again.wear.head_lost, again.wear.efficiency_lost) == pytest.approx((0, 0), abs=1e-3)


def test_the_template_is_live(cli):
    stored = named_values(TEMPLATE)
    assert tuple(stored[f"point5_{key}"] for key in ("flow", "head", "power")) == fifth_point()

    def after(*inputs):
        assert cli("calc", TEMPLATE, "-o", "done.xlsx", *(f"--set={each}" for each in inputs)).status == 0
        return named_values("done.xlsx")

    found = after("guaranteed_head=56", "test_head_tolerance=0.02", "units=US")
    assert "Fails: Head, Flow" in found["verdict"]
    assert (found["used_head_tolerance"], found["point5_head"]) == pytest.approx((0.02, stored["point5_head"] / 0.3048))
    assert cli("test", "done.xlsx", "--strict").status == 1
    refused = after("test_suction_bore=-4")
    assert (refused["verdict"][:32], refused["point5_head"] or None) == ("Bore at the suction gauge: got '", None)


def test_the_template_as_a_field_test_with_a_blank_row(cli):
    book = openpyxl.load_workbook(TEMPLATE)
    sheet = book["Pump test"]

    def fill(name, rows):
        cells = sheet[next(book.defined_names[name].destinations)[1]]
        for line, values in zip_longest(cells, rows, fillvalue=()):
            for cell, value in zip_longest(line, values):
                cell.value = value

    heads = ["Speed", "Flow", "Suction", "Discharge", "Head", "Shaft power"], ["rpm", "L/s", "barg", "barg", "m", "kW"]
    fill("readings_table", [*heads, [], [2950, 50, None, None, 45, 32]])
    fill("vendor_curve", [["Flow", "Head", "Efficiency"], ["m³/h", "m"], [0, 60], [180, 50, 0.8], [250, 40, 0.7]])
    book.save("field.xlsx")
    assert cli("calc", "field.xlsx", "-o", "done.xlsx", "--set=test_standard=", "--set=energy_price=0.1").status == 0
    found, useful = named_values("done.xlsx"), 998.2 * 9.80665 * 0.05 * 45 / 1000
    assert (found["point1_head"] or None, found["point2_head"]) == (None, 45)
    assert found["wear_yearly_cost"] == pytest.approx((32 - useful / 0.8) * 8000 * 0.1, rel=1e-3)
    assert cli("test", "done.xlsx", "--json").json["wear"]["yearly_cost"] == pytest.approx(found["wear_yearly_cost"])


def test_a_formula_takes_the_vendors_curve_as_a_range():
    inputs = [["units", "SI"], ["fluid.sg", 1], ["flow.normal", 100], ["duty.head", 50]]
    curve = [["Flow", "Head", "Efficiency"], ["L/s", "m", ""], [0, 60, ""], [20, 55, 0.7], [40, 40, 0.6], ["", "", ""]]
    readings = [["Flow", "Head"], [72, 50]]
    assert xlpump.pump_test_result("wear.head_lost", readings, inputs, curve) == pytest.approx(5)
    with pytest.raises(xlpump.InputError, match=r"Did you mean 'points\.#1\.head'"):
        xlpump.pump_test_result("points.#1.haed", readings, inputs)
    with pytest.raises(xlpump.InputError, match="reads no file"):
        xlpump.pump_test_result("tag", readings, [*inputs, ["pump . curve", str(READINGS)]])


@pytest.mark.parametrize("own_readings", [True, False])
def test_the_ribbon_writes_the_report_and_the_curve(tmp_path, own_readings):
    book = tmp_path / "book.xlsx"
    shutil.copy(TEMPLATE, book) if own_readings else xlpump.write_report(xlpump.load_case(CASE), book, live=True)
    steps, answers = commands.run("pump_test", str(book)), {"copy": str(book), "pick": str(READINGS)}
    step = next(steps)
    while step[0] in answers:
        step = steps.send(answers[step[0]])
    assert step == ("open", str(tmp_path / "reports/P-701-test.xlsx"))
    row = (tmp_path / "reports/P-701-test-curve.csv").read_text().splitlines()[7].split(",")
    assert (float(row[0]), float(row[1]), float(row[2]) * 998.2 / 999.016) == fifth_point()


def test_the_manual_names_everything_and_its_example_runs():
    page = ROOT / "docs/pump-tests.md"
    named = set(re.findall(r"`(\w+)`", page.read_text(encoding="utf-8")))
    assert {*schema.TEST, *COLUMNS, *(rule.name for rule in RULES)} <= named
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8") == (0, 4)
