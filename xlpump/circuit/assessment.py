"""A case's results, over all of its conditions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from xlpump.circuit.conditions import Condition, Envelope
from xlpump.circuit.design_duty import designed
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import CORRECTION_DUE, LIKE_WATER
from xlpump.circuit.model.samples import agreed
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating, worst_rating
from xlpump.circuit.solving.solver import END_OF_CURVE
from xlpump.circuit.solving.valves import ValveRange, valve_ranges
from xlpump.errors import InputError, listed
from xlpump.hydraulics import NAN, Floats, given_or, highest_known, only_where


class Candidate(NamedTuple):
    value: Floats
    owner: Assessment  # the case itself, or a scenario
    condition: Condition
    point: Point


class Governing(NamedTuple):
    """The point at which a figure is at its extreme. Samples may each have their own, and give only figures."""

    candidates: list[Candidate]
    chosen: Any  # the place of the one that governs, in each sample

    def _in_each_sample(self, figure: Callable[[Candidate], Floats]) -> Floats:
        found: Floats = NAN
        for place in np.unique(self.chosen):
            found = np.where(self.chosen == place, figure(self.candidates[place]), found)[()]
        return found

    @property
    def value(self) -> Floats:
        return self._in_each_sample(lambda each: each.value)

    @property
    def usable_npsha(self) -> Floats:
        return self._in_each_sample(lambda each: each.owner.usable_npsha(each.point))

    @property
    def owner(self) -> Assessment:
        return self.candidates[self.chosen].owner

    @property
    def point(self) -> Point:
        return self.candidates[self.chosen].point

    @property
    def words(self) -> str:
        return " ".join(filter(None, [f"at {self.point.name}", self.candidates[self.chosen].condition.words]))


@dataclass(frozen=True, eq=False)
class Assessment:
    """In SI. Where the case holds arrays of samples, so do the results."""

    case: Description
    as_scenario: Description | None = None  # a scenario, with the duties that its case has filled in

    @cached_property
    def _designed(self) -> list[Description]:
        return [self.as_scenario] if self.as_scenario else designed(self.case)

    @cached_property
    def envelope(self) -> Envelope:
        return Envelope.of(self._designed[0])

    @cached_property
    def scenarios(self) -> list[Assessment]:
        return list(map(Assessment, self.case.scenarios, self._designed[1:]))

    @cached_property
    def conditions(self) -> list[Condition]:
        """Its own, and its scenarios'."""
        return [condition for each in (self, *self.scenarios) for condition in each.envelope.conditions]

    @property
    def solver(self) -> Solver:
        """At the normal levels and pressures."""
        return self.envelope.normal.solver

    def require_like_samples(self) -> None:
        """Raise SamplesDiffer unless every sample's curves are corrected for viscosity alike."""
        for case in (self.case, *self.case.scenarios):
            if any(pump.water_curves and pump.viscosity_correction for pump in case.pumps):
                agreed(np.digitize(case.fluid.kinematic_viscosity, [LIKE_WATER, CORRECTION_DUE], right=True))

    def duty(self, name: str) -> Point | None:
        """The rated one is at the corner that takes the most head. A network may have none."""
        return (self.envelope.rated if name == "rated" else self.envelope.normal).solver.duties.get(name)

    def _needed(self, name: str) -> Point:
        if (point := self.duty(name)) is None:
            raise InputError(f"there is no {name} duty: {self.solver.why_not_sized}")
        return point

    @property
    def normal(self) -> Point:
        return self._needed("normal")

    @property
    def minimum(self) -> Point | None:
        return self.duty("minimum")

    @property
    def rated(self) -> Point:
        return self._needed("rated")

    @property
    def headline(self) -> Point:
        """The rated point, or the nearest thing to it that a network has."""
        return self.envelope.rated.solver.design_points[-1]

    @property
    def operating(self) -> Point | None:
        return self.solver.operating

    @property
    def notes(self) -> list[str]:
        why = self.solver.why_not_sized
        notes = [f"No head is sized at normal or rated flow, because {why}."] if why else []
        for point in filter(None, [self.duty("normal"), self.operating]) if self.case.network else ():
            if drained := [line.name for line in point.lines if line.end.at_vessel and line.flow < 0]:
                notes.append(f"At {point.name} liquid runs backwards out of a vessel, in {listed('line', drained)}.")
        return notes

    def _solver_of(self, point: Point) -> Solver:
        return next((each.solver for each in self.envelope.conditions if each.solver.case is point.case), self.solver)

    def as_controlled(self, point: Point) -> Point:
        """A duty as it is really met, with the pumps on their curves."""
        return next((each for each in self._solver_of(point).controlled.values() if each.name == point.name), point)

    def npsha_fall(self, point: Point) -> Floats:
        """What NPSHA loses between a point's own suction level and pressure, and the lowest."""
        own = self._solver_of(point)
        fall = own.design_points[0].balance.npsha - self.envelope.rated.solver.design_points[0].balance.npsha
        # In a network, the corner that takes the most head need not have the least NPSHA.
        return np.maximum(fall, 0.0) if own.duties and own.owes_duty else 0.0

    def usable_npsha(self, point: Point) -> Floats:
        """At the lowest level and pressure, after the allowance and the acceleration head."""
        return point.usable_npsha - given_or(self.npsha_fall(point), 0.0)

    @cached_property
    def ratings(self) -> list[Rating]:
        """For each pump, the worst of all conditions."""
        with_all = [each.solver.ratings for each in self.conditions if not each.running]
        with_fewer = [each.solver.ratings for each in self.conditions if each.running]
        return [
            worst_rating([each[at] for each in with_all], [each[at] for each in with_fewer])
            for at in range(len(self.case.pumps))
        ]

    @cached_property
    def valves(self) -> dict[str, ValveRange]:
        return valve_ranges(condition.solver for condition in self.conditions if not condition.running)

    @property
    def min_suction_pressure(self) -> Floats:
        """At the lowest vessel pressure and level, and the rated flow."""
        return -highest_known(-each.headline.balance.suction_pressure for each in (self, *self.scenarios))

    @property
    def max_suction_pressure(self) -> Floats:
        """At the highest vessel pressure and level, with no flow."""
        drawing = [
            rating for rating, inlet in zip(self.ratings, self.headline.inlets, strict=True) if not inlet.boosted
        ]
        return highest_known(rating.max_suction_pressure for rating in drawing)

    def _governing(self, figure: Callable[[Point], Floats], sign: int, duties_only: bool = False) -> Governing:
        """The extreme of a figure. A rated point at which it isn't known governs, as an unknown."""
        owners = (self, *self.scenarios)
        rated = [
            Candidate(figure(each.headline), each, each.envelope.rated, each.headline)
            for each in owners
            if each is self or each.case.running
        ]
        others = [
            Candidate(only_where(point.applies, figure(point)), owner, each, point)
            for owner in owners
            for each in owner.envelope.conditions
            if (each.firm if duties_only else not each.at_relief)
            for point in (each.solver.demanded if duties_only and each.solver.duties else each.solver.running_points)
            if not (duties_only and point.name == END_OF_CURVE)
        ]
        values = sign * np.array(np.broadcast_arrays(*(each.value for each in (*rated, *others))))
        missing, extreme = np.isnan(values[: len(rated)]), np.fmax.reduce(values)
        first_extreme = np.argmax(values >= extreme - 1e-9 * np.abs(extreme), axis=0)
        return Governing([*rated, *others], np.where(missing.any(axis=0), missing.argmax(axis=0), first_extreme)[()])

    @cached_property
    def governing(self) -> dict[str, Governing]:
        """The head to buy, and the lowest NPSHA and the highest power wherever the pumps run."""
        return {
            "head": self._governing(lambda point: point.balance.head, 1, duties_only=True),
            "npsha": self._governing(lambda point: point.balance.npsha, -1),
            "brake_power": self._governing(lambda point: point.brake_power, 1),
            "pump_power": self._governing(lambda point: highest_known(each.power for each in point.duties), 1),
        }
