"""A pressure balance for each destination of a network, after table 1 of text A."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from xlpump.circuit.solving.network.routes import Route, routes
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.hydraulics import Floats, given_or, heads
from xlpump.reports.circuit_sheets.checks import status_word
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.circuit_sheets.pressure_balance import EQUIPMENT_ROWS, BalanceRows
from xlpump.reports.layout import Entry, Page, heading
from xlpump.reports.title_block import titled_page
from xlpump.results.shown_points import shown_points
from xlpump.units import kinds

MOST_BALANCES = 20
_ROWS_ON_A_PAGE = 62


def _part(line: LineFlow, point: Point, of: tuple[str, ...]) -> Floats:
    """What some kinds of equipment take, in the way that the line is written."""
    flow, fluid = np.abs(line.flow), point.case.fluid
    own = line.piping.equipment_drop(flow, fluid, *of) + (line.piping.pipe_drop(flow, fluid) if "line" in of else 0.0)
    return line.sized_valve_drop if "control_valve" in of and line.is_throttled else own * np.sign(line.flow)


@dataclass(frozen=True)
class _Stretch:
    """Some steps of a route."""

    steps: Route

    def _total(self, point: Point, value: Callable[[LineFlow], Floats]) -> Floats:
        lines = {line.name: line for line in point.lines}
        return sum(value(lines[step.line]) * (-1 if step.backwards else 1) for step in self.steps if step.line)

    def part(self, *of: str) -> Callable[[Point], Floats]:
        return lambda point: self._total(point, lambda line: _part(line, point, of))

    def loss(self, point: Point) -> Floats:
        def whole(line: LineFlow) -> Floats:
            return given_or(line.drop(point.case.fluid.density), line.piping.drop(line.flow, point.case.fluid))

        return self._total(point, whole)

    def others(self, point: Point) -> Floats:
        """With what a shut check valve holds back."""
        named = sum(self.part(*of)(point) for of in (("line",), *list(EQUIPMENT_ROWS.values())[:-1]))
        return np.round(self.loss(point) - named, 1) + 0.0


def _balance(rows: BalanceRows, route: Route, title: str) -> None:
    c, page, origin, end = rows.c, rows.page, route[0].start, route[-1].end
    pumps = [at for at, step in enumerate(route) if step.pump is not None]
    before, after = (
        (_Stretch(route[: pumps[0]]), _Stretch(route[pumps[0] :])) if pumps else (_Stretch([]), _Stretch(route))
    )
    datum = route[pumps[0]].start if pumps else origin

    def height(node: str) -> Callable[[Point], Floats]:
        return lambda point: point.case.elevation_of(node) - point.case.elevation_of(datum)

    def at_datum(node: str, point: Point) -> Floats:
        return point.node_pressures[node] + heads.pressure(height(node)(point), point.case.fluid.density)

    def suction(point: Point) -> Floats:
        return at_datum(origin, point) - before.loss(point)

    def discharge(point: Point) -> Floats:
        return at_datum(end, point) + after.loss(point)

    page.add(heading(title), *(Entry(name, "column", span=3) for name in rows.points))
    names = [
        step.line or c.case.pump_label(step.pump or 0).removeprefix("the ").removeprefix("each ") for step in route
    ]
    page.add(Entry(f"From {origin}, by {', '.join(names)}", "hint", span=len(page.widths)))
    arriving = [c.figure(_flow(route, point), kinds.FLOW) for point in rows.points.values()]
    page.add(f"Flow in {names[-1]}, {c.system.label(kinds.FLOW)}", *(replace(each, span=3) for each in arriving))
    if pumps:
        rows.heading("Suction")
        rows.absolute("Origin pressure", lambda point: point.node_pressures[origin])
        rows.difference("+ Static head", height(origin), is_head=True)
        rows.difference("− Line and other loss", before.loss)
        rows.absolute("Pump suction pressure", suction, bold=True)
    rows.heading("Discharge" if pumps else "By gravity")
    rows.absolute("Delivery pressure", lambda point: point.node_pressures[end])
    rows.difference("+ Static head", height(end), is_head=True)
    rows.difference("+ Line loss", after.part("line"))
    for label, of in EQUIPMENT_ROWS.items():
        rows.difference(f"+ {label}", after.others if "other" in of else after.part(*of))
    total = (
        "Origin pressure" if not pumps else "Pump discharge pressure" if len(pumps) == 1 else "As one pump's discharge"
    )
    rows.absolute(total, discharge, bold=True)
    if pumps:
        label = "Head and differential pressure" + f" of {len(pumps)} pumps" * (len(pumps) > 1)
        rows.difference(label, lambda point: discharge(point) - suction(point), bold=True)


def _flow(route: Route, point: Point) -> Floats:
    last = route[-1]
    if last.pump is not None:
        return point.duties[last.pump].flow
    return next(line.flow for line in point.lines if line.name == last.line) * (-1 if last.backwards else 1)


def _npsh(rows: BalanceRows, index: int) -> None:
    case = rows.c.case

    def needed(point: Point) -> Floats:
        return case.required_npsha(point.duties[index].npshr)

    rows.heading(f"NPSH at {case.pump_label(index)}")
    rows.absolute("Pressure at the inlet", lambda point: point.inlets[index].pressure)
    rows.absolute("− Vapor pressure", lambda point: point.case.vapor_pressure)
    for label, value, bold in (
        ("NPSH available", lambda point: point.inlets[index].npsha, True),
        (
            "− Allowance and acceleration head",
            lambda point: point.inlets[index].npsha - point.inlets[index].usable_npsha,
            False,
        ),
        ("NPSH required", lambda point: point.duties[index].npshr, False),
        ("NPSH required with its margin", needed, False),
        ("To spare", lambda point: point.inlets[index].usable_npsha - needed(point), True),
    ):
        rows.difference(label, value, is_head=True, bold=bold)


def balances_page(c: Context) -> Page | None:
    points = {title: point for title, point in shown_points(c.assessment).items() if title != "Minimum flow"}
    if not points:
        return None
    page = titled_page("Pressure balance", "Pressure balance", c.case, (35, *[11.0] * max(6, 3 * len(points))))
    rows, guide = BalanceRows(c, page, points), c.assessment.duty("rated") or next(iter(points.values()))

    def keep_together(count: int) -> None:
        page.row += 1
        if page.row + count - max(page.breaks, default=0) > _ROWS_ON_A_PAGE * (1 + 0.25 * (len(points) > 2)):
            page.breaks += (page.row - 1,)

    found = routes(guide, MOST_BALANCES)
    for route in found:
        title = "Round the loop" if route[0].start == route[-1].end else f"To {route[-1].end}"
        governs = any(step.line and step.line == guide.governing_line for step in route)
        _balance(rows, route, title + ", which governs" * governs)
        keep_together(19)
    for index, _ in c.case.running:
        _npsh(rows, index)
        keep_together(9)
    for check in (check for check in c.checks if check.name == "npsh_margin"):
        page.add("NPSH margin in all conditions", Entry(status_word(check), "status", span=3))
    c.notes(
        page,
        "Each balance follows the largest flows from its origin, and its heights are above its pump's centreline.",
        "At normal and rated flow the pumps give just the head needed; at the operating point, that of their curves.",
        "The rated flow is at the levels and pressures that take the most head."
        * (len(c.assessment.envelope.conditions) > 1),
        f"Only the first {MOST_BALANCES} destinations are shown." * (len(found) == MOST_BALANCES),
    )
    return page
