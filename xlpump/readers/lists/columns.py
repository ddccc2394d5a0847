"""The columns of a pump list: the names that each goes by, and where it goes in a case."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from xlpump.errors import InputError, quoted, suggest
from xlpump.readers import schema
from xlpump.readers.schema import Field
from xlpump.readers.tables.headings import Heading, Recogniser, Vocabulary, name_and_unit, without_reference
from xlpump.units.table import plain_text

IGNORE = "ignore"


class Column(NamedTuple):
    table: str
    field: Field
    names: str
    vendors: bool = False  # may be marked as still to come

    @property
    def cell_name(self) -> str:
        """The name that the case reader knows it by."""
        table = {"pump": "pump1", "suction_loss": "suction_equipment1", "discharge_loss": "discharge_equipment1"}.get(
            self.table, self.table
        )
        return f"{table}_{self.field.key}".lstrip("_")


def _of(table: str, key: str, names: str = "", vendors: bool = False) -> Column:
    return Column(table, {"": schema.TOP, "pump": schema.PUMP, **schema.TABLES}[table][key], names, vendors)


def _loss(side: str) -> Column:
    return Column(
        f"{side}_loss",
        schema.EQUIPMENT["drop"],
        f"{side} loss head|{side} pressure loss|{side} drop|{side} pressure drop|{side} dp|{side} loss normal|{side}"
        " loss normal flow",
    )


def _level(side: str, more: str) -> Column:
    return _of(side, "elevation", f"{side} static head|static {side} head|{side} liquid elevation|{more}")


COLUMNS = {
    "tag": _of("", "tag", "pump|item|equipment|equipment tag|tag id|item tag|id"),
    "service": _of("", "service", "description|service description|duty description"),
    **{
        key: _of("", key, names)
        for key, names in (("job", "project"), ("revision", "rev"), ("by", "prepared by"), ("checked", "checked by"))
    },
    "notes": _of("", "notes", "remarks|comments|note|remark|comment"),
    "liquid": _of("fluid", "name", "liquid name|pumped liquid|liquid handled"),
    "temperature": _of("fluid", "temperature", "t|liquid temperature|normal temperature|suction temperature"),
    "sg": _of("fluid", "sg", "specific gravity|relative density|rel density|liquid sg"),
    "density": _of("fluid", "density", "liquid density|rho|dens"),
    "viscosity": _of("fluid", "viscosity", "dynamic viscosity|liquid viscosity"),
    "kinematic_viscosity": _of("fluid", "viscosity", "kin viscosity"),
    "vapor_pressure": _of("fluid", "vapor_pressure", "vp|pv|pvap|liquid vapor pressure"),
    "flow": _of("flow", "normal", "normal flow|duty flow"),
    "mass_flow": _of("flow", "normal", "normal mass flow"),
    "rated_flow": _of("flow", "rated", "design flow"),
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
    "head": _of(
        "duty",
        "head",
        "tdh|h|total head|differential head|total dynamic head|total differential head|rated head|duty head|head rated"
        " flow",
    ),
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
}
VOCABULARY = Vocabulary({name: column.names or name for name, column in COLUMNS.items()})


def _spelling(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain_text(text).casefold())


def is_named_by(typed: str, text: str) -> bool:
    """Whether a heading that the user typed is this one, with or without its unit."""
    return _spelling(typed) in (_spelling(text), _spelling(_name_and_unit(text)[0]))


def _name_and_unit(text: str) -> tuple[str, str]:
    return name_and_unit(without_reference(plain_text(text))[0])


def recogniser(mapping: Mapping[str, str], used: set[str]) -> Recogniser:
    """Headings by their names, or as the user maps them. `used` collects the mappings that met a heading."""
    targets = {}
    for typed, target in mapping.items():
        targets[typed] = None if target.strip().lower() == IGNORE else VOCABULARY.heading(target)
        if targets[typed] is None and target.strip().lower() != IGNORE:
            raise InputError(
                f"--column: {quoted(target)} is not a column of a pump list. {suggest(target, [*COLUMNS, IGNORE])}"
            )

    def recognise(text: str) -> Heading | None:
        for typed, target in targets.items():
            if is_named_by(typed, text):
                used.add(typed)
                return target and Heading(target.field, target.unit or _name_and_unit(text)[1], text=text)
        return VOCABULARY.heading(text)

    return recognise
