"""The points of a workbook's charts, on a hidden sheet."""

from typing import Any

from xlpump.sheets.layout import Entry, Page, Series, figure
from xlpump.sheets.table import Table
from xlpump.units import Display, Kind
from xlpump.xlsx.address import Area


class ChartData:
    def __init__(self, display: Display) -> None:
        self._display, self.page = display, Page("Chart data", (30.0, 14.0), hidden=True)

    def _words(self, text: str) -> Area:
        self.page.add(Entry(text, "strong"))
        return self.page.area((self.page.row - 1, 1))

    def axis(self, label: str, kind: Kind) -> Area:
        """The cell of an axis's title."""
        return self._words(", ".join(filter(None, [label, self._display.label(kind)])))

    def series(
        self, title: str, xs: Any, ys: Any, x_kind: Kind, y_kind: Kind, look: str = "line", colour: int = 0
    ) -> Series:
        """Write a line's points, which are in SI."""
        name, points = self._words(title), Table(self.page, ("x", "y"))
        for x, y in zip(xs, ys, strict=True):
            points.add({"x": figure(self._display, x, x_kind), "y": figure(self._display, y, y_kind)})
        return Series(name, points.column("x"), points.column("y"), look, colour)
