"""The liquid in a row of a pump list: its strength, or an oil's assay."""

import re
from collections.abc import Mapping
from typing import Any

from xlpump.errors import InputError, located
from xlpump.hydraulics import heads
from xlpump.hydraulics.liquids import WATER
from xlpump.readers.lists.columns import TWO_VISCOSITIES
from xlpump.readers.lists.row_values import RowValues
from xlpump.units import kinds, read
from xlpump.units.liquid_names import is_a_water, is_known, petroleum_group, read_liquid
from xlpump.units.names import as_text
from xlpump.units.reading import is_api_gravity

DENSITIES = ("sg", "density", "api_gravity")
DENSITY_HOLDS = 10  # K from the temperature that it is stated at
_SAME_SG = 0.005


def _is_far(row: RowValues, temperature: Any, reference: str) -> bool:
    try:
        pumped, stated = (read(each, kinds.TEMPERATURE, row.layout.units) for each in (temperature, reference))
    except InputError:
        return False  # the case will say why
    return abs(pumped - stated) > DENSITY_HOLDS


def _settle_two_densities(row: RowValues) -> None:
    """One that has no temperature is as pumped, unless it just repeats the other."""
    if not row.values.keys() >= {"sg", "density", "temperature"}:
        return
    stated = {name: at for name in ("sg", "density") if (at := row.layout.heading(name).at)}
    if len(stated) == 1 and _is_far(row, row.values["temperature"], *stated.values()):
        with located(row.place("density")):
            density = read(row.values["density"], kinds.DENSITY, row.layout.units)
        with located(row.place("sg")):
            sg = read(row.values["sg"], kinds.SG, row.layout.units)
        repeats = abs(sg - float(heads.specific_gravity(density))) < _SAME_SG
        (name,) = {"sg", "density"} - stated.keys() if repeats else stated
        row.leave_out(name, "it repeats the other density" if repeats else "the row has the density as pumped", False)


def settle_oil(row: RowValues) -> None:
    """What is given at the pumping temperature comes before an assay, unless it is the assay's own figure."""
    if row.values.keys() >= {"api_gravity", "sg", "temperature"}:
        with located(row.place("api_gravity")):
            standard, stated = (read(row.values[name], kinds.SG, None) for name in ("api_gravity", "sg"))
        if abs(standard - stated) < _SAME_SG:
            row.leave_out("sg", "it is the API gravity's, at 60 °F", False)
    _settle_two_densities(row)
    for name, others in (
        ("api_gravity", {"sg", "density"}),
        ("rvp", {"vapor_pressure"}),
        *((name, {"viscosity", "kinematic_viscosity"}) for name in TWO_VISCOSITIES),
    ):
        if name in row.values and row.values.keys() & others:
            row.leave_out(name, "the row has the figure that it would give", False)


def share_strength(first: RowValues, row: RowValues) -> None:
    """A liquid and its concentration make one name, so a later case that gives only one of them needs the other."""
    if not (first.values.keys() >= {"liquid", "concentration"} and "concentration" in row.layout.column_of):
        return
    name, own = str(first.values["liquid"]), str(row.values.get("liquid", ""))
    if "concentration" in row.values:
        row.values.setdefault("liquid", name)
    elif own.casefold() == name.casefold():
        row.values["concentration"] = first.values["concentration"]
    elif is_known(own) and is_known(f"{own} 10 %"):
        row.note("concentration", f"it is blank, so {own} is taken as pure", True)


def settle_strength(row: RowValues) -> None:
    if "concentration" not in row.values:
        return
    name, strength = str(row.values.get("liquid", "")), row.values["concentration"]
    if "%" in name or not name or (is_known(name) and read_liquid(name) is WATER):
        row.leave_out(
            "concentration", "it doesn't go with the liquid's name", f"{strength}".removesuffix(".0") not in name
        )
        return
    unit = row.layout.heading("concentration").unit or "%"
    if "%" in str(strength):
        unit = unit.replace("%", "")  # what is left says by volume or by mass
    elif re.fullmatch(r"0?[.,]\d+|1([.,]0+)?", str(strength)):
        row.note("concentration", "it may be a fraction or a percentage: write it with %", True)
        unit = ""  # which makes a name that isn't known, so that nothing is looked up
    row.values["liquid"] = f"{name} {as_text(row.values.pop('concentration'))} {unit}".strip()


def density_source(first: RowValues, row: RowValues) -> RowValues | None:
    """The row whose density serves a later case of a pump."""
    if row.values.keys() & set(DENSITIES):
        return row
    liquid = first.values.get("liquid")
    return first if row.values.get("liquid", liquid) == liquid else None


def density_at(source: RowValues, values: Mapping[str, Any]) -> str:
    """The temperature in the heading of a row's density, if it is to be corrected from there for a case of `values`."""
    name = next(filter(source.values.__contains__, ("sg", "density")), None)
    if not (name and "temperature" in values and (reference := source.layout.heading(name).at)):
        return ""
    liquid = str(values.get("liquid"))
    if "petroleum" in values or petroleum_group(liquid) or is_api_gravity(source.values[name]):
        return reference
    return (
        reference
        if _is_far(source, values["temperature"], reference) and (is_known(liquid) or is_a_water(liquid))
        else ""
    )


def has_two_viscosities(row: RowValues) -> bool:
    return row.values.keys() >= TWO_VISCOSITIES.keys()
