"""What the pumps do in a circuit, at each flow that matters."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from xlpump.circuit.case import Balance, Case
from xlpump.circuit.model.machines import Pump
from xlpump.hydraulics import NAN, Floats, Mask, given_or, heads, only_where, power, similarity, suction
from xlpump.hydraulics.pump import PumpCurves
from xlpump.units import Kind

NEAR_DUTY = 0.05  # of the flow


@dataclass(frozen=True)
class PumpDuty:
    """One pump at one flow. With a curve, its head is the curve's, and a valve takes any excess."""

    flow: Floats
    head: Floats
    efficiency: Floats
    power: Floats
    npshr: Floats
    specific_speed: Floats
    suction_specific_speed: Floats


@dataclass(frozen=True)
class Point:
    name: str
    balance: Balance
    duties: tuple[PumpDuty, ...]  # one for each kind of pump
    acceleration_head: Floats
    usable_npsha: Floats  # at the lowest level and pressure, after the allowance and acceleration head


@dataclass(frozen=True)
class Rating:
    """What one kind of pump, and its driver, must be built for."""

    pump: Pump
    curves: PumpCurves | None
    best: PumpDuty  # at the best efficiency point
    shutoff_head: Floats
    max_discharge_pressure: Floats
    max_power: Floats
    motor_needed: Floats


def _shaft_power(flow: Floats, head: Floats, density: Floats, efficiency: Floats) -> Floats:
    return power.input_power(power.hydraulic_power(flow, only_where(head > 0, head), density), efficiency)


def _duty(case: Case, pump: Pump, curves: PumpCurves | None, flow: Floats, head: Floats, at_duty: Mask) -> PumpDuty:
    """A stated efficiency and NPSHR hold only `at_duty`. Where the curve gives one too, the worse counts."""
    density = case.fluid.density
    stated_efficiency = efficiency = only_where(at_duty, pump.efficiency)
    npshr = only_where(at_duty, pump.npshr)
    shaft: Floats = NAN
    if curves:
        efficiency, npshr = np.fmin(curves.efficiency_at(flow), efficiency), np.fmax(curves.npshr_at(flow), npshr)
        shaft = curves.power_at(flow, density)
    speed = NAN if pump.displaces else pump.speed
    with np.errstate(all="ignore"):
        lift = only_where((head > 0) & (flow > 0), head)
        return PumpDuty(
            flow,
            head,
            efficiency,
            np.fmax(shaft, _shaft_power(flow, lift, density, stated_efficiency)),
            npshr,
            similarity.specific_speed(speed, flow, lift / pump.stages),
            similarity.specific_speed(speed, flow / pump.eyes, only_where(npshr > 0, npshr)),
        )


