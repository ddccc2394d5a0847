"""One table of calls through Python, the add-in's VBA, LibreOffice and xlpump calc; and the templates."""

import contextlib
import json
import os
import re
import select
import shutil
import signal
import subprocess
import sys
from functools import cache
from pathlib import Path
from subprocess import PIPE

import numpy as np
import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from support import WORKBOOKS, assert_same_cells, cell_values, example, named_values
from windows import AddIn, as_range

import xlpump
from xlpump.functions import FUNCTIONS
from xlpump.hosts.libreoffice import profile
from xlpump.readers.cases.case_file import read_case
from xlpump.reports.pdf import find_soffice

approx = pytest.approx
CURVE = [0, 50, 100, 150], [50, 47.5, 40, 27.5]
# A call, and what a cell shows where Python raises or would refuse the whole array.
CALLS = [
    *((name, each.signature.example.arguments, None) for name, each in FUNCTIONS.items()),
    ("TDH", ["1 barg", "5 barg", "850 kg/m3", None, 2, None, "SI"], None),
    ("BHP", [[[100], [200]], [[10, 20, 30]], 1, 70], None),
    ("operating_point", [*CURVE, [[30], [35]], 10, 100], None),
    ("curve_value", ["head", [[0], [100], [None]], [[50], [40], [None]], 50], None),
    ("impeller_class", [[[600, 5000]]], None),
    ("part_load_efficiency", [10, 20, 90, True], None),
    ("NPSHA", [14.7, None, 5, 1, 1], "#VALUE!"),
    ("NPSHA", ["20 psi", 1, 5, 1, 1], "#VALUE!"),
    ("BHP", ["5 ft", 100, 1, 0.7], "#VALUE!"),
    ("BHP", [100, 100, 1, 0.7, "metric"], "#VALUE!"),
    ("BHP", [100, 100, 1, 0], "#NUM!"),
    ("vapor_pressure", ["water", 900], "#NUM!"),
    ("operating_point", [*CURVE, 60, 10, 100], "#N/A"),
    ("BHP", ["#DIV/0!", 100, 1, 0.7], "#DIV/0!"),
    ("TDH", [0, 10, 1, "#N/A"], "#N/A"),
    ("synchronous_speed", [[[60], [None], ["x"], [-1]], 4], [[1800], ["#VALUE!"], ["#VALUE!"], ["#NUM!"]]),
]


def expected(name, arguments, shown):
    if shown is None:
        return np.atleast_2d(getattr(xlpump, name)(*arguments)).tolist()
    with pytest.raises(xlpump.InputError) as refusal:
        getattr(xlpump, name)(*arguments)
    assert refusal.value.cell_error == shown or isinstance(shown, list) or shown in arguments
    return shown if isinstance(shown, list) else [[shown]]


def assert_rows(got, call):
    assert [list(row) for row in got] == [
        [each if isinstance(each, str) else approx(each, rel=1e-10, abs=1e-9) for each in row]
        for row in expected(*call)
    ], call


def as_rows(value):
    return (
        value
        if isinstance(value, list) and isinstance(value[0], list)
        else [value]
        if isinstance(value, list)
        else [[value]]
    )


@pytest.fixture(scope="module")
def add_in(tmp_path_factory):
    return AddIn(tmp_path_factory.mktemp("xlstart"))


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0])
def test_through_the_add_ins_vba(add_in, call):
    assert_called(add_in, call)


def assert_called(add_in, call):
    result = add_in.call(call[0], [as_range(as_rows(each) if isinstance(each, list) else each) for each in call[1]])

    def shown(value):
        assert not str(value).startswith("#"), "an error came back as text"
        return (
            value
            if not isinstance(value, tuple)
            else value[1]
            if value[0] == "error"
            else [shown(each) for each in value]
        )

    assert_rows(as_rows(shown(result)), call)


@pytest.fixture(scope="module")
def table_of_calls(tmp_path_factory):
    """A workbook with each argument in cells of its own, and where each result is."""
    book = openpyxl.Workbook()
    results, inputs, places = book.active, book.create_sheet("Arguments"), []
    top = 1
    for call in CALLS:
        references = []
        for rows in map(as_rows, call[1]):
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    inputs.cell(top + r, 1 + c, {"#DIV/0!": "=1/0", "#N/A": "=NA()"}.get(value, value))
            last = inputs.cell(top + len(rows) - 1, len(rows[0])).coordinate
            references.append(f"Arguments!A{top}" + (f":{last}" if last != f"A{top}" else ""))
            top += len(rows)
        wanted, row = expected(*call), 6 * len(places) + 1
        places.append(f"A{row}:{results.cell(row + len(wanted) - 1, len(wanted[0])).coordinate}")
        results[f"A{row}"] = ArrayFormula(places[-1], f"={call[0]}({','.join(references)})")
    book.save(path := tmp_path_factory.mktemp("calls") / "calls.xlsx")
    return path, places


