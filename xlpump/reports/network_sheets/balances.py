"""A pressure balance for each destination of a network, after table 1 of text A."""

from __future__ import annotations

from functools import partial
from itertools import product

from xlpump.reports.case_book import CaseBook
from xlpump.reports.circuit_sheets.balance_rows import Absolute, Across, Difference, Head, Heading, Rows, add_rows
from xlpump.reports.circuit_sheets.named_cells import PRESSURE_PER_HEAD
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
_LOSSES = {"Line loss": "line_loss", **{label: f"{of[-1]}_loss" for label, of in EQUIPMENT_ROWS.items()}}
_TITLES = {"normal": "Normal flow", "rated": "Rated flow", "operating_point": "Operating point"}


def _route(book: CaseBook, number: int, flow: str) -> Rows:
    at, cell = f"balances.#{number}", f"{flow}_to{number}"
    has_pumps = book.live or book.results.number(f"{at}.pumps") > 0

    def named(key: str) -> tuple[str, str]:
        """A row's key among the results, and its cell's name."""
        return f"{at}.{flow}.{key}", f"{cell}_{key}"

    label = unit_label(book.system, kinds.FLOW, "text", "Flow in its last line, {}")
    yield Across(label, *named("flow"), kind=kinds.FLOW)
    if has_pumps:
        yield Heading("Suction")
        yield Absolute("Origin pressure", *named("origin_pressure"))
        yield Head("+ Static head", *named("suction_static"))
        yield Difference("− Line and other loss", *named("suction_loss"))
        formula = f"{cell}_origin_pressure+{cell}_suction_static_as_pressure-{cell}_suction_loss"
        yield Absolute("Pump suction pressure", *named("suction_pressure"), formula, bold=True, follows_solver=True)
    yield Heading("Discharge" if has_pumps else "By gravity")
    yield Absolute("Delivery pressure", *named("delivery_pressure"))
    yield Head("+ Static head", *named("discharge_static"))
    for words, key in _LOSSES.items():
        yield Difference(f"+ {words}", *named(key))
    added = ",".join(
        f"{cell}_{key}" for key in ("delivery_pressure", "discharge_static_as_pressure", *_LOSSES.values())
    )
    label = book.words(f"{at}.labels.total")
    yield Absolute(label, *named("discharge_pressure"), f"SUM({added})", bold=True, follows_solver=True)
    if has_pumps:
        formula = f"TDH({cell}_suction_pressure,{cell}_discharge_pressure,used_sg,0,0,0,units)"
        yield Head(book.words(f"{at}.labels.head"), *named("head"), formula, bold=True, follows_solver=True)


def _npsh(book: CaseBook, number: int, flow: str) -> Rows:
    pump, cell = f"{flow}.pumps.#{number}", f"{flow}_at{number}"
    yield Heading(book.words(f"pumps.#{number}.labels.npsh", "heading"))
    yield Absolute("Pressure at the inlet", f"{pump}.inlet_pressure", f"{cell}_inlet_pressure")
    yield Absolute("− Vapor pressure", f"{flow}.vapor_pressure", f"{cell}_vapor_pressure")
    for label, key, formula in (
        ("NPSH available", "npsha", f"NPSHA({cell}_inlet_pressure,{cell}_vapor_pressure,0,0,used_sg,units)"),
        ("− Allowance and acceleration head", "npsh_allowance", ""),
        ("NPSH required", "npshr", ""),
        ("NPSH required with its margin", "needed_npsha", ""),
        ("To spare", "npsh_spare", f"{cell}_npsha-{cell}_npsh_allowance-{cell}_needed_npsha"),
    ):
        yield Head(label, f"{pump}.{key}", f"{cell}_{key}", formula, bold=bool(formula), follows_solver=True)


def balances_page(book: CaseBook) -> Page | None:
    if not (flows := [flow for flow in _TITLES if book.live or book.results.find(flow)]):
        return None
    page = book.page("Pressure balance", "Pressure balance", (35, *[11.0] * max(6, 3 * len(flows))))
    balances, pumps = book.slots("balances", 3, 1)[:MOST_BALANCES], book.slots("pumps", 2)

    def keep_together(count: int) -> None:
        page.row += 1
        if page.row + count - max(page.breaks, default=0) > _ROWS_ON_A_PAGE * (1.25 if len(flows) > 2 else 1):
            page.break_page()

    book.say_if_more(page, {"balances": len(balances), "pumps": len(pumps)})
    if book.live:
        for flow, key in product(("normal", "rated"), _NAMED_AS_ON_ONE_PATH):
            book.solver_sheet.name(f"{flow}_{key}", f"{flow}.{key}")
        factor = Entry(None, "number", PRESSURE_PER_HEAD, "pressure_per_head", "0.0000")
        page.add(unit_label(book.system, kinds.PRESSURE, "text", "Pressure of a unit of head, {}"), factor)
    for number in balances:
        title = book.words(f"balances.#{number}.labels.title", "heading")
        page.add(title, *(Entry(_TITLES[flow], "column", span=3) for flow in flows))
        page.add(book.words(f"balances.#{number}.labels.route", "hint", len(page.widths)))
        add_rows(book, page, flows, partial(_route, book, number))
        keep_together(19)
    for number in (number for number in pumps if book.live or book.case.pumps[number - 1].count):
        add_rows(book, page, flows, partial(_npsh, book, number))
        keep_together(9)
    if book.live or book.case.running:
        page.add("NPSH margin in all conditions", book.words("checks.npsh_margin.verdict", "status", 3))
    book.notes(
        page,
        "Each balance follows the largest flows from its origin, and its heights are above its pump's centreline.",
        "At normal and rated flow the pumps give just the head needed; at the operating point, that of their curves.",
        "The rated flow is at the levels and pressures that take the most head.",
        f"Only the first {MOST_BALANCES} destinations are shown." if len(balances) == MOST_BALANCES else "",
    )
    return page
