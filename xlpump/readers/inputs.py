"""Whatever `xlpump report` is given: a case file, a filled template or a pump list."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Reading, Remark
from xlpump.files import read_bytes
from xlpump.readers.cases.case_file import parse_case
from xlpump.readers.cases.filled_template import is_template, read_template
from xlpump.readers.lists.layout import LIST
from xlpump.readers.lists.pump_list import Refused, read_pump_list
from xlpump.readers.notes import prose_note, prose_notes, summed_up
from xlpump.readers.tables.mapped import mappable, mapped_file, mapped_tables
from xlpump.readers.tables.mapping import mapping_for, read_toml
from xlpump.readers.tables.other_books import is_other_book
from xlpump.readers.tables.sources import book_tables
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
    prose: frozenset[Remark] = frozenset()  # that the notes have, since it is no one pump's


def _is_a_case(path: Path, data: bytes) -> bool:
    """Notepad may add .txt to a case file's name."""
    return path.suffix.lower() == ".toml" or bool(re.search(r"(?m)^\[(flow|fluid)\]", decode(data, "latin-1")))


def read_input(
    path: Path, units: System | None, columns: Mapping[str, str], dialect: Dialect, data: bytes | None = None
) -> Input:
    """`columns` has the pairs of --column. `data` is what the file holds, where that isn't saved yet."""
    with mappable(path, LIST):
        data = read_bytes(path) if data is None else data
        book = Book(data) if is_workbook(data) and not is_other_book(data) else None
        if book and is_template(book):
            return Input(path, [read_template(book, path)])
        if not is_workbook(data) and _is_a_case(path, data):
            case = parse_case(data, path, units, dialect)
            return Input(path, [case], notes=tuple(_notes([case], "")))
        # A mapping that is named is the list's, unless it is one for the curves that the list names.
        unnamed = replace(dialect, map_file=None)
        is_for_curves = dialect.map_file and read_toml(dialect.map_file).get("kind") == "curve"
        mapping = mapping_for(path, LIST, unnamed if is_for_curves else dialect, columns)
        if book:
            mapped = mapped_tables(book_tables(book, mapping.dialect(dialect)), LIST, mapping)
        else:
            mapped = mapped_file(data, LIST, mapping, dialect)
        mapped.require_headings()
        mapping.check_options([part.columns for part in mapped.parts])
        pumps, reading, prose = read_pump_list(mapped, path, units, dialect if is_for_curves else unnamed)
    notes = (*summed_up(reading.notes), *prose_note(prose), *_notes(pumps, path.name))
    return Input(path, pumps, True, notes, reading, frozenset(prose))


def _notes(pumps: list[Description | Refused], already_said: str) -> list[str]:
    cases = (pump for pump in pumps if isinstance(pump, Description))
    readings = dict.fromkeys(each for case in cases for each in case.readings if each.file != already_said)
    notes = (f"{each.file}: {note}" for each in readings for note in (*each.notes, *prose_notes([each])))
    return summed_up(dict.fromkeys(notes))
