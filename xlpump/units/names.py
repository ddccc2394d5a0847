"""Things that are typed as words: choices, pipe sizes, fittings and liquids."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from xlpump.errors import InputError, OutOfRangeError, quoted, suggest
from xlpump.hydraulics import liquids, piping
from xlpump.units.kinds import LOSS_COEFFICIENT, System
from xlpump.units.reading import is_blank, is_number, read
from xlpump.units.table import plain_text
from xlpump.units.text import split_quantity


def as_text(value: object) -> str:
    """Text as it is, and a number as it was typed."""
    if isinstance(value, str):
        return value.strip()
    if is_number(value):
        return str(value).removesuffix(".0")
    raise InputError("got nothing, but it is required" if value is None else f"got {quoted(value)}, but it takes text")


def _key(text: str) -> str:
    return re.sub(r"[\s_,-]", "", plain_text(text).lower())


@dataclass(frozen=True)
class Choice:
    """One of a few words, in any letter case, with spaces for underscores if wished."""

    options: tuple[str, ...]

    def __call__(self, value: object) -> str:
        if value in self.options:
            return str(value)
        text = "" if is_blank(value) else as_text(value)
        for option in self.options:
            if _key(option) == _key(text):
                return option
        hint = suggest(text, self.options)
        listed = f"It takes one of: {', '.join(self.options)}"
        raise InputError(
            f"got {quoted(text) if text else 'nothing'}. {hint + ' ' if hint.startswith('Did') else ''}{listed}"
        )


def choice(options: Iterable[str]) -> Choice:
    return Choice(tuple(options))


_SYSTEMS = choice(("US", "SI"))
YES_NO = choice(("yes", "no"))


def read_system(value: object) -> System:
    return System(_SYSTEMS(value))


def read_flag(value: object) -> bool:
    if isinstance(value, bool):
        return value
    # LibreOffice passes TRUE and FALSE as numbers.
    return YES_NO({"true": "yes", "1": "yes", "false": "no", "0": "no"}.get(as_text(value).lower(), value)) == "yes"


def read_schedule(value: object) -> str:
    return choice(piping.SCHEDULES)(re.sub(r"(?i)^sch(edule)?[ .]*", "", as_text(value)))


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
    if label.upper() == "DN":
        number = _SMALL_DN.get(int(number), number / 25 if number >= 100 else -1) if number % 1 == 0 else -1
    elif system is not System.US and not label and not unit and number in (20, 32, 40):
        raise InputError(f'got {quoted(size)}, which is ambiguous: write "DN{number:g}" or "NPS {number:g}"')
    if number not in known or unit.lower() not in ("", '"', "in", "inch"):
        sizes = ", ".join(map(size_name, known))
        raise InputError(
            f'got {quoted(size)}, but schedule {schedule} has the inch sizes {sizes}. Write a metric size as "DN50"'
        )
    return known[number]


_FITTING = choice(piping.FITTINGS)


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


# Trade names of single substances only: a mixture such as gasoline has no one fit.
LIQUID_ALIASES = {
    "67-63-0": "isopropanol|isopropyl alcohol|IPA",
    "64-17-5": "ethyl alcohol",
    "67-56-1": "methyl alcohol",
    "71-23-8": "propanol",
    "71-36-3": "butanol",
    "75-65-0": "tert-butanol",
    "75-28-5": "isobutane",
    "78-78-4": "isopentane",
    "540-84-1": "isooctane",
    "115-11-7": "isobutylene|isobutene",
    "115-07-1": "propene",
    "74-85-1": "ethene",
    "106-99-0": "butadiene",
    "78-93-3": "MEK|2-butanone",
    "108-10-1": "MIBK",
    "1634-04-4": "MTBE",
    "109-99-9": "THF",
    "68-12-2": "DMF|dimethylformamide",
    "67-68-5": "DMSO",
    "115-10-6": "DME",
    "107-21-1": "MEG|monoethylene glycol",
    "57-55-6": "propylene glycol|MPG",
    "95-50-1": "ODCB|ortho-dichlorobenzene|1,2-dichlorobenzene",
    "95-47-6": "ortho-xylene",
    "108-38-3": "meta-xylene",
    "106-42-3": "para-xylene",
    "75-09-2": "methylene chloride|DCM",
    "74-87-3": "methyl chloride",
    "107-06-2": "EDC|ethylene dichloride",
    "75-01-4": "VCM",
    "119-64-2": "tetralin",
    "7664-41-7": "NH3|anhydrous ammonia",
    "124-38-9": "CO2",
    "7782-50-5": "Cl2",
    "7446-09-5": "SO2|sulphur dioxide",
    "7783-06-4": "H2S|hydrogen sulphide",
}
_WATER_NAMES = "water|H2O|7732-18-5|fresh water|cooling water|hot water|potable water|demin water"
_WATER_NAMES += "|demineralized water|demineralised water|boiler feed water|BFW|steam condensate"
_GLYCOLS = {"ethyleneglycol": "ethylene", "meg": "ethylene", "eg": "ethylene"}
_GLYCOLS |= {"propyleneglycol": "propylene", "mpg": "propylene", "pg": "propylene"}


@cache
def _pure_liquids() -> dict[str, liquids.Liquid]:
    by_cas = {liquid.cas: liquid for liquid in liquids.perry_liquids()}
    named = {alias: by_cas[cas] for cas, aliases in LIQUID_ALIASES.items() for alias in aliases.split("|")}
    return {"water": liquids.WATER, **{liquid.name: liquid for liquid in by_cas.values()}, **named, **by_cas}


@cache
def _pure_liquids_by_key() -> dict[str, liquids.Liquid]:
    return {_key(name): liquid for name, liquid in _pure_liquids().items()}


def _glycol(text: str, percent: re.Match[str]) -> liquids.Liquid:
    rest = re.sub(r"(?i)\b(solution|in water|by (mass|weight))\b|[()]", "", text.replace(percent[0], ""))
    if _key(rest) not in _GLYCOLS:
        raise InputError(
            f"got {quoted(text)}, but the only solutions known are glycols in water by mass, "
            'such as "ethylene glycol 30 %"'
        )
    glycol, fraction = _GLYCOLS[_key(rest)], float(percent[1]) / 100
    if fraction > liquids.MAX_GLYCOL_FRACTION:
        raise OutOfRangeError(f"got {quoted(text)}, but the glycol fits end at 60 % by mass")
    return liquids.GlycolSolution(f"{glycol} glycol {percent[1]} %", glycol, fraction)


def read_liquid(value: object) -> liquids.Liquid:
    text = plain_text(as_text(value))[:200]
    if percent := re.search(r"(?i)(\d+(?:\.\d+)?) ?(?:wt\.?)? ?%(?: ?(?:w/w|wt))?", text):
        return _glycol(text, percent)
    key = _key(re.sub(r"(?i)^(liquid |n-(?=[a-z]+$))", "", text))
    if key in map(_key, _WATER_NAMES.split("|")):
        return liquids.WATER
    if key not in _pure_liquids_by_key():
        hint = suggest(text, _pure_liquids())
        raise InputError(
            f"got {quoted(text)}, which is not a known liquid. {hint if hint.startswith('Did') else ''}".strip(" .")
        )
    return _pure_liquids_by_key()[key]
