"""One quantity against flow, through a vendor's points."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlpump.errors import InputError, NoSolutionError, require
from xlpump.hydraulics import Array, Floats, only_where
from xlpump.hydraulics.pchip import Pchip
from xlpump.hydraulics.similarity import affinity

QUANTITIES = ("head", "efficiency", "power", "npshr")
MAX_POINTS = 2000
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Curve:
    """A shape-preserving cubic (PCHIP) that is NaN beyond its points."""

    flows: Array
    values: Array

    @classmethod
    def through(cls, flows: Any, values: Any) -> Curve:
        """The curve through points given in any order."""
        points = np.column_stack([flows, values]).astype(float)
        require(len(points) <= MAX_POINTS, f"the curve has more than the limit of {MAX_POINTS:,} points")
        points = np.unique(points, axis=0)
        if len(points) < 2:
            raise InputError("a curve needs two points or more")
        if (np.diff(points[:, 0]) <= points[-1, 0] * 1e-12).any():
            raise InputError("the curve has two different values at one flow")
        return cls(points[:, 0].copy(), points[:, 1].copy())

    @cached_property
    def _cubic(self) -> Pchip:
        return Pchip(self.flows, self.values)

    def covers(self, flow: Floats) -> Any:
        slack = self.last * _ROUNDING
        return (flow >= self.first - slack) & (flow <= self.last + slack)

    def __call__(self, flow: Floats) -> Floats:
        return only_where(self.covers(flow), self._cubic(flow))

    @cached_property
    def first(self) -> float:
        return float(self.flows[0])

    @cached_property
    def last(self) -> float:
        return float(self.flows[-1])

    @cached_property
    def rises(self) -> bool:
        """Whether the value rises with flow anywhere."""
        return bool((np.diff(self.values) > 0).any())

    @property
    def peak_flow(self) -> float:
        """The flow at the highest value: the middle of the top where that is flat."""
        return float(self.flows[self.values == self.values.max()].mean())

    def best_flow(self) -> float:
        """The flow at the peak of an efficiency curve, which must lie between its ends."""
        if self.values.max() in (self.values[0], self.values[-1]):
            raise NoSolutionError("the efficiency is highest at an end of the curve, so its peak isn't known")
        return self.peak_flow

    def rebuilt(self, quantity: str, speed_ratio: float, diameter_ratio: float, stage_ratio: float) -> Curve:
        """The curve of the same pump at another speed, impeller diameter or number of stages."""
        # A trim leaves the eye, and so NPSHR at a given flow, as it was.
        trim = 1.0 if quantity == "npshr" else diameter_ratio
        stages = stage_ratio if quantity in ("head", "power") else 1.0
        return Curve(
            self.flows * affinity("flow", speed_ratio, trim),
            self.values * affinity(quantity, speed_ratio, trim) * stages,
        )


def polynomial_fit(flows: Array, values: Array, degree: int) -> Array:
    """Least-squares coefficients, by rising power of the flow."""
    require(len(np.unique(flows)) > degree, f"a fit of degree {degree} needs {degree + 1} different flows or more")
    coefficients = np.polynomial.Polynomial.fit(flows, values, degree).convert().coef
    return np.pad(coefficients, (0, degree + 1 - len(coefficients)))


def smoothed(curve: Curve, degree: int) -> Curve:
    """The least-squares polynomial of digitised points, as a curve over the same flows."""
    grid = np.linspace(curve.first, curve.last, 25)
    values = np.polynomial.polynomial.polyval(grid, polynomial_fit(curve.flows, curve.values, degree))
    return Curve(grid, np.maximum(values, 0))
