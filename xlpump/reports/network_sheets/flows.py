"""The Flows sheet: a network's lines, nodes and valves in each condition."""

from __future__ import annotations

from collections.abc import Sequence

from xlpump.reports.case_book import CaseBook
from xlpump.sheets.layout import Entry, Page, Rule, heading, unit_head
from xlpump.units import kinds

_MOST_ROWS = 30_000
_ROWS_ON_A_PAGE = 60
_POINTS = {
    "normal": "Normal flow",
    "rated": "Rated flow",
    "operating_point": "Operating point",
    "minimum": "Minimum flow",
}
_FLOW, _DROP = ("Flow", "flow", kinds.FLOW), ("Drop", "drop", kinds.PRESSURE)
_PRESSURES = ("Pressure", "pressure", kinds.VESSEL_PRESSURE), ("Pressure", "pressure.gauge", kinds.GAUGE_PRESSURE)
# Each table's title, the least and the spare rows that a live one has, and its columns.
_TABLES = {
    "lines": ("Lines", (24, 10), (_FLOW, ("Velocity", "velocity", kinds.VELOCITY), _DROP)),
    "nodes": ("Nodes", (24, 10), (("Level", "elevation", kinds.ELEVATION), *_PRESSURES)),
    "valves": ("Control valves", (6, 3), (_FLOW, _DROP, ("Cv", "cv", kinds.NUMBER))),
    "pumps": ("Each pump", (4, 2), (_FLOW, ("Head", "head_across", kinds.HEAD), ("NPSHA", "npsha", kinds.HEAD))),
}


def _points(book: CaseBook, condition: str) -> list[str]:
    return [point for point in _POINTS if book.live or book.results.find(condition + point)]


def _table(book: CaseBook, page: Page, condition: str, points: Sequence[str], table: str) -> int:
    title, room, columns = _TABLES[table]
    if rows := book.slots(f"{condition.lstrip('.')}duty.{table}", *room):
        labels = [unit_head(book.system, label, kind) for label, _, kind in columns]
        page.add(heading(title, 2), *labels * len(points))
    for row in (f"{table}.#{number}" for number in rows):
        figures = (book.result(f"{condition}{point}.{row}.{key}", kind) for point in points for _, key, kind in columns)
        page.add(
            book.words(f"{condition}duty.{row}.name"), book.words(f"{condition}duty.{row}.remark", "hint"), *figures
        )
    return len(rows)


def _condition(book: CaseBook, page: Page, condition: str) -> None:
    """`condition` starts the keys of its results."""
    points = _points(book, condition)
    page.add(
        book.words(f"{condition}labels.condition", "sum", 2),
        *(Entry(_POINTS[point], "total", span=3) for point in points),
    )
    if (notes := book.words(f"{condition}labels.notes", "note", len(page.widths), 2)).value or book.live:
        page.add(notes)
    if points:
        book.say_if_more(page, {f"duty.{table}": _table(book, page, condition, points, table) for table in _TABLES})


def _chosen_condition(book: CaseBook, page: Page) -> None:
    chosen = Entry(None, "input", name="shown_scenario", rule=Rule(kind=kinds.COUNT))
    prefix = Entry(
        None, "key", 'IF(N(shown_scenario)>=1,"scenarios.#"&INT(shown_scenario)&".","")', "shown_condition", span=2
    )
    page.add(
        Entry("Scenario to show, by its number", "strong", span=2),
        chosen,
        Entry("Blank: the case itself", "hint", span=3),
        prefix,
    )
    _condition(book, page, ".")


def _every_condition(book: CaseBook, page: Page, conditions: Sequence[str]) -> None:
    rows = 0
    for condition in conditions:
        if page.row + rows > _MOST_ROWS:
            page.across(
                "The other scenarios would make this sheet too long. They are checked, and are in --json.", "alert"
            )
            break
        if page.row + rows - max(page.breaks, default=0) > _ROWS_ON_A_PAGE * (0.47 + len(page.widths) / 15):
            page.break_page()
        top = page.row
        _condition(book, page, condition)
        page.row += 1
        rows = page.row - top


def flows_page(book: CaseBook) -> Page:
    conditions = ["", *(f"scenarios.#{number + 1}." for number in range(len(book.case.scenarios)))]
    across = max(2, *(len(_points(book, each)) for each in conditions))
    page = book.page("Flows", "Lines, nodes and valves", (20, 22, *[10.0] * 3 * across))
    if book.live:
        _chosen_condition(book, page)
    else:
        _every_condition(book, page, conditions)
    book.notes(
        page,
        "A negative flow runs against the arrow. A drop leaves out the change of level, and a velocity is the highest"
        " in its line. No velocity head is taken off a node's pressure, which is blank where closed lines cut it off.",
    )
    return page
