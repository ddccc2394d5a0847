"""Crude oil and its products, from the figures of an assay."""

from dataclasses import dataclass

import numpy as np

from xlpump.errors import OutOfRangeError, require
from xlpump.hydraulics import Floats, viscosity
from xlpump.hydraulics.constants import CENTISTOKES, PSI, ZERO_CELSIUS
from xlpump.hydraulics.liquids import Liquid

GROUPS = ("crude", "refined", "lubricating")
SIXTY_FAHRENHEIT = ZERO_CELSIUS + 28 / 1.8
GASOLINE_SLOPE = 3.0
_DENSITY_RANGE = (ZERO_CELSIUS - 50, ZERO_CELSIUS + 150)
# API MPMS 11.1: the least density at 60 °F, and then up to each density the constants K0, K1 and K2.
_EXPANSION: dict[str, tuple[float, dict[float, tuple[float, float, float]]]] = {
    "crude": (610.6, {1163.5: (341.0957, 0, 0)}),
    "refined": (
        610.6,
        {
            770.352: (192.4571, 0.2438, 0),
            787.5195: (1489.067, 0, -0.0018684),
            838.3127: (330.301, 0, 0),
            1163.5: (103.872, 0.2701, 0),
        },
    ),
    "lubricating": (800.9, {1163.5: (0, 0.34878, 0)}),
}
_COLDER, _HOTTER, _LEAST_APART = 60.0, 100.0, 10.0  # K, of the two known viscosities
# The ends of the charts in AP-42: Reid's pressure in psi, and °F.
_CHARTS = {"crude": ((2, 15), (0, 140)), "refined": ((1, 20), (0, 120))}

ViscosityPoints = tuple[float, float, float, float]  # a temperature and its kinematic viscosity, twice


def _expansion(at_sixty: Floats, temperature: Floats, group: str) -> Floats:
    bands = _EXPANSION[group][1]
    alphas = [k0 / at_sixty**2 + k1 / at_sixty + k2 for k0, k1, k2 in bands.values()]
    growth = (
        np.select([at_sixty <= top for top in bands], alphas, alphas[-1])[()] * (temperature - SIXTY_FAHRENHEIT) * 1.8
    )
    return np.exp(-growth * (1 + 0.8 * growth))


def likely_expansion(density: float, kelvins: float) -> float:
    """Roughly the share by which any liquid of this density changes over so many kelvins: as a crude oil's would."""
    (k0, _, _), *_ = _EXPANSION["crude"][1].values()
    return abs(1.8 * kelvins * k0 / density**2)


def density(known: Floats, known_at: Floats, temperature: Floats, group: str) -> Floats:
    for each in (known_at, temperature):
        require(
            (each >= _DENSITY_RANGE[0] - 1e-9) & (each <= _DENSITY_RANGE[1] + 1e-9),
            "an oil's density is corrected only from -50 to 150 °C (-58 to 302 °F): give it at the pumping temperature",
        )
    at_sixty = known
    for _ in range(100):
        step = known / _expansion(at_sixty, known_at, group) - at_sixty
        at_sixty = at_sixty + step / 2  # a whole step overshoots between gasoline and jet fuel
        if not np.any(np.abs(step) > 1e-6):
            break
    least, bands = _EXPANSION[group]
    require(
        (at_sixty >= least) & (at_sixty <= max(bands)),
        f"the density of a {group} oil is corrected only from {least} to {max(bands):,} kg/m³ at 60 °F: give it at the"
        " pumping temperature",
    )
    return at_sixty * _expansion(at_sixty, temperature, group)


