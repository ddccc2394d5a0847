"""The pressure balance of one path with its NPSH block, after table 1 of text A."""

from collections.abc import Callable

import numpy as np

from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats, only_where
from xlpump.reports.case_book import CaseBook, drop_of
from xlpump.reports.circuit_sheets.balance_rows import BalanceRows, Value
from xlpump.results.balances import EQUIPMENT_ROWS
from xlpump.sheets.layout import Entry, Page, heading, unit_label, when
from xlpump.units import Kind, kinds


def pressure_balance_page(book: CaseBook) -> Page:
    page = book.page("Pressure balance", "Pressure balance", (35, *[11.5] * 6))
    page.add(heading(""), *(Entry(f"{flow.capitalize()} flow", "column", span=3) for flow in book.points))
    rows = BalanceRows(book, page, list(book.points))
    if book.live:
        book.solver_sheet.name("duty_is_stated", "duty_is_stated")
    rows.across(_labelled(book, "Flow", kinds.FLOW), "@.flow", kinds.FLOW, "pump_flow")
    if book.live or book.case.recirculation.flow:
        rows.across(
            _labelled(book, "Less any recirculation", kinds.FLOW), "@.delivered_flow", kinds.FLOW, "delivered_flow"
        )
    _pressures(book, rows)
    _power(book, rows)
    page.row += 1
    _npsh(book, rows)
    page.row += 1
    page.add(
        "Specific gravity, to water at 60 °F", book.figure(book.case.fluid.sg, kinds.SG, "used_sg", digits="0.000")
    )
    book.notes(
        page,
        "Heights are above the pump centreline. Losses grow with flow squared, but for pipes (Darcy and Colebrook) and"
        " fixed drops.",
        "The rated flow is at the lowest suction and the highest discharge level and pressure, where those are given.",
        "Where the head or NPSHA is stated in the input, the rows above it may be blank." * (book.stated or book.live),
        "A blank figure is not calculated: an input that it needs is not known.",
    )
    return page


def _labelled(book: CaseBook, label: str, kind: Kind) -> Entry:
    return unit_label(book.system, kind, "text", label + ", {}")


def _pressures(book: CaseBook, rows: BalanceRows) -> None:
    case, side = book.case, book.case.discharge

    def discharge_drop(*of: str) -> Callable[[Point], Floats]:
        def drop(point: Point) -> Floats:
            flow = point.balance.delivered_flow
            pipes = side.pipe_drop(flow, case.fluid) if "line" in of else 0.0
            return only_where(~np.isnan(side.pressure), pipes + side.equipment_drop(flow, case.fluid, *of))

        return drop

    rows.heading("Suction")
    rows.absolute("Origin pressure", lambda p: p.case.suction.pressure, "origin_pressure", "used_suction_pressure")
    rows.difference(
        "+ Static head", lambda p: p.case.suction.elevation, "suction_static", "used_suction_elevation", is_head=True
    )
    rows.difference("− Line and other loss", lambda p: p.balance.suction_drop, "suction_drop", "@_suction_loss")
    formula = "@_origin_pressure+@_suction_static_as_pressure-@_suction_drop"
    rows.absolute("Pump suction pressure", "@.suction_pressure", "suction_pressure", formula, bold=True)
    rows.heading("Discharge")
    rows.absolute(
        "Delivery pressure", lambda p: p.case.discharge.pressure, "delivery_pressure", "used_discharge_pressure"
    )
    rows.difference(
        "+ Static head",
        lambda p: p.case.discharge.elevation,
        "discharge_static",
        "used_discharge_elevation",
        is_head=True,
    )
    line = f"@_discharge_straight?+@_discharge_minor?+{drop_of('discharge', 'line')}"
    rows.difference(
        "+ Line loss", discharge_drop("line"), "line_loss", when("@_delivery_pressure", when("@_discharge_loss", line))
    )
    for label, of in EQUIPMENT_ROWS.items():
        rows.difference(
            f"+ {label}",
            discharge_drop(*of),
            f"{of[-1]}_loss",
            when("@_delivery_pressure", when("@_discharge_loss", drop_of("discharge", *of))),
        )
    formula = "@_delivery_pressure+@_discharge_static_as_pressure+@_discharge_loss"
    rows.absolute("Pump discharge pressure", "@.discharge_pressure", "discharge_pressure", formula, bold=True)
    rows.heading("Pump")
    head = "TDH(@_suction_pressure,@_discharge_pressure,used_sg,0,0,0,units)"
    rows.difference("Head and differential pressure", "@.head", "head", head, True, True, "differential_pressure")


