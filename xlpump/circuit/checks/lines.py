"""Checks on the flow in the pipes."""

from collections.abc import Iterator

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, not_checked, rule, unknown
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.piping import Pipe
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.hydraulics import Floats, Mask, friction, only_where, suction
from xlpump.hydraulics.constants import CENTISTOKES

_VELOCITY = "at {point} {place} carries {flow:flow} at {velocity:velocity}; the guide is up to {limit:velocity}."
_ENLARGE = "A bore of {bore:diameter} or more meets it."
_REYNOLDS = "at {point} {place} has a Reynolds number of {reynolds:number}"
_UNCERTAIN = ", between 2,100 and 4,000, where friction is uncertain. Change the line size or add margin."
_LAMINAR = ". In laminar flow fittings lose more than a stated K says: give them by name."
_NOT_HAZEN_WILLIAMS = (
    "at {point} {place} is outside the range of Hazen-Williams, which is for cool water in turbulent flow, at up to 10"
    " ft/s in 2 to 72 in pipe. Give its roughness instead."
)
_STEELS_BORE = (
    "{place} has the bore of steel pipe, {bore:diameter}, and its material comes in other sizes. Give a schedule"
    " such as copper L, PE SDR 11 or ductile iron 350, or give the bore."
)
_COOL_WATER = (0.6 * CENTISTOKES, 1.9 * CENTISTOKES)  # from about 45 °C to freezing
_CLEAR = "no pipe has a Reynolds number between 2,100 and 4,000; the lowest is {reynolds:number}."


def _pipes(solver: Solver) -> Iterator[tuple[Point, LineFlow, str, Pipe]]:
    for point in solver.running_points:
        for line in point.lines:
            yield from ((point, line, line.pipe_label(at), pipe) for at, pipe in enumerate(line.piping.pipes))


def _velocity(solver: Solver, is_suction: bool, limit: float) -> Findings:
    pipes = [each for each in _pipes(solver) if each[1].is_suction == is_suction]
    if not pipes and solver.running_points:
        yield not_checked(f"The case has no {'suction' if is_suction else 'discharge'} pipe.")
    for point, line, place, pipe in pipes:
        flow = np.abs(line.flow)
        velocity, bore = pipe.velocity(flow), suction.bell_diameter(flow, limit)
        facts = Facts(point, place=place, flow=flow, velocity=velocity, limit=limit, bore=bore)
        yield from facts.limit("warn", velocity - limit, _VELOCITY, _ENLARGE)


@rule("Suction velocity", RestsOn.THE_FLOW)
def suction_velocity(solver: Solver) -> Findings:
    return _velocity(solver, True, solver.case.limits.suction_velocity)


@rule("Discharge velocity", RestsOn.THE_FLOW)
def discharge_velocity(solver: Solver) -> Findings:
    return _velocity(solver, False, solver.case.limits.discharge_velocity)


def _beyond_hazen_williams(pipe: Pipe, flow: Floats, fluid: Fluid) -> Mask:
    low, high = friction.HAZEN_WILLIAMS_BORES
    unlike_water = (fluid.kinematic_viscosity < _COOL_WATER[0]) | (fluid.kinematic_viscosity > _COOL_WATER[1])
    too_slow = (flow > 0) & (pipe.reynolds(flow, fluid) < friction.TURBULENT_LIMIT)
    too_fast = pipe.velocity(flow) > friction.HAZEN_WILLIAMS_VELOCITY
    return unlike_water | too_slow | too_fast | (not low <= pipe.diameter <= high)


@rule("Flow regime", RestsOn.THE_FLOW)
def transition_zone(solver: Solver) -> Findings:
    fluid, pipes = solver.case.fluid, list(_pipes(solver))
    if solver.running_points and (not pipes or np.all(unknown(fluid.kinematic_viscosity))):
        yield not_checked("Needs a pipe and the liquid's viscosity.")
    for point, line, place, pipe in pipes:
        reynolds = only_where(line.flow != 0, pipe.reynolds(np.abs(line.flow), fluid))
        facts, laminar = Facts(point, place=place, reynolds=reynolds), reynolds <= friction.LAMINAR_LIMIT
        between = (reynolds > friction.LAMINAR_LIMIT) & (reynolds < friction.TURBULENT_LIMIT)
        yield facts.finding("warn", between, _REYNOLDS + _UNCERTAIN)
        yield facts.finding("warn", laminar & pipe.has_stated_k, _REYNOLDS + _LAMINAR)
        if pipe.hazen_williams_c:
            yield facts.finding("warn", _beyond_hazen_williams(pipe, np.abs(line.flow), fluid), _NOT_HAZEN_WILLIAMS)
        yield facts.finding("pass", reynolds > 0, _CLEAR, -reynolds)


@rule("Pipe's bore", once=True)
def pipe_bore(solver: Solver) -> Findings:
    for _, _, place, pipe in _pipes(solver):
        if pipe.has_steels_bore:
            yield Facts(place=place, bore=pipe.diameter).finding("warn", True, _STEELS_BORE)
