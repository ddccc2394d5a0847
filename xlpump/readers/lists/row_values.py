"""The values in one row of a pump list, and what is to be said of its cells."""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import dataclass, field
from typing import Any

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, located, quoted
from xlpump.readers.lists.columns import COLUMNS, TWO_VISCOSITIES
from xlpump.readers.lists.layout import IMPLIED_UNITS, LIST, Layout
from xlpump.readers.tables.parts import typed_with
from xlpump.readers.tables.table import Row, is_dash, is_numeric, is_placeholder, without_note
from xlpump.readers.tables.unused import unused_columns, words_beside

_OPEN_TO_AIR = re.compile(r"(?i)atm(os(pheric|phere)?)?\.?")
# A list that was exported from a database has 0 for these where they aren't known.
_NEVER_ZERO = {"viscosity", "kinematic_viscosity", "npshr", "efficiency", "speed", "motor_power", "motor_efficiency"}
_NEVER_ZERO |= {"stages", "impeller_diameter", "shutoff_head", "shaft_power", *TWO_VISCOSITIES}


@dataclass
class RowValues:
    layout: Layout
    row: Row
    values: dict[str, Any] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)
    inherited: dict[str, Any] = field(default_factory=dict)  # by a later case, from its pump's first row

    @property
    def known(self) -> set[str]:
        return {*self.inherited, *self.values}

    @classmethod
    def read(cls, layout: Layout, row: Row, without: Container[str] = ()) -> RowValues:
        layout.part.check_width(row)
        found = cls(layout, row)
        for name, column in layout.column_of.items():
            if name not in without:
                found._read(name, column)
        found._record_the_rest()
        return found

    def place(self, name: str) -> str:
        return self.layout.place(self.row, name)

    def note(self, name: str, text: str, matters: bool = False) -> None:
        self.remarks.append(Remark(self.place(name), text, matters))

    def leave_out(self, name: str, why: str, matters: bool) -> None:
        del self.values[name]
        self.note(name, f"it was not used: {why}", matters)

    def _read(self, name: str, column: int) -> None:
        table = self.layout.table
        if (value := self._value(name)) is not None:
            self.values[name] = value
        if (
            value is not None
            and table.hides(self.row.number, column)
            and not table.hides(self.row.number, self.layout.column_of["tag"])
        ):
            self.note(name, "it is hidden, and was read all the same")

    def _can_do_without(self, name: str) -> bool:
        """Then a word such as AMB, VFD or Flooded costs the row no more than a blank would."""
        if name != "temperature":
            return name in ("npsha", "npshr", "efficiency", "speed")
        given = [x for x, at in self.layout.column_of.items() if is_numeric(self.row.cells.get(at))]
        as_pumped = {each for each in given if not self.layout.heading(each).at}
        return bool(as_pumped & {"sg", "density"})

    def _value(self, name: str) -> Any:
        layout, spec, heading = self.layout, COLUMNS[name], self.layout.heading(name)
        cell = self.row.cells.get(layout.column_of[name])
        if cell is None or is_dash(cell):
            return None
        if spec.vendors and is_placeholder(cell):
            self.note(name, f"{quoted(cell)} is left blank")
            return None
        if not spec.field.number or (name == "vapor_pressure" and str(cell).lower() == "boiling"):
            return without_note(cell) if name in ("tag", "liquid") else cell
        if spec.field.number.basis == "vessel" and _OPEN_TO_AIR.fullmatch(str(cell)):
            return "0 kPag"
        if isinstance(cell, str) and not any(map(str.isdigit, cell)) and self._can_do_without(name):
            self.note(name, f"{quoted(cell)} is not a number, and is left blank")
            return None
        if name == "npsha" and isinstance(cell, str) and cell[0] in ">≥":  # the least is the safe figure to take
            self.note(name, f"{quoted(cell)} is taken at its least")
            cell = cell.lstrip(">≥= ")
        with located(self.place(name)):
            number, unit = layout.table.quantity(cell, heading.unit)
            value = typed_with(number, unit, heading.unit)
            if isinstance(cell, str) and layout.table.unmarked(cell) != cell:
                self.remarks.append(Remark(self.place(name), cell, is_prose=True))
            if name in _NEVER_ZERO and number == 0:
                self.note(name, "0 is taken to mean that it isn't known")
                return None
            if heading.field == "suction_lift":
                if str(value).startswith("-"):
                    raise InputError(
                        "a negative lift is ambiguous: head the column Suction elevation, positive upwards"
                    )
                return f"-{value}" if isinstance(value, str) else -value
            if isinstance(value, float) and name in layout.in_percent:
                if 0 < value <= 1:
                    raise InputError(f"got {value:g}, which is ambiguous in a column of percentages")
                return f"{value!r} %"
        if isinstance(value, float) and name == "api_gravity":
            return f"{value!r} API"
        if isinstance(value, float) and name in IMPLIED_UNITS and layout.units:
            return f"{value!r} {IMPLIED_UNITS[name][layout.units]}"
        return value

    def _record_the_rest(self) -> None:
        part, row = self.layout.part, self.row
        self.remarks += [*part.table.marks_of(row), *unused_columns(part, [row], LIST), *words_beside(part, [row])]
