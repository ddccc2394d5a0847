"""The data sheet's table of operating conditions: a column for each duty and scenario."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from xlpump.circuit.assessment import Assessment, Governing
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.solver import OPERATING_POINT
from xlpump.circuit.solving.valves import throttled, valve_cv
from xlpump.hydraulics import NAN, Floats, only_where
from xlpump.reports.circuit_sheets.context import Context, at_flow
from xlpump.reports.circuit_sheets.line_calculation import MASS_FLOW_FORMULA
from xlpump.reports.layout import FINE, WHOLE, Entry, Page, heading, kept_blank
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, GAUGE_PRESSURE, HEAD, NUMBER, POWER, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

ACROSS = 8
MOST_VALVES = 10  # the Flows sheet has them all


class Column(NamedTuple):
    title: str
    owner: Assessment
    point: Point
    key: str = ""  # normal and rated have formulas, and they and the operating point have names

    def shows(self, governing: Governing) -> bool:
        return self.point.case is governing.point.case and self.point.name == governing.point.name


class Line(NamedTuple):
    """A row of the table. In its formula and its name, @ stands for the column's key."""

    label: str
    value: Callable[[Column], Floats]
    kind: Kind
    formula: str = ""
    name: str = ""
    digits: str = ""
    governs: str = ""  # the governing figure that it shows


def columns_of(assessment: Assessment) -> list[Column]:
    held = assessment.solver.holds_flow and not assessment.case.displaces and not assessment.headline.held_lines
    own = (
        ("Minimum", assessment.minimum, ""),
        ("Normal", assessment.duty("normal"), "normal"),
        ("Rated", assessment.duty("rated"), "rated"),
        ("Valve at its stated opening" if held else "Operating point", assessment.operating, "operating"),
    )
    columns = [Column(title, assessment, point, key) for title, point, key in own if point]
    columns += [
        Column(each.case.scenario, each, each.duty("rated") or each.operating or each.headline)
        for each in assessment.scenarios
    ]
    for governing in assessment.governing.values():
        if not (math.isnan(governing.value) or any(column.shows(governing) for column in columns)):
            words = governing.words.removeprefix("at ").removeprefix("the ")
            columns.append(Column(words[0].upper() + words[1:], governing.owner, governing.point))
    return columns


def _of_point(value: Callable[[Point], Floats]) -> Callable[[Column], Floats]:
    return lambda column: value(column.point)


def _balance(key: str) -> Callable[[Column], Floats]:
    return attrgetter(f"point.balance.{key}")


def _liquid() -> Iterator[Line]:
    for label, key, kind, formula, digits in (
        ("Temperature", "temperature", kinds.TEMPERATURE, "used_fluid_temperature", "0.0"),
        ("Specific gravity", "sg", kinds.SG, "used_sg", "0.000"),
        ("Viscosity", "viscosity", kinds.VISCOSITY, "used_viscosity", FINE),
    ):
        yield Line(label, attrgetter(f"point.case.fluid.{key}"), kind, formula, "", digits)
    yield Line(
        "Vapor pressure", _of_point(lambda at: at.case.vapor_pressure), ABSOLUTE, "used_vapor_pressure", "", FINE
    )


def _pressure(label: str, key: str) -> Iterator[Line]:
    yield Line(label, _balance(key), ABSOLUTE, f"@_{key}")
    gauge = _of_point(lambda point: getattr(point.balance, key) - point.case.atmosphere)
    yield Line("    as gauge", gauge, GAUGE_PRESSURE, f"@_{key}-used_atmosphere")


def _usable_npsha(column: Column) -> Floats:
    """At the lowest level the pumps would run at another operating point, so that column has none."""
    at_lowest = not column.owner.npsha_fall(column.point) > 0
    return only_where(at_lowest or column.point.name != OPERATING_POINT, column.owner.usable_npsha(column.point))


