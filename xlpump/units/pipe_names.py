"""Schedules, nominal sizes and fittings from their names."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from xlpump.errors import InputError, quoted
from xlpump.hydraulics import fittings, piping
from xlpump.units.kinds import LOSS_COEFFICIENT, System
from xlpump.units.names import as_text, choice
from xlpump.units.reading import read
from xlpump.units.table import plain_text
from xlpump.units.text import split_quantity

_SPELLINGS = {
    r"\b(sch(edule)?|class|type|tube|pipe)(\b|(?=\d))[ .]*": "",
    r"^(hdpe|pe ?100|pe ?80|polyethylene)\b": "PE",
    r"^(upvc|pvc-u)\b": "PVC",
    r"(?<!s)dr(?=[ -]?\d)": "SDR",
    r"^(cu\b|(?=[klm]$))": "copper ",
    r"^dip?\b": "ductile iron",
}


def read_schedule(value: object) -> str:
    text = as_text(value)[:100]
    for typed, ours in _SPELLINGS.items():
        text = re.sub(typed, ours, text, flags=re.IGNORECASE)
    return choice(piping.SCHEDULES)(text)


_SMALL_DN = {6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5, 80: 3, 90: 3.5}


def size_name(size: float) -> str:
    """A nominal size as it is written: 1-1/2."""
    whole, part = divmod(Fraction(size), 1)
    return "-".join(str(piece) for piece in (whole, part) if piece)


def read_bore(size: object, schedule: str, system: System | None) -> float:
    """The bore of a nominal size, written as 1.5, "1-1/2", "NPS 2" or "DN50"."""
    text = plain_text(as_text(size))
    label, digits = re.fullmatch(r"(?is)(nps|dn|) ?(.*)", text).groups()  # type: ignore[union-attr]
    known = piping.bores(schedule)
    try:
        number, unit = split_quantity(digits, None, "in")
    except InputError:
        number, unit = -1, ""
    if "SDR" in schedule:
        if unit.lower() == "mm" and number in piping.METRIC_OUTSIDES and not label:
            return piping.metric_bore(number / 1000, schedule)
        is_in_doubt = label.upper() == "DN" or (system is not System.US and number >= 16 and not (label or unit))
        if is_in_doubt or unit.lower() == "mm" or not known:
            inches = ', and pipe in iron pipe sizes by inches, as "4 in"' * bool(known)
            raise InputError(
                f'got {quoted(size)}, but metric {schedule} goes by a standard outside diameter, as "110 mm"{inches}'
            )
    if label.upper() == "DN":
        number = _SMALL_DN.get(int(number), number / 25 if number >= 100 else -1) if number % 1 == 0 else -1
    elif system is not System.US and not label and not unit and number in (20, 32, 40):
        raise InputError(f'got {quoted(size)}, which is ambiguous: write "DN{number:g}" or "NPS {number:g}"')
    if number not in known or unit.lower() not in ("", '"', "in", "inch"):
        sizes = ", ".join(map(size_name, known))
        raise InputError(
            f'got {quoted(size)}, but schedule {schedule} has the inch sizes {sizes}. Write a metric size as "DN50",'
            " or give the bore"
        )
    return known[number]


_FITTING = choice(fittings.FITTINGS)


def read_fittings(value: Any) -> dict[str, float]:
    """Counts by name, from a table or from text such as "2 elbow_90, globe_valve"."""
    if isinstance(value, Mapping):
        pairs = list(value.items())
    else:
        items = [item.strip() for item in re.split(r"[,;+\n]", as_text(value)) if item.strip()]
        if not items:
            raise InputError('got nothing, but it takes fittings such as "2 elbow_90, globe_valve"')
        matches = [re.fullmatch(r"(?s)(?:(\d+) *(?:[x×*] )? *)?(.*)", item) for item in items]
        pairs = [(match[2], match[1] or 1) for match in matches if match]
    counts: dict[str, float] = {}
    for typed, count in pairs:
        name = _FITTING(typed)
        counts[name] = counts.get(name, 0) + read(count, LOSS_COEFFICIENT.but(noun="a count", whole=True), None)
    return counts


def fittings_text(counts: Mapping[str, float]) -> str:
    return ", ".join(f"{count:g} {name}" for name, count in counts.items())
