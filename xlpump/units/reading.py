"""A typed value to SI, or a clear refusal."""

import math
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from xlpump.errors import InputError, OutOfRangeError, quoted
from xlpump.hydraulics import NAN, Floats, heads
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.units.kinds import Kind, System
from xlpump.units.table import ABSOLUTE, DIFFERENCE, GAUGE, VACUUM, Unit
from xlpump.units.text import parse_quantity

# From one dimension to another, given the density.
_BRIDGES: dict[tuple[str, str], Callable[[Floats, Floats], Floats]] = {
    ("pressure", "length"): heads.head,
    ("length", "pressure"): heads.pressure,
    ("pressure gradient", "gradient"): heads.head,
    ("gradient", "pressure gradient"): heads.pressure,
    ("mass flow", "flow"): np.divide,
    ("flow", "mass flow"): np.multiply,
    ("viscosity", "kinematic viscosity"): np.divide,
    ("kinematic viscosity", "viscosity"): np.multiply,
}


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_number(value: object) -> bool:
    return isinstance(value, (float, Real, Decimal)) and not isinstance(value, bool)


def number_and_unit(value: Any, implied: str = "") -> tuple[float, Unit | None]:
    if isinstance(value, str) and value.strip():
        return parse_quantity(value, implied)
    if not is_number(value):
        raise InputError("it is blank" if is_blank(value) else "it is not a number")
    if abs(value) > 10**300 if isinstance(value, int) else not math.isfinite(value):
        raise InputError("it is not a finite number")
    return float(value), None


def is_api_gravity(value: object) -> bool:
    return isinstance(value, str) and value.lower().rstrip(" .)").endswith("api")


def in_percent(column: Any) -> bool:
    """Whether a column's plain numbers are percentages: it is judged as a whole."""
    if isinstance(column, np.ndarray) and column.dtype != object:
        return bool((column > 1).any())
    for element in column.flat if isinstance(column, np.ndarray) else column:
        try:
            number, unit = number_and_unit(element)
        except InputError:
            continue
        if unit is None and number > 1:
            return True
    return False


def bridge(value: Floats, source: str, target: str, density: Floats) -> Floats:
    """An SI value in another dimension that the density connects it to."""
    if source == target:
        return value
    if (source, target) == ("density", "specific gravity"):
        return heads.specific_gravity(value)
    if (source, target) == ("specific gravity", "density"):
        return heads.density(value)
    if (source, target) not in _BRIDGES:
        raise InputError(f"its unit is one of {source}, not of {target}")
    if np.isnan(density).any():
        raise InputError(f"turning {source} into {target} takes the density, which isn't known here")
    return _BRIDGES[source, target](value, density)


def to_absolute(pressure: Floats, basis: str | None, atmosphere: Floats) -> Floats:
    return atmosphere + pressure if basis == GAUGE else atmosphere - pressure if basis == VACUUM else pressure


def from_plain(number: Floats, kind: Kind, system: System, percent: bool, atmosphere: Floats) -> Floats:
    """Plain numbers to SI. `percent` says that their column is in percent."""
    if kind.percent:
        return number / 100 if percent else number
    value = kind.plain[system].to_si(number)
    return value + atmosphere if kind.basis == "gauge" else value


def _from_text(number: float, unit: Unit, kind: Kind, density: float, atmosphere: float) -> Floats:
    if unit.dimension == "fraction" and kind.dimension == "number" and kind.example.endswith("%"):
        return unit.to_si(number)
    if unit.dimension not in (kind.dimension, *kind.also):
        raise InputError(f"its unit is one of {unit.dimension}")
    value = (replace(unit, zero=0.0) if kind.interval else unit).to_si(number)
    if unit.dimension != "pressure":
        return bridge(value, unit.dimension, kind.dimension, density)
    if kind.basis == "difference":
        if unit.basis in (GAUGE, ABSOLUTE, VACUUM):
            raise InputError("a difference of pressure is neither gauge nor absolute: write psi, bar or kPa")
        return bridge(value, unit.dimension, kind.dimension, density)
    if unit.basis == DIFFERENCE:
        raise InputError("its unit is one of pressure difference")
    if unit.basis is None and kind.basis in ("vessel", "gauge"):
        raise InputError("it is ambiguous: say gauge or absolute (psig, psia, barg, bara, kPag, kPa abs)")
    value = to_absolute(value, unit.basis, atmosphere)
    if unit.basis and value < 0:
        raise OutOfRangeError("it is below a full vacuum")
    return value


def in_range(value: Any, kind: Kind) -> Any:
    inside = (value >= kind.low) & (value <= kind.high)
    return inside & (value == np.round(value)) if kind.whole else inside


def ambiguous_rate(number: Any, kind: Kind, among_percentages: bool | None) -> Any:
    """A margin of 1.1 could be a factor or a percentage, and 0.1 among percentages could be a fraction."""
    if kind.percent == "efficiency":
        return bool(among_percentages) & (number > 0) & (number <= 1)
    return kind.percent == "rate" and (number > 0 if among_percentages else number >= 1) & (number < 2)


def along_a_curve(kind: Kind, column: Any) -> Kind:
    """Where a curve's percentages pass through small values, 0.7 among them is 0.7 %."""
    return kind.but(percent="curve") if kind.percent and any(is_number(x) and 1 < x <= 10 for x in column) else kind


def read(
    value: object,
    kind: Kind,
    system: System | None,
    density: float = NAN,
    atmosphere: float = STANDARD_ATMOSPHERE,
    percent: bool | None = None,
) -> float:
    """One number or text in SI, pressures absolute. With no system, a plain number may have no dimension."""
    try:
        if type(value) is float and math.isfinite(value):
            number, unit = value, None
        else:
            number, unit = number_and_unit(value, system.label(kind) if system else "")
        if unit is not None:
            result = _from_text(number, unit, kind, density, atmosphere)
        elif system is None and kind.by_system and (number or kind.dimension == "temperature"):
            raise InputError("it has no unit, and nothing says whether plain numbers are US or SI units")
        elif kind.percent and ambiguous_rate(number, kind, percent):
            other = "fraction" if number < 1 or kind.percent == "efficiency" else "factor"
            raise InputError(f"it could be a {other} or a percentage: write it with its %")
        else:
            result = from_plain(
                number, kind, system or System.SI, number > 1 if percent is None else percent, atmosphere
            )
        if not in_range(result, kind):
            raise OutOfRangeError(f"it must be {kind.limits(system or System.SI) or 'of a plausible size'}")
    except InputError as error:
        got = "nothing" if is_blank(value) else quoted(value)
        reason = str(error) if str(error).endswith("?") else f"{error}."
        raise type(error)(f"got {got}, but {reason} It takes {kind.takes(system)}") from None
    return float(result)


def in_unit(value: Floats, dimension: str, unit: Unit, density: Floats, atmosphere: Floats) -> Floats:
    """An SI value, absolute if it is a pressure, in any unit that it converts to."""
    value = bridge(value, dimension, unit.dimension, density)
    return unit.from_si(
        value - atmosphere if unit.basis == GAUGE else atmosphere - value if unit.basis == VACUUM else value
    )