def _system(c: Context, columns: list[Column]) -> Iterator[Line]:
    yield Line("Flow", _balance("flow"), FLOW, "pumped_@_flow", "operating_flow")
    if any(column.point.balance.delivered_flow < column.point.balance.flow * (1 - 1e-6) for column in columns):
        yield Line("    less what returns", _balance("delivered_flow"), FLOW, "used_@_flow")
    mass = _of_point(lambda point: point.balance.flow * point.case.fluid.density)
    yield Line("Mass flow", mass, kinds.MASS_FLOW, MASS_FLOW_FORMULA)
    yield from _pressure("Suction pressure", "suction_pressure")
    yield from _pressure("Discharge pressure", "discharge_pressure")
    yield Line("Differential pressure", _balance("differential_pressure"), PRESSURE, "@_differential_pressure")
    yield Line("Differential head", _balance("head"), HEAD, "@_head", "operating_head", governs="head")
    usable = "NPSHA at lowest level, less allowance"
    yield Line(usable, _usable_npsha, HEAD, "@_usable_npsha", governs="npsha")
    yield Line("NPSHA at this suction pressure", _balance("npsha"), HEAD, "@_npsha")
    hydraulic = 'IF(@_head<0,"",hydraulic_power(pumped_@_flow,@_head,used_sg,units))'
    yield Line("Hydraulic power", _balance("hydraulic_power"), POWER, hydraulic, "@_hydraulic_power")
    total = 'IF(pump1_@_power?="","",pump1_@_power?*pumps_running)' * c.pump_by_formula
    label = "Brake power" + " of all pumps" * (len(c.case.pumps) > 1 or c.case.pump_count > 1)
    yield Line(label, _of_point(lambda point: point.brake_power), POWER, total, "@_brake_power", governs="brake_power")


def _pump(c: Context, index: int) -> Iterator[Line]:
    pump, at = c.case.pumps[index], f"pump{index + 1}_"

    def line(label: str, key: str, kind: Kind, formula: str, digits: str = "") -> Line:
        value = _of_point(lambda point: getattr(point.duties[index], key))
        return Line(label, value, kind, formula.replace("#", at) * c.pump_by_formula, f"{at}@_{key}", digits)

    def positive(text: str) -> str:
        return f'IF(#@_head>0,{text},"")'

    yield line("Flow", "flow", FLOW, 'pumped_@_flow/IF(arrangement="parallel",pumps_running,1)')
    head = "Head on the curve" if c.assessment.solver.curves[index] else "Head"
    yield line(head, "head", HEAD, '@_head/IF(arrangement="series",pumps_running,1)')
    if pump.variable_speed or any(
        {"speed", "variable_speed"} & each.pumps[index].replaced for each in c.case.scenarios
    ):
        yield line("Speed", "speed", kinds.SPEED, "", WHOLE)
    yield line("Efficiency", "efficiency", kinds.EFFICIENCY, "used_#efficiency")
    yield line("Brake power", "power", POWER, positive("BHP(#@_flow,#@_head,used_sg,#@_efficiency,units)"))
    if c.case.network and len(c.case.pumps) > 1:
        yield Line("NPSHA at its inlet", _of_point(lambda point: point.inlets[index].npsha), HEAD)
    yield line("NPSH required", "npshr", HEAD, "used_#npshr")
    if not pump.displaces:
        eyes = 'IF(#suction_type="double",2,IF(OR(#suction_type="",#suction_type="single"),1,NA()))'
        ns = positive('specific_speed(used_#speed,#@_flow,#@_head,used_#stages?,"US",units)')
        nss = f'suction_specific_speed(used_#speed,#@_flow,#@_npshr,{eyes},"US",units)'
        yield line("Specific speed Ns", "specific_speed", NUMBER, ns, WHOLE)
        yield line("Suction specific speed Nss", "suction_specific_speed", NUMBER, nss, WHOLE)


