"""The live workbook: what it shows, what it calculates from the typed cells, and what it carries over."""

import re
from unittest import mock

import openpyxl
import pytest
from support import (
    DATA,
    ROOT,
    WORKBOOKS,
    G,
    by_name,
    cell_values,
    darcy_head,
    example,
    named_values,
    network_example,
    parts_of,
)

import xlpump
from xlpump.readers import schema
from xlpump.readers.cases.case_file import read_case
from xlpump.sheets import calculation
from xlpump.templates.catalog import blank
from xlpump.units import System
from xlpump.xlsx.address import Area
from xlpump.xlsx.book import Book

approx = pytest.approx
SIZING, SYSTEM = WORKBOOKS / "pump-sizing.xlsx", WORKBOOKS / "pump-system.xlsx"
STORED = ROOT / "tests" / "data"
DIESEL = {
    **{"fluid_name": "diesel", "fluid_temperature": 20, "fluid_density": 850, "fluid_viscosity": 4},
    **{"flow_normal": 25, "flow_normal_unit": "L/s", "suction_pressure": "0 barg", "suction_elevation": -2},
    **{"discharge_pressure": 1.5, "discharge_pressure_unit": "barg", "discharge_elevation": 0},
    "discharge_pipe1_length": 80,
}


@pytest.fixture(scope="module")
def blank_sheet(tmp_path_factory):
    path = tmp_path_factory.mktemp("blank") / "blank.xlsx"
    path.write_bytes(blank("pump-sizing.xlsx", System.SI))
    return path


@pytest.fixture
def typed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def type_in(book, **inputs):
        assert not xlpump.recalculate(book, tmp_path / "typed.xlsx", inputs).kept
        return named_values(tmp_path / "typed.xlsx")

    return type_in


def rows_of(path, sheet):
    """The filled cells of each row, by its first."""
    rows = {}
    for (name, cell), value in cell_values(path).items():
        if name == sheet:
            rows.setdefault(re.sub(r"\D", "", cell), []).append(value)
    return {row[0]: row[1:] for row in reversed(rows.values())}


def test_a_blank_sheet_lists_what_is_needed_and_counts_no_check(blank_sheet):
    values = named_values(blank_sheet)
    assert values["verdict"] == (
        "Still needed: the liquid, temperature, normal flow, suction vessel pressure, liquid level, delivery pressure"
        " and delivery height."
    )
    assert (values["needed_cells"].count("c"), values["checks_fail"], values["rated_head"]) == (7, None, None)
    assert not [
        name
        for name, value in values.items()
        if name.startswith(("pump1_", "discharge_pipe1_")) and value and not name.endswith("_unit")
    ]


def test_a_size_is_suggested_before_there_is_one_and_the_head_then_follows(blank_sheet, typed):
    assert (
        typed(blank_sheet, **DIESEL)["verdict"] == "Still needed: nominal size of Discharge 1. See its Suggested size."
    )
    # By the fluids library, 4 in loses 0.86 bar in 100 m and runs at 3.0 m/s, which is too fast for a suction.
    assert rows_of("typed.xlsx", "Line calculation")["Suggested size"][:3] == ["in", 6, 4]
    values = typed(blank_sheet, **DIESEL, discharge_pipe1_size="4")
    head = 2 + 1.5e5 / 850 / G + darcy_head(0.025, 0.10226, 80, 0.046e-3, 4e-3 / 850)
    assert [values["balance_rated_head"], values["rated_head"]] == approx([head] * 2, rel=1e-3)
    assert (values["balance_agrees"], values["balance_rated_power"], values["check_rated_duty"]) == (
        True,
        None,
        "not_checked",
    )
    assert any(str(text).startswith("estimate, at") for text in cell_values("typed.xlsx").values())


def test_the_balance_needs_no_solver(typed):
    real, before = calculation.call_from_cell, named_values(SIZING)

    def without_the_solver(signature, arguments):
        return "#NAME?" if signature.name == "case_sheet" else real(signature, arguments)

    with mock.patch.object(calculation, "call_from_cell", without_the_solver):
        values = typed(SIZING, discharge_elevation=35)
    assert (values["rated_head"], "needs the xlpump add-in" in values["verdict"]) == (None, True)
    # The curve gives 74 m at rated flow, which now falls short.
    head = before["rated_head"] + 10
    wanted = [head, before["rated_npsha"], before["rated_brake_power"] * head / 74]
    assert [values[f"balance_rated_{key}"] for key in ("head", "npsha", "power")] == approx(wanted)


def test_the_units_of_results_change_the_sheets_and_no_named_result(typed):
    before, after = named_values(SIZING), typed(SIZING, display_set="gpm, psi, ft, hp")
    for name in ("rated_head", "balance_rated_head", "balance_rated_power", "used_fluid_temperature"):
        assert after[name] == approx(before[name])
    balance = rows_of("typed.xlsx", "Pressure balance")
    assert balance["Head"][1:3] == [approx(before["rated_head"] / 0.3048), "ft"]
    assert balance["Delivery pressure"][1:3] == [approx(29.0075, rel=1e-5), "psig"]


