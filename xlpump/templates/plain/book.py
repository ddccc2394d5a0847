"""A plain workbook while it is being written: its typed cells as numbers, with no call to Python."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlpump.readers.schema import Field
from xlpump.templates.live.book import LiveBook
from xlpump.templates.live.unit_lists import numbers_and_unit, units_for
from xlpump.templates.live.working import TITLE, Working, or_blank
from xlpump.units import Kind, System, kinds
from xlpump.units.reading import is_api_gravity

_AS_TYPED = {"m³/h": "m3/h", "°C": "C", "°F": "F", "kg/m³": "kg/m3", "lb/ft³": "lb/ft3", "kPa abs": "kPaa"}
_NO_LIMIT = 1e14


class Number(NamedTuple):
    """A typed cell, and the cell that has it in SI: "" if it is blank, and "?" if it is refused."""

    cell: str
    in_si: str
    unchecked: str  # the same, whatever its range
    kind: Kind


class PlainWorking(Working):
    def __init__(self) -> None:
        super().__init__()
        self.numbers: dict[str, Number] = {}

    def units_read(self, kind: Kind) -> Sequence[str]:
        return [*units_for(kind), *(_AS_TYPED[each] for each in units_for(kind) if each in _AS_TYPED)]

    def unless_stopped(self, formula: str) -> str:
        return f'IF(is_stopped,"",{formula})'

    def in_place(self, cell: str, quantity: str, unit: str) -> str:
        return self.number(cell, quantity, unit)

    def number(self, cell: str, quantity: str, unit: str = "", kind: Kind | None = None) -> str:
        """`kind` is for a narrower range than the quantity's. Text may be a number, a space and a listed unit."""
        if cell not in self.numbers:
            kind = kind or kinds.QUANTITIES[quantity]
            figure = self._with_unit(cell, quantity, unit) if kind.si else self._bare(cell, kind)
            low, high = (float(System.SI.from_si(each, kind)) for each in (kind.low, kind.high))
            tests = [f"{figure}+0>={low:.6g}"] if low > -_NO_LIMIT else [f"ISNUMBER({figure})"]
            tests += [f"{figure}<={high:.6g}"] if kind.high < _NO_LIMIT else []
            tests += [f"{figure}=INT({figure})"] if kind.whole else []
            within = f'IF({figure}="","",IFERROR(IF(AND({",".join(tests)}),{figure},"?"),"?"))'
            self.numbers[cell] = Number(cell, self.add("", "    within its range", within), f"{TITLE}!{figure}", kind)
        return self.numbers[cell].in_si

    def of_field(self, name: str, of: Field, unit: str = "") -> str:
        return self.number(name, of.quantity, unit or f"{name}_unit", of.number)

    def _row(self, label: str, cell: str, formula: str) -> str:
        return self.add("", label, f'IFERROR(IF({cell}="","",{formula}),"?")').rpartition("!")[2]

    def _bare(self, cell: str, kind: Kind) -> str:
        if not kind.percent:
            return self._row(f"The number in {cell}", cell, f"{cell}+0")
        # 1.1 could be a factor or a percentage.
        plain = f'IF(INT({cell})=1,"?",{cell}+0)' if kind.percent == "rate" else f"{cell}+0"
        figure = self._row(f"The number in {cell}", cell, plain)
        percent = f'IF(RIGHT({cell})="%",SUBSTITUTE({cell},"%","")/100,IF({figure}>1,{figure}/100,{figure}))'
        return self._row("    as a fraction", cell, percent)

    def _with_unit(self, cell: str, quantity: str, unit: str) -> str:
        table = self.unit_table(quantity)
        figure = self._row(f"The number in {cell}", cell, f'IFERROR({cell}+0,LEFT({cell},FIND(" ",{cell}))+0)')
        label = self._row("    its unit", figure, f'IF(ISNUMBER({cell}+0),{unit},MID({cell},FIND(" ",{cell})+1,20))')
        return self._row("    in SI", figure, f"{figure}*VLOOKUP({label},{table},2,0)+VLOOKUP({label},{table},3,0)")

    def figure(self, name: str, label: str, formula: str) -> str:
        return self.add(name, label, or_blank(formula))


@dataclass
class PlainBook(LiveBook):
    working: PlainWorking = field(default_factory=PlainWorking)
    needs: str = "This edition needs no add-in."

    def given(self, name: str, of: Field | None = None) -> Any:
        """A number in a unit that isn't on its list is turned into one that is."""
        typed, kind = super().given(name, of), of and of.number
        if not (self.case and kind and isinstance(typed, str)) or kind.percent or is_api_gravity(typed):
            return typed
        value = self.case.given[name].value
        (number,), _ = numbers_and_unit([typed], kind, self.case.units, "")
        if isinstance(number, str) and isinstance(value, float | int) and math.isfinite(value):
            in_si = float(f"{System.SI.from_si(value, kind):.12g}")
            return f"{in_si!r} {kind.si}" if kind.si else in_si
        return typed
