"""A case's results, over all of its conditions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from xlpump.circuit.case import Case
from xlpump.circuit.conditions import Condition, Envelope
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating, worst_rating
from xlpump.hydraulics import Floats, given_or


@dataclass(frozen=True, eq=False)
class Assessment:
    """In SI. Where the case holds arrays of samples, so do the results."""

    case: Case

    @cached_property
    def envelope(self) -> Envelope:
        return Envelope.of(self.case)

    @property
    def conditions(self) -> list[Condition]:
        return list(self.envelope.conditions)

    @property
    def solver(self) -> Solver:
        """At the normal levels and pressures."""
        return self.envelope.normal.solver

    @property
    def normal(self) -> Point:
        return self.solver.duties["normal"]

    @property
    def rated(self) -> Point:
        """At the corner that takes the most head."""
        return self.envelope.rated.solver.duties["rated"]

    @property
    def operating(self) -> Point | None:
        return self.solver.operating

    def npsha_fall(self, point: Point) -> Floats:
        """What NPSHA loses between a point's own suction level and pressure, and the lowest."""
        lowest = self.envelope.rated.solver
        if point.case is lowest.case:
            return 0 * point.balance.npsha
        return self.solver.design_points[0].balance.npsha - lowest.design_points[0].balance.npsha

    def usable_npsha(self, point: Point) -> Floats:
        """At the lowest level and pressure, after the allowance and the acceleration head."""
        return point.usable_npsha - given_or(self.npsha_fall(point), 0.0)

    @cached_property
    def ratings(self) -> list[Rating]:
        """For each pump, the worst of all conditions in which the whole set runs."""
        each = [condition.solver.ratings for condition in self.conditions if not condition.running]
        return [worst_rating(ratings) for ratings in zip(*each, strict=True)]

    @property
    def min_suction_pressure(self) -> Floats:
        """At the lowest vessel pressure and level, and the rated flow."""
        return self.rated.balance.suction_pressure

    @property
    def max_suction_pressure(self) -> Floats:
        """At the highest vessel pressure and level, with no flow."""
        return self.ratings[self.normal.lead].max_suction_pressure
