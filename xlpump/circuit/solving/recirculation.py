"""The restriction orifice that sets an open recirculation. It is sized once, and its flow then follows the head."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.vessels import Recirculation
from xlpump.circuit.solving.path import PathSolver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.solver import Solver
from xlpump.hydraulics import NAN, Floats, friction, given_or, heads, only_where, orifices, piping

_USUAL_VELOCITY = 3.0
_MOST_ROUNDS, _SETTLED = 30, 1e-7


class Orifice(NamedTuple):
    flow: Floats = NAN
    drop: Floats = NAN
    bore: Floats = NAN
    pipe_bore: Floats = NAN
    cavitation_index: Floats = NAN


def _head_across(solver: Solver, point: Point) -> Floats:
    """From the pumps' outlet to the suction vessel."""
    case, balance, pump = point.case, point.balance, point.case.pumps[point.lead]
    given = balance.head + given_or(point.spare_head, 0.0)
    if not (pump.water_curves or pump.displaces or pump.variable_speed):  # it may be bought for a higher condition
        bought = pump.bought_for.at_speed(pump.speed).head * (1 if case.parallel else case.pump_count)
        given = given + np.fmax(bought - solver.duties["rated"].balance.head, 0.0)
    return given - heads.head(given_or(balance.suction_drop, 0.0), case.fluid.density)


def _least_head(solver: Solver, at_normal_flow: bool = False) -> Floats:
    points = [*solver.duties.values(), *filter(None, [None if solver.holds_flow else solver.operating])]
    if at_normal_flow:
        points = [solver.duties["normal"]]
    elif not solver.owes_duty and solver.operating and not solver.holds_flow:
        points = [solver.operating]
    return np.fmin.reduce(np.broadcast_arrays(*(_head_across(solver, each) for each in points)))


def _pipe_bore(line: Recirculation) -> Floats:
    fitting = (
        bore for bore in piping.stocked_bores("40").values() if friction.velocity(line.flow, bore) <= _USUAL_VELOCITY
    )
    return given_or(line.pipe_bore, next(fitting, NAN))


def with_orifice(case: Description) -> Recirculation:
    """Unless its bore is given, it is sized where the pumps give it least, to pass its flow at every normal duty."""
    line, density = case.recirculation, case.fluid.density
    if not line.is_open:
        return line
    pipe = _pipe_bore(line)
    if np.isnan(line.bore):
        head = _least_head(PathSolver(case))
        drop = heads.pressure(head, density) - line.loss
        bore = orifices.bore_for(line.flow, only_where(drop > 0, drop), pipe, line.thickness, density)
    else:
        bore, drop = line.bore, orifices.drop(line.flow, line.bore, pipe, line.thickness, density)
        head = heads.head(drop + line.loss, density)
    head = only_where(head > 0, head)
    return replace(
        line,
        bore=bore,
        pipe_bore=pipe,
        sized_flow=line.flow,
        sized_head=head,
        drop_share=drop / heads.pressure(head, density),
    )


def settled(solver: PathSolver) -> PathSolver:
    """With the flow that the orifice passes in this condition, which in turn moves the pumps on their curves."""
    for _ in range(_MOST_ROUNDS):
        line = solver.case.recirculation
        flow = line.flow_at(_least_head(solver, at_normal_flow=solver.system_sets_the_head and solver.owes_duty))
        if np.all(np.abs(flow - line.flow) <= _SETTLED * line.sized_flow):
            break
        solver = replace(solver, case=replace(solver.case, recirculation=replace(line, flow=flow)))
    return solver


def recirculation_orifice(solver: Solver) -> Orifice | None:
    """Where it has least to take, in one condition."""
    case, line, density = solver.case, solver.case.recirculation, solver.case.fluid.density
    if not line.is_open or not solver.duties:
        return None
    head = _least_head(solver)
    whole = heads.pressure(head, density)
    drop = only_where(line.drop_share > 0, whole * line.drop_share)
    outlet = case.suction.static_pressure(density) + whole - drop
    index = orifices.cavitation_index(outlet + drop, outlet, case.vapor_pressure)
    return Orifice(line.flow_at(head), drop, line.bore, line.pipe_bore, index)
