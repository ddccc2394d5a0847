"""Holding a vendor's head, efficiency and power to each other, which shows up a wrong unit."""

import math

from xlpump.errors import InputError, OutOfRangeError
from xlpump.hydraulics.constants import FOOT, GPM, HORSEPOWER, HOUR
from xlpump.hydraulics.pump import PumpCurves
from xlpump.units.table import find_unit

# The nearest two units, hp and kW, differ by a third. A catalogue's smallest trim can list nearly a quarter more
# power than its efficiency gives; that errs on the safe side, so it is allowed more, and motor_load warns of it.
LOWEST, HIGHEST = 1 / 1.25, 1.15
LOWEST_AT_A_POINT = 0.7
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
    ratio = curves.power_balance if curves.power and curves.efficiency else 1.0
    if not LOWEST <= ratio <= HIGHEST:
        raise InputError(
            f"the power balance is off: on water, flow, head and efficiency give {ratio:.3g} times the listed power. "
            + _suspects(ratio, sizes or {})
        )
    return curves


def check_each_point(curves: PumpCurves, places: dict[float, str]) -> None:
    """A power may be right on the whole, and wrong at the duty. `places` has the row of each of its flows."""
    if not (curves.power and curves.efficiency):
        return
    for flow, listed in zip(curves.power.flows.tolist(), curves.power.values.tolist(), strict=True):
        efficiency = float(curves.efficiency(flow))
        if flow in curves.efficiency.flows and efficiency > 0:
            ratio = float(curves.implied_efficiency(flow)) / efficiency
            rounding = 1 + 0.005 / efficiency + 50 / listed  # to a whole percent, and to a tenth of a kilowatt
            if ratio > HIGHEST * rounding or ratio < LOWEST_AT_A_POINT / rounding:
                raise InputError(
                    f"{places[flow]}: the power balance is off at this point. It lists {listed / 1e3:.3g} kW on water,"
                    f" where its head and efficiency give {ratio * listed / 1e3:.3g} kW. Ask the vendor which is right,"
                    " or ignore one of those columns in its mapping"
                )


def _suspects(ratio: float, sizes: dict[str, float]) -> str:
    found = []
    for quantity, units, exponent in (("head", _HEAD_UNITS, 1), ("flow", _FLOW_UNITS, 1), ("power", _POWER_UNITS, -1)):
        for label, size in units.items():
            for other, other_size in units.items():
                miss = abs(math.log(ratio * (other_size / size) ** exponent))
                if miss < 0.06 and math.isclose(sizes.get(quantity, 0.0), size):
                    found.append((miss + 0.01 * (other == "CV"), quantity, label, other))
    if not found:
        return "Check their units, that each is in its own column, and that the power is for water"
    _, quantity, label, other = min(found)
    mend = f'correct the file, or give "{quantity}={other}" as --units (select) or curve_units (a case or list)'
    return f"The {quantity} is labelled {label} but fits {other}: if so, {mend}"
