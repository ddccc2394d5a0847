"""A table: rows of cells, each with its place in the file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, quoted
from xlpump.units.table import plain_text
from xlpump.units.text import decimal_mark, leading_digits, split_quantity
from xlpump.xlsx.address import column_letters

TURNED = 10**7  # the rows of a turned table are numbered from here
_NOTHING = {"", "n/a", "na", "n.a.", "nan", "null"}
_PLACEHOLDER = re.compile(r"(?i)t\.?b\.?[acd]\.?|hold|later|(by )?vendor|vta|\?+|\*+")
_TOTAL = re.compile(
    r"(?i)((area|unit|plant|grand|sub|zwischen|sous|end|annual|yearly|weighted|overall)[ -]?)?"
    r"(totals?|totaux|totales|sum|summe|somme|suma|soma|gesamt\w*|average|overall|σ)([ :(].*)?"
)
_LIKE_A_TAG = re.compile(r"\S{0,12}[A-Za-z][-_]?\d\S{0,9}( [A-Z/]{1,5})?")
_COMMENT = re.compile(r"#(?:\s|#|$)|//|'")
_NOTE = r"(?:notes?|notas?|anm(?:erkung|\.)?|hinweis|remarque)"
_NAMED_MARK = rf"[(\[]?\b(?:see |ver |voir |siehe )?{_NOTE} ?(?:\d[\d,& ]*?|(?<= )[a-z])(?:[)\]]|$)"
_MARK = re.compile(rf"(?i) ?(?:{_NAMED_MARK}|[(\[]?(?:\*+|[†‡])[)\]]?$|[(\[⁽](?P<bare>[\d¹²³⁴-⁹])[)\]⁾]$)")
_FOOTNOTE = re.compile(
    rf"(?i)(?:{_NOTE}:? *)?(?:{_NOTE} ?([a-z])\b|[(\[]?(\d{{1,2}}|\*+|[†‡])[)\]]?)[.:)]?\s*(?=[^\W\d])"
)
Place = tuple[int, int]


@dataclass(frozen=True)
class Dialect:
    """What a user may say about a file where the file itself doesn't."""

    decimal: str | None = None
    code_page: str = "cp1252"
    map_file: Path | None = None  # in place of the mapping that lies beside it


USUAL = Dialect()


class Row(NamedTuple):
    number: int
    cells: dict[int, Any]  # by column from 0, without the blanks


def without_mark(text: str, footnotes: Iterable[str] = ()) -> str:
    """Text less the mark of a footnote. In "45 (2)" the 2 may be a second value, unless there is a footnote 2."""
    found = _MARK.search(text[:200])
    if not found or not found.start() or (found["bare"] and plain_text(found["bare"]) not in footnotes):
        return text
    return text[: found.start()] + text[found.end() :].rstrip()


def without_note(cell: Any) -> Any:
    """A name may well end in * or (2), and so loses only a mark that says it is one."""
    return without_mark(cell) if isinstance(cell, str) and "note" in cell.lower() else cell


