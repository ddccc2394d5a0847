"""The result of a surge study."""

from __future__ import annotations

from collections.abc import Sequence

from xlpump.circuit.studies.surge.events import Event
from xlpump.circuit.studies.surge.study import SurgeStudy
from xlpump.circuit.studies.surge.verdicts import checks_of
from xlpump.hydraulics import NAN, Floats
from xlpump.results.checks import Checks
from xlpump.results.part import Part, Whole, fact, figure, part
from xlpump.units import System, kinds
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

EVENTS = {"valve_closure": "Valve closing", "pump_trip": "Pump trip"}


def governing(events: Sequence[Event]) -> Event:
    """The one to draw: that with a cavity, or else with the highest pressure in a closing and the lowest in a trip."""
    return max(
        events,
        key=lambda each: (
            each.cavitates,
            -each.lowest.min() if each.start.closing_time is None else each.highest.max(),
        ),
    )


class Surge(Part):
    """One event, over all the conditions. Pressures are absolute, and anywhere in the line."""

    _source: Sequence[Event]

    @fact
    def cavitates(self) -> bool:
        return any(each.cavitates for each in self._source)

    @figure(ABSOLUTE)
    def max_pressure(self) -> Floats:
        """It is not known where a cavity forms, since its collapse may give more."""
        return NAN if self.cavitates else max(each.highest.max() for each in self._source)

    @figure(ABSOLUTE)
    def min_pressure(self) -> Floats:
        return min(each.lowest.min() for each in self._source)

    @figure(ABSOLUTE)
    def max_pressure_at_pump(self) -> Floats:
        return NAN if self.cavitates else max(each.at_the_pumps for each in self._source)

    @figure(kinds.FLOW)
    def flow(self) -> Floats:
        """Before the event, in the condition that governs."""
        return governing(self._source).start.flow

    @fact
    def condition(self) -> str:
        start = governing(self._source).start
        return ", ".join([start.point.name.removeprefix("the "), *start.condition.parts])


class SurgeResult(Whole):
    """In the case's units, with times in seconds. An event that is not studied is None."""

    _source: SurgeStudy

    def __init__(self, study: SurgeStudy, system: System | None = None) -> None:
        super().__init__(study, system or study.case.units)

    @part
    def valve_closure(self) -> Surge | None:
        return Surge(self._source.closures, self._system) if self._source.closures else None

    @part
    def pump_trip(self) -> Surge | None:
        return Surge(self._source.trips, self._system) if self._source.trips else None

    safe_closing_time = figure(kinds.SECONDS)

    @figure(kinds.SECONDS)
    def round_trip(self) -> Floats:
        """Of a wave, from the pumps to the line's end and back."""
        return [*self._source.closures, *self._source.trips][0].start.round_trip

    @figure(kinds.WAVE_SPEED)
    def wave_speed(self) -> Floats:
        """The mean along the line."""
        start = [*self._source.closures, *self._source.trips][0].start
        return 2 * sum(pipe.length for pipe in start.pipes) / start.round_trip

    @fact
    def checks(self) -> Checks:
        study, found = self._source, Checks()
        for named, is_a_trip in zip(EVENTS.items(), (False, True), strict=True):
            every = (*study.closures, *study.trips, *study.with_fewer)
            events = [each for each in every if (each.start.closing_time is None) == is_a_trip]
            found |= {each.name: each for each in checks_of(*named, events, self._system)}
        return found

    @fact
    def notes(self) -> list[str]:
        """What was estimated or assumed."""
        return list(self._source.notes)


def study_of(result: SurgeResult) -> SurgeStudy:
    return result._source
