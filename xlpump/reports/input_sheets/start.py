"""The Start sheet: the few inputs that every case needs, with the answers and the verdicts beside them."""

from dataclasses import replace

from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import LISTED
from xlpump.reports.case_book import CaseBook
from xlpump.reports.input_sheets.lists import SWITCH_NOTE, add_heading, add_input, first_keys
from xlpump.reports.input_sheets.tables import register
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.units import kinds
from xlpump.units.kinds import DROP, FLOW, HEAD, POWER

_WIDTHS = (20, 0, 16, 8, 7, 38, 1, 25, 8, 6)
_RIGHT, _FIRST_CHECKS = 8, 6
_LABELS = {
    "suction.pressure": "Suction vessel pressure",
    "suction.elevation": "Its liquid level",
    "pump1.efficiency": "Pump efficiency",
}
_ANSWERS = (
    ("", "governing.head.value", HEAD, ""),
    ("Lowest NPSHA, less allowance", "governing.npsha.after_allowance", HEAD, ""),
    ("Highest brake power, in all", "governing.brake_power.value", POWER, ""),
    ("Driver needed by the first pump", "pumps.#1.motor_needed", POWER, ""),
    ("Rated flow", "rated.flow", FLOW, ""),
    ("Operating point: flow", "operating_point.flow", FLOW, "operating_point_flow"),
    ("Operating point: head", "operating_point.head", HEAD, "operating_point_head"),
)
_LOSSES = (
    ("Suction loss, from the Lines sheet", "suction.rated.loss", DROP, ""),
    ("Discharge loss, the same", "discharge.rated.loss", DROP, ""),
)
_NEXT = (
    "Then give the {} on the Lines sheet, and any pump curve on the Pump curves sheet. The other inputs are optional."
)


def _answers(book: CaseBook, page: Page) -> None:
    page.add(heading("Answers, over all conditions", 3), column=_RIGHT)
    for number, (label, key, kind, name) in enumerate((*_ANSWERS, *(() if book.case.network else _LOSSES))):
        bold = number < 3
        page.add(
            Entry(label, "sum" if bold else "text") if label else book.words("labels.head", "sum", blank="Head to buy"),
            book.result(key, kind, name, bold=bold),
            book.unit(kind),
            column=_RIGHT,
        )
    page.add(heading("Checks", 3), column=_RIGHT)
    for label, status in (("Failed", "fail"), ("Warnings", "warn"), ("Not checked", "not_checked"), ("Passed", "pass")):
        count = book.result(f"counts.{status}", kinds.COUNT, f"checks_{status}", "0", bold=status == "fail")
        page.add(Entry(label, "sum" if status == "fail" else "text"), count, None, column=_RIGHT)
    page.flagged.append((page.area((page.row - 4, _RIGHT), (page.row - 4, _RIGHT + 1)), "N(checks_fail)>0"))


def start_page(book: CaseBook) -> Page:
    page = Page("Start", _WIDTHS, landscape=True, one_page=True, opens=True)
    page.across("Pump system" if book.case.network else "Pump sizing", "title")
    rest = _NEXT.format(
        "nodes and lines on the Network sheet, their pipes" if book.case.network else "pipes and equipment"
    )
    page.across(f"Type in the shaded cells. {rest} To recalculate, this workbook needs the xlpump add-in.", "note")
    page.add(book.problem(len(_WIDTHS)))
    top = page.row
    add_heading(page, "What must be typed")
    for key in first_keys(book):
        table, _, word = key.rpartition(".")
        field = schema.PUMP[word] if table == "pump1" else LISTED[table][word]
        field = (
            replace(field, note="Blank: the held lines set it") if book.case.network and key == "flow.normal" else field
        )
        add_input(book, page, key, field, _LABELS.get(key, ""), lines=2)
    register(book, page, "start_table", page.area((top, 2), (page.row - 1, 3)), 6)
    bottom, page.row = page.row, top
    _answers(book, page)
    page.row = max(bottom, page.row) + 1
    page.add(heading("The gravest checks", 2), heading(""), heading("The Checks sheet has them all", len(_WIDTHS) - 3))
    for check in (f"checks.#{number + 1}" for number in range(_FIRST_CHECKS)):
        message = book.words(f"{check}.message", "hint", len(_WIDTHS) - 3, lines=3)
        page.add(book.words(f"{check}.title", span=2), book.words(f"{check}.verdict", "status"), message)
    page.add(book.words("labels.notes", "note", len(_WIDTHS), lines=2))
    page.across(SWITCH_NOTE, "note")
    return page
