"""A table: rows of cells, each with its place in the file and whatever else is to be said of it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, quoted
from xlpump.units.table import plain_text
from xlpump.units.text import decimal_mark, leading_digits, split_quantity
from xlpump.xlsx.address import column_letters

TURNED = 10**7  # the rows of a turned table are numbered from here
_DASHES = {"-", "--", "---", "–", "—", "n/a", "na", "n.a.", "nan", "null"}
_COMMENT = re.compile(r"#(?:\s|#|$)|//|'")
_NOTE = r"(?:notes?|notas?|anm(?:erkung|\.)?|hinweis|remarque)"
_NAMED_MARK = rf"[(\[]?\b(?:see |ver |voir |siehe )?{_NOTE} ?(?P<named>\d[\d,& ]*?|(?<= )[a-z])(?:[)\]]|$)"
_MARK = re.compile(rf"(?i) ?(?:{_NAMED_MARK}|(?P<sign>[(\[]?(?:\*+|[†‡])[)\]]?$)|[(\[⁽](?P<bare>[\d¹²³⁴-⁹])[)\]⁾]$)")
_FOOTNOTE = re.compile(
    rf"(?i)(?:{_NOTE}:? *)?(?:{_NOTE} ?([a-z])\b|[(\[]?(\d{{1,2}}|\*+|[†‡])[)\]]?)[.:)]?\s*(?=[^\W\d])"
)
Place = tuple[int, int]


@dataclass(frozen=True)
class Dialect:
    """What a user may say about a file where the file itself doesn't."""

    decimal: str | None = None
    code_page: str = "cp1252"


USUAL = Dialect()


@dataclass(frozen=True)
class Row:
    number: int
    cells: dict[int, Any]  # by column from 0, without the blanks


def without_mark(text: str, known: Iterable[str] = ()) -> tuple[str, list[str]]:
    """Text less the mark of a footnote, and the footnotes that it points to.

    In "45 (2)" the 2 may be a second value, so it is a mark only if it is among the `known` footnotes.
    """
    found = _MARK.search(text[:200])
    if not found or not found.start() or (found["bare"] and plain_text(found["bare"]) not in known):
        return text, []
    marks = re.findall(r"\w+|\*+|[†‡]", plain_text(found["named"] or found["sign"] or found["bare"]).lower())
    return text[: found.start()] + text[found.end() :].rstrip(), marks


def without_note(cell: Any) -> Any:
    """A name may well end in * or (2), and so loses only a mark that says it is one."""
    return without_mark(cell)[0] if isinstance(cell, str) and "note" in cell.lower() else cell


