"""From a test's instruments to head and power, and the curve through its points."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlpump.hydraulics import NAN, Array, Floats, friction, given_or, heads, only_where, power, roots
from xlpump.hydraulics.constants import GPM, INCH, PSI
from xlpump.hydraulics.curves import Curve

_PITOT = 29.84  # gpm, from inches and psi
_SAME_FLOW = 0.015  # of the highest: points this close are repeats, and their scatter is no slope
_REACH = 0.03  # of its flow, by which the curve goes on past an end: a change of speed moves a point that far
_REACH_OF_ONE_POINT = 0.005
_NEAR, _NEAR_OF_TWO_POINTS = 0.3, 0.1  # of a flow: with no point as near as this, the curve there is a guess
_STEPS = 200


def velocity_head_rise(flow: Floats, suction_bore: Floats, discharge_bore: Floats) -> Floats:
    inlet, outlet = (heads.velocity_head(friction.velocity(flow, bore)) for bore in (suction_bore, discharge_bore))
    return outlet - inlet


def head_between_gauges(
    flow: Floats, pressure_rise: Floats, density: Floats, rise: Floats, suction_bore: Floats, discharge_bore: Floats
) -> Floats:
    """Bores that aren't known are taken to be equal."""
    moving = given_or(velocity_head_rise(flow, suction_bore, discharge_bore), 0.0)
    return heads.total_head(pressure_rise, density, rise, 0.0) + moving


def power_from_torque(torque: Floats, speed: Floats) -> Floats:
    return 2 * math.pi * speed * torque


def electric_power(voltage: Floats, current: Floats, power_factor: Floats, phases: Floats) -> Floats:
    return current * power_factor / power.current(1.0, voltage, phases)


def pitot_flow(pressure: Floats, bore: Floats, coefficient: Floats) -> Floats:
    """Of a jet of water."""
    return _PITOT * GPM * coefficient * (bore / INCH) ** 2 * np.sqrt(pressure / PSI)


def power_wasted(hydraulic_power: Floats, efficiency: Floats, efficiency_when_new: Floats) -> Floats:
    """What a worn pump takes at its shaft, beyond what a new one would for the same flow and head."""
    worn, new = (power.input_power(hydraulic_power, each) for each in (efficiency, efficiency_when_new))
    return np.maximum(worn - new, 0.0)


@dataclass(frozen=True, eq=False)
class MeasuredCurve:
    """One quantity through a test's points. It is NaN where they don't show it."""

    flows: Array
    values: Array

    @classmethod
    def through(cls, flows: Array, values: Array) -> MeasuredCurve:
        """Points in any order, some of them unknown. Repeats are averaged."""
        points = np.column_stack([flows, values])
        points = points[~np.isnan(points).any(axis=1)]
        repeats: list[list[Array]] = []
        for point in points[np.argsort(points[:, 0])]:
            if repeats and point[0] - repeats[-1][0][0] <= _SAME_FLOW * points[:, 0].max():
                repeats[-1].append(point)
            else:
                repeats.append([point])
        means = np.reshape([np.mean(each, axis=0) for each in repeats], (-1, 2))
        return cls(means[:, 0], means[:, 1])

    @cached_property
    def ends(self) -> tuple[float, float]:
        if not len(self.flows):
            return NAN, NAN
        reach = _REACH if len(self.flows) > 1 else _REACH_OF_ONE_POINT
        return self.flows[0] * (1 - reach), self.flows[-1] * (1 + reach)

    @cached_property
    def _cubic(self) -> Curve:
        return Curve(self.flows, self.values)

    def drawn(self, flow: Floats) -> Floats:
        """Anywhere between its ends, however far from a point."""
        flows, values = self.flows, self.values
        if len(flows) < 2:
            found = values.sum() + 0 * flow
        else:
            inside, slopes = np.clip(flow, flows[0], flows[-1]), np.diff(values) / np.diff(flows)
            found = self._cubic(inside) + np.where(flow < inside, slopes[0], slopes[-1]) * (flow - inside)
        return only_where((flow >= self.ends[0]) & (flow <= self.ends[1]), found)

    def __call__(self, flow: float) -> float:
        near = _NEAR if len(self.flows) > 2 else _NEAR_OF_TWO_POINTS
        return float(self.drawn(flow)) if (abs(self.flows - flow) <= near * flow * (1 + 1e-9)).any() else NAN

    def crossing(self, start: float, slope: float, near: float) -> float:
        """The flow at which it cuts the line of start + slope × flow. Of several, that nearest to `near`."""

        def above(flow: Floats) -> Floats:
            return self.drawn(flow) - (start + slope * flow)

        if len(self.flows) < 2:
            on_it = len(self.flows) and abs(above(self.flows[0])) <= _REACH_OF_ONE_POINT * self.values[0]
            return float(self.flows[0]) if on_it else NAN
        grid = np.unique([*np.linspace(*self.ends, _STEPS), *self.flows, np.clip(near, *self.ends)])
        found = np.asarray(roots.solve(above, grid[:-1], grid[1:]))
        shown = [float(flow) for flow in found[~np.isnan(found)] if not math.isnan(self(flow))]
        return min(shown, key=lambda flow: abs(flow - near), default=NAN)
