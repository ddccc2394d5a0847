"""One pump's efficiency, power and NPSHR at a flow. Every command gets them from here."""

from dataclasses import replace

import numpy as np

from xlpump.circuit.model.machines import NEAR_DUTY, Pump
from xlpump.circuit.solving.points import PumpDuty
from xlpump.hydraulics import NAN, Floats, only_where, power, similarity
from xlpump.hydraulics.pump import PumpCurves


def shaft_power(flow: Floats, head: Floats, density: Floats, efficiency: Floats) -> Floats:
    return power.input_power(power.hydraulic_power(flow, only_where(head > 0, head), density), efficiency)


def head_on_curve(pump: Pump, curves: PumpCurves | None, duty: PumpDuty) -> Floats:
    """On the real curve, or else on an assumed one. A drive with no curve gives just what is needed."""
    if curves or (pump.variable_speed and pump.curve_is_assumed):
        return duty.head
    return pump.assumed_head(duty.flow)


def _stated(pump: Pump, key: str, flow: Floats, has_curve: bool) -> Floats:
    """A stated figure holds near its duty. With no curve to say better, it stands in at a scenario's duty too."""
    holds = pump.stated_for(key).covers(flow) | pump.displaces | (pump.design.covers(flow) & (not has_curve))
    return only_where(holds, getattr(pump, key))


def _npshr(pump: Pump, curves: PumpCurves | None, flow: Floats, ratio: Floats) -> dict[str, Floats]:
    duty, on_curve = pump.stated_for("npshr"), curves.npshr_at(flow, ratio) if curves else NAN
    stated = _stated(pump, "npshr", flow, bool(curves and curves.npshr))
    # A displacement pump's flow follows its speed, so that alone takes it past its duty.
    past_duty = (duty.is_below(flow) & (not pump.displaces)) | (pump.speed > duty.speed * (1 + NEAR_DUTY))
    slowed = similarity.affinity("npshr", np.fmin(ratio * pump.speed / duty.speed, np.minimum(ratio, 1.0)))
    least = np.fmax(only_where(past_duty, pump.npshr * slowed), curves.least_npshr(flow, ratio) if curves else NAN)
    return {
        "npshr": np.fmax(on_curve, stated),
        "least_npshr": least,
        "most_npshr": only_where(duty.is_above(flow), pump.npshr),
        "beyond_known_npshr": np.isnan(on_curve) & ~np.isnan(least) & (past_duty | np.isnan(stated)),
    }


def pump_duty(
    pump: Pump, curves: PumpCurves | None, density: Floats, flow: Floats, head: Floats, ratio: Floats = 1.0
) -> PumpDuty:
    """Where both a stated figure and the curve give the efficiency or NPSHR, the worse counts."""
    stated = _stated(pump, "efficiency", flow, bool(curves and (curves.efficiency or curves.power)))
    on_curve = curves.power_at(flow, density, ratio) if curves else NAN
    suction_side = _npshr(pump, curves, flow, ratio)
    npshr, speed = suction_side["npshr"], NAN if pump.displaces else pump.speed * ratio
    with np.errstate(all="ignore"):
        lift = only_where((head > 0) & (flow > 0), head)
        return PumpDuty(
            flow,
            head,
            efficiency=np.fmin(curves.efficiency_at(flow, ratio), stated) if curves else stated,
            power=np.fmax(on_curve, shaft_power(flow, lift, density, stated)),
            specific_speed=similarity.specific_speed(speed, flow, lift / pump.stages),
            suction_specific_speed=similarity.specific_speed(speed, flow / pump.eyes, only_where(npshr > 0, npshr)),
            speed_ratio=ratio,
            speed=pump.speed * ratio if curves or pump.displaces or not pump.variable_speed else NAN,
            beyond_known_power=np.isnan(on_curve) & pump.stated_for("efficiency").is_below(flow) & (not pump.displaces),
            **suction_side,
        )


def for_the_head_needed(duty: PumpDuty, needed: Floats) -> PumpDuty:
    """Where its curve falls short, the power is that which the duty takes at the same efficiency."""
    with np.errstate(all="ignore"):
        short = (needed > duty.head * (1 + 1e-6)) & (duty.head > 0) & (duty.flow > 0)
        return replace(duty, power=np.where(short, duty.power * needed / duty.head, duty.power)[()], head_needed=needed)


def rounded_spare(given: Floats, needed: Floats) -> Floats:
    """The head to spare, with what is only a solver's rounding taken out."""
    return np.where(np.abs(given - needed) <= 1e-6 * np.abs(needed), 0.0, given - needed)[()]
