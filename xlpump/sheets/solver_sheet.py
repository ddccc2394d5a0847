"""The Solver sheet of a live workbook. One formula hands it the inputs, and fetches every result that is wanted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlpump.readers.cases.case_ranges import RANGE_NAMES
from xlpump.sheets.layout import Entry, Page, column_heads, heading
from xlpump.sheets.table import Table
from xlpump.xlsx.address import Area, address

TITLE = "Solver"
PIECES = 4
PROBLEM = "input_problem"
_TOP, _PRINTED_ROWS = 6, 30
_TYPED_OVER = " A cell under As used has been typed over, and is not used. Undo that, and type in the shaded cell."
_NO_ADD_IN = "This workbook needs the xlpump add-in to recalculate. If that is installed, an input cell holds an error."


class _Row(NamedTuple):
    key: str
    in_condition: bool = False


class SolverSheet:
    def __init__(self) -> None:
        self._rows: list[_Row] = []
        self._places: dict[_Row, int] = {}
        self._names: dict[str, int] = {}
        self._plotted: dict[int, int] = {}
        self._copies: dict[int, Area] = {}
        self.ranges: dict[str, Area] = {}

    def _append(self, row: _Row) -> int:
        self._rows.append(row)
        return _TOP + len(self._rows) - 1

    def _row(self, key: str) -> int:
        """A key that starts with a dot is one of the condition that the Flows sheet has chosen."""
        if (row := _Row(key.removeprefix("."), key.startswith("."))) not in self._places:
            self._places[row] = self._append(row)
        return self._places[row]

    def cell(self, key: str) -> str:
        return f"{TITLE}!$C${self._row(key)}"

    def area(self, key: str) -> Area:
        return Area(TITLE, (self._row(key), 3), (self._row(key), 3))

    def long_text(self, key: str) -> str:
        return "&".join(self.cell(f"{key}.#{piece + 1}") for piece in range(PIECES))

    def name(self, name: str, key: str) -> None:
        self._names[name] = self._row(key)

    def watch(self, copy: Area, key: str) -> None:
        """A cell that shows a result, beside an input that it could be mistaken for."""
        self._copies[self._row(key)] = copy

    def plotted(self, keys: Sequence[str], blank: int) -> Area:
        """Cells for a chart, which would take text for a number. They show `blank` where there is no figure."""
        rows = [self._append(_Row(key)) for key in keys]
        self._plotted |= dict.fromkeys(rows, blank)
        return Area(TITLE, (rows[0], 3), (rows[-1], 3))

    def _problem(self, page: Page, ranges: Sequence[Area]) -> None:
        table, row, column, name = (self.cell(f"problem.{key}") for key in ("table", "row", "column", "input"))
        page.row = _TOP - 1
        page.add(*column_heads("Range of inputs", "Its first row", "Its first column"), column=5)
        places = Table(page, ("sheet", "row", "column"), first_column=5)
        for area in ranges:
            first = Area(area.sheet, area.first, area.first)
            numbers = {name: Entry(None, "number", f"{name.upper()}({first})") for name in ("row", "column")}
            places.add({"sheet": area.sheet, **numbers})
        sheets, rows, columns = (places.column(name).cells for name in ("sheet", "row", "column"))

        def of_refused(formula: str) -> str:
            return f'IF(ISNUMBER({table}),{formula},"")'

        place = f'problem_sheet&"!"&ADDRESS(problem_row,problem_column,4)&IF({name}="",""," ("&{name}&")")&": "'
        page.row += 1
        page.add(heading("The first input that is refused", 3), column=5)
        for label, defined, formula in (
            ("Sheet", "problem_sheet", of_refused(f"INDEX({sheets},{table})")),
            ("Row", "problem_row", of_refused(f"INDEX({rows},{table})+{row}-1")),
            ("Column", "problem_column", of_refused(f"INDEX({columns},{table})+{column}-1")),
            ("Place", "problem_place", of_refused(place)),
            ("Reason", "problem_reason", self.long_text("problem.reason")),
            ("Typed over", "typed_over", f'IF(SUM(D{_TOP}:D{_TOP + len(self._rows) + PIECES})>0,"{_TYPED_OVER}","")'),
            ("In all", PROBLEM, f'IF(ISERROR(B{_TOP}),"{_NO_ADD_IN}",problem_place&problem_reason&typed_over)'),
        ):
            page.add(label, Entry(None, "text", formula, defined, span=2), column=5)

    def page(self) -> Page:
        page = Page(TITLE, (46, 24, 24, 3, 20, 16, 16), frozen_rows=_TOP - 1)
        page.across("Solver", "title")
        page.across(
            "One formula in column B gives each result that the other sheets show. Leave this sheet as it is.", "note"
        )
        page.across("", "alert", PROBLEM)
        names = [name for name in RANGE_NAMES if name in self.ranges]
        self._problem(page, [self.ranges[name] for name in names])
        page.row = _TOP - 1
        page.add(*column_heads("Key", "Result", "As shown"))
        for key, in_condition in self._rows:
            # Without the add-in a result is blank, and the heading of each sheet says why.
            shown = f'IFERROR(B{page.row},"")'
            shown = f'IF({shown}="",{self._plotted[page.row]},B{page.row})' if page.row in self._plotted else shown
            label = Entry(key, "hint", f'shown_condition&"{key}"' if in_condition else "")
            copy = self._copies.get(page.row)
            differs = [Entry(None, "key", f'IF({copy}&""=C{page.row}&"",0,1)')] if copy else []
            page.add(label, Entry(None, "number"), Entry(None, "number", shown), *differs)
        keys = f"{address((_TOP, 1))}:{address((page.row - 1, 1))}"
        call = f"case_result({keys},{','.join(names)})"
        page.entries[_TOP, 2] = Entry(None, "number", call, block=(len(self._rows), 1))
        page.ranges = {name: page.area((row, 3)) for name, row in self._names.items()}
        page.row = _TOP + _PRINTED_ROWS
        return page
