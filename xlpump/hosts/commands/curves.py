"""Importing a vendor's curve into a live workbook."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import partial
from typing import Any

from xlpump.errors import InputError, quoted
from xlpump.hosts.commands.reporting import with_units
from xlpump.hosts.commands.steps import Asking, Step, Steps, Workspace, picked
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import closing_row
from xlpump.readers.cases.filled_template import read_template
from xlpump.readers.curves.curve_file import read_curves
from xlpump.readers.curves.vendor_curve import VendorCurve
from xlpump.reports.curve_points import CURVE_COLUMNS, curve_cell, curve_rows
from xlpump.units import Kind, System, is_blank, kinds
from xlpump.units.names import read_flag, read_system
from xlpump.units.table import find_unit, is_unit
from xlpump.xlsx.address import Area, address
from xlpump.xlsx.book import Book

_FACTS = {"speed": kinds.SPEED, "diameter": kinds.DIAMETER, "stages": kinds.COUNT}
_MOST_LISTED = 25
_TABLES = ("curve_table", "other_curves_form")


class _Cells:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.areas = {name.name: area for name in book.names if (area := book.area_of(name))}

    def values(self, name: str) -> list[Any]:
        area = self.areas.get(name)
        found = (self.book.sheet(area.sheet).value(position) for position in area.positions()) if area else ()
        return [value for value in found if not is_blank(value)]

    def whole_column(self, name: str) -> Area:
        """Down to the table's closing row, since rows inserted at its end are not in the column's name."""
        own, sheet = self.areas[name], self.book.sheet(self.areas[name].sheet)
        table = next(self.areas[each] for each in _TABLES if each in self.areas and own.first in self.areas[each])
        top = table.first[0]
        if (end := closing_row(sheet.value((row, table.first[1])) for row in range(top, table.last[0] + 1))) is None:
            raise InputError("the curves' table has no closing row. Start from a new sheet, such as Pump sizing")
        return Area(own.sheet, (top + 1, own.first[1]), (top + end - 1, own.first[1]))


def _set(area: Area, values: Iterable[float | str | None]) -> Step:
    spelled = ("" if value is None else f"t{value}" if isinstance(value, str) else f"n{value!r}" for value in values)
    return "set", area.sheet, address(area.first), *spelled


def _chosen(curves: list[VendorCurve]) -> Asking[VendorCurve | None]:
    if len(curves) == 1:
        return curves[0]
    listed = "\n".join(f"{number}. {each.name}" for number, each in enumerate(curves[:_MOST_LISTED], 1))
    if not (answer := (yield "ask", f"The file has {len(curves)} curves. Type the number of one.\n{listed}", "")):
        return None
    if not (answer.strip().isdecimal() and 1 <= int(answer) <= len(curves)):
        raise InputError(f"got {quoted(answer)}, but it takes a number from 1 to {len(curves)}")
    return curves[int(answer) - 1]


def _facts(curve: VendorCurve) -> Asking[dict[str, str | None] | None]:
    """What the curve is for, by the pump's keys. One that its file leaves in doubt is asked for."""
    found: dict[str, str | None] = {"curve_fit": None}
    for name, kind in _FACTS.items():
        value = getattr(curve, name)
        found[f"curve_{name}"] = (
            None if math.isnan(value) else f"{System.SI.from_si(value, kind):.10g} {kind.si}".strip()
        )
        if name in curve.unsettled:
            found[f"curve_{name}"] = answer = yield (
                "ask",
                f"The file isn't clear on the curve's {name}. What is it?",
                "",
            )
            if not answer:
                return None
    if not math.isnan(largest := curve.impellers[1]):
        found["max_impeller_diameter"] = f"{System.SI.from_si(largest, kinds.DIAMETER):.10g} mm"
    return found


def _point(cells: _Cells, column: str, kind: Kind, value: float | None) -> float | str | None:
    """In the unit at the head of its column. Before format 4 that was the workbook's."""
    own, units = cells.values(f"{column}_unit"), cells.values("units")
    if value is not None and own and is_unit(str(own[0])) and find_unit(own[0]).dimension == kind.dimension:
        return float(f"{find_unit(own[0]).from_si(value):.12g}")
    spelled_out = not units or f"{column}_unit" in cells.areas
    return curve_cell(value, kind, read_system(units[0]) if units else System.SI, spelled_out)


def _points(cells: _Cells, pump: str, rows: list[dict[str, float]]) -> Steps:
    first = cells.whole_column(f"{pump}_curve_flow")
    if len(rows) > first.size:  # above the last point, so that the columns' names take the new rows in
        yield "insert", first.sheet, str(first.last[0]), str(len(rows) - first.size)
    padded = [*rows, *[{}] * (first.size - len(rows))]
    for key, kind in CURVE_COLUMNS.items():
        column = f"{pump}_curve_{key}"
        yield _set(cells.whole_column(column), (_point(cells, column, kind, row.get(key)) for row in padded))


def import_curve(workspace: Workspace) -> Steps:
    cells = _Cells(Book((yield from workspace.contents())))
    if not {"curve_table", "pump_table", "pump1_curve_npshr"} <= cells.areas.keys():
        raise InputError("this workbook has no table for a curve. Start from a new sheet, such as Pump sizing")
    for path in (yield from picked("The vendor's curve")):
        number = "1"
        if cells.values("pump1_curve_flow") or any(cells.values(f"pump2_{key}") for key in schema.PUMP):
            number = (yield "ask", "Type the number of the pump. Any curve that it has will be replaced.", "1").strip()
        if not number:
            return
        if f"pump{number}_curve_flow" not in cells.areas:
            raise InputError(f"this workbook has no table for the curve of pump {quoted(number)}")
        pump, corrected = f"pump{number}", all(map(read_flag, cells.values(f"pump{number}_viscosity_correction")))
        density = WATER_DENSITY if corrected else float(read_template(cells.book, workspace.path).fluid.density)
        curve = yield from _chosen((yield from with_units(partial(read_curves, path, "", density=density))))
        if not curve or (facts := (yield from _facts(curve))) is None:
            return
        yield from _points(cells, pump, curve_rows(curve.curves.with_power_times(density / WATER_DENSITY)))
        for key, value in facts.items():
            yield _set(cells.areas[f"{pump}_{key}"], [value])
        notes = " ".join(f"{each[0].upper()}{each[1:]}." for each in curve.reading.notes)
        scaled = " It is scaled to any speed and impeller that you give for the pump."
        yield "say", f"{curve.name} is now the curve of pump {number}.{scaled} {notes}".strip()
