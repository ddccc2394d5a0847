"""How long each reading of a log holds, and which readings can be believed."""

from typing import NamedTuple

import numpy as np

from xlpump.hydraulics import Array, Mask

GAPS = ("unknown", "stopped", "held")
_NEIGHBOURS = 3
_GAP_IN_STEPS, _GAP_IN_UNEVEN_STEPS, _LEAST_UNEVEN_GAP = 1.75, 20, 72.0
_STANDSTILL = 0.02  # of the highest flow
_CHANGE = 0.05  # of the highest flow: a logger that writes on change would have written this
_SPIKE = 5
_STUCK_RUN, _STUCK_SHARE = 24, 0.02


class Periods(NamedTuple):
    """For each reading, in hours."""

    logged: Array
    gap: Array  # after it, in which nothing was logged


def unbelievable(flows: Array, duty: float) -> Mask:
    """No number, a flow backwards, or a meter's code such as 9999. `duty` is the case's flow, if it has one."""
    running = flows[flows > 0]
    ceiling = _SPIKE * np.fmax(np.quantile(running, 0.9) if len(running) else 0.0, duty)
    highest = flows[flows <= ceiling].max(initial=0.0)
    return ~((flows >= -_STANDSTILL * np.fmax(highest, duty)) & (flows <= ceiling))


def at_standstill(flows: Array, duty: float) -> Mask:
    highest = np.nanmax(flows, initial=0.0)
    return (flows != 0) & (flows < _STANDSTILL * (duty if highest < _STANDSTILL * duty / 4 else highest))


def stuck_readings(flows: Array) -> int:
    """A real meter's last digit keeps moving. One that stops has probably lost its signal. The flows are in order."""
    running = flows[flows > 0.1 * np.nanmax(flows, initial=0)]
    runs = np.diff(np.flatnonzero(np.diff(running, prepend=-1, append=-1)))
    stuck, moving = int(runs[runs >= _STUCK_RUN].sum()), runs[runs < _STUCK_RUN]
    is_noisy = len(moving) >= _STUCK_RUN and moving.mean() < 1.5
    return stuck if is_noisy and stuck > _STUCK_SHARE * len(running) else 0


def _usual_step(steps: Array, at: int) -> tuple[float, bool]:
    """Around one step, and whether the log is even there."""
    sides = [each for each in (steps[max(0, at - _NEIGHBOURS) : at], steps[at + 1 : at + 1 + _NEIGHBOURS]) if len(each)]
    usual = [float(np.sort(each)[(len(each) - 1) // 2]) for each in sides]
    even = [
        (np.abs(each / step - 1) < 0.12).sum() >= min(2, len(each)) for each, step in zip(sides, usual, strict=True)
    ]
    return max(usual, default=steps[at]), all(even) and len(steps) > 3


def periods(hours: Array) -> Periods:
    """A reading holds until the next. The times are in order; readings at one time share what follows it."""
    moments, owner, counts = np.unique(hours, return_inverse=True, return_counts=True)
    steps = np.diff(moments)
    logged = np.append(steps, np.median(steps[-_NEIGHBOURS:]))
    gap, middle = np.zeros(len(moments)), np.median(steps)
    shortest_beside = np.fmin(np.append(steps[1:], np.inf), np.append(np.inf, steps[:-1]))
    for at in np.flatnonzero((steps > _GAP_IN_STEPS * shortest_beside) | (steps > _LEAST_UNEVEN_GAP)).tolist():
        usual, is_even = _usual_step(steps, at)
        if steps[at] > (
            _GAP_IN_STEPS * usual if is_even else max(_GAP_IN_UNEVEN_STEPS * max(middle, usual), _LEAST_UNEVEN_GAP)
        ):
            logged[at], gap[at] = usual, steps[at] - usual
    return Periods(logged[owner] / counts[owner], gap[owner] / counts[owner])


def holds_through_its_gap(flows: Array) -> Mask:
    """A stop, or a clear change, and then silence: that is how a logger that writes on change leaves a steady flow."""
    changed = np.abs(np.diff(flows, prepend=flows[:1])) > _CHANGE * np.nanmax(flows)
    return (flows == 0) | (changed & (changed.mean() < 0.5))
