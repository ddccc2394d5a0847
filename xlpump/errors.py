"""The errors that bad input raises, and the error that each shows in a cell."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any


class InputError(ValueError):
    """Input that is unreadable, blank, of the wrong dimension or ambiguous."""

    cell_error = "#VALUE!"


class OutOfRangeError(InputError):
    """Input that is impossible, or outside the range of the method."""

    cell_error = "#NUM!"


class BelowScaleError(OutOfRangeError):
    """A viscosity below the start of a Saybolt scale. Its unit is sound."""


class NoSolutionError(InputError):
    """Valid input for which there is no answer, such as curves that don't cross."""

    cell_error = "#N/A"


class MappingError(InputError):
    """A fault in a table that its mapping can mend. The ribbon then opens the mapping."""

    file: tuple[Path, str] | None = None  # and what it was read as: a list, a curve or a log


class UnknownKey(InputError, KeyError):
    """A name that a table of results doesn't have."""

    def __str__(self) -> str:
        return str(self.args[0])


def require(holds: Any, message: str, error: type[OutOfRangeError] = OutOfRangeError) -> None:
    """Raise `error` unless `holds`, a truth value or an array of them, is true throughout."""
    if not (holds.all() if getattr(holds, "ndim", 0) else holds):
        raise error(message)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, key, cell or argument) in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known words, or else lists them."""
    by_lower = {name.lower(): name for name in known}
    nearest = get_close_matches(word[:80].lower(), by_lower, n=3)
    if nearest:
        return "Did you mean " + " or ".join(repr(by_lower[name]) for name in nearest) + "?"
    names = list(by_lower.values())
    return "Known: " + ", ".join(names[:30]) + (", ..." if len(names) > 30 else ".")


def quoted(value: object) -> str:
    """A user's value as it appears in a message."""
    text = f"{value:g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def listed(noun: str, names: Iterable[str], most: int = 6) -> str:
    """Such as: lines 'a', 'b' and 'c'."""
    words = list(map(quoted, names))
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return f"{noun}s {joined(words)}" if len(words) > 1 else f"{noun} {joined(words)}"


def joined(words: Sequence[str]) -> str:
    """Such as: a, b and c."""
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def dotted(path: Sequence[str]) -> str:
    """A key as a case file spells it."""
    return ".".join(
        part if re.fullmatch(r"[\w-]+", part, re.ASCII) else json.dumps(part, ensure_ascii=False) for part in path
    )
