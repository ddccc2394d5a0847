"""One pump's efficiency, power and NPSHR at a flow. Every command gets them from here."""

from collections.abc import Iterable

import numpy as np

from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.piping import Pipe
from xlpump.circuit.solving.points import PumpDuty
from xlpump.hydraulics import NAN, Floats, only_where, power, similarity, suction
from xlpump.hydraulics.pump import PumpCurves


def shaft_power(flow: Floats, head: Floats, density: Floats, efficiency: Floats) -> Floats:
    return power.input_power(power.hydraulic_power(flow, only_where(head > 0, head), density), efficiency)


def acceleration_head(pump: Pump, pipes: Iterable[Pipe], flow: Floats) -> Floats:
    """What a reciprocating pump's strokes take from its suction pipes."""
    each = [
        suction.acceleration_head(pipe.length, pipe.velocity(flow), pump.speed, pump.action, pump.acceleration_k)
        for pipe in (pipes if pump.action else ())
    ]
    return sum(each, 0.0 * flow)


def pump_duty(
    pump: Pump, curves: PumpCurves | None, density: Floats, flow: Floats, head: Floats, ratio: Floats = 1.0
) -> PumpDuty:
    """A stated efficiency and NPSHR hold only near their duty. Where the curve gives one too, the worse counts."""
    at_duty = pump.design.covers(flow) | pump.displaces
    stated_efficiency = efficiency = only_where(at_duty, pump.efficiency)
    npshr = only_where(at_duty, pump.npshr)
    past_duty = pump.design.is_below(flow) & (not pump.displaces)
    least = only_where(past_duty, pump.npshr * similarity.affinity("npshr", np.minimum(ratio, 1.0)))
    shaft: Floats = NAN
    npshr_on_curve: Floats = NAN
    if curves:
        npshr_on_curve, shaft = curves.npshr_at(flow, ratio), curves.power_at(flow, density, ratio)
        efficiency, npshr = np.fmin(curves.efficiency_at(flow, ratio), efficiency), np.fmax(npshr_on_curve, npshr)
        least = np.fmax(least, curves.least_npshr(flow, ratio))
    speed = NAN if pump.displaces else pump.speed * ratio
    with np.errstate(all="ignore"):
        lift = only_where((head > 0) & (flow > 0), head)
        return PumpDuty(
            flow,
            head,
            efficiency,
            np.fmax(shaft, shaft_power(flow, lift, density, stated_efficiency)),
            npshr,
            similarity.specific_speed(speed, flow, lift / pump.stages),
            similarity.specific_speed(speed, flow / pump.eyes, only_where(npshr > 0, npshr)),
            ratio,
            least,
            only_where(pump.design.is_above(flow), pump.npshr),
            ~np.isnan(least) & np.isnan(npshr),
        )
