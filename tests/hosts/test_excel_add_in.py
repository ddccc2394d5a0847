"""The built add-in, the xlwings registration and the doctor. None of this runs Excel."""

import contextlib
import importlib
import importlib.metadata
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path, PureWindowsPath
from xml.etree import ElementTree

import formualizer
import olefile
import openpyxl
import pyopenvba
import pytest
from oletools.olevba import VBA_Parser
from openpyxl.utils import FORMULAE
from pyopenvba import interpreter as vba
from raw_workbook import c, raw_workbook
from support import ROOT, parts_of
from windows import COM_MISSING, AddIn, Thing, add_in_modules, as_range, call_udf, in_xlwings

from xlpump.functions import FUNCTIONS
from xlpump.functions.cells import call_from_cell
from xlpump.hosts import doctor
from xlpump.hosts.excel import addin, launch, obstacles, placement
from xlpump.readers.cases.case_ranges import RANGE_NAMES

# The reserved identifiers of [MS-VBAL] 3.3.5.2, and the statement words that are safer avoided.
VBA_WORDS = """
abs addressof and any array as attribute base boolean byref byte byval call case cbool cbyte ccur cdate cdbl cdec
cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal declare defbool
dim do doevents double each else elseif empty end endif enum eqv erase error event exit false fix for friend
function get global gosub goto if imp implements in input inputb int integer is lbound len lenb let like line
lineinput lock long longlong longptr loop lset me mod name new next not nothing null on open option optional or
paramarray preserve print private property pset public put raiseevent redim rem resume return rset scale seek select
set sgn shared single spc static step stop string sub tab then to true type typeof ubound unlock until variant wend
while width with withevents write xor
"""


@pytest.mark.parametrize("name", FUNCTIONS)
def test_names_keep_excels_and_vbas_rules(name):
    signature = FUNCTIONS[name].signature
    parameters = [*signature.parameters, *filter(None, [signature.rest])]
    names = [name.lower(), *(each.host_name.lower() for each in parameters)]
    assert len(set(names)) == len(names)
    assert not set(names) & set(VBA_WORDS.split())
    assert all(re.fullmatch(r"[a-z]\w{0,60}", each, re.ASCII) for each in names)
    assert not re.fullmatch(r"(?i)[a-z]{1,3}\d+|r\d*c\d*|[rc]", name)
    assert name.upper() not in FORMULAE
    engine = formualizer.Workbook()
    engine.add_sheet("S")
    engine.set_formula("S", 1, 1, f"={name}(1)")
    with contextlib.suppress(formualizer.ExcelEvaluationError):  # it knows newer functions than openpyxl
        assert engine.evaluate_cell("S", 1, 1)["kind"] == "Name"
    assert sum(name.lower() == other.lower() for other in FUNCTIONS) == 1
    assert all(each.help and len(each.full_help) <= 255 for each in parameters)
    assert len(signature.summary.encode("cp1252")) <= 255


def test_import_functions_finds_every_function_with_its_help():
    wrappers, category, first_help = in_xlwings("import_functions", "xlpump.udfs")
    assert set(re.findall(r"(?m)^Function (\w+)", wrappers)) == set(FUNCTIONS)
    assert "Function BHP(flow, head, sg, efficiency, Optional units)" in wrappers
    assert (category, first_help) == (
        "xlpump: Suction",
        "Absolute pressure on the liquid surface (psia or kPa abs).",
    )


def test_xlwings_own_call_takes_omitted_arguments_and_newer_errors():
    assert call_udf("xlpump.udfs", "TDH", (0.0, 0.0, 1.0, COM_MISSING, 2.0, None, COM_MISSING)) == pytest.approx(2)
    assert call_udf("xlpump.udfs", "Cv_to_Kv", (-2146826243,)) == "#SPILL!"


def test_no_stand_in_reaches_other_tests():
    call_udf("xlpump.udfs", "Cv_to_Kv", (1.0,))
    assert [name for name, module in list(sys.modules.items()) if "Mock" in type(module).__name__] == []


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("built") / "xlpump.xlam"
    path.write_bytes(addin.build(PureWindowsPath(r"C:\Users\Zoë & Co\env\Scripts\pythonw.exe")))
    return path


def test_another_reader_finds_the_same_source_and_the_help(built):
    theirs = {Path(name).stem: source for *_, name, source in VBA_Parser(str(built)).extract_macros()}
    assert theirs == add_in_modules(built)
    assert not pyopenvba.check_file(built).issues
    assert len(re.findall(r"(?m)^Attribute \w+\.VB_Description", theirs["xlpump_functions"])) == len(FUNCTIONS)
    assert max(len(line) for source in theirs.values() for line in source.splitlines()) < 1023
    described = ElementTree.fromstring(parts_of(built)["xl/workbook.xml"]).findall(
        ".//{*}ext/{*}definedNames/{*}definedName"
    )
    assert {each.get("name"): len(each[0]) for each in described}["NPSHA"] == 6
    with pyopenvba.ExcelFile(built) as book:
        assert "MSForms" not in [each.name for each in book.references()]


