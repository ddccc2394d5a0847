"""Templates and reports."""

import re
from pathlib import Path

import openpyxl
import pandas
import pytest
from support import (
    DATA,
    EXAMPLES,
    ROOT,
    WORKBOOKS,
    assert_same_cells,
    cell_values,
    circuit,
    example,
    filled,
    named_values,
    parabola,
    parts_of,
)

import xlpump
from xlpump import Case
from xlpump.circuit.assessment import Assessment
from xlpump.functions import FUNCTIONS
from xlpump.readers.cases.case_file import parse_case, read_case
from xlpump.readers.schema import FORMAT_VERSION
from xlpump.reports.pump_report import report_pages
from xlpump.results.result import Result
from xlpump.sheets.render import render
from xlpump.templates.catalog import TEMPLATES
from xlpump.templates.live import live_workbook
from xlpump.units import System
from xlpump.xlsx.book import Book
from xlpump.xlsx.sheet import ErrorValue

approx = pytest.approx
BOOKS = [name for name in TEMPLATES if name.endswith(".xlsx")]
PIPE = {
    "size": "4",
    "schedule": "80",
    "length": 30,
    "fittings": {"elbow_90": 3, "butterfly_valve": 1},
    "material": "cast_iron",
}
CURVE = {
    "flow": [0, 50, 100, 150],
    "head": [50, 47.5, 40, 27.5],
    "efficiency": [0, 60, 80, 70],
    "npshr": [2, 2.5, 4, 8],
}
CIRCUITS = {
    **{path.stem: lambda path=path: read_case(path) for path in (*EXAMPLES, DATA / "tower-feed.toml")},
    "everything given": lambda: circuit(
        site={"altitude": 1500},
        suction={
            "pipe": [PIPE] * 5,
            "min_elevation": 1,
            "max_elevation": 9,
            "min_pressure": "-10 kPag",
            "max_pressure": "1 barg",
            "equipment": [{"kind": "strainer", "drop": 3}],
        },
        discharge={
            "max_elevation": 37,
            "min_pressure": "-5 kPag",
            "max_pressure": "30 kPag",
            "pipe": [{"inside_diameter": 90, "length": 200, "friction_factor": 0.02, "equivalent_diameters": 50}],
            "equipment": [
                {"kind": "control_valve", "cv": 150},
                {"kind": "furnace", "drop": 30, "fixed": True},
                {"kind": "other", "drop": 20, "fixed": True},
            ],
        },
        pump={
            "count": 2,
            "speed": 1480,
            "efficiency": 0.75,
            "npshr": 3,
            "stages": 2,
            "suction_type": "double",
            "design_temperature": -30,
        },
        arrangement="series",
        driver={"efficiency": 94, "power_factor": 0.85, "voltage": 400, "standard": "NEMA"},
        limits={"npsh_ratio": 1.3, "npsh_difference": 1},
    ),
    "parallel, no curves": lambda: circuit(
        pump=[{"efficiency": 70, "npshr": 3}, {"efficiency": 60, "npshr": 4, "count": 2}], arrangement="parallel"
    ),
    "parallel, unlike curves": lambda: circuit(
        pump=[{"curve": CURVE}, {"curve": parabola(45, 0.001, 150, points=4)}], arrangement="parallel"
    ),
    "boiling, in ranges": lambda: circuit(
        fluid={"vapor_pressure": "boiling"}, suction={"min_pressure": 80, "min_elevation": 4}, pump={"npshr": 2}
    ),
    "scenarios": lambda: circuit(
        pump={"name": "P 1", "curve": CURVE, "speed": 1450},
        discharge={"equipment": [{"name": "E-1.2", "kind": "exchanger", "drop": 50, "at_flow": 80}]},
        scenario=[
            {"name": "cold", "fluid": {"sg": 1.1}, "flow": {"normal": 60, "minimum": 20}},
            {"name": "fouled", "discharge": {"equipment": {"E-1.2": {"drop": 70, "fixed": False}}}},
            {"name": "worn", "pump": {"P 1": {"curve": {"head": [48, 45, 38, 25]}}}},
            {"name": "as it is"},
        ],
    ),
    **{
        f"recirculation, controlled {controlled}": lambda controlled=controlled: circuit(
            flows={"margin": 30},
            recirculation={"flow": 110, "controlled": controlled},
            suction={"pipe": [PIPE], "equipment": [{"kind": "strainer", "drop": 3}]},
            pump={"efficiency": 70},
        )
        for controlled in (False, True)
    },
    "on a drive": lambda: circuit(static=20, pump={"curve": CURVE, "speed": 1450, "variable_speed": True}),
    "a ridge": lambda: circuit(
        discharge={
            "pipe": [
                {"inside_diameter": 150, "length": 300, "hazen_williams_c": 120, "end_elevation": 38, "k": 2},
                PIPE,
            ],
            "equipment": [{"kind": "orifice", "drop": 50, "after_pipe": 2}],
        }
    ),
    "runout": lambda: circuit(static=1, friction=1, pump={"curve": CURVE}),
    "downhill": lambda: circuit(static=-30, pump={"efficiency": 70, "speed": 1000}),
    "stated": lambda: circuit(duty={"head": 40, "npsha": 6, "at_nozzles": True}, pump={"npshr": 3, "efficiency": 70}),
    "plunger": lambda: circuit(
        suction={"pipe": [PIPE]},
        pump={
            "displacement": "6 L",
            "speed": 300,
            "action": "triplex",
            "acceleration_k": 2,
            "relief_pressure": 900,
            "efficiency": 85,
        },
    ),
}


