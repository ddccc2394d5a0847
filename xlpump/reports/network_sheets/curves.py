"""The Curves sheet of a network: each pump's curve, and the system curve that it sees."""

from __future__ import annotations

from functools import partial

from xlpump.reports.case_book import CaseBook
from xlpump.reports.circuit_sheets.curves import add_traces, duty_marks
from xlpump.results.charts import duty_of_one
from xlpump.results.network_traces import pump_traces
from xlpump.results.traces import points_as_read
from xlpump.sheets.layout import Chart, Page
from xlpump.sheets.title_block import titled_page

_CHART_ROWS = 22
_MOST_CHARTS = 12


def curves_page(book: CaseBook) -> Page | None:
    traces = {
        index: found for index, _ in book.case.running[:_MOST_CHARTS] if (found := pump_traces(book.assessment, index))
    }
    if not traces:
        return None
    page, charts = titled_page("Curves", "Pump and system curves", book.case, (12.0,) * 10), []
    for number, index in enumerate(traces):
        if number > 0 and number % 2 == 0:
            page.break_page()
        place = page.chart_space(_CHART_ROWS)
        page.row += _CHART_ROWS
        titles = page.area((page.row, 4)), page.area((page.row, 5))
        marks = duty_marks(book, page, partial(duty_of_one, index))
        charts.append((titles, marks, place))
        page.row += 1
    page.across(
        "Flows and heads are those of one pump. In a system curve, each control valve that sets the head is at its"
        " stated opening. A scenario's curve is at the corner that takes the most head.",
        "note",
    )
    page.break_page()
    for (index, found), (titles, marks, place) in zip(traces.items(), charts, strict=True):
        label = book.case.pump_label(index)
        page.row += 1
        page.across(label[0].upper() + label[1:], "strong")
        lines = add_traces(book, page, [*found, *points_as_read(book.case, [index])])
        page.charts.append(Chart(f"What {label} sees", *titles, (*lines, *marks), place))
    return page
