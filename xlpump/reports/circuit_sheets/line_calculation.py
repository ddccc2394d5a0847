"""The pump and line calculation sheet, after table 5.4 of text B."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from xlpump.reports.case_book import CaseBook, Row
from xlpump.reports.circuit_sheets.named_cells import FLOWS, as_head, as_pressure, equipment_cells, vessel_cell
from xlpump.sheets.formulas import blank_without, kept_blank, total
from xlpump.sheets.layout import FINE, Entry, Page, column_heads, heading
from xlpump.units import Kind, kinds
from xlpump.units.kinds import DROP, HEAD, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

_STATED = "Where the head or NPSHA is stated in the input, see the pressure balance."


class Line(NamedTuple):
    """A row at one flow. With no formula, a live sheet shows the solver's figure."""

    label: str
    key: str
    kind: Kind
    formula: str = ""
    name: str = ""
    digits: str = ""
    bold: bool = False


Lines = Iterator[Line]


def line_calculation_page(book: CaseBook) -> Page:
    page = book.page("Line calculation", "Pump and line calculation sheet")
    left: list[Row] = [
        [heading("Liquid", 4)],
        book.text("Name", "fluid_name"),
        *(_row(book, [line]) for line in _liquid()),
        *_block(book, "Design flow", partial(_flows, book)),
        *_block(book, "Suction calculation", partial(_suction, book)),
    ]
    page.side_by_side(left, _block(book, "Discharge calculation", partial(_discharge, book)))
    book.notes(
        page,
        "Maximum is the rated flow, at the lowest suction and the highest discharge level and pressure.",
        "Heights are above the pump centreline. NPSH is before any allowance.",
        _STATED if book.stated or book.live else "",
        "The losses are those of all the pipes: the Line losses sheet has each one." if book.live else "",
        "A blank figure is not calculated: an input that it needs is not known.",
    )
    return page


def _block(book: CaseBook, title: str, lines_at: Callable[[str], Lines]) -> list[Row]:
    rows = (_row(book, same) for same in zip(*map(lines_at, FLOWS), strict=True))
    return [[*column_heads(title, "Normal", "Maximum"), Entry("Units", "units")], *rows]


def _row(book: CaseBook, at_each_flow: Sequence[Line]) -> Row:
    """A figure that is the same result at both flows, such as a bore, stands once across their columns."""
    lines = {line.key: line for line in at_each_flow}.values()
    figures = [
        book.worked(line.key, line.kind, line.formula, line.name, line.digits, line.bold)
        if line.formula
        else book.result(line.key, line.kind, line.name, line.digits, line.bold)
        for line in lines
    ]
    for entry in figures:
        entry.span = len(FLOWS) // len(figures)
    first = at_each_flow[0]
    return [Entry(first.label, "sum" if first.bold else "text"), *figures, book.unit(first.kind)]


def _liquid() -> Lines:
    temperature = kept_blank("used_fluid_temperature")
    yield Line("Temperature", "fluid.temperature", kinds.TEMPERATURE, temperature, digits="0.0")
    yield Line("Density", "fluid.density", kinds.DENSITY, kept_blank("used_density"), digits=FINE)
    yield Line("Viscosity", "fluid.viscosity", kinds.VISCOSITY, kept_blank("used_viscosity"), digits=FINE)


def _flows(book: CaseBook, flow: str) -> Lines:
    yield Line("Flow", f"{flow}.flow", kinds.FLOW, kept_blank(f"pumped_{flow}_flow"))
    yield Line("Mass flow", f"{flow}.mass_flow", kinds.MASS_FLOW)
    if book.live or book.case.recirculation.flow:
        yield Line("Flow less recirculation", f"{flow}.delivered_flow", kinds.FLOW, kept_blank(f"used_{flow}_flow"))


def _pipes(book: CaseBook, side: str, flow: str) -> Lines:
    count = len(book.side(side).pipes)
    for number in range(1, max(count, 1) + 1):
        key, name = f"{side}.pipes.#{number}", f"{side}_pipe{number}"
        label = f"Line size (bore), pipe {number}" if count > 1 else "Line size (bore)"
        yield Line(label, f"{key}.bore", kinds.DIAMETER, kept_blank(f"{name}_bore"))
        yield Line("Velocity", f"{key}.{flow}.velocity", kinds.VELOCITY, kept_blank(f"{name}_{flow}_velocity"))
        gradient = kept_blank(f"{name}_{flow}_gradient")
        yield Line("Friction loss", f"{key}.{flow}.gradient", kinds.PRESSURE_GRADIENT, gradient, digits=FINE)
        yield Line("Line length", f"{key}.length", kinds.LENGTH, kept_blank(f"{name}_run"))


def _drop(side: str, flow: str, label: str, key: str, formula: str, name: str = "") -> Line:
    """A part of a side's loss. It is blank while the side has no vessel, or its whole loss is not known."""
    formula = blank_without(formula, vessel_cell(flow, f"{side}_pressure"), f"{flow}_{side}_loss")
    return Line(label, f"path.{flow}.{side}.{key}", DROP, formula, name)


def _pipe_losses(side: str, flow: str, fittings: str) -> Lines:
    yield _drop(side, flow, "Line loss, all pipes", "straight_loss", f"{flow}_{side}_straight+{flow}_{side}_in_line")
    yield _drop(side, flow, fittings, "fittings_loss", f"{flow}_{side}_minor")


