"""A duty profile: flows with their hours, or a logger's export."""

import datetime
import re
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from xlpump.circuit.case import Case
from xlpump.circuit.studies.energy import Profile
from xlpump.errors import InputError, located, quoted
from xlpump.files import read_bytes
from xlpump.hydraulics import NAN, Array
from xlpump.hydraulics.constants import HOUR, HOURS_PER_YEAR
from xlpump.readers.tables.headings import Heading, Vocabulary, check_width, find_header, is_numeric, with_unit
from xlpump.readers.tables.table import USUAL, Dialect, Row, Table, read_tables
from xlpump.units import System, kinds, read
from xlpump.units.names import read_system
from xlpump.units.table import plain_text

_LEAP_YEAR_HOURS = 8784
_VOCABULARY = Vocabulary(
    {
        "flow": "demand|duty flow|average flow|avg flow|flow demand",
        "hours": "duration|hrs|hours per year|hours a year|hours year|annual hours|running hours|run time|h",
        "time": "timestamp|date time|datetime|time stamp|hour|hour year",
        "date": "day",
        "tariff": "price|energy price|electricity price|cost|electricity tariff|energy cost",
    }
)
_PRICE_UNIT = re.compile(r"(?i)\s*[(\[]?\s*(\S*?)\s*(?:/|\bper\b)\s*([km])wh\s*[)\]]?$")
_SHARE_OF_TIME = re.compile(
    r"(?i)(?=.*(%|percent))([\s()\[\],%]|percent(age)?|share|of|the|year|time|running|operating)+"
)
_DATES = (
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d.%m.%Y",
    "%m/%d/%Y",
    "%d/%m/%Y",
    "%d-%m-%Y",
    "%d-%b-%Y",
    "%d-%b-%y",
    "%d %b %Y",
    "%b %d, %Y",
    "%m/%d/%y",
    "%d/%m/%y",
    "%d.%m.%y",
)
_TIMES = (" %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p", "")


def _heading(text: str) -> Heading | None:
    text = plain_text(text[:200])
    if _SHARE_OF_TIME.fullmatch(text):
        return Heading("hours", "%", text=text)
    priced = _PRICE_UNIT.search(text)
    if priced and (found := _VOCABULARY.heading(text[: priced.start()] or "tariff")) and found.field == "tariff":
        return Heading("tariff", priced[0], text=text)
    return _VOCABULARY.heading(re.sub(r"(?i)\b(h|hrs?|hours)\s*/\s*(y|yr|year|a)\b", r"\1", text))


def load_profile(path: str | PathLike[str], case: Case, units: str | None = None, dialect: Dialect = USUAL) -> Profile:
    """`units` serves for a flow column that has none."""
    with located(path):
        for table in read_tables(read_bytes(Path(path)), _heading, dialect):
            if header := find_header(table, _heading, lambda fields: "flow" in fields):
                break
        else:
            raise InputError('no row names a flow column, such as "Flow (m3/h)"')
        columns: dict[str, int] = {}
        for column, heading in header.columns.items():
            if columns.setdefault(heading.field, column) != column:
                raise InputError(f"two columns look like the {heading.field}: keep one")
        rows = [row for row in table.rows[header.body :] if not table.is_comment(row) and row.cells != header.row.cells]
        notes = [f"Ignored columns: {', '.join(map(quoted, header.ignored.values()))}."] if header.ignored else []
        while (
            rows
            and isinstance(first := next(iter(rows[-1].cells.values())), str)
            and not is_numeric(first)
            and (len(rows[-1].cells) == 1 or "total" in first.lower())
        ):
            notes.append(f"Skipped {table.where(rows.pop().number)}: {quoted(first)}.")
        if not rows:
            raise InputError("it has headings but no rows")
        for row in rows:
            check_width(table, header, row)
        table.settle_decimal(
            row.cells.get(columns[name]) for row in rows for name in columns.keys() & {"flow", "hours", "tariff"}
        )
        reader = _Columns(table, rows, {name: (column, header.columns[column]) for name, column in columns.items()})
        flow = reader.numbers("flow", kinds.FLOW, read_system(units) if units else None, float(case.fluid.density))
        return Profile(flow, _hours(reader, notes), _prices(reader), tuple(notes), Path(path))


class _Columns:
    def __init__(self, table: Table, rows: list[Row], columns: dict[str, tuple[int, Heading]]) -> None:
        self.table, self.rows, self.columns = table, rows, columns

    def cells(self, name: str) -> list[Any]:
        return [row.cells.get(self.columns[name][0]) for row in self.rows]

    def numbers(
        self, name: str, kind: kinds.Kind, system: System | None = None, density: float = NAN, unit: str | None = None
    ) -> Array:
        column, heading = self.columns[name]
        heading = heading if unit is None else Heading(name, unit, text=heading.text)
        values = []
        for row in self.rows:
            try:
                cell = row.cells.get(column)
                values.append(
                    read(
                        with_unit(self.table, cell.strip("$€£ ") if isinstance(cell, str) else cell, heading),
                        kind,
                        system,
                        density,
                    )
                )
            except InputError as error:
                hint = ". Put the unit in the heading, or give --units" if "has no unit" in str(error) else ""
                raise type(error)(f"{self.table.where(row.number, column)} ({heading.text}): {error}{hint}") from None
        return np.array(values)


