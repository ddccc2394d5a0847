"""The Pressure balance sheet of one path: its equipment as it is typed, and the head, the NPSHA and the power.

Its figures come from the typed cells, through TDH, NPSHA and BHP, and so they check the solver's.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from xlpump.readers.cases.forms import UNIT
from xlpump.sheets.layout import DIGITS, PRESSURES, Entry, Page, heading
from xlpump.sheets.table import Table
from xlpump.templates.live import equipment_form
from xlpump.templates.live.book import FLOWS, SIDES, LiveBook, digits_for
from xlpump.templates.live.working import ATMOSPHERE, SG, given_or, or_blank, text
from xlpump.units import Kind, System, kinds
from xlpump.xlsx.address import address

TITLE = "Pressure balance"
_LEAST, _SPARE, _IN_SIGHT = 6, 4, {"suction": 1, "discharge": 3}
_AGREE_WITHIN = 1e-4
_AGREES = "The solver agrees with each figure above."
_DIFFERS = "The solver differs: go by the Start sheet. Was a formula typed over, or a row or column inserted?"
# The results that are named, with the solver's name for each, its kind, and how many are shown in one of SI's.
_RESULTS = {
    "head": ("head", kinds.HEAD, "per_m"),
    "npsha": ("npsha", kinds.HEAD, "per_m"),
    "power": ("brake_power", kinds.POWER, "per_kW"),
}
Formula = Callable[[str], str]  # of the normal or the rated flow


class BalanceCalls:
    """The formulas, in SI, that call the add-in's functions. The plain edition has its own in their place."""

    agrees, differs = _AGREES, _DIFFERS

    def valve_drop(self, flow: str, cv: str) -> str:
        return f'valve_drop({flow}+0,{cv},{SG}+0,1,"SI")'

    def orifice_drop(self, side: str, flow: str, place: str) -> str:
        """Only the solver places an orifice that is given by its bore."""
        return f"INDEX({flow}_{side}_drops,{place})/named_per_kPa"

    def head(self, suction: str, discharge: str) -> str:
        return f'TDH({suction},{discharge},{SG},0,0,0,"SI")'

    def npsha(self, surface: str, vapor: str, level: str, loss: str) -> str:
        return f'NPSHA({surface},{vapor},{level},{loss},{SG},"SI")'

    def power(self, flow: str, head: str, efficiency: str) -> str:
        return f'BHP({flow},{head},{SG},{efficiency}+0,"SI")'

    def of_the_pump(self, sheet: BalanceSheet) -> tuple[Formula, Formula, str]:
        """The head that it gives, as shown; its efficiency; and a hint."""
        solver, heads = sheet.book.solver, sheet.book.working.unit_table("head")
        _on_the_curve(sheet.book)

        def given(flow: str) -> str:
            on_curve = f"{flow}_head_on_curve*VLOOKUP(pump1_curve_head_unit,{heads},2,0)*per_m"
            own = f"IF(has_curve,{on_curve},{sheet.cell('head', flow)})"
            return f"IF(pump_takes_solver,{solver.cell(f'{flow}.head_given.shown')},{own})"

        def efficiency(flow: str) -> str:
            own = f"IF(has_curve,{flow}_efficiency_on_curve,stated_efficiency)"
            return f"IF(pump_takes_solver,{solver.cell(f'{flow}.efficiency')},{own})+0"

        hint = 'IF(pump_takes_solver,"From the solver, which scales, corrects or shares the curve","")'
        return given, efficiency, hint


