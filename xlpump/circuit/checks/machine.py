"""Checks on the casing, the driver and the relief valve."""

import math

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, not_checked, rule, unknown
from xlpump.circuit.model.machines import NEAR_DUTY
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating
from xlpump.circuit.solving.solver import TYPICAL_RISE_TO_SHUTOFF
from xlpump.hydraulics import Floats, heads, highest_known, power

STEEPEST_RISE_TO_SHUTOFF = 1.0  # of a radial or mixed-flow pump
RELIEF_MARGIN = 0.1  # of the gauge setting

_REACHES = "{pump} reaches {highest:absolute} {basis}"
_CASING = _REACHES + "; the casing is designed for {design:absolute}."
_LIKELY = " With 20 % more head at shutoff it would reach {likely:absolute}: ask for the shutoff head."
_SHUTOFF_UNKNOWN = " Its shutoff head is not known: ask for it, or give rise_to_shutoff."
_TAKES = "{pump} takes up to {highest:power} {where}"
_LOAD = _TAKES + ", and the driver is rated {rated:power}."
_CHOOSE = "with margin that takes a driver of {needed:power}."
_NONE_FITS = "no standard motor is large enough."
_TORQUE = " At that reduced speed it takes more than the driver's full torque."
_CURVE_SHORT = " Its power is not known over the whole curve: ask for the efficiency or power up to runout."
_RUNS_OUT = (
    "at {point} {pump} gives {flow:flow}, where its efficiency is not known. Ask for the efficiency or power curve."
)
_THICKER = _TAKES + ", by an efficiency that was stated for a thinner liquid. Give the efficiency on this one."
_UNBALANCED = "the power curve is used, and is {apart:share} from what head and efficiency give: ask the vendor."
_LOAD_AT = "at {point} {pump} takes {power:power}, and the driver is rated {rated:power}."
_RELIEF = "at {point} the discharge is at {pressure:absolute}, and the relief valve is set at {setting:absolute}."
_LIFTS = "It would lift: raise the setting or cut the loss."
_THROTTLED = (
    "the pump displaces {delivered:flow}, so a control valve that holds the {point} of {flow:flow} lifts the relief"
    " valve. Give it a spill-back, as a controlled recirculation, or a drive."
)
_SIMMERS = " That is within 10 % of the setting, so pulsation would lift it. Raise the setting."
_KIND_IN_DOUBT = (
    "{pump} is taken to be centrifugal, but its type hints at positive displacement, which needs a relief valve. Give"
    ' its kind as "centrifugal", "rotary" or "reciprocating".'
)
_NO_RELIEF = "a positive displacement pump needs a relief valve: give relief_pressure."


def _pressure_basis(rating: Rating) -> str:
    if rating.pump.displaces and np.all(rating.pump.relief_pressure >= rating.max_discharge_pressure):
        return "at the relief valve's setting"
    if rating.pump.curve_is_assumed:
        return "at its assumed shutoff head"
    if not np.all(unknown(rating.shutoff_head)):
        return "at shutoff and its highest speed" if rating.pump.variable_speed else "at shutoff"
    return "at the first point of its curve" if rating.curves else "at its duty"


def _outlet_at(point: Point, index: int) -> Floats:
    """In series, with shares that aren't known, only the last pump's is."""
    case = point.case
    if case.network:
        return point.outlet_pressures[index]
    return point.balance.discharge_pressure if case.parallel or index == case.running[-1][0] else np.nan


@rule("Casing pressure", reads=("density", "boiling_pressure"), fails_at_relief=True)
def casing_pressure(solver: Solver) -> Findings:
    for index, pump in solver.case.running if solver.owes_duty else ():
        rating, design = solver.ratings[index], pump.casing_design_pressure
        at_duty = highest_known(_outlet_at(point, index) for point in solver.demanded)
        highest = np.where(unknown(rating.max_discharge_pressure), at_duty, rating.max_discharge_pressure)[()]
        suction = rating.max_suction_pressure
        likely, steepest = (
            suction + heads.with_margin(highest - suction, rise)
            for rise in (TYPICAL_RISE_TO_SHUTOFF, STEEPEST_RISE_TO_SHUTOFF)
        )
        label = solver.case.pump_label(index)
        basis = "at its duty" if np.all(unknown(rating.max_discharge_pressure)) else _pressure_basis(rating)
        facts = Facts(pump=label, highest=highest, basis=basis, design=design, likely=likely)
        yield not_checked("The discharge pressure is not calculated.", unknown(highest))
        no_design = unknown(design) & ~unknown(highest)
        yield facts.finding("not_checked", no_design, _REACHES + "; its casing design pressure is not given.", highest)
        yield from facts.limit("fail", highest - design, _CASING, "Specify a stronger casing, or limit the pressure.")
        if not pump.displaces and np.all(unknown(rating.shutoff_head)):
            yield facts.finding("warn", likely > design, _CASING + _LIKELY, likely)
            in_doubt = ~unknown(highest, design) & ~(steepest <= design)
            yield facts.finding("not_checked", in_doubt, _CASING + _SHUTOFF_UNKNOWN, highest)


