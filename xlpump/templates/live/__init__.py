"""The live workbook: forms that people type on, with the answers beside them."""

from collections.abc import Sequence

from xlpump.reports.as_read import as_read_pages
from xlpump.results.lookup import CaseResults
from xlpump.results.result import Result, assessment_of, system_of
from xlpump.sheets.layout import Page
from xlpump.sheets.render import render
from xlpump.templates.live.basis import add_basis
from xlpump.templates.live.book import SIDES, LiveBook
from xlpump.templates.live.charts import Charts
from xlpump.templates.live.checks import checks_page
from xlpump.templates.live.conditions import conditions_page, list_the_inputs
from xlpump.templates.live.data_sheet import data_sheet_page
from xlpump.templates.live.line_calculation import PipeCalls, line_calculation_sheet
from xlpump.templates.live.more import more_page
from xlpump.templates.live.named_results import add_named_results
from xlpump.templates.live.network import network_balance_page, network_page
from xlpump.templates.live.pressure_balance import BalanceCalls, pressure_balance_page
from xlpump.templates.live.pump import pump_page
from xlpump.templates.live.start import start_page
from xlpump.units import System

AS_IT_WAS = "This sheet is of the inputs as they were reported, and doesn't follow changes to them."


def typed_pages(book: LiveBook, pipes: PipeCalls, balance: BalanceCalls, opens_on: str = "Start") -> list[Page]:
    """The sheets that people type on and read, which the plain edition has too."""
    charts = Charts(book)
    pages = [
        start_page(book, charts),
        *([network_page(book)] if book.is_network else []),
        line_calculation_sheet(book, pipes).page,
        network_balance_page(book) if book.is_network else pressure_balance_page(book, balance),
        pump_page(book, charts),
        conditions_page(book),
        checks_page(book),
        data_sheet_page(book),
        more_page(book),
    ]
    list_the_inputs(book, pages)
    add_named_results(book)
    forms = {each.form.name: each.area for each in book.forms}
    # Earlier workbooks had these names for their ranges of inputs.
    of_pipes = ["pipe_table"] if book.is_network else [f"{side}_pipes" for side in SIDES]
    pages[0].ranges |= {"start_table": forms["start_form"], **dict.fromkeys(of_pipes, forms["pipes_form"])}
    next(page for page in pages if page.title == opens_on).opens = True
    return pages


def _pages(book: LiveBook, opens_on: str, records: Sequence[Page] = ()) -> list[Page]:
    add_basis(book)
    pages = typed_pages(book, PipeCalls(), BalanceCalls(), opens_on)
    return [*pages, *records, book.working.page, book.solver.page([(each.form, each.area) for each in book.forms])]


def live_workbook(result: Result, studies: Sequence[Page] = (), opens_on: str = "Start") -> bytes:
    """One that holds a case."""
    case = assessment_of(result).case
    records = [*studies, *as_read_pages(case.readings)]
    for page in records:
        page.across(AS_IT_WAS, "alert")
    return render(_pages(LiveBook(CaseResults(result), system_of(result), bool(case.network)), opens_on, records), True)


def blank_workbook(system: System, is_network: bool = False, opens_on: str = "Start") -> bytes:
    return render(_pages(LiveBook(None, system, is_network), opens_on), live=True)
