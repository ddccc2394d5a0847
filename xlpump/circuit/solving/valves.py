"""What the control valves take."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.piping import Equipment
from xlpump.circuit.solving.gradeline import datum_pressure_after, item_drop
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.circuit.solving.solver import Solver
from xlpump.hydraulics import Floats, given_or, heads, highest_known, only_where, valves


def valve_cv(flow: Floats, drop: Floats, fluid: Fluid) -> Floats:
    """NaN where the pumps leave the valve no drop."""
    return valves.cv(only_where(flow > 0, flow), only_where(drop > 0, drop), fluid.density)


def throttled(point: Point) -> list[LineFlow]:
    return [line for line in point.lines if line.is_throttled]


class ValveRange(NamedTuple):
    """One valve over some duties. A duty that it can't hold, or that isn't known, leaves its ratio unknown."""

    min_cv: Floats
    max_cv: Floats
    cv_ratio: Floats
    min_drop: Floats
    max_drop: Floats


def _needed(point: Point, line: LineFlow) -> tuple[Floats, Floats]:
    """A valve's flow and drop. Where its line falls short, the drop is known only if there would be none."""
    fluid = point.case.fluid
    for held in (each for each in point.held_lines if each.line == line.name):
        left = line.piping.equipment_drop(held.wanted, fluid, "control_valve") + heads.pressure(
            held.spare_head, fluid.density
        )
        short = line.flow < held.wanted * (1 - 1e-6)
        return np.where(short, held.wanted, line.flow)[()], np.where(
            short, only_where(left <= 0, left), line.valve_drop
        )[()]
    return line.flow, line.valve_drop


def valve_ranges(solvers: Iterable[Solver]) -> dict[str, ValveRange]:
    """By the name of each valve's line."""
    found: dict[str, list[tuple[Floats, Floats]]] = {}
    for point in (point for solver in solvers for point in solver.controlled_points):
        for line in throttled(point):
            flow, drop = _needed(point, line)
            found.setdefault(line.name, []).append((valve_cv(flow, drop, point.case.fluid), drop))
    ranges = {}
    for name, pairs in found.items():
        cvs, drops = zip(*pairs, strict=True)
        least_cv, least_drop = (-highest_known(-value for value in each) for each in (cvs, drops))
        most_cv = only_where(~np.isnan(sum(cvs)), highest_known(cvs))
        ranges[name] = ValveRange(least_cv, most_cv, most_cv / least_cv, least_drop, highest_known(drops))
    return ranges


def outlet_pressures(line: LineFlow, fluid: Fluid, of: Equipment | None) -> tuple[Floats, Floats]:
    """The lowest and the highest that it could be after an item. They differ where its place isn't given."""
    piping, last, place = line.piping, len(line.piping.pipes), of.after_pipe if of else None
    index = next((at for at, item in enumerate(piping.equipment) if item is of), 0)
    levels = [line.start.elevation, *(pipe.end_elevation for pipe in piping.pipes)]
    top = highest_known([*levels, line.end.elevation])

    def after(pipes: int) -> Floats:
        level = top if np.all(np.isnan(levels[pipes])) else levels[pipes]
        return datum_pressure_after(line, pipes, fluid) - heads.pressure(level, fluid.density)

    if place is None:
        lowest = -highest_known([-line.end.pressure, *(-after(pipes) for pipes in range(last + 1))])
        own = sum(item_drop(line, item, fluid) for item in piping.equipment if of and item.kind == of.kind)
        return lowest, np.fmax(lowest, line.start.pressure - np.maximum(own, given_or(line.sized_valve_drop, 0.0)))
    behind = [item for item in piping.equipment[index + 1 :] if item.after_pipe == place]
    outlet = after(place) + sum(item_drop(line, item, fluid) for item in behind)
    return outlet, outlet
