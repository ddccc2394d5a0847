"""Vessels, and the two sides and the recirculation of one path. Values are SI, and NaN where not known."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlpump.circuit.model.keys import flag, key
from xlpump.circuit.model.piping import Piping
from xlpump.circuit.model.tank import Tank
from xlpump.hydraulics import NAN, Floats, given_or, heads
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

    tank: Tank | None = None


@dataclass(frozen=True, kw_only=True)
class Suction(Side, Source):
    pass


@dataclass(frozen=True)
class Recirculation:
    """It leaves at the pumps' outlet and returns to the suction vessel."""

    flow: Floats = key("Recirculation", "flow", "From the pumps' outlet to the suction vessel", default=0.0)
    controlled: bool = flag("Controlled", "yes: it only makes the pumps' flow up to this")
    loss: float = key("Loss in its line", "drop", "Without the orifice. Blank: none", default=0.0)
    pipe_bore: Floats = key("Bore of its line", "diameter", "Blank: schedule 40, at up to 3 m/s")
    thickness: float = key("Orifice's thickness", "roughness", "Blank: a thin plate", kind=kinds.THICKNESS)
    bore: Floats = key("Orifice's bore", "diameter", "Blank: it is sized for the flow")
    # Once its orifice is chosen, `flow` is what that passes in one condition.
    sized_flow: Floats = NAN
    sized_head: Floats = NAN
    drop_share: Floats = NAN  # the orifice's, of the head

    @property
    def is_open(self) -> bool:
        return not self.controlled and bool(np.any(self.flow))

    @property
    def has_orifice(self) -> bool:
        return self.is_open and not np.isnan(self.sized_head).all()

    def flow_at(self, head: Floats) -> Floats:
        """Through its orifice. Where that head isn't known, its flow stays."""
        return given_or(self.sized_flow * np.sqrt(np.maximum(head, 1e-6) / self.sized_head), self.flow)

    def pumped(self, delivered: Floats) -> Floats:
        return np.maximum(delivered, self.flow) if self.controlled else delivered + self.flow

    def delivered(self, pumped: Floats) -> Floats:
        """The most that goes on to the process."""
        return np.maximum(pumped - self.flow, 0.0) if self.is_open else pumped
