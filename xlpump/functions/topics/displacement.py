"""Positive displacement pumps."""

from typing import Annotated

import numpy as np

from xlpump.errors import InputError, require
from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.hydraulics import NAN, Floats, displacement, given_or, power
from xlpump.units import kinds

declare = worksheet_function("Positive displacement")

Swept = Annotated[Floats, kinds.DISPLACEMENT, "Volume swept in one revolution"]
Differential = Annotated[t.Drop, "Discharge less suction pressure"]


@declare
def pd_flow(
    swept_volume: Swept,
    speed: t.Speed,
    slip: Annotated[t.Flow, "Leakage back to the suction"] = 0.0,
    slip_pressure: Annotated[t.Drop, kinds.DROP.positive, "The differential pressure at which the slip is known"] = NAN,
    differential_pressure: Annotated[Differential, "The differential pressure in service"] = NAN,
) -> t.Flow:
    """What a positive displacement pump delivers.

    Q = V N - slip dp / dp slip

    The slip must be that for the pumped liquid's viscosity. Source: Applied Fluid Mechanics, section 13.4.3.

    >>> round(pd_flow(231, 100, 4, 100, 150), 1)
    94.0
    """
    if np.any(np.isnan(slip_pressure) != np.isnan(differential_pressure)):
        raise InputError("give both slip_pressure and differential_pressure, or neither")
    flow = displacement.delivery(
        swept_volume, speed, slip, given_or(slip_pressure, 1.0), given_or(differential_pressure, 1.0)
    )
    require(flow >= 0, "the slip is more than the pump sweeps")
    return flow


@declare
def volumetric_efficiency(flow: Annotated[t.Flow, "Flow delivered"], swept_volume: Swept, speed: t.Speed) -> t.Fraction:
    """Delivery as a fraction of the swept flow.

    ev = Q / (V N)

    Source: Applied Fluid Mechanics, section 13.4.3.

    >>> round(volumetric_efficiency(94, 231, 100), 2)
    0.94
    """
    efficiency = flow / displacement.swept_flow(swept_volume, speed)
    require(efficiency <= 1 + 1e-9, "the flow is more than the pump sweeps: check the units")
    return efficiency


@declare
def pd_power(
    flow: Annotated[t.Flow, "Flow delivered"],
    differential_pressure: Differential,
    efficiency: Annotated[t.Efficiency, "Overall efficiency: volumetric times mechanical"],
) -> t.Power:
    """Shaft power from a differential pressure.

    P = Q dp / efficiency

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 19.

    >>> round(pd_power(966, 59.7, 70), 0)
    48.0
    """
    return power.input_power(power.fluid_power(flow, differential_pressure), efficiency)


@declare
def max_differential_pressure(
    relief_pressure: Annotated[t.AbsolutePressure, "The highest discharge pressure: the relief valve's setting"],
    min_suction_pressure: Annotated[t.AbsolutePressure, "The lowest suction pressure"],
) -> t.Pressure:
    """The differential pressure that a positive displacement pump must be built for.

    dp = p relief - p suction min

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, the process specification.

    >>> round(max_differential_pressure("100 psig", 20), 1)
    94.7
    """
    require(relief_pressure > min_suction_pressure, "relief_pressure must be above min_suction_pressure")
    return relief_pressure - min_suction_pressure
