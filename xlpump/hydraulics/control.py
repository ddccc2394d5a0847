"""Ways of holding a set of pumps to a flow below its natural operating point."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlpump.hydraulics import NAN, Array, Floats, given_or, highest, roots
from xlpump.hydraulics.pump import surplus
from xlpump.hydraulics.pump_set import PumpSet

MIN_SPEED = 0.3


@dataclass(frozen=True)
class Running:
    """How a set serves each duty. `speed` is NaN where it can't; the rest have a row for each kind of pump."""

    speed: Array
    counts: Array
    shaft_power: Array  # of one pump
    share_of_best_flow: Array
    flow: Array  # through one pump


def speed_for(pumps: PumpSet, flow: Floats, head: Floats, slowest: Floats, fastest: float) -> Floats:
    """The lowest speed ratio within the limits at which the set gives at least `head` at `flow`."""
    slowest = highest([slowest, *(pump.least_speed for pump in pumps.pumps)])

    def spare(speed: Floats) -> Floats:
        low, high = pumps.flow_range(speed)
        on_curve = np.clip(flow, low, high)
        # Too slow to pass the flow on its curve counts as short of head, whatever the head.
        over = surplus(pumps.head_at(on_curve, speed), head)
        return np.where(flow > high, np.minimum(over, 0) - (flow - high) / high * (np.abs(head) + 1), over)

    at_slowest = spare(slowest)
    speed = roots.find_root(spare, slowest, fastest, at_slowest, spare(fastest))
    return np.where(at_slowest >= 0, slowest, np.minimum(speed * (1 + 1e-10), fastest))[()]


def run(control: str, pumps: PumpSet, flow: Array, head: Array, density: Floats) -> Running:
    """Serve each duty (`flow` against the system's `head`) with every pump of the set running."""
    speed, pumped = np.ones_like(flow), flow
    if control == "variable_speed":
        speed = np.asarray(speed_for(pumps, flow, head, MIN_SPEED, 1.0))
    elif control == "bypass":
        # Where the system would let the pumps run off their curve, a valve holds them at its end.
        at_end = pumps.runs_out(lambda _: head, speed)
        pumped = np.where(at_end, pumps.flow_range()[1], pumps.operating_flow(lambda _: head, speed))
    at_speed = np.asarray(given_or(speed, 1.0))
    shares = pumps.shares(pumped, at_speed)
    pairs = list(zip(pumps.pumps, (each for each, _ in shares), strict=True))
    shaft_power = np.array([pump.power_at(each, density, at_speed) for pump, each in pairs])
    served = (pumps.head_at(pumped, at_speed) >= head - 1e-7 * abs(head)) & (pumped >= flow * (1 - 1e-9))
    return Running(
        np.where(served & ~np.isnan(shaft_power).any(axis=0), speed, NAN),
        np.outer(pumps.counts, np.ones_like(flow)),
        shaft_power,
        np.array([each / pump.best_flow(at_speed) for pump, each in pairs]),
        np.array([each for _, each in pairs]),
    )


def run_staged(control: str, pumps: PumpSet, flow: Array, head: Array, density: Floats) -> Running:
    """Serve each duty with the fewest parallel pumps that can, started in the order listed."""
    best = run(control, pumps, flow, head, density)
    for running in range(sum(pumps.counts) - 1, 0, -1):
        counts = np.diff(np.minimum(np.cumsum(pumps.counts), running), prepend=0)
        kinds = int(np.count_nonzero(counts))
        fewer = run(control, PumpSet(pumps.pumps[:kinds], tuple(counts[:kinds]), True), flow, head, density)
        serves, idle = ~np.isnan(fewer.speed), ((0, len(counts) - kinds), (0, 0))
        best = Running(
            np.where(serves, fewer.speed, best.speed),
            np.where(serves, np.pad(fewer.counts, idle), best.counts),
            np.where(serves, np.pad(fewer.shaft_power, idle), best.shaft_power),
            np.where(serves, np.pad(fewer.share_of_best_flow, idle), best.share_of_best_flow),
            np.where(serves, np.pad(fewer.flow, idle), best.flow),
        )
    return best
