"""Vessels, and the two sides and the recirculation of one path. Values are SI, and NaN where not known."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlpump.circuit.model.keys import flag, key
from xlpump.circuit.model.piping import Piping
from xlpump.hydraulics import NAN, Floats, heads
from xlpump.units import kinds


@dataclass(frozen=True, kw_only=True)
class Vessel:
    """A liquid surface, or a delivery point, at a known pressure."""

    pressure: Floats = NAN
    elevation: Floats = NAN
    min_pressure: float = key("Lowest pressure", "pressure")
    max_pressure: float = key("Highest pressure", "pressure")
    min_elevation: float = key("Lowest level", "elevation")
    max_elevation: float = key("Highest level", "elevation")

    def static_pressure(self, density: Floats) -> Floats:
        """The pressure that it gives at the datum with no flow."""
        return self.pressure + heads.pressure(self.elevation, density)


@dataclass(frozen=True, kw_only=True)
class Source:
    """What pumps draw from: the suction side of one path, or a node of a network."""

    npsh_allowance: float = key("NPSH allowance", "npshr", "Taken off NPSHA before the check", default=0.0)


@dataclass(frozen=True, kw_only=True)
class Side(Vessel, Piping):
    """A vessel, with the piping between it and the pump. The datum is the pump's centreline."""


@dataclass(frozen=True, kw_only=True)
class Suction(Side, Source):
    pass


@dataclass(frozen=True)
class Recirculation:
    """It leaves at the pumps' outlet and returns to the suction vessel."""

    flow: float = key("Recirculation", "flow", "From the pumps' outlet to the suction vessel", default=0.0)
    controlled: bool = flag("Controlled", "yes: it only makes the pumps' flow up to this")
    loss: float = key("Loss in its line", "drop", "Without the orifice. Blank: none", default=0.0)
    pipe_bore: float = key("Bore of its line", "diameter", "Blank: schedule 40, at up to 3 m/s")
    thickness: float = key("Orifice's thickness", "roughness", "Blank: a thin plate", kind=kinds.THICKNESS)

    def pumped(self, delivered: Floats) -> Floats:
        return np.maximum(delivered, self.flow) if self.controlled else delivered + self.flow

    def delivered(self, pumped: Floats) -> Floats:
        """The most that goes on to the process."""
        return pumped if self.controlled or not self.flow else np.maximum(pumped - self.flow, 0.0)
