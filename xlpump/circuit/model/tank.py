"""The shape of a vessel whose level the pumps move. Values are SI, and NaN where not known."""

import math
from dataclasses import dataclass

import numpy as np

from xlpump.circuit.model.keys import key
from xlpump.hydraulics import Floats, friction, given_or, tanks
from xlpump.units import kinds
from xlpump.units.names import choice

_LEVELS = 401


@dataclass(frozen=True)
class Tank:
    diameter: float = key("Tank's diameter", "length", kind=kinds.LENGTH.positive.but(high=200))
    area: float = key("or its area in plan", kind=kinds.AREA)
    length: float = key("Length, if horizontal", "length", "Between its heads", kind=kinds.LENGTH.positive)
    bottom: float = key("Elevation of its bottom", "elevation", "Needed for a horizontal tank")
    heads: str = key("Its heads", note="Blank: 2:1 ellipsoidal", default="2:1", read=choice(tanks.HEADS))

    @property
    def is_horizontal(self) -> bool:
        return not math.isnan(self.length)

    def volume_to(self, level: Floats) -> Floats:
        """From some datum, so only a difference means anything."""
        if self.is_horizontal:
            return tanks.horizontal_volume(level - self.bottom, self.diameter, self.length, self.heads)
        return level * given_or(self.area, friction.area(self.diameter))

    def level_after(self, start: float, end: float, volume: Floats) -> Floats:
        """Once that much has gone in or out, on the way from one level to the other."""
        levels = np.linspace(start, end, _LEVELS)
        return np.interp(volume, np.abs(self.volume_to(levels) - self.volume_to(start)), levels)
