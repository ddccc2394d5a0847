"""Checks on the driver."""

import math

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_least, at_most, between, rule, unknown
from xlpump.circuit.checks.needs import FOR_THE_HEAD
from xlpump.circuit.model.driver import MOTOR_SLIP
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.duties import shaft_power
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating, share_of_base_speed
from xlpump.hydraulics import NAN, Floats, highest_known, only_where, power
from xlpump.units.kinds import FLOW, POWER, RATE, SPEED

_POWER_BALANCES_WITHIN = 0.05
_SELF_COOLED_FROM = 0.5  # of a motor's base speed, at full torque
_MOST_OVER_BASE = 1.5
_SUPPLIES = (50.0, 60.0)


def load_at(point: Point, index: int) -> Findings:
    """One pump's driver at one point."""
    case, pump = point.case, point.case.pumps[index]
    taken = sum(point.duties[at].power * count for at, count in case.on_its_driver(index))
    load = at_most(power.rating_for(taken, share_of_base_speed(pump, point.duties[index])), pump.driver.power, POWER)
    facts = Facts(point, index)
    yield from facts.compare(load, "The driver's load is {value}, and it is rated {limit}.", "Use a larger driver.")
    yield facts.not_checked(unknown(load.room), "The driver's load is not known.", ("pump.efficiency", "driver.power"))


def _power_basis(rating: Rating) -> str:
    if rating.pump.displaces:
        at_relief = np.all(rating.pump.relief_pressure >= rating.max_discharge_pressure)
        return " at the relief valve's setting" if at_relief else " at its duty"
    if (
        not rating.curves
        and rating.pump.inherited == {}
        and np.any(rating.pump.bought_for.head > 1.01 * rating.pump.design.head)
    ):
        return " at the head that a scenario needs it bought for"
    on_curve = rating.curves and (rating.curves.efficiency or rating.curves.power) and not np.any(rating.duty_governs)
    return " on its curve" if on_curve else " at its duty"


def _takes(solver: Solver, index: int) -> str:
    """How a finding on a driver's load starts."""
    rating = solver.ratings[index]
    is_shared = sum(count for _, count in solver.case.on_its_driver(index)) > 1
    who, where = ('The pumps on shaft "{shaft}" take', "") if is_shared else ("The pump takes", _power_basis(rating))
    if np.any(rating.driver_load > 1.001 * rating.shaft_power):
        return f"{who} {{taken:power}} at a lower speed, which is the torque of {{value}}"
    return f"{who} up to {{value}}{where}"


def _load(solver: Solver, index: int) -> Findings:
    rating, pump = solver.ratings[index], solver.case.pumps[index]
    rated, takes = pump.driver.power, _takes(solver, index)
    facts = Facts(pump=index, needed=rating.motor_needed, rated=rated, taken=rating.shaft_power, shaft=pump.shaft)
    load = at_most(rating.driver_load, rated, POWER)
    if np.any(unknown(rating.motor_needed)):
        choose, needs = "No standard motor is large enough.", takes + "."
    else:
        choose, needs = "Use a driver of {needed:power}.", takes + ", and so needs a driver of {needed:power}."
    yield facts.not_checked(math.isnan(rated), needs, ("driver.power",), measure=load)
    yield facts.fails(load.room < 0, takes + ", so the driver of {limit} is overloaded.", choose, load)
    yield facts.passes(load.room >= 0, takes + ", and the driver is rated {limit}.", load)
    with_margin = at_most(rating.driver_load, rated / (1 + power.driver_margin(rated)), POWER)
    yield facts.warns(
        with_margin.room < -1e-9 * rated,
        takes + ". The margin is thin: a driver of {rated:power} suits up to {limit}.",
        choose,
        with_margin,
    )
    is_geared = pump.displaces and pump.speed < (1 - MOTOR_SLIP) * pump.over_base * pump.driver.speed
    yield facts.not_checked(
        pump.variable_speed and is_geared and math.isnan(pump.driver.gear_ratio),
        "The driver's torque at the pump depends on the gear between them.",
        advice="Give the driver's gear_ratio, which is 1 with no gear.",
    )


def _most_with_no_curve(solver: Solver, index: int) -> Floats:
    """A flat curve would give the head that it is bought for at any flow that it runs at."""
    pump = solver.case.pumps[index]
    flow = highest_known(only_where(each.applies, each.duties[index].flow) for each in solver.running_points)
    head = pump.bought_for.at_speed(pump.speed).head
    return shaft_power(flow * solver.likely_share, head, solver.case.fluid.density, pump.efficiency)