class BalanceSheet:
    def __init__(self, book: LiveBook, calls: BalanceCalls) -> None:
        self.calls = calls
        widths = equipment_form.columns(book)
        self.book, self._labels = book, len(widths)
        self.page = book.page(TITLE, (*widths.values(), 9, 9, 7, 8, 8, 4, 46))
        self._rows: dict[str, int] = {}

    def cell(self, key: str, flow: str, as_head: bool = False) -> str:
        return address((self._rows[key], self._labels + 1 + FLOWS.index(flow) + 3 * as_head))

    def heading(self, title: str, with_heads: bool = True) -> None:
        flows = [*(Entry(flow.capitalize(), "column") for flow in FLOWS), heading("")]
        self.page.add(heading(title, self._labels), *flows, *(flows if with_heads else [heading("", 3)]))
        self.page.heights[self.page.row - 1] = 17

    def row(
        self, key: str, label: str, kind: Kind, formula: Formula, head: Formula | None = None, hint: str = ""
    ) -> None:
        """A total is in bold. `head` gives the same as a head of the liquid."""
        self._rows[key], is_total = self.page.row, label.startswith("=") or key in _RESULTS
        style = "total" if is_total else "number"
        names = (f"{flow}_{key}_shown" if key in _RESULTS else "" for flow in FLOWS)
        self.page.add(
            Entry(label.removeprefix("= "), "sum" if is_total else "text", span=self._labels),
            *(
                Entry(None, style, or_blank(formula(f)), name, digits_for(kind))
                for f, name in zip(FLOWS, names, strict=True)
            ),
            self.book.unit(kind),
            *(
                [Entry(None, "number", or_blank(head(flow)), digits=DIGITS) for flow in FLOWS]
                if head
                else [Entry()] * 2
            ),
            self.book.unit(kinds.HEAD) if head else Entry(),
            Entry(None, "remark", hint),
        )

    def as_head(self, key: str) -> Formula:
        return lambda flow: f"{self.cell(key, flow)}/pressure_per_head_shown"


def _flow(side: str, flow: str) -> str:
    return f"{'pumped' if side == 'suction' else 'delivered'}_{flow}_m3h"


def _drops(sheet: BalanceSheet, side: str, items: Table) -> list[Entry]:
    """Of the item about to be written."""
    working, row = sheet.book.working, items.rows.stop

    def typed(key: str, quantity: str) -> str:
        cells = (items.absolute(name, row) for name in (key, f"{key}_{UNIT}"))
        return working.add("", f"{side} item: {key}", working.number(next(cells), quantity, next(cells)))

    kind, fixed, bore = map(items.cell, ("kind", "fixed", "bore"))
    cv = items.absolute("cv", row)
    drop = typed("drop", "drop")
    at_flow = working.add("", "    or else the normal flow", given_or(typed("at_flow", "flow"), "delivered_normal_m3h"))
    place = f"COUNTA({items.cell('kind', items.rows.start)}:{kind})"
    cells = []
    for flow in FLOWS:
        q = _flow(side, flow)
        scaled = working.add("", f"    its drop at {flow} flow", or_blank(f"{drop}*({q}/{at_flow})^2"))
        stated = f'IF({fixed}="yes",{drop},{scaled})'
        by_cv, by_bore = sheet.calls.valve_drop(q, cv), sheet.calls.orifice_drop(side, flow, place)
        by_cv = working.add("", "    by its Cv", or_blank(f'IF({cv}="","",{by_cv})'))
        formula = f'IF({kind}="","",IF({bore}<>"",{by_bore},IF({items.cell("cv")}="",{stated},{by_cv}))*per_kPa)'
        cells.append(Entry(None, "number", or_blank(formula), digits=PRESSURES))
    column = len(equipment_form.columns(sheet.book)) + 1
    own = [address((row, column + at)) for at in range(len(FLOWS))]
    heads = [Entry(None, "number", or_blank(f"{each}/pressure_per_head_shown"), digits=DIGITS) for each in own]
    units = (Entry(None, "unit", f'IF({own[0]}="","",{working.label(each)})') for each in (kinds.DROP, kinds.HEAD))
    return [*cells, next(units), *heads, next(units)]


