"""The rows that head a table: its headings, any groups over them, and any units under them."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from xlpump.readers.tables.headings import (
    BRACKETED,
    QUALIFIERS,
    Column,
    bare_unit,
    is_as_pumped,
    is_minimum,
    name_and_unit,
    unit_and_temperature,
    unit_in,
    without_temperature,
    words,
)
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric, text_of
from xlpump.units.table import UNITS, is_unit, normalised, plain_text

Recogniser = Callable[[str], Column | None]
_STANDARD = re.compile(r"(?i)\b(std|standard|reference|base)\.? cond\w*\.?")  # 60 °F is within a kelvin
_FIGURE = re.compile(r"[+-]?[.,]?\d[\d.,:/ '+-]*(?:[eET][\d:.+Z-]+)?(.*)", re.DOTALL)
_MOST_ROWS_EACH_WAY = 2
_DUTIES = {"normal", "rated", "design", "nominal", "max"}


class Stack(NamedTuple):
    """One column's headings, from the top down, and what a row of units says of it."""

    names: tuple[str, ...] = ()
    unit: str = ""
    at: str | None = None  # empty if it is said to be as pumped
    is_new_unit: bool = False  # it is from a later row, and so replaces the heading's own


class Headings(NamedTuple):
    stacks: dict[int, Stack]
    first: int  # the index of the first of its rows
    body: int  # and that of the row after the last


def is_figure(cell: Any) -> bool:
    """A number with or without a unit, or a date."""
    if not isinstance(cell, str):
        return isinstance(cell, float | datetime.date | datetime.timedelta)
    if cell.replace(".", "").isdecimal():
        return True
    found = _FIGURE.match(cell) if is_numeric(cell) and not is_unit(cell) else None
    return bool(found and (not found[1] or is_unit(found[1])))


def _apart(name: str) -> tuple[str, str]:
    """A heading over others, and its unit in brackets. In "210 mm" the unit is a figure's, and stays."""
    if found := BRACKETED.fullmatch(name):
        return found[1], f"({found[2]})"
    text, unit = name_and_unit(plain_text(name))
    is_its_unit = unit and unit == unit_in(name) and not (is_minimum(unit) or any(map(str.isdigit, text)))
    return (text.strip(" ,"), f"({unit})") if is_its_unit else (name, "")


def _joined(names: tuple[str, ...]) -> str:
    """With the unit last, where "Pressure (barg)" stands over "Suction"."""
    split = list(map(_apart, names[:-1]))
    units = [] if BRACKETED.fullmatch(names[-1]) else [unit for _, unit in split if unit][-1:]
    return " ".join(" ".join([*(name for name, _ in split), names[-1], *units]).split())


def _recognised(names: tuple[str, ...], unit: str, recognise: Recogniser) -> Column | None:
    """By all its names, or else without the upper ones, unless those would make it something else."""
    for start in range(len(names)):
        over, text = " ".join(names[:start]), _STANDARD.sub("15 °C", _joined(names[start:]))
        if QUALIFIERS & set(words(over)) or (over and not unit and is_unit(bare_unit(text)) and len(text) > 3):
            break
        found = recognise(text)
        if unit and not (found and found.unit):
            found = recognise(f"{text} ({unit})")
        if found:
            return replace(found, at=found.at or without_temperature(_STANDARD.sub("15 °C", plain_text(over)))[1])
    return None


@lru_cache(maxsize=8192)
def column_of(stack: Stack, recognise: Recogniser) -> Column:
    """The proposal for one column, from its headings alone."""
    unit, names = stack.unit, stack.names
    text = " ".join(names)
    found = _recognised(names, unit, recognise)
    if found is None:
        own = _joined(names) if names else ""
        found = Column(unit=unit or unit_in(own), at=without_temperature(plain_text(own))[1])
    elif unit and stack.is_new_unit:
        found = replace(found, unit=unit)
    elif is_unit(unit) and UNITS[normalised(unit)] != UNITS.get(normalised(found.unit)):
        found = replace(
            found, unit=f"{found.unit} or {unit}" if found.unit else unit
        )  # which is refused, if it is used
    heading = " ".join(filter(None, [text, stack.at and f"@ {stack.at}", unit and f"({unit})"]))
    return replace(
        found, heading=heading, name=names[-1] if names else "", at=found.at if stack.at is None else stack.at
    )


