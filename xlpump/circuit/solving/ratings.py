"""What a pump and its driver must be built for."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import DesignDuty, Pump
from xlpump.circuit.solving.duties import pump_duty, shaft_power
from xlpump.circuit.solving.points import Point, PumpDuty
from xlpump.circuit.solving.pulsation import peak_outlet_pressure
from xlpump.hydraulics import NAN, Floats, given_or, heads, highest_known, only_where, power, similarity
from xlpump.hydraulics.pump import PumpCurves


@dataclass(frozen=True)
class Rating:
    pump: Pump
    curves: PumpCurves | None
    motor_standard: str
    best: PumpDuty  # at the best efficiency point
    shutoff_head: Floats = NAN
    max_suction_pressure: Floats = NAN
    max_discharge_pressure: Floats = NAN
    max_power: Floats = NAN
    speed_ratio: Floats = 1.0  # the highest at which it runs

    @property
    def motor_needed(self) -> Floats:
        return power.motor_size(self.max_power, self.motor_standard)


def worst_rating(ratings: Sequence[Rating]) -> Rating:
    """The first of one pump's ratings, with the highest pressures and power of them all."""
    keys = ("shutoff_head", "max_suction_pressure", "max_discharge_pressure", "max_power")
    return replace(ratings[0], **{key: highest_known(getattr(each, key) for each in ratings) for key in keys})  # type: ignore[arg-type]


def best_duty(pump: Pump, curves: PumpCurves | None, density: Floats) -> PumpDuty:
    """At the best efficiency point, from the curves alone."""
    if not curves:
        return PumpDuty()
    flow = curves.best_flow()
    return pump_duty(replace(pump, design=DesignDuty(), inherited={}), curves, density, flow, curves.head_at(flow))


def highest_head(pump: Pump, curves: PumpCurves | None, duties: Sequence[PumpDuty]) -> Floats:
    """With no curve, the head that it is bought for: it gives that even where the system takes less."""
    if curves:
        return curves.peak_head(pump.top_speed_ratio)
    heads_met = [duty.head for duty in duties]
    if pump.displaces:
        return highest_known(heads_met)
    bought_for = highest_known([pump.bought_for.at_speed(pump.speed).head, pump.assumed_head(0.0), *heads_met])
    return bought_for * similarity.affinity("head", max(pump.top_speed_ratio, 1.0))


def rate(
    case: Description, index: int, curves: PumpCurves | None, points: Sequence[Point], inlet: Floats, rise: Floats
) -> Rating:
    """`inlet` is the highest pressure at the pump's inlet, and `rise` the most that the pump adds to it."""
    pump, density = case.pumps[index], case.fluid.density
    best = best_duty(pump, curves, density)
    standard = case.driver.standard or case.units.motor_standard
    assumed = highest_head(pump, None, [at.duties[index] for at in points]) if pump.curve_is_assumed else NAN
    rating = Rating(pump, curves, standard, best, curves.head_at(0.0, pump.top_speed_ratio) if curves else assumed)
    if not pump.count:
        return rating
    ratio = given_or(highest_known(only_where(at.applies, at.duties[index].speed_ratio) for at in points), 1.0)
    rating = replace(rating, speed_ratio=ratio)
    powers = [curves.highest_power(density, ratio) if curves else NAN]
    for point in points:
        duty = point.duties[index]
        # Where the power is not known, the stated efficiency still tells what the driver must at least give.
        least = shaft_power(duty.flow, duty.head, density, pump.efficiency)
        powers.append(only_where(point.applies, given_or(duty.power, least)))
        if not (
            curves or pump.displaces or pump.variable_speed
        ):  # it gives the head that it is bought for on a heavier liquid too
            for bought in (pump.bought_for.at_speed(pump.speed), pump.stated_for("water_curves").at_speed(pump.speed)):
                powers.append(
                    shaft_power(np.minimum(duty.flow, bought.rated_flow), bought.head, density, pump.efficiency)
                )
            powers.append(shaft_power(duty.flow, pump.assumed_head(duty.flow), density, pump.efficiency))
    outlet = inlet + np.maximum(rise, 0.0)  # a suction pressure above the delivery's is still in the casing
    if pump.action:
        outlet = highest_known([outlet, *(only_where(at.applies, peak_outlet_pressure(at, index)) for at in points)])
    if pump.displaces and not math.isnan(pump.relief_pressure):
        # It keeps on pumping up to the relief valve's setting, and its driver must too.
        outlet = np.fmax(outlet, pump.relief_pressure)
        for point in points[:1]:
            flow = given_or(pump.delivery(0.0, ratio), point.duties[index].flow)
            against = heads.head(pump.relief_pressure - point.inlets[index].pressure, density)
            powers.append(shaft_power(flow, against, density, pump.efficiency))
    return replace(rating, max_suction_pressure=inlet, max_discharge_pressure=outlet, max_power=highest_known(powers))
