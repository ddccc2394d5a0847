"""The charts' lines and marks by name, for a live workbook. Every line has the same number of points."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving.network.routes import routes
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats
from xlpump.results.figures import Figure
from xlpump.results.network_traces import pump_traces
from xlpump.results.performance import performance
from xlpump.results.profile import places
from xlpump.results.shown_points import shown_points
from xlpump.results.traces import STEPS, Trace, scenario_colour, traces
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, HEAD

Duty = Callable[[Point], tuple[Floats, Floats]]


def duty_of_all(point: Point) -> tuple[Floats, Floats]:
    return point.balance.flow, point.balance.head


def duty_of_one(index: int, point: Point) -> tuple[Floats, Floats]:
    return point.duties[index].flow, point.pump_heads[index]


def marks(assessment: Assessment, duty: Duty) -> Iterator[tuple[str, Floats, Floats, int]]:
    """Each one's name, flow, head and colour."""
    points = [("Operating point", assessment.operating, 2), ("Rated", assessment.duty("rated"), 3)]
    points += [
        (each.case.scenario, each.duty("rated") or each.operating, scenario_colour(at))
        for at, each in enumerate(assessment.scenarios)
    ]
    for name, point, colour in points:
        if point and not np.isnan((found := duty(point))[1]):
            yield name, *found, colour


def _line(name: str, xs: Any, ys: Any, x_kind: Kind, y_kind: Kind) -> dict[str, Any] | None:
    """A chart can't skip a blank, so the known points are repeated to fill the places."""
    xs, ys = np.broadcast_arrays(np.array(xs, dtype=float), np.array(ys, dtype=float))
    if not len(known := np.flatnonzero(np.isfinite(xs + ys))):
        return None
    chosen = known[np.linspace(0, len(known) - 1, STEPS + 1).round().astype(int)]
    return {
        "name": name,
        "x": [Figure(each, x_kind) for each in xs[chosen]],
        "y": [Figure(each, y_kind) for each in ys[chosen]],
    }


def _head_chart(assessment: Assessment, found: Iterable[Trace], duty: Duty) -> dict[str, Any]:
    return {
        "lines": list(filter(None, (_line(each.title, each.flows, each.heads, FLOW, HEAD) for each in found))),
        "marks": [
            {"name": name, "x": Figure(flow, FLOW), "y": Figure(head, HEAD)}
            for name, flow, head, _ in marks(assessment, duty)
        ],
    }


def pump_chart(assessment: Assessment, index: int) -> dict[str, Any] | None:
    if not (assessment.case.network and assessment.case.pumps[index].count):
        return None
    return _head_chart(assessment, pump_traces(assessment, index), partial(duty_of_one, index))


def _profile(assessment: Assessment) -> dict[str, Any] | None:
    guide = assessment.duty("rated") or assessment.operating
    if not (guide and (found := routes(guide, 1))):
        return None
    lines = []
    for title, point in shown_points(assessment).items():
        _, distances, _, pressures = zip(*places(found[0], point), strict=True)
        lines.append(_line(title, distances, pressures, kinds.LENGTH, kinds.VESSEL_PRESSURE))
    lines.append(
        _line("Vapor pressure", distances, assessment.case.vapor_pressure, kinds.LENGTH, kinds.VESSEL_PRESSURE)
    )
    return {"lines": list(filter(None, lines))}


def case_charts(assessment: Assessment) -> dict[str, Any]:
    if assessment.case.network:
        return {**dict.fromkeys(("head", "efficiency", "power", "npsh")), "profile": partial(_profile, assessment)}
    columns = performance(assessment)
    lines = [_line(each.label, columns[0].values, each.values, FLOW, each.kind) for each in columns[1:]]
    return {
        "head": _head_chart(assessment, traces(assessment), duty_of_all),
        "efficiency": {"lines": lines[:1]},
        "power": {"lines": lines[1:2]},
        "npsh": {"lines": lines[2:]},
        "profile": None,
    }
