"""The rows of a pressure balance: head, pressure difference and absolute pressure, at each flow."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from xlpump.reports.case_book import CaseBook
from xlpump.reports.circuit_sheets.named_cells import as_head, as_pressure
from xlpump.sheets.layout import Entry, Page, heading, unit_label
from xlpump.units import Kind, kinds
from xlpump.units.kinds import HEAD, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


@dataclass(frozen=True)
class Heading:
    title: Entry | str


@dataclass(frozen=True)
class Row:
    """A row at one flow. With no formula, a live sheet shows the solver's figure."""

    label: Entry | str
    key: str
    name: str
    formula: str = ""
    bold: bool = False
    # The solver's figure stands in for the formula's where the duty is stated, and says when it is blank.
    follows_solver: bool = False

    def figure(self, book: CaseBook, kind: Kind) -> Entry:
        if self.formula and not self.follows_solver:
            return book.worked(self.key, kind, self.formula, self.name, bold=self.bold)
        stated = "" if book.case.network else "duty_is_stated=1"
        return book.result(self.key, kind, self.name, bold=self.bold, formula=self.formula, unless=stated)

    def cells(self, book: CaseBook) -> list[Entry | None]:
        """Under the columns for head, pressure difference and absolute pressure."""
        raise NotImplementedError


@dataclass(frozen=True)
class Absolute(Row):
    def cells(self, book: CaseBook) -> list[Entry | None]:
        return [None, None, self.figure(book, ABSOLUTE)]


@dataclass(frozen=True)
class Head(Row):
    """A head, with its pressure beside it."""

    pressure_name: str = ""

    def cells(self, book: CaseBook) -> list[Entry | None]:
        name = self.pressure_name or f"{self.name}_as_pressure"
        pressure = book.worked(self.key, PRESSURE, as_pressure(self.name), name, bold=self.bold)
        return [self.figure(book, HEAD), pressure, None]


@dataclass(frozen=True)
class Difference(Row):
    """A difference of pressure, with its head beside it."""

    def cells(self, book: CaseBook) -> list[Entry | None]:
        head = book.worked(self.key, HEAD, as_head(self.name), f"{self.name}_as_head", bold=self.bold)
        return [head, self.figure(book, PRESSURE), None]


@dataclass(frozen=True)
class Across(Row):
    """One figure for all three columns."""

    kind: Kind = kinds.NUMBER

    def cells(self, book: CaseBook) -> list[Entry | None]:
        return [replace(self.figure(book, self.kind), span=3)]


Rows = Iterator[Heading | Row]


def add_rows(book: CaseBook, page: Page, flows: Sequence[str], rows_at: Callable[[str], Rows]) -> None:
    """Write the same rows side by side, for each of the flows."""
    for same in zip(*map(rows_at, flows), strict=True):
        if isinstance(first := same[0], Heading):
            labels = (HEAD, "Head, {}"), (PRESSURE, "ΔP, {}"), (ABSOLUTE, "{}")
            columns = (unit_label(book.system, kind, "column", around) for _ in flows for kind, around in labels)
            page.add(first.title if isinstance(first.title, Entry) else heading(first.title), *columns)
        else:
            style = "sum" if first.bold else "text"
            label = replace(first.label, style=style) if isinstance(first.label, Entry) else Entry(first.label, style)
            cells = (cell for row in same if isinstance(row, Row) for cell in row.cells(book))
            page.add(label, *(cell or Entry(style=style) for cell in cells))
