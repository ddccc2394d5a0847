"""The result of a case. The JSON, the keys for cells, the reports and a sweep are views of it."""

from __future__ import annotations

from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import run_checks
from xlpump.circuit.checks.needs import in_words
from xlpump.circuit.solving import points
from xlpump.circuit.solving.recirculation import recirculation_orifice
from xlpump.circuit.solving.transfer import transfer
from xlpump.results.checks import Checks, tally
from xlpump.results.duties import Point
from xlpump.results.equipment import ControlValve, Estimate, Fluid, Governing, Orifice, Pump, Transfer
from xlpump.results.notebook import as_html
from xlpump.results.part import MaybeNone, Part, Whole, fact, figure, part
from xlpump.results.plot import plot
from xlpump.results.readings import readings_json
from xlpump.units import Display, System
from xlpump.units.kinds import ATMOSPHERE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


class Scenario(Part):
    """The figures and the checks of one scenario, in the case's units. What is not known is None."""

    _source: Assessment

    def _at(self, point: points.Point | None) -> Point | None:
        return Point(point, self._system, self._source) if point else None

    @fact
    def name(self) -> str | None:
        return self._source.case.scenario or None

    @fact
    def service(self) -> str | None:
        return self._source.case.service or None

    @part
    def fluid(self) -> Fluid:
        return Fluid(self._source.case, self._system)

    @part
    def minimum(self) -> Point | None:
        """At the minimum flow, where the case has one."""
        return self._at(self._source.duty("minimum"))

    @part
    def normal(self) -> Point | MaybeNone:
        """At the normal flow, levels and pressures. It is None only in a network whose head can't be sized."""
        return self._at(self._source.duty("normal"))

    @part
    def rated(self) -> Point | MaybeNone:
        """At the rated flow, and the levels and pressures that take the most head."""
        return self._at(self._source.duty("rated"))

    @part
    def operating_point(self) -> Point | None:
        """Where the pumps run on their curves, with any control valve at its stated opening."""
        return self._at(self._source.operating)

    atmosphere = figure(ATMOSPHERE, "case.atmosphere")
    min_suction_pressure = figure(ABSOLUTE)
    max_suction_pressure = figure(ABSOLUTE)

    @part
    def pumps(self) -> list[Pump]:
        return [Pump(self._source, self._system, index) for index in range(len(self._source.case.pumps))]

    @part
    def estimate(self) -> Estimate | None:
        """Of the first pump whose power is not known."""
        return next((pump.estimate for pump in self.pumps if pump.estimate), None)

    @part
    def control_valves(self) -> dict[str, ControlValve]:
        """By the name of each one's line."""
        return {name: ControlValve(valve, self._system) for name, valve in self._source.valves.items()}

    @part
    def recirculation_orifice(self) -> Orifice | None:
        orifice = recirculation_orifice(self._source.solver)
        return Orifice(orifice, self._system) if orifice else None

    @part
    def transfer(self) -> Transfer | None:
        """Where a side has a tank."""
        run = transfer(self._source.solver)
        return Transfer(run, self._system) if run else None

    @fact
    def notes(self) -> list[str]:
        return self._source.notes

    @part
    def governing(self) -> Governing:
        return Governing(self._source, self._system)

    @fact
    def checks(self) -> Checks:
        """By name. Each has the worst that it finds in any condition."""
        return Checks({check.name: check for check in run_checks(self._source, self._system)})

    def _needed(self, from_vendor: bool) -> list[str]:
        needs = (need for check in self.checks.values() for need in check.needed if need.from_vendor == from_vendor)
        return in_words(self._source.case, needs)

    @fact
    def ask_vendor(self) -> list[str]:
        """What the checks are waiting for, such as ["curve", "minimum flow"]."""
        return self._needed(from_vendor=True)

    @fact
    def still_needed(self) -> list[str]:
        """What they are waiting for that is yours to give, such as ["vapor pressure"]."""
        return self._needed(from_vendor=False)


class Result(Scenario, Whole):
    """The figures and the checks of a case, in its units. What is not known is None.

    The attributes have the names of the JSON's keys: `result.rated.head`, `result.pumps[0].motor_needed`.
    """

    def __init__(self, assessment: Assessment, system: System | None = None) -> None:
        super().__init__(assessment, system or assessment.case.units)

    def _left_out(self) -> tuple[str, ...]:
        return ("name",)

    @part
    def scenarios(self) -> list[Scenario]:
        return [Scenario(each, self._system) for each in self._source.scenarios]

    @fact
    def input(self) -> list[dict[str, Any]]:
        """How each list or curve file was read."""
        return readings_json(self._source.case.readings)

    def plot(self) -> Any:
        """A matplotlib figure of the pump and system curves. A network has a chart for each pump."""
        return plot(self._source, display_of(self))

    def _repr_html_(self) -> str:
        points = {"Minimum": self.minimum, "Normal": self.normal, "Rated": self.rated}
        points["Operating point"] = self.operating_point
        scenarios = {f'"{each.name}"': each.rated or each.operating_point for each in self.scenarios}
        return as_html(self.tag, points | scenarios, self.checks, self._system)

    def __repr__(self) -> str:
        return f"<Result of {self.tag} in {self.units} units: {tally(self.checks)}>"


def assessment_of(result: Scenario) -> Assessment:
    """What a result is a view of. It is in SI, and so is no attribute of the result."""
    return result._source


def system_of(result: Scenario) -> System:
    return result._system


def display_of(result: Scenario) -> Display:
    """The units in which sheets and messages show it."""
    return result._source.case.display.in_system(result._system)
