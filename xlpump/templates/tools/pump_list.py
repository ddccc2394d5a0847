"""A blank pump list."""

from xlpump.readers.lists.pump_list import INSTRUCTIONS
from xlpump.sheets.layout import Entry, Page, Rule
from xlpump.units.liquid_names import COMMON_LIQUIDS

_ROWS = 40
_HEADINGS = {
    "Tag No.": 11,
    "Service": 24,
    "Liquid": 14,
    "Temperature (°C)": 12,
    "S.G.": 7,
    "Viscosity (cP)": 9,
    "Vapor pressure (kPa abs)": 10,
    "Flow (m³/h)": 8,
    "Margin (%)": 8,
    "Suction pressure (kPag)": 10,
    "Suction elevation (m)": 10,
    "Suction loss (kPa)": 9,
    "Discharge pressure (kPag)": 10,
    "Discharge elevation (m)": 10,
    "Discharge loss (kPa)": 10,
    "Head (m)": 7,
    "NPSHA (m)": 8,
    "NPSHR (m)": 8,
    "Efficiency (%)": 10,
    "Speed (rpm)": 8,
    "Curve file": 16,
}


def pages() -> list[Page]:
    page = Page("Pumps", tuple(_HEADINGS.values()), landscape=True, frozen_rows=4)
    page.across("Pump list", "title")
    page.across(
        f"{INSTRUCTIONS} then choose Write report, or run xlpump report on this file."
        " Change a heading's unit, or type one in a cell. Give"
        " a discharge pressure or a head. With elevations and losses blank, the pressures are those at the nozzles."
        " Blank properties are looked up by liquid and temperature.",
        "note",
    )
    page.row += 1
    page.add(*(Entry(text, "heading") for text in _HEADINGS))
    for _ in range(_ROWS):
        page.add(
            *(
                Entry(
                    None,
                    "input",
                    digits="" if "(" in text or text == "S.G." else "@",
                    rule=Rule(offers=COMMON_LIQUIDS if text == "Liquid" else ()),
                )
                for text in _HEADINGS
            )
        )
    return [page]