@dataclass
class Table:
    rows: list[Row]  # without the blank ones
    sheet: str = ""
    delimiter: str = ""
    decimal: str | None = None
    copies: dict[Place, Place] = field(default_factory=dict)  # the further cells of merged blocks, and their first
    turned_from: tuple[int, ...] = ()  # where it was turned upright, the rows that became its columns
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: dict[Place, str] = field(default_factory=dict)
    marks: dict[Place, list[Remark]] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)  # on the whole of it

    def _in_file(self, row: int, column: int) -> Place:
        return (self.turned_from[column], row - TURNED) if self.turned_from and row >= TURNED else (row, column)

    def where(self, row: int | None, column: int | None = None) -> str:
        """A cell, a row or a column, as the file has it."""
        if self.turned_from and (row is None or row >= TURNED):
            row, column = None if column is None else self.turned_from[column], None if row is None else row - TURNED
        letters = None if column is None else column_letters(column + 1)
        return ", ".join(
            f"{word} {at}" for word, at in (("sheet", self.sheet), ("row", row), ("column", letters)) if at
        )

    def remark(self, row: int | None, column: int | None, text: str, matters: bool = False) -> Remark:
        return Remark(self.where(row, column), text, matters)

    def mark(self, row: int, column: int, text: str, matters: bool) -> None:
        self.marks.setdefault((row, column), []).append(self.remark(row, column, text, matters))

    def turned(self, lying: Sequence[Row]) -> Table:
        """With these rows as its columns. Its other rows come first, as they are."""
        numbers = tuple(row.number for row in lying)
        rows = [
            Row(TURNED + column, {index: row.cells[column] for index, row in enumerate(lying) if column in row.cells})
            for column in sorted({column for row in lying for column in row.cells})
        ]
        others = [row for row in self.rows if row.number not in numbers]
        return replace(self, rows=[*others, *rows], delimiter="" if self.delimiter != "," else ",", turned_from=numbers)

    def is_copy(self, row: int, column: int) -> bool:
        return self._in_file(row, column) in self.copies

    def own_cells(self, row: Row) -> dict[int, Any]:
        return {column: value for column, value in row.cells.items() if not self.is_copy(row.number, column)}

    def text_of(self, row: Row) -> str:
        return " ".join(f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in self.own_cells(row).values())

    def struck_from(self, row: int, column: int) -> str:
        place = self._in_file(row, column)
        return self.struck.get(self.copies.get(place, place), "")

    def hides(self, row: int, column: int) -> bool:
        row, column = self._in_file(row, column)
        return row in self.hidden_rows or column in self.hidden_columns

    def is_comment(self, row: Row) -> bool:
        first = next(iter(row.cells.values()))
        return isinstance(first, str) and bool(_COMMENT.match(first) or (first[0] == "#" and len(row.cells) == 1))

    def footnote_in(self, row: Row) -> str:
        """The mark that a row of prose starts with, if it is a footnote."""
        is_prose = len(self.own_cells(row)) <= 2 or not any(map(is_numeric, list(row.cells.values())[1:]))
        start = _FOOTNOTE.match(plain_text(self.text_of(row)[:40])) if is_prose else None
        return (start[1] or start[2]).lower() if start else ""

    @cached_property
    def footnotes(self) -> dict[str, str]:
        return {mark: self.text_of(row) for row in self.rows if (mark := self.footnote_in(row))}

    @cached_property
    def marks_in_use(self) -> set[str]:
        rows = (row for row in self.rows if len(self.own_cells(row)) > 2 and not self.footnote_in(row))
        return {mark for row in rows for cell in row.cells.values() for mark in self.marks_in(cell)}

    def marks_in(self, cell: Any) -> list[str]:
        return without_mark(cell, self.footnotes)[1] if isinstance(cell, str) and _MARK.search(cell[:200]) else []

    @cached_property
    def _marked(self) -> dict[int, list[int]]:
        marked: dict[int, list[int]] = {}
        for row, column in (*self.struck, *self.marks):
            if row in self.turned_from:
                row, column = TURNED + column, self.turned_from.index(row)
            marked.setdefault(row, []).append(column)
        return marked

    def marked_columns(self, row: int) -> list[int]:
        return self._marked.get(row, [])

    def remarks_on(self, row: Row, column: int) -> list[Remark]:
        """What a cell says besides its value."""
        place, cell = self._in_file(row.number, column), row.cells.get(column)
        found = list(self.marks.get(self.copies.get(place, place), ()))
        if struck := self.struck_from(row.number, column):
            found.append(self.remark(row.number, column, f"{quoted(struck)} is struck out, and not read", cell is None))
        for mark in self.marks_in(cell):
            note = f"the footnote {self.footnotes[mark][:300]!r}" if mark in self.footnotes else "a footnote"
            found.append(self.remark(row.number, column, f"{quoted(cell)} has {note}", True))
        return found

    def settle_decimal(self, numbers: Iterable[Any]) -> None:
        """Take the decimal mark from these cells, if they prove one."""
        marks = {decimal_mark(leading_digits(each)) for each in numbers if isinstance(each, str)} - {None}
        if self.decimal is None and len(marks) == 1:
            self.decimal = marks.pop()

    def quantity(self, cell: Any, implied: str = "") -> tuple[float, str]:
        """A cell's number, and its unit if it has one."""
        if type(cell) is float and abs(cell) < 1e300:
            return cell, ""
        if not isinstance(cell, str):
            raise InputError("it is blank" if cell is None else f"got {quoted(cell)}, but it takes a number")
        digits = leading_digits(cell)
        # A comma-separated file is from where the point is the decimal mark; other files may be from anywhere.
        open_marks = "," if self.delimiter == "," else ".,"
        if self.decimal is None and not decimal_mark(digits) and re.fullmatch(rf"\d+[{open_marks}]\d{{3}}", digits):
            whole, part = re.split("[.,]", digits)
            raise InputError(
                f"got {quoted(cell)}, which is ambiguous: is it {whole}{part}, or {whole} and {part} thousandths? "
                "Retype it, or say which with --decimal point or --decimal comma"
            )
        try:
            bare = without_mark(cell, self.footnotes)[0] if self.marks_in(cell) else cell
            return split_quantity(bare, self.decimal, implied)
        except InputError as error:
            raise InputError(f"got {quoted(cell)}, but {error}") from None


def is_dash(cell: Any) -> bool:
    """Whether a cell only marks that there is nothing to put in it."""
    return isinstance(cell, str) and cell.lower() in _DASHES


def is_numeric(cell: Any) -> bool:
    return type(cell) is float or (isinstance(cell, str) and bool(leading_digits(cell)))
