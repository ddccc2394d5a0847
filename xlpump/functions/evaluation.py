"""Running a function on one case or on arrays of cases."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlpump.errors import InputError, NoSolutionError, OutOfRangeError, located
from xlpump.functions import arguments
from xlpump.functions.arguments import Values, Whole
from xlpump.functions.signature import Number, Points, Signature
from xlpump.hydraulics import BLOCK, NAN
from xlpump.units import System
from xlpump.units.reading import in_percent

_SINGLE = (float, int, str, type(None), np.generic)


@dataclass
class Batch:
    """A row of results for each case, and the error of each case that has none."""

    shape: tuple[int, ...]
    rows: np.ndarray
    errors: dict[int, InputError]


def is_single(value: object) -> bool:
    return isinstance(value, _SINGLE) or not hasattr(value, "__len__") or isinstance(value, dict | bytes)


def run(signature: Signature, known: Values) -> list[Any]:
    """The body's results, in the caller's units."""
    values = {name: value.points if type(value) is Whole else value for name, value in known.items()}
    system = known.get("units", System.US)
    if not signature.wants_units:
        values.pop("units", None)
    try:
        with np.errstate(all="ignore"):
            results = signature.body(**values)
    except ArithmeticError:
        raise OutOfRangeError("the result is too large or undefined") from None
    return [
        system.from_si(value, spec.kind_for(known)) if isinstance(spec, Number) and not spec.as_typed else value
        for spec, value in zip(signature.results, results if len(signature.results) > 1 else [results], strict=True)
    ]


def run_single(signature: Signature, known: Values) -> Any:
    results = run(signature, known)
    if signature.table:
        return np.column_stack(results)
    if not isinstance(signature.results[0], Number):
        return str(results[0])
    for value in results:
        if not math.isfinite(value):
            raise (
                NoSolutionError("there is no solution")
                if math.isnan(value)
                else OutOfRangeError("the result is infinite")
            )
    return np.array(results, dtype=float) if len(results) > 1 else float(results[0])


def run_batch(signature: Signature, given: Mapping[str, Any], stop_at_error: bool) -> Batch:
    arrays = {}
    for name in signature.per_case:
        if not is_single(given[name]):
            with located(name):
                arrays[name] = arguments.as_array(given[name])
    if signature.table:
        raise InputError(f"{', '.join(arrays)}: got a range, but {signature.name} returns a table and takes one value")
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} is {'x'.join(map(str, array.shape))}" for name, array in arrays.items())
        raise InputError(f"the ranges don't fit together: {shapes}") from None
    flat = {name: np.broadcast_to(array, shape).reshape(-1) for name, array in arrays.items()}
    numeric = isinstance(signature.results[0], Number)
    batch = Batch(shape, np.empty((math.prod(shape), len(signature.results)), float if numeric else object), {})
    percent = {
        each.name: in_percent(arrays[each.name])
        for each, spec in signature.numbers
        if each.name in arrays and (spec.kind is None or spec.kind.percent)
    }
    for cases in _blocks(signature, flat, len(batch.rows)):
        block = {**given, **{name: array[cases] for name, array in flat.items()}}
        batch.rows[cases], errors = _run_block(signature, block, set(flat), percent, stop_at_error)
        if errors:
            numbers = np.arange(len(batch.rows))[cases].tolist()
            batch.errors.update({numbers[index]: error for index, error in errors.items()})
            if stop_at_error:
                break
    return batch


def _blocks(signature: Signature, flat: Mapping[str, np.ndarray], count: int) -> list[Any]:
    """Groups of cases that share their words."""
    words = [flat[each.name].tolist() for each, _ in signature.words if each.name in flat]
    if not words:
        return [slice(start, start + BLOCK) for start in range(0, count, BLOCK)]
    groups = defaultdict(list)
    for index, key in enumerate(zip(*words, strict=True)):
        groups[repr(key)].append(index)
    return list(groups.values())


def _read_block(
    signature: Signature, block: Values, varying: set[str], percent: Mapping[str, bool], errors: dict[int, InputError]
) -> Values:
    known: Values = {}
    count = len(block[next(iter(varying))])
    for parameter, words in signature.words:
        value = block[parameter.name]
        known[parameter.name] = arguments.read_word(
            parameter, words, value.item(0) if parameter.name in varying else value
        )
    for parameter, spec in signature.numbers:
        name, value = parameter.name, block[parameter.name]
        if isinstance(spec, Points):
            known[name] = arguments.read_points(parameter, spec, value, known)
            continue
        context_varies = any(isinstance(known.get(key), np.ndarray) for key in ("sg", "atmosphere"))
        if name not in varying and not context_varies:
            known[name] = arguments.read_number(parameter, spec, value, known)
            continue
        array = value if name in varying else np.broadcast_to(arguments.as_array([value]), count)
        judged = percent[name] if name in percent else name not in varying and in_percent(array[:1])
        known[name], refused = arguments.read_elements(parameter, spec, array, known, judged)
        for index, error in refused.items():
            errors.setdefault(index, error)
    if signature.sharing_a_basis:
        plain = all(name not in varying or block[name].dtype != object for name in signature.sharing_a_basis)
        for index in [index for index in range(count) if index not in errors][: 1 if plain else count]:
            try:
                arguments.check_shared_basis(
                    signature, arguments.one_case({n: block[n] for n in signature.sharing_a_basis}, index)
                )
            except InputError as error:
                if plain:
                    raise
                errors[index] = error
    return known


def _run_block(
    signature: Signature, block: Values, varying: set[str], percent: Mapping[str, bool], stop_at_error: bool
) -> tuple[Any, dict[int, InputError]]:
    count = len(block[next(iter(varying))])
    errors: dict[int, InputError] = {}
    try:
        known = _read_block(signature, block, varying, percent, errors)
    except InputError as error:
        return NAN, dict.fromkeys(range(count), error)
    numeric = isinstance(signature.results[0], Number)
    rows = np.empty((count, len(signature.results)), float if numeric else object)
    if errors and (stop_at_error or len(errors) == count):
        return NAN, errors
    good: Any = [index for index in range(count) if index not in errors] if errors else slice(None)
    try:
        for column, values in enumerate(run(signature, arguments.one_case(known, good))):
            rows[good, column] = values
        if not numeric or np.isfinite(rows).all():
            return rows, errors
        # In Python a case with no solution stays NaN; a cell needs the reason.
        one_by_one = np.flatnonzero((np.isinf(rows) if stop_at_error else ~np.isfinite(rows)).any(axis=1)).tolist()
    except InputError:
        one_by_one = list(range(count))
    for index in (index for index in one_by_one if index not in errors):
        try:
            rows[index] = run_single(signature, arguments.one_case(known, index))
        except InputError as error:
            rows[index] = NAN
            if not (stop_at_error and isinstance(error, NoSolutionError)):
                errors[index] = error
                if stop_at_error:
                    break
    return rows, errors


def call(signature: Signature, given: Mapping[str, Any]) -> Any:
    """A call from Python: bad input raises, and in an array a case with no solution is NaN."""
    for name in signature.per_case:
        if not is_single(given[name]):
            break
    else:
        return run_single(signature, arguments.read_case(signature, given))
    batch = run_batch(signature, given, stop_at_error=True)
    if batch.errors:
        index = min(batch.errors)
        raise type(batch.errors[index])(f"{batch.errors[index]} (element {index})")
    result = batch.rows if len(signature.results) > 1 else batch.rows.reshape(batch.shape)
    return result if batch.shape else batch.rows[0] if len(signature.results) > 1 else result.item()
