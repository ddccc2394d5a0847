"""Recalculating a workbook with no spreadsheet program."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from xlpump.errors import InputError, located, quoted, suggest
from xlpump.files import read_bytes, write_output
from xlpump.readers.cases.set_inputs import in_the_workbooks_units
from xlpump.sheets.calculation import calculate
from xlpump.sheets.problem_names import COPY_NOTICE, PROBLEM, TROUBLE
from xlpump.units.reading import is_number
from xlpump.xlsx import xml
from xlpump.xlsx.address import Area, address
from xlpump.xlsx.book import Book, packed
from xlpump.xlsx.calculating.engine import Place
from xlpump.xlsx.calculating.recalculation import Outcome
from xlpump.xlsx.save import left_to_excel, saved_parts
from xlpump.xlsx.sheet import Cell

_VALUES_ONLY = "This is a copy with values only. Its results don't follow changes to its inputs."
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)


@dataclass(frozen=True)
class Recalculated:
    calculated: int  # formulas
    kept: dict[str, str]  # cells that are due, and left at their stored value for Excel to calculate; and why
    errors: dict[str, str]  # cells where one of our functions gave an error, and why
    backup: Path | None = None  # of a file that was in the output's place, and may hold work
    warnings: tuple[str, ...] = ()  # why its figures may not be those that were meant


def recalculate(
    path: str | PathLike[str],
    output: str | PathLike[str],
    inputs: Mapping[str, Any] | None = None,
    freeze: bool = False,
) -> Recalculated:
    """Write a recalculated copy of a workbook.

    `inputs` sets cells first, by name or as "Sheet!B4". `freeze` replaces calls to xlpump with values.
    """
    source, target = Path(path), Path(output)
    with located(source):
        book = Book(read_bytes(source))
        if target.suffix.lower() != source.suffix.lower():
            raise InputError(f"the output's name must end in {source.suffix} too, or Excel won't open it")
        cells = {}
        for name, value in (inputs or {}).items():
            with located(quoted(name)):
                place = _place(book, name.strip())
                cells[place] = _as_entered(book, place, value)
        outcome = calculate(book, in_the_workbooks_units(book, cells), freeze)
        parts = saved_parts(book, outcome.changes)
        if outcome.kept:
            left_to_excel(book, parts)
        if freeze:
            _drop_link_to_add_in(book, parts)
    backup = write_output(target, packed(parts), [source], is_users=True)
    return Recalculated(
        outcome.calculated, outcome.kept, outcome.errors, backup, tuple(_warnings(book, cells, outcome))
    )


def _warnings(book: Book, inputs: Iterable[Place], outcome: Outcome) -> Iterator[str]:
    if inputs and not (outcome.calculated or outcome.kept):
        yield "no formula reads what was set, so no result has changed. To work a report again, use xlpump report"
    for sheet, position in inputs:
        if (cell := book.sheet(sheet).cells.get(position)) and cell.formula:
            yield f"{sheet}!{address(position)} was calculated, and now holds the value that was set"
    for area in filter(None, (book.area_of(name) for name in book.names if name.name == PROBLEM)):
        if (cell := outcome.changes[area.sheet].get(area.first)) and cell.value:
            yield f"the answers wait for {cell.value}"


def only_values(data: bytes) -> bytes:
    """A workbook with its stored results in place of all its formulas."""
    book = Book(data)

    def constant(cell: Cell) -> Cell:
        has_room = cell.formula and cell.formula.text in (PROBLEM, TROUBLE, COPY_NOTICE) and not cell.value
        return Cell(_VALUES_ONLY if has_room else cell.value)

    changes = {
        sheet: {position: constant(cell) for position, cell in book.sheet(sheet).cells.items() if cell.formula}
        for sheet in book.sheet_parts
    }
    parts = saved_parts(book, changes)
    _drop_link_to_add_in(book, parts)
    return packed(parts)


def _place(book: Book, text: str) -> Place:
    sheet, _, bare = text.rpartition("!")
    scope = book.sheet_name(sheet.strip("'").replace("''", "'")) if sheet else None
    named = [name for name in book.names if name.name.lower() == bare.lower()]
    named = [name for name in named if name.sheet == scope] or (named if scope is None else [])
    if len(named) > 1:
        raise InputError(f"several sheets have that name: write it as {named[0].sheet}!{bare}")
    area = book.area_of(named[0]) if named else Area.parse(bare, scope or "")
    if area is None and not named:
        names = [name.name for name in book.names if not name.name.startswith("_xl")]
        raise InputError(
            "it is neither a name in the workbook nor an address such as Sheet1!B4."
            f" {suggest(bare, names) if names else ''}"
        )
    if area is None or area.size > 1:
        raise InputError("it is not a single cell")
    if not area.sheet and len(book.sheet_parts) != 1:
        raise InputError(f"say which sheet, as Sheet!{bare}. The sheets are {', '.join(book.sheet_parts)}")
    return area.sheet or next(iter(book.sheet_parts)), area.first


def _as_entered(book: Book, place: Place, value: Any) -> Any:
    """Text becomes a number or a truth value as it would if typed, but never a formula."""
    if is_number(value) and math.isfinite(value):
        return float(value)
    if value is None or isinstance(value, bool):
        return value
    if not isinstance(value, str):
        raise InputError(f"got {quoted(value)}, but a cell takes a number or text")
    cell = book.sheet(place[0]).cells.get(place[1])
    if cell and book.shown_as(cell) == "text":
        return value or None
    if _NUMBER.fullmatch(value.strip()) and math.isfinite(float(value)):
        return float(value)
    if value.strip().endswith("%") and _NUMBER.fullmatch(value.strip()[:-1].strip()):
        return float(value.strip()[:-1]) / 100
    return {"": None, "TRUE": True, "FALSE": False}.get(value.strip().upper(), value)


def _drop_link_to_add_in(book: Book, parts: dict[str, bytes]) -> None:
    """Excel would still ask about an unused link. Only the last can go, because formulas count links by position."""
    links = [each.get("id", "") for each in book.root.iter("externalReference")]
    part = book.related(book.main).get(links[-1], ("", ""))[1] if links else ""
    if not part or not any(target.lower().endswith("xlpump.xlam") for _, target in book.related(part).values()):
        return
    if any(f"[{len(links)}]".encode() in parts[name] for name in (book.main, *book.sheet_parts.values())):
        return
    book.remove_part(parts, part)
    one = rf"""<(?:\w+:)?externalReference\b[^>]*["']{re.escape(links[-1])}["'][^>]*/>"""
    every = r"<(?:\w+:)?externalReferences>.*?</(?:\w+:)?externalReferences>"
    parts[book.main] = xml.substitute(every if len(links) == 1 else one, "", parts[book.main])
