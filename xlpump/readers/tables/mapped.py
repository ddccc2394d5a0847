"""A file's tables with the meaning of their columns: as its mapping says, and otherwise as proposed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from xlpump.circuit.model.reading import Remark
from xlpump.errors import MappingError, located, quoted
from xlpump.readers.tables.finding import Finder
from xlpump.readers.tables.heading_rows import Stack, column_of
from xlpump.readers.tables.mapping import FileMap
from xlpump.readers.tables.parts import Part, Subject
from xlpump.readers.tables.sources import read_tables
from xlpump.readers.tables.table import Dialect, Row, Table
from xlpump.readers.tables.unused import ignore_the_harmless

_PROSE_FROM_A_SHEET = 1000


@dataclass
class Mapped:
    """A file's tables, each with the meaning of its columns."""

    subject: Subject
    parts: list[Part]
    others: list[Table]  # the sheets that have none

    def require_headings(self) -> None:
        if not self.parts:
            needed = " and ".join(f"a {name} column" for name in self.subject.needs)
            raise MappingError(f"it has no row of headings that names {needed}")
        part = self.parts[0]
        if lacking := self.subject.lacking(part.columns):
            missing = f"{part.table.where(part.heading_row)}: no heading is known as the {' or the '.join(lacking)}."
            how = f'Name yours, as with --column "HEADING={lacking[0]}"'
            raise MappingError(" ".join(filter(None, [missing, self.not_known(), how])))

    def not_known(self) -> str:
        unknown = [quoted(each.heading) for each in self.parts[0].columns.values() if each.heading and not each.field]
        return f"These are not known: {', '.join(unknown[:12])}." if unknown else ""

    def remarks(self, prose: Callable[[Table, list[Row]], list[Remark]] = Table.prose) -> list[Remark]:
        """On the file as a whole, with the words of the sheets that weren't read."""
        found = [remark for part in self.parts for remark in part.table.remarks]
        for table in self.others:
            said = "it is hidden, and was not read" if table.is_hidden else f"no {self.subject.name} was found on it"
            found.append(Remark(f"sheet {table.sheet}", said))
            found += [] if table.is_hidden else prose(table, table.rows[:_PROSE_FROM_A_SHEET])
        return list(dict.fromkeys(found))


@contextmanager
def mappable(path: Path, subject: Subject) -> Iterator[None]:
    """Names the file in any refusal, and says how to map it where that would help."""
    try:
        with located(path):
            yield
    except MappingError as error:
        if error.file is None:
            how = f'To see and correct how it is read, run xlpump map "{path}" or choose Map a file on the ribbon'
            stop = "" if str(error).endswith(("?", ".")) else "."
            error.args, error.file = (f"{error}{stop} {how}",), (path, subject.name)
        raise


def _figures(part: Part, subject: Subject) -> Iterator[object]:
    numeric = [at for at, each in part.columns.items() if subject.fields.get(each.field)]
    return (cell for row in part.rows if len(row.cells) > 1 for cell in map(row.cells.get, numeric))


def mapped_tables(tables: list[Table], subject: Subject, mapping: FileMap) -> Mapped:
    """Where no row names enough, it has the likeliest, for the user to map."""
    tables = [table for table in tables if table.rows]
    wanted = [x for x in tables if x.sheet in mapping.sheets] or [x for x in tables if not x.is_hidden]
    finders = [Finder(table, subject, mapping) for table in wanted]
    parts = [part for finder in finders for part in finder.known_parts()]
    if not parts:
        guesses = [part for finder in finders for part in finder.likeliest()]
        parts = sorted(guesses, key=lambda part: -len(part.columns) * len(part.rows))[:1]
    mapping.check_headings([part.columns for part in parts], subject.name)
    for _, on_a_sheet in groupby(parts, lambda part: part.table.sheet):
        own = list(on_a_sheet)
        own[0].table.settle_decimal(cell for part in own for cell in _figures(part, subject))
    for part in parts:
        subject.settle(part)
        ignore_the_harmless(part)
    read = {part.table.sheet for part in parts}
    return Mapped(subject, parts, [table for table in tables if table.sheet not in read])


def mapped_file(data: bytes, subject: Subject, mapping: FileMap, dialect: Dialect) -> Mapped:
    def knows(text: str) -> bool:
        return any(each.field for each in mapping.applied({0: column_of(Stack((text,)), subject.recognise)}).values())

    return mapped_tables(read_tables(data, knows, mapping.dialect(dialect)), subject, mapping)
