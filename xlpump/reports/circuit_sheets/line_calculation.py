"""The pump and line calculation sheet, after table 5.4 of text B."""

from collections.abc import Callable

import numpy as np

from xlpump.circuit.checks.valves import valve_share
from xlpump.circuit.model.piping import Pipe
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats, heads, only_where
from xlpump.reports.case_book import CaseBook, Row, as_head, as_pressure, drop_of
from xlpump.results.sides import flow_in
from xlpump.sheets.layout import FINE, Entry, Page, column_heads, heading, when
from xlpump.units import kinds
from xlpump.units.kinds import DROP, HEAD, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


def line_calculation_page(book: CaseBook) -> Page:
    page = book.page("Line calculation", "Pump and line calculation sheet")
    page.side_by_side([*_liquid_rows(book), *_flow_rows(book), *_suction(book)], _discharge(book))
    book.notes(
        page,
        "Maximum is the rated flow, at the lowest suction and the highest discharge level and pressure.",
        "Heights are above the pump centreline. NPSH is before any allowance.",
        "Where the head or NPSHA is stated in the input, see the pressure balance." * (book.stated or book.live),
        "The losses are those of all the pipes: the Line losses sheet has each one." * book.live,
        "A blank figure is not calculated: an input that it needs is not known.",
    )
    return page


def _liquid_rows(book: CaseBook) -> list[Row]:
    fluid = book.case.fluid
    return [
        [heading("Liquid", 4)],
        book.text("Name", "fluid_name"),
        book.one("Temperature", fluid.temperature, kinds.TEMPERATURE, "used_fluid_temperature", digits="0.0"),
        book.one("Density", fluid.density, kinds.DENSITY, "used_density", digits=FINE),
        book.one("Viscosity", fluid.viscosity, kinds.VISCOSITY, "used_viscosity", digits=FINE),
    ]


def _flow_rows(book: CaseBook) -> list[Row]:
    delivered = book.both("Flow less recirculation", lambda p: p.balance.delivered_flow, kinds.FLOW, "used_@_flow")
    return [
        _head_row("Design flow"),
        book.both("Flow", lambda p: p.balance.flow, kinds.FLOW, "pumped_@_flow"),
        [
            "Mass flow",
            *(book.result(f"{flow}.mass_flow", kinds.MASS_FLOW) for flow in book.points),
            book.unit(kinds.MASS_FLOW),
        ],
        *([delivered] if book.live or book.case.recirculation.flow else []),
    ]


def _head_row(title: str) -> Row:
    return [*column_heads(title, "Normal", "Maximum"), Entry("Units", "units")]


def _pipe(book: CaseBook, side: str, pipe: Pipe | None, at: str, suffix: str) -> list[Row]:
    fluid = book.case.fluid

    def of_pipe(value: Callable[[Pipe, Floats], Floats]) -> Callable[[Point], Floats]:
        return lambda point: value(pipe, flow_in(side, point)) if pipe else NAN

    return [
        book.one(f"Line size (bore){suffix}", pipe.diameter if pipe else NAN, kinds.DIAMETER, f"{at}bore"),
        book.both("Velocity", of_pipe(Pipe.velocity), kinds.VELOCITY, f"{at}@_velocity"),
        book.both(
            "Friction loss",
            of_pipe(lambda pipe, flow: pipe.gradient(flow, fluid)),
            kinds.PRESSURE_GRADIENT,
            f"{at}@_gradient",
            digits=FINE,
        ),
        book.one("Line length", pipe.length if pipe else NAN, kinds.LENGTH, f"{at}run"),
    ]


def _pipes(book: CaseBook, name: str) -> list[Row]:
    pipes = book.side(name).pipes
    rows = _pipe(book, name, None, f"{name}_pipe1_", "") if not pipes else []
    for number, pipe in enumerate(pipes, 1):
        rows += _pipe(book, name, pipe, f"{name}_pipe{number}_", f", pipe {number}" if len(pipes) > 1 else "")
    return rows


def _drops(book: CaseBook, name: str) -> Callable[..., Row]:
    """Makes a row for the drop in a side's equipment of some kinds, and in its pipes or their fittings."""
    case, side = book.case, book.side(name)

    def row(label: str, *of: str, pipes: str = "", less: float = 0.0, less_formula: str = "", cell: str = "") -> Row:
        def drop(point: Point) -> Floats:
            flow = flow_in(name, point)
            in_pipes = (
                {"straight": side.straight_drop, "minor": side.fittings_drop}[pipes](flow, case.fluid) if pipes else 0.0
            )
            in_equipment = side.equipment_drop(flow, case.fluid, *of) if of else 0.0
            return only_where(~np.isnan(side.pressure), in_pipes + in_equipment - less)

        formula = "+".join(filter(None, [pipes and f"@_{name}_{pipes}", drop_of(name, *of)])) + less_formula
        return book.both(label, drop, DROP, when(f"used_{name}_pressure", when(f"@_{name}_loss", formula)), cell)

    return row


