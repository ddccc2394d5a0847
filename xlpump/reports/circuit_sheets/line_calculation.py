"""The pump and line calculation sheet, after table 5.4 of text B."""

from collections.abc import Callable

import numpy as np

from xlpump.circuit.checks.valves import valve_share
from xlpump.circuit.model.piping import Pipe
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats, heads, only_where
from xlpump.reports.circuit_sheets.context import Context, Row, as_head, as_pressure, drop_of
from xlpump.results.sides import flow_in
from xlpump.sheets.layout import FINE, Entry, Page, column_heads, heading, when
from xlpump.units import kinds
from xlpump.units.kinds import DROP, HEAD, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


def line_calculation_page(c: Context) -> Page:
    page = c.page("Line calculation", "Pump and line calculation sheet")
    page.side_by_side([*_liquid_rows(c), *_flow_rows(c), *_suction(c)], _discharge(c))
    c.notes(
        page,
        "Maximum is the rated flow, at the lowest suction and the highest discharge level and pressure.",
        "Heights are above the pump centreline. NPSH is before any allowance.",
        "Where the head or NPSHA is stated in the input, see the pressure balance." * (c.stated or c.live),
        "The losses are those of all the pipes: the Line losses sheet has each one." * c.live,
        "A blank figure is not calculated: an input that it needs is not known.",
    )
    return page


def _liquid_rows(c: Context) -> list[Row]:
    fluid = c.case.fluid
    return [
        [heading("Liquid", 4)],
        c.text("Name", "fluid_name"),
        c.one("Temperature", fluid.temperature, kinds.TEMPERATURE, "used_fluid_temperature", digits="0.0"),
        c.one("Density", fluid.density, kinds.DENSITY, "used_density", digits=FINE),
        c.one("Viscosity", fluid.viscosity, kinds.VISCOSITY, "used_viscosity", digits=FINE),
    ]


def _flow_rows(c: Context) -> list[Row]:
    delivered = c.both("Flow less recirculation", lambda p: p.balance.delivered_flow, kinds.FLOW, "used_@_flow")
    return [
        _head_row("Design flow"),
        c.both("Flow", lambda p: p.balance.flow, kinds.FLOW, "pumped_@_flow"),
        ["Mass flow", *(c.result(f"{flow}.mass_flow", kinds.MASS_FLOW) for flow in c.points), c.unit(kinds.MASS_FLOW)],
        *([delivered] if c.live or c.case.recirculation.flow else []),
    ]


def _head_row(title: str) -> Row:
    return [*column_heads(title, "Normal", "Maximum"), Entry("Units", "units")]


def _pipe(c: Context, side: str, pipe: Pipe | None, at: str, suffix: str) -> list[Row]:
    fluid = c.case.fluid

    def of_pipe(value: Callable[[Pipe, Floats], Floats]) -> Callable[[Point], Floats]:
        return lambda point: value(pipe, flow_in(side, point)) if pipe else NAN

    return [
        c.one(f"Line size (bore){suffix}", pipe.diameter if pipe else NAN, kinds.DIAMETER, f"{at}bore"),
        c.both("Velocity", of_pipe(Pipe.velocity), kinds.VELOCITY, f"{at}@_velocity"),
        c.both(
            "Friction loss",
            of_pipe(lambda pipe, flow: pipe.gradient(flow, fluid)),
            kinds.PRESSURE_GRADIENT,
            f"{at}@_gradient",
            digits=FINE,
        ),
        c.one("Line length", pipe.length if pipe else NAN, kinds.LENGTH, f"{at}run"),
    ]


def _pipes(c: Context, name: str) -> list[Row]:
    pipes = c.side(name).pipes
    rows = _pipe(c, name, None, f"{name}_pipe1_", "") if not pipes else []
    for number, pipe in enumerate(pipes, 1):
        rows += _pipe(c, name, pipe, f"{name}_pipe{number}_", f", pipe {number}" if len(pipes) > 1 else "")
    return rows


def _drops(c: Context, name: str) -> Callable[..., Row]:
    """Makes a row for the drop in a side's equipment of some kinds, and in its pipes or their fittings."""
    case, side = c.case, c.side(name)

    def row(label: str, *of: str, pipes: str = "", less: float = 0.0, less_formula: str = "", cell: str = "") -> Row:
        def drop(point: Point) -> Floats:
            flow = flow_in(name, point)
            in_pipes = (
                {"straight": side.straight_drop, "minor": side.fittings_drop}[pipes](flow, case.fluid) if pipes else 0.0
            )
            in_equipment = side.equipment_drop(flow, case.fluid, *of) if of else 0.0
            return only_where(~np.isnan(side.pressure), in_pipes + in_equipment - less)

        formula = "+".join(filter(None, [pipes and f"@_{name}_{pipes}", drop_of(name, *of)])) + less_formula
        return c.both(label, drop, DROP, when(f"used_{name}_pressure", when(f"@_{name}_loss", formula)), cell)

    return row


