"""A pump as a link of a network."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.hydraulics import Array, Floats, between, heads
from xlpump.hydraulics.pump import FURTHEST, PumpCurves, straight_on


class PumpLink(NamedTuple):
    """Flows are those of all the pumps that it stands for."""

    weights: dict[int, float]  # each pump's share of its flow
    gain: Callable[[Array], Floats]
    low: Floats
    high: Floats
    start: Floats


def side_by_side(case: Description, index: int) -> int:
    return case.pumps[index].count if case.parallel else 1


def in_a_row(case: Description, index: int) -> int:
    return 1 if case.parallel else case.pumps[index].count


def on_curve(case: Description, index: int, curves: PumpCurves, ratio: Floats, humped: bool) -> PumpLink:
    """Unless `humped`, the head is level below the curve's peak, which leaves no false root."""
    paths, stages = side_by_side(case, index), in_a_row(case, index)
    first, last = curves.flow_range(ratio)
    peak = first if humped or not curves.head.rises else curves.head.peak_flow * curves.flow_scale(ratio)

    def gain(flows: Array) -> Floats:
        return stages * curves.head_at(between(flows / paths, peak, last), ratio)

    return PumpLink({index: 1.0}, gain, 0.0, last * paths, (0.3 * peak + 0.7 * last) * paths)


def drawn_on(link: PumpLink) -> PumpLink:
    return link._replace(gain=straight_on(link.gain, link.high), high=FURTHEST * link.high)  # type: ignore[arg-type]


def displacing(case: Description, index: int, ratio: Floats) -> PumpLink:
    pump, paths = case.pumps[index], side_by_side(case, index)
    most = np.maximum(pump.delivery(0.0, ratio), 0) * paths
    if math.isnan(pump.slip_pressure) or not pump.slip:
        return PumpLink({index: 1.0}, lambda flows: 0 * flows, most, most, most)
    per_flow = heads.head(pump.slip_pressure, case.fluid.density) / (pump.slip * pump.slip_growth * paths)
    return PumpLink({index: 1.0}, lambda flows: (most - flows) * per_flow, 0.0, most, 0.9 * most)


def ideal(case: Description, group: list[int], head: Floats = 0.0, flow: Floats | None = None) -> PumpLink:
    """Pumps that share a flow equally, and give either that flow or, on average, that head."""
    paths = sum(side_by_side(case, index) for index in group)
    weights = {index: side_by_side(case, index) / paths for index in group}
    low, high, start = (-np.inf, np.inf, 0.0) if flow is None else (flow, flow, flow)
    return PumpLink(weights, lambda flows: head + 0 * flows, low, high, start)
