"""One pump circuit, its pressure balance and its operating point."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from xlpump.circuit.model.lines import Fluid, Side, Suction
from xlpump.circuit.model.machines import Driver, Pump
from xlpump.circuit.model.settings import Duty, Economics, Limits, Uncertainty
from xlpump.errors import InputError, NoSolutionError, located
from xlpump.hydraulics import BLOCK, NAN, Floats, given_or, heads, only_where, power, roots, suction
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.hydraulics.pump_set import DEAD_HEADED, PumpSet
from xlpump.units import System, kinds, read
from xlpump.units.reading import in_range


@dataclass(frozen=True)
class Given:
    """One input as it was typed, and as it was read."""

    typed: Any
    value: Any


@dataclass(frozen=True)
class Balance:
    """The circuit at one flow. Pressures are absolute, and NPSHA is before any allowance."""

    flow: Floats
    suction_drop: Floats
    discharge_drop: Floats
    suction_pressure: Floats
    discharge_pressure: Floats
    differential_pressure: Floats
    head: Floats
    npsha: Floats
    hydraulic_power: Floats


@dataclass(frozen=True)
class OperatingPoint:
    """In the case's units."""

    flow: Floats
    head: Floats


@dataclass(frozen=True, eq=False)
class Case:
    """Fields are SI, and NaN where not known: so is everything that depends on them."""

    tag: str
    units: System
    fluid: Fluid
    normal_flow: float
    rated_flow: float
    suction: Suction
    discharge: Side = field(default_factory=Side)
    pumps: tuple[Pump, ...] = (Pump(),)
    parallel: bool = False
    driver: Driver = field(default_factory=Driver)
    service: str = ""
    atmosphere: float = STANDARD_ATMOSPHERE
    duty: Duty = field(default_factory=Duty)
    limits: Limits = field(default_factory=Limits)
    economics: Economics = field(default_factory=Economics)
    uncertainty: Uncertainty = field(default_factory=Uncertainty)
    given: dict[str, Given] = field(default_factory=dict)  # by the name of each input's cell
    files: tuple[Path, ...] = ()  # that it was read from
    notes: tuple[str, ...] = ()  # on how they were read

    @property
    def vapor_pressure(self) -> Floats:
        return self.suction.pressure if self.fluid.boiling else self.fluid.vapor_pressure

    @property
    def pump_count(self) -> int:
        return sum(pump.count for pump in self.pumps)

    @property
    def displaces(self) -> bool:
        return self.pumps[0].displaces

    @property
    def has_control_valve(self) -> bool:
        return any(item.kind == "control_valve" for item in self.discharge.equipment)

    def drop(self, side: Side, flow: Floats) -> Floats:
        return side.drop(flow, self.normal_flow, self.fluid)

    def system_head(self, flow: Floats) -> Floats:
        """The head that the circuit takes at a flow."""
        density = self.fluid.density
        loss = heads.head(self.drop(self.suction, flow) + self.drop(self.discharge, flow), density)
        rise = (self.discharge.pressure - self.suction.pressure, self.discharge.elevation - self.suction.elevation)
        return heads.total_head(rise[0], density, rise[1], loss) + 0 * flow

    def calculated_npsha(self, flow: Floats, side: Suction | None = None) -> Floats:
        side, density = side or self.suction, self.fluid.density
        vapor = side.pressure if self.fluid.boiling else self.fluid.vapor_pressure
        return suction.npsha(side.pressure, vapor, side.elevation, heads.head(self.drop(side, flow), density), density)

    def npsha(self, flow: Floats, side: Suction | None = None) -> Floats:
        """Calculated or stated, and the lower where there are both."""
        return np.fmin(self.calculated_npsha(flow, side), self.duty.npsha)

    def usable_npsha(self, flow: Floats) -> Floats:
        """At the lowest level and pressure, after the allowance."""
        return self.npsha(flow, self.lowest_suction) - self.suction.npsh_allowance

    def required_npsha(self, npshr: Floats) -> Floats:
        return suction.required_npsha(npshr, self.limits.npsh_ratio, self.limits.npsh_difference)

    def balance(self, flow: Floats) -> Balance:
        density = self.fluid.density
        suction_drop = self.drop(self.suction, flow)
        at_suction = self.suction.static_pressure(density) - suction_drop
        head = given_or(self.system_head(flow), self.duty.head)
        discharge_drop = only_where(~np.isnan(self.discharge.pressure), self.drop(self.discharge, flow))
        differential = heads.pressure(head, density)
        at_discharge = given_or(self.discharge.static_pressure(density) + discharge_drop, at_suction + differential)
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
        side = self.suction
        return replace(
            side,
            pressure=np.fmin(side.min_pressure, side.pressure),
            elevation=np.fmin(side.min_elevation, side.elevation),
        )

    @property
    def min_suction_pressure(self) -> Floats:
        """At the lowest vessel pressure and level, and the rated flow."""
        return self.lowest_suction.static_pressure(self.fluid.density) - self.drop(self.suction, self.rated_flow)

    @cached_property
    def max_suction_pressure(self) -> Floats:
        """At the highest vessel pressure and level, with no flow."""
        side = self.suction
        highest = Side(np.fmax(side.max_pressure, side.pressure), np.fmax(side.max_elevation, side.elevation))
        return highest.static_pressure(self.fluid.density)

    @cached_property
    def _curves(self) -> tuple[PumpSet | None, str]:
        try:
            curves = [curve for pump in self.pumps if (curve := pump.curves_for(self.fluid))]
        except InputError as error:
            return None, str(error)
        return PumpSet(tuple(curves), tuple(pump.count for pump in self.pumps), self.parallel) if curves else None, ""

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
        if self.duty.at_nozzles or not math.isnan(self.duty.head):
            return "the duty is stated at the pump, so the system curve is not known"
        if np.isnan(self.discharge.pressure).any():
            return "the case has no discharge side"
        if np.isnan(self.system_head(self.normal_flow)).any():
            return "the liquid's density or viscosity is not known"
        return ""

    @cached_property
    def why_not_solvable(self) -> str:
        """What is missing for an operating point; empty if nothing is."""
        if self.viscosity_problem:
            return f"the water curve doesn't hold for this liquid, and {self.viscosity_problem}"
        if self.displaces and any(math.isnan(pump.displacement * pump.speed) for pump in self.pumps):
            return "the pump's displacement and speed are not given"
        return self.why_no_system_curve if self.pump_set or self.displaces else "the pump has no curve"

    def delivery(self, head: Floats, speed_ratio: Floats = 1.0) -> Floats:
        """What positive displacement pumps deliver against a head."""
        differential = heads.pressure(head, self.fluid.density)
        return sum((pump.count * pump.delivery(differential, speed_ratio) for pump in self.pumps), 0.0)

    def operating_flow(self, speed_ratio: Floats = 1.0) -> Floats:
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

    def operating_point(self, speed_ratio: Any = 1.0) -> OperatingPoint:
        """Where the pumps run at a ratio of their stated speed, with any control valve at its stated opening.

        One ratio gives numbers, or NoSolutionError. An array gives arrays, with NaN where there is no solution.
        """
        if self.why_not_solvable:
            raise InputError(f"{self.tag} has no operating point: {self.why_not_solvable}")
        ratios = np.asarray(speed_ratio)
        if ratios.ndim == 0 or ratios.dtype.kind not in "fiu" or not in_range(ratios, kinds.SPEED_RATIO).all():
            with located("speed_ratio"):
                read_ratios = [read(each, kinds.SPEED_RATIO, self.units) for each in ratios.reshape(-1).tolist()]
            ratios = np.reshape(read_ratios, ratios.shape)
        flat = ratios.astype(float, copy=False).reshape(-1)
        flow, head = np.empty_like(flat), np.empty_like(flat)
        for block in (slice(start, start + BLOCK) for start in range(0, len(flat), BLOCK)):
            flow[block] = self.operating_flow(flat[block])
            head[block] = self.system_head(flow[block])
        flows, pump_heads = self.units.from_si(flow, kinds.FLOW), self.units.from_si(head, kinds.HEAD)
        if ratios.ndim:
            return OperatingPoint(np.reshape(flows, ratios.shape), np.reshape(pump_heads, ratios.shape))
        if np.isnan(flow[0]):
            raise NoSolutionError(f"{self.tag} has no operating point: {self.why_no_operating_point(float(ratios))}")
        return OperatingPoint(np.asarray(flows).item(), np.asarray(pump_heads).item())
