"""Holding a listed row to the case that was made of it: figures given twice, or for other conditions."""

from __future__ import annotations

import math
import re
from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, located, quoted
from xlpump.hydraulics import given_or, heads
from xlpump.readers.lists.columns import COLUMNS, TWO_VISCOSITIES
from xlpump.readers.lists.row_liquid import (
    DENSITY_HOLDS,
    has_two_viscosities,
)
from xlpump.readers.lists.row_values import RowValues
from xlpump.units import kinds, read

_TWINS = (
    ("sg", "density"),
    ("viscosity", "kinematic_viscosity"),
    ("flow", "mass_flow"),
    ("head", "differential_pressure"),
    ("rated_head", "differential_pressure"),
    ("rated_flow", "margin"),
)
# How far, in kelvin, a property's temperature may be from the pumping temperature.
_NEAR_ENOUGH = {
    "sg": DENSITY_HOLDS,
    "density": DENSITY_HOLDS,
    "viscosity": 3,
    "kinematic_viscosity": 3,
    "vapor_pressure": 0.5,
}
_NEAR_ENOUGH |= dict.fromkeys(TWO_VISCOSITIES, _NEAR_ENOUGH["viscosity"])
_WATER_COLUMN = re.compile(r"(?i)m\.?(ce|c\.?a|ws)\.?$")


def check_reference(row: RowValues, name: str, case: Description) -> None:
    heading = row.layout.heading(name)
    is_corrected = (
        "fluid_density_at" in case.given
        if name in ("sg", "density")
        else name in TWO_VISCOSITIES and has_two_viscosities(row)
    )
    if not heading.at or is_corrected:
        return
    with located(row.place(name)):
        apart = math.fabs(read(heading.at, kinds.TEMPERATURE, None) - case.fluid.temperature)
        if apart > _NEAR_ENOUGH[name]:
            other_way = (
                "fill in both viscosities"
                if name in TWO_VISCOSITIES
                else f'to use this one all the same, set at = "" in the mapping, or add'
                f' --column "{heading.heading}={name}"'
            )
            if name in ("sg", "density"):
                other_way = (
                    f"for an oil, say crude, refined or lubricating in a column headed Petroleum; or {other_way}"
                )
            raise InputError(
                f"it is stated at {heading.at}, which is not the pumping temperature. Give the value at that"
                f" temperature; or {other_way}"
            )
    if math.isnan(apart):
        row.remarks.append(
            Remark("", f"{quoted(heading.heading)} is used as it stands where a row has no pumping temperature")
        )


def _check_twin(row: RowValues, first: str, name: str, value: Any, case: Description) -> None:
    used: Any = {
        "density": getattr(case.fluid.liquid, "known_density", case.fluid.density),
        "kinematic_viscosity": case.fluid.viscosity,
        "mass_flow": case.normal_flow,
        "differential_pressure": given_or(case.duty.normal_head, case.duty.head),
        "margin": case.rated_flow / case.normal_flow - 1,
    }[name]
    kind = COLUMNS[name].field.number
    with located(row.place(name)):
        stated = read(value, kind, row.layout.units, float(case.fluid.density))  # type: ignore[arg-type]
        if math.fabs(stated - used) > (0.01 if name == "margin" else 0.03 * math.fabs(used)):
            raise InputError(f"it disagrees with the row's {first.replace('_', ' ')}")


def take_twins(row: RowValues) -> list[tuple[str, str, Any]]:
    """Where a row gives a figure twice over, the first form is used, once the two are seen to agree."""
    values = row.values
    return [
        (first, second, values.pop(second))
        for first, second in _TWINS
        if first in values
        and second in values
        and not (first == "rated_head" and row.layout.heading(first).field == "design_head")
    ]


def _check_listed_power(row: RowValues, case: Description) -> None:
    """The motor is judged on our own power, which is harmless only if the list's is no higher."""
    with located(row.place("shaft_power")):
        listed = read(row.values["shaft_power"], kinds.POWER, row.layout.units)
    own = float(case.rated_flow * heads.pressure(rated_head(case), case.fluid.density) / case.pumps[0].efficiency)
    if listed > (case.driver.power / 1.1 if math.isnan(own) else 1.05 * own):
        row.note("shaft_power", "it is not used, and is more than the motor check allows for", True)


def rated_head(case: Description) -> float:
    rated = Assessment(case).duty("rated")
    return float(rated.balance.head) if rated else math.nan


def check_against(row: RowValues, twins: list[tuple[str, str, Any]], case: Description) -> None:
    for name in filter(row.values.__contains__, _NEAR_ENOUGH):
        check_reference(row, name, case)
    for name in (name for name in ("flow", "rated_flow", "max_flow") if name in row.values):
        stated = row.layout.heading(name).at
        if (
            stated
            and math.fabs(read(stated, kinds.TEMPERATURE, None) - case.fluid.temperature) > _NEAR_ENOUGH["density"]
        ):
            row.note(name, f"it is a volume at {stated}, and is used as the volume at the pumping temperature", True)
    if re.fullmatch(r"1\.[0-4]\d* ?%", str(row.values.get("margin"))) and not str(row.values["margin"]).startswith(
        "1.0 "
    ):
        row.note("margin", "it is taken as a percentage, though it looks like a factor", True)
    if "shaft_power" in row.values:
        _check_listed_power(row, case)
    for twin in twins:
        _check_twin(row, *twin, case)
    for name in (
        name for name in ("head", "rated_head", "npsha", "npshr") if _WATER_COLUMN.search(str(row.values.get(name)))
    ):
        if abs(float(case.fluid.sg) - 1) > 0.03:
            row.note(name, "it is in metres of water, and is turned into metres of this liquid")


def check_blanks(first: RowValues, above: RowValues, row: RowValues) -> None:
    """A blank keeps the first case's value, but its writer may have meant that of the row above."""
    for name in (name for name in row.layout.column_of if name in above.values and name not in row.values):
        bears = COLUMNS[name].field.number or name in ("liquid", "curve")
        if bears and above.values[name] != first.values.get(name):
            row.note(name, "it is blank, so the first case's is used, and not that of the row above", True)
