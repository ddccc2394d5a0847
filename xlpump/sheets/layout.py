"""A sheet's layout as plain data: each cell with its value and, where it has one, the formula that gives it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlpump.hydraulics import Floats
from xlpump.results.figures import plain_number
from xlpump.sheets.drawing import Drawing
from xlpump.units import Display, Kind, System
from xlpump.xlsx.address import Area, Position

# Three or four significant figures. Small numbers come first, because only a format's first section is
# sure to show a minus sign.
DIGITS = "[<10]#,##0.00;[<1000]0.0;#,##0"
FINE = "[<1]#,##0.000#;[<100]0.00;#,##0.0"
PRESSURES = "[<10]#,##0.00#;[<1000]0.0;#,##0"
WHOLE = "#,##0"
PERCENT = "0.0%"
_DIGITS_BY_DIMENSION = {"pressure": PRESSURES}
# Two halves of label, two figures and a unit.
HALVES = (27.0, 10.0, 10.0, 10.0) * 2


class Rule(NamedTuple):
    """What an input cell accepts."""

    choices: tuple[str, ...] = ()
    kind: Kind | None = None
    offers: tuple[str, ...] = ()
    listed_in: str = ""  # the name of a range of offers, where they are too many to spell out


@dataclass(slots=True)
class Entry:
    """A cell. A report holds its value, and a live workbook its formula where it has one."""

    value: Any = None
    style: str = "text"
    formula: str = ""
    name: str = ""
    digits: str = ""
    span: int = 1
    block: tuple[int, int] | None = None  # the rows and columns that an array formula fills
    lines: int = 0  # of text that its row has room for, where a formula fetches the text
    rule: Rule | None = None  # makes it an input
    rows: int = 1  # that it is merged down over
    link: str = ""  # the sheet that a click on it goes to


class Series(NamedTuple):
    title: Area
    x: Area
    y: Area
    look: str = "line"  # line, dashed, dotted, point or dots
    colour: int = 0
    label: tuple[int, str] | None = None  # the point that bears its name, and on which side: t, b, l or r


class Chart(NamedTuple):
    title: str
    # LibreOffice doesn't follow a title's cell. So where the units can change, a cell gives them, and these are words.
    x_title: Area | str
    y_title: Area | str
    series: tuple[Series, ...]
    place: Area
    bars: bool = False
    y_digits: str = "General"
    live: bool = False  # it has no legend, and points with a negative x are out of sight


@dataclass
class Page:
    title: str
    widths: Sequence[float] = HALVES
    landscape: bool = False
    hidden: bool = False
    entries: dict[Position, Entry] = field(default_factory=dict)
    ranges: dict[str, Area] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    toned: list[tuple[Area, str, str]] = field(default_factory=list)  # of styling.TONES, where a formula holds
    heights: dict[int, float] = field(default_factory=dict)  # of the rows that don't follow their text, in points
    folded_rows: set[int] = field(default_factory=set)  # behind a + in the margin
    folded_columns: set[int] = field(default_factory=set)
    on_screen: bool = False  # its type is a point larger than a report's
    cursor: Position = (1, 1)
    opens: bool = False  # the workbook opens on it
    frozen_rows: int = 0
    repeated_rows: int = 0  # at the top of each printed page
    one_page: bool = False  # in height too, so that no chart is cut in two
    breaks: tuple[int, ...] = ()  # the rows that end a printed page
    row: int = 1  # the next free one

    def area(self, first: Position, last: Position | None = None) -> Area:
        return Area(self.title, first, last or first)

    def add(self, *entries: Entry | str | None, column: int = 1) -> None:
        """Write a row. Text is a label, and None an empty ruled cell."""
        for entry in entries:
            cell = entry if isinstance(entry, Entry) else Entry(entry)
            self.entries[self.row, column] = cell
            column += cell.span
        self.row += 1

    def break_page(self) -> None:
        """Start a new printed page at the next free row."""
        self.breaks += (self.row - 1,)

    def across(self, text: str, style: str, formula: str = "") -> None:
        self.add(Entry(text, style, formula, span=len(self.widths)))

    def point(self, column: int, colour: int) -> Series:
        """A chart's marker for the row about to be written: its label, then x and y from `column`."""
        label, x, y = (self.area((self.row, each)) for each in (1, column, column + 1))
        return Series(label, x, y, "point", colour)

    def chart_space(self, rows: int, first_column: int = 1, last_column: int = 0) -> Area:
        return self.area((self.row, first_column), (self.row + rows - 1, last_column or len(self.widths)))


def heading(text: str, span: int = 1) -> Entry:
    return Entry(text, "heading", span=span)


def column_heads(*texts: str) -> list[Entry]:
    return [heading(texts[0]), *(Entry(text, "column") for text in texts[1:])]


def figure(
    system: System | Display,
    value: Floats,
    kind: Kind,
    formula: str = "",
    name: str = "",
    digits: str = "",
    bold: bool = False,
) -> Entry:
    """An SI result in the sheet's units."""
    digits = digits or (PERCENT if kind.percent else _DIGITS_BY_DIMENSION.get(kind.dimension, DIGITS))
    number = plain_number(system.from_si(value, kind))
    return Entry(number, "total" if bold else "number", formula, name, digits)


def unit_label(system: System | Display, kind: Kind, style: str = "unit", around: str = "{}", span: int = 1) -> Entry:
    """A label that follows the units switch, or else is in the units of a case's [display] table."""
    if isinstance(system, Display):
        return Entry(around.format(system.label(kind)), style, span=span)
    us, si = (around.format(each.label(kind)) for each in System)
    return Entry(
        us if system is System.US else si, style, f'IF(units="SI","{si}","{us}")' if us != si else "", span=span
    )


def unit_head(system: System | Display, label: str, kind: Kind, style: str = "column") -> Entry:
    """A column's heading, with the unit where its figures have one."""
    return unit_label(system, kind, style, label + ", {}" if kind.us else label)
