"""The record of a table's columns, and the warning on one that could matter and is not used."""

import contextlib
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from xlpump.circuit.model.reading import ColumnRead, Remark
from xlpump.errors import InputError, quoted
from xlpump.readers.tables.heading_rows import is_figure
from xlpump.readers.tables.headings import IGNORE, Column, dimension_of, words
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.parts import Part, Subject
from xlpump.readers.tables.table import Row, is_dash, is_numeric, text_of
from xlpump.units.table import normalised

# What no calculation takes, whatever else a heading says. A column that has all the words of one is ignored.
_NEVER_USED = (
    "vibration|noise|sound|weight|bearing|seal|flush|ambient|hydrotest|hydrostatic|test pressure|flange|connection|size"
    "|dn|nps|baseplate|dimensions|flash|pour|design temperature|temperature class|temperature rise|pressure class"
    "|pressure rating|motor speed|motor rpm|driver speed|hydraulic power|power factor|service factor|motor load|spare"
    "|standby|qty|quantity|config|configuration|cable|torque|winding|tolerance|deviation|specific speed|input power"
    "|electrical|electric|overall efficiency|wire water|margin npsh|bep"
)
_SAMPLED = 200  # rows
_HEIGHTS = {"elevation", "head", "lift", "loss"}
_OF_THE_LIQUID = {"sg", "density", "viscosity"}  # these matter in any unit, since it may have been misread
_HYDRAULIC = {*_HEIGHTS, *_OF_THE_LIQUID, "flow", "pressure", "npsh", "npsha", "npshr"}


def ignore_the_harmless(part: Part) -> None:
    for at, column in ((at, column) for at, column in part.columns.items() if not column.field):
        found = {*words(column.heading), *words(in_english(column.heading).replace("@", " "))}
        is_a_size = normalised(column.unit) in ("mm", "in", "inch", "inches", '"') and not found & _HEIGHTS
        if is_a_size or any(found >= set(each.split()) for each in _NEVER_USED.split("|")):
            part.propose(at, field=IGNORE)


def _is_words(cell: Any) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell)) and not is_dash(cell) and not is_figure(cell)


def _could_bear(part: Part, column: Column, cells: list[Any], subject: Subject) -> bool:
    if column.dimension and not (subject.name == "list" and _OF_THE_LIQUID & _whole_words(column.heading)):
        return column.dimension in subject.bearing and any(map(is_numeric, cells))
    figures = [cell for cell in cells if is_numeric(cell) and not _is_words(cell)]
    for cell in (cell for cell in figures if isinstance(cell, str) and not cell[-1].isdecimal()):
        with contextlib.suppress(InputError):  # it has a unit of its own
            if dimension_of(part.table.quantity(cell)[1]) in subject.bearing - {"fraction"}:
                return True
    # A head with no unit, or with one that we don't know, is a head all the same.
    named = _HYDRAULIC if "length" in subject.bearing else {"flow"}
    return bool(figures and named & _whole_words(column.heading))


@lru_cache(maxsize=4096)
def _whole_words(heading: str) -> set[str]:
    """Without lone letters, so that P&ID names no pressure."""
    return set(words(re.sub(r"(?<![^\W_])\w\b", "", in_english(heading))))


def words_beside(part: Part, rows: Iterable[Row]) -> list[Remark]:
    """What these rows say in a column of notes, or in one that isn't used, each thing once."""
    columns = {
        at: each
        for at, each in part.columns.items()
        if each.field in ("", "notes") or (each.field == IGNORE and not each.dimension)
    }
    found: dict[str, Remark] = {}
    for row, at in ((x, at) for x in rows for at in (*columns, *(x.cells.keys() - part.columns.keys()))):
        cell, column = row.cells.get(at), columns.get(at, Column())
        if _is_words(cell) or (
            cell is not None and not is_dash(cell) and (column.field == "notes" or "%" in str(cell))
        ):
            text = f"{column.heading}: {text_of(cell)}" if column.heading else text_of(cell)
            found.setdefault(text, Remark(part.table.where(row.number, at), text, is_prose=True))
    return list(found.values())


def unused_columns(part: Part, rows: Sequence[Row], subject: Subject) -> list[Remark]:
    """One for each column of numbers in these rows that could bear on a result, and is neither used nor ignored."""
    remarks = []
    for at, column in part.columns.items():
        if not column.field and _could_bear(part, column, [row.cells.get(at) for row in rows[:_SAMPLED]], subject):
            name = quoted(column.heading) if column.heading else "it"
            text = f"{name} is not used. Map it, or ignore it, with xlpump map or Map a file on the ribbon"
            remarks.append(part.table.remark(None, at, text, True))
    return remarks


def _meaning(part: Part, at: int) -> tuple[str, ...]:
    column = part.columns[at]
    if column.is_used:
        return column.field, column.unit
    cells = [text_of(row.cells[at]) for row in part.rows[:_SAMPLED] if is_numeric(row.cells.get(at))]
    counts_rows = not column.unit and len(cells) > 2 and cells == [str(each + 1) for each in range(len(cells))]
    return ("numbering" if counts_rows else "",)


def columns_read(part: Part) -> tuple[ColumnRead, ...]:
    return tuple(
        ColumnRead(part.table.where(None, at), x.heading, *_meaning(part, at)) for at, x in part.columns.items()
    )
