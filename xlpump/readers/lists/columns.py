"""The fields of a pump list: the names that each goes by, and where it goes in a case."""

from dataclasses import replace
from typing import NamedTuple

from xlpump.readers import schema
from xlpump.readers.schema import Field
from xlpump.readers.tables.headings import IGNORE, Column, Vocabulary, bare_unit, dimension_of
from xlpump.units import Kind, kinds
from xlpump.units.table import plain_text

FLOWS = {"flow", "mass_flow", "rated_flow", "max_flow"}
TWO_VISCOSITIES = {"viscosity1": "temperature1", "viscosity2": "temperature2"}
# Fields that are read as another, but for what they say of it.
READ_AS = {
    "suction_lift": "suction_elevation",  # downwards
    "suction_static_head": "suction_elevation",  # from the pump, whatever the site's datum
    "discharge_static_head": "discharge_elevation",
    "total_loss": "line_loss",  # which may be the sum of the others
    "design_head": "rated_head",  # which yields to the pressures
    "min_efficiency": "efficiency",
    "motor_speed": "speed",
}
# These serve only where the list has nothing better, and the record says so.
STAND_INS = {"min_efficiency": "the pump's efficiency", "motor_speed": "the pump's speed, as with a direct drive"}


class Listed(NamedTuple):
    table: str
    field: Field
    names: str | None  # None if it has only further ones
    vendors: bool = False  # may be marked as still to come
    equipment: str = ""  # the kind of item whose drop it is


def _of(table: str, key: str, names: str | None = "", vendors: bool = False) -> Listed:
    return Listed(table, {"": schema.TOP, "pump": schema.PUMP, **schema.TABLES}[table][key], names, vendors)


def _drop(side: str, kind: str, names: str | None = None) -> Listed:
    return Listed(side, schema.EQUIPMENT["drop"], names, equipment=kind)


def _loss(side: str) -> Listed:
    ways = "loss head|pressure loss|drop|pressure drop|dp|loss normal|loss normal flow"
    return _drop(side, "line", "|".join(f"{side} {way}" for way in ways.split("|")))


