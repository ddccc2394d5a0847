"""Checks on the casing, the driver and the relief valve."""

import math

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_most, rule, unknown
from xlpump.circuit.checks.needs import FOR_THE_HEAD
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating
from xlpump.circuit.solving.solver import TYPICAL_RISE_TO_SHUTOFF
from xlpump.hydraulics import Floats, given_or, heads, highest_known, power
from xlpump.units.kinds import FLOW, POWER, RATE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

STEEPEST_RISE_TO_SHUTOFF = 1.0  # of a radial or mixed-flow pump
_POWER_BALANCES_WITHIN = 0.05
_NO_PRESSURE = "The discharge pressure is not calculated."


def _pressure_basis(rating: Rating) -> str:
    if np.all(unknown(rating.max_discharge_pressure)):
        return "at its duty"
    if rating.pump.displaces and np.all(rating.pump.relief_pressure >= rating.max_discharge_pressure):
        return "at the relief valve's setting"
    if np.all(rating.max_suction_pressure >= rating.max_discharge_pressure):
        return "from its suction alone"
    if rating.pump.action:
        return "at the peak of a stroke"
    if rating.pump.curve_is_assumed:
        return "at its assumed shutoff head"
    if not np.all(unknown(rating.shutoff_head)):
        return "at shutoff and top speed" if rating.pump.variable_speed else "at shutoff"
    return "at the first point of its curve" if rating.curves else "at its duty"


def _outlet_at(point: Point, index: int) -> Floats:
    """In series, with shares that aren't known, only the last pump's is."""
    case = point.case
    if case.network:
        return point.outlet_pressures[index]
    return point.balance.discharge_pressure if case.parallel or index == case.running[-1][0] else np.nan


def _casing(solver: Solver, index: int) -> Findings:
    rating, pump = solver.ratings[index], solver.case.pumps[index]
    at_duty = highest_known(_outlet_at(point, index) for point in solver.demanded)
    highest, design = given_or(rating.max_discharge_pressure, at_duty), pump.casing_design_pressure
    facts, reaches = Facts(pump=index, basis=_pressure_basis(rating)), at_most(highest, design, ABSOLUTE)
    needs = ("pump.casing_design_pressure",)
    yield facts.not_checked(unknown(highest), _NO_PRESSURE, (*FOR_THE_HEAD, *needs))
    yield facts.not_checked(
        unknown(design) & ~unknown(highest), "The pump reaches {value} {basis}.", needs, "", reaches
    )
    yield from facts.compare(
        reaches,
        "The pump reaches {value} {basis}, and its casing is designed for {limit}.",
        "Specify a stronger casing, or limit the pressure.",
    )
    yield facts.not_checked(
        pump.displaces & unknown(pump.relief_pressure) & ~unknown(highest, design),
        "The pump reaches {value} {basis}, and only a relief valve limits it.",
        ("pump.relief_pressure",),
        measure=reaches,
    )
    if not pump.displaces and np.all(unknown(rating.shutoff_head)):
        suction, ask = rating.max_suction_pressure, "Ask the vendor for the shutoff head."
        likely, steepest = (
            at_most(suction + heads.with_margin(highest - suction, rise), design, ABSOLUTE)
            for rise in (TYPICAL_RISE_TO_SHUTOFF, STEEPEST_RISE_TO_SHUTOFF)
        )
        yield facts.warns(
            likely.room < 0,
            "With 20 % more head at shutoff the pump would reach {value}, in a casing for {limit}.",
            ask,
            likely,
        )
        yield facts.awaits(
            ~unknown(highest, design) & np.logical_not(steepest.room >= 0),
            "The pump reaches {value} {basis}, and more at shutoff.",
            "shutoff head",
            ("pump.curve",),
            reaches,
        )


@rule("Casing pressure", reads=("density", "boiling_pressure"), fails_at_relief=True)
def casing_pressure(solver: Solver) -> Findings:
    for index, _ in solver.case.running if solver.owes_duty else ():
        yield from _casing(solver, index)


