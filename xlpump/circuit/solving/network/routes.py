"""The way that the flow takes to each destination."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats


class Step(NamedTuple):
    """Through a line or a pump, from one node to the next."""

    start: str
    end: str
    flow: float
    line: str = ""
    backwards: bool = False  # against the way that the line is written
    pump: int | None = None


Route = list[Step]


def _typical(samples: Floats) -> float:
    return float(np.mean(np.nan_to_num(samples)))


def _steps(point: Point) -> Iterator[Step]:
    case = point.case
    flows = {line.name: _typical(line.flow) for line in point.lines}
    for line in case.network.layout.lines if case.network else ():
        if abs(flow := flows.get(line.name, 0.0)) > 0:
            start, end = (line.start, line.end) if flow > 0 else (line.end, line.start)
            yield Step(start, end, abs(flow), line.name, flow < 0)
    for index, pump in case.running:
        if (flow := _typical(point.duties[index].flow)) > 0:
            yield Step(pump.start, pump.end, flow * (pump.count if case.parallel else 1), pump=index)


def _followed(point: Point, joined: dict[str, list[Step]], node: str, seen: set[str], upstream: bool) -> Route:
    """Along the largest flows, as far as a vessel or until it comes round."""
    route, head_of = (
        [],
        dict(zip((pump.end for pump in point.case.pumps), map(_typical, point.pump_heads), strict=True)),
    )
    while node not in point.case.vessels and node not in seen and joined[node]:
        seen.add(node)
        # Of pumps that share equally, the one that needs the most head.
        step = max(joined[node], key=lambda each: (float(f"{each.flow:.6g}"), head_of.get(each.start, 0)))
        route.append(step)
        node = step.start if upstream else step.end
    return route[::-1] if upstream else route


def _joints(point: Point) -> tuple[Route, dict[str, Route], dict[str, Route]]:
    """The steps from the largest flow down, and those that arrive at and leave each node."""
    steps, arriving, leaving = sorted(_steps(point), key=lambda step: -step.flow), defaultdict(list), defaultdict(list)
    for step in steps:
        arriving[step.end].append(step)
        leaving[step.start].append(step)
    return steps, arriving, leaving


def lines_in_series(point: Point, names: Collection[str]) -> dict[str, list[str]]:
    """For each of some lines, the others on its way from the pump or the vessel before it to the next."""
    (steps, arriving, leaving), found = _joints(point), {}
    for step in (step for step in steps if step.line in names):
        before = _followed(point, arriving, step.start, {step.end}, upstream=True)[::-1]
        after = _followed(point, leaving, step.end, {step.start}, upstream=False)
        lines = (each.line for way in (before, after) for each in takewhile(lambda each: each.line, way))
        found[step.line] = [name for name in dict.fromkeys(lines) if name != step.line]
    return found


def routes(point: Point, most: int) -> list[Route]:
    """One through each held line, and one to each other vessel or demand that is fed. That which governs is first."""
    case, (steps, arriving, leaving) = point.case, _joints(point)
    held = {each.line for each in point.held_lines}
    demands = [name for name, node in case.network.nodes.items() if node.demand > 0] if case.network else []
    ends = [
        name
        for name in (*case.vessels, *sorted(demands, key=lambda name: float(point.node_pressures[name])))
        if arriving[name]
    ]
    last = sorted((step for step in steps if step.line in held), key=lambda step: step.line != point.governing_line)
    sources = (
        {case.network.layout.node_names[place] for place in case.topology.source_vessels} if case.network else set()
    )
    last += [arriving[name][0] for name in sorted(ends, key=lambda name: name in sources)]
    # A closed loop whose tank is on a stub has no destination: it goes round from a pump's inlet.
    last = last or [arriving[step.start][0] for step in steps if step.pump is not None and arriving[step.start]][:1]
    found: list[Route] = []
    for step in last:
        if len(found) < most and (step.line in held or all(route[-1].end != step.end for route in found)):
            seen = {step.end}
            before = _followed(point, arriving, step.start, seen, upstream=True)
            goes_on = step.line in held and (before or [step])[0].start != step.end
            route = [*before, step, *(_followed(point, leaving, step.end, seen - {step.end}, False) if goes_on else [])]
            if route not in found:
                found.append(route)
    return found
