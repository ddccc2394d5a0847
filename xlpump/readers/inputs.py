"""Whatever `xlpump report` is given: a case file, a filled template or a pump list."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from xlpump.circuit.case import Case
from xlpump.errors import located
from xlpump.files import read_bytes
from xlpump.readers.cases.case_file import parse_case
from xlpump.readers.cases.filled_template import is_template, read_template
from xlpump.readers.lists.columns import recogniser
from xlpump.readers.lists.pump_list import PumpList, Refused, read_pump_list
from xlpump.readers.tables.table import Dialect, book_tables, read_tables
from xlpump.readers.tables.text import decode
from xlpump.units import System
from xlpump.xlsx.book import Book, is_workbook


@dataclass(frozen=True)
class Input:
    path: Path
    pumps: list[Case | Refused]
    is_list: bool = False
    notes: tuple[str, ...] = ()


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
            return Input(path, [case], notes=case.notes)
        else:
            tables = read_tables(data, recogniser(mapping, set()), dialect)
        listed: PumpList = read_pump_list(tables, path, units, mapping, dialect)
    of_curves = dict.fromkeys(note for each in listed.pumps if isinstance(each, Case) for note in each.notes)
    return Input(path, listed.pumps, True, (*listed.notes, *of_curves))
