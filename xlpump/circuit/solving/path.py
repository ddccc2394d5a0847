"""One path from vessel to vessel: its pressure balance, its operating point and what its pumps do."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.vessels import Side, Suction
from xlpump.circuit.solving.points import Balance, Point, PumpDuty
from xlpump.errors import InputError
from xlpump.hydraulics import NAN, Floats, Mask, given_or, heads, only_where, power, roots, similarity, suction
from xlpump.hydraulics.pump import PumpCurves
from xlpump.hydraulics.pump_set import DEAD_HEADED, PumpSet
from xlpump.units import Kind

NEAR_DUTY = 0.05  # of the flow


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


def _duty(
    case: Description, pump: Pump, curves: PumpCurves | None, flow: Floats, head: Floats, at_duty: Mask
) -> PumpDuty:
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
class PathSolver:
    """Where the description holds arrays of samples, so do the results."""

    case: Description

    def drop(self, side: Side, flow: Floats) -> Floats:
        return side.drop(flow, self.case.fluid)

    def system_head(self, flow: Floats) -> Floats:
        """The head that the circuit takes at a flow."""
        density = self.case.fluid.density
        loss = heads.head(self.drop(self.case.suction, flow) + self.drop(self.case.discharge, flow), density)
        rise = (
            self.case.discharge.pressure - self.case.suction.pressure,
            self.case.discharge.elevation - self.case.suction.elevation,
        )
        return heads.total_head(rise[0], density, rise[1], loss) + 0 * flow

    def calculated_npsha(self, flow: Floats, side: Suction | None = None) -> Floats:
        side, density = side or self.case.suction, self.case.fluid.density
        vapor = side.pressure if self.case.fluid.boiling else self.case.fluid.vapor_pressure
        return suction.npsha(side.pressure, vapor, side.elevation, heads.head(self.drop(side, flow), density), density)

    def npsha(self, flow: Floats, side: Suction | None = None) -> Floats:
        """Calculated or stated, and the lower where there are both."""
        return np.fmin(self.calculated_npsha(flow, side), self.case.duty.npsha)

    def usable_npsha(self, flow: Floats) -> Floats:
        """At the lowest level and pressure, after the allowance."""
        return self.npsha(flow, self.lowest_suction) - self.case.suction.npsh_allowance

    def balance(self, flow: Floats) -> Balance:
        density = self.case.fluid.density
        suction_drop = self.drop(self.case.suction, flow)
        at_suction = self.case.suction.static_pressure(density) - suction_drop
        head = given_or(self.system_head(flow), self.case.duty.head)
        discharge_drop = only_where(~np.isnan(self.case.discharge.pressure), self.drop(self.case.discharge, flow))
        differential = heads.pressure(head, density)
        at_discharge = given_or(
            self.case.discharge.static_pressure(density) + discharge_drop, at_suction + differential
        )
        return Balance(
            flow,
            suction_drop,
            discharge_drop,
            at_suction,
            at_discharge,
            given_or(at_discharge - at_suction, differential),
            head,
            self.npsha(flow),
            only_where(head >= 0, power.hydraulic_power(flow, head, density)),
        )

    @cached_property
    def lowest_suction(self) -> Suction:
        side = self.case.suction
        return replace(
            side,
            pressure=np.fmin(side.min_pressure, side.pressure),
            elevation=np.fmin(side.min_elevation, side.elevation),
        )

    @property
    def min_suction_pressure(self) -> Floats:
        """At the lowest vessel pressure and level, and the rated flow."""
        return self.lowest_suction.static_pressure(self.case.fluid.density) - self.drop(
            self.case.suction, self.case.rated_flow
        )

    @cached_property
    def max_suction_pressure(self) -> Floats:
        """At the highest vessel pressure and level, with no flow."""
        side = self.case.suction
        highest = Side(
            pressure=np.fmax(side.max_pressure, side.pressure), elevation=np.fmax(side.max_elevation, side.elevation)
        )
        return highest.static_pressure(self.case.fluid.density)

    @cached_property
    def _curves(self) -> tuple[PumpSet | None, str]:
        try:
            curves = [curve for pump in self.case.pumps if (curve := pump.curves_for(self.case.fluid))]
        except InputError as error:
            return None, str(error)
        return PumpSet(
            tuple(curves), tuple(pump.count for pump in self.case.pumps), self.case.parallel
        ) if curves else None, ""

    @property
    def pump_set(self) -> PumpSet | None:
        """The pumps' curves on this liquid, if they are known."""
        return self._curves[0]

    @property
    def viscosity_problem(self) -> str:
        """Why the water curves could not be corrected for a liquid that needs it."""
        return self._curves[1]

    @cached_property
    def why_no_system_curve(self) -> str:
        if self.case.duty_is_stated:
            return "the duty is stated at the pump, so the system curve is not known"
        if np.isnan(self.case.discharge.pressure).any():
            return "the case has no discharge side"
        if np.isnan(self.system_head(self.case.normal_flow)).any():
            return "the liquid's density or viscosity is not known"
        return ""

    @cached_property
    def why_not_solvable(self) -> str:
        """What is missing for an operating point; empty if nothing is."""
        if self.viscosity_problem:
            return f"the water curve doesn't hold for this liquid, and {self.viscosity_problem}"
        if self.case.displaces and any(math.isnan(pump.displacement * pump.speed) for pump in self.case.pumps):
            return "the pump's displacement and speed are not given"
        return self.why_no_system_curve if self.pump_set or self.case.displaces else "the pump has no curve"

    def delivery(self, head: Floats, speed_ratio: Floats = 1.0) -> Floats:
        """What positive displacement pumps deliver against a head."""
        differential = heads.pressure(head, self.case.fluid.density)
        return sum((pump.count * pump.delivery(differential, speed_ratio) for pump in self.case.pumps), 0.0)

    def flow_at_speed(self, speed_ratio: Floats = 1.0) -> Floats:
        """In SI; NaN where there is no operating point."""
        if self.why_not_solvable:
            return NAN
        if self.pump_set:
            return self.pump_set.operating_flow(self.system_head, speed_ratio)
        most = self.delivery(0.0, speed_ratio)
        flow = roots.solve(
            lambda flow: self.delivery(self.system_head(flow), speed_ratio) - flow, 0.0, np.maximum(most, 0)
        )
        return only_where(flow > 0, flow)

    def why_no_operating_point(self, speed_ratio: float = 1.0) -> str:
        if self.why_not_solvable:
            return self.why_not_solvable
        return self.pump_set.why_no_crossing(self.system_head, speed_ratio) if self.pump_set else DEAD_HEADED

    def show(self, value: Floats, kind: Kind) -> str:
        return self.case.units.show(value, kind)

    def label(self, pump: Pump) -> str:
        """What a message calls a pump."""
        return self.case.pump_label(next(index for index, each in enumerate(self.case.pumps) if each is pump))

    @property
    def curves(self) -> tuple[PumpCurves | None, ...]:
        return self.pump_set.pumps if self.pump_set else (None,) * len(self.case.pumps)

    def at(self, name: str, flow: Floats) -> Point:
        case, balance = self.case, self.balance(flow)
        if self.pump_set:
            shares = self.pump_set.shares(flow)
        elif case.displaces and len(case.pumps) > 1:
            total = self.delivery(balance.head)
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
        usable = self.usable_npsha(flow) - acceleration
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
        if case.displaces and self.why_no_system_curve:  # it delivers what it displaces, whatever the stated flow
            flow = self.delivery(given_or(self.rated.balance.head, 0.0))
            return only_where(flow > 0, flow)
        return self.flow_at_speed()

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
        inlet = self.max_suction_pressure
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
                against = pump.relief_pressure - self.min_suction_pressure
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
        valve = side.equipment_drop(point.balance.flow, case.fluid, "control_valve")
        return valve / only_where(valve > 0, point.balance.discharge_drop - side.contingency)
