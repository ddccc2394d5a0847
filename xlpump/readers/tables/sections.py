"""A table in parts, each under headings of its own: a later part may have other columns or other units."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from xlpump.readers.tables.headings import Header, Recogniser, bare_unit, figures_in, find_header, without_reference
from xlpump.readers.tables.table import Row, Table, is_dash
from xlpump.units.table import is_unit

_ROWS_OF_HEADINGS = 4


@dataclass
class Section:
    header: Header
    rows: list[Row] = field(default_factory=list)


def with_new_units(header: Header, row: Row) -> Header | None:
    """If the row is one of units."""
    columns = dict(header.columns)
    cells = {column: without_reference(str(cell)) for column, cell in row.cells.items() if not is_dash(cell)}
    for column, (text, reference) in cells.items():
        heading, unit = columns.get(column), bare_unit(text)
        if not (is_unit(unit) if unit else heading and heading.reference):
            return None
        if heading:
            columns[column] = replace(heading, unit=unit or heading.unit, reference=reference or heading.reference)
    return replace(header, columns=columns) if cells.keys() & columns.keys() else None


def _later_header(
    table: Table, index: int, last: Header, recognise: Recogniser, enough: Callable[[set[str]], bool]
) -> Header | None:
    cells = table.rows[index].cells.values()
    if any(figures_in(table, table.rows[index])):
        return None
    if in_new_units := with_new_units(last, table.rows[index]):
        return replace(in_new_units, first=index, body=index + 1)
    if len(cells) < 2 or not any(isinstance(cell, str) and recognise(cell) for cell in cells):
        return None
    found = find_header(table, recognise, enough, index, _ROWS_OF_HEADINGS)
    if not found or found.first > index:
        return None
    # Headings that are repeated for a new page may leave out their row of units.
    repeated = found.row.cells == last.row.cells and table.rows[found.body - 1] is found.row
    return replace(last, first=index, body=found.body) if repeated else found


def sections(table: Table, first: Header, recognise: Recogniser, enough: Callable[[set[str]], bool]) -> list[Section]:
    found, index = [Section(first)], first.body
    while index < len(table.rows):
        if later := _later_header(table, index, found[-1].header, recognise, enough):
            if (later.columns, later.ignored) != (found[-1].header.columns, found[-1].header.ignored):
                found.append(Section(later))
            index = later.body
        else:
            found[-1].rows.append(table.rows[index])
            index += 1
    return found
