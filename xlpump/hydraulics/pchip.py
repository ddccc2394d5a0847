"""The shape-preserving cubic of Fritsch and Butland, with Moler's end slopes.

It is SciPy's PchipInterpolator, to which the tests hold it. Importing that one would stall Excel for seconds.
"""

from bisect import bisect_right
from functools import cached_property

import numpy as np

from xlpump.hydraulics import Array, Floats


def _end_slope(widths: Array, chords: Array) -> float:
    """By three points, and then limited so that the curve doesn't overshoot."""
    slope = ((2 * widths[0] + widths[1]) * chords[0] - widths[0] * chords[1]) / (widths[0] + widths[1])
    if np.sign(slope) != np.sign(chords[0]):
        return 0.0
    turns = np.sign(chords[0]) != np.sign(chords[1])
    return 3 * chords[0] if turns and abs(slope) > 3 * abs(chords[0]) else slope


def _slopes(widths: Array, chords: Array) -> Array:
    if len(chords) == 1:
        return np.repeat(chords, 2)
    before, after = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    with np.errstate(all="ignore"):
        harmonic = (before + after) / (before / chords[:-1] + after / chords[1:])
    inner = np.where(np.sign(chords[:-1]) * np.sign(chords[1:]) > 0, harmonic, 0.0)
    return np.concatenate([[_end_slope(widths, chords)], inner, [_end_slope(widths[::-1], chords[::-1])]])


class Pchip:
    def __init__(self, x: Array, y: Array) -> None:
        widths = np.diff(x)
        chords = np.diff(y) / widths
        slopes = _slopes(widths, chords)
        excess = (slopes[:-1] + slopes[1:] - 2 * chords) / widths
        self._starts, self._joints = x[:-1], x[1:-1]
        self._by_falling_power = excess / widths, (chords - slopes[:-1]) / widths - excess, slopes[:-1], y[:-1]

    @cached_property
    def _pieces(self) -> tuple[list[float], list[list[float]]]:
        return self._joints.tolist(), np.column_stack([self._starts, *self._by_falling_power]).tolist()

    def __call__(self, x: Floats) -> Floats:
        if isinstance(x, float):  # one point is several times quicker in Python's own numbers
            joints, pieces = self._pieces
            first, a, b, c, d = pieces[bisect_right(joints, x)]
            step = float(x) - first
            return np.float64(((a * step + b) * step + c) * step + d)
        piece = self._joints.searchsorted(x, "right")
        along = x - self._starts[piece]
        cube, square, slope, start = self._by_falling_power
        with np.errstate(invalid="ignore", over="ignore"):
            return ((cube[piece] * along + square[piece]) * along + slope[piece]) * along + start[piece]
