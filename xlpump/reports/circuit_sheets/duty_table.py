"""The data sheet's table of operating conditions: a column for each duty and scenario."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from xlpump.circuit.solving.points import Point
from xlpump.reports.case_book import CaseBook
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, heading
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, GAUGE_PRESSURE, HEAD, NUMBER, POWER, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

ACROSS = 8
MOST_VALVES = 10  # the Flows sheet has them all
_NAMED_COLUMNS = ("minimum", "normal", "rated", "operating")
_OWN_COLUMNS = len(_NAMED_COLUMNS)


class Column(NamedTuple):
    title: Entry
    key: str
    point: Point | None  # as it was reported
    name: str = ""  # what the names of its cells have in them


class Line(NamedTuple):
    """A row of the table."""

    label: Entry | str
    key: str
    kind: Kind
    names: Mapping[str, str] = {}  # of its cells, by the names of their columns
    digits: str = ""
    governs: str = ""  # the governing figure that it shows


def _is_same(one: Point | None, other: Point) -> bool:
    return one is not None and one.case is other.case and one.name == other.name


def scenario_slots(book: CaseBook) -> range:
    """A live sheet has at least one to spare."""
    count = len(book.case.scenarios)
    return book.slots("scenarios", math.ceil((count + 1 + _OWN_COLUMNS) / ACROSS) * ACROSS - _OWN_COLUMNS)


def _columns(book: CaseBook) -> list[Column]:
    own = book.assessment
    columns = [Column(Entry(key.capitalize()), key, own.duty(key), key) for key in ("minimum", "normal", "rated")]
    columns.append(Column(book.words("labels.operating_point", lines=2), "operating_point", own.operating, "operating"))
    columns = [column for column in columns if book.live or column.point]
    duties = [each.duty("rated") or each.operating or each.headline for each in own.scenarios]
    for number in scenario_slots(book):
        point = None if book.live else duties[number - 1]
        columns.append(Column(book.words(f"scenarios.#{number}.name", lines=2), f"scenarios.#{number}.duty", point))
    for key, governing in () if book.live else own.governing.items():
        if not (math.isnan(governing.value) or any(_is_same(column.point, governing.point) for column in columns)):
            words = governing.words.removeprefix("at ").removeprefix("the ")
            columns.append(Column(Entry(words[0].upper() + words[1:]), f"governing.{key}.point", governing.point))
    return columns


def _system(book: CaseBook, columns: list[Column]) -> Iterator[Line]:
    yield Line("Temperature", "temperature", kinds.TEMPERATURE, digits="0.0")
    yield Line("Specific gravity", "sg", kinds.SG, digits="0.000")
    yield Line("Viscosity", "viscosity", kinds.VISCOSITY, digits=FINE)
    yield Line("Vapor pressure", "vapor_pressure", ABSOLUTE, digits=FINE)
    yield Line("Flow", "flow", FLOW, {"operating": "operating_flow"})
    balances = [column.point.balance for column in columns if column.point]
    if book.live or any(each.delivered_flow < each.flow * (1 - 1e-6) for each in balances):
        yield Line("    less what returns", "delivered_flow", FLOW)
    yield Line("Mass flow", "mass_flow", kinds.MASS_FLOW)
    for side in ("suction", "discharge"):
        yield Line(f"{side.capitalize()} pressure", f"{side}_pressure", ABSOLUTE)
        yield Line("    as gauge", f"{side}_pressure.gauge", GAUGE_PRESSURE)
    yield Line("Differential pressure", "differential_pressure", PRESSURE)
    yield Line("Differential head", "head", HEAD, {"operating": "operating_head"}, governs="head")
    yield Line("NPSHA at lowest level, less allowance", "usable_npsha", HEAD, governs="npsha")
    yield Line("NPSHA at this suction pressure", "npsha", HEAD)
    yield Line(
        "Hydraulic power", "hydraulic_power", POWER, {each: f"{each}_hydraulic_power" for each in _NAMED_COLUMNS}
    )
    yield Line(book.words("labels.brake_power", blank="Brake power"), "brake_power", POWER, governs="brake_power")


def _pump(book: CaseBook, number: int) -> Iterator[Line]:
    pump = book.case.pumps[number - 1] if not book.live else None

    def line(label: Entry | str, key: str, kind: Kind, digits: str = "") -> Line:
        names = {each: f"pump{number}_{each}_{key}" for each in _NAMED_COLUMNS}
        return Line(label, f"pumps.#{number}.{key}", kind, names, digits)

    yield line("Flow", "flow", FLOW)
    yield line(book.words(f"pumps.#{number}.labels.head", blank="Head"), "head", HEAD)
    if (
        not pump
        or pump.variable_speed
        or any({"speed", "variable_speed"} & each.pumps[number - 1].replaced for each in book.case.scenarios)
    ):
        yield line("Speed", "speed", kinds.SPEED, WHOLE)
    yield line("Efficiency", "efficiency", kinds.EFFICIENCY)
    yield line("Brake power", "power", POWER)
    if book.case.network and (book.live or len(book.case.pumps) > 1):
        yield line("NPSHA at its inlet", "npsha", HEAD)
    yield line("NPSH required", "npshr", HEAD)
    if not (pump and pump.displaces):
        yield line("Specific speed Ns", "specific_speed", NUMBER, WHOLE)
        yield line("Suction specific speed Nss", "suction_specific_speed", NUMBER, WHOLE)


def _valve(book: CaseBook, number: int) -> Iterator[Line]:
    valve = f"valves.#{number}"
    yield Line("Drop at this differential head", f"{valve}.drop", PRESSURE)
    yield Line("Cv at that drop", f"{valve}.cv", NUMBER)
    if book.live or any(book.assessment.solver.curves) or any(pump.curve_is_assumed for pump in book.case.pumps):
        yield Line(book.words("labels.valve_on_curve"), f"{valve}.drop_on_curve", PRESSURE)
        yield Line("Cv at that drop", f"{valve}.cv_on_curve", NUMBER)


def valve_slots(book: CaseBook) -> range:
    return book.slots("valves", 2 if book.case.network else 1)[:MOST_VALVES]


def _cell(book: CaseBook, line: Line, column: Column, span: int) -> Entry:
    name = line.names.get(column.name, "")
    entry = book.result(f"{column.key}.{line.key}", line.kind, name, line.digits, bold=bool(line.governs))
    if (
        line.governs
        and entry.value is not None
        and _is_same(column.point, book.assessment.governing[line.governs].point)
    ):
        entry.style, entry.digits = "governs", ";".join(f'{part}" *"' for part in entry.digits.split(";"))
    entry.span = span
    return entry


def add_duty_table(book: CaseBook, page: Page) -> None:
    columns, width = _columns(book), ACROSS + 2
    sections = [
        (book.words(f"pumps.#{number}.labels.title", "heading", width, blank="Pump"), list(_pump(book, number)))
        for number in book.slots("pumps", 1)
    ]
    sections += [
        (book.words(f"valves.#{number}.title", "heading", width, blank="Control valve"), list(_valve(book, number)))
        for number in valve_slots(book)
    ]

    def add(lines: list[Line], shown: list[tuple[Column, int]]) -> None:
        for line in lines:
            label = line.label if isinstance(line.label, Entry) else Entry(line.label)
            cells = (_cell(book, line, column, span) for column, span in shown)
            page.add(replace(label, style="sum") if line.governs else label, book.unit(line.kind), *cells)

    for start in range(0, len(columns), ACROSS):
        if start:
            page.break_page()
        some = columns[start : start + ACROSS]
        shown = [
            (column, ACROSS // len(some) + (len(some) - 1 - at < ACROSS % len(some))) for at, column in enumerate(some)
        ]
        page.add(
            heading("Operating conditions", 2),
            *(replace(column.title, style="column", span=span) for column, span in shown),
        )
        page.add("Liquid", None, *(book.words(f"{column.key}.liquid", "number", span) for column, span in shown))
        add(list(_system(book, columns)), shown)
        for title, lines in sections:
            page.add(title)
            add(lines, shown)
        page.row += 1
