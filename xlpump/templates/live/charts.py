"""The charts of a live workbook. Each line bears its name, and one that the case doesn't have is out of sight."""

from xlpump.results.sheet_charts import MAIN_POINTS, OTHER_POINTS
from xlpump.sheets.layout import Chart, Entry, Series
from xlpump.templates.live.book import LiveBook
from xlpump.units import Kind, kinds
from xlpump.xlsx.address import Area

_OUT_OF_SIGHT = -1000
# Their colours, and where each bears its name, clear of the duty and of one another.
_OTHERS = ((4, (10, "l")), (3, (3, "b")), (6, (2, "t")))


class Charts:
    """Two sheets show the same lines, which are fetched once."""

    def __init__(self, book: LiveBook) -> None:
        self._book, self.are_of_a_network = book, book.is_network
        self._heads = (
            *(
                self._series(f"others.#{number}", OTHER_POINTS, "dashed", colour, label)
                for number, (colour, label) in enumerate(_OTHERS, 1)
            ),
            self._series("pump", MAIN_POINTS, "line", 0, (2, "t")),
            self._series("system", MAIN_POINTS, "line", 1, (3, "b")),
            self._series("rated", 1, "point", 1, (0, "b")),
            self._series("operating", 1, "point", 2, (0, "r")),
        )

    def caption(self, span: int) -> Entry:
        """The heading over them, with their units."""
        flow, head = map(self._book.working.label, (kinds.FLOW, kinds.HEAD))
        return Entry(None, "heading", f'"Curves: "&{head}&" against "&{flow}', span=span, lines=1)

    def _series(self, key: str, points: int, look: str, colour: int, label: tuple[int, str] | None = None) -> Series:
        solver, key = self._book.solver, f"sheets.chart.{key}"
        xs, ys = (
            solver.column([f"{key}.{axis}.#{point + 1}" for point in range(points)], blank)
            for axis, blank in (("x", _OUT_OF_SIGHT), ("y", 0))
        )
        return Series(solver.area(f"{key}.name"), xs, ys, look, colour, label)

    def heads(self, place: Area) -> Chart:
        return Chart("", "Flow", "Head", self._heads, place, live=True)

    def along_the_curve(self, key: str, title: str, kind: Kind, place: Area) -> Chart:
        series = [self._series(key, OTHER_POINTS, "line", 0, (3, "t") if key == "npshr" else None)]
        if key == "npshr":
            series.append(self._series("npsha", OTHER_POINTS, "line", 1, (3, "b")))
        digits = "0%" if kind.percent else "General"
        return Chart("", "Flow", title, tuple(series), place, y_digits=digits, live=True)
