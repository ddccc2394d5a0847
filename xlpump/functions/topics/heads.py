"""Pressure and head."""

from typing import Annotated

from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.hydraulics import Floats, heads
from xlpump.units import kinds

declare = worksheet_function("Head")


@declare
def TDH(
    suction_pressure: Annotated[t.SharedPressure, "At the suction gauge or liquid surface"],
    discharge_pressure: Annotated[t.SharedPressure, "At the discharge gauge or surface, on the same basis"],
    sg: t.SpecificGravity,
    elevation_rise: t.ElevationRise = 0.0,
    friction_head: Annotated[t.HeadLoss, "Loss between the two points"] = 0.0,
    velocity_head_rise: Annotated[t.Head, "Discharge velocity head less suction"] = 0.0,
) -> t.Head:
    """Total dynamic head from the energy equation, gauge to gauge or tank to tank.

    TDH = (p2 - p1) / (rho g) + (z2 - z1) + hf + (v2² - v1²) / 2g

    With no friction it is the total static head. Source: Applied Fluid Mechanics, equations 13-1 and 13-11.

    >>> round(TDH(24.884, 84.59, 0.928), 1)
    148.6
    """
    rise = discharge_pressure - suction_pressure
    return heads.total_head(rise, heads.density(sg), elevation_rise, friction_head) + velocity_head_rise


@declare
def pressure_to_head(pressure: Annotated[t.Pressure, "A difference of pressure"], sg: t.SpecificGravity) -> t.Head:
    """The height of liquid that a pressure holds up.

    h = p / (rho g)

    Source: Menon's Centrifugal Pump Analysis, equation 3.1.

    >>> round(pressure_to_head(50, 0.8), 1)
    144.3
    """
    return heads.head(pressure, heads.density(sg))


@declare
def head_to_pressure(head: Annotated[t.Head, "Height of liquid"], sg: t.SpecificGravity) -> t.Pressure:
    """The pressure under a height of liquid.

    p = rho g h

    Source: Menon's Centrifugal Pump Analysis, equation 2.8.

    >>> round(head_to_pressure(12.4, 0.928), 2)
    4.98
    """
    return heads.pressure(head, heads.density(sg))


@declare
def velocity_head(velocity: t.Velocity) -> t.Head:
    """The kinetic energy of a stream, as head.

    h = v² / 2g

    Source: Applied Fluid Mechanics, example 13.3.

    >>> round(velocity_head(1.21, "SI"), 4)
    0.0746
    """
    return heads.velocity_head(velocity)


@declare
def system_head(flow: t.Flow, static_head: t.StaticHead, friction_head: t.FrictionHead, at_flow: t.AtFlow) -> t.Head:
    """The head that a system takes at a flow, with friction growing as the flow squared.

    H = static_head + friction_head (Q / at_flow)²

    For turbulent flow. Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 8.

    >>> round(system_head(50, 30, 10, 100), 1)
    32.5
    """
    return heads.system_head(flow, static_head, friction_head, at_flow)


@declare
def rated_flow(
    flow: Annotated[t.Flow, "Normal flow"], margin: Annotated[Floats, kinds.RATE, "Design margin"]
) -> t.Flow:
    """The flow to buy a pump for.

    Q rated = Q (1 + margin)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, which has 5 % for product pumps, 10 % for reflux
    and up to 20 % for heater charge.

    >>> round(rated_flow(920, "5 %"), 0)
    966.0
    """
    return heads.with_margin(flow, margin)
