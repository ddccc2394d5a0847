"""Flow and friction in a full round pipe."""

import math

import numpy as np

from xlpump.errors import require
from xlpump.hydraulics import Floats, between, heads
from xlpump.hydraulics.constants import FOOT

LAMINAR_LIMIT = 2100.0
TURBULENT_LIMIT = 4000.0
MAX_RELATIVE_ROUGHNESS = 0.05  # the edge of the Moody chart
STEEL_ROUGHNESS = 0.046e-3
# Hazen and Williams' equation is for water near room temperature, in 2 to 72 in pipe, at up to 10 ft/s.
HAZEN_WILLIAMS_BORES = (0.048, 1.85)
HAZEN_WILLIAMS_VELOCITY = 10 * FOOT
HAZEN_WILLIAMS_C = (40, 160)

_HALF_LN10 = math.log(10) / 2
_ROUGH_TERM = math.log(10) / 18.574
_SMOOTH_TERM = math.log(math.log(10) / 5.02)
_TYPICAL_LOG = 1.9


def check_roughness(roughness: Floats, diameter: Floats) -> None:
    require(
        roughness <= diameter * MAX_RELATIVE_ROUGHNESS,
        "the roughness is above 5 % of the diameter, beyond the Moody chart: check their units",
    )


def area(diameter: Floats) -> Floats:
    return math.pi / 4 * diameter * diameter


def velocity(flow: Floats, diameter: Floats) -> Floats:
    return flow / area(diameter)


def reynolds(velocity: Floats, diameter: Floats, density: Floats, viscosity: Floats) -> Floats:
    return velocity * (diameter * density / viscosity)


def colebrook(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """Colebrook's equation in Clamond's form (2009), root + ln(rough + root) = smooth, solved to rounding."""
    rough = reynolds * (relative_roughness * _ROUGH_TERM)
    smooth = np.log(reynolds) + _SMOOTH_TERM
    # One Newton step from a first guess, then one of Clamond's fourth-order steps.
    root = smooth - _TYPICAL_LOG
    total = rough + root
    root = root - (np.log(total) - _TYPICAL_LOG) * total / (total + 1)
    total = rough + root
    slope = total + 1
    error = (np.log(total) + root - smooth) / slope
    root -= (slope + 0.5 * error) * error * total / (slope + error * (1 + error * (1 / 3)))
    return _HALF_LN10**2 / (root * root)


def laminar_factor(reynolds: Floats) -> Floats:
    # The floor keeps the loss at no flow zero, where it would be infinity times zero.
    return 64 / np.maximum(reynolds, 1e-30)


def darcy_factor(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """64/Re, Colebrook, and a straight line between them so that a system curve has no gap."""
    lowest = reynolds.min() if isinstance(reynolds, np.ndarray) else reynolds
    if lowest >= TURBULENT_LIMIT:
        return colebrook(reynolds, relative_roughness)
    turbulent = colebrook(np.maximum(reynolds, TURBULENT_LIMIT), relative_roughness)
    laminar = laminar_factor(np.minimum(reynolds, LAMINAR_LIMIT))
    share = between((reynolds - LAMINAR_LIMIT) / (TURBULENT_LIMIT - LAMINAR_LIMIT), 0, 1)
    return laminar * (1 - share) + turbulent * share


def darcy_loss(velocity: Floats, diameter: Floats, length: Floats, factor: Floats, k: Floats) -> Floats:
    return (factor * (length / diameter) + k) * heads.velocity_head(velocity)


def pipe_loss(
    flow: Floats, diameter: Floats, length: Floats, roughness: Floats, density: Floats, viscosity: Floats, k: Floats
) -> Floats:
    speed = velocity(flow, diameter)
    factor = darcy_factor(reynolds(speed, diameter, density, viscosity), roughness / diameter)
    return darcy_loss(speed, diameter, length, factor, k)


def hazen_williams_loss(flow: Floats, diameter: Floats, length: Floats, c: Floats) -> Floats:
    return 10.67 * length * (flow / c) ** 1.852 / diameter**4.8704


def hazen_williams_factor(flow: Floats, diameter: Floats, c: Floats) -> Floats:
    """The Darcy factor that gives the same loss."""
    flow = np.maximum(flow, 1e-30)  # with no flow it is infinite, and the loss is none
    return hazen_williams_loss(flow, diameter, diameter, c) / heads.velocity_head(velocity(flow, diameter))


def shear_stress(viscosity: Floats, velocity: Floats, distance: Floats) -> Floats:
    return viscosity * velocity / distance
