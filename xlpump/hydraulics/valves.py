"""Valves in liquid service, after IEC 60534. Cv is always the US coefficient."""

import numpy as np

from xlpump.hydraulics import Floats, friction, heads
from xlpump.hydraulics.constants import GPM, PSI, WATER_DENSITY

GLOBE_FL = 0.9  # the usual pressure recovery factor of a globe valve


def unit_cv_flow(drop: Floats, density: Floats) -> Floats:
    """The flow through a valve whose Cv is 1."""
    return GPM * np.sqrt(drop / PSI / heads.specific_gravity(density))


def flow(cv: Floats, drop: Floats, density: Floats) -> Floats:
    return cv * unit_cv_flow(drop, density)


def cv(flow: Floats, drop: Floats, density: Floats) -> Floats:
    return flow / unit_cv_flow(drop, density)


def drop(flow: Floats, cv: Floats, density: Floats) -> Floats:
    return heads.square_law(PSI, cv * unit_cv_flow(PSI, density), flow)


def cv_at_unit_k(diameter: Floats) -> Floats:
    """The Cv of a resistance of one velocity head."""
    one_head = heads.pressure(heads.velocity_head(1.0), WATER_DENSITY)
    return cv(friction.area(diameter), one_head, WATER_DENSITY)


def k_from_cv(cv: Floats, diameter: Floats) -> Floats:
    return (cv_at_unit_k(diameter) / cv) ** 2


def cv_from_k(k: Floats, diameter: Floats) -> Floats:
    return cv_at_unit_k(diameter) / np.sqrt(k)


def reducers_k(diameter: Floats, inlet: Floats, outlet: Floats) -> Floats:
    """ISA's sum for a valve between reducers: their losses and the change of velocity head."""
    inlet_ratio, outlet_ratio = (diameter / inlet) ** 2, (diameter / outlet) ** 2
    losses = 0.5 * (1 - inlet_ratio) ** 2 + (1 - outlet_ratio) ** 2
    return losses + (1 - inlet_ratio**2) - (1 - outlet_ratio**2)


def piping_factor(cv: Floats, diameter: Floats, inlet: Floats, outlet: Floats) -> Floats:
    return 1 / np.sqrt(1 + reducers_k(diameter, inlet, outlet) / k_from_cv(cv, diameter))


def choked_drop(inlet_pressure: Floats, vapor_pressure: Floats, critical_pressure: Floats, fl: Floats) -> Floats:
    critical_ratio = 0.96 - 0.28 * np.sqrt(vapor_pressure / critical_pressure)
    return fl**2 * (inlet_pressure - critical_ratio * vapor_pressure)


def cv_deviation(cv: Floats, rated_cv: Floats) -> Floats:
    return 0.1 * (rated_cv / cv) ** 0.2
