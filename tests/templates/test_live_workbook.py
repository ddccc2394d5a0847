"""The live workbook, and the functions that take a whole case."""

import math
import re

import openpyxl
import pytest
from support import DATA, RHO, ROOT, WORKBOOKS, G, by_name, cell_values, named_values

import xlpump
from xlpump.circuit.checks import RULES
from xlpump.readers.cases.case_file import read_case
from xlpump.readers.cases.case_ranges import COLUMNS, LISTED, RANGE_NAMES
from xlpump.xlsx.book import Book

approx = pytest.approx
SIZING, SYSTEM = WORKBOOKS / "pump-sizing.xlsx", WORKBOOKS / "pump-system.xlsx"
LIST = [
    *(["units", "SI"], ["fluid.sg", 1], ["fluid.viscosity", 1], ["fluid.vapor_pressure", 2], ["flow.normal", 100]),
    *(["suction.pressure", 100], ["suction.elevation", 0], ["discharge.pressure", 100], ["discharge.elevation", 30]),
]
ITEMS = [["discharge.equipment.name", "kind", "drop"], [None] * 3, ["E-1.2", "exchanger", "10 m"]]
CURVE = [["pump1.curve.flow", "head", "npshr"], [0, 50, None], [50, 47.5, 2], [100, 40, None], [150, 27.5, 6]]


@pytest.fixture
def typed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def type_in(book, **inputs):
        assert not xlpump.recalculate(book, tmp_path / "typed.xlsx", inputs).kept
        return named_values(tmp_path / "typed.xlsx")

    return type_in


def test_a_result_comes_from_lists_and_tables():
    keys = [["rated.head"], ["operating_point.flow"], ["rated.discharge_pressure.gauge"], ["minimum.head"], [None]]
    found = xlpump.case_result(keys, LIST, ITEMS, CURVE)
    assert found == [[approx(40)], [approx(100)], [approx(40 * RHO * G / 1000 - 1.325)], [""], [""]]
    assert xlpump.case_result("discharge.equipment.E-1.2.rated.drop", LIST, ITEMS) == approx(10 * RHO * G / 1000)
    assert xlpump.case_result("rated.pumps.#1.npshr", LIST, ITEMS, CURVE) == approx(4)
    assert xlpump.case_check("npsh_margin", LIST, ITEMS, CURVE).startswith("PASS: NPSHA is 10 m")


def test_a_scenario_is_a_row_and_is_found_by_its_name():
    scenarios = [
        ["scenario.name", "key", "value"],
        ["fouled", "discharge.equipment.E 1.drop", "20 m"],
        [None, "flow.normal", 50],
    ]
    items = [ITEMS[0], ["E 1", "exchanger", "10 m"]]
    assert xlpump.case_result("scenarios.fouled.rated.head", LIST, items, scenarios) == approx(35)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ([["flow.margn", 5]], "'flow.margn' is not a key. Did you mean 'flow.margin'"),
        ([["flow.normal", 5]], "flow_normal: it is given twice"),
        ([["tag", "a"], [None, 5]], "a value and no key"),
        ([["flow.margin", "#DIV/0!"]], "flow_margin: got the error #DIV/0!"),
        ([["suction.pipe.size", "lenght"], [4, 5]], "Did you mean 'length'"),
        (
            [["suction.pipe.inside_diameter", "length"], [None, None], [100, None]],
            "suction_pipe2_length: it is missing",
        ),
        ([["suction.pipe.length", None], [4, 5]], "a column that has no key"),
        ([["suction.pipe.length", "↓"], [4, None]], "closing row has been written over"),
        ([["suction.pipe.length", "↓"], ["↑ end", None], [4, None]], "below its table"),
        ([["pump1.curve.flow", "head"], [0, 50], [None, 40]], "has no flow"),
        ([["pump1.curve.flow", "head"], [0, 50], [10, None]], "a flow and nothing else"),
        ([["scenario.name", "key", "value"], ["a", "pump.curve", "curve.csv"]], "a formula reads no file"),
        ([["line.pipe.line", "length"], ["main", 5]], "no line named 'main'"),
    ],
)
def test_what_isnt_understood_is_refused(more, words):
    assert words in xlpump.case_problem(LIST, more)
    with pytest.raises(xlpump.InputError, match=re.escape(words)):
        xlpump.case_result("rated.head", LIST, more)


