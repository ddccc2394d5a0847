"""A pump's speeds, in rpm or in Hz, and how they stand to its curve's and its driver's."""

import math
import re
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.description import Given
from xlpump.circuit.model.driver import MOTOR_SLIP, Driver
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.samples import SamplesDiffer
from xlpump.hydraulics import NAN
from xlpump.hydraulics.control import MIN_SPEED
from xlpump.readers.cases.section import Section, Swept
from xlpump.units import kinds

_KEYS = ("speed", "curve_speed", "min_speed", "max_speed")
_GEARED_BELOW = 0.45  # of its motor's speed, a rotary pump is taken to have a gear


class Speeds(NamedTuple):
    speed: float
    over_curve: float
    over_base: float  # that at which its driver gives its rating
    drive_range: tuple[float, float]


def is_in_hz(typed: object) -> bool:
    return isinstance(typed, str) and bool(re.search(r"(?i)hz\s*$", typed))


def take_frequencies(section: Section) -> dict[str, Given]:
    """The speeds that are given in Hz. They are taken out of the table, since the curve must be read first."""
    found = {}
    for key in _KEYS:
        typed = section.raw.get(key)
        if isinstance(typed, Swept) and any(map(is_in_hz, typed.values)):
            raise SamplesDiffer(np.arange(len(typed.values)))
        if is_in_hz(typed):
            with section.at(key):
                found[key] = Given(typed, section.context.read(section.raw.pop(key), kinds.FREQUENCY))
    return found


def _first_known(*values: float) -> float:
    return next((each for each in values if not math.isnan(each)), NAN)


def _given(section: Section, key: str) -> float:
    """In the case, or in the curve's file."""
    found = section.context.given.get(section.name(key))
    return found.value if found else NAN


def _in_hz(
    section: Section, in_hz: dict[str, Given], driver: Driver, full_speed: float
) -> tuple[dict[str, float], float, bool]:
    """Every speed, and that at the supply's frequency. They are in Hz, which the flag says, if no rpm is known."""
    speeds = {key: _given(section, key) for key in _KEYS}
    of_curve = in_hz["curve_speed"].value if "curve_speed" in in_hz else _given(section, "curve_frequency")
    if math.isnan(supply := _first_known(driver.frequency, of_curve)):
        raise section.refuse(next(iter(in_hz)), "a speed in Hz needs the driver's frequency, or curve_frequency")
    at_supply = _first_known(driver.output_speed, full_speed, speeds["curve_speed"])
    per_hz = _first_known(speeds["curve_speed"] / of_curve, at_supply / supply)
    is_relative = math.isnan(per_hz)
    if is_relative and (in_rpm := [key for key in _KEYS if key in section]):
        raise section.refuse(in_rpm[0], "it is in rpm, and others are in Hz. Give the driver's speed and frequency")
    if "curve" in section and "speed" in in_hz and math.isnan(speeds["curve_speed"]):
        frequency = _first_known(of_curve, supply)
        in_hz = {"curve_speed": Given(f"{frequency:g} Hz", frequency), **in_hz}
    for key, (typed, frequency) in ((key, (each.typed, each.value)) for key, each in in_hz.items()):
        speeds[key] = frequency * _first_known(per_hz, 1.0)
        section.context.given[section.name(key)] = Given(typed, frequency * per_hz)
    return speeds, supply * _first_known(per_hz, 1.0), is_relative


def _base_speed(pump: Pump, speed: float, full_speed: float) -> float:
    """The pump's speed when its driver is at its rated one. With no drive, that is its own."""
    driver, ratio = pump.driver, speed / pump.driver.output_speed
    may_be_geared = math.isnan(driver.gear_ratio) and (pump.reciprocating or (pump.displaces and ratio < _GEARED_BELOW))
    if pump.variable_speed and not may_be_geared and abs(ratio - 1) > MOTOR_SLIP:
        return driver.output_speed
    return _first_known(full_speed, speed)


def _drive_range(section: Section, pump: Pump, speeds: dict[str, float], speed: float) -> tuple[float, float]:
    ratios = {}
    for key in (key for key in ("min_speed", "max_speed") if not math.isnan(speeds[key])):
        if not pump.variable_speed and "variable_speed" not in section:
            raise section.refuse(key, "it is for a pump on a drive: add variable_speed = true")
        if math.isnan(speed):
            raise section.refuse("speed", f"it is missing ({key} takes it)")
        if not 0.1 <= (ratio := speeds[key] / speed) <= 3:
            raise section.refuse(key, f"it is {ratio:.3g} times the pump's speed, beyond the affinity laws")
        ratios[key] = ratio
    fastest = ratios.get("max_speed", 1.0)
    if (slowest := ratios.get("min_speed", min(MIN_SPEED, fastest))) > fastest:
        raise section.refuse("min_speed", "it is above the highest speed")
    return slowest, fastest


def read_speeds(section: Section, in_hz: dict[str, Given], pump: Pump, before: Pump | None) -> Speeds:
    """`before` is the pump as it is in the case that a scenario varies. With no speed, it runs at its curve's."""
    speeds, is_relative = {key: _given(section, key) for key in _KEYS}, False
    full_speed = before.speed / before.over_base if before else speeds["speed"]
    if in_hz:
        speeds, base, is_relative = _in_hz(section, in_hz, pump.driver, full_speed)
        speed = _first_known(speeds["speed"], speeds["curve_speed"], base)
    else:
        speed = _first_known(speeds["speed"], speeds["curve_speed"])
        base = _base_speed(pump, speed, full_speed)
    given = section.context.given
    if of_curve := given.get(section.name("curve_speed")):
        given.setdefault(section.name("speed"), of_curve)
    over_curve, over_base = (_first_known(speed / each, 1.0) for each in (speeds["curve_speed"], base))
    if not 0.1 <= over_curve <= 3:
        raise section.refuse("speed", f"it is {over_curve:.3g} times the curve's speed, beyond the affinity laws")
    return Speeds(NAN if is_relative else speed, over_curve, over_base, _drive_range(section, pump, speeds, speed))
