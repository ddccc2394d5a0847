"""Calcium and sodium chloride brines down to freezing, by Melinder's 2010 polynomials as CoolProp lists them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from xlpump.errors import require
from xlpump.hydraulics import Floats
from xlpump.hydraulics.constants import ZERO_CELSIUS
from xlpump.hydraulics.solutions import Solute, Solution

Terms = tuple[tuple[float, ...], ...]  # a row for each power of the temperature, a column for each of the strength


class ColdFits(NamedTuple):
    strongest: float
    base_fraction: float
    base_temperature: float
    terms: dict[str, Terms]  # a viscosity's give its logarithm

    def value(self, what: str, fraction: float, temperature: float) -> float:
        w, t = fraction - self.base_fraction, temperature - self.base_temperature
        total = sum(term * t**i * w**j for i, row in enumerate(self.terms[what]) for j, term in enumerate(row))
        return math.exp(total) if what == "viscosity" else total

    def freezing_point(self, fraction: float) -> float:
        return self.value("freezing_point", fraction, self.base_temperature)


COLD_FITS = {
    "CaCl2": ColdFits(
        0.30,
        0.187414,
        280.6757,
        {
            "freezing_point": ((256.94, -155.5, -549.6, -2624, -17260, -44940),),
            "density": (
                (1171, 984.7, 338.9, 1062, 2785, -18110),
                (-0.1463, -2.488, -23.02, 62.91, 642.3),
                (-1.302e-3, -0.0553, 0.3526, 1.806),
                (-1.871e-4, 1.665e-3, 2.788e-3),
            ),
            "viscosity": (
                (-6.013855, 4.389, 9.121, 1.963, 29.97, 343.5),
                (-0.02647, 0.02102, 0.03993, -0.4892, -3.631),
                (1.718e-4, -8.688e-5, 3.785e-3, 1.526e-5),
                (-7.918e-7, -4.353e-6, -9.979e-5),
            ),
            "specific_heat": (
                (3133, -4480, 9511, 14720, -134600, -667400),
                (2.81, 3.271, -51.91, 161.5, -975.4),
                (-0.01563, -0.1205, 2.282, 5.073),
                (-1.233e-5, 9.346e-4, -9.29e-3),
            ),
        },
    ),
    "NaCl": ColdFits(
        0.233,  # the eutectic, just past the fit's 23 %
        0.133897,
        285.7679,
        {
            "freezing_point": ((263.767, -90.39, -220.4, -482.7, 224.7),),
            "density": (
                (1099, 772.3, 256.7, 110.8, -1686),
                (-0.3758, -1.426, 3.994, 0.3522),
                (-2.023e-3, 0.01535, -0.07281),
            ),
            "viscosity": (
                (-6.470855, 2.346, 4.276, 7.386, 46.88),
                (-0.02666, -5.368e-3, -0.04526, 0.5437),
                (2.035e-4, 2.871e-4, 1.838e-3),
            ),
            "specific_heat": (
                (3593, -3248, 6453, -16290, 23310),
                (1.669, -3.331, -93.14, 792.7),
                (-0.02019, -0.1164, 2.236),
            ),
        },
    ),
}


@dataclass(frozen=True)
class Brine(Solution):
    """Below the end of Laliberté's fit it follows Melinder's, scaled to meet it, so that there is no step."""

    source = "Laliberté 2009, and Melinder 2010 in the cold; a vapor pressure is water's, which errs on the safe side"

    def limits(self, what: str) -> tuple[float, float]:
        return COLD_FITS[self.solute.formula].freezing_point(self.mass_fraction), super().limits(what)[1]

    def at(self, what: str, temperature: Floats) -> Floats:
        freezing = self.limits(what)[0]
        celsius = freezing - ZERO_CELSIUS
        require(
            temperature >= freezing - 1e-9, f"{self.name} freezes at {celsius:.1f} °C ({celsius * 1.8 + 32:.0f} °F)"
        )
        return super().at(what, temperature)

    def value(self, what: str, temperature: float) -> float:
        end = super().limits(what)[0]
        if temperature >= end or what == "vapor_pressure":  # water's at its coldest is higher still, and so is safe
            return super().value(what, max(temperature, end))
        cold, at_end = (
            COLD_FITS[self.solute.formula].value(what, self.mass_fraction, each) for each in (temperature, end)
        )
        return super().value(what, end) * cold / at_end


def solution(name: str, solute: Solute, mass_fraction: float) -> Solution:
    is_brine = solute.formula in COLD_FITS and mass_fraction <= COLD_FITS[solute.formula].strongest
    return (Brine if is_brine else Solution)(name, solute, mass_fraction)
