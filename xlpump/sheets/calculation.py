"""The worksheet functions as the formula engine calls them."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from xlpump.functions import FUNCTIONS
from xlpump.functions.cells import Refusal, call_from_cell, is_error
from xlpump.functions.signature import Signature
from xlpump.xlsx.book import Book, packed
from xlpump.xlsx.calculating.engine import Place
from xlpump.xlsx.calculating.recalculation import Outcome, Recalculation
from xlpump.xlsx.save import saved_parts
from xlpump.xlsx.sheet import ErrorValue


class _Explained(ErrorValue):
    reason: str


def _typed(result: Any) -> Any:
    if type(result) is list:
        return [_typed(each) for each in result]
    if not is_error(result):
        return result
    error = _Explained(result)
    error.reason = result.reason if isinstance(result, Refusal) else ""
    return error


def _call(signature: Signature, arguments: Sequence[Any]) -> Any:
    return _typed(call_from_cell(signature, arguments))


def calculate(book: Book, inputs: Mapping[Place, Any], freeze: bool = False) -> Outcome:
    functions = {name: partial(_call, declared.signature) for name, declared in FUNCTIONS.items()}
    return Recalculation(book, functions, inputs).run(freeze)


def with_stored_values(data: bytes) -> bytes:
    """One of our own workbooks with every formula evaluated, so that it reads without being opened."""
    book = Book(data)
    outcome = calculate(book, {})
    if outcome.kept:
        raise RuntimeError(f"formulas that the engine could not evaluate: {outcome.kept}")
    return packed(saved_parts(book, outcome.changes))
