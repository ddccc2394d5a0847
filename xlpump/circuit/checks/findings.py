"""What a check reports.

A rule looks at one condition and yields findings. Each says when it holds, as a truth value or an array of them, so
that one rule serves a report, a year's duties and an uncertainty study alike. Its words are a template, which is
filled in only if someone is to read it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from string import Formatter
from typing import Any, NamedTuple

import numpy as np

from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats, Mask
from xlpump.units import System, kinds

STATUSES = ("fail", "warn", "not_checked", "pass")  # gravest first
_SHOWN_AS = {
    **kinds.QUANTITIES,
    "absolute": kinds.VESSEL_PRESSURE,
    "difference": kinds.PRESSURE,
    "share": kinds.RATE,
    "kinematic": kinds.KINEMATIC_VISCOSITY,
}


class _Wording(Formatter):
    """Fills in a template, where {npsha:head} is a figure with its unit."""

    def __init__(self, system: System) -> None:
        self.system = system

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in _SHOWN_AS:
            return self.system.show(value, _SHOWN_AS[format_spec])
        return format(value, format_spec)


class Finding(NamedTuple):
    status: str
    holds: Mask
    template: str
    values: Mapping[str, Any]
    severity: Floats = 0.0  # of like findings, the one with the highest governs

    def words(self, system: System) -> str:
        return _Wording(system).format(self.template, **self.values)


Findings = Iterator[Finding]


class Facts:
    """The figures that some findings quote. At a point, they hold only where the pumps do run there."""

    def __init__(self, point: Point | None = None, **values: Any) -> None:
        self.applies = point.applies if point else True
        self.values = {"point": point.name, **values} if point else values

    def finding(self, status: str, holds: Mask, template: str, severity: Floats = 0.0) -> Finding:
        return Finding(status, holds & self.applies, template, self.values, severity)

    def limit(self, status: str, excess: Floats, figures: str, remedy: str) -> Findings:
        """`status` with the remedy where a limit is exceeded, and a pass where it is known not to be."""
        yield self.finding(status, excess > 0, f"{figures} {remedy}", excess)
        yield self.finding("pass", excess <= 0, figures, excess)


def not_checked(reason: str, holds: Mask = True) -> Finding:
    return Finding("not_checked", holds, "{reason}", {"reason": reason})


class RestsOn(Enum):
    """What must be known before a rule can pass."""

    ITS_OWN_FIGURES = auto()
    THE_CURVES = auto()  # and that they hold for the liquid
    THE_FLOW = auto()  # and where on them the pumps run


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    findings: Callable[[Any], Findings]  # of one condition's solver
    rests_on: RestsOn = RestsOn.ITS_OWN_FIGURES
    reads: tuple[str, ...] = ()  # the figures that it can't pass on if they are stale, beyond those of the hydraulics
    fails_at_relief: bool = False
    once: bool = False  # it is about the input, and so is made at the normal values alone
    across: bool = False  # it compares conditions, and so takes the solvers of all those with every pump running


def rule(title: str, *more: Any, **settings: Any) -> Callable[[Callable[[Any], Findings]], Rule]:
    """Declare a check. The function's name is its key in JSON, and `title` is what a sheet calls it."""
    return lambda findings: Rule(findings.__name__, title, findings, *more, **settings)


@dataclass(frozen=True)
class Check:
    name: str
    status: str
    message: str


def unknown(*values: Floats) -> Mask:
    """Where any of the values is not known."""
    return np.isnan(sum(values))
