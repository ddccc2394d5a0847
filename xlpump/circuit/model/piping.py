"""The liquid and the piping on each side of the pump. Values are SI, and NaN where not known."""

from __future__ import annotations

from dataclasses import dataclass, field

from xlpump.hydraulics import NAN, Floats, friction, heads, valves
from xlpump.hydraulics.liquids import Liquid

EQUIPMENT_KINDS = ("line", "control_valve", "exchanger", "furnace", "orifice", "strainer", "other")


@dataclass(frozen=True)
class Fluid:
    name: str = ""
    temperature: Floats = NAN
    density: Floats = NAN
    viscosity: Floats = NAN
    vapor_pressure: Floats = NAN
    boiling: bool = False  # the vapor pressure is the suction vessel's pressure
    liquid: Liquid | None = None
    looked_up: tuple[str, ...] = ()
    unknown: dict[str, str] = field(default_factory=dict)  # each missing property, and why

    @property
    def sg(self) -> Floats:
        return heads.specific_gravity(self.density)


@dataclass(frozen=True)
class Pipe:
    diameter: float
    length: float
    roughness: Floats = friction.STEEL_ROUGHNESS
    k: float = 0.0  # named fittings included
    equivalent_diameters: float = 0.0
    friction_factor: float | None = None
    name: str = ""

    def velocity(self, flow: Floats) -> Floats:
        return friction.velocity(flow, self.diameter)

    def reynolds(self, flow: Floats, fluid: Fluid) -> Floats:
        return friction.reynolds(self.velocity(flow), self.diameter, fluid.density, fluid.viscosity)

    def factor(self, flow: Floats, fluid: Fluid) -> Floats:
        if self.friction_factor is not None:
            return self.friction_factor
        return friction.darcy_factor(self.reynolds(flow, fluid), self.roughness / self.diameter)

    def _drop(self, flow: Floats, fluid: Fluid, length: float, k: float) -> Floats:
        loss = friction.darcy_loss(self.velocity(flow), self.diameter, length, self.factor(flow, fluid), k)
        return heads.pressure(loss, fluid.density)

    def gradient(self, flow: Floats, fluid: Fluid) -> Floats:
        """Pressure drop in a metre of straight pipe."""
        return self._drop(flow, fluid, 1.0, 0.0)

    def fittings_drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return self._drop(flow, fluid, self.equivalent_diameters * self.diameter, self.k)

    def drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return self._drop(flow, fluid, self.length + self.equivalent_diameters * self.diameter, self.k)


@dataclass(frozen=True)
class Equipment:
    kind: str
    normal_drop: float = NAN
    cv: float | None = None
    fixed: bool = False
    name: str = ""

    def drop(self, flow: Floats, normal_flow: float, fluid: Fluid) -> Floats:
        if self.cv is not None:
            return valves.drop(flow, self.cv, fluid.density)
        return self.normal_drop if self.fixed else heads.square_law(self.normal_drop, normal_flow, flow)

    @property
    def is_contingency(self) -> bool:
        """A design margin, which the line sheet keeps out of the dynamic loss."""
        return self.kind == "other" and self.fixed


@dataclass(frozen=True)
class Side:
    """A vessel, with the piping between it and the pump."""

    pressure: Floats = NAN
    elevation: Floats = NAN
    pipes: tuple[Pipe, ...] = ()
    equipment: tuple[Equipment, ...] = ()

    def equipment_drop(self, flow: Floats, normal_flow: float, fluid: Fluid, *kinds: str) -> Floats:
        items = [item for item in self.equipment if not kinds or item.kind in kinds]
        return sum((item.drop(flow, normal_flow, fluid) for item in items), 0.0)

    def pipe_drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return sum((pipe.drop(flow, fluid) for pipe in self.pipes), 0.0)

    def straight_drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return sum((pipe.gradient(flow, fluid) * pipe.length for pipe in self.pipes), 0.0)

    def fittings_drop(self, flow: Floats, fluid: Fluid) -> Floats:
        return sum((pipe.fittings_drop(flow, fluid) for pipe in self.pipes), 0.0)

    def drop(self, flow: Floats, normal_flow: float, fluid: Fluid) -> Floats:
        return self.pipe_drop(flow, fluid) + self.equipment_drop(flow, normal_flow, fluid)

    @property
    def contingency(self) -> float:
        return sum(item.normal_drop for item in self.equipment if item.is_contingency)

    def static_pressure(self, density: Floats) -> Floats:
        """The pressure at the pump with no flow."""
        return self.pressure + heads.pressure(self.elevation, density)


@dataclass(frozen=True)
class Suction(Side):
    npsh_allowance: float = 0.0
    min_pressure: float = NAN
    max_pressure: float = NAN
    min_elevation: float = NAN
    max_elevation: float = NAN
