"""A call from a cell: ranges in, values and error values out. Every host goes through here."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlpump.errors import InputError
from xlpump.functions import arguments, evaluation
from xlpump.functions.signature import Signature

# Excel's error values and their numbers in VBA.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
}
MOST_ROWS = 1_000_000  # a longer range is a whole column


class Refusal(str):
    """An error value of our own making, with its reason."""

    reason: str

    @classmethod
    def of(cls, error: InputError) -> Refusal:
        refusal = cls(error.cell_error)
        refusal.reason = str(error)
        return refusal


def is_error(value: object) -> bool:
    return isinstance(value, str) and value in ERROR_NUMBERS


def _unwrapped(value: Any) -> Any:
    """A single cell as its value."""
    if type(value) is float:
        return value
    while (
        isinstance(value, list | tuple)
        and len(value) == 1
        and not (isinstance(value[0], list | tuple) and len(value[0]) != 1)
    ):
        value = value[0]
    return value


def _first_error(values: Sequence[Any]) -> str | None:
    for value in values:
        if type(value) is not float:
            found = _first_error(value) if isinstance(value, list | tuple) else is_error(value) and value
            if found:
                return found
    return None


def rows_in_use(values: Sequence[Any]) -> Sequence[Any]:
    """The arguments, with whole columns cut at the last row that any of them fills."""
    columns = [at for at, value in enumerate(values) if isinstance(value, list | tuple) and len(value) > MOST_ROWS]
    if not columns:
        return values

    def filled(rows: Sequence[Any]) -> int:
        blank = type(rows[-1])([None] * len(rows[-1])) if isinstance(rows[-1], list | tuple) else None
        return next((len(rows) - at for at, row in enumerate(reversed(rows)) if row != blank), 0)

    count = max(2, *(filled(values[at]) for at in columns))
    return [value[:count] if at in columns else value for at, value in enumerate(values)]


def bind(signature: Signature, values: Sequence[Any]) -> dict[str, Any]:
    if len(values) > len(signature.names):
        raise InputError(f"got {len(values)} arguments, but the function is {signature.usage}")
    return dict.fromkeys(signature.names) | dict(zip(signature.names, map(_unwrapped, values), strict=False))


def call_from_cell(signature: Signature, values: Sequence[Any]) -> Any:
    """A value, or a list of rows. Error values are text such as "#NUM!", coming in and going out."""
    values = rows_in_use(values)
    try:
        if signature.rest:
            return signature.body(*map(_unwrapped, values or [None]))
        given = bind(signature, values)
        ranges = [name for name in signature.per_case if not evaluation.is_single(given[name])]
        if passed_on := _first_error([value for name, value in given.items() if name not in ranges]):
            return str(passed_on)
        if ranges:
            return _many_cases(signature, given, ranges)
        result = evaluation.run_single(signature, arguments.read_case(signature, given))
    except InputError as error:
        return Refusal.of(error)
    if not isinstance(result, np.ndarray):
        return result
    return [[value if math.isfinite(value) else "#N/A" for value in row] for row in np.atleast_2d(result).tolist()]


def _many_cases(signature: Signature, given: dict[str, Any], ranges: list[str]) -> list[list[Any]]:
    batch = evaluation.run_batch(signature, given, stop_at_error=False)
    rows = batch.rows.astype(object)
    inputs = [np.broadcast_to(np.array(given[name], dtype=object), batch.shape).reshape(-1) for name in ranges]
    for index, error in batch.errors.items():
        rows[index] = [_first_error([column[index] for column in inputs]) or Refusal.of(error)] * rows.shape[1]
    return (rows if len(signature.results) > 1 else np.atleast_2d(rows.reshape(batch.shape))).tolist()
