"""The data sheet's table of operating conditions: a column for each duty and scenario."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from xlpump.circuit.solving.points import Point
from xlpump.reports.pump_report.report import Report, Row, figures_in, in_groups, pumps_title
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, heading
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, HEAD, NUMBER, POWER, PRESSURE, VESSEL_PRESSURE

_LABEL, _MOST_ACROSS = 4, 12
MOST_VALVES = 4  # a network's Flows sheet has them all


class Column(NamedTuple):
    title: str
    key: str
    point: Point
    span: int = 1


class Line(NamedTuple):
    """A row of the table."""

    label: str
    key: str
    kind: Kind
    digits: str = ""
    governs: str = ""  # the governing figure that it shows
    unless_as: str = ""  # the key of another row: it is left out where it would only repeat that


def _is_at(column: Column, point: Point) -> bool:
    return column.point.case is point.case and column.point.name == point.name


def _governs(report: Report, column: Column, key: str) -> bool:
    """In a network, the pumps on their curves may take more at a duty than its column shows."""
    governing = report.assessment.governing[key]
    if not _is_at(column, governing.point):
        return False
    return key == "pump_power" or math.isclose(
        report.results.number(f"{column.key}.{key}"), governing.value, rel_tol=1e-4
    )


def duty_columns(report: Report) -> list[Column]:
    """The case's duties and its operating point, and each scenario's rated duty."""
    own = report.assessment
    points = [(key.capitalize(), key, own.duty(key)) for key in ("minimum", "normal", "rated")]
    points.append((report.find("labels.operating_point"), "operating_point", own.operating))
    for number, each in enumerate(own.scenarios, 1):
        duty = each.duty("rated") or each.operating or each.headline
        points.append((each.case.scenario, f"scenarios.#{number}.duty", duty))
    return [Column(title, key, point) for title, key, point in points if point]


def _with_what_governs(report: Report, columns: list[Column]) -> list[Column]:
    for key, governing in report.assessment.governing.items():
        if not (math.isnan(governing.value) or any(_governs(report, each, key) for each in columns)):
            words = governing.words.removeprefix("at ").removeprefix("the ")
            if any(_is_at(each, governing.point) for each in columns):
                words += ", on the curve"
            columns = [*columns, Column(words[0].upper() + words[1:], f"governing.{key}.point", governing.point)]
    return columns


def _system(report: Report) -> Iterator[Line]:
    typical = dict.fromkeys(report.case.fluid.typical, " (typical)")
    yield Line("Temperature", "temperature", kinds.TEMPERATURE, "0.0")
    yield Line("Specific gravity" + typical.get("density", ""), "sg", kinds.SG, "0.000")
    yield Line("Viscosity" + typical.get("viscosity", ""), "viscosity", kinds.VISCOSITY, FINE)
    yield Line("Vapor pressure" + typical.get("vapor_pressure", ""), "vapor_pressure", kinds.VAPOR_PRESSURE, FINE)
    yield Line("Flow", "flow", FLOW)
    yield Line("Flow less what returns", "delivered_flow", FLOW, unless_as="flow")
    yield Line("Mass flow", "mass_flow", kinds.MASS_FLOW)
    yield Line("Suction pressure", "suction_pressure", VESSEL_PRESSURE)
    yield Line("Discharge pressure", "discharge_pressure", VESSEL_PRESSURE)
    yield Line("Differential pressure", "differential_pressure", PRESSURE)
    yield Line("Differential head", "head", HEAD, governs="head")
    yield Line("NPSHA at this suction pressure", "npsha", HEAD, unless_as="usable_npsha")
    is_less = bool(report.case.suction.npsh_allowance) or any(pump.action for pump in report.case.pumps)
    yield Line(
        "Lowest NPSHA, less allowance" if is_less else "NPSHA at the lowest level",
        "usable_npsha",
        HEAD,
        governs="npsha",
    )
    yield Line("Hydraulic power", "hydraulic_power", POWER)
    yield Line(report.find("labels.brake_power"), "brake_power", POWER, governs="brake_power")


def _pump(report: Report, number: int) -> Iterator[Line]:
    """Its keys have {} for the number of a pump that runs in each column."""
    pump, at = report.case.pumps[number - 1], "pumps.#{}"
    yield Line("Flow", f"{at}.flow", FLOW, unless_as="flow")
    yield Line(report.find(f"pumps.#{number}.labels.head"), f"{at}.head", HEAD, unless_as="head")
    changed = any({"speed", "variable_speed"} & each.pumps[number - 1].replaced for each in report.case.scenarios)
    if pump.variable_speed or changed:
        yield Line("Speed", f"{at}.speed", kinds.SPEED, WHOLE)
    yield Line("Efficiency", f"{at}.efficiency", kinds.EFFICIENCY)
    yield Line("Brake power", f"{at}.power", POWER, unless_as="brake_power")
    yield Line("NPSHA at its inlet", f"{at}.npsha", HEAD, unless_as="npsha")
    yield Line("NPSH required", f"{at}.npshr", HEAD)
    if not pump.displaces:
        yield Line("Specific speed Ns, US", f"{at}.specific_speed", NUMBER, WHOLE)
        yield Line("Suction specific speed Nss, US", f"{at}.suction_specific_speed", NUMBER, WHOLE)


def _valve(report: Report, number: int) -> Iterator[Line]:
    at = f"valves.#{number}"
    yield Line("Drop at this differential head", f"{at}.drop", PRESSURE)
    yield Line("Cv at that drop", f"{at}.cv", NUMBER)
    if any(report.assessment.solver.curves) or any(pump.curve_is_assumed for pump in report.case.pumps):
        yield Line(report.find("labels.valve_on_curve"), f"{at}.drop_on_curve", PRESSURE, unless_as=f"{at}.drop")
        yield Line("Cv at that drop", f"{at}.cv_on_curve", NUMBER, unless_as=f"{at}.cv")


def _widened(columns: Sequence[Column], across: int) -> list[Column]:
    """They fill the page, and the longest titles get what is left over."""
    span, spare = divmod(across, len(columns))
    longest = sorted(columns, key=lambda each: -len(each.title))[:spare]
    return [each._replace(span=span + any(each is other for other in longest)) for each in columns]


def _under(columns: Sequence[Column], cells: Row) -> Row:
    for column, cell in zip(columns, cells, strict=True):
        cell.span = column.span
    return cells


def _runs(number: int, column: Column) -> bool:
    return column.point.case.pumps[number - 1].count > 0


def _like_pumps(report: Report, columns: Sequence[Column]) -> list[list[int]]:
    """Those that do the same wherever both run, so that a scenario which trips one doesn't set it apart."""

    def figures(number: int, column: Column) -> Hashable:
        keys = (f"{column.key}.pumps.#{number}.{key}" for key in ("flow", "head", "power", "speed", "npsha", "npshr"))
        return tuple(f"{report.results.number(key):.5g}" for key in keys)

    def is_like(one: int, other: int) -> bool:
        both = [each for each in columns if _runs(one, each) and _runs(other, each)]
        return bool(both) and all(figures(one, each) == figures(other, each) for each in both)

    groups: list[list[int]] = []
    for number in report.numbers("pumps"):
        if own := next((group for group in groups if all(is_like(each, number) for each in group)), None):
            own.append(number)
        elif any(_runs(number, each) for each in columns):
            groups.append([number])
    return groups


