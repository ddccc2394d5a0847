"""The sheets of one pump circuit. Each result has the solver's value and the formula that gives it on a live sheet."""

from collections.abc import Sequence

from xlpump.circuit.assessment import Assessment
from xlpump.reports.circuit_sheets.checks import checks_page
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.circuit_sheets.curves import curves_page, has_curves
from xlpump.reports.circuit_sheets.data_sheet import data_sheet_page
from xlpump.reports.circuit_sheets.inputs import inputs_page
from xlpump.reports.circuit_sheets.line_calculation import line_calculation_page
from xlpump.reports.circuit_sheets.lines import lines_page
from xlpump.reports.circuit_sheets.pressure_balance import pressure_balance_page
from xlpump.reports.circuit_sheets.sketch import has_sketch, sketch_page
from xlpump.reports.layout import Page

TEMPLATE_PAGES = {
    "line-calculation": (line_calculation_page,),
    "pressure-balance": (pressure_balance_page,),
    "data-sheet": (data_sheet_page, pressure_balance_page),
}


def template_pages(name: str, assessment: Assessment) -> list[Page]:
    context = Context(assessment, assessment.case.units, live=True)
    return [page(context) for page in (*TEMPLATE_PAGES[name], inputs_page, lines_page)]


def path_pages(context: Context, studies: Sequence[Page]) -> list[Page]:
    case, live = context.case, context.live
    pages = [data_sheet_page(context), *([sketch_page(context)] if has_sketch(case) else [])]
    pages += [page(context) for page in (pressure_balance_page, line_calculation_page, checks_page)]
    pages += [curves_page(context)] if has_curves(context) else []
    has_lines = any(side.pipes or side.equipment for side in (case.suction, case.discharge))
    return [*pages, *studies, inputs_page(context), *([lines_page(context)] if live or has_lines else [])]
