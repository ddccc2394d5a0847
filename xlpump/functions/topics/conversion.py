"""Units."""

from typing import Annotated

from xlpump.errors import InputError, require
from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.hydraulics import NAN, heads
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.units import kinds
from xlpump.units.names import as_text, choice
from xlpump.units.reading import in_unit, to_absolute
from xlpump.units.table import ABSOLUTE, DIFFERENCE, GAUGE, VACUUM, Unit, find_unit

declare = worksheet_function("Units")

UnitName = Annotated[Unit, lambda value: find_unit(as_text(value))]
SgIfNeeded = Annotated[t.SpecificGravity, "Needed between mass and volume flow, head and pressure, or cP and cSt"]


@declare
def convert_units(
    value: Annotated[t.Plain, "The number to convert"],
    from_unit: Annotated[UnitName, 'Its unit, such as "gpm", "barg", "SSU" or "API"'],
    to_unit: Annotated[UnitName, "The unit wanted"],
    sg: SgIfNeeded = NAN,
    atmosphere: Annotated[t.Atmosphere, kinds.ATMOSPHERE.but(us="kPa abs")] = STANDARD_ATMOSPHERE,
) -> t.Plain:
    """A number in another unit, with gauge and absolute pressures, Saybolt seconds and degrees API.

    cSt = 0.226 SSU - 195 / SSU from 40 to 100 s, then 0.220 SSU - 135 / SSU;
    cSt = 2.24 SSF - 184 / SSF from 25 to 40 s, then 2.16 SSF - 60 / SSF

    Source: Menon's Centrifugal Pump Analysis, equations 2.4 to 2.7. From 32 to 40 SSU it follows ASTM D2161.

    >>> round(convert_units(150, "cSt", "SSU"), 2)
    682.72
    """
    bases = {from_unit.basis, to_unit.basis}
    relative = bases & {GAUGE, VACUUM}
    if (relative and bases & {None, DIFFERENCE}) or bases == {ABSOLUTE, DIFFERENCE}:
        raise InputError("the units are ambiguous: say gauge or absolute on both, or on neither")
    in_si = to_absolute(from_unit.to_si(value), from_unit.basis, atmosphere)
    if relative or from_unit.basis == ABSOLUTE or from_unit.dimension == "temperature":
        require(in_si >= 0, "value: it is below absolute zero")
    return in_unit(in_si, from_unit.dimension, to_unit, heads.density(sg), atmosphere)


@declare
def in_units(
    value: Annotated[t.OfQuantity, "A plain number, or text with its own unit"],
    quantity: Annotated[str, choice(kinds.QUANTITIES), 'What it is, such as "flow", "head", "pressure" or "drop"'],
    sg: SgIfNeeded = NAN,
    atmosphere: t.Atmosphere = STANDARD_ATMOSPHERE,
) -> t.OfQuantity:
    """An input cell as a checked plain number, so that a sheet can take text such as "5 barg".

    A "pressure" comes back absolute, and an "efficiency" or "margin" as a fraction.

    >>> round(in_units("-20 kPag", "pressure", atmosphere=100.5, units="SI"), 1)
    80.5
    """
    return value
