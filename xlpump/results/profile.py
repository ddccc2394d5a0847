"""The pressure along a route through a network."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import accumulate

from xlpump.circuit.solving.gradeline import stations
from xlpump.circuit.solving.network.routes import Route
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats

Place = tuple[str, float, Floats, Floats]  # its name, distance, elevation and pressure


def places(route: Route, point: Point) -> Iterator[Place]:
    def node(name: str, distance: float) -> Place:
        return name, distance, point.case.elevation_of(name), point.node_pressures[name]

    lines, distance = {line.name: line for line in point.lines}, 0.0
    yield node(route[0].start, distance)
    for step in route:
        if step.line:
            pipes = lines[step.line].piping.pipes
            ends = [
                at
                for at, pipe in zip(accumulate(pipe.length for pipe in pipes), pipes, strict=True)
                if not math.isnan(pipe.end_elevation)
            ]
            length, found = (
                sum(pipe.length for pipe in pipes),
                [each for each in stations(lines[step.line], point.case.fluid) if not each.at_node],
            )
            along = [
                (each.label, distance + (length - at if step.backwards else at), each.elevation, each.pressure)
                for at, each in zip(ends, found, strict=True)
            ]
            yield from reversed(along) if step.backwards else along
            distance += length
        yield node(step.end, distance)
