"""Sharp-edged restriction orifices in turbulent flow. A thickness of NaN is a thin plate."""

import numpy as np

from xlpump.errors import require
from xlpump.hydraulics import Floats, friction, heads, only_where

MAX_RATIO = 0.8
_CONTRACTION = 0.61  # of a jet from a sharp edge
LEAST_REYNOLDS = 10_000.0  # in the bore
_DISCHARGE_COEFFICIENT, _BORE_FRICTION = 0.61, 0.02


def _k(bore: Floats, pipe: Floats, thickness: Floats) -> Floats:
    """ISO 5167-2's permanent loss for a thin plate, and Idelchik's diagram 4-15 for one of a given thickness."""
    area, length, c = (bore / pipe) ** 2, thickness / bore, _DISCHARGE_COEFFICIENT
    thin = (np.sqrt(1 - area**2 * (1 - c**2)) / (c * area) - 1) ** 2
    tau = np.maximum(2.4 - length, 0) * 10 ** -(0.25 + 0.535 * length**8 / (0.05 + length**8))
    thick = 0.5 * (1 - area) ** 0.75 + tau * (1 - area) ** 1.375 + (1 - area) ** 2 + _BORE_FRICTION * length
    return np.where(np.isnan(thickness), thin, thick / area**2)[()]


def loss_coefficient(bore: Floats, pipe: Floats, thickness: Floats) -> Floats:
    """On the pipe's velocity."""
    require(bore <= MAX_RATIO * pipe * (1 + 1e-9), "the bore is over 0.8 of the pipe's, beyond the method")
    return _k(bore, pipe, thickness)


def _velocity_pressure(flow: Floats, pipe: Floats, density: Floats) -> Floats:
    return heads.pressure(heads.velocity_head(friction.velocity(flow, pipe)), density)


def drop(flow: Floats, bore: Floats, pipe: Floats, thickness: Floats, density: Floats) -> Floats:
    return loss_coefficient(bore, pipe, thickness) * _velocity_pressure(flow, pipe, density)


def bore_for(flow: Floats, drop: Floats, pipe: Floats, thickness: Floats, density: Floats) -> Floats:
    """NaN where the drop is too small for any bore within the method."""
    wanted, largest = drop / _velocity_pressure(flow, pipe, density), MAX_RATIO * pipe
    wanted = only_where(wanted >= _k(largest, pipe, thickness), wanted)
    bore = largest
    for _ in range(100):  # K falls with the third to the ninth power of the bore
        bore = np.minimum(bore * (_k(bore, pipe, thickness) / wanted) ** (1 / 8), largest)
    return bore


def cavitation_index(inlet: Floats, outlet: Floats, vapor_pressure: Floats) -> Floats:
    return (inlet - vapor_pressure) / (inlet - outlet)


def fall_to_the_jet(flow: Floats, bore: Floats, density: Floats) -> Floats:
    """From the inlet to the narrowest part of the jet, with no credit for the pipe's own velocity."""
    return density * (flow / (_CONTRACTION * np.pi / 4 * bore**2)) ** 2 / 2
