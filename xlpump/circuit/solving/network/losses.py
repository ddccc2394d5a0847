"""The head lost in all of a network's lines at once, by the same equations as on one path."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.network import Indices, Layout
from xlpump.circuit.model.piping import Equipment, Pipe
from xlpump.hydraulics import Array, friction, heads, valves
from xlpump.hydraulics.constants import BAR, WATER_DENSITY

_NUMBERS = {
    Pipe: (
        "diameter",
        "length",
        "roughness",
        "k",
        "laminar_k1",
        "laminar_more",
        "equivalent_diameters",
        "friction_factor",
        "hazen_williams_c",
    ),
    Equipment: ("stated_drop", "at_flow", "cv", "at_density"),
}
_TYPICAL_VELOCITY = 1.0


def rows(values: list[Any]) -> Array:
    """A row for each value, and a column for each sample if any of them has samples."""
    try:
        return np.array(values, dtype=float).reshape(len(values), -1) if values else np.empty((0, 1))
    except ValueError:
        return np.array(np.broadcast_arrays(*values), dtype=float)


@dataclass(frozen=True, eq=False)
class _Stack:
    """Like pipes, or like items, as one whose numbers are columns."""

    element: Pipe | Equipment
    lines: Indices
    gather: Any  # the sparse matrix that adds their drops up by line

    @classmethod
    def of(cls, members: list[tuple[int, Any]], line_count: int) -> _Stack:
        from scipy.sparse import csr_array

        lines, first = np.array([line for line, _ in members]), members[0][1]
        keys = [key for key in _NUMBERS[type(first)] if getattr(first, key) is not None]
        element = replace(first, **{key: rows([getattr(each, key) for _, each in members]) for key in keys})
        count = len(members)
        return cls(element, lines, csr_array((np.ones(count), (lines, np.arange(count))), shape=(line_count, count)))

    @property
    def typical_flows(self) -> Array:
        element = self.element
        if isinstance(element, Pipe):
            return np.ravel(friction.area(element.diameter) * _TYPICAL_VELOCITY)
        return np.ravel(
            np.mean(element.at_flow, axis=1) if element.cv is None else valves.flow(element.cv, BAR, WATER_DENSITY)
        )


@dataclass(frozen=True, eq=False)
class LineLosses:
    stacks: tuple[_Stack, ...]
    typical_flows: Array  # of each line; NaN for one with nothing in it to go by

    def head(self, flows: Array, fluid: Fluid) -> Array:
        """Flows have a row for each line and a column for each sample, and none is negative."""
        drop: Any = np.zeros_like(flows)
        for stack in self.stacks:
            drop = drop + stack.gather @ np.asarray(stack.element.drop(flows[stack.lines], fluid))
        return np.asarray(heads.head(drop, fluid.density))


@lru_cache(maxsize=16)
def losses_of(layout: Layout) -> LineLosses:
    alike: dict[object, list[tuple[int, Any]]] = defaultdict(list)
    for place, line in enumerate(layout.lines):
        for pipe in line.pipes:
            alike[Pipe, pipe.friction_factor is None, pipe.hazen_williams_c is None, pipe.stated_for_thinner].append(
                (place, pipe)
            )
        for item in line.equipment:
            alike[Equipment, item.cv is None, item.fixed].append((place, item))
    stacks = tuple(_Stack.of(members, len(layout.lines)) for members in alike.values())
    typical = layout.held_flows.copy()
    for stack in stacks:
        np.fmin.at(typical, stack.lines, stack.typical_flows)
    return LineLosses(stacks, typical)
