"""Checks on what the pumps draw from."""

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, Measure, RestsOn, at_least, does_not_apply, rule, unknown
from xlpump.circuit.checks.needs import FOR_BOILING
from xlpump.circuit.model.machines import CORRECTION_DUE
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats, given_or, heads, suction
from xlpump.units.kinds import HEAD
from xlpump.units.kinds import VAPOR_PRESSURE as ABSOLUTE

_MOST_VISCOUS_GROWTH = 2.0  # of NPSHR: a pump with this much room needs no word on its viscosity
_RAISE = "Raise the level or cut the suction loss"


def _untrusted_margin(point: Point, index: int, npsha: Measure, npshr: Floats) -> Findings:
    """Reasons not to trust a margin that the figures show."""
    case, pump, facts = point.case, point.case.pumps[index], Facts(point, index, npshr=npshr)
    known, stated = ~unknown(npsha.value, npshr), not np.isnan(pump.npshr)
    yield facts.warns(
        known & ("vapor_pressure" in case.carried_over or "npsha" in case.carried_over),
        "NPSHA of {value} rests on a figure that was given for other conditions.",
        "Give the scenario its own vapor pressure or NPSHA.",
        npsha,
    )
    yield facts.warns(
        known & stated & pump.meets_thicker_liquid("npshr", case.fluid),
        "NPSHA is {value}, but the NPSHR of {npshr:head} was stated for a thinner liquid.",
        "Give the NPSHR on this one.",
        npsha,
    )
    yield facts.warns(
        (pump.viscosity_correction and not stated)
        & (case.fluid.kinematic_viscosity > CORRECTION_DUE)
        & (case.required_npsha(_MOST_VISCOUS_GROWTH * npshr) > npsha.value),
        "NPSHA is {value}, but the NPSHR of {npshr:head} is not corrected for viscosity.",
        "Ask the vendor for the NPSHR on this liquid.",
        npsha,
    )
    own, fluid = case.fluid.known_vapor_pressure, case.fluid
    by_name = at_least(
        npsha.value - heads.head(own - case.vapor_pressure, fluid.density),
        case.required_npsha(given_or(npshr, 0.0)),
        HEAD,
    )
    yield Facts(point, index, name=fluid.name, own=own, given=case.vapor_pressure).fails(
        fluid.contradicts(fluid.vapor_pressure) & (by_name.room < 0),
        "{name} boils at {own:vapor_pressure}, not {given:vapor_pressure}, so NPSHA is {value}, and {limit} is needed.",
        "Check the vapor pressure.",
        by_name,
    )
    uncooled = npsha.value - heads.head(case.fluid.uncooled_vapor_pressure - case.vapor_pressure, case.fluid.density)
    just_after = at_least(uncooled, case.required_npsha(given_or(npshr, 0.0)), HEAD)
    yield facts.warns(
        (just_after.room < 0) & (uncooled < npsha.value),
        "Until the liquid cools after its pressure falls, NPSHA is only {value}.",
        "Keep the pressure from falling quickly, or raise the vessel.",
        just_after,
    )