def test_the_add_in_has_nothing_that_office_might_stumble_on(built):
    project = olefile.OleFileIO(parts_of(built)["xl/vbaProject.bin"]).openstream("PROJECT").read().decode()
    assert re.fullmatch(r"(\r\n\w+=[^\r]+)+\r\n", project.partition("[Workspace]")[2])
    with zipfile.ZipFile(built) as archive:
        assert archive.comment == b""
    assert placement.stamp_of(built) == addin.stamp()


def test_an_add_in_of_an_earlier_release_is_known_as_ours(tmp_path):
    with zipfile.ZipFile(shutil.copy(addin._template(), tmp_path / "xlpump.xlam"), "a") as archive:
        archive.comment = b"xlpump 0.3.0 | 0"
    assert placement.uninstall(tmp_path) == [tmp_path / "xlpump.xlam"]


def test_the_launch_is_fixed_and_reads_nothing_from_a_workbook(built):
    modules = add_in_modules(built)
    assert not re.search(r"(?i)GetConfig|\.conf|RunPython|Environ\(|Shell|cmd\.exe", "".join(modules.values()))
    assert [name for name, source in modules.items() if "ActiveWorkbook" in source] == [
        "xlpump_adoption",
        "xlpump_ribbon",
    ]
    commands = []
    add_in = AddIn(None, start=lambda command: commands.append(command) or "", built=built)
    add_in.call("Cv_to_Kv", [1.0])
    (dll,), (command,) = add_in.libraries, commands
    assert re.search(rf"xlwings\d\d-{re.escape(importlib.metadata.version('xlwings'))}\.dll$", dll)
    assert command == r""""C:\Users\Zoë & Co\env\Scripts\pythonw.exe" -E -P -m xlpump.hosts.excel.server $(CLSID)"""


def test_wrappers_take_gaps_and_constants_and_survive_a_dead_server(tmp_path):
    assert AddIn(tmp_path).call("TDH", [0.0, 0.0, 1.0, vba.MISSING, 2.0]) == pytest.approx(2)

    def dead(*_):
        raise vba.VBARuntimeError(1000, "Could not activate Python COM server")

    broken = AddIn(tmp_path, dead)
    assert broken.call("Cv_to_Kv", [as_range(1)]) == ("error", "#VALUE!")
    assert "Could not activate" in broken.call("pump_explain", ["TDH"])


def test_install_upgrades_and_uninstall_removes_only_ours(cli, tmp_path, monkeypatch):
    startup = tmp_path / "XLSTART"
    monkeypatch.setattr(placement, "startup_folder", lambda: startup)
    monkeypatch.setattr(doctor.profile, "default_profile", lambda: tmp_path / "none")
    assert cli("install").status == cli("install").status == 0
    (startup / "PERSONAL.XLSB").write_text("mine")
    assert cli("uninstall").status == 0
    assert [path.name for path in startup.iterdir()] == ["PERSONAL.XLSB"]
    (startup / "xlpump.xlam").write_text("someone else's")
    assert (cli("install").status, "Nothing" in cli("uninstall").out) == (2, True)
    assert (startup / "xlpump.xlam").read_text() == "someone else's"


