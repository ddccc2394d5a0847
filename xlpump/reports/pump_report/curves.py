"""The charts. Their points are on a hidden sheet, which isn't printed."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from xlpump.circuit.solving import solver_for
from xlpump.circuit.solving.network.routes import routes
from xlpump.reports.chart_data import ChartData
from xlpump.reports.pump_report.printing import space
from xlpump.reports.pump_report.report import Report, add_notes, alike, in_groups, pumps_title
from xlpump.results.charts import Duty, duty_of_all, duty_of_one, marks
from xlpump.results.network_traces import pump_traces
from xlpump.results.performance import performance
from xlpump.results.profile import places
from xlpump.results.shown_points import shown_points
from xlpump.results.traces import Trace, points_as_read, traces
from xlpump.sheets.layout import Chart, Page, Series
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, HEAD
from xlpump.xlsx.address import Area

_SMALL_CHARTS = {"NPSH": ("npsha", "npshr"), "Efficiency": ("efficiency",), "Brake power": ("power",)}
_LARGE, _MEDIUM, _SMALL = 330, 280, 170  # points of height
_HEADROOM = 1.6  # a steep system curve ends this far above the pumps, or it would flatten theirs
_MOST_CHARTS = 12
_AS_READ = "The points as read are those of one pump, before any change of speed, impeller or liquid."


def _places(page: Page, count: int, height: float) -> list[Area]:
    """For charts side by side."""
    rows, edges = space(page, height), [len(page.widths) * index // count for index in range(count + 1)]
    page.row = rows.stop + 1
    return [page.area((rows[0], left + 1), (rows[-1], right)) for left, right in pairwise(edges)]


def _head_chart(report: Report, data: ChartData, title: str, found: Sequence[Trace], duty: Duty, place: Area) -> Chart:
    duties = list(marks(report.assessment, duty))
    of_pumps = (head for each in found if each.title.startswith(("Pump", "Points")) for head in each.heads)
    top = _HEADROOM * np.nanmax([0, *of_pumps, *(head for _, _, head, _ in duties)])
    series = []
    for name, flows, heads, look, colour in found:
        heads = np.asarray(heads)
        shown = slice(int(np.argmax(heads > top)) + 1 if (heads > top).any() else None)
        series.append(data.series(name, flows[shown], heads[shown], FLOW, HEAD, look, colour))
    for name, flow, head, colour in duties:
        label = f"{name}: {report.display.show(flow, FLOW)}, {report.display.show(head, HEAD)}"
        series.append(data.series(label, [flow], [head], FLOW, HEAD, "point", colour))
    return Chart(title, data.axis("Flow", FLOW), data.axis("Head", HEAD), tuple(series), place)


def _add_small_charts(report: Report, page: Page, data: ChartData) -> None:
    known = {each.key: each for each in performance(report.assessment) if not np.isnan(each.values).all()}
    charts = {title: [known[key] for key in keys if key in known] for title, keys in _SMALL_CHARTS.items()}
    charts = {title: lines for title, lines in charts.items() if lines}
    places = [place for beside in in_groups(list(charts), 2) for place in _places(page, len(beside), _SMALL)]
    for (title, lines), place in zip(charts.items(), places, strict=True):
        kind = lines[0].kind
        series = tuple(
            data.series(each.label, known["flow"].values, each.values, FLOW, kind, colour=int(each.key == "npshr"))
            for each in lines
        )
        axes = data.axis("Flow", FLOW), data.axis(title, kind)
        page.charts.append(Chart("", *axes, series, place, y_digits="0%" if kind.percent else "General"))


def _of_one_path(report: Report, page: Page, data: ChartData) -> None:
    case, solver = report.case, report.assessment.solver
    # A system curve alone is worth a page where there are several to compare.
    several = len(report.assessment.conditions) > 1 or case.pumps[0].curve_is_assumed
    if not (getattr(solver, "pump_set", None) or (several and not solver_for(case).why_no_system_curve)):
        return
    found = [*traces(report.assessment), *points_as_read(case, range(len(case.pumps)))]
    page.charts.append(_head_chart(report, data, "", found, duty_of_all, *_places(page, 1, _LARGE)))
    _add_small_charts(report, page, data)
    add_notes(
        page,
        "" if solver.operating else f"There is no operating point: {solver.why_no_operating_point}.",
        "The system curves have the control valve at its opening for normal flow." if solver.holds_flow else "",
        "A scenario's system curve is at the corner that takes the most head." if case.scenarios else "",
        "The small charts leave scenarios out." if case.scenarios and len(page.charts) > 1 else "",
        "Curves are for the pumped liquid and all running pumps together, and stop at the vendor's last point.",
        _AS_READ if case.pumps[0].points else "",
    )


def _add_profile(report: Report, page: Page, data: ChartData) -> None:
    guide = report.assessment.duty("rated") or report.assessment.operating
    if not (guide and (found := routes(guide, 1))):
        return
    pressure = kinds.VESSEL_PRESSURE
    series: list[Series] = []
    for colour, (title, point) in enumerate(shown_points(report.assessment).items()):
        _, distances, _, pressures = zip(*places(found[0], point), strict=True)
        series.append(data.series(title, distances, pressures, kinds.LENGTH, pressure, colour=colour))
    if not np.isnan(vapor := report.case.vapor_pressure):
        ends = distances[0], distances[-1]
        series.append(data.series("Vapor pressure", ends, [vapor] * 2, kinds.LENGTH, pressure, "dashed", 7))
    title = f"Pressure along the path that governs, from {found[0][0].start} to {found[0][-1].end}"
    axes = data.axis("Length of pipe", kinds.LENGTH), data.axis("Pressure", pressure)
    page.charts.append(Chart(title, *axes, tuple(series), _places(page, 1, _MEDIUM)[0]))
    add_notes(page, "The points are joined by straight lines: a valve or an exchanger is a step somewhere along one.")


def _of_a_network(report: Report, page: Page, data: ChartData) -> None:
    seen = {index: pump_traces(report.assessment, index) for index, _ in report.case.running[:_MOST_CHARTS]}

    def drawn(index: int) -> tuple[str, ...]:
        """Its own curve, and the system's in the case itself."""
        return tuple(f"{each:.5g}" for trace in seen[index][:2] for each in (*trace.flows, *trace.heads))

    for beside in in_groups(alike(filter(seen.get, seen), drawn), 2):
        for like, place in zip(beside, _places(page, len(beside), _LARGE), strict=True):
            title, index = pumps_title(report, [each + 1 for each in like]), max(like, key=lambda each: len(seen[each]))
            found = [*seen[index], *points_as_read(report.case, [index])]
            page.charts.append(_head_chart(report, data, title, found, partial(duty_of_one, index), place))
    if page.charts:
        add_notes(
            page,
            "Flows and heads are those of one pump. In a system curve, each control valve that sets the head is at its"
            " stated opening. A scenario's curve is at the corner that takes the most head.",
        )
        page.row += 1
    _add_profile(report, page, data)


def curves_pages(report: Report) -> list[Page]:
    page, data = report.page("Curves", "Pump and system curves"), ChartData(report.display)
    (_of_a_network if report.case.network else _of_one_path)(report, page, data)
    return [page, data.page] if page.charts else []
