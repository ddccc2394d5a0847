import re
import zipfile

import openpyxl
from raw_workbook import c, raw_workbook

from xlpump.files import write_output
from xlpump.xlsx.book import Book
from xlpump.xlsx.sheet import Cell, Formula


def test_text_in_an_array_formulas_range_is_a_result(tmp_path):
    sheet = Book(raw_workbook(tmp_path / "a.xlsx", [c("A1", 1)]).read_bytes()).sheet("S")
    anchor = Cell("a", Formula('{"a";"b"}', {"t": "array", "ref": "A1:A2"}))
    written = sheet.changed({(1, 1): anchor, (2, 1): Cell("b"), (3, 1): Cell("typed")}).decode()
    assert re.findall(r'<c r="A\d" t="(\w+)"', written) == ["str", "str", "inlineStr"]


def test_our_checksum_is_no_comment_and_still_tells_a_changed_file(tmp_path):
    first, second = (raw_workbook(tmp_path / "a.xlsx", [c("A1", number)]).read_bytes() for number in (1, 2))
    path = tmp_path / "out.xlsx"
    assert (write_output(path, first), write_output(path, second)) == (None, None)
    assert openpyxl.load_workbook(path)["S"]["A1"].value == 2
    with zipfile.ZipFile(path, "a") as archive:
        assert (archive.comment, archive.testzip()) == (b"", None)
        archive.writestr("mine.txt", "work")
    assert write_output(path, first).name == "out backup.xlsx"
