"""Checks on the liquid, the suction side and the lines."""

import math

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks.findings import Finding, Findings, not_checked, verdict
from xlpump.circuit.model.piping import Pipe
from xlpump.circuit.model.vessels import Side
from xlpump.hydraulics import Floats, friction, heads, suction
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, HEAD, VELOCITY
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


def npsh_margin(a: Assessment) -> Findings:
    case, limits = a.case, a.case.limits
    if np.isnan(a.rated.usable_npsha).all():
        yield not_checked("NPSHA is not calculated: it needs the vapor pressure, the density and the suction side.")
        return
    margins = f"the larger of {limits.npsh_ratio:g} times and {a.show(limits.npsh_difference, HEAD)} more"
    lowest = (
        " at the lowest level and pressure"
        if np.isfinite([case.suction.min_elevation, case.suction.min_pressure]).any()
        else ""
    )
    for index, pump in enumerate(case.pumps):
        boosted = index > 0 and not case.parallel
        # Only a curve can make a lower flow the worse one.
        from_curve = pump.water_curves and pump.water_curves.npshr
        for point in (point for point in a.running_points if from_curve or point is not a.normal):
            have, npshr = a.inlet_npsha(point, index), point.duties[index].npshr
            taken = case.suction.npsh_allowance + point.acceleration_head
            after = f" after taking off {a.show(taken, HEAD)}" if np.any(taken) else ""
            text = f"At {point.name} NPSHA{lowest} is {a.show(have, HEAD)}{after}"
            text += f" at {a.label(pump)}, with no loss between the pumps" if boosted else ""
            need = case.required_npsha(npshr)
            figures = (
                f"{text}; {a.label(pump)} requires {a.show(npshr, HEAD)}, or {a.show(need, HEAD)} with its margin"
                f" ({margins})."
            )
            ceiling = suction.max_npshr(have, limits.npsh_ratio, limits.npsh_difference)
            other = f", or choose a pump with an NPSHR up to {a.show(ceiling, HEAD)}" if np.all(ceiling > 0) else ""
            remedy = f"Raise the liquid level or cut the suction loss by {a.show(need - have, HEAD)}{other}."
            yield from verdict("fail", need - have, have < need, figures, remedy)
            if boosted:
                yield not_checked(
                    f"NPSHA at {a.label(pump)} needs the curves of the pumps before it.",
                    np.isnan(have) & ~np.isnan(npshr),
                )
            # Behind another pump, only a known NPSHR is worth a word.
            unknown = np.isnan(npshr) & ~np.isnan(have) & (not boosted)
            at_rated = a.rated.duties[index].npshr
            beyond = np.isnan(npshr) & ~np.isnan(at_rated) & (point.balance.flow > case.rated_flow)
            yield Finding("warn", beyond, f"{text}, and NPSHR is not known at so high a flow. Ask for the NPSHR curve.")
            yield Finding(
                "fail",
                beyond & (at_rated > ceiling),
                f"{text}: too little even for the NPSHR at rated flow, {a.show(at_rated, HEAD)}. Throttle the discharge"
                " or raise the level.",
            )
            yield Finding(
                "fail",
                unknown & (ceiling <= 0),
                f"{text}, which no pump can work with. Raise the level or cut the suction loss.",
            )
            yield not_checked(f"{text}. NPSHR is not known there: it may be up to {a.show(ceiling, HEAD)}.", unknown)
        if pump.reciprocating and not (pump.action and case.suction.pipes):
            yield Finding(
                "warn",
                True,
                "The acceleration head of a reciprocating pump is not included: give its action and the suction pipe.",
            )


def suction_boiling(a: Assessment) -> Findings:
    case, side = a.case, a.lowest_suction
    vapor = side.pressure if case.fluid.boiling else case.fluid.vapor_pressure
    flow = _highest_flow(a)
    moving = heads.velocity_head(side.pipes[-1].velocity(flow)) if side.pipes else 0.0
    inlet = side.static_pressure(case.fluid.density) - a.drop(side, flow) - heads.pressure(moving, case.fluid.density)
    yield not_checked("Needs the vapor pressure and the suction pressure.", np.isnan(inlet - vapor))
    yield Finding(
        "fail",
        vapor > side.pressure * suction.BOILING_TOLERANCE,
        f"The vapor pressure, {a.show(vapor, ABSOLUTE)}, is above the vessel's {a.show(side.pressure, ABSOLUTE)}: the"
        " liquid flashes. Check the temperature, and whether each pressure is gauge or absolute.",
    )
    figures = (
        f"At {a.show(flow, FLOW)} the static pressure at the end of the suction line is {a.show(inlet, ABSOLUTE)}, "
        f"against a vapor pressure of {a.show(vapor, ABSOLUTE)}."
    )
    yield from verdict(
        "fail",
        inlet - vapor,
        inlet < vapor,
        figures,
        "The liquid boils: raise the level, enlarge the line or cool the liquid.",
    )
    yield Finding(
        "fail",
        np.isnan(vapor) & (inlet <= 0),
        "The suction pressure is below a full vacuum: reduce the lift or the suction loss.",
    )


def _highest_flow(a: Assessment) -> Floats:
    return np.fmax(a.case.rated_flow, a.running_points[-1].balance.flow)


def _named(side: Side, name: str) -> list[tuple[str, Pipe]]:
    return [
        (f"the {name} pipe" if len(side.pipes) == 1 else f"{name} pipe {pipe.name or number}", pipe)
        for number, pipe in enumerate(side.pipes, 1)
    ]


