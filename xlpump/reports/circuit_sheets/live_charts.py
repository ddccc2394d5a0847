"""The Curves sheet of a live workbook. Its charts' spare lines are out of sight."""

from xlpump.reports.case_book import CaseBook
from xlpump.results.traces import STEPS
from xlpump.sheets.layout import Chart, Entry, Page, Series, heading, unit_head
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, HEAD, POWER

_WIDTHS = (10.5,) * 12
_MAIN_ROWS, _SMALL_ROWS = 22, 14
_LINES, _MARKS = 8, 6
_COLOURS = (0, 1, 4, 5, 6, 7, 3, 2)
_MARK_COLOURS = (2, 3, 4, 5, 6, 7)
_SYMBOLS = "●■◆▲"
_OUT_OF_SIGHT = -1
_MOST_PUMP_CHARTS = 6
_OF_A_PUMP = (
    ("Flow", "flow", FLOW),
    ("Head", "head", HEAD),
    ("Power", "power", POWER),
    ("NPSHA", "npsha", HEAD),
    ("NPSHR", "npshr", HEAD),
)
Axis = tuple[str, Kind]


def _series(book: CaseBook, key: str, ends: list[str], look: str, colour: int) -> Series:
    sheet = book.solver_sheet
    xs, ys = (
        sheet.plotted([f"{key}.{axis}{end}" for end in ends], blank) for axis, blank in (("x", _OUT_OF_SIGHT), ("y", 0))
    )
    return Series(sheet.area(f"{key}.name"), xs, ys, look, colour)


def _legend(book: CaseBook, page: Page, series: list[Series], first: int, last: int) -> None:
    span, marks, entries = min(4, last - first + 1), 0, []
    for each in series:
        symbol = {"line": "━━", "dashed": "╍╍"}.get(each.look) or _SYMBOLS[(marks := marks + 1) % len(_SYMBOLS) - 1]
        entries.append(
            Entry(None, f"legend{each.colour}", f'IF({each.title}="","","{symbol} "&{each.title})', span=span)
        )
    across = (last - first + 1) // span
    for start in range(0, len(entries), across):
        page.add(*entries[start : start + across], column=first)


def _chart(
    book: CaseBook,
    page: Page,
    title: str,
    key: str,
    axes: tuple[Axis, Axis],
    lines: int,
    marks: int = 0,
    columns: tuple[int, int] = (1, len(_WIDTHS)),
) -> None:
    points = [f".#{step + 1}" for step in range(STEPS + 1)]
    series = [
        *(_series(book, f"{key}.marks.#{at + 1}", [""], "point", _MARK_COLOURS[at]) for at in range(marks)),
        *(
            _series(book, f"{key}.lines.#{at + 1}", points, "line" if at < 2 else "dashed", _COLOURS[at])
            for at in range(lines)
        ),
    ]
    rows = _MAIN_ROWS if columns[1] - columns[0] > 4 else _SMALL_ROWS
    place, top = page.chart_space(rows, *columns), page.row
    for label, kind in axes:  # behind the chart, which takes its titles from them
        page.add(unit_head(book.system, label, kind, "note"), column=columns[0] + 1)
    titles = [page.area((row, columns[0] + 1)) for row in (top, top + 1)]
    digits = "0%" if axes[1][1].percent else "General"
    page.charts.append(
        Chart(title, titles[0], titles[1], (*series[marks:], *series[:marks]), place, y_digits=digits, live=True)
    )
    page.row = top + rows
    if len(series) > 1:
        _legend(book, page, series, *columns)


def _each_pump(book: CaseBook, page: Page) -> None:
    points, pumps = {"rated": "At rated flow", "operating_point": "At the operating point"}, book.slots("pumps", 3, 1)
    page.add(heading("", 2), *(Entry(title, "column", span=len(_OF_A_PUMP)) for title in points.values()))
    page.add(
        heading("Each pump", 2),
        *(unit_head(book.system, label, kind) for _ in points for label, _, kind in _OF_A_PUMP),
    )
    for pump in (f"pumps.#{number}" for number in pumps):
        figures = (book.result(f"{point}.{pump}.{key}", kind) for point in points for _, key, kind in _OF_A_PUMP)
        page.add(book.words(f"duty.{pump}.name", span=2), *figures)
    page.add(book.words("labels.notes", "note", len(_WIDTHS), 2))


def _of_one_path(book: CaseBook, page: Page) -> None:
    _chart(book, page, "Pump and system curves", "charts.head", (("Flow", FLOW), ("Head", HEAD)), _LINES, _MARKS)
    top = page.row
    for at, (title, kind, lines) in enumerate(
        (("Efficiency", kinds.EFFICIENCY, 1), ("Power", POWER, 1), ("NPSH", HEAD, 2))
    ):
        page.row = top
        _chart(
            book,
            page,
            title,
            f"charts.{title.lower()}",
            (("Flow", FLOW), (title, kind)),
            lines,
            columns=(4 * at + 1, 4 * at + 4),
        )
    book.say_if_more(page, {"charts.head.lines": _LINES, "charts.head.marks": _MARKS})
    book.notes(
        page,
        "Curves are for the pumped liquid and all running pumps together. In a system curve, any control"
        " valve is at its opening for normal flow.",
    )


def _of_network(book: CaseBook, page: Page) -> None:
    pumps = book.slots("pumps", 2)[:_MOST_PUMP_CHARTS]
    for number in pumps:
        if number > 1 and number % 2:
            page.break_page()
        _chart(
            book,
            page,
            f"What pump {number} sees",
            f"pumps.#{number}.chart",
            (("Flow", FLOW), ("Head", HEAD)),
            _LINES,
            _MARKS,
        )
    if len(pumps) % 2 == 0:
        page.break_page()
    axes = ("Length of pipe", kinds.LENGTH), ("Pressure", kinds.VESSEL_PRESSURE)
    _chart(book, page, "Pressure along the path that governs", "charts.profile", axes, 5)
    book.say_if_more(page, {"pumps": len(pumps), "scenarios": _MARKS - 2})
    book.notes(
        page, "Flows and heads are those of one pump. A scenario's curve is at the corner that takes the most head."
    )


def live_curves_page(book: CaseBook) -> Page:
    page = book.page("Curves", "Pump and system curves", _WIDTHS)
    _each_pump(book, page)
    (_of_network if book.case.network else _of_one_path)(book, page)
    return page
