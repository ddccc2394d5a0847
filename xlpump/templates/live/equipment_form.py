"""Where equipment is typed: a row for each item, with what few need in folded columns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import OWNER
from xlpump.readers.cases.forms import UNIT
from xlpump.readers.schema import Field
from xlpump.sheets.layout import Entry, Page, Rule
from xlpump.sheets.table import Table
from xlpump.templates.live.book import PICKED_FROM_A_LIST, LiveBook

_IN_SIGHT = {OWNER: 16.0, "kind": 17.0, "name": 14.0, "drop": 8.0, f"drop_{UNIT}": 8.0, "cv": 7.0, "fixed": 7.0}
_LABELS = {"kind": "Equipment", "fixed": "Fixed"}
_FIELDS = {key: schema.EQUIPMENT[key] for key in (*_IN_SIGHT, *schema.EQUIPMENT) if key in schema.EQUIPMENT}
Results = Callable[[Table], Sequence[Entry]]


def _has_unit(of: Field) -> bool:
    return bool(of.number and of.number.si)


def columns(book: LiveBook) -> dict[str, float]:
    """Their names and widths."""
    names = [OWNER] if book.is_network else []
    for key, of in _FIELDS.items():
        names += [key, f"{key}_{UNIT}"] if _has_unit(of) else [key]
    return {name: _IN_SIGHT.get(name, 9.0) for name in names}


def fold_what_is_unused(book: LiveBook, page: Page) -> None:
    given = book.case.given if book.case else ()
    used = {name.partition("_equipment")[2].partition("_")[2] for name in given}
    for column, name in enumerate(columns(book), 1):
        if name not in _IN_SIGHT and name.removesuffix(f"_{UNIT}") not in used:
            page.folded_columns.add(column)


def _heading(book: LiveBook, page: Page) -> None:
    heads = [Entry("Line", "caption")] if book.is_network else []
    for key, of in _FIELDS.items():
        style = "caption" if key in ("kind", "name") else "caption_right"
        heads += [Entry(_LABELS.get(key, of.label), style, lines=1), *([Entry()] if _has_unit(of) else [])]
    page.add(*heads)


def add_items(
    book: LiveBook, page: Page, side: str, items: Sequence[tuple[str, str | None]], results: Results, hint: str = ""
) -> Table:
    """Each item is the start of its cells' names, and in a network its line. `results` gives the cells beside it."""
    _heading(book, page)
    form, names = book.form(page, f"{side}_items", "rows", f"{side}.equipment"), list(columns(book))
    form.keys += [UNIT if name.endswith(f"_{UNIT}") else name for name in names]
    table = Table(page, names)
    for number, (prefix, line) in enumerate(items):
        row = {OWNER: Entry(line, "words", digits=PICKED_FROM_A_LIST, rule=Rule(listed_in="line_names"))}
        for key, of in _FIELDS.items():
            (row[key],), row[f"{key}_{UNIT}"] = book.named_cells(of, [prefix and prefix + key])
        row["kind"] = replace(row["kind"], style="words", digits=PICKED_FROM_A_LIST)
        row["name"].style = "words"
        for column, cell in enumerate(results(table), len(names) + 1):
            page.entries[page.row, column] = cell
        table.add(row)
        form.remark(len(page.widths), "" if number else hint)
    form.close(len(names))
    return table
