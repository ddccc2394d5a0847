"""Excel's rules for one value: how it becomes a number or a text, how two compare, and the operators."""

import math
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from xlpump.xlsx.calculating.syntax import Untrusted
from xlpump.xlsx.sheet import ErrorValue

_NUMBER = re.compile(r" *([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?) *(%?) *", re.ASCII)
# A date, a time or a sum of money, which Excel reads by the PC's settings.
_LOCAL = re.compile(
    r"(?i)(?=.*\d)([\d\s.,:/()%'$€£¥+-]|[ap]m|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)+"
)
_ORDER = {float: 0, str: 1, bool: 2}


class CellError(Exception):
    def __init__(self, text: str = "#VALUE!") -> None:
        self.value = ErrorValue(text)


def sound(value: Any) -> Any:
    if isinstance(value, ErrorValue):
        raise CellError(value)
    return value


def number(value: Any) -> float:
    if not isinstance(sound(value), str):
        return float(value or 0)
    if plain := _NUMBER.fullmatch(value):
        return float(plain[1]) / (100 if plain[2] else 1)
    if _LOCAL.fullmatch(value[:100]):
        raise Untrusted(f"whether {value[:40]!r} is a number depends on the PC's settings")
    raise CellError


def whole(value: Any) -> int:
    return int(shown(number(value)))


def shown(value: float) -> Decimal:
    """At Excel's 15 digits."""
    return Decimal(f"{value:.15g}")


def text(value: Any) -> str:
    if isinstance(sound(value), bool):
        return str(value).upper()
    if not isinstance(value, float):
        return value or ""
    digits = f"{shown(value + 0.0):f}"
    if len(digits.lstrip("-")) > 20 or (value and not 1e-9 <= abs(value) < 1e15):
        raise Untrusted("it turns a very large or very small number into text")
    return digits


def truth(value: Any) -> bool:
    if not isinstance(sound(value), str):
        return bool(value)
    if value.upper() not in ("TRUE", "FALSE"):
        raise CellError
    return value.upper() == "TRUE"


def _key(value: Any, other: Any) -> tuple[int, Any]:
    if sound(value) is None:
        value = 0.0 if other is None else type(other)()
    return _ORDER[type(value)], float(f"{value:.15g}") if type(value) is float else value.lower() if type(
        value
    ) is str else value


def equal(left: Any, right: Any) -> bool:
    return _key(sound(left), sound(right)) == _key(right, left)


def _ordered(test: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def compare(left: Any, right: Any) -> bool:
        keys = _key(sound(left), sound(right)), _key(right, left)
        if keys[0][0] == keys[1][0] == 1 and not re.fullmatch(r"[a-z0-9 ]*", keys[0][1] + keys[1][1]):
            raise Untrusted("the order of these texts depends on the PC's settings")
        return test(*keys)

    return compare


def power(base: Any, exponent: Any) -> float:
    base, exponent = number(base), number(exponent)
    if base == 0 and exponent <= 0:
        raise CellError("#DIV/0!" if exponent else "#NUM!")
    if base < 0 and exponent % 1 and (1 / exponent) % 2 == 1:
        raise Untrusted("it takes an odd root of a negative number")
    return math.pow(base, exponent)


def last_sum(left: Any, right: Any, sign: float) -> float:
    """A formula's last addition or subtraction is zero where the two agree to 15 digits."""
    left, right = number(left), number(right) * sign
    return 0.0 if shown(left) == shown(-right) else left + right


def _criterion(value: Any) -> Any:
    """Excel takes a blank for 0, and looks for an error like any other value."""
    if isinstance(value, ErrorValue):
        raise Untrusted("its criterion is an error")
    if not isinstance(value, str):
        return 0.0 if value is None else value
    operand = value.lstrip("<=>")
    if operand.startswith("#") and operand.endswith(("!", "?", "/A", "/a")):
        raise Untrusted("its criterion is an error")
    if _NUMBER.fullmatch(operand) or _LOCAL.fullmatch(operand[:100]):
        return f"{value.removesuffix(operand)}{number(operand)!r}"
    return value


def _extent(value: Any) -> float:
    if number(value) < 0:
        raise Untrusted("its OFFSET has a negative size")
    return number(value)


OPERATORS: dict[str, Callable[..., Any]] = {
    "+": lambda left, right: number(left) + number(right),
    "-": lambda left, right: number(left) - number(right),
    "*": lambda left, right: number(left) * number(right),
    "/": lambda left, right: number(left) / number(right),
    "^": power,
    "&": lambda left, right: text(left) + text(right),
    "neg": lambda value: 0.0 - number(value),
    "last+": lambda left, right: last_sum(left, right, 1),
    "last-": lambda left, right: last_sum(left, right, -1),
    "truth": truth,
    "criterion": _criterion,
    "extent": _extent,
    "=": equal,
    "<>": lambda left, right: not equal(left, right),
    **{
        sign: _ordered(test)
        for sign, test in (("<", operator.lt), (">", operator.gt), ("<=", operator.le), (">=", operator.ge))
    },
}


def applied(function: Callable[..., Any], arguments: list[Any]) -> Any:
    try:
        result = function(*arguments)
    except CellError as error:
        return error.value
    except ZeroDivisionError:
        return ErrorValue("#DIV/0!")
    except (ValueError, ArithmeticError):
        return ErrorValue("#NUM!")
    if type(result) in (int, float, Decimal):
        return float(result) if math.isfinite(result) else ErrorValue("#NUM!")
    return result


def element(value: Any, row: int, column: int) -> Any:
    """Of an array that is stretched to a larger one, as Excel does it."""
    if type(value) is not list:
        return value
    row = row if len(value) > 1 else 0
    column = column if len(value[0]) > 1 else 0
    return value[row][column] if row < len(value) and column < len(value[0]) else ErrorValue("#N/A")


def on_each(function: Callable[..., Any], arguments: list[Any]) -> Any:
    """A function of single values, on any that are arrays."""
    if not (arrays := [each for each in arguments if type(each) is list]):
        return applied(function, arguments)
    return [
        [
            applied(function, [element(each, row, column) for each in arguments])
            for column in range(max(len(each[0]) for each in arrays))
        ]
        for row in range(max(map(len, arrays)))
    ]
