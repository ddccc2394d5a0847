"""Finding the tables on a curve file's sheet, each with the rows around it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from xlpump.hydraulics.curves import QUANTITIES
from xlpump.readers.curves.facts import read_facts
from xlpump.readers.curves.headings import LABELS, digitised_heading
from xlpump.readers.tables.header import Header, header_at
from xlpump.readers.tables.headings import Heading, Mapped
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric

_DUTY = re.compile(r"(?i)(duty|(operating|rated|design|guarantee\w*) (point|duty)|betriebspunkt|point de fonct)")


class Block(NamedTuple):
    around: list[Row]
    header: Header
    rows: list[Row]
    digitised: bool = False

    @property
    def states_units(self) -> bool:
        return all(each.unit for each in self.header.columns.values() if each.field in ("flow", "head"))


def upright(table: Table, mapped: Mapped) -> Table:
    """A table with a row for each quantity, turned so that it has a column for each."""
    across = [
        row
        for row in table.rows
        if len(row.cells) > 2 and sum(map(is_numeric, row.cells.values())) >= max(2, len(row.cells) - 2)
    ]
    headings = (mapped(str(next(iter(row.cells.values())))) for row in across)
    return table.turned(across) if {"flow", "head"} <= {each.field for each in headings if each} else table


def _is_heading(cell: object, mapped: Mapped) -> bool:
    return (
        isinstance(cell, str)
        and not is_dash(cell)
        and (found := mapped(cell)) is not None
        and found.field not in LABELS
    )


def _is_data(row: Row, mapped: Mapped) -> bool:
    cells = [cell for cell in row.cells.values() if not is_dash(cell)]
    if len(set(cells)) == 1 and isinstance(cells[0], str) and any(map(str.isalpha, cells[0])):
        return False  # a title, even if it starts with a number, as "60 Hz, 3550 rpm" does
    return 2 * sum(map(is_numeric, cells)) >= max(len(cells), 1) and not any(
        _is_heading(cell, mapped) for cell in cells
    )


def _digitised(rows: list[Row], mapped: Mapped) -> Block | None:
    for index, row in enumerate(rows[:20]):
        if index and [str(cell).upper() for cell in row.cells.values()] == ["X", "Y"] * max(1, len(row.cells) // 2):
            columns: dict[int, Heading] = {}
            ignored: dict[int, str] = {}
            for column in list(row.cells)[::2]:
                name = str(rows[index - 1].cells.get(column, ""))
                if heading := digitised_heading(name) if mapped.naming(name) is None else mapped(name):
                    columns |= {column: Heading("flow", label=heading.label, text=f"{name} X"), column + 1: heading}
                else:
                    ignored |= {column: name, column + 1: name}
            return Block(
                rows[: index - 1], Header(columns, ignored, row, index + 1, index - 1), rows[index + 1 :], True
            )
    return None


def _headers(table: Table, mapped: Mapped) -> list[tuple[int, Header]]:
    headers: list[tuple[int, Header]] = []
    for index, row in enumerate(table.rows):
        if headers and index < headers[-1][1].body:  # its row of units
            continue
        if len(row.cells) > 1 and any(_is_heading(cell, mapped) for cell in row.cells.values()):
            header = header_at(table, index, mapped)
            fields = {heading.field for heading in header.columns.values()}
            if "flow" in fields and fields & set(QUANTITIES):
                # Of two neighbouring rows that both pass, the lower has the upper for its groups.
                headers = [each for each in headers if each[0] != index - 1] + [(index, header)]
    return headers


def _last_point(table: Table, header: Header, end: int, mapped: Mapped) -> int:
    rows, flows = table.rows, [column for column, heading in header.columns.items() if heading.field == "flow"]
    values = [column for column, heading in header.columns.items() if heading.field in QUANTITIES]

    def is_a_point(row: Row) -> bool:
        has = [any(is_numeric(row.cells.get(column)) for column in columns) for columns in (flows, values)]
        return has[0] and (_is_data(row, mapped) or (has[1] and not read_facts(table, [row]).texts))

    # A duty that is noted under the table is no point of the curve.
    noted = (
        at
        for at in range(max(header.body + 1, end - 3), end)
        if _DUTY.match(table.text_of(rows[at])) and not is_a_point(rows[at])
    )
    end = next(noted, end)
    last = next((at for at in range(end - 1, header.body - 1, -1) if is_a_point(rows[at])), header.body - 1)
    # A last row with a word for its flow is a bad point, not a footnote.
    while last + 1 < end and _is_data(rows[last + 1], mapped) and not read_facts(table, [rows[last + 1]]).texts:
        if table.footnote_in(rows[last + 1]):
            break
        last += 1
    return last


def blocks(table: Table, alone: bool, mapped: Mapped) -> Iterator[Block]:
    rows = table.rows
    if digitised := _digitised(rows, mapped):
        yield digitised
        return
    if not (headers := _headers(table, mapped)):
        data = [row for row in rows if not table.is_comment(row)]
        if (
            alone
            and data
            and all(list(row.cells) == [0, 1] and all(map(is_numeric, row.cells.values())) for row in data)
        ):
            header = Header({0: Heading("flow"), 1: Heading("head")}, {}, data[0], 0)
            yield Block([row for row in rows if table.is_comment(row)], header, data, True)
        return
    ends = [*(index for index, _ in headers[1:]), len(rows)]
    lasts = [_last_point(table, header, end, mapped) for (_, header), end in zip(headers, ends, strict=True)]
    between = [rows[: headers[0][0]], *(rows[last + 1 : end] for last, end in zip(lasts, ends, strict=True))]
    # Facts stand above their table, unless the first table has none and the last has some below it.
    below = bool(read_facts(table, between[-1]).texts) and not read_facts(table, between[0]).texts
    for number, ((_, header), last) in enumerate(zip(headers, lasts, strict=True)):
        outer = (number == 0) * between[0] if below else (number == len(headers) - 1) * between[-1]
        yield Block([*between[number + below], *outer], header, rows[header.body : last + 1])
