"""The report of a surge study: a page of verdicts, and a page of charts for each event."""

import numpy as np

from xlpump.circuit.studies.surge.events import Event
from xlpump.hydraulics import Array, Floats
from xlpump.reports.chart_data import ChartData
from xlpump.reports.check_table import WIDTHS, add_check_table
from xlpump.reports.pump_report.printing import fitted, space
from xlpump.results.part import figures_declared
from xlpump.results.surge import EVENTS, Surge, SurgeResult, governing, study_of
from xlpump.sheets.layout import Chart, Entry, Page, figure, heading
from xlpump.sheets.title_block import titled_page
from xlpump.units import Kind
from xlpump.units.kinds import LENGTH, SECONDS
from xlpump.units.kinds import VESSEL_PRESSURE as PRESSURE

_ROWS = {
    "flow": "Flow before it",
    "max_pressure": "Highest pressure in the line",
    "min_pressure": "Lowest pressure in the line",
    "max_pressure_at_pump": "Highest pressure at the pump",
}
_MOST_POINTS, _CHART_HEIGHT = 300, 290
_METHOD = (
    "By the method of characteristics, on the discharge line, with steady friction and pipes that are anchored"
    " throughout. The limits are the case's own. This is no claim of compliance with a standard."
)


def _add_figures(page: Page, result: SurgeResult) -> None:
    study = study_of(result)
    display, events = (
        study.case.display,
        {title: each for name, title in EVENTS.items() if (each := getattr(result, name))},
    )

    def add(label: str, kind: Kind, *values: Floats) -> None:
        cells = [figure(display, each, kind) for each in values]
        for cell in cells:
            cell.span = 2
        page.add(Entry(f"{label}, {display.label(kind)}", span=3), *cells)

    page.add(heading("In the worst condition", 3), *(Entry(title, "column", span=2) for title in events))
    for key, label in _ROWS.items():
        declared = figures_declared(Surge)[key]
        add(label, declared.kind, *(declared.of(each).value for each in events.values()))
    page.add(
        Entry("Does a cavity form?", span=3),
        *(Entry("yes" if each.cavitates else "no", "number", span=2) for each in events.values()),
    )
    if study.closures:
        add("Closing time", SECONDS, governing(study.closures).start.closing_time or 0.0)
        add("Shortest safe closing time", SECONDS, study.safe_closing_time)
    page.row += 1
    page.add(heading("The line", 5))
    for label, key in (("Wave speed", "wave_speed"), ("A wave's round trip", "round_trip")):
        declared = figures_declared(SurgeResult)[key]
        add(label, declared.kind, declared.of(result).value)
    add("Design pressure", PRESSURE, study.case.surge.design_pressure)
    page.add(Entry("Allowance for a surge", span=3), Entry(study.case.surge.allowance, "number", digits="0%", span=2))
    page.row += 1


def _thinned(xs: Array, ys: Array) -> tuple[Array, Array]:
    """Few enough points for a chart, with every peak and trough among them."""
    pieces = np.array_split(np.arange(len(xs)), min(len(xs), _MOST_POINTS // 2))
    kept = np.unique([0, len(xs) - 1, *(each[pick(ys[each])] for each in pieces for pick in (np.argmin, np.argmax))])
    return xs[kept], ys[kept]


def _charts_page(title: str, event: Event, data: ChartData) -> Page:
    start, case = event.start, event.start.case
    page = titled_page(title, title, case, (12.75,) * 8)
    second = "At the line's end" if start.closing_time is None else "Before the valve"
    in_time = tuple(
        data.series(label, *_thinned(event.times, event.history[:, at]), SECONDS, PRESSURE, colour=at)
        for at, label in enumerate(("At the pump", second))
    )
    along = [
        data.series(label, *_thinned(event.distances, pressures), LENGTH, PRESSURE, colour=colour)
        for label, pressures, colour in (
            ("Highest", event.highest, 1),
            ("Steady", event.steady, 0),
            ("Lowest", event.lowest, 2),
        )
    ]
    for label, limit, look in (
        ("Allowed", case.surge.highest_allowed(case.atmosphere), "dashed"),
        ("Vapor pressure", case.vapor_pressure, "dotted"),
    ):
        if not np.isnan(limit):
            along.append(data.series(label, event.distances[[0, -1]], [limit] * 2, LENGTH, PRESSURE, look, 7))
    for name, x_axis, series in (
        ("Pressure against time", data.axis("Time", SECONDS), in_time),
        ("Pressure along the line", data.axis("Distance from the pump", LENGTH), tuple(along)),
    ):
        rows = space(page, _CHART_HEIGHT)
        page.charts.append(
            Chart(name, x_axis, data.axis("Pressure", PRESSURE), series, page.area((rows[0], 1), (rows[-1], 8)))
        )
        page.row = rows.stop + 1
    if event.cavitates:
        page.across("Both charts stop where the cavity forms. Its collapse can give far more than they show.", "alert")
    counts, step, _ = start.grid()
    where = ", ".join([start.point.name, *start.condition.parts])
    page.across(f"From {where}. The grid has {sum(counts):,} reaches, and steps of {step:.3g} s.", "note")
    return page


def surge_pages(result: SurgeResult) -> list[Page]:
    study = study_of(result)
    page, data = titled_page("Surge", "Surge study", study.case, WIDTHS), ChartData(study.case.display)
    _add_figures(page, result)
    add_check_table(page, result.checks.that_apply)
    page.add(heading("What was estimated or assumed", len(WIDTHS)))
    for note in study.notes:
        page.across(note, "text")
    page.row += 1
    page.across(_METHOD, "note")
    pairs = zip(EVENTS.values(), (study.closures, study.trips), strict=True)
    charts = [_charts_page(title, governing(events), data) for title, events in pairs if events]
    return [*map(fitted, (page, *charts)), data.page]
