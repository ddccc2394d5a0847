"""The sheets of a case's workbook: a report of plain values, or a live one."""

from collections.abc import Callable, Sequence

from xlpump.reports import pump_report
from xlpump.reports.as_read import as_read_pages
from xlpump.reports.case_book import CaseBook
from xlpump.reports.circuit_sheets.checks import checks_page
from xlpump.reports.circuit_sheets.data_sheet import data_sheet_page
from xlpump.reports.circuit_sheets.line_calculation import line_calculation_page
from xlpump.reports.circuit_sheets.lines import line_losses_page
from xlpump.reports.circuit_sheets.live_charts import live_curves_page
from xlpump.reports.circuit_sheets.pressure_balance import pressure_balance_page
from xlpump.reports.input_sheets import input_pages
from xlpump.reports.input_sheets.start import start_page
from xlpump.reports.network_sheets import balances, flows
from xlpump.results.result import Result
from xlpump.sheets.layout import Page

Maker = Callable[[CaseBook], Page | None]


def _live(book: CaseBook, studies: Sequence[Page]) -> list[Page]:
    of_network: list[Maker] = [balances.balances_page, flows.flows_page]
    calculations = of_network if book.case.network else [pressure_balance_page, line_calculation_page, line_losses_page]
    results = filter(None, [make(book) for make in (checks_page, live_curves_page, data_sheet_page, *calculations)])
    for page in studies:
        page.across("This sheet is of the inputs as they were reported, and doesn't follow changes to them.", "alert")
    pages = [start_page(book), *input_pages(book), *results, *studies]
    return [*pages, book.solver_sheet.page()]


def report_pages(result: Result, live: bool, studies: Sequence[Page] = ()) -> list[Page]:
    if not live:
        return pump_report.report_pages(result, studies)
    book = CaseBook(result, live)
    return _live(book, [*studies, *as_read_pages(book.case.readings)])
