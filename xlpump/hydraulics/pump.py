"""A centrifugal pump at any flow and speed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlpump.errors import NoSolutionError
from xlpump.hydraulics import NAN, Array, Floats, given_or, highest, only_where, power, roots, viscosity
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.hydraulics.curves import QUANTITIES, Curve
from xlpump.hydraulics.similarity import affinity

_USUAL_RUNOUT = 1.5  # of the best-efficiency flow
FURTHEST = 3.0  # of its last flow, that a curve is ever drawn on to for a bound


@dataclass(frozen=True, eq=False)
class PumpCurves:
    """Curves on water at one speed. Speeds in the methods are ratios to that speed."""

    head: Curve
    efficiency: Curve | None = None
    power: Curve | None = None
    npshr: Curve | None = None
    viscous_b: Floats | None = None  # HI's parameter B for the pumped liquid
    head_scale: Floats = 1.0  # the curve's tolerance

    def rebuilt(self, speed_ratio: float = 1.0, diameter_ratio: float = 1.0, stage_ratio: float = 1.0) -> PumpCurves:
        """The same pump at another speed, impeller diameter or number of stages."""
        ratios = speed_ratio, diameter_ratio, stage_ratio
        return replace(self, **{name: curve.rebuilt(name, *ratios) for name, curve in self.curves.items()})  # type: ignore[arg-type]

    def with_power_times(self, density_ratio: float) -> PumpCurves:
        return replace(self, power=self.power and Curve(self.power.flows, self.power.values * density_ratio))

    @property
    def curves(self) -> dict[str, Curve]:
        return {name: getattr(self, name) for name in QUANTITIES if getattr(self, name)}

    @cached_property
    def best_water_flow(self) -> float:
        """The best-efficiency flow on water; NaN if the curves don't show it."""
        curve = self.efficiency
        if curve is None and self.power is not None:
            flows = self.power.flows[self.head.covers(self.power.flows)]
            curve = Curve(flows, np.asarray(self._water_efficiency(flows))) if len(flows) > 2 else None
        try:
            flow = curve.best_flow() if curve else NAN
        except NoSolutionError:
            return NAN
        return flow if self.head.covers(flow) else NAN

    def implied_efficiency(self, flow: Floats) -> Array:
        """The efficiency on water that the head and power curves give."""
        shaft = self.power(flow) if self.power else NAN
        return np.asarray(power.hydraulic_power(flow, self.head(flow), WATER_DENSITY) / shaft)

    def _water_efficiency(self, flow: Floats) -> Floats:
        return self.efficiency(flow) if self.efficiency else self.implied_efficiency(flow)[()]

    @cached_property
    def power_balance(self) -> float:
        """The power that head and efficiency give, over the listed power; 1 if they can't be compared."""
        flows = np.linspace(self.head.first, self.head.last, 41)[1:]
        with np.errstate(all="ignore"):
            ratios = self.implied_efficiency(flows) / self._water_efficiency(flows)
        ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
        return float(np.median(ratios)) if len(ratios) else 1.0

    def _b(self, speed: Floats) -> Floats:
        b = viscosity.b_at_speed(self.viscous_b if self.viscous_b is not None else 0.0, speed)
        return only_where(b < viscosity.MAX_B, b)

    @property
    def least_speed(self) -> Floats:
        """Slower than this, the viscosity correction is out of its range."""
        return 0.0 if self.viscous_b is None else viscosity.least_speed_ratio(self.viscous_b)

    def flow_scale(self, speed: Floats) -> Floats:
        """The flow delivered for each unit of flow on the water curve."""
        return speed if self.viscous_b is None else speed * viscosity.flow_factor(self._b(speed))

    def flow_range(self, speed: Floats = 1.0) -> tuple[Floats, Floats]:
        scale = self.flow_scale(speed)
        return self.head.first * scale, self.head.last * scale

    def best_flow(self, speed: Floats = 1.0) -> Floats:
        return self.best_water_flow * self.flow_scale(speed)

    def head_at(self, flow: Floats, speed: Floats = 1.0) -> Floats:
        scale = self.flow_scale(speed)
        water_flow = flow / scale
        head = self.head(water_flow) * (affinity("head", speed) * self.head_scale)
        if self.viscous_b is None:
            return head
        return head * viscosity.head_factor(scale / speed, water_flow / self.best_water_flow)

    def efficiency_at(self, flow: Floats, speed: Floats = 1.0) -> Floats:
        on_water = self._water_efficiency(flow / self.flow_scale(speed))
        return on_water if self.viscous_b is None else on_water * viscosity.efficiency_factor(self._b(speed))

    def power_at(self, flow: Floats, density: Floats, speed: Floats = 1.0) -> Floats:
        """Shaft power, from the power curve where there is one and else from the efficiency."""
        scale = self.flow_scale(speed)
        # Just off shutoff, where flow over efficiency has a finite limit.
        water_flow = np.maximum(flow / scale, self.head.last * 1e-7)
        head = self.head_at(water_flow * scale, speed)
        with np.errstate(divide="ignore", invalid="ignore"):
            efficiency = self._water_efficiency(water_flow)
            if self.power is not None:
                efficiency = given_or(self.implied_efficiency(water_flow), efficiency)
            if self.viscous_b is not None:
                efficiency = efficiency * viscosity.efficiency_factor(self._b(speed))
            shaft = power.input_power(power.hydraulic_power(water_flow * scale, head, density), efficiency)
        return only_where(np.isfinite(shaft), shaft)

    def npshr_at(self, flow: Floats, speed: Floats = 1.0) -> Floats:
        return self.npshr(flow / speed) * affinity("npshr", speed) if self.npshr else flow * NAN

    def least_npshr(self, flow: Floats, speed: Floats = 1.0) -> Floats:
        """Past the end of an NPSHR curve that is rising there, its last value; NaN elsewhere."""
        curve = self.npshr
        if curve is None or curve.values[-1] < curve.values[-2]:
            return flow * NAN
        return only_where(flow / speed > curve.last, curve.values[-1] * affinity("npshr", speed))

    @cached_property
    def shows_highest_power(self) -> bool:
        """Whether the power is known past the best efficiency point to the end, and isn't rising towards shutoff."""
        known = [curve for curve in (self.power, self.efficiency) if curve]
        if not known or np.isnan(self.best_water_flow):
            return False
        first = max(self.head.first, min(curve.first for curve in known))
        on_water = replace(self, viscous_b=None, head_scale=1.0)
        at_first, at_best, at_last = (
            on_water.power_at(flow, WATER_DENSITY) for flow in (first, self.best_water_flow, self.head.last)
        )
        return bool(not np.isnan(at_last) and (first == 0 or at_first < at_best))

    @cached_property
    def power_growth_to_runout(self) -> float:
        """How much more power it might take between its last point and the usual end of a curve; 1 if it gets there.

        The head goes on along its last stretch, and the efficiency falls as a parabola. It is only a reason to warn.
        """
        best, last = self.best_water_flow, self.head.last
        if not last < _USUAL_RUNOUT * best:
            return 1.0
        flows = np.linspace(last, _USUAL_RUNOUT * best, 9)
        slope = np.diff(self.head.values[-2:]) / np.diff(self.head.flows[-2:])
        powers = flows * (self.head.values[-1] + slope * (flows - last)) / (1 - (1 - flows / best) ** 2)
        return float(powers.max() / powers[0]) if powers[0] > 0 else 1.0

    def peak_head(self, speed: Floats = 1.0) -> Floats:
        """The highest head among the curve's points."""
        flows = self.head.flows if self.head.rises else self.head.flows[:1]
        return highest([self.head_at(flow * self.flow_scale(speed), speed) for flow in flows])

    def highest_power(self, density: Floats, speed: Floats = 1.0) -> Floats:
        """The highest shaft power anywhere on the curves."""
        known = [curve.flows for curve in (self.power, self.efficiency) if curve]
        flows = np.unique(np.concatenate([np.linspace(self.head.first, self.head.last, 41), *known]))
        scale = self.flow_scale(speed)
        extra_axes = max(np.ndim(scale), np.ndim(density), np.ndim(self.head_scale))
        return np.fmax.reduce(self.power_at(flows.reshape(-1, *[1] * extra_axes) * scale, density, speed), axis=0)

    def flow_at(self, head: Floats, speed: Floats = 1.0) -> Floats:
        """The highest flow at which the pump gives this head; NaN where its curve has none."""
        low, high = self.flow_range(speed)
        return roots.last_crossing(lambda flow: surplus(self.head_at(flow, speed), head), low, high, self.head.rises)


def surplus(available: Floats, required: Floats) -> Floats:
    """Head to spare, with rounding error taken out so that a duty on a curve's end point is found."""
    spare = available - required
    return np.where(np.abs(spare) <= 1e-13 * np.abs(required), 0.0, spare)


def straight_on(head_at: Callable[[Floats], Floats], last: Floats) -> Callable[[Floats], Floats]:
    """A curve's head, and past its last flow that of a straight line: the most that the pump could give there."""
    at_end = head_at(last)
    slope = np.minimum((at_end - head_at(0.9 * last)) / (0.1 * last), 0.0)
    return lambda flow: head_at(np.minimum(flow, last)) + slope * np.maximum(flow - last, 0.0)


def ratio_for_duty(curve: Curve, flow: Floats, head: Floats) -> Floats:
    """The ratio of speed or diameter that moves the curve through a duty, along the affinity parabola."""
    corresponding = roots.last_crossing(
        lambda q: surplus(curve(q), head * affinity("head", q / flow)), curve.first, curve.last, curve.rises
    )
    return flow / only_where(corresponding > 0, corresponding)
