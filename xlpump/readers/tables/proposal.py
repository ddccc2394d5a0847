"""Finding a file's tables and proposing what their columns are, wherever its mapping doesn't say."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from xlpump.circuit.model.reading import Remark
from xlpump.errors import MappingError, located, quoted
from xlpump.readers.tables.heading_rows import Headings, Stack, column_of, headings_at, in_new_units, is_figure
from xlpump.readers.tables.headings import Column, bare_unit
from xlpump.readers.tables.mapping import FileMap
from xlpump.readers.tables.parts import Part, Subject
from xlpump.readers.tables.sources import read_tables
from xlpump.readers.tables.table import TURNED, Dialect, Row, Table, is_numeric, text_of
from xlpump.readers.tables.unused import ignore_the_harmless
from xlpump.units.table import is_unit

_ROWS_BEFORE_HEADINGS = 60
_MOST_TURNED = 500
_PROSE_FROM_A_SHEET = 1000


@dataclass
class Mapped:
    """A file's tables, each with the meaning of its columns."""

    subject: Subject
    parts: list[Part]
    others: list[Table]  # the sheets that have none

    def lacking(self, columns: Mapping[int, Column]) -> list[str]:
        fields = {each.field for each in columns.values()}
        return [name for name, enough in self.subject.needs.items() if not fields & enough]

    def require_headings(self) -> None:
        if not self.parts:
            needed = " and ".join(f"a {name} column" for name in self.subject.needs)
            raise MappingError(f"it has no row of headings that names {needed}")
        part = self.parts[0]
        if lacking := self.lacking(part.columns):
            missing = f"{part.table.where(part.heading_row)}: no heading is known as the {' or the '.join(lacking)}."
            how = f'Name yours, as with --column "HEADING={lacking[0]}"'
            raise MappingError(" ".join(filter(None, [missing, self.not_known(), how])))

    def not_known(self) -> str:
        unknown = [quoted(each.heading) for each in self.parts[0].columns.values() if each.heading and not each.field]
        return f"These are not known: {', '.join(unknown[:12])}." if unknown else ""

    def remarks(self) -> list[Remark]:
        """On the file as a whole, with the words of the sheets that weren't read."""
        found = [remark for part in self.parts for remark in part.table.remarks]
        for table in self.others:
            why = "it is hidden" if table.is_hidden else f"no {self.subject.name} is mapped on it"
            found.append(Remark(f"sheet {table.sheet}", f"{why}, and was not read"))
            found += [] if table.is_hidden else table.prose(table.rows[:_PROSE_FROM_A_SHEET])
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
            stop = "" if str(error).endswith("?") else "."
            error.args, error.file = (f"{error}{stop} {how}",), (path, subject.name)
        raise


