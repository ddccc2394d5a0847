"""The Flows sheet: a network's lines, nodes and valves in each condition."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.circuit.solving.valves import valve_cv
from xlpump.hydraulics import NAN, Floats, highest_known, only_where
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.layout import Entry, Page, heading, unit_label
from xlpump.reports.title_block import titled_page
from xlpump.results.shown_points import shown_points
from xlpump.units import Kind, kinds

_MOST_ROWS = 30_000
_ROWS_ON_A_PAGE = 60
Heads = Sequence[tuple[str, Kind]]
Figures = Callable[[str, Point], Sequence[Floats]]


def _table(
    c: Context, page: Page, title: str, names: dict[str, str], heads: Heads, points: dict[str, Point], figures: Figures
) -> None:
    """`names` are those of its rows, each with a remark."""
    labels = [unit_label(c.system, kind, "column", label + (", {}" if kind.us else "")) for label, kind in heads]
    page.add(heading(title, 2), *(label for _ in points for label in labels))
    for name, remark in names.items():
        cells = (
            c.figure(value, kind)
            for point in points.values()
            for value, (_, kind) in zip(figures(name, point), heads, strict=True)
        )
        page.add(name, Entry(remark, "hint"), *cells)


def _condition(c: Context, page: Page, assessment: Assessment) -> None:
    case, points = assessment.case, shown_points(assessment)
    assert case.network is not None
    lines = {id(point): {line.name: line for line in point.lines} for point in points.values()}

    def of_line(figures: Callable[[LineFlow, Point], Sequence[Floats]]) -> Figures:
        return lambda name, point: figures(line, point) if (line := lines[id(point)].get(name)) else (0.0, NAN, NAN)

    def in_line(line: LineFlow, point: Point) -> Sequence[Floats]:
        velocity = highest_known(pipe.velocity(np.abs(line.flow)) for pipe in line.piping.pipes)
        return line.flow, velocity, line.drop(case.fluid.density)

    def at_valve(line: LineFlow, point: Point) -> Sequence[Floats]:
        return line.flow, line.sized_valve_drop, valve_cv(line.flow, line.sized_valve_drop, case.fluid)

    def at_node(name: str, point: Point) -> Sequence[Floats]:
        pressure = point.node_pressures[name]
        return point.case.elevation_of(name), pressure, pressure - case.atmosphere

    def at_pump(name: str, point: Point) -> Sequence[Floats]:
        index = pumps[name]
        return (
            point.duties[index].flow,
            point.pump_heads[index],
            only_where(bool(case.pumps[index].count), point.inlets[index].npsha),
        )

    page.add(
        Entry(case.scenario or "The case itself", "sum", span=2), *(Entry(title, "total", span=3) for title in points)
    )
    for note in (
        *assessment.notes,
        *(
            []
            if assessment.operating
            else [f"There is no operating point: {assessment.solver.why_no_operating_point}."]
        ),
    ):
        page.across(note, "note")
    if not points:
        return
    governing = {point.governing_line for point in points.values()}
    ends = {line.name: "closed" if line.closed else f"{line.start} → {line.end}" for line in case.network.layout.lines}
    valves = {
        line.name: "governs" * (line.name in governing)
        for line in next(iter(points.values())).lines
        if line.is_throttled
    }
    nodes = {name: "vessel" * node.is_vessel for name, node in case.network.nodes.items()}
    pumps = {pump.name or f"Pump {index + 1}": index for index, pump in enumerate(case.pumps)}
    counts = {name: f"{case.pumps[index].count} running" for name, index in pumps.items()}
    flow, drop = ("Flow", kinds.FLOW), ("Drop", kinds.PRESSURE)
    for title, names, heads, figures in (
        ("Lines", ends, (flow, ("Velocity", kinds.VELOCITY), drop), of_line(in_line)),
        (
            "Nodes",
            nodes,
            (("Level", kinds.ELEVATION), ("Pressure", kinds.VESSEL_PRESSURE), ("Pressure", kinds.GAUGE_PRESSURE)),
            at_node,
        ),
        ("Control valves", valves, (flow, drop, ("Cv", kinds.NUMBER)), of_line(at_valve)),
        ("Each pump", counts, (flow, ("Head", kinds.HEAD), ("NPSHA", kinds.HEAD)), at_pump),
    ):
        if names:
            _table(c, page, title, names, heads, points, figures)


def flows_page(c: Context) -> Page:
    conditions = (c.assessment, *c.assessment.scenarios)
    across = max(2, *(len(shown_points(each)) for each in conditions))
    page = titled_page("Flows", "Lines, nodes and valves", c.case, (20, 22, *[10.0] * 3 * across))
    rows = 0
    for assessment in conditions:
        if page.row + rows > _MOST_ROWS:
            page.across(
                "The other scenarios would make this sheet too long. They are checked, and are in --json.", "alert"
            )
            break
        if page.row + rows - max(page.breaks, default=0) > _ROWS_ON_A_PAGE * (1 + 0.2 * (across - 2)):
            page.breaks += (page.row - 1,)
        top = page.row
        _condition(c, page, assessment)
        page.row += 1
        rows = page.row - top
    c.notes(
        page,
        "A negative flow runs against the arrow. A drop leaves out the change of level, and a velocity is the highest"
        " in its line. No velocity head is taken off a node's pressure, which is blank where closed lines cut it off.",
    )
    return page