def _viscosity_limits(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    far = np.abs(first - second) >= _LEAST_APART - 1e-9
    return np.minimum(first, second) - _COLDER * far, np.maximum(first, second) + _HOTTER * far


def kinematic_viscosity(temperature: Floats, t1: Floats, viscosity1: Floats, t2: Floats, viscosity2: Floats) -> Floats:
    low, high = _viscosity_limits(t1, t2)
    require(
        (temperature >= low - 1e-9) & (temperature <= high + 1e-9),
        "the viscosity reaches 60 K below and 100 K above its two points, if those are 10 K apart",
    )
    with np.errstate(over="ignore", invalid="ignore"):
        found = viscosity.astm_d341(temperature, t1, viscosity1, t2, viscosity2)
    require(
        (found >= viscosity.D341_RANGE[0]) & (found <= viscosity.D341_RANGE[1]),
        f"the viscosity comes out beyond the chart, {viscosity.D341_RANGE[0] / CENTISTOKES:g} to 20,000,000 cSt",
    )
    return found


def _chart(group: str) -> tuple[tuple[int, int], tuple[float, float]]:
    if group not in _CHARTS:
        raise OutOfRangeError("Reid's vapor pressure is for crude oil and refined products")
    pressures, (coldest, hottest) = _CHARTS[group]
    return pressures, ((coldest + 459.67) / 1.8, (hottest + 459.67) / 1.8)


def true_vapor_pressure(reid: Floats, temperature: Floats, group: str, slope: Floats) -> Floats:
    (least, most), (coldest, hottest) = _chart(group)
    require(
        (reid >= least * PSI * (1 - 1e-9)) & (reid <= most * PSI * (1 + 1e-9)),
        f"the chart for {group} oil takes a Reid vapor pressure of {least} to {most} psi"
        f" ({least * PSI / 1000:.1f} to {most * PSI / 1000:.0f} kPa)",
    )
    require(
        (temperature >= coldest - 1e-9) & (temperature <= hottest + 1e-9),
        f"the chart for {group} oil runs from 0 to {_CHARTS[group][1][1]} °F"
        f" (-17.7 to {hottest - ZERO_CELSIUS:.1f} °C)",
    )
    log, root = np.log(reid / PSI), np.sqrt(slope)
    if group == "crude":
        a, b = 12.82 - 0.9672 * log, 7261 - 1216 * log
    else:
        a = 15.64 - 1.854 * root - (0.8742 - 0.3280 * root) * log
        b = 8742 - 1042 * root - (1049 - 179.4 * root) * log
    return PSI * np.exp(a - b / (1.8 * temperature))


@dataclass(frozen=True)
class Petroleum(Liquid):
    group: str
    known_density: float
    density_at: float | None  # None if the density is that at the pumping temperature
    viscosities: ViscosityPoints | None = None
    reid: float | None = None
    slope: float = GASOLINE_SLOPE
    named: Liquid | None = None  # a liquid that is known by name gives what the assay lacks
    expands_as: Liquid | None = None  # if not as an oil

    def has(self, what: str) -> bool:
        return bool({"density": self.density_at, "viscosity": self.viscosities, "vapor_pressure": self.reid}.get(what))

    def is_typical(self, what: str) -> bool:
        return not self.has(what) and bool(self.named and self.named.is_typical(what))

    @property
    def source(self) -> str:
        methods = {
            "density": f"the given density, with the expansion of {self.expands_as.name}"
            if self.expands_as
            else f"API MPMS 11.1 for {self.group} oil",
            "viscosity": "ASTM D341, which holds above the cloud point",
            "vapor_pressure": "AP-42's chart",
        }
        by_name = [self.named.source] if self.named and not self.named.is_typical("density") else []
        return "; ".join([*(words for what, words in methods.items() if self.has(what)), *by_name])

    def limits(self, what: str) -> tuple[float, float]:
        is_oil = not self.named or self.named.is_typical(what)
        if what == "viscosity" and self.viscosities and not is_oil:  # only an oil follows the line beyond its points
            coldest, hottest = sorted(self.viscosities[::2])
            return coldest, hottest
        if self.has(what):
            return 0.0, np.inf  # each equation holds itself to its range
        if self.named:
            return self.named.limits(what)
        ways = {"viscosity": ", or two viscosities with their temperatures", "vapor_pressure": ", or rvp"}
        raise OutOfRangeError(f"an oil has no one {what.replace('_', ' ')}: give it{ways.get(what, '')}")

    def value(self, what: str, temperature: float) -> float:
        if what == "density" and self.density_at and (like := self.expands_as):
            return float(self.known_density * like.at(what, temperature) / like.at(what, self.density_at))
        if what == "density" and self.density_at:
            return float(density(self.known_density, self.density_at, temperature, self.group))
        if what == "viscosity" and self.viscosities:
            weight = self.value("density", temperature) if self.density_at else self.known_density
            return float(kinematic_viscosity(temperature, *self.viscosities) * weight)
        if what == "vapor_pressure" and self.reid:
            return float(true_vapor_pressure(self.reid, temperature, self.group, self.slope))
        assert self.named is not None
        return self.named.value(what, temperature)