NETWORKS = {path.stem: lambda path=path: read_case(path) for path in sorted(ROOT.glob("examples/networks/*.toml"))}


def report(case, live, system=None):
    result = Result(Assessment(case), system)
    return live_workbook(result) if live else render(report_pages(result))


def leaves(tree, path=""):
    branches = tree.items() if isinstance(tree, dict) else enumerate(tree) if isinstance(tree, list) else None
    if branches is None:
        return {path: tree}
    return {
        at: leaf
        for key, each in branches
        if key != "message"
        for at, leaf in leaves(each, f"{path}.{key}".lstrip(".")).items()
    }


def figures_of(case):
    return leaves(Result(Assessment(case), System.SI).to_dict())


@pytest.mark.parametrize("name", CIRCUITS | NETWORKS)
def test_a_live_workbook_has_the_reports_figures_and_both_read_back_as_the_case(name, write):
    """A plain report holds the solver's values, and a live one those of its formulas."""
    case, system = (CIRCUITS | NETWORKS)[name](), list(System)[len(name) % 2]
    plain, live = (write(f"{each}.xlsx", report(case, each, system)) for each in (False, True))
    reported, calculated = named_values(plain), named_values(live)
    typed = {*case.given, "display_set"}
    figures = {key: value for key, value in reported.items() if key in calculated and key not in typed}
    assert len(figures) > 60
    assert_same_cells({key: calculated[key] for key in figures}, figures, 1e-6)
    assert not calculated["input_problem"]
    assert not [value for value in cell_values(live).values() if re.fullmatch("#.*[!?A]", str(value))]
    assert [figures_of(read_case(each)) for each in (plain, live)] == [approx(figures_of(case))] * 2


def after_the_cells(path):
    """Each sheet's merged cells, links, validations and page set-up. Their order may differ."""
    sheets = {name: data for name, data in parts_of(path).items() if name.startswith("xl/worksheets/sheet")}
    return {name: sorted(re.split(rb"[<> \"]", data.partition(b"</sheetData>")[2])) for name, data in sheets.items()}


@pytest.mark.parametrize("name", BOOKS)
def test_the_committed_templates_are_what_the_code_writes(name, write):
    fresh = write(name, TEMPLATES[name]())
    for formulas in (False, True):
        assert_same_cells(cell_values(WORKBOOKS / name, formulas), cell_values(fresh, formulas))
    assert parts_of(WORKBOOKS / name).keys() == parts_of(fresh).keys()
    assert after_the_cells(WORKBOOKS / name) == after_the_cells(fresh)
    assert Book(fresh.read_bytes()).names == Book((WORKBOOKS / name).read_bytes()).names


@pytest.mark.parametrize("name", BOOKS)
def test_a_template_stores_its_values_and_keeps_excels_rules(name):
    book = Book((WORKBOOKS / name).read_bytes())
    cells = [cell for sheet in book.sheet_parts for cell in book.sheet(sheet).cells.values() if cell.formula]
    assert all(cell.value is not None and not isinstance(cell.value, ErrorValue) for cell in cells)
    for cell in cells:
        assert not re.search(r"[(,],|,\)", re.sub(r'"[^"]*"', "x", cell.formula.text)), "a gap"
        assert all(len(text) <= 257 for text in re.findall(r'"[^"]*"', cell.formula.text))
    in_sight = (book.sheet(sheet).cells.values() for sheet in book.sheet_parts.keys() - {"Working", "Solver"})
    assert all(len(cell.formula.text) <= 200 for cells in in_sight for cell in cells if cell.formula)
    names = [each.name.lower() for each in book.names if not each.name.startswith("_xlnm")]
    assert "xlpump_format" in names
    assert len(names) == len(set(names))
    assert not set(names) & {function.lower() for function in FUNCTIONS}
    assert not [each for each in names if re.fullmatch(r"[a-z]{1,3}\d+|[rc]|r\d*c\d*", each)]
    for sheet in openpyxl.load_workbook(WORKBOOKS / name):
        assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToWidth) == (True, 1)
        assert all(len(rule.formula1) <= 255 for rule in sheet.data_validations.dataValidation)