def _known(stacks: dict[int, Stack], recognise: Recogniser) -> dict[int, tuple[str, ...]]:
    columns = {at: column_of(stack, recognise) for at, stack in stacks.items()}
    return {at: (each.field, each.unit, each.at, each.curve) for at, each in columns.items() if each.field}


def _with_unit(stack: Stack, cell: str, is_new: bool) -> Stack:
    unit, temperature = unit_and_temperature(cell)
    at = temperature or ("" if is_as_pumped(cell) else None if unit and stack.unit and is_new else stack.at)
    return Stack(stack.names, unit or stack.unit, at, is_new)


def _texts(table: Table, row: Row) -> dict[int, str] | None:
    """Those of a row under the headings, unless it has figures. A temperature says what a column is stated at."""
    texts = {}
    for at, cell in row.cells.items():
        if not isinstance(cell, str) or (is_numeric(cell) and not is_unit(cell) and not without_temperature(cell)[1]):
            return None
        if not is_dash(bare_unit(cell)):
            texts[at] = cell
    return texts


def _says_a_unit(cell: str) -> bool:
    unit = unit_and_temperature(cell)[0]
    return is_unit(unit) or not unit


def in_new_units(table: Table, stacks: dict[int, Stack], row: Row, used: set[int]) -> dict[int, Stack] | None:
    """If a later row is one of units. A cell that isn't understood is a unit too, so that the old one doesn't stay."""
    texts = _texts(table, row) or {}
    units = {at: unit_and_temperature(cell)[0] for at, cell in texts.items() if at in used and _says_a_unit(cell)}
    is_plain = any(len(unit) > 1 and not is_minimum(unit) for unit in units.values())
    if not units or not (is_plain or units.keys() == texts.keys() & used):
        return None
    return stacks | {at: _with_unit(stacks[at], cell, True) for at, cell in texts.items() if at in stacks}


def _with_row_under(
    table: Table, stacks: dict[int, Stack], index: int, recognise: Recogniser
) -> dict[int, Stack] | None:
    row = table.rows[index]
    is_apart = row.number > table.rows[index - 1].number + 1 and not table.turned_from
    texts = {
        at: text for at, text in (_texts(table, row) or {}).items() if (text,) != stacks.get(at, Stack()).names[-1:]
    }
    has_duties = any(_DUTIES & set(words(text)) for text in texts.values())
    units = {at for at, text in texts.items() if _says_a_unit(text) and not (has_duties and is_minimum(text))}
    units &= stacks.keys()
    longer, group = dict(stacks), Stack()
    for at in sorted({*stacks, *texts}):
        group = stacks.get(at, group)  # in a text file, a merged heading is its text and then blanks
        if is_apart and at in texts and at not in units and recognise(texts[at]):
            longer[at] = Stack((texts[at],))  # under a block of labels, a known heading stands by itself
        elif at in texts:
            named = group._replace(names=(*group.names, texts[at]))
            is_a_name = has_duties or not units or _names_it(named, recognise)
            longer[at] = named if at not in units and is_a_name else _with_unit(group, texts[at], False)
    # A title or a labelled value has no headings under it that are its own, and a title is not under headings.
    is_a_title = len({each.names for each in stacks.values()}) == 1 or list(table.own_cells(row)) == [min(stacks)]
    is_a_title |= any(is_figure(name) for each in stacks.values() for name in each.names)
    if is_a_title and any(len(longer[at].names) > len(stacks.get(at, Stack()).names) for at in texts):
        return None
    before, after = _known(stacks, recognise), _known(longer, recognise)
    gains = any(before.get(at) != each for at, each in after.items())
    count, were = len(set(after.values())), len(set(before.values()))
    is_of_duties = sum(bool(words(text)) and set(words(text)) <= {*_DUTIES, "min"} for text in texts.values()) > 1
    return longer if is_of_duties or (units and 2 * count >= were) or (gains and count >= were) else None


