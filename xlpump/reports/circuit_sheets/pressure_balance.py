"""The pressure balance with its NPSH block, after table 1 of text A."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats, heads, highest, only_where
from xlpump.reports.circuit_sheets.checks import status_word
from xlpump.reports.circuit_sheets.context import Context, as_head, as_pressure, at_flow, drop_of, flow_in, flow_name
from xlpump.reports.layout import Entry, Page, heading, unit_label, when
from xlpump.reports.title_block import titled_page
from xlpump.units import kinds

Value = Callable[[Point], Floats]
EQUIPMENT_ROWS = {
    "Control valves": ("control_valve",),
    "Exchangers": ("exchanger",),
    "Furnaces": ("furnace",),
    "Orifices": ("orifice",),
    "Others": ("strainer", "other"),
}


@dataclass(frozen=True)
class BalanceRows:
    """Writes rows of head, pressure difference and absolute pressure, at each flow. @ stands for the flow."""

    c: Context
    page: Page
    points: Mapping[str, Point]

    def _write(self, label: str, bold: bool, cells: Callable[[str, Point], list[Entry | None]]) -> None:
        row = [
            cell or Entry(style="sum" if bold else "text")
            for flow, point in self.points.items()
            for cell in cells(flow, point)
        ]
        self.page.add(Entry(label, "sum" if bold else "text"), *row)

    def absolute(self, label: str, value: Value, formula: str = "", name: str = "", bold: bool = False) -> None:
        def cells(flow: str, point: Point) -> list[Entry | None]:
            return [
                None,
                None,
                self.c.figure(
                    value(point), kinds.VESSEL_PRESSURE, at_flow(formula, flow), name and f"{flow}_{name}", bold=bold
                ),
            ]

        self._write(label, bold, cells)

    def difference(
        self,
        label: str,
        value: Value,
        formula: str = "",
        name: str = "",
        is_head: bool = False,
        bold: bool = False,
        other: str = "",
    ) -> None:
        """A head with its pressure, or a pressure with its head. `other` names the second of the two."""
        density = self.c.case.fluid.density

        def cells(flow: str, point: Point) -> list[Entry | None]:
            own, second = (f"{flow}_{name}", f"{flow}_{other or name + ('_as_pressure' if is_head else '_as_head')}")
            own, second = (own, second) if name else ("", "")
            first = self.c.figure(
                value(point), kinds.HEAD if is_head else kinds.PRESSURE, at_flow(formula, flow), own, bold=bold
            )
            if is_head:
                return [
                    first,
                    self.c.figure(
                        heads.pressure(value(point), density), kinds.PRESSURE, as_pressure(own), second, bold=bold
                    ),
                    None,
                ]
            return [
                self.c.figure(heads.head(value(point), density), kinds.HEAD, as_head(own), second, bold=bold),
                first,
                None,
            ]

        self._write(label, bold, cells)

    def heading(self, title: str) -> None:
        heads_ = (kinds.HEAD, "Head, {}"), (kinds.PRESSURE, "ΔP, {}"), (kinds.VESSEL_PRESSURE, "{}")
        self.page.add(
            heading(title),
            *(unit_label(self.c.system, kind, "column", around) for kind, around in heads_ * len(self.points)),
        )


def pressure_balance_page(c: Context) -> Page:
    case = c.case
    page = titled_page("Pressure balance", "Pressure balance", case, (35, *[11.5] * 6))
    page.add(heading(""), *(Entry(f"{flow.capitalize()} flow", "column", span=3) for flow in c.points))
    for side, label in (("suction", "Flow, {}"), ("discharge", "Less the recirculation, {}")):
        if side == "suction" or case.recirculation.flow:
            flows = [c.figure(flow_in(side, at), kinds.FLOW, flow_name(side, flow)) for flow, at in c.points.items()]
            page.add(unit_label(c.system, kinds.FLOW, "text", label), *(replace(each, span=3) for each in flows))
    rows = BalanceRows(c, page, c.points)
    _pressures(c, rows)
    page.row += 1
    _npsh(c, rows)
    sg = c.figure(case.fluid.sg, kinds.SG, "used_sg", digits="0.000")
    page.row += 1
    page.add("Specific gravity, to water at 60 °F", sg)
    c.notes(
        page,
        "Heights are above the pump centreline. Losses grow with flow squared, but for pipes (Darcy and Colebrook) and"
        " fixed drops.",
        "The rated flow is at the lowest suction and the highest discharge level and pressure, where those are given.",
        "The head or NPSHA is stated in the input, so the rows above it may be blank." if c.stated else "",
        "A blank figure is not calculated: an input that it needs is not known.",
    )
    return page


def _pressures(c: Context, rows: BalanceRows) -> None:
    case, side = c.case, c.case.discharge

    def discharge_drop(*of: str) -> Value:
        def drop(point: Point) -> Floats:
            flow = point.balance.delivered_flow
            pipes = side.pipe_drop(flow, case.fluid) if "line" in of else 0.0
            return only_where(~np.isnan(side.pressure), pipes + side.equipment_drop(flow, case.fluid, *of))

        return drop

    rows.heading("Suction")
    rows.absolute("Origin pressure", lambda p: p.case.suction.pressure, "used_suction_pressure", "origin_pressure")
    rows.difference(
        "+ Static head", lambda p: p.case.suction.elevation, "used_suction_elevation", "suction_static", is_head=True
    )
    rows.difference("− Line and other loss", lambda p: p.balance.suction_drop, "@_suction_loss", "suction_drop")
    formula = "@_origin_pressure+@_suction_static_as_pressure-@_suction_drop"
    rows.absolute("Pump suction pressure", lambda p: p.balance.suction_pressure, formula, "suction_pressure", bold=True)
    rows.heading("Discharge")
    rows.absolute(
        "Delivery pressure", lambda p: p.case.discharge.pressure, "used_discharge_pressure", "delivery_pressure"
    )
    rows.difference(
        "+ Static head",
        lambda p: p.case.discharge.elevation,
        "used_discharge_elevation",
        "discharge_static",
        is_head=True,
    )
    line = f"@_discharge_straight+@_discharge_minor+{drop_of('discharge', 'line')}"
    rows.difference("+ Line loss", discharge_drop("line"), when("@_delivery_pressure", line), "line_loss")
    for label, of in EQUIPMENT_ROWS.items():
        rows.difference(
            f"+ {label}", discharge_drop(*of), when("@_delivery_pressure", drop_of("discharge", *of)), f"{of[-1]}_loss"
        )
    formula = "" if c.stated else "@_delivery_pressure+@_discharge_static_as_pressure+@_discharge_loss"
    rows.absolute(
        "Pump discharge pressure", lambda p: p.balance.discharge_pressure, formula, "discharge_pressure", bold=True
    )
    rows.heading("Pump")
    head = "" if c.stated else "TDH(@_suction_pressure,@_discharge_pressure,used_sg,0,0,0,units)"
    rows.difference(
        "Head and differential pressure", lambda p: p.balance.head, head, "head", True, True, "differential_pressure"
    )


def _npsh(c: Context, rows: BalanceRows) -> None:
    case = c.case
    drawing = range(len(case.pumps) if case.parallel else 1)

    def npshr(point: Point) -> Floats:
        return highest(point.duties[index].npshr for index in drawing)

    def needed(point: Point) -> Floats:
        return case.required_npsha(npshr(point))

    def head_row(label: str, value: Value, formula: str, name: str, bold: bool = False) -> None:
        rows.difference(label, value, formula, name, is_head=True, bold=bold)

    rows.heading("Net positive suction head")
    head_row("Static head", lambda p: p.case.suction.elevation, "used_suction_elevation", "npsh_static")
    above_vapor = "used_suction_pressure-used_vapor_pressure"
    rows.difference(
        "+ Origin less vapor pressure",
        lambda p: p.case.suction.pressure - p.case.vapor_pressure,
        above_vapor,
        "subcooling",
    )
    rows.difference("− Line and other loss", lambda p: p.balance.suction_drop, "@_suction_loss", "npsh_loss")
    available = (
        "NPSHA(used_suction_pressure,used_vapor_pressure,used_suction_elevation,@_npsh_loss_as_head,used_sg,units)"
    )
    head_row("NPSH available", lambda p: p.balance.npsha, "" if c.stated else available, "npsha", bold=True)
    by_pressure = "used_suction_pressure-used_vapor_pressure-corner_suction_pressure+corner_vapor_pressure"
    fall = f"used_suction_elevation-corner_suction_elevation+{as_head(by_pressure)}"
    to_lowest = "" if c.stated else when("@_npsha", fall)
    head_row(
        "− Fall to the lowest level and pressure",
        c.assessment.npsha_fall,
        to_lowest,
        "npsh_fall",
    )
    head_row("− Allowance", lambda p: case.suction.npsh_allowance, "used_suction_npsh_allowance", "npsh_allowance")
    usable = "@_npsha-@_npsh_fall-@_npsh_allowance"
    if any(pump.action for pump in case.pumps):
        head_row("− Acceleration head", lambda p: p.inlets[p.lead].acceleration_head, "", "npsh_acceleration")
        usable += "-@_npsh_acceleration"
    head_row("NPSH available after allowance", c.assessment.usable_npsha, usable, "usable_npsha", bold=True)
    given = "" if c.path.pump_set else f"MAX({','.join(f'used_pump{index + 1}_npshr' for index in drawing)})"
    head_row("NPSH required", npshr, given, "npshr")
    margins = "limits_npsh_ratio,used_limits_npsh_difference?"
    head_row("NPSH required with its margin", needed, f"required_npsha(@_npshr,{margins},units)", "needed_npsha")
    head_row(
        "To spare",
        lambda p: c.assessment.usable_npsha(p) - needed(p),
        "@_usable_npsha-@_needed_npsha",
        "npsh_spare",
        bold=True,
    )
    verdicts = []
    for flow, point in c.points.items():
        spare = c.assessment.usable_npsha(point) - needed(point)
        word = None if np.isnan(spare) else "PASS" if spare >= 0 else "FAIL"
        verdicts.append(Entry(word, "status", f'IF({flow}_npsh_spare>=0,"PASS","FAIL")', span=3))
    rows.page.add("NPSH margin at these flows", *verdicts)
    for check in (check for check in c.checks if check.name == "npsh_margin"):
        rows.page.add("NPSH margin in all conditions", Entry(status_word(check), "status", span=6, solved=True))
