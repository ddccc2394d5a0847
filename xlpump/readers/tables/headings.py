"""What a heading means: a table of the names that engineers give each field, and the unit that decides between them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property, lru_cache
from typing import Any

from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.table import without_mark
from xlpump.units import Kind
from xlpump.units.table import UNITS, is_unit, normalised, plain_text

IGNORE = "ignore"
_MAX_HEADING = 120
BRACKETED = re.compile(r"([^(\[]+)[(\[](.*)[)\]]")
_TEMPERATURE = (
    r"(?:@|\b(?:at|bei|à|a)\b)?\s*(?<![\w.])(?:\d+\s*/\s*(?=60))?(-?\d+(?:\.\d+)?)(?:/4)?\s*(?:°|deg\.?)?\s*([CF])\b"
)
_REFERENCE = re.compile(rf"(?i)[(\[]\s*{_TEMPERATURE}\s*[)\]]|{_TEMPERATURE}")
_AT = re.compile(r"(?i)@|\bat\b")
# What may follow an @ and leave a heading's meaning as it is. "Head @ shutoff" is not the head.
_AS_PUMPED = {"pt", "t", "temperature", "pressure", "conditions", "cond", "and"}
_SHORT_FORMS = {
    "pressure": "press pres pr p",
    "suction": "suct suc inlet",
    "discharge": "disch dis outlet delivery",
    "vapor": "vapour vap",
    "temperature": "temp",
    "efficiency": "eff effy effic eta η",
    "elevation": "elev el level height",
    "viscosity": "visc",
    "flow": "capacity flowrate cap q vdot",
    "liquid": "fluid product medium",
    "differential": "diff",
    "required": "req reqd",
    "available": "avail",
    "loss": "losses friction",
    "normal": "norm nor",
    "max": "maximum",
    "min": "minimum",
    "diameter": "dia diam",
    "gravity": "gr grav",
    "specific": "sp spec",
    "impeller": "imp",
    "hydraulic": "hyd hydr",
    "continuous": "cont",
    "absorbed": "absd",
}
_WORD_FOR = {short: word for word, shorts in _SHORT_FORMS.items() for short in shorts.split()}
_FILLERS = {"no", "nr", "number", "of", "the", "pump", "rate", "volumetric", "volume", "operating", "op", "oper"}
_FILLERS |= {"pumping", "line", "in"}
# Beside one word alone, these fillers tell: a unit is part of a plant, and a unit number is a tag.
_TELLING_BESIDE = {"elevation": {"pump"}, "unit": {"no", "nr", "number"}}
# A heading that is known only without these is known less surely.
_OPTIONAL_WORDS = {"value", "values", "data", "conditions", "each", "per", "measured", "actual", "vendor", "at"}
_OPTIONAL_WORDS |= {"properties", "estimated", "est", "assumed", "expected", "calculated", "calc", "approx"}
# Over a heading, these words make it something else: a motor's efficiency is not the pump's.
QUALIFIERS = {"motor", "driver", "design", "max", "min", "shutoff", "casing", "rated", "seal", "test", "vendor"}
QUALIFIERS |= {"shut", "runout", "bep", "relief", "hydrotest", "electric", "electrical", "ambient"}


@dataclass(frozen=True)
class Column:
    """One line of a mapping."""

    field: str = ""  # empty if it is not used; IGNORE if that is known to be harmless
    unit: str = ""
    at: str = ""  # the temperature that its figures are stated at, as "15 °C"
    curve: str = ""  # in a file with several curves, the one that it is of
    flows: str = ""  # in a curve file, the letter of the column with its flows
    heading: str = ""  # as the file has it
    name: str = ""  # that, less any heading over it
    rank: int = 0  # of a proposal: where two columns claim a field, the lower has it
    given: frozenset[str] = frozenset()  # the keys that the user has set

    @property
    def is_used(self) -> bool:
        return self.field not in ("", IGNORE)

    @property
    def dimension(self) -> str:
        return dimension_of(self.unit)


def dimension_of(unit: str) -> str:
    return UNITS[normalised(unit)].dimension if is_unit(unit) else "fraction" if unit.startswith("%") else ""


def words(text: str) -> list[str]:
    apart = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", plain_text(text)).replace("'d", "d")  # FlowRate, Req'd
    joined = re.sub(r"(?<![a-z])([a-z])\.(?=[a-z](?![a-z]))", r"\1", apart.lower())  # S.G.
    name, condition = (
        [_WORD_FOR.get(word, word) for word in re.findall(r"[^\W_]+", part)] for part in joined.partition("@")[::2]
    )
    return [*name, *(word for word in condition if word not in _AS_PUMPED)]


def without_temperature(text: str) -> tuple[str, str]:
    """A heading less the temperature that it is stated at, and that temperature."""
    found = _REFERENCE.search(text[:_MAX_HEADING])
    if not found:
        return text, ""
    number, scale = filter(None, found.groups())
    return " ".join(text.replace(found[0], " ").split()), f"{number} °{scale.upper()}"


def bare_unit(text: str) -> str:
    """A unit without the brackets or the "in" around it."""
    text = re.sub(r"^in\s+(?=\S)", "", text.strip(" ,:_/#"))
    return text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]") else text


def is_as_pumped(text: str) -> bool:
    """Whether it ends with such as "@ P.T." or "at pumping temperature"."""
    condition = set(words(" ".join(_AT.split(text, maxsplit=1)[1:])))
    return bool(condition) and condition <= _AS_PUMPED | _FILLERS


def unit_and_temperature(cell: Any) -> tuple[str, str]:
    """Of a cell in a row of units, such as "kg/m3 @ 15 °C" or "cP at pumping temp."."""
    text, temperature = without_temperature(plain_text(str(cell)))
    return bare_unit(_AT.split(text)[0] if is_as_pumped(text) else text), temperature


def is_minimum(text: str) -> bool:
    return normalised(text) == "min"


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read a heading as a name and a known unit, longest unit first."""
    for cut in re.finditer(r"(?<=.)[\s(\[,_/%°]", text):
        unit = bare_unit(text[cut.start() :])
        if "_" in unit and not is_unit(unit):  # a database's names can't have a slash: density_kg_m3
            unit = re.sub("_(per_)?", "/", unit)
        if is_unit(unit):
            yield text[: cut.start()], unit


