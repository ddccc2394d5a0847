"""What a reciprocating pump's strokes add to the steady pressures at its nozzles."""

from collections.abc import Iterable

import numpy as np

from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.piping import Piping
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats, displacement, heads, suction

Flowing = Iterable[tuple[Piping, Floats]]


def _pulse(pump: Pump, lines: Flowing, fluid: Fluid, damped_to: Floats) -> Floats:
    """As a head. `damped_to` is the most pressure that a dampener leaves of it, or NaN."""
    acceleration: Floats = 0.0
    mean: Floats = 0.0
    peak: Floats = 0.0
    for piping, flow in lines:
        for pipe in piping.pipes:
            acceleration = acceleration + suction.acceleration_head(
                pipe.length, pipe.velocity(flow), pump.speed, pump.action, pump.acceleration_k
            )
        at_rest, at_mean, at_peak = (
            heads.head(piping.drop(flow * share, fluid), fluid.density)
            for share in (0, 1, displacement.PEAK_FLOWS[pump.action])
        )
        mean, peak = mean + at_mean - at_rest, peak + at_peak - at_rest
    return np.fmin(displacement.pulse(acceleration, mean, peak), heads.head(damped_to, fluid.density))


def suction_pulse(pump: Pump, lines: Flowing, fluid: Fluid, pressure: Floats) -> Floats:
    """The head by which the inlet falls below its mean `pressure`."""
    return _pulse(pump, lines, fluid, pump.suction_dampener * np.abs(pressure)) if pump.action else 0.0


def discharge_lines(point: Point, index: int) -> Flowing:
    """Those between a pump and the vessels. In a network all its branches count, which errs on the safe side."""
    case = point.case
    lines = [line for line in point.lines if not line.is_suction]
    if case.network:
        topology = case.topology
        in_zone = topology.line_zones == topology.zones[topology.outlet(index)]
        names = {line.name for line, is_in in zip(topology.layout.lines, in_zone, strict=True) if is_in}
        lines = [line for line in lines if line.name in names]
    return [(line.piping, np.abs(line.flow)) for line in lines]


def discharge_pulse(point: Point, index: int) -> Floats:
    """The pressure by which the outlet rises above its mean."""
    pump, fluid = point.case.pumps[index], point.case.fluid
    if not pump.action:
        return 0.0
    damped_to = pump.discharge_dampener * point.outlet_pressures[index]
    return heads.pressure(_pulse(pump, discharge_lines(point, index), fluid, damped_to), fluid.density)


def peak_outlet_pressure(point: Point, index: int) -> Floats:
    return point.outlet_pressures[index] + discharge_pulse(point, index)
