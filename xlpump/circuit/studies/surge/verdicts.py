"""The checks of a surge study."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from xlpump.circuit.checks import Check
from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, Rule, at_least, at_most, unknown
from xlpump.circuit.checks.judge import verdict
from xlpump.circuit.solving import Solver
from xlpump.circuit.studies.surge.events import Event
from xlpump.hydraulics import highest_known
from xlpump.units import System
from xlpump.units.kinds import VAPOR_PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

_DEEP_VACUUM = 0.5  # of the atmosphere
_AFTER_A_CAVITY = "A cavity forms, and the peak of its collapse is not calculated."


def _advice(event: Event) -> str:
    if event.start.closing_time is None:
        return "Add a flywheel, an air vessel or air valves, and have that studied."
    return "Close the valve more slowly, or protect the line."


def _line_pressure(event: Event) -> Findings:
    case, place = event.start.case, int(event.highest.argmax())
    peak = at_most(float(event.highest[place]), case.surge.highest_allowed(case.atmosphere), ABSOLUTE)
    facts, reaches = (
        Facts(event.start.point, at=event.distances[place]),
        "The line reaches {value} at {at:length} from the pumps",
    )
    yield from facts.compare(peak, reaches + ", and {limit} is allowed.", _advice(event))
    yield facts.not_checked(
        unknown(peak.limit) and not event.cavitates, reaches + ".", ("surge.design_pressure",), measure=peak
    )
    yield facts.not_checked(event.cavitates, _AFTER_A_CAVITY)


def _casing_pressure(event: Event) -> Findings:
    pumps = [pump for _, pump in event.start.case.running]
    peak = at_most(event.at_the_pumps, -highest_known(-pump.casing_design_pressure for pump in pumps), ABSOLUTE)
    facts, lacking = Facts(event.start.point), any(math.isnan(pump.casing_design_pressure) for pump in pumps)
    yield from facts.compare(peak, "The pump sees {value}, and its casing is designed for {limit}.", _advice(event))
    yield facts.not_checked(
        lacking and not event.cavitates, "The pump sees {value}.", ("pump.casing_design_pressure",), measure=peak
    )
    yield facts.not_checked(event.cavitates, _AFTER_A_CAVITY)


def _cavity(event: Event) -> Findings:
    case, place = event.start.case, event.cavity if event.cavity is not None else int(event.lowest.argmin())
    lowest = at_least(float(event.lowest[place]), case.vapor_pressure, VAPOR_PRESSURE)
    facts = Facts(event.start.point, at=event.distances[place], time=event.times[-1])
    if len(event.times) == 1:
        yield facts.fails(
            True, "The line doesn't run full at {at:length} from the pumps, even in steady flow.", "Add back pressure."
        )
        return
    yield facts.fails(
        event.cavitates,
        "The liquid boils at {at:length} from the pumps after {time:seconds}, and the column parts.",
        _advice(event),
        lowest,
    )
    falls = "The line falls to {value} at {at:length} from the pumps"
    deep = at_least(lowest.value, _DEEP_VACUUM * case.atmosphere, ABSOLUTE)
    yield facts.warns(
        deep.room < 0 and event.steady[place] > deep.limit,
        falls + ", a deep vacuum.",
        "Check that the pipe and its joints can bear it.",
        deep,
    )
    yield facts.passes(not event.cavitates, falls + ", and the liquid boils at {limit}.", lowest)
    yield facts.not_checked(unknown(lowest.limit), falls + ".", ("fluid.vapor_pressure",), measure=lowest)


def _estimates(event: Event) -> Findings:
    """No check passes on them."""
    start, facts = event.start, Facts(event.start.point)
    yield facts.not_checked(not any(start.condition.solver.curves), "It rests on an assumed curve.", ("pump.curve",))
    is_estimated = start.closing_time is None and any(math.isnan(pump.inertia) for _, pump in start.case.running)
    yield facts.not_checked(is_estimated, "It rests on an estimate of the inertia.", ("pump.inertia",))


def is_safe(event: Event) -> bool:
    """As far as the case gives limits."""
    findings = (each for judge in _JUDGES.values() for each in judge[1](event))
    return not any(each.status == "fail" and np.all(each.holds) for each in findings)


_JUDGES: dict[str, tuple[str, Callable[[Event], Findings]]] = {
    "pressure": ("the line's pressure", _line_pressure),
    "casing": ("the casing", _casing_pressure),
    "cavity": ("cavities", _cavity),
}


def _findings(judge: Callable[[Event], Findings], events: Sequence[Event], solver: Solver) -> Findings:
    for event in (each for each in events if each.start.condition.solver is solver):
        for finding in judge(event):
            yield finding
            if finding.status == "pass" and finding.holds:
                yield from (
                    each._replace(measure=finding.measure and finding.measure.without_limit)
                    for each in _estimates(event)
                )


def checks_of(name: str, title: str, events: Sequence[Event], system: System) -> Iterator[Check]:
    conditions = list({id(each.start.condition): each.start.condition for each in events}.values())
    for key, (what, judge) in _JUDGES.items():
        rule = Rule(
            f"{name}_{key}",
            f"{title}: {what}",
            partial(_findings, judge, events),
            RestsOn.THE_CURVES,
            ("vapor_pressure",),
        )
        if check := verdict(rule, conditions, system):
            yield check
