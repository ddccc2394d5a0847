"""A centrifugal pump's likely efficiency, power and motor, before a vendor has said. No check rests on them."""

from typing import NamedTuple

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving.points import PumpDuty
from xlpump.hydraulics import NAN, Floats, attainable, given_or, only_where, power

_SLIP = 0.985
_POLES = np.array([2, 4, 6, 8, 10, 12])


class Estimate(NamedTuple):
    """Of one pump, at the rated duty that takes the most power."""

    efficiency: Floats
    brake_power: Floats
    motor: Floats


def _efficiency(case: Description, index: int, duty: PumpDuty) -> Floats:
    """At the pump's speed. Where that is open, at the best of the speeds that a motor has."""
    pump = case.pumps[index]
    mains = given_or(pump.driver.frequency, 60 if (pump.driver.standard or case.units.motor_standard) == "NEMA" else 50)
    figures = duty.flow, duty.head / pump.stages, pump.speed, mains, given_or(case.fluid.kinematic_viscosity, 0.0)
    flow, head, speed, mains, kinematic = (np.asarray(each)[..., None] for each in figures)
    speeds = given_or(speed, _SLIP * power.synchronous_speed(mains, _POLES))
    at_each = attainable.likely_efficiency(only_where(flow > 0, flow), only_where(head > 0, head), speeds, kinematic)
    return np.fmax.reduce(at_each, axis=-1)


def estimate(assessment: Assessment, index: int) -> Estimate | None:
    """None where the vendor's data give the power, and where the method doesn't reach."""
    case = assessment.case
    if case.pumps[index].displaces or not np.isnan(assessment.ratings[index].max_power).all():
        return None
    efficiency: Floats = NAN
    brake_power: Floats = NAN
    for each in (assessment, *assessment.scenarios):
        duty = each.headline.duties[index]
        own = _efficiency(each.case, index, duty)
        taken = power.input_power(power.hydraulic_power(duty.flow, duty.head, each.case.fluid.density), own)
        # A duty that is beyond the method could be the one that takes the most.
        governs = (each is assessment) | (taken > brake_power) | (np.isnan(taken) & (duty.flow * duty.head > 0))
        efficiency, brake_power = np.where(governs, own, efficiency)[()], np.where(governs, taken, brake_power)[()]
    if np.isnan(brake_power).all():
        return None
    return Estimate(efficiency, brake_power, power.motor_size(brake_power, assessment.ratings[index].motor_standard))
