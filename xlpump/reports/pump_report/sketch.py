"""A sketch of the vessels, pumps, valves and lines of a case, with their flows and pressures."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.network import Line, Node
from xlpump.circuit.model.path_as_network import as_network
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats
from xlpump.reports.placing import Placing
from xlpump.reports.pump_report.printing import space
from xlpump.reports.pump_report.report import Report
from xlpump.sheets import symbols
from xlpump.sheets.drawing import Box, Drawing, Outline, Shape
from xlpump.sheets.layout import Page, heading
from xlpump.units import Display, Kind, kinds

MOST_LINKS = 80
# In pixels: the grid, and a cell of the sheet.
_PITCH, _ROW_PITCH, _MARGIN, _TOP, _LEAST_WIDTH = 160, 124, 80, 76, 825
_CELL_WIDTH, _CELL_HEIGHT = 75, 20
_LETTERS_ACROSS, _MOST_SYMBOLS = 22, 4
_GOVERNS, _IDLE = "D55E00", "808080"
Symbol = Callable[[float, float, int], list[Shape]]


def _wrapped(name: str) -> list[str]:
    return [
        textwrap.shorten(name, _LETTERS_ACROSS, placeholder="…")
        if " " in name[:_LETTERS_ACROSS]
        else name[:_LETTERS_ACROSS]
    ]


@dataclass(frozen=True)
class Sketch:
    title: str
    case: Description  # as a network
    point: Point
    pressures: Mapping[str, Floats]
    display: Display

    @cached_property
    def lines(self) -> list[Line]:
        assert self.case.network is not None
        return [line for line in self.case.network.layout.lines if self._is_drawn(line.end)]

    @cached_property
    def nodes(self) -> dict[str, Node]:
        assert self.case.network is not None
        return {name: node for name, node in self.case.network.nodes.items() if self._is_drawn(name)}

    def _is_drawn(self, node: str) -> bool:
        """A suction check has no delivery point."""
        return node not in self.case.vessels or not math.isnan(self.case.vessels[node].pressure)

    @cached_property
    def placing(self) -> Placing:
        links = [
            *((pump.start, pump.end) for pump in self.case.pumps),
            *((line.start, line.end) for line in self.lines),
        ]
        names = list(self.case.network.nodes) if self.case.network else []
        sources = [names[place] for place in self.case.topology.source_vessels]
        inlets = [pump.start for pump in self.case.pumps]
        return Placing.of(
            list(dict.fromkeys(each for each in (*sources, *inlets, *self.nodes) if each in self.nodes)), links
        )

    @cached_property
    def width(self) -> int:
        needed = max(self.placing.columns.values()) * _PITCH + 2 * _MARGIN
        return math.ceil(max(needed, _LEAST_WIDTH) / _CELL_WIDTH) * _CELL_WIDTH

    @cached_property
    def height(self) -> int:
        return math.ceil((max(self.placing.rows.values()) * _ROW_PITCH + 2 * _TOP) / _CELL_HEIGHT) * _CELL_HEIGHT

    def _x(self, node: str) -> float:
        return _MARGIN + self.placing.columns[node] * (self.width - 2 * _MARGIN) / max(self.placing.columns.values())

    def _figure(self, value: Floats, kind: Kind, before: str = "") -> list[str]:
        return [] if math.isnan(value) else [before + self.display.show(value, kind)]

    def _run(
        self, number: int, start: str, end: str, colour: str, dashed: bool, text: Sequence[str]
    ) -> tuple[list[Shape], float, float, int]:
        """A link's line and label, with where its symbols go and the way that it is written."""
        y, (left, right) = _TOP + self.placing.rows[number] * _ROW_PITCH, sorted(map(self._x, (start, end)))
        gaps = abs(self.placing.columns[start] - self.placing.columns[end])
        # Between two columns, clear of the headers and their labels.
        middle = left + (right - left) * (gaps // 2 + 0.5) / gaps
        line = Outline([(left, y), (right, y)], colour, width=2.25 if colour == _GOVERNS else 1.25, dashed=dashed)
        label = Box(middle - 68, y + 15, 136, 44, colour=colour if colour == _GOVERNS else "000000", text=text)
        return [line, label], middle, y, 1 if self._x(end) > self._x(start) else -1

    def _line(self, number: int, line: Line) -> list[Shape]:
        found = next((each for each in self.point.lines if each.name == line.name), None)
        flow, drop = (
            (float(found.flow), found.sized_valve_drop) if found else (0.0 if line.closed else float(line.flow), NAN)
        )
        text = [*_wrapped(line.name), *(["closed"] if line.closed else self._figure(abs(flow), kinds.FLOW))]
        colour = _GOVERNS if line.name == self.point.governing_line else _IDLE if flow == 0 else symbols.INK
        shapes, x, y, way = self._run(
            number, line.start, line.end, colour, flow == 0, text + self._figure(drop, kinds.PRESSURE, "valve ")
        )
        drawn: list[Symbol] = [
            symbols.OF_EQUIPMENT[item.kind]
            for item in line.equipment
            if item.kind in symbols.OF_EQUIPMENT and not item.is_contingency
        ]
        drawn = list(dict.fromkeys(drawn))
        if line.check_valve:
            drawn.insert(0, symbols.check_valve)
        if line.closed:
            drawn.insert(0, symbols.closed_valve)
        if line.is_held and not line.control_valves:
            drawn.append(symbols.control_valve)
        drawn = sorted(drawn, key=lambda each: each is symbols.control_valve)[-_MOST_SYMBOLS:]
        for place, symbol in enumerate(drawn):
            shapes += symbol(x + way * 22 * (place - len(drawn) / 2), y, way)
        if abs(flow) > 0:
            shapes += symbols.arrow(x + way * 11 * len(drawn), y, way if flow > 0 else -way, colour)
        return shapes

    def _pump(self, index: int) -> list[Shape]:
        pump, duty = self.case.pumps[index], self.point.duties[index]
        name, each = pump.name or ("Pump" if len(self.case.pumps) == 1 else f"Pump {index + 1}"), ""
        if pump.count > 1:
            name, each = f"{name} × {pump.count}", " each"
        figures = [
            text + each
            for text in (*self._figure(duty.flow, kinds.FLOW), *self._figure(self.point.pump_heads[index], kinds.HEAD))
        ]
        text = [*_wrapped(name), *(figures if pump.count else ["stopped"])]
        shapes, x, y, way = self._run(
            index, pump.start, pump.end, symbols.INK if pump.count else _IDLE, not pump.count, text
        )
        return shapes + symbols.pump(x, y, way, bool(pump.count))

    def _node(self, node: Node) -> list[Shape]:
        x, levels = self._x(node.name), [_TOP + row * _ROW_PITCH for row in sorted(set(self.placing.joints[node.name]))]
        text = [
            *_wrapped(node.name),
            *self._figure(self.pressures.get(node.name, NAN), kinds.VESSEL_PRESSURE),
        ]
        place = self._figure(node.elevation, kinds.ELEVATION, "at ") if node.elevation or node.is_vessel else []
        demand = (
            self._figure(abs(node.demand) * self.point.demand_scale, kinds.FLOW, "out " if node.demand > 0 else "in ")
            if node.demand
            else []
        )
        text += filter(None, [", ".join([*place, *demand])])
        shapes: list[Shape] = [Box(x - 76, levels[0] - (65 if node.is_vessel else 60), 152, 44, text=text, anchor="b")]
        if node.is_vessel:
            return shapes + symbols.vessel(x, levels[0], levels[-1])
        if len(levels) > 1:
            shapes.append(Outline([(x, levels[0]), (x, levels[-1])], symbols.INK))
        return shapes + [shape for y in levels for shape in symbols.joint(x, y)]

    def shapes(self) -> list[Shape]:
        count = len(self.case.pumps)
        links = [
            *map(self._pump, range(count)),
            *(self._line(number, line) for number, line in enumerate(self.lines, count)),
        ]
        return [shape for shapes in (*links, *map(self._node, self.nodes.values())) for shape in shapes]


def sketch_of(report: Report) -> Sketch | None:
    """At the rated flow, or else as it runs. A duty that is stated at the pump has no system to draw."""
    assessment, case = report.assessment, report.case
    if case.duty_is_stated or (not case.network and math.isnan(case.suction.pressure)):
        return None
    if case.network and len(case.lines) + len(case.pumps) > MOST_LINKS:
        return None
    if point := assessment.duty("rated"):
        title = f"At rated flow {assessment.envelope.rated.words}".strip()
    else:
        point = assessment.operating or assessment.headline
        title = "At the operating point" if assessment.operating else "The system"
    drawn = as_network(point.case, float(point.balance.flow - point.balance.delivered_flow))
    if case.network:
        return Sketch(title, drawn, point, point.node_pressures, report.display)
    inlets = zip(drawn.pumps, point.inlets, strict=True)
    pressures = {pump.start: inlet.pressure for pump, inlet in inlets if pump.count}
    pressures |= {name: vessel.pressure for name, vessel in drawn.vessels.items()}
    pressures[drawn.pumps[-1].end] = point.balance.discharge_pressure
    return Sketch(title, drawn, point, pressures, report.display)


def widths_for(sketch: Sketch | None, widths: Sequence[float]) -> list[float]:
    """A page's columns, widened together to hold the sketch."""
    scale = (sketch.width - 5 * len(widths)) / 7 / sum(widths) if sketch else 1
    return [round(width * scale, 1) for width in widths]


def add_sketch(page: Page, sketch: Sketch) -> None:
    page.add(heading(sketch.title, len(page.widths)))
    rows = space(page, 0.75 * sketch.height)
    page.drawings.append(Drawing(page.chart_space(len(rows)), sketch.width, sketch.height, sketch.shapes()))
    page.row = rows.stop
    governing = " The line in orange governs the head." if sketch.point.governing_line else ""
    page.across(f"Not to scale. Lines join only at a dot or a vessel.{governing}", "note")
    page.row += 1
