"""Checks as a table, with a line for each."""

from collections.abc import Iterable

from xlpump.circuit.checks import Check
from xlpump.results.tree import verdict
from xlpump.sheets.layout import DIGITS, Entry, Page, column_heads, heading
from xlpump.sheets.styling import RULED

WIDTHS = (20.0, 7.5, 7.5, 7.5, 7.0, 11.0, 17.0, 34.0)  # of a page that bears it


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


def add_check_table(page: Page, checks: Iterable[Check]) -> None:
    page.add(
        *column_heads("Check", "Value", "Limit", "", "Margin"),
        *(Entry(label, "units") for label in ("Status", "Condition")),
        heading("What was found, and what to do"),
    )
    top = page.row
    for check in checks:
        _add_check(page, check, check.title)
        for other in check.others:
            _add_check(page, other, "")
    page.toned.append((page.area((top, 1), (page.row - 1, len(WIDTHS))), "TRUE", RULED))
    page.row += 1
