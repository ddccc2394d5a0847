"""The electric power that the pumps' motors draw."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating
from xlpump.hydraulics import NAN, Floats, given_or, only_where, power


class Motor(NamedTuple):
    size: float
    efficiency: float  # at full load


def _motor(rating: Rating) -> Motor:
    driver = rating.pump.driver
    size = float(given_or(driver.power, given_or(rating.motor_needed, rating.driver_load * 1.1)))
    typical = NAN if math.isnan(size) else power.typical_motor_efficiency(size)
    return Motor(size, float(given_or(driver.efficiency, typical)))


def motors_for(ratings: Sequence[Rating]) -> list[Motor]:
    """For each kind of pump, its motor or else a typical one."""
    return [_motor(each) for each in ratings]


def electric_power(point: Point, motors: Sequence[Motor]) -> Floats:
    """NaN where a motor is beyond its service factor."""
    total: Floats = 0.0
    for index, pump in point.case.running:
        turned, (size, efficiency) = point.case.on_its_driver(index), motors[index]
        if index == turned[0][0]:
            shaft = sum(point.duties[at].power * count for at, count in turned)
            drawn = power.part_load_input(shaft, size, efficiency, pump.variable_speed)
            total = total + (1 if pump.shaft else pump.count) * only_where(shaft <= size * power.MAX_MOTOR_LOAD, drawn)
    return total
