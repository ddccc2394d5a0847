"""The Profile sheet: the pressure along the path that governs."""

from __future__ import annotations

import math

from xlpump.circuit.solving.network.routes import routes
from xlpump.reports.case_book import CaseBook
from xlpump.results.profile import places
from xlpump.results.shown_points import shown_points
from xlpump.sheets.layout import Chart, Page, Series, column_heads, heading, unit_label
from xlpump.sheets.table import Table
from xlpump.sheets.title_block import titled_page
from xlpump.units import kinds

_CHART_ROWS = 24


def profile_page(book: CaseBook) -> Page | None:
    points = shown_points(book.assessment)
    guide = book.assessment.duty("rated") or book.assessment.operating
    if not (guide and (found := routes(guide, 1))):
        return None
    page = titled_page("Profile", "Pressure along the path that governs", book.case, (28, *[12.0] * 7))
    place = page.chart_space(_CHART_ROWS)
    page.row += _CHART_ROWS + 1
    page.add(
        heading("", 3), unit_label(book.system, kinds.VESSEL_PRESSURE, "heading", "Pressure, {}", span=len(points) + 1)
    )
    lengths = (
        unit_label(book.system, kinds.LENGTH, "column", f"{label}, {{}}") for label in ("Length of pipe", "Level")
    )
    page.add(heading("Place"), *lengths, *column_heads("", *points, "Vapor pressure")[1:])
    table = Table(page, ("place", "distance", "level", *points, "vapor"))
    vapor = book.figure(book.case.vapor_pressure, kinds.VESSEL_PRESSURE)
    for same in zip(*(places(found[0], point) for point in points.values()), strict=True):
        name, distance, elevation, _ = same[0]
        row = {
            title: book.figure(pressure, kinds.VESSEL_PRESSURE)
            for title, (*_, pressure) in zip(points, same, strict=True)
        }
        row |= {"distance": book.figure(distance, kinds.LENGTH), "level": book.figure(elevation, kinds.ELEVATION)}
        table.add({"place": name, **row, "vapor": vapor})
    looks = {title: ("line", colour) for colour, title in enumerate(points)}
    if not math.isnan(book.case.vapor_pressure):
        looks["vapor"] = "dashed", 7
    series = tuple(
        Series(table.head(name), table.column("distance"), table.column(name), *look) for name, look in looks.items()
    )
    title = f"From {found[0][0].start} to {found[0][-1].end}"
    page.charts.append(Chart(title, table.head("distance"), table.head(next(iter(points)), above=2), series, place))
    book.notes(
        page, "The points are joined by straight lines: a valve or an exchanger makes a step somewhere along its line."
    )
    return page
