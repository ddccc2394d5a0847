"""The report of a case: plain values, a sheet to a printed page, in the order in which a checker reads them."""

from collections.abc import Sequence

from xlpump.reports.pump_report.balance import balance_page
from xlpump.reports.pump_report.checks import checks_page
from xlpump.reports.pump_report.curves import curves_pages
from xlpump.reports.pump_report.data_sheet import data_sheet_page
from xlpump.reports.pump_report.flows import flows_pages
from xlpump.reports.pump_report.inputs import inputs_page
from xlpump.reports.pump_report.line_calculation import line_calculation_page
from xlpump.reports.pump_report.named_results import named_results_page
from xlpump.reports.pump_report.network_balance import network_balance_page
from xlpump.reports.pump_report.printing import fitted
from xlpump.reports.pump_report.report import Report
from xlpump.results.result import Result
from xlpump.sheets.layout import Page


def report_pages(result: Result, studies: Sequence[Page] = ()) -> list[Page]:
    report = Report(result)
    if report.case.network:
        calculation = [*flows_pages(report), network_balance_page(report)]
    else:
        calculation = [balance_page(report), line_calculation_page(report)]
    pages = [
        data_sheet_page(report) if report.case.pumps else None,
        *calculation,
        *curves_pages(report),
        checks_page(report),
        *studies,
        inputs_page(report),
        named_results_page(report),
    ]
    return sorted((fitted(page) for page in pages if page), key=lambda page: page.hidden)
