"""Positive displacement pumps."""

import numpy as np

from xlpump.hydraulics import Floats


def swept_flow(displacement: Floats, speed: Floats) -> Floats:
    return displacement * speed


def delivery(displacement: Floats, speed: Floats, slip: Floats, slip_pressure: Floats, pressure: Floats) -> Floats:
    """Slip is laminar leakage, so it is proportional to the differential pressure."""
    return swept_flow(displacement, speed) - slip * pressure / slip_pressure


def slip_growth(stated_viscosity: Floats, viscosity: Floats) -> Floats:
    """An estimate, by the square root of the viscosities. No credit is taken for a thicker liquid."""
    return np.fmax(np.sqrt(stated_viscosity / viscosity), 1.0)
