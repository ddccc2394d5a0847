"""The one way in for tables: text or workbook, as people really save them, to rows of cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable
from itertools import islice, product
from typing import Any

from xlpump.errors import InputError, quoted
from xlpump.readers.tables.cells import cell_as_seen
from xlpump.readers.tables.other_books import Grid, grids, is_other_book
from xlpump.readers.tables.table import Dialect, Row, Table, is_numeric
from xlpump.readers.tables.text import code_page_remarks, decode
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
    return Row(number, {column: tidy for column, value in values if (tidy := _tidied(value)) is not None})


def _text_row(number: int, fields: list[str]) -> Row:
    line = "".join(fields)
    if (
        line.isascii() and " " not in line and line.isprintable()
    ):  # there is nothing to tidy, as in most rows of figures
        return Row(number, dict(enumerate(fields)) if all(fields) else {at: x for at, x in enumerate(fields) if x})
    return _row(number, enumerate(fields))


def _limited(rows: Iterable[Row]) -> list[Row]:
    kept = list(islice((row for row in rows if row.cells), MAX_ROWS + 1))
    if len(kept) > MAX_ROWS:
        raise InputError(f"it has more than the limit of {MAX_ROWS:,} rows")
    if wide := next((row for row in kept if next(reversed(row.cells)) >= MAX_COLUMNS), None):
        raise InputError(f"row {wide.number} goes past the limit of {MAX_COLUMNS} columns")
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
            yield _text_row(line_before + 1, fields)
            line_before = first_line - 1 + reader.line_num
    except csv.Error as error:
        raise InputError(
            f"row {line_before + 1}: a quotation mark is out of place, or a cell is too long ({error})"
        ) from None


def _delimiter(text: str, knows: Callable[[str], object]) -> str:
    """The one that makes the most headings known over a row of figures; failing that, the first that splits most."""
    sample = "".join(line[:20_000] for line in islice(io.StringIO(text[:2_000_000]), 70))

    def merit(delimiter: str) -> tuple[int, bool]:
        try:
            rows = [row for row in _split(sample, delimiter, strict=False) if row.cells]
        except InputError:
            return -1, False
        split = [row for row in rows if max(row.cells) > 0]
        last = max((row.number for row in split if any(map(is_numeric, row.cells.values()))), default=len(sample))
        over = [list(row.cells.values())[:MAX_COLUMNS] for row in split if row.number < last or len(split) == 1]
        known = max(
            (sum(bool(knows(cell)) for cell in cells if not is_numeric(cell)) for cells in over[:30]), default=0
        )
        splits_most = 2 * len(split) > len(rows)
        # Spaces split every title into words, so they count only where nothing else does.
        if delimiter == " " or not (splits_most or known > 1):
            known = min(known, int(splits_most))
        return known, splits_most

    return max((each for each in _DELIMITERS if each in sample or each == "\t"), key=merit)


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


def _grid_table(grid: Grid, dialect: Dialect) -> Table:
    table = Table([], grid.name, decimal=dialect.decimal, is_hidden=grid.is_hidden)
    rows: dict[int, dict[int, Any]] = {}
    for (row, column), seen in grid.cells.items():
        rows.setdefault(row, {})[column] = seen.value
        if seen.struck:
            table.struck.add((row, column))
            table.mark(row, column, f"{quoted(seen.struck)} is struck out, and not read")
        if seen.suffix:
            table.mark(row, column, f"its format shows {quoted(seen.suffix)} after the number")
    for down, across in grid.merged:
        first = down[0], across[0]
        if first in grid.cells and len(down) * len(across) <= 1000 and len(table.copies) < MAX_CELLS:
            for row, column in list(product(down, across))[1:]:
                rows.setdefault(row, {})[column] = grid.cells[first].value
                table.copies[row, column] = first
    table.rows = _limited(_row(number, sorted(rows[number].items())) for number in sorted(rows))
    for number in sorted({row for row, _ in table.struck} - {row.number for row in table.rows}):
        table.remarks.append(table.remark(number, None, "it is struck out, and was skipped"))
    return table


def _sheet_table(book: Book, name: str, dialect: Dialect) -> Table:
    sheet = book.sheet(name)
    cells = {
        (row, column - 1): cell_as_seen(book, cell)
        for (row, column), cell in sheet.cells.items()
        if cell.value is not None or cell.formula
    }
    merged = [(range(each.first[0], each.last[0] + 1), range(each.first[1] - 1, each.last[1])) for each in sheet.merged]
    table = _grid_table(Grid(name, name in book.hidden, cells, merged), dialect)
    for (row, column), words in book.comments(name).items():
        table.mark(row, column - 1, " ".join(words.split())[:1000], is_prose=True)
    table.hidden_rows = sheet.hidden_rows
    table.hidden_columns = {column - 1 for span in sheet.hidden_columns for column in span[:MAX_COLUMNS]}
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
    if is_other_book(data):
        return [_grid_table(grid, dialect) for grid in grids(data)]
    return book_tables(Book(data), dialect) if is_workbook(data) else [_text_table(data, knows, dialect)]
