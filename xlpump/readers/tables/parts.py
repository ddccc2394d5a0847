"""The rows under one set of headings, and their numbers."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from xlpump.errors import InputError, MappingError, located, quoted
from xlpump.hydraulics import NAN, Array
from xlpump.readers.tables.heading_rows import Recogniser
from xlpump.readers.tables.headings import IGNORE, Column
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric, is_placeholder
from xlpump.units import Kind, System, read
from xlpump.units.reading import in_range
from xlpump.units.table import UNITS, find_unit, normalised

_PLAIN_NUMBERS = re.compile(r"[0-9.\n-]*")
_SAME_WITHIN = 0.03


def has_a_run_of_figures(table: Table, row: Row) -> bool:
    """Labelled values, as in Speed,2950,Stages,3, never stand side by side."""
    stated = [is_numeric(cell) for cell in row.cells.values() if not (is_dash(cell) or is_placeholder(cell))]
    return len(stated) > 2 and (True, True) in pairwise(stated)


@dataclass(frozen=True, eq=False)
class Subject:
    """One sort of table: a pump list, a curve or a log."""

    name: str
    fields: Mapping[str, Kind | None]  # None for text
    recognise: Recogniser
    needs: Mapping[str, frozenset[str]]  # what its headings must name, and the fields that will do for each
    bearing: frozenset[str]  # the dimensions in which a column that isn't used could change a result
    settle: Callable[[Part], None]  # proposes what takes a look at the other columns, or at the cells
    keys: tuple[str, ...] = ()  # those of a Column that it has a use for, beside field and unit
    special: Callable[[Table], Part | None] | None = None  # finds a table that has no ordinary headings
    last_resort: Callable[[Table], Part | None] | None = None  # the same, where nothing else is found
    lies: Callable[[Table, Row], bool] = has_a_run_of_figures  # whether a row may be a column, in a turned table
    stated: tuple[str, ...] = ()  # the keys of its mapping's [stated]
    has_blocks: bool = False  # repeated headings start another thing, and not another page

    def lacking(self, columns: Mapping[int, Column]) -> list[str]:
        fields = {each.field for each in columns.values()}
        return [name for name, enough in self.needs.items() if not fields & enough]


class Numbers(NamedTuple):
    """A column as typed. A blank is NaN, and so is a cell that can't be read."""

    values: Array
    units: dict[int, str]  # of the cells that have their own
    errors: dict[int, InputError]