def _known_power(solver: Solver, index: int) -> Findings:
    """Reasons not to trust one pump's highest power."""
    rating, facts = solver.ratings[index], Facts(pump=index)
    curves, rated = rating.curves, rating.pump.driver.power
    highest, takes = at_most(rating.max_power, NAN, POWER), "The pump takes up to {value}" + _power_basis(rating)
    if curves:
        last = curves.flow_range(rating.speed_ratio)[1]
        at_runout = curves.power_at(last, solver.case.fluid.density, rating.speed_ratio) * curves.power_growth_to_runout
        would_be = rating.driver_load * (1 + (at_runout - rating.max_power) / rating.shaft_power)
        yield facts.awaits(
            (would_be > rated) | (not curves.shows_highest_power and rated > 0),
            takes + ", and its power is not known over the whole curve.",
            "power up to runout",
            measure=highest,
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
    if not (curves or rating.pump.displaces or rating.pump.variable_speed):
        yield facts.awaits(
            _most_with_no_curve(solver, index) * rating.driver_load / rating.max_power > rated,
            takes + ", and may take more where its curve makes it run.",
            "power up to runout",
            ("pump.curve",),
            highest,
        )
    if not (curves and (curves.efficiency or curves.power)):
        yield facts.warns(
            rating.pump.meets_thicker_liquid("efficiency", solver.case.fluid),
            takes + ", by an efficiency that was stated for a thinner liquid.",
            "Give the efficiency on this one.",
            highest,
        )


@rule("Driver load", RestsOn.THE_FLOW)
def motor_load(solver: Solver) -> Findings:
    for index, _ in solver.case.running:
        rating, needs = solver.ratings[index], (*FOR_THE_HEAD, "pump.efficiency", "driver.power")
        no_power, no_load = unknown(rating.max_power), unknown(rating.driver_load)
        yield Facts(pump=index).not_checked(no_power, "The pump's power is not known.", needs)
        yield from (each._replace(holds=each.holds & ~no_power) for each in _known_power(solver, index))
        if index == solver.case.on_its_driver(index)[0][0]:
            yield from (each._replace(holds=each.holds & ~no_load) for each in _load(solver, index))


@rule("Motor's cooling")
def motor_cooling(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        is_slowed = pump.variable_speed or pump.over_base < 1
        if pump.displaces and is_slowed and pump.driver.electric and not pump.driver.forced_cooling:
            for point in solver.running_points:
                yield from Facts(point, index).compare(
                    at_least(share_of_base_speed(pump, point.duties[index]), _SELF_COOLED_FROM, RATE),
                    "The motor gives its torque at {value} of its speed, and its own fan cools it from {limit}.",
                    "Specify a separate fan, and say so (forced_cooling).",
                    "warn",
                    rounding=1e-6,
                )


def _suits(speed: float, frequency: float) -> bool:
    """Whether an induction motor of up to eight poles runs at a speed."""
    return any(0 <= 1 - speed / power.synchronous_speed(frequency, poles) <= MOTOR_SLIP for poles in (2, 4, 6, 8))


def _supply(pump: Pump, index: int) -> Findings:
    driver, is_direct = pump.driver, not (pump.displaces or pump.variable_speed) and math.isnan(pump.driver.gear_ratio)
    speed = pump.speed / pump.over_base if is_direct and math.isnan(driver.speed) else driver.speed
    for other in _SUPPLIES if driver.electric and driver.frequency in _SUPPLIES else ():
        yield Facts(pump=index, speed=speed, supply=driver.frequency, other=other).fails(
            _suits(speed, other) and not _suits(speed, driver.frequency),
            "{speed:speed} is a motor's speed at {other:g} Hz, and the supply is {supply:g} Hz.",
            "Give the speed, and the curve, for this supply.",
        )


@rule("Driver's speed", once=True)
def driver_speed(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        driver, speed = pump.driver, pump.speed / pump.over_base
        yield from _supply(pump, index)
        top = at_most(pump.over_base * pump.top_speed_ratio, _MOST_OVER_BASE, RATE)
        yield Facts(pump=index).warns(
            top.room < 0 and driver.electric,
            "The drive takes the motor to {value} of its rated speed.",
            "Check both speeds, or give the driver's gear_ratio.",
            top,
        )
        # A displacement pump has a gear as a rule.
        if not (pump.variable_speed or (pump.displaces and math.isnan(driver.gear_ratio))):
            low, high = (driver.output_speed * (1 + each) for each in (-MOTOR_SLIP, MOTOR_SLIP))
            yield from Facts(pump=index, turns=driver.output_speed).compare(
                between(speed, low, high, SPEED),
                "The pump's speed is {value}, and its driver turns it at {turns:speed}.",
                "Check both, or give the driver's gear_ratio.",
            )
