"""Reading a call's arguments into SI."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from xlpump.errors import InputError, located, quoted, require
from xlpump.functions.signature import Number, Parameter, Points, Signature, Words
from xlpump.hydraulics import NAN, Array, heads
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.hydraulics.curves import MAX_POINTS
from xlpump.units import Kind, System, is_blank, read
from xlpump.units.reading import along_a_curve, ambiguous_rate, from_plain, in_percent, in_range, number_and_unit

Values = dict[str, Any]


def as_array(value: Any) -> np.ndarray:
    """Floats where every element is a number, and otherwise the elements untouched."""
    if hasattr(value, "__array__") and not isinstance(value, np.ma.MaskedArray):
        array = np.asarray(value)
        return array.astype(float, copy=False) if array.dtype.kind in "fiu" else array.astype(object)
    array = np.array(value.tolist() if isinstance(value, np.ma.MaskedArray) else value, dtype=object)
    types = set(map(type, array.flat))
    if types & {list, tuple}:
        raise InputError("got rows of different lengths")
    return array.astype(float) if types <= {float, int} else array


def read_word(parameter: Parameter, spec: Words, value: object) -> Any:
    if parameter.optional and (value is parameter.default or is_blank(value)):
        return parameter.default
    with located(parameter.name):
        return spec.read(value)


def read_number(parameter: Parameter, spec: Number, value: object, known: Values, percent: bool | None = None) -> float:
    """One element. `known` holds the arguments read so far."""
    if parameter.optional and is_blank(value):
        return NAN if isinstance(spec, Points) else parameter.default
    kind = spec.kind or spec.kind_for(known)
    if type(value) is float and kind.is_simple and not spec.as_typed:  # most calls, by the shortest way
        number = kind.plain[known.get("units", System.US)].to_si(value)
        if kind.low <= number <= kind.high:
            return number  # type: ignore[return-value]
    try:
        if spec.as_typed:
            return _as_typed(value, kind)
        density = heads.density(known.get("sg", NAN))
        atmosphere = known.get("atmosphere", STANDARD_ATMOSPHERE)
        return read(value, kind, known.get("units", System.US), density, atmosphere, percent)  # type: ignore[arg-type]
    except InputError as error:
        raise type(error)(f"{parameter.name}: {error}") from None


def _as_typed(value: object, kind: Kind) -> float:
    read(value, kind, System.SI, density=1000.0)  # only to check it
    return number_and_unit(value)[0]


def read_elements(
    parameter: Parameter, spec: Number, array: np.ndarray, known: Values, percent: bool
) -> tuple[Array, dict[int, InputError]]:
    """A flat array in SI, with the error of each element that was refused."""
    kind = spec.kind_for(known)
    if array.dtype == object or spec.as_typed:
        values, one_by_one = np.full(len(array), NAN), np.arange(len(array))
    else:
        atmosphere = known.get("atmosphere", STANDARD_ATMOSPHERE)
        plain = not (kind.us or kind.percent)
        values = (
            array if plain else np.asarray(from_plain(array, kind, known.get("units", System.US), percent, atmosphere))
        )
        if len(values) and not (kind.whole or kind.percent) and kind.low <= values.min() <= values.max() <= kind.high:
            return values, {}
        values, one_by_one = (
            values.copy(),
            np.flatnonzero(~in_range(values, kind) | ambiguous_rate(array, kind, percent)),
        )
    errors = {}
    for index in one_by_one.tolist():
        try:
            values[index] = read_number(parameter, spec, array.item(index), one_case(known, index), percent)
        except InputError as error:
            values[index], errors[index] = NAN, error
    return values, errors


class Whole:
    """Points that every case shares, boxed so that they aren't taken for one value per case."""

    def __init__(self, points: Array | None) -> None:
        self.points = points


def one_case(known: Values, index: Any) -> Values:
    return {name: value[index] if isinstance(value, np.ndarray) else value for name, value in known.items()}


def read_points(parameter: Parameter, spec: Points, value: object, known: Values) -> Whole:
    if parameter.optional and is_blank(value):
        return Whole(None)
    with located(parameter.name):
        array = np.atleast_2d(as_array(value))
        require(max(array.shape) <= 100 * MAX_POINTS, "the range is too long: select only the curve's rows")
        if array.shape[0] < array.shape[1]:
            array = array.T
        if array.ndim > 2 or (array.shape[1] != 1 and not spec.grid):
            raise InputError("it takes one row or one column")
    kind = spec.kind_for(known)
    kind = kind.not_negative if kind.percent else kind
    shared = {name: each for name, each in known.items() if not isinstance(each, np.ndarray)}
    columns = []
    for column in array.T:
        filled = np.array([not is_blank(element) for element in column], dtype=bool)
        own = Points(along_a_curve(kind, column))
        values, errors = read_elements(parameter, own, column[filled], shared, in_percent(column))
        for error in errors.values():
            raise error
        columns.append(np.full(len(column), NAN))
        columns[-1][filled] = values
    return Whole(np.column_stack(columns) if isinstance(parameter.spec, Points) and parameter.spec.grid else columns[0])


def check_shared_basis(signature: Signature, given: Mapping[str, Any]) -> None:
    """Two values that only count against each other must both state their basis, or neither."""
    stated = {}
    for name in signature.sharing_a_basis:
        if not is_blank(given[name]):
            unit = number_and_unit(given[name])[1]
            stated[name] = unit is not None and (unit.dimension != "pressure" or unit.basis is not None)
    if len(set(stated.values())) > 1:
        got = " and ".join(quoted(given[name]) for name in stated)
        raise InputError(
            f"{' and '.join(stated)}: got {got}, which is ambiguous. "
            "Give both as plain numbers, or both with a unit (for a pressure, gauge or absolute)"
        )


def read_case(signature: Signature, given: Mapping[str, Any]) -> Values:
    """Every argument of a call with no arrays but its curves."""
    known: Values = {}
    for parameter, words in signature.words:
        known[parameter.name] = read_word(parameter, words, given[parameter.name])
    for parameter, spec in signature.numbers:
        value = given[parameter.name]
        if isinstance(spec, Points):
            known[parameter.name] = read_points(parameter, spec, value, known)
        else:
            known[parameter.name] = read_number(parameter, spec, value, known)
    if signature.sharing_a_basis:
        check_shared_basis(signature, given)
    return known
