"""Sheets of working for a checker: single steps with names, and tables with a formula for each column."""

from __future__ import annotations

import re
from collections.abc import Sequence

from xlpump.sheets.layout import Entry, Page, heading
from xlpump.templates.live.working import or_blank
from xlpump.xlsx.address import Area, address

FIGURES = "[<1]0.0000;[<1000]0.00;#,##0"
_A_TEST = re.compile(r"(IFERROR\()?(AND|OR|NOT|ISNUMBER|TRUE|is_\w+$|.*[<>=][^,()]*$)")
_LABEL_WIDTH, _COLUMN_WIDTH, _HEADING_SPAN = 58, 12, 8


def _digits(formula: str, digits: str = FIGURES) -> str:
    """LibreOffice would show a test's result as a number."""
    return '"yes";"yes";"no"' if digits == FIGURES and _A_TEST.match(formula) else digits


class Steps:
    """A sheet. A step that lacks a figure is blank."""

    def __init__(self, title: str, about: str, columns: int, hidden: bool = False) -> None:
        self.page = Page(title, (_LABEL_WIDTH, *[_COLUMN_WIDTH] * columns), landscape=True, hidden=hidden)
        self.page.add(Entry(title, "title"))
        self.page.add(Entry(f"{about} There is nothing to type here.", "note", span=min(columns, _HEADING_SPAN)))

    def heading(self, title: str) -> None:
        self.page.row += 1
        self.page.add(heading(title, min(len(self.page.widths), _HEADING_SPAN)))

    def add(self, name: str, label: str, formula: str | float, unit: str = "") -> str:
        """It gives the name, or with none the address."""
        cell = str(self.page.area((self.page.row, 2)))
        if isinstance(formula, str):
            figure = Entry(None, "number", or_blank(formula), name, _digits(formula))
        else:
            figure = Entry(formula, "number", name=name)
        self.page.add(label, figure, Entry(unit or None, "unit"), Entry(name or None, "remark"))
        return name or cell

    def say(self, name: str, label: str, formula: str) -> str:
        """A step whose result is words."""
        cell = str(self.page.area((self.page.row, 2)))
        self.page.add(label, Entry(None, "remark", or_blank(formula), name))
        return name or cell

    def table(self, title: str, labels: Sequence[str], only_with: str = "") -> Grid:
        self.heading(title)
        return Grid(self.page, labels, only_with)


class _Row(dict[str, str]):
    """The addresses of one row, by column. It also has the rows about it."""

    def __init__(self, columns: dict[str, int], row: int) -> None:
        super().__init__({key: address((row, column)) for key, column in columns.items()})
        self._columns, self._row = columns, row

    def __missing__(self, key: str) -> _Row:
        return _Row(self._columns, self._row + {"above": -1, "two_above": -2, "below": 1}[key])


class Grid:
    """A formula is a template: {flow} is that column in its own row, and {above[flow]} in the row above.

    It may use the columns to its left, and itself in another row.
    """

    def __init__(self, page: Page, labels: Sequence[str], only_with: str = "") -> None:
        """A row is blank while the column `only_with` is."""
        self._page, self._only_with, self._columns = page, only_with, dict[str, int]()
        page.heights[page.row] = 50
        page.add(heading(""))
        self._top, self.count = page.row, len(labels)
        for label in labels:
            page.add(Entry(label, lines=1))

    def column(
        self, key: str, title: str, formulas: str | Sequence[str], name: str = "", digits: str = FIGURES
    ) -> None:
        """One formula for all rows, or one for each. `name` names its range. Given again, it stays in its place."""
        column = self._columns.setdefault(key, len(self._columns) + 2)
        self._page.entries[self._top - 1, column] = Entry(title, "column", lines=4)
        for row, template in enumerate([formulas] * self.count if isinstance(formulas, str) else formulas, self._top):
            cells = _Row(self._columns, row)
            formula = template.format_map(cells) or '""'
            if template and self._only_with in cells and key != self._only_with:
                formula = f'IF({cells[self._only_with]}="","",{formula})'
            self._page.entries[row, column] = Entry(
                None, "number", or_blank(formula) if template else formula, "", _digits(template, digits)
            )
        if name:
            self._page.ranges[name] = self.area(key)

    def keep_all_rows(self) -> None:
        """In the columns that are still to come."""
        self._only_with = ""

    def area(self, key: str, rows: range | None = None, through: str = "") -> Area:
        rows = rows or range(self.count)
        first, last = self._columns[key], self._columns[through or key]
        return self._page.area((self._top + rows[0], first), (self._top + rows[-1], last))

    def cell(self, key: str, row: int) -> str:
        """As another sheet refers to it."""
        return str(self.area(key, range(row, row + 1)))

    def own(self, key: str, row: int) -> str:
        """As its own sheet does."""
        return self.cell(key, row).rpartition("!")[2]