@dataclass(eq=False)
class Part:
    table: Table
    heading_row: int  # its number in the file
    columns: dict[int, Column]
    rows: list[Row]
    above: list[Row] = field(default_factory=list)  # the rows over a sheet's first headings
    continues: bool = False  # it is the part before it, in other units
    is_digitised: bool = False

    def used(self, *fields: str) -> dict[int, Column]:
        return {at: each for at, each in self.columns.items() if each.is_used and (not fields or each.field in fields)}

    def propose(self, at: int, **keys: Any) -> None:
        """Change what the user has not set."""
        column = self.columns[at]
        self.columns[at] = replace(column, **{key: value for key, value in keys.items() if key not in column.given})

    def place(self, row: Row | None, at: int) -> str:
        heading = self.columns[at].heading
        place = self.table.where(self.heading_row if row is None else row.number, at)
        return f"{place} ({heading})" if heading else place

    def cells(self, at: int) -> list[Any]:
        return [row.cells.get(at) for row in self.rows]

    def check_width(self, row: Row) -> None:
        """In a text file, a cell beyond the last heading means that the row has slipped."""
        table, last, own = self.table, max(self.columns), next(reversed(row.cells))
        if table.delimiter == " " and own < last:
            raise InputError(
                f"{table.where(row.number)}: it is short of values, and spaces don't show which. Write - for a blank"
            )
        if table.delimiter and not table.turned_from and own > last:
            raise InputError(
                f"{table.where(row.number, own)}: there is a value under no heading, so the row may have slipped. Is"
                f" there a {table.delimiter!r} inside a cell that is not in quotes?"
            )

    def numbers(self, at: int, cells: list[Any] | None = None) -> Numbers:
        table, cells = self.table, self.cells(at) if cells is None else cells
        if table.decimal == "." or (table.decimal is None and table.delimiter == ","):
            try:
                if _PLAIN_NUMBERS.fullmatch("\n".join(cells)):  # most files, in one go
                    return Numbers(np.array(list(map(float, cells))), {}, {})
            except (TypeError, ValueError):
                pass
        found = Numbers(np.full(len(cells), NAN), {}, {})
        for index, cell in enumerate(cells):
            try:
                if isinstance(cell, datetime.timedelta):
                    found.values[index], found.units[index] = cell.total_seconds(), "s"
                elif not (cell is None or is_dash(cell) or repr(cell) == "the error #N/A"):
                    found.values[index], unit = table.quantity(cell, self.columns[at].unit)
                    if unit:
                        found.units[index] = unit
            except InputError as error:
                found.errors[index] = error
        return found

    def in_si(
        self,
        at: int,
        kind: Kind,
        system: System | None = None,
        density: float = NAN,
        numbers: Numbers | None = None,
    ) -> tuple[Array, dict[int, InputError]]:
        """A column's figures, and why those that are NaN and not blank can't be read, by their index in `rows`."""
        typed, own_units, errors = self.numbers(at) if numbers is None else numbers
        errors, is_plain = dict(errors), ~np.isnan(typed)
        is_plain[list(own_units)] = False
        unit = self.unit_of(at, kind, system, typed[is_plain]) if is_plain.any() else self.columns[at].unit
        values, one_by_one = np.full(len(typed), NAN), ~np.isnan(typed)
        if is_plain.any() and unit and _is_proportional(unit):
            with located(self.place(None, at)):
                values = typed * read(f"1 {unit}", _unbounded(kind), None, density)
            one_by_one &= ~(is_plain & in_range(values, kind))
        for index in np.flatnonzero(one_by_one).tolist():
            try:
                values[index] = read(
                    typed_with(float(typed[index]), own_units.get(index, ""), unit), kind, system, density
                )
            except InputError as error:
                values[index], errors[index] = NAN, error
        return values, {
            at_row: type(each)(f"{self.place(self.rows[at_row], at)}: {each}") for at_row, each in errors.items()
        }

    def unit_of(self, at: int, kind: Kind, system: System | None, plain: Array) -> str:
        """That of a column's plain numbers. What is wrong with the whole column is said once."""
        unit = "" if is_dash(self.columns[at].unit) else self.columns[at].unit
        with located(self.place(None, at)):
            if unit == "%" and kind.percent == "efficiency" and 0 < plain.max() <= 1:
                raise MappingError("the heading says %, but every value is 1 or less. Write 70, not 0.7")
            if unit:
                try:
                    find_unit(unit)
                except InputError as error:
                    raise MappingError(str(error)) from None
            elif kind.by_system and system is None and plain.any():
                raise MappingError('it has no unit. Put one in the heading, as "Flow (m3/h)", or give --units US or SI')
        if not unit and kind.percent:
            return "%" if plain.max() > 1 else ""
        return unit or (system or System.SI).label(kind)

    def repeats(self, at: int, first: int, kind: Kind) -> bool:
        """Whether a column has the figures of another over again, as in a second unit."""
        try:
            again, once = (self.in_si(each, _unbounded(kind), System.SI, 1000.0)[0] for each in (at, first))
        except InputError:
            return False
        stated = ~np.isnan(again)
        slack = _SAME_WITHIN * np.fmax(np.abs(once), 0.1 * np.nanmax(np.abs(once), initial=0))
        return bool(stated.any() and (np.abs(again - once) <= slack)[stated].all())

    def keep_best(self, rivals: list[int], kind: Kind | None) -> None:
        """Of the columns that claim one field. Rivals of equal standing are both kept, for the reader to refuse."""

        def standing(at: int) -> tuple[bool, int, bool]:
            # Of equals, one such as "0-20" and "20-40" yields to one of numbers.
            is_unreadable = bool(kind and rivals[1:] and 2 * len(self.numbers(at).errors) > len(self.rows))
            return "field" not in self.columns[at].given, self.columns[at].rank, is_unreadable

        best, *others = sorted(rivals, key=standing)
        for at in others:
            is_a_repeat = self.table.is_copy(self.heading_row, at) or (kind and self.repeats(at, best, kind))
            if is_a_repeat or (standing(at)[:2] == standing(best)[:2] and standing(at) > standing(best)):
                self.propose(at, field=IGNORE)
            elif standing(at) > standing(best) or not kind:
                self.propose(at, field="")

    def rivalry(self, first: int, second: int) -> MappingError:
        one, other = self.columns[first], self.columns[second]
        return MappingError(
            f"{self.table.where(self.heading_row, second)}: the columns {quoted(one.heading)} and"
            f" {quoted(other.heading)} both look like {other.field}. Ignore one, as with --column"
            f' "{other.heading}=ignore"'
        )


def _unbounded(kind: Kind) -> Kind:
    return kind.but(low=-1e300, high=1e300, whole=False)


def _is_proportional(unit: str) -> bool:
    found = UNITS.get(normalised(unit))
    return bool(found and not (found.scale or found.zero or found.basis or found.dimension == "temperature"))


def typed_with(number: float, own_unit: str, columns_unit: str) -> float | str:
    """A number as a case would hold it: plain, or as text with its own unit or its column's."""
    own, of_column = UNITS.get(normalised(own_unit)), UNITS.get(normalised(columns_unit))
    if own and of_column and own == replace(of_column, basis=None):  # "5 bar" under "barg"
        own_unit = ""
    unit = own_unit or ("" if is_dash(columns_unit) else columns_unit)
    return f"{number!r} {unit}" if unit else number


def labelled_value(table: Table, cell: Any, unit: str, kind: Kind, system: System | None) -> float:
    """In SI, or NaN. With no column to show its decimal mark, 8.375 in is read in the one way that is in range."""
    for marks in ([table.decimal], [".", ","]):
        values = set()
        for mark in marks:
            with suppress(InputError):
                values.add(read(typed_with(*replace(table, decimal=mark).quantity(cell, unit), unit), kind, system))
        if len(values) == 1:
            return values.pop()
    return NAN
