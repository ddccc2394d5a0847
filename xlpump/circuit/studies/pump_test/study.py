"""A test's points at the rated speed, its guarantee, and what a pump in the field has lost."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import CORRECTION_DUE, Pump
from xlpump.circuit.model.pump_test import API, GRADES
from xlpump.circuit.solving.points import PumpDuty
from xlpump.circuit.studies.pump_test.limits import Limit, limits_for
from xlpump.circuit.studies.pump_test.readings import (
    Heads,
    Powers,
    Readings,
    measured_heads,
    measured_powers,
    speeds,
    tested_pump,
)
from xlpump.errors import InputError, OutOfRangeError, located
from xlpump.hydraulics import NAN, Array, Floats, given_or, money, only_where, power, testing
from xlpump.hydraulics.constants import HOUR, WATER_DENSITY
from xlpump.hydraulics.pump import PumpCurves
from xlpump.hydraulics.similarity import affinity
from xlpump.hydraulics.testing import MeasuredCurve
from xlpump.units import kinds

ROUNDING = 1e-9
_AT_SHUTOFF = 0.03  # of the guaranteed flow
_LIKE_WATER = 0.02  # in density


class Points(NamedTuple):
    flow: Array
    head: Array
    power: Array
    efficiency: Array


class Guarantee(NamedTuple):
    """Of one pump, on the case's liquid."""

    flow: float
    head: float
    efficiency: float
    power: float
    shutoff_head: float
    speed: float


class Wear(NamedTuple):
    """Against the vendor's curve at one flow. A loss is negative where the pump does better."""

    flow: float
    head: float
    vendor_head: float
    efficiency: float
    vendor_efficiency: float
    power_wasted: float
    yearly_kwh: float
    yearly_cost: float


