"""How a pump was tested, and what it is held to. Values are SI, and NaN where not given."""

import re
from dataclasses import dataclass

from xlpump.circuit.model.keys import key
from xlpump.units import kinds
from xlpump.units.names import Choice

GRADES = ("1B", "2B", "3B")
API, NFPA = "API 610", "NFPA 20"
_TOLERANCE = kinds.RATE.but(high=0.5)
_SHARE = kinds.RATIO.but(high=3, example="120 %")
_STANDARDS_OWN = "Blank: the standard's"


class _Standard(Choice):
    """A grade may come with its standard's name, as in "ISO 9906 grade 2B"."""

    def __call__(self, value: object) -> str:
        named = r"(?i)^\s*((ISO ?9906|HI ?14\.6)(:\d{4})?[ ,]*)?(grade)?"
        return super().__call__(re.sub(named, "", value) or value if isinstance(value, str) else value)


@dataclass(frozen=True)
class PumpTestSettings:
    standard: str = key(
        "Standard",
        note="Blank: the vendor's curve, as in the field",
        default="",
        read=_Standard((*GRADES, API, NFPA)),
    )
    pump: str = key("Pump tested", note="Its name or number, where they differ", default="")
    sg: float = key("Test liquid's specific gravity", "sg", "Blank: the case's liquid")
    suction_bore: float = key("Bore at the suction gauge", "diameter")
    discharge_bore: float = key("Bore at the discharge gauge", "diameter")
    suction_gauge_elevation: float = key("Suction gauge's height", "elevation", "Above the pump centreline")
    discharge_gauge_elevation: float = key("Discharge gauge's height", "elevation", "Above the pump centreline")

    guaranteed_flow: float = key("Guaranteed flow", "flow", "Blank: the rated flow", kind=kinds.FLOW.positive)
    guaranteed_head: float = key("Guaranteed head", "head", "Blank: the rated head", kind=kinds.HEAD.positive)
    guaranteed_power: float = key("Guaranteed power", "power", "Blank: by the efficiency", kind=kinds.POWER.positive)
    guaranteed_shutoff_head: float = key(
        "Guaranteed shutoff head", "head", "Blank: the curve's", kind=kinds.HEAD.positive
    )

    flow_tolerance: float = key("Tolerance on flow", "margin", _STANDARDS_OWN, kind=_TOLERANCE)
    head_tolerance: float = key("Tolerance on head", "margin", _STANDARDS_OWN, kind=_TOLERANCE)
    efficiency_tolerance: float = key("Tolerance on efficiency", "margin", _STANDARDS_OWN, kind=_TOLERANCE)
    power_tolerance: float = key("Tolerance on power", "margin", _STANDARDS_OWN, kind=_TOLERANCE)
    shutoff_tolerance: float = key("Tolerance on shutoff head", "margin", _STANDARDS_OWN, kind=_TOLERANCE)
    max_shutoff_ratio: float = key("Most head at shutoff", note="Blank: 140 % for NFPA 20", kind=_SHARE)
    overload_flow_ratio: float = key("Overload flow", note="Blank: 150 % for NFPA 20", kind=_SHARE.but(low=1))
    overload_head_ratio: float = key("Least head at overload", note="Blank: 65 % for NFPA 20", kind=_SHARE.but(high=1))
    min_speed_ratio: float = key("Lowest test speed", note="Blank: 50 %", kind=_SHARE.but(high=1, example="50 %"))
    max_speed_ratio: float = key("Highest test speed", note="Blank: 120 %", kind=_SHARE.but(low=1))
