"""The parts of a result that hold over all of its conditions."""

from __future__ import annotations

import math

from xlpump.circuit import assessment
from xlpump.circuit.assessment import Assessment
from xlpump.circuit.estimate import estimate
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import points
from xlpump.circuit.solving.ratings import Rating
from xlpump.hydraulics import Floats
from xlpump.results.duties import PumpDuty
from xlpump.results.part import MaybeNone, Part, fact, figure, part
from xlpump.units import System, kinds
from xlpump.units.kinds import FLOW, HEAD, NUMBER, POWER, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


class Fluid(Part):
    """The liquid, with its properties as they were given or looked up."""

    _source: Description

    @fact
    def name(self) -> str | None:
        return self._source.fluid.name or None

    temperature = figure(kinds.TEMPERATURE, "fluid.temperature")
    sg = figure(kinds.SG, "fluid.sg")
    density = figure(kinds.DENSITY, "fluid.density")
    viscosity = figure(kinds.VISCOSITY, "fluid.viscosity")
    vapor_pressure = figure(kinds.VAPOR_PRESSURE)

    @fact
    def typical(self) -> list[str]:
        """The properties that are only typical of a product such as diesel."""
        return self._source.fluid.typical


class Estimate(Part):
    """What one pump is likely to take at its rated duty, until a vendor says. No check rests on it."""

    efficiency = figure(kinds.EFFICIENCY)
    brake_power = figure(POWER)
    motor = figure(POWER)


class Pump(Part):
    """One kind of pump. The figures are those of one of them."""

    _source: Rating

    def __init__(self, owner: Assessment, system: System, index: int) -> None:
        super().__init__(owner.ratings[index], system)
        self._assessment, self._index = owner, index

    def _at(self, point: points.Point | None) -> PumpDuty | None:
        return PumpDuty(point.duties[self._index], self._system) if point else None

    @fact
    def name(self) -> str | None:
        return self._source.pump.name or None

    @fact
    def count(self) -> int:
        return self._source.pump.count

    @fact
    def curve_is_assumed(self) -> bool:
        return self._source.pump.curve_is_assumed

    @part
    def minimum(self) -> PumpDuty | None:
        return self._at(self._assessment.duty("minimum"))

    @part
    def normal(self) -> PumpDuty | MaybeNone:
        return self._at(self._assessment.duty("normal"))

    @part
    def rated(self) -> PumpDuty | MaybeNone:
        return self._at(self._assessment.duty("rated"))

    @part
    def operating_point(self) -> PumpDuty | None:
        return self._at(self._assessment.operating)

    best_efficiency_flow = figure(FLOW, "best.flow")
    shutoff_head = figure(HEAD)
    max_discharge_pressure = figure(ABSOLUTE)
    max_power = figure(POWER)
    driver_load = figure(POWER)
    motor_needed = figure(POWER)
    driver_rating = figure(POWER, "pump.driver.power")

    @fact
    def shaft(self) -> str | None:
        return self._source.pump.shaft or None

    @part
    def estimate(self) -> Estimate | None:
        """None once its power is known."""
        found = estimate(self._assessment, self._index)
        return Estimate(found, self._system) if found else None


class ControlValve(Part):
    """One control valve over all the duties."""

    min_cv = figure(NUMBER)
    max_cv = figure(NUMBER)
    cv_ratio = figure(NUMBER)
    min_drop = figure(PRESSURE)
    max_drop = figure(PRESSURE)


class Orifice(Part):
    """The restriction orifice that sets an open recirculation."""

    flow = figure(FLOW)
    drop = figure(PRESSURE)
    bore = figure(kinds.DIAMETER)
    pipe_bore = figure(kinds.DIAMETER)
    cavitation_index = figure(NUMBER)


class Transfer(Part):
    """Emptying or filling a tank between its lowest and highest levels. The time is in minutes."""

    volume = figure(kinds.VOLUME)
    time = figure(kinds.MINUTES)
    starts_per_hour = figure(NUMBER)
    first_flow = figure(FLOW)
    last_flow = figure(FLOW)


class GoverningHead(Part):
    """The highest head that a duty needs, and where."""

    _source: assessment.Governing

    value = figure(HEAD)

    @fact
    def scenario(self) -> str | None:
        return self._source.point.case.scenario or None

    @fact
    def where(self) -> str | None:
        return None if math.isnan(self._source.value) and not self.scenario else self._source.words


class GoverningNpsha(GoverningHead):
    """The lowest NPSHA, and where."""

    @figure(HEAD)
    def after_allowance(self) -> Floats:
        return self._source.usable_npsha


class GoverningPower(GoverningHead):
    """The highest brake power, and where."""

    value = figure(POWER)


class Governing(Part):
    """The figures that the pumps are bought for."""

    _source: Assessment

    @part
    def head(self) -> GoverningHead:
        return GoverningHead(self._source.governing["head"], self._system)

    @part
    def npsha(self) -> GoverningNpsha:
        return GoverningNpsha(self._source.governing["npsha"], self._system)

    @part
    def brake_power(self) -> GoverningPower:
        return GoverningPower(self._source.governing["brake_power"], self._system)

    @part
    def pump_power(self) -> GoverningPower:
        """Of any one pump. It is often highest when the others have stopped."""
        return GoverningPower(self._source.governing["pump_power"], self._system)