@dataclass(frozen=True, eq=False)
class PumpTestStudy:
    case: Description
    readings: Readings
    price: float = NAN  # of a kWh, in place of the case's

    @cached_property
    def index(self) -> int:
        return tested_pump(self.case)

    @property
    def pump(self) -> Pump:
        return self.case.pumps[self.index]

    @cached_property
    def assessment(self) -> Assessment:
        return Assessment(self.case)

    def _duty(self, name: str) -> PumpDuty:
        point = self.assessment.duty(name) or self.assessment.operating
        return point.duties[self.index] if point and self.pump.count else PumpDuty()

    @cached_property
    def speeds(self) -> Array:
        """As read; NaN where the readings have none."""
        found = speeds(self.readings, self.pump)
        if math.isnan(self.pump.speed) and not np.isnan(found).all():
            raise InputError("pump.speed: it is missing (the readings are taken to that speed)")
        return found

    @cached_property
    def speed_ratios(self) -> Array:
        return np.asarray(given_or(self.speeds / self.pump.speed, 1.0))

    @cached_property
    def speed_range(self) -> tuple[float, float]:
        limits = limits_for(self.case.test, NAN, NAN)
        return limits["min_speed_ratio"].value, limits["max_speed_ratio"].value

    @cached_property
    def heads(self) -> Heads:
        return measured_heads(self.readings, self.case)

    @cached_property
    def powers(self) -> Powers:
        speed = self.speed_ratios * self.pump.speed
        return measured_powers(self.readings, self.pump.driver, speed, self.heads.total)

    @cached_property
    def as_measured(self) -> Points:
        """At the speed of each point, on the test liquid."""
        flow, head, shaft = self.readings.get("flow"), self.heads.total, self.powers.shaft
        efficiency = np.asarray(power.hydraulic_power(flow, head, self.readings.density) / shaft)
        show, file = self.case.display.show, self.readings.reading.file
        for at, place in enumerate(self.readings.places):
            where, found = f"{file}: {place}", show(head[at], kinds.HEAD)
            if head[at] < 0:
                raise OutOfRangeError(f"{where}: the head is {found}. Check the gauges' columns, units and signs")
            if efficiency[at] > 1:
                raise OutOfRangeError(
                    f"{where}: {show(flow[at], kinds.FLOW)} at {found} takes more than the"
                    f" {show(shaft[at], kinds.POWER)} at the shaft: the efficiency would be {efficiency[at]:.0%}."
                    " Check the units, and the test liquid"
                )
        return Points(flow, head, shaft, efficiency)

    @cached_property
    def density(self) -> float:
        """Of the liquid that powers are given for: the case's, unless its guarantee is a duty on water."""
        in_test = float(self.readings.density.mean())
        return in_test if self.guarantee_is_for_a_thicker_liquid else float(given_or(self.case.fluid.density, in_test))

    @cached_property
    def points(self) -> Points:
        """At the pump's speed, on the case's liquid. One that is outside the allowed speeds has no figures."""
        (low, high), ratio, found = self.speed_range, self.speed_ratios, self.as_measured
        to_rated = only_where((ratio >= low - ROUNDING) & (ratio <= high + ROUNDING), 1 / ratio)
        return Points(
            found.flow * affinity("flow", to_rated),
            found.head * affinity("head", to_rated),
            found.power * affinity("power", to_rated) * self.density / self.readings.density,
            np.asarray(only_where(~np.isnan(to_rated), found.efficiency)),
        )

    @cached_property
    def head(self) -> MeasuredCurve:
        return MeasuredCurve.through(self.points.flow, self.points.head)

    @cached_property
    def power(self) -> MeasuredCurve:
        return MeasuredCurve.through(self.points.flow, self.points.power)

    def efficiency(self, flow: float) -> float:
        """From head and power, which bend less between points than the efficiency does."""
        return float(power.hydraulic_power(flow, self.head(flow), self.density) / self.power(flow))

    @property
    def shutoff_head(self) -> float:
        flows = self.head.flows
        return float(self.head.values[0]) if len(flows) and flows[0] <= _AT_SHUTOFF * self.guarantee.flow else NAN

    @property
    def names_its_liquid(self) -> bool:
        return "sg" in self.readings or not math.isnan(self.case.test.sg)

    @property
    def case_is_viscous(self) -> bool:
        return bool(self.case.fluid.kinematic_viscosity > CORRECTION_DUE)

    @property
    def _is_as_dense_as_water(self) -> bool:
        return bool(abs(self.readings.density.mean() / WATER_DENSITY - 1) <= _LIKE_WATER)

    @property
    def liquid_is_in_doubt(self) -> bool:
        """A shop tests on water. Nothing says that this one did, and the case's liquid is not like it."""
        is_like_water = self._is_as_dense_as_water and not self.case_is_viscous
        return self.case.test.standard in (*GRADES, API) and not (self.names_its_liquid or is_like_water)

    @property
    def guarantee_is_for_a_thicker_liquid(self) -> bool:
        """Whether a pump for a viscous liquid was tested on water. The duty that it is held to must then be typed."""
        return self.case_is_viscous and self.names_its_liquid and self._is_as_dense_as_water

    @cached_property
    def vendor(self) -> PumpCurves | None:
        """The vendor's curves on the liquid of the test. Only a test in the field can't do without them."""
        if self.guarantee_is_for_a_thicker_liquid:
            return self.pump.water_curves if self.pump.viscosity_correction else None
        try:
            with located("pump.curve"):
                return self.pump.curves_for(self.case.fluid)
        except InputError:
            if not self.case.test.standard:
                raise
            return None

    def vendor_head(self, flow: Floats) -> Floats:
        return self.vendor.head_at(flow) if self.vendor else flow * NAN

    def vendor_efficiency(self, flow: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return self.vendor.efficiency_at(flow) if self.vendor else flow * NAN

    def vendor_power(self, flow: Floats) -> Floats:
        return self.vendor.power_at(flow, self.density) if self.vendor else flow * NAN

    @cached_property
    def guarantee(self) -> Guarantee:
        test, pump = self.case.test, self.pump
        rated, stated = self._duty("rated"), pump.efficiency
        if self.guarantee_is_for_a_thicker_liquid:
            rated, stated = PumpDuty(), NAN
        flow = float(given_or(test.guaranteed_flow, rated.flow))
        head = float(given_or(test.guaranteed_head, given_or(rated.head_needed, rated.head)))
        flow, head = (each if each > 0 else NAN for each in (flow, head))
        useful = float(power.hydraulic_power(flow, head, self.density))
        efficiency = given_or(stated, given_or(useful / test.guaranteed_power, self.vendor_efficiency(flow)))
        shaft = given_or(test.guaranteed_power, given_or(power.input_power(useful, stated), self.vendor_power(flow)))
        shutoff = given_or(test.guaranteed_shutoff_head, self.vendor_head(0.0))
        return Guarantee(flow, head, float(efficiency), float(shaft), float(shutoff), pump.speed)

    @cached_property
    def limits(self) -> Mapping[str, Limit]:
        """Those that are used, by their keys."""
        wanted = self.guarantee
        found = limits_for(self.case.test, wanted.head, float(given_or(wanted.power, self.power(wanted.flow))))
        unused = () if self.case.test.standard else ("flow_t", "shutoff_", "max_shutoff", "overload_")
        return {key: limit for key, limit in found.items() if not key.startswith(unused)}

    def limit(self, key: str) -> float:
        return self.limits[key].value if key in self.limits else NAN

    @cached_property
    def flow_on_the_line(self) -> float:
        """Where the line from the origin through the guarantee cuts the measured curve."""
        return self.head.crossing(0.0, self.guarantee.head / self.guarantee.flow, self.guarantee.flow)

    def _flow_for_wear(self) -> tuple[float, float]:
        """The normal flow, or else the point nearest to it; and the ratio of the speed at which the pump runs."""
        flows, normal = self.points.flow, float(self._duty("normal").flow)
        usable = np.flatnonzero((flows > 0) & ~np.isnan(self.vendor_head(flows)))
        if not len(usable):
            return NAN, NAN
        nearest = usable[np.argmin(given_or(abs(self.as_measured.flow[usable] - normal), -flows[usable]))]
        ratio = float(self.speed_ratios[nearest]) if self.pump.variable_speed else 1.0
        flow = normal / ratio
        is_shown = not math.isnan(self.head(flow) + self.vendor_head(flow))
        is_shown &= not math.isnan(self.power(flow)) or math.isnan(self.points.power[nearest])
        return flow if is_shown else float(flows[nearest]), ratio

    @cached_property
    def wear(self) -> Wear | None:
        """Only of a test with no standard, where the vendor's curve reaches its points."""
        flow, ratio = (NAN, NAN) if self.case.test.standard else self._flow_for_wear()
        if math.isnan(flow):
            return None
        head, efficiency, when_new = self.head(flow), self.efficiency(flow), float(self.vendor_efficiency(flow))
        useful = power.hydraulic_power(flow, head, self.density) * affinity("power", ratio)
        wasted = float(testing.power_wasted(useful, only_where(efficiency > 0, efficiency), when_new))
        drawn = power.input_power(wasted, given_or(self.pump.driver.efficiency, 1.0))
        kwh = float(money.kilowatt_hours(drawn, self.case.economics.hours / HOUR))
        return Wear(flow, head, float(self.vendor_head(flow)), efficiency, when_new, wasted, kwh, kwh * self.kwh_price)

    @property
    def kwh_price(self) -> float:
        return float(given_or(self.price, self.case.economics.price))
