"""The liquid. Values are SI, and NaN where not known."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xlpump.circuit.model.keys import key
from xlpump.errors import InputError
from xlpump.hydraulics import NAN, Floats, Mask, heads
from xlpump.hydraulics.liquids import Liquid
from xlpump.hydraulics.solutions import Solution
from xlpump.units.kinds import BULK_MODULUS
from xlpump.units.liquid_names import find_liquid, is_known, read_liquid

PROPERTIES = ("density", "viscosity", "vapor_pressure")
_VAPOR_PRESSURE_WITHIN, _HARMLESS_PRESSURE = 0.2, 3e3  # the second is 0.3 m of water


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
    uncooled_vapor_pressure: Floats = NAN  # of a boiling liquid just after its vessel's pressure has fallen
    bulk_modulus: float = key("Bulk modulus", note="For surge. Blank: by name, or else water's", kind=BULK_MODULUS)

    @property
    def sg(self) -> Floats:
        return heads.specific_gravity(self.density)

    @property
    def typical(self) -> list[str]:
        """The properties that are only typical of such a product."""
        return [what for what in self.looked_up if self.liquid and self.liquid.is_typical(what)]

    def by_name(self, what: str, temperature: Floats) -> Floats:
        """A property as it would be looked up, whether or not it was given; NaN if it can't be.

        A typical figure says nothing of a liquid whose own is given.
        """
        liquid = self.liquid or find_liquid(self.name)
        if not liquid or (liquid.is_typical(what) and what not in self.looked_up):
            return NAN
        try:
            return liquid.at(what, temperature)
        except InputError:
            return NAN

    @cached_property
    def known_vapor_pressure(self) -> Floats:
        """By its name, where the case says another. A solution's is only a bound, and condensate need not be water."""
        may_be_oil = self.name.lower() == "condensate" and "density" not in self.looked_up
        if (
            "vapor_pressure" in self.looked_up
            or may_be_oil
            or np.isnan(self.temperature).all()
            or not is_known(self.name)
        ):
            return NAN
        named = replace(self, liquid=read_liquid(self.name))
        return NAN if isinstance(named.liquid, Solution) else named.by_name("vapor_pressure", self.temperature)

    def contradicts(self, vapor_pressure: Floats) -> Mask:
        """Whether it is known to boil at a clearly higher pressure."""
        own = self.known_vapor_pressure
        return own - vapor_pressure > np.fmax(_VAPOR_PRESSURE_WITHIN * own, _HARMLESS_PRESSURE)

    @property
    def kinematic_viscosity(self) -> Floats:
        return self.viscosity / self.density
