"""The Scenarios sheet: what each scenario changes, and the ranges of an uncertainty study."""

from collections.abc import Iterator, Sequence
from typing import Any

from xlpump.circuit.model.description import Change, Description
from xlpump.errors import dotted
from xlpump.readers import schema
from xlpump.readers.cases import scenario_rows
from xlpump.readers.schema import Field
from xlpump.reports.case_book import CaseBook
from xlpump.reports.input_sheets.tables import Column, add_table, input_page
from xlpump.sheets.layout import Entry, Page, Rule
from xlpump.units import kinds

_SPARE_ROWS = 8
_NOTE = (
    "A scenario is another condition that the pump must meet. Give a row for each input that it changes, under the key"
    " that stands beside that input, such as: cold start | fluid.temperature | 10 C. A pipe, an item, a node, a line or"
    " one of several pumps goes by its name: discharge.equipment.cooler.drop, line.bypass.closed, pump.B.count."
)
Row = tuple[Any, Any, Any]


def _points(book: CaseBook, scenario: Description, change: Change) -> Iterator[Change]:
    """A curve file as its points, since a formula reads no file."""
    name = next(
        name for name, given in scenario.given.items() if name.endswith("_curve") and given.typed == change.typed
    )
    for quantity, curve in scenario.given[name].value.curves.items():
        for key, values, kind in (
            ("flow" if quantity == "head" else f"{quantity}_flow", curve.flows, kinds.FLOW),
            (quantity, curve.values, schema.CURVE_KINDS[quantity]),
        ):
            yield Change(
                (*change.path, key),
                [f"{book.system.from_si(each, kind):.10g} {book.system.label(kind)}".strip() for each in values],
                kind,
            )
    for key in ("curve_speed", "curve_diameter", "curve_stages"):
        if (given := scenario.given.get(name.removesuffix("curve") + key)) and all(
            each.path[-1] != key for each in scenario.changes
        ):
            yield Change((*change.path[:-1], key), given.typed, schema.PUMP[key].number)


def _changes(book: CaseBook) -> Iterator[Row]:
    for scenario in book.case.scenarios:
        changes = [
            each
            for change in scenario.changes
            for each in (_points(book, scenario, change) if change.path[-1] == "curve" else [change])
        ]
        for path, typed, kind in changes:
            values = [book.as_typed(each, kind) for each in (typed if isinstance(typed, list) else [typed])]
            value = scenario_rows.LIST_SEPARATOR.join(map(str, values)) if isinstance(typed, list) else values[0]
            yield scenario.scenario, dotted(path), value
        if not changes:
            yield scenario.scenario, None, None


def _ranges(book: CaseBook) -> Iterator[Row]:
    for name, ends in book.case.uncertainty.ranges.items():
        field = schema.VESSEL_RANGES[name.rpartition(".")[2]] if name.startswith("node.") else schema.RANGES.get(name)
        if field and (kind := field.number):
            low, high = (f"{book.system.from_si(end, kind):.12g} {book.system.label(kind)}" for end in ends)
            yield name, low, high


def _columns(book: CaseBook, heads: dict[str, str], rows: Sequence[Row], first: Rule) -> list[Column]:
    def cell(value: Any, index: int) -> Entry:
        entry = book.input_cell(value, Rule() if index else first)
        entry.digits = "" if index else "@"
        return entry

    if book.live:
        rows = [*rows, *[(None, None, None)] * _SPARE_ROWS]
    return [
        Column(key, Field(key, label), [cell(row[at], at) for row in rows])
        for at, (key, label) in enumerate(heads.items())
    ]


def conditions_page(book: CaseBook) -> Page | None:
    changes, ranges = list(_changes(book)), list(_ranges(book))
    if not (book.live or changes or ranges):
        return None
    page = input_page(book, "Scenarios", "Scenarios and ranges", (28, 44, 26, 2, 50), _NOTE)
    heads = {"scenario.name": "Scenario", "key": "Key", "value": "Value"}
    add_table(book, page, "Scenarios", "scenario_table", _columns(book, heads, changes, Rule()))
    heads = {"uncertainty.input": "Input", "low": "From", "high": "To"}
    choices = Rule() if book.case.network else Rule(tuple(schema.RANGES))
    add_table(
        book, page, "Ranges, for a report with uncertainty", "range_table", _columns(book, heads, ranges, choices)
    )
    return page