def _velocity(a: Assessment, side: Side, name: str, limit: float) -> Findings:
    yield not_checked(f"The case has no {name} pipe.", not side.pipes)
    flow = _highest_flow(a)
    for label, pipe in _named(side, name):
        velocity = pipe.velocity(flow)
        figures = (
            f"At {a.show(flow, FLOW)} {label} runs at {a.show(velocity, VELOCITY)}; the guide is up to"
            f" {a.show(limit, VELOCITY)}."
        )
        bore = a.show(suction.bell_diameter(flow, limit), kinds.DIAMETER)
        yield from verdict("warn", velocity, velocity > limit, figures, f"A bore of {bore} or more meets it.")


def suction_velocity(a: Assessment) -> Findings:
    return _velocity(a, a.case.suction, "suction", a.case.limits.suction_velocity)


def discharge_velocity(a: Assessment) -> Findings:
    return _velocity(a, a.case.discharge, "discharge", a.case.limits.discharge_velocity)


def transition_zone(a: Assessment) -> Findings:
    case = a.case
    pipes = [*_named(case.suction, "suction"), *_named(case.discharge, "discharge")]
    if not pipes or np.isnan(case.fluid.viscosity * case.fluid.density).all():
        yield not_checked("Needs a pipe and the liquid's viscosity.")
        return
    lowest: Floats = math.inf
    for label, pipe in pipes:
        for point in a.running_points:
            reynolds = pipe.reynolds(point.balance.flow, case.fluid)
            lowest = np.fmin(lowest, reynolds)
            where = f"At {point.name} {label} has a Reynolds number of {a.show(reynolds, kinds.NUMBER)}"
            yield Finding(
                "warn",
                (reynolds > friction.LAMINAR_LIMIT) & (reynolds < friction.TURBULENT_LIMIT),
                f"{where}, between 2,100 and 4,000, where friction is uncertain. Change the line size or add margin.",
            )
            yield Finding(
                "warn",
                (reynolds <= friction.LAMINAR_LIMIT) & (pipe.k > 0),
                f"{where}. In laminar flow fittings lose more than their K says: give them as equivalent_diameters.",
            )
    yield Finding(
        "pass",
        True,
        f"No pipe has a Reynolds number between 2,100 and 4,000; the lowest is {a.show(lowest, kinds.NUMBER)}.",
    )


def control_valve_share(a: Assessment) -> Findings:
    case, guide = a.case, a.case.limits.control_valve_share
    share = a.control_valve_share(a.normal)
    reason = (
        "The discharge loss is not calculated." if case.has_control_valve else "The discharge has no control valve."
    )
    yield not_checked(reason, np.isnan(share))
    rest = (a.normal.balance.discharge_drop - case.discharge.contingency) * (1 - share)
    figures = (
        f"At normal flow the control valve takes {a.show(share, kinds.RATE)} of the dynamic loss; the guide is"
        f" {a.show(guide, kinds.RATE)} or more."
    )
    remedy = f"For good control raise its drop to {a.show(rest * guide / (1 - guide), kinds.DROP)}."
    yield from verdict("warn", share, share < guide - 1e-12, figures, remedy)


def pump_needed(a: Assessment) -> Findings:
    head = a.rated.balance.head
    yield not_checked("The head is not calculated.", np.isnan(head))
    figures = f"At rated flow the circuit takes {a.show(head, HEAD)} of head."
    yield from verdict(
        "fail",
        head,
        head <= 0,
        figures,
        "It flows with no pump: check the pressures and elevations, or use a valve alone.",
    )
    if not a.why_no_system_curve:
        static = a.system_head(0.0)
        yield Finding(
            "warn",
            static < -1e-9,
            f"The static head is {a.show(static, HEAD)}, so liquid flows with the pump stopped. Provide a shut-off"
            " valve or a siphon break.",
        )


def liquid_properties(a: Assessment) -> Findings:
    fluid = a.case.fluid
    by_reason: dict[str, list[str]] = {}
    for what, why in fluid.unknown.items():
        by_reason.setdefault(why, []).append(what.replace("_", " "))
    for why, missing in by_reason.items():
        yield Finding("warn", True, f"Not known: {', '.join(missing)} ({why}). What depends on it is not calculated.")
    names = ", ".join(what.replace("_", " ") for what in fluid.looked_up)
    found = f"Looked up for {fluid.liquid.name} ({fluid.liquid.source}): {names}." if fluid.liquid and names else ""
    yield Finding("pass", True, found or "Density, viscosity and vapor pressure are as given.")


def stated_duty(a: Assessment) -> Findings:
    case = a.case
    for name, stated, calculated, used in (
        ("head", case.duty.head, a.system_head(case.normal_flow), "The pressures are used"),
        ("NPSHA", case.duty.npsha, a.calculated_npsha(case.normal_flow), "The lower is used"),
    ):
        figures = f"The stated {name} is {a.show(stated, HEAD)}, and the pressures give {a.show(calculated, HEAD)}."
        apart = np.abs(stated - calculated) > np.maximum(0.02 * np.abs(calculated), 0.3)
        yield from verdict(
            "fail" if name == "head" else "warn", stated - calculated, apart, figures, f"{used}: check both."
        )


RULES = (
    npsh_margin,
    suction_boiling,
    suction_velocity,
    discharge_velocity,
    transition_zone,
    control_valve_share,
    pump_needed,
    liquid_properties,
    stated_duty,
)
