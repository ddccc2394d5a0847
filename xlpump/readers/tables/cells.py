"""A workbook's cell as its user sees it: with its strike-through, its superscripts and the unit in its format."""

import datetime
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from xlpump.units.table import is_unit
from xlpump.units.text import leading_digits
from xlpump.xlsx.address import Position
from xlpump.xlsx.book import Book
from xlpump.xlsx.rich_text import RichText
from xlpump.xlsx.sheet import Cell, ErrorValue
from xlpump.xlsx.styles import Style

_LONGEST_DURATION = 5000  # days. A smaller number in a format of time is a time of day, or hours run
_TAKES_A_POWER = re.compile(r"(?i)(?<![a-z])([cdm]?m|ft|in)$")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Unreadable:
    """A cell that must not pass for a blank or for text. Its repr reads well after "got"."""

    what: str

    def __repr__(self) -> str:
        return self.what


class Seen(NamedTuple):
    value: Any
    struck: str = ""  # what is struck out of it
    suffix: str = ""  # what its format shows after the number


def _as_raised(before: str, raised: str, after: str) -> str:
    """A unit's power, a degree sign, a power of ten, or else the mark of a footnote."""
    mark = raised.strip().replace("−", "-")
    if (mark in ("2", "3") and _TAKES_A_POWER.search(before)) or (mark == "-1" and before[-1:].isalpha()):
        return mark
    if mark in ("o", "O", "0") and after[:1] in ("C", "F"):
        return "°"
    if re.fullmatch(r"-?\d+", mark) and (re.search(r"(?<![\d.,])10$", before) or mark[0] == "-"):
        return mark.translate(_RAISED)
    is_a_mark = re.fullmatch(r"[(\[]?(\d[\d, ]*|[a-z])[)\]]?", mark) and before.strip()
    return f" (note {mark.strip('()[]')}) " if is_a_mark else f"{raised} " if mark.isdecimal() else raised


def _of_runs(text: RichText, cell_is_struck: bool) -> Seen:
    struck = [run.is_struck or (cell_is_struck and not run.font) for run in text.runs]
    live, words = [run for run, gone in zip(text.runs, struck, strict=True) if not gone], ""
    for at, run in enumerate(live, 1):
        words += (
            _as_raised(words, run.text, "".join(each.text for each in live[at : at + 1])) if run.is_raised else run.text
        )
    return Seen(words.strip() or None, " ".join(run.text.strip() for run in text.runs if run not in live).strip())


def number_as_seen(value: float, style: Style, epoch: datetime.datetime) -> Seen:
    if style.shown_as == "percent":
        return Seen(f"{value * 100:.12g} %")
    if style.shown_as == "date" and 0 <= value < 2e6:
        time = datetime.timedelta(seconds=round(value * 86400))
        if value < _LONGEST_DURATION:
            return Seen(time)
        return Seen(epoch + time if time.seconds else (epoch + time).date())
    if style.suffix and is_unit(style.suffix):
        digits = f"{value * style.scale:.15g}"
        if re.search(r"[.][0-9]{3}$", digits):  # the point could be taken for a mark between thousands
            digits += "0"
        return Seen(f"{digits} {style.suffix}", suffix=style.suffix)
    return Seen(value, suffix=style.suffix if any(map(str.isalpha, style.suffix)) else "")


def cell_as_seen(book: Book, cell: Cell) -> Seen:
    is_struck = book.style(cell).is_struck
    if isinstance(cell.value, RichText):
        return _of_runs(cell.value, is_struck)
    if is_struck and cell.value is not None:
        return Seen(None, f"{cell.value:g}" if isinstance(cell.value, float) else str(cell.value))
    if isinstance(cell.value, ErrorValue):
        return Seen(Unreadable(f"the error {cell.value}"))
    if cell.formula and cell.value is None:
        return Seen(Unreadable("a formula with no stored value (save the file in Excel)"))
    if isinstance(cell.value, float):
        return number_as_seen(cell.value, book.style(cell), book.epoch)
    return Seen(cell.value)


def cell_value(book: Book, sheet: str, position: Position) -> Any:
    """Of an input cell in a template. Its own formulas don't see a strike, so a struck number can't count as blank."""
    cell = book.sheet(sheet).cells.get(position)
    if cell is None:
        return None
    seen = cell_as_seen(book, cell)
    if seen.struck and seen.value is None:
        return Unreadable(f"{seen.struck}, which is struck out") if leading_digits(seen.struck) else seen.struck
    return seen.value
