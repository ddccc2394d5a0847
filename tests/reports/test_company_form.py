import re

import openpyxl
import pytest
from openpyxl.worksheet.table import Table
from raw_workbook import UNTOUCHED, c, raw_workbook
from support import DATA, ROOT, cell_values, example, parts_of

approx = pytest.approx


def test_placeholders_and_names_are_filled_in_their_own_units(cli, tmp_path, write):
    rows = [
        c("A1", "Pump {{tag}}: {{ normal.head | m }} m")
        + c("B1", "{{normal_flow [m3/h]}}")
        + c("C1", "{{normal_suction_pressure|psig}}"),
        c("A2", "{{service}}")
        + c("B2", "{{normal_head}}")
        + c("C2", "{{normal_head_unit}}")
        + c("D2", "{{pump_model}}")
        + c("E2", "{{operating_point_flow}}"),
        c("A3", 0, "B1*2")
        + c("B3", 5, "MYSTERY(B1)")
        + c("C3", "{{pump_efficiency|%}}")
        + c("D3", "{{failed_checks}}"),
    ]
    names = {"rated_flow_gpm": "S!$A$5", "normal_discharge_pressure_bara": "S!$B$5", "client_name": "S!$C$5"}
    box = {"xl/drawings/drawing2.xml": "<wsDr><a:t xmlns:a='a'/><t>Item {{tag}}</t></wsDr>"}
    case = write("a.toml", example("column-bottoms").read_text().replace("Column bottoms to storage", "=1+1"))
    assert cli("report", case, "--template", raw_workbook(tmp_path / "form.xlsx", rows, names, more=box)).status == 0
    cells = {cell: value for (_, cell), value in cell_values("reports/P-101.xlsx").items()}
    texts = {"A1": "Pump P-101: 45.28 m", "A2": "=1+1", "C2": "ft", "D3": "npsh_margin"}
    numbers = {"B1": 208.955, "C1": 10.188, "B2": 148.55, "A3": 417.91, "B3": 5, "C3": 70, "A5": 966, "B5": 5.8323}
    assert cells == {**texts, **{cell: approx(value, rel=1e-4) for cell, value in numbers.items()}}
    parts = parts_of("reports/P-101.xlsx")
    assert UNTOUCHED.items() <= parts.items()
    assert b"Item P-101" in parts["xl/drawings/drawing2.xml"]
    assert b"fullCalcOnLoad" in parts["xl/workbook.xml"]


@pytest.mark.parametrize(
    ("text", "names", "words"),
    [
        ("{{rated_flw}}", {}, "S!A1: {{rated_flw}}: 'rated_flw' is not a known field. Did you mean 'rated_flow'"),
        ("{{suction_pressure}}", {}, "rated_suction_pressure"),
        ("{{rated_suction_pressure|bar}}", {}, "gauge or absolute"),
        ("{{rated_flow|ft}}", {}, "can't be given in"),
        ("{{tag}", {}, "not closed"),
        ("{{tag}}", {"rated_haed": "S!$B$1"}, "Did you mean 'rated_head'"),
        ("Nothing", {}, "no {{placeholder}}"),
    ],
)
def test_a_fault_in_the_form_is_said_once_and_nothing_is_written(cli, tmp_path, text, names, words):
    run = cli("report", DATA / "pumps.csv", "--template", raw_workbook(tmp_path / "form.xlsx", [c("A1", text)], names))
    assert (run.status, run.err.count(words)) == (2, 1), run.err
    assert not (tmp_path / "reports").exists()


FORMS = ROOT / "tests/data/workbooks"
CASE = 'tag = "101 A&B"\nunits = "SI"\nfluid = {name = "water", temperature = 20}\nflow.normal = 55\nduty.head = 30\n'


def filled(cli, write, form, more=""):
    run = cli("report", write("a.toml", CASE + more), "--template", form)
    assert run.status == 0, run.err
    return openpyxl.load_workbook("reports/101 A&B.xlsx", data_only=True, rich_text=True).active, run


def test_a_form_keeps_its_own_words_and_its_fonts(cli, write):
    sheet, _ = filled(cli, write, FORMS / "form-rich.xlsx", 'revision = "B"')
    assert [sheet[f"B{row}"].value for row in range(3, 7)] == ["J. Smith", "2026-01-05", "See spec. 123", "B"]
    item, flow = sheet["A1"].value, sheet["A2"].value
    assert (str(item), item[0].font.b, str(flow), flow[1].font.vertAlign) == (
        "Item: 101 A&B",
        True,
        "55 m3/h",
        "superscript",
    )


def test_a_forms_table_is_looked_up(cli, write):
    assert filled(cli, write, FORMS / "form-table.xlsx")[0]["D3"].value == approx(60.5)


def test_headers_and_table_headings_stay_valid_and_stale_cells_are_named(cli, write, tmp_path):
    book = openpyxl.Workbook()
    for row in (["{{normal_flow}}", "Q, {{normal_flow_unit}}", "{{pump_model}}"], [1, 2, 3]):
        book.active.append(row)
    book.active.add_table(Table(displayName="T", ref="A1:C2"))
    book.active["E1"], book.active["E2"], book.active["E3"] = "=SUM(T[Q, {{normal_flow_unit}}])", "=MYSTERY(A1)", 12
    book.defined_names["pump_npshr"] = openpyxl.workbook.defined_name.DefinedName("pump_npshr", attr_text="Sheet!$E$3")
    book.active.oddHeader.left.text = "&10{{tag}} {{notes}}"
    book.save(tmp_path / "form.xlsx")
    sheet, run = filled(cli, write, tmp_path / "form.xlsx", f'notes = "{"x&" * 300}"')
    assert (
        [each.name for each in sheet.tables["T"].tableColumns]
        == [each.value for each in sheet[1][:3]]
        == ["55", "Q, m³/h", "Column3"]
    )
    assert (sheet["E1"].value, sheet["E3"].value, "Sheet!E2" in run.err) == (2, None, True)
    xml = parts_of("reports/101 A&B.xlsx")["xl/worksheets/sheet1.xml"].decode()
    header = re.search("<oddHeader>(.*)</oddHeader>", xml)[1].replace("&amp;", "&")
    assert ("SUM(T[Q, m³/h])" in xml, header.startswith("&L&10 101 A&&B x&&"), len(header) <= 255) == (True, True, True)
