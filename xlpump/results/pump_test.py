"""The result of a pump's test. The JSON, the report and the template are views of it."""

from __future__ import annotations

from typing import Any

from xlpump.circuit.checks import Check
from xlpump.circuit.studies.pump_test.checks import RULES, run_test_checks
from xlpump.circuit.studies.pump_test.study import PumpTestStudy
from xlpump.circuit.studies.pump_test.study import Wear as WearFound
from xlpump.errors import UnknownKey, quoted, suggest
from xlpump.hydraulics import Floats
from xlpump.results.checks import Checks, tally
from xlpump.results.figures import plain_number
from xlpump.results.part import Part, Whole, fact, figure, part
from xlpump.results.readings import readings_json
from xlpump.units import System, kinds
from xlpump.units.kinds import EFFICIENCY, FLOW, HEAD, POWER, SPEED


class _Checks(Checks):
    def __missing__(self, name: str) -> Check:
        titles = {rule.name: rule.title for rule in RULES}
        if name not in titles:
            raise UnknownKey(f"a test has no check named {quoted(name)}. {suggest(str(name), titles)}")
        return Check(name, "not_checked", "It doesn't apply to this test.", titles[name], applies=False)


class _AtAPoint(Part):
    _source: PumpTestStudy

    def __init__(self, study: PumpTestStudy, system: System, at: int) -> None:
        super().__init__(study, system)
        self._at = at


class Measured(_AtAPoint):
    """A point at its own speed, on the test liquid."""

    @figure(SPEED)
    def speed(self) -> Floats:
        return self._source.speeds[self._at]

    @figure(FLOW)
    def flow(self) -> Floats:
        return self._source.as_measured.flow[self._at]

    @figure(HEAD)
    def head(self) -> Floats:
        return self._source.as_measured.head[self._at]

    @figure(HEAD)
    def velocity_head(self) -> Floats:
        """The part of the head that the gauges don't show."""
        return self._source.heads.velocity[self._at]

    @figure(POWER)
    def power(self) -> Floats:
        return self._source.as_measured.power[self._at]


class TestedPoint(_AtAPoint):
    """A point at the pump's speed, with its power on the case's liquid. At a speed not allowed, it has no figures."""

    @figure(FLOW)
    def flow(self) -> Floats:
        return self._source.points.flow[self._at]

    @figure(HEAD)
    def head(self) -> Floats:
        return self._source.points.head[self._at]

    @figure(POWER)
    def power(self) -> Floats:
        return self._source.points.power[self._at]

    @figure(EFFICIENCY)
    def efficiency(self) -> Floats:
        return self._source.points.efficiency[self._at]

    @figure(HEAD)
    def vendor_head(self) -> Floats:
        return self._source.vendor_head(self._source.points.flow[self._at])

    @figure(EFFICIENCY)
    def vendor_efficiency(self) -> Floats:
        return self._source.vendor_efficiency(self._source.points.flow[self._at])

    @part
    def measured(self) -> Measured:
        return Measured(self._source, self._system, self._at)


class Guarantee(Part):
    """What one pump is held to."""

    flow = figure(FLOW)
    head = figure(HEAD)
    efficiency = figure(EFFICIENCY)
    power = figure(POWER)
    shutoff_head = figure(HEAD)
    speed = figure(SPEED)


class Wear(Part):
    """What the pump has lost against the vendor's curve, at the normal flow or else at the nearest point."""

    _source: WearFound

    flow = figure(FLOW)

    @figure(HEAD)
    def head_lost(self) -> Floats:
        return self._source.vendor_head - self._source.head

    @figure(kinds.RATE)
    def share_of_head_lost(self) -> Floats:
        return 1 - self._source.head / self._source.vendor_head if self._source.vendor_head else float("nan")

    @figure(EFFICIENCY)
    def efficiency_lost(self) -> Floats:
        """The vendor's less the measured: 0.05 is five points."""
        return self._source.vendor_efficiency - self._source.efficiency

    power_wasted = figure(POWER)
    yearly_kwh = figure(kinds.NUMBER)
    yearly_cost = figure(kinds.MONEY)


class PumpTestResult(Whole):
    """The figures and the checks of a test, in the case's units. What is not known is None."""

    _source: PumpTestStudy

    def __init__(self, study: PumpTestStudy) -> None:
        super().__init__(study, study.case.units)
        self.to_dict()  # so that readings that make no sense are refused here, and not at some attribute

    @fact
    def standard(self) -> str | None:
        return self._source.case.test.standard or None

    @part
    def guarantee(self) -> Guarantee:
        return Guarantee(self._source.guarantee, self._system)

    @part
    def points(self) -> list[TestedPoint]:
        """In the order of the readings."""
        return [TestedPoint(self._source, self._system, at) for at in range(len(self._source.readings.places))]

    @fact
    def limits(self) -> dict[str, float | None]:
        """Each that was used, as a fraction, by the key of [test] that types over it."""
        return {key: plain_number(limit.value) for key, limit in self._source.limits.items()}

    @part
    def wear(self) -> Wear | None:
        """Of a test with no standard."""
        return Wear(self._source.wear, self._system) if self._source.wear else None

    @fact
    def checks(self) -> Checks:
        """By name."""
        return _Checks({check.name: check for check in run_test_checks(self._source)})

    @fact
    def input(self) -> list[dict[str, Any]]:
        """How the readings and any curve file were read."""
        return readings_json([self._source.readings.reading, *self._source.case.readings])

    def __repr__(self) -> str:
        return f"<Test of {self.tag} in {self.units} units: {tally(self.checks)}>"


def study_of(result: PumpTestResult) -> PumpTestStudy:
    """What a result is a view of. It is in SI, and so is no attribute of the result."""
    return result._source
