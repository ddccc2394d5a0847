"""A pressure balance for each destination of a network, after table 1 of text A."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

from xlpump.reports.case_book import CaseBook
from xlpump.reports.circuit_sheets.balance_rows import BalanceRows
from xlpump.results.balances import EQUIPMENT_ROWS, MOST_BALANCES
from xlpump.sheets.layout import Entry, Page, unit_label
from xlpump.units import kinds

_ROWS_ON_A_PAGE = 62
_NAMED_AS_ON_ONE_PATH = (
    "head",
    "suction_pressure",
    "discharge_pressure",
    "differential_pressure",
    "npsha",
    "usable_npsha",
    "brake_power",
)
_TITLES = {"normal": "Normal flow", "rated": "Rated flow", "operating_point": "Operating point"}


def _balance(rows: BalanceRows, number: int) -> None:
    book, page, at = rows.book, rows.page, f"balances.#{number}"
    has_pumps = book.live or book.results.number(f"{at}.pumps") > 0

    def label(key: str, style: str = "text", span: int = 1) -> Entry:
        return book.words(f"{at}.labels.{key}", style, span)

    def absolute(label: Entry | str, key: str, formula: str = "") -> None:
        rows.absolute(label, f"{at}.@.{key}", key, formula, bold=bool(formula))

    def difference(label: str, key: str) -> None:
        rows.difference(label, f"{at}.@.{key}", key, is_head=key.endswith("static"))

    page.add(label("title", "heading"), *(Entry(_TITLES[flow], "column", span=3) for flow in rows.flows))
    page.add(label("route", "hint", len(page.widths)))
    rows.across(
        unit_label(book.system, kinds.FLOW, "text", "Flow in its last line, {}"), f"{at}.@.flow", kinds.FLOW, "flow"
    )
    if has_pumps:
        rows.heading("Suction")
        absolute("Origin pressure", "origin_pressure")
        difference("+ Static head", "suction_static")
        difference("− Line and other loss", "suction_loss")
        absolute(
            "Pump suction pressure", "suction_pressure", "@_origin_pressure+@_suction_static_as_pressure-@_suction_loss"
        )
    rows.heading("Discharge" if has_pumps else "By gravity")
    first = page.row
    absolute("Delivery pressure", "delivery_pressure")
    difference("+ Static head", "discharge_static")
    for words, of in {"Line loss": ("line",), **EQUIPMENT_ROWS}.items():
        difference(f"+ {words}", f"{of[-1]}_loss")
    rows.total(label("total"), f"{at}.@.discharge_pressure", "discharge_pressure", first)
    if has_pumps:
        head = "TDH(@_suction_pressure,@_discharge_pressure,used_sg,0,0,0,units)"
        rows.difference(label("head"), f"{at}.@.head", "head", head, is_head=True, bold=True)


def _npsh(rows: BalanceRows, number: int) -> None:
    pump = f"@.pumps.#{number}"
    rows.heading(rows.book.words(f"pumps.#{number}.labels.npsh", "heading"))
    rows.absolute("Pressure at the inlet", f"{pump}.inlet_pressure", "inlet_pressure")
    rows.absolute("− Vapor pressure", "@.vapor_pressure", "vapor_pressure")
    for label, key, formula in (
        ("NPSH available", "npsha", "NPSHA(@_inlet_pressure,@_vapor_pressure,0,0,used_sg,units)"),
        ("− Allowance and acceleration head", "npsh_allowance", ""),
        ("NPSH required", "npshr", ""),
        ("NPSH required with its margin", "needed_npsha", ""),
        ("To spare", "npsh_spare", "@_npsha-@_npsh_allowance-@_needed_npsha"),
    ):
        rows.difference(label, f"{pump}.{key}", key, formula, is_head=True, bold=bool(formula))


def balances_page(book: CaseBook) -> Page | None:
    if not (flows := [flow for flow in _TITLES if book.live or book.results.find(flow)]):
        return None
    page = book.page("Pressure balance", "Pressure balance", (35, *[11.0] * max(6, 3 * len(flows))))
    rows, balances, pumps = (
        BalanceRows(book, page, flows),
        book.slots("balances", 3, 1)[:MOST_BALANCES],
        book.slots("pumps", 2),
    )

    def keep_together(count: int) -> None:
        page.row += 1
        if page.row + count - max(page.breaks, default=0) > _ROWS_ON_A_PAGE * (1 + 0.25 * (len(flows) > 2)):
            page.breaks += (page.row - 1,)

    book.say_if_more(page, {"balances": len(balances), "pumps": len(pumps)})
    if book.live:
        for flow, key in product(("normal", "rated"), _NAMED_AS_ON_ONE_PATH):
            book.solver_sheet.name(f"{flow}_{key}", f"{flow}.{key}")
        factor = Entry(None, "number", "head_to_pressure(1,used_sg,units)", "pressure_per_head", "0.0000")
        page.add(unit_label(book.system, kinds.PRESSURE, "text", "Pressure of a unit of head, {}"), factor)
    for number in balances:
        _balance(replace(rows, prefix=f"to{number}_"), number)
        keep_together(19)
    for number in (number for number in pumps if book.live or book.case.pumps[number - 1].count):
        _npsh(replace(rows, prefix=f"at{number}_"), number)
        keep_together(9)
    if book.live or book.case.running:
        page.add("NPSH margin in all conditions", book.words("checks.npsh_margin.verdict", "status", 3))
    book.notes(
        page,
        "Each balance follows the largest flows from its origin, and its heights are above its pump's centreline.",
        "At normal and rated flow the pumps give just the head needed; at the operating point, that of their curves.",
        "The rated flow is at the levels and pressures that take the most head.",
        f"Only the first {MOST_BALANCES} destinations are shown." * (len(balances) == MOST_BALANCES),
    )
    return page