def text_of(cell: Any) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else str(cell)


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
    struck: set[Place] = field(default_factory=set)
    marks: dict[Place, list[Remark]] = field(default_factory=dict)  # comments, and what is struck out
    remarks: list[Remark] = field(default_factory=list)  # on the whole of it

    def in_file(self, row: int, column: int) -> Place:
        return (self.turned_from[column], row - TURNED) if self.turned_from and row >= TURNED else (row, column)

    def where(self, row: int | None, column: int | None = None) -> str:
        """A cell, a row or a column, as the file has it."""
        if self.turned_from and (row is None or row >= TURNED):
            row, column = None if column is None else self.turned_from[column], None if row is None else row - TURNED
        letters = None if column is None else column_letters(column + 1)
        return ", ".join(
            f"{word} {at}" for word, at in (("sheet", self.sheet), ("row", row), ("column", letters)) if at
        )

    def letter(self, column: int) -> str:
        """What a mapping calls a column: its letter, or the number of the row that it was turned from."""
        return str(self.turned_from[column]) if self.turned_from else column_letters(column + 1)

    def remark(self, row: int | None, column: int | None, text: str, matters: bool = False) -> Remark:
        return Remark(self.where(row, column), text, matters)

    def prose(self, rows: Iterable[Row]) -> list[Remark]:
        texts = ((row.number, self.text_of(row)) for row in rows)
        return [Remark(self.where(number), text[:1000], is_prose=True) for number, text in texts if text]

    def mark(self, row: int, column: int, text: str, is_prose: bool = False) -> None:
        self.marks.setdefault((row, column), []).append(Remark(self.where(row, column), text, is_prose=is_prose))

    def marks_of(self, row: Row) -> list[Remark]:
        """Those of its merged cells too."""
        if not self.marks:
            return []
        places = (self.in_file(row.number, column) for column in range(self.width))
        return [each for place in places for each in self.marks.get(self.copies.get(place, place), ())]

    @cached_property
    def width(self) -> int:
        widest = max(column for _, column in (*self.marks, *((0, max(row.cells)) for row in self.rows)))
        return len(self.turned_from) or widest + 1

    def turned(self, lying: Sequence[Row]) -> Table:
        """With these rows as its columns. Its other rows come first, as they are."""
        numbers = tuple(row.number for row in lying)
        rows = [
            Row(TURNED + column, {index: row.cells[column] for index, row in enumerate(lying) if column in row.cells})
            for column in sorted({column for row in lying for column in row.cells})
        ]
        others = [row for row in self.rows if row.number not in numbers]
        return replace(self, rows=[*others, *rows], delimiter="," if self.delimiter == "," else "", turned_from=numbers)

    def is_copy(self, row: int, column: int) -> bool:
        return self.in_file(row, column) in self.copies

    def own_cells(self, row: Row) -> dict[int, Any]:
        if not self.copies:
            return row.cells
        return {column: value for column, value in row.cells.items() if not self.is_copy(row.number, column)}

    def text_of(self, row: Row) -> str:
        return " ".join(map(text_of, self.own_cells(row).values()))

    def is_struck(self, row: int, column: int) -> bool:
        place = self.in_file(row, column)
        return self.copies.get(place, place) in self.struck

    def hides(self, row: int, column: int) -> bool:
        row, column = self.in_file(row, column)
        return row in self.hidden_rows or column in self.hidden_columns

    def is_comment(self, row: Row) -> bool:
        first = next(iter(row.cells.values()))
        if not isinstance(first, str) or first[0] not in "#/'":
            return False
        return bool(_COMMENT.match(first) or (first[0] == "#" and len(row.cells) == 1))

    def footnote_in(self, row: Row) -> str:
        """The mark that a row of prose starts with, if it is a footnote."""
        is_prose = len(self.own_cells(row)) <= 2 or not any(map(is_numeric, list(row.cells.values())[1:]))
        start = _FOOTNOTE.match(plain_text(self.text_of(row)[:40])) if is_prose else None
        return (start[1] or start[2]).lower() if start else ""

    @cached_property
    def footnotes(self) -> set[str]:
        return set(filter(None, map(self.footnote_in, self.rows)))

    def unmarked(self, cell: str) -> str:
        return without_mark(cell, self.footnotes) if _MARK.search(cell[:200]) else cell

    def settle_decimal(self, numbers: Iterable[Any]) -> None:
        """Take the decimal mark from these cells, if they prove one."""
        texts = {each for each in numbers if isinstance(each, str)}
        proofs = filter(None, (decimal_mark(leading_digits(each)) for each in texts))
        marks = set(proofs) if "," in "".join(texts) else {next(proofs, None)}  # then one proof is enough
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
            raise AmbiguousMark(
                f"got {quoted(cell)}, which is ambiguous: is it {whole}{part}, or {whole} and {part} thousandths? "
                "Retype it, or say which with --decimal point or --decimal comma, or in the file's mapping"
            )
        try:
            return split_quantity(self.unmarked(cell), self.decimal, implied)
        except InputError as error:
            raise InputError(f"got {quoted(cell)}, but {error}") from None


class AmbiguousMark(InputError):
    """A number such as 1,250, in a file whose other numbers don't show its decimal mark."""


def is_dash(cell: Any) -> bool:
    """Whether a cell only marks that there is nothing to put in it."""
    return isinstance(cell, str) and bool(cell) and cell.lower().strip("-–—") in _NOTHING


def is_placeholder(cell: Any) -> bool:
    """Whether it stands for a figure that is still to come, as TBC does."""
    return isinstance(cell, str) and bool(_PLACEHOLDER.fullmatch(cell))


def is_like_a_tag(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_LIKE_A_TAG.fullmatch(cell))


def is_total(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(cell))


def is_numeric(cell: Any) -> bool:
    """Whether it is a number, or starts with one."""
    if isinstance(cell, str):
        return "0" <= cell[:1] <= "9" or bool(leading_digits(cell))
    return type(cell) is float