def _level(side: str, more: str) -> Listed:
    return _of(side, "elevation", f"{side} liquid elevation|{more}")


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
    "case": Listed("", Field("case", "Operating case"), None),
    "liquid": _of("fluid", "name", "liquid name|liquid type|pumped liquid|liquid handled"),
    "temperature": _of("fluid", "temperature", "t|liquid temperature|normal temperature|suction temperature"),
    "sg": _of("fluid", "sg", "specific gravity|relative density|rel density|liquid sg"),
    "density": _of("fluid", "density", "liquid density|rho|dens"),
    "viscosity": _of("fluid", "viscosity", "dynamic viscosity|liquid viscosity"),
    "kinematic_viscosity": _of("fluid", "viscosity", "kin viscosity"),
    "vapor_pressure": _of("fluid", "vapor_pressure", "vp|pv|pvap|liquid vapor pressure"),
    "concentration": Listed("fluid", Field("concentration", "Concentration"), None),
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
    "suction_static_head": _of("suction", "elevation"),
    "suction_loss": _loss("suction"),
    "npsh_allowance": _of("suction", "npsh_allowance"),
    "discharge_pressure": _of(
        "discharge", "pressure", "pd|p2|normal discharge pressure|destination pressure|discharge vessel pressure"
    ),
    "discharge_elevation": _level("discharge", "destination elevation"),
    "discharge_static_head": _of("discharge", "elevation"),
    "discharge_loss": _loss("discharge"),
    "line_loss": _drop("discharge", "line"),
    "total_loss": _drop("discharge", "line"),
    "equipment_loss": _drop("discharge", "other"),
    "control_valve_loss": _drop("discharge", "control_valve"),
    "pump_elevation": Listed("", Field("pump_elevation", "Pump elevation", "elevation"), None),
    "head": _of(
        "duty", "head", "tdh|h|total head|differential head|total dynamic head|total differential head|duty head"
    ),
    "rated_head": _of("duty", "head", "head rated flow"),
    "design_head": _of("duty", "head", None),
    "differential_pressure": _of("duty", "head", "dp|delta p|δp"),
    "npsha": _of("duty", "npsha", "npsh a|npsh available|npsha rated|npsha rated flow"),
    "npshr": _of("pump", "npshr", "npsh r|npsh required|npsh3|npshr rated|npshr rated flow", True),
    "efficiency": _of("pump", "efficiency", "hydraulic efficiency|rated efficiency|efficiency rated flow", True),
    "speed": _of("pump", "speed", "rpm|n|rated speed", True),
    "min_efficiency": _of("pump", "efficiency", None, True),
    "motor_speed": _of("pump", "speed", None, True),
    "curve": Listed("pump", Field("curve", "Curve file"), "curve file|curve path|curve file name", True),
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
    "shutoff_head": Listed("pump", Field("shutoff_head", "Shutoff head", "head"), None, True),
    "shaft_power": Listed("pump", Field("shaft_power", "Shaft power", "power"), None, True),
    "motor_efficiency": _of("driver", "efficiency", "driver efficiency", True),
    "atmosphere": _of("site", "atmosphere", "atmospheric pressure|atm pressure|barometric pressure"),
    "altitude": _of("site", "altitude", None),
}
_FURTHER_NAMES = {
    "tag": "mark|unit tag|plant item|pump id|pump ref|equipment id|asset|asset id|asset tag|pump tag id|symbol|ref"
    "|unit no|unit nr|unit number",
    "density": "mass density",
    "api_gravity": "api|deg api|degrees api",
    "concentration": "conc|strength|solution strength|glycol concentration",
    "vapor_pressure": "tvp|true vapor pressure",
    "rvp": "reid vapor pressure",
    "petroleum": "kind of oil",
    "case": "operating case|mode|operating mode|condition|operating condition|scenario|duty case|duty point|point",
    "minimum_flow": "turndown|turndown flow|min process flow",
    "max_flow": "peak flow",
    "flow": "flow q|flow required",
    "head": "hd|ft hd|head h|head required|developed head|total developed head",
    "suction_pressure": "suction!",
    "discharge_pressure": "discharge!",
    "differential_pressure": "differential!|pressure rise",
    "temperature": "process temperature|pt",
    "service": "duty|application|name|equipment name|equipment description|system served|serves",
    "impeller_diameter": "impeller!|impeller size|impeller trim",
    "casing_design_pressure": "casing mawp",
    "min_flow": "mcsf|mcf|min continuous stable flow",
    "shutoff_head": "shut off head|head at shutoff|closed valve head|shut in head|churn head",
    "shaft_power": "bhp|bkw|absorbed power|brake power|brake horsepower|shaft!|absorbed!|brake!|power p2|p2!",
    "design_head": "design tdh|rated tdh|design differential head|rated differential head|design total head"
    "|rated total head|head design flow|rated h|design h",
    "suction_loss": _drops("suction pipe|suction piping"),
    "discharge_loss": _drops("discharge pipe|discharge piping"),
    "line_loss": "loss|head loss|loss head|pressure loss|" + _drops("pipe|piping|frictional"),
    "total_loss": _drops("system|total"),
    "equipment_loss": _drops("equipment|exchanger|heat exchanger|hx|coil"),
    "control_valve_loss": _drops("control valve|cv|fcv|lcv") + "|control valve allowance",
    "pump_elevation": "pump centerline elevation|pump centreline elevation|pump centerline|pump centreline|pump cl"
    "|pump cl elevation|pump shaft elevation|pump datum|pump datum elevation|impeller elevation",
    "altitude": "site altitude",
    "motor_power": "motor hp|motor kw|motor rated power|driver!|driver hp|driver kw|motor nameplate|hp",
    "min_efficiency": "min hydraulic efficiency|guaranteed efficiency",
    "motor_speed": "motor rpm|driver speed|driver rpm",
    # These follow from the others, or no calculation takes them.
    IGNORE: "power|rated power|suction nozzle|discharge nozzle|max working pressure|max discharge pressure"
    "|shutoff pressure|shut off pressure|relief pressure|set pressure|boiling point|freezing point",
}
FIELDS: dict[str, Kind | None] = {name: each.field.number for name, each in COLUMNS.items()}
# The list opens without these, so that a cell which can't be used draws a warning and not a refusal.
OPTIONAL = {name for name, each in COLUMNS.items() if each.names is None and each.field.number}
OPTIONAL |= {"motor_power", "impeller_diameter"}
VOCABULARY = Vocabulary(
    {name: each.names for name, each in COLUMNS.items() if each.names is not None},
    _FURTHER_NAMES,
    FIELDS | {"api_gravity": kinds.SG.but(also=("angle",))},
)


def list_column(heading: str) -> Column | None:
    found, text = VOCABULARY.column(heading), bare_unit(plain_text(heading))
    if found is None:
        return Column("flow", text, rank=1) if dimension_of(text) == "flow" else None  # "GPM"
    if found.field in ("shaft_power", "motor_power") and not found.unit and text.lower() in ("bhp", "bkw", "hp"):
        return replace(found, unit="kW" if "k" in text.lower() else "hp")
    # Other languages have one word for both.
    return replace(found, field="density") if found.rank and found.field == "sg" and found.unit else found
