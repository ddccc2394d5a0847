"""The columns of a pump list: the names that each goes by, and where it goes in a case."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from xlpump.readers import schema
from xlpump.readers.schema import Field
from xlpump.readers.tables.headings import Heading, Mapped, Vocabulary, bare_unit, name_and_unit, words
from xlpump.units.table import UNITS, is_unit, normalised, plain_text

FLOWS = {"flow", "mass_flow", "rated_flow", "max_flow"}
TWO_VISCOSITIES = {"viscosity1": "temperature1", "viscosity2": "temperature2"}


class Column(NamedTuple):
    table: str
    field: Field
    names: str | None  # None if it has only further ones
    vendors: bool = False  # may be marked as still to come
    equipment: str = ""  # the kind of item whose drop it is


def _of(table: str, key: str, names: str | None = "", vendors: bool = False) -> Column:
    return Column(table, {"": schema.TOP, "pump": schema.PUMP, **schema.TABLES}[table][key], names, vendors)


def _drop(side: str, kind: str, names: str | None = None) -> Column:
    return Column(side, schema.EQUIPMENT["drop"], names, equipment=kind)


def _loss(side: str) -> Column:
    ways = "loss head|pressure loss|drop|pressure drop|dp|loss normal|loss normal flow"
    return _drop(side, "line", "|".join(f"{side} {way}" for way in ways.split("|")))


def _level(side: str, more: str) -> Column:
    return _of(side, "elevation", f"{side} static head|static {side} head|{side} liquid elevation|{more}")


def _drops(things: str) -> str:
    ways = "loss|drop|dp|δp|delta p|pressure drop|pressure loss|head loss|differential pressure"
    return "|".join(f"{thing} {way}" for thing in things.split("|") for way in ways.split("|"))


COLUMNS = {
    "tag": _of("", "tag", "pump|item|equipment|equipment tag|tag id|item tag|id"),
    "service": _of("", "service", "description|service description|duty description"),
    **{
        key: _of("", key, names)
        for key, names in (("job", "project"), ("revision", "rev"), ("by", "prepared by"), ("checked", "checked by"))
    },
    "notes": _of("", "notes", "remarks|comments|note|remark|comment"),
    "case": Column("", Field("case", "Operating case"), None),
    "liquid": _of("fluid", "name", "liquid name|pumped liquid|liquid handled"),
    "temperature": _of("fluid", "temperature", "t|liquid temperature|normal temperature|suction temperature"),
    "sg": _of("fluid", "sg", "specific gravity|relative density|rel density|liquid sg"),
    "density": _of("fluid", "density", "liquid density|rho|dens"),
    "viscosity": _of("fluid", "viscosity", "dynamic viscosity|liquid viscosity"),
    "kinematic_viscosity": _of("fluid", "viscosity", "kin viscosity"),
    "vapor_pressure": _of("fluid", "vapor_pressure", "vp|pv|pvap|liquid vapor pressure"),
    "concentration": Column("fluid", Field("concentration", "Concentration"), None),
    "api_gravity": _of("fluid", "sg", None),
    **{key: _of("fluid", key, None) for key in ("rvp", "petroleum", *TWO_VISCOSITIES)},
    "flow": _of("flow", "normal", "normal flow|duty flow"),
    "mass_flow": _of("flow", "normal", "normal mass flow"),
    "rated_flow": _of("flow", "rated", "design flow"),
    "minimum_flow": _of("flow", "minimum", None),
    "max_flow": _of("flow", "rated", None),
    "margin": _of("flow", "margin", "flow margin|design margin"),
    "suction_pressure": _of(
        "suction", "pressure", "ps|p1|normal suction pressure|source pressure|suction vessel pressure|origin pressure"
    ),
    "max_suction_pressure": _of("suction", "max_pressure"),
    "suction_elevation": _level("suction", "source elevation"),
    "suction_lift": _of("suction", "elevation", "static suction lift|static lift suction"),
    "suction_loss": _loss("suction"),
    "npsh_allowance": _of("suction", "npsh_allowance"),
    "discharge_pressure": _of(
        "discharge", "pressure", "pd|p2|normal discharge pressure|destination pressure|discharge vessel pressure"
    ),
    "discharge_elevation": _level("discharge", "destination elevation"),
    "discharge_loss": _loss("discharge"),
    "line_loss": _drop("discharge", "line"),
    "equipment_loss": _drop("discharge", "other"),
    "control_valve_loss": _drop("discharge", "control_valve"),
    "pump_elevation": Column("", Field("pump_elevation", "Pump elevation", "elevation"), None),
    "head": _of(
        "duty", "head", "tdh|h|total head|differential head|total dynamic head|total differential head|duty head"
    ),
    "rated_head": _of("duty", "head", "head rated flow"),
    "differential_pressure": _of("duty", "head", "dp|delta p|δp"),
    "npsha": _of("duty", "npsha", "npsh a|npsh available|npsha rated|npsha rated flow"),
    "npshr": _of("pump", "npshr", "npsh r|npsh required|npsh3|npshr rated|npshr rated flow", True),
    "efficiency": _of("pump", "efficiency", "hydraulic efficiency|rated efficiency|efficiency rated flow", True),
    "speed": _of("pump", "speed", "rpm|n|rated speed", True),
    "curve": Column("pump", Field("curve", "Curve file"), "curve file|curve path|curve file name", True),
    **{key: _of("pump", key) for key in ("curve_name", "curve_units", "curve_speed", "curve_diameter", "curve_stages")},
    **{
        key: _of("pump", key, "", True) for key in ("type", "model", "stages", "seal", "materials", "impeller_diameter")
    },
    "manufacturer": _of("pump", "manufacturer", "make|vendor", True),
    "min_flow": _of("pump", "min_flow", "min continuous flow", True),
    "casing_design_pressure": _of("pump", "casing_design_pressure", "design pressure|casing pressure|mawp", True),
    "motor_power": _of(
        "driver", "power", "motor rating|driver rating|driver power|motor size|motor|installed power", True
    ),
    "motor_efficiency": _of("driver", "efficiency", "driver efficiency", True),
    "atmosphere": _of("site", "atmosphere", "atmospheric pressure|atm pressure|barometric pressure"),
    "altitude": _of("site", "altitude", None),
}
_FURTHER_NAMES = {
    "tag": "mark|unit tag|plant item|pump id|pump ref",
    "api_gravity": "api|deg api|degrees api",
    "concentration": "conc|strength|solution strength|glycol concentration",
    "vapor_pressure": "tvp|true vapor pressure",
    "rvp": "reid vapor pressure",
    "petroleum": "kind of oil",
    "case": "operating case|mode|operating mode|condition|operating condition|scenario|duty case|duty point|point",
    "minimum_flow": "turndown|turndown flow|min process flow",
    "max_flow": "peak flow",
    "head": "hd|ft hd",
    "rated_head": "design head|design tdh|rated tdh|design differential head|rated differential head|design total head"
    "|rated total head|head design flow|rated h|design h",
    "suction_loss": _drops("suction pipe|suction piping"),
    "discharge_loss": _drops("discharge pipe|discharge piping"),
    "line_loss": "loss|head loss|loss head|pressure loss|" + _drops("pipe|piping|system|total|frictional"),
    "equipment_loss": _drops("equipment|exchanger|heat exchanger|hx|coil"),
    "control_valve_loss": _drops("control valve|cv|fcv|lcv") + "|control valve allowance",
    "pump_elevation": "pump centerline elevation|pump centreline elevation|pump centerline|pump centreline|pump cl"
    "|pump cl elevation|pump shaft elevation|pump datum|pump datum elevation|impeller elevation",
    "altitude": "site altitude",
    "motor_power": "motor hp|motor kw|motor rated power",
}
_BY_UNIT = {
    ("impeller", "length"): "impeller_diameter",
    ("driver", "power"): "motor_power",
    ("suction", "pressure"): "suction_pressure",
    ("discharge", "pressure"): "discharge_pressure",
}
VOCABULARY = Vocabulary(
    {name: column.names or name for name, column in COLUMNS.items() if column.names is not None}, _FURTHER_NAMES
)


def _told_by_its_unit(name: str, unit: str) -> str | None:
    """By itself, Impeller may head a material, and Suction a nozzle."""
    return _BY_UNIT.get((" ".join(words(name)), UNITS[normalised(unit)].dimension)) if is_unit(unit) else None


def list_heading(text: str) -> Heading | None:
    name, unit = name_and_unit(text) if text.endswith("]") else (text, "")
    if name.strip() == "minimum_flow":  # in words it would be the vendor's
        return Heading("minimum_flow", unit, text=text, further=True)
    found, unit = VOCABULARY.heading(text), bare_unit(plain_text(text))
    if found is None and is_unit(unit) and UNITS[normalised(unit)].dimension == "flow":  # "GPM"
        return Heading("flow", unit, text=text, further=True)
    if found is None and (field := _told_by_its_unit(*name_and_unit(plain_text(text)))):
        return Heading(field, name_and_unit(plain_text(text))[1], text=text, further=True)
    # Other languages have one word for both.
    return replace(found, field="density") if found and found.further and found.field == "sg" and found.unit else found


def recogniser(mapping: Mapping[str, str]) -> Mapped:
    return Mapped(list_heading, mapping, [name for name in COLUMNS if name not in TWO_VISCOSITIES])
