"""Things that are typed as words: texts, choices and flags."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from xlpump.errors import InputError, quoted, suggest
from xlpump.units.kinds import System
from xlpump.units.reading import is_blank, is_number
from xlpump.units.table import find_unit, is_unit, plain_text


def as_text(value: object) -> str:
    """Text as it is, and a number as it was typed."""
    if isinstance(value, str):
        return value.strip()
    if is_number(value):
        return str(value).removesuffix(".0")
    raise InputError("got nothing, but it is required" if value is None else f"got {quoted(value)}, but it takes text")


@lru_cache(maxsize=4096)
def name_key(text: str) -> str:
    return re.sub(r"[\s_,-]", "", plain_text(text).lower())


@dataclass(frozen=True)
class Choice:
    """One of a few words, in any letter case, with spaces for underscores if wished."""

    options: tuple[str, ...]
    other_names: tuple[tuple[str, str], ...] = ()  # each with its option

    def __call__(self, value: object) -> str:
        if value in self.options:
            return str(value)
        text = "" if is_blank(value) else as_text(value)
        for name, option in (*zip(self.options, self.options, strict=True), *self.other_names):
            if name_key(name) == name_key(text):
                return option
        hint = suggest(text, self.options)
        listed = f"It takes one of: {', '.join(self.options)}"
        raise InputError(
            f"got {quoted(text) if text else 'nothing'}. {hint + ' ' if hint.startswith('Did') else ''}{listed}"
        )


def choice(options: Iterable[str]) -> Choice:
    return Choice(tuple(options))


class UnitChoice(Choice):
    """One of a few units, in any of its spellings. A pressure's may say gauge or absolute."""

    def __call__(self, value: object) -> str:
        if isinstance(value, str) and is_unit(value):
            typed = find_unit(value)
            for option in self.options:
                unit = find_unit(option)
                if (unit.dimension, unit.zero) == (typed.dimension, typed.zero) and math.isclose(unit.size, typed.size):
                    return option
        return super().__call__(value)


_SYSTEMS = choice(("US", "SI"))
YES_NO = choice(("yes", "no"))


def read_system(value: object) -> System:
    return System(_SYSTEMS(value))


def read_flag(value: object) -> bool:
    if isinstance(value, bool):
        return value
    # LibreOffice passes TRUE and FALSE as numbers.
    return YES_NO({"true": "yes", "1": "yes", "false": "no", "0": "no"}.get(as_text(value).lower(), value)) == "yes"