def _prices(reader: _Columns) -> Array | None:
    if "tariff" not in reader.columns:
        return None
    unit = reader.columns["tariff"][1].unit
    priced = _PRICE_UNIT.search(unit)
    if unit and not priced and not re.fullmatch(r"[$€£]|[A-Z]{3}", unit):
        raise InputError(f"the tariff's unit {quoted(unit)} is not known: write one such as $/kWh or EUR/MWh")
    in_cents = priced and priced[1].lower() in ("c", "ct", "cent", "cents", "p", "pence", "¢")
    per_mwh = priced and priced[2].lower() == "m"
    return reader.numbers("tariff", kinds.NUMBER, unit="") / (100 if in_cents else 1) / (1000 if per_mwh else 1)


def _hours(reader: _Columns, notes: list[str]) -> Array:
    count = len(reader.rows)
    if "hours" in reader.columns:
        if reader.columns["hours"][1].unit == "%":
            shares = reader.numbers("hours", kinds.FRACTION)
            if shares.sum() > 1.005:
                raise InputError("its shares of the year add up to more than 100 %")
            return shares * HOURS_PER_YEAR
        hours = reader.numbers("hours", kinds.HOURS) / HOUR
        if 0 < hours.sum() <= _LEAP_YEAR_HOURS * (1 + 1e-6) and not (count > 23 and (np.diff(hours) == 1).all()):
            if hours.sum() < HOURS_PER_YEAR / 2:
                notes.append(
                    f"The hours add up to only {hours.sum():,.0f}, and are taken as all the running in a year."
                )
            return hours
        if count < 24 or not (np.diff(hours) == 1).all():
            raise InputError(f"its hours add up to {hours.sum():,.0f}, but they are the hours of one year")
        step = 1.0  # a running count of the hours
    elif reader.columns.keys() & {"time", "date"}:
        step = _logging_interval(reader, notes)
    elif count in (HOURS_PER_YEAR, _LEAP_YEAR_HOURS):
        step = 1.0
    else:
        raise InputError(
            f"it has {count:,} rows with no hours or time column. Add one headed Hours, % of time or Timestamp, or give"
            " a row for each of the year's 8,760 hours"
        )
    if abs(count * step - HOURS_PER_YEAR) > 24:
        notes.append(f"The log covers {count * step:,.0f} hours, and is scaled to a year of 8,760.")
        step = HOURS_PER_YEAR / count
    return np.full(count, step)


def _readings_of_time(reader: _Columns) -> list[list[float]]:
    """The times in hours, in each way that the cells can be read."""
    parts = [reader.cells(name) for name in ("date", "time") if name in reader.columns]
    if len(parts) == 1 and all(re.fullmatch(r"\d+(\.0)?", str(cell)) for cell in parts[0]):
        heading = reader.columns.get("time", (0, Heading("")))[1]
        counted_in_hours = "hour" in heading.text.lower() or heading.unit.lower() in ("h", "hr", "hrs")
        return [[float(cell) for cell in parts[0]]] if counted_in_hours else []
    texts = [
        re.sub(r" (1899-12-30|1904-01-01) ?", " ", " ".join(map(str, cells))).strip()
        for cells in zip(*parts, strict=True)
    ]
    readings = []
    for form in (None, *(date + time for date in _DATES for time in _TIMES)):
        try:
            moments = [
                datetime.datetime.strptime(text, form) if form else datetime.datetime.fromisoformat(text)
                for text in texts
            ]
            readings.append([(moment - moments[0]).total_seconds() / HOUR for moment in moments])
        except (ValueError, TypeError):
            continue
    return readings


def _logging_interval(reader: _Columns, notes: list[str]) -> float:
    """Only the step between readings matters, so day-first and month-first dates need not be told apart."""
    regular: dict[float, int] = {}
    for hours in _readings_of_time(reader):
        steps = np.array([round(abs(later - earlier), 4) for earlier, later in pairwise(hours)])
        if len(steps) and (step := float(np.median(steps))) > 0 and (steps == step).mean() >= 0.9:
            regular[step] = min(int((steps != step).sum()), regular.get(step, len(steps)))
    if len(regular) != 1:
        raise InputError(
            "its times can't be read as evenly spaced. Write them as 2026-01-31 14:00, or add an hours column"
        )
    step, odd = regular.popitem()
    if odd:
        notes.append(f"{odd} steps of the log are not {step:g} h: each reading still counts for one step.")
    return step
