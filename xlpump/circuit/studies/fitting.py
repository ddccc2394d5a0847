"""The least speed or impeller at which pumps meet their duties."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import Pump
from xlpump.hydraulics import given_or
from xlpump.hydraulics.similarity import MIN_TRIM

Described = TypeVar("Described", bound=Description)


def with_pumps(case: Described, **changes: Any) -> Described:
    return replace(case, pumps=tuple(replace(pump, **changes) for pump in case.pumps))


def least_trim(pump: Pump) -> float:
    """How far its impeller may still be cut."""
    least = np.fmax(pump.least_diameter, MIN_TRIM * pump.curve_diameter)
    return min(1.0, float(given_or(least / pump.impeller_diameter, MIN_TRIM)))


def trimmable(case: Described) -> Described:
    """With drives that stand for a trim, which follows the same laws of flow and head as a change of speed."""
    return with_pumps(case, variable_speed=True, drive_range=(max(least_trim(pump) for pump in case.pumps), 1.0))


def trimmed(pump: Pump, ratio: float) -> Pump:
    curves = pump.water_curves and pump.water_curves.rebuilt(diameter_ratio=ratio)
    return replace(pump, water_curves=curves, impeller_diameter=pump.impeller_diameter * ratio)
