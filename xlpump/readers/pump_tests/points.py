"""The points of a test record, from the rows under its headings and any labelled values around them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import ColumnRead, Remark
from xlpump.circuit.studies.pump_test.readings import density_in_test
from xlpump.errors import InputError, MappingError, OutOfRangeError, located, quoted, require
from xlpump.hydraulics import NAN, Array
from xlpump.readers.pump_tests.columns import BY_PHASE, COLUMNS, FOR_HEAD, FOR_POWER, FOR_SPEED, GAUGES, record_column
from xlpump.readers.pump_tests.gauges import Dial, dial, gauge_pressures
from xlpump.readers.tables.headings import Column, bare_unit
from xlpump.readers.tables.parts import Part
from xlpump.readers.tables.table import Row, is_dash, is_numeric
from xlpump.units import System, read
from xlpump.units.table import ABSOLUTE, UNITS, VACUUM, is_unit, normalised

MAX_POINTS = 500
_MAY_BE_LABELLED = {"speed", "motor_speed", "voltage", "power_factor", "motor_efficiency", "sg", "temperature"}
_MAY_BE_LABELLED |= {key for key in COLUMNS if key.endswith(("bore", "elevation"))}
_SHUTOFF = re.compile(r"(?i)shut[ -]?(off|in)|churn|closed( valve)?|dead[ -]?head|no flow")
_NO_POINT = re.compile(r"(?i)guarant|specifi|contract|average|mean$|total|toleran|nameplate")
_MAINS = (50.0, 60.0)


class _Cell(NamedTuple):
    place: str
    number: float  # NaN for a blank
    unit: str  # its own, or else its column's; empty if neither has one
    column: Column


def _is_filled(cell: Any) -> bool:
    return cell is not None and not is_dash(cell)


def _is_a_figure(cell: Any) -> bool:
    """A number, with nothing after it but a unit."""
    rest = re.sub(r"^[-+\d.,\s]+", "", cell) if isinstance(cell, str) else ""
    return is_numeric(cell) and (not rest or is_unit(rest))


class Points:
    """`system` is that of the numbers that have no unit."""

    def __init__(self, part: Part, case: Description, system: System) -> None:
        self._part, self._table, self._case, self._system = part, part.table, case, system
        self._labelled: dict[str, _Cell] = {}
        self._places: dict[str, list[int]] = {}  # the columns of each field
        self.remarks: list[Remark] = []
        self.rows: list[Row] = []
        self.other_rows: list[Row] = []
        for at, column in part.used().items():
            if any(_is_filled(row.cells.get(at)) for row in part.rows):
                if column.field in self._places and column.field not in BY_PHASE:
                    raise part.rivalry(self._places[column.field][0], at)
                self._places.setdefault(column.field, []).append(at)
        require("flow" in self._places, "it has headings but no points")
        self._need_a_head()
        self._choose_rows()
        require(len(self.rows) > 0, "it has headings but no points")
        require(len(self.rows) <= MAX_POINTS, f"it has more than the limit of {MAX_POINTS} points")
        self._blank = np.full(len(self.rows), NAN)

    def _need_a_head(self) -> None:
        sides = {name.partition("_")[0] for name in GAUGES if name in self._places}
        if not (self._places.keys() & set(FOR_HEAD) or len(sides) == 2):
            lacking = " or ".join(f"{side} pressure" for side in ("suction", "discharge") if side not in sides)
            raise MappingError(
                f'it has no head, and no {lacking}. Name a column as in --column "P1=suction pressure". For a pump'
                " in an open sump, add a suction pressure of 0, at the height of the water"
            )

    def _take_labels(self, row: Row) -> None:
        """Such as "Speed: 2950 rpm", in one cell or in several."""
        cells = [
            (at, piece)
            for at, cell in self._table.own_cells(row).items()
            for piece in (re.split(r"\s*[:=]\s*(?=\S)", cell, maxsplit=1) if isinstance(cell, str) else [cell])
        ]
        before = len(self._labelled)
        for (_, label), (at, value), (_, after) in zip(cells, cells[1:], [*cells[2:], (0, "")], strict=False):
            found = record_column(label) if isinstance(label, str) and not is_unit(label) else None
            if found and found.field in _MAY_BE_LABELLED - self._places.keys() and _is_a_figure(value):
                unit = found.unit or (bare_unit(after) if is_unit(bare_unit(str(after))) else "")
                column = replace(found, unit=unit, heading=label)
                self._labelled[found.field] = self._cell(Row(row.number, {at: value}), at, column)
        if len(self._labelled) == before:
            self.other_rows.append(row)

    def _choose_rows(self) -> None:
        flow_at = self._places["flow"][0]
        others = [at for name, columns in self._places.items() for at in columns if name != "flow"]
        for row in self._part.above:
            self._take_labels(row)
        for row in self._part.rows:
            flow, first = row.cells.get(flow_at), next(iter(row.cells.values()))
            figures = sum(is_numeric(row.cells.get(at)) for at in others)
            if isinstance(flow, str) and _SHUTOFF.fullmatch(flow):
                self.rows.append(Row(row.number, {**row.cells, flow_at: 0.0}))
            elif self._table.is_comment(row) or not figures or (figures < 2 and flow is first and not is_numeric(flow)):
                self._take_labels(row)
            elif isinstance(first, str) and _NO_POINT.match(first):
                self.remarks.append(self._table.remark(row.number, None, f"{quoted(first)} is not a measured point"))
            else:
                self._part.check_width(row)
                self.rows.append(row)

    def _cell(self, row: Row, at: int, column: Column) -> _Cell:
        place, typed = self._table.where(row.number, at), row.cells.get(at)
        with located(place):
            number, unit = self._table.quantity(typed, column.unit) if _is_filled(typed) else (NAN, "")
        return _Cell(place, number, unit or ("" if is_dash(column.unit) else column.unit), column)

    def _cells(self, name: str) -> list[list[_Cell]]:
        """Those of each of a field's columns."""
        if name in self._labelled:
            columns = [[self._labelled[name]] * len(self.rows)]
        else:
            places = self._places.get(name, ())
            columns = [[self._cell(row, at, self._part.columns[at]) for row in self.rows] for at in places]
        for cells in columns if COLUMNS[name][0].by_system else ():
            if any(not cell.unit and abs(cell.number) > 0 for cell in cells):
                heading, unit = quoted(cells[0].column.heading), self._system.label(COLUMNS[name][0])
                if name == "suction_vacuum":
                    raise MappingError(f"{heading} has no unit. Add one to it, such as (mmHg) or (inHg)")
                self.remarks.append(Remark("", f"{heading} has no unit, and is taken to be in {unit}"))
        return columns

    def _numbers(self, name: str, density: Array) -> Array:
        """In SI. The columns of the three phases are averaged."""
        kind, columns = COLUMNS[name][0], []
        for cells in self._cells(name):
            in_percent = any(cell.number > 1 for cell in cells)
            columns.append(self._blank.copy())
            for at, (place, number, unit, _) in enumerate(cells):
                if not (np.isnan(number) or (number == 0 and name in FOR_POWER)):
                    with located(place):
                        typed = f"{number!r} {unit}" if unit else number
                        columns[-1][at] = read(typed, kind, self._system, density[at], percent=in_percent)
        return np.mean(columns, axis=0) if columns else self._blank

    def _dials(self, name: str, density: Array) -> list[Dial]:
        found, plain = [], self._system.label(COLUMNS[name][0])
        for (place, number, unit, column), liquid in zip(self._cells(name)[0], density, strict=True):
            basis = getattr(UNITS.get(normalised(column.unit)), "basis", None)
            with located(place):
                found.append(dial(number, unit or plain, basis or (VACUUM if "vacuum" in name else ""), liquid))
        return found

    def _gauges(self, flow: Array, density: Array) -> dict[str, Array]:
        dials = {name: self._dials(name, density) for name in GAUGES if name in self._places}
        one_is_absolute = any(each.basis == ABSOLUTE for column in dials.values() for each in column)
        found, atmosphere = {}, self._case.atmosphere
        for name, column in dials.items():
            heading = self._part.columns[self._places[name][0]].heading
            found[name] = gauge_pressures(column, flow, atmosphere, heading, one_is_absolute)
            for at in np.flatnonzero(found[name] < -atmosphere):
                raise OutOfRangeError(f"{self.places[at]}: {quoted(heading)} is below a full vacuum")
        if "suction_vacuum" in found:  # a record may have a column for each side of a compound gauge
            pressure, vacuum = found.get("suction_pressure", self._blank), found.pop("suction_vacuum")
            is_vacuum = np.isnan(pressure) | ((pressure == 0) & (vacuum < 0))
            found["suction_pressure"] = np.where(is_vacuum, vacuum, pressure)
        return found

    def _need_whole_points(self, columns: Mapping[str, Array]) -> None:
        gauges = columns.get("suction_pressure", self._blank) + columns.get("discharge_pressure", self._blank)
        wanted = {
            "flow": columns["flow"],
            "head, or a gauge": np.fmax.reduce([gauges, *(columns.get(name, self._blank) for name in FOR_HEAD)]),
            "speed": next((columns[name] for name in FOR_SPEED if name in columns), columns["flow"]),
        }
        for what, values in wanted.items():
            for at in np.flatnonzero(np.isnan(values)):
                raise InputError(f"{self.places[at]}: this point lacks its {what}")

    @property
    def places(self) -> tuple[str, ...]:
        return tuple(self._table.where(row.number) for row in self.rows)

    @property
    def labelled(self) -> list[ColumnRead]:
        return [ColumnRead(each.place, each.column.heading, name, each.unit) for name, each in self._labelled.items()]

    def in_si(self) -> tuple[dict[str, Array], Array]:
        """Each field's column, and the test liquid's density."""
        density = density_in_test(self._case, *(self._numbers(name, self._blank) for name in ("sg", "temperature")))
        if np.isnan(density).any():
            raise InputError("the test liquid's density isn't known. Give the case's liquid, or test.sg")
        names = (name for name in (*self._places, *self._labelled) if name not in GAUGES)
        columns = {name: self._numbers(name, density) for name in names}
        is_of_the_mains = any((abs(columns.get("frequency", self._blank) - each) < 0.5).all() for each in _MAINS)
        if is_of_the_mains and all(np.isnan(pump.driver.frequency) for pump in self._case.pumps):
            del columns["frequency"]
        columns |= self._gauges(columns["flow"], density)
        self._need_whole_points(columns)
        return columns, density
