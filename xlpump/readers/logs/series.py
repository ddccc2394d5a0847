"""The rows of one table of duties or readings, as arrays."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any

import numpy as np

from xlpump.circuit.model.reading import ColumnRead, Remark
from xlpump.errors import InputError, quoted
from xlpump.hydraulics import NAN, Array
from xlpump.readers.logs import times
from xlpump.readers.logs.columns import is_per_energy, on_prose, price_factor
from xlpump.readers.tables import leftovers
from xlpump.readers.tables.header import Header, check_width
from xlpump.readers.tables.headings import Heading, Mapped, with_unit
from xlpump.readers.tables.table import Row, Table, is_numeric
from xlpump.readers.tables.unit_notices import notice, speaks_of_units
from xlpump.units import Kind, System, kinds, read

_ANY_FLOW = kinds.FLOW.but(low=-kinds.FLOW.high)
BAD_READING = re.compile(r"(?i)\b(bad|invalid|fail|error|time ?out|no data)")
_SUBTOTAL, _AVERAGE = re.compile(r"(?i)[\w -]{1,30} (sub-?)?total"), re.compile(r"(?i)average")
_OPC_GOOD = "192"
_DEAREST_KWH = 2.0  # a "cost" above this is a sum for the row


@dataclass
class Series:
    table: Table
    header: Header
    rows: list[Row]
    mapped: Mapped
    column_of: dict[str, int] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # the rows of words among its own

    def __post_init__(self) -> None:
        table, columns = self.table, self.header.columns
        for column, heading in sorted(columns.items(), key=lambda pair: (not pair[1].mapped, pair[1].further)):
            other = columns[self.column_of.setdefault(heading.field, column)]
            if other is not heading and (other.mapped, other.further) == (heading.mapped, heading.further):
                raise InputError(
                    f"the columns {quoted(other.text)} and {quoted(heading.text)} both look like the {heading.field}."
                    f' Say which, as --column "{other.text}={heading.field}"'
                )
        self.remarks += [notice(table, row) for row in self.rows[:-1] if self._announces_units(row)][:10]
        self.rows = [row for row in self.rows if self._is_a_duty(row)]
        for row in self.rows:
            check_width(table, self.header, row)
        table.settle_decimal(
            cell for name in self.column_of.keys() & {"flow", "hours", "tariff"} for cell in self.cells(name)
        )

    def _announces_units(self, row: Row) -> bool:
        """Other words in place of a flow are a bad reading."""
        if is_numeric(row.cells.get(self.column_of["flow"])):
            return False
        columns = self.column_of.values() if len(self.table.own_cells(row)) > 1 else row.cells
        return any(speaks_of_units(str(row.cells.get(at, ""))) for at in columns)

    def _hours_in(self, row: Row) -> float:
        try:
            return self.table.quantity(row.cells.get(self.column_of.get("hours", -1)))[0]
        except InputError:
            return NAN

    def _is_a_summary(self, row: Row) -> bool:
        """An average may also be a duty between the peak and the least, with hours of its own."""
        is_log = bool(self.column_of.keys() & {"date", "time"})  # whose every row may name a meter, as "Flow total"
        labels = [
            cell
            for cell in row.cells.values()
            if leftovers.is_a_total(cell) or (not is_log and _SUBTOTAL.fullmatch(str(cell)))
        ]
        if not labels or not _AVERAGE.search(str(labels[0])) or math.isnan(own := self._hours_in(row)):
            return bool(labels)
        others = [self._hours_in(each) for each in self.rows if not any(map(leftovers.is_a_total, each.cells.values()))]
        known = [each for each in others if not math.isnan(each)]
        return len(known) > 1 and (is_log or math.isclose(own, sum(known)))

    def _is_a_duty(self, row: Row) -> bool:
        first, *rest = self.table.own_cells(row).values() or [None]
        is_a_total = self._is_a_summary(row)
        is_prose = not rest and isinstance(first, str) and (not is_numeric(first) or bool(self.table.footnote_in(row)))
        if self.table.is_comment(row) or is_a_total or is_prose:
            remark = on_prose(self.table, row, "it was skipped")
            self.remarks.append(remark._replace(matters=remark.matters and not is_a_total))
            self.titles += [str(first)] * is_prose
            return False
        return True

    def heading(self, name: str) -> Heading:
        return self.header.columns[self.column_of[name]]

    def cells(self, name: str) -> list[Any]:
        return [row.cells.get(self.column_of[name]) for row in self.rows]

    def numbers(
        self, name: str, kind: Kind, system: System | None = None, density: float = NAN, lenient: bool = False
    ) -> Array:
        """With `lenient`, a cell that can't be read is NaN, unless most can't."""
        heading, values, first = self.heading(name), [], None
        heading = replace(heading, unit="") if name == "tariff" else heading
        for row, cell in zip(self.rows, self.cells(name), strict=True):
            try:
                typed = with_unit(self.table, cell.strip("$€£ ") if isinstance(cell, str) else cell, heading)
                values.append(read(typed, kind, system, density))
            except InputError as error:
                hint = ". Put the unit in the heading, or give --units" if "has no unit" in str(error) else ""
                place = f"{self.table.where(row.number, self.column_of[name])} ({heading.text})"
                first = first or type(error)(f"{place}: {error}{hint}")
                # What is wrong with the whole file is no bad reading.
                if not lenient or hint or "ambiguous" in str(error) or "known unit" in str(error):
                    raise type(error)(f"{place}: {error}{hint}") from None
                values.append(NAN)
        if first and 2 * np.isnan(values).sum() > len(values):
            raise first
        return np.array(values)

    def flows(self, system: System | None, density: float, is_log: bool) -> Array:
        flows = self.numbers("flow", _ANY_FLOW if is_log else kinds.FLOW, system, density, is_log)
        if is_log and "quality" in self.column_of:
            marks = [str(cell).lower().removesuffix(".0") for cell in self.cells("quality")]
            is_opc = _OPC_GOOD in marks
            flows[
                [bool(BAD_READING.search(each)) or (is_opc and each.isdecimal() and int(each) < 64) for each in marks]
            ] = NAN
        return flows

    def times(self) -> Array | None:
        """In hours; None unless most can be read."""
        columns = [(self.heading(name), self.cells(name)) for name in ("date", "time") if name in self.column_of]
        if len(columns) == 2:  # the date may stand only in each day's first row
            columns[0] = (
                columns[0][0],
                list(accumulate(columns[0][1], lambda last, cell: last if cell is None else cell)),
            )
        hours = times.likeliest(times.readings_of_time(columns)) if columns else np.array([])
        known = hours[~np.isnan(hours)]
        return hours if len(np.unique(known)) > 1 and len(known) >= 0.8 * len(hours) else None

    def prices(self, is_log: bool) -> Array | None:
        if "tariff" not in self.column_of:
            return None
        heading = self.heading("tariff")
        prices = self.numbers("tariff", kinds.NUMBER, lenient=is_log) * price_factor(heading.unit)
        if not (is_per_energy(heading) or heading.mapped):
            is_high = bool(np.nanmax(prices) > _DEAREST_KWH)
            if is_high and "cost" in heading.text.lower():
                del self.column_of["tariff"]
                self.remarks.append(Remark("", f"{quoted(heading.text)} is a sum, and not the price of a kWh"))
                return None
            self.remarks.append(Remark("", f"{quoted(heading.text)} is taken as the price of a kWh", is_high))
        return prices

    def record(self) -> tuple[tuple[ColumnRead, ...], list[Remark]]:
        table, used = self.table, set(self.column_of.values())
        unused = leftovers.unused_columns(table, self.header, self.rows, used)
        remarks = [*self.remarks, *leftovers.on_header(table, self.header, used)]
        # A measured pressure is no input to a study.
        for column, text in (each for each in unused.items() if "press" not in each[1].lower()):
            remarks += filter(
                None,
                [
                    next(
                        filter(None, (leftovers.on_cell(table, row, column, text, self.mapped) for row in self.rows)),
                        None,
                    )
                ],
            )
        remarks += [each for row in self.rows for each in leftovers.on_marks(table, row, used)]
        if hidden := sum(table.hides(row.number, self.column_of["flow"]) for row in self.rows):
            remarks.append(table.remark(None, None, f"{hidden:,} hidden rows were read all the same"))
        return leftovers.columns_read(
            table, self.header, {at: name for name, at in self.column_of.items()}, unused
        ), remarks
