"""A case at many values of one input.

Flows, levels, pressures and temperatures are worked all at once, as a case that holds an array. Values that would take
different ways through the solver are worked in groups. Any other input is worked one value at a time.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlpump.api.case import Case, circuit_of
from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.samples import SamplesDiffer
from xlpump.errors import InputError, UnknownKey, located, quoted, suggest
from xlpump.readers.cases import editing
from xlpump.readers.cases.section import Swept
from xlpump.results.columns import Columns, columns_of
from xlpump.results.result import Result
from xlpump.units.reading import number_and_unit

_MOST_AT_ONCE, _FEW = 4000, 4
_SAME_WITHIN = 1e-5
Rows = NDArray[np.intp]


class Table(dict[str, NDArray[Any]]):
    """The columns of a sweep by their keys, such as "rated.head". pandas.DataFrame takes it as it is."""

    def __missing__(self, key: str) -> NDArray[Any]:
        raise UnknownKey(f"there is no column {quoted(key)}. {suggest(str(key), self)}")


def _blank(like: NDArray[Any], count: int) -> NDArray[Any]:
    return np.full(count, np.nan) if like.dtype.kind == "f" else np.full(count, "", dtype="U16")


def _agree(together: Columns, row: int, alone: Columns) -> bool:
    """Whether a row that was worked among others is what it is when worked alone."""
    for key in together.keys() | alone.keys():
        ours = together[key][row : row + 1] if key in together else _blank(alone[key], 1)
        theirs = alone.get(key, _blank(ours, 1))
        if ours[0] != theirs[0] and not (ours.dtype.kind == "f" and _close(float(ours[0]), float(theirs[0]))):
            return False
    return True


def _close(one: float, other: float) -> bool:
    return (one != one and other != other) or abs(one - other) <= _SAME_WITHIN * max(abs(other), 1.0)


class _Sweep:
    def __init__(self, circuit: Description, key: str, values: list[Any]) -> None:
        self._circuit, self._key, self._values = circuit, key, values
        self._alone: dict[int, Columns] = {}

    def _columns(self, value: Any, count: int) -> Columns:
        assessment = Assessment(editing.changed(self._circuit, {self._key: value}))
        assessment.require_like_samples()
        result = Result(assessment)
        return columns_of(result, result.scenarios, count)

    def alone(self, row: int) -> Columns:
        if row not in self._alone:
            with located(f"with {self._key} = {quoted(self._values[row])}"):
                self._alone[row] = self._columns(self._values[row], 1)
        return self._alone[row]

    def parts(self, rows: Rows) -> Iterator[tuple[Rows, Columns]]:
        """`rows` are in the order of their values."""
        if len(rows) <= _FEW:
            yield from ((rows[at : at + 1], self.alone(row)) for at, row in enumerate(rows))
            return
        groups = np.arange(len(rows)) >= len(rows) // 2
        if len(rows) <= _MOST_AT_ONCE:
            try:
                with np.errstate(all="ignore"):
                    together = self._columns(Swept([self._values[row] for row in rows]), len(rows))
            except SamplesDiffer as error:
                groups = error.groups
            except InputError:
                pass  # the halves lead to the value that is refused
            else:
                # A network's solver makes some choices once for all its samples, such as which line governs.
                if all(_agree(together, at, self.alone(rows[at])) for at in (0, len(rows) // 2, len(rows) - 1)):
                    yield rows, together
                    return
        for group in np.unique(groups):
            yield from self.parts(rows[groups == group])


def _sizes(values: list[Any]) -> list[float] | None:
    """To put them in order. None where some are no numbers."""
    try:
        return [float(unit.to_si(number)) if unit else number for number, unit in map(number_and_unit, values)]
    except InputError:
        return None


def sweep(case: Case, key: str, values: Iterable[Any]) -> Table:
    """Solve a case at each of some values of one input: `sweep(case, "flow.normal", [40, 50, 60])`.

    Each row is what `solve(case.changed({key: value}))` gives. The columns are the values, each figure of the result,
    such as "rated.head" or "pumps.#1.motor_needed", and each check's "checks.NAME.status", "value", "limit", "margin"
    and "unit". A figure that is not known is NaN.
    """
    circuit = circuit_of(case)
    if isinstance(values, str) or not isinstance(values, Iterable) or not (listed := list(values)):
        raise InputError(f"values: got {quoted(values)}, but it takes a list or an array of values")
    listed = editing.as_in_a_file({"values": listed})["values"]
    for warning in {
        each for value in (listed[0], listed[-1]) for each in editing.unscaled_curves(circuit, {key: value})
    }:
        warnings.warn(warning, stacklevel=2)
    work, sizes = _Sweep(circuit, key, listed), _sizes(listed)
    work.alone(0)  # a wrong key is refused at once
    parts = (
        work.parts(np.argsort(sizes, kind="stable"))
        if sizes and not key.endswith("name")
        else ((np.array([row]), work.alone(row)) for row in range(len(listed)))
    )
    are_numbers = all(isinstance(each, int | float) for each in listed)
    given = np.array(listed, dtype=float) if are_numbers else np.fromiter(listed, dtype=object)
    table = Table({key: given})
    filled: Columns = {}
    for rows, columns in parts:
        for name, column in columns.items():
            if name not in filled:
                filled[name] = _blank(column, len(listed))
            filled[name][rows] = column
    table.update(filled)
    return table
