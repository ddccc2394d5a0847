"""The page on emptying or filling a tank."""

from typing import Any

import numpy as np

from xlpump.circuit.solving.transfer import Transfer, transfer
from xlpump.errors import InputError
from xlpump.hydraulics import tanks
from xlpump.reports.chart_data import ChartData
from xlpump.reports.check_table import WIDTHS, add_check_table
from xlpump.reports.pump_report.printing import fitted, space
from xlpump.results.result import Result, assessment_of
from xlpump.sheets.layout import Chart, Entry, Page, figure, heading
from xlpump.sheets.title_block import titled_page
from xlpump.units.kinds import ELEVATION, FLOW, MINUTES, NUMBER, VOLUME

_ROWS = (
    ("Volume between the levels", "volume", VOLUME),
    ("Time", "time", MINUTES),
    ("Flow at the start", "first_flow", FLOW),
    ("Flow at the end", "last_flow", FLOW),
    ("Starts in an hour, at the worst inflow", "starts_per_hour", NUMBER),
)
_CHECKS = ("starts", "dead_head", "runout", "npsh_margin", "minimum_flow")  # that the levels bear on
_CHART_HEIGHT = 200


def _run(result: Result) -> Transfer:
    solver = assessment_of(result).solver
    if (run := transfer(solver)) is None:
        raise InputError("no side has a tank. On one path, give suction.tank or discharge.tank its diameter")
    if np.isnan(run.time):
        stops = "the pumps stall, or run off their curves, before the last level"
        raise InputError(f"there is no time to empty or fill, because {solver.why_not_solvable or stops}")
    return run


def transfer_json(result: Result) -> dict[str, Any]:
    _run(result)
    whole = result.to_dict()
    scenarios = [{"name": each["name"], "transfer": each["transfer"]} for each in whole["scenarios"]]
    checks = [each for each in whole["checks"] if each["name"] in _CHECKS]
    return {key: whole[key] for key in ("tag", "units", "transfer")} | {"checks": checks, "scenarios": scenarios}


def transfer_pages(result: Result) -> list[Page]:
    run, assessment = _run(result), assessment_of(result)
    case, display = assessment.case, assessment.case.display
    page, data = titled_page("Transfer", "Emptying and filling", case, WIDTHS), ChartData(display)
    page.add(heading("With the pumps on their curves", 6))
    for label, key, kind in _ROWS:
        page.add(Entry(label, span=3), figure(display, getattr(run, key), kind), Entry(display.label(kind), "unit"))
    for each in assessment.scenarios:
        if own := transfer(each.solver):
            page.add(
                Entry(f'Time in "{each.case.scenario}"', span=3),
                figure(display, own.time, MINUTES),
                Entry("min", "unit"),
            )
    page.row += 1
    add_check_table(page, (each for each in result.checks.that_apply if each.name in _CHECKS))
    moved = np.diff(tanks.shares_and_weights()[0]) * run.volume
    times = np.cumsum([0, *(2 * moved / (run.flows[:-1] + run.flows[1:]))])
    levels = tuple(
        data.series(f"{side.capitalize()} level", times, each, MINUTES, ELEVATION, colour=at)
        for at, (side, each) in enumerate(run.levels.items())
    )
    flows = (data.series("Flow", times, run.flows, MINUTES, FLOW),)
    for axis, series in ((data.axis("Level", ELEVATION), levels), (data.axis("Flow", FLOW), flows)):
        rows = space(page, _CHART_HEIGHT)
        place = page.area((rows[0], 1), (rows[-1], len(WIDTHS)))
        page.charts.append(Chart("", data.axis("Time", MINUTES), axis, series, place))
        page.row = rows.stop + 1
    page.across("The time is with nothing flowing in. All the running pumps are taken to start together.", "note")
    return [fitted(page), data.page]
