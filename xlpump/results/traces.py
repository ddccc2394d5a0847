"""The pump and system curves of a chart, in the case, at the corners of its ranges and in its scenarios."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Array, given_or

STEPS = 20
_BEYOND_RATED = 1.25
_SYSTEM_COLOUR = 1
_SCENARIO_COLOURS = (4, 5, 6, 7, 3)


class Trace(NamedTuple):
    title: str
    flows: Array
    heads: Array
    look: str
    colour: int


def _system(title: str, solver: Solver, most: float, look: str, colour: int) -> Iterator[Trace]:
    if not solver.why_no_system_curve:
        balance = solver.balance(np.linspace(0, solver.case.recirculation.delivered(most), STEPS + 1))
        yield Trace(title, np.asarray(balance.flow), np.asarray(balance.head), look, colour)


def _pumps(title: str, solver: Solver, at: Point, colour: int) -> Iterator[Trace]:
    case, pumps = solver.case, getattr(solver, "pump_set", None)
    if pumps:
        low, high = pumps.flow_range(at.speed_ratio)
        flows = np.linspace(low, high, STEPS + 1)
        yield Trace(title, flows, np.asarray(pumps.head_at(flows, at.speed_ratio)), "line", colour)
    elif len(case.pumps) == 1 and case.pumps[0].curve_is_assumed:
        flows, count = np.linspace(0, at.balance.flow * 1.1, STEPS + 1), case.pump_count
        heads = case.pumps[0].assumed_head(flows / count if case.parallel else flows) * (1 if case.parallel else count)
        yield Trace(f"{title}, assumed", flows, np.asarray(heads), "line", colour)


def traces(assessment: Assessment) -> list[Trace]:
    """The pumps and the system at the normal levels, then what differs from those."""
    rated = assessment.rated
    several = assessment.case.pump_count > 1
    speed = " at the rated duty's speed" if assessment.case.drive_range else ""
    found = list(_pumps(("Pumps" if several else "Pump") + speed, assessment.solver, rated, 0))
    highest = max(float(each.rated.balance.flow) for each in (assessment, *assessment.scenarios))
    on_curve = found[0].flows[-1] if found and any(assessment.solver.curves) else np.nan
    most = max(highest, float(given_or(on_curve, highest * _BEYOND_RATED)))
    found += _system("System", assessment.solver, most, "line", _SYSTEM_COLOUR)
    for title, solver, look, colour in other_conditions(assessment):
        own = [*_system(title, solver, most, look, colour)]
        if solver.case.scenario and any(solver.curves):
            own += _pumps(f"Pump, {solver.case.scenario}", solver, solver.duties["rated"], colour)
        found += unlike(own, found)
    return found


def points_as_read(case: Description, indices: Iterable[int]) -> list[Trace]:
    """One pump's, on water, at the speed and the impeller of its curve."""
    return [
        Trace(
            f"Points as read, {case.pump_label(index)}" if len(case.pumps) > 1 else "Points as read",
            points.flows,
            points.values,
            "dots",
            0,
        )
        for index in indices
        if (points := case.pumps[index].points)
    ]


def other_conditions(assessment: Assessment) -> Iterator[tuple[str, Solver, str, int]]:
    """The corners and the scenarios, each with its title, look and colour."""
    envelope = assessment.envelope
    corners = [each for each in envelope.conditions if each.firm and each.solver.duties]
    least = min(corners, key=lambda each: float(each.solver.duties["rated"].balance.head), default=envelope.normal)
    for title, corner, look in (
        ("System, most head", envelope.rated, "dashed"),
        ("System, least head", least, "dotted"),
    ):
        if corner is not envelope.normal:
            yield title, corner.solver, look, _SYSTEM_COLOUR
    for index, scenario in enumerate(assessment.scenarios):
        yield f"System, {scenario.case.scenario}", scenario.envelope.rated.solver, "dashed", scenario_colour(index)


def unlike(fresh: Iterable[Trace], drawn: list[Trace]) -> list[Trace]:
    return [each for each in fresh if not any(_alike(each, other) for other in drawn)]


def scenario_colour(index: int) -> int:
    return _SCENARIO_COLOURS[index % len(_SCENARIO_COLOURS)]


def _alike(one: Trace, other: Trace) -> bool:
    return np.allclose([one.flows, one.heads], [other.flows, other.heads], rtol=0.005, equal_nan=True)
