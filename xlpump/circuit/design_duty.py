"""Tying each pump to the duties that its stated figures are for, and that it is bought for."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from xlpump.circuit.conditions import rated_corner
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import DesignDuty, Pump
from xlpump.circuit.solving import Solver, solver_for
from xlpump.circuit.solving.recirculation import with_orifice
from xlpump.hydraulics import NAN, Floats, displacement, given_or, highest_known


def _with_design_duty(case: Description) -> Description:
    """The case with each pump tied to the duty that its stated figures are for."""
    points = rated_corner(case).design_points
    pumps = list(case.pumps)
    for index, pump in case.running if points else ():
        duties = [point.duties[index] for point in points]
        normal, rated = duties[0].flow, duties[-1].flow
        design = DesignDuty(
            np.fmin(normal, rated),
            np.fmax(normal, rated),
            highest_known(each.head for each in duties),
            pump.speed,
            case.fluid.kinematic_viscosity,
        )
        pumps[index] = replace(pump, design=design)
    return replace(case, pumps=tuple(pumps))


def _inheriting(pump: Pump, base: Pump) -> Pump:
    """A scenario's pump, knowing which of its figures were stated for the case's own duty."""
    if not base.count:
        return pump
    kept = [key for key in ("efficiency", "npshr", "water_curves") if key not in pump.replaced]
    follows_speed = 1.0 if "min_flow" in pump.replaced else float(given_or(pump.speed / base.speed, 1.0))
    return replace(pump, inherited=dict.fromkeys(kept, base.design), min_flow=pump.min_flow * follows_speed)


def _slipping(scenario: Description, base: Description, index: int) -> Pump:
    """A scenario's pump, with the slip that the case gave for its own liquid and pressure."""
    pump = scenario.pumps[index]
    if not pump.slip or "slip" in pump.replaced:
        return pump
    now, then = (each.pumps[index].design.head * each.fluid.density for each in (scenario, base))
    pressure_ratio = given_or(now / then, 1.0) if math.isnan(pump.slip_pressure) else 1.0
    growth = displacement.slip_growth(given_or(scenario.fluid.viscosity / base.fluid.viscosity, 1.0), pressure_ratio)
    return replace(pump, slip_growth=growth)


def _shortfall(pump: Pump, through: DesignDuty, duties: Sequence[DesignDuty]) -> Floats:
    """By what ratio an assumed curve must be raised to meet them all."""
    beyond = np.inf if pump.curve_is_assumed else NAN
    return highest_known(
        [
            1.0,
            *(given_or(each.head / pump.assumed_head(each.rated_flow, through), beyond * each.head) for each in duties),
        ]
    )


def _sizing_duty(pumps: Sequence[Pump]) -> DesignDuty:
    """The one duty that a pump with no curve is bought for, from its own in the case and in each scenario."""
    first = pumps[0]
    duties = [pump.design.at_speed(first.speed) for pump in pumps]
    if first.curve_is_assumed:  # the case's rated point, unless a scenario's lies above the parabola through it
        needs = [
            given_or(duty.head / first.assumed_head(duty.rated_flow, duties[0]), np.inf * duty.head) for duty in duties
        ]
    else:
        needs = [duty.head for duty in duties]
    chosen, most = duties[0], given_or(needs[0], -1.0)
    for duty, need in zip(duties[1:], needs[1:], strict=True):
        chosen, most = duty.where(need > most, chosen), np.fmax(need, most)
    # Where a parabola from there would miss a higher flow, the one through the highest flow is raised instead.
    widest = reduce(lambda one, other: other.where(other.rated_flow > one.rated_flow, one), duties)
    raised = replace(widest, head=widest.head * _shortfall(first, widest, duties))
    return raised.where(_shortfall(first, chosen, duties) > 1 + 1e-9, chosen)


def _with_duties(case: Description, scenarios: Sequence[Description]) -> list[Description]:
    base = _with_design_duty(case)
    cases = [base]
    for scenario in scenarios:
        own = _with_design_duty(replace(scenario, pumps=tuple(map(_inheriting, scenario.pumps, base.pumps))))
        cases.append(replace(own, pumps=tuple(_slipping(own, base, index) for index in range(len(own.pumps)))))
    bought = [_sizing_duty(same) for same in zip(*(each.pumps for each in cases), strict=True)]
    return [
        replace(
            each, pumps=tuple(replace(pump, bought_for=duty) for pump, duty in zip(each.pumps, bought, strict=True))
        )
        for each in cases
    ]


def designed(case: Description) -> list[Description]:
    """The case and then its scenarios, with their pumps' duties filled in and any orifice sized."""
    cases = _with_duties(case, case.scenarios)
    if not any(each.recirculation.is_open for each in cases):
        return cases
    # Hardware stays: a scenario has the case's orifice, unless it describes the recirculation anew.
    lines = [with_orifice(cases[0])]
    for each in cases[1:]:
        is_its_own = any(change.path[0] == "recirculation" for change in each.changes)
        lines.append(with_orifice(each) if is_its_own else lines[0])
    first, *rest = (replace(each, recirculation=line) for each, line in zip(cases, lines, strict=True))
    return _with_duties(first, rest)


def normal_solver(case: Description) -> Solver:
    """At the normal levels and pressures, for what needs no other condition."""
    return solver_for(designed(case)[0] if case.recirculation.is_open else case)
