"""The sheets of a case's workbook: a report of plain values, or a live one."""

from collections.abc import Callable, Sequence

from xlpump.reports.as_read import as_read_pages
from xlpump.reports.case_book import CaseBook
from xlpump.reports.circuit_sheets.checks import checks_page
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
from xlpump.results.result import Result
from xlpump.sheets.layout import Page

Maker = Callable[[CaseBook], Page | None]


def _reported(book: CaseBook) -> list[Maker | None]:
    if book.case.network:
        own = balances.balances_page, flows.flows_page, checks_page, curves.curves_page, profile.profile_page
        return [sketch_page, data_sheet_page if book.case.pumps else None, *own]
    has_lines = any(side.pipes or side.equipment for side in book.case.lines.values())
    return [
        data_sheet_page,
        sketch_page if has_sketch(book.case) else None,
        pressure_balance_page,
        line_calculation_page,
        line_losses_page if has_lines else None,
        checks_page,
        curves_page if has_curves(book) else None,
    ]


def _live(book: CaseBook, studies: Sequence[Page]) -> list[Page]:
    of_network: list[Maker] = [balances.balances_page, flows.flows_page]
    calculations = of_network if book.case.network else [pressure_balance_page, line_calculation_page, line_losses_page]
    results = filter(None, [make(book) for make in (checks_page, live_curves_page, data_sheet_page, *calculations)])
    for page in studies:
        page.across("This sheet is of the inputs as they were reported, and doesn't follow changes to them.", "alert")
    pages = [start_page(book), *input_pages(book), *results, *studies]
    return [*pages, book.solver_sheet.page()]


def report_pages(result: Result, live: bool, studies: Sequence[Page] = ()) -> list[Page]:
    book = CaseBook(result, live)
    record = as_read_pages(book.case.readings)
    if live:
        return _live(book, [*studies, *record])
    return [*filter(None, [make(book) for make in _reported(book) if make]), *studies, *input_pages(book), *record]
