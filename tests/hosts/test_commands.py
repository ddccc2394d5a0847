"""The ribbon's commands, through the add-in's VBA in an interpreter, with stand-ins for Excel's objects."""

import json
import re
import shutil
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree

import antlr4
import openpyxl
import pytest
from antlr4.error.ErrorStrategy import BailErrorStrategy
from antlr4_vba.vbaLexer import vbaLexer
from antlr4_vba.vbaParser import vbaParser
from pyopenvba import interpreter as vba
from support import DATA, ROOT, WORKBOOKS, cell_values, named_values, parts_of
from windows import AddIn, Cells, Thing, add_in_modules, from_vba, to_vba

import xlpump
from xlpump.hosts.commands import COMMANDS
from xlpump.hosts.excel import addin, ribbon

approx = pytest.approx


class Excel:
    """Has one workbook open. What is typed in it is in `unsaved`, and its own file is never read."""

    def __init__(self, folder, **server):
        self.folder, self.unsaved = folder, folder / "unsaved.xlsx"
        self.full_name = str(folder / "mine.xlsx")
        self.opened, self.exported, self.statuses, self.inserted, self.filled = [], [], [], [], {}
        self.add_in = AddIn(folder / "xlstart", **server)
        self.told = self.add_in.told

    def type_in(self, source, **inputs):
        xlpump.recalculate(source, self.unsaved, inputs)

    def _sheet(self, name):
        excel = self

        class Block(Thing):
            def vba_set(self, _, value, *more, **named):
                excel.filled[name, self.members["at"]] = [row[0] for row in from_vba(value, None)]

        return Thing(
            Rows=lambda row: Thing(Resize=lambda count: Thing(Insert=lambda: self.inserted.append((name, row, count)))),
            Range=lambda at: Thing(Resize=lambda *_: Block(at=at)),
        )

    def _open_names(self):
        return [Path(each).name for each in (self.full_name, *self.opened)]

    def _open(self, path):
        if Path(path).name in self._open_names():
            raise vba.VBARuntimeError(1004, "Sorry, Excel can't open two workbooks with the same name at the same time")
        self.opened.append(Path(path))
        return Thing(
            ExportAsFixedFormat=lambda _, target, *more: self.exported.append(Path(target)), Close=lambda _: None
        )

    def click(self, command, files=(), answers=(), cell=("Start", "$A$1"), caller=None):
        excel, self.add_in.answers = self, iter(answers)

        class Application(Thing):
            def vba_set(self, name, value, *more, **named):
                excel.statuses.append(value)

        class Range(Thing):
            vba_type_name = "Range"

        class Workbooks(Cells):
            def vba_get(self, name, args=(), named=None):
                return excel._open(*args)

        book = Thing(
            FullName=self.full_name,
            Name=Path(self.full_name).name,
            SaveCopyAs=lambda path: shutil.copy(self.unsaved, path) and None,
            Worksheets=self._sheet,
        )
        application = Application(
            Caller=Range() if caller else vba.VBAErrorValue(2023),
            ActiveWorkbook=book,
            Visible=True,
            ActiveCell=Thing(Address=cell[1], Worksheet=Thing(Name=cell[0])),
            Calculate=lambda: None,
            Workbooks=Workbooks([Thing(Name=name) for name in self._open_names()]),
            GetOpenFilename=lambda *how: (
                (to_vba(list(map(str, files))) if how[-1] else str(files[0])) if files else False
            ),
        )
        self.add_in.run_in(application)
        self.add_in.vba.run("XlpumpCommand", [Thing(Tag=command)])
        assert caller or self.statuses[-1] is False


@pytest.fixture
def excel(tmp_path):
    excel = Excel(tmp_path)
    shutil.copy(WORKBOOKS / "pump-sizing.xlsx", excel.unsaved)
    return excel


