"""A test record, from a file or from cells."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import ColumnRead, Reading, Remark
from xlpump.circuit.studies.pump_test.readings import Readings
from xlpump.errors import InputError, located, quoted
from xlpump.files import read_bytes
from xlpump.readers.pump_tests.columns import dimensions_lacking, record_column
from xlpump.readers.pump_tests.layout import Column, Part, parts_of
from xlpump.readers.pump_tests.points import Points
from xlpump.readers.tables.headings import name_and_unit
from xlpump.readers.tables.sources import read_tables
from xlpump.readers.tables.table import USUAL, Dialect, Row, Table
from xlpump.units import System
from xlpump.units.table import UNITS, normalised


def _readings(parts: Sequence[Part], file: str, case: Description, system: System | None) -> Readings:
    if not parts:
        raise InputError('no row names a flow, and a head or gauges. Name yours with --column "HEADING=flow"')
    part, table = parts[0], parts[0].table
    table.settle_decimal(cell for row in part.rows for cell in row.cells.values())
    points = Points(part, case, system or case.units)
    columns, density = points.in_si()
    remarks = [*table.remarks, *points.remarks]
    remarks += [Remark("", "there is another table, which isn't used. Give each test a file", True) for _ in parts[1:2]]
    as_read = []
    for at, each in part.columns.items():
        as_read.append(
            ColumnRead(table.where(None, at), each.heading, each.field if at in part.used() else "", each.unit)
        )
        if not each.field and getattr(UNITS.get(normalised(each.unit)), "dimension", "") in dimensions_lacking(columns):
            remarks.append(
                table.remark(None, at, f"{quoted(each.heading)} isn't used. Say what it is, or ignore it", True)
            )
    return Readings(columns, density, points.places, Reading(file, (*as_read, *points.labelled), tuple(remarks)))


def load_record(
    path: Path,
    case: Description,
    system: System | None = None,
    dialect: Dialect = USUAL,
    columns: Mapping[str, str] | None = None,
) -> Readings:
    """`system` is that of columns with no unit, in place of the case's."""

    def recognise(text: str) -> Column | None:
        name, unit = name_and_unit(text)
        if not (target := (columns or {}).get(text) or (columns or {}).get(name.strip())):
            return record_column(text)
        if not (found := Column("ignore") if target == "ignore" else record_column(target)):
            raise InputError(f"--column: {quoted(target)} is not a column's name")
        return replace(found, unit=found.unit or unit)

    with located(path):
        tables = (table for table in read_tables(read_bytes(path), recognise, dialect) if not table.is_hidden)
        return _readings([part for table in tables for part in parts_of(table, recognise)], path.name, case, system)


def typed_record(rows: Sequence[Sequence[Any]], case: Description) -> Readings:
    """From cells that start with their headings, such as a range or a Python table."""
    cells = (
        {at: float(each) if type(each) is int else each for at, each in enumerate(row) if each not in (None, "")}
        for row in rows
    )
    table = Table([Row(number, row) for number, row in enumerate(cells, 1) if row])
    with located("readings"):
        return _readings(parts_of(table, record_column), "readings", case, None)
