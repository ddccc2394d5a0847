"""NPSH and the pump's intake."""

import math

import numpy as np

from xlpump.hydraulics import Array, Floats, heads
from xlpump.hydraulics.constants import FOOT, GPM, INCH, RPM, G

NPSH_RATIO = 1.1
NPSH_DIFFERENCE = 0.6
# The ratio and the difference in metres, after HI 9.6.1-2012 as others quote it. Boiler feed keeps our difference.
NPSH_MARGINS = {
    "chemical": (NPSH_RATIO, NPSH_DIFFERENCE),
    "general": (1.1, 1.0),
    "hydrocarbon": (1.1, 1.0),
    "boiler_feed": (1.3, NPSH_DIFFERENCE),
}
BELL_VELOCITY = 5.5 * FOOT
# Rounded inputs put a boiling liquid's vapor pressure a little above its vessel's.
BOILING_TOLERANCE = 1.02

ACCELERATION_CONSTANTS = {
    "simplex_single": 0.400,
    "simplex_double": 0.200,
    "duplex_single": 0.200,
    "duplex_double": 0.115,
    "triplex": 0.066,
    "quintuplex": 0.040,
}


def suction_head(pressure: Floats, static_head: Floats, loss: Floats, density: Floats) -> Floats:
    return heads.head(pressure, density) + static_head - loss


def npsha(pressure: Floats, vapor_pressure: Floats, static_head: Floats, loss: Floats, density: Floats) -> Floats:
    return suction_head(pressure - vapor_pressure, static_head, loss, density)


def required_npsha(npshr: Floats, ratio: Floats, difference: Floats) -> Floats:
    return np.maximum(npshr * ratio, npshr + difference)


def max_npshr(npsha: Floats, ratio: Floats, difference: Floats) -> Floats:
    return np.minimum(npsha / ratio, npsha - difference)


def bell_diameter(flow: Floats, velocity: Floats) -> Floats:
    return np.sqrt(4 * flow / (math.pi * velocity))


def bell_velocity_range(flow: Floats) -> tuple[Array, Array]:
    band = np.digitize(flow, [5000 * GPM, 20_000 * GPM])
    return (2.0 + band) * FOOT, (9.0 - band) * FOOT


def min_submergence(flow: Floats, diameter: Floats) -> Floats:
    inches = diameter / INCH
    return (inches + 0.574 * (flow / GPM) / inches**1.5) * INCH


def acceleration_head(length: Floats, velocity: Floats, speed: Floats, action: str, k: Floats) -> Floats:
    return length * velocity * (speed / RPM) * ACCELERATION_CONSTANTS[action] / (k * G)
