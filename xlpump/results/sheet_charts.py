"""The lines and marks of a live workbook's charts, in the units that are shown."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.results.charts import duty_of_all, duty_of_one, marks
from xlpump.results.network_traces import pump_traces
from xlpump.results.performance import performance
from xlpump.results.traces import Trace, traces
from xlpump.units import Display, Kind
from xlpump.units.kinds import FLOW, HEAD, rounded

# The points of the pump's and the system's curve, and of any other.
MAIN_POINTS, OTHER_POINTS = 21, 11


def _line(display: Display, name: str, flows: Any, values: Any, kind: Kind, points: int) -> dict[str, Any] | None:
    """A chart can't skip a blank, so the known points are repeated to fill the places."""
    xs, ys = np.broadcast_arrays(np.array(flows, dtype=float), np.array(values, dtype=float))
    if not len(known := np.flatnonzero(np.isfinite(xs + ys))):
        return None
    chosen = known[np.linspace(0, len(known) - 1, points).round().astype(int)]
    x, y = np.asarray(display.from_si(xs[chosen], FLOW)), np.asarray(display.from_si(ys[chosen], kind))
    return {"name": name, "x": x.tolist(), "y": y.tolist()}


def sheet_charts(assessment: Assessment, display: Display) -> dict[str, Any]:
    """A network's are those of its first pump that runs."""
    case = assessment.case
    if case.network and not case.running:
        return dict.fromkeys(
            ("pump", "system", "others", "rated", "operating", "efficiency", "power", "npsha", "npshr")
        )
    first = case.running[0][0]
    found = list(pump_traces(assessment, first) if case.network else traces(assessment))
    pump, system = (next((each for each in found if (each.look, each.colour) == ("line", at)), None) for at in (0, 1))
    others = [each for each in found if each is not pump and each is not system]
    others.sort(key=lambda each: each.title.endswith("least head"))

    def head_line(trace: Trace | None, points: int = MAIN_POINTS) -> dict[str, Any] | None:
        return trace and _line(display, trace.title.partition(" at the ")[0], trace.flows, trace.heads, HEAD, points)

    duty = partial(duty_of_one, first) if case.network else duty_of_all
    marked = {name: (flow, head) for name, flow, head, _ in reversed(list(marks(assessment, duty)))}
    rated, operating = marked.get("Rated"), marked.get("Operating point")
    figures = operating and ", ".join(
        f"{rounded(float(display.from_si(value, kind)), 3)}\u00a0{display.label(kind)}"
        for value, kind in zip(operating, (FLOW, HEAD), strict=True)
    )
    columns = performance(assessment)
    return {
        "pump": head_line(pump),
        "system": head_line(system),
        "others": [head_line(each, OTHER_POINTS) for each in others],
        "rated": rated and _line(display, "Rated", [rated[0]], [rated[1]], HEAD, 1),
        "operating": operating and _line(display, f"\u00a0\u00a0{figures}", [operating[0]], [operating[1]], HEAD, 1),
        **dict.fromkeys(("efficiency", "power", "npsha", "npshr")),
        **{
            each.key: _line(
                display, each.label.partition(" at ")[0], columns[0].values, each.values, each.kind, OTHER_POINTS
            )
            for each in columns[1:]
        },
    }
