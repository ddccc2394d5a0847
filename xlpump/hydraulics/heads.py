"""Pressure, head and the energy equation."""

from xlpump.hydraulics import Floats
from xlpump.hydraulics.constants import WATER_DENSITY, G


def density(sg: Floats) -> Floats:
    return sg * WATER_DENSITY


def specific_gravity(density: Floats) -> Floats:
    return density / WATER_DENSITY


def head(pressure: Floats, density: Floats) -> Floats:
    return pressure / (density * G)


def pressure(head: Floats, density: Floats) -> Floats:
    return head * (density * G)


def velocity_head(velocity: Floats) -> Floats:
    return velocity * velocity * (0.5 / G)


def total_head(pressure_rise: Floats, density: Floats, elevation_rise: Floats, loss: Floats) -> Floats:
    """The head that a pump must add between two points."""
    return head(pressure_rise, density) + elevation_rise + loss


def square_law(loss: Floats, at_flow: Floats, flow: Floats) -> Floats:
    """A loss that is known at one flow, at another."""
    return loss * (flow / at_flow) ** 2


def system_head(flow: Floats, static_head: Floats, friction_head: Floats, at_flow: Floats) -> Floats:
    return static_head + square_law(friction_head, at_flow, flow)


def with_margin(value: Floats, margin: Floats) -> Floats:
    return value * (1 + margin)


def parabola_head(flow: Floats, rated_flow: Floats, rated_head: Floats, rise_to_shutoff: Floats) -> Floats:
    """A pump curve that is level at shutoff and passes through the rated point."""
    return with_margin(rated_head, rise_to_shutoff) - square_law(rated_head * rise_to_shutoff, rated_flow, flow)
