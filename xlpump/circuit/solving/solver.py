"""What the checks, the studies and the reports may ask of a solver, whatever the shape of the system."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.samples import agreed
from xlpump.circuit.solving.points import Balance, Crossing, LineFlow, Point
from xlpump.circuit.solving.ratings import Rating, highest_head, on_shafts, rate
from xlpump.errors import InputError
from xlpump.hydraulics import Floats, Mask, given_or, heads, roots
from xlpump.hydraulics.pump import PumpCurves

OPERATING_POINT = "the operating point"
END_OF_CURVE = "the end of the curve"
TYPICAL_RISE_TO_SHUTOFF = 0.2
_PAST_DUTY = (1.05, 1.1, 1.15, 1.2, math.inf)  # of the rated flow


@dataclass(frozen=True, eq=False)
class Solver(ABC):
    """One description at its normal levels and pressures. Where it holds arrays of samples, so do the results."""

    case: Description
    owes_duty: bool = True  # not with some of its pumps out: the rest then deliver what they can
    is_pushed_out: bool = False

    @cached_property
    def _corrected(self) -> tuple[tuple[PumpCurves | None, ...], str]:
        try:
            return tuple(pump.curves_for(self.case.fluid) for pump in self.case.pumps), ""
        except InputError as error:
            return (None,) * len(self.case.pumps), str(error)

    @property
    def curves(self) -> tuple[PumpCurves | None, ...]:
        """Each pump's curves on this liquid, if they are known."""
        return self._corrected[0]

    @property
    def viscosity_problem(self) -> str:
        """Why the water curves could not be corrected for a liquid that needs it."""
        return self._corrected[1]

    @cached_property
    def why_no_pump_curve(self) -> str:
        if self.viscosity_problem:
            return f"the water curve doesn't hold for this liquid, and {self.viscosity_problem}"
        for index, pump in self.case.running:
            if pump.displaces and math.isnan(pump.displacement * pump.speed):
                return "the pump's displacement and speed are not given"
            if not pump.displaces and not self.curves[index]:
                return "the pump has no curve"
        return ""

    def delivery(self, head: Floats, speed_ratio: Floats = 1.0) -> Floats:
        """What positive displacement pumps deliver against a head."""
        case, differential = self.case, heads.pressure(head, self.case.fluid.density)
        return sum(
            pump.count * pump.delivery(differential, case.own_speed(at, speed_ratio)) for at, pump in case.running
        )

    def displacing_speed(self, flow: Floats, head: Floats) -> Floats:
        """The ratio at which their drives deliver a flow, or else the nearest."""
        slowest, fastest = self.case.drive_range or (1.0, 1.0)
        needed = roots.solve(lambda ratio: self.delivery(head, ratio) - flow, slowest, fastest)
        return np.where(self.delivery(head, slowest) >= flow, slowest, given_or(needed, fastest))[()]

    @property
    def why_not_solvable(self) -> str:
        """What is missing for an operating point; empty if nothing is."""
        return self.why_no_pump_curve or self.why_no_system_curve

    @property
    def why_not_sized(self) -> str:
        """Why there are no duties; empty if there are."""
        return ""

    @property
    def is_shut_in(self) -> bool:
        """Whether closed lines leave the pumps no flow, whatever their curves."""
        return False

    @property
    def why_no_operating_point(self) -> str:
        return self.why_not_solvable or self.crossing.reason

    @property
    @abstractmethod
    def why_no_system_curve(self) -> str:
        """Empty if the head that the system takes is known at any flow."""

    @property
    @abstractmethod
    def duties(self) -> dict[str, Point]:
        """The points that the pumps are asked for: rated, normal and any minimum."""

    @property
    @abstractmethod
    def operating(self) -> Point | None:
        """Where the pumps run on their curves."""

    @property
    @abstractmethod
    def speed_ratio(self) -> Floats:
        """At the operating point, where any drives hold the normal flow if they can."""

    @property
    @abstractmethod
    def crossing(self) -> Crossing:
        """Why there is no operating point, where there is none."""

    @property
    @abstractmethod
    def end_of_curve(self) -> Point:
        """The highest flow at which the pumps are known."""

    @property
    @abstractmethod
    def furthest(self) -> Point:
        """Where the pumps would run if their curves went straight on. Real curves bend down, and give less."""

    @cached_property
    def pushed_out(self) -> Solver:
        """A solver whose one running point is the furthest."""
        return replace(self, is_pushed_out=True)

    @property
    @abstractmethod
    def holds_flow(self) -> bool:
        """Whether a control valve keeps the pumps from running out."""

    @property
    @abstractmethod
    def static_head(self) -> Floats:
        """What the system takes with no flow."""

    @property
    @abstractmethod
    def shutoff_head(self) -> Floats:
        """What the pumps give together with no flow."""

    @property
    @abstractmethod
    def sources(self) -> list[str]:
        """The vessels on the suction side."""

    @abstractmethod
    def balance(self, delivered: Floats, /) -> Balance:
        """What the system takes at some other flow, whatever the pumps' curves."""

    @abstractmethod
    def operating_at(self, speed_ratio: Floats) -> tuple[Floats, Floats]:
        """The pumps' flow and head on their curves at a speed; NaN where there is no operating point."""

    @abstractmethod
    def why_no_flow_at(self, speed_ratio: float) -> str:
        """Why there is no operating point at a speed."""

    @abstractmethod
    def serving(self, flow: Floats) -> Point:
        """Held to some other flow, by their drives or else by a valve. Its spare head says whether they can be."""

    @abstractmethod
    def bypassing(self, flow: Floats) -> Point | None:
        """Held to it by returning what is spare; None where that has no meaning."""

    @abstractmethod
    def filling_pressure(self, line: LineFlow) -> Floats:
        """The most that is known to drive liquid into an empty line, as a pressure at the datum."""

    @abstractmethod
    def highest_inlet_pressure(self, index: int, rise: Callable[[int], Floats]) -> Floats:
        """At a pump's inlet with no flow, where `rise` gives what each pump before it adds."""

    @property
    @abstractmethod
    def parallel_groups(self) -> list[list[int]]:
        """The places of the running pumps that share a flow, for each set of two or more."""

    def speed_of(self, index: int) -> Floats:
        """One pump's ratio at the operating point."""
        return self.case.own_speed(index, self.speed_ratio)

    @property
    def process_flow(self) -> float:
        """The normal one of the flows that `balance` and `serving` take."""
        return self.case.normal_flow

    @property
    def design_points(self) -> list[Point]:
        """The two points between which a pump's stated figures hold."""
        return [self.duties["normal"], self.duties["rated"]]

    @property
    def has_margin(self) -> bool:
        return bool(agreed(self.case.rated_share > 1))

    @property
    def controlled(self) -> dict[str, Point]:
        """The duties as they are really met, with the pumps on any curves and the valves taking the rest."""
        return self.duties

    def _different(self, points: dict[str, Point]) -> list[Point]:
        same_as_rated = {
            "normal": not self.has_margin,
            "minimum": agreed(self.case.minimum_flow == self.case.rated_flow),
        }
        return [point for name, point in points.items() if not same_as_rated.get(name)]

    @property
    def demanded(self) -> list[Point]:
        """The duties that differ from one another, starting with the rated one."""
        return self._different(self.duties)

    @property
    def controlled_points(self) -> list[Point]:
        return self._different(self.controlled)

    @cached_property
    def running_points(self) -> list[Point]:
        """Where the pumps are judged: at each duty, and at the operating point unless a valve holds them back."""
        if self.is_pushed_out:
            return [self.furthest]
        held = self.holds_flow and not self.case.displaces
        points = self.controlled_points
        met = points[0].spare_head >= 0 if points else False
        if not self.owes_duty:  # only those that the pumps can be held to
            points = [
                replace(point, applies=point.spare_head >= 0) for point in points if held or self.case.drive_range
            ]
        free = np.logical_not(held & met)
        if self.operating:
            points.append(replace(self.operating, applies=free & ~np.isnan(self.operating.balance.flow)))
        if np.any(self.crossing.runs_out & free):
            points.append(replace(self.end_of_curve, applies=self.crossing.runs_out & free))
        return [point for point in points if np.any(point.applies)]

    @cached_property
    def runs_nowhere(self) -> Mask:
        """Where there is no point at which to judge the pumps."""
        return np.logical_not(sum(point.applies for point in self.running_points))

    @cached_property
    def likely_share(self) -> Floats:
        """With no curve, valve or drive, the share of its rated flow that a typical pump would run within."""
        case, rated = self.case, self.duties.get("rated")
        is_held = not rated or any(line.is_throttled for line in rated.lines) or case.drive_range or case.controls
        if not rated or is_held or case.displaces or self.why_no_system_curve or any(self.curves):
            return 1.0
        pump, duty = case.pumps[rated.lead], rated.duties[rated.lead]
        rise = given_or(pump.rise_to_shutoff, TYPICAL_RISE_TO_SHUTOFF)
        within: Floats = 1.0
        for share, next_share in pairwise(_PAST_DUTY):
            growth = self.balance(share * case.rated_share * self.process_flow).head / rated.balance.head
            if not np.any(is_past := duty.head * growth < heads.parabola_head(share, 1.0, pump.design.head, rise)):
                break
            within = np.where(is_past, next_share, within)[()]
        return within

    @property
    def runs_past_its_duty(self) -> Mask:
        """So far that nothing can be said of where."""
        return np.isinf(self.likely_share)

    def _rise(self, index: int) -> Floats:
        pump, duties = self.case.pumps[index], [point.duties[index] for point in self.running_points]
        in_a_row = 1 if self.case.parallel else pump.count
        return heads.pressure(highest_head(pump, self.curves[index], duties), self.case.fluid.density) * in_a_row

    @cached_property
    def ratings(self) -> list[Rating]:
        def own(index: int) -> Rating:
            inlet = self.highest_inlet_pressure(index, self._rise)
            return rate(self.case, index, self.curves[index], self.running_points, inlet, self._rise(index))

        return on_shafts(self.case, [own(index) for index in range(len(self.case.pumps))])
