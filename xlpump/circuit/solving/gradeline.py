"""The pressure along a line.

It is worked back from the downstream end. An item with no stated place is taken to be at the upstream end, which gives
the lowest pressure everywhere.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.piping import Equipment
from xlpump.circuit.solving.points import LineFlow
from xlpump.hydraulics import Floats, given_or, heads, highest


class Station(NamedTuple):
    label: str
    elevation: Floats
    pressure: Floats  # static: the velocity head is taken off
    at_node: bool = False


def item_drop(line: LineFlow, item: Equipment, fluid: Fluid) -> Floats:
    """The line's first control valve takes whatever the pumps have to spare."""
    flow = np.abs(line.flow)
    if not any(item is valve for valve in line.piping.control_valves[:1]):
        return item.drop(flow, fluid)
    spare = np.fmax(line.valve_drop, line.sized_valve_drop) - line.piping.equipment_drop(flow, fluid, "control_valve")
    return item.drop(flow, fluid) + np.maximum(given_or(spare, 0.0), 0.0)


def datum_pressure_after(line: LineFlow, pipes_before: int, fluid: Fluid) -> Floats:
    """Past so many of its pipes and the items placed there, as it would be at the datum."""
    flow, piping = np.abs(line.flow), line.piping
    drops = [pipe.drop(flow, fluid) for pipe in piping.pipes]
    placed = [
        (item.after_pipe, item_drop(line, item, fluid)) for item in piping.equipment if item.after_pipe is not None
    ]
    start, end = (each.pressure + heads.pressure(each.elevation, fluid.density) for each in (line.start, line.end))
    onwards = end + sum(drops[pipes_before:]) + sum(drop for at, drop in placed if at > pipes_before)
    backwards = start + sum(drops[:pipes_before]) + sum(drop for at, drop in placed if at < pipes_before)
    return np.where(line.flow < 0, backwards, onwards)[()]


def stations(line: LineFlow, fluid: Fluid) -> Iterator[Station]:
    """Its junctions, and the end of each pipe whose elevation is given."""
    pipes = line.piping.pipes
    for end, adjoining in ((line.start, pipes[:1]), (line.end, pipes[-1:])):
        if end.junction:
            moving = sum(heads.velocity_head(pipe.velocity(line.flow)) for pipe in adjoining)
            yield Station(
                f'node "{end.junction}"', end.elevation, end.pressure - heads.pressure(moving, fluid.density), True
            )
    for index, pipe in enumerate(pipes):
        if math.isnan(pipe.end_elevation):
            continue
        velocity = highest(each.velocity(np.abs(line.flow)) for each in pipes[index : index + 2])
        # A jet leaves at its vessel's pressure: its velocity head is the exit loss.
        into_vessel = (line.flow >= 0) & (index == len(pipes) - 1 and line.end.at_vessel)
        head = pipe.end_elevation + np.where(into_vessel, 0.0, heads.velocity_head(velocity))
        pressure = datum_pressure_after(line, index + 1, fluid) - heads.pressure(head, fluid.density)
        yield Station(f"the end of {line.pipe_label(index)}", pipe.end_elevation, pressure)
