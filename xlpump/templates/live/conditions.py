"""The Conditions sheet: a column for each scenario, with its answers under it, and the ranges of the vessels."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from xlpump.circuit.model.description import Description
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import LISTED
from xlpump.readers.cases.forms import PICKED
from xlpump.readers.cases.labels import kind_at, label_of
from xlpump.readers.cases.scenario_rows import LIST_SEPARATOR
from xlpump.readers.schema import Field
from xlpump.reports.curve_points import changes_with_points
from xlpump.sheets.layout import Entry, Page, Rule, heading
from xlpump.sheets.table import Table
from xlpump.templates.live.book import PICKED_FROM_A_LIST, SIDES, LiveBook, digits_for
from xlpump.templates.live.unit_lists import ANY_UNIT, units_for
from xlpump.templates.live.working import Working, given_or, or_blank, text
from xlpump.units import Kind, System, kinds
from xlpump.units.text import split_quantity

Path = tuple[str, ...]
_FIRST = 4  # the column of the first scenario
_LEAST, _SPARE, _SPARE_ROWS = 4, 2, 3
_USUAL: tuple[Path, ...] = (("fluid", "temperature"), ("fluid", "viscosity"), ("flow", "normal"))
_OF_ONE_PATH: tuple[Path, ...] = (("suction", "elevation"), ("suction", "pressure"), ("discharge", "pressure"))
_ANSWERS = {
    "Viscosity": ("fluid.viscosity", kinds.VISCOSITY),
    "Rated flow": ("rated.flow", kinds.FLOW),
    "Head": ("rated.head", kinds.HEAD),
    "NPSH available": ("rated.npsha", kinds.HEAD),
    "Brake power": ("rated.brake_power", kinds.POWER),
    "Operating point: flow": ("operating_point.flow", kinds.FLOW),
    "Operating point: head": ("operating_point.head", kinds.HEAD),
}
# By the start of its cells' names: the input which shows that such a thing is there, and what a scenario may change.
_OF_ITEMS = {
    **{f"{side}_equipment": ("kind", ("drop",)) for side in SIDES},
    "discharge_pipe": ("length", ("roughness",)),
    "node": ("name", ("pressure", "elevation", "demand")),
    "line": ("name", ("closed", "flow")),
}
_MOST_LISTED = 50


def _changes(scenario: Description) -> dict[Path, Any]:
    def with_its_unit(point: Any, kind: Kind | None) -> str:
        has_none = kind and not (isinstance(point, str) and split_quantity(point)[1])
        return f"{point} {scenario.units.label(kind)}".strip() if kind and has_none else str(point)

    found = {}
    for path, typed, kind in changes_with_points(scenario, System.SI):
        if isinstance(typed, list):
            found[path] = LIST_SEPARATOR.join(with_its_unit(each, kind) for each in typed)
        elif isinstance(typed, dict):
            found[path] = ", ".join(f"{count} {name}" for name, count in typed.items())
        else:
            found[path] = {True: "yes", False: "no"}[typed] if isinstance(typed, bool) else typed
    return found


def _as_typed(name: str, unit: str = "") -> Entry:
    return Entry(None, "text", or_blank(f'{name}&IF(ISNUMBER({name})," "&{unit},"")' if unit else f'{name}&""'))


def _named_inputs(working: Working, names: set[str]) -> Iterator[list[Entry | str]]:
    """Those of pipes, items, nodes and lines. Each goes by its name, or else by its place."""
    for owner, (marker, keys) in _OF_ITEMS.items():
        numbers = [number for number in range(1, _MOST_LISTED) if f"{owner}{number}_name" in names]
        places = ["0"]
        for number in numbers if marker != "name" else ():
            places.append(
                working.add("", f"Place of {owner}{number}", f"{places[-1]}+COUNTA({owner}{number}_{marker})")
            )
        for number, key in product(numbers, keys):
            before, after = map(text, label_of((*owner.split("_"), "NAME", key)).split("NAME"))
            name = f"{owner}{number}_name"
            name = name if marker == "name" else given_or(name, places[number])
            label = f'IF({owner}{number}_{marker}="","",{before}&{name}&{after})'
            yield [Entry(None, "text", label), _as_typed(f"{owner}{number}_{key}")]


def _single_inputs(names: set[str], tables: Iterable[str]) -> Iterator[list[Entry | str]]:
    for table in tables:
        for key, of in LISTED[table].items():
            name, unit = f"{'pump1' if table == 'pump' else table}_{key}", f"{table}_{key}_unit"
            if name in names and (of.number or of.choices or name == "fluid_name"):
                yield [label_of((table, key)), _as_typed(name, unit if unit in names else "")]


def list_the_inputs(book: LiveBook, pages: list[Page]) -> None:
    """What a row may be picked from, once every input has its cell: each label, beside its value in the case."""
    names = {entry.name for page in pages for entry in page.entries.values()}
    first, working = ("fluid", "flow", *SIDES), book.working
    others = ("pump", *(each for each in schema.TABLES if each not in first))
    working.table(
        "scenario_inputs",
        [*_single_inputs(names, first), *_named_inputs(working, names), *_single_inputs(names, others)],
    )
    whole = working.page.ranges["scenario_inputs"]
    working.page.ranges["scenario_labels"] = working.page.area(whole.first, (whole.last[0], whole.first[1]))


def _scenarios(book: LiveBook, page: Page, count: int) -> None:
    scenarios = book.case.scenarios if book.case else ()
    changes = [*map(_changes, scenarios), *[{}] * (count - len(scenarios))]
    names = [*(each.scenario for each in scenarios), *[None] * (count - len(scenarios))]
    page.add(heading("Scenarios", 3), *(Entry(f"Scenario {number + 1}", "column") for number in range(count)))
    form, remarks = book.form(page, "scenarios", "across", "scenario", lead=_FIRST - 1), _FIRST + count
    page.ranges["scenario_names"] = page.area((page.row, _FIRST), (page.row, remarks - 1))
    page.cursor = page.row, _FIRST
    form.keys.append("name")
    page.add("Name", Entry("In the case", "caption_right"), Entry(), *book.cells(Field("name", ""), names)[0])
    form.remark(remarks, "Such as winter. Under it, type only what differs")
    usual = (*_USUAL, *(() if book.is_network else _OF_ONE_PATH))
    paths: list[Path | None] = list(dict.fromkeys((*usual, *(path for each in changes for path in each))))
    for number, path in enumerate([*paths, *[None] * _SPARE_ROWS]):
        kind = kind_at(path) if path and path[-2:-1] != ("curve",) else None
        cells, unit = book.cells(Field("", "", kind=kind), [each.get(path or ()) for each in changes])
        units = (*(units_for(kind) if kind else ()), *ANY_UNIT)
        label = Entry(
            path and label_of(path), "words", digits=PICKED_FROM_A_LIST, rule=Rule(listed_in="scenario_labels")
        )
        # The space keeps a spreadsheet from offering "2.5 m" as the end of a 2 that is typed below it.
        in_the_case = f'" "&VLOOKUP(A{page.row},scenario_inputs,2,0)'
        form.keys.append(PICKED)
        page.add(
            label,
            Entry(None, "label", or_blank(f'IF(A{page.row}="","",{in_the_case})')),
            Entry(unit.value, "words", digits=PICKED_FROM_A_LIST, rule=Rule(offers=tuple(dict.fromkeys(units)))),
            *(replace(each, digits="") for each in cells),
        )
        form.remark(remarks, "Any other input: pick it and its unit at the left" if number == len(paths) else "")
    form.close(remarks - 1)
    page.ranges["scenario_table"] = form.area


def _answers(book: LiveBook, page: Page, count: int) -> None:
    names = Table(page, map(str, range(count)), _FIRST)
    top = page.ranges["scenario_names"].first[0]
    heads = (Entry(None, "column", f'{names.cell(str(at), top)}&""') for at in range(count))
    page.add(heading("Answers"), Entry("The case", "column"), heading(""), *heads)
    page.heights[page.row - 1] = 20
    for label, (key, kind) in _ANSWERS.items():
        solved = book.solver.column([f"scenarios.#{number + 1}.{key}.shown" for number in range(count)])
        cells = []
        for name in (names.cell(str(at), top) for at in range(count)):
            formula = or_blank(f'IF({name}="","",INDEX({solved},COUNTA({names.cell("0", top)}:{name})))')
            cells.append(Entry(None, "number", formula, digits=digits_for(kind)))
        page.add(label, book.result(key, kind), book.unit(kind), *cells)


def _ranges(book: LiveBook, page: Page) -> None:
    page.add(heading("Ranges of level and pressure", len(page.widths) - 1))
    page.heights[page.row - 1] = 20
    form = book.form(page, "ranges", "list", column=2)
    for side in SIDES:
        for key in ("min_elevation", "max_elevation", "min_pressure", "max_pressure"):
            if f"{side}.{key}" not in book.placed:
                form.keys.append(f"{side}.{key}")
                page.add(label_of((side, key)), *book.input(f"{side}.{key}", schema.TABLES[side][key]))
                first = "The lowest suction level is on the Start sheet"
                form.remark(_FIRST, first if len(form.keys) == 1 else "")
    form.close(3)


def conditions_page(book: LiveBook) -> Page:
    count = max(book.count("scenarios") + _SPARE, _LEAST)
    page = book.page("Conditions", (34, 12, 10, *[13] * count, 52))
    _scenarios(book, page, count)
    _answers(book, page, count)
    if not book.is_network:
        _ranges(book, page)
    page.one_page = True
    return page