def npsh_at(point: Point, index: int) -> Findings:
    """The NPSH margin of one pump at one point."""
    case, inlet, duty = point.case, point.inlets[index], point.duties[index]
    have, npshr = inlet.usable_npsha, given_or(duty.npshr, duty.most_npshr)
    need = case.required_npsha(npshr)
    ceiling = suction.max_npshr(have, case.limits.npsh_ratio, case.limits.npsh_difference)
    facts = Facts(point, index, npshr=npshr, short=need - have, ceiling=ceiling, least=duty.least_npshr)
    npsha = at_least(have, NAN, HEAD)
    available = "NPSHA less its allowance is {value}" if np.any(inlet.npsha > have) else "NPSHA is {value}"
    yield from facts.compare(
        at_least(have, need, HEAD),
        available + ", and an NPSHR of {npshr:head} needs {limit}.",
        "Raise the level by {short:head}"
        + (", or choose an NPSHR up to {ceiling:head}." if np.all(ceiling > 0) else "."),
    )
    yield facts.fails(
        (duty.least_npshr > ceiling) & np.logical_not(need > have),
        available + ", and the NPSHR is at least {least:head}, which needs {limit}.",
        "Throttle the flow or raise the level.",
        at_least(have, case.required_npsha(duty.least_npshr), HEAD),
    )
    yield facts.fails(
        unknown(npshr) & (ceiling <= 0), available + ", which no pump can work with.", _RAISE + ".", npsha
    )
    yield facts.warns(
        duty.beyond_known_npshr & ~unknown(have),
        available + ", and NPSHR is not known at so high a flow or speed.",
        "Ask the vendor for the NPSHR curve.",
        npsha,
    )
    yield facts.awaits(
        unknown(npshr) & ~unknown(have),
        available + ", which allows an NPSHR up to {ceiling:head}.",
        "NPSHR at every flow",
        ("pump.npshr",),
        npsha,
    )
    yield from _untrusted_margin(point, index, npsha, npshr)
    needs = (*FOR_BOILING, "pump.npshr")
    if inlet.boosted and not np.all(unknown(point.usable_npsha)):
        yield facts.not_checked(unknown(have), "NPSHA needs the curves of the pumps before this one.")
    else:
        yield facts.not_checked(unknown(have), "NPSHA is not calculated.", needs)


@rule("NPSH margin", RestsOn.THE_FLOW, ("acceleration_k",))
def npsh_margin(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        for point in solver.running_points:
            yield from npsh_at(point, index)
            have, npshr = point.inlets[index].usable_npsha, point.duties[index].npshr
            yield Facts(point, index).awaits(
                (solver.likely_share > 1) & (solver.case.required_npsha(npshr * solver.likely_share**2) > have),
                "NPSHA is {value}, which may be too little where the pump will run, past its rated flow.",
                "NPSHR at every flow",
                ("pump.curve",),
                at_least(have, NAN, HEAD),
            )
            yield Facts(point, index).warns(
                pump.reciprocating
                & ~np.greater(point.inlets[index].acceleration_head, 0)
                & ~unknown(point.usable_npsha),
                "NPSHA leaves out the acceleration head of a reciprocating pump.",
                "Give its cylinders (action) and the suction pipe.",
            )


@rule("Boiling at the suction", RestsOn.THE_LINES_FLOW, ("vapor_pressure",))
def suction_boiling(solver: Solver) -> Findings:
    case, vapor = solver.case, solver.case.vapor_pressure
    if not case.network and np.all(unknown(case.suction.pressure) & ~unknown(case.duty.npsha)):
        yield does_not_apply("NPSHA is stated, in place of a suction side.")
        return
    for name in solver.sources:
        pressure = case.vessels[name].pressure
        yield Facts(place=name).fails(
            vapor > pressure * suction.BOILING_TOLERANCE,
            "The liquid flashes: its vessel is at {value}, below the vapor pressure of {limit}.",
            "Check the temperature, and whether each pressure is gauge or absolute.",
            at_least(pressure, vapor, ABSOLUTE),
        )
    for point in solver.running_points:
        for index, _ in case.running:
            inlet, facts = point.inlets[index], Facts(point, index)
            pressure = inlet.pressure - heads.pressure(heads.velocity_head(inlet.velocity), case.fluid.density)
            measure = at_least(pressure, vapor, ABSOLUTE)
            yield from facts.compare(
                measure,
                "The pump's inlet is at {value}, and the liquid boils at {limit}.",
                "Raise the level, enlarge the line or cool the liquid.",
            )
            yield facts.fails(
                unknown(vapor) & (pressure <= 0), "The pump's inlet is below a full vacuum.", _RAISE + ".", measure
            )
            yield facts.not_checked(
                unknown(pressure, vapor) & (not inlet.boosted),
                "The inlet's pressure or the vapor pressure is not known.",
                FOR_BOILING,
            )
