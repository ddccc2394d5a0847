"""The TEXT function, for the common formats of numbers and dates."""

import datetime
import re
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from xlpump.xlsx.calculating.syntax import Untrusted
from xlpump.xlsx.calculating.values import CellError, number, shown, sound, text

_LITERAL = r'"[^"]*"|\\.|[ $€£°+()/:=<>~^&!\'-]'
_NUMBER = re.compile(
    rf"(?P<before>(?:{_LITERAL})*)(?:(?!,)(?P<whole>[#,]*[0,]*)(?<!,)(?P<point>\.(?P<places>0*#*))?(?:E(?P<sign>[+-])(?P<power>0+))?)"
    rf"(?P<after>(?:{_LITERAL}|%)*)"
)
_DATE_PART = re.compile(rf"(?i)yyyy|yy|m{{1,4}}|d{{1,4}}|hh?|ss?|AM/PM|{_LITERAL}|[.,]")
_MONTHS = "January February March April May June July August September October November December"
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_FIRST_SURE_DAY = 61  # Excel counts a 29 February 1900


def moment(serial: float, epoch: datetime.datetime) -> datetime.datetime:
    if serial < 0:
        raise CellError("#NUM!")
    if epoch.year < 1900 and serial < _FIRST_SURE_DAY:
        raise Untrusted("it takes a date before March 1900")
    return epoch + datetime.timedelta(seconds=round(serial * 86400))


def _literally(code: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)', lambda found: found[1] or found[2] or "", code)


def fixed(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) if value.as_tuple().exponent < -places else value  # type: ignore[operator]


def _as_number(value: float, form: re.Match[str], signed: bool) -> str:
    size = shown(abs(value)) * 100 ** re.sub(r'"[^"]*"|\\.', "", form["after"]).count("%")
    places, least, exponent = form["places"] or "", form["whole"].count("0"), ""
    if form["power"]:
        if form["whole"] != "0":
            raise Untrusted("its TEXT format isn't on the list")
        power = size.adjusted() if size else 0
        power += fixed(size.scaleb(-power), len(places)) >= 10
        size = size.scaleb(-power)
        exponent = f"E{'-' if power < 0 else form['sign'].strip('-')}{abs(power):0{len(form['power'])}}"
    size = fixed(size, len(places))
    whole, _, decimals = f"{size:.{len(places)}f}".partition(".")
    whole = whole.lstrip("0").zfill(least)
    whole = re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", whole) if "," in form["whole"] else whole
    point = "." if form["point"] else ""
    digits = whole + point + decimals.rstrip("0").ljust(places.count("0"), "0") + exponent
    digits = digits if form["whole"] or form["point"] else ""
    sign = "-" if signed and value < 0 and size else ""
    return sign + _literally(form["before"]) + digits + _literally(form["after"])


def _as_date(value: float, code: str, epoch: datetime.datetime) -> str:
    parts = _DATE_PART.findall(code)
    if "".join(parts) != code or re.search(r"(?i)mmmmm|s\.|(?<!y)yyy(?!y)", code):
        raise Untrusted("its TEXT format isn't on the list")
    if value < 0:
        raise CellError
    fields = [each.lower() for each in parts if each[0].isalpha()]
    minutes = [
        each in ("m", "mm")
        and ("".join(fields[max(at - 1, 0) : at])[:1] == "h" or "".join(fields[at + 1 : at + 2])[:1] == "s")
        for at, each in enumerate(fields)
    ]
    has_date = any(each[0] in "ymd" and not is_minute for each, is_minute in zip(fields, minutes, strict=True))
    when = moment(value if has_date else value + 1000, epoch)
    month, day = _MONTHS.split()[when.month - 1], _DAYS.split()[when.weekday()]
    words = {
        "yyyy": str(when.year),
        "mmmm": month,
        "mmm": month[:3],
        "dddd": day,
        "ddd": day[:3],
        "am/pm": "AM" if when.hour < 12 else "PM",
    }
    hour = (when.hour % 12 or 12) if "am/pm" in fields else when.hour
    numbers = {"y": when.year % 100, "m": when.month, "d": when.day, "h": hour, "s": when.second}
    filled = iter(
        words.get(each) or f"{when.minute if is_minute else numbers[each[0]]:0{len(each)}}"
        for each, is_minute in zip(fields, minutes, strict=True)
    )
    return "".join(next(filled) if each[0].isalpha() else _literally(each) for each in parts)


def formatted(value: Any, code: Any, epoch: datetime.datetime) -> str:
    sound(value)
    sections = re.findall(r'((?:"[^"]*"|\\.|[^;])*)(?:;|$)', text(code) + ";")[:-1]
    if len(sections) > 3 or "@" in sections[-1] or not sections[0]:
        raise Untrusted("its TEXT format isn't on the list")
    try:
        figure = None if isinstance(value, bool) or value == "" else number(value)
    except CellError:
        figure = None
    if figure is None:
        return text(value)
    at = 1 if figure < 0 and len(sections) > 1 else 2 if figure == 0 and len(sections) > 2 else 0
    if form := _NUMBER.fullmatch(sections[at]):
        return _as_number(figure, form, signed=at == 0)
    return _as_date(figure, sections[at], epoch)
