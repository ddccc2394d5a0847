"""Checks on the flow in the pipes."""

from collections.abc import Iterator

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_least, at_most, does_not_apply, rule, unknown
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.piping import Pipe
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.hydraulics import Floats, Mask, friction, heads, only_where, suction
from xlpump.hydraulics.constants import CENTISTOKES
from xlpump.units.kinds import NUMBER, VELOCITY

_TRIFLING_LOSS = 0.05  # m
_COOL_WATER = (0.6 * CENTISTOKES, 1.9 * CENTISTOKES)  # from about 45 °C to freezing


def _pipes(solver: Solver) -> Iterator[tuple[Point, LineFlow, str, Pipe]]:
    for point in solver.running_points:
        for line in point.lines:
            yield from ((point, line, line.pipe_label(at), pipe) for at, pipe in enumerate(line.piping.pipes))


def _velocity(solver: Solver, side: str, limit: float) -> Findings:
    pipes = [each for each in _pipes(solver) if each[1].is_suction == (side == "suction")]
    if not pipes and solver.running_points:
        yield does_not_apply(f"The case has no {side} pipe.")
    for point, line, place, pipe in pipes:
        flow = np.abs(line.flow)
        yield from Facts(point, place=place, flow=flow, bore=suction.bell_diameter(flow, limit)).compare(
            at_most(pipe.velocity(flow), limit, VELOCITY),
            "{place} carries {flow:flow} at {value}, and the guide is up to {limit}.",
            "Use a bore of {bore:diameter} or more.",
            "warn",
        )


@rule("Suction velocity", RestsOn.THE_LINES_FLOW, is_a_guide=True)
def suction_velocity(solver: Solver) -> Findings:
    return _velocity(solver, "suction", solver.case.limits.suction_velocity)


@rule("Discharge velocity", RestsOn.THE_LINES_FLOW, is_a_guide=True)
def discharge_velocity(solver: Solver) -> Findings:
    return _velocity(solver, "discharge", solver.case.limits.discharge_velocity)


def _beyond_hazen_williams(pipe: Pipe, flow: Floats, fluid: Fluid) -> Mask:
    low, high = friction.HAZEN_WILLIAMS_BORES
    unlike_water = (fluid.kinematic_viscosity < _COOL_WATER[0]) | (fluid.kinematic_viscosity > _COOL_WATER[1])
    too_slow = (flow > 0) & (pipe.reynolds(flow, fluid) < friction.TURBULENT_LIMIT)
    too_fast = pipe.velocity(flow) > friction.HAZEN_WILLIAMS_VELOCITY
    return unlike_water | too_slow | too_fast | (not low <= pipe.diameter <= high)


def _regime(point: Point, line: LineFlow, place: str, pipe: Pipe) -> Findings:
    fluid, flow, facts = point.case.fluid, np.abs(line.flow), Facts(point, place=place)
    reynolds = only_where(flow != 0, pipe.reynolds(flow, fluid))
    turbulent = at_least(reynolds, friction.TURBULENT_LIMIT, NUMBER)
    laminar = at_most(reynolds, friction.LAMINAR_LIMIT, NUMBER)
    yield facts.passes(turbulent.room >= 0, "{place} is turbulent, at a Reynolds number of {value}.", turbulent)
    yield facts.passes(laminar.room >= 0, "{place} is laminar, at a Reynolds number of {value}.", laminar)
    between = (turbulent.room < 0) & (laminar.room < 0)
    matters = heads.head(pipe.drop(flow, fluid), fluid.density) > _TRIFLING_LOSS
    yield facts.passes(between & ~matters, "{place} is neither laminar nor turbulent, but loses next to nothing.")
    yield facts.warns(
        between & matters,
        "At a Reynolds number of {value}, friction in {place} is uncertain.",
        "Change the line size or add margin.",
        turbulent,
    )
    yield facts.warns(
        (laminar.room >= 0) & pipe.has_stated_k,
        "At a Reynolds number of {value}, fittings in {place} lose more than their stated K.",
        "Give them by name.",
        turbulent,
    )
    if pipe.hazen_williams_c:
        yield facts.warns(
            _beyond_hazen_williams(pipe, flow, fluid),
            "{place} is outside Hazen-Williams' range: cool, turbulent water up to 10 ft/s, in 2 to 72 in.",
            "Give its roughness instead.",
        )


@rule("Flow regime", RestsOn.THE_LINES_FLOW, is_a_guide=True)
def transition_zone(solver: Solver) -> Findings:
    pipes = list(_pipes(solver))
    if solver.running_points and not pipes:
        yield does_not_apply("The case has no pipe.")
    elif pipes:
        yield Facts().not_checked(
            unknown(solver.case.fluid.kinematic_viscosity),
            "The Reynolds numbers are not known.",
            ("fluid.sg", "fluid.viscosity"),
        )
    for each in pipes:
        yield from _regime(*each)


@rule("Pipe's bore", once=True)
def pipe_bore(solver: Solver) -> Findings:
    for _, _, place, pipe in _pipes(solver):
        yield Facts(place=place, bore=pipe.diameter).warns(
            pipe.has_steels_bore,
            "{place} has steel's bore of {bore:diameter}, and its material comes in other sizes.",
            "Give the bore, or a schedule such as copper L or PE SDR 11.",
        )
