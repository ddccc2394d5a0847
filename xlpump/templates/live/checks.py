"""The Checks sheet: a line for each check, the gravest first."""

from xlpump.circuit.checks import RULES
from xlpump.sheets.layout import PRESSURES, Entry, Page
from xlpump.templates.live.book import MARGIN, LiveBook

# Each column's heading, width, style and digits.
_COLUMNS = {
    "title": ("Check", 30.0, "text", ""),
    "value": ("Value", 8.0, "number", PRESSURES),
    "limit": ("Limit", 8.0, "number", PRESSURES),
    "margin": ("Margin", 8.0, "number", MARGIN),
    "verdict": ("Status", 12.0, "status", ""),
    "condition": ("Condition", 24.0, "row_hint", ""),
    "advice": ("What was found, and what to do", 71.0, "row_hint", ""),
}


def checks_page(book: LiveBook) -> Page:
    page = book.page("Checks", [width for _, width, _, _ in _COLUMNS.values()])
    styles = {"text": "heading", "number": "column", "status": "units", "row_hint": "units"}
    page.add(*(Entry(title, styles[style]) for title, _, style, _ in _COLUMNS.values()))
    top = page.row
    for number in range(1, len(RULES) + 1):
        page.heights[page.row] = 23.5
        page.add(
            *(
                book.fetched(
                    f"sheets.checks.#{number}.{key}", style, digits=digits, lines=2 if style == "row_hint" else 0
                )
                for key, (_, _, style, digits) in _COLUMNS.items()
            )
        )
    page.toned.append((page.area((top, 1), (page.row - 1, len(_COLUMNS))), f'$A{top}<>""', "RULED"))
    note = '"Not checked" is not a pass. The limits are common guides, and are on the More sheet.'
    page.entries[1, len(_COLUMNS)] = Entry(note, "aside", lines=1)
    page.one_page = True
    return page