def test_the_templates_show_their_textbook_examples():
    balance, line = (named_values(WORKBOOKS / name) for name in ("pressure-balance.xlsx", "line-calculation.xlsx"))
    assert [balance[f"normal_{key}"] for key in ("suction_pressure", "discharge_pressure", "head", "npsha")] == approx(
        [24.884, 84.590, 148.55, 12.151], rel=1e-4
    )
    assert [line[f"line_{flow}_differential_pressure"] for flow in ("normal", "rated")] == approx(
        [451.95, 578.29], rel=1e-4
    )
    assert named_values(WORKBOOKS / "data-sheet.xlsx")["pump1_normal_suction_specific_speed"] == approx(9439, abs=1)
    assert named_values(WORKBOOKS / "pump-curves.xlsx")["duty_speed"] == approx(3632.9, abs=0.05)
    assert approx(148.55, rel=1e-4) in (
        pandas.read_excel(WORKBOOKS / "pressure-balance.xlsx", "Pressure balance").to_numpy().ravel().tolist()
    )


def test_inputs_are_marked_and_closed_choices_have_lists():
    book = openpyxl.load_workbook(WORKBOOKS / "line-calculation.xlsx")
    for name, wanted in {
        "units": '"US,SI"',
        "discharge_equipment1_kind": "control valve",
        "suction_pipe1_schedule": "STD",
        "flow_normal_unit": "L/s",
    }.items():
        sheet, cell = next(book.defined_names[name].destinations)
        assert book[sheet][cell].fill.fgColor.rgb.endswith("FFF8E1")
        assert any(
            wanted in rule.formula1
            for rule in book[sheet].data_validations.dataValidation
            if cell.replace("$", "") in rule.sqref
        )


def recalculated(tmp_path, name, **inputs):
    xlpump.recalculate(name if isinstance(name, Path) else WORKBOOKS / name, tmp_path / "out.xlsx", inputs)
    return named_values(tmp_path / "out.xlsx")


@pytest.mark.parametrize(
    "inputs",
    [
        {"suction_elevation": None},
        {"fluid_viscosity": None, "fluid_name": "Oil"},
        {"discharge_pipe1_length": None},
        {"discharge_pipe2_length": 5},
        {"discharge_equipment1_kind": "pump"},
        {"discharge_equipment4_drop": 5},
        {"fluid_sg": 1},
        {"discharge_pressure": "2 bar"},
    ],
)
def test_a_missing_or_doubtful_input_leaves_a_blank_and_a_reason(tmp_path, inputs):
    values = recalculated(tmp_path, "line-calculation.xlsx", **inputs)
    assert values["line_rated_head"] is None
    assert values["input_problem"] or values["check_liquid_properties"] == "warn"


def test_a_filled_template_is_valid_input(tmp_path):
    inputs = {
        "units": "SI",
        "flow_normal": "150 m3/h",
        "discharge_pipe3_size": "DN150",
        "discharge_pipe3_schedule": "40",
        "discharge_pipe3_length": "90 m",
        "fluid_vapor_pressure": "1 bar",
    }
    case = read_case(filled(WORKBOOKS / "data-sheet.xlsx", tmp_path / "mine.xlsx", **inputs))
    on_sheet, solved = recalculated(tmp_path, "data-sheet.xlsx", **inputs), figures_of(case)
    assert case.discharge.pipes[0].diameter == approx(0.15408)
    assert [solved["rated.head"], solved["rated.npsha"]] == approx([on_sheet["rated_head"], on_sheet["rated_npsha"]])


def test_a_bad_cell_in_a_template_is_named(cli, tmp_path):
    run = cli(
        "report",
        filled(
            WORKBOOKS / "data-sheet.xlsx",
            tmp_path / "mine.xlsx",
            discharge_pipe2_inside_diameter=4,
            discharge_pipe2_length="long",
        ),
    )
    assert run.status == 2
    assert re.search(r"mine.xlsx: Line calculation!J\d+ \(discharge_pipe2_length\): got 'long'", run.err)


def test_a_later_format_is_refused(tmp_path):
    book = openpyxl.load_workbook(WORKBOOKS / "data-sheet.xlsx")
    book.defined_names["xlpump_format"].attr_text = str(FORMAT_VERSION + 1)
    book.save(tmp_path / "later.xlsx")
    with pytest.raises(xlpump.InputError, match="upgrade xlpump"):
        read_case(tmp_path / "later.xlsx")


@pytest.mark.parametrize(("cv", "flow", "kilowatts", "cost"), [(33, 709.1, 162.5, 71164), (43, 923.9, 211.7, 92729)])
def test_the_valve_tool(tmp_path, cv, flow, kilowatts, cost):
    values = recalculated(tmp_path, "valve-tool.xlsx", cv=cv)
    assert [values[f"nominal_{key}"] for key in ("flow", "kilowatts", "cost")] == approx(
        [flow, kilowatts, cost], rel=3e-4
    )


