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
from xlpump.hydraulics import Array, Floats, Mask, between

Law = Callable[[Array], tuple[Array, Array]]  # from flows within their bounds to losses and their slopes

_FULL_STEPS = 20
_MOST_STEPS = 300
_HALVINGS = 48
LEAST_SLOPE = 1e-5  # these three are shares of the problem's scales
_FLOW_TOLERANCE = 1e-7
_HEAD_TOLERANCE = 1e-8


class Flows(NamedTuple):
    """In two parts, because what leaks past a bound is too small to be added to the bound and still give a head."""

    within: Array
    past: Array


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

    def advanced(self, flows: Flows, step: Floats) -> Flows:
        moved = flows.past + step
        within = between(flows.within + moved, self.low, self.high)
        past = moved - (within - flows.within)
        outwards = ((within == self.high) & (past > 0)) | ((within == self.low) & (past < 0))
        return Flows(within, np.where(outwards, past, 0.0))

    def losses(self, flows: Flows) -> tuple[Array, Array, Mask]:
        """With their slopes, and which links a bound has stopped."""
        loss, slope = self.law(flows.within)
        unit = self.head_scale / self.flow_scale
        stopped, steep = (flows.past != 0) | (self.low == self.high), self.steepness * unit
        return loss + steep * flows.past, np.where(stopped, steep, np.maximum(slope, LEAST_SLOPE * unit)), stopped


class Solution(NamedTuple):
    flows: Flows
    heads: Array
    unsettled: Mask  # the links that have not converged


def _step_share(problem: Problem, flows: Flows, step: Array, differences: Array) -> Array:
    """How far along a step the network's content is least. It stops just past a bound, so the next step sees it."""

    def past_it(share: Array) -> Mask:
        return ((problem.losses(problem.advanced(flows, share * step))[0] - differences) * step).sum(axis=0) > 0

    low, high = np.zeros(step.shape[1]), np.ones(step.shape[1])
    for _ in range(_HALVINGS if past_it(high).any() else 0):
        middle = (low + high) / 2
        past = past_it(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return high


def solve(problem: Problem, flows: Flows, first: tuple[Array, Array] | None = None) -> Solution:
    """`first` gives the losses and slopes of the first step, where something better than the law's own is known."""
    incidence, transposed = problem.incidence, problem.system.transposed
    heads, unsettled = np.zeros((incidence.shape[1], flows.within.shape[1])), np.ones(flows.within.shape, bool)
    for number in range(_MOST_STEPS):
        loss, slope = first if first and not number else problem.losses(flows)[:2]
        excess = incidence @ heads + problem.drive - loss
        imbalance = transposed @ (flows.within + flows.past) + problem.demands
        if number:
            tolerance = _FLOW_TOLERANCE * np.maximum(problem.flow_scale, np.abs(flows.within).max(axis=0))
            allowed = np.minimum(
                _HEAD_TOLERANCE * (problem.head_scale + np.abs(heads).max(axis=0, initial=0)), tolerance * slope
            )
            unsettled = ~(np.abs(excess) <= allowed)
            if not unsettled.any() and (np.abs(imbalance) <= tolerance).all():
                return Solution(flows, heads, unsettled)
            if not np.isfinite(excess).all():
                break
        conductance = 1 / slope
        rise = problem.system.solve(conductance, -imbalance - transposed @ (conductance * excess))
        step, heads = conductance * (excess + incidence @ rise), heads + rise
        if number >= _FULL_STEPS:  # valves that open and shut in turn
            share = _step_share(problem, flows, step, incidence @ heads + problem.drive)
            step = step * np.where(unsettled.any(axis=0), share, 1)
        flows = problem.advanced(flows, step)
    return Solution(flows, heads, unsettled if unsettled.any() else ~unsettled)