def _rows(report: Report, lines: Iterator[Line], columns: Sequence[Column], like: Sequence[int] = (1,)) -> list[Row]:
    """A row with no figure is left out. `like` are the numbers of the pumps that the rows stand for."""
    rows, shown = [], [next((number for number in like if _runs(number, each)), like[0]) for each in columns]
    for line in lines:
        keys = [f"{each.key}.{line.key.format(number)}" for each, number in zip(columns, shown, strict=True)]
        cells = [report.cell(key, line.kind, line.digits, bool(line.governs)) for key in keys]
        others = [report.cell(f"{each.key}.{line.unless_as}", line.kind) for each in columns if line.unless_as]
        if all(cell.value is None for cell in cells) or figures_in([cells]) == figures_in([others]):
            continue
        for cell, column in zip(cells, columns, strict=True) if line.governs else ():
            if cell.value is not None and _governs(report, column, line.governs):
                cell.style = "governs"
        label = Entry(report.labelled(line.label, line.kind), "sum" if line.governs else "text", span=_LABEL)
        rows.append([label, *_under(columns, cells)])
    return rows


def _sections(report: Report, columns: Sequence[Column]) -> Iterator[tuple[str, list[Row]]]:
    for like in _like_pumps(report, columns):
        yield pumps_title(report, like), _rows(report, _pump(report, like[0]), columns, like)
    for number in report.numbers("valves")[:MOST_VALVES]:
        yield report.find(f"valves.#{number}.title"), _rows(report, _valve(report, number), columns)


def add_duty_table(report: Report, page: Page) -> None:
    """The page gains columns where the table needs more than it has."""
    groups = list(in_groups(_with_what_governs(report, duty_columns(report)), _MOST_ACROSS))
    across = max([len(page.widths) - _LABEL, *map(len, groups)])
    page.widths = (*page.widths, *[page.widths[-1]] * (_LABEL + across - len(page.widths)))
    for columns in (_widened(group, across) for group in groups):
        titles = (textwrap.fill(each.title, 9 * each.span, break_long_words=False) for each in columns)
        page.add(heading("Operating conditions", _LABEL), *_under(columns, [Entry(each, "column") for each in titles]))
        liquids = [report.find(f"{each.key}.liquid") for each in columns]
        if len(set(liquids)) > 1:
            page.add(Entry("Liquid", span=_LABEL), *_under(columns, [Entry(name, "number") for name in liquids]))
        elif liquids[0]:
            page.add(Entry(f"Liquid: {liquids[0]}", span=len(page.widths)))
        for row in _rows(report, _system(report), columns):
            page.add(*row)
        for title, rows in _sections(report, columns):
            for row in [[heading(title, len(page.widths))], *rows] if rows else ():
                page.add(*row)
        page.row += 1
