"""Finding the tables on one sheet, by the headings that are known or mapped."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile
from typing import NamedTuple

from xlpump.readers.tables.heading_rows import Headings, Stack, column_of, headings_at, in_new_units, is_figure
from xlpump.readers.tables.headings import Column, bare_unit
from xlpump.readers.tables.mapping import FileMap
from xlpump.readers.tables.parts import Part, Subject
from xlpump.readers.tables.table import TURNED, Row, Table, is_like_a_tag, is_numeric, text_of
from xlpump.units.table import is_unit

_ROWS_BEFORE_HEADINGS = 60
_MOST_TURNED = 500


class _Start(NamedTuple):
    """Where a part starts."""

    at: int  # the index of its row of headings
    headings: Headings
    merit: int = 0  # how many columns they name
    continues: bool = False


def _has_figures(row: Row) -> bool:
    return any(map(is_figure, reversed(row.cells.values())))  # names come first, and figures last


@dataclass
class Finder:
    table: Table
    subject: Subject
    mapping: FileMap
    tags: int | None = None  # in a turned list, the column that has them, whatever its label

    def columns(self, stacks: dict[int, Stack], rows: Sequence[Row] = ()) -> dict[int, Column]:
        """With those that have cells in `rows` and no heading."""
        every = dict.fromkeys(set().union(*(row.cells for row in rows)), Stack()) | stacks
        found = {at: column_of(every[at], self.subject.recognise) for at in sorted(every)}
        if self.tags is not None and not any(each.field == "tag" for each in found.values()):
            found[self.tags] = replace(found.get(self.tags, Column()), field="tag", unit="")
        return self.mapping.applied(dict(sorted(found.items())))

    def of_figures(self, start: _Start) -> dict[int, Column]:
        return {at: x for at, x in self.columns(start.headings.stacks).items() if self.subject.fields.get(x.field)}

    def start_at(self, index: int, top: int) -> _Start | None:
        """If this row is one of headings: it names something that is needed, and with the rows around it, all."""
        cells = self.table.rows[index].cells
        stacks = {at: Stack((text_of(cell),)) for at, cell in cells.items()}
        alone = self.columns(stacks)
        if len(self.subject.lacking(alone)) == len(self.subject.needs):
            return None
        # A mapping that names this row, and has just its cells for headings, needs no row over it or under it.
        is_mapped = self.mapping.is_whole and index == self.mapped_row()
        is_mapped = is_mapped and len(self.mapping.matched(alone)) == len(alone) == len(self.mapping.entries)
        headings = (
            Headings(stacks, index, index + 1)
            if is_mapped
            else headings_at(self.table, index, self.subject.recognise, top)
        )
        columns = self.columns(headings.stacks)
        unnamed = (cell for at, cell in cells.items() if not (columns[at].field or columns[at].given))
        if self.subject.lacking(columns) or any(map(is_figure, unnamed)):
            return None
        return _Start(index, headings, len({each.heading for each in columns.values() if each.field}))

    def best_start(self, index: int, top: int) -> _Start | None:
        """Where one of the next two rows does as well, this one is a title or the groups over it."""
        best = self.start_at(index, top)
        for at, row in enumerate(self.table.rows[index + 1 : index + 3], index + 1):
            if not best or len(row.cells) < 2 or _has_figures(row):
                break
            is_of_units = 2 * sum(is_unit(bare_unit(str(cell))) for cell in row.cells.values()) > len(row.cells)
            if not is_of_units and (lower := self.start_at(at, top)) and lower.merit >= best.merit:
                best = lower
        return best

    def later_start(self, index: int, last: _Start) -> _Start | None:
        """New headings, or a row of new units."""
        rows, stacks = self.table.rows, last.headings.stacks
        row, opening = rows[index], next(iter(rows[last.at].cells.values()))
        if _has_figures(row) and next(iter(row.cells.values())) != opening:
            return None
        later = self.best_start(index, last.headings.body) if len(row.cells) > 1 else None
        if not (later and later.merit > 1):
            if units := in_new_units(self.table, stacks, row, set(self.of_figures(last))):
                return _Start(last.at, Headings(units, index, index + 1), last.merit, continues=True)
            return later if last.merit == 1 else None
        # Headings that are repeated for a new page may leave out their row of units.
        is_one_row = later.headings.body - later.headings.first == 1
        if is_one_row and rows[later.at].cells == rows[last.at].cells and not self.subject.has_blocks:
            return later._replace(headings=later.headings._replace(stacks=stacks))
        return later

    def is_a_title(self, start: _Start, following: _Start) -> bool:
        """It looked like headings, but it has better ones after it and no numbers under it."""
        sure = [at for at, each in self.of_figures(start).items() if each.unit or each.given or each.rank < 2]
        under = self.table.rows[start.headings.body : following.headings.first]
        has_numbers = sure and 2 * sum(is_numeric(row.cells.get(sure[0])) for row in under) > len(under)
        return start.merit < following.merit and not has_numbers

    def scan(self, top: int = 0, first: int = 0) -> list[Part]:
        """From the row `first`, whose headings may reach up to `top`."""
        rows, index = self.table.rows, max(top, first)
        starts: list[_Start] = []
        end = min(len(rows), index + _ROWS_BEFORE_HEADINGS)
        while index < (len(rows) if starts else end):
            found = self.later_start(index, starts[-1]) if starts else self.best_start(index, top)
            if found:
                starts = [found] if len(starts) == 1 and self.is_a_title(starts[0], found) else [*starts, found]
            index = found.headings.body if found else index + 1
        return self.parts(starts)

    def parts(self, starts: list[_Start]) -> list[Part]:
        table, parts = self.table, list[Part]()
        ends = [*(each.headings.first for each in starts[1:]), len(table.rows)]
        for (index, headings, _, continues), end in zip(starts, ends, strict=False):
            rows, above = table.rows[headings.body : end], [] if parts else table.rows[: headings.first]
            columns = self.columns(headings.stacks, [row for row in rows[:2000] if len(row.cells) > 1])
            if table.delimiter and not table.turned_from:  # there, a cell beyond the headings has slipped
                columns = {at: each for at, each in columns.items() if at <= max(headings.stacks) or each.given}
            parts.append(Part(table, table.rows[index].number, columns, rows, above, continues))
        return parts

    def at_row(self, index: int) -> list[Part]:
        return self.parts([_Start(index, headings_at(self.table, index, self.subject.recognise))])

    def turned(self) -> tuple[Finder, int]:
        """On the table with its lying rows as columns, and the index there of their labels."""
        lying = [row for row in self.table.rows if self.subject.lies(self.table, row)]
        tags = None
        if "tag" in self.subject.needs:
            counts = Counter(at for row in lying for at, cell in row.cells.items() if at and is_figure(cell))
            pumps = [at for at, count in counts.items() if count > 1]
            lying = list(dropwhile(lambda row: max(row.cells) < min(pumps, default=0), lying))  # a title block
            tagged = (n for n, row in enumerate(lying) if pumps and all(is_like_a_tag(row.cells.get(x)) for x in pumps))
            tags = next(tagged, None)
        return replace(self, table=self.table.turned(lying), tags=tags), len(self.table.rows) - len(lying)

    def mapped_row(self) -> int | None:
        return next((at for at, row in enumerate(self.table.rows) if row.number == self.mapping.heading_row), None)

    def known_parts(self) -> list[Part]:
        subject, mapping, table = self.subject, self.mapping, self.table
        found, other = list[Part](), subject.special and subject.special(table)
        if not (other or mapping.turned):
            # One mapping may serve files whose headings are on other rows, so its row is only the first to be tried.
            index = self.mapped_row()
            is_there = index and len(mapping.sheets) < 2 and self.start_at(index, 0)
            found = self.scan(first=index if index and is_there else 0)
            if found and len(mapping.sheets) < 2 and mapping.heading_row not in (0, row := found[0].heading_row):
                text = f"the headings are read from row {row}, though heading_row is {mapping.heading_row}"
                table.remarks.append(table.remark(None, None, text))
        if not (other or found or mapping.turned is False or len(table.rows) > _MOST_TURNED):
            turned, labels = self.turned()
            found = turned.scan(labels)
            if subject.last_resort and not (found and found[0].heading_row == TURNED):  # its first column has no names
                other = subject.last_resort(table)
        return [replace(other, columns=mapping.applied(other.columns))] if other else found

    def likeliest(self) -> list[Part]:
        """For headings that aren't known: the row that the mapping gives, or the widest row of words."""
        if self.mapping.turned:
            turned, labels = self.turned()
            return turned.at_row(labels) if labels < len(turned.table.rows) else []
        rows, given = self.table.rows, self.mapped_row()
        of_words = [at for at, row in enumerate(rows[:_ROWS_BEFORE_HEADINGS][:-1]) if not _has_figures(row)]
        widest = max(of_words, key=lambda at: len(self.table.own_cells(rows[at])), default=None)
        index = widest if given is None else given
        return [] if index is None else self.at_row(index)
