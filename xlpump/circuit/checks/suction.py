"""Checks on what the pumps draw from."""

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, not_checked, rule, unknown
from xlpump.circuit.model.machines import CORRECTION_DUE
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import given_or, heads, suction

_AVAILABLE = "at {point} NPSHA at {pump} is {have:head}"
_TAKEN_OFF = " after taking off {taken:head}"
_REQUIRED = (
    "; it requires {npshr:head}, or {need:head} with its margin (the larger of {ratio:g} times and {difference:head}"
    " more)."
)
_RAISE = "Raise the liquid level or cut the suction loss by {short:head}"
_OR_CHOOSE = ", or choose a pump with an NPSHR up to {ceiling:head}"
_SHORT_OF_BOUND = ": too little even for the NPSHR at a lower flow, {least:head}. Throttle the flow or raise the level."
_BEYOND_KNOWN = ", and NPSHR is not known at so high a flow or speed. Ask for the NPSHR curve."
_STALE = ", but that rests on a vapor pressure or NPSHA given for other conditions. Give the scenario its own."
_THICKER = ", but its NPSHR of {npshr:head} was stated for a thinner liquid. Give the NPSHR on this one."
_ON_WATER = (
    ", but its NPSHR of {npshr:head} is that on water, and is not corrected for viscosity, which raises it. Ask the"
    " vendor for the NPSHR on this liquid, and give it as npshr."
)
_UNCOOLED = (
    "just after the pressure falls, and until the liquid has cooled, NPSHA at {pump} is only {have:head} at {point}."
    " Keep the pressure from falling quickly, or raise the vessel."
)
_HOPELESS = ", which no pump can work with. Raise the level or cut the suction loss."
_NPSHR_UNKNOWN = ". NPSHR is not known there: it may be up to {ceiling:head}."
_NPSHA_UNKNOWN = "NPSHA is not calculated: it needs the vapor pressure, the density and the pressure at the inlet."
_BOOST_UNKNOWN = "NPSHA at {pump} needs the curves of the pumps before it."
_NO_ACCELERATION = (
    "the acceleration head of a reciprocating pump is not included: give its action and the suction pipe."
)

_FLASHES = (
    "the vapor pressure, {vapor:absolute}, is above the vessel's {pressure:absolute}: the liquid flashes. Check the"
    " temperature, and whether each pressure is gauge or absolute."
)
_INLET = (
    "at {point} the static pressure at the inlet of {pump} is {pressure:absolute}, against a vapor pressure of"
    " {vapor:absolute}."
)
_BOILS = "The liquid boils: raise the level, enlarge the line or cool the liquid."
_VACUUM = "the suction pressure is below a full vacuum: reduce the lift or the suction loss."


def _doubts(point: Point, index: int, text: str, facts: Facts) -> Findings:
    """Reasons not to trust a margin that the figures show."""
    case, pump, have, npshr = point.case, point.case.pumps[index], facts.values["have"], facts.values["npshr"]
    known, stated = ~unknown(have, npshr), not np.isnan(pump.npshr)
    stale = "vapor_pressure" in case.stale or "npsha" in case.stale
    yield facts.finding("warn", known & stale, text + _STALE, -have)
    yield facts.finding("warn", known & stated & pump.meets_thicker_liquid("npshr", case.fluid), text + _THICKER, -have)
    on_water = pump.viscosity_correction and not stated and case.fluid.kinematic_viscosity > CORRECTION_DUE
    yield facts.finding("warn", known & on_water, text + _ON_WATER, -have)
    uncooled = have - heads.head(case.fluid.uncooled_vapor_pressure - case.vapor_pressure, case.fluid.density)
    short = (uncooled < case.required_npsha(given_or(npshr, 0.0))) & (uncooled < have)
    yield Facts(point, pump=case.pump_label(index), have=uncooled).finding("warn", short, _UNCOOLED, -uncooled)


def npsh_at(point: Point, index: int) -> Findings:
    """The NPSH margin of one pump at one point."""
    case, inlet, duty = point.case, point.inlets[index], point.duties[index]
    ratio, difference = case.limits.npsh_ratio, case.limits.npsh_difference
    have, taken, npshr = inlet.usable_npsha, inlet.npsha - inlet.usable_npsha, given_or(duty.npshr, duty.most_npshr)
    need, ceiling = case.required_npsha(npshr), suction.max_npshr(have, ratio, difference)
    facts = Facts(
        point,
        pump=case.pump_label(index),
        **{"have": have, "taken": taken, "npshr": npshr, "need": need, "short": need - have, "ceiling": ceiling},
        **{"least": duty.least_npshr, "ratio": ratio, "difference": difference},
    )
    text = _AVAILABLE + _TAKEN_OFF * bool(np.any(taken > 0))
    yield from facts.limit("fail", need - have, text + _REQUIRED, _RAISE + _OR_CHOOSE * bool(np.all(ceiling > 0)) + ".")
    bound_settles_it = (duty.least_npshr > ceiling) & np.logical_not(need > have)
    yield facts.finding("fail", bound_settles_it, text + _SHORT_OF_BOUND, duty.least_npshr - ceiling)
    yield facts.finding("fail", unknown(npshr) & (ceiling <= 0), text + _HOPELESS, -have)
    yield facts.finding("warn", duty.beyond_known_npshr & ~unknown(have), text + _BEYOND_KNOWN, -have)
    yield facts.finding("not_checked", unknown(npshr) & ~unknown(have), text + _NPSHR_UNKNOWN, -have)
    yield from _doubts(point, index, text, facts)
    if inlet.boosted and not np.all(unknown(point.usable_npsha)):
        yield facts.finding("not_checked", unknown(have), _BOOST_UNKNOWN)
    else:
        yield not_checked(_NPSHA_UNKNOWN, unknown(have) & point.applies)


@rule("NPSH margin", RestsOn.THE_FLOW)
def npsh_margin(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        for point in solver.running_points:
            yield from npsh_at(point, index)
            left_out = pump.reciprocating and not np.any(point.inlets[index].acceleration_head > 0)
            yield Facts(point).finding("warn", left_out & ~unknown(point.usable_npsha), _NO_ACCELERATION)


@rule("Boiling at the suction", RestsOn.THE_FLOW, ("vapor_pressure",))
def suction_boiling(solver: Solver) -> Findings:
    case, vapor = solver.case, solver.case.vapor_pressure
    for name in solver.sources:
        pressure = case.vessels[name].pressure
        flashes = vapor > pressure * suction.BOILING_TOLERANCE
        yield Facts(vapor=vapor, pressure=pressure, place=name).finding("fail", flashes, _FLASHES, vapor - pressure)
    for point in solver.running_points:
        for index, inlet in ((index, point.inlets[index]) for index, _ in case.running):
            pressure = inlet.pressure - heads.pressure(heads.velocity_head(inlet.velocity), case.fluid.density)
            facts = Facts(point, pump=case.pump_label(index), pressure=pressure, vapor=vapor)
            yield from facts.limit("fail", vapor - pressure, _INLET, _BOILS)
            yield facts.finding("fail", unknown(vapor) & (pressure <= 0), _VACUUM)
            missing = unknown(pressure, vapor) & point.applies & (not inlet.boosted)
            yield not_checked("Needs the vapor pressure and the suction pressure.", missing)
