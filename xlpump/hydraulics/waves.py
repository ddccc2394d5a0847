"""Pressure waves in a pipe, and the inertia that slows a pump's stop."""

from typing import NamedTuple

import numpy as np

from xlpump.hydraulics import Floats
from xlpump.hydraulics.constants import RPM


class Wall(NamedTuple):
    modulus: float
    poisson: float


# The stiff end of each published range, which gives the higher surge.
STEEL = Wall(207e9, 0.3)
_PVC, _PE = Wall(3.0e9, 0.4), Wall(1.3e9, 0.45)
WALLS = {
    **dict.fromkeys(("commercial_steel", "carbon_steel", "stainless_steel", "galvanized_iron", "riveted_steel"), STEEL),
    "ductile_iron": Wall(165e9, 0.3),
    **dict.fromkeys(("pvc", "cpvc"), _PVC),
    **dict.fromkeys(("pe", "pex"), _PE),
}
BULK_MODULI = {"water": 2.15e9, "sea water": 2.34e9, "gasoline": 1.3e9, "kerosene": 1.3e9}


def wave_speed(
    density: Floats, bulk_modulus: Floats, bore: Floats, thickness: Floats, modulus: Floats, restraint: Floats
) -> Floats:
    return np.sqrt(bulk_modulus / density / (1 + restraint * bulk_modulus * bore / (modulus * thickness)))


def anchored(poisson: Floats) -> Floats:
    """The restraint of a pipe that can't move along its length. With expansion joints it is 1."""
    return 1 - poisson**2


def joukowsky(density: Floats, wave_speed: Floats, velocity: Floats) -> Floats:
    return density * wave_speed * velocity


def round_trip(length: Floats, wave_speed: Floats) -> Floats:
    return 2 * length / wave_speed


def estimated_inertia(power: Floats, speed: Floats) -> Floats:
    """Of a pump and its motor, after Thorley."""
    kilowatts, rpm = power / 1000, speed / RPM
    return 1.5e7 * (kilowatts / rpm**3) ** 0.9556 + 118 * (kilowatts / rpm) ** 1.48


def kinetic_energy(inertia: Floats, speed: Floats) -> Floats:
    return inertia * (2 * np.pi * speed) ** 2 / 2
