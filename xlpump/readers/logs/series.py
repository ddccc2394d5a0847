"""The rows of one table of duties or readings, as arrays."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np

from xlpump.circuit.model.reading import ColumnRead, Remark
from xlpump.errors import InputError, MappingError, located, quoted
from xlpump.hydraulics import NAN, Array
from xlpump.hydraulics.constants import HOUR, HOURS_PER_YEAR
from xlpump.readers.logs import times
from xlpump.readers.logs.columns import BAD_QUALITY, HOURS, LOG, PERIODS, log_column, price_factor
from xlpump.readers.tables.headings import Column, bare_unit
from xlpump.readers.tables.parts import Part, labelled_value
from xlpump.readers.tables.table import AmbiguousMark, Row, Table, is_numeric, is_total, text_of
from xlpump.readers.tables.unused import columns_read, unused_columns, words_beside
from xlpump.units import Kind, System, kinds, read
from xlpump.units.table import is_unit

_ANY_FLOW = kinds.FLOW.but(low=-kinds.FLOW.high)
LEAP_YEAR_HOURS = 8784
_HOURS_IN_A_MONTH = 744
_HOURS_OF_A_YEAR = kinds.HOURS.but(low=10 * HOUR)  # so that 8.000 h can only be thousands
_SUBTOTAL, _AVERAGE = re.compile(r"(?i)[\w -]{1,30} (sub-?)?total"), re.compile(r"(?i)average")
_DURATION = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_OPC_GOOD = "192"


class Series:
    def __init__(self, part: Part, stated: Iterable[tuple[str, str]] = ()) -> None:
        self.stated_hours = dict(stated).get("hours_per_year", "")
        self.table, self.part, self.column_of = part.table, part, dict[str, int]()
        for at, column in part.used().items():
            name = "hours" if column.field in HOURS else "periods" if column.field in PERIODS else column.field
            if (first := self.column_of.setdefault(name, at)) != at:
                raise part.rivalry(first, at)
        is_duty = list(map(self._is_a_duty, part.rows))
        self.rows = [row for row, holds in zip(part.rows, is_duty, strict=True) if holds]
        self.words = [*part.above, *(row for row, holds in zip(part.rows, is_duty, strict=True) if not holds)]
        self.remarks: list[Remark] = self.table.prose(self.words)
        self.part = replace(part, rows=self.rows)
        for row in self.rows:
            part.check_width(row)

    def _hours_in(self, row: Row) -> float:
        try:
            return self.table.quantity(row.cells.get(self.column_of.get("hours", -1)))[0]
        except InputError:
            return NAN

    def _is_a_summary(self, row: Row) -> bool:
        """An average may also be a duty between the peak and the least, with hours of its own."""
        is_log = bool(self.column_of.keys() & {"date", "time"})  # whose every row may name a meter, as "Flow total"
        labels = [
            cell for cell in row.cells.values() if is_total(cell) or (not is_log and _SUBTOTAL.fullmatch(str(cell)))
        ]
        if not labels or not _AVERAGE.search(str(labels[0])) or math.isnan(own := self._hours_in(row)):
            return bool(labels)
        others = [self._hours_in(each) for each in self.part.rows if not any(map(is_total, each.cells.values()))]
        known = [each for each in others if not math.isnan(each)]
        return len(known) > 1 and (is_log or math.isclose(own, sum(known)))

    def _is_a_duty(self, row: Row) -> bool:
        first, *rest = self.table.own_cells(row).values() or [None]
        is_prose = not rest and isinstance(first, str) and (not is_numeric(first) or bool(self.table.footnote_in(row)))
        return not (is_prose or self.table.is_comment(row) or self._is_a_summary(row))

    def heading(self, name: str) -> Column:
        return self.part.columns[self.column_of[name]]

    @property
    def period(self) -> str:
        """What its hours are of, such as a day; empty if their heading doesn't say."""
        return HOURS[self.heading("hours").field] if "hours" in self.column_of else ""

    @property
    def counts_periods(self) -> bool:
        return "periods" in self.column_of and PERIODS[self.heading("periods").field] == self.period

    def cells(self, name: str) -> list[Any]:
        return self.part.cells(self.column_of[name])

    @property
    def has_shares(self) -> bool:
        return "hours" in self.column_of and self.heading("hours").unit == "%"

    def hours_in_a_year(self) -> float:
        """What its shares are of: as the mapping states, or a labelled value around the table, or the whole year."""
        labelled = [found for row in self.words if (found := _labelled_time(self.table, row))]
        hours, source = float(HOURS_PER_YEAR), "the whole year"
        if self.stated_hours:
            with located("its mapping, hours_per_year"):
                hours, source = read(self.stated_hours, kinds.HOURS, System.SI) / HOUR, "as the mapping states"
        elif yearly := [each for each in labelled if each[1]]:
            labelled.remove(yearly[0])
            row, hours = yearly[0]
            source = f"as {self.table.where(row.number)} states"
            self.remarks = [each for each in self.remarks if each not in self.table.prose([row])]
        if not 0 < hours <= LEAP_YEAR_HOURS:
            raise MappingError(f"its shares can't be of {hours:,g} hours a year, {source}")
        how = "If they are of other hours, give hours_per_year under [stated] in the mapping"
        is_assumed = source == "the whole year"
        text = f"the shares are of {hours:,.0f} hours a year, {source}"
        self.remarks.append(Remark("", f"{text}. {how}" if is_assumed else text))
        for row, _ in labelled if is_assumed else ():
            self.remarks.append(
                self.table.remark(row.number, None, f"{quoted(self.table.text_of(row))} is not used", True)
            )
        return hours

    def numbers(
        self, name: str, kind: Kind, system: System | None = None, density: float = NAN, lenient: bool = False
    ) -> Array:
        """With `lenient`, a cell that can't be read is NaN, unless most can't."""
        part, at = self.part, self.column_of[name]
        cells = [_plain(cell, name) for cell in part.cells(at)] if name != "flow" else None
        if name == "tariff":
            part = replace(part, columns=part.columns | {at: replace(part.columns[at], unit="")})
        values, errors = part.in_si(at, kind, system, density, part.numbers(at, cells))
        missing = np.flatnonzero(np.isnan(values)).tolist()
        for error in errors.values():
            if isinstance(error, AmbiguousMark):
                raise error
        if missing and (not lenient or 2 * len(missing) > len(values)):
            raise errors.get(missing[0]) or InputError(f"{part.place(self.rows[missing[0]], at)}: it is blank")
        return values

    def flows(self, system: System | None, density: float, is_log: bool) -> Array:
        flows = self.numbers("flow", _ANY_FLOW if is_log else kinds.FLOW, system, density, is_log)
        if is_log and "quality" in self.column_of:
            marks = [str(cell).lower().removesuffix(".0") for cell in self.cells("quality")]
            is_opc = _OPC_GOOD in marks
            flows[[bool(BAD_QUALITY.search(x)) or (is_opc and x.isdecimal() and int(x) < 64) for x in marks]] = NAN
        return flows

    def times(self) -> Array | None:
        """In hours; None unless most can be read."""
        columns = [(self.heading(name), self.cells(name)) for name in ("date", "time") if name in self.column_of]
        if len(columns) == 2:  # the date may stand only in each day's first row
            dates: list[Any] = list(accumulate(columns[0][1], lambda last, cell: last if cell is None else cell))
            columns[0] = columns[0][0], dates
        hours = times.likeliest(times.readings_of_time(columns)) if columns else np.array([])
        known = hours[~np.isnan(hours)]
        return hours if len(np.unique(known)) > 1 and len(known) >= 0.8 * len(hours) else None

    def prices(self, is_log: bool) -> Array | None:
        if "tariff" not in self.column_of:
            return None
        column = self.heading("tariff")
        if "wh" not in column.unit.lower():
            self.remarks.append(Remark("", f"{quoted(column.heading)} is taken as the price of a kWh"))
        return self.numbers("tariff", kinds.NUMBER, lenient=is_log) * price_factor(column.unit)

    def record(self) -> tuple[tuple[ColumnRead, ...], list[Remark]]:
        table = self.table
        remarks = [*self.remarks, *unused_columns(self.part, self.rows, LOG), *words_beside(self.part, self.rows)[:20]]
        remarks += [each for marks in table.marks.values() for each in marks]
        if hidden := sum(table.hides(row.number, self.column_of["flow"]) for row in self.rows):
            remarks.append(table.remark(None, None, f"{hidden:,} hidden rows were read all the same"))
        return columns_read(self.part), remarks


def _labelled_time(table: Table, row: Row) -> tuple[Row, float] | None:
    """A labelled number about running time, with the hours of a year if it gives them, and otherwise 0."""
    texts = [x.strip() for cell in table.own_cells(row).values() for x in re.split("[:=]", text_of(cell)) if x.strip()]
    column = log_column(texts[0]) if texts[1:] and is_numeric(texts[1]) else None
    if not column or column.field not in (*HOURS, *PERIODS):
        return None
    unit = next((each for each in (column.unit, *map(bare_unit, texts[2:3])) if is_unit(each)), "h")
    hours = labelled_value(table, texts[1], unit, _HOURS_OF_A_YEAR, System.SI) / HOUR
    is_yearly = hours > {"hours_per_year": 0, "hours": _HOURS_IN_A_MONTH}.get(column.field, math.inf)
    return row, hours if is_yearly else 0


def _plain(cell: Any, name: str) -> Any:
    """A price without its sign, and 7:30 hours in seconds."""
    if not isinstance(cell, str):
        return cell
    if name == "hours" and (clock := _DURATION.fullmatch(cell)):
        return f"{3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0)} s"
    return cell.strip("$€£ ")
