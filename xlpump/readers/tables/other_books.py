"""Workbooks of Excel 97 (.xls) and of LibreOffice (.ods), as the values in their cells."""

import datetime
import io
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from xlpump.errors import InputError
from xlpump.readers.tables.cells import Seen, Unreadable, number_as_seen
from xlpump.xlsx.book import MAX_CELLS, OLD_OR_LOCKED, packed, unpacked
from xlpump.xlsx.styles import style_of

_ODS = b"application/vnd.oasis.opendocument.spreadsheet"
_PERCENTAGE = re.compile(rb'<table:table-cell [^>]*office:value-type="percentage"[^>]*>')
_REPEATS = re.compile(rb'table:number-(?:rows|columns)-repeated="(\d+)"[^>]*office:value-type')
_DAMAGED = "it is damaged, or has a password. In Excel, save it as an .xlsx workbook with no password"


class Grid(NamedTuple):
    """A sheet. Its rows are numbered from 1, and its columns from 0."""

    name: str
    is_hidden: bool
    cells: dict[tuple[int, int], Seen]
    merged: list[tuple[range, range]]


def is_other_book(data: bytes) -> bool:
    is_locked = "EncryptedPackage".encode("utf-16-le") in data
    return (data.startswith(OLD_OR_LOCKED) and not is_locked) or (data.startswith(b"PK") and _ODS in data[:200])


def grids(data: bytes) -> list[Grid]:
    try:
        found = list(_xls(data) if data.startswith(OLD_OR_LOCKED) else _ods(data))
    except InputError:
        raise
    except Exception:  # neither library has one class for what a damaged file raises
        raise InputError(_DAMAGED) from None
    if sum(len(grid.cells) for grid in found) > MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")
    return found


def _xls(data: bytes) -> Iterator[Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    epoch = datetime.datetime(1904, 1, 1) if book.datemode else datetime.datetime(1899, 12, 30)

    def seen(cell: Any) -> Seen:
        look = book.xf_list[cell.xf_index]
        if book.font_list[look.font_index].struck_out:
            return Seen(None, str(cell.value).removesuffix(".0"))
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            code = book.format_map[look.format_key].format_str if look.format_key in book.format_map else None
            return number_as_seen(float(cell.value), style_of(str(look.format_key), code), epoch)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Seen(Unreadable(f"the error {xlrd.error_text_from_code[cell.value]}"))
        return Seen(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    for sheet in book.sheets():
        cells = {
            (number, column): seen(cell)
            for number, row in enumerate(sheet.get_rows(), 1)
            for column, cell in enumerate(row)
            if cell.value != ""
        }
        merged = [(range(top + 1, end + 1), range(left, right)) for top, end, left, right in sheet.merged_cells]
        yield Grid(sheet.name, bool(sheet.visibility), cells, merged)


def _as_percent_text(cell: re.Match[bytes]) -> bytes:
    """The library would give 72 % as 0.72, which under a heading in % is another figure."""
    tag = cell[0].replace(b'"percentage"', b'"string"')
    return re.sub(
        rb'office:value="([^"]*)"', lambda own: b'office:string-value="%.12g %%"' % (100 * float(own[1])), tag
    )


def _ods_value(value: Any) -> Any:
    if isinstance(value, datetime.time):
        return datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    return float(value) if type(value) is int else value


def _ods(data: bytes) -> Iterator[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    parts = unpacked(data)
    if sum(map(int, _REPEATS.findall(parts["content.xml"]))) > MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")
    parts["content.xml"] = _PERCENTAGE.sub(_as_percent_text, parts["content.xml"])
    book = CalamineWorkbook.from_filelike(io.BytesIO(packed(parts, level=0)))
    for sheet in book.sheets_metadata:
        rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
        cells = {
            (number, column): Seen(_ods_value(value))
            for number, row in enumerate(rows, 1)
            for column, value in enumerate(row)
            if value != ""
        }
        yield Grid(sheet.name, sheet.visible != SheetVisibleEnum.Visible, cells, [])
