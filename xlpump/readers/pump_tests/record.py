"""A test record, from a file or from cells."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Reading, Remark
from xlpump.circuit.studies.pump_test.readings import Readings
from xlpump.errors import located
from xlpump.files import read_bytes
from xlpump.readers.pump_tests.columns import TEST, dimensions_lacking
from xlpump.readers.pump_tests.points import Points
from xlpump.readers.tables.mapped import Mapped, mappable, mapped_file, mapped_tables
from xlpump.readers.tables.mapping import FileMap, mapping_for
from xlpump.readers.tables.table import USUAL, Dialect, Row, Table
from xlpump.readers.tables.unused import columns_read, unused_columns
from xlpump.units import System


def _readings(mapped: Mapped, file: str, case: Description, system: System | None) -> Readings:
    mapped.require_headings()
    part, *others = mapped.parts
    points, table = Points(part, case, system or case.units), part.table
    columns, density = points.in_si()
    another = "another table starts, which is not used. Give each test a file of its own"
    remarks = [
        *mapped.remarks(),
        *points.remarks,
        *unused_columns(part, points.rows, replace(TEST, bearing=dimensions_lacking(columns))),
        *(Remark(each.table.where(each.heading_row), another, True) for each in others[:1]),
        *(mark for row in points.rows for mark in table.marks_of(row)),
        *table.prose(points.other_rows),
    ]
    reading = Reading(file, (*columns_read(part), *points.labelled), tuple(remarks))
    return Readings(columns, density, points.places, reading)


def load_record(
    path: Path,
    case: Description,
    system: System | None = None,
    dialect: Dialect = USUAL,
    columns: Mapping[str, str] | None = None,
) -> Readings:
    """`system` is that of columns with no unit, in place of the case's."""
    with mappable(path, TEST):
        data, mapping = read_bytes(path), mapping_for(path, TEST, dialect, columns or {})
        mapped = mapped_file(data, TEST, mapping, dialect)
        mapping.check_options([each.columns for each in mapped.parts])
        return _readings(mapped, path.name, case, system)


def typed_record(rows: Sequence[Sequence[Any]], case: Description) -> Readings:
    """From cells that start with their headings, such as a range or a Python table."""
    cells = (
        {at: float(each) if type(each) is int else each for at, each in enumerate(row) if each not in (None, "")}
        for row in rows
    )
    table = Table([Row(number, row) for number, row in enumerate(cells, 1) if row])
    with located("readings"):
        return _readings(mapped_tables([table], TEST, FileMap()), "readings", case, None)