def _side(sheet: BalanceSheet, side: str) -> None:
    book, page, cell = sheet.book, sheet.page, sheet.cell
    sign, vessel = ("-", "Vessel pressure") if side == "suction" else ("+", "Delivery pressure")
    shown_sign = sign.replace("-", "−")
    sheet.row(f"{side}_vessel", vessel, kinds.VESSEL_PRESSURE, lambda f: f"({side}_{f}_kPa-{ATMOSPHERE})*per_kPa")
    sheet.row(
        f"{side}_static",
        "+ Static head",
        kinds.PRESSURE,
        lambda flow: f"{cell(f'{side}_static', flow, True)}*pressure_per_head_shown",
        lambda flow: f"{side}_{flow}_m*per_m",
        text(f"Rated is at the {'lowest' if side == 'suction' else 'highest'} level and pressure"),
    )
    pipes = f"{side}_pipes"
    label, hint = f"{shown_sign} Pipes and fittings", text("From the Line calculation")
    sheet.row(pipes, label, kinds.DROP, lambda flow: f"{side}_{flow}_pipe_loss", sheet.as_head(pipes), hint)
    count = len(getattr(book.case, side).equipment) if book.case else 0
    slots = [(f"{side}_equipment{number + 1}_", None) for number in range(max(count + _SPARE, _LEAST))]
    hint = "At normal flow. More rows: click + in the margin"
    items = equipment_form.add_items(book, page, side, slots, partial(_drops, sheet, side), hint)
    page.folded_rows |= set(items.rows[max(count + 1, _IN_SIGHT[side]) :])
    page.ranges[f"{side}_items"] = book.forms[-1].area
    typed = [
        book.working.add(
            "",
            f"Is a {side} item typed",
            f"MIN(1,COUNTA({items.absolute('kind', row)}:{items.cell('drop', row)},{items.absolute('cv', row)}))",
        )
        for row in items.rows
    ]
    in_all = f"SUM({typed[0]}:{typed[-1].rpartition('!')[2]})"
    book.working.add(f"{side}_items_typed", f"Items on the {side} side", in_all)
    for flow in FLOWS:
        column = len(equipment_form.columns(book)) + 1 + FLOWS.index(flow)
        drops = page.area((items.rows.start, column), (items.rows.stop - 1, column))
        loss = f'IF(COUNT({drops})<{side}_items_typed,"",{side}_{flow}_pipe_loss+SUM({drops}))'
        book.working.add(f"{side}_{flow}_loss_shown", f"All the {side} loss at {flow} flow", or_blank(loss))

    def at_the_pump(flow: str) -> str:
        return f"{cell(f'{side}_vessel', flow)}+{cell(f'{side}_static', flow)}{sign}{side}_{flow}_loss_shown"

    sheet.row(side, f"= Pump {side} pressure", kinds.VESSEL_PRESSURE, at_the_pump)


def _on_the_curve(book: LiveBook) -> None:
    """The head and the efficiency at both flows, in the curve's own units. One call reads both."""
    page, add = book.working.page, book.working.add
    top = page.row
    for flow in FLOWS:
        in_its_unit = f"pumped_{flow}_m3h/VLOOKUP(pump1_curve_flow_unit,flow_units,2,0)"
        add("", f"The {flow} flow, in the curve's unit", f"IFERROR({in_its_unit},0)")
    flows = page.area((top, 2), (page.row - 1, 2)).cells
    for quantity in ("head", "efficiency"):
        call = f'curve_value("{quantity}",pump1_curve_flow,pump1_curve_{quantity},{flows},1,"SI")'
        top = page.row
        for flow in FLOWS:
            add(f"{flow}_{quantity}_on_curve", f"The curve's {quantity} at {flow} flow", "")
        is_read = f"AND(COUNT(pump1_curve_{quantity})>1,NOT(pump_takes_solver),ISNUMBER(pumped_rated_m3h))"
        page.entries[top, 2].formula, page.entries[top, 2].block = or_blank(f'IF({is_read},{call},"")'), (len(FLOWS), 1)


