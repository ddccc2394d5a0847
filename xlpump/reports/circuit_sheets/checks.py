"""The Checks sheet."""

from xlpump.circuit.checks import RULES
from xlpump.reports.circuit_sheets.context import Context
from xlpump.sheets.layout import HALVES, Page, heading

_LIVE_WIDTHS = (27.0, 12.0, *[19.0] * 6)


def checks_page(c: Context) -> Page:
    page = c.page("Checks", "Checks", _LIVE_WIDTHS if c.live else HALVES)
    page.one_page = c.live  # its spare rows would make a second page
    page.add(heading("Check"), heading("Result"), heading("Figures, and what to change", 6))
    for check in (f"checks.#{number + 1}" for number in range(len(RULES if c.live else c.checks))):
        page.add(
            c.words(f"{check}.title"),
            c.words(f"{check}.verdict", "status"),
            c.words(f"{check}.message", span=6, lines=4),
        )
    for rule in RULES if c.live else ():
        c.solver_sheet.name(f"check_{rule.name}", f"checks.{rule.name}.status")
    c.notes(
        page,
        "The gravest come first. The limits are common guides, not a standard's, and are among the inputs.",
    )
    return page
