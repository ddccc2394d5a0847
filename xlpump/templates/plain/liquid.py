"""The liquid with no add-in: water from a table, and any other as it was looked up when the workbook was written."""

import math

import numpy as np

from xlpump.circuit.model.fluid import PROPERTIES
from xlpump.hydraulics import Floats, heads
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE, ZERO_CELSIUS
from xlpump.hydraulics.liquids import WATER
from xlpump.sheets.layout import Entry
from xlpump.templates.live.basis import LiquidCalls
from xlpump.templates.live.book import LiveBook
from xlpump.templates.plain.book import PlainBook
from xlpump.units.liquid_names import WATER_NAMES

HOTTEST_WATER = 350  # °C
_KEYS = ("sg", "viscosity", "vapor_pressure")


def _in_sheet_units(density: Floats, viscosity: Floats, vapor_pressure: Floats) -> list[float]:
    return [float(heads.specific_gravity(density)), float(viscosity) * 1000, float(vapor_pressure) / 1000]


class PlainLiquid(LiquidCalls):
    def atmosphere(self, altitude: str) -> str:
        """The standard atmosphere of 1976."""
        geopotential = f"{altitude}/(1+{altitude}/6356766)"
        return f"{STANDARD_ATMOSPHERE / 1000}*(1-0.0065*{geopotential}/288.15)^5.255876"

    def by_name(self, book: LiveBook, key: str) -> str:
        return f"named_{key}"


def _as_written(book: PlainBook) -> list[float]:
    if not book.case:
        return [math.nan] * len(_KEYS)
    fluid = book.case.fluid
    return _in_sheet_units(
        *(
            getattr(fluid, what) if what in fluid.looked_up else fluid.by_name(what, fluid.temperature)
            for what in PROPERTIES
        )
    )


def add_named_liquid(book: PlainBook) -> None:
    """What `by_name` refers to."""
    working, fluid = book.working, book.case and book.case.fluid
    kelvins = np.minimum(np.arange(HOTTEST_WATER + 1) + ZERO_CELSIUS, WATER.limits("density")[1])
    columns = [np.asarray(WATER.at(what, kelvins)) for what in PROPERTIES]
    working.table("water", [[at, *_in_sheet_units(*row)] for at, row in enumerate(zip(*columns, strict=True))])
    written = _as_written(book)
    if fluid and math.isnan(written[0]):  # an oil's own gravity, beside its assay
        written[0] = float(fluid.sg) if book.given("fluid_viscosity1") or book.given("fluid_rvp") else math.nan
    known = [None if math.isnan(each) else each for each in written]
    celsius = float(fluid.temperature - ZERO_CELSIUS) if fluid and not math.isnan(fluid.temperature) else None
    working.table("written_liquid", [[Entry(fluid.name if fluid else None), celsius, *known]])
    same_name = 'TRIM(fluid_name)=INDEX(written_liquid,1,1)&""'
    waters = working.table("water_names", [[name] for name in WATER_NAMES])
    is_water = f"ISNUMBER(MATCH(TRIM(fluid_name),{waters},0))"
    working.add(
        "is_water", "It is water", f"OR({is_water},{same_name})" if fluid and fluid.liquid is WATER else is_water
    )
    same = f"IFERROR(AND({same_name},ABS(temperature_C-INDEX(written_liquid,1,2))<0.000001),FALSE)"
    working.add("is_written_liquid", "It is the liquid that was looked up, at that temperature", same)
    within = f"AND(ROUND(temperature_C,9)>=0,ROUND(temperature_C,9)<={HOTTEST_WATER})"
    row = f'IF({within},MEDIAN(0,INT(temperature_C),{HOTTEST_WATER - 1})+1,"")'
    working.figure("water_row", "Its row in the table of water, which is by °C", row)
    for column, (key, value) in enumerate(zip(_KEYS, known, strict=True), 2):
        below, above = (f"INDEX(water,water_row+{step},{column})" for step in (0, 1))
        of_water = working.figure(
            "", f"Water's {key}, between rows in logarithms", f"{below}*({above}/{below})^(temperature_C+1-water_row)"
        )
        stored = '""' if value is None else f'IF(is_written_liquid,INDEX(written_liquid,1,{column + 1}),"")'
        working.figure(f"named_{key}", f"The {key}, by name", f"IF(AND(is_water,NOT(is_assayed)),{of_water},{stored})")
