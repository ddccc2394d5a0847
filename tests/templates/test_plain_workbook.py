"""The plain edition: Excel's own formulas, held to the solver after its inputs are changed."""

import re

import pytest
from plain_cases import PLAIN, Stored, compared, inputs_for, template, typed_in
from support import WORKBOOKS, example, named_values, network_example

import xlpump
from xlpump.circuit.checks import RULES
from xlpump.readers.cases.case_file import read_case
from xlpump.xlsx.book import Book

approx = pytest.approx
VALVE = WORKBOOKS / "valve-tool-plain.xlsx"
OF_EXCEL_2007 = """
ABS AND AVERAGE CHOOSE COLUMN COLUMNS COUNT COUNTA COUNTIF COUNTIFS FIND IF IFERROR INDEX INT ISNUMBER
LARGE LEFT LN LOG10 MATCH MAX MEDIAN MID MIN N NA NOT OR PI RIGHT ROUND ROW ROWS SEARCH SMALL SQRT SUBSTITUTE SUM SUMIF
SUMPRODUCT TRIM VLOOKUP"""


@pytest.fixture
def typed(tmp_path):
    return lambda source=PLAIN, **inputs: Stored(typed_in(inputs, tmp_path / "typed.xlsx", source))


def suggested(sheet):
    cells = sheet.book.sheet("Line calculation").cells
    row = next(at[0] for at, cell in cells.items() if cell.value == "Suggested size")
    return [cell.value for at, cell in cells.items() if at[0] == row and isinstance(cell.value, float)]


def statuses(sheet):
    return {sheet[f"check_{rule.name}"] for rule in RULES}


@pytest.mark.parametrize("path", [PLAIN, VALVE])
def test_its_formulas_are_short_and_excels_own(path):
    book = Book(path.read_bytes())
    cells = (cell for sheet in book.sheet_parts for cell in book.sheet(sheet).cells.values())
    formulas = {cell.formula.text for cell in cells if cell.formula}
    assert max(map(len, formulas)) <= 200
    called = set(re.findall(r"([\w.]+)\(", re.sub(r'"[^"]*"', "", "\n".join(formulas))))
    assert called - set(OF_EXCEL_2007.split()) == set()


def test_it_has_the_live_workbooks_sheets_names_and_figures():
    live, plain = Stored(WORKBOOKS / "pump-sizing.xlsx"), template()
    assert list(plain.book.sheet_parts)[:8] == list(live.book.sheet_parts)[:8]
    inner = {name for name, area in live.areas.items() if area is None or area.sheet == "Working" or "problem_" in name}
    names = [name for name in live.areas if name not in inner or name.startswith("balance_")]
    assert [name for name in names if name not in plain.areas] == []
    for name in (name for name in names if live.areas[name].size == 1 and isinstance(live[name], float)):
        assert plain[name] == approx(live[name], rel=1e-4, abs=1e-6), name


# A laminar oil that barely flows, and a suction lift on a drooping curve in US units.
@pytest.mark.parametrize("seed", [29, 75])
def test_typed_inputs_give_the_solvers_figures_and_checks(seed, tmp_path):
    off, differing, _ = compared(typed_in(inputs_for(seed, template()), tmp_path / "typed.xlsx"))
    assert (max(off.values()) < 1e-3, differing) == (True, {}), off


def test_what_is_not_live_is_out_of_date_and_each_blank_says_why(typed):
    assert template()["check_valve_choking"] == "pass"
    sheet = typed(discharge_elevation=90, tag="P-7")
    assert (sheet["check_valve_choking"], sheet["check_rated_duty"]) == ("not_checked", "fail")
    assert (sheet["operating_point_flow"], sheet["rated_discharge_static"]) == (None, None)
    assert "out of date" in sheet.texts("Checks")
    assert "the pump can't reach the static head" in sheet.texts("Pump")
    assert "out of date" in sheet["verdict"]


def test_water_above_its_table_and_a_blank_say_so(typed):
    sheet = typed(fluid_temperature=400, discharge_pressure=None)
    assert {"water's table is 0 to 350 °C", "still needed"} <= set(sheet.texts("Start"))
    assert (sheet["rated_head"], sheet["rated_npsha"], "pass" in statuses(sheet)) == (None, None, False)


def test_a_slip_or_an_input_that_is_not_live_leaves_no_figure_and_no_pass(typed):
    sheet = typed(flow_normal="fifty", recirculation_flow=5, discharge_pipe1_size="7")
    assert "type a number, and pick its unit" in sheet.texts("Start")
    assert "this takes the add-in" in sheet.texts("More")
    assert any("one size" in text for text in sheet.texts("Line calculation"))
    assert {sheet[name] for name in ("rated_head", "balance_rated_npsha", "operating_point_flow")} == {None}
    assert "pass" not in statuses(sheet)


def test_condensate_is_water_and_no_motor_is_no_thin_margin(typed):
    sheet = typed(fluid_name="Condensate", fluid_temperature=120, fluid_vapor_pressure="boiling", driver_power=None)
    assert sheet["liquid_gravity"] == approx(943.1 / 999.016, rel=1e-3)  # steam tables
    assert "boils well above its vessel's pressure" in sheet["verdict"]
    assert "Give the motor's rating on the Pump sheet." in sheet.texts("Checks")


def test_a_size_is_suggested_before_there_is_one_and_a_fraction_shows_its_percentage(typed):
    sheet = typed(discharge_pipe1_size=None)
    assert sheet["rated_head"] is None
    assert suggested(sheet) == suggested(template()) != []
    assert any(text.startswith("50 %: rated") for text in typed(flow_margin=0.5).texts("Start"))


def test_the_command_writes_a_case_and_refuses_a_network(cli):
    run = cli("report", example("column-bottoms"), network_example("reflux"), "--plain", "--json")
    (written,) = run.json
    assert Stored(written["file"])["rated_head"] == approx(written["rated"]["head"], rel=1e-4)
    assert read_case(written["file"]).rated_flow == approx(read_case(example("column-bottoms")).rated_flow)
    assert (run.status, "it is a network" in " ".join(run.err.split())) == (2, True)


@pytest.mark.parametrize(
    "inputs",
    [
        {},
        {"upstream_bore": 8, "downstream_bore": 6, "unknown": "Cv", "flow": 700},
        {
            "units": "SI",
            "unknown": "drop",
            "flow": 100,
            "upstream_bore": 150,
            "valve_bore": 100,
            "downstream_bore": 125,
        },
    ],
)
def test_the_valve_tools_twin_gives_its_figures(inputs, tmp_path):
    for name in ("valve-tool.xlsx", VALVE.name):
        assert not xlpump.recalculate(WORKBOOKS / name, tmp_path / name, inputs).kept
    live, plain = (named_values(tmp_path / name) for name in ("valve-tool.xlsx", VALVE.name))
    assert live["nominal_cost"] > 0
    assert {name: plain[name] for name in live} == approx(live)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [({"sg": None}, "Type a number"), ({"valve_bore": 6}, "larger"), ({"downstream_pressure": 1600}, "other way")],
)
def test_the_valve_tools_twin_says_why_it_is_blank(inputs, words, typed):
    sheet = typed(VALVE, **inputs)
    assert sheet["nominal_flow"] is None
    assert any(words in text for text in sheet.texts("Valve tool"))