@dataclass(frozen=True, eq=False)
class Assessment:
    """A case's results in SI. Where the case holds arrays of samples, so do they."""

    case: Case

    def show(self, value: Floats, kind: Kind) -> str:
        return self.case.units.show(value, kind)

    def label(self, pump: Pump) -> str:
        """What a message calls a pump."""
        if len(self.case.pumps) == 1:
            return "the pump" if pump.count == 1 else "each pump"
        return f"pump {pump.name or next(n for n, each in enumerate(self.case.pumps, 1) if each is pump)}"

    @property
    def curves(self) -> tuple[PumpCurves | None, ...]:
        return self.case.pump_set.pumps if self.case.pump_set else (None,) * len(self.case.pumps)

    def at(self, name: str, flow: Floats) -> Point:
        case, balance = self.case, self.case.balance(flow)
        if case.pump_set:
            shares = case.pump_set.shares(flow)
        elif case.displaces and len(case.pumps) > 1:
            total = case.delivery(balance.head)
            shares = [
                (flow * pump.delivery(balance.differential_pressure) / total, balance.head) for pump in case.pumps
            ]
        else:  # like pumps share alike; without curves, the shares of unlike ones aren't known
            count = case.pump_count if len(case.pumps) == 1 else NAN
            shares = [(flow / count, balance.head) if case.parallel else (flow, balance.head / count)] * len(case.pumps)
        near = (flow >= case.normal_flow * (1 - NEAR_DUTY)) & (flow <= case.rated_flow * (1 + NEAR_DUTY))
        duties = [
            _duty(case, pump, curves, *share, near | case.displaces)
            for pump, curves, share in zip(case.pumps, self.curves, shares, strict=True)
        ]
        acceleration = self._acceleration_head(flow)
        usable = case.usable_npsha(flow) - acceleration
        return Point(name, balance, tuple(duties), acceleration, usable)

    def brake_power(self, point: Point) -> Floats:
        """Of all the running pumps."""
        return sum(duty.power * pump.count for duty, pump in zip(point.duties, self.case.pumps, strict=True))

    def inlet_npsha(self, point: Point, index: int) -> Floats:
        """At one kind of pump. In series, the pumps before it add their heads."""
        before = [] if self.case.parallel else zip(self.case.pumps[:index], point.duties, strict=False)
        return point.usable_npsha + sum(pump.count * duty.head for pump, duty in before)

    def _acceleration_head(self, flow: Floats) -> Floats:
        pipes, worst = self.case.suction.pipes, 0.0 * flow
        for pump in (pump for pump in self.case.pumps if pump.action):
            each = [
                suction.acceleration_head(p.length, p.velocity(flow), pump.speed, pump.action, pump.acceleration_k)
                for p in pipes
            ]
            worst = np.maximum(worst, sum(each))
        return worst

    @cached_property
    def normal(self) -> Point:
        return self.at("normal flow", self.case.normal_flow)

    @cached_property
    def rated(self) -> Point:
        return self.at("rated flow", self.case.rated_flow)

    @cached_property
    def operating_flow(self) -> Floats:
        case = self.case
        if case.displaces and case.why_no_system_curve:  # it delivers what it displaces, whatever the stated flow
            flow = case.delivery(given_or(self.rated.balance.head, 0.0))
            return only_where(flow > 0, flow)
        return case.operating_flow()

    @cached_property
    def operating(self) -> Point | None:
        return None if np.isnan(self.operating_flow).all() else self.at("the operating point", self.operating_flow)

    @cached_property
    def running_points(self) -> list[Point]:
        """The duties to check. With no control valve to hold it back, a pump runs out to its operating point."""
        case = self.case
        points = [self.rated] if case.rated_flow == case.normal_flow else [self.rated, self.normal]
        return (
            [*points, self.operating] if self.operating and (case.displaces or not case.has_control_valve) else points
        )

    @cached_property
    def ratings(self) -> list[Rating]:
        case, density = self.case, self.case.fluid.density
        ratings = []
        inlet = case.max_suction_pressure
        for index, (pump, curves) in enumerate(zip(case.pumps, self.curves, strict=True)):
            duties = [point.duties[index] for point in self.running_points]
            best_flow = curves.best_flow() if curves else NAN
            best = _duty(case, pump, curves, best_flow, curves.head_at(best_flow) if curves else NAN, False)
            # Where the power is not known, the stated efficiency still tells what the driver must at least give.
            powers = [
                given_or(duty.power, _shaft_power(duty.flow, duty.head, density, pump.efficiency)) for duty in duties
            ]
            max_power = reduce(np.fmax, powers, curves.highest_power(density) if curves else NAN)
            head = curves.peak_head() if curves else reduce(np.fmax, (duty.head for duty in duties))
            outlet = inlet + heads.pressure(head, density) * (1 if case.parallel else pump.count)
            if not math.isnan(pump.relief_pressure) and pump.displaces:
                # It keeps on pumping up to the relief valve's setting, and its driver must too.
                outlet = np.fmax(outlet, pump.relief_pressure)
                against = pump.relief_pressure - case.min_suction_pressure
                flow = given_or(pump.delivery(0.0), duties[0].flow)
                max_power = np.fmax(max_power, power.input_power(power.fluid_power(flow, against), pump.efficiency))
            standard = case.driver.standard or case.units.motor_standard
            shutoff = curves.head_at(0.0) if curves else NAN
            ratings.append(
                Rating(pump, curves, best, shutoff, outlet, max_power, power.motor_size(max_power, standard))
            )
            inlet = inlet if case.parallel else outlet
        return ratings

    def control_valve_share(self, point: Point) -> Floats:
        """The control valves' part of the discharge side's dynamic loss."""
        case, side = self.case, self.case.discharge
        valve = side.equipment_drop(point.balance.flow, case.normal_flow, case.fluid, "control_valve")
        return valve / only_where(valve > 0, point.balance.discharge_drop - side.contingency)
