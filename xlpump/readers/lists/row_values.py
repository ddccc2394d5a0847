"""The values in one row of a pump list, and what is to be said of its cells."""

from __future__ import annotations

import contextlib
import math
import re
from dataclasses import dataclass, field
from typing import Any

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, located, quoted
from xlpump.readers.lists.columns import COLUMNS, TWO_VISCOSITIES
from xlpump.readers.lists.layout import IMPLIED_UNITS, Layout
from xlpump.readers.tables import leftovers
from xlpump.readers.tables.header import check_width
from xlpump.readers.tables.headings import with_unit
from xlpump.readers.tables.table import Row, is_dash, without_note
from xlpump.units import read

_TO_COME = re.compile(r"(?i)t\.?b\.?[acd]\.?|hold|later|(by )?vendor|vta|\?+|\*+")
_STRENGTH = r"(?<![x×\d])(?<![x×] )\d\d? ?% (?!margin|spare|flow|duty|of)[A-Za-z]"
# A liquid's name, and the words in its row that would make it another.
_BELIED = {
    re.compile(r"(?i)((chilled|cooling|hot|cold) )?water"): re.compile(
        rf"(?i)glycol|brine|sea ?water|antifreeze|slurry|\b(m?[ep]g)\b|{_STRENGTH}"
    ),
    re.compile(r"(?i)(mono)?(ethylene|propylene) glycol|M[EP]G"): re.compile(
        r"(?i)%|rich|lean|water|aqu|solution|medium"
    ),
    re.compile(r"(?i)m?ethanol"): re.compile(_STRENGTH),
    re.compile(r"(?i)ammonia|NH3|formaldehyde"): re.compile(r"(?i)aqu|solution|ammonia water|formalin"),
}
_OPEN_TO_AIR = re.compile(r"(?i)atm(os(pheric|phere)?)?\.?")
# A list that was exported from a database has 0 for these where they aren't known.
_NEVER_ZERO = {"viscosity", "kinematic_viscosity", "npshr", "efficiency", "speed", "motor_power", "motor_efficiency"}
_NEVER_ZERO |= {"stages", "impeller_diameter", *TWO_VISCOSITIES}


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
    def read(cls, layout: Layout, row: Row, with_optional: bool = True) -> RowValues:
        check_width(layout.table, layout.header, row)
        found = cls(layout, row)
        for name, column in layout.column_of.items():
            if with_optional or not layout.is_optional(name) or not COLUMNS[name].field.number:
                found._read(name, column)
        found._account_for_the_rest()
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

    def _value(self, name: str) -> Any:
        layout, spec, heading = self.layout, COLUMNS[name], self.layout.heading(name)
        cell = self.row.cells.get(layout.column_of[name])
        if cell is None or is_dash(cell):
            return None
        if spec.vendors and isinstance(cell, str) and _TO_COME.fullmatch(cell):
            self.note(name, f"{quoted(cell)} is left blank")
            return None
        if not spec.field.number or (name == "vapor_pressure" and str(cell).lower() == "boiling"):
            return without_note(cell) if name in ("tag", "liquid") else cell
        if spec.field.number.basis == "vessel" and _OPEN_TO_AIR.fullmatch(str(cell)):
            return "0 kPag"
        with located(self.place(name)):
            value = with_unit(layout.table, cell, heading)
            if name in _NEVER_ZERO and layout.table.quantity(cell, heading.unit)[0] == 0:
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

    def _repeats_a_value(self, column: int) -> bool:
        layout, name = self.layout, self.layout.repeats.get(column, "")
        if name in self.values and (kind := COLUMNS[name].field.number) and not COLUMNS[name].equipment:
            with contextlib.suppress(InputError):
                again = with_unit(layout.table, self.row.cells[column], layout.header.columns[column])
                return math.isclose(
                    *(read(each, kind, layout.units) for each in (again, self.values[name])), rel_tol=0.03
                )
        return False

    def is_belied_by(self, text: str) -> bool:
        liquid = "" if "concentration" in self.values else str(self.values.get("liquid"))
        return any(each.fullmatch(liquid) and words.search(text) for each, words in _BELIED.items())

    def _account_for_the_rest(self) -> None:
        layout = self.layout
        self.remarks += leftovers.on_marks(layout.table, self.row, layout.counting)
        for name, matters in (("notes", leftovers.prose_matters), ("service", leftovers.shares_a_duty)):
            text = str(self.values.get(name, ""))
            if matters(text) or self.is_belied_by(text):
                self.note(name, f"{quoted(text)} is printed, but has no part in the results", True)
        for column in sorted(layout.unused.keys() & self.row.cells.keys()):
            remark = leftovers.on_cell(layout.table, self.row, column, layout.unused[column], layout.mapped)
            if remark and not self._repeats_a_value(column):
                self.remarks.append(remark)