class _Finder:
    def __init__(self, subject: Subject, mapping: FileMap) -> None:
        self.subject, self.mapping, self.mapped = subject, mapping, Mapped(subject, [], [])

    def columns(self, stacks: dict[int, Stack], rows: Sequence[Row] = ()) -> dict[int, Column]:
        """With those that have cells in `rows` and no heading."""
        every = dict.fromkeys(set().union(*(row.cells for row in rows)), Stack()) | stacks
        return self.mapping.applied({at: column_of(every[at], self.subject.recognise) for at in sorted(every)})

    def merit(self, table: Table, index: int, headings: Headings) -> int:
        """How many columns it names, or 0 if it can't be a row of headings."""
        columns, cells = self.columns(headings.stacks), table.rows[index].cells
        if self.mapped.lacking(columns) or any(is_figure(cells[at]) and not _is_named(columns[at]) for at in cells):
            return 0
        return len({each.heading for each in columns.values() if each.field})

    def headings(self, table: Table, index: int, top: int) -> tuple[int, Headings] | None:
        """Where the next row or two do better, this one is a title or the groups over them."""
        tried: list[tuple[int, Headings]] = []
        for at, row in enumerate(table.rows[index : index + 3], index):
            if at > index and (not tried or len(row.cells) < 2 or any(map(is_figure, row.cells.values()))):
                break
            if self.may_head(row, is_first=at == index):
                headings = headings_at(table, at, self.subject.recognise, top)
                tried += [(at, headings)] if self.merit(table, at, headings) else []
        return max(reversed(tried), key=lambda each: self.merit(table, *each), default=None)

    def may_head(self, row: Row, is_first: bool) -> bool:
        """By itself it names something that is needed. Under another such row, one of units doesn't count."""
        alone = self.columns({at: Stack((text_of(cell),)) for at, cell in row.cells.items()})
        is_of_units = not is_first and 2 * sum(is_unit(bare_unit(str(x))) for x in row.cells.values()) > len(row.cells)
        return len(self.mapped.lacking(alone)) < len(self.subject.needs) and not is_of_units

    def scan(self, table: Table, start: int = 0) -> list[Part]:
        """Later headings, and later rows of units, each start a part."""
        rows, index = table.rows, start
        found: list[tuple[int, Headings, bool]] = []
        opening, units_at = None, set[int]()
        while index < len(rows) and (found or index < start + _ROWS_BEFORE_HEADINGS):
            cells, top = rows[index].cells.values(), found[-1][1].body if found else start
            if found and next(iter(cells)) != opening and any(map(_is_plain_figure, cells)):
                index += 1
                continue
            last = found[-1][1] if found else None
            later = self.headings(table, index, top) if len(cells) > 1 or not last else None
            if later and last and self.merit(table, *later) < min(2, self.merit(table, *found[-1][:2])):
                later = None
            new_units = last and in_new_units(table, last.stacks, rows[index], units_at)
            if new_units and not (later and self.merit(table, *later) > 1):
                found.append((found[-1][0], Headings(new_units, index, index + 1), True))
            elif later:
                at, headings = later
                # Headings that are repeated for a new page may leave out their row of units.
                if last and headings.body == at + 1 and rows[at].cells == rows[found[-1][0]].cells:
                    keeps = headings.first == at and self.subject.name != "curve"
                    headings = headings._replace(stacks=last.stacks) if keeps else headings
                found.append((at, headings, False))
                opening = next(iter(rows[at].cells.values()))
                units_at = {
                    at for at, each in self.columns(headings.stacks).items() if self.subject.fields.get(each.field)
                }
            index = max(index + 1, found[-1][1].body if found else 0)
        return self.parts(table, self.without_titles(table, found))

    def without_titles(self, table: Table, found: list[tuple[int, Headings, bool]]) -> list[tuple[int, Headings, bool]]:
        """What looked like headings, but has no number under it and better headings after it."""
        while (
            len(found) > 1 and not found[1][2] and self.merit(table, *found[0][:2]) < self.merit(table, *found[1][:2])
        ):
            columns = self.columns(found[0][1].stacks).items()
            sure = [at for at, x in columns if self.subject.fields.get(x.field) and (x.unit or x.given or x.rank < 2)]
            under = table.rows[found[0][1].body : found[1][1].first]
            if sure and 2 * sum(is_numeric(row.cells.get(sure[0])) for row in under) > len(under):
                break
            found = found[1:]
        return found

    def parts(self, table: Table, found: list[tuple[int, Headings, bool]]) -> list[Part]:
        parts = []
        for number, (index, headings, continues) in enumerate(found):
            end = found[number + 1][1].first if number + 1 < len(found) else len(table.rows)
            rows, above = table.rows[headings.body : end], table.rows[: 0 if number else headings.first]
            columns = self.columns(headings.stacks, [row for row in rows[:2000] if len(row.cells) > 1])
            if table.delimiter and not table.turned_from:  # there, a cell beyond the headings has slipped
                columns = {at: each for at, each in columns.items() if at <= max(headings.stacks) or each.given}
            parts.append(Part(table, table.rows[index].number, columns, rows, above, continues))
        return parts

    def at_row(self, table: Table, index: int | None) -> list[Part]:
        if index is None:
            return []
        return self.parts(table, [(index, headings_at(table, index, self.subject.recognise), False)])

    def turned(self, table: Table) -> tuple[Table, int]:
        """With a column for each row that has a label and then figures, and the index of its row of labels."""
        if self.subject.name == "list":
            lying = [row for row in table.rows if len(table.own_cells(row)) > 1 and not table.footnote_in(row)]
        else:
            lying = [
                row for row in table.rows if sum(map(is_numeric, row.cells.values())) >= max(2, len(row.cells) - 2)
            ]
            lying = [row for row in lying if len(row.cells) > 2]
        return table.turned(lying), len(table.rows) - len(lying)

    def known_parts(self, table: Table) -> list[Part]:
        mapping = self.mapping
        if special := self.subject.special and self.subject.special(table):
            return [replace(special, columns=mapping.applied(special.columns))]
        if not mapping.turned:
            # One mapping may serve files whose headings are on other rows, so its row is only the first to be tried.
            index = next((at for at, row in enumerate(table.rows) if row.number == mapping.heading_row), 0)
            is_there = index and self.headings(table, index, 0) and self.is_whole(self.at_row(table, index)[0])
            if found := self.scan(table, max(0, index - 2) if is_there and index >= _ROWS_BEFORE_HEADINGS else 0):
                later = [part for part in found if part.heading_row >= mapping.heading_row] if is_there else found
                if later and later[0] is not found[0]:
                    later[0].above = table.rows[:index]
                return later or found
        if mapping.turned is False or len(table.rows) > _MOST_TURNED:
            return []
        other = self.subject.last_resort and self.subject.last_resort(table)
        found = self.scan(*self.turned(table))
        if other and not (found and found[0].heading_row == TURNED):  # its first column doesn't name the quantities
            return [replace(other, columns=mapping.applied(other.columns))]
        return found

    def is_whole(self, part: Part) -> bool:
        return all(each.given or not each.heading for each in part.columns.values())

    def likeliest(self, table: Table) -> list[Part]:
        """For headings that aren't known: the row that the mapping gives, or the widest row of words over figures."""
        if self.mapping.turned:
            table, start = self.turned(table)
            return self.at_row(table, start if start < len(table.rows) else None)
        rows = table.rows[:_ROWS_BEFORE_HEADINGS]
        of_words = [at for at, row in enumerate(rows[:-1]) if not any(map(_is_plain_figure, row.cells.values()))]
        given = [at for at, row in enumerate(table.rows) if row.number == self.mapping.heading_row]
        return self.at_row(
            table, max(given or of_words, key=lambda at: len(table.own_cells(table.rows[at])), default=None)
        )


