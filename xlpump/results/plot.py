"""The pump and system curves of a result, drawn with matplotlib."""

from __future__ import annotations

from functools import partial
from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.errors import InputError
from xlpump.results.charts import Duty, duty_of_all, duty_of_one, marks
from xlpump.results.network_traces import pump_traces
from xlpump.results.traces import Trace, traces
from xlpump.units import Display
from xlpump.units.kinds import FLOW, HEAD

_LINE_STYLES = {"line": "-", "dashed": "--", "dotted": ":"}


def _charts(assessment: Assessment) -> list[tuple[str, list[Trace], Duty]]:
    case = assessment.case
    if not case.network:
        return [(case.tag, traces(assessment), duty_of_all)]
    return [
        (f"{case.tag}, {case.pump_label(index)}", pump_traces(assessment, index), partial(duty_of_one, index))
        for index, _ in case.running
    ]


def plot(assessment: Assessment, display: Display) -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plot() needs matplotlib: pip install matplotlib") from None
    if not (charts := [chart for chart in _charts(assessment) if chart[1]]):
        raise InputError(f"{assessment.case.tag} has neither a pump curve nor a system curve to plot")
    figure, axes = pyplot.subplots(len(charts), squeeze=False, figsize=(7, 4.5 * len(charts)), layout="constrained")
    for (title, lines, duty), chart in zip(charts, axes.flat, strict=True):
        for line in lines:
            flows, heads = display.from_si(line.flows, FLOW), display.from_si(line.heads, HEAD)
            chart.plot(flows, heads, _LINE_STYLES[line.look], color=f"C{line.colour}", label=_as_typed(line.title))
        for name, flow, head, colour in marks(assessment, duty):
            place = display.from_si(flow, FLOW), display.from_si(head, HEAD)
            chart.plot(*place, "o", color=f"C{colour}", label=_as_typed(name))
        chart.set(title=_as_typed(title), xlabel=f"Flow, {display.label(FLOW)}", ylabel=f"Head, {display.label(HEAD)}")
        chart.set_xlim(left=0)
        chart.set_ylim(bottom=min(0, chart.get_ylim()[0]))
        chart.grid(alpha=0.3)
        chart.legend(fontsize="small")
    return figure


def _as_typed(text: str) -> str:
    """matplotlib takes what stands between dollar signs for mathematics."""
    return text.replace("$", r"\$")