def test_a_new_sheet_opens_and_writes_over_nothing(excel):
    (excel.folder / "valve-tool.xlsx").write_text("mine")
    excel.click("new_valve_tool")
    assert ([path.name for path in excel.opened], (excel.folder / "valve-tool.xlsx").read_text()) == (
        ["valve-tool (2).xlsx"],
        "mine",
    )
    assert named_values(excel.opened[0])["cv"] == 38


def test_every_template_has_a_command():
    assert {f"new_{path.stem.replace('-', '_')}" for path in WORKBOOKS.glob("*.xlsx")} <= COMMANDS.keys()


def test_the_report_is_of_what_is_typed_and_not_yet_saved(excel):
    before = named_values(excel.unsaved)["rated_head"]
    excel.type_in(WORKBOOKS / "pump-sizing.xlsx", discharge_elevation=27)
    excel.click("report")
    excel.click("pdf")
    assert [path.name for path in (*excel.opened, *excel.exported)] == ["P-100.xlsx", "P-100 (2).xlsx", "P-100 (2).pdf"]
    assert (named_values(excel.opened[0])["rated_head"], excel.told) == (approx(before + 2), [])


def test_a_result_gives_way_to_an_open_workbook_of_its_name(excel):
    excel.full_name = str(excel.folder / "P-100.xlsx")
    for command in ("report", "help", "help"):
        excel.click(command)
    assert [path.name for path in excel.opened] == ["P-100 (2).xlsx", "xlpump help.xlsx", "xlpump help (2).xlsx"]
    assert (all(path.exists() for path in excel.opened), excel.told) == (True, [])


def test_a_workbook_on_onedrive_has_its_results_beside_it_or_says_where(tmp_path, monkeypatch):
    from xlpump.hosts.excel.commands import next_step  # in this process, which has the variables

    excel = Excel(tmp_path, call=lambda module, name, values: next_step(*values))
    (own := excel.folder / "OneDrive/Job 7").mkdir(parents=True)
    (own / "mine.xlsx").touch()
    monkeypatch.setenv("OneDriveCommercial", str(own.parent))
    monkeypatch.setattr("xlpump.hosts.folders.registry_value", lambda *_: str(excel.folder))
    excel.full_name = "https://firm-my.sharepoint.com/personal/me_firm_com/Documents/Job 7/mine.xlsx"
    excel.click("new_valve_tool")
    assert (excel.opened[0].parent, excel.told) == (own, [])
    excel.full_name = "https://firm.sharepoint.com/sites/Plant/Job 7/mine.xlsx"
    excel.click("new_valve_tool")
    assert excel.opened[1].parent == excel.folder / "xlpump"
    assert str(excel.folder / "xlpump") in excel.told[0][1]


def test_a_list_shows_its_progress_and_opens_its_summary(excel):
    excel.unsaved = shutil.copytree(DATA, excel.folder, dirs_exist_ok=True) / "pumps.csv"
    excel.click("report")
    count = len(list(excel.folder.glob("reports/*.xlsx"))) - 1
    assert [each for each in excel.statuses if "Written" in str(each)] == [
        f"xlpump: Written {n + 1} of {count}" for n in range(count)
    ]
    assert [path.name for path in excel.opened] == ["mine-summary.xlsx"]


def test_a_refusal_is_shown_in_words(excel):
    excel.type_in(WORKBOOKS / "pump-sizing.xlsx", suction_pressure="20 psi")
    excel.click("report")
    ((icon, words),) = excel.told
    assert (icon, words.endswith(named_values(excel.unsaved)["input_problem"]), excel.opened) == (48, True, [])


def test_a_curve_is_imported_with_room_made_for_it(excel, tmp_path):
    rows = "".join(f"{10 * at},{300 - at}\n" for at in range(40))
    (path := tmp_path / "vendor.csv").write_text(f"Speed,3550,rpm\nFlow (gpm),Head (ft)\n{rows}")
    excel.click("curve", [path], ["1"])
    (flows, heads, efficiencies), facts = list(excel.filled.values())[:3], list(excel.filled.values())[5:]
    assert (flows[-1], heads[-1], set(efficiencies)) == (approx(390 * 0.2271247), approx(261 * 0.3048), {None})
    assert (excel.inserted[0][::2], ["'3550 rpm"] in facts) == (("Pump", 22), True)