def assert_the_table(path, places):
    sheet = openpyxl.load_workbook(path, data_only=True).worksheets[0]
    for call, place in zip(CALLS, places, strict=True):
        assert_rows([[cell.value for cell in row] for row in sheet[place]], call)


def test_through_xlpump_calc(table_of_calls, tmp_path):
    assert xlpump.recalculate(table_of_calls[0], tmp_path / "out.xlsx").kept == {}
    assert_the_table(tmp_path / "out.xlsx", table_of_calls[1])


@cache
def need_libreoffice():
    """The Python that can drive it. Where XLPUMP_NEED_LIBREOFFICE is set, its absence is a failure."""
    pythons = filter(None, map(shutil.which, ["/usr/bin/python3", "python3"]))
    python = next(
        (each for each in pythons if subprocess.run([each, "-c", "import uno"], capture_output=True).returncode == 0),
        None,
    )
    if not (python and find_soffice()):
        (pytest.fail if os.environ.get("XLPUMP_NEED_LIBREOFFICE") else pytest.skip)(
            "LibreOffice Calc with python3-uno is not installed"
        )
    return python


@contextlib.contextmanager
def running_libreoffice(folder):
    """With its profile in this folder. It gives a function that opens a workbook, sets cells and saves."""
    command = [need_libreoffice(), Path(__file__).with_name("libreoffice_driver.py"), find_soffice(), folder]
    # LibreOffice's own Python takes its library from the first python3 on the PATH, which must not be ours.
    environment = {**os.environ, "PATH": os.defpath}
    process = subprocess.Popen(command, stdin=PIPE, stdout=PIPE, text=True, start_new_session=True, env=environment)

    def run(source, inputs, target):
        # It opens a copy, so that no lock file is left beside a template.
        job = shutil.copy(source, target.with_name(f"in-{source.name}")), inputs, target
        print(json.dumps(job, default=str), file=process.stdin, flush=True)
        assert select.select([process.stdout], [], [], 300)[0], "LibreOffice hangs"
        assert process.stdout.readline() == "done\n"

    try:
        yield run
        process.communicate(timeout=60)
        assert process.returncode == 0
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """A profile with the add-in."""
    need_libreoffice()
    folder = tmp_path_factory.mktemp("office")
    subprocess.run([sys.executable, "-m", "xlpump", "install", "--libreoffice", "--to", folder], check=True)
    return folder


@pytest.fixture(scope="module")
def in_libreoffice(office, tmp_path_factory):
    with running_libreoffice(shutil.copytree(office, tmp_path_factory.mktemp("running") / "office")) as run:
        yield run


@pytest.fixture(scope="module")
def with_no_add_in(tmp_path_factory):
    with running_libreoffice(tmp_path_factory.mktemp("bare")) as run:
        yield run


def test_through_libreoffice(in_libreoffice, table_of_calls, tmp_path):
    in_libreoffice(table_of_calls[0], {}, tmp_path / "out.xlsx")
    assert_the_table(tmp_path / "out.xlsx", table_of_calls[1])


CHANGES = {
    "pump-sizing.xlsx": {
        "flow_normal": 45,
        "pump1_casing_design_pressure": "3 barg",
        "pump1_count": 2,
        "arrangement": "parallel",
    },
    "pump-system.xlsx": {"fluid_temperature": 90, "shown_scenario": 1},
    "line-calculation.xlsx": {
        "units": "US",
        "flow_rated": "4 kg/s",
        "suction_pipe2_size": "2",
        "suction_pipe2_schedule": 80,
        "suction_pipe2_length": "12 ft",
        "suction_pipe2_fittings": "2 elbow_90",
    },
    "pressure-balance.xlsx": {
        "display_set": "L/s, bar, m, kW",
        "suction_elevation": -1,
        "fluid_vapor_pressure": "0.3 bar",
        "discharge_equipment5_kind": "orifice",
        "discharge_equipment5_cv": 900,
    },
    "data-sheet.xlsx": {
        "units": "SI",
        "flow_normal": 180,
        "flow_normal_unit": "m³/h",
        "pump1_count": 2,
        "arrangement": "parallel",
        "driver_efficiency": 94,
        "driver_voltage": 400,
        "driver_power_factor": 0.86,
    },
    "pump-curves.xlsx": {
        "units": "SI",
        "new_speed": 3300,
        "viscosity": 200,
        "curve_diameter": 500,
        "new_diameter": 450,
    },
    "valve-tool.xlsx": {
        "units": "SI",
        "unknown": "drop",
        "flow": 100,
        "upstream_bore": 150,
        "valve_bore": 100,
        "downstream_bore": 150,
    },
    "energy.xlsx": {"units": "SI", "motor_rating": 30_000, "static_head": 2600},
    "self-check.xlsx": {"run_check": "yes"},
}


