"""Pumps at the start of a line in which waves run."""

import numpy as np

from xlpump.hydraulics import Array
from xlpump.hydraulics.characteristics import flow_through


class Pumps:
    """The source of a line: pumps that run on, or that run down on their inertia.

    `heads` are at their first speed, and at flows from zero in steps of `flow_step`. Past the last, the
    head falls as a parabola, so that a slow pump is a resistance, and the power stays.
    """

    def __init__(
        self,
        flow_step: float,
        heads: Array,
        suction_head: float,
        suction_resistance: float,
        flow: float,
        has_check_valve: bool,
        slowing: Array | None = None,
    ) -> None:
        """`slowing` is what the inverse of the speed ratio gains in a step, at each of those flows."""
        self._flow_step, self._heads, self._last = flow_step, heads.tolist(), len(heads) - 1
        self._suction_head, self._suction_resistance = suction_head, suction_resistance
        self._has_check_valve, self._slowing = has_check_valve, None if slowing is None else slowing.tolist()
        last_flow = flow_step * self._last
        self._curvature = max((heads[-2] - heads[-1]) / flow_step / (2 * last_flow), 0.0)
        self._past_the_end = heads[-1] + self._curvature * last_flow**2
        self._flow, self.speed, self.left_the_curve = flow, 1.0, False

    def _head_and_slope(self, flow: float) -> tuple[float, float]:
        speed = self.speed
        if (place := flow / speed / self._flow_step) >= self._last:
            return self._past_the_end * speed * speed - self._curvature * flow * flow, -2 * self._curvature * flow
        below = self._heads[int(place)]
        rise = self._heads[int(place) + 1] - below
        return (below + rise * (place % 1)) * speed * speed, rise / self._flow_step * speed

    def __call__(self, arriving: float, impedance: float, resistance: float) -> float:
        if self._slowing:
            place = min(int(self._flow / self.speed / self._flow_step + 0.5), self._last)
            self.speed = 1 / (1 / self.speed + self._slowing[place])
        lacking, resistance = arriving - self._suction_head, resistance + self._suction_resistance
        to_spare = self._heads[0] * self.speed * self.speed - lacking
        if to_spare <= 0 or resistance == np.inf:
            self._flow = 0.0
            # Driven backwards, a pump is taken to hold its shutoff head.
            return 0.0 if self._has_check_valve else flow_through(to_spare, impedance, resistance)
        flow = self._flow
        for _ in range(50):  # Newton's method, on the curve's tangent
            head, slope = self._head_and_slope(flow)
            slope = min(slope, 0.0)
            before, flow = flow, max(flow_through(head - slope * flow - lacking, impedance - slope, resistance), 0.0)
            if abs(flow - before) <= 0.1 * self._flow_step:
                break
        self._flow = flow
        self.left_the_curve |= flow > self.speed * self._flow_step * self._last
        return flow
