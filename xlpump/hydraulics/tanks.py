"""Tanks that a pump fills or empties."""

from functools import lru_cache

import numpy as np

from xlpump.hydraulics import Array, Floats

HEADS = {"2:1": 0.25, "flat": 0.0, "hemispherical": 0.5}  # each one's depth, over the tank's diameter


def horizontal_volume(depth: Floats, diameter: Floats, length: Floats, heads: str) -> Floats:
    """A cylinder on its side, whose two ellipsoidal heads together make a flattened sphere."""
    radius = diameter / 2
    angle = np.arccos(np.clip(1 - depth / radius, -1, 1))
    segment = radius**2 * (angle - np.sin(2 * angle) / 2)
    return segment * length + 2 * HEADS[heads] * np.pi * depth**2 * (radius - depth / 3)


@lru_cache
def shares_and_weights(count: int = 32) -> tuple[Array, Array]:
    """Gauss and Legendre's rule on 0 to 1. Both ends are added with no weight, so that they must be known too."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return np.concatenate([[0], (nodes + 1) / 2, [1]]), np.concatenate([[0], weights / 2, [0]])


def transfer_time(volume: Floats, flows: Array) -> Floats:
    """The integral of dV/Q. The flows are at the `shares_and_weights` of the volume, along their first axis."""
    return volume * np.tensordot(shares_and_weights()[1], 1 / flows, 1)[()]


def cycle_time(volume: Floats, flow: Floats, inflow: Floats) -> Floats:
    return volume / inflow + volume / (flow - inflow)


def shortest_cycle(volume: Floats, flows: Array) -> Floats:
    """At the worst steady inflow, which for a steady pump is half its flow."""
    inflows = np.multiply.outer(np.linspace(0.3, 0.99, 70), flows.min(axis=0))
    cycles = cycle_time(volume, flows[:, None], inflows)
    return np.tensordot(shares_and_weights()[1], cycles, 1).min(axis=0)
