"""Each function and construct that `xlpump calc` trusts, held to LibreOffice."""

import datetime
import re

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table
from support import ROOT, cell_values
from test_hosts import need_libreoffice

import xlpump
from xlpump.reports.pdf import run_soffice
from xlpump.xlsx.calculating import trusted
from xlpump.xlsx.calculating.scalars import scalar_functions

LINES = (ROOT / "tests/data/trusted-formulas.txt").read_text().splitlines()
FORMULAS = [(line.split("  =>  ") * 2)[:2] for line in LINES if line and not line.startswith("# ")]
CELLS = [
    [10, "pump", 1.5, 3, '=""', None, "=1/0", "=A1*2"],
    [20, "valve", 2.5, "7", 2, None, 4, "=A2*2"],
    [30, "Pump", 3.5, None, 3, None, 6, "=A3*2"],
    [40, "tank", 4.5, "x", 4, None, None, "=A4*2"],
    [50, "pipe", 5.75, -2, 5, None, None, "=A5*2"],
]
NAMES = {
    "Flow": "S!$A$1:$A$5",
    "Head": "S!$C$1:$C$5",
    "Double": "S!$A$2*2",
    "Doubles": "S!$A$1:$A$5*2",
    "Left": "S!$C1",
}


def place(index):
    """They stand side by side in row 3, so that one cell of a column is theirs."""
    return f"{openpyxl.utils.get_column_letter(index + 12)}3"


def written(path, side):
    book = openpyxl.Workbook()
    sheet, other, third = book.active, book.create_sheet("Other"), book.create_sheet("Third one")
    sheet.title, third["A1"] = "S", 100
    for row in CELLS:
        sheet.append(row)
    for row in (
        [1, 2, None, "DN", "ID", "Wall [mm]"],
        [3, 4, None, 50, 52.5, 3.9],
        [None] * 3 + [80, 77.9, 5.5],
        [None] * 3 + [100, 102.3, 6],
    ):
        other.append(row)
    other["H3"], other["H4"] = 7, 9
    other.add_table(Table(displayName="Pipes", ref="D1:F4"))
    book.defined_names.update({name: DefinedName(name, attr_text=text) for name, text in NAMES.items()})
    for index, pair in enumerate(FORMULAS):
        text = pair[side]
        sheet[place(index)] = ArrayFormula(place(index), f"={text[1:-1]}") if text.startswith("{") else f"={text}"
    book.save(path)
    return path


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    need_libreoffice()
    folder = tmp_path_factory.mktemp("trusted")
    done = xlpump.recalculate(written(folder / "ours.xlsx", 0), folder / "out.xlsx")
    run_soffice(
        folder / "profile",
        "--convert-to",
        "xlsx",
        "--outdir",
        str(folder / "theirs"),
        str(written(folder / "a.xlsx", 1)),
    )
    return done.kept, cell_values(folder / "out.xlsx"), cell_values(folder / "theirs/a.xlsx")


@pytest.mark.parametrize("index", range(len(FORMULAS)), ids=[ours for ours, _ in FORMULAS])
def test_it_gives_libreoffices_result(results, index):
    kept, ours, theirs = results[0], *(each.get(("S", place(index))) for each in results[1:])
    assert kept.get(f"S!{place(index)}") is None
    if str(theirs).startswith("#"):  # it has error values of its own
        assert str(ours).startswith("#")
        assert (ours == "#N/A") == (theirs == "#N/A") or "CONVERT" in FORMULAS[index][0]
    else:
        # Its psi is off by 3 parts in ten million.
        within = 1e-6 if "CONVERT" in FORMULAS[index][0] else 1e-12
        assert ours == (pytest.approx(theirs, rel=within) if type(theirs) is float else theirs)


def test_every_trusted_function_is_among_them():
    listed = {*trusted.SIGNATURES, *trusted.REWRITTEN, *filter(str.isupper, scalar_functions(datetime.datetime.min))}
    tried = {name.removeprefix("_xlfn.") for ours, _ in FORMULAS for name in re.findall(r"([\w.]+)\(", ours)}
    assert listed - tried == {"ANCHORARRAY"}  # test_recalculation.py has the spills
