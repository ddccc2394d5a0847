"""What turns a pump. Values are SI, and NaN where not known."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from xlpump.circuit.model.keys import flag, key
from xlpump.hydraulics import given_or
from xlpump.hydraulics.power import MOTOR_STANDARDS
from xlpump.units import kinds
from xlpump.units.names import choice

MOTOR_SLIP = 0.08  # the most by which two figures for one motor's speed differ


@dataclass(frozen=True)
class Driver:
    type: str = key("Type", default="")
    power: float = key("Rating", "power", kind=kinds.POWER.positive)
    standard: str = key("Motor sizes", note="Blank: NEMA for US, IEC for SI", default="", read=choice(MOTOR_STANDARDS))
    speed: float = key("Speed", "speed")
    voltage: float = key("Voltage", "voltage")
    frequency: float = key("Frequency", "frequency")
    phases: str = key("Phases", default="3", read=choice(("1", "3")))
    efficiency: float = key("Efficiency at full load", "efficiency")
    power_factor: float = key("Power factor", "efficiency")
    gear_ratio: float = key(
        "Gear or belt ratio", "number", "Its speed over the pump's", kind=kinds.NUMBER.within((0.01, 1000))
    )
    max_starts: float = key("Most starts in an hour", "number", kind=kinds.NUMBER.positive)
    forced_cooling: bool = flag("Cooled at any speed", "yes: it has its own fan, or is rated for full torque")

    @property
    def electric(self) -> bool:
        return not re.search(r"(?i)turbine|engine|diesel|steam|\bair\b(?![- ]cooled)", self.type)

    @property
    def output_speed(self) -> float:
        """Its rated speed, after any gear."""
        return self.speed / float(given_or(self.gear_ratio, 1.0))


class Control(NamedTuple):
    """What a drive holds in a network: a node's pressure, or its pressure above another's."""

    node: str
    pressure: float
    above: str = ""