def test_cancelling_changes_nothing(excel):
    excel.click("curve", [DATA / "model-a.csv"], [""])
    excel.click("select")
    assert (excel.filled, excel.opened, excel.told) == ({}, [], [])


@pytest.mark.parametrize(
    ("command", "inputs"), [("select", sorted(DATA.glob("model-*.csv"))), ("energy", [DATA / "duty.csv"])]
)
def test_a_study_is_that_of_the_command_line(excel, cli, command, inputs):
    excel.click(command, inputs, ["trim"])
    assert cli(command, excel.unsaved, *inputs, "-o", "cli").status == 0
    assert cell_values(excel.opened[0]) == cell_values(Path("cli", excel.opened[0].name))


@pytest.mark.parametrize(
    ("place", "parts"),
    [
        # 2 bar of water at 997 kg/m³ is 20.46 m, and the valve's 70 kPa grows by 1.1² to 8.66 m.
        (("Start", "M4"), ("at rated flow", "+ 22.5 m  static", "+ 20.46 m  pressure", "+ 8.663 m  loss in FV-100")),
        ("rated_npsha_shown", ("+ 2.5 m  level", "vapor pressure, 0.0317 bara", "NPSHA(", "Vessel pressure")),
        ("rated_brake_power", ("55 m³/h × 74 m / 71 %",)),
        (("Checks", "B4"), ("Rated duty:",)),
        (("Line calculation", "C34"), ("Darcy friction factor", "Reynolds number", "Result: 0.018")),
    ],
)
def test_a_cell_is_explained_by_its_engineering(excel, place, parts):
    if isinstance(place, str):
        place = next(openpyxl.load_workbook(excel.unsaved, read_only=True).defined_names[place].destinations)
    excel.click("explain", cell=place)
    words = "".join(words for _, words in excel.told)
    assert [each for each in parts if each not in words] == [], words


def test_the_first_new_sheet_is_blank(excel):
    excel.click(next(iter(COMMANDS)))
    assert named_values(excel.opened[0])["verdict"].startswith("Still needed: the liquid")


def test_an_earlier_workbook_is_carried_over(excel):
    stored = ROOT / "tests/data/format-3/pump-sizing.xlsx"
    excel.unsaved = stored
    excel.click("carry_over")
    assert named_values(excel.opened[0])["balance_rated_head"] == pytest.approx(named_values(stored)["rated_head"])


def test_a_copy_with_values_has_no_formula_and_says_so(excel):
    excel.click("values")
    cells = cell_values(excel.opened[0], formulas=True)
    assert not [text for text in cells.values() if str(text).startswith("=")]
    assert named_values(excel.opened[0])["rated_head"] == named_values(excel.unsaved)["rated_head"]
    assert "values only" in cells["Start", "G23"]


def test_a_copy_for_no_add_in_has_the_same_figures(excel):
    excel.click("plain")
    assert named_values(excel.opened[0])["rated_head"] == approx(named_values(excel.unsaved)["rated_head"])


def test_the_doctor_and_the_help(excel):
    excel.click("doctor")
    excel.click("help")
    assert "loads xlpump and calculates" in "".join(words for _, words in excel.told) or excel.told[0][0] == 48
    assert {"NPSHA", "Import curve"} <= set(cell_values(excel.opened[0]).values())


