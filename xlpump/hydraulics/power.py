"""Power, heat and the driver."""

import math
from functools import cache

import numpy as np

from xlpump.hydraulics import NAN, Array, Floats, given_or, heads
from xlpump.hydraulics.constants import HORSEPOWER, G

MOTOR_STANDARDS = ("NEMA", "IEC")
MAX_MOTOR_LOAD = 1.15  # the usual service factor, and as far as the part-load fits are taken

_LARGE_NEMA_HP = (600, 700, 800, 900, 1000, 1250, 1500, 1750, 2000, 2250, 2500, 3000, 3500, 4000, 4500, 5000)
_NOT_STOCKED_HP = (4, 5.5, 175)
_IEC_KW = """0.18 0.25 0.37 0.55 0.75 1.1 1.5 2.2 3 4 5.5 7.5 11 15 18.5 22 30 37 45 55 75 90 110 132 160 200 250 315
355 400 450 500 560 630 710 800 900 1000 1120 1250 1400 1600 1800 2000 2240 2500 2800 3150 3550 4000"""

# Loss as a share of the full-load loss, by rising power of the load (US DOE pump test procedure).
_MOTOR_LOSS = (0.6410, -0.4301, 1.2399, -0.4508)
_DRIVE_BANDS_HP = (5, 20, 50)
_MOTOR_AND_DRIVE_LOSS = np.array(
    [(0.5303, 1.4965, -0.4658), (0.1052, 2.9551, -1.3198), (0.1847, 3.0777, -1.5122), (0.2625, 2.8846, -0.8914)]
)


def fluid_power(flow: Floats, pressure: Floats) -> Floats:
    return flow * pressure


def hydraulic_power(flow: Floats, head: Floats, density: Floats) -> Floats:
    return fluid_power(flow, heads.pressure(head, density))


def input_power(output: Floats, efficiency: Floats) -> Floats:
    return output / efficiency


def heat_input(shaft_power: Floats, efficiency: Floats) -> Floats:
    return shaft_power * (1 - efficiency)


def temperature_rise(head: Floats, efficiency: Floats, specific_heat: Floats) -> Floats:
    return G * head * (1 / efficiency - 1) / specific_heat


def min_thermal_flow(power: Floats, density: Floats, specific_heat: Floats, rise: Floats) -> Floats:
    return power / (density * specific_heat * rise)


def synchronous_speed(frequency: Floats, poles: Floats) -> Floats:
    return 2 * frequency / poles


@cache
def motor_sizes(standard: str) -> Array:
    if standard == "IEC":
        return np.array(_IEC_KW.split(), dtype=float) * 1000
    from fluids.pump import nema_sizes_hp

    return np.array([*(hp for hp in nema_sizes_hp if hp not in _NOT_STOCKED_HP), *_LARGE_NEMA_HP]) * HORSEPOWER


def driver_margin(rating: Floats) -> Floats:
    """After API 610: 25 % up to 25 hp, 15 % from 30 to 75 hp, 10 % from 100 hp."""
    return np.select([rating < 20e3, rating < 60e3], [0.25, 0.15], 0.10)[()]


def rating_for(shaft_power: Floats, share_of_base_speed: Floats) -> Floats:
    """Below its base speed a motor gives constant torque, and above it constant power."""
    return shaft_power / np.minimum(share_of_base_speed, 1.0)


def motor_size(shaft_power: Floats, standard: str, margin: Floats = NAN) -> Floats:
    """The smallest standard rating that covers the power and its margin; NaN above the largest."""
    sizes = motor_sizes(standard)
    margins = given_or(np.asarray(margin)[..., None], driver_margin(sizes))
    enough = sizes * (1 + 1e-9) >= heads.with_margin(np.asarray(shaft_power)[..., None], margins)
    return np.where(enough.any(axis=-1), sizes[enough.argmax(axis=-1)], NAN)[()]


def typical_motor_efficiency(rating: float) -> float:
    from fluids.pump import CSA_motor_efficiency

    return CSA_motor_efficiency(rating, closed=True, poles=4, high_efficiency=True)


def part_load_input(shaft_power: Floats, rating: Floats, efficiency: Floats, drive: bool) -> Floats:
    """Electric power at part load, from the motor's full-load efficiency."""
    load = shaft_power / rating
    if drive:
        band = np.searchsorted(_DRIVE_BANDS_HP, rating / HORSEPOWER - 1e-9)
        terms = tuple(_MOTOR_AND_DRIVE_LOSS[band, power] for power in range(3))
    else:
        terms = _MOTOR_LOSS
    share = sum(term * load**power for power, term in enumerate(terms))
    return shaft_power + share * (input_power(rating, efficiency) - rating)


def apparent_power(electric_power: Floats, power_factor: Floats) -> Floats:
    return electric_power / power_factor


def current(apparent_power: Floats, voltage: Floats, phases: Floats) -> Floats:
    return apparent_power / (voltage * np.where(phases == 3, math.sqrt(3), 1.0))


def steam_flow(shaft_power: Floats, enthalpy_drop: Floats, efficiency: Floats) -> Floats:
    return input_power(shaft_power, efficiency) / enthalpy_drop
