"""Positive displacement pumps."""

import math

import numpy as np

from xlpump.hydraulics import Floats

# The peak flow over the mean, for pistons that move as sines and are evenly phased.
PEAK_FLOWS = {
    "simplex_single": math.pi,
    "simplex_double": math.pi / 2,
    "duplex_single": math.pi / 2,
    "duplex_double": math.pi / 4 / math.sin(math.pi / 4),
    "triplex": math.pi / 6 / math.sin(math.pi / 6),
    "quintuplex": math.pi / 10 / math.sin(math.pi / 10),
}


def swept_flow(displacement: Floats, speed: Floats) -> Floats:
    return displacement * speed


def delivery(displacement: Floats, speed: Floats, slip: Floats, slip_pressure: Floats, pressure: Floats) -> Floats:
    """Slip is laminar leakage, so it is proportional to the differential pressure."""
    return swept_flow(displacement, speed) - slip * pressure / slip_pressure


def slip_growth(viscosity_ratio: Floats, pressure_ratio: Floats) -> Floats:
    """An estimate, by the square root of the viscosity. It is never taken to be less than was stated."""
    return np.maximum(pressure_ratio / np.sqrt(viscosity_ratio), 1.0)


def pulse(acceleration_head: Floats, mean_friction: Floats, peak_friction: Floats) -> Floats:
    """The most that a line takes in a stroke, beyond its mean friction.

    Friction peaks a quarter of a turn after the acceleration, so the two add as squares.
    """
    return np.fmax(acceleration_head, np.hypot(acceleration_head, peak_friction) - mean_friction)
