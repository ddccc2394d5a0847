"""What a size of pipe costs to build and to pump through."""

from typing import NamedTuple

import numpy as np

from xlpump.hydraulics import NAN, Array, Floats, friction, money, power
from xlpump.hydraulics.fittings import Resistance


class Line(NamedTuple):
    length: float
    roughness: float
    fittings: Resistance
    equivalent_diameters: float
    unit_cost: float  # installed, for each metre of length and of bore


def costs(
    line: Line, bore: float, flows: Array, hours: Array, worth: Floats, density: float, viscosity: float
) -> tuple[float, float, float]:
    """The highest velocity, the cost of the pipe and that of its friction.

    `worth` is the present value of a kWh a year that is put into the liquid.
    """
    length = line.length + line.equivalent_diameters * bore
    k = line.fittings.at(friction.reynolds(friction.velocity(flows, bore), bore, density, viscosity))
    loss = friction.pipe_loss(flows, bore, length, line.roughness, density, viscosity, k)
    energy = float(np.sum(money.kilowatt_hours(power.hydraulic_power(flows, loss, density), hours) * worth))
    in_range = line.roughness <= bore * friction.MAX_RELATIVE_ROUGHNESS
    return (
        float(friction.velocity(flows.max(), bore)),
        line.unit_cost * bore * line.length,
        energy if in_range else NAN,
    )
