"""What a solver finds at one flow. Values are SI, and NaN where not known."""

from __future__ import annotations

from dataclasses import dataclass

from xlpump.hydraulics import Floats


@dataclass(frozen=True)
class Balance:
    """The circuit at one flow. Pressures are absolute, and NPSHA is before any allowance."""

    flow: Floats
    suction_drop: Floats
    discharge_drop: Floats
    suction_pressure: Floats
    discharge_pressure: Floats
    differential_pressure: Floats
    head: Floats
    npsha: Floats
    hydraulic_power: Floats


@dataclass(frozen=True)
class PumpDuty:
    """One pump at one flow. With a curve, its head is the curve's, and a valve takes any excess."""

    flow: Floats
    head: Floats
    efficiency: Floats
    power: Floats
    npshr: Floats
    specific_speed: Floats
    suction_specific_speed: Floats


@dataclass(frozen=True)
class Point:
    name: str
    balance: Balance
    duties: tuple[PumpDuty, ...]  # one for each kind of pump
    acceleration_head: Floats
    usable_npsha: Floats  # at the lowest level and pressure, after the allowance and acceleration head