def _static(book: CaseBook, name: str) -> list[Row]:
    return [
        book.both("Static head", lambda p: p.case.vessels[name].elevation, HEAD, f"used_{name}_elevation"),
        book.both(
            "Static head as pressure",
            lambda p: heads.pressure(p.case.vessels[name].elevation, book.case.fluid.density),
            PRESSURE,
            as_pressure(f"used_{name}_elevation"),
            f"line_@_{name}_static",
        ),
        book.both("Equipment pressure", lambda p: p.case.vessels[name].pressure, ABSOLUTE, f"used_{name}_pressure"),
    ]


def _suction(book: CaseBook) -> list[Row]:
    drop, density = _drops(book, "suction"), book.case.fluid.density

    def npsh(point: Point) -> Floats:
        return point.balance.suction_pressure - point.case.vapor_pressure

    return [
        _head_row("Suction calculation"),
        *_pipes(book, "suction"),
        drop("Line loss, all pipes", "line", pipes="straight"),
        drop("Entrance and fittings", pipes="minor"),
        drop("Strainer", "strainer"),
        drop("Other equipment", "control_valve", "exchanger", "furnace", "orifice", "other"),
        book.both("(1) Sub-total", lambda p: p.balance.suction_drop, DROP, "@_suction_loss", "line_@_1", bold=True),
        *_static(book, "suction"),
        book.both(
            "(2) Sub-total",
            lambda p: p.case.suction.static_pressure(density),
            ABSOLUTE,
            "line_@_suction_static+used_suction_pressure",
            "line_@_2",
            bold=True,
        ),
        book.both(
            "(3) Suction pressure, (2) − (1)",
            lambda p: p.balance.suction_pressure,
            ABSOLUTE,
            "line_@_2-line_@_1",
            "line_@_suction_pressure",
            bold=True,
        ),
        book.both("(4) Vapor pressure", lambda p: p.case.vapor_pressure, ABSOLUTE, "used_vapor_pressure"),
        book.both("(5) NPSH, (3) − (4)", npsh, PRESSURE, "line_@_suction_pressure-used_vapor_pressure", "line_@_5"),
        book.both(
            "(5) as head", lambda p: heads.head(npsh(p), density), HEAD, as_head("line_@_5"), "line_@_npsha", bold=True
        ),
    ]


def _discharge(book: CaseBook) -> list[Row]:
    case, drop, side = book.case, _drops(book, "discharge"), book.case.discharge
    contingency = "@_discharge_contingency"

    def pressure(point: Point) -> Floats:
        return point.case.discharge.static_pressure(case.fluid.density) + point.balance.discharge_drop

    def differential(point: Point) -> Floats:
        return pressure(point) - point.balance.suction_pressure

    share = 'IF(line_@_valve>0,line_@_valve/line_@_6,"")'
    return [
        _head_row("Discharge calculation"),
        *_pipes(book, "discharge"),
        drop("Line loss, all pipes", "line", pipes="straight"),
        drop("Fittings", pipes="minor"),
        drop("Orifice", "orifice"),
        drop("Control valve", "control_valve", cell="line_@_valve"),
        drop("Equipment (a) exchangers", "exchanger"),
        drop("Equipment (b) furnaces", "furnace"),
        drop("Equipment (book) others", "strainer", "other", less=side.contingency, less_formula="-line_@_contingency"),
        book.both(
            "(6) Dynamic loss",
            lambda p: p.balance.discharge_drop - side.contingency,
            DROP,
            "@_discharge_loss-line_@_contingency",
            "line_@_6",
            bold=True,
        ),
        *_static(book, "discharge"),
        book.both(
            "Contingency",
            lambda p: side.contingency + 0 * side.pressure,
            DROP,
            when("used_discharge_pressure", contingency),
            "line_@_contingency",
        ),
        book.both(
            "(7) Sub-total",
            lambda p: p.case.discharge.static_pressure(case.fluid.density) + side.contingency,
            ABSOLUTE,
            "line_@_discharge_static+used_discharge_pressure+line_@_contingency",
            "line_@_7",
            bold=True,
        ),
        book.both(
            "Discharge pressure, (7) + (6)",
            pressure,
            ABSOLUTE,
            "line_@_7+line_@_6",
            "line_@_discharge_pressure",
            bold=True,
        ),
        book.both("(3) Suction pressure", lambda p: p.balance.suction_pressure, ABSOLUTE, "line_@_suction_pressure"),
        book.both(
            "(8) Differential pressure",
            differential,
            PRESSURE,
            "line_@_discharge_pressure-line_@_suction_pressure",
            "line_@_differential_pressure",
            bold=True,
        ),
        book.both(
            "(8) as head",
            lambda p: heads.head(differential(p), case.fluid.density),
            HEAD,
            as_head("line_@_differential_pressure"),
            "line_@_head",
            bold=True,
        ),
        book.both(
            "Control valve / (6)" + f", guide {case.limits.control_valve_share * 100:.0f} %" * (not book.live),
            lambda p: valve_share(p, p.lines[1]),
            kinds.RATE,
            share,
            "line_@_valve_share",
        ),
    ]
