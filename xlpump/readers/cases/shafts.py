"""Pumps on one shaft, which share a driver and its speed."""

import math
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from xlpump.circuit.model.driver import Driver
from xlpump.circuit.model.keys import keys_of
from xlpump.circuit.model.machines import Pump
from xlpump.errors import quoted
from xlpump.readers.cases.section import Section, copied
from xlpump.units import is_blank
from xlpump.units.kinds import SPEED, System

SHARED = ("speed", "variable_speed", "min_speed", "max_speed", "driver", "control")


def mates(pumps: Sequence[dict[str, Any]], pump: dict[str, Any]) -> list[int]:
    """The places of the others on its shaft."""
    if is_blank(shaft := pump.get("shaft")):
        return []
    return [at for at, other in enumerate(pumps) if other is not pump and other.get("shaft") == shaft]


def share_along_shafts(pumps: Sequence[dict[str, Any]]) -> None:
    """Give each pump's table what only another on its shaft has."""
    for pump in pumps:
        for other in (pumps[at] for at in mates(pumps, pump)):
            pump |= {key: copied(other[key]) for key in SHARED if key in other and is_blank(pump.get(key))}


def _driver_differs_in(one: Driver, other: Driver) -> str:
    return next(
        (each.name for each in fields(one) if str(getattr(one, each.name)) != str(getattr(other, each.name))), ""
    )


def check_shafts(pumps: Sequence[Pump], sections: Sequence[Section]) -> None:
    first_on: dict[str, Pump] = {}
    for pump, section in ((pump, section) for pump, section in zip(pumps, sections, strict=True) if pump.shaft):
        first, show = first_on.setdefault(pump.shaft, pump), (section.context.system or System.SI).show
        other = f"the other pump on shaft {quoted(pump.shaft)}"
        if abs(pump.speed / first.speed - 1) > 0.01:
            raise section.refuse(
                "speed", f"it is {show(pump.speed, SPEED)}, and {other} has {show(first.speed, SPEED)}"
            )
        same_range = all(map(math.isclose, pump.drive_range, first.drive_range))
        if pump.variable_speed != first.variable_speed or pump.control != first.control or not same_range:
            raise section.refuse("variable_speed", f"its drive is not that of {other}. Give it for one of them")
        if key := _driver_differs_in(pump.driver, first.driver):
            kind, values = keys_of(Driver)[key].number, [getattr(each.driver, key) for each in (pump, first)]
            own, others = (show(each, kind) if kind else quoted(each) for each in values)
            raise section.refuse("driver", f"its {key} is {own}, and {other} has {others}. Give it for one of them")
