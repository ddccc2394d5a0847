"""What a heading means, by the names that engineers give a column, and its unit."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property, lru_cache
from typing import Any

from xlpump.errors import InputError, quoted, suggest
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.table import Table, is_dash, without_mark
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
_DUTY_WORDS = {"pt", "t", "temperature", "pressure", "conditions", "cond", "and"}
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
}
_WORD_FOR = {short: word for word, shorts in _SHORT_FORMS.items() for short in shorts.split()}
_FILLERS = {
    "no",
    "nr",
    "number",
    "of",
    "the",
    "pump",
    "rate",
    "volumetric",
    "volume",
    "operating",
    "op",
    "oper",
    "pumping",
    "line",
    "in",
}
# Over a heading, these words make it something else: a motor's efficiency is not the pump's.
QUALIFIERS = {"motor", "driver", "design", "max", "min", "shutoff", "casing", "rated", "seal", "test", "vendor"}
QUALIFIERS |= {"shut", "runout", "bep", "relief", "hydrotest", "electric", "electrical", "ambient"}


@dataclass(frozen=True)
class Heading:
    field: str
    unit: str = ""
    label: str = ""  # tells one curve from another
    text: str = ""  # as typed
    reference: str = ""  # the temperature that it is stated at, as "15 °C"
    reference_in_unit: bool = False  # as "kg/m3 @ 15 °C", so that another unit puts it aside
    further: bool = False  # it is known by a further name, or in another language
    mapped: bool = False  # the user has said what it is


def words(text: str) -> list[str]:
    joined = re.sub(r"(?<![a-z])([a-z])\.(?=[a-z](?![a-z]))", r"\1", plain_text(text).lower())  # S.G.
    name, condition = (
        [_WORD_FOR.get(word, word) for word in re.findall(r"[^\W_]+", part)] for part in joined.partition("@")[::2]
    )
    return [*name, *(word for word in condition if word not in _DUTY_WORDS)]


def without_reference(text: str) -> tuple[str, str]:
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
    return bool(condition) and condition <= _DUTY_WORDS | _FILLERS


def unit_and_reference(cell: Any) -> tuple[str, str]:
    """Of a cell in a row of units, such as "kg/m3 @ 15 °C" or "cP at pumping temp."."""
    text, reference = without_reference(plain_text(str(cell)))
    return bare_unit(_AT.split(text)[0] if is_as_pumped(text) else text), reference


def is_minimum(text: str) -> bool:
    return normalised(text) == "min"


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read a heading as a name and a known unit, longest unit first."""
    for cut in re.finditer(r"(?<=.)[\s(\[,_/%°]", text):
        unit = bare_unit(text[cut.start() :])
        if is_unit(unit):
            yield text[: cut.start()], unit


def name_and_unit(text: str) -> tuple[str, str]:
    """Any heading as its name and its unit, which may be empty or unknown."""
    bracketed = BRACKETED.fullmatch(text)
    return next(_splits(text[:_MAX_HEADING]), (bracketed[1], bracketed[2].strip()) if bracketed else (text, ""))


