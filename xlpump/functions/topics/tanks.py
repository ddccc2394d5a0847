"""Tanks and wet wells."""

from typing import Annotated

import numpy as np

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import solved, worksheet_function
from xlpump.hydraulics import NAN, Floats, friction, given_or, tanks
from xlpump.hydraulics.constants import HOUR
from xlpump.units import kinds
from xlpump.units.names import choice

declare = worksheet_function("Tanks")

Volume = Annotated[Floats, kinds.VOLUME]
WorkingVolume = Annotated[Floats, kinds.VOLUME.positive, "Between the levels at which the pump starts and stops"]
PumpFlow = Annotated[t.PositiveFlow, "The pump's flow"]


@declare
def tank_volume(
    depth: Annotated[t.Length, "Of the liquid, above the tank's bottom"],
    diameter: Annotated[Floats, kinds.LENGTH.positive, "The tank's inside diameter"],
    length: Annotated[
        Floats, kinds.LENGTH.positive, "Of a horizontal tank, between its heads; leave it out for a vertical one"
    ] = NAN,
    heads: Annotated[str, choice(tanks.HEADS), "Of a horizontal tank"] = "2:1",
) -> Volume:
    """The volume of liquid in a vertical tank with a flat bottom, or in a horizontal one.

    V = pi D² h / 4, or for a horizontal tank, the circular segment times the length, and the two heads

    >>> round(tank_volume(1.5, 3, 8, "flat", "SI"), 2)
    28.27
    """
    require(np.isnan(length) | (depth <= diameter), "the depth is more than a horizontal tank's diameter")
    return given_or(tanks.horizontal_volume(depth, diameter, length, heads), friction.area(diameter) * depth)


@declare
def transfer_time(
    volume: Annotated[WorkingVolume, "The volume to move"],
    first_flow: Annotated[PumpFlow, "The pump's flow at the first level"],
    last_flow: Annotated[PumpFlow, "Its flow at the last level"],
) -> Annotated[Floats, kinds.MINUTES]:
    """The time to empty or fill a tank with upright sides, from the operating points at its two levels.

    t = 2 V / (Q1 + Q2)

    It is exact where the pump's and the system's curves are parabolas. A case takes any curve and a horizontal tank.

    >>> round(transfer_time(28.274, 137.08, 116.65, "SI"), 2)
    13.37
    """
    return 2 * volume / (first_flow + last_flow)


@declare
def starts_per_hour(
    volume: WorkingVolume,
    flow: PumpFlow,
    inflow: Annotated[
        t.PositiveFlow, "The steady inflow; leave it out for the worst, which is half the pump's flow"
    ] = NAN,
) -> t.Plain:
    """How often a pump starts on a wet well's level switches.

    cycle = V / q + V / (Q - q)

    >>> round(starts_per_hour(2.5, 100, units="SI"), 1)
    10.0
    """
    inflow = given_or(inflow, flow / 2)
    cycle = tanks.cycle_time(volume, np.where(inflow < flow, flow, NAN)[()], inflow)
    return solved(HOUR / cycle, "the inflow is not below the pump's flow, so the pump never stops")


@declare
def wet_well_volume(
    flow: PumpFlow, starts: Annotated[Floats, kinds.NUMBER.positive, "The most starts in an hour"]
) -> Volume:
    """The least volume between a wet well's start and stop levels, at the worst inflow.

    V = Q / (4 n)

    >>> round(wet_well_volume(100, 10, "SI"), 2)
    2.5
    """
    return HOUR / starts / tanks.cycle_time(1.0, flow, flow / 2)
