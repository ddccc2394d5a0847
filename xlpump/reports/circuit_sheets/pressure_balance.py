"""The pressure balance of one path with its NPSH block, after table 1 of text A."""

from functools import partial

from xlpump.reports.case_book import CaseBook
from xlpump.reports.circuit_sheets.balance_rows import Absolute, Across, Difference, Head, Heading, Rows, add_rows
from xlpump.reports.circuit_sheets.named_cells import FLOWS, equipment_cells, vessel_cell
from xlpump.results.balances import EQUIPMENT_ROWS
from xlpump.sheets.formulas import blank_without, kept_blank, total
from xlpump.sheets.layout import Entry, Page, heading, unit_label
from xlpump.units import Kind, kinds

_STATED = "Where the head or NPSHA is stated in the input, the rows above it may be blank."


def pressure_balance_page(book: CaseBook) -> Page:
    page = book.page("Pressure balance", "Pressure balance", (35, *[11.5] * 6))
    page.add(heading(""), *(Entry(f"{flow.capitalize()} flow", "column", span=3) for flow in FLOWS))
    if book.live:
        book.solver_sheet.name("duty_is_stated", "duty_is_stated")
    for rows in (partial(_flows, book), _suction, _discharge, partial(_pump, book)):
        add_rows(book, page, FLOWS, rows)
    page.row += 1
    add_rows(book, page, FLOWS, partial(_npsh, book))
    page.add("NPSH margin at these flows", *(_npsh_verdict(book, flow) for flow in FLOWS))
    page.add("NPSH margin in all conditions", book.words("checks.npsh_margin.verdict", "status", 6))
    page.row += 1
    sg = book.worked("fluid.sg", kinds.SG, kept_blank("used_sg"), digits="0.000")
    page.add("Specific gravity, to water at 60 °F", sg)
    book.notes(
        page,
        "Heights are above the pump centreline. Losses grow with flow squared, but for pipes (Darcy and Colebrook) and"
        " fixed drops.",
        "The rated flow is at the lowest suction and the highest discharge level and pressure, where those are given.",
        _STATED if book.stated or book.live else "",
        "A blank figure is not calculated: an input that it needs is not known.",
    )
    return page


def _labelled(book: CaseBook, label: str, kind: Kind) -> Entry:
    return unit_label(book.system, kind, "text", label + ", {}")


def _flows(book: CaseBook, flow: str) -> Rows:
    yield Across(_labelled(book, "Flow", kinds.FLOW), f"{flow}.flow", f"{flow}_pump_flow", kind=kinds.FLOW)
    if book.live or book.case.recirculation.flow:
        label = _labelled(book, "Less any recirculation", kinds.FLOW)
        yield Across(label, f"{flow}.delivered_flow", f"{flow}_delivered_flow", kind=kinds.FLOW)


def _suction(flow: str) -> Rows:
    side = f"path.{flow}.suction"
    origin, static, drop = f"{flow}_origin_pressure", f"{flow}_suction_static", f"{flow}_suction_drop"
    yield Heading("Suction")
    yield Absolute("Origin pressure", f"{side}.pressure", origin, kept_blank(vessel_cell(flow, "suction_pressure")))
    yield Head("+ Static head", f"{side}.static_head", static, kept_blank(vessel_cell(flow, "suction_elevation")))
    yield Difference("− Line and other loss", f"{side}.loss", drop, kept_blank(f"{flow}_suction_loss"))
    yield Absolute(
        "Pump suction pressure",
        f"{flow}.suction_pressure",
        f"{flow}_suction_pressure",
        f"{origin}+{static}_as_pressure-{drop}",
        bold=True,
        follows_solver=True,
    )


def _discharge(flow: str) -> Rows:
    side = f"path.{flow}.discharge"
    delivery, static, loss = f"{flow}_delivery_pressure", f"{flow}_discharge_static", f"{flow}_discharge_loss"
    pressure, level = vessel_cell(flow, "discharge_pressure"), vessel_cell(flow, "discharge_elevation")
    yield Heading("Discharge")
    yield Absolute("Delivery pressure", f"{side}.pressure", delivery, kept_blank(pressure))
    yield Head("+ Static head", f"{side}.static_head", static, kept_blank(level))
    in_line = f"{flow}_discharge_straight+{flow}_discharge_minor+{flow}_discharge_in_line"
    yield Difference("+ Line loss", f"{side}.line_loss", f"{flow}_line_loss", blank_without(in_line, delivery, loss))
    for label, of in EQUIPMENT_ROWS.items():
        formula = blank_without("+".join(equipment_cells("discharge", flow, of)), delivery, loss)
        yield Difference(f"+ {label}", f"{side}.{of[-1]}_loss", f"{flow}_{of[-1]}_loss", formula)
    yield Absolute(
        "Pump discharge pressure",
        f"{flow}.discharge_pressure",
        f"{flow}_discharge_pressure",
        f"{delivery}+{static}_as_pressure+{loss}",
        bold=True,
        follows_solver=True,
    )


