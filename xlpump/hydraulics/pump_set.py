"""Pumps in series or in parallel, and where they run on a system."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from itertools import zip_longest

import numpy as np

from xlpump.hydraulics import Array, Floats, only_where, roots
from xlpump.hydraulics.pump import PumpCurves, surplus

SystemCurve = Callable[[Floats], Floats]
Share = tuple[Floats, Floats]  # one pump's flow and head

ARRANGEMENTS = ("series", "parallel")

RUNOUT = "runout: the system curve passes below the last point of the pump curve"
DEAD_HEADED = "dead-headed: the pump's head is below the system's at every flow"
BEFORE_FIRST_POINT = "the system curve passes above the first point of the pump curve, which has no shutoff point"
NO_COMMON_FLOW = "the curves of the pumps in series have no flow in common"
UNSTEADY = "the pumps have no steady share: the common head is at the peak of a drooping curve"


@dataclass(frozen=True, eq=False)
class PumpSet:
    """Each kind of pump with how many of it run. All run at one speed ratio, but for those marked `fixed`."""

    pumps: tuple[PumpCurves, ...]
    counts: tuple[int, ...]
    parallel: bool = False
    fixed: tuple[bool, ...] = ()

    def at_speed(self, speed: Floats) -> list[tuple[PumpCurves, Floats]]:
        """Each kind of pump, with its own speed ratio."""
        return [(pump, 1.0 if fixed else speed) for pump, fixed in zip_longest(self.pumps, self.fixed)]

    @property
    def _unlike_in_parallel(self) -> bool:
        return self.parallel and len(self.pumps) > 1

    @property
    def _paths(self) -> int:
        return self.counts[0] if self.parallel else 1

    def flow_range(self, speed: Floats = 1.0) -> tuple[Floats, Floats]:
        if self._unlike_in_parallel:
            lowest, highest = self._head_range(speed)
            first = self._total(self._flows_at(highest, speed))
            from_shutoff = all(pump.head.first == 0 for pump in self.pumps)
            return first * 0 if from_shutoff else first, self._total(self._flows_at(lowest, speed))
        lows, highs = zip(*(pump.flow_range(own) for pump, own in self.at_speed(speed)), strict=True)
        return reduce(np.maximum, lows) * self._paths, reduce(np.minimum, highs) * self._paths

    def head_at(self, flow: Floats, speed: Floats = 1.0) -> Floats:
        if self._unlike_in_parallel:
            return self._balance(lambda total, _: total - flow, speed)[0]
        if self.parallel:
            return self.pumps[0].head_at(flow / self._paths, self.at_speed(speed)[0][1])
        return self._total([pump.head_at(flow, own) for pump, own in self.at_speed(speed)])

    def shares(self, flow: Floats, speed: Floats = 1.0) -> list[Share]:
        """What one pump of each kind does when the set delivers `flow`."""
        if self._unlike_in_parallel:
            head, flows = self._balance(lambda total, _: total - flow, speed)
            return [(each, head) for each in flows]
        each = flow / self._paths
        return [(each, pump.head_at(each, own)) for pump, own in self.at_speed(speed)]

    def operating_flow(self, system: SystemCurve, speed: Floats = 1.0) -> Floats:
        """The stable crossing with the system curve; NaN where there is none."""
        if self._unlike_in_parallel:
            flow = self._total(self._balance(lambda total, head: surplus(system(total), head), speed)[1])
        else:
            low, high = self.flow_range(speed)
            rises = any(pump.head.rises for pump in self.pumps)
            flow = roots.last_crossing(lambda q: surplus(self.head_at(q, speed), system(q)), low, high, rises)
        return only_where(flow > 0, flow)

    def why_no_crossing(self, system: SystemCurve, speed: float = 1.0) -> str:
        low, high = self.flow_range(speed)
        if low > high:
            return NO_COMMON_FLOW
        if self.runs_out(system, speed):
            return RUNOUT
        if self._unlike_in_parallel and system(low) < self._head_range(speed)[1]:
            return UNSTEADY
        return BEFORE_FIRST_POINT if low > 0 else DEAD_HEADED

    def runs_out(self, system: SystemCurve, speed: Floats = 1.0) -> np.ndarray:
        high = self.flow_range(speed)[1]
        head = self._head_range(speed)[0] if self._unlike_in_parallel else self.head_at(high, speed)
        return np.asarray(surplus(head, system(high)) > 0)

    def points(self) -> tuple[Array, Array]:
        """The set's flows and heads at each of its pumps' own points."""
        if self.parallel:
            lowest, highest = self._head_range(1.0)
            heads = np.unique(np.concatenate([pump.head.values for pump in self.pumps]))
            heads = heads[(heads >= lowest * (1 - 1e-12)) & (heads <= highest * (1 + 1e-12))]
            flows = np.unique(self._total(self._flows_at(heads, 1.0)))
        else:
            flows = np.unique(np.concatenate([pump.head.flows for pump in self.pumps]))
        heads = np.asarray(self.head_at(flows))
        return flows[~np.isnan(heads)], heads[~np.isnan(heads)]

    def shutoff_head(self, speed: Floats = 1.0) -> Floats:
        heads = [pump.head_at(0.0, own) for pump, own in self.at_speed(speed)]
        return reduce(np.maximum, heads) if self.parallel else self._total(heads)

    def _total(self, each: list[Floats]) -> Floats:
        counted = [value if count == 1 else value * count for value, count in zip(each, self.counts, strict=True)]
        return reduce(np.add, counted)

    def _head_range(self, speed: Floats) -> tuple[Floats, Floats]:
        """The common heads at which every pump in parallel is on its curve or shut in."""
        lowest = reduce(np.maximum, [pump.head_at(pump.flow_range(own)[1], own) for pump, own in self.at_speed(speed)])
        peaks = [pump.peak_head(own) for pump, own in self.at_speed(speed)]
        unknown_above = [peak for pump, peak in zip(self.pumps, peaks, strict=True) if pump.head.first > 0]
        return lowest, reduce(np.minimum, unknown_above, reduce(np.maximum, peaks))

    def _flows_at(self, head: Floats, speed: Floats) -> list[Floats]:
        flows: list[Floats] = []
        for pump, own in self.at_speed(speed):
            flow, scale = pump.flow_at(head, own), pump.flow_scale(own)
            # The search can step over the very tip of a drooping curve.
            at_tip = np.where(np.isnan(flow), pump.head.peak_flow * scale, flow)
            flows.append(np.where(surplus(pump.peak_head(own), head) < 0, pump.head.first * scale, at_tip))
        return flows

    def _balance(self, excess: Callable[[Floats, Floats], Floats], speed: Floats) -> tuple[Floats, list[Floats]]:
        """The common head, and each pump's flow, at which `excess(total flow, head)` is zero."""
        lowest, highest = self._head_range(speed)
        step = highest * 1e-10
        head = roots.solve(lambda h: excess(self._total(self._flows_at(h, speed)), h), lowest, highest + step)
        # A flat stretch of curve gives a span of flows at one head: take the part of it that balances.
        more, less = (self._flows_at(np.maximum(head - step, lowest), speed), self._flows_at(head + step, speed))

        def between(part: Floats) -> list[Floats]:
            return [least + part * (most - least) for least, most in zip(less, more, strict=True)]

        part = roots.solve(lambda part: excess(self._total(between(part)), head), 0.0, 1.0)
        flows = between(np.nan_to_num(part, nan=1.0))
        steady = (lowest <= highest) & ~np.isnan(head)
        for (pump, own), flow in zip(self.at_speed(speed), flows, strict=True):
            steady = steady & ((flow == 0) | (np.abs(pump.head_at(flow, own) - head) <= 1e-4 * highest))
        return only_where(steady, head), [only_where(steady, flow) for flow in flows]


def combined_efficiency(shares: np.ndarray, efficiencies: np.ndarray) -> float:
    """Shares are heads in series and flows in parallel."""
    return float(shares.sum() / (shares / efficiencies).sum())
