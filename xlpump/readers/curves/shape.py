"""Whether some points are one curve, or several that have run together."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from xlpump.hydraulics import Array

# A step that is smaller than this share of the highest value may be scatter.
_SCATTER = {"head": 0.03}
_SCATTER_OF_OTHERS = 0.08
_MOST_TURNS = 3  # a droop and a saddle


def _turns(values: Array, least: float) -> int:
    """How often they turn from rising to falling, or back, by more than `least`."""
    turns, direction, low, high = 0, 0, values[0], values[0]
    for value in values.tolist():
        low, high = min(low, value), max(high, value)
        now = 1 if value - low > least else -1 if high - value > least else 0
        if now:
            turns, direction, low, high = turns + (now == -direction), now, value, value
    return turns


def _passes_disagree(flows: Array, values: Array, least: float) -> bool:
    """Where the flows start over, the second pass must lie on the first."""
    onwards = np.sign(np.median(np.sign(np.diff(flows)))) or 1
    starts = np.flatnonzero(np.diff(flows) * onwards < 0) + 1
    passes = [each for each in np.split(np.column_stack([flows, values]), starts) if len(each) > 1]
    for first, second in pairwise(each[each[:, 0].argsort()] for each in passes):
        inside = second[(second[:, 0] >= first[0, 0]) & (second[:, 0] <= first[-1, 0])]
        if len(inside) and np.abs(np.interp(inside[:, 0], *first.T) - inside[:, 1]).min() > least:
            return True
    return False


def _runs_one_way(numbers: list[float]) -> bool:
    return sorted(numbers) in (numbers, numbers[::-1])


def is_one_curve(quantity: str, typed_flows: Sequence[float], typed_values: Sequence[float]) -> bool:
    """The points are in the order of their file."""
    if len(typed_flows) < 4 or (_runs_one_way(list(typed_flows)) and _runs_one_way(list(typed_values))):
        return True
    flows, values = np.array(typed_flows), np.array(typed_values)
    least = _SCATTER.get(quantity, _SCATTER_OF_OTHERS) * np.abs(values).max()
    in_order = values[np.lexsort((values, flows))]
    has_a_dip = _turns(np.append(in_order.min() - 2 * least, in_order), least) > 1
    return _turns(in_order, least) <= _MOST_TURNS and not (has_a_dip and _passes_disagree(flows, values, least))