def test_a_misspelt_key_of_a_result_is_an_error_not_a_blank():
    with pytest.raises(xlpump.InputError, match="Did you mean 'head'"):
        xlpump.case_result("rated.haed", LIST)


def test_the_checks_and_the_operating_point_follow_the_inputs_as_in_a_report(cli, typed):
    before = named_values(SIZING)
    assert {before[f"check_{rule.name}"] for rule in RULES} == {"pass", None}
    after = typed(SIZING, pump1_casing_design_pressure="3 barg", discharge_elevation=35)
    (report,) = cli("report", "typed.xlsx", "--json").json
    assert (after["check_casing_pressure"], after["check_rated_duty"], after["checks_fail"]) == ("fail", "fail", 2)
    assert after["rated_head"] == approx(before["rated_head"] + 10)
    assert {name: after[f"check_{name}"] for name in by_name(report)} == {
        each["name"]: each["status"] for each in report["checks"]
    }
    assert [after["operating_point_flow"], after["operating_point_head"]] == approx(
        [report["operating_point"][key] for key in ("flow", "head")]
    )


@pytest.mark.parametrize(
    ("book", "inputs", "place"),
    [
        (SIZING, {"suction_pressure": "20 psi"}, r"Start!C\d+ \(suction_pressure\)"),
        (SIZING, {"flow_normal": None}, r"Start!C\d+ \(flow_normal\)"),
        (SIZING, {"discharge_pipe3_length": 5}, r"Lines!G\d+ \(discharge_pipe3_inside_diameter\)"),
        (SIZING, {"pump1_speed": "fast"}, r"Pumps!C\d+ \(pump1_speed\)"),
        (SIZING, {"Scenarios!A8": "hot", "Scenarios!B8": "fluid.temp", "Scenarios!C8": 80}, "Scenarios!B8"),
        (SYSTEM, {"node6_name": "stray"}, "Network!A13"),
        (SYSTEM, {"Network!A8": "tanks"}, r"Network!B\d+ \(line1_from\)"),
    ],
)
def test_a_slip_is_explained_beside_its_cell_and_above_every_sheet(cli, typed, book, inputs, place):
    values = typed(book, **inputs)
    problem, cells = values["input_problem"], cell_values("typed.xlsx")
    assert re.match(f"{place}: ", problem)
    assert cli("report", "typed.xlsx").err.strip().endswith(f"typed.xlsx: {problem}")
    sheet, row = re.match(r"(\w+)![A-Z](\d+)", problem).groups()
    assert [
        text for (name, cell), text in cells.items() if (name, cell[1:]) == (sheet, row) and problem.endswith(str(text))
    ]
    assert {name for (name, _), text in cells.items() if text == problem} == set(Book(book.read_bytes()).sheet_parts)
    assert not [text for text in cells.values() if text == "PASS" or re.fullmatch("#.*[!?A]", str(text))]
    assert values["governing_head"] is None


def test_typing_over_a_figure_as_used_is_said_and_changes_no_result(typed):
    values = typed(SIZING, **{"Start!D10": 0.7})
    assert ("typed over" in values["input_problem"], values["rated_head"]) == (True, named_values(SIZING)["rated_head"])


def test_a_name_left_over_from_another_liquid_is_a_warning(typed):
    assert typed(SIZING, fluid_sg=0.72)["check_liquid_properties"] == "warn"


