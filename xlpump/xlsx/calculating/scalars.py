"""Excel's functions of single values. The engine's own differ in rounding and in text, and take no arrays."""

import datetime
import math
import re
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import Any

from xlpump.xlsx.address import column_letters
from xlpump.xlsx.calculating.conversion import converted
from xlpump.xlsx.calculating.syntax import Untrusted
from xlpump.xlsx.calculating.text_format import formatted, moment
from xlpump.xlsx.calculating.values import OPERATORS, CellError, equal, number, power, shown, sound, text, truth, whole
from xlpump.xlsx.sheet import ErrorValue

_LONGEST_TEXT = 32_767


def _rounded(way: str, value: Any, places: Any = 0.0) -> Decimal:
    figure, places = shown(number(value)), max(-300, min(300, whole(places)))
    return figure.scaleb(places).to_integral_value(way).scaleb(-places)


def _multiple(way: str, value: float, step: float) -> Decimal:
    return shown(value / step).to_integral_value(way) * shown(step)


def _to_step(way: str, value: Any, step: Any) -> Decimal | float:
    value, step = number(value), number(step)
    if step < 0 < value or (way == ROUND_HALF_UP and value < 0 < step):
        raise CellError("#NUM!")
    return 0.0 if value == 0 or (step == 0 and way != ROUND_FLOOR) else _multiple(way, value, step)


def _to_any_step(way: str, value: Any, step: Any = 1.0, by_size: Any = 0.0) -> Decimal | float:
    value, step = number(value), abs(number(step))
    return step and _multiple(way, value, -step if value < 0 and number(by_size) else step)


def _count(value: Any, least: int = 0) -> int:
    if number(value) < least:
        raise CellError
    return whole(value)


def _found(wanted: str, within: str, start: Any) -> int:
    at = within.find(wanted, _count(start, 1) - 1)
    if at < 0:
        raise CellError
    return at + 1


def _search(wanted: Any, within: Any, start: Any = 1.0) -> int:
    if set(text(wanted)) & set("*?~"):
        raise Untrusted("it searches with a wildcard")
    return _found(text(wanted).lower(), text(within).lower(), start)


def _substitute(within: Any, old: Any, new: Any, which: Any = ...) -> str:
    within, old, new = text(within), text(old), text(new)
    pieces = within.split(old) if old else [within]
    if which is ...:
        return new.join(pieces)
    at = _count(which, 1)
    return old.join(pieces[:at]) + new + old.join(pieces[at:]) if at < len(pieces) else within


def _repeated(words: Any, count: Any) -> str:
    if len(text(words)) * _count(count) > _LONGEST_TEXT:
        raise CellError
    return text(words) * _count(count)


def _in_case(change: Callable[[str], str], words: Any) -> str:
    """Letter by letter, so that ß and µ stay as they are."""
    return "".join(each if each in "ßµ" else change(each) for each in text(words))


def _value(words: Any) -> float:
    if isinstance(words, bool):
        raise CellError
    return number(words)


def _character(code: Any) -> str:
    if not 0 < whole(code) < 256:
        raise CellError
    if 126 < whole(code) < 160:
        raise Untrusted("that character depends on the PC's settings")
    return chr(whole(code))


def _address(row: Any, column: Any, fixing: Any = 1.0) -> str:
    if not 1 <= whole(fixing) <= 4:
        raise CellError
    column_mark = "$" if whole(fixing) in (1, 3) else ""
    row_mark = "$" if whole(fixing) in (1, 2) else ""
    return f"{column_mark}{column_letters(_count(column, 1))}{row_mark}{_count(row, 1)}"


def _first_true(*pairs: Any) -> Any:
    return next(
        (value for test, value in zip(pairs[::2], pairs[1::2], strict=False) if truth(test)), ErrorValue("#N/A")
    )


def _switch(value: Any, *pairs: Any) -> Any:
    otherwise = pairs[-1] if len(pairs) % 2 else ErrorValue("#N/A")
    return next(
        (result for each, result in zip(pairs[::2], pairs[1::2], strict=False) if equal(value, each)), otherwise
    )


def _angle(x: Any, y: Any) -> float:
    if number(x) == number(y) == 0:
        raise CellError("#DIV/0!")
    return math.atan2(number(y), number(x))


def _of_a_number(function: Callable[[float], Any]) -> Callable[[Any], Any]:
    return lambda value: function(number(value))


