"""The steps of one path's pressure balance at one flow, as the line calculation and the balance show them."""

from __future__ import annotations

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks.valves import valve_share
from xlpump.circuit.model.vessels import Side
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats, only_where
from xlpump.results.part import Part, fact, figure, part
from xlpump.results.points import npshr_of
from xlpump.results.sides import flow_in
from xlpump.units import System
from xlpump.units.kinds import DROP, HEAD, PRESSURE, RATE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


class _SideBalance(Part):
    """A side with no vessel has no losses either: they are not known."""

    _source: Point

    def __init__(self, point: Point, system: System, side: str) -> None:
        super().__init__(point, system)
        self._side: Side = getattr(point.case, side)
        self._flow, self._fluid = flow_in(side, point), point.case.fluid
        self._at_rest = self._side.static_pressure(self._fluid.density)

    def _drop(self, *kinds: str, in_pipes: Floats = 0.0) -> Floats:
        in_equipment = self._side.equipment_drop(self._flow, self._fluid, *kinds) if kinds else 0.0
        return only_where(~np.isnan(self._side.pressure), in_pipes + in_equipment)

    @figure(ABSOLUTE)
    def pressure(self) -> Floats:
        """In the vessel."""
        return self._side.pressure

    @figure(HEAD)
    def static_head(self) -> Floats:
        return self._side.elevation

    @figure(DROP)
    def straight_loss(self) -> Floats:
        """With any stated loss of a line."""
        return self._drop("line", in_pipes=self._side.straight_drop(self._flow, self._fluid))

    @figure(DROP)
    def fittings_loss(self) -> Floats:
        return self._drop(in_pipes=self._side.fittings_drop(self._flow, self._fluid))


class SuctionBalance(_SideBalance):
    loss = figure(DROP, "balance.suction_drop")

    @figure(DROP)
    def strainer_loss(self) -> Floats:
        return self._drop("strainer")

    @figure(DROP)
    def loss_besides_strainer(self) -> Floats:
        """In the other equipment."""
        return self._drop("control_valve", "exchanger", "furnace", "orifice", "other")

    @figure(ABSOLUTE)
    def pressure_at_rest(self) -> Floats:
        """At the pump, with no flow."""
        return self._at_rest

    @figure(PRESSURE)
    def subcooling(self) -> Floats:
        """The vessel's pressure less the vapor pressure."""
        return self._side.pressure - self._source.case.vapor_pressure

    @figure(PRESSURE)
    def above_vapor(self) -> Floats:
        """The pump's suction pressure less the vapor pressure."""
        return self._source.balance.suction_pressure - self._source.case.vapor_pressure


class DischargeBalance(_SideBalance):
    @figure(DROP)
    def line_loss(self) -> Floats:
        """In the pipes and their fittings, with any stated loss of a line."""
        return self._drop("line", in_pipes=self._side.pipe_drop(self._flow, self._fluid))

    @figure(DROP)
    def control_valve_loss(self) -> Floats:
        return self._drop("control_valve")

    @figure(DROP)
    def exchanger_loss(self) -> Floats:
        return self._drop("exchanger")

    @figure(DROP)
    def furnace_loss(self) -> Floats:
        return self._drop("furnace")

    @figure(DROP)
    def orifice_loss(self) -> Floats:
        return self._drop("orifice")

    @figure(DROP)
    def other_loss(self) -> Floats:
        """In strainers and other equipment, with the contingency."""
        return self._drop("strainer", "other")

    @figure(DROP)
    def contingency(self) -> Floats:
        return self._drop() + self._side.contingency

    @figure(DROP)
    def other_dynamic_loss(self) -> Floats:
        return self._drop("strainer", "other") - self._side.contingency

    @figure(DROP)
    def dynamic_loss(self) -> Floats:
        """All of the loss but the contingency."""
        return self._source.balance.discharge_drop - self._side.contingency

    @figure(ABSOLUTE)
    def fixed_pressure(self) -> Floats:
        """What the pump must give at any flow: the delivery pressure, the static head and the contingency."""
        return self._at_rest + self._side.contingency

    @figure(ABSOLUTE)
    def pump_pressure(self) -> Floats:
        """Not known where a stated head stands in for this side."""
        return self._at_rest + self._source.balance.discharge_drop

    @figure(RATE)
    def valve_share(self) -> Floats:
        """The control valves' part of the dynamic loss."""
        return valve_share(self._source, self._source.lines[1])


class PathBalance(Part):
    _source: Point

    def __init__(self, point: Point, system: System, owner: Assessment) -> None:
        super().__init__(point, system)
        self._needed = point.case.required_npsha(npshr_of(point))
        self._spare = owner.usable_npsha(point) - self._needed

    @part
    def suction(self) -> SuctionBalance:
        return SuctionBalance(self._source, self._system, "suction")

    @part
    def discharge(self) -> DischargeBalance:
        return DischargeBalance(self._source, self._system, "discharge")

    @figure(PRESSURE)
    def differential_pressure(self) -> Floats:
        """Not known where a stated head stands in for the discharge side."""
        return DischargeBalance.pump_pressure.of(self.discharge).value - self._source.balance.suction_pressure

    @figure(HEAD)
    def needed_npsha(self) -> Floats:
        """NPSHR with its margin."""
        return self._needed

    @figure(HEAD)
    def npsh_spare(self) -> Floats:
        return self._spare

    @fact
    def npsh_verdict(self) -> str | None:
        if np.isnan(self._spare):
            return None
        return "PASS" if self._spare >= 0 else "FAIL"
