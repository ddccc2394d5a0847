"""Viscosity scales, viscosity with temperature, and a viscous liquid's effect on a pump."""

import numpy as np

from xlpump.errors import BelowScaleError, require
from xlpump.hydraulics import Floats, similarity
from xlpump.hydraulics.constants import CENTISTOKES, HOUR, RPM

# The range of the HI 9.6.7 method.
MAX_B = 40.0
MAX_SPECIFIC_SPEED = 60.0  # metric; the 3,000 that is often quoted is this in US form (3,099), rounded down
MAX_VISCOSITY = 4000 * CENTISTOKES

D341_RANGE = (0.21 * CENTISTOKES, 2e7 * CENTISTOKES)

# cSt = a t - b / t, in bands: the time from which each holds, a and b. Below 40 SSU the texts' pair is up to 37 % too
# thin, so the first is our own fit to ASTM D2161.
_SAYBOLT = {
    "SSU": ((32, 0.18868, 135.288), (40, 0.226, 195), (100, 0.220, 135)),
    "SSF": ((25, 2.24, 184), (40, 2.16, 60)),
}


def _saybolt_pair(scale: str, changes: list[Floats], value: Floats) -> tuple[Floats, Floats]:
    bands, band = np.array(_SAYBOLT[scale]), np.searchsorted(np.array(changes), value)
    return bands[band, 1], bands[band, 2]


def from_saybolt(scale: str, seconds: Floats) -> Floats:
    least, *changes = (band[0] for band in _SAYBOLT[scale])
    require(seconds >= least, f"the {scale} scale starts at {least} s", BelowScaleError)
    a, b = _saybolt_pair(scale, [*changes], seconds)
    return (a * seconds - b / seconds) * CENTISTOKES


def to_saybolt(scale: str, viscosity: Floats) -> Floats:
    least, *changes = (band[0] for band in _SAYBOLT[scale])
    require(viscosity >= from_saybolt(scale, least), f"the {scale} scale starts at {least} s", BelowScaleError)
    a, b = _saybolt_pair(scale, [from_saybolt(scale, each) * (1 + 1e-12) for each in changes], viscosity)
    cst = viscosity / CENTISTOKES
    return (cst + np.sqrt(cst**2 + 4 * a * b)) / (2 * a)


def astm_d341(temperature: Floats, t1: Floats, viscosity1: Floats, t2: Floats, viscosity2: Floats) -> Floats:
    """Kinematic viscosity on the straight line of log log Z against log T."""
    require((t1 - t2) * (viscosity1 - viscosity2) < 0, "the viscosity must be lower at the higher temperature")

    def ordinate(viscosity: Floats) -> Floats:
        cst = viscosity / CENTISTOKES
        return np.log(np.log10(cst + 0.7 + np.exp(-1.47 - 1.84 * cst - 0.51 * cst**2)))

    share = np.log(temperature / t1) / np.log(t2 / t1)
    z = 10 ** np.exp(ordinate(viscosity1) * (1 - share) + ordinate(viscosity2) * share) - 0.7
    return (z - np.exp(-0.7487 - 3.295 * z + 0.6119 * z**2 - 0.3193 * z**3)) * CENTISTOKES


def parameter_b(flow: Floats, stage_head: Floats, speed: Floats, viscosity: Floats) -> Floats:
    """HI's parameter B, from the best efficiency point on water and the kinematic viscosity."""
    return (
        16.5 * (viscosity / CENTISTOKES) ** 0.5 * stage_head**0.0625 / ((flow * HOUR) ** 0.375 * (speed / RPM) ** 0.25)
    )


def checked_b(flow: Floats, stage_head: Floats, speed: Floats, viscosity: Floats) -> Floats:
    """Parameter B, refused where a correction is due and the method doesn't reach."""
    b = parameter_b(flow, stage_head, speed, viscosity)
    require(viscosity <= MAX_VISCOSITY, "the viscosity is above 4,000 cSt, the limit of the HI 9.6.7 method")
    require(b < MAX_B, "parameter B is 40 or more, outside the HI 9.6.7 method")
    require(
        (b <= 1) | (similarity.specific_speed(speed, flow, stage_head, "metric") <= MAX_SPECIFIC_SPEED),
        "the specific speed is above 60 metric (3,099 US), outside the HI 9.6.7 method",
    )
    return b


def b_at_speed(b: Floats, speed_ratio: Floats) -> Floats:
    """The best efficiency point follows the affinity laws, which leaves this of B's exponents."""
    return b / np.sqrt(speed_ratio)


def least_speed_ratio(b: Floats) -> Floats:
    """Just above the speed at which B reaches the method's limit."""
    return (b / MAX_B) ** 2 * (1 + 1e-9)


def flow_factor(b: Floats) -> Floats:
    return 2.71 ** (-0.165 * np.log10(np.maximum(b, 1.0)) ** 3.15)


def head_factor(flow_factor: Floats, share_of_best_flow: Floats) -> Floats:
    return 1 - (1 - flow_factor) * share_of_best_flow**0.75


def efficiency_factor(b: Floats) -> Floats:
    b = np.maximum(b, 1.0)
    return b ** (-0.0547 * b**0.69)
