"""The speed of a pressure wave in a case's pipes, and what had to be assumed for it."""

import math

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.piping import Pipe
from xlpump.hydraulics import Floats, given_or, piping, waves
from xlpump.units.liquid_names import find_liquid

_PLASTIC_RATIO = 9  # of the bore to the wall, as in SDR 11
_LIKE = {"jet fuel": "kerosene"}


def known_bulk_modulus(fluid: Fluid) -> float:
    """As given, or by the liquid's name; else NaN."""
    if not math.isnan(fluid.bulk_modulus):
        return fluid.bulk_modulus
    name = (find_liquid(fluid.name) or fluid).name.lower()
    return waves.BULK_MODULI.get(_LIKE.get(name, name), math.nan)


def wall_of(pipe: Pipe) -> float:
    """Where it isn't known, that of the nearest standard steel pipe, or a thick plastic one."""
    if not math.isnan(pipe.wall):
        return pipe.wall
    if waves.WALLS.get(pipe.material, waves.STEEL).modulus < 10e9 or pipe.material == "plastic":
        return pipe.diameter / _PLASTIC_RATIO
    return piping.wall("40", min(piping.bores("40").values(), key=lambda bore: abs(bore - pipe.diameter)))


def wave_speed(case: Description, pipe: Pipe) -> Floats:
    """For a pipe that is anchored throughout. An unknown liquid is as stiff as water, and an unknown wall as steel."""
    material = waves.WALLS.get("pvc" if pipe.material == "plastic" else pipe.material, waves.STEEL)
    modulus = given_or(known_bulk_modulus(case.fluid), waves.BULK_MODULI["water"])
    restraint = waves.anchored(material.poisson)
    own = waves.wave_speed(case.fluid.density, modulus, pipe.diameter, wall_of(pipe), material.modulus, restraint)
    return given_or(case.surge.wave_speed, own)