def test_the_charts_units_are_in_a_cell_since_libreoffice_does_not_follow_a_title(typed):
    typed(SIZING, display_set="L/s, bar, m, kW")
    assert "Curves: m against L/s" in cell_values("typed.xlsx").values()
    assert not any(b"Flow, " in part for name, part in parts_of(SIZING).items() if "charts/" in name)


def test_a_boiling_liquid_shows_its_pressure_before_the_vessels_is_typed(blank_sheet, typed):
    typed(blank_sheet, fluid_name="water", fluid_temperature=120, fluid_vapor_pressure="boiling")
    # Steam tables give 1.987 bara.
    assert "it boils at 0.973 barg" in cell_values("typed.xlsx").values()


def test_a_programs_plain_number_is_in_the_workbooks_units(typed):
    values = typed(SIZING, units="US", discharge_pressure=50, flow_normal=100)
    assert [values["used_discharge_pressure"], values["used_normal_flow"]] == approx([50, 100])
    assert (values["used_fluid_temperature"], values["balance_agrees"]) == (approx(77), True)


def test_the_checks_and_the_operating_point_follow_the_inputs_as_in_a_report(cli, typed):
    after = typed(SIZING, pump1_casing_design_pressure="3 barg", discharge_elevation=35)
    (report,) = cli("report", "typed.xlsx", "--json").json
    assert (after["checks_fail"], after["verdict"]) == (2, "Fails: Casing pressure and Rated duty.")
    assert {name: after[f"check_{name}"] for name in by_name(report)} == {
        each["name"]: each["status"] for each in report["checks"]
    }
    assert (after["rated_efficiency"], after["balance_agrees"]) == (approx(0.71), True)
    assert after["operating_point_flow"] == approx(report["operating_point"]["flow"])
    value, limit, _, status = rows_of("typed.xlsx", "Checks")["Rated duty, m"][:4]
    assert (value, limit, status) == (approx(74), approx(after["rated_head"]), "FAIL")


def test_each_slip_is_explained_beside_its_cell(cli, typed):
    slips = {"flow_normal": "lots", "suction_pressure": "20 psi", "discharge_pipe1_length": -5, "pump1_speed": "fast"}
    values = typed(SIZING, **slips, **{"Line calculation!C8": 1.5, "Conditions!D5": 5})
    assert rows_of("typed.xlsx", "Start")["Normal flow"][2] == "not a number"
    assert rows_of("typed.xlsx", "Start")["Vessel pressure, P1"][2].startswith("ambiguous: say gauge or abs")
    lines = rows_of("typed.xlsx", "Line calculation")
    assert lines["Length"][-1] == "Length of Discharge 1: must be zero or more"
    assert "whole number" in lines["90° elbows"][-1]
    assert rows_of("typed.xlsx", "Conditions")["Name"][-1] == "Still needed: name of scenario 1"
    assert values["verdict"].endswith("4 more are marked. The answers and the checks wait for this.")
    assert cli("report", "typed.xlsx").err.strip().endswith(f"typed.xlsx: {values['input_problem']}")
    shown = [text for (sheet, _), text in cell_values("typed.xlsx").items() if sheet not in ("Solver", "Working")]
    assert not [text for text in shown if text == "PASS" or re.fullmatch("#.*[!?A]", str(text))]
    assert (values["governing_head"], values["balance_rated_head"]) == (None, None)


@pytest.mark.parametrize(
    ("book", "inputs", "said"),
    [
        (SIZING, {"fluid_name": "disel"}, "vapor pressure. 'disel' isn't a known liquid. Did you mean 'diesel'"),
        (SIZING, {"suction_min_elevation": 9}, "Lowest level (suction): it is above the normal elevation"),
        (SIZING, {"flow_normal_unit": None}, "Still needed: the unit for normal flow"),
        (SIZING, {"Conditions!D4": "hot", "Conditions!D7": "-1 gpm"}, "Flow: normal in 'hot': got '-1 gpm'"),
        (SYSTEM, {"node1_name": "tanks"}, "From node of line 1: "),
    ],
)
def test_the_verdict_says_what_is_wrong(typed, book, inputs, said):
    assert said in typed(book, **inputs)["verdict"]


def test_a_scenario_is_a_column(typed):
    typed(SIZING, **{"Conditions!E4": "high", "Conditions!E10": 3})
    own, unit, high = rows_of("typed.xlsx", "Conditions")["Head"]
    assert (high - own, unit) == (approx(1e5 / 997.05 / G, rel=1e-4), "m")


def test_the_network_sheet_shows_the_scenario_that_is_chosen(typed):
    typed(SYSTEM, shown_scenario=1)
    lines = rows_of("typed.xlsx", "Network")
    assert (lines["suction"][2:5], lines["rundown"][3:6]) == (approx([30, 33, 30]), [0, 0, 0])


