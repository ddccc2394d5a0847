"""The times of a log's readings, in hours."""

import contextlib
import datetime
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from xlpump.hydraulics import NAN, Array
from xlpump.hydraulics.constants import HOUR
from xlpump.readers.tables.headings import Column
from xlpump.units.table import UNITS, normalised

_START = datetime.datetime(1899, 12, 30)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_CLOCK = re.compile(
    r"(?i)(?<!\d)(\d{1,2})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|utc|[+-]\d\d:?\d\d)?$"
)
_NUMBERS = re.compile(r"(?i)(?:[a-z]{2,9}\.?,? )??(\d{1,4}|[a-z]{3,9})[-/. ]+(\d{1,2}|[a-z]{3,9})[-/., ]+(\d{1,4}),?")
_SPREADSHEET_DAYS, _UNIX_SECONDS = (20_000, 80_000), (6e8, 5e9)


def _day(text: str, day_first: bool) -> float:
    parts = _NUMBERS.fullmatch(text)
    if not parts:
        return NAN
    first, second, third = parts.groups()
    if len(first) == 4 and first.isdecimal():
        year, month, day = first, second, third
    else:
        day_leads = second.isalpha() or (day_first and first.isdecimal()) or ("." in text and first.isdecimal())
        year, month, day = (third, second, first) if day_leads else (third, first, second)
    with contextlib.suppress(ValueError):
        number = int(month) if month.isdecimal() else _MONTHS.index(month[:3].lower()) + 1
        return (datetime.datetime(int(year) + 2000 * (len(year) < 3), number, int(day)) - _START).days
    return NAN


def _hours(text: str, day_first: bool) -> float:
    clock = _CLOCK.search(text)
    date = text[: clock.start()].rstrip(" T") if clock else text
    hours = 0.0
    if clock:
        hour, minute, second, half, zone = clock.groups()
        hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
        hours += int(minute) / 60 + float((second or "0").replace(",", ".")) / HOUR
        if zone and zone[0] in "+-":
            hours -= int(f"{zone[0]}1") * (int(zone[1:3]) + int(zone[-2:]) / 60)
    return hours + (24 * _day(date, day_first) if date or not clock else 0)


def is_a_time(cell: Any) -> bool:
    if isinstance(cell, str):
        return not all(np.isnan(_hours(cell[:60], day_first)) for day_first in (True, False))
    return isinstance(cell, datetime.date)


def _as_text(cell: Any, is_time_of_day: bool) -> str:
    if isinstance(cell, datetime.timedelta):
        return f"{_START + cell:%H:%M:%S}"
    if isinstance(cell, datetime.date) and is_time_of_day:
        return f"{cell:%H:%M:%S}"
    if is_time_of_day and re.fullmatch(r"\d{1,2}(\.0)?", str(cell)):
        return f"{float(cell):.0f}:00"
    return "" if cell is None else str(cell)


def _counted(cells: Sequence[Any], column: Column) -> Array | None:
    """Plain numbers: a time since the start, a spreadsheet's days, or the seconds since 1970."""
    if all(isinstance(cell, datetime.timedelta) for cell in cells) and max(cells).days:  # a time since the start
        return np.array([cell.total_seconds() / HOUR for cell in cells])
    plain = [re.fullmatch(r"\d+([.,]\d+)?", str(cell)) for cell in cells]
    if 2 * sum(map(bool, plain)) <= len(cells):
        return None
    numbers = np.array([float(each[0].replace(",", ".")) if each else NAN for each in plain])
    unit, middle = UNITS.get(normalised(column.unit)), np.nanmedian(numbers)
    if unit and unit.dimension == "time":
        return numbers * unit.size / HOUR
    if "hour" in column.heading.lower():
        return numbers
    if column.heading.lower() == "day" or _SPREADSHEET_DAYS[0] < middle < _SPREADSHEET_DAYS[1]:
        return numbers * 24
    return next(
        (numbers / HOUR / each for each in (1, 1000) if _UNIX_SECONDS[0] < middle / each < _UNIX_SECONDS[1]),
        numbers * NAN,
    )


def readings_of_time(columns: Sequence[tuple[Column, Sequence[Any]]]) -> Iterator[Array]:
    """From a date or a time column, or both: with the day first, and with the month first. NaN can't be read."""
    if len(columns) == 1 and (counted := _counted(columns[0][1], columns[0][0])) is not None:
        yield counted
        return
    texts = [
        " ".join(_as_text(cell, at == 1) for at, cell in enumerate(cells)).strip()
        for cells in zip(*(cells for _, cells in columns), strict=True)
    ]
    texts = [re.sub(r" 00:00:00 ", " ", text) for text in texts]
    for day_first in (True, False):
        hours = np.array([_hours(text, day_first) for text in texts])
        if not (hours > 24).any():  # times of day alone, which start again at midnight
            known = ~np.isnan(hours)
            hours[known] += 24 * np.concatenate([[0], np.cumsum(np.diff(hours[known]) < -12)])[: known.sum()]
        yield hours


def likeliest(readings: Iterator[Array]) -> Array:
    """The one that reads most, keeps its order and is shorter: 1 to 5 March, and not 3 January to 3 May."""

    def faults(hours: Array) -> tuple[int, int, float]:
        known = hours[~np.isnan(hours)]
        steps = np.diff(known)
        return -len(known), min((steps < 0).sum(), (steps > 0).sum()), float(np.abs(steps).sum())

    return min(readings, key=faults)
