"""The pressure balance to each destination of a network."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving.network.routes import Route, routes
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.hydraulics import Floats, given_or, heads
from xlpump.results.figures import Figure
from xlpump.units.kinds import FLOW, HEAD, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

MOST_BALANCES = 20
EQUIPMENT_ROWS = {
    "Control valves": ("control_valve",),
    "Exchangers": ("exchanger",),
    "Furnaces": ("furnace",),
    "Orifices": ("orifice",),
    "Others": ("strainer", "other"),
}


def _part(line: LineFlow, point: Point, of: tuple[str, ...]) -> Floats:
    """What some kinds of equipment take, in the way that the line is written."""
    flow, fluid = np.abs(line.flow), point.case.fluid
    own = line.piping.equipment_drop(flow, fluid, *of) + (line.piping.pipe_drop(flow, fluid) if "line" in of else 0.0)
    return line.sized_valve_drop if "control_valve" in of and line.is_throttled else own * np.sign(line.flow)


@dataclass(frozen=True)
class _Stretch:
    """Some steps of a route."""

    steps: Route

    def _total(self, point: Point, value: Callable[[LineFlow], Floats]) -> Floats:
        lines = {line.name: line for line in point.lines}
        return sum(value(lines[step.line]) * (-1 if step.backwards else 1) for step in self.steps if step.line)

    def part(self, *of: str) -> Callable[[Point], Floats]:
        return lambda point: self._total(point, lambda line: _part(line, point, of))

    def loss(self, point: Point) -> Floats:
        def whole(line: LineFlow) -> Floats:
            return given_or(line.drop(point.case.fluid.density), line.piping.drop(line.flow, point.case.fluid))

        return self._total(point, whole)

    def others(self, point: Point) -> Floats:
        """With what a shut check valve holds back."""
        named = sum(self.part(*of)(point) for of in (("line",), *list(EQUIPMENT_ROWS.values())[:-1]))
        return np.round(self.loss(point) - named, 1) + 0.0


def _flow(route: Route, point: Point) -> Floats:
    last = route[-1]
    if last.pump is not None:
        return point.duties[last.pump].flow
    return next(line.flow for line in point.lines if line.name == last.line) * (-1 if last.backwards else 1)


def _at(route: Route, point: Point) -> dict[str, Figure]:
    case, origin, end = point.case, route[0].start, route[-1].end
    first = next((at for at, step in enumerate(route) if step.pump is not None), 0)
    before, after = _Stretch(route[:first]), _Stretch(route[first:])
    fall, rise = (case.elevation_of(node) - case.elevation_of(route[first].start) for node in (origin, end))
    suction = point.node_pressures[origin] + heads.pressure(fall, case.fluid.density) - before.loss(point)
    discharge = point.node_pressures[end] + heads.pressure(rise, case.fluid.density) + after.loss(point)
    parts = {of[-1]: after.others if "other" in of else after.part(*of) for of in (("line",), *EQUIPMENT_ROWS.values())}
    return {
        "flow": Figure(_flow(route, point), FLOW),
        "origin_pressure": Figure(point.node_pressures[origin], ABSOLUTE),
        "suction_static": Figure(fall, HEAD),
        "suction_loss": Figure(before.loss(point), PRESSURE),
        "suction_pressure": Figure(suction, ABSOLUTE),
        "delivery_pressure": Figure(point.node_pressures[end], ABSOLUTE),
        "discharge_static": Figure(rise, HEAD),
        **{f"{kind}_loss": Figure(part(point), PRESSURE) for kind, part in parts.items()},
        "discharge_pressure": Figure(discharge, ABSOLUTE),
        "head": Figure(heads.head(discharge - suction, case.fluid.density), HEAD),
    }


def _balance(assessment: Assessment, guide: Point, route: Route) -> dict[str, Any]:
    origin, end, pumps = route[0].start, route[-1].end, sum(step.pump is not None for step in route)
    names = [
        step.line or guide.case.pump_label(step.pump or 0).removeprefix("the ").removeprefix("each ") for step in route
    ]
    governs = any(step.line and step.line == guide.governing_line for step in route)
    points = {
        "normal": assessment.duty("normal"),
        "rated": assessment.duty("rated"),
        "operating_point": assessment.operating,
    }
    return {
        "name": end,
        "pumps": pumps,
        "labels": {
            "title": ("Round the loop" if origin == end else f"To {end}") + (", which governs" if governs else ""),
            "route": f"From {origin}, by {', '.join(names)}",
            "total": {0: "Origin pressure", 1: "Pump discharge pressure"}.get(pumps, "As one pump's discharge"),
            "head": "Head and differential pressure" + (f" of {pumps} pumps" if pumps > 1 else ""),
        },
        **{name: point and partial(_at, route, point) for name, point in points.items()},
    }


def balances(assessment: Assessment) -> list[dict[str, Any]]:
    guide = assessment.case.network and (assessment.duty("rated") or assessment.operating)
    return [_balance(assessment, guide, route) for route in routes(guide, MOST_BALANCES)] if guide else []
