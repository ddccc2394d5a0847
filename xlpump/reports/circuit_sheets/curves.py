"""The Curves sheet: the pump and system curves with the operating point, then efficiency, power and NPSH."""

import numpy as np

from xlpump.reports.case_book import CaseBook
from xlpump.results.charts import Duty, duty_of_all, marks
from xlpump.results.performance import Column, performance
from xlpump.results.traces import STEPS, Trace, points_as_read, traces
from xlpump.sheets.layout import DIGITS, Chart, Entry, Page, Series, unit_label
from xlpump.sheets.title_block import titled_page
from xlpump.units.kinds import FLOW, HEAD

_SMALL_CHARTS = (("Efficiency", (1,)), ("Power", (2,)), ("NPSH", (3, 4)))
_MAIN_ROWS, _SMALL_ROWS = 27, 16


def has_curves(book: CaseBook) -> bool:
    """A system curve alone is worth a sheet where there are several to compare."""
    several = len(book.assessment.conditions) > 1 or book.case.pumps[0].curve_is_assumed
    return bool(book.path.pump_set) or (several and not book.case.solver.why_no_system_curve)


def add_traces(book: CaseBook, page: Page, found: list[Trace]) -> list[Series]:
    """Write their points, two columns to each, and return them as a chart's series."""
    series, across = [], len(page.widths) // 2
    for start in range(0, len(found), across):
        top = bottom = page.row + 1
        for index, trace in enumerate(found[start : start + across]):
            column, page.row = 2 * index + 1, top
            page.add(Entry(trace.title, "heading", span=2), column=column)
            heads = (
                unit_label(book.system, kind, "column", f"{label}, {{}}")
                for label, kind in (("Flow", FLOW), ("Head", HEAD))
            )
            page.add(*heads, column=column)
            for flow, head in zip(trace.flows, trace.heads, strict=True):
                page.add(book.figure(flow, FLOW), book.figure(head, HEAD, digits=DIGITS), column=column)
            places = page.area((top, column)), page.column(column, top + 2), page.column(column + 1, top + 2)
            series.append(Series(*places, trace.look, trace.colour))
            bottom = max(bottom, page.row)
        page.row = bottom
    return series


def duty_marks(book: CaseBook, page: Page, duty: Duty) -> list[Series]:
    page.add(
        Entry("Duty", "heading", span=3),
        unit_label(book.system, FLOW, "column", "Flow, {}"),
        unit_label(book.system, HEAD, "column", "Head, {}"),
    )
    series = []
    for name, flow, head, colour in marks(book.assessment, duty):
        label = Entry(f"{name}: {book.system.show(flow, FLOW)}, {book.system.show(head, HEAD)}", span=3)
        series.append(page.point(4, colour))
        page.add(label, book.figure(flow, FLOW), book.figure(head, HEAD, digits=DIGITS))
    return series


def _table(book: CaseBook, page: Page, columns: list[Column]) -> list[Series]:
    top = page.row = page.row + 1
    page.add(
        *(
            unit_label(book.system, each.kind, "column", each.label + (", {}" if each.kind.us else ""))
            for each in columns
        )
    )
    for index in range(STEPS + 1):
        page.add(
            *(
                book.figure(np.asarray(each.values)[index], each.kind, digits="" if each.kind.percent else DIGITS)
                for each in columns
            )
        )
    return [
        Series(page.area((top, n)), page.column(1, top + 1), page.column(n, top + 1))
        for n in range(1, len(columns) + 1)
    ]


def curves_page(book: CaseBook) -> Page:
    case = book.case
    page = titled_page("Curves", "Pump and system curves", case, (12.0,) * 10)
    columns = performance(book.assessment)
    known = {number for number, column in enumerate(columns) if not np.isnan(column.values).all()}
    small = [(title, [n for n in numbers if n in known]) for title, numbers in _SMALL_CHARTS if known & set(numbers)]
    main_place = page.chart_space(_MAIN_ROWS)
    page.row += _MAIN_ROWS
    edges = [round(len(page.widths) * index / max(len(small), 1)) for index in range(len(small) + 1)]
    places = [page.chart_space(_SMALL_ROWS, edges[index] + 1, edges[index + 1]) for index in range(len(small))]
    page.row += (_SMALL_ROWS if small else 0) + 1
    flow_title, head_title = page.area((page.row, 4)), page.area((page.row, 5))
    duties = duty_marks(book, page, duty_of_all)
    solver = book.assessment.solver
    notes = (
        "" if solver.operating else f"There is no operating point: {solver.why_no_operating_point}.",
        "The system curves have the control valve at its opening for normal flow." * solver.holds_flow,
        "A scenario's system curve is at the corner that takes the most head. The small charts leave scenarios out."
        * bool(case.scenarios),
        "Curves are for the pumped liquid and all running pumps together, and stop at the vendor's last point.",
        "The points as read are those of one pump, before any change of speed, impeller or liquid."
        * bool(case.pumps[0].points),
    )
    for note in filter(None, notes):
        page.across(note, "note")
    page.breaks = (page.row - 1,)
    lines = add_traces(book, page, [*traces(book.assessment), *points_as_read(case, range(len(case.pumps)))])
    page.charts.append(Chart("Pump and system curves", flow_title, head_title, (*lines, *duties), main_place))
    curves = _table(book, page, columns) if small else []
    for (title, numbers), place in zip(small, places, strict=True):
        series = tuple(curves[n]._replace(colour=int(columns[n].label == "NPSHR")) for n in numbers)
        y_title = head_title if title == "NPSH" else curves[numbers[0]].title
        digits = "0%" if title == "Efficiency" else "General"
        page.charts.append(Chart(title, flow_title, y_title, series, place, y_digits=digits))
    book.notes(page)
    return page
