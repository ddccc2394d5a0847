"""Calls that the engine gets wrong without an error, rewritten to give what Excel does or to be found out."""

import re
from collections.abc import Callable, Collection
from functools import partial

from xlpump.xlsx.calculating.engine import ONE_VALUE, TEST_EACH, TESTS
from xlpump.xlsx.formulas import with_calls_rewritten

_PLAIN_REFERENCE = re.compile(r"\s*(?:'[^']*'!)?[\w.$:!]+\s*")
_SINGLE = re.compile(r'\s*(?:\$?[A-Z]{1,3}\$?\d+|[\d.]*|"[^"]*")\s*')
# For each conditional function, the position of its values among the arguments.
_VALUES_AT = {"SUMIF": 2, "AVERAGEIF": 2, "SUMIFS": 0, "AVERAGEIFS": 0, "MAXIFS": 0, "MINIFS": 0}
_TAKE_ARRAYS = {"SUMPRODUCT", "LOOKUP", "AGGREGATE", "FILTER", "MMULT"}
_SCALAR = """
ABS ACOS ASIN ATAN CEILING CHAR CLEAN CODE CONCATENATE COS DATE DAY EXACT EXP FIND FLOOR HOUR INT ISEVEN ISODD LEFT LEN
LN LOG LOG10 LOWER MID MOD MONTH NOT POWER PROPER REPLACE REPT RIGHT ROUND ROUNDDOWN ROUNDUP SEARCH SIGN SIN SQRT
SUBSTITUTE TAN TEXT TRIM TRUNC UPPER VALUE WEEKDAY YEAR
"""
# The arguments for which Excel takes an array, and the engine only one value.
_ONE_VALUE_AT = {
    **dict.fromkeys(_SCALAR.split(), slice(None)),
    **dict.fromkeys(("MATCH", "VLOOKUP", "HLOOKUP"), slice(1)),
    **dict.fromkeys(("SUMIF", "AVERAGEIF", "COUNTIF", "LARGE", "SMALL"), slice(1, 2)),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), slice(2, None, 2)),
    "COUNTIFS": slice(1, None, 2),
    "INDEX": slice(1, None),
}


def _call(name: str, arguments: list[str]) -> str:
    return f"{name}({','.join(arguments)})"


def _passing_errors_on(position: int, name: str, arguments: list[str]) -> str:
    """The engine skips an error among the matched values, and so turns a refused input into a total."""
    if len(arguments) < 3:
        return _call(name, arguments)
    marked = [f"IFERROR({arguments[position]},1E+300)", *arguments[:position], *arguments[position + 1 :]]
    return f"IF({_call('SUMIFS', marked)}>1E+299,#VALUE!,{_call(name, arguments)})"


def _text_as_zero(name: str, arguments: list[str]) -> str:
    """The engine reads a number that is stored as text."""
    return _call(
        name, [f'IF({each}={each}&"",0,{each})' if _PLAIN_REFERENCE.fullmatch(each) else each for each in arguments]
    )


def _guarded(caller: int, positions: slice, name: str, arguments: list[str]) -> str:
    arguments[positions] = [
        each if _SINGLE.fullmatch(each) else f"{ONE_VALUE}({caller},{each})" for each in arguments[positions]
    ]
    return _call(name, arguments)


def _tested_each(name: str, arguments: list[str]) -> str:
    return _call(TEST_EACH, [f'"{name.upper()}"', *arguments])


_ALWAYS: dict[str, Callable[[str, list[str]], str]] = {
    "SUMPRODUCT": _text_as_zero,
    **{name: partial(_passing_errors_on, at) for name, at in _VALUES_AT.items()},
}


def corrected(text: str, calls: Collection[str], is_array: bool, caller: int) -> str:
    """`calls` are the built-in functions in the formula."""
    if calls and (is_array or "{" in text or not _TAKE_ARRAYS.isdisjoint(calls)):
        guards = {name: partial(_guarded, caller, _ONE_VALUE_AT[name]) for name in _ONE_VALUE_AT.keys() & calls}
        text = with_calls_rewritten(with_calls_rewritten(text, guards), dict.fromkeys(TESTS, _tested_each))
    return text if _ALWAYS.keys().isdisjoint(calls) else with_calls_rewritten(text, _ALWAYS)