class Vocabulary:
    """The fields of one sort of table, each with its names as "name | other name".

    A file may hold a column of a `further` name beside one of the usual, and must still open. So those are told apart.
    """

    def __init__(self, names: Mapping[str, str], further: Mapping[str, str] = {}, timed: bool = False) -> None:
        """With `timed`, "min" is minutes and not a minimum."""
        self._by_words, more = (
            {self._key(words(name)): field for field, listed in each.items() for name in (field, *listed.split("|"))}
            for each in (names, further)
        )
        self._by_further_words, self._timed = more | self._by_words, timed
        self.heading: Callable[[str], Heading | None] = lru_cache(maxsize=4096)(self._heading)

    @staticmethod
    def _key(typed: list[str]) -> frozenset[str]:
        telling = set(typed) - _FILLERS
        return frozenset(set(typed) & {"pump", "elevation"} if telling == {"elevation"} else telling or typed[:1])

    @cached_property
    def _long_words(self) -> list[str]:
        return sorted({word for key in self._by_words for word in key if len(word) > 6})

    def _field(self, name: str) -> str | None:
        typed = words(name)
        if self._key(typed) not in self._by_words and len(typed) < 5:
            typed = [
                next(iter(get_close_matches(word, self._long_words, 1, 0.86)), word) if len(word) > 6 else word
                for word in typed
            ]
        return self._by_words.get(self._key(typed))

    def _further_field(self, name: str) -> str | None:
        name = _AT.split(name)[0] if is_as_pumped(name) else name
        readings = words(name), words(in_english(name))
        keys = (
            self._key([word for word in typed if word != idle])
            for idle in ("", "normal", "rated")
            for typed in readings
        )
        return next(filter(None, map(self._by_further_words.get, keys)), None)

    def _heading(self, typed: str) -> Heading | None:
        text, reference = without_reference(plain_text(without_mark(typed, "123456789")[0]).strip("#* "))
        if found := self._named(text, self._field):
            return replace(found, text=typed, reference=reference)
        found = self._named(text, self._further_field)
        return found and replace(found, text=typed, reference=reference, further=True)

    def _named(self, text: str, field_of: Callable[[str], str | None]) -> Heading | None:
        if not text or len(text) > _MAX_HEADING:
            return None
        for name, unit in _splits(text):
            if is_minimum(unit) and not self._timed:
                continue
            # "Suction P" is a pressure, not a suction in poise.
            if (field := field_of(name)) and not (unit.isalpha() and len(unit) == 1 and field_of(text)):
                return Heading(field, unit)
        bracketed = BRACKETED.fullmatch(text)
        if (field := field_of(text)) and not (bracketed and "@" in bracketed[1]):
            return Heading(field, "%" * ("%" in text))  # as in "Flow (% of rated)"
        # What is in brackets may be a unit that we don't know, which must not pass for no unit.
        if bracketed and not QUALIFIERS & set(words(bracketed[2])) and (field := field_of(bracketed[1])):
            return Heading(field, bracketed[2].strip())
        return None


Recogniser = Callable[[str], Heading | None]


def with_unit(table: Table, cell: Any, heading: Heading) -> float | str:
    """A number cell as a case would hold it: plain, or as text with its own unit or its column's."""
    number, unit = table.quantity(cell, heading.unit)
    own, of_column = UNITS.get(normalised(unit)), UNITS.get(normalised(heading.unit))
    if own and of_column and own == replace(of_column, basis=None):  # "5 bar" under "barg"
        unit = ""
    unit = unit or ("" if is_dash(heading.unit) else heading.unit)
    return f"{number!r} {unit}" if unit else number


def _spelling(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain_text(text).casefold())


class Mapped:
    """Headings by their names, or as the user maps them with --column."""

    def __init__(self, recognise: Recogniser, mapping: Mapping[str, str], fields: Iterable[str]) -> None:
        self._recognise, self._met = recognise, set[str]()
        self._targets = {typed: recognise(target) for typed, target in mapping.items()}
        for typed, target in mapping.items():
            if self._targets[typed] is None and target.strip().lower() != IGNORE:
                raise InputError(
                    f"--column: {quoted(target)} is not a column's name. {suggest(target, [*fields, IGNORE])}"
                )

    def naming(self, text: str) -> str | None:
        """The user's name for a heading, which may leave out its unit."""
        if not self._targets:
            return None
        spellings = _spelling(text), _spelling(name_and_unit(without_reference(plain_text(text))[0])[0])
        return next((typed for typed in self._targets if _spelling(typed) in spellings), None)

    def __call__(self, text: str) -> Heading | None:
        if (typed := self.naming(text)) is None:
            return self._recognise(text)
        self._met.add(typed)
        target, unit = self._targets[typed], name_and_unit(without_reference(plain_text(text))[0])[1]
        return target and replace(target, unit=target.unit or unit, text=text, further=False, mapped=True)

    def need_all_met(self) -> None:
        if unused := [typed for typed in self._targets if typed not in self._met]:
            raise InputError(f"--column: there is no heading {quoted(unused[0])}")
