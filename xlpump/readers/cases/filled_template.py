"""A case from a template or a report: from its forms, its keyed ranges or, in format 1, its named input cells."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from xlpump.circuit.model.description import Description
from xlpump.errors import InputError
from xlpump.hydraulics.curves import MAX_POINTS
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import RANGE_NAMES, RefusedCell, Rows, read_ranges
from xlpump.readers.cases.case_tables import build_case, check_format
from xlpump.readers.cases.filled_forms import FilledForms, Slip
from xlpump.readers.cases.forms import LAYOUT_NAME, layout_of
from xlpump.readers.cases.slips import slips_of
from xlpump.readers.tables.cells import cell_value
from xlpump.units import is_blank
from xlpump.xlsx.address import Area, address
from xlpump.xlsx.book import MAX_CELLS, Book

FORMAT_NAME = "xlpump_format"
_ITEM = re.compile(r"(suction|discharge)_(pipe|equipment)(\d+)_(\w+)")
_PUMP = re.compile(r"pump(\d+)_(\w+)")


def is_template(book: Book) -> bool:
    """Whether it is a circuit's template or report. Any workbook of ours in a later format is refused."""
    versions = [name.text for name in book.names if name.name == FORMAT_NAME]
    for version in versions:
        check_format(int(version) if version.isdecimal() else version)
    return bool(versions) and any(name.name in ("flow_normal", "input_table") for name in book.names)


def _key_path(name: str) -> tuple[str | int, ...] | None:
    """Where an input cell's value goes among a case's tables; None if the name is not an input's."""
    table, _, key = name.partition("_")
    if name in schema.TOP:
        return (name,)
    if (item := _ITEM.fullmatch(name)) and item[4] in schema.LISTS[item[2]]:
        return item[1], item[2], int(item[3]), item[4]
    if pump := _PUMP.fullmatch(name):
        if pump[2] in schema.PUMP:
            return "pump", int(pump[1]), pump[2]
        if pump[2].startswith("curve_") and pump[2].removeprefix("curve_") in schema.CURVE_KEYS:
            return "pump", int(pump[1]), "curve", pump[2].removeprefix("curve_")
    return (table, key) if key in schema.TABLES.get(table, ()) else None


def _listed(tree: Any, name: str, renamed: dict[str, str]) -> Any:
    """Numbered tables as lists. Blank slots close up, so `renamed` records each one's old name."""
    if not isinstance(tree, dict):
        return tree
    if tree and all(isinstance(key, int) for key in tree):
        renamed.update({f"{name}{number}": f"{name}{slot}" for number, slot in enumerate(sorted(tree), 1)})
        return [tree[slot] for slot in sorted(tree)]
    return {key: _listed(value, f"{name}_{key}".lstrip("_"), renamed) for key, value in tree.items()}


def _areas(book: Book, names: Iterable[str]) -> list[Area]:
    areas, defined = [], {name.name: name for name in book.names if name.sheet is None}
    for name in names:
        area = book.area_of(defined[name]) if name in defined else None
        if area is None or area.size > MAX_CELLS:
            raise InputError(f"the table named {name} has been deleted or redefined. Start from a new template")
        areas.append(area)
    return areas


def _rows(book: Book, area: Area) -> Rows:
    return [
        [cell_value(book, area.sheet, (row, column)) for column in range(area.first[1], area.last[1] + 1)]
        for row in range(area.first[0], area.last[0] + 1)
    ]


def named_rows(book: Book, names: Iterable[str]) -> list[Rows]:
    return [_rows(book, area) for area in _areas(book, names)]


def _refused_at(area: Area, row: int, column: int, name: str, reason: str) -> InputError:
    place = f"{area.sheet}!{address((area.first[0] + row, area.first[1] + column))}"
    return InputError(f"{place}{f' ({name})' if name else ''}: {reason}")


def _from_ranges(book: Book, source: Path) -> Description:
    defined = {name.name for name in book.names if name.sheet is None}
    areas = _areas(book, (each for each in RANGE_NAMES if each in defined))
    try:
        return read_ranges([_rows(book, area) for area in areas], source)
    except RefusedCell as error:
        raise _refused_at(areas[error.spot.table], *error.spot[1:], error.reason) from None


def forms_of(book: Book) -> tuple[FilledForms, list[Area]]:
    forms = layout_of(_rows(book, *_areas(book, [LAYOUT_NAME])))
    areas = _areas(book, (form.name for form in forms))
    return FilledForms.of(forms, [_rows(book, area) for area in areas]), areas


def _from_forms(book: Book, source: Path) -> Description:
    filled, areas = forms_of(book)
    try:
        return filled.case(source)
    except Slip as refusal:
        first = slips_of(filled, refusal)[0]
        if not first.at:
            raise InputError(first.reason) from None
        form, row, column = first.at.place
        raise _refused_at(areas[form], row, column, first.at.name, first.reason) from None


def read_template(book: Book, source: Path) -> Description:
    if not is_template(book):
        raise InputError("it is not a workbook of a pump's case, such as pump-sizing, pump-system or a report")
    if any(name.name == LAYOUT_NAME for name in book.names):
        return _from_forms(book, source)
    in_ranges = any(name.name == "input_table" for name in book.names)
    return (_from_ranges if in_ranges else _from_named_cells)(book, source)


def _from_named_cells(book: Book, source: Path) -> Description:
    areas: dict[str, Area] = {}
    tree: dict[Any, Any] = {}
    for name in book.names:
        if name.sheet is not None or not (path := _key_path(name.name)):
            continue
        area = book.area_of(name)
        if area is None or area.size > (MAX_POINTS if "curve" in path else 1):
            raise InputError(
                f"the input cell named {name.name} has been deleted or redefined. Start from a new template"
            )
        areas[name.name] = area
        values = [cell_value(book, area.sheet, position) for position in area.positions()]
        if not all(map(is_blank, values)):
            table = tree
            for key in path[:-1]:
                table = table.setdefault(key, {})
            table[path[-1]] = values if "curve" in path else values[0]
    renamed: dict[str, str] = {}
    tables = _listed(tree, "", renamed)

    def locate(name: str, path: str) -> str:
        item = re.match(r"\D+\d+", name)
        name = renamed.get(item[0], item[0]) + name[item.end() :] if item else name
        area = areas.get(name)
        return f"{area.sheet}!{address(area.first)} ({name})" if area else path

    return build_case(tables, source, locate=locate)