def test_each_template_in_libreoffice_gives_pythons_results_and_keeps_its_calls(in_libreoffice, tmp_path):
    def calls(path):
        pattern = re.compile(rf"(?i)(?<![\w.!])({'|'.join(FUNCTIONS)})\(")
        return {
            place: pattern.findall(value.lower())
            for place, value in cell_values(path, formulas=True).items()
            if str(value).startswith("=")
        }

    for name, inputs in CHANGES.items():
        in_libreoffice(WORKBOOKS / name, inputs, tmp_path / name)
        assert xlpump.recalculate(WORKBOOKS / name, tmp_path / "python.xlsx", inputs).errors == {}
        assert_same_cells(cell_values(tmp_path / name), cell_values(tmp_path / "python.xlsx"))
        assert calls(tmp_path / name) == calls(WORKBOOKS / name)
    assert read_case(tmp_path / "data-sheet.xlsx").pump_count == 2


def test_the_menu_reports_on_what_is_typed_and_not_yet_saved(office, in_libreoffice, tmp_path):
    assert b"menu_report?" in (office / "user/registrymodifications.xcu").read_bytes()
    inputs = {"discharge_elevation": 27, "menu": "report"}
    in_libreoffice(WORKBOOKS / "pump-sizing.xlsx", inputs, tmp_path / "out.xlsx")
    wanted = named_values(WORKBOOKS / "pump-sizing.xlsx")["rated_head"] + 2
    assert named_values(tmp_path / "reports/P-100.xlsx")["rated_head"] == approx(wanted)


def test_without_the_add_in_a_workbook_shows_its_stored_results_and_says_what_it_needs(with_no_add_in, tmp_path):
    with_no_add_in(WORKBOOKS / "pump-sizing.xlsx", {"as stored": True}, tmp_path / "shown.csv")
    shown = (tmp_path / "shown.csv").read_text(errors="replace")
    assert (",68.3," in shown, "needs the xlpump add-in" in shown, "#" in shown) == (True, True, False)


def test_a_negative_figure_shows_its_sign(in_libreoffice, tmp_path):
    in_libreoffice(WORKBOOKS / "pressure-balance.xlsx", {}, tmp_path / "shown.csv")
    assert re.search(r"NPSH margin.*,-\d+ %,", (tmp_path / "shown.csv").read_text(errors="replace"))


@pytest.mark.parametrize(
    ("broken", "shown"), [("user/xlpump/worker.json", "#VALUE!"), ("user/xlpump/bridge.py", "#NUM!")]
)
def test_a_broken_installation_gives_errors_not_zeros(office, tmp_path, broken, shown):
    profile.install(shutil.copytree(office, tmp_path / "office"))
    (tmp_path / "office" / broken).unlink()
    book = openpyxl.Workbook()
    book.active["A1"] = "=Cv_to_Kv(100)"
    book.save(tmp_path / "in.xlsx")
    with running_libreoffice(tmp_path / "office") as run:
        run(tmp_path / "in.xlsx", {}, tmp_path / "out.xlsx")
    assert list(cell_values(tmp_path / "out.xlsx").values()) == [shown]


def test_uninstall_leaves_the_profile_as_it_was(office, tmp_path):
    folder = shutil.copytree(office, tmp_path / "office")
    profile.uninstall(folder)

    def contents():
        return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}

    before = contents()
    for _ in range(2):
        profile.install(folder)
    assert profile.is_current(folder)
    assert len(profile.uninstall(folder)) == 4
    assert contents() == before
    assert b"xlpump_menu" not in (folder / "user/registrymodifications.xcu").read_bytes()
    assert b"xlpump" not in (folder / "user/basic/Standard/script.xlb").read_bytes()


def test_a_pdf_has_every_sheet_with_nothing_cut_off(cli):
    need_libreoffice()
    assert cli("report", example("gasoline-pipeline"), "--pdf", "--live").status == 0
    assert Path("reports/P-601.pdf").read_bytes().startswith(b"%PDF")
    if shutil.which("pdftotext"):
        text = subprocess.run(["pdftotext", "reports/P-601.pdf", "-"], capture_output=True, text=True).stdout
        assert "#" not in text
        assert all(words in text for words in ("Pump data sheet", "Operating point: 1,305 gpm", "Line calculation"))


def test_the_plain_workbook_calculates_in_a_libreoffice_with_no_add_in(with_no_add_in, tmp_path):
    inputs = {"fluid_temperature": 70, "flow_normal": 42, "suction_elevation": -2, "discharge_pipe1_size": "DN100"}
    with_no_add_in(WORKBOOKS / "pump-sizing-plain.xlsx", inputs, tmp_path / "out.xlsx")
    shown, result = named_values(tmp_path / "out.xlsx"), xlpump.solve(xlpump.load_case(tmp_path / "out.xlsx"))
    wanted = [result.rated.head, result.rated.npsha, result.rated.brake_power, result.operating_point.flow]
    names = ("rated_head", "rated_npsha", "rated_brake_power", "operating_point_flow")
    assert ([shown[name] for name in names], result.normal.flow) == (approx(wanted, rel=1e-4), approx(42))
    assert shown["check_npsh_margin"] == result.checks["npsh_margin"].status
