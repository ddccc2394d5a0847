"""Excel's functions of whole ranges that the engine gets wrong, for want of care with text, blanks and errors."""

import math
import statistics
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from xlpump.xlsx.calculating.syntax import Untrusted
from xlpump.xlsx.calculating.values import OPERATORS, CellError, number, sound, text, truth, whole
from xlpump.xlsx.sheet import ErrorValue


def cells(value: Any) -> list[Any]:
    return [each for row in value for each in row] if type(value) is list else [value]


def _shape(value: Any) -> tuple[int, int]:
    return (len(value), len(value[0])) if type(value) is list else (1, 1)


def _sum_of_products(*arrays: Any) -> float:
    if len(set(map(_shape, arrays))) > 1 or any(type(each) in (str, bool, type(None)) for each in arrays):
        raise CellError
    rows = zip(*map(cells, arrays), strict=True)
    return math.fsum(math.prod(each if type(sound(each)) is float else 0.0 for each in row) for row in rows)


def _pairs(first: Any, second: Any) -> tuple[list[float], list[float]]:
    if len(cells(first)) != len(cells(second)):
        raise CellError("#N/A")
    both = [
        pair
        for pair in zip(cells(first), cells(second), strict=True)
        if {type(sound(each)) for each in pair} == {float}
    ]
    if not both:
        raise CellError("#DIV/0!")
    return [one for one, _ in both], [other for _, other in both]


def _line(ys: Any, xs: Any) -> tuple[float, float]:
    try:
        return statistics.linear_regression(*_pairs(ys, xs)[::-1])
    except statistics.StatisticsError:
        raise CellError("#DIV/0!") from None


def _forecast(x: Any, ys: Any, xs: Any) -> float:
    x, (slope, intercept) = number(x), _line(ys, xs)
    return intercept + slope * x


def _joined(between: Any, skip_blanks: Any, *values: Any) -> str:
    pieces = [text(each) for value in values for each in cells(value)]
    return text(between).join(filter(None, pieces) if truth(skip_blanks) else pieces)


def _nearest(value: Any, among: list[Any], way: Any = 1.0) -> int:
    """The place, from 1, of the last that isn't past the value. Excel passes over cells of another type."""
    within = OPERATORS["<=" if number(way) > 0 else ">="]
    like = [(at, each) for at, each in enumerate(among, 1) if type(each) is type(sound(value)) and each is not None]
    is_sorted = all(within(one, other) for (_, one), (_, other) in pairwise(like))
    # A value past them all finds the last, in any order.
    if not is_sorted and not all(within(each, value) for _, each in like):
        raise Untrusted("it looks for the nearest value in a range that isn't sorted")
    if not (found := [at for at, each in like if within(each, value)]):
        raise CellError("#N/A")
    return found[-1]


def _rows(value: Any) -> list[list[Any]]:
    return value if type(value) is list else [[value]]


def _down(value: Any, table: Any, column: Any, _: Any = True) -> Any:
    row = _rows(table)[_nearest(value, [each[0] for each in _rows(table)]) - 1]
    if not 1 <= whole(column) <= len(row):
        raise CellError("#REF!" if whole(column) > 0 else "#VALUE!")
    return row[whole(column) - 1]


def _across(value: Any, table: Any, row: Any, _: Any = True) -> Any:
    return _down(value, list(map(list, zip(*_rows(table), strict=True))), row)


def _match(value: Any, among: Any, way: Any = 1.0) -> int:
    if min(_shape(among)) > 1:
        raise CellError("#N/A")
    return _nearest(value, cells(among), way)


def _lookup(value: Any, among: Any, results: Any = ...) -> Any:
    rows, columns = _shape(among)
    if results is ...:
        return _down(value, among, float(columns)) if rows >= columns else _across(value, among, float(rows))
    if len(cells(results)) != rows * columns:
        raise Untrusted("its LOOKUP has ranges of different lengths")
    return cells(results)[_match(value, among) - 1]


def _closest(value: Any, among: Any, way: Any, search: Any = 1.0) -> int:
    """XMATCH, which needs no sorting."""
    if number(way) not in (-1, 0, 1) or sound(value) is None:
        raise Untrusted("this kind of match isn't on the list")
    if min(_shape(among)) > 1:
        raise CellError
    within, beats = (OPERATORS[sign] for sign in {-1: ("<=", ">"), 0: ("=", "<>"), 1: (">=", "<")}[whole(way)])
    best: tuple[int, Any] | None = None
    for at, each in list(enumerate(cells(among), 1))[:: whole(search)]:
        if type(each) is type(value) and within(each, value) and (best is None or beats(each, best[1])):
            best = at, each
    if best is None:
        raise CellError("#N/A")
    return best[0]


def _beside_closest(value: Any, among: Any, results: Any, otherwise: Any, *ways: Any) -> Any:
    if _shape(among) != _shape(results):
        raise Untrusted("its XLOOKUP of the nearest value has ranges of different shapes")
    try:
        return cells(results)[_closest(value, among, *ways) - 1]
    except CellError as error:
        return otherwise if error.value == "#N/A" and not isinstance(value, ErrorValue) else error.value


# The look-ups are here for the nearest value. The engine finds an exact one.
ARRAY_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "VLOOKUP": _down,
    "HLOOKUP": _across,
    "MATCH": _match,
    "LOOKUP": _lookup,
    "XMATCH": _closest,
    "XLOOKUP": _beside_closest,
    "SUMPRODUCT": _sum_of_products,
    "SUMXMY2": lambda xs, ys: math.fsum((x - y) ** 2 for x, y in zip(*_pairs(xs, ys), strict=True)),
    "SLOPE": lambda ys, xs: _line(ys, xs)[0],
    "INTERCEPT": lambda ys, xs: _line(ys, xs)[1],
    "FORECAST": _forecast,
    "FORECAST.LINEAR": _forecast,
    "TEXTJOIN": _joined,
    "CONCAT": lambda *values: _joined("", False, *values),
}
