"""What a plain workbook adds to the sheets that it shares: why a figure is blank, and what is out of date."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlpump.sheets.layout import Entry, Page
from xlpump.sheets.problem_names import TROUBLE
from xlpump.templates.live.working import text
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.verdict import OUT_OF_DATE
from xlpump.xlsx.address import Position, address

_HINTS = {
    "pick one, or type any name": "only water is looked up",
    "Unlike pumps: click + above": "All alike",
    "In place of the counts above, such as: 2 elbow 90, reducer(6x4)": "Not in this edition: use the counts above",
}
_AN_INPUT = "An input is missing or refused: see the top of the sheet"


def _showing(book: PlainBook, page: Page, key: str) -> Iterator[Position]:
    cell = book.solver.cell(f"{key}.shown")
    return (position for position, entry in list(page.entries.items()) if entry.formula == cell)


def _beside_the_balance(page: Page) -> None:
    for (row, column), entry in list(page.entries.items()):
        if entry.name in ("rated_head_shown", "rated_npsha_shown", "rated_power_shown"):
            hint = page.entries[row, len(page.widths)]
            blank = f'AND({address((row, column))}="",{TROUBLE}<>"")'
            own = text("Before any allowance") if "npsha" in entry.name else hint.formula or text("")
            hint.formula = f"IF({blank},{text(_AN_INPUT)},{own})"


def _beside_the_pump(book: PlainBook, page: Page) -> None:
    remarks = next(each for each in book.forms if each.form.name == "pump_form").area.last[1] + 1
    not_known = {
        "efficiency": "not known at this flow",
        "power": "needs the efficiency",
        "npshr": "not known at this flow",
    }
    for point in ("rated", "operating_point"):
        for key in ("flow", "head", "efficiency", "power", "npshr"):
            position = next(_showing(book, page, f"pumps.#1.{point}.{key}"))
            why = f'IF({TROUBLE}="",{text(not_known.get(key, "it is off the curve"))},"see the top of the sheet")'
            if point == "operating_point":
                why = f'IF(why_no_point="",{why},{"why_no_point" if key == "flow" else text("")})'
            entry = Entry(None, "aside", f'IF({address(position)}="",{why},"")')
            is_long = point == "operating_point" and key == "flow"
            if is_long:  # it has the row of the head too
                entry, page.heights[position[0]] = replace(entry, lines=2, rows=2), 15
            if not (point == "operating_point" and key == "head"):
                page.entries[position[0], remarks] = entry


def _grey_the_scenarios(book: PlainBook, page: Page) -> None:
    (top, _), (bottom, _) = (next(_showing(book, page, key)) for key in ("fluid.viscosity", "operating_point.head"))
    names = page.ranges["scenario_names"]
    page.toned.append((page.area((top, names.first[1]), (bottom, names.last[1])), "is_changed", "UNUSED"))
    said = 'IF(AND(is_changed,has_scenarios),"Out of date. ","")&"Scenarios are not live in this edition"'
    page.entries[top - 1, len(page.widths)] = Entry(None, "remark", said)


def _reword(pages: Sequence[Page]) -> None:
    for entry in (entry for page in pages for entry in page.entries.values() if entry.style in ("aside", "remark")):
        for hint, own in _HINTS.items():
            entry.formula = entry.formula.replace(hint, own)


def add_notices(book: PlainBook, pages: Sequence[Page]) -> None:
    by_title = {page.title: page for page in pages}
    _reword(pages)
    _beside_the_balance(by_title["Pressure balance"])
    _beside_the_pump(book, by_title["Pump"])
    _grey_the_scenarios(book, by_title["Conditions"])
    checks = by_title["Checks"]
    (top, status), *_ = (at for at, entry in checks.entries.items() if entry.style == "status")
    rows = checks.area((top, 1), (checks.row - 1, len(checks.widths)))
    # LibreOffice applies only the first rule that holds.
    checks.toned.insert(0, (rows, f'${address((top, status))}="{OUT_OF_DATE}"', "UNUSED"))
    not_live = (
        "A valve's Cv, and what scenarios govern, are not live in this edition: they go blank once an input changes."
    )
    by_title["Data sheet"].across(not_live, "note")
