"""The decorator that declares a worksheet function."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlpump.errors import InputError, NoSolutionError, quoted, suggest
from xlpump.functions import evaluation
from xlpump.functions.help_text import docstring
from xlpump.functions.signature import REQUIRED, Signature
from xlpump.hydraulics import Floats
from xlpump.units.names import as_text


@dataclass(frozen=True)
class Declared:
    signature: Signature
    function: Callable[..., Any]


FUNCTIONS: dict[str, Declared] = {}


def worksheet_function(category: str, table: bool = False) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Declare a function whose body works in SI. Its annotations say how to read each argument.

    A `units` argument is added where one is needed; a body that wants it takes it by keyword.
    """

    def declare(body: Callable[..., Any]) -> Callable[..., Any]:
        signature = Signature.of(body, category, table)
        function = body if signature.rest else _python_function(signature)
        # Not functools.wraps, which would show the body's annotations and hand out the body, which works in SI.
        function.__name__ = function.__qualname__ = signature.name
        function.__module__, function.__doc__, function.__annotations__ = body.__module__, docstring(signature), {}
        FUNCTIONS[signature.name] = Declared(signature, function)
        return function

    return declare


def _python_function(signature: Signature) -> Callable[..., Any]:
    names = signature.names
    required = sum(not each.optional for each in signature.parameters)
    blanks = (None,) * len(names)
    public = inspect.Signature(
        [
            inspect.Parameter(
                each.name,
                inspect.Parameter.POSITIONAL_OR_KEYWORD,
                default="US" if each.name == "units" else None if each.optional else REQUIRED,
            )
            for each in signature.parameters
        ]
    )

    def function(*args: Any, **kwargs: Any) -> Any:
        if kwargs or not required <= len(args) <= len(names):
            return evaluation.call(signature, dict.fromkeys(names) | public.bind(*args, **kwargs).arguments)
        return evaluation.call(signature, dict(zip(names, args + blanks, strict=False)))

    function.__signature__ = public  # type: ignore[attr-defined]
    return function


def find_function(name: object) -> Signature:
    text = as_text(name)
    for key, declared in FUNCTIONS.items():
        if key.lower() == text.lower():
            return declared.signature
    raise InputError(f"{quoted(text)} is not a function of xlpump. {suggest(text, FUNCTIONS)}")


def solved(value: Floats, why: str | Callable[[], str]) -> Floats:
    """`value`, unless it is one case with no solution."""
    if np.ndim(value) == 0 and np.isnan(value):
        raise NoSolutionError(why if isinstance(why, str) else why())
    return value