def _pump(book: CaseBook, flow: str) -> Rows:
    yield Heading("Pump")
    yield Head(
        "Head and differential pressure",
        f"{flow}.head",
        f"{flow}_head",
        f"TDH({flow}_suction_pressure,{flow}_discharge_pressure,used_sg,0,0,0,units)",
        bold=True,
        follows_solver=True,
        pressure_name=f"{flow}_differential_pressure",
    )
    given = _labelled(book, "Head given, on any curve", kinds.HEAD)
    yield Across(given, f"{flow}.head_given", f"{flow}_head_given", kind=kinds.HEAD)
    yield Across("Efficiency", f"{flow}.efficiency", f"{flow}_efficiency", kind=kinds.EFFICIENCY)
    yield Across(
        _labelled(book, "Brake power", kinds.POWER),
        f"{flow}.brake_power",
        f"{flow}_brake_power",
        f"BHP({flow}_pump_flow,{flow}_head_given,used_sg,{flow}_efficiency,units)",
        bold=True,
        follows_solver=True,
        kind=kinds.POWER,
    )


def _npsh(book: CaseBook, flow: str) -> Rows:
    side = f"path.{flow}.suction"
    origin, level, vapor = (
        vessel_cell(flow, each) for each in ("suction_pressure", "suction_elevation", "vapor_pressure")
    )
    static, loss, fall, allowance, acceleration = (
        f"{flow}_npsh_{each}" for each in ("static", "loss", "fall", "allowance", "acceleration")
    )
    npsha, usable, npshr, needed = (f"{flow}_{each}" for each in ("npsha", "usable_npsha", "npshr", "needed_npsha"))
    yield Heading("Net positive suction head")
    yield Head("Static head", f"{side}.static_head", static, kept_blank(level))
    subcooling = total(origin, less=vapor)
    yield Difference("+ Origin less vapor pressure", f"{side}.subcooling", f"{flow}_subcooling", subcooling)
    yield Difference("− Line and other loss", f"{side}.loss", loss, kept_blank(f"{flow}_suction_loss"))
    formula = f"NPSHA({flow}_origin_pressure,{vapor},{static},{loss}_as_head,used_sg,units)"
    yield Head("NPSH available", f"{flow}.npsha", npsha, formula, bold=True, follows_solver=True)
    yield Head("− Fall to the lowest level and pressure", f"{flow}.npsha_fall", fall)
    yield Head("− Allowance", "inputs.suction.npsh_allowance", allowance, kept_blank("used_suction_npsh_allowance"))
    if book.live or any(pump.action for pump in book.case.pumps):
        yield Head("− Acceleration head", f"{flow}.acceleration_head", acceleration)
    formula = f"{npsha}-{fall}-{allowance}-{acceleration}"
    yield Head(
        "NPSH available after allowance", f"{flow}.usable_npsha", usable, formula, bold=True, follows_solver=True
    )
    yield Head("NPSH required", f"{flow}.npshr", npshr)
    formula = blank_without(f"required_npsha({npshr},used_limits_npsh_ratio,used_limits_npsh_difference,units)", npshr)
    yield Head("NPSH required with its margin", f"path.{flow}.needed_npsha", needed, formula)
    yield Head("To spare", f"path.{flow}.npsh_spare", f"{flow}_npsh_spare", total(usable, less=needed), bold=True)


def _npsh_verdict(book: CaseBook, flow: str) -> Entry:
    if not book.live:
        return book.words(f"path.{flow}.npsh_verdict", "status", 3)
    spare = f"{flow}_npsh_spare"
    return Entry(None, "status", blank_without(f'IF({spare}>=0,"PASS","FAIL")', spare), span=3)
