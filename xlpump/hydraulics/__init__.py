"""The physics: pure functions of numbers and NumPy arrays, in SI, with speeds in revolutions per second."""

import math
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Floats: TypeAlias = float | Array
Mask: TypeAlias = Any  # a truth value or an array of them: NumPy's stubs take their & and | for integers

NAN = float("nan")
# Long arrays are worked in blocks whose temporaries stay in the processor's cache.
BLOCK = 16_000
_TRUTH_VALUES = (bool, np.bool_)


def each(function: Callable[..., float], *values: Any) -> Floats:
    """Apply a scalar library function to every element."""
    if all(np.ndim(value) == 0 for value in values):
        return function(*map(float, values))
    with np.errstate(all="ignore"):
        return np.vectorize(function, otypes=[float])(*values)


def given_or(value: Floats, default: Floats) -> Floats:
    """`value`, or `default` where it is NaN."""
    if isinstance(value, float) and isinstance(default, float):  # one case, for which NumPy is ten times slower
        return np.float64(default if math.isnan(value) else value)
    return np.where(np.isnan(value), default, value)[()]


def highest(values: Iterable[Floats]) -> Floats:
    """The highest of several, element by element; NaN if any is."""
    return reduce(np.maximum, values)


def highest_known(values: Iterable[Floats]) -> Floats:
    """The highest of several, element by element; NaN only if all are."""
    return reduce(np.fmax, [NAN, *values])


def only_where(holds: Mask, value: Floats) -> Floats:
    """`value` where `holds`, and NaN elsewhere."""
    if isinstance(value, float) and isinstance(holds, _TRUTH_VALUES):
        return np.float64(value if holds else NAN)
    return np.where(holds, value, NAN)[()]


def between(value: Floats, low: Floats, high: Floats) -> Any:
    """np.clip, without the preparation that on a few numbers costs more than the work."""
    return np.minimum(np.maximum(value, low), high)
