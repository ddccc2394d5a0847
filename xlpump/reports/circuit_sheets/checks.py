"""The Checks sheet."""

from xlpump.circuit.checks import STATUSES, TITLES, Check
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.layout import Entry, Page, heading
from xlpump.reports.title_block import titled_page


def status_word(check: Check) -> str:
    return "not checked" if check.status == "not_checked" else check.status.upper()


def checks_page(c: Context) -> Page:
    page = titled_page("Checks", "Checks", c.case)
    page.add(heading("Check"), heading("Result"), heading("Figures, and what to change", 6))
    for check in sorted(c.checks, key=lambda check: (check.status == "not_checked", STATUSES.index(check.status))):
        page.add(
            TITLES[check.name],
            Entry(status_word(check), "status", solved=True),
            Entry(check.message, span=6, solved=True),
        )
    c.notes(
        page, "The limits are common guides, not a standard's requirements. The case's [limits] table changes them."
    )
    return page
