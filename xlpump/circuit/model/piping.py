"""Pipes and equipment. Values are SI, and NaN where not known."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.keys import key
from xlpump.hydraulics import NAN, Floats, friction, given_or, heads, valves
from xlpump.hydraulics.fittings import Resistance
from xlpump.units.kinds import NUMBER

EQUIPMENT_KINDS = ("line", "control_valve", "exchanger", "furnace", "orifice", "strainer", "other")


@dataclass(frozen=True)
class Pipe:
    diameter: float
    length: float
    roughness: Floats = friction.STEEL_ROUGHNESS
    k: float = 0.0  # named fittings included
    equivalent_diameters: float = key("Further equivalent diameters", "number", default=0.0)
    friction_factor: float | None = key("Darcy friction factor", "friction_factor", "Blank: Colebrook", default=None)
    hazen_williams_c: float | None = key(
        "or Hazen-Williams C", "number", default=None, kind=NUMBER.within(friction.HAZEN_WILLIAMS_C)
    )
    end_elevation: float = key("Elevation of its end", "elevation")
    name: str = ""
    laminar_k1: float = 0.0
    laminar_more: float = 0.0
    wall: float = NAN
    material: str = ""
    has_check_valve: bool = False
    has_stated_roughness: bool = False
    has_stated_k: bool = False  # which holds in turbulent flow alone
    stated_for_thinner: bool = False  # its friction factor or C, than a scenario's liquid
    has_steels_bore: bool = False  # though its material comes in other sizes
    schedule: str = ""  # where it is given by a nominal size

    def velocity(self, flow: Floats) -> Floats:
        return friction.velocity(flow, self.diameter)

    def reynolds(self, flow: Floats, fluid: Fluid) -> Floats:
        return friction.reynolds(self.velocity(flow), self.diameter, fluid.density, fluid.viscosity)

    def calculated_factor(self, flow: Floats, fluid: Fluid) -> Floats:
        return friction.darcy_factor(self.reynolds(flow, fluid), self.roughness / self.diameter)

    def factor(self, flow: Floats, fluid: Fluid) -> Floats:
        """A stated factor or C is for turbulent flow of the case's liquid, and can only be too low outside that."""
        if self.friction_factor is not None:
            stated: Floats = self.friction_factor
        elif self.hazen_williams_c is not None:
            stated = friction.hazen_williams_factor(flow, self.diameter, self.hazen_williams_c)
        else:
            return self.calculated_factor(flow, fluid)
        if self.stated_for_thinner:
            return np.fmax(stated, self.calculated_factor(flow, fluid))
        return np.fmax(stated, friction.laminar_factor(self.reynolds(flow, fluid)))

    @property
    def fittings(self) -> Resistance:
        return Resistance(self.k, self.laminar_k1, self.laminar_more)

    def k_at(self, flow: Floats, fluid: Fluid) -> Floats:
        return self.fittings.at(self.reynolds(flow, fluid))

    def _drop(self, flow: Floats, fluid: Fluid, length: float, k: Floats) -> Floats:
        loss = friction.darcy_loss(self.velocity(flow), self.diameter, length, self.factor(flow, fluid), k)
        return heads.pressure(loss, fluid.density)

    def gradient(self, flow: Floats, fluid: Fluid) -> Floats:
        """Pressure drop in a metre of straight pipe."""
        return self._drop(flow, fluid, 1.0, 0.0)

    def fittings_drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return self._drop(flow, fluid, self.equivalent_diameters * self.diameter, self.k_at(flow, fluid))

    def drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return self._drop(flow, fluid, self.length + self.equivalent_diameters * self.diameter, self.k_at(flow, fluid))


@dataclass(frozen=True)
class Equipment:
    kind: str
    stated_drop: float = NAN
    at_flow: float = NAN
    cv: float | None = None
    fixed: bool = False
    name: str = ""
    at_density: Floats = NAN
    after_pipe: int | None = None  # how many of its line's pipes come before it, where that is known
    fl: float = key(
        "Valve's FL",
        "number",
        "Blank: 0.9, as for a globe valve",
        default=valves.GLOBE_FL,
        kind=NUMBER.within((0.3, 1)),
    )
    bore: float | None = key("Orifice's bore", "diameter", "In place of a drop", default=None)  # which gives its Cv

    def drop(self, flow: Floats, fluid: Fluid) -> Floats:
        if self.cv is not None:
            return valves.drop(flow, self.cv, fluid.density)
        if self.fixed:
            return self.stated_drop
        heavier = given_or(fluid.density / self.at_density, 1.0)
        return heads.square_law(self.stated_drop * heavier, self.at_flow, flow)

    @property
    def is_contingency(self) -> bool:
        """A design margin, which the line sheet keeps out of the dynamic loss."""
        return self.kind == "other" and self.fixed


@dataclass(frozen=True, kw_only=True)
class Piping:
    """Pipes and equipment that one flow passes through."""

    pipes: tuple[Pipe, ...] = ()
    equipment: tuple[Equipment, ...] = ()

    def equipment_drop(self, flow: Floats, fluid: Fluid, *kinds: str) -> Floats:
        items = [item for item in self.equipment if not kinds or item.kind in kinds]
        return sum((item.drop(flow, fluid) for item in items), 0.0)

    def pipe_drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return sum((pipe.drop(flow, fluid) for pipe in self.pipes), 0.0)

    def straight_drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return sum((pipe.gradient(flow, fluid) * pipe.length for pipe in self.pipes), 0.0)

    def fittings_drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return sum((pipe.fittings_drop(flow, fluid) for pipe in self.pipes), 0.0)

    def drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return self.pipe_drop(flow, fluid) + self.equipment_drop(flow, fluid)

    @property
    def contingency(self) -> float:
        return sum(item.stated_drop for item in self.equipment if item.is_contingency)

    @property
    def control_valves(self) -> list[Equipment]:
        return [item for item in self.equipment if item.kind == "control_valve"]
