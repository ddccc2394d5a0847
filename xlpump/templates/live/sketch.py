"""The drawing on the Start sheet, which shows what each height and pressure means. Its labels are cells."""

from xlpump.sheets import symbols
from xlpump.sheets.drawing import Box, Drawing, Outline, Shape
from xlpump.sheets.layout import Entry, Page
from xlpump.sheets.symbols import INK, LIQUID, PAPER
from xlpump.templates.live.book import LiveBook
from xlpump.templates.live.working import or_blank, rounded
from xlpump.units import kinds

COLUMNS, ROWS = 15, 8
_WIDTH, _HIGH = 402, 21  # in pixels: the drawing, and one of its rows
_DATUM, _FAINT = 6.4 * _HIGH, "8A93A5"


def _height(x: float, top: float) -> list[Shape]:
    ends = ([(x - 3, y + way), (x, y), (x + 3, y + way)] for y, way in ((top, 6), (_DATUM, -6)))
    return [Outline(points, _FAINT, width=0.75) for points in ([(x, top), (x, _DATUM)], *ends)]


def _shapes() -> list[Shape]:
    left, right, rim, level, floor = 14, 74, 2.1 * _HIGH, 3.1 * _HIGH, 5.1 * _HIGH
    pump, riser, inlet, vessel = 186, 276, 1.9 * _HIGH, 336
    return [
        Outline([(2, _DATUM), (_WIDTH - 4, _DATUM)], _FAINT, width=0.5, dashed=True),
        Box(left, level, right - left, floor - level, "rect", "", LIQUID),
        Outline([(left, rim), (left, floor), (right, floor), (right, rim)], INK, width=1.5),
        Outline([(44, floor), (44, _DATUM), (pump, _DATUM)], INK, width=1.5),
        Outline([(pump, _DATUM - 13), (riser, _DATUM - 13), (riser, inlet), (vessel, inlet)], INK, width=1.5),
        Box(pump - 13, _DATUM - 13, 26, 26, "ellipse", INK, PAPER),
        *symbols.arrow(238, _DATUM - 13, 1, INK),
        Box(vessel, 1.1 * _HIGH, 48, 2 * _HIGH, "roundRect", INK, LIQUID),
        *_height(86, level),
        *_height(300, inlet),
    ]


def _as_typed(symbol: str, name: str) -> str:
    below = f'&IF(N({name})<0,", below","")' if symbol == "Z1" else ""  # the drawing can't move its tank
    return or_blank(f'"{symbol}  "&{name}&IF(ISNUMBER({name})," "&{name}_unit,""){below}')


def add_sketch(book: LiveBook, page: Page, top: int, left: int) -> None:
    def nozzle(side: str) -> str:
        pressure = book.solver.cell(f"rated.{side}_pressure.shown")
        return or_blank(f'{rounded(f"ROUND({pressure},3)")}&" "&{book.working.label(kinds.VESSEL_PRESSURE)}')

    for row, column, span, formula in (
        (1, 0, 4, _as_typed("P1", "suction_pressure")),
        (4, 3, 4, _as_typed("Z1", "suction_elevation")),
        (0, 10, 5, _as_typed("P2", "discharge_pressure")),
        (4, 12, 3, _as_typed("Z2", "discharge_elevation")),
        (7, 2, 4, nozzle("suction")),
        (7, 7, 3, nozzle("discharge")),
    ):
        page.entries[top + row, left + column] = Entry(None, "sketch", formula, span=span)
    page.entries[top + 7, left + 10] = Entry("pump centreline", "aside", span=5, lines=1)
    place = page.area((top, left), (top + ROWS - 1, left + COLUMNS - 1))
    page.drawings.append(Drawing(place, _WIDTH, ROWS * _HIGH, _shapes(), frame=""))