def _power(book: CaseBook, rows: BalanceRows) -> None:
    rows.across(_labelled(book, "Head given, on any curve", kinds.HEAD), "@.head_given", kinds.HEAD, "head_given")
    rows.across("Efficiency", "@.efficiency", kinds.EFFICIENCY, "efficiency")
    power = "BHP(@_pump_flow,@_head_given,used_sg,@_efficiency,units)"
    rows.across(
        _labelled(book, "Brake power", kinds.POWER), "@.brake_power", kinds.POWER, "brake_power", power, bold=True
    )


def _npsh(book: CaseBook, rows: BalanceRows) -> None:
    case = book.case

    def needed(point: Point) -> Floats:
        return case.required_npsha(book.results.number(f"{point.name.split()[0]}.npshr"))

    def spare(point: Point) -> Floats:
        return book.assessment.usable_npsha(point) - needed(point)

    def head_row(label: str, value: Value, name: str, formula: str = "", bold: bool = False) -> None:
        rows.difference(label, value, name, formula, is_head=True, bold=bold)

    rows.heading("Net positive suction head")
    head_row("Static head", lambda p: p.case.suction.elevation, "npsh_static", "used_suction_elevation")
    above_vapor = "used_suction_pressure-used_vapor_pressure"
    rows.difference(
        "+ Origin less vapor pressure",
        lambda p: p.case.suction.pressure - p.case.vapor_pressure,
        "subcooling",
        above_vapor,
    )
    rows.difference("− Line and other loss", lambda p: p.balance.suction_drop, "npsh_loss", "@_suction_loss")
    available = "NPSHA(@_origin_pressure,used_vapor_pressure,@_npsh_static,@_npsh_loss_as_head,used_sg,units)"
    head_row("NPSH available", "@.npsha", "npsha", available, bold=True)
    head_row("− Fall to the lowest level and pressure", "@.npsha_fall", "npsh_fall")
    head_row("− Allowance", lambda p: case.suction.npsh_allowance, "npsh_allowance", "used_suction_npsh_allowance")
    if book.live or any(pump.action for pump in case.pumps):
        head_row("− Acceleration head", "@.acceleration_head", "npsh_acceleration")
    usable = "@_npsha-@_npsh_fall-@_npsh_allowance-@_npsh_acceleration"
    head_row("NPSH available after allowance", "@.usable_npsha", "usable_npsha", usable, bold=True)
    head_row("NPSH required", "@.npshr", "npshr")
    margins = "used_limits_npsh_ratio?,used_limits_npsh_difference?"
    head_row("NPSH required with its margin", needed, "needed_npsha", f"required_npsha(@_npshr,{margins},units)")
    head_row("To spare", spare, "npsh_spare", "@_usable_npsha-@_needed_npsha", bold=True)
    words = {
        flow: None if np.isnan(left := spare(point)) else "PASS" if left >= 0 else "FAIL"
        for flow, point in book.points.items()
    }
    verdicts = (
        Entry(word, "status", f'IF({flow}_npsh_spare>=0,"PASS","FAIL")', span=3) for flow, word in words.items()
    )
    rows.page.add("NPSH margin at these flows", *verdicts)
    rows.page.add("NPSH margin in all conditions", book.words("checks.npsh_margin.verdict", "status", 6))
