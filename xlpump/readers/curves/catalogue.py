"""A catalogue's table: one row of flows, and under it a row of heads for each model."""

from dataclasses import replace

from xlpump.readers.curves.headings import VALUES, curve_column
from xlpump.readers.tables.headings import Column
from xlpump.readers.tables.parts import Part
from xlpump.readers.tables.table import TURNED, Row, Table, is_numeric, text_of

_LEAST_POINTS = 3


def _named(texts: list[str], *fields: str) -> Column | None:
    return next((found for found in map(curve_column, reversed(texts)) if found and found.field in fields), None)


def _words_before(row: Row, start: int) -> list[str]:
    return [text_of(cell) for at, cell in row.cells.items() if at < start and (not is_numeric(cell) or not at)]


def _part(table: Table, index: int, start: int, flow: Column) -> Part | None:
    rows = [x for x in table.rows[index:] if sum(is_numeric(cell) for at, cell in x.cells.items() if at >= start) > 1]
    columns, model, head = (
        {0: replace(flow, heading=f"Flow ({flow.unit})" if flow.unit else "Flow")},
        "",
        Column("head"),
    )
    for at, row in enumerate(rows[1:], 1):
        texts = _words_before(row, start)
        own = _named(texts, "flow", *VALUES)
        model = texts[0] if texts and not _named(texts[:1], "flow", *VALUES) else model
        head = own if own and own.field == "head" else head  # its unit stands once, in a merged cell
        columns[at] = replace(own or head, curve="" if own and own.field == "flow" else model, heading=" ".join(texts))
    if not model:
        return None
    beside = [Row(row.number, {at: cell for at, cell in row.cells.items() if at < start}) for row in rows]
    if any(is_numeric(cell) for row in beside for at, cell in row.cells.items() if at):  # such as each model's stages
        table.remarks += table.prose(beside)
    turned = table.turned(rows)
    points = [row for row in turned.rows if row.number >= TURNED + start]
    return Part(turned, TURNED, columns, points, [row for row in table.rows if row not in rows])


def catalogue(table: Table) -> Part | None:
    """The heading of the flows stands before them, or over the first."""
    for index, row in enumerate(table.rows[:20]):
        numbers = [at for at, cell in row.cells.items() if is_numeric(cell)]
        if len(numbers) >= _LEAST_POINTS and numbers[0]:
            over = [text_of(each.cells.get(numbers[0], "")) for each in table.rows[max(0, index - 1) : index]]
            flow = _named([*over, *_words_before(row, numbers[0])], "flow")
            return _part(table, index, numbers[0], flow) if flow else None
    return None
