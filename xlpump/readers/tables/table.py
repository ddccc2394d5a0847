"""The one way in for tables: text or workbook, as people really save them, to rows of cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from xlpump.errors import InputError, quoted
from xlpump.readers.tables.cells import cell_value
from xlpump.readers.tables.text import decode
from xlpump.units.text import decimal_mark, leading_digits, split_quantity
from xlpump.xlsx.address import column_letters
from xlpump.xlsx.book import MAX_CELLS, Book, is_workbook

MAX_ROWS = 120_000
MAX_COLUMNS = 500
TURNED = 10**7  # the rows of a turned table are numbered from here
_DELIMITERS = ("\t", ";", ",", "|", " ")
_DASHES = {"-", "--", "---", "–", "—", "n/a", "na", "n.a."}
_SPACES = re.compile(r"(?<=\d)(?:([\u00a0\u2007\u2009\u202f])|(\s*\n\s*))(?=\d)|\s+")
_COMMENT = re.compile(r"#(?:\s|#|$)|//|'")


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


@dataclass
class Table:
    rows: list[Row]  # without the blank ones
    sheet: str = ""
    delimiter: str = ""
    decimal: str | None = None
    copies: set[tuple[int, int]] = field(default_factory=set)  # the further cells of merged blocks
    turned_from: tuple[int, ...] = ()  # where it was turned upright, the rows that became its columns

    def where(self, row: int, column: int | None = None) -> str:
        if self.turned_from and row >= TURNED:
            row, column = self.turned_from[column or 0], row - TURNED
        place = f"row {row}" + (f", column {column_letters(column + 1)}" if column is not None else "")
        return f"sheet {self.sheet}, {place}" if self.sheet else place

    def own_cells(self, row: Row) -> dict[int, Any]:
        return {column: value for column, value in row.cells.items() if (row.number, column) not in self.copies}

    def is_comment(self, row: Row) -> bool:
        first = next(iter(row.cells.values()))
        return isinstance(first, str) and bool(_COMMENT.match(first) or (first[0] == "#" and len(row.cells) == 1))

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
            return split_quantity(cell, self.decimal, implied)
        except InputError as error:
            raise InputError(f"got {quoted(cell)}, but {error}") from None


def is_dash(cell: Any) -> bool:
    """Whether a cell only marks that there is nothing to put in it."""
    return isinstance(cell, str) and cell.lower() in _DASHES


def _tidied(value: Any) -> Any:
    """Plain spaces, but for those that tell one number from two."""
    if not isinstance(value, str):
        return value
    text = value.replace("\u200b", "").replace("\ufeff", "")
    return _SPACES.sub(lambda found: found[1] or ("\n" if found[2] else " "), text).strip() or None


def _row(number: int, values: Iterable[tuple[int, Any]]) -> Row:
    cells = {column: tidy for column, value in values if (tidy := _tidied(value)) is not None}
    if cells and max(cells) >= MAX_COLUMNS:
        raise InputError(f"row {number} goes past the limit of {MAX_COLUMNS} columns")
    return Row(number, cells)


def _limited(rows: Iterable[Row]) -> list[Row]:
    kept = list(islice((row for row in rows if row.cells), MAX_ROWS + 1))
    if len(kept) > MAX_ROWS:
        raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows")
    return kept


def _words(line: str) -> list[str]:
    """Columns lined up with spaces. A unit in brackets goes with the word before it, and a # with the word after."""
    in_phrases = re.search(r"[^\W\d] [^\W\d]", line) and re.search(r"\S\s{2,}\S", line)
    return re.split(r"(?<![#\s])\s{2,}" if in_phrases else r"(?<![#\s])\s+(?![(\[\s])", line)


def _split(text: str, delimiter: str, first_line: int = 1, strict: bool = True) -> Iterable[Row]:
    if delimiter == " ":
        for number, line in enumerate(io.StringIO(text), first_line):
            yield _row(number, enumerate(_words(line.strip())))
        return
    # Spaces between a closing quote and the delimiter are a slip, and harmless.
    reader = csv.reader(
        io.StringIO(re.sub(rf'" +(?={re.escape(delimiter)}|\n|$)', '"', text)),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=strict,
    )
    line_before = first_line - 1
    try:
        for fields in reader:
            yield _row(line_before + 1, enumerate(fields))
            line_before = first_line - 1 + reader.line_num
    except csv.Error as error:
        raise InputError(
            f"row {line_before + 1}: a quotation mark is out of place, or a cell is too long ({error})"
        ) from None


def _delimiter(text: str, knows: Callable[[str], object]) -> str:
    """The one that makes the most headings known; failing that, the first that splits most lines."""
    sample = "".join(line[:20_000] for line in islice(io.StringIO(text), 100))

    def merit(delimiter: str) -> tuple[int, bool]:
        try:
            rows = [row for row in _split(sample, delimiter, strict=False) if row.cells]
        except InputError:
            return -1, False
        headings = max(
            (sum(bool(knows(cell)) for cell in row.cells.values()) for row in rows if len(row.cells) > 1), default=0
        )
        splits_most = 2 * sum(max(row.cells) > 0 for row in rows) > len(rows)
        # Spaces split every title into words, so they count only where nothing else does.
        return (min(headings, 1) if delimiter == " " else headings) * splits_most + (
            headings > 1 and delimiter != " "
        ), splits_most

    return max(_DELIMITERS, key=merit)


def _text_table(data: bytes, knows: Callable[[str], object], dialect: Dialect) -> Table:
    text, first_line = decode(data, dialect.code_page), 1
    if text.count("\n") > 10 * MAX_ROWS:
        raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows")
    if max(map(text.count, _DELIMITERS[:-1])) > 3 * MAX_CELLS or text.count(" ") > 10 * MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")
    if stated := re.match(r'"?sep=(.)"?[,;\t]*\n', text):
        delimiter, text, first_line = stated[1], text[stated.end() :], 2
    else:
        delimiter = _delimiter(text, knows)
    if delimiter not in _DELIMITERS:
        raise InputError(f"its separator {delimiter!r} is not one of comma, semicolon, tab and bar")
    return Table(_limited(_split(text, delimiter, first_line)), delimiter=delimiter, decimal=dialect.decimal)


def _sheet_table(book: Book, name: str, dialect: Dialect) -> Table:
    sheet = book.sheet(name)
    rows: dict[int, dict[int, Any]] = {}
    for (row, column), cell in sheet.cells.items():
        if cell.value is not None or cell.formula:
            rows.setdefault(row, {})[column - 1] = cell_value(book, name, (row, column))
    copies: set[tuple[int, int]] = set()
    for area in sheet.merged:
        value = rows.get(area.first[0], {}).get(area.first[1] - 1)
        if value is not None and area.size <= 1000 and len(copies) < MAX_CELLS:
            for row, column in area.positions()[1:]:
                rows.setdefault(row, {})[column - 1] = value
                copies.add((row, column - 1))
    listed = _limited(_row(number, sorted(rows[number].items())) for number in sorted(rows))
    return Table(listed, name, decimal=dialect.decimal, copies=copies)


def book_tables(book: Book, dialect: Dialect) -> list[Table]:
    return [_sheet_table(book, name, dialect) for name in book.sheet_parts if name not in book.hidden]


def read_tables(data: bytes, knows: Callable[[str], object], dialect: Dialect) -> list[Table]:
    """A table for a text file, or for each visible sheet. `knows` says whether text is a heading that is looked for."""
    return book_tables(Book(data), dialect) if is_workbook(data) else [_text_table(data, knows, dialect)]
