"""What a rule finds.

A rule looks at one condition and yields findings. Each says when it holds, as a truth value or an array of them, so
that one rule serves a report, a sweep, a year's duties and an uncertainty study alike. Its words are templates, which
are filled in only if someone is to read them: {value} and {limit} are its measure's, and {npshr:head} is another
figure with its unit.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats, Mask, only_where
from xlpump.units import Kind

STATUSES = ("fail", "warn", "not_checked", "pass")  # gravest first


class Measure(NamedTuple):
    """A figure and the limit that it is held to, in SI. The limit is NaN where it is not known."""

    value: Floats
    limit: Floats
    kind: Kind
    sense: int  # 1 where more is safer, and -1 where less is

    @property
    def room(self) -> Floats:
        return self.sense * (self.value - self.limit)

    @property
    def margin(self) -> Floats:
        return self.room / only_where(self.limit != 0, np.abs(self.limit))

    @property
    def without_limit(self) -> Measure:
        return self._replace(limit=NAN)


def at_least(value: Floats, limit: Floats, kind: Kind) -> Measure:
    return Measure(value, limit, kind, 1)


def at_most(value: Floats, limit: Floats, kind: Kind) -> Measure:
    return Measure(value, limit, kind, -1)


def between(value: Floats, low: Floats, high: Floats, kind: Kind) -> Measure:
    """Held to the nearer end of a range."""
    is_low = np.isnan(high) | (value - low < high - value)
    return Measure(value, np.where(is_low, low, high)[()], kind, np.where(is_low, 1, -1)[()])  # type: ignore[arg-type]


class Finding(NamedTuple):
    status: str
    holds: Mask
    facts: Facts
    words: str
    advice: str = ""
    measure: Measure | None = None
    needs: tuple[str, ...] = ()  # the inputs whose lack could be the cause: see needs.py
    applies: bool = True
    ask: str = ""  # what to ask the vendor for, where it lacks none of those


Findings = Iterator[Finding]


class Facts:
    """What some findings are about, and the figures that they quote. At a point, they hold only where it applies."""

    def __init__(self, point: Point | None = None, pump: int | None = None, **values: Any) -> None:
        self.point, self.pump, self.values = point, pump, values

    def finding(self, status: str, holds: Mask, words: str, advice: str, measure: Measure | None = None) -> Finding:
        return Finding(status, holds & self.point.applies if self.point else holds, self, words, advice, measure)

    def fails(self, holds: Mask, words: str, advice: str, measure: Measure | None = None) -> Finding:
        return self.finding("fail", holds, words, advice, measure)

    def warns(self, holds: Mask, words: str, advice: str, measure: Measure | None = None) -> Finding:
        return self.finding("warn", holds, words, advice, measure)

    def passes(self, holds: Mask, words: str, measure: Measure | None = None) -> Finding:
        return self.finding("pass", holds, words, "", measure)

    def not_checked(
        self, holds: Mask, words: str, needs: tuple[str, ...] = (), advice: str = "", measure: Measure | None = None
    ) -> Finding:
        """Where an input that it `needs` is missing, the advice is to give that."""
        return self.finding("not_checked", holds, words, advice, measure and measure.without_limit)._replace(
            needs=needs
        )

    def awaits(
        self, holds: Mask, words: str, ask: str, needs: tuple[str, ...] = (), measure: Measure | None = None
    ) -> Finding:
        """Not checked until the vendor gives more of the curve than the case has."""
        return self.not_checked(holds, words, needs, measure=measure)._replace(ask=ask)

    def compare(
        self, measure: Measure, words: str, advice: str, or_else: str = "fail", rounding: Floats = 0.0
    ) -> Findings:
        """A pass where the figure is known to be within its limit, and the advice where it is known not to be."""
        room = measure.room + rounding
        yield self.finding(or_else, room < 0, words, advice, measure)
        yield self.passes(room >= 0, words, measure)


def does_not_apply(words: str, holds: Mask = True) -> Finding:
    """The case has no such thing."""
    return Finding("not_checked", holds, Facts(), words, applies=False)


def unknown(*values: Floats) -> Mask:
    """Where any of the values is not known."""
    return np.isnan(sum(values))


class RestsOn(Enum):
    """What must be known before a rule can pass."""

    ITS_OWN_FIGURES = auto()
    THE_CURVES = auto()  # and that they hold for the liquid
    THE_FLOW = auto()  # and where on them the pumps run
    THE_LINES_FLOW = auto()  # or, past the end of a curve, the most that the lines could then carry


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    findings: Callable[[Any], Findings]  # of one condition's solver
    rests_on: RestsOn = RestsOn.ITS_OWN_FIGURES
    reads: tuple[str, ...] = ()  # further figures that it can't pass on, where a scenario has carried them over
    fails_at_relief: bool = False
    is_a_guide: bool = False  # to good practice in the conditions that the pumps are bought for, and not in an upset
    once: bool = False  # it is about the input, and so is made at the normal values alone
    across: bool = False  # it compares conditions, and so takes the solvers of all those with every pump running


DECLARED: dict[str, Rule] = {}


def rule(title: str, *more: Any, **settings: Any) -> Callable[[Callable[[Any], Findings]], Rule]:
    """Declare a check. The function's name is its key in JSON, and `title` is what a sheet calls it."""

    def declare(findings: Callable[[Any], Findings]) -> Rule:
        DECLARED[findings.__name__] = Rule(findings.__name__, title, findings, *more, **settings)
        return DECLARED[findings.__name__]

    return declare