def _serial(epoch: datetime.datetime, year: Any, month: Any, day: Any) -> float:
    years, month = divmod(whole(month) - 1, 12)
    year = whole(year) + (1900 if 0 <= whole(year) < 1900 else 0)
    first = (datetime.datetime(year + years, month + 1, 1) - epoch).days
    moment(min(first, first + whole(day) - 1), epoch)
    return first + whole(day) - 1


_MATHS = (
    "sqrt",
    "exp",
    "log10",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "degrees",
    "radians",
)
_TIMELESS: dict[str, Callable[..., Any]] = {
    **OPERATORS,
    **{name.upper(): _of_a_number(getattr(math, name)) for name in _MATHS},
    "ABS": _of_a_number(abs),
    "LN": _of_a_number(math.log),
    "SIGN": _of_a_number(lambda value: (value > 0) - (value < 0)),
    "LOG": lambda value, base=10.0: math.log10(number(value)) / math.log10(number(base)),
    "ATAN2": _angle,
    "POWER": power,
    "PI": lambda: math.pi,
    "MOD": lambda value, divisor: number(value) % number(divisor),
    "INT": lambda value: _rounded(ROUND_FLOOR, value),
    "ROUND": partial(_rounded, ROUND_HALF_UP),
    "ROUNDUP": partial(_rounded, ROUND_UP),
    "ROUNDDOWN": partial(_rounded, ROUND_DOWN),
    "TRUNC": partial(_rounded, ROUND_DOWN),
    "CEILING": partial(_to_step, ROUND_CEILING),
    "FLOOR": partial(_to_step, ROUND_FLOOR),
    "MROUND": lambda value, step: _to_step(ROUND_HALF_UP, _value(value), _value(step)),
    "CEILING.MATH": partial(_to_any_step, ROUND_CEILING),
    "FLOOR.MATH": partial(_to_any_step, ROUND_FLOOR),
    "CONVERT": converted,
    "TRUE": lambda: True,
    "FALSE": lambda: False,
    "NA": lambda: ErrorValue("#N/A"),
    "NOT": lambda value: not truth(value),
    "IFS": _first_true,
    "SWITCH": _switch,
    "N": lambda value: 0.0 if isinstance(sound(value), str) else number(value),
    "ISBLANK": lambda value: value is None,
    "ISNUMBER": lambda value: type(value) is float,
    "ISTEXT": lambda value: type(value) is str,
    "ISNONTEXT": lambda value: type(value) is not str,
    "ISLOGICAL": lambda value: type(value) is bool,
    "ISERROR": lambda value: isinstance(value, ErrorValue),
    "ISNA": lambda value: isinstance(value, ErrorValue) and value == "#N/A",
    "ISERR": lambda value: isinstance(value, ErrorValue) and value != "#N/A",
    "LEN": lambda words: len(text(words)),
    "LEFT": lambda words, count=1.0: text(words)[: _count(count)],
    "RIGHT": lambda words, count=1.0: text(words)[::-1][: _count(count)][::-1],
    "MID": lambda words, start, count: text(words)[_count(start, 1) - 1 :][: _count(count)],
    "TRIM": lambda words: re.sub(" +", " ", text(words)).strip(" "),
    "UPPER": partial(_in_case, str.upper),
    "LOWER": partial(_in_case, str.lower),
    "CONCATENATE": lambda *pieces: "".join(map(text, pieces)),
    "EXACT": lambda one, other: text(one) == text(other),
    "FIND": lambda wanted, within, start=1.0: _found(text(wanted), text(within), start),
    "SEARCH": _search,
    "SUBSTITUTE": _substitute,
    "REPT": _repeated,
    "VALUE": _value,
    "CHAR": _character,
    "ADDRESS": _address,
}


def scalar_functions(epoch: datetime.datetime) -> dict[str, Callable[..., Any]]:
    return {
        **_TIMELESS,
        "TEXT": lambda value, code: formatted(value, code, epoch),
        "DATE": partial(_serial, epoch),
        "YEAR": lambda value: moment(number(value), epoch).year,
        "MONTH": lambda value: moment(number(value), epoch).month,
        "DAY": lambda value: moment(number(value), epoch).day,
        "TODAY": lambda: (datetime.datetime.now() - epoch).days,
    }
