"""What the pages of a report share: its results by key, as cells in the units that the case shows."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from xlpump.errors import joined
from xlpump.hydraulics import Floats
from xlpump.results.lookup import CaseResults
from xlpump.results.overview import motor_units
from xlpump.results.result import Result, assessment_of, system_of
from xlpump.sheets import layout
from xlpump.sheets.layout import Entry, Page
from xlpump.sheets.title_block import titled_page
from xlpump.units import Kind
from xlpump.units.kinds import POWER

Item = TypeVar("Item")
Row = list[Entry]
# Twelve columns fill a page, and a table takes as many of them for each of its own as it can.
GRID = (8.5,) * 12
HALF = 6
_SAME_TO_DIGITS = 6


class Report:
    def __init__(self, result: Result) -> None:
        self.result, self.assessment, self.system = result, assessment_of(result), system_of(result)
        self.case, self.results = self.assessment.case, CaseResults(result)
        self.display = self.results.display

    def find(self, key: str) -> Any:
        return self.results.find(key)

    def numbers(self, key: str) -> range:
        """Those of a list's members."""
        return range(1, self.results.count(key) + 1)

    def page(self, name: str, title: str, widths: Sequence[float] = GRID) -> Page:
        return titled_page(name, title, self.case, tuple(widths))

    def figure(self, value: Floats, kind: Kind, digits: str = "", bold: bool = False) -> Entry:
        return layout.figure(self.display, value, kind, digits=digits, bold=bold)

    def cell(self, key: str, kind: Kind, digits: str = "", bold: bool = False) -> Entry:
        """A result by its key. A head may be shown as a difference of pressure, and the other way round."""
        return self.figure(self.results.number_as(key, kind), kind, digits, bold)

    def motor(self, power: Floats, pump: int) -> Row:
        """A motor's size and its unit, which is that of its standard whatever the other powers are shown in."""
        system = motor_units(self.assessment.ratings[pump - 1].motor_standard)
        cell = layout.figure(system, power, POWER, digits="General")
        return [replace(cell, value=cell.value and round(cell.value, 2)), Entry(system.label(POWER), "unit")]

    def unit(self, kind: Kind) -> Entry:
        return Entry(self.display.label(kind), "unit")

    def labelled(self, label: str, kind: Kind) -> str:
        return f"{label}, {unit}" if (unit := self.display.label(kind)) else label


def spread(cells: Sequence[Entry], room: int, widest: int = 12) -> Row:
    """The cells, each over an equal share of so many columns. What is left over comes after them."""
    span = min(room // len(cells), widest)
    rest = room - span * len(cells)
    filler = [Entry(None, cells[0].style, span=rest)] if rest and cells[0].style == "column" else []
    return [*(replace(cell, span=span) for cell in cells), *filler]


def in_groups(items: Sequence[Item], most: int) -> Iterator[Sequence[Item]]:
    """As few groups as can be, of nearly equal size."""
    count = -(-len(items) // most)
    return (items[len(items) * at // count : len(items) * (at + 1) // count] for at in range(count))


def figures_in(rows: Iterable[Iterable[Entry]]) -> Hashable:
    """What some rows show, to compare them by."""
    values = (cell.value for row in rows for cell in row)
    return tuple(f"{each:.{_SAME_TO_DIGITS}g}" if isinstance(each, float) else each for each in values)


def alike(items: Iterable[Item], shown: Callable[[Item], Hashable]) -> list[list[Item]]:
    """Those that would show the same, such as identical pumps, together."""
    groups: dict[Hashable, list[Item]] = {}
    for item in items:
        groups.setdefault(shown(item), []).append(item)
    return list(groups.values())


def pumps_title(report: Report, numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return str(report.find(f"pumps.#{numbers[0]}.labels.title"))
    return f"Pumps {joined([report.case.pumps[number - 1].name or str(number) for number in numbers])}, each"


def add_halves(page: Page, blocks: Sequence[Sequence[Row]], right_starts: int) -> tuple[range, range]:
    """Write blocks of rows down the left of the page and then down its right, and give the rows that each side took."""
    sizes = [len(block) + 1 for block in blocks]
    cut = min(range(1, len(blocks) + 1), key=lambda at: max(sum(sizes[:at]), sum(sizes[at:])))
    top, taken = page.row, []
    for column, side in ((1, blocks[:cut]), (right_starts, blocks[cut:])):
        page.row = top
        for block in side:
            for row in block:
                page.add(*row, column=column)
            page.row += 1
        taken.append(range(top, page.row))
    page.row = max(each.stop for each in taken)
    return taken[0], taken[1]


def add_notes(page: Page, *notes: str) -> None:
    if text := " ".join(filter(None, notes)):
        page.across(text, "note")
