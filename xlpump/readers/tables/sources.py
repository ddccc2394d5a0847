"""The one way in for tables: text or workbook, as people really save them, to rows of cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from xlpump.errors import InputError, quoted
from xlpump.readers.tables.cells import cell_as_seen
from xlpump.readers.tables.table import Dialect, Row, Table
from xlpump.readers.tables.text import code_page_remarks, decode
from xlpump.units.table import is_unit
from xlpump.xlsx.book import MAX_CELLS, Book, is_workbook

MAX_ROWS = 120_000
MAX_COLUMNS = 500
_DELIMITERS = ("\t", ";", ",", "|", " ")
_SPACES = re.compile(r"(?<=\d)(?:([\u00a0\u2007\u2009\u202f])|(\s*\n\s*))(?=\d)|\s+")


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
    table = Table(_limited(_split(text, delimiter, first_line)), delimiter=delimiter, decimal=dialect.decimal)
    table.remarks += code_page_remarks(data, dialect.code_page)
    return table


def _sheet_table(book: Book, name: str, dialect: Dialect) -> Table:
    sheet = book.sheet(name)
    table = Table([], name, decimal=dialect.decimal, is_hidden=name in book.hidden, hidden_rows=sheet.hidden_rows)
    rows: dict[int, dict[int, Any]] = {}
    for (row, column), cell in sheet.cells.items():
        if cell.value is not None or cell.formula:
            rows.setdefault(row, {})[column - 1], struck, suffix = cell_as_seen(book, cell)
            if struck:
                table.struck[row, column - 1] = struck
            if suffix:
                table.mark(row, column - 1, f"its format shows {quoted(suffix)} after the number", not is_unit(suffix))
    for (row, column), words in book.comments(name).items():
        table.mark(row, column - 1, f"it has the comment {' '.join(words.split())[:300]!r}", True)
    for area in sheet.merged:
        first = area.first[0], area.first[1] - 1
        if first[1] in rows.get(first[0], {}) and area.size <= 1000 and len(table.copies) < MAX_CELLS:
            for row, column in area.positions()[1:]:
                rows.setdefault(row, {})[column - 1] = rows[first[0]][first[1]]
                table.copies[row, column - 1] = first
    table.hidden_columns = {column - 1 for span in sheet.hidden_columns for column in span[:MAX_COLUMNS]}
    table.rows = _limited(_row(number, sorted(rows[number].items())) for number in sorted(rows))
    for number in sorted({row for row, _ in table.struck} - {row.number for row in table.rows}):
        table.remarks.append(table.remark(number, None, "it is struck out, and was skipped"))
    return table


def book_tables(book: Book, dialect: Dialect) -> list[Table]:
    """A hidden sheet is never read for its data, so one past the limits is only named."""
    tables = []
    for name in book.sheet_parts:
        try:
            tables.append(_sheet_table(book, name, dialect))
        except InputError:
            if name not in book.hidden:
                raise
            tables.append(Table([Row(1, {0: name})], name, is_hidden=True))
    return tables


def read_tables(data: bytes, knows: Callable[[str], object], dialect: Dialect) -> list[Table]:
    """A table for a text file, or for each sheet. `knows` says whether text is a heading that is looked for."""
    return book_tables(Book(data), dialect) if is_workbook(data) else [_text_table(data, knows, dialect)]
