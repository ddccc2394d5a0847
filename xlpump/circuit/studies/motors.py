"""The electric power that the pumps' motors draw."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlpump.circuit.model.machines import Driver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating
from xlpump.hydraulics import NAN, Floats, given_or, only_where, power


class Motor(NamedTuple):
    size: float
    efficiency: float  # at full load


def motors_for(driver: Driver, ratings: Sequence[Rating]) -> list[Motor]:
    """For each kind of pump, the case's motor or else a typical one."""
    sizes = [float(given_or(driver.power, given_or(each.motor_needed, each.max_power * 1.1))) for each in ratings]
    typical = [NAN if math.isnan(size) else power.typical_motor_efficiency(size) for size in sizes]
    return [Motor(size, float(given_or(driver.efficiency, each))) for size, each in zip(sizes, typical, strict=True)]


def electric_power(point: Point, motors: Sequence[Motor]) -> Floats:
    """NaN where a motor is beyond its service factor."""
    total: Floats = 0.0
    for index, pump in point.case.running:
        shaft, (size, efficiency) = point.duties[index].power, motors[index]
        drawn = power.part_load_input(shaft, size, efficiency, pump.variable_speed)
        total = total + pump.count * only_where(shaft <= size * power.MAX_MOTOR_LOAD, drawn)
    return total
