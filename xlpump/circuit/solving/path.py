"""One path from vessel to vessel: its pressure balance, its operating point and what its pumps do."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from xlpump.circuit.model.vessels import Side
from xlpump.circuit.solving.duties import for_the_head_needed, head_on_curve, pump_duty, rounded_spare
from xlpump.circuit.solving.points import Balance, Crossing, End, Inlet, LineFlow, Point, PumpDuty
from xlpump.circuit.solving.pulsation import suction_pulse
from xlpump.circuit.solving.solver import END_OF_CURVE, OPERATING_POINT, Solver
from xlpump.hydraulics import NAN, Floats, control, given_or, heads, highest_known, only_where, power, roots, suction
from xlpump.hydraulics.pump import FURTHEST, straight_on
from xlpump.hydraulics.pump_set import DEAD_HEADED, PumpSet, Share


@dataclass(frozen=True, eq=False)
class PathSolver(Solver):
    def drop(self, side: Side, flow: Floats) -> Floats:
        return side.drop(flow, self.case.fluid)

    def system_head(self, flow: Floats) -> Floats:
        """The head that the circuit takes at a flow through the pumps."""
        return self._head(flow, self.case.recirculation.delivered(flow))

    @property
    def system_sets_the_head(self) -> bool:
        """Rather than a curve at one speed."""
        return bool(self.case.drive_range) or self.case.displaces

    def _pumped_at_a_duty(self, delivered: Floats) -> Floats:
        """Where each duty has its own head, so has an open recirculation its own flow."""
        case, density = self.case, self.case.fluid.density
        if not (self.system_sets_the_head and case.recirculation.has_orifice):
            return case.recirculation.pumped(delivered)
        at_outlet = case.discharge.static_pressure(density) + self.drop(case.discharge, delivered)
        return delivered + case.recirculation.flow_at(
            heads.head(at_outlet - case.suction.static_pressure(density), density)
        )

    def head_to_deliver(self, delivered: Floats) -> Floats:
        return self._head(self.case.recirculation.pumped(delivered), delivered)

    def _head(self, flow: Floats, delivered: Floats) -> Floats:
        drop = self.drop(self.case.suction, flow) + self.drop(self.case.discharge, delivered)
        return self._head_with(drop) + 0 * flow

    def _head_with(self, drop: Floats) -> Floats:
        source, delivery, density = self.case.suction, self.case.discharge, self.case.fluid.density
        rise = delivery.pressure - source.pressure, delivery.elevation - source.elevation
        return heads.total_head(rise[0], density, rise[1], heads.head(drop, density))

    def calculated_npsha(self, flow: Floats) -> Floats:
        return self._npsha_with(self.drop(self.case.suction, flow))

    def _npsha_with(self, drop: Floats) -> Floats:
        side, density = self.case.suction, self.case.fluid.density
        return suction.npsha(
            side.pressure, self.case.vapor_pressure, side.elevation, heads.head(drop, density), density
        )

    def _stated_head(self, delivered: Floats) -> Floats:
        case = self.case
        if math.isnan(case.duty.normal_head):
            return case.duty.head
        is_normal = (delivered <= case.normal_flow * (1 + 1e-9)) & (case.rated_flow > case.normal_flow * (1 + 1e-9))
        return np.where(is_normal, case.duty.normal_head, case.duty.head)[()]

    def balance(self, delivered: Floats, /, pumped: Floats | None = None) -> Balance:
        """`pumped` is for a flow other than the recirculation's own, as with a bypass."""
        case, density = self.case, self.case.fluid.density
        flow = self._pumped_at_a_duty(delivered) if pumped is None else pumped
        suction_drop, discharge_drop = self.drop(case.suction, flow), self.drop(case.discharge, delivered)
        at_suction = case.suction.static_pressure(density) - suction_drop
        head = given_or(self._head_with(suction_drop + discharge_drop) + 0 * flow, self._stated_head(delivered))
        discharge_drop = only_where(~np.isnan(case.discharge.pressure), discharge_drop)
        differential = heads.pressure(head, density)
        at_discharge = given_or(case.discharge.static_pressure(density) + discharge_drop, at_suction + differential)
        return Balance(
            flow,
            delivered,
            suction_drop,
            discharge_drop,
            at_suction,
            at_discharge,
            given_or(at_discharge - at_suction, differential),
            head,
            np.fmin(self._npsha_with(suction_drop), case.duty.npsha),
            only_where(head >= 0, power.hydraulic_power(flow, head, density)),
        )

    @cached_property
    def pump_set(self) -> PumpSet | None:
        """The running pumps' curves on this liquid, if they are known."""
        curves = tuple(each for index, _ in self.case.running if (each := self.curves[index]))
        counts = tuple(pump.count for _, pump in self.case.running)
        fixed = tuple(bool(self.case.drive_range) and not pump.variable_speed for _, pump in self.case.running)
        return PumpSet(curves, counts, self.case.parallel, fixed) if curves else None

    @cached_property
    def why_no_system_curve(self) -> str:
        if self.case.duty_is_stated:
            return "the duty is stated at the pump, so the system curve is not known"
        if np.isnan(self.case.discharge.pressure).any():
            return "the case has no discharge side"
        if np.isnan(self.system_head(self.case.normal_flow)).any():
            return "the liquid's density or viscosity is not known"
        return ""

    def _drive_speed(self, balance: Balance) -> Floats:
        """The ratio that meets a duty, or else the nearest that the drives can give."""
        if not self.case.drive_range or self.why_no_pump_curve:
            return 1.0
        if not self.pump_set:
            return self.displacing_speed(balance.flow, balance.head)
        slowest, fastest = self.case.drive_range
        return given_or(control.speed_for(self.pump_set, balance.flow, balance.head, slowest, fastest), fastest)

    def delivered_at_speed(self, speed_ratio: Floats = 1.0) -> Floats:
        """What is delivered at the operating point; NaN where there is none."""
        pumps, bypass = self.pump_set, self.case.recirculation
        if self.why_not_solvable:
            return NAN
        if not pumps:
            most = np.maximum(self.delivery(0.0, speed_ratio), 0)
            flow = roots.solve(
                lambda q: self.delivery(self.head_to_deliver(q), speed_ratio) - bypass.pumped(q), 0.0, most
            )
            return only_where(flow > 0, flow)
        flow = bypass.delivered(pumps.operating_flow(self.system_head, speed_ratio))
        if bypass.controlled and not np.all(flow >= bypass.flow):
            head = pumps.head_at(bypass.flow, speed_ratio)
            made_up = roots.solve(lambda q: head - self.head_to_deliver(q), 0.0, bypass.flow)
            flow = np.where(flow >= bypass.flow, flow, made_up)
        return only_where(flow > 0, flow)

    def operating_at(self, speed_ratio: Floats) -> tuple[Floats, Floats]:
        delivered = self.delivered_at_speed(speed_ratio)
        return self.case.recirculation.pumped(delivered), self.head_to_deliver(delivered)

    def why_no_flow_at(self, speed_ratio: float) -> str:
        return self.pump_set.why_no_crossing(self.system_head, speed_ratio) if self.pump_set else DEAD_HEADED

    def _shares(self, balance: Balance, ratio: Floats) -> list[Share]:
        """The flow and head of one of each kind of running pump."""
        case, flow, kinds = self.case, balance.flow, len(self.case.running)
        if self.pump_set:
            return self.pump_set.shares(flow, ratio)
        if case.displaces and kinds > 1:
            part, against = flow / self.delivery(balance.head, ratio), balance.differential_pressure
            return [
                (part * pump.delivery(against, case.own_speed(at, ratio)), balance.head) for at, pump in case.running
            ]
        # Like pumps share alike; without curves, the shares of unlike ones aren't known.
        count = case.pump_count if kinds == 1 else NAN
        return [(flow / count, balance.head) if case.parallel else (flow, balance.head / count)] * kinds

    def _lines(self, balance: Balance, spare_head: Floats) -> tuple[LineFlow, ...]:
        source, delivery, fluid = self.case.suction, self.case.discharge, self.case.fluid
        stated = delivery.equipment_drop(balance.delivered_flow, fluid, "control_valve") if self.holds_flow else NAN
        valve_drop = stated + heads.pressure(spare_head, fluid.density)
        start, end = (End(side.pressure, side.elevation, True) for side in (source, delivery))
        inlet, outlet = (End(each, 0.0, False) for each in (balance.suction_pressure, balance.discharge_pressure))
        return (
            LineFlow("suction", source, balance.flow, True, start, inlet, pump_level=0.0),
            LineFlow(
                "discharge", delivery, balance.delivered_flow, False, outlet, end, self.holds_flow, stated, valve_drop
            ),
        )

    def at(self, name: str, delivered: Floats, pumped: Floats | None = None, ratio: Floats | None = None) -> Point:
        """With no speed `ratio` given, any drives run at the one that meets the duty."""
        case, balance, side = self.case, self.balance(delivered, pumped), self.case.suction
        flow, ratio = balance.flow, self._drive_speed(balance) if ratio is None else ratio
        duties, inlets = [PumpDuty(0.0)] * len(case.pumps), [Inlet()] * len(case.pumps)
        inlet = Inlet(
            balance.suction_pressure,
            side.pipes[-1].velocity(flow) if side.pipes else 0.0,
            balance.npsha,
            highest_known(
                suction_pulse(pump, [(side, flow)], case.fluid, balance.suction_pressure) for _, pump in case.running
            ),
            side.npsh_allowance,
        )
        for (index, pump), (share, head) in zip(case.running, self._shares(balance, ratio), strict=True):
            duties[index] = pump_duty(
                pump, self.curves[index], case.fluid.density, share, head, case.own_speed(index, ratio)
            )
            inlets[index] = inlet
            if not case.parallel:
                pressure = inlet.pressure + heads.pressure(pump.count * head, case.fluid.density)
                inlet = replace(inlet, pressure=pressure, npsha=inlet.npsha + pump.count * head, boosted=True)
        each = [
            head_on_curve(pump, self.curves[index], duties[index]) * (1 if case.parallel else pump.count)
            for index, pump in case.running
        ]
        spare = rounded_spare(each[0] if case.parallel else sum(each), balance.head)
        lines = self._lines(balance, spare)
        for index, _ in case.running:  # in series, each pump has its share of what the system takes
            share = duties[index].head / only_where(self.pump_set is not None, balance.head + spare)
            needed = balance.head if case.parallel else given_or(share * balance.head, duties[index].head)
            duties[index] = for_the_head_needed(duties[index], needed)
        for index, curves in enumerate(self.curves):  # one that is shut in gives its own shutoff head, not the others'
            if curves and case.pumps[index].count and np.any((duty := duties[index]).flow == 0):
                own = np.where(duty.flow == 0, curves.head_at(duty.flow, duty.speed_ratio), duty.head)[()]
                duties[index] = replace(duty, head=own)
        return Point(
            name,
            case,
            balance,
            tuple(duties),
            tuple(inlets),
            (balance.discharge_pressure,) * len(case.pumps),
            lines,
            case.running[0][0],
            spare if self.pump_set else NAN,
            ratio,
        )

    def serving(self, flow: Floats) -> Point:
        return self.at("this flow", flow)

    def bypassing(self, flow: Floats) -> Point | None:
        if not (pumps := self.pump_set):
            return None

        def system(pumped: Floats) -> Floats:
            return self._head(pumped, flow)

        # Where the system would let the pumps run off their curve, a valve holds them at its end.
        pumped = np.where(pumps.runs_out(system), pumps.flow_range()[1], pumps.operating_flow(system))
        return self.at("this flow", flow, np.fmax(pumped, self.case.recirculation.pumped(flow)))

    @cached_property
    def duties(self) -> dict[str, Point]:
        flows = {"rated": self.case.rated_flow, "normal": self.case.normal_flow, "minimum": self.case.minimum_flow}
        return {name: self.at(f"{name} flow", flow) for name, flow in flows.items() if not np.isnan(flow).any()}

    @property
    def speed_ratio(self) -> Floats:
        return self.duties["normal"].speed_ratio

    @cached_property
    def operating_flow(self) -> Floats:
        """What is delivered at the operating point."""
        # With no system curve it still delivers what it displaces, whatever the stated flow.
        if self.case.displaces and self.why_no_system_curve:
            flow = self.case.recirculation.delivered(
                self.delivery(given_or(self.duties["rated"].balance.head, 0.0), self.speed_ratio)
            )
            return only_where(flow > 0, flow)
        return self.delivered_at_speed(self.speed_ratio)

    @cached_property
    def operating(self) -> Point | None:
        flow = self.operating_flow
        pumped = self.case.recirculation.pumped(flow)
        return None if np.isnan(flow).all() else self.at(OPERATING_POINT, flow, pumped, self.speed_ratio)

    @cached_property
    def crossing(self) -> Crossing:
        missing, pumps, ratio = np.isnan(self.operating_flow), self.pump_set, self.speed_ratio
        if self.why_not_solvable or not missing.any():
            return Crossing()
        runs_out = missing & (pumps.runs_out(self.system_head, ratio) if pumps else False)
        stalled = missing & ~runs_out
        bypassed = self.case.recirculation.flow
        shut_in = stalled & (self.head_to_deliver(0.0) >= pumps.head_at(bypassed, ratio) if pumps else True)
        return Crossing(runs_out, stalled, shut_in, "" if missing.ndim else self.why_no_flow_at(float(ratio)))

    @cached_property
    def end_of_curve(self) -> Point:
        last = self.pump_set.flow_range(self.speed_ratio)[1] if self.pump_set else NAN
        return self.at(END_OF_CURVE, self.case.recirculation.delivered(last), last, self.speed_ratio)

    @property
    def furthest(self) -> Point:
        assert self.pump_set is not None
        ratio, last = self.speed_ratio, self.end_of_curve.balance.flow
        head = straight_on(partial(self.pump_set.head_at, speed=ratio), last)
        flow = roots.solve(lambda q: head(q) - self.system_head(q), last, FURTHEST * last)
        return self.at(END_OF_CURVE, self.case.recirculation.delivered(flow), flow, ratio)

    @property
    def holds_flow(self) -> bool:
        return bool(self.case.discharge.control_valves)

    @cached_property
    def static_head(self) -> Floats:
        return NAN if self.why_no_system_curve else self._head(0.0, 0.0)

    @cached_property
    def shutoff_head(self) -> Floats:
        return self.pump_set.shutoff_head((self.case.drive_range or (1.0, 1.0))[1]) if self.pump_set else NAN

    @property
    def sources(self) -> list[str]:
        return ["suction"]

    @property
    def parallel_groups(self) -> list[list[int]]:
        return [[index for index, _ in self.case.running]] if self.case.parallel and self.case.pump_count > 1 else []

    def filling_pressure(self, line: LineFlow) -> Floats:
        if line.is_suction:
            return NAN  # it is primed, not filled
        case, flow = self.case, self.case.recirculation.flow
        if pumps := self.pump_set:
            ratio = (case.drive_range or (1.0, 1.0))[1]
            head = pumps.head_at(np.maximum(flow, pumps.flow_range(ratio)[0]), ratio)
        else:  # by the case's own rated point, whatever else a scenario may ask of the pump
            pump, paths = case.pumps[self.duties["rated"].lead], case.pump_count if case.parallel else 1
            duty = pump.stated_for("water_curves").at_speed(pump.speed)
            least = duty.head * case.pump_count / paths if len(case.pumps) == 1 else self.duties["rated"].balance.head
            head = np.fmax(pump.assumed_head(flow / paths, duty) * case.pump_count / paths, least)
        at_inlet = case.suction.static_pressure(case.fluid.density) - self.drop(case.suction, flow)
        return at_inlet + heads.pressure(head, case.fluid.density)

    def highest_inlet_pressure(self, index: int, rise: Callable[[int], Floats]) -> Floats:
        before = [] if self.case.parallel else [each for each, _ in self.case.running if each < index]
        return self.case.suction.static_pressure(self.case.fluid.density) + sum(map(rise, before))
