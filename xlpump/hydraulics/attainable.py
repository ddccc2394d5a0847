"""Attainable efficiency: Oak Ridge National Laboratory's fits to HI 1.3-2000, from the US DOE's MEASUR."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from xlpump.errors import require
from xlpump.hydraulics import NAN, Floats, similarity, viscosity
from xlpump.hydraulics.constants import GPM


@dataclass(frozen=True)
class Fit:
    """Sets of coefficients, each for the stretch between two neighbouring edges."""

    edges: tuple[float, ...]
    coefficients: tuple[tuple[float, ...], ...]

    def at(self, x: Floats, what: str) -> np.ndarray:
        low, high = self.edges[0], self.edges[-1]
        require((x >= low * (1 - 1e-9)) & (x <= high * (1 + 1e-9)), f"{what} is outside the fit's {low:,} to {high:,}")
        return np.moveaxis(np.array(self.coefficients)[np.digitize(x, self.edges[1:-1])], -1, 0)


_SEWAGE = Fit(
    (100, 2170, 22_500),
    (
        (83.528143, -23.543231, 0.00071315587, -37.584938, 0.005809375),
        (89.704526, -6.9708815, 5.7096295e-05, -13.868089, 0.00046766436),
    ),
)
_STOCK = Fit(
    (400, 4440, 22_000),
    (
        (87.199887, -10.580842, 0.00027878405, -23.785033, 0.0018831236),
        (90.158464, -4.8350009, 4.8652395e-05, -7.2881572, 0.00027630687),
    ),
)
_VERTICAL = Fit(
    (200, 2550, 7220, 40_000),
    (
        (87.456119, -9.3556039, 0.00067139092, -9.4309496, 0.0039344122),
        (89.899894, -5.9800814, 0.00019480643, -7.0638099, 0.0010440162),
        (90.124016, -1.7332611, 0.00014953651, -3.3197451, 0.00015232542),
    ),
)
STYLES = {
    "end_suction_slurry": Fit(
        (100, 1690, 20_000),
        (
            (79.096487, -32.006283, 0.00084199445, -23.100062, 0.0064912714),
            (85.957484, -15.256678, 0.00017627657, -24.920847, 0.0012055457),
        ),
    ),
    "end_suction_sewage": _SEWAGE,
    "end_suction_submersible_sewage": _SEWAGE,
    "end_suction_stock": _STOCK,
    "api_double_suction": _STOCK,
    "multistage_boiler_feed": Fit(
        (100, 890, 4000),
        (
            (84.286574, -17.836167, 0.0013236525, -26.951966, 0.0068256307),
            (87.129684, -7.8144274, 0.00034998448, -19.605637, 0.0022387671),
        ),
    ),
    "end_suction_ansi_api": Fit(
        (100, 1030, 5000),
        (
            (84.655455, -18.706336, 0.0016056629, -20.655962, 0.0081197589),
            (87.748473, -7.6842423, 0.0003739105, -17.336122, 0.0024096967),
        ),
    ),
    "large_end_suction": Fit((5000, 100_000), ((90.379274, -3.000737, 3.4054964e-05, -4.818246, 0.00019083831),)),
    "double_suction": Fit(
        (200, 9000, 100_000),
        (
            (90.190375, -7.8068742, 0.00033366482, -8.1364684, 0.0026659434),
            (91.0, -3.6664629, 0.0001264433, -14.697275, 0.00072855045),
        ),
    ),
    "vertical_turbine": _VERTICAL,
    "axial_flow": _VERTICAL,
}

# The outer edges are ours: past them the polynomials turn up sharply (40 points at Ns 10,500).
_DEDUCTION = Fit(
    (500, 2530, 7000),
    (
        (14.884085, -0.021342141, 1.21172e-05, -3.1885957e-09, 1.4907927e-13, 1.2855352e-16, -2.3798184e-20),
        (6.5703317, -0.010048327, 6.1475098e-06, -1.9659725e-09, 3.5079978e-13, -3.2272033e-17, 1.1881188e-21),
    ),
)
_VERTICAL_DEDUCTION = Fit(
    (500, 4550, 15_000),
    (
        (14.788539, -0.022490348, 1.7226359e-05, -7.5690542e-09, 1.8893534e-12, -2.4834106e-16, 1.3345507e-20),
        (4.0559384, -0.0026632249, 6.761157e-07, -8.7766773e-11, 6.5103425e-15, -2.5380141e-19, 4.007753e-24),
    ),
)


def _average(style: str, gpm: Floats, specific_speed: Floats, viscous_factor: Floats) -> Floats:
    a, b, c, d, e = STYLES[style].at(gpm, "the flow in gpm")
    optimum = a + b * np.exp(-c * gpm) + d * np.exp(-e * gpm)
    fit = _VERTICAL_DEDUCTION if style == "vertical_turbine" else _DEDUCTION
    deduction = np.maximum(0, polyval(specific_speed, fit.at(specific_speed, "the US specific speed"), tensor=False))
    return (optimum * viscous_factor - deduction) / 100


def efficiency(style: str, flow: Floats, specific_speed: Floats, viscous_factor: Floats) -> tuple[Floats, Floats]:
    """The average and the best efficiency of pumps of this style."""
    gpm = flow / GPM
    average = _average(style, gpm, specific_speed, viscous_factor)
    require(average > 0, "the liquid is too viscous for the fit")
    decades = np.log10(gpm)
    spread = 0.10805906 + 18.077243 * np.exp(-0.78231304 * decades) + 30.525232 * np.exp(-0.80684022 * decades)
    return average, average * (1 + spread / 100)


def _corripio(gpm: Floats) -> Floats:
    """The efficiency by the flow alone, after Corripio, Chrien and Evans (1982)."""
    return -0.316 + 0.24015 * np.log(gpm) - 0.01199 * np.log(gpm) ** 2


def likely_efficiency(flow: Floats, stage_head: Floats, speed: Floats, kinematic_viscosity: Floats) -> Floats:
    """The average of end-suction process pumps, or of double-suction ones above their range. NaN beyond the method.

    Below the fit's 100 gpm it falls as Corripio's does, down to 10 gpm. A head too high for one stage takes more.
    """
    gpm, us_speed = flow / GPM, similarity.specific_speed(speed, flow, stage_head)
    b = viscosity.parameter_b(flow, stage_head, speed, kinematic_viscosity)
    reaches = (gpm >= 10) & (gpm <= 100_000) & (us_speed <= _DEDUCTION.edges[-1]) & (b < viscosity.MAX_B)
    gpm, us_speed = np.where(reaches, gpm, 100), np.where(reaches, np.fmax(us_speed, _DEDUCTION.edges[0]), 1000)
    thinned = viscosity.efficiency_factor(b)
    small = _average("end_suction_ansi_api", np.clip(gpm, 100, 5000), us_speed, thinned)
    large = _average("double_suction", np.fmax(gpm, 5000), us_speed, thinned)
    average = np.where(gpm > 5000, large, small) * _corripio(np.fmin(gpm, 100)) / _corripio(100)
    return np.where(reaches & (average > 0.05), average, NAN)[()]
