"""The kinds of number that an argument, key or cell can hold: plain units, other units allowed, and range."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np

from xlpump.hydraulics import Floats
from xlpump.hydraulics.similarity import MIN_TRIM
from xlpump.hydraulics.viscosity import D341_RANGE
from xlpump.units.table import Unit, find_unit

# Far beyond any pump, and small enough that no product of inputs overflows.
_HUGE = 1e15
_TINY = 1e-15


class System(StrEnum):
    """The meaning of plain numbers."""

    US = "US"
    SI = "SI"

    @property
    def motor_standard(self) -> str:
        return "NEMA" if self is System.US else "IEC"

    def label(self, kind: Kind) -> str:
        return kind.us if self is System.US else kind.si

    def to_si(self, value: Floats, kind: Kind) -> Floats:
        return kind.plain[self].to_si(value)

    def from_si(self, value: Floats, kind: Kind) -> Floats:
        return kind.plain[self].from_si(value)

    def show(self, value: Floats, kind: Kind) -> str:
        """A figure with its unit, for a message. An array of samples has no one figure to show."""
        if np.ndim(value):
            return "?"
        if kind.percent:
            return f"{rounded(float(value) * 100, 3)} %"
        return f"{rounded(float(self.from_si(value, kind)))} {self.label(kind)}".strip()


def rounded(value: float, digits: int = 4) -> str:
    """A number to sensible digits, with no exponent."""
    if not math.isfinite(value) or abs(value) < 1e-9:
        return "0" if abs(value) < 1e-9 else "n/a"
    text = f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


@dataclass(frozen=True, eq=False)
class Kind:
    noun: str
    us: str = ""
    si: str = ""
    example: str = ""
    low: float = -_HUGE
    high: float = _HUGE
    also: tuple[str, ...] = ()  # other dimensions, which convert through the density
    basis: str = "difference"  # of a pressure: difference, vessel, absolute, gauge or shared
    interval: bool = False  # a temperature difference
    percent: str = ""  # "efficiency", "curve" or "rate": how a plain number above 1 is read
    whole: bool = False

    @cached_property
    def plain(self) -> dict[System, Unit]:
        def unit(label: str) -> Unit:
            found = find_unit(label) if label else Unit(self.dimension)
            return replace(found, zero=0.0) if self.interval else found

        return {System.US: unit(self.us), System.SI: unit(self.si)}

    @cached_property
    def dimension(self) -> str:
        if self.us:
            return find_unit(self.us).dimension
        return "fraction" if self.percent else "specific gravity" if self.also else "number"

    @property
    def by_system(self) -> bool:
        return self.us != self.si

    @cached_property
    def is_simple(self) -> bool:
        """Whether a plain number needs no more than its unit and its range."""
        return not (self.percent or self.whole or self.basis == "gauge")

    def but(self, **changes: Any) -> Kind:
        return replace(self, **changes)

    def within(self, ends: tuple[float, float]) -> Kind:
        return self.but(low=ends[0], high=ends[1])

    @cached_property
    def positive(self) -> Kind:
        return self.but(low=_TINY)

    @cached_property
    def not_negative(self) -> Kind:
        return self.but(low=0.0)

    def limits(self, system: System) -> str:
        """The range in words; empty if there is none."""
        low = {-_HUGE: "", 0.0: "zero or more", _TINY: "above zero"}.get(self.low)
        if low is None or (self.low == _TINY and self.dimension == "temperature" and not self.interval):
            low = f"at least {system.show(self.low, self)}"
        high = f"at most {system.show(self.high, self)}" if self.high < _HUGE else ""
        return " and ".join(filter(None, ["a whole number" if self.whole else "", low, high]))

    def takes(self, system: System | None) -> str:
        """What may be typed, for a message."""
        unit = (system.label(self) if system else "") if self.by_system else self.us
        text = f', or text such as "{self.example}"' if self.example else ""
        return f"{self.noun}: a number{f' in {unit}' if unit else ''}{text}"


NUMBER = Kind("a number")
RATIO = Kind("a ratio", example="90 %", low=_TINY, high=100)
SPEED_RATIO = RATIO.but(high=3)
DIAMETER_RATIO = RATIO.but(low=MIN_TRIM, high=1 / MIN_TRIM)
COUNT = Kind("a count", low=1, high=1000, whole=True)
LOSS_COEFFICIENT = Kind("a loss coefficient", low=0)
CV = Kind("a flow coefficient", low=_TINY)
FRICTION_FACTOR = Kind("a Darcy friction factor", low=0.005, high=1e6)
MONEY = Kind("a sum of money", low=0)
YEARS = Kind("a number of years", low=_TINY, high=200)
EFFICIENCY = Kind("an efficiency", example="70 %", low=_TINY, high=1, percent="efficiency")
FRACTION = Kind("a fraction or percentage", example="85 %", low=0, high=1, percent="efficiency")
RATE = Kind("a fraction or percentage", example="5 %", low=0, high=1, percent="rate")
SG = Kind("a specific gravity", example="998 kg/m3", low=0.05, high=25, also=("density",))
DENSITY = Kind("a density", "lb/ft³", "kg/m³", "998 kg/m3", low=50, high=25_000, also=("specific gravity",))
FLOW = Kind("a flow", "gpm", "m³/h", "250 m3/h", low=0, also=("mass flow",))
MASS_FLOW = Kind("a mass flow", "lb/h", "kg/h", "2.8 kg/s", low=0, also=("flow",))
HEAD = Kind("a head", "ft", "m", "12 m", also=("pressure",))
LENGTH = Kind("a length", "ft", "m", "50 m", low=0)
ELEVATION = Kind("an elevation", "ft", "m", "12 ft")
DIAMETER = Kind("a diameter", "in", "mm", "50 mm", low=1e-4, high=20)
ROUGHNESS = Kind("a roughness", "in", "mm", "0.046 mm", low=0)
THICKNESS = ROUGHNESS.but(noun="a thickness", example="6 mm")
PRESSURE = Kind("a pressure difference", "psi", "kPa", "2 bar")
DROP = Kind("a pressure drop", "psi", "kPa", "0.5 bar", low=0, also=("length",))
VESSEL_PRESSURE = Kind("an absolute or gauge pressure", "psia", "kPa abs", "5 barg", low=_TINY, basis="vessel")
GAUGE_PRESSURE = VESSEL_PRESSURE.but(us="psig", si="kPag", basis="gauge")
SHARED_PRESSURE = VESSEL_PRESSURE.but(noun="a pressure", us="psi", si="kPa", low=-_HUGE, basis="shared")
VAPOR_PRESSURE = Kind("an absolute pressure", "psia", "kPa abs", "2.3 kPa", low=0, basis="absolute")
ATMOSPHERE = VAPOR_PRESSURE.but(example="100.5 kPa", low=20e3, high=150e3)
STRESS = Kind("a stress", "psi", "kPa")
POWER = Kind("a power", "hp", "kW", "30 kW", low=0)
TORQUE = Kind("a torque", "lbf·ft", "N·m", "250 Nm", low=0)
HEAT = Kind("a heat flow", "Btu/h", "kW")
KILOWATTS = Kind("an electric power", "kW", "kW")
KILOVOLT_AMPERES = Kind("an apparent power", "kVA", "kVA")
CURRENT = Kind("a current", "A", "A")
VOLTAGE = Kind("a voltage", "V", "V", "6.6 kV", low=_TINY)
FREQUENCY = Kind("a frequency", "Hz", "Hz", "50 Hz", low=_TINY)
HOURS = Kind("a time", "h", "h", "8000 h", low=0)
MINUTES = Kind("a time", "min", "min", "2 h", low=0)
SECONDS = Kind("a time", "s", "s", "30 s", low=0)
AREA = Kind("an area", "ft²", "m²", "4 m2", low=_TINY)
VOLUME = Kind("a volume", "gal", "m³", "2500 L", low=0)
INERTIA = Kind("a moment of inertia", "lb·ft²", "kg·m²", "20 kg m2", low=_TINY)
BULK_MODULUS = Kind("a bulk modulus", "psi", "kPa", "2.15 GPa", low=2e7, high=3e10)
WAVE_SPEED = Kind("a wave speed", "ft/s", "m/s", "1200 m/s", low=50, high=2500)
TEMPERATURE = Kind("a temperature", "°F", "°C", "70 C", low=_TINY)
TEMPERATURE_RISE = Kind("a temperature difference", "°F", "°C", "8 K", low=_TINY, interval=True)
VISCOSITY = Kind("a viscosity", "cP", "cP", "43 cSt", low=_TINY, also=("kinematic viscosity",))
KINEMATIC_VISCOSITY = Kind("a kinematic viscosity", "cSt", "cSt", "200 SSU", low=_TINY)
OIL_VISCOSITY = KINEMATIC_VISCOSITY.within(D341_RANGE)
DISTILLATION_SLOPE = NUMBER.within((1, 5))
VELOCITY = Kind("a velocity", "ft/s", "m/s", "2 m/s", low=0)
SPEED = Kind("a speed", "rpm", "rpm", "1750 rpm", low=_TINY)
DISPLACEMENT = Kind("a volume per revolution", "in³/rev", "cm³/rev", "0.5 L/rev", low=_TINY)
SPECIFIC_HEAT = Kind("a specific heat", "Btu/lb·°F", "kJ/kg·K", "4.18 kJ/kg/K", low=50, high=1e5)
ENTHALPY = Kind("an enthalpy", "Btu/lb", "kJ/kg", "400 kJ/kg", low=_TINY)
ANGLE = Kind("an angle", "deg", "deg", "15 deg", low=_TINY, high=math.pi * (1 + 1e-12))
GRADIENT = Kind("a head loss per length", "ft/100 ft", "m/100 m", "0.5 kPa/m", low=_TINY, also=("pressure gradient",))
PRESSURE_GRADIENT = Kind("a pressure drop per length", "psi/100 ft", "kPa/m")
PIPE_COST = Kind("a cost per length and bore", "/ft/in", "/m/mm", "1.5 /m/mm", low=_TINY)

# The kinds that a formula or a form can ask for by name.
QUANTITIES = {
    "flow": FLOW,
    "mass_flow": MASS_FLOW,
    "head": HEAD,
    "npshr": HEAD.not_negative,
    "length": LENGTH,
    "elevation": ELEVATION,
    "diameter": DIAMETER,
    "roughness": ROUGHNESS,
    "pressure": VESSEL_PRESSURE,
    "vapor_pressure": VAPOR_PRESSURE,
    "atmosphere": ATMOSPHERE,
    "drop": DROP,
    "power": POWER,
    "temperature": TEMPERATURE,
    "sg": SG,
    "density": DENSITY,
    "viscosity": VISCOSITY,
    "velocity": VELOCITY,
    "speed": SPEED,
    "efficiency": EFFICIENCY,
    "margin": RATE,
    "count": COUNT,
    "number": LOSS_COEFFICIENT.but(noun="a number"),
    "friction_factor": FRICTION_FACTOR,
    "displacement": DISPLACEMENT,
    "voltage": VOLTAGE,
    "frequency": FREQUENCY,
}
