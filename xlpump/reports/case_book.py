"""A case's workbook while it is being written: what all its sheets share."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.vessels import Side
from xlpump.circuit.solving.path import PathSolver
from xlpump.hydraulics import NAN, Floats
from xlpump.readers.schema import Field
from xlpump.results.lookup import CaseResults
from xlpump.results.result import Result, assessment_of, system_of
from xlpump.sheets import layout
from xlpump.sheets.formulas import kept_blank
from xlpump.sheets.layout import Entry, Page, Rule
from xlpump.sheets.solver_sheet import PROBLEM, SolverSheet
from xlpump.sheets.title_block import titled_page
from xlpump.units import Kind, System
from xlpump.units.pipe_names import fittings_text
from xlpump.units.text import split_quantity

_MORE = "The case has more than this sheet has room for. It is all calculated, and a report shows it all."
SIDES = ("suction", "discharge")
Row = list[Entry | str | None]


@dataclass(frozen=True)
class CaseBook:
    of: Result
    live: bool

    @property
    def assessment(self) -> Assessment:
        return assessment_of(self.of)

    @property
    def system(self) -> System:
        return system_of(self.of)

    @property
    def case(self) -> Description:
        return self.assessment.case

    @property
    def path(self) -> PathSolver:
        """The solver of a case that is one path, at the normal levels and pressures."""
        solver = self.assessment.solver
        assert isinstance(solver, PathSolver)
        return solver

    @property
    def stated(self) -> bool:
        """Whether a stated head or NPSHA stands in for part of the circuit."""
        return not (math.isnan(self.case.duty.head) and math.isnan(self.case.duty.npsha))

    def side(self, name: str) -> Side:
        return getattr(self.case, name)

    @cached_property
    def results(self) -> CaseResults:
        return CaseResults(self.of)

    @cached_property
    def solver_sheet(self) -> SolverSheet:
        return SolverSheet()

    def slots(self, key: str, least: int, spare: int = 0) -> range:
        """The numbers of a list's members. A live sheet has room for more."""
        count = self.results.count(key)
        return range(1, (max(count + spare, least) if self.live else count) + 1)

    def page(self, name: str, title: str, widths: tuple[float, ...] = layout.HALVES) -> Page:
        page = titled_page(name, title, self.case, widths)
        if self.live:
            page.entries[page.row - 1, 1] = self.problem(len(widths))
        return page

    @staticmethod
    def problem(span: int) -> Entry:
        return Entry("", "alert", PROBLEM, span=span, lines=2)

    def result(
        self,
        key: str,
        kind: Kind,
        name: str = "",
        digits: str = "",
        bold: bool = False,
        formula: str = "",
        unless: str = "",
    ) -> Entry:
        """A figure by its key. On a live sheet a `formula` gives it, where it is known and `unless` is false."""
        if not self.live:
            return layout.figure(self.system, self.results.number(key), kind, "", name, digits, bold)
        cell = self.solver_sheet.cell(key)
        unknown = f'OR({unless},{cell}="")' if unless else f'{cell}=""'
        formula = f"IF({unknown},{cell},{formula})" if formula else cell
        return layout.figure(self.system, NAN, kind, formula, name, digits, bold)

    def worked(self, key: str, kind: Kind, formula: str, name: str = "", digits: str = "", bold: bool = False) -> Entry:
        """A figure by its key, which a live sheet works out from other cells without asking the solver.

        A head may be shown as a difference of pressure, and the other way round.
        """
        value = NAN if self.live else self.results.number_as(key, kind)
        return layout.figure(self.system, value, kind, formula, name, digits, bold)

    def words(self, key: str, style: str = "text", span: int = 1, lines: int = 0, blank: str = "") -> Entry:
        """A text by its key, or else `blank`. On a live sheet it has room for so many `lines`."""
        if not self.live:
            return Entry(self.results.find(key) or blank or None, style, span=span)
        cell = self.solver_sheet.long_text(key) if lines > 2 else self.solver_sheet.cell(key)
        return Entry(None, style, f'IF({cell}="","{blank}",{cell})' if blank else cell, span=span, lines=lines)

    def keyed(self, label: Entry | str, key: str, kind: Kind, name: str = "", digits: str = "") -> Row:
        """A row with one figure by its key."""
        entry = self.result(key, kind, name, digits)
        entry.span = 2
        return [label, entry, self.unit(kind)]

    def has_more_than(self, room: Mapping[str, int]) -> str:
        """The conditions, for an OR, that any of these lists is longer than a live sheet has room for."""
        return ",".join(f"N({self.solver_sheet.cell(key)})>{count}" for key, count in room.items())

    def say_if_more(self, page: Page, room: Mapping[str, int]) -> None:
        if self.live:
            page.across("", "alert", f'IF(OR({self.has_more_than(room)}),"{_MORE}","")')

    def figure(self, value: Floats, kind: Kind, digits: str = "") -> Entry:
        """A point of a report's chart."""
        return layout.figure(self.system, value, kind, digits=digits)

    def unit(self, kind: Kind) -> Entry:
        return layout.unit_label(self.system, kind)

    def text(self, label: str, name: str, span: int = 3) -> Row:
        """A row that repeats a text input."""
        given = self.case.given.get(name)
        return [label, Entry(given and given.value, "text", kept_blank(name), span=span)]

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
        return self.input_cell(value, Rule(field.choices, kind, field.offers), name)

    def notes(self, page: Page, *notes: str) -> None:
        """End a page with its notes."""
        page.row += 1
        for note in filter(None, notes):
            page.across(note, "note")
