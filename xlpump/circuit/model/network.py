"""Nodes and lines. Values are SI, and elevations are on any one datum."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlpump.circuit.model.keys import flag, key
from xlpump.circuit.model.piping import Piping
from xlpump.circuit.model.vessels import Source, Vessel
from xlpump.hydraulics import NAN
from xlpump.units.kinds import FLOW

Indices = NDArray[np.intp]


@dataclass(frozen=True, kw_only=True)
class Node(Vessel, Source):
    """A vessel, or else a junction, which has no pressure of its own."""

    name: str
    is_vessel: bool = False
    demand: float = key("or demand", "flow", "Leaving; negative enters", default=0.0, kind=FLOW.but(low=-FLOW.high))


@dataclass(frozen=True, kw_only=True)
class Line(Piping):
    name: str
    start: str
    end: str
    flow: float = key("Held flow", "flow", "Blank: the line is free", kind=FLOW.positive)  # by its control valve
    closed: bool = flag("Closed")
    check_valve: bool = flag("Check valve")

    @property
    def is_held(self) -> bool:
        return not (self.closed or math.isnan(self.flow))


@dataclass(frozen=True, eq=False)
class Layout:
    """The lines, and the nodes that they join. It is the same at every level and pressure of the vessels."""

    lines: tuple[Line, ...]
    node_names: tuple[str, ...]
    is_vessel: NDArray[np.bool_]
    demands: NDArray[np.float64]

    @cached_property
    def place_of(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.node_names)}

    @cached_property
    def starts(self) -> Indices:
        return np.array([self.place_of[line.start] for line in self.lines], dtype=np.intp)

    @cached_property
    def ends(self) -> Indices:
        return np.array([self.place_of[line.end] for line in self.lines], dtype=np.intp)

    @cached_property
    def is_open(self) -> NDArray[np.bool_]:
        return np.array([not line.closed for line in self.lines], dtype=bool)

    @cached_property
    def is_checked(self) -> NDArray[np.bool_]:
        return np.array([line.check_valve for line in self.lines], dtype=bool)

    @cached_property
    def held_flows(self) -> NDArray[np.float64]:
        """NaN for a free or a closed line."""
        return np.array([line.flow if line.is_held else NAN for line in self.lines], dtype=float)

    @cached_property
    def is_held(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.held_flows)


@dataclass(frozen=True, eq=False)
class Network:
    nodes: Mapping[str, Node]
    layout: Layout
    rated_share: float = 1.0  # the rated flows over the normal ones
    boiling_vessel: str = ""  # whose pressure is a boiling liquid's vapor pressure

    @classmethod
    def of(cls, nodes: Mapping[str, Node], lines: tuple[Line, ...], rated_share: float = 1.0) -> Network:
        is_vessel, demands = (
            np.array([getattr(node, key) for node in nodes.values()]) for key in ("is_vessel", "demand")
        )
        return cls(nodes, Layout(lines, tuple(nodes), is_vessel, demands.astype(float)), rated_share)

    @cached_property
    def users(self) -> dict[int, Node]:
        """The demands that state the pressure that they need, by their places."""
        return {
            place: node
            for place, node in enumerate(self.nodes.values())
            if node.demand > 0 and not math.isnan(node.min_pressure)
        }

    @property
    def sets_a_head(self) -> bool:
        """Whether a held line or a demand says how much head is enough."""
        return bool(self.layout.is_held.any() or self.users)

    @cached_property
    def vessels(self) -> dict[str, Node]:
        names = (self.layout.node_names[place] for place in np.flatnonzero(self.layout.is_vessel))
        return {name: self.nodes[name] for name in names}
