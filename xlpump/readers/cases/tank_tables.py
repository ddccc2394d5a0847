"""The tank of one side."""

import numpy as np

from xlpump.circuit.model.tank import Tank
from xlpump.readers.cases.section import Section
from xlpump.readers.schema import TANK
from xlpump.units import System
from xlpump.units.kinds import ELEVATION


def read_tank(side: Section) -> Tank | None:
    section, why = side.table("tank", TANK), "(a tank's level runs between min_elevation and max_elevation)"
    if not section.raw:
        return None
    section.one_of("diameter", "area")
    if "length" in section or "area" not in section:
        section.need("diameter", "(a horizontal tank takes it)" if "length" in section else "(or give area)")
    if "length" in section:
        section.need("bottom", "(a tank with a length is horizontal, and takes the elevation of its bottom)")
    elif "heads" in section:
        raise section.refuse("heads", "they are for a horizontal tank, which has a length")
    tank, show = section.filled(Tank), (side.context.system or System.SI).show
    low, high = side.need("min_elevation", why), side.need("max_elevation", why)
    if np.any(high <= low):
        raise side.refuse("max_elevation", f"it is not above min_elevation {why}")
    for key in ("min_elevation", "elevation", "max_elevation"):
        level, top = side.get(key), tank.bottom + tank.diameter
        if np.any(level < tank.bottom - 1e-9):
            raise side.refuse(
                key, f"it is {show(level, ELEVATION)}, below the tank's bottom at {show(tank.bottom, ELEVATION)}"
            )
        if tank.is_horizontal and np.any(level > top + 1e-9):
            raise side.refuse(key, f"it is {show(level, ELEVATION)}, above the tank's top at {show(top, ELEVATION)}")
    return tank
