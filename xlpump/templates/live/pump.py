"""The Pump sheet: the vendor's data and curve, what the pump then does, and the charts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import OF_A_PUMP
from xlpump.readers.cases.filled_forms import CURVE_FIELDS
from xlpump.reports.curve_points import curve_rows
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.sheets.table import Table
from xlpump.templates.live.book import PICKED_FROM_A_LIST, LiveBook, fold_heading, hint_of
from xlpump.templates.live.charts import Charts
from xlpump.templates.live.tables import Column, add_table
from xlpump.templates.live.unit_lists import units_for
from xlpump.units import Kind, kinds
from xlpump.units.table import find_unit

_FIRST = 3  # the column of the first pump
_LEAST_PUMPS, _SPARE_POINTS = 3, 5
_LEAST_POINTS, _LEAST_POINTS_OF_OTHERS = 18, 5
_USUAL = {
    "speed": "",
    "efficiency": "If no curve gives it",
    "npshr": "If no curve gives it",
    "min_flow": "",
    "casing_design_pressure": "",
    "impeller_diameter": "",
    "count": "Unlike pumps: click + above",
}
_IN_A_NETWORK = {"name": "", "from": "The node at its inlet", "to": "The node at its outlet"}
_OF_A_CURVE_FILE = ("curve_name", "curve_units")
_MOTOR = {
    "arrangement": (schema.TOP["arrangement"], "Arrangement", "If more than one runs"),
    "driver.power": (schema.DRIVER["power"], "Motor rating", ""),
    "driver.standard": (schema.DRIVER["standard"], "Motor sizes", "IEC in kW, or NEMA in hp"),
}
_AT_A_POINT = {"flow": kinds.FLOW, "head": kinds.HEAD, "efficiency": kinds.EFFICIENCY, "power": kinds.POWER}
_AT_A_POINT |= {"npshr": kinds.HEAD}
_CHART_COLUMNS = 8


def _numbers(book: LiveBook) -> range:
    return range(1, max(book.count("pumps") + 1, _LEAST_PUMPS) + 1)


def _pump_form(book: LiveBook, page: Page, name: str, hints: dict[str, str], folds: bool = False) -> None:
    numbers, form = _numbers(book), book.form(page, name, "across", "pump", column=_FIRST - 1, lead=1)
    for key, hint in hints.items():
        of, word = OF_A_PUMP[key], key.replace(".", "_")
        cells, unit = book.named_cells(of, [f"pump{number}_{word}" for number in numbers])
        if key in ("from", "to", "control.node", "control.from", "control.to"):
            cells = [replace(each, rule=each.rule and each.rule._replace(listed_in="node_names")) for each in cells]
        if key == "from":
            page.ranges["pump_inlets"] = page.area((page.row, _FIRST), (page.row, _FIRST + len(numbers) - 1))
        if folds and all(each.value is None for each in cells):
            page.folded_rows.add(page.row)
        form.keys.append(key)
        page.add(Entry(of.label, lines=1), replace(unit, name=f"pump_{word}_unit" if of.number else ""), *cells)
        form.remark(_FIRST + len(numbers), hint, style="remark" if folds else "aside")
    form.close(_FIRST + len(numbers) - 1)
    others = page.area((form.area.first[0], _FIRST + 1), form.area.last)
    page.ranges["more_of_other_pumps" if folds else "other_pumps"] = others


def _motor(book: LiveBook, page: Page) -> None:
    form = book.form(page, "motor", "across", column=_FIRST - 1, lead=1)
    for key, (of, label, hint) in _MOTOR.items():
        cell, unit = book.input(key, of)
        form.keys.append(key)
        page.add(label, unit, replace(cell, digits=PICKED_FROM_A_LIST, style="words") if of.choices else cell)
        form.remark(_FIRST + len(_numbers(book)), hint, style="aside")
    form.close(_FIRST)


def _what_it_does(book: LiveBook, page: Page) -> None:
    numbers = _numbers(book)
    for point, title in (("rated", "At rated flow"), ("operating_point", "At the operating point")):
        page.add(heading(title, _FIRST + len(numbers) - 1))
        for key, kind in _AT_A_POINT.items():
            figures = (book.result(f"pumps.#{number}.{point}.{key}", kind) for number in numbers)
            page.add(CURVE_FIELDS[key].label, book.unit(kind), *figures)
    page.add(book.fetched("sheets.estimate", "note", _FIRST + len(numbers) - 1, lines=1))


def _in_tidiest_unit(values: Sequence[float | None], kind: Kind, usual: str) -> list[str | float | None]:
    """A curve's points are kept in SI. They were typed in the unit that gives them the fewest digits."""
    if kind.percent:
        return [None if each is None else float(f"{each * 100:.12g}") for each in values]
    units = [usual, *(each for each in units_for(kind) if find_unit(each).dimension == kind.dimension)]

    def spelled(unit: str) -> list[str]:
        return ["" if each is None else f"{find_unit(unit).from_si(each):.12g}" for each in values]

    def digits(unit: str) -> int:
        return sum(len(each.replace(".", "").strip("0")) for each in spelled(unit))

    tidiest = min(units, key=digits)
    unit = tidiest if 2 * digits(tidiest) < digits(usual) else usual
    return [f"{each} {unit}" if each else None for each in spelled(unit)]