def test_the_doctor_names_each_obstacle_on_a_pretended_windows(tmp_path, monkeypatch):
    monkeypatch.setattr(placement, "startup_folder", lambda: tmp_path)
    addin.install(tmp_path)
    (tmp_path / "Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.setattr(doctor.launch, "interpreter", lambda: Path("C:/OneDrive/pythonw.exe"))
    monkeypatch.setattr(addin, "xlwings_dlls", lambda: [tmp_path / "xlwings64-1.dll"])
    monkeypatch.setattr(obstacles, "registry_value", lambda *_: 1)
    notes = list(doctor.examine_installation())
    problems = " ".join(note.text for note in notes if note.level == "problem")
    assert all(
        words in problems
        for words in (
            "another set-up",
            "xlwings64-1.dll is missing",
            "as Excel calls it",
            "Microsoft Store",
            "OneDrive",
            "Defender",
            "Trust Center",
        )
    )
    assert ("ok", "A new Python process loads xlpump and calculates.") in notes


def test_the_doctor_finds_a_name_that_hides_a_function(cli, tmp_path):
    run = cli(
        "doctor",
        raw_workbook(tmp_path / "a.xlsx", [c("A1", 1, "TDH(1,2,1,,3)")], names={"tdh": "S!$A$1", "head": "S!$A$1"}),
    )
    assert run.status == 1
    assert "name tdh hides" in run.out
    assert "name head" not in run.out
    assert "S!A1 skip" in run.out


def test_the_lite_entry_point_works_without_what_pyodide_lacks():
    (entry,) = importlib.metadata.entry_points(group="xlwings_lite", name="xlpump")
    absent = [re.match(r"\w+", each)[0] for each in importlib.metadata.requires("xlpump") if "emscripten" in each]
    assert {"formualizer", "pyopenvba"} <= set(absent)
    code = f"""
import sys, threading
sys.modules.update(dict.fromkeys({[*absent, "pydantic", "openpyxl", "multiprocessing", "xlwings.xlwingslib"]}))
sys.modules.update(pandas=None, matplotlib=None)  # xlwings imports them if it can, which is slow
threading.Thread.start = None
import {entry.value} as lite
from xlpump.functions import FUNCTIONS
results = {{name: getattr(lite, name)(*each.signature.example.arguments) for name, each in FUNCTIONS.items()}}
print([name for name, result in results.items() if str(result).startswith("#")], lite.BHP(1, 1, 1, 0))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout == "[] #NUM!\n", done.stderr


def test_once_the_server_has_started_no_call_imports_anything():
    code = f"""
import sys
from xlpump.hosts.excel import server
server.load()
loaded = set(sys.modules)
from xlpump.functions import FUNCTIONS
from xlpump.functions.cells import call_from_cell
calls = [(name, each.signature.example.arguments) for name, each in FUNCTIONS.items()]
calls += [("vapor_pressure", [name, 70]) for name in ("toluene", "ethylene glycol 30 %", "unknown")]
calls += [("case_result", [key, *ranges]) for ranges in {[ranges_of(name) for name in ("sizing", "system")]!r}
    for key in ("rated.head", "checks.npsh_margin.status")]
results = [call_from_cell(FUNCTIONS[name].signature, values) for name, values in calls]
print(results[-1], sorted(set(sys.modules) - loaded), sorted(loaded & {{"pandas", "matplotlib", "openpyxl"}}))
"""
    done = subprocess.run([sys.executable, "-X", "utf8", "-"], input=code, capture_output=True, encoding="utf-8")
    assert done.stdout == "pass [] []\n", done.stderr


def ranges_of(template):
    book = openpyxl.load_workbook(ROOT / f"tests/data/format-3/pump-{template}.xlsx", data_only=True)
    places = [next(book.defined_names[name].destinations) for name in RANGE_NAMES if name in book.defined_names]
    return [[[cell.value for cell in row] for row in book[sheet][area]] for sheet, area in places]


def test_whole_columns_are_cut_at_the_last_row_in_use(tmp_path):
    points = [[0.0], [100.0], [None]], [[50.0], [40.0], [None]]

    def whole(rows, used):
        return Thing(
            Areas=Thing(Count=1),
            Row=1,
            Rows=Thing(Count=2**20),
            Worksheet=Thing(UsedRange=Thing(Row=1, Rows=Thing(Count=used))),
            Resize=lambda count: as_range(rows[:count]),
        )

    add_in = AddIn(tmp_path)
    assert add_in.call("curve_value", ["head", *(whole(each, 3) for each in points), 50.0]) == 45
    assert "too long" in add_in.call("pump_explain", ["curve_value", "head", whole([], 2**20)])
    padded = [each + [[None]] * (2**20 - 3) for each in points]
    assert call_from_cell(FUNCTIONS["curve_value"].signature, ["head", *padded, 50.0]) == 45


@pytest.mark.parametrize(("mode", "blocks"), [(1, True), (6, True), (2, False), (0, False)])
def test_defenders_rules_are_found_where_intune_keeps_them(monkeypatch, mode, blocks):
    rules = f"be9ba2d9-53ea-4cdc-84e5-9b1eeee46550=1|D4F940AB-401B-4EFC-AADC-AD5F3C50688A={mode}"
    monkeypatch.setattr(obstacles, "registry_value", lambda _, key, name: rules if name == "ASRRules" else None)
    assert any("Defender" in each for each in obstacles.obstacles()) == blocks


def test_the_doctor_gives_up_on_a_process_that_hangs(monkeypatch):
    monkeypatch.setattr(doctor, "TIME_LIMIT", 1)
    monkeypatch.setattr(doctor.profile, "worker_command", lambda: [sys.executable, "-c", "import time; time.sleep(99)"])
    assert any("no answer in 1 s" in note.text for note in doctor.examine_installation())


def test_a_path_outside_the_code_page_is_named():
    assert "lacks Иван" in launch.why_unreachable(PureWindowsPath(r"C:\Users\Иван"), "cp1252")
    assert launch.why_unreachable(PureWindowsPath(r"C:\Users\Zoë"), "cp1252") is None
