"""Excel's CONVERT, for the units of this trade."""

from typing import Any

from xlpump.xlsx.calculating.syntax import Untrusted
from xlpump.xlsx.calculating.values import CellError, number, text

_INCH, _POUND = 0.0254, 0.45359237
_SIZES: dict[str, dict[str, float]] = {
    "length": {
        "m": 1,
        "mm": 1e-3,
        "cm": 1e-2,
        "km": 1e3,
        "in": _INCH,
        "ft": 12 * _INCH,
        "yd": 36 * _INCH,
        "mi": 63_360 * _INCH,
    },
    "mass": {"g": 1e-3, "kg": 1, "lbm": _POUND},
    "time": {"s": 1, "sec": 1, "mn": 60, "min": 60, "hr": 3600, "day": 86_400},
    "pressure": {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "atm": 101_325, "psi": _POUND * 9.80665 / _INCH**2},
    "power": {"W": 1, "kW": 1e3, "HP": 550 * 12 * _INCH * _POUND * 9.80665},
    "volume": {"l": 1e-3, "L": 1e-3, "m3": 1, "gal": 231 * _INCH**3, "ft3": (12 * _INCH) ** 3},
    "temperature": {"K": 1, "C": 1, "F": 5 / 9},
}
_ZEROS = {"C": 273.15, "F": 459.67}
_UNITS = {unit: (dimension, size) for dimension, sizes in _SIZES.items() for unit, size in sizes.items()}


def converted(value: Any, source: Any, target: Any) -> float:
    figure, source, target = number(value), text(source), text(target)
    for unit in {source, target} - _UNITS.keys():
        raise Untrusted(f"CONVERT's unit {unit!r} isn't on the list")
    if _UNITS[source][0] != _UNITS[target][0]:
        raise CellError("#N/A")
    return (figure + _ZEROS.get(source, 0)) * _UNITS[source][1] / _UNITS[target][1] - _ZEROS.get(target, 0)
