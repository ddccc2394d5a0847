"""The report of a test: the verdict with its charts, and then the working."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlpump.circuit.checks import Check
from xlpump.circuit.studies.pump_test.study import PumpTestStudy
from xlpump.hydraulics import Array
from xlpump.readers import schema
from xlpump.reports.as_read import add_readings
from xlpump.reports.chart_data import ChartData
from xlpump.reports.pump_report.printing import fitted, space
from xlpump.reports.pump_report.report import GRID, add_notes
from xlpump.results.pump_test import PumpTestResult, study_of
from xlpump.results.pump_test_views import chart_lines, method_in_words, verdict, wear_in_words
from xlpump.results.tree import verdict as status_in_words
from xlpump.sheets.layout import DIGITS, WHOLE, Chart, Entry, Page, figure, heading
from xlpump.sheets.title_block import titled_page
from xlpump.units import Kind, kinds
from xlpump.units.kinds import EFFICIENCY, FLOW, HEAD, POWER, SPEED

NO_CLAIM = "The limits are from public summaries of the standards, and this is no statement of compliance with one."
# Each line of a chart, with its title, look and colour.
LINES = {
    "vendor": ("Vendor's curve", "dashed", 7),
    "curve": ("Measured curve", "line", 0),
    "points": ("Measured points", "dots", 0),
    "cross": ("Tolerance", "line", 1),
    "guarantee": ("Guarantee", "dots", 1),
    "limits": ("Limits at the ends", "dots", 3),
}
CHARTS = {"head": ("Head", HEAD), "efficiency": ("Efficiency", EFFICIENCY), "power": ("Shaft power", POWER)}
_GUARANTEED = {"flow": FLOW, "head": HEAD, "efficiency": EFFICIENCY, "power": POWER, "shutoff_head": HEAD}
_LARGE, _SMALL = 330, 210  # points of height


def _add_check(page: Page, check: Check, title: str) -> None:
    value, limit, unit = check.shown
    page.add(
        Entry(title, span=2),
        *(Entry(each, "number", digits=DIGITS) for each in (value, limit)),
        Entry(unit, "unit"),
        Entry(status_in_words(check.status), "status"),
        Entry(check.message, span=6),
    )


def _add_charts(study: PumpTestStudy, page: Page, data: ChartData) -> None:
    lines = {key: line for key, line in chart_lines(study).items() if len(line.flows)}
    for names, height in ((("head",), _LARGE), (("efficiency", "power"), _SMALL)):
        if f"{names[0]}.points" not in lines:
            continue
        rows, width = space(page, height), len(GRID) // len(names)
        page.row = rows.stop
        for at, name in enumerate(names):
            label, kind = CHARTS[name]
            series = tuple(
                data.series(title, *lines[f"{name}.{key}"], FLOW, kind, look, colour)
                for key, (title, look, colour) in LINES.items()
                if f"{name}.{key}" in lines
            )
            place = page.area((rows[0], at * width + 1), (rows[-1], (at + 1) * width))
            axes = data.axis("Flow", FLOW), data.axis(label, kind)
            page.charts.append(Chart("", *axes, series, place, y_digits="0%" if kind.percent else "General"))


def _verdict_page(result: PumpTestResult, data: ChartData) -> Page:
    study, (tone, words) = study_of(result), verdict(result)
    page = titled_page("Test", "Pump test", study.case, GRID)
    page.toned.append((page.area((page.row, 1), (page.row, len(GRID))), "TRUE", tone))
    page.across(words, "banner")
    if result.wear:
        page.across(wear_in_words(result), "strong")
    page.row += 1
    page.add(
        heading("Check", 2),
        *(Entry(label, "column") for label in ("Value", "Limit", "")),
        Entry("Status", "units"),
        heading("What was found, and what to do", 6),
    )
    for check in result.checks.that_apply:
        for each in (check, *check.others):
            _add_check(page, each, check.title if each is check else "")
    page.row += 1
    _add_charts(study, page, data)
    speed = "" if np.isnan(study.pump.speed) else f" at {study.case.display.show(study.pump.speed, SPEED)}"
    liquid = "water" if study_of(result).guarantee_is_for_a_thicker_liquid else "the case's liquid"
    add_notes(page, f"Figures are of one pump{speed}, on {liquid}.", NO_CLAIM if result.standard else "")
    return page


def _add_table(study: PumpTestStudy, page: Page, title: str, columns: dict[str, tuple[Array, Kind]]) -> None:
    display = study.case.display
    shown = {label: column for label, column in columns.items() if not np.isnan(column[0]).all()}
    page.add(heading(title, len(GRID)))
    page.add(Entry("Point", "caption"), *(Entry(label, "caption_right") for label in shown))
    page.add(None, *(Entry(display.label(kind), "caption_right") for _, kind in shown.values()))
    for at in range(len(study.readings.places)):
        cells = (
            figure(display, values[at], kind, digits=WHOLE if kind is SPEED else "") for values, kind in shown.values()
        )
        page.add(Entry(at + 1), *cells)
    page.row += 1


def _add_points(study: PumpTestStudy, page: Page) -> None:
    readings, found, points = study.readings, study.as_measured, study.points
    gauges = {side: readings.get(f"{side}_pressure") + study.case.atmosphere for side in ("suction", "discharge")}
    as_measured = {
        "Speed": (study.speeds, SPEED),
        "Flow": (found.flow, FLOW),
        **{side.capitalize(): (values, kinds.VESSEL_PRESSURE) for side, values in gauges.items()},
        "Velocity head": (study.heads.velocity, HEAD),
        "Total head": (found.head, HEAD),
        "Torque": (readings.get("torque"), kinds.TORQUE),
        "Voltage": (readings.get("voltage"), kinds.VOLTAGE),
        "Current": (readings.get("current"), kinds.CURRENT),
        "Motor input": (readings.get("motor_power"), kinds.KILOWATTS),
        "Shaft power": (found.power, POWER),
    }
    _add_table(study, page, "As measured", as_measured)
    at_speed = {
        "Flow": (points.flow, FLOW),
        "Head": (points.head, HEAD),
        "Shaft power": (points.power, POWER),
        "Efficiency": (points.efficiency, EFFICIENCY),
        "Vendor's head": (np.asarray(study.vendor_head(points.flow)), HEAD),
        "Vendor's efficiency": (np.asarray(study.vendor_efficiency(points.flow)), EFFICIENCY),
    }
    if len(study.head.flows):
        _add_table(study, page, "At the pump's speed, by the affinity laws", at_speed)
    add_notes(page, method_in_words(study))


def _basis(study: PumpTestStudy) -> list[list[Entry | str | None]]:
    test, display = study.case.test, study.case.display
    rows = [("Speed", study.pump.speed, SPEED)]
    if test.standard:
        for key, kind in _GUARANTEED.items():
            rows.append((f"Guaranteed {key.replace('_', ' ')}", getattr(study.guarantee, key), kind))
    for key in (key for key in schema.TEST if key.endswith(("bore", "elevation"))):
        value = float(study.readings.get(key, getattr(test, key)).mean())
        rows.append((schema.TEST[key].label, value, schema.TEST[key].number or kinds.NUMBER))
    for key in study.powers.of_the_driver:
        kind = schema.DRIVER[key].number or kinds.NUMBER
        rows.append((f"Motor's {key.replace('_', ' ')}", getattr(study.pump.driver, key), kind))
    return [
        [Entry(label, span=3), figure(display, value, kind), Entry(display.label(kind), "unit")]
        for label, value, kind in rows
        if not np.isnan(value)
    ]


def _limits(study: PumpTestStudy) -> list[list[Entry | str | None]]:
    display = study.case.display
    return [
        [
            Entry(schema.TEST[key].label, span=3),
            figure(display, limit.value, kinds.RATE, digits="0.0%"),
            Entry(f"{'no figure found' if np.isnan(limit.value) else limit.source}; test.{key}", "aside", span=3),
        ]
        for key, limit in study.limits.items()
    ]


def _working_page(study: PumpTestStudy) -> Page:
    page = titled_page("Readings", "Readings and limits", study.case, GRID)
    _add_points(study, page)
    page.row += 1
    top, ends = page.row, []
    for column, title, rows in (
        (1, heading("Basis", 5), _basis(study)),
        (6, heading("Limits used", 7), _limits(study)),
    ):
        page.row = top
        page.add(title, column=column)
        for row in rows:
            page.add(*row, column=column)
        ends.append(page.row)
    page.row = max(ends) + 1
    reading = study.readings.reading
    add_readings(page, [reading._replace(remarks=reading.remarks[:40])], (3, 4, 3, 2))
    return page


def report_pages(result: PumpTestResult) -> list[Page]:
    study = study_of(result)
    data = ChartData(study.case.display)
    pages = [replace(fitted(_verdict_page(result, data)), one_page=True, breaks=()), fitted(_working_page(study))]
    return [*pages, data.page] if pages[0].charts else pages
