"""What a test is held to. The standards' figures are from public summaries: see the manual for how sure each is."""

from collections.abc import Mapping
from typing import NamedTuple

from xlpump.circuit.model.pump_test import API, GRADES, NFPA, PumpTestSettings
from xlpump.hydraulics import NAN

SMALL_PUMP = 10e3  # watts at the shaft
FOR_A_SMALL_PUMP = "ISO 9906, up to 10 kW"
_SPEEDS = {"min_speed_ratio": 0.5, "max_speed_ratio": 1.2}
_OF_A_SMALL_PUMP = {"flow_tolerance": 0.10, "head_tolerance": 0.08, "efficiency_tolerance": NAN}
# NaN is a limit that the standard has, and for which no figure was found.
_OF_A_STANDARD = {
    "1B": {"flow_tolerance": 0.05, "head_tolerance": 0.03, "efficiency_tolerance": 0.03},
    "2B": {"flow_tolerance": 0.08, "head_tolerance": 0.05, "efficiency_tolerance": 0.05},
    "3B": {"flow_tolerance": 0.09, "head_tolerance": 0.07, "efficiency_tolerance": NAN},
    API: {"head_tolerance": 0.03, "power_tolerance": 0.04},
    NFPA: {"head_tolerance": 0.0, "max_shutoff_ratio": 1.4, "overload_flow_ratio": 1.5, "overload_head_ratio": 0.65},
    "": {"head_tolerance": 0.05, "efficiency_tolerance": 0.05},
}
_API_SHUTOFF = ((75.0, 0.10), (300.0, 0.08), (float("inf"), 0.05))  # up to this rated head
KEYS = (
    *("flow_tolerance", "head_tolerance", "efficiency_tolerance", "power_tolerance", "shutoff_tolerance"),
    *("max_shutoff_ratio", "overload_flow_ratio", "overload_head_ratio", *_SPEEDS),
)


class Limit(NamedTuple):
    value: float
    source: str


def standard_title(standard: str) -> str:
    return f"ISO 9906 grade {standard}" if standard in GRADES else standard or "the vendor's curve"


def limits_for(test: PumpTestSettings, head: float, power: float) -> Mapping[str, Limit]:
    """By the key that types over each. `head` and `power` are the guarantee's."""
    standard = test.standard
    own, source = dict(_OF_A_STANDARD[standard]), standard_title(standard) if standard else "a common guide"
    if standard in GRADES and power <= SMALL_PUMP:
        own, source = dict(_OF_A_SMALL_PUMP), FOR_A_SMALL_PUMP
    if standard == API:
        own["shutoff_tolerance"] = next((share for most, share in _API_SHUTOFF if head <= most * (1 + 1e-9)), NAN)
    found = {key: Limit(value, source) for key, value in own.items()}
    found |= {key: Limit(value, "a common guide") for key, value in _SPEEDS.items()}
    found |= {key: Limit(getattr(test, key), "as typed") for key in KEYS if getattr(test, key) >= 0}
    return {key: found[key] for key in KEYS if key in found}