def test_the_valve_tools_three_modes_agree_between_reducers(tmp_path):
    piping = {"upstream_bore": 6, "downstream_bore": 8, "valve_bore": 2}
    flow = recalculated(tmp_path, "valve-tool.xlsx", **piping)["nominal_flow"]
    assert recalculated(tmp_path, "valve-tool.xlsx", unknown="Cv", cv=None, flow=flow, **piping)[
        "nominal_cv"
    ] == approx(38)
    assert recalculated(tmp_path, "valve-tool.xlsx", unknown="drop", downstream_pressure=None, flow=flow, **piping)[
        "nominal_gauges"
    ] == approx(450)


def test_the_curves_template_agrees_with_the_circuit_solver():
    first = {
        "curve": {
            "flow": [0, 880, 1760, 2640, 3300],
            "head": [3500, 3410, 3190, 2580, 1980],
            "efficiency": [0, 56, 78, 79, 72],
        },
        "stages": 5,
        "curve_speed": 3570,
    }
    second = {"curve": {"flow": [0, 836, 1672, 2508, 3135], "head": [3159, 3078, 2879, 2328, 1787]}}
    cases = {
        "tested": {"pump": first},
        "speed": {"pump": {**first, "speed": 4000}},
        "trim": {"pump": {**first, "curve_diameter": 10, "impeller_diameter": 9}},
        "viscous": {"pump": first, "fluid": {"sg": 0.895, "viscosity": "43 cSt"}},
        **{each: {"pump": [first, second], "arrangement": each} for each in ("series", "parallel")},
    }
    values = named_values(WORKBOOKS / "pump-curves.xlsx")
    for key, settings in cases.items():
        assert values[f"{key}_flow"] == approx(
            Case(circuit(static=1500, friction=1200 * 0.3048, flow=2000, units="US", **settings))
            .operating_point()
            .flow,
            rel=3e-4,
        )


def test_the_self_check_passes_only_once_it_is_run(tmp_path):
    assert named_values(WORKBOOKS / "self-check.xlsx")["verdict"] == "NOT RUN"
    assert recalculated(tmp_path, "self-check.xlsx", run_check="yes")["verdict"] == "PASS"
    formulas = " ".join(map(str, cell_values(WORKBOOKS / "self-check.xlsx", formulas=True).values()))
    assert all(f"{name}(" in formulas for name in FUNCTIONS)


def test_the_case_template_is_a_valid_case():
    assert parse_case(TEMPLATES["case.toml"](), Path("case.toml")).tag == "P-001"


@pytest.mark.parametrize(
    ("template", "inputs", "result"),
    [
        ("pressure-balance", {"suction_min_elevation": "12 ft", "suction_elevation": "6 ft"}, "rated_usable_npsha"),
        ("pressure-balance", {"suction_min_pressure": "50 psia", "fluid_vapor_pressure": 15}, "rated_usable_npsha"),
        ("data-sheet", {"suction_max_elevation": "1 ft"}, "max_suction_pressure"),
        ("data-sheet", {"flow_rated": 500, "flow_margin": None}, "rated_head"),
        (
            "data-sheet",
            {"pump1_suction_type": "Double suction", "pump1_speed": 1780, "pump1_npshr": 8},
            "pump1_rated_suction_specific_speed",
        ),
        ("energy", {"Energy!E8": 30_000}, "throttle_kwh"),
        ("valve-tool", {"downstream_pressure": -100}, "gauge_head"),
    ],
)
def test_inputs_that_cant_be_right_give_errors(tmp_path, template, inputs, result):
    xlpump.recalculate(WORKBOOKS / f"{template}.xlsx", tmp_path / "out.xlsx", inputs)
    values = named_values(tmp_path / "out.xlsx")
    assert values[result] in ((None,) if values.get("input_problem") else ("#N/A", "#VALUE!", "#NUM!"))


def test_the_energy_template_trims_an_oversized_pump_as_far_as_it_may(tmp_path):
    xlpump.recalculate(WORKBOOKS / "energy.xlsx", tmp_path / "out.xlsx", {"static_head": 300, "friction_head": 200})
    assert named_values(tmp_path / "out.xlsx")["trim_ratio"] == 0.75


def test_the_units_switch_leaves_a_live_reports_curve_as_it_is(cli):
    cli("report", example("gasoline-pipeline"), "--live")
    xlpump.recalculate("reports/P-601.xlsx", "si.xlsx", {"units": "SI"})
    assert Case(read_case("si.xlsx")).operating_point().flow == pytest.approx(1305 * 0.227125, rel=0.002)
