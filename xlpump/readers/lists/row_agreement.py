"""Holding a listed row to the case that was made of it: figures given twice, or for other conditions."""

from __future__ import annotations

import math
import re
from typing import Any

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, located, quoted
from xlpump.hydraulics import given_or, heads
from xlpump.readers.lists.columns import COLUMNS, FLOWS, TWO_VISCOSITIES
from xlpump.readers.lists.row_liquid import (
    DENSITY_HOLDS,
    has_two_viscosities,
)
from xlpump.readers.lists.row_values import RowValues
from xlpump.readers.tables.headings import Heading, name_and_unit, with_unit, without_reference
from xlpump.readers.tables.languages import in_english
from xlpump.units import kinds, read
from xlpump.units.liquid_names import is_known, petroleum_group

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
_SHAFT_POWER = re.compile(r"\b(bhp|bkw|(absorbed|shaft|brake) (horse)?power|power (absorbed|shaft))\b")


def check_reference(row: RowValues, name: str, case: Description) -> None:
    heading = row.layout.heading(name)
    is_corrected = (
        "fluid_density_at" in case.given
        if name in ("sg", "density")
        else name in TWO_VISCOSITIES and has_two_viscosities(row)
    )
    if not heading.reference or is_corrected:
        return
    with located(row.place(name)):
        apart = math.fabs(read(heading.reference, kinds.TEMPERATURE, None) - case.fluid.temperature)
        if apart > _NEAR_ENOUGH[name]:
            other_way = (
                "fill in both viscosities"
                if name in TWO_VISCOSITIES
                else f'to use this one all the same, add --column "{heading.text}={name}"'
            )
            if name in ("sg", "density"):
                other_way = (
                    f"for an oil, say crude, refined or lubricating in a column headed Petroleum; or {other_way}"
                )
            raise InputError(
                f"it is stated at {heading.reference}, which is not the pumping temperature. Give the value at that"
                f" temperature; or {other_way}"
            )
    if math.isnan(apart):
        row.remarks.append(
            Remark("", f"{quoted(heading.text)} is used as it stands where a row has no pumping temperature")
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
        if first in values and second in values and not (first == "rated_head" and row.layout.heading(first).further)
    ]


def _check_listed_power(row: RowValues, case: Description) -> None:
    """The motor is judged on our own power, which is harmless only if the list's is no higher."""
    for column, text in row.layout.unused.items():
        name, unit = name_and_unit(text)
        if column in row.row.cells and _SHAFT_POWER.search(in_english(name)) and row.layout.mapped.naming(text) is None:
            heading = Heading("power", unit or ("hp" if "bhp" in name.lower() else "kW"))
            try:
                listed = read(with_unit(row.layout.table, row.row.cells[column], heading), kinds.POWER, None)
            except InputError:
                continue
            efficiency = float(case.pumps[0].efficiency) if case.pumps else math.nan
            own = float(case.rated_flow * heads.pressure(case.duty.head, case.fluid.density)) / efficiency
            if listed > (case.driver.power / 1.1 if math.isnan(own) else 1.05 * own):
                text = f"{quoted(text)} was not used, and is more than the motor check allows for"
                row.remarks.append(row.layout.table.remark(row.row.number, column, text, True))


def check_against(row: RowValues, twins: list[tuple[str, str, Any]], case: Description) -> None:
    for name in filter(row.values.__contains__, _NEAR_ENOUGH):
        check_reference(row, name, case)
    for name in (name for name in ("flow", "rated_flow", "max_flow") if name in row.values):
        stated = row.layout.heading(name).reference
        if (
            stated
            and math.fabs(read(stated, kinds.TEMPERATURE, None) - case.fluid.temperature) > _NEAR_ENOUGH["density"]
        ):
            row.note(name, f"it is a volume at {stated}, and is used as the volume at the pumping temperature", True)
    if re.fullmatch(r"1\.[0-4]\d* ?%", str(row.values.get("margin"))) and not str(row.values["margin"]).startswith(
        "1.0 "
    ):
        row.note("margin", "it is taken as a percentage, though it looks like a factor", True)
    _check_listed_power(row, case)
    for twin in twins:
        _check_twin(row, *twin, case)
    for name in (
        name for name in ("head", "rated_head", "npsha", "npshr") if _WATER_COLUMN.search(str(row.values.get(name)))
    ):
        if abs(float(case.fluid.sg) - 1) > 0.03:
            row.note(name, "it is in metres of water, and is turned into metres of this liquid", True)


def check_blanks(first: RowValues, above: RowValues, row: RowValues) -> None:
    """A blank keeps the first case's value, but its writer may have meant that of the row above."""
    for name in (name for name in row.layout.column_of if name in above.values and name not in row.values):
        bears = COLUMNS[name].field.number or name in ("liquid", "curve")
        if bears and above.values[name] != first.values.get(name):
            row.note(name, "it is blank, so the first case's is used, and not that of the row above", True)


def check_its_name(first: RowValues, row: RowValues) -> None:
    """A later case may say what it is only in words, as "Sanitising at 95 °C" does."""
    for name in ("case", "service"):
        text = str(row.values.get(name, ""))[:200]
        named = [each for each in re.findall(r"[^\W\d]{4,}", text) if is_known(each) or petroleum_group(each)]
        own = f"{first.values.get('liquid')} {first.values.get(name)} {first.values.get('service')}".lower()
        unsaid = (
            (without_reference(text)[1] and "temperature" not in row.values)
            or ("%" in text and not row.values.keys() & {*FLOWS, "speed", "concentration", "liquid"})
            or (any(each.lower() not in own for each in named) and not row.values.keys() & {"liquid", "vapor_pressure"})
        )
        if unsaid and text != first.values.get(name):
            row.note(name, f"{quoted(text)} names what its row leaves blank, so the first case's is used", True)
