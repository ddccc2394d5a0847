"""The Pumps sheet, with a column for each pump, and the Pump curves sheet."""

from __future__ import annotations

from collections.abc import Iterator

from xlpump.hydraulics.pump import PumpCurves
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import LIST_HEADING
from xlpump.readers.schema import Field
from xlpump.reports.case_book import CaseBook
from xlpump.reports.input_sheets.lists import OF_A_CURVE_FILE, first_keys, pump_fields, typed_cell
from xlpump.reports.input_sheets.tables import Column, add_table, input_page, register, remark
from xlpump.sheets.layout import Entry, Page, Rule, heading
from xlpump.units import Kind, System, kinds

_LEAST_PUMPS, _LEAST_POINTS, _SPARE_POINTS = 3, 30, 5
CURVE_COLUMNS = {"flow": kinds.FLOW, **schema.CURVE_KINDS}
_CURVE_LABELS = {"head": "Head", "efficiency": "Efficiency, %", "power": "Power", "npshr": "NPSHR"}
_GROUPS = {
    "Duty": (
        "name",
        "from",
        "to",
        "count",
        "speed",
        "efficiency",
        "npshr",
        "stages",
        "suction_type",
        "rise_to_shutoff",
    ),
    "Limits": (
        "min_flow",
        "casing_design_pressure",
        "impeller_diameter",
        "min_impeller_diameter",
        "max_impeller_diameter",
    ),
    "On a drive": ("variable_speed", "min_speed", "max_speed"),
    "Its curve": ("curve_speed", "curve_diameter", "curve_stages", "curve_fit", "viscosity_correction"),
    "Positive displacement": (
        "kind",
        "displacement",
        "slip",
        "slip_pressure",
        "relief_pressure",
        "action",
        "acceleration_k",
    ),
}
_GROUPED = {key for keys in _GROUPS.values() for key in keys}
FOR_THE_DATA_SHEET = tuple(key for key in schema.PUMP if key not in (*_GROUPED, *OF_A_CURVE_FILE))


def _numbers(book: CaseBook) -> range:
    return range(1, (max(len(book.case.pumps) + 1, _LEAST_PUMPS) if book.live else len(book.case.pumps)) + 1)


def pumps_page(book: CaseBook) -> Page:
    numbers, fields = _numbers(book), pump_fields(book)
    note = (
        "A column for each kind of pump. For more, insert columns before the narrow one. Where several run, give their"
        " arrangement on the Inputs sheet."
    )
    page = input_page(book, "Pumps", "Pumps", (28, 26, *[17] * len(numbers), 2, 10, 50), note)
    top, edge = page.row, 3 + len(numbers)
    for title, keys in {**_GROUPS, "For the data sheet": FOR_THE_DATA_SHEET}.items():
        heads = (Entry(f"Pump {number}", "column") for number in numbers)
        page.add(heading(title), heading(LIST_HEADING), *heads, heading(""), Entry("Unit", "units"), heading("Note"))
        for key, field in ((key, fields[key]) for key in keys if key in fields):
            cells, hint = [typed_cell(book, f"pump{number}_{key}", field) for number in numbers], field.note
            if f"pump1.{key}" in first_keys(book):
                cells[0], hint = Entry(None, "closing"), "The first pump's is on the Start sheet"
            elif field.number:
                book.solver_sheet.name(f"used_pump1_{key}", f"pumps.#1.inputs.{key}")
            unit = book.unit(field.number) if field.number else None
            page.add(field.label, Entry(f"pump.{key}", "key"), *cells, Entry(None, "closing"), unit, remark(page, hint))
    register(book, page, "pump_table", page.area((top, 2), (page.row - 1, edge)), edge + 2)
    return page


def curve_rows(curves: PumpCurves) -> list[dict[str, float]]:
    """In SI, by flow. A quantity that has flows of its own is missing from the other rows."""
    by_flow: dict[float, dict[str, float]] = {}
    for quantity, curve in curves.curves.items():
        for flow, value in zip(curve.flows, curve.values, strict=True):
            by_flow.setdefault(float(flow), {"flow": float(flow)})[quantity] = float(value)
    return [by_flow[flow] for flow in sorted(by_flow)]


def curve_cell(value: float | None, kind: Kind, system: System, with_units: bool) -> float | str | None:
    """An efficiency is in percent."""
    if value is None:
        return None
    shown = f"{system.from_si(value, kind) * (100 if kind.percent else 1):.12g}"
    return f"{shown} {system.label(kind)}" if with_units and kind.by_system else float(shown)


def _curve_columns(book: CaseBook, curves: dict[int, list[dict[str, float]]], count: int) -> Iterator[Column]:
    # Where the other inputs carry their units, the switch leaves them as they are, and must leave the curve too.
    with_units = book.live and any(
        isinstance(given.typed, str) and name.endswith(("flow", "flow_normal"))
        for name, given in book.case.given.items()
    )
    for number, rows in curves.items():
        for key, kind in CURVE_COLUMNS.items():
            label = f"Pump {number}: flow" if key == "flow" else _CURVE_LABELS[key]
            cells = [
                book.input_cell(curve_cell(row.get(key), kind, book.system, with_units), Rule(kind=kind))
                for row in (*rows, *[{}] * (count - len(rows)))
            ]
            yield Column(f"pump{number}.curve.{key}" if key == "flow" else key, Field(key, label, kind=kind), cells)


def curves_page(book: CaseBook) -> Page | None:
    given = {number: book.case.given.get(f"pump{number}_curve") for number in _numbers(book)}
    curves = {number: curve_rows(curve.value) if curve else [] for number, curve in given.items()}
    count = max(map(len, curves.values()), default=0)
    if not (count or book.live):
        return None
    note = (
        "Type or paste each vendor's curve on water, or use Import curve on the xlpump tab. Leave blank what isn't"
        " known. The speed and the impeller that a curve is for are on the Pumps sheet."
    )
    widths = (*[13] * max(8, len(CURVE_COLUMNS) * len(curves)), *((2, 40) if book.live else ()))
    page = input_page(book, "Pump curves", "Pump curves", widths, note)
    count = max(count + _SPARE_POINTS, _LEAST_POINTS) if book.live else count
    sources = "; ".join(f"pump {number} from {curve.typed}" for number, curve in given.items() if curve and curve.typed)
    if sources:
        page.add(Entry(f"As read: {sources}.", "note", span=8))
    add_table(book, page, "Points", "curve_table", list(_curve_columns(book, curves, count)))
    top, number = page.ranges["curve_table"].first[0], ""
    for (row, column), entry in list(page.entries.items()):
        if row == top and entry.style == "key":
            table, _, key = entry.value.rpartition(".")
            number = table.partition(".")[0] or number
            page.ranges[f"{number}_curve_{key}"] = page.area((top + 1, column), (top + count, column))
    return page
