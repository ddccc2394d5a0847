"""Sea water, and solutions of one substance in water."""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from xlpump.errors import OutOfRangeError, require
from xlpump.hydraulics.constants import ZERO_CELSIUS
from xlpump.hydraulics.liquids import WATER, Liquid
from xlpump.hydraulics.property_tables import table

OCEAN_SALINITY, MAX_SALINITY = 0.035, 0.12
# These raise the vapor pressure, so water's would not err on the safe side.
_VOLATILE = (
    "HCl",
    "HBr",
    "HCN",
    "HNO3",
    "NH3",
    "NH4HCO3",
    "CO2",
    "SO2",
    "NaHS",
    "NaHSO3",
    "KHSO3",
    "CH3CH2OH",
    "HCHO2",
)
_COLUMNS = {"density": slice(3, 11), "viscosity": slice(12, 21), "specific_heat": slice(22, 31)}
_COLDEST_WATER = 235.0
_THICKEST = 1.0  # Pa s; some fits run far past it where the solution would be solid
_ROUNDING = 0.005  # of the mass fraction at which a fit's data end


@dataclass(frozen=True)
class SeaWater(Liquid):
    salinity: float  # kg/kg
    source = "Sharqawy 2010 and Nayar 2016"

    def limits(self, what: str) -> tuple[float, float]:
        return ZERO_CELSIUS, ZERO_CELSIUS + 120

    def value(self, what: str, temperature: float) -> float:
        t, s, grams, fresh = (
            temperature - ZERO_CELSIUS,
            self.salinity,
            1000 * self.salinity,
            WATER.value(what, temperature),
        )
        if what == "density":
            return fresh + s * (802.0 - 2.001 * t + 1.677e-2 * t**2 - 3.060e-5 * t**3 - 1.613e-5 * s * t**2)
        if what == "viscosity":
            first, second = 1.541 + 1.998e-2 * t - 9.52e-5 * t**2, 7.974 - 7.561e-2 * t + 4.724e-4 * t**2
            return fresh * (1 + first * s + second * s**2)
        if what == "vapor_pressure":
            return fresh * math.exp(-4.5818e-4 * grams - 2.0443e-6 * grams**2)
        terms = (
            (5.328, -9.76e-2, 4.04e-4),
            (-6.913e-3, 7.351e-4, -3.15e-6),
            (9.6e-6, -1.927e-6, 8.23e-9),
            (2.5e-9, 1.666e-9, -7.125e-12),
        )
        return 1000 * sum((a + b * grams + c * grams**2) * temperature**power for power, (a, b, c) in enumerate(terms))


class Fit(NamedTuple):
    terms: tuple[float, ...]
    coldest: float  # °C
    hottest: float
    strongest: float  # mass fraction


@dataclass(frozen=True)
class Solute:
    name: str
    formula: str

    @property
    def is_volatile(self) -> bool:
        return self.formula in _VOLATILE

    def fit(self, what: str) -> Fit | None:
        return _fits(self.name).get(what)


def _rows() -> dict[str, list[str]]:
    return {name.lower(): row for name, row in table("Electrolytes/Laliberte2009").items()}


@cache
def _fits(name: str) -> dict[str, Fit]:
    cells = {what: _rows()[name][columns] for what, columns in _COLUMNS.items()}
    numbers = {what: list(map(float, row)) for what, row in cells.items() if row and all(row)}
    return {what: Fit(tuple(row[:-3]), *row[-3:]) for what, row in numbers.items()}


@cache
def solutes() -> tuple[Solute, ...]:
    """But for sodium aluminate, which exists only in caustic."""
    every = (Solute(name, row[1]) for name, row in sorted(_rows().items()))
    return tuple(each for each in every if each.fit("density") and each.formula != "NaAl(OH)4")


@dataclass(frozen=True)
class Solution(Liquid):
    solute: Solute
    mass_fraction: float
    source = "Laliberté 2009; a vapor pressure is water's, which errs on the safe side"

    def _fit(self, what: str) -> Fit:
        words = f"the {what.replace('_', ' ')} of {self.name}"
        if what == "vapor_pressure" and self.solute.is_volatile:
            raise OutOfRangeError(f"there is no fit for {words}, which can be above water's")
        if not (fit := self.solute.fit("density" if what == "vapor_pressure" else what)):
            raise OutOfRangeError(f"there is no fit for {words}")
        if self.mass_fraction > fit.strongest + min(_ROUNDING, fit.strongest / 100):
            raise OutOfRangeError(f"the fit for {words} ends at {100 * fit.strongest:.3g} % by mass")
        return fit

    def limits(self, what: str) -> tuple[float, float]:
        fit = self._fit(what)
        if what == "vapor_pressure":
            return _COLDEST_WATER, WATER.limits(what)[1]
        return max(ZERO_CELSIUS + fit.coldest, _COLDEST_WATER), ZERO_CELSIUS + fit.hottest

    def value(self, what: str, temperature: float) -> float:
        t, w, water = temperature - ZERO_CELSIUS, self.mass_fraction, WATER.value(what, temperature)
        if what == "vapor_pressure" or not w:
            return water
        terms = self._fit(what).terms
        if what == "density":
            c0, c1, c2, c3, c4 = terms
            return 1 / ((1 - w) / water + w * (w + c2 + c3 * t) / ((c0 * w + c1) * math.exp(1e-6 * (t + c4) ** 2)))
        if what == "viscosity":
            v1, v2, v3, v4, v5, v6 = terms
            own = 1e-3 * math.exp((v1 * w**v2 + v3) / (v4 * t + 1)) / (v5 * w**v6 + 1)
            viscosity = water ** (1 - w) * own**w
            require(
                viscosity < _THICKEST, f"{self.name} is too strong for the fit of its viscosity at this temperature"
            )
            return viscosity
        a1, a2, a3, a4, a5, a6 = terms
        return (1 - w) * water + w * 1000 * (a1 * math.exp(a2 * t + a3 * math.exp(0.01 * t) + a4 * w) + a5 * w**a6)