def load_at(point: Point, index: int, rated: Floats) -> Findings:
    """One pump's driver at one point."""
    shaft = point.duties[index].power
    facts = Facts(point, pump=point.case.pump_label(index), power=shaft, rated=rated)
    yield from facts.limit("fail", shaft - rated, _LOAD_AT, "It is overloaded.")
    yield not_checked("Needs the power and the driver's rating.", unknown(shaft, rated) & point.applies)


def _power_basis(rating: Rating) -> str:
    if rating.pump.displaces:
        return (
            "at the relief valve's setting"
            if np.all(rating.pump.relief_pressure >= rating.max_discharge_pressure)
            else "at its duty"
        )
    if rating.curves and (rating.curves.efficiency or rating.curves.power):
        return "on its curve at the highest speed that it needs" if rating.pump.variable_speed else "on its curve"
    return "at its duty flow, with the head that it is bought for (the end of its curve is not known)"


def _load(solver: Solver, index: int) -> Findings:
    rating, rated, label = solver.ratings[index], solver.case.driver.power, solver.case.pump_label(index)
    highest, curves, needed = rating.max_power, rating.curves, rating.motor_needed
    facts = Facts(pump=label, highest=highest, where=_power_basis(rating), rated=rated, needed=needed)
    choose = _NONE_FITS if np.any(unknown(needed)) else _CHOOSE
    not_given = f"{_TAKES}; {choose} The driver's rating is not given."
    yield facts.finding("not_checked", math.isnan(rated), not_given, highest)
    yield from facts.limit("fail", highest - rated, _LOAD, f"It is overloaded: {choose}")
    thin = heads.with_margin(highest, power.driver_margin(rated)) > rated * (1 + 1e-9)
    yield facts.finding("warn", thin, f"{_LOAD} The margin is thin: {choose}", highest)
    # Below its own speed a motor gives no more than its full torque.
    yield facts.finding("warn", (highest > rated * rating.speed_ratio) & (highest <= rated), _LOAD + _TORQUE, highest)
    if curves:
        at_end = curves.power_at(
            curves.flow_range(rating.speed_ratio)[1], solver.case.fluid.density, rating.speed_ratio
        )
        in_part = (at_end * curves.power_growth_to_runout > rated) | (not curves.shows_highest_power and rated > 0)
        yield facts.finding("not_checked", in_part, _LOAD + _CURVE_SHORT, highest)
        apart = abs(curves.power_balance - 1)
        yield Facts(apart=apart).finding("warn", apart > 0.05, _UNBALANCED)
    for point in solver.running_points:
        duty = point.duties[index]
        yield Facts(point, pump=label, flow=duty.flow).finding("warn", duty.beyond_known_power, _RUNS_OUT, duty.flow)
    if not (curves and (curves.efficiency or curves.power)):
        yield facts.finding("warn", rating.pump.meets_thicker_liquid("efficiency", solver.case.fluid), _THICKER)


@rule("Driver load", RestsOn.THE_FLOW)
def motor_load(solver: Solver) -> Findings:
    for index, _ in solver.case.running:
        if np.all(unknown(solver.ratings[index].max_power)):
            yield not_checked("Needs the head and the pump's efficiency or power.")
        else:
            yield from _load(solver, index)


@rule("Relief valve", RestsOn.THE_CURVES)
def relief_valve(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        yield Facts(pump=solver.case.pump_label(index)).finding("warn", pump.kind_in_doubt, _KIND_IN_DOUBT)
    for index, setting in ((index, pump.relief_pressure) for index, pump in solver.case.running if pump.displaces):
        yield Facts().finding("warn", math.isnan(setting), _NO_RELIEF)
        for point in solver.demanded if solver.holds_flow and solver.owes_duty and solver.case.displaces else ():
            delivered, flow = point.displaced_against(setting - point.balance.suction_pressure), point.balance.flow
            facts, lifts = Facts(point, delivered=delivered, flow=flow), delivered > flow * (1 + NEAR_DUTY)
            yield facts.finding("fail", lifts & point.is_turndown, _THROTTLED, delivered - flow)
            yield facts.finding("warn", lifts, _THROTTLED, delivered - flow)
        for point in solver.running_points:
            pressure = point.outlet_pressures[index]
            facts = Facts(point, pressure=pressure, setting=setting)
            near = pressure - solver.case.atmosphere > (setting - solver.case.atmosphere) * (1 - RELIEF_MARGIN)
            yield facts.finding("warn", near, _RELIEF + _SIMMERS, pressure)
            yield not_checked("The discharge pressure is not calculated.", unknown(pressure) & point.applies)
            yield from facts.limit("fail", pressure - setting * (1 - 1e-12), _RELIEF, _LIFTS)
