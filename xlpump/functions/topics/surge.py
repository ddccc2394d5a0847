"""Surge."""

from typing import Annotated

from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.hydraulics import Floats, heads, waves
from xlpump.units import kinds
from xlpump.units.names import choice, read_flag

declare = worksheet_function("Surge")

WaveSpeed = Annotated[Floats, kinds.WAVE_SPEED, "Speed of a pressure wave in the pipe"]


@declare
def wave_speed(
    diameter: t.Diameter,
    wall: Annotated[Floats, kinds.THICKNESS.positive, "Thickness of the pipe's wall"],
    sg: t.SpecificGravity,
    material: Annotated[str, choice(waves.WALLS), "Of the pipe"] = "carbon_steel",
    bulk_modulus: Annotated[Floats, kinds.BULK_MODULUS, "Of the liquid; water's if it is left out"] = waves.BULK_MODULI[
        "water"
    ],
    anchored: Annotated[
        bool, read_flag, "Whether the pipe is anchored throughout, rather than with expansion joints"
    ] = True,
) -> WaveSpeed:
    """The speed of a pressure wave in a thin-walled pipe.

    a = sqrt(K / rho) / sqrt(1 + c K D / (E e))

    c is 1 - nu² anchored, and 1 with expansion joints. E is 207 GPa for steel, 165 for ductile iron, 3 for PVC and 1.3
    for PE. K is 2.15 GPa for water, 2.34 for sea water, and 1.3 for gasoline or kerosene.

    >>> round(wave_speed(500, 10, "1000 kg/m3", units="SI"), 0)
    1208.0
    """
    own = waves.WALLS[material]
    restraint = waves.anchored(own.poisson) if anchored else 1.0
    return waves.wave_speed(heads.density(sg), bulk_modulus, diameter, wall, own.modulus, restraint)


@declare
def joukowsky_rise(
    velocity: Annotated[t.Velocity, "The velocity that is stopped"], wave_speed: WaveSpeed, sg: t.SpecificGravity
) -> t.Pressure:
    """The rise in pressure when a flow is stopped before its wave can return.

    dp = rho a v

    It is no upper bound. A long line packs to more, and so may the collapse of a cavity.

    >>> round(joukowsky_rise(2, 1200, "1000 kg/m3", "SI"), 0)
    2400.0
    """
    return waves.joukowsky(heads.density(sg), wave_speed, velocity)


@declare
def wave_round_trip(length: t.Length, wave_speed: WaveSpeed) -> Annotated[Floats, kinds.SECONDS]:
    """The time for a wave to run along a line and back. A valve that stops the flow in less gives the whole rise.

    t = 2 L / a

    >>> round(wave_round_trip(600, 1200, "SI"), 2)
    1.0
    """
    return waves.round_trip(length, wave_speed)


@declare
def pump_inertia(power: Annotated[t.Power, kinds.POWER.positive], speed: t.Speed) -> Annotated[Floats, kinds.INERTIA]:
    """An estimate of the moment of inertia of a pump and its motor, after Thorley.

    I = 1.5e7 (P / N³)^0.9556 + 118 (P / N)^1.48, in kg m², kW and rpm

    A real one may be half or twice this.

    >>> round(pump_inertia(100, 1500, "SI"), 1)
    3.1
    """
    return waves.estimated_inertia(power, speed)
