"""Whatever `xlpump report` is given: a case file, a filled template or a pump list."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Reading
from xlpump.errors import located
from xlpump.files import read_bytes
from xlpump.readers.cases.case_file import parse_case
from xlpump.readers.cases.filled_template import is_template, read_template
from xlpump.readers.lists.columns import recogniser
from xlpump.readers.lists.pump_list import PumpList, Refused, read_pump_list
from xlpump.readers.tables.sources import book_tables, read_tables
from xlpump.readers.tables.table import Dialect
from xlpump.readers.tables.text import decode
from xlpump.units import System
from xlpump.xlsx.book import Book, is_workbook


@dataclass(frozen=True)
class Input:
    path: Path
    pumps: list[Description | Refused]
    is_list: bool = False
    notes: tuple[str, ...] = ()
    reading: Reading | None = None  # of a whole list


def read_input(
    path: Path, units: System | None, mapping: Mapping[str, str], dialect: Dialect, data: bytes | None = None
) -> Input:
    """`data` is what the file holds, where that isn't saved yet."""
    with located(path):
        data = read_bytes(path) if data is None else data
        if is_workbook(data):
            book = Book(data)
            if is_template(book):
                return Input(path, [read_template(book, path)])
            tables = book_tables(book, dialect)
        # Notepad may add .txt to a case file's name.
        elif path.suffix.lower() == ".toml" or re.search(r"(?m)^\[(flow|fluid)\]", decode(data, dialect.code_page)):
            case = parse_case(data, path, units, dialect)
            return Input(path, [case], notes=tuple(_notes([case], "")))
        else:
            tables = read_tables(data, recogniser(mapping), dialect)
        listed: PumpList = read_pump_list(tables, path, units, mapping, dialect)
    return Input(path, listed.pumps, True, (*listed.reading.notes, *_notes(listed.pumps, path.name)), listed.reading)


def _notes(pumps: list[Description | Refused], already_said: str) -> list[str]:
    readings = (
        each for pump in pumps if isinstance(pump, Description) for each in pump.readings if each.file != already_said
    )
    return list(dict.fromkeys(f"{each.file}: {note}" for each in readings for note in each.notes))
