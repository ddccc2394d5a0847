"""The units that stand beside the inputs, and a typed value as a number and one of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from xlpump.errors import InputError
from xlpump.units import Display, Kind, System, display, kinds
from xlpump.units.table import find_unit, is_unit
from xlpump.units.text import split_quantity

_ABSOLUTE = ("bara", "kPa abs", "MPa abs", "psia", "kgf/cm² a")
_DIFFERENCES = ("bar", "kPa", "MPa", "psi", "kgf/cm²")
# By the unit of a plain number in SI.
_OFFERED = {
    "m³/h": (*display.CHOICES["flow"], "kg/h", "t/h", "kg/s", "lb/h"),
    "m": ("m", "ft"),
    "mm": ("mm", "in"),
    "kPa": _DIFFERENCES,
    "kPa abs": (*_ABSOLUTE, "mmHg"),
    "°C": ("°C", "°F", "K"),
    "kg/m³": ("kg/m³", "lb/ft³", "SG"),
    "cP": ("cP", "cSt", "Pa·s"),
    "kW": ("kW", "hp"),
    "m/s": ("m/s", "ft/s"),
}
# For a row whose input is picked from a list.
ANY_UNIT = (
    *("°C", "°F", "m³/h", "L/s", "gpm", "kg/h", "m", "ft", "barg", "bara", "kPag", "kPa abs", "psig", "psia"),
    *("bar", "kPa", "psi", "cP", "cSt", "kg/m³", "lb/ft³", "mm", "in", "rpm", "kW", "hp", "%"),
)


def units_for(kind: Kind) -> tuple[str, ...]:
    if kind.basis == "vessel":
        return ("barg", "kPag", "MPag", "psig", "kgf/cm² g", *_ABSOLUTE)
    if kind.si == kinds.DROP.si and "length" in kind.also:
        return (*_DIFFERENCES, "m", "ft")
    if kind is kinds.LENGTH:
        return ("m", "ft", "km", "mi")
    return tuple(dict.fromkeys((*_OFFERED.get(kind.si, ()), kind.si, kind.us))) if kind.si else ()


def usual_unit(kind: Kind, shown: Display) -> str:
    """For a cell that is still blank."""
    return label if (label := shown.label(kind)) in units_for(kind) else shown.system.label(kind)


def _split(typed: Any, kind: Kind, system: System) -> tuple[float, str] | None:
    """None where it must stay as text."""
    try:
        number, unit = split_quantity(typed, None, system.label(kind)) if isinstance(typed, str) else (typed, "")
    except InputError:
        return None
    if not unit:
        return float(number), system.label(kind)
    same = (each for each in units_for(kind) if is_unit(unit) and find_unit(each) == find_unit(unit))
    return next(((number, each) for each in same), None)


def as_percent(typed: Any) -> Any:
    """Beside a % sign. A plain number below 2 would be taken for a fraction, or refused."""
    number, unit = split_quantity(typed) if isinstance(typed, str) else (float(typed), "")
    percent = number if unit or number > 1 else round(number * 100, 10)
    return percent if percent >= 2 or not percent else f"{percent:g} %"


def numbers_and_unit(typed: Sequence[Any], kind: Kind, system: System, usual: str) -> tuple[list[Any], str]:
    """Values that share one unit cell. One in another unit is text. `system` is that of the plain numbers."""
    if kind.percent:
        return [None if each is None else as_percent(each) for each in typed], "%"
    if not kind.si:
        return [each if each is None or isinstance(each, str) else float(each) for each in typed], ""
    splits = [None if each is None else _split(each, kind, system) for each in typed]
    used = [split[1] for split in splits if split]
    unit = system.label(kind) if system.label(kind) in used else next(iter(used), usual)
    return [
        each if not split else split[0] if split[1] == unit else f"{split[0]:.15g} {split[1]}"
        for each, split in zip(typed, splits, strict=True)
    ], unit