def load_at(point: Point, index: int, rated: Floats) -> Findings:
    """One pump's driver at one point."""
    facts, load = Facts(point, index), at_most(point.duties[index].power, rated, POWER)
    yield from facts.compare(load, "The pump takes {value}, and the driver is rated {limit}.", "Use a larger driver.")
    yield facts.not_checked(unknown(load.room), "The driver's load is not known.", ("pump.efficiency", "driver.power"))


def _power_basis(rating: Rating) -> str:
    if rating.pump.displaces:
        at_relief = np.all(rating.pump.relief_pressure >= rating.max_discharge_pressure)
        return "at the relief valve's setting" if at_relief else "at its duty"
    return "on its curve" if rating.curves and (rating.curves.efficiency or rating.curves.power) else "at its duty"


def _load(solver: Solver, index: int) -> Findings:
    rating, rated = solver.ratings[index], solver.case.driver.power
    highest, curves = rating.max_power, rating.curves
    facts = Facts(pump=index, where=_power_basis(rating), needed=rating.motor_needed, rated=rated)
    load, takes = at_most(highest, rated, POWER), "The pump takes up to {value} {where}"
    if np.any(unknown(rating.motor_needed)):
        choose, needs = "No standard motor is large enough.", takes + "."
    else:
        choose, needs = "Use a driver of {needed:power}.", takes + ", which needs a driver of {needed:power}."
    yield facts.not_checked(math.isnan(rated), needs, ("driver.power",), measure=load)
    yield facts.fails(
        load.room < 0, "The driver of {limit} is overloaded: the pump takes {value} {where}.", choose, load
    )
    yield facts.passes(load.room >= 0, takes + ", and the driver is rated {limit}.", load)
    with_margin = at_most(highest, rated / (1 + power.driver_margin(rated)), POWER)
    yield facts.warns(
        with_margin.room < -1e-9 * rated,
        "The margin is thin: the pump takes {value} {where}, and a driver of {rated:power} suits up to {limit}.",
        choose,
        with_margin,
    )
    # Below its own speed a motor gives no more than its full torque.
    by_torque = at_most(highest, rated * rating.speed_ratio, POWER)
    yield facts.warns(
        (by_torque.room < 0) & (load.room >= 0),
        takes + ", and at that speed the driver's full torque gives {limit}.",
        "Use a larger driver.",
        by_torque,
    )
    if curves:
        last = curves.flow_range(rating.speed_ratio)[1]
        at_end = curves.power_at(last, solver.case.fluid.density, rating.speed_ratio)
        yield facts.awaits(
            (at_end * curves.power_growth_to_runout > rated) | (not curves.shows_highest_power and rated > 0),
            takes + ", and its power is not known over the whole curve.",
            "power up to runout",
            measure=load,
        )
        balance = at_most(abs(curves.power_balance - 1), _POWER_BALANCES_WITHIN, RATE)
        yield facts.warns(
            balance.room < 0,
            "The power curve, which is used, is {value} from what head and efficiency give.",
            "Ask the vendor which is right.",
            balance,
        )
    for point in solver.running_points:
        duty = point.duties[index]
        yield Facts(point, index).warns(
            duty.beyond_known_power,
            "The pump gives {value}, where its efficiency is not known.",
            "Ask the vendor for the efficiency or power curve.",
            at_most(duty.flow, np.nan, FLOW),
        )
    if not (curves and (curves.efficiency or curves.power)):
        yield facts.warns(
            rating.pump.meets_thicker_liquid("efficiency", solver.case.fluid),
            takes + ", by an efficiency that was stated for a thinner liquid.",
            "Give the efficiency on this one.",
            load.without_limit,
        )


@rule("Driver load", RestsOn.THE_FLOW)
def motor_load(solver: Solver) -> Findings:
    for index, _ in solver.case.running:
        no_power = unknown(solver.ratings[index].max_power)
        needs = (*FOR_THE_HEAD, "pump.efficiency", "driver.power")
        yield Facts(pump=index).not_checked(no_power, "The pump's power is not known.", needs)
        yield from (each._replace(holds=each.holds & ~no_power) for each in _load(solver, index))