def _curves(book: LiveBook, page: Page, name: str, numbers: Sequence[int], column: int, least: int) -> Table:
    given = {number: book.case and book.case.given.get(f"pump{number}_curve") for number in numbers}
    points = {number: curve_rows(curve.value) if curve else [] for number, curve in given.items()}
    count = max(least, *(len(rows) + _SPARE_POINTS for rows in points.values()))
    columns: dict[str, Column] = {}
    for number, rows in points.items():
        for key, of in CURVE_FIELDS.items():
            assert of.kind is not None
            values = [row.get(key) for row in (*rows, *[{}] * (count - len(rows)))]
            typed = _in_tidiest_unit(values, of.kind, book.shown.label(of.kind))
            cells, unit = book.cells(replace(of, kind=kinds.NUMBER) if of.kind.percent else of, typed)
            unit = Entry("%", "label") if of.kind.percent else replace(unit, name=f"pump{number}_curve_{key}_unit")
            columns[f"pump{number}.curve.{key}"] = (
                f"Flow {number}" if key == "flow" and number > 1 else of.label,
                unit,
                cells,
            )
    table = add_table(book, page, name, "curve", columns, column - 1, column, "aside")
    page.ranges |= {key.replace(".", "_"): table.column(key) for key in columns}
    return table


def _charts(page: Page, charts: Charts, left: int) -> None:
    right = left + _CHART_COLUMNS - 1
    page.entries[3, left] = charts.caption(_CHART_COLUMNS)
    page.charts.append(charts.heads(page.area((4, left), (17, right))))
    small = {"efficiency": ("Efficiency", kinds.EFFICIENCY), "npshr": ("NPSH", kinds.HEAD)}
    for at, (key, (title, kind)) in enumerate(() if charts.are_of_a_network else small.items()):
        first = left + at * _CHART_COLUMNS // 2
        page.charts.append(charts.along_the_curve(key, title, kind, page.area((18, first), (27, first + 3))))


def pump_page(book: LiveBook, charts: Charts) -> Page:
    numbers = _numbers(book)
    curve = _FIRST + len(numbers) + 1
    widths = (
        23,
        9,
        *[9.5] * len(numbers),
        21,
        *(10.5 if key == "efficiency" else 8.6 for key in CURVE_FIELDS),
        1,
        *[6] * _CHART_COLUMNS,
    )
    page = book.page("Pump", widths, "Pump and motor")
    shown = max(book.count("pumps"), 1)
    page.folded_columns, page.one_page = set(range(_FIRST + shown, curve - 1)), True
    top, page.cursor = page.row, (page.row + 1, _FIRST)
    heads = [Entry(f"Pump {number}", "column") for number in numbers]
    page.add(heading("From the vendor"), heading(""), *heads)
    usual = (_IN_A_NETWORK if book.is_network else {}) | _USUAL
    _pump_form(book, page, "pump", usual)
    page.ranges["pump_table"] = book.forms[-1].area
    _motor(book, page)
    _what_it_does(book, page)
    bottom, page.row = page.row, top
    page.add(heading("Its curve on water: type or paste the points", len(CURVE_FIELDS)), column=curve)
    _curves(book, page, "curve", [1], curve, _LEAST_POINTS)
    page.ranges["curve_table"] = book.forms[-1].area
    page.row = max(page.row, bottom)
    _charts(page, charts, curve + len(CURVE_FIELDS) + 1)
    fold_heading(page, "Stages, drive, displacement, construction and more", curve - 1)
    unused = (
        *usual,
        *_OF_A_CURVE_FILE,
        "from",
        "to",
        *(() if book.is_network else (f"control.{key}" for key in schema.CONTROL)),
    )
    _pump_form(book, page, "more_pump", {k: hint_of(of) for k, of in OF_A_PUMP.items() if k not in unused}, folds=True)
    fold_heading(page, "The curves of other pumps", curve - 1)
    top = page.row
    _curves(book, page, "other_curves", numbers[1:], curve, _LEAST_POINTS_OF_OTHERS)
    page.folded_rows |= set(range(top, page.row)) if shown == 1 else set()
    return page