def _pump(sheet: BalanceSheet) -> None:
    cell, solver, calls = sheet.cell, sheet.book.solver, sheet.calls
    given, efficiency, whence = calls.of_the_pump(sheet)

    def head(flow: str) -> str:
        suction, discharge = (cell(side, flow) for side in SIDES)
        return f'IF({discharge}="",stated_{flow}_m,{calls.head(f"{suction}/per_kPa", f"{discharge}/per_kPa")})*per_m'

    def npsha(flow: str) -> str:
        surface, vapor = f"{cell('suction_vessel', flow)}/per_kPa+{ATMOSPHERE}", f"{cell('vapor', flow)}/per_kPa"
        level, loss = f"{cell('suction_static', flow, True)}/per_m", f"suction_{flow}_loss_shown/per_kPa/kPa_per_m"
        return f"{calls.npsha(surface, vapor, level, loss)}*per_m"

    def power(flow: str) -> str:
        """Where the curve falls short, it is that which the duty takes."""
        duty = f"{cell('flow', flow)}/per_m3h", f"MAX({cell('given', flow)}+0,{cell('head', flow)})/per_m"
        return f"{calls.power(*duty, cell('efficiency', flow))}*per_kW"

    sheet.heading("Pump", with_heads=False)
    sheet.row("head", "Head", kinds.HEAD, head)
    sheet.row("vapor", "Vapor pressure", kinds.VAPOR_PRESSURE, lambda flow: f"vapor_{flow}_kPa*per_kPa")
    hint = 'IF(stated_npsha_m="","Before any allowance","The stated NPSHA counts instead, where it is lower")'
    sheet.row("npsha", "NPSH available", kinds.HEAD, npsha, hint=hint)
    sheet.row("given", "Head that the pump gives, on any curve", kinds.HEAD, given, hint=whence)
    sheet.row("efficiency", "Efficiency", kinds.EFFICIENCY, efficiency)
    sheet.row("power", "Brake power", kinds.POWER, power, hint=solver.cell("sheets.estimate"))


def _agreement(sheet: BalanceSheet) -> None:
    """The named results are in the workbook's units, whatever is shown."""
    add, differences = sheet.book.working.add, []
    for flow in FLOWS:
        for key, (of_solver, kind, shown) in _RESULTS.items():
            in_si = or_blank(f"{flow}_{key}_shown/{shown}")
            if key == "npsha":
                own = add("", "NPSHA as worked", in_si)
                in_si = f'IF(stated_npsha_m="",{own},IF({own}="",stated_npsha_m,MIN({own},stated_npsha_m)))'
            in_us = System.US.from_si(System.SI.to_si(1.0, kind), kind)
            ours = add(f"balance_{flow}_{key}", f"{flow} {key}", or_blank(f'{in_si}*IF(units="US",{in_us:.15g},1)'))
            theirs = f"{flow}_{of_solver}"
            differs = f"ABS({ours}-{theirs})>{_AGREE_WITHIN}*MAX(1,ABS({theirs}))"
            differences.append(add("", "    differs from the solver's", f"IFERROR({differs},COUNT({ours},{theirs})=1)"))
    add(
        "balance_agrees",
        "It agrees with the solver",
        f'IF(COUNT(rated_head,rated_npsha)=0,"",NOT(OR({",".join(differences)})))',
    )
    agrees, differs = (add("", "    in words", text(each)) for each in (sheet.calls.agrees, sheet.calls.differs))
    said = f'IF(balance_agrees="","",IF(balance_agrees,{agrees},{differs}))'
    page = sheet.page
    page.add(Entry(None, "banner", said, "balance_agreement", span=len(page.widths) - 1))
    line = page.area((page.row - 1, 1))
    page.toned += [
        (line, f'balance_agrees&""={value}&""', tone) for value, tone in (("TRUE", "PASS"), ("FALSE", "FAIL"))
    ]


def pressure_balance_page(book: LiveBook, calls: BalanceCalls) -> Page:
    sheet = BalanceSheet(book, calls)
    page = sheet.page
    equipment_form.fold_what_is_unused(book, page)
    in_us = System.US.from_si(1000.0, kinds.PRESSURE)
    book.working.add("named_per_kPa", "A kPa in the workbook's units", f'IF(units="US",{in_us:.15g},1)')
    sheet.heading("Suction, from the vessel down to the pump")
    sheet.row("flow", "Flow through the pump", kinds.FLOW, lambda flow: f"pumped_{flow}_m3h*per_m3h")
    _side(sheet, "suction")
    sheet.heading("Discharge, from the delivery point back")
    _side(sheet, "discharge")
    book.working.add("items_typed", "Items typed", "+".join(f"{side}_items_typed" for side in SIDES))
    _pump(sheet)
    _agreement(sheet)
    page.one_page, page.cursor = True, book.forms[-1].area.first
    page.heights = dict.fromkeys(range(1, page.row), 14.25) | page.heights
    return page
