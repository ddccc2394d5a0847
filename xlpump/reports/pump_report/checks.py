"""The checks, as a table with the gravest first."""

from xlpump.circuit.checks import Check
from xlpump.reports.pump_report.report import Report, add_notes
from xlpump.reports.pump_report.verdict import add_verdict
from xlpump.results.tree import verdict
from xlpump.sheets.layout import DIGITS, Entry, Page, column_heads, heading
from xlpump.sheets.styling import RULED

_WIDTHS = (20.0, 7.5, 7.5, 7.5, 7.0, 11.0, 17.0, 34.0)


def _only_waits(check: Check) -> bool:
    """What it lacks is said once, under the verdict."""
    return check.status == "not_checked" and bool(check.needs)


def _add_check(page: Page, check: Check, title: str) -> None:
    """A pass that compares two figures needs no sentence."""
    value, limit, unit = check.shown
    says_it_all = check.status == "pass" and limit is not None
    page.add(
        Entry(title),
        *(Entry(each, "number", digits=DIGITS) for each in (value, limit)),
        Entry(unit, "row_hint"),
        Entry(check.margin, "number", digits='[<10]0%;">999%"'),
        Entry(verdict(check.status), "status"),
        Entry(check.condition, "row_hint"),
        Entry(None if says_it_all else " ".join(filter(None, [check.finding, check.advice])), "text"),
    )


def checks_page(report: Report) -> Page:
    page, checks = report.page("Checks", "Checks", _WIDTHS), report.result.checks
    if not report.case.pumps:  # there is no data sheet to bear it
        add_verdict(report, page)
    page.add(
        *column_heads("Check", "Value", "Limit", "", "Margin"),
        *(Entry(label, "units") for label in ("Status", "Condition")),
        heading("What was found, and what to do"),
    )
    top = page.row
    waiting = [each for each in checks.that_apply if _only_waits(each)]
    for check in (each for each in checks.that_apply if not _only_waits(each)):
        _add_check(page, check, check.title)
        for other in check.others:
            _add_check(page, other, "")
    page.toned.append((page.area((top, 1), (page.row - 1, len(_WIDTHS))), "TRUE", RULED))
    page.row += 1
    if waiting:
        page.add(heading("Not checked, until what is still needed is given", len(_WIDTHS)))
        page.across(", ".join(each.title for each in waiting) + ".", "text")
        page.row += 1
    add_notes(
        page,
        "A margin is the room to the limit, as a share of it; for a pressure, of the absolute one.",
        "The limits are common guides, not a standard's, and can be changed among the inputs.",
    )
    return page
