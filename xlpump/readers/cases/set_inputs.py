"""Inputs that a program sets in a live workbook, as with `xlpump calc --set`."""

from typing import Any

from xlpump.errors import InputError
from xlpump.readers.cases.filled_template import forms_of
from xlpump.readers.cases.forms import LAYOUT_NAME, Place
from xlpump.units.names import read_system
from xlpump.xlsx.address import Position
from xlpump.xlsx.book import Book

Cells = dict[tuple[str, Position], Any]


def in_the_workbooks_units(book: Book, cells: Cells) -> Cells:
    """A program can't see the unit beside a cell, so its plain number is in the workbook's `units`, as in a case file.

    That is unless it sets the unit's cell too.
    """
    if not cells or not any(name.name == LAYOUT_NAME for name in book.names):
        return cells
    try:
        filled, areas = forms_of(book)
    except InputError:  # the workbook says so itself
        return cells

    def cell_at(place: Place) -> tuple[str, Position]:
        area = areas[place.form]
        return area.sheet, (area.first[0] + place.row, area.first[1] + place.column)

    units, found = filled.singles["units"], dict(cells)
    system = read_system(cells.get(cell_at(units.place), units.value))
    for at in filled.inputs:
        value, kind = cells.get(cell_at(at.place)), at.field.number
        if at.name and at.unit_place and kind and kind.si and isinstance(value, float):
            sheet, position = cell_at(at.unit_place)
            if (sheet, position) not in cells and book.sheet(sheet).value(position) != system.label(kind):
                found[cell_at(at.place)] = f"{value:.15g} {system.label(kind)}"
    return found
