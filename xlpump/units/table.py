"""The units that people type, and their size in SI."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from xlpump.errors import InputError, quoted, suggest
from xlpump.hydraulics import Floats, liquids, viscosity
from xlpump.hydraulics.constants import (
    BAR,
    BTU,
    CENTISTOKES,
    FOOT,
    GALLON,
    GPM,
    HORSEPOWER,
    HOUR,
    INCH,
    KWH,
    MINUTE,
    POUND,
    PSI,
    RPM,
    STANDARD_ATMOSPHERE,
    ZERO_CELSIUS,
    G,
)

GAUGE, ABSOLUTE, VACUUM, DIFFERENCE = "gauge", "absolute", "vacuum", "difference"


@dataclass(frozen=True)
class Unit:
    dimension: str
    size: float = 1.0
    zero: float = 0.0
    basis: str | None = None  # of a pressure, where the unit states it
    scale: tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]] | None = None  # where not linear

    def to_si(self, value: Floats) -> Floats:
        if self.scale:
            return self.scale[0](value)
        return value * self.size + self.zero if self.zero else value * self.size

    def from_si(self, value: Floats) -> Floats:
        if self.scale:
            return self.scale[1](value)
        return (value - self.zero if self.zero else value) / self.size


_DAY = 24 * HOUR
_BARREL = 42 * GALLON
_IMPERIAL_GALLON = 4.54609e-3
_MM_MERCURY = 133.322387415
_TIMES = {"s sec": 1.0, "min": MINUTE, "h hr hour": HOUR, "d day": _DAY}
_PER_TIMES = {**_TIMES, "mn": MINUTE, "std": HOUR, "j dia": _DAY}
_VOLUMES = {
    "m3 cum": 1.0,
    "l lt ltr litre litres liter liters dm3": 1e-3,
    "ml cm3 cc": 1e-6,
    "gal usgal": GALLON,
    "igal impgal ukgal": _IMPERIAL_GALLON,
    "ft3 cuft": FOOT**3,
    "in3": INCH**3,
    "bbl": _BARREL,
}
_MASSES = {"kg": 1.0, "g": 1e-3, "t te tonne tonnes": 1e3, "lb lbs lbm": POUND, "klb": 1e3 * POUND}


def _per(top: dict[str, float], bottom: dict[str, float]) -> dict[str, float]:
    return {
        " ".join(f"{a}/{b}" for a in above.split() for b in below.split()): top[above] / bottom[below]
        for above in top
        for below in bottom
    }


# Spellings are lower case with no spaces, dots or degree signs: see `normalised`.
_SIZES: dict[str, dict[str, float]] = {
    "length": {
        "m meter meters metre metres mlc mcl mfs mfls": 1.0,
        "mm": 1e-3,
        "cm": 1e-2,
        "um micron microns": 1e-6,
        "km": 1e3,
        "ft foot feet ftlc fthd '": FOOT,
        'in inch inches "': INCH,
        "yd": 3 * FOOT,
        "mi mile miles": 5280 * FOOT,
    },
    "pressure": {
        "pa n/m2": 1.0,
        "hpa mbar": 100.0,
        "kpa kn/m2": 1e3,
        "mpa n/mm2": 1e6,
        "gpa": 1e9,
        "bar": BAR,
        "psi lbf/in2 lb/in2": PSI,
        "kg/cm2 kgf/cm2": G * 1e4,
        "mmhg": _MM_MERCURY,
        "cmhg": _MM_MERCURY * 10,
        "inhg": _MM_MERCURY * 25.4,
        "mh2o mwc mwg mws mce mca": G * 1e3,
        "mmh2o mmwc mmws mmce mmca": G,
        "fth2o ftwc ftwg": G * 1e3 * FOOT,
        "inh2o inwc inwg": G * 1e3 * INCH,
    },
    "flow": {
        **_per(_VOLUMES, _PER_TIMES),
        "m3h m3ph cmh": 1 / HOUR,
        "cmd": 1 / _DAY,
        "cms": 1.0,
        "gpm usgpm": GPM,
        "gph usgph": GALLON / HOUR,
        "gpd": GALLON / _DAY,
        "mgd": 1e6 * GALLON / _DAY,
        "igpm impgpm ukgpm": _IMPERIAL_GALLON / MINUTE,
        "imgd": 1e6 * _IMPERIAL_GALLON / _DAY,
        "lps": 1e-3,
        "lpm": 1e-3 / MINUTE,
        "lph": 1e-3 / HOUR,
        "mld": 1e3 / _DAY,
        "cfs": FOOT**3,
        "cfm": FOOT**3 / MINUTE,
        "afd": 43_560 * FOOT**3 / _DAY,
        "bpd bpsd": _BARREL / _DAY,
        "bph": _BARREL / HOUR,
    },
    "mass flow": {**_per(_MASSES, _PER_TIMES), "tph": 1e3 / HOUR},
    "volume": {**_VOLUMES, **_per(_VOLUMES, {"rev": 1.0})},
    "area": {"m2": 1.0, "cm2": 1e-4, "ft2 sqft": FOOT**2, "in2": INCH**2},
    "moment of inertia": {"kgm2": 1.0, "lbft2": POUND * FOOT**2, "lbin2": POUND * INCH**2},
    "density": _per(_MASSES, _VOLUMES),
    "specific gravity": {"sg": 1.0},
    "viscosity": {"cp centipoise mpas mns/m2": 1e-3, "pas ns/m2": 1.0, "p poise": 0.1, "lb/fts": POUND / FOOT},
    "kinematic viscosity": {"cst centistokes mm2/s": CENTISTOKES, "st": 1e-4, "m2/s": 1.0, "ft2/s": FOOT**2},
    "velocity": {**_per({"m": 1.0, "ft": FOOT}, {"s sec": 1.0, "min": MINUTE}), "fps": FOOT},
    "power": {
        "w": 1.0,
        "kw": 1e3,
        "mw": 1e6,
        "hp bhp": HORSEPOWER,
        "cv ps ch": 75 * G,
        "btu/h btu/hr": BTU / HOUR,
    },
    "torque": {
        "nm": 1.0,
        "danm": 10.0,
        "knm": 1e3,
        "kgfm kgm": G,
        "lbfft ftlbf lbft ftlb ftlbs lbsft": POUND * G * FOOT,
        "lbfin inlbf lbin inlb inlbs lbsin": POUND * G * INCH,
    },
    "temperature": {"k kelvin": 1.0, "r rankine": 5 / 9},
    "speed": {
        "rpm r/min rev/min 1/min /min min-1 spm u/min upm tr/min tr/mn t/mn giri/min": RPM,
        "rev/s rps": 1.0,
        "rad/s": 1 / (2 * math.pi),
    },
    "frequency": {"hz c/s": 1.0},
    "voltage": {"v volt volts": 1.0, "kv": 1e3},
    "current": {"a amp amps amperes": 1.0},
    "apparent power": {"kva": 1e3},
    "energy": {"j": 1.0, "kj": 1e3, "kwh": KWH, "mwh": 1e3 * KWH, "btu": BTU},
    "time": {**_TIMES, "seconds secs": 1.0, "minutes mins": MINUTE, "hours hrs": HOUR, "days": _DAY},
    "specific heat": {"j/kgk j/kg/k j/kgc": 1.0, "kj/kgk kj/kg/k kj/kgc": 1e3, "btu/lbf btu/lb/f kcal/kgc": 4186.8},
    "enthalpy": {"j/kg": 1.0, "kj/kg": 1e3, "btu/lb": BTU / POUND},
    "angle": {"deg degree degrees": math.pi / 180, "rad": 1.0},
    "fraction": {"% pct percent": 0.01},
    "gradient": {
        **_per({"m": 1.0}, {"m": 1.0, "100m": 100.0, "km": 1e3}),
        **_per({"ft": 1.0}, {"ft": 1.0, "100ft": 100.0, "1000ft": 1e3, "mi": 5280.0}),
    },
    "pressure gradient": _per(
        {"kpa": 1e3, "mpa": 1e6, "bar": BAR, "psi": PSI, "kgf/cm2": G * 1e4},
        {"m": 1.0, "100m": 100.0, "km": 1e3, "ft": FOOT, "100ft": 100 * FOOT, "mi": 5280 * FOOT},
    ),
    "pipe cost": {"/ft/in": 1 / (FOOT * INCH), "/m/mm": 1e3},
}
UNITS = {
    name: Unit(dimension, size)
    for dimension, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}


def _saybolt(scale: str) -> Unit:
    return Unit(
        "kinematic viscosity", scale=(partial(viscosity.from_saybolt, scale), partial(viscosity.to_saybolt, scale))
    )


_BASES = {
    GAUGE: "g ga gauge gage ü eff rel man",
    ABSOLUTE: "a abs absolute",
    VACUUM: "vac vacuum",
    DIFFERENCE: "d diff",
}
UNITS |= {
    name + suffix: replace(unit, basis=basis)
    for name, unit in UNITS.items()
    if unit.dimension == "pressure"
    for basis, suffixes in _BASES.items()
    for suffix in suffixes.split()
}
UNITS |= {
    "atm": Unit("pressure", STANDARD_ATMOSPHERE, basis=ABSOLUTE),
    "torr": Unit("pressure", STANDARD_ATMOSPHERE / 760, basis=ABSOLUTE),
    "api": Unit("specific gravity", scale=(liquids.sg_from_api, liquids.api_from_sg)),
    "ssf": _saybolt("SSF"),
    **dict.fromkeys(("ssu", "sus"), _saybolt("SSU")),
    **dict.fromkeys(("c", "celsius"), Unit("temperature", 1.0, ZERO_CELSIUS)),
    **dict.fromkeys(("f", "fahrenheit"), Unit("temperature", 5 / 9, 459.67 * 5 / 9)),
}

# A capital M is mega and a small one milli, and people mix them up.
_MEGA_OR_MILLI = re.compile(r"mPa(?![\s.·*-]*s)|mW$|M[Ll](?:/|$)|m[lL]/d|MPa[\s.·*-]*s")


@lru_cache(maxsize=4096)
def plain_text(text: str) -> str:
    """Text with typographic digits, dashes, quotes and spaces made plain."""
    text = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", text).replace("º", "°").replace("″", '"')
    text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    return " ".join(text.split())


_PLAIN = str.maketrans("−–‐‑⁄′’‘”“μ", "----/'''\"\"u", "\u200b\ufeff")


@lru_cache(maxsize=4096)
def normalised(text: str) -> str:
    text = plain_text(text).lower().replace(" per ", "/")
    if text == "°":
        return "deg"
    return re.sub(r"^deg(?:rees?)?(?=[cfkr]$|api)", "", re.sub(r"[\s.·⋅*^°()\[\]_]|-(?!1)", "", text))


@lru_cache(maxsize=1024)
def find_unit(text: str) -> Unit:
    text = text.strip()
    if _MEGA_OR_MILLI.match(text):
        raise InputError(f"the unit {quoted(text)} could mean mega or milli. Use another, such as kPa, kW, MLD or L/h")
    unit = UNITS.get(normalised(text))
    if unit is None:
        hint = suggest(normalised(text), UNITS)
        raise InputError(f"{quoted(text)} is not a known unit. {hint if hint.startswith('Did') else ''}".strip(" ."))
    return unit


def is_unit(text: str) -> bool:
    return normalised(text) in UNITS
