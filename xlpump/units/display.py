"""The units in which sheets and messages show figures. The JSON and the named results keep the case's own."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from xlpump.hydraulics import Floats
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.units.kinds import Kind, System, rounded
from xlpump.units.table import Unit, find_unit

# The units to choose from. Each pressure has its gauge and its absolute form.
_PRESSURES = {
    "bar": ("barg", "bara"),
    "kPa": ("kPag", "kPa abs"),
    "MPa": ("MPag", "MPa abs"),
    "psi": ("psig", "psia"),
    "kgf/cm²": ("kgf/cm² g", "kgf/cm² a"),
}
CHOICES = {
    "pressure": tuple(_PRESSURES),
    "flow": (
        "m³/h",
        "L/s",
        "L/min",
        "L/h",
        "m³/s",
        "m³/d",
        "MLD",
        "gpm",
        "gph",
        "Igpm",
        "MGD",
        "ft³/s",
        "bbl/h",
        "bbl/d",
    ),
    "head": ("m", "ft"),
    "power": ("kW", "W", "MW", "hp"),
    "temperature": ("°C", "°F", "K"),
    "bore": ("mm", "in"),
}
_METRIC = {"head": "m", "power": "kW", "temperature": "°C", "bore": "mm"}
_CUSTOMARY = {"head": "ft", "power": "hp", "temperature": "°F", "bore": "in"}
# The usual choices, for a list in a cell.
SETS = {
    "m³/h, bar, m, kW": {"flow": "m³/h", "pressure": "bar", **_METRIC},
    "L/s, bar, m, kW": {"flow": "L/s", "pressure": "bar", **_METRIC},
    "m³/h, kPa, m, kW": {"flow": "m³/h", "pressure": "kPa", **_METRIC},
    "L/s, kPa, m, kW": {"flow": "L/s", "pressure": "kPa", **_METRIC},
    "gpm, psi, ft, hp": {"flow": "gpm", "pressure": "psi", **_CUSTOMARY},
}


@dataclass(frozen=True)
class Display:
    """What is not chosen is in the units of `system`. The pressure of a vessel or a nozzle shows as gauge."""

    system: System
    atmosphere: Floats = STANDARD_ATMOSPHERE
    pressure: str = ""
    flow: str = ""
    head: str = ""  # lengths, velocities and densities follow it
    power: str = ""
    temperature: str = ""
    bore: str = ""

    def in_system(self, system: System | None) -> Display:
        """A report that is asked for in the other system of units is wholly in that."""
        return self if system in (None, self.system) else Display(System(str(system)), self.atmosphere)

    def label(self, kind: Kind) -> str:
        rest = {"m": System.SI, "ft": System.US}.get(self.head, self.system)
        pressure = self.pressure or ("psi" if self.system is System.US else "kPa")
        match kind.dimension, kind.us:
            case "pressure", _:
                gauge, absolute = _PRESSURES[pressure]
                return {"vessel": gauge, "gauge": gauge, "absolute": absolute}.get(kind.basis, pressure)
            case "pressure gradient", _:
                return f"{pressure}/100 {'ft' if rest is System.US else 'm'}"
            case "flow", _:
                chosen = self.flow
            case "power", "hp":
                chosen = self.power
            case "temperature", _:
                chosen = self.temperature
            case "length", "in":
                chosen = self.bore
            case _:
                return rest.label(kind)
        return chosen or self.system.label(kind)

    def from_si(self, value: Floats, kind: Kind) -> Floats:
        return _unit(self.label(kind), kind).from_si(value - self.atmosphere if kind.basis == "vessel" else value)

    def show(self, value: Floats, kind: Kind) -> str:
        """A figure with its unit, for a message."""
        if kind.percent or np.ndim(value) or np.ndim(self.atmosphere):
            return self.system.show(value, kind)
        number = float(self.from_si(value, kind))
        if kind.basis == "vessel":  # to no more places than the atmosphere has, or 14.7 psia would be 0.004051 psig
            number = round(number, 3 - math.floor(math.log10(-self.from_si(0.0, kind))))
        return f"{rounded(number)} {self.label(kind)}".strip()


@lru_cache(maxsize=512)
def _unit(label: str, kind: Kind) -> Unit:
    unit = find_unit(label) if label else Unit(kind.dimension)
    return replace(unit, zero=0.0) if kind.interval else unit
