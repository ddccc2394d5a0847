"""One path's sketch, and its pressure balance with the NPSH block, after table 1 of text A."""

import math
from collections.abc import Iterator

from xlpump.reports.pump_report.balance_rows import ACROSS, Step, add_flow_titles, add_section, rows_of
from xlpump.reports.pump_report.report import Report, add_notes
from xlpump.reports.pump_report.sketch import add_sketch, sketch_of, widths_for
from xlpump.results.balances import EQUIPMENT_ROWS
from xlpump.sheets.layout import Page
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, VESSEL_PRESSURE

_LABEL_WIDTH, _FIGURES_WIDTH = 38.0, 72.0
_SUCTION, _DISCHARGE = "path.{}.suction", "path.{}.discharge"


def _flows(report: Report) -> dict[str, str]:
    """Each with its title. A scenario that sets the head, or else the NPSHA, is worked through too."""
    flows = {"normal": "Normal flow", "rated": "Rated flow"}
    names = [each.scenario for each in report.case.scenarios]
    governing = (report.find(f"governing.{key}.scenario") for key in ("head", "npsha"))
    if name := next(filter(None, governing), None):
        flows[f"scenarios.#{names.index(name) + 1}.rated"] = f'Rated flow in "{name}"'
    return flows


def _suction(report: Report) -> Iterator[Step]:
    yield Step("Flow", "{}.flow", FLOW)
    yield Step("Origin pressure", f"{_SUCTION}.pressure", VESSEL_PRESSURE)
    yield Step("+ Static head", f"{_SUCTION}.static_head", unless_zero=report.case.duty_is_stated)
    yield Step("− Line and other loss", f"{_SUCTION}.loss", unless_zero=report.case.duty_is_stated)
    yield Step("Pump suction pressure", "{}.suction_pressure", VESSEL_PRESSURE, bold=True)


def _discharge(report: Report) -> Iterator[Step]:
    if report.case.recirculation.flow:
        yield Step("Flow less what returns", "{}.delivered_flow", FLOW)
    yield Step("Delivery pressure", f"{_DISCHARGE}.pressure", VESSEL_PRESSURE)
    yield Step("+ Static head", f"{_DISCHARGE}.static_head", unless_zero=report.case.duty_is_stated)
    yield Step("+ Line loss", f"{_DISCHARGE}.line_loss", unless_zero=report.case.duty_is_stated)
    for label, of in EQUIPMENT_ROWS.items():
        yield Step(f"+ {label}", f"{_DISCHARGE}.{of[-1]}_loss", unless_zero=True)
    yield Step("Pump discharge pressure", "{}.discharge_pressure", VESSEL_PRESSURE, bold=True)


def _pump(report: Report) -> Iterator[Step]:
    yield Step("Differential head" + _stated(report.case.duty.head), "{}.head", bold=True)
    given, needed = (report.results.number(f"normal.{key}") for key in ("head_given", "head"))
    if any(report.assessment.solver.curves) and not math.isclose(given, needed, rel_tol=1e-4):
        yield Step("Head on the curve, before throttling", "{}.head_given")
    yield Step("Efficiency", "{}.efficiency", kinds.EFFICIENCY)
    yield Step("Brake power", "{}.brake_power", kinds.POWER, bold=True)


def _npsh(report: Report) -> Iterator[Step]:
    if math.isnan(report.results.number("rated.npsha")):
        return
    yield Step("Origin less vapor pressure", f"{_SUCTION}.subcooling")
    yield Step("+ Static head", f"{_SUCTION}.static_head", unless_zero=report.case.duty_is_stated)
    yield Step("− Line and other loss", f"{_SUCTION}.loss", unless_zero=report.case.duty_is_stated)
    yield Step("NPSH available" + _stated(report.case.duty.npsha), "{}.npsha", bold=True)
    deductions = (
        Step("− Fall to the lowest level and pressure", "{}.npsha_fall", unless_zero=True),
        Step("− Allowance", "inputs.suction.npsh_allowance", unless_zero=True),
        Step("− Acceleration head", "{}.acceleration_head", unless_zero=True),
    )
    if rows_of(report, list(_flows(report)), deductions):
        yield from deductions
        yield Step("NPSH available to the check", "{}.usable_npsha", bold=True)
    yield Step("NPSH required", "{}.npshr")
    yield Step("NPSH required with its margin", "path.{}.needed_npsha")
    yield Step("To spare", "path.{}.npsh_spare", bold=True)


def _stated(figure: float) -> str:
    return "" if math.isnan(figure) else ", stated in the input"


def balance_page(report: Report) -> Page | None:
    if math.isnan(report.case.suction.pressure) and math.isnan(report.case.discharge.pressure):
        return None
    sketch, flows = sketch_of(report), _flows(report)
    columns = ACROSS * len(flows)
    widths = (_LABEL_WIDTH, *[_FIGURES_WIDTH / columns] * columns)
    page = report.page("Pressure balance", "Pressure balance", widths_for(sketch, widths))
    if sketch:
        add_sketch(page, sketch)
    add_flow_titles(page, "", flows.values())
    sections = {"Suction": _suction, "Discharge": _discharge, "Pump": _pump, "Net positive suction head": _npsh}
    for title, steps in sections.items():
        if rows := rows_of(report, list(flows), steps(report)):
            add_section(report, page, title, rows)
            page.row += 1
    add_notes(
        page,
        "Heights are above the pump centreline.",
        "The rated flow is at the lowest suction and the highest discharge level and pressure, where those are given.",
    )
    return page
