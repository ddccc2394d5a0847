"""The sheets of a case's workbook: a report of plain values, or a live one."""

from collections.abc import Callable, Sequence

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import Check
from xlpump.reports.as_read import as_read_pages
from xlpump.reports.circuit_sheets.checks import checks_page
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.circuit_sheets.curves import curves_page, has_curves
from xlpump.reports.circuit_sheets.data_sheet import data_sheet_page
from xlpump.reports.circuit_sheets.line_calculation import line_calculation_page
from xlpump.reports.circuit_sheets.lines import line_losses_page
from xlpump.reports.circuit_sheets.live_charts import live_curves_page
from xlpump.reports.circuit_sheets.pressure_balance import pressure_balance_page
from xlpump.reports.circuit_sheets.sketch import has_sketch, sketch_page
from xlpump.reports.input_sheets import input_pages
from xlpump.reports.input_sheets.start import start_page
from xlpump.reports.network_sheets import balances, curves, flows, profile
from xlpump.sheets.layout import Page
from xlpump.units import System

Maker = Callable[[Context], Page | None]


def _reported(c: Context) -> list[Maker]:
    if c.case.network:
        own = balances.balances_page, flows.flows_page, checks_page, curves.curves_page, profile.profile_page
        return [sketch_page, *[data_sheet_page] * bool(c.case.pumps), *own]
    has_lines = any(side.pipes or side.equipment for side in c.case.lines.values())
    calculations = pressure_balance_page, line_calculation_page, *[line_losses_page] * has_lines
    return [
        data_sheet_page,
        *[sketch_page] * has_sketch(c.case),
        *calculations,
        checks_page,
        *[curves_page] * has_curves(c),
    ]


def _live(c: Context, studies: Sequence[Page]) -> list[Page]:
    of_network: list[Maker] = [balances.balances_page, flows.flows_page]
    calculations = of_network if c.case.network else [pressure_balance_page, line_calculation_page, line_losses_page]
    results = filter(None, [make(c) for make in (checks_page, live_curves_page, data_sheet_page, *calculations)])
    for page in studies:
        page.across("This sheet is of the inputs as they were reported, and doesn't follow changes to them.", "alert")
    pages = [start_page(c), *input_pages(c), *results, *studies]
    return [*pages, c.solver_sheet.page()]


def report_pages(
    assessment: Assessment, checks: Sequence[Check], system: System, live: bool, studies: Sequence[Page] = ()
) -> list[Page]:
    c = Context(assessment, system, live, checks)
    record = as_read_pages(assessment.case.readings)
    if live:
        return _live(c, [*studies, *record])
    return [*filter(None, [make(c) for make in _reported(c)]), *studies, *input_pages(c), *record]