def _static(c: Context, name: str) -> list[Row]:
    return [
        c.both("Static head", lambda p: p.case.vessels[name].elevation, HEAD, f"used_{name}_elevation"),
        c.both(
            "Static head as pressure",
            lambda p: heads.pressure(p.case.vessels[name].elevation, c.case.fluid.density),
            PRESSURE,
            as_pressure(f"used_{name}_elevation"),
            f"line_@_{name}_static",
        ),
        c.both("Equipment pressure", lambda p: p.case.vessels[name].pressure, ABSOLUTE, f"used_{name}_pressure"),
    ]


def _suction(c: Context) -> list[Row]:
    drop, density = _drops(c, "suction"), c.case.fluid.density

    def npsh(point: Point) -> Floats:
        return point.balance.suction_pressure - point.case.vapor_pressure

    return [
        _head_row("Suction calculation"),
        *_pipes(c, "suction"),
        drop("Line loss, all pipes", "line", pipes="straight"),
        drop("Entrance and fittings", pipes="minor"),
        drop("Strainer", "strainer"),
        drop("Other equipment", "control_valve", "exchanger", "furnace", "orifice", "other"),
        c.both("(1) Sub-total", lambda p: p.balance.suction_drop, DROP, "@_suction_loss", "line_@_1", bold=True),
        *_static(c, "suction"),
        c.both(
            "(2) Sub-total",
            lambda p: p.case.suction.static_pressure(density),
            ABSOLUTE,
            "line_@_suction_static+used_suction_pressure",
            "line_@_2",
            bold=True,
        ),
        c.both(
            "(3) Suction pressure, (2) − (1)",
            lambda p: p.balance.suction_pressure,
            ABSOLUTE,
            "line_@_2-line_@_1",
            "line_@_suction_pressure",
            bold=True,
        ),
        c.both("(4) Vapor pressure", lambda p: p.case.vapor_pressure, ABSOLUTE, "used_vapor_pressure"),
        c.both("(5) NPSH, (3) − (4)", npsh, PRESSURE, "line_@_suction_pressure-used_vapor_pressure", "line_@_5"),
        c.both(
            "(5) as head", lambda p: heads.head(npsh(p), density), HEAD, as_head("line_@_5"), "line_@_npsha", bold=True
        ),
    ]


def _discharge(c: Context) -> list[Row]:
    case, drop, side = c.case, _drops(c, "discharge"), c.case.discharge
    contingency = "@_discharge_contingency"

    def pressure(point: Point) -> Floats:
        return point.case.discharge.static_pressure(case.fluid.density) + point.balance.discharge_drop

    def differential(point: Point) -> Floats:
        return pressure(point) - point.balance.suction_pressure

    share = 'IF(line_@_valve>0,line_@_valve/line_@_6,"")'
    return [
        _head_row("Discharge calculation"),
        *_pipes(c, "discharge"),
        drop("Line loss, all pipes", "line", pipes="straight"),
        drop("Fittings", pipes="minor"),
        drop("Orifice", "orifice"),
        drop("Control valve", "control_valve", cell="line_@_valve"),
        drop("Equipment (a) exchangers", "exchanger"),
        drop("Equipment (b) furnaces", "furnace"),
        drop("Equipment (c) others", "strainer", "other", less=side.contingency, less_formula="-line_@_contingency"),
        c.both(
            "(6) Dynamic loss",
            lambda p: p.balance.discharge_drop - side.contingency,
            DROP,
            "@_discharge_loss-line_@_contingency",
            "line_@_6",
            bold=True,
        ),
        *_static(c, "discharge"),
        c.both(
            "Contingency",
            lambda p: side.contingency + 0 * side.pressure,
            DROP,
            when("used_discharge_pressure", contingency),
            "line_@_contingency",
        ),
        c.both(
            "(7) Sub-total",
            lambda p: p.case.discharge.static_pressure(case.fluid.density) + side.contingency,
            ABSOLUTE,
            "line_@_discharge_static+used_discharge_pressure+line_@_contingency",
            "line_@_7",
            bold=True,
        ),
        c.both(
            "Discharge pressure, (7) + (6)",
            pressure,
            ABSOLUTE,
            "line_@_7+line_@_6",
            "line_@_discharge_pressure",
            bold=True,
        ),
        c.both("(3) Suction pressure", lambda p: p.balance.suction_pressure, ABSOLUTE, "line_@_suction_pressure"),
        c.both(
            "(8) Differential pressure",
            differential,
            PRESSURE,
            "line_@_discharge_pressure-line_@_suction_pressure",
            "line_@_differential_pressure",
            bold=True,
        ),
        c.both(
            "(8) as head",
            lambda p: heads.head(differential(p), case.fluid.density),
            HEAD,
            as_head("line_@_differential_pressure"),
            "line_@_head",
            bold=True,
        ),
        c.both(
            "Control valve / (6)" + f", guide {case.limits.control_valve_share * 100:.0f} %" * (not c.live),
            lambda p: valve_share(p, p.lines[1]),
            kinds.RATE,
            share,
            "line_@_valve_share",
        ),
    ]
