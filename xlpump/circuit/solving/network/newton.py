"""Flows and heads that close mass at each node and energy along each link, after Todini and Pilati (1988).

It knows nothing of pipes or pumps. A link has a loss that rises with its flow, and bounds on that flow. Past a bound
the loss rises so steeply that nothing more passes. Check valves, held lines and the ends of curves all work so.
Arrays have a row for each link or node, and a column for each sample.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from xlpump.circuit.solving.network.linear import NodalSystem
from xlpump.hydraulics import Array, Mask

Law = Callable[[Array], tuple[Array, Array]]  # from flows within their bounds to losses and their slopes

_FULL_STEPS = 20
_MOST_STEPS = 300
_HALVINGS = 48
_LEAST_SLOPE = 1e-5  # these three are shares of the problem's scales
_FLOW_TOLERANCE = 1e-7
_HEAD_TOLERANCE = 1e-8


@dataclass(frozen=True, eq=False)
class Problem:
    """loss(flows) = incidence @ heads + drive, and incidenceᵀ @ flows + demands = 0."""

    incidence: Any
    system: NodalSystem
    drive: Array  # the part of each link's head difference that vessels give
    demands: Array
    law: Law
    low: Array
    high: Array
    steepness: Array  # past its bounds, over the scales' ratio
    flow_scale: Array
    head_scale: Array

    def losses(self, flows: Array) -> tuple[Array, Array, Mask]:
        within = np.clip(flows, self.low, self.high)
        loss, slope = self.law(within)
        unit = self.head_scale / self.flow_scale
        stopped, steep = (flows != within) | (self.low == self.high), self.steepness * unit
        return (
            loss + steep * (flows - within),
            np.where(stopped, steep, np.maximum(slope, _LEAST_SLOPE * unit)),
            stopped,
        )


class Solution(NamedTuple):
    flows: Array
    heads: Array
    unsettled: Mask  # the links that have not converged


def _step_share(problem: Problem, flows: Array, step: Array, differences: Array) -> Array:
    """How far along a step the network's content is least. It stops just past a bound, so the next step sees it."""

    def past_it(share: Array) -> Mask:
        return ((problem.losses(flows + share * step)[0] - differences) * step).sum(axis=0) > 0

    low, high = np.zeros(flows.shape[1]), np.ones(flows.shape[1])
    for _ in range(_HALVINGS if past_it(high).any() else 0):
        middle = (low + high) / 2
        past = past_it(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return high


def solve(problem: Problem, flows: Array, first: tuple[Array, Array] | None = None) -> Solution:
    """`first` gives the losses and slopes of the first step, where something better than the law's own is known."""
    incidence, transposed = problem.incidence, problem.incidence.T.tocsr()
    heads = np.zeros((incidence.shape[1], flows.shape[1]))
    unsettled = np.ones(flows.shape, bool)
    for number in range(_MOST_STEPS):
        loss, slope, stopped = (*first, False) if first and not number else problem.losses(flows)
        excess = incidence @ heads + problem.drive - loss
        if number:
            scale = np.maximum(problem.flow_scale, np.abs(flows).max(axis=0))
            unbalanced = np.abs(excess) > np.minimum(
                _HEAD_TOLERANCE * (problem.head_scale + np.abs(loss)), _FLOW_TOLERANCE * scale * slope
            )
            unsettled = np.where(
                stopped, np.abs(excess) > 1e-4 * (problem.head_scale + np.abs(loss)), unbalanced
            ) | ~np.isfinite(excess)
            if not unsettled.any() and (np.abs(transposed @ flows + problem.demands) <= _FLOW_TOLERANCE * scale).all():
                return Solution(flows, heads, unsettled)
            if not np.isfinite(excess).all():
                break
        conductance = 1 / slope
        rise = problem.system.solve(conductance, -problem.demands - transposed @ (flows + conductance * excess))
        step = conductance * (excess + incidence @ rise)
        heads = heads + rise
        if number >= _FULL_STEPS:  # valves that open and shut in turn
            step = step * np.where(
                unsettled.any(axis=0), _step_share(problem, flows, step, incidence @ heads + problem.drive), 1
            )
        flows = flows + step
    return Solution(flows, heads, unsettled if unsettled.any() else ~unsettled)