def test_more_pipes_than_the_sheet_shows_still_count(tmp_path, typed):
    book = openpyxl.load_workbook(SIZING)
    sheet, top = book.create_sheet("More"), ["discharge.pipe.inside_diameter", "length", "friction_factor"]
    for row in (top, *[[100, 10, 0.02]] * 12):
        sheet.append(row)
    book.defined_names["discharge_pipes"].attr_text = "More!$A$1:$C$13"
    book.save(tmp_path / "long.xlsx")
    values = typed(tmp_path / "long.xlsx")
    velocity = 50 / 3600 / (math.pi / 4 * 0.1**2)
    assert values["normal_line_loss_as_head"] == approx(0.02 * 1200 * velocity**2 / (2 * G))
    assert any(
        "more than this sheet has room for" in str(text) for text in cell_values(tmp_path / "typed.xlsx").values()
    )


def test_the_flows_sheet_shows_the_scenario_that_is_chosen(typed):
    typed(SYSTEM, shown_scenario=1)
    rows = [
        [each for each in row if each is not None]
        for row in openpyxl.load_workbook("typed.xlsx", data_only=True)["Flows"].values
    ]
    assert ["rundown", "closed", 0, 0, 0] in rows
    assert next(row for row in rows if row[:1] == ["suction"])[2::3] == approx([30, 33, 30])


def test_every_key_of_a_case_has_a_cell():
    keys = {str(text) for book in (SIZING, SYSTEM) for text in cell_values(book).values()}
    listed = {f"{table}.{key}".lstrip(".") for table, fields in LISTED.items() for key in fields}
    assert listed - keys == {"pump.curve_name", "pump.curve_units", "unread"}
    assert {key for table, columns in COLUMNS.items() for key in list(columns)[1:]} - keys <= {
        "name",
        "efficiency_flow",
        "power_flow",
        "npshr_flow",
    }


def test_the_studies_inputs_and_a_scenarios_curve_file_come_back_from_a_workbook(cli, write):
    scenario = f'[[scenario]]\nname = "other"\npump.curve = {str(DATA / "model-a.csv")!r}\n'
    case = read_case(write("a.toml", (DATA / "tower-feed.toml").read_text() + scenario))
    (wanted,) = cli("report", "a.toml", "--live", "--json").json
    back = read_case("reports/P-001.xlsx")
    assert (back.economics.drive_cost, back.economics.pipe_cost) == (9000, case.economics.pipe_cost)
    assert back.uncertainty.ranges == {name: approx(ends) for name, ends in case.uncertainty.ranges.items()}
    (got,) = cli("report", "reports/P-001.xlsx", "-o", "again", "--json").json
    assert got["scenarios"][0]["pumps"][0]["rated"] == approx(wanted["scenarios"][0]["pumps"][0]["rated"])


@pytest.mark.parametrize("book", [SIZING, SYSTEM])
def test_no_result_is_a_constant_and_excel_has_no_cause_to_recalculate_on_opening(book):
    opened = Book(book.read_bytes())
    inputs = {opened.area_of(name).sheet for name in opened.names if name.name in RANGE_NAMES} | {"Solver"}
    results = (cell for sheet in opened.sheet_parts.keys() - inputs for cell in opened.sheet(sheet).cells.values())
    assert not [cell for cell in results if isinstance(cell.value, float) and not cell.formula]
    (settings,) = opened.root.iter("calcPr")
    assert (settings.get("calcId"), settings.get("fullCalcOnLoad")) == ("191029", None)


@pytest.mark.parametrize(
    "stored", sorted((ROOT / "tests/data/format-1").glob("[!P]*.xlsx")), ids=lambda path: path.name
)
def test_a_template_keeps_every_name_of_format_1_with_its_value(stored):
    old, new = named_values(stored), named_values(WORKBOOKS / stored.name)
    assert old.keys() <= new.keys()
    figures = {name: value for name, value in old.items() if isinstance(value, int | float)}
    assert {name: new[name] for name in figures} == approx(figures, rel=1e-6, abs=1e-6)
