"""The Curves sheet: the pump and system curves with the operating point, then efficiency, power and NPSH."""

import numpy as np

from xlpump.circuit.solving import solver_for
from xlpump.hydraulics import Floats
from xlpump.reports.case_book import CaseBook
from xlpump.results.charts import Duty, duty_of_all, marks
from xlpump.results.performance import Column, performance
from xlpump.results.traces import STEPS, Trace, points_as_read, traces
from xlpump.sheets.layout import DIGITS, Chart, Entry, Page, Series, figure, heading, unit_head, unit_label
from xlpump.sheets.table import Table
from xlpump.sheets.title_block import titled_page
from xlpump.units import System
from xlpump.units.kinds import FLOW, HEAD

_SMALL_CHARTS = {"Efficiency": ("efficiency",), "Power": ("power",), "NPSH": ("npsha", "npshr")}
_MAIN_ROWS, _SMALL_ROWS = 27, 16


def has_curves(book: CaseBook) -> bool:
    """A system curve alone is worth a sheet where there are several to compare."""
    several = len(book.assessment.conditions) > 1 or book.case.pumps[0].curve_is_assumed
    return bool(book.path.pump_set) or (several and not solver_for(book.case).why_no_system_curve)


def add_head_curve(page: Page, system: System, title: str, flows: Floats, heads: Floats, column: int) -> Series:
    """Write a curve's points in two columns, and return them as a chart's series."""
    page.add(heading(title, 2), column=column)
    page.add(unit_head(system, "Flow", FLOW), unit_head(system, "Head", HEAD), column=column)
    points = Table(page, ("flow", "head"), column)
    for flow, head in zip(np.asarray(flows), np.asarray(heads), strict=True):
        points.add({"flow": figure(system, flow, FLOW), "head": figure(system, head, HEAD, digits=DIGITS)})
    return Series(points.head("flow", above=2), points.column("flow"), points.column("head"))


def add_traces(book: CaseBook, page: Page, found: list[Trace]) -> list[Series]:
    """Write their points, two columns to each, and return them as a chart's series."""
    series, across = [], len(page.widths) // 2
    for start in range(0, len(found), across):
        top = bottom = page.row + 1
        for index, trace in enumerate(found[start : start + across]):
            page.row = top
            points = add_head_curve(page, book.system, trace.title, trace.flows, trace.heads, 2 * index + 1)
            series.append(points._replace(look=trace.look, colour=trace.colour))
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


def _table(book: CaseBook, page: Page, columns: list[Column]) -> dict[str, Series]:
    """Write them, and return each against the flow, by its key."""
    page.row += 1
    page.add(*(unit_head(book.system, each.label, each.kind) for each in columns))
    table = Table(page, (each.key for each in columns))
    for index in range(STEPS + 1):
        table.add(
            {
                each.key: book.figure(np.asarray(each.values)[index], each.kind, "" if each.kind.percent else DIGITS)
                for each in columns
            }
        )
    return {each.key: Series(table.head(each.key), table.column("flow"), table.column(each.key)) for each in columns}


def curves_page(book: CaseBook) -> Page:
    case = book.case
    page = titled_page("Curves", "Pump and system curves", case, (12.0,) * 10)
    columns = performance(book.assessment)
    known = {column.key for column in columns if not np.isnan(column.values).all()}
    small = [
        (title, shown) for title, keys in _SMALL_CHARTS.items() if (shown := [key for key in keys if key in known])
    ]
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
        "The system curves have the control valve at its opening for normal flow." if solver.holds_flow else "",
        "A scenario's system curve is at the corner that takes the most head. The small charts leave scenarios out."
        if case.scenarios
        else "",
        "Curves are for the pumped liquid and all running pumps together, and stop at the vendor's last point.",
        "The points as read are those of one pump, before any change of speed, impeller or liquid."
        if case.pumps[0].points
        else "",
    )
    for note in filter(None, notes):
        page.across(note, "note")
    page.break_page()
    lines = add_traces(book, page, [*traces(book.assessment), *points_as_read(case, range(len(case.pumps)))])
    page.charts.append(Chart("Pump and system curves", flow_title, head_title, (*lines, *duties), main_place))
    curves = _table(book, page, columns) if small else {}
    for (title, keys), place in zip(small, places, strict=True):
        series = tuple(curves[key]._replace(colour=1 if key == "npshr" else 0) for key in keys)
        y_title = head_title if title == "NPSH" else curves[keys[0]].title
        digits = "0%" if title == "Efficiency" else "General"
        page.charts.append(Chart(title, flow_title, y_title, series, place, y_digits=digits))
    book.notes(page)
    return page