def name_and_unit(text: str) -> tuple[str, str]:
    """Any heading as its name and its unit, which may be empty or unknown."""
    bracketed = BRACKETED.fullmatch(text)
    return next(_splits(text[:_MAX_HEADING]), (bracketed[1], bracketed[2].strip()) if bracketed else (text, ""))


def unit_in(heading: str) -> str:
    """Of a heading that isn't known. A lone letter is more often a name's than a unit, as in Rev C or Reading_A."""
    text = without_temperature(plain_text(heading))[0]
    unit = name_and_unit(text)[1]
    if not unit and dimension_of(text) in ("flow", "speed", "power") and len(text) > 2:
        return text
    is_a_letter = len(unit) == 1 and unit.isalpha() and unit != "m" and text[-1] not in ")]"
    return "" if is_a_letter else unit


def takes(kind: Kind | None, unit: str) -> bool:
    """Whether a field of this kind can be in that unit. One that isn't known is refused later, by its name."""
    dimension = dimension_of(unit)
    if not (kind and dimension):
        return dimension in ("", "time", "fraction") or len(unit) == 1  # as text, Pump C has no unit
    return dimension in (kind.dimension, *kind.also) or (dimension == "fraction" and bool(kind.percent))


class Vocabulary:
    """The fields of one sort of table, each with its names as "name | other name".

    A `further` name, or one in another language, yields to a usual one where a file has both. Of the fields that share
    a name, a heading has the first whose kind takes its unit. A name that ends in ! needs a unit.
    """

    def __init__(
        self, names: Mapping[str, str], further: Mapping[str, str] = {}, kinds: Mapping[str, Kind | None] = {}
    ) -> None:
        self._kinds = kinds
        self._fields: dict[frozenset[str], list[tuple[str, int, bool]]] = {}
        for rank, table in enumerate((names, further)):
            for field, listed in table.items():
                for name in filter(None, (field, *listed.split("|"))):
                    self._fields.setdefault(self._key(words(name)), []).append((field, rank, name.endswith("!")))
        self.column: Callable[[str], Column | None] = lru_cache(maxsize=4096)(self._column)

    @staticmethod
    def _key(typed: list[str]) -> frozenset[str]:
        telling = set(typed) - _FILLERS
        return frozenset(telling | (set(typed) & _TELLING_BESIDE.get(" ".join(telling), set())) or typed[:1])

    @cached_property
    def _long_words(self) -> list[str]:
        return sorted({word for key in self._fields for word in key if len(word) > 6})

    def _readings(self, name: str) -> Iterator[tuple[list[str], int]]:
        """A name's words, from the most literal reading to the least, each with its rank."""
        typed = words(name)
        yield typed, 0
        if len(typed) < 5:
            spelt = [get_close_matches(word, self._long_words, 1, 0.86) if len(word) > 6 else [] for word in typed]
            yield [next(iter(close), word) for close, word in zip(spelt, typed, strict=True)], 0
        name = _AT.split(name)[0] if is_as_pumped(name) else name
        readings = words(name), words(in_english(name))
        yield from ((each, 1) for each in readings)
        for dropped in ({"normal"}, _OPTIONAL_WORDS, _OPTIONAL_WORDS | {"normal", "rated", "duty"}):
            yield from (([word for word in each if word not in dropped], 2) for each in readings)

    def _lookup(self, name: str, unit: str) -> Column | None:
        for typed, rank in self._readings(name):
            for field, further, needs_unit in self._fields.get(self._key(typed), ()):
                if (field not in self._kinds or takes(self._kinds[field], unit)) and (is_unit(unit) or not needs_unit):
                    return Column(field, unit, rank=rank + further)
        return None

    def _column(self, heading: str) -> Column | None:
        text, temperature = without_temperature(plain_text(without_mark(heading, "123456789")).strip("#* "))
        found = self._named(text) if 0 < len(text) <= _MAX_HEADING else None
        return found and replace(found, at=temperature)

    def _named(self, text: str) -> Column | None:
        whole, bracketed = self._lookup(text, "%" if "%" in text else ""), BRACKETED.fullmatch(text)
        for name, unit in _splits(text):
            # "Suction P" is a pressure, not a suction in poise; and "Flow min" is not in minutes.
            is_a_word = (len(unit) == 1 and unit.isalpha() and whole and not bracketed) or (is_minimum(unit) and whole)
            if not is_a_word and (found := self._lookup(name, unit)):
                return found
        if whole and not (bracketed and "@" in bracketed[1]):
            return whole
        # What is in brackets may be a unit that we don't know, which must not pass for no unit.
        if bracketed and not QUALIFIERS & set(words(bracketed[2])):
            return self._lookup(bracketed[1], bracketed[2].strip())
        return None
