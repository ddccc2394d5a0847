"""A line's heads in time, by the method of characteristics. It knows nothing of cases or words.

Each node has C+ = H + B Q and C- = H - B Q, where B is its pipe's impedance. In a step they move one reach downstream
and upstream, and lose that reach's friction. Each pipe has a node at both its ends, and a joint lies between two pipes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple

import numpy as np

from xlpump.hydraulics import Array

_BLOCK_VALUES = 32_000  # heads that are kept before they are reduced to the envelope: a cache's worth

# From C- at the line's first node, that node's impedance and the loss before it, to the flow after one more step.
Source = Callable[[float, float, float], float]


class GridPipe(NamedTuple):
    reaches: int
    impedance: float
    resistance: float  # its whole loss over the square of the flow


class Valve(NamedTuple):
    joint: int  # how many pipes come before it
    resistance: float
    closing_time: float
    exponent: float


@dataclass(frozen=True, eq=False)
class Line:
    pipes: Sequence[GridPipe]
    joints: Sequence[float]  # the resistance before each pipe and after the last, without the valve's
    end_head: float
    flow: float  # the steady one
    boils_at: Array  # the head, at each node
    step: float
    valve: Valve | None = None

    @property
    def first_nodes(self) -> list[int]:
        """Of each pipe, and then one past the last node."""
        return [0, *np.cumsum([pipe.reaches + 1 for pipe in self.pipes]).tolist()]

    def of_nodes(self, values: Sequence[float]) -> Array:
        return np.repeat(values, [pipe.reaches + 1 for pipe in self.pipes])

    @property
    def steady_heads(self) -> Array:
        """Worked back from the end."""
        head, pieces = self.end_head, []
        for place in range(len(self.pipes), 0, -1):
            pipe, of_valve = (
                self.pipes[place - 1],
                self.valve.resistance if self.valve and self.valve.joint == place else 0,
            )
            end = head + (self.joints[place] + of_valve) * self.flow**2
            head = end + pipe.resistance * self.flow**2
            pieces.append(np.linspace(head, end, pipe.reaches + 1))
        return np.concatenate(pieces[::-1])


class Transient(NamedTuple):
    """It stops where a cavity forms, since what follows depends on the grid."""

    highest: Array  # head at each node
    lowest: Array
    history: Array  # a row for each step, with the head at each of the watched nodes
    cavity: int | None  # the node


def flow_through(head: float, impedance: float, resistance: float) -> float:
    """The root of head = B Q + k Q |Q|, in a form that holds for a shut valve and for no loss."""
    return 2 * head / (impedance + sqrt(impedance * impedance + 4 * resistance * abs(head))) if head else 0.0


def _resistance_of(valve: Valve, time: float) -> float:
    opening = (1 - time / valve.closing_time) ** valve.exponent if time < valve.closing_time else 0.0
    return valve.resistance / (opening * opening) if opening > 1e-100 else np.inf


def _stepper(line: Line, source: Source) -> Callable[[float, Array], None]:
    """A function that moves on to a time, and writes twice the heads into an array."""
    impedance, firsts = line.of_nodes([pipe.impedance for pipe in line.pipes]), line.first_nodes
    friction = line.of_nodes([pipe.resistance / pipe.reaches for pipe in line.pipes]) / (2 * impedance) ** 2
    plus, minus = line.steady_heads + impedance * line.flow, line.steady_heads - impedance * line.flow
    loss, size, moved = (np.empty_like(plus) for _ in range(3))
    moved_head, moved_tail, plus_tail, minus_head = moved[:-1], moved[1:], plus[1:], minus[:-1]
    joints, valve, last = list(line.joints), line.valve, firsts[-1] - 1
    inner = [
        (at, firsts[at], line.pipes[at - 1].impedance, line.pipes[at].impedance) for at in range(1, len(line.pipes))
    ]
    at_start, at_end = line.pipes[0].impedance, line.pipes[-1].impedance

    def advance(time: float, doubled_heads: Array) -> None:
        # Every operation writes into an array that is already there: a step is a few microseconds.
        np.subtract(plus, minus, loss)
        np.multiply(loss, np.abs(loss, size), loss)
        np.multiply(loss, friction, loss)
        np.subtract(plus, loss, moved)
        plus_tail[:] = moved_head
        np.add(minus, loss, moved)
        minus_head[:] = moved_tail
        if valve:
            joints[valve.joint] = line.joints[valve.joint] + _resistance_of(valve, time)
        arriving = minus.item(0)
        plus[0] = arriving + 2 * at_start * source(arriving, at_start, joints[0])
        for joint, node, before, after in inner:
            from_before, from_after = plus.item(node - 1), minus.item(node)
            flow = flow_through(from_before - from_after, before + after, joints[joint])
            minus[node - 1], plus[node] = from_before - 2 * before * flow, from_after + 2 * after * flow
        arriving = plus.item(last)
        minus[last] = arriving - 2 * at_end * flow_through(arriving - line.end_head, at_end, joints[-1])
        np.add(plus, minus, doubled_heads)

    return advance


def simulate(
    line: Line, source: Source, steps: int, watched: Sequence[int], progress: Callable[[float], None] | None = None
) -> Transient:
    advance, steady = _stepper(line, source), line.steady_heads
    highest, lowest, history = steady.copy(), steady.copy(), np.empty((steps + 1, len(watched)))
    history[0] = steady[watched]
    if (steady < line.boils_at).any():
        return Transient(highest, lowest, history[:1], int(np.argmax(line.boils_at - steady)))
    block = np.empty((max(_BLOCK_VALUES // len(steady), 1), len(steady)))
    rows = list(block)
    for first in range(1, steps + 1, len(block)):
        count, cavity = min(len(block), steps + 1 - first), None
        for number in range(count):
            advance((first + number) * line.step, rows[number])
        if ((least := block[:count].min(axis=0) / 2) < line.boils_at).any():
            count = int((block[:count] / 2 < line.boils_at).any(axis=1).argmax()) + 1
            cavity, least = int(np.argmax(line.boils_at - block[count - 1] / 2)), block[:count].min(axis=0) / 2
        highest, lowest = np.maximum(highest, block[:count].max(axis=0) / 2), np.minimum(lowest, least)
        history[first : first + count] = block[:count, watched] / 2
        if cavity is not None:
            return Transient(highest, lowest, history[: first + count], cavity)
        if progress:
            progress((first + count - 1) / steps)
    return Transient(highest, lowest, history, None)