def _with_labels_under(stacks: dict[int, Stack], row: Row, recognise: Recogniser) -> dict[int, Stack] | None:
    """Sizes or speeds under one heading, as 250, 230 and 210 are under Head."""
    longer, group, groups = dict(stacks), Stack(), []
    for at in sorted({*stacks, *row.cells}):
        group = stacks.get(at, group)
        text = text_of(row.cells.get(at, ""))
        if is_unit(bare_unit(text)) and not text.isdecimal():  # the other columns' units may share their row
            longer[at] = _with_unit(group, text, False)
        elif text and not is_dash(text) and (text,) != group.names[-1:]:
            longer[at] = group._replace(names=(*group.names, text))
            groups.append(group)
            if not column_of(longer[at], recognise).curve or at == min(stacks):
                return None
    return longer if len(set(groups)) < len(groups) else None


def _names_it(stack: Stack, recognise: Recogniser) -> bool:
    return bool(column_of(stack, recognise).field or QUALIFIERS & set(words(stack.names[-1])))


def _groups(table: Table, above: Row, stacks: dict[int, Stack]) -> dict[int, str]:
    groups, current = {}, ""
    for at in range(max(*stacks, *above.cells) + 1):
        if at in above.cells:
            current = groups[at] = text_of(above.cells[at])
        elif at not in stacks or table.copies:
            current = ""
        elif current:
            groups[at] = current
        if at not in stacks:  # a heading with none under it stands over its own column only
            current = ""
    return groups


def _with_row_over(table: Table, stacks: dict[int, Stack], row: Row, recognise: Recogniser) -> dict[int, Stack] | None:
    """A row over the headings is a title or a labelled value, unless it tells what some of them are."""
    cells = list(table.own_cells(row).values())
    names = [stack.names for stack in stacks.values()]
    starts_at_left = min(row.cells) <= min(stacks)
    if not cells or table.is_comment(row) or not all(isinstance(cell, str) for cell in cells):
        return None
    if starts_at_left and not is_figure(cells[0]) and any(map(is_figure, cells)):
        return None
    if starts_at_left and len(cells) == 1 and not any(is_figure(each[-1]) for each in names if each):
        return None
    taller = dict(stacks)
    for at, group in _groups(table, row, stacks).items():
        stack = stacks.get(at, Stack())
        taller[at] = stack if (group,) == stack.names[:1] else stack._replace(names=(group, *stack.names))
    before, after = _known(stacks, recognise), _known(taller, recognise)
    gains = any(before.get(at) != each for at, each in after.items()) or len(set(names)) < len(names)
    qualifies = not starts_at_left and any(QUALIFIERS & set(words(cell)) for cell in cells if len(cell.split()) < 4)
    return taller if qualifies or (gains and 2 * len(after) >= len(before)) else None


def headings_at(table: Table, index: int, recognise: Recogniser, top: int = 0) -> Headings:
    """The row at `index` as a row of headings, with the rows that belong to it, from `top` on."""
    rows, first, body = table.rows, index, index + 1
    stacks = {at: Stack((text_of(cell),)) for at, cell in rows[index].cells.items()}
    while body < min(len(rows), index + 1 + _MOST_ROWS_EACH_WAY):
        longer = _with_row_under(table, stacks, body, recognise)
        if not (longer := longer or _with_labels_under(stacks, rows[body], recognise)):
            break
        stacks, body = longer, body + 1
    while first > max(top, index - _MOST_ROWS_EACH_WAY) and rows[first - 1].number == rows[first].number - 1:
        if not (taller := _with_row_over(table, stacks, rows[first - 1], recognise)):
            break
        stacks, first = taller, first - 1
    return Headings(dict(sorted(stacks.items())), first, body)