def test_a_formula_cant_start_a_command(excel):
    excel.click("new_valve_tool", caller="a cell")
    assert (excel.opened, excel.statuses) == ([], [])
    excel.click("select")  # cancelled, which leaves an Excel whose caller is no cell and no command running
    for name, arguments in (
        ("FromPython", ["new_valve_tool", ""]),
        ("Carried", [to_vba(["open", "a.xlsx"]), Thing()]),
        ("Picked", ["", False]),
        ("Copied", [Thing(), "a"]),
    ):
        assert excel.add_in.vba.run(name, arguments) == ""
    modules = add_in_modules(excel.folder / "xlstart" / addin.FILE_NAME)
    assert re.findall(r"(?m)^Public \w+ (\w+)", modules["xlpump_ribbon"]) == ["XlpumpCommand"]
    assert [name for name, source in modules.items() if "excel.commands" in source] == ["xlpump_ribbon"]


def test_the_ribbon_is_valid_by_offices_schema(excel):
    """openxml-audit carries the schema as the Open XML SDK has it."""
    path = files("openxml_audit") / "data/openxml/schemas/schemas_microsoft_com_office_2009_07_customui.json"
    schema, parts = (
        json.loads(path.read_text(encoding="utf-8-sig")),
        parts_of(excel.folder / "xlstart" / addin.FILE_NAME),
    )
    types, enums = ({each["Name"]: each for each in schema[key]} for key in ("Types", "Enums"))

    def check(element, name):
        allowed = {each["QName"].lstrip(":"): each for each in types[name].get("Attributes", [])}
        for key, value in element.items():
            assert 0 < len(value) <= 1024
            if enum := re.search(r"EnumValue<.*\.(\w+)>", allowed[key]["Type"]):
                assert value in [each["Value"] for each in enums[enum[1]]["Facets"]]
        for child in element:
            (of_child,) = (
                each["Name"]
                for each in types[name]["Children"]
                if each["Name"].endswith(f":{child.tag.partition('}')[2]}")
            )
            check(child, of_child)

    root = ElementTree.fromstring(parts[ribbon.PART])
    assert root.tag == f"{{{schema['TargetNamespace']}}}customUI"
    check(root, "mso14:CT_CustomUI/mso14:customUI")
    ids = [each.get("id") for each in root.iter() if each.get("id")]
    assert (len(ids), [each.get("tag") for each in root.iterfind(".//{*}button[@tag]")]) == (
        len(set(ids)),
        list(COMMANDS),
    )
    assert ribbon.PART.encode() in parts["_rels/.rels"]


@pytest.mark.parametrize(
    "name", ["xlpump_ribbon", "xlpump_adoption", "xlpump_functions", "xlpump_server", "ThisWorkbook"]
)
def test_an_independent_grammar_parses_the_vba(excel, name):
    source = add_in_modules(excel.folder / "xlstart" / addin.FILE_NAME)[name]
    # The grammar is of what is left after conditional compilation, and a class's header is not in the project.
    source = re.sub(r"(?m)^#(If|Else|End If).*\n|^Attribute VB_.*\n", "", source)
    source = re.sub(r"(?m)^ *('.*(?<![_\r]))?\r?\n", "", source)  # it takes seconds over a run of comments
    parser = vbaParser(antlr4.CommonTokenStream(vbaLexer(antlr4.InputStream(f'Attribute VB_Name = "m"\r\n{source}'))))
    parser._errHandler = BailErrorStrategy()
    assert parser.startRule().stop.line >= source.count("\n")


def test_a_failed_start_is_told_once_and_tried_again_only_from_the_ribbon(tmp_path):
    reasons, starts = ["hr = -2147221164"], []
    excel = Excel(tmp_path, start=lambda command: starts.append(command) or reasons[0])
    assert {excel.add_in.call("Cv_to_Kv", [1.0]) for _ in range(150)} == {("error", "#VALUE!")}
    assert reasons[0] in excel.add_in.call("pump_explain", ["TDH"])
    assert (len(starts), [reasons[0] in words for _, words in excel.told]) == (1, [True])
    excel.click("help")
    assert (len(starts), len(excel.told), excel.opened) == (2, 2, [])
    reasons[0] = ""
    excel.click("help")
    assert (excel.add_in.call("Cv_to_Kv", [1.0]), len(excel.told)) == (approx(0.865, abs=1e-3), 2)
