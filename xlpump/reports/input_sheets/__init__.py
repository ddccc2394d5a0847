"""The sheets that hold a case's inputs: to type in on a live workbook, and on a report to be read back."""

from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.input_sheets.conditions import conditions_page
from xlpump.reports.input_sheets.lists import inputs_page
from xlpump.reports.input_sheets.piping import lines_page, network_page
from xlpump.reports.input_sheets.pumps import curves_page, pumps_page
from xlpump.sheets.layout import Page


def input_pages(c: Context) -> list[Page]:
    pages = [network_page(c), lines_page(c), pumps_page(c) if c.live else None, curves_page(c), conditions_page(c)]
    return list(filter(None, [*pages, inputs_page(c)] if c.live else [inputs_page(c), *pages]))
