"""The cells that a reference, a table's column or a defined name stands for."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import cached_property, lru_cache
from typing import NamedTuple

from xlpump.xlsx.address import MAX_COLUMN, MAX_ROW, Area, Position, column_number
from xlpump.xlsx.book import Book
from xlpump.xlsx.calculating.syntax import Untrusted
from xlpump.xlsx.formulas import Token, moved
from xlpump.xlsx.tables import Table, tables_of

_END = re.compile(r"\$?([A-Za-z]*)(\$?)(\d*)")
_SPECIFIER = re.compile(r"\[((?:[^\[\]']|'.)*)\]")


class Reference(NamedTuple):
    """As every cell of a filled-down formula has it: a row that moves is counted from the formula's own."""

    sheet: str
    rows: tuple[int, int]
    columns: tuple[int, int]
    moving: tuple[bool, bool] = (False, False)
    in_line: bool = False  # only its cell in the formula's own row or column counts
    in_full: bool = False  # the engine cuts A:A down to its used cells, but not A1:A1048576

    @property
    def is_one_cell(self) -> bool:
        return self.in_line or (self.rows[0], self.columns[0], self.moving[0]) == (
            self.rows[1],
            self.columns[1],
            self.moving[1],
        )

    @property
    def is_endless(self) -> bool:
        return self.rows == (1, MAX_ROW) or self.columns == (1, MAX_COLUMN)

    def holds(self, other: Reference, at: Position) -> bool:
        """Wherever the formula is filled down to."""
        own, inside = self.area(at), other.area(at)
        in_step = self.rows == (1, MAX_ROW) or len({*self.moving, *other.moving}) == 1
        return bool(
            own and inside and in_step and self.sheet == other.sheet and inside.first in own and inside.last in own
        )

    def area(self, at: Position) -> Area | None:
        (top, bottom), (left, right) = self.rows, self.columns
        if self.moving[0]:
            top = (top + at[0] - 1) % MAX_ROW + 1
        if self.moving[1]:
            bottom = (bottom + at[0] - 1) % MAX_ROW + 1
        if top > bottom:
            top, bottom = bottom, top
        if not self.in_line:
            return Area(self.sheet, (top, left), (bottom, right))
        cell = (at[0] if top < bottom else top), (at[1] if left < right else left)
        return Area(self.sheet, cell, cell) if top <= cell[0] <= bottom and left <= cell[1] <= right else None


def whole_sheet(sheet: str) -> Reference:
    return Reference(sheet, (1, MAX_ROW), (1, MAX_COLUMN))


@lru_cache(maxsize=16_384)
def _as_typed(cells: str) -> tuple[tuple[int, int], tuple[int, int], tuple[bool, bool]]:
    """The rows and columns of such as B$2:C4, and which of its two rows move."""
    ends = (cells.split(":") * 2)[:2]
    (left, _, top), (right, _, bottom) = (_END.findall(end)[0] for end in ends)
    columns = sorted(map(column_number, (left, right))) if left else (1, MAX_COLUMN)
    if not top:
        return (1, MAX_ROW), (columns[0], columns[1]), (False, False)
    moving = [not re.search(r"\$\d", end) for end in ends]
    return (int(top), int(bottom)), (columns[0], columns[1]), (moving[0], moving[1])


class Resolver:
    def __init__(self, book: Book, filled: Collection[tuple[str, Position]]) -> None:
        """`filled` are cells that are about to be."""
        self.book, self._filled = book, filled
        self._names = {(name.sheet, name.name.upper()): name.text.removeprefix("=") for name in book.names}
        self._sheets = {name.upper(): name for name in book.sheet_parts}

    @cached_property
    def _tables(self) -> dict[str, Table]:
        return {table.name.upper(): table for table in tables_of(self.book)}

    def in_use(self, reference: Reference) -> Reference:
        """Whole columns or rows, as far as their sheet has cells."""
        filled = [
            (2, 2),
            *self.book.sheet(reference.sheet).cells,
            *(at for sheet, at in self._filled if sheet == reference.sheet),
        ]
        if reference.rows == (1, MAX_ROW):
            reference = reference._replace(rows=(1, max(row for row, _ in filled)))
        is_wide = reference.columns == (1, MAX_COLUMN)
        return reference._replace(columns=(1, max(column for _, column in filled))) if is_wide else reference

    def sheets(self, token: Token, own: str) -> list[str]:
        if not token.prefix:
            return [own]
        if token.is_external:
            raise Untrusted("it refers to another workbook")
        text = token.prefix.removesuffix("!").removeprefix("[0]")
        ends = (text[1:-1].replace("''", "'") if text.startswith("'") else text).upper().split(":")
        if not text:
            return [own]
        if len(ends) == 1 and ends[0] in self._sheets:
            return [self._sheets[ends[0]]]
        if not self._sheets.keys() >= set(ends):
            raise Untrusted(f"there is no sheet {text}")
        order = list(self._sheets)
        return list(self._sheets.values())[min(map(order.index, ends)) : max(map(order.index, ends)) + 1]

    def definition(self, token: Token, sheet: str, at: Position) -> str | None:
        """Of a defined name, as it reads in this cell."""
        name = token.text.upper()
        text = self._names.get((self.sheets(token, sheet)[0], name), self._names.get((None, name)))
        return text and moved(text, at[0] - 1, at[1] - 1)

    def references(self, token: Token, sheet: str, at: Position) -> list[Reference]:
        """One for each sheet that it spans."""
        sheets = self.sheets(token, sheet)
        if token.kind != "cells":
            return [self._in_table(token.text, sheet, at)]
        (top, bottom), columns, moving = _as_typed(token.text)
        rows = top - at[0] if moving[0] else top, bottom - at[0] if moving[1] else bottom
        return [Reference(each, rows, columns, moving) for each in sheets]

    def _in_table(self, text: str, sheet: str, at: Position) -> Reference:
        name = text.partition("[")[0]
        around = (each for each in self._tables.values() if each.area.sheet == sheet and at in each.area)
        if not (table := self._tables.get(name.upper()) if name else next(around, None)):
            raise Untrusted(f"the workbook has no name or table {name}")
        parts = [
            each.strip()
            for each in _SPECIFIER.findall(
                text.replace("[@[", "[[@],[").replace("[@", "[@],[").replace("[[@],[]", "[[@]")
            )
        ]
        items = {each.lower() for each in parts if each.startswith(("#", "@"))} or {"#data"}
        headings = [each.strip().lower() for each in table.columns]
        wanted = [re.sub(r"'(.)", r"\1", each).lower() for each in parts if each and not each.startswith(("#", "@"))]
        if not set(wanted) <= set(headings):
            raise Untrusted(f"the table {table.name} has no such column as {text}")
        (top, left), (bottom, right) = table.area.first, table.area.last
        places = [left + headings.index(each) for each in wanted] or [left, right]
        columns, data = (min(places), max(places)), (top + table.header_rows, bottom - table.total_rows)
        if items & {"#this row", "@"}:
            return Reference(table.area.sheet, (0, 0), columns, (True, True))
        spans = {"#all": (top, bottom), "#data": data}
        spans |= {"#headers": (top, top)} if table.header_rows else {}
        spans |= {"#totals": (bottom, bottom)} if table.total_rows else {}
        if not items <= spans.keys():
            raise Untrusted(f"the table {table.name} has no such rows as {text}")
        rows = [row for item in items for row in spans[item]]
        return Reference(table.area.sheet, (min(rows), max(rows)), columns)
