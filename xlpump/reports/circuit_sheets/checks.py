"""The Checks sheet."""

from xlpump.circuit.checks import RULES
from xlpump.reports.case_book import CaseBook
from xlpump.sheets.layout import HALVES, Page, heading

_LIVE_WIDTHS = (27.0, 12.0, *[19.0] * 6)


def checks_page(book: CaseBook) -> Page:
    page = book.page("Checks", "Checks", _LIVE_WIDTHS if book.live else HALVES)
    page.one_page = book.live  # its spare rows would make a second page
    page.add(heading("Check"), heading("Result"), heading("Figures, and what to change", 6))
    for check in (f"checks.#{number + 1}" for number in range(len(RULES if book.live else book.of.checks.that_apply))):
        page.add(
            book.words(f"{check}.title"),
            book.words(f"{check}.verdict", "status"),
            book.words(f"{check}.messages", span=6, lines=4),
        )
    for rule in RULES if book.live else ():
        book.solver_sheet.name(f"check_{rule.name}", f"checks.{rule.name}.status")
    book.notes(
        page,
        "The gravest come first. The limits are common guides, not a standard's, and are among the inputs.",
    )
    return page
