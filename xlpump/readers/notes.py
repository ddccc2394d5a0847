"""What a reader has to say, made short enough for a terminal or a message box."""

import re
from collections.abc import Iterable

from xlpump.circuit.model.reading import PROSE_TITLE, Reading, Remark
from xlpump.errors import joined

_MOST_ALIKE, _MOST_ROWS, _MOST_PROSE = 3, 6, 12
_ROW = re.compile(r"\brow (\d+)")
_PARTICULARS = re.compile(r"(?<!\w)'[^']*'(?!\w)|-?\d[\d.,]*")


def summed_up(messages: Iterable[str]) -> list[str]:
    """Messages that differ only in their rows and values are given once, with a count of the others."""
    alike: dict[str, list[str]] = {}
    for message in messages:
        alike.setdefault(_PARTICULARS.sub("", message), []).append(message)
    found = []
    for first, *others in alike.values():
        if len(others) < _MOST_ALIKE:
            found += [first, *others]
            continue
        rows = [row[1] for each in others if (row := _ROW.search(each))]
        where = f", in rows {some_of(rows, _MOST_ROWS)}" if rows else ""
        found.append(f"{first} (and {len(others):,} more like it{where})")
    return found


def some_of(names: list[str], most: int) -> str:
    return joined(names if len(names) <= most + 1 else [*names[:most], f"{len(names) - most:,} others"])


def prose_note(remarks: Iterable[Remark]) -> list[str]:
    """A file's own words under their title, or nothing if it has none."""
    lines = [f"    {each.text[:200]}" for each in dict.fromkeys(remarks)]
    if len(lines) > _MOST_PROSE:
        lines[_MOST_PROSE - 1 :] = [f"    The workbook has {len(lines) - _MOST_PROSE + 1:,} more."]
    return ["\n".join([f"{PROSE_TITLE}:", *lines])] if lines else []


def prose_notes(readings: Iterable[Reading]) -> list[str]:
    return prose_note(remark for each in readings for remark in each.prose)
