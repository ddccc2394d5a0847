"""A workbook's tables, as Excel's Format as Table makes them."""

import re
from collections.abc import Mapping
from itertools import count
from typing import NamedTuple

from xlpump.xlsx import xml
from xlpump.xlsx.address import Area, Position
from xlpump.xlsx.book import Book
from xlpump.xlsx.formulas import BRACKETS
from xlpump.xlsx.sheet import Cell


class Table(NamedTuple):
    name: str
    part: str
    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


def tables_of(book: Book) -> list[Table]:
    return [
        Table(
            root.get("displayName") or root.get("name", ""),
            part,
            area,
            [xml.restored(each.get("name", "")) for each in root.iter("tableColumn")],
            int(root.get("headerRowCount") != "0"),
            int(root.get("totalsRowCount", "0") != "0"),
        )
        for sheet, owner in (book.sheet_parts.items() if book.has_tables else ())
        for part in book.parts_of("table", owner)
        if (area := Area.parse((root := xml.parse(book.part(part))).get("ref", ""), sheet))
    ]


def _in_a_formula(column: str) -> str:
    return xml.escape(re.sub(r"[\[\]#']", r"'\g<0>", column))


def with_valid_headings(book: Book, changes: dict[str, dict[Position, Cell]]) -> dict[str, dict[str, str]]:
    """Make the changed headings of each table distinct texts, as Excel requires. The old and new names, by table."""
    renamed: dict[str, dict[str, str]] = {}
    for table in (table for table in tables_of(book) if table.header_rows):
        cells, (row, left), names = changes.get(table.area.sheet, {}), table.area.first, list(table.columns)
        for at, old in ((at, old) for at, old in enumerate(table.columns) if (row, left + at) in cells):
            value = cells[row, left + at].value
            stem = (f"{value:.10g}" if isinstance(value, float) else str(value or "").strip() or f"Column{at + 1}")[
                :250
            ]
            others = {each.lower() for each in (*names[:at], *table.columns[at + 1 :])}
            names[at] = next(name for n in count(1) if (name := f"{stem}{n if n > 1 else ''}").lower() not in others)
            cells[row, left + at] = Cell(value if value == names[at] else names[at])
            renamed.setdefault(table.part, {})[old] = names[at]
    return renamed


def _rename(book: Book, parts: dict[str, bytes], table: Table, renamed: Mapping[str, str]) -> None:
    names = iter([renamed.get(old, old) for old in table.columns])
    spelled = {_in_a_formula(old).lower(): _in_a_formula(new) for old, new in renamed.items()}

    def named(match: re.Match[str]) -> str:
        return match[1] + '"' + xml.stored(next(names)).replace('"', "&quot;").replace("\n", "_x000a_") + '"'

    def columns(match: re.Match[str]) -> str:
        return re.sub(r"(?<=\[)((?:[^\[\]']|'.)*)(?=\])", lambda old: spelled.get(old[1].lower(), old[1]), match[0])

    parts[table.part] = xml.substitute(
        r"""(<(?:\w+:)?tableColumn\b[^>]*?\sname=)("[^"]*"|'[^']*')""", named, parts[table.part]
    )
    for part in (book.main, *book.sheet_parts.values(), *(each.part for each in tables_of(book))):
        parts[part] = xml.substitute(rf"(?i)(?<![\w.]){re.escape(table.name)}{BRACKETS}", columns, parts[part])


def rename_columns(book: Book, parts: dict[str, bytes], renamed: Mapping[str, Mapping[str, str]]) -> None:
    """In the tables, and in the formulas that name their columns."""
    for table in (table for table in tables_of(book) if table.part in renamed):
        _rename(book, parts, table, renamed[table.part])
