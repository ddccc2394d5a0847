"""The report of a network."""

from collections.abc import Sequence

from xlpump.errors import InputError
from xlpump.reports.circuit_sheets.checks import checks_page
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.circuit_sheets.data_sheet import data_sheet_page
from xlpump.reports.circuit_sheets.inputs import inputs_page
from xlpump.reports.circuit_sheets.sketch import sketch_page
from xlpump.reports.layout import Page
from xlpump.reports.network_sheets.balances import balances_page
from xlpump.reports.network_sheets.curves import curves_page
from xlpump.reports.network_sheets.flows import flows_page
from xlpump.reports.network_sheets.profile import profile_page
from xlpump.reports.network_sheets.tables import tables_page


def network_pages(c: Context, studies: Sequence[Page]) -> list[Page]:
    if c.live:
        raise InputError("--live is for one path: a network's figures come from the solver, and have no formulas")
    makers = (sketch_page, *([data_sheet_page] if c.case.pumps else []), balances_page, flows_page, checks_page)
    pages = [make(c) for make in (*makers, curves_page, profile_page)]
    return [*filter(None, pages), *studies, inputs_page(c), tables_page(c)]
