"""What the input sheets share: their heading, the remark beside a refused cell, and tables that can grow."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlpump.readers.cases.case_ranges import CLOSING_ROW, HAS_CLOSING_ROW
from xlpump.readers.schema import Field
from xlpump.reports.case_book import CaseBook
from xlpump.sheets.layout import Entry, Page, Rule, unit_label
from xlpump.xlsx.address import Area


class Column(NamedTuple):
    key: str
    field: Field
    cells: Sequence[Entry]


def input_page(book: CaseBook, name: str, title: str, widths: Sequence[float], note: str) -> Page:
    page = Page(name, widths, landscape=sum(widths) > 150)
    across = next((at for at in range(len(widths)) if sum(widths[:at]) > 130), len(widths))
    plain = f"What {book.case.tag} was calculated from. Plain numbers are in {book.system} units."
    page.add(Entry(title, "title", span=across))
    page.add(Entry(note if book.live else plain, "note", span=across))
    if book.live:
        page.add(book.problem(across))
        page.frozen_rows = page.repeated_rows = page.row - 1
    return page


def _is_refused_row(page: Page) -> str:
    return f'problem_sheet="{page.title}",problem_row=ROW()'


def remark(page: Page, hint: str = "", style: str = "remark", lines: int = 0) -> Entry:
    """Says why its row is refused, and otherwise gives a hint."""
    spelled = hint.replace('"', '""')
    return Entry(hint, style, f'IF(AND({_is_refused_row(page)}),problem_reason,"{spelled}")', lines=lines)


def register(book: CaseBook, page: Page, name: str, area: Area, remarks: int) -> None:
    """Name a range of inputs. `remarks` is the column of its remarks."""
    page.ranges[name] = area
    if book.live:
        book.solver_sheet.ranges[name] = area
        beside = page.area((area.first[0], remarks), (area.last[0], remarks))
        page.flagged += [
            (area, f"AND({_is_refused_row(page)},problem_column=COLUMN())"),
            (beside, f"AND({_is_refused_row(page)})"),
        ]


def blank_cell(book: CaseBook, field: Field) -> Entry:
    return book.input_cell(None, Rule(field.choices, field.number, field.offers))


def _head(book: CaseBook, field: Field) -> Entry:
    label, kind = field.label if book.live else field.label.removeprefix("or ").removeprefix("and "), field.number
    entry = unit_label(book.system, kind, "column", label + ", {}") if kind and kind.us else Entry(label, "column")
    entry.lines = 3 if len(label) > 18 else 2
    return entry


def add_table(book: CaseBook, page: Page, title: str, name: str, columns: Sequence[Column], hint: str = "") -> None:
    """A report leaves out what is empty."""
    if not book.live and not (columns := _filled(columns)):
        return
    page.row += 1
    page.add(Entry(title, "strong", span=2), *([Entry(hint, "remark")] if book.live else []))
    page.add(*(_head(book, column.field) for column in columns))
    top, width = page.row, len(columns) + (1 if book.live else 0)

    def add(*cells: Entry, edge: str | None = None) -> None:
        page.add(*cells, *([Entry(edge, "closing"), remark(page)] if book.live else []))

    add(*(Entry(column.key, "key") for column in columns), edge=HAS_CLOSING_ROW)
    for cells in zip(*(column.cells for column in columns), strict=True):
        add(*cells)
    if book.live:
        add(
            Entry(f"{CLOSING_ROW} For more, insert rows above this one.", "closing"),
            *(Entry(None, "closing") for _ in columns[1:]),
        )
    # The blank row below is in the range, so that what is typed there is refused and not lost.
    register(book, page, name, page.area((top, 1), (page.row if book.live else page.row - 1, width)), width + 1)


def _filled(columns: Sequence[Column]) -> list[Column]:
    """A column that names a table stays if any of that table's do."""
    kept, table_is_used = [], False
    for column in reversed(columns):
        table_is_used |= (is_used := any(cell.value is not None for cell in column.cells))
        if is_used or ("." in column.key and table_is_used):
            kept.append(column)
        table_is_used &= "." not in column.key
    return kept[::-1]
