"""What a pump and its driver must be built for."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import DesignDuty, Pump
from xlpump.circuit.solving.duties import pump_duty, shaft_power
from xlpump.circuit.solving.points import Point, PumpDuty
from xlpump.circuit.solving.pulsation import peak_outlet_pressure
from xlpump.hydraulics import NAN, Floats, Mask, given_or, heads, highest_known, only_where, power, similarity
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
    duty_governs: Mask = False  # a duty takes more power than its curve shows
    # These two are of all the pumps that its driver turns.
    shaft_power: Floats = NAN
    driver_load: Floats = NAN  # the rating that gives their torque at every speed

    @property
    def motor_needed(self) -> Floats:
        return power.motor_size(self.driver_load, self.motor_standard)


def worst_rating(with_all: Sequence[Rating], with_fewer: Sequence[Rating]) -> Rating:
    """The first of one pump's ratings, with the highest pressures and power of them all."""
    worst: dict[str, Any] = {}
    for key in ("shutoff_head", "max_suction_pressure", "max_discharge_pressure"):
        worst[key] = highest_known(getattr(each, key) for each in with_all)
    for key in ("max_power", "shaft_power", "driver_load"):  # a drive speeds up when another pump stops
        worst[key] = highest_known(getattr(each, key) for each in (*with_all, *with_fewer))
    return replace(with_all[0], **worst)


def on_shafts(case: Description, ratings: Sequence[Rating]) -> list[Rating]:
    """With the loads added up where pumps share a driver."""

    def total(index: int, key: str) -> Floats:
        return sum(getattr(ratings[at], key) * count for at, count in case.on_its_driver(index))

    return [
        replace(each, shaft_power=total(at, "shaft_power"), driver_load=total(at, "driver_load"))
        if each.pump.shaft
        else each
        for at, each in enumerate(ratings)
    ]


def share_of_base_speed(pump: Pump, duty: PumpDuty) -> Floats:
    """Its driver's. Where the displacement isn't known, a drive is taken to be at full speed for the rated flow."""
    if pump.displaces and pump.variable_speed and math.isnan(pump.displacement):
        return pump.over_base * np.minimum(duty.flow / pump.stated_for("efficiency").rated_flow, 1.0)
    return pump.over_base * duty.speed_ratio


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


def _powers_at(pump: Pump, curves: PumpCurves | None, duty: PumpDuty, density: Floats) -> Iterator[Floats]:
    # Where the power is not known, the stated efficiency still tells what the driver must at least give.
    yield given_or(duty.power, shaft_power(duty.flow, duty.head, density, pump.efficiency))
    if not (curves or pump.displaces or pump.variable_speed):
        # It gives the head that it is bought for on a heavier liquid too.
        for bought in (pump.bought_for.at_speed(pump.speed), pump.stated_for("water_curves").at_speed(pump.speed)):
            yield shaft_power(np.minimum(duty.flow, bought.rated_flow), bought.head, density, pump.efficiency)
        yield shaft_power(duty.flow, pump.assumed_head(duty.flow), density, pump.efficiency)


def rate(
    case: Description, index: int, curves: PumpCurves | None, points: Sequence[Point], inlet: Floats, rise: Floats
) -> Rating:
    """`inlet` is the highest pressure at the pump's inlet, and `rise` the most that the pump adds to it."""
    pump, density = case.pumps[index], case.fluid.density
    best = best_duty(pump, curves, density)
    standard = pump.driver.standard or case.units.motor_standard
    assumed = highest_head(pump, None, [at.duties[index] for at in points]) if pump.curve_is_assumed else NAN
    rating = Rating(pump, curves, standard, best, curves.head_at(0.0, pump.top_speed_ratio) if curves else assumed)
    if not pump.count:
        return rating
    ratio = given_or(highest_known(only_where(at.applies, at.duties[index].speed_ratio) for at in points), 1.0)
    # Each power, with the share of its driver's base speed at which it is taken.
    loads = [(curves.highest_power(density, ratio) if curves else NAN, pump.over_base * ratio)]
    for point in points:
        duty = point.duties[index]
        powers = _powers_at(pump, curves, duty, density)
        loads += [(only_where(point.applies, each), share_of_base_speed(pump, duty)) for each in powers]
    outlet = inlet + np.maximum(rise, 0.0)  # a suction pressure above the delivery's is still in the casing
    if pump.action:
        outlet = highest_known([outlet, *(only_where(at.applies, peak_outlet_pressure(at, index)) for at in points)])
    if pump.displaces and not math.isnan(pump.relief_pressure):
        # It keeps on pumping up to the relief valve's setting, and its driver must too.
        outlet = np.fmax(outlet, pump.relief_pressure)
        for point in points[:1]:
            duty = replace(point.duties[index], speed_ratio=ratio)
            flow = given_or(replace(pump, slip_growth=1.0).delivery(0.0, ratio), duty.flow)  # slip saves no power
            against = heads.head(pump.relief_pressure - point.inlets[index].pressure, density)
            loads.append((shaft_power(flow, against, density, pump.efficiency), share_of_base_speed(pump, duty)))
    highest = highest_known(each for each, _ in loads)
    # A duty that its curve falls short of counts for the driver, but is no power of this pump's.
    falls_short = sum(at.applies & (at.duties[index].head_needed > (1 + 1e-5) * at.duties[index].head) for at in points)
    return replace(
        rating,
        speed_ratio=ratio,
        max_suction_pressure=inlet,
        max_discharge_pressure=outlet,
        max_power=np.where(falls_short, given_or(loads[0][0], highest), highest)[()],
        duty_governs=highest > loads[0][0] * 1.001,
        shaft_power=highest,
        driver_load=highest_known(power.rating_for(*each) for each in loads),
    )
