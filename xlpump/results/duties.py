"""The parts of a result that are at one flow."""

from __future__ import annotations

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.solving import points
from xlpump.circuit.solving.valves import throttled, valve_cv
from xlpump.hydraulics import NAN, Floats
from xlpump.results.part import Part, fact, figure, part
from xlpump.units import System, kinds
from xlpump.units.kinds import FLOW, HEAD, NUMBER, POWER, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


class PumpDuty(Part):
    """One pump at one flow. With a curve, its head is the curve's, and `head_needed` the system's.

    Specific speeds are in rpm, gpm and ft.
    """

    flow = figure(FLOW)
    head = figure(HEAD)
    head_needed = figure(HEAD)
    efficiency = figure(kinds.EFFICIENCY)
    power = figure(POWER)
    npshr = figure(HEAD)
    speed = figure(kinds.SPEED)
    specific_speed = figure(NUMBER)
    suction_specific_speed = figure(NUMBER)


class Node(Part):
    """A vessel or a junction of a network."""

    @figure(ABSOLUTE)
    def pressure(self) -> Floats:
        return self._source


class Line(Part):
    """A line of a network. Its flow is negative where it runs backwards."""

    _source: points.LineFlow | None  # a closed line has none

    def __init__(self, source: points.LineFlow | None, system: System, fluid: Fluid) -> None:
        super().__init__(source, system)
        self._fluid = fluid

    def _left_out(self) -> tuple[str, ...]:
        return () if self._source and self._source.is_throttled else ("valve_drop", "valve_cv")

    @figure(FLOW)
    def flow(self) -> Floats:
        return self._source.flow if self._source else 0.0

    @figure(PRESSURE)
    def drop(self) -> Floats:
        return self._source.drop(self._fluid.density) if self._source else NAN

    @figure(PRESSURE)
    def valve_drop(self) -> Floats:
        return self._source.sized_valve_drop if self._source else NAN

    @figure(NUMBER)
    def valve_cv(self) -> Floats:
        return valve_cv(self._source.flow, self._source.sized_valve_drop, self._fluid) if self._source else NAN


class Balance(Part):
    """The pumps together at one flow. Pressures are absolute, and NPSHA is before any allowance."""

    _source: points.Balance

    flow = figure(FLOW)
    delivered_flow = figure(FLOW)
    suction_pressure = figure(ABSOLUTE)
    discharge_pressure = figure(ABSOLUTE)
    differential_pressure = figure(PRESSURE)
    head = figure(HEAD)
    npsha = figure(HEAD)
    hydraulic_power = figure(POWER)


class Point(Balance):
    """A duty or the operating point. Pressures are absolute."""

    def __init__(self, point: points.Point, system: System, assessment: Assessment) -> None:
        super().__init__(point.balance, system)
        self._point, self._assessment = point, assessment

    def _left_out(self) -> tuple[str, ...]:
        return () if self._point.case.network else ("lines", "nodes", "governing_line")

    def _only_valve(self) -> tuple[Floats, Floats]:
        valves = throttled(self._assessment.as_controlled(self._point))
        return (valves[0].flow, valves[0].valve_drop) if len(valves) == 1 else (NAN, NAN)

    @figure(HEAD)
    def npsha_after_allowance(self) -> Floats:
        """At the lowest suction level and pressure, less the allowance and any acceleration head."""
        return self._assessment.usable_npsha(self._point)

    @figure(POWER)
    def brake_power(self) -> Floats:
        """Of all the running pumps."""
        return self._point.brake_power

    @figure(PRESSURE)
    def valve_drop_on_curve(self) -> Floats:
        """What the control valve takes with the pumps on their curves."""
        return self._only_valve()[1]

    @figure(NUMBER)
    def valve_cv_on_curve(self) -> Floats:
        return valve_cv(*self._only_valve(), self._point.case.fluid)

    @part
    def lines(self) -> dict[str, Line]:
        """A network's, by name."""
        case, flowing = self._point.case, {line.name: line for line in self._point.lines}
        return {name: Line(flowing.get(name), self._system, case.fluid) for name in case.lines if case.network}

    @part
    def nodes(self) -> dict[str, Node]:
        """A network's, by name."""
        return {name: Node(pressure, self._system) for name, pressure in self._point.node_pressures.items()}

    @fact
    def governing_line(self) -> str | None:
        """The held line of a network that sets the head."""
        return self._point.governing_line or None
