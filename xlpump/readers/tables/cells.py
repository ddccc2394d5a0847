"""A workbook's cell as its user sees it."""

import datetime
from dataclasses import dataclass
from typing import Any

from xlpump.xlsx.address import Position
from xlpump.xlsx.book import Book
from xlpump.xlsx.sheet import ErrorValue

_EPOCH = datetime.datetime(1899, 12, 30)
_EPOCH_1904 = datetime.datetime(1904, 1, 1)


@dataclass(frozen=True)
class Unreadable:
    """A cell that must not pass for a blank or for text. Its repr reads well after "got"."""

    what: str

    def __repr__(self) -> str:
        return self.what


def cell_value(book: Book, sheet: str, position: Position) -> Any:
    cell = book.sheet(sheet).cells.get(position)
    if cell is None:
        return None
    if isinstance(cell.value, ErrorValue):
        return Unreadable(f"the error {cell.value}")
    if cell.formula and cell.value is None:
        return Unreadable("a formula with no stored value (save the file in Excel)")
    shown = book.shown_as(cell) if isinstance(cell.value, float) else ""
    if shown == "percent":
        return f"{cell.value * 100:.12g} %"
    if shown == "date" and 0 <= cell.value < 2e6:
        in_1904 = any(each.get("date1904") in ("1", "true") for each in book.root.iterfind("workbookPr"))
        moment = (_EPOCH_1904 if in_1904 else _EPOCH) + datetime.timedelta(seconds=round(cell.value * 86400))
        return moment.date() if moment.time() == datetime.time() else moment
    return cell.value
