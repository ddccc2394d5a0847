"""A form with a row for each node, line or point of a curve. It grows when rows are inserted."""

from collections.abc import Mapping, Sequence

from xlpump.readers.cases.case_ranges import CLOSING_ROW
from xlpump.sheets.layout import Entry, Page
from xlpump.sheets.table import Table
from xlpump.templates.live.book import LiveBook

Column = tuple[str, Entry, Sequence[Entry]]  # its label, its unit's cell and its inputs


def add_table(
    book: LiveBook,
    page: Page,
    name: str,
    of: str,
    columns: Mapping[str, Column],
    remarks: int,
    column: int = 1,
    style: str = "remark",
) -> Table:
    """`of` is the case's table, and `remarks` the column in which a slip is explained."""
    labels, units, cells = zip(*columns.values(), strict=True)
    heads = ("heading" if each[0].style == "words" else "column" for each in cells)
    page.add(
        *(Entry(label, head, lines=1 if len(label) < 11 else 2) for label, head in zip(labels, heads, strict=True)),
        column=column,
    )
    form = book.form(page, name, "table", of, column)
    form.keys += columns
    page.add(*units, column=column)
    form.remark(remarks, style=style)
    table = Table(page, columns, column)
    for row in zip(*cells, strict=True):
        table.add(dict(zip(columns, row, strict=True)))
        form.remark(remarks, style=style)
    closing = f"{CLOSING_ROW} For more, insert rows above this one"
    page.add(Entry(closing, "closing"), *(Entry(None, "closing") for _ in labels[1:]), column=column)
    # The blank row below is in the form, so that what is typed there is refused and not lost.
    page.add(Entry(), column=column)
    form.remark(remarks, style=style)
    form.close(column + len(columns) - 1)
    return table
