"""A table in parts, each under headings of its own: a later part may have other columns or other units."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from xlpump.readers.tables.header import Header, figures_in, find_header
from xlpump.readers.tables.headings import Heading, Recogniser, is_as_pumped, is_minimum, unit_and_reference
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric
from xlpump.units.table import is_unit

_ROWS_OF_HEADINGS = 4


@dataclass
class Section:
    header: Header
    rows: list[Row] = field(default_factory=list)


def _in_unit(heading: Heading, cell: str) -> Heading:
    unit, reference = unit_and_reference(cell)
    if reference or is_as_pumped(cell) or (unit and heading.reference_in_unit):
        heading = replace(heading, reference=reference, reference_in_unit=bool(unit and reference))
    return replace(heading, unit=unit or heading.unit)


def with_new_units(header: Header, row: Row, wholly: bool = False) -> Header | None:
    """If the row is one of units. A cell that isn't understood is a unit too, so that the old one doesn't stay."""
    if any(type(cell) is float for cell in row.cells.values()):
        return None
    cells = {column: unit_and_reference(cell) for column, cell in row.cells.items() if not is_dash(cell)}
    stated = {column for column, heading in header.columns.items() if heading.reference}
    known = {column for column, (unit, _) in cells.items() if (is_unit(unit) if unit else column in stated)}
    if not known & header.columns.keys():
        return None
    if unknown := cells.keys() - known:
        is_plain = any(
            len(cells[column][0]) > 1 and not is_minimum(cells[column][0]) for column in known & header.columns.keys()
        )
        if wholly or not is_plain or any(is_numeric(row.cells[column]) for column in unknown):
            return None
    columns = {at: _in_unit(each, str(row.cells[at])) if at in cells else each for at, each in header.columns.items()}
    return replace(header, columns=columns)


def _later_headings(
    table: Table, index: int, last: Header, recognise: Recogniser, enough: Callable[[set[str]], bool]
) -> Header | None:
    cells = table.rows[index].cells.values()
    if len(cells) < 2 or not any(isinstance(cell, str) and recognise(cell) for cell in cells):
        return None
    found = find_header(table, recognise, enough, index, _ROWS_OF_HEADINGS)
    if not found or found.first > index:
        return None
    # Headings that are repeated for a new page may leave out their row of units.
    repeated = found.row.cells == last.row.cells and table.rows[found.body - 1] is found.row
    return replace(last, first=index, body=found.body) if repeated else found


def _later_header(
    table: Table, index: int, last: Header, recognise: Recogniser, enough: Callable[[set[str]], bool]
) -> Header | None:
    row = table.rows[index]
    if any(figures_in(table, row)):
        return None
    # A heading such as GPM is a unit too.
    if not with_new_units(last, row, wholly=True) and (found := _later_headings(table, index, last, recognise, enough)):
        return found
    in_new_units = with_new_units(last, row)
    return in_new_units and replace(in_new_units, first=index, body=index + 1)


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
    return [each for each in found if each.rows] or found