@pytest.mark.parametrize("book", [SIZING, SYSTEM])
def test_few_sheets_are_in_sight_with_no_key_and_every_key_has_a_cell(book):
    opened = openpyxl.load_workbook(book, read_only=True)
    in_sight = [sheet.title for sheet in opened if sheet.sheet_state == "visible"]
    texts = [text for (sheet, _), text in cell_values(book).items() if sheet in in_sight and isinstance(text, str)]
    assert (len(in_sight) <= 9, [text for text in texts if re.search(r"[a-z][._][a-z]", text)]) == (True, [])
    tables = {name: keys for name, keys in schema.TABLES.items() if book is SIZING or name in ("fluid", "driver")}
    names = {f"{table}_{key}" for table, keys in {**tables, "pump1": schema.PUMP}.items() for key in keys}
    assert names - set(opened.defined_names) <= {"pump1_curve_name", "pump1_curve_units", "pump1_from", "pump1_to"}
    (settings,) = Book(book.read_bytes()).root.iter("calcPr")
    assert (settings.get("calcId"), settings.get("fullCalcOnLoad")) == ("191029", None)


@pytest.mark.parametrize(
    "source",
    [
        STORED / "format-1" / "line-calculation.xlsx",
        STORED / "format-2" / "cooling-water-live.xlsx",
        STORED / "format-3" / "crude-transfer-live.xlsx",
        example("lube-oil"),
        network_example("boiler-feed"),
    ],
    ids=lambda path: path.name,
)
def test_a_case_or_an_earlier_workbook_is_carried_over_whole(cli, source):
    (wanted,) = cli("report", source, "--live", "--json").json
    (got,) = cli("report", wanted["file"], "-o", "again", "--json").json
    for ours, theirs in zip((got, *got["scenarios"]), (wanted, *wanted["scenarios"]), strict=True):
        assert ours["governing"]["head"] == approx(theirs["governing"]["head"])
        assert [each["status"] for each in ours["checks"]] == [each["status"] for each in theirs["checks"]]
    assert named_values(wanted["file"]).get("balance_agrees", True) is True


def test_the_studies_inputs_and_a_scenarios_curve_file_come_back_from_a_workbook(cli, write):
    scenario = f'[[scenario]]\nname = "other"\npump.curve = {str(DATA / "model-a.csv")!r}\n'
    case = read_case(write("a.toml", (DATA / "tower-feed.toml").read_text() + scenario))
    (wanted,) = cli("report", "a.toml", "--live", "--json").json
    back = read_case("reports/P-001.xlsx")
    assert (back.economics.drive_cost, back.economics.pipe_cost) == (9000, case.economics.pipe_cost)
    assert back.uncertainty.ranges == {name: approx(ends) for name, ends in case.uncertainty.ranges.items()}
    (got,) = cli("report", "reports/P-001.xlsx", "-o", "again", "--json").json
    assert got["scenarios"][0]["pumps"][0]["rated"] == approx(wanted["scenarios"][0]["pumps"][0]["rated"])


@pytest.mark.parametrize(
    "stored",
    [*sorted((STORED / "format-1").glob("[!P]*.xlsx")), *sorted((STORED / "format-3").glob("pump-*.xlsx"))],
    ids=lambda path: path.name,
)
def test_a_template_keeps_every_released_name_with_its_value(stored):
    old, new = named_values(stored), named_values(WORKBOOKS / stored.name)
    assert old.keys() <= new.keys()
    figures = {name: value for name, value in old.items() if isinstance(value, int | float)}
    figures = {name: value for name, value in figures.items() if not name.startswith("checks_")}  # checks are added
    assert {name: new[name] for name in figures} == approx(figures, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("book", [SIZING, SYSTEM])
def test_no_merged_cells_overlap_which_excel_would_call_damage(book):
    for name, part in parts_of(book).items():
        merged = [Area.parse(each.decode()) for each in re.findall(rb'<mergeCell ref="([^"]+)"', part)]
        cells = [position for area in merged for position in area.positions()]
        assert len(cells) == len(set(cells)), name


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("flow_normal=ninety", "Warning: the answers wait for Start!C9 (flow_normal): got 'ninety'"),
        ("rated_head=50", "was calculated, and now holds the value that was set"),
        ("flow_normal=45", ""),
    ],
)
def test_calc_warns_of_a_setting_that_leaves_no_true_answer(cli, setting, words):
    said = cli("calc", WORKBOOKS / "pump-sizing.xlsx", "-o", "out.xlsx", "--set", setting).err
    assert (words in said, bool(said)) == (True, bool(words))


def test_calc_warns_that_a_reports_results_do_not_follow_its_inputs(tmp_path):
    report = xlpump.write_report(xlpump.load_case(example("tank-transfer")), tmp_path / "report.xlsx")
    (warning,) = xlpump.recalculate(report, tmp_path / "out.xlsx", {"flow_normal": 50}).warnings
    assert "no result has changed" in warning


def test_a_row_has_room_for_both_lines_of_an_items_name():
    sheet = openpyxl.load_workbook(WORKBOOKS / "pressure-balance.xlsx")["Pressure balance"]
    (cell,) = (cell for row in sheet.iter_rows() for cell in row if cell.value == "Level control valve")
    assert sheet.row_dimensions[cell.row].height >= 2 * 1.2 * cell.font.size
