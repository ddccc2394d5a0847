"""The forms of a live workbook: ranges of typed cells, each number with a unit beside it.

No key stands on a form. A hidden cell for each one, in the range named form_layout, says what its cells hold.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from xlpump.errors import InputError
from xlpump.readers.cases.case_ranges import Rows

LAYOUT_NAME = "form_layout"
# In the place of a key: a cell that is no input; the unit of the key before; a row whose label is picked from a list.
SKIP, UNIT, PICKED = "-", "unit", "?"
FITTING = "fitting."  # starts the key of a row that counts one kind of fitting
SHOWN_SCENARIO = "shown_scenario"  # an input of the sheets, and not of the case


class Form(NamedTuple):
    """What a range holds. Its shape is one of these:

    | shape | each key has | and in it |
    |---|---|---|
    | list | a row | the value, then its unit |
    | across | a row | `lead` cells, from the label to the unit, then a value for each pipe, pump or scenario |
    | rows | a column | a value for each item |
    | table | a column | the unit, a value for each node, line or point, and a closing row |
    """

    name: str
    shape: str
    table: str  # of the case; with none, the keys are whole, as flow.normal
    keys: tuple[str, ...]
    lead: int = 0

    def __str__(self) -> str:
        return " ".join([self.name, self.shape, self.table or SKIP, str(self.lead), *self.keys])

    @classmethod
    def parse(cls, text: object) -> Form:
        words = str(text).split()
        if len(words) < 5 or words[1] not in ("list", "across", "rows", "table") or not words[3].isdecimal():
            raise InputError("the hidden Solver sheet has been changed. Start from a new sheet")
        return cls(words[0], words[1], "" if words[2] == SKIP else words[2], tuple(words[4:]), int(words[3]))


class Place(NamedTuple):
    """A cell, counted from 0: which of the forms it is on, and where on that."""

    form: int
    row: int
    column: int


class Typed(NamedTuple):
    """An input as it stands on its form."""

    key: str
    value: Any
    place: Place
    unit: Any = None
    unit_place: Place | None = None
    label: Any = None  # of a row that is picked from a list


def records(index: int, form: Form, rows: Rows) -> list[list[Typed]]:
    """The inputs of each pipe, pump, point or the like. A list is one such record."""
    keyed_rows = form.shape in ("list", "across")
    lines = list(rows) if keyed_rows else list(zip(*rows, strict=True))
    keys = form.keys
    if keys[-1] == PICKED and form.table != "pipe":  # such rows say what they are, so there may be any number
        keys = (*keys, *[PICKED] * len(lines))[: len(lines)]
    if len(lines) != len(keys) or len(lines[0]) <= max(form.lead, form.shape in ("list", "table")):
        what = "row" if keyed_rows else "column"
        title = form.name.removesuffix("_form").replace("_", " ")
        raise InputError(f"a {what} has been inserted among the {title} inputs, or deleted from them. Undo that")
    first = {"across": form.lead, "table": 1}.get(form.shape, 0)
    unit_at = {"list": 1, "across": form.lead - 1, "table": 0}.get(form.shape)

    def place(line: int, at: int) -> Place:
        return Place(index, line, at) if keyed_rows else Place(index, at, line)

    def record(at: int) -> Iterator[Typed]:
        for line, key in enumerate(keys):
            if key in (SKIP, UNIT):
                continue
            typed = Typed(key, lines[line][at], place(line, at), label=lines[line][0] if key == PICKED else None)
            if keys[line + 1 : line + 2] == (UNIT,):
                yield typed._replace(unit=lines[line + 1][at], unit_place=place(line + 1, at))
            elif unit_at is None:
                yield typed
            else:
                yield typed._replace(unit=lines[line][unit_at], unit_place=place(line, unit_at))

    return [list(record(at)) for at in ([0] if form.shape == "list" else range(first, len(lines[0])))]


def layout_of(cells: Sequence[Sequence[Any]]) -> list[Form]:
    return [Form.parse(row[0]) for row in cells]
