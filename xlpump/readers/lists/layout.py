"""Which column of a pump list holds what, and what is wrong with a whole column."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from xlpump.circuit.model.reading import ColumnRead, Remark
from xlpump.errors import BelowScaleError, InputError, located, quoted
from xlpump.readers.lists.columns import COLUMNS, FLOWS, TWO_VISCOSITIES
from xlpump.readers.tables import leftovers
from xlpump.readers.tables.header import Header
from xlpump.readers.tables.headings import Heading, Mapped, words
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric
from xlpump.units import System, read
from xlpump.units.reading import in_percent
from xlpump.units.table import UNITS, normalised

IMPLIED_UNITS = {
    **{name: {System.US: "cSt", System.SI: "cSt"} for name in ("kinematic_viscosity", *TWO_VISCOSITIES)},
    "mass_flow": {System.US: "lb/h", System.SI: "kg/h"},
    "differential_pressure": {System.US: "psi", System.SI: "kPa"},
}
_OF_A_CASE = re.compile(
    r"\b(normal|rated|design|min|max|start ?-?up|shut ?down|summer|winter|turndown|alt(ernate|ernative)?|case|[se]or)\b"
)


def says(heading: Heading, *wanted: str) -> bool:
    return bool(set(wanted) & set(words(in_english(heading.text))))


def _is_kinematic(heading: Heading) -> bool:
    unit = UNITS.get(normalised(heading.unit))
    return unit.dimension == "kinematic viscosity" if unit else heading.field == "kinematic_viscosity"


@dataclass
class Layout:
    table: Table
    header: Header
    units: System | None
    mapped: Mapped
    column_of: dict[str, int] = field(default_factory=dict)
    repeats: dict[int, str] = field(default_factory=dict)  # further columns for a name that has one
    unused: dict[int, str] = field(default_factory=dict)
    counting: set[int] = field(default_factory=set)  # the columns that results rest on
    in_percent: set[str] = field(default_factory=set)
    remarks: list[Remark] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.header = replace(self.header, columns=dict(self.header.columns))
        self._find_the_process_minimum()
        self._find_two_viscosities()
        # "Item" is the tag only where no column is plainly called one.
        in_order = sorted(self.header.columns.items(), key=lambda pair: (pair[1].further, not says(pair[1], "tag")))
        for column, heading in in_order:
            self._assign(column, heading)

    def heading(self, name: str) -> Heading:
        return self.header.columns[self.column_of[name]]

    def place(self, row: Row, name: str) -> str:
        return f"{self.table.where(row.number, self.column_of[name])} ({self.heading(name).text})"

    def is_optional(self, name: str) -> bool:
        """Whether the list would open without this column, and so is not refused for what is in it."""
        usual = {each for each in self.column_of if not self.heading(each).further}
        return name not in usual and "tag" in usual and bool(usual & FLOWS)

    def _find_the_process_minimum(self) -> None:
        """Min, Normal and Rated are the process's flows. A minimum by itself is the vendor's."""
        columns = self.header.columns
        for column, heading in columns.items():
            beside = [columns[at] for at in (column - 1, column + 1) if at in columns]
            with_normal = any(each.field == "flow" and says(each, "normal") for each in beside)
            if heading.field == "min_flow" and with_normal and not (heading.mapped or says(heading, "continuous")):
                columns[column] = replace(heading, field="minimum_flow", further=True)

    def _find_two_viscosities(self) -> None:
        """An oil's, as at 40 and 100 °C. The method takes kinematic ones."""
        for name in ("viscosity", "kinematic_viscosity"):
            stated = {
                column: heading
                for column, heading in self.header.columns.items()
                if heading.field == name and heading.reference and not heading.mapped and _is_kinematic(heading)
            }
            if len(stated) == len({each.reference for each in stated.values()}) == 2:
                for (column, heading), point in zip(stated.items(), TWO_VISCOSITIES, strict=True):
                    self.header.columns[column] = replace(heading, field=point)
                return

    def _assign(self, column: int, heading: Heading) -> None:
        name = "suction_elevation" if heading.field == "suction_lift" else heading.field
        if name not in self.column_of:
            self.column_of[name] = column
        elif self.table.is_copy(self.header.row.number, column) or not COLUMNS[name].field.number:
            return
        elif heading.further:
            self.repeats[column] = name
        else:
            raise InputError(
                f"the columns {quoted(self.heading(name).text)} and {quoted(heading.text)} both look like {name}. "
                f'Rename one, or add --column "{heading.text}=ignore"'
                + ". An oil may have two, in cSt and each with its temperature"
                * ("viscosity" in name)
            )

    def settle(self, rows: list[Row]) -> None:
        """With the rows of its pumps."""
        for name in [name for name in self.column_of if COLUMNS[name].field.number]:
            try:
                self._check_column(name, [row.cells[at] for row in rows if (at := self.column_of[name]) in row.cells])
            except InputError:
                if not self.is_optional(name):
                    raise
                del self.column_of[name]  # each of its cells is then reported
        self.unused = leftovers.unused_columns(self.table, self.header, rows, self.column_of.values())
        self._find_the_cases(rows)
        self._refuse_unread_hydraulics()
        named = ("tag", "liquid", "curve")
        self.counting = {at for name, at in self.column_of.items() if COLUMNS[name].field.number or name in named}
        self.remarks += leftovers.on_header(self.table, self.header, self.counting)

    def _find_the_cases(self, rows: list[Row]) -> None:
        """With no column called Case, one that tells a tag's rows apart as normal, winter and the like serves."""
        tag = self.column_of["tag"]
        pairs = [(one, other) for one, other in pairwise(rows) if one.cells.get(tag) == other.cells.get(tag)]
        if "case" in self.column_of or not pairs:
            return
        for column in [
            *self.unused,
            *(self.column_of[name] for name in ("service", "notes") if name in self.column_of),
        ]:
            texts = [[in_english(str(row.cells.get(column, ""))) for row in pair] for pair in pairs]
            if all(one != other and _OF_A_CASE.search(f"{one} {other}") for one, other in texts):
                self.column_of["case"] = column
                if column in self.unused:
                    self.header.columns[column] = Heading("case", text=self.unused.pop(column))
                return

    def _refuse_unread_hydraulics(self) -> None:
        """Without such a column every row would still calculate, and be wrong."""
        for text in self.unused.values():
            found = set(words(text))
            hydraulic = found & {"loss", "drop", "lift", "elevation"} and found & {"suction", "discharge", "static"}
            if hydraulic and self.mapped.naming(text) is None:
                raise InputError(
                    f"the column {quoted(text)} would change the results, and is not understood. Say what it is, as"
                    f' --column "{text}=suction_loss" (losses are at normal flow), or add --column "{text}=ignore"'
                )

    def _check_column(self, name: str, cells: list[Any]) -> None:
        """What is wrong with a whole column is said once."""
        kind, heading, plain = COLUMNS[name].field.number, self.heading(name), []
        assert kind is not None
        for cell in filter(is_numeric, cells):
            try:
                number, unit = self.table.quantity(cell, heading.unit)
            except InputError:
                continue  # its row will say
            plain += [] if unit else [number]
        if not plain:
            return
        with located(self.place(self.header.row, name)):
            if heading.unit and not is_dash(heading.unit):
                self._check_unit(name, plain)
            elif (kind.by_system or name in IMPLIED_UNITS) and self.units is None and any(plain):
                raise InputError(
                    'it has no unit. Put one in the heading, as "Flow (m3/h)", or give --units US or --units SI'
                )
            elif kind.percent:
                self.in_percent |= {name} if in_percent(plain) else set()
            elif kind.us and not says(heading, kind.us):
                system = self.units or System.SI
                unit = IMPLIED_UNITS[name][system] if name in IMPLIED_UNITS else system.label(kind)
                how = f"as absolute: {unit}" if kind.basis == "vessel" else f"in {unit}"
                self.remarks.append(Remark("", f"{quoted(heading.text)} has no unit, so it is read {how}"))

    def _check_unit(self, name: str, plain: list[float]) -> None:
        kind, heading = COLUMNS[name].field.number, self.heading(name)
        assert kind is not None
        try:
            read(f"1 {heading.unit}", kind.but(low=-1e300, high=1e300, whole=False), None, density=1000.0)
        except BelowScaleError:
            pass  # only the trial value of 1 is at fault
        except InputError as error:
            why = str(error).partition(", but ")[2].partition(" It takes")[0]
            raise InputError(f'{why} Mend the heading, or add --column "{heading.text}={name} [UNIT]"') from None
        if heading.unit == "%" and kind.percent == "efficiency" and 0 < max(plain) <= 1:
            raise InputError("the heading says %, but every value is 1 or less. Write 70, not 0.7")

    def columns_read(self) -> tuple[ColumnRead, ...]:
        meanings = {column: self.header.columns[column].field for column in self.column_of.values()}
        return leftovers.columns_read(self.table, self.header, meanings, self.unused)
