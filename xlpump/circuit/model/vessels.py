"""Vessels, and the two sides and the recirculation of one path. Values are SI, and NaN where not known."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlpump.circuit.model.piping import Piping
from xlpump.hydraulics import NAN, Floats, heads


@dataclass(frozen=True, kw_only=True)
class Vessel:
    """A liquid surface, or a delivery point, at a known pressure."""

    pressure: Floats = NAN
    elevation: Floats = NAN
    min_pressure: float = NAN
    max_pressure: float = NAN
    min_elevation: float = NAN
    max_elevation: float = NAN

    def static_pressure(self, density: Floats) -> Floats:
        """The pressure that it gives at the datum with no flow."""
        return self.pressure + heads.pressure(self.elevation, density)


@dataclass(frozen=True, kw_only=True)
class Side(Vessel, Piping):
    """A vessel, with the piping between it and the pump. The datum is the pump's centreline."""


@dataclass(frozen=True, kw_only=True)
class Suction(Side):
    npsh_allowance: float = 0.0


@dataclass(frozen=True)
class Recirculation:
    """It leaves at the pumps' outlet and returns to the suction vessel."""

    flow: float = 0.0
    controlled: bool = False  # it only makes the pumps' flow up to its own
    loss: float = 0.0  # of its line, without the orifice
    pipe_bore: float = NAN
    thickness: float = NAN

    def pumped(self, delivered: Floats) -> Floats:
        return np.maximum(delivered, self.flow) if self.controlled else delivered + self.flow

    def delivered(self, pumped: Floats) -> Floats:
        """The most that goes on to the process."""
        return pumped if self.controlled or not self.flow else np.maximum(pumped - self.flow, 0.0)
