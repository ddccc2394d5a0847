"""Holding a vendor's head, efficiency and power to each other, which shows up a wrong unit."""

import math

from xlpump.errors import InputError, OutOfRangeError
from xlpump.hydraulics.constants import FOOT, GPM, HORSEPOWER, HOUR
from xlpump.hydraulics.pump import PumpCurves
from xlpump.units.table import find_unit

# The nearest two units, hp and kW, differ by a third. A catalogue's smallest trim can list nearly a quarter more
# power than its efficiency gives; that errs on the safe side, so it is allowed more, and motor_load warns of it.
LOWEST, HIGHEST = 1 / 1.25, 1.15
_HEAD_UNITS = {"ft": FOOT, "m": 1.0}
_FLOW_UNITS = {"gpm": GPM, "m³/h": 1 / HOUR, "L/s": 1e-3, "L/min": 1e-3 / 60}
_POWER_UNITS = {"hp": HORSEPOWER, "CV": find_unit("CV").size, "kW": 1e3, "W": 1.0}


def check_power_balance(curves: PumpCurves, sizes: dict[str, float] | None = None) -> PumpCurves:
    """`sizes` are those of the units that the file's flow, head and power were read in."""
    if curves.head.values.max() <= 0:
        raise OutOfRangeError("the head is zero at every point")
    if curves.efficiency and (curves.efficiency.values[curves.efficiency.flows > 0] <= 0).any():
        raise OutOfRangeError("the efficiency is zero at a flow above zero: leave that point out")
    if curves.power and not curves.efficiency and (curves.implied_efficiency(curves.power.flows) > 1).any():
        raise OutOfRangeError(
            "the power is less than the hydraulic power on water: check the units of flow, head and power"
        )
    ratio = curves.power_balance
    if not LOWEST <= ratio <= HIGHEST:
        raise InputError(
            f"the power balance is off: on water, flow, head and efficiency give {ratio:.3g} times the listed power. "
            + _suspects(ratio, sizes or {})
        )
    return curves


def _suspects(ratio: float, sizes: dict[str, float]) -> str:
    found = []
    for quantity, units, exponent in (("head", _HEAD_UNITS, 1), ("flow", _FLOW_UNITS, 1), ("power", _POWER_UNITS, -1)):
        for label, size in units.items():
            for other, other_size in units.items():
                miss = abs(math.log(ratio * (other_size / size) ** exponent))
                if miss < 0.06 and math.isclose(sizes.get(quantity, size), size):
                    found.append((miss + 0.01 * (other == "CV"), quantity, label, other))
    if not found:
        return "Check their units, and that the power is for water"
    _, quantity, label, other = min(found)
    mend = (
        f'correct the file, or give "{quantity}={other}" as --units (select) or curve_units (a case or list)'
        if sizes
        else "correct it"
    )
    return f"The {quantity} is labelled {label} but fits {other}: if so, {mend}"
