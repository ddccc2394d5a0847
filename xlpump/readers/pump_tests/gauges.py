"""A column of gauge readings, which may be gauge, absolute or vacuum, as gauge pressures."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlpump.errors import InputError, quoted
from xlpump.hydraulics import Array, heads
from xlpump.units.table import ABSOLUTE, GAUGE, VACUUM, find_unit, normalised


class Dial(NamedTuple):
    """One reading. Its basis is empty where nothing says it."""

    value: float  # Pa
    basis: str
    is_mercury: bool


def dial(number: float, unit: str, of_column: str, density: float) -> Dial:
    found = find_unit(unit)
    if found.dimension not in ("pressure", "length"):
        raise InputError(f"its unit {quoted(unit)} is one of {found.dimension}, and not of pressure")
    value = found.to_si(number) if found.dimension == "pressure" else heads.pressure(found.to_si(number), density)
    return Dial(float(value), found.basis or of_column, "hg" in normalised(unit))


def gauge_pressures(
    dials: Sequence[Dial], flow: Array, atmosphere: float, heading: str, one_is_absolute: bool
) -> Array:
    """With no basis a reading is gauge, unless it could as well be another."""
    values, bases = np.array([each.value for each in dials]), np.array([each.basis for each in dials])
    say = f'Say which in its heading, or as in --column "{heading}=suction vacuum"'
    if any(each.is_mercury and not each.basis and each.value > 0 for each in dials):
        raise InputError(f"{quoted(heading)} is in mercury, which could be vacuum, gauge or absolute. {say}")
    if one_is_absolute and "" in bases[~np.isnan(values)]:
        raise InputError(f"the other gauge is absolute, and {quoted(heading)} doesn't say if it is. Write barg or bara")
    is_vacuum = (bases == VACUUM) & ~np.isnan(values)
    if is_vacuum.any() and (values[is_vacuum] <= 0).all():  # a dial that counts a vacuum downwards
        bases = np.where(is_vacuum, GAUGE, bases)
    elif is_vacuum.any() and values[is_vacuum][np.argmax(flow[is_vacuum])] < 0:
        raise InputError(
            f"{quoted(heading)} has both signs, so it isn't clear which is a vacuum. Write gauge pressures"
        )
    return np.select([bases == ABSOLUTE, bases == VACUUM], [values - atmosphere, -values], values)
