"""Every function, registered with xlwings: for the add-in, for "Import Functions" and for xlwings Lite."""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings as xw

from xlpump.functions import FUNCTIONS
from xlpump.functions.cells import ERROR_NUMBERS, call_from_cell, rows_in_use
from xlpump.functions.signature import REQUIRED, Signature

# COM carries an error value as this plus its number. xlwings names only the older ones.
_COM_ERROR = -2146828288
_NAMED_ERRORS = {_COM_ERROR + number: text for text, number in ERROR_NUMBERS.items()}


def _from_excel(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_from_excel(each) for each in value]
    if type(value) is int and 2000 <= value - _COM_ERROR < 2100:
        return _NAMED_ERRORS.get(value, "#VALUE!")
    return value


def _to_excel(value: Any) -> Any:
    if isinstance(value, list):
        return [_to_excel(each) for each in value]
    return str(value) if isinstance(value, str) else value


def _registered(signature: Signature) -> Callable[..., Any]:
    def function(*arguments: Any) -> Any:
        return _to_excel(call_from_cell(signature, _from_excel(rows_in_use(arguments))))

    kind = inspect.Parameter
    parameters = [
        kind(each.host_name, kind.POSITIONAL_OR_KEYWORD, default=None if each.optional else REQUIRED)
        for each in signature.parameters
    ]
    rest = [signature.rest] if signature.rest else []
    parameters += [kind(each.name, kind.VAR_POSITIONAL) for each in rest]
    function.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    function.__name__ = function.__qualname__ = signature.name
    function.__doc__, function.__annotations__ = signature.summary, {}
    for each in (*signature.parameters, *rest):
        # Without these options a row and a column look alike, and #N/A looks like a blank.
        function = xw.arg(each.host_name, ndim=2, err_to_str=True, doc=each.full_help)(function)
    return xw.func(category=f"xlpump: {signature.category}")(function)


globals().update({name: _registered(declared.signature) for name, declared in FUNCTIONS.items()})
__all__ = list(FUNCTIONS)