def _is_plain_figure(cell: object) -> bool:
    return type(cell) is float or (is_numeric(cell) and is_figure(cell))


def _is_named(column: Column) -> bool:
    return bool(column.field or column.given)


def mapped_tables(tables: list[Table], subject: Subject, mapping: FileMap) -> Mapped:
    """Where no row names enough, it has the likeliest, for the user to map."""
    finder, tables = _Finder(subject, mapping), [table for table in tables if table.rows]
    named = [table for table in tables if table.sheet in mapping.sheets]
    wanted = named or [table for table in tables if not table.is_hidden]
    parts = [part for table in wanted for part in finder.known_parts(table)]
    if not parts:
        guesses = [part for table in wanted for part in finder.likeliest(table)]
        parts = sorted(guesses, key=lambda part: -len(part.columns) * len(part.rows))[:1]
    mapping.check_headings([part.columns for part in parts])
    for part in parts:
        numeric = [at for at, each in part.columns.items() if subject.fields.get(each.field)]
        same_sheet = (each for each in parts if each.table is part.table and not part.table.decimal)
        if part is next(same_sheet, None):
            rows = (row for each in parts if each.table is part.table for row in each.rows if len(row.cells) > 1)
            part.table.settle_decimal(cell for row in rows for cell in map(row.cells.get, numeric))
        subject.settle(part)
        ignore_the_harmless(part)
    read = {part.table.sheet for part in parts}
    return Mapped(subject, parts, [table for table in tables if table.sheet not in read])


def mapped_file(data: bytes, subject: Subject, mapping: FileMap, dialect: Dialect) -> Mapped:
    def knows(text: str) -> bool:
        return any(each.field for each in mapping.applied({0: column_of(Stack((text,)), subject.recognise)}).values())

    return mapped_tables(read_tables(data, knows, mapping.dialect(dialect)), subject, mapping)