def _valve(c: Context, name: str) -> Iterator[Line]:
    def drop(key: str, on_curves: bool = False) -> Callable[[Column], tuple[Floats, Floats]]:
        def flow_and_drop(column: Column) -> tuple[Floats, Floats]:
            point = column.owner.as_controlled(column.point) if on_curves else column.point
            line = next((line for line in throttled(point) if line.name == name), None)
            return (line.flow, getattr(line, key) + 0 * line.end.pressure) if line else (NAN, NAN)

        return flow_and_drop

    def rows(label: str, of: Callable[[Column], tuple[Floats, Floats]], formulas: tuple[str, str]) -> Iterator[Line]:
        yield Line(label, lambda column: of(column)[1], PRESSURE, formulas[0])
        yield Line(
            "Cv at that drop", lambda column: valve_cv(*of(column), column.point.case.fluid), NUMBER, formulas[1]
        )

    def if_any(formula: str) -> str:
        return f'IF(@_control_valve_loss>0,{formula},"")'

    formulas = if_any("@_control_valve_loss"), if_any("valve_cv(used_@_flow,@_control_valve_loss,used_sg,1,units)")
    yield from rows("Drop at this differential head", drop("sized_valve_drop"), formulas)
    assumed = any(pump.curve_is_assumed for pump in c.case.pumps)
    if any(c.assessment.solver.curves) or assumed:
        yield from rows(
            f"Drop with the pump on {'the assumed' if assumed else 'its'} curve", drop("valve_drop", True), ("", "")
        )


def pump_title(c: Context, index: int) -> str:
    pump, several = c.case.pumps[index], len(c.case.pumps) > 1
    name = f"Pump {pump.name or index + 1}" if several else "Each pump" if pump.count > 1 else "Pump"
    return name + (f" ({pump.count} running)" if pump.count != 1 and several else "")


def _cell(c: Context, line: Line, column: Column, span: int) -> Entry:
    formula = at_flow(line.formula, column.key) if column.key in c.points else ""
    name = line.name.replace("@", column.key) if column.key and ("@" in line.name or column.key == "operating") else ""
    entry = c.figure(line.value(column), line.kind, formula, name, line.digits, bold=bool(line.governs))
    if line.governs and entry.value is not None and column.shows(c.assessment.governing[line.governs]):
        entry.style, entry.digits = "governs", ";".join(f'{part}" *"' for part in entry.digits.split(";"))
    return replace(entry, span=span, may_be_blank=line.name.endswith("_power"))


def add_duty_table(c: Context, page: Page) -> None:
    columns = columns_of(c.assessment)
    sections = [("Operating conditions", [*_liquid(), *_system(c, columns)])]
    sections += [(pump_title(c, index), list(_pump(c, index))) for index in range(len(c.case.pumps))]
    valves_in = {line.name: line.label for column in columns for line in throttled(column.point)}
    for name, label in list((valves_in or ({} if c.checks else {"discharge": ""})).items())[
        :MOST_VALVES
    ]:  # a template has room for one
        sections.append((f"Control valve in {label}" if c.case.network else "Control valve", list(_valve(c, name))))
    for start in range(0, len(columns), ACROSS):
        page.breaks += (page.row - 1,) * bool(start)
        shown = columns[start : start + ACROSS]
        spans = [ACROSS // len(shown) + (index < ACROSS % len(shown)) for index in reversed(range(len(shown)))]
        for number, (title, lines) in enumerate(sections):
            if number:
                page.add(heading(title, ACROSS + 2))
            else:
                page.add(
                    heading(title, 2),
                    *(Entry(each.title, "column", span=span) for each, span in zip(shown, spans, strict=True)),
                )
                names = [each.point.case.fluid.name or None for each in shown]
                formulas = [kept_blank("fluid_name") * (each.owner is c.assessment) for each in shown]
                page.add(
                    "Liquid",
                    None,
                    *(
                        Entry(name, "number", formula, span=span)
                        for name, formula, span in zip(names, formulas, spans, strict=True)
                    ),
                )
            for line in lines:
                cells = [_cell(c, line, column, span) for column, span in zip(shown, spans, strict=True)]
                page.add(Entry(line.label, "sum" if line.governs else "text"), c.unit(line.kind), *cells)
        page.row += 1
