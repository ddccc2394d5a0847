"""Properties of saturated liquids: IAPWS for water, Melinder for glycols and Perry's fits for the rest."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

from xlpump.errors import OutOfRangeError, require
from xlpump.hydraulics import Floats, each
from xlpump.hydraulics.constants import ZERO_CELSIUS
from xlpump.hydraulics.property_tables import molar_masses, table

_WATER_MOLAR_MASS = 18.01528
_GLYCOL_MOLAR_MASS = {"ethylene": 62.068, "propylene": 76.094}
_GLYCOL_CAS = {"ethylene": "107-21-1", "propylene": "57-55-6"}
MAX_GLYCOL_FRACTION = 0.6
_PERRY_TABLES = {
    "density": {"EQ105": "Density/Perry Parameters 105"},
    "viscosity": {"EQ101": "Viscosity/Table 2-313 Viscosity of Inorganic and Organic Liquids"},
    "vapor_pressure": {"EQ101": "Vapor Pressure/Table 2-8 Vapor Pressure of Inorganic and Organic Liquids"},
    "specific_heat": {
        "EQ100": "Heat Capacity/Perry_Table_2-153_DIPPR_100",
        "EQ114": "Heat Capacity/Perry_Table_2-153_DIPPR_114",
    },
}
_PPDS_VISCOSITY = "Viscosity/VDI PPDS Dynamic viscosity of saturated liquids polynomials"
_NEAREST_TO_CRITICAL, _FITS_AGREE = 0.95, 0.25
_PERRY_CRITICAL = "Phase Change/Table 2-150 Heats of Vaporization of Inorganic and Organic Liquids"


@dataclass(frozen=True)
class Liquid(ABC):
    name: str

    @property
    @abstractmethod
    def source(self) -> str:
        """Where the figures come from."""

    @abstractmethod
    def limits(self, what: str) -> tuple[float, float]:
        """The temperatures between which a property is known."""

    @abstractmethod
    def value(self, what: str, temperature: float) -> float:
        """One property at one temperature inside the limits."""

    def is_typical(self, what: str) -> bool:
        """Whether a property is that of such liquids in general, from which a real one may be far."""
        return False

    def at(self, what: str, temperature: Floats) -> Floats:
        """`what` is density, viscosity, vapor_pressure or specific_heat."""
        low, high = self.limits(what)
        celsius = low - ZERO_CELSIUS, high - ZERO_CELSIUS
        require(
            (temperature >= low - 1e-9) & (temperature <= high + 1e-9),
            f"the temperature is outside the fit for the {what.replace('_', ' ')} of {self.name}, "
            f"{celsius[0]:.1f} to {celsius[1]:.1f} °C ({celsius[0] * 1.8 + 32:.0f} to {celsius[1] * 1.8 + 32:.0f} °F)",
        )
        return each(lambda kelvin: _remembered(self, what, kelvin), temperature)


@lru_cache(maxsize=4096)
def _remembered(liquid: Liquid, what: str, temperature: float) -> float:
    return float(liquid.value(what, temperature))


@dataclass(frozen=True)
class Water(Liquid):
    source = "IAPWS"

    def limits(self, what: str) -> tuple[float, float]:
        return ZERO_CELSIUS, ZERO_CELSIUS + 350

    def value(self, what: str, temperature: float) -> float:
        from chemicals import iapws, viscosity

        if what == "density":
            return iapws.iapws95_rhol_sat(temperature)
        if what == "viscosity":
            return viscosity.mu_IAPWS(temperature, iapws.iapws95_rhol_sat(temperature))
        saturation = iapws.iapws95_Psat(temperature)
        if what == "vapor_pressure":
            return saturation
        # Just above saturation, so that the library picks the liquid phase.
        return iapws.iapws95_properties(temperature, saturation * (1 + 1e-6))[5]


WATER = Water("water")


@dataclass(frozen=True)
class GlycolSolution(Liquid):
    glycol: str
    mass_fraction: float
    source = "Melinder 2010"

    def _fit(self) -> Any:
        from scp.ethylene_glycol import EthyleneGlycol
        from scp.propylene_glycol import PropyleneGlycol

        return (EthyleneGlycol if self.glycol == "ethylene" else PropyleneGlycol)(self.mass_fraction)

    def limits(self, what: str) -> tuple[float, float]:
        fit = self._fit()
        return max(fit.t_min + ZERO_CELSIUS, 235 if what == "vapor_pressure" else 0), fit.t_max + ZERO_CELSIUS

    def value(self, what: str, temperature: float) -> float:
        if what == "vapor_pressure":  # Raoult's law; the glycol's own share is under 2 %
            water = (1 - self.mass_fraction) / _WATER_MOLAR_MASS
            glycol = self.mass_fraction / _GLYCOL_MOLAR_MASS[self.glycol]
            return WATER.value(what, temperature) * water / (water + glycol)
        fit = self._fit()
        return getattr(fit, what)(min(max(temperature - ZERO_CELSIUS, fit.t_min), fit.t_max))


@dataclass(frozen=True)
class PerryLiquid(Liquid):
    cas: str
    source = "Perry's 8th ed., and the VDI Heat Atlas for viscosity beyond its fit"

    def limits(self, what: str) -> tuple[float, float]:
        *_, low, high = self._row(what)[1]
        return low, max(high, self._reach_of_ppds) if what == "viscosity" else high

    def value(self, what: str, temperature: float) -> float:
        from chemicals import dippr

        equation, row = self._row(what)
        terms = row[:-2]
        if what == "viscosity" and temperature > row[-1] + 1e-9:
            return self.value(what, row[-1]) * self._ppds(temperature) / self._ppds(row[-1])
        if equation == "EQ114":
            terms = (float(table(_PERRY_CRITICAL)[self.cas][1]), *terms[:4])
        result = getattr(dippr, equation)(temperature, *terms)
        if what in ("viscosity", "vapor_pressure"):
            return result
        grams_per_mole = molar_masses()[self.cas]
        return result * grams_per_mole / 1000 if what == "density" else result / grams_per_mole

    def _ppds(self, temperature: float) -> float:
        from chemicals.viscosity import PPDS9

        return PPDS9(temperature, *map(float, table(_PPDS_VISCOSITY)[self.cas][2:]))

    @cached_property
    def _reach_of_ppds(self) -> float:
        """Perry's viscosity often ends at the boiling point. The VDI's fit carries it on, where the two agree there."""
        end = self._row("viscosity")[1][-1]
        if self.cas not in table(_PPDS_VISCOSITY) or self.cas not in table(_PERRY_CRITICAL):
            return 0.0
        critical, pole = float(table(_PERRY_CRITICAL)[self.cas][1]), float(table(_PPDS_VISCOSITY)[self.cas][4])
        reach = min(_NEAREST_TO_CRITICAL * critical, pole - 1)
        return reach if reach > end and abs(self._ppds(end) / self.value("viscosity", end) - 1) < _FITS_AGREE else 0.0

    def _row(self, what: str) -> tuple[str, tuple[float, ...]]:
        if self.cas not in _perry_fits(what):
            raise OutOfRangeError(f"there is no fit for the {what.replace('_', ' ')} of {self.name}")
        return _perry_fits(what)[self.cas]


def glycol_mass_fraction(glycol: str, by_volume: float) -> float:
    """The volumes are those before mixing, at 20 °C."""
    pure = PerryLiquid(glycol, _GLYCOL_CAS[glycol])
    mass = by_volume * pure.value("density", ZERO_CELSIUS + 20)
    return mass / (mass + (1 - by_volume) * WATER.value("density", ZERO_CELSIUS + 20))


@cache
def _perry_fits(what: str) -> dict[str, tuple[str, tuple[float, ...]]]:
    return {
        cas: (equation, tuple(map(float, row[1:])))
        for equation, name in _PERRY_TABLES[what].items()
        for cas, row in table(name).items()
    }


@cache
def perry_liquids() -> tuple[PerryLiquid, ...]:
    # The table spells alpha as a control character; air is a mixture, and water has better equations.
    rows = table(_PERRY_TABLES["vapor_pressure"]["EQ101"])
    names = {cas: row[0].strip().replace("\b", "alpha") for cas, row in rows.items()}
    return tuple(PerryLiquid(name, cas) for cas, name in names.items() if name not in ("Air", "Water"))


def sg_from_api(degrees: Floats) -> Floats:
    require(degrees > -131.5, "an API gravity must be above -131.5")
    return 141.5 / (degrees + 131.5)


def api_from_sg(sg: Floats) -> Floats:
    return 141.5 / sg - 131.5


def atmosphere(altitude: Floats) -> Floats:
    from fluids.atmosphere import ATMOSPHERE_1976

    require((altitude >= -610) & (altitude <= 11_000), "the altitude is outside -610 to 11,000 m")
    return each(lambda metres: ATMOSPHERE_1976(metres).P, altitude)
