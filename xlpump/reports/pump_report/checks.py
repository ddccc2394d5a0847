"""The checks, as a table with the gravest first."""

from xlpump.circuit.checks import Check
from xlpump.reports.check_table import WIDTHS, add_check_table
from xlpump.reports.pump_report.report import Report, add_notes
from xlpump.reports.pump_report.verdict import add_verdict
from xlpump.sheets.layout import Page, heading


def _only_waits(check: Check) -> bool:
    """What it lacks is said once, under the verdict."""
    return check.status == "not_checked" and bool(check.needs)


def checks_page(report: Report) -> Page:
    page, checks = report.page("Checks", "Checks", WIDTHS), report.result.checks
    if not report.case.pumps:  # there is no data sheet to bear it
        add_verdict(report, page)
    waiting = [each for each in checks.that_apply if _only_waits(each)]
    add_check_table(page, (each for each in checks.that_apply if not _only_waits(each)))
    if waiting:
        page.add(heading("Not checked, until what is still needed is given", len(WIDTHS)))
        page.across(", ".join(each.title for each in waiting) + ".", "text")
        page.row += 1
    add_notes(
        page,
        "A margin is the room to the limit, as a share of it; for a pressure, of the absolute one.",
        "The limits are common guides, not a standard's, and can be changed among the inputs.",
    )
    return page
