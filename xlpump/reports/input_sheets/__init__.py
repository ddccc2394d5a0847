"""The sheets that hold a case's inputs: to type in on a live workbook, and on a report to be read back."""

from xlpump.reports.case_book import CaseBook
from xlpump.reports.input_sheets.conditions import conditions_page
from xlpump.reports.input_sheets.lists import inputs_page
from xlpump.reports.input_sheets.piping import lines_page, network_page
from xlpump.reports.input_sheets.pumps import curves_page, pumps_page
from xlpump.sheets.layout import Page


def input_pages(book: CaseBook) -> list[Page]:
    pages = [
        network_page(book),
        lines_page(book),
        pumps_page(book) if book.live else None,
        curves_page(book),
        conditions_page(book),
    ]
    return list(filter(None, [*pages, inputs_page(book)] if book.live else [inputs_page(book), *pages]))
