"""Schedules, nominal sizes and fittings from their names."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from xlpump.errors import InputError, located, quoted
from xlpump.hydraulics import Floats, fittings, piping
from xlpump.units.kinds import ANGLE, LOSS_COEFFICIENT, NUMBER, System
from xlpump.units.names import Choice, as_text, choice, name_key
from xlpump.units.reading import read
from xlpump.units.table import plain_text
from xlpump.units.text import split_quantity

_SPELLINGS = {
    r"\b(sch(edule)?|class|type|tube|pipe)(\b|(?=\d))[ .]*": "",
    r"^(\d+) (c?pvc)$": r"\2 \1",
    r"^(?:ss|stainless(?: steel)?) ?(\d+)s?$": r"\1S",
    r"^(hdpe|pe ?100|pe ?80|polyethylene)\b": "PE",
    r"^(upvc|pvc-u)\b": "PVC",
    r"^(?:pvc |awwa )*c-?90[05](?: pvc)?(?= ?dr[ -]?(14|18|25)$)": "PVC ",
    r"(?<!s)dr(?=[ -]?\d)": "SDR",
    r"^pe-?x(-?[abc])?( cts)?( ?sdr[ -]?9)?( cts)?$": "PEX SDR 9",
    r"^cpvc (cts|(cts )?sdr[ -]?11( cts)?)$": "CPVC SDR 11",
    r"^(cu\b|(?=[klm]$))": "copper ",
    r"^dip?\b": "ductile iron",
}
MATERIAL = Choice(
    tuple(piping.ROUGHNESS),
    (
        *((name, "pe") for name in ("hdpe", "mdpe", "polyethylene", "pe100", "pe80", "pe4710")),
        ("upvc", "pvc"),
        ("pvc-u", "pvc"),
    ),
)


def read_schedule(value: object) -> str:
    text = as_text(value)[:100]
    for typed, ours in _SPELLINGS.items():
        text = re.sub(typed, ours, text, flags=re.IGNORECASE)
    if name_key(text) not in map(name_key, piping.SCHEDULES) and text[:1].isalpha() and len(text) > 3:
        raise InputError(f"got {quoted(value)}. Give the bore, or one of: {', '.join(piping.SCHEDULES)}")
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
        may_be_metric = label.upper() == "DN" or (system is not System.US and number >= 16 and not (label or unit))
        if may_be_metric or unit.lower() == "mm" or not known:
            inches = ', and pipe in iron pipe sizes by inches, as "4 in"' if known else ""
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


_FITTING = choice((*fittings.FITTINGS, *fittings.BENDS, *fittings.CONES))
_DETAILED = re.compile(r"(?s)([^(]*)\(([^()]*)\)")


def _by_sizes(name: str, sizes: list[str], angle: float) -> fittings.Fitting:
    metric = "DN" if sizes[0].upper().startswith("DN") else ""
    first, second = (read_bore(metric + each.upper().removeprefix("DN"), "STD", None) for each in sizes)
    if first == second or (name == "reducer" and first < second):
        raise InputError("a reducer goes from the larger size to the smaller, and an expander the other way")
    smaller, larger = sorted((first, second))
    return fittings.Fitting(name, smaller / larger, (smaller, larger), angle)


def fitting_named(text: str) -> fittings.Fitting:
    """Such as elbow_90, bend_90(3), reducer(6x4 at 20) or ball_valve(0.75)."""
    found = _DETAILED.fullmatch(text)
    name, detail = (_FITTING(found[1]), found[2].strip()) if found else (_FITTING(text), "")
    if name in fittings.FITTINGS and not found:
        return fittings.Fitting(name)
    with located(quoted(text)):
        if name in fittings.BENDS and detail:
            return fittings.Fitting(
                name, read(detail.rstrip("Dd"), NUMBER.but(noun="a radius in bores", low=1, high=20), None)
            )
        if not detail or name not in (*fittings.CONES, *fittings.REDUCED_PORTS):
            raise InputError("brackets hold a radius or two sizes, as bend_90(3), reducer(6x4) or ball_valve(4x3)")
        detail, _, degrees = detail.partition(" at ")
        angle = read(degrees, ANGLE, System.SI) if degrees else fittings.USUAL_CONE
        if len(sizes := re.split(r" *[xX×] *", detail)) == 2:
            return _by_sizes(name, sizes, angle)
        return fittings.Fitting(
            name, read(detail, NUMBER.but(noun="a ratio of bores", low=0.2, high=1), None), None, angle
        )


def resistance_of(counts: Mapping[str, float], diameter: Floats) -> fittings.Resistance:
    return fittings.resistance([(fitting_named(name), count) for name, count in counts.items()], diameter)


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
        text = re.sub(r"(?i)^(ec|con)centric[ _]", "", as_text(typed))
        text = re.sub(r"(?<=[a-z]) ((?:DN)?\d[^\s()]* ?[x×] ?\d[^\s()]*)$", r"(\1)", text)  # reducer 6x4
        name = fitting_named(text).name + "".join(text.partition("(")[1:])
        counts[name] = counts.get(name, 0) + read(count, LOSS_COEFFICIENT.but(noun="a count", whole=True), None)
    return counts


def fittings_text(counts: Mapping[str, float]) -> str:
    return ", ".join(f"{count:g} {name}" for name, count in counts.items())
