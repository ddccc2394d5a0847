"""The Profile sheet: the pressure along the path that governs."""

from __future__ import annotations

import math

from xlpump.circuit.solving.network.routes import routes
from xlpump.reports.case_book import CaseBook
from xlpump.results.profile import places
from xlpump.results.shown_points import shown_points
from xlpump.sheets.layout import Chart, Page, Series, column_heads, heading, unit_label
from xlpump.sheets.title_block import titled_page
from xlpump.units import kinds

_CHART_ROWS = 24


def profile_page(book: CaseBook) -> Page | None:
    points = shown_points(book.assessment)
    guide = book.assessment.duty("rated") or book.assessment.operating
    if not (guide and (found := routes(guide, 1))):
        return None
    page = titled_page("Profile", "Pressure along the path that governs", book.case, (28, *[12.0] * 7))
    place, top = page.chart_space(_CHART_ROWS), page.row + _CHART_ROWS + 2
    page.row = top - 1
    page.add(
        heading("", 3), unit_label(book.system, kinds.VESSEL_PRESSURE, "heading", "Pressure, {}", span=len(points) + 1)
    )
    lengths = (
        unit_label(book.system, kinds.LENGTH, "column", f"{label}, {{}}") for label in ("Length of pipe", "Level")
    )
    page.add(heading("Place"), *lengths, *column_heads("", *points, "Vapor pressure")[1:])
    for same in zip(*(places(found[0], point) for point in points.values()), strict=True):
        name, distance, elevation, _ = same[0]
        pressures = (
            book.figure(each, kinds.VESSEL_PRESSURE) for each in (*(each[3] for each in same), book.case.vapor_pressure)
        )
        page.add(name, book.figure(distance, kinds.LENGTH), book.figure(elevation, kinds.ELEVATION), *pressures)
    series = [
        Series(
            page.area((top, 4 + n)),
            page.column(2, top + 1),
            page.column(4 + n, top + 1),
            "dashed" if n == len(points) else "line",
            7 if n == len(points) else n,
        )
        for n in range(len(points) + (not math.isnan(book.case.vapor_pressure)))
    ]
    title = f"From {found[0][0].start} to {found[0][-1].end}"
    page.charts.append(Chart(title, page.area((top, 2)), page.area((top - 1, 4)), tuple(series), place))
    book.notes(
        page, "The points are joined by straight lines: a valve or an exchanger makes a step somewhere along its line."
    )
    return page