def _vessel(side: str, flow: str) -> Lines:
    key = f"path.{flow}.{side}"
    level, pressure = vessel_cell(flow, f"{side}_elevation"), vessel_cell(flow, f"{side}_pressure")
    yield Line("Static head", f"{key}.static_head", HEAD, kept_blank(level))
    yield Line(
        "Static head as pressure", f"{key}.static_head", PRESSURE, as_pressure(level), f"line_{flow}_{side}_static"
    )
    yield Line("Equipment pressure", f"{key}.pressure", ABSOLUTE, kept_blank(pressure))


def _suction(book: CaseBook, flow: str) -> Lines:
    key, drop = f"path.{flow}.suction", partial(_drop, "suction", flow)
    origin, vapor = vessel_cell(flow, "suction_pressure"), vessel_cell(flow, "vapor_pressure")
    loss, at_rest, suction, npsh = (f"line_{flow}_{each}" for each in ("1", "2", "suction_pressure", "5"))
    others = equipment_cells("suction", flow, ("control_valve", "exchanger", "furnace", "orifice", "other"))
    yield from _pipes(book, "suction", flow)
    yield from _pipe_losses("suction", flow, "Entrance and fittings")
    yield drop("Strainer", "strainer_loss", f"{flow}_suction_in_strainer")
    yield drop("Other equipment", "loss_besides_strainer", "+".join(others))
    yield Line("(1) Sub-total", f"{key}.loss", DROP, kept_blank(f"{flow}_suction_loss"), loss, bold=True)
    yield from _vessel("suction", flow)
    formula = total(f"line_{flow}_suction_static", origin)
    yield Line("(2) Sub-total", f"{key}.pressure_at_rest", ABSOLUTE, formula, at_rest, bold=True)
    formula = total(at_rest, less=loss)
    yield Line("(3) Suction pressure, (2) − (1)", f"{flow}.suction_pressure", ABSOLUTE, formula, suction, bold=True)
    yield Line("(4) Vapor pressure", f"{flow}.vapor_pressure", ABSOLUTE, kept_blank(vapor))
    yield Line("(5) NPSH, (3) − (4)", f"{key}.above_vapor", PRESSURE, total(suction, less=vapor), npsh)
    yield Line("(5) as head", f"{key}.above_vapor", HEAD, as_head(npsh), f"line_{flow}_npsha", bold=True)


def _discharge(book: CaseBook, flow: str) -> Lines:
    key, drop = f"path.{flow}.discharge", partial(_drop, "discharge", flow)
    delivery, loss = vessel_cell(flow, "discharge_pressure"), f"{flow}_discharge_loss"
    valve, contingency, dynamic, at_rest = (f"line_{flow}_{each}" for each in ("valve", "contingency", "6", "7"))
    suction, discharge, differential = (
        f"line_{flow}_{each}_pressure" for each in ("suction", "discharge", "differential")
    )
    yield from _pipes(book, "discharge", flow)
    yield from _pipe_losses("discharge", flow, "Fittings")
    yield drop("Orifice", "orifice_loss", f"{flow}_discharge_in_orifice")
    yield drop("Control valve", "control_valve_loss", f"{flow}_discharge_in_control_valve", valve)
    yield drop("Equipment (a) exchangers", "exchanger_loss", f"{flow}_discharge_in_exchanger")
    yield drop("Equipment (b) furnaces", "furnace_loss", f"{flow}_discharge_in_furnace")
    formula = f"{flow}_discharge_in_strainer+{flow}_discharge_in_other-{contingency}"
    formula = blank_without(formula, delivery, loss, contingency)
    yield Line("Equipment (c) others", f"{key}.other_dynamic_loss", DROP, formula)
    yield Line("(6) Dynamic loss", f"{key}.dynamic_loss", DROP, total(loss, less=contingency), dynamic, bold=True)
    yield from _vessel("discharge", flow)
    formula = blank_without(f"{flow}_discharge_contingency", delivery, f"{flow}_discharge_contingency")
    yield Line("Contingency", f"{key}.contingency", DROP, formula, contingency)
    formula = total(f"line_{flow}_discharge_static", delivery, contingency)
    yield Line("(7) Sub-total", f"{key}.fixed_pressure", ABSOLUTE, formula, at_rest, bold=True)
    formula = total(at_rest, dynamic)
    yield Line("Discharge pressure, (7) + (6)", f"{key}.pump_pressure", ABSOLUTE, formula, discharge, bold=True)
    yield Line("(3) Suction pressure", f"{flow}.suction_pressure", ABSOLUTE, kept_blank(suction))
    rise, formula = f"path.{flow}.differential_pressure", total(discharge, less=suction)
    yield Line("(8) Differential pressure", rise, PRESSURE, formula, differential, bold=True)
    yield Line("(8) as head", rise, HEAD, as_head(differential), f"line_{flow}_head", bold=True)
    guide = "" if book.live else f", guide {book.case.limits.control_valve_share * 100:.0f} %"
    formula = blank_without(f'IF({valve}>0,{valve}/{dynamic},"")', valve, dynamic)
    yield Line(f"Control valve / (6){guide}", f"{key}.valve_share", kinds.RATE, formula, f"line_{flow}_valve_share")
