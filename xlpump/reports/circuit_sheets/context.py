"""What the circuit's sheets share."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.case import Case
from xlpump.circuit.checks import Check
from xlpump.circuit.model.vessels import Side
from xlpump.circuit.solving.path import PathSolver
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats
from xlpump.readers.schema import Field
from xlpump.reports import layout
from xlpump.reports.layout import Entry, Page, Rule
from xlpump.reports.render import UNCHANGED
from xlpump.units import Kind, System
from xlpump.units.names import fittings_text
from xlpump.units.text import split_quantity

PIPES_ACROSS = 4
SIDES = ("suction", "discharge")
_AT_THE_CORNER = re.compile(r"\bused_((?:suction|discharge)_(?:pressure|elevation)|vapor_pressure)\b")
Row = list[Entry | str | None]


@dataclass(frozen=True)
class Context:
    assessment: Assessment
    system: System
    live: bool
    checks: Sequence[Check] = ()  # none on a template

    @property
    def case(self) -> Case:
        return self.assessment.case

    @property
    def path(self) -> PathSolver:
        """The solver of a case that is one path, at the normal levels and pressures."""
        solver = self.assessment.solver
        assert isinstance(solver, PathSolver)
        return solver

    @cached_property
    def points(self) -> dict[str, Point]:
        """Those that have formulas."""
        return {} if self.case.network else {"normal": self.assessment.normal, "rated": self.assessment.rated}

    @property
    def stated(self) -> bool:
        """Whether a stated head or NPSHA stands in for part of the circuit."""
        return not (math.isnan(self.case.duty.head) and math.isnan(self.case.duty.npsha))

    @property
    def pump_by_formula(self) -> bool:
        """Whether formulas can follow the pump: one kind, known by its stated figures alone, in one scenario."""
        if self.case.network:
            return False
        pump = self.case.pumps[0]
        by_solver = pump.water_curves or pump.displaces or pump.variable_speed or pump.curve_is_assumed
        return len(self.case.pumps) == 1 and not (by_solver or self.case.scenarios)

    def side(self, name: str) -> Side:
        return getattr(self.case, name)

    def pipe_slots(self, side: str) -> int:
        count = len(self.side(side).pipes)
        return math.ceil((count + 1) / PIPES_ACROSS) * PIPES_ACROSS if self.live else count

    def value(self, name: str) -> Floats:
        """An input in SI; NaN if it isn't given."""
        return self.case.given[name].value if name in self.case.given else NAN

    def figure(
        self, value: Floats, kind: Kind, formula: str = "", name: str = "", digits: str = "", bold: bool = False
    ) -> Entry:
        return layout.figure(self.system, value, kind, formula, name, digits, bold)

    def unit(self, kind: Kind) -> Entry:
        return layout.unit_label(self.system, kind)

    def one(self, label: str, value: Floats, kind: Kind, formula: str = "", name: str = "", digits: str = "") -> Row:
        """A row with one figure for both flows."""
        entry = self.figure(value, kind, formula, name, digits)
        entry.span = 2
        return [label, entry, self.unit(kind)]

    def both(
        self,
        label: str,
        value: Callable[[Point], Floats],
        kind: Kind,
        formula: str = "",
        name: str = "",
        digits: str = "",
        bold: bool = False,
    ) -> Row:
        """A row with a figure at each flow. In the formula and the name, @ stands for "normal" or "rated"."""
        figures = [
            self.figure(value(point), kind, at_flow(formula, flow), name.replace("@", flow), digits, bold)
            for flow, point in self.points.items()
        ]
        return [Entry(label, "sum" if bold else "text"), *figures, self.unit(kind)]

    def text(self, label: str, name: str, span: int = 3) -> Row:
        """A row that repeats a text input."""
        given = self.case.given.get(name)
        return [label, Entry(given and given.value, "text", layout.kept_blank(name), span=span)]

    def as_typed(self, typed: Any, kind: Kind | None) -> Any:
        """What the case gave, as a cell holds it. In another system's report a plain number gains its unit."""
        if kind:
            value = typed if isinstance(typed, str) else float(typed)
            if self.system is self.case.units or not kind.by_system or str(value).strip().lower() == "boiling":
                return value
            number, unit = split_quantity(value) if isinstance(value, str) else (value, "")
            return value if unit else f"{number:.15g} {self.case.units.label(kind)}"
        if isinstance(typed, bool):
            return "yes" if typed else "no"
        return fittings_text(typed) if isinstance(typed, dict) else str(typed)

    def input_cell(self, value: Any, rule: Rule, name: str = "") -> Entry:
        # Text format keeps Excel from turning a size of 3/4 into a date, or a tag into a formula.
        return Entry(value, "input" if self.live else "number", name=name, digits="" if rule.kind else "@", rule=rule)

    def typed(self, name: str, field: Field) -> Entry:
        """An input cell, holding what the case gave."""
        given, kind = self.case.given.get(name), field.number
        value = self.as_typed(given.typed if kind else given.value, kind) if given else None
        return self.input_cell(value, Rule(field.choices, kind), name)

    def notes(self, page: Page, *notes: str) -> None:
        """End a page with its notes."""
        page.row += 1
        if self.live and self.checks:
            stale = (
                "Inputs have changed, so figures that no formula can follow are blank. Save this file and run xlpump"
                " report on it."
            )
            page.across("", "alert", f'IF({UNCHANGED},"","{stale}")')
        if self.live:
            notes = (
                *notes,
                "Type in the shaded cells of the Inputs and Lines sheets. The formulas need the xlpump add-in.",
            )
        for note in filter(None, notes):
            page.across(note, "note")


def at_flow(formula: str, flow: str) -> str:
    """A formula for one of the two flows. The rated one has the vessels at the corner that takes the most head."""
    formula = formula.replace("@", flow)
    return _AT_THE_CORNER.sub(r"corner_\1", formula) if flow == "rated" else formula


def flow_in(side: str, point: Point) -> Floats:
    return point.balance.flow if side == "suction" else point.balance.delivered_flow


def flow_name(side: str, flow: str) -> str:
    """The cell that holds a side's normal or rated flow."""
    return f"{'pumped' if side == 'suction' else 'used'}_{flow}_flow"


def reading(name: str, field: Field, blank: str = '""') -> str:
    """A formula for an input cell as a plain number, or `blank` if it is empty. With no `blank`, that is an error."""
    kind = field.number
    sg = "used_sg" if kind and kind.also and field.quantity not in ("sg", "density") else '""'
    atmosphere = "used_atmosphere" if field.quantity in ("pressure", "vapor_pressure") else '""'
    call = f'in_units({name},"{field.quantity}",{sg},{atmosphere},units)'
    return f'IF({name}="",{blank},{call})' if blank else call


def as_head(pressure: str) -> str:
    return f"pressure_to_head({pressure},used_sg,units)"


def as_pressure(head: str) -> str:
    return f"head_to_pressure({head},used_sg,units)"


def drop_of(side: str, *kinds: str) -> str:
    """A formula for the drop in a side's equipment of these kinds."""
    return "+".join(f'SUMIF({side}_kinds,"{kind}",@_{side}_drops)' for kind in kinds)
