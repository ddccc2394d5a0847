"""The one grammar of numbers: text such as "250 m3/h" as a number and a unit, or a refusal."""

import math
import re
from functools import lru_cache

from xlpump.errors import InputError
from xlpump.units.table import UNITS, Unit, find_unit, is_unit, normalised, plain_text

_MAX_LENGTH = 100
_FEET_AND_INCHES = re.compile(r"""([+-]?)(\d+) ?(?:'|ft) ?-? ?(\d[\d. /-]*?) ?(?:"|''|in)""", re.ASCII)
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -])?(\d+)/(\d+)(?![\d.,])", re.ASCII)
_NUMBER = re.compile(r"([+-]?) ?(\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?(?![\d/])|[.,]?\d[\d.,]*)([eE][+-]?\d+)?", re.ASCII)
_TWO_LINES = re.compile(r"\d\s*\n\s*[+-]?\d")
_RAISED = re.compile(r"\d[ ]?[⁺⁻]?[⁰¹²³⁴-⁹]")
_FIXED_SPACE = re.compile(r"(?<=\d)[\u00a0\u2007\u2009\u202f](?=\d{3})")
# 1 250 and 45 000 are one number each; 100 120 may be two.
_PLAINLY_GROUPED = re.compile(r"(?:\d|\d{2,3}(?= 0))(?: \d{3})+(?:[.,]\d+)?")
_ANOTHER_NUMBER = re.compile(r"(?i)(?:\W|x|to|or|and|bis)* ?\d")
_TWO_NUMBERS = "it could be two numbers. Give one"
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}


def decimal_mark(digits: str) -> str | None:
    """The decimal mark that a number proves, or None if it has none or could have either."""
    if "." in digits and "," in digits:
        return "." if digits.rfind(".") > digits.rfind(",") else ","
    for mark, other in (".,", ",."):
        if digits.count(mark) > 1:
            return other if _GROUPED[mark].fullmatch(digits) else None
        if mark in digits and not _GROUPED[mark].fullmatch(digits):
            return mark
    return None


def leading_digits(text: str) -> str:
    """The digits and marks of the number that starts `text`, if one does."""
    match = _NUMBER.match(plain_text(text[:_MAX_LENGTH]))
    return match[2] if match else ""


def _digits_value(digits: str, decimal: str | None) -> str:
    mark = decimal_mark(digits) or decimal
    if mark is None and "," in digits:
        if _GROUPED[","].fullmatch(digits):
            raise InputError(f"the comma is ambiguous: write {digits.replace(',', '')} or {digits.replace(',', '.')}")
        raise InputError("it is not a number")
    mark = mark or "."
    separator = "," if mark == "." else "."
    whole, _, decimals = digits.partition(mark)
    if not (decimals.isdigit() or not decimals) or (separator in whole and not _GROUPED[separator].fullmatch(whole)):
        raise InputError("it is not a number")
    return re.sub(r"\D", "", whole) + "." + decimals


def _is_size(whole: str | None, top: int, bottom: int, unit: str, typed: bool) -> bool:
    """Whether a fraction is one that a ruler or a motor's plate shows. Any other may be two values with a slash."""
    in_halves = 0 < top < bottom <= 64 and top % 2 == 1 and bottom & (bottom - 1) == 0
    found = UNITS.get(normalised(unit))
    if found == UNITS["hp"]:
        return bottom <= 8 and (in_halves or (top == 1 and bottom > 1))
    if found == UNITS["ft"]:
        return in_halves and (bool(whole) or (typed and bottom <= 4))
    return in_halves and found == UNITS["in"]


def _split_number(text: str, decimal: str | None, implied: str) -> tuple[float, str]:
    if fraction := _FRACTION.match(text):
        (sign, whole, top, bottom), rest = fraction.groups(), text[fraction.end() :].strip()
        if not _is_size(whole, int(top), int(bottom), rest or implied, bool(rest)):
            raise InputError(f"{_TWO_NUMBERS}; only sizes, and feet and inches, take fractions")
        return float(sign + "1") * (int(whole or 0) + int(top) / int(bottom)), rest
    match = _NUMBER.match(text)
    if not match:
        raise InputError("it is not a number")
    rest = text[match.end() :].strip()
    if " " in match[2] and not _PLAINLY_GROUPED.fullmatch(match[2]):
        raise InputError(f"{_TWO_NUMBERS}, with no space in it")
    if _ANOTHER_NUMBER.match(rest) and not is_unit(rest):
        raise InputError(_TWO_NUMBERS)
    number = float(match[1] + _digits_value(match[2], decimal) + (match[3] or ""))
    if not math.isfinite(number):
        raise InputError("it is too large")
    return number, rest


def grouped(text: str) -> str:
    """The fixed space that a spreadsheet puts between thousands, as a mark that tidying won't turn into a plain one."""
    return _FIXED_SPACE.sub("'", text)


@lru_cache(maxsize=4096)
def split_quantity(text: str, decimal: str | None = None, implied: str = "") -> tuple[float, str]:
    """The number in `text` and its unit as typed, which is empty if there is none.

    `decimal` is the mark that the rest of the file uses, and `implied` the unit of a number that has none.
    """
    if len(text) > _MAX_LENGTH:
        raise InputError("it is too long to be a number")
    if _TWO_LINES.search(text):
        raise InputError(_TWO_NUMBERS)
    if _RAISED.search(text):
        raise InputError("its raised digit could be a power or a footnote. Leave it out")
    text = plain_text(grouped(text))
    if compound := _FEET_AND_INCHES.fullmatch(text):
        inches, rest = _split_number(compound[3], None, "in")
        if rest or inches >= 12:
            raise InputError("the inches must be a number below 12")
        return float(compound[1] + "1") * (int(compound[2]) + inches / 12), "ft"
    return _split_number(text, decimal, implied)


def parse_quantity(text: str, implied: str = "") -> tuple[float, Unit | None]:
    number, unit = split_quantity(text, None, implied)
    return number, find_unit(unit) if unit else None
