"""The columns of a test record, by the names that testers give them."""

import re
from collections.abc import Collection
from functools import lru_cache

from xlpump.readers.tables.headings import IGNORE, Column, bare_unit, name_and_unit, words
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.parts import Part, Subject
from xlpump.units import Kind, kinds
from xlpump.units.table import UNITS, is_unit, normalised, plain_text

_GAUGE = kinds.PRESSURE.but(noun="a gauge's reading", also=("length",))
_SHARE = kinds.FRACTION.but(percent="curve")
_SUCTION_GAUGE = "suction|suction pressure|suction head|pressure 1|pressure s|pressure in|ps|p1|pin|pe|hs"
_DISCHARGE_GAUGE = "discharge|discharge pressure|discharge head|pressure 2|pressure d|pressure out|pd|p2|pout|hd"
# Each field with its kind and its other names. The order of the words in a name doesn't matter.
COLUMNS: dict[str, tuple[Kind, str]] = {
    "flow": (kinds.FLOW, "flowmeter|flow meter|mass flow|total flow|discharge flow"),
    "suction_pressure": (_GAUGE, _SUCTION_GAUGE),
    "suction_vacuum": (_GAUGE, "vacuum|vacuum pressure|suction vacuum pressure|suction lift|lift"),
    "discharge_pressure": (_GAUGE, _DISCHARGE_GAUGE),
    "differential_pressure": (_GAUGE, "differential|dp|δp|delta pressure|net|net pressure|pressure rise"),
    "head": (kinds.HEAD, "h|total head|tdh|th|total dynamic head|differential head|total differential head|net head"),
    "speed": (kinds.SPEED, "n|shaft speed|rotational speed|revs|tacho|tachometer"),
    "motor_speed": (kinds.SPEED, "driver speed|engine speed"),
    "frequency": (kinds.FREQUENCY, "freq|drive frequency|vfd frequency|vsd frequency|vfd|vfd speed|motor frequency"),
    "shaft_power": (
        kinds.POWER.positive,
        "shaft|brake|brake power|brake horsepower|absorbed power|motor output|motor output power|pump input power"
        "|pump input|pump power|shaft input power",
    ),
    "torque": (kinds.TORQUE.positive, "shaft torque|drehmoment|couple"),
    "power": (kinds.POWER.positive, "horsepower"),
    "motor_power": (
        kinds.KILOWATTS.positive,
        "motor|motor input|motor input power|input|input power|electric|electrical|electric power|electrical power"
        "|elec power|electrical input|electrical input power|active power|wattmeter|pel",
    ),
    "voltage": (kinds.VOLTAGE, "volts|motor voltage|motor volts|supply voltage|spannung|tension|tensao"),
    "current": (kinds.CURRENT.positive, "amps|amperage|motor current|motor amps|strom|courant|corriente|corrente"),
    "power_factor": (kinds.EFFICIENCY, "pf|cos|cos phi|cos φ|cosphi|cosφ|motor pf|motor power factor"),
    "motor_efficiency": (kinds.EFFICIENCY, "driver efficiency|efficiency mot"),
    "efficiency": (_SHARE, ""),
    "sg": (kinds.SG, "specific gravity|density|liquid density|water density|liquid sg|relative density"),
    "temperature": (kinds.TEMPERATURE, "liquid temperature|water temperature|suction temperature"),
    "suction_bore": (kinds.DIAMETER, "suction diameter|suction pipe diameter|suction pipe bore"),
    "discharge_bore": (kinds.DIAMETER, "discharge diameter|discharge pipe diameter|discharge pipe bore"),
    "suction_gauge_elevation": (kinds.ELEVATION, "z1|zs"),
    "discharge_gauge_elevation": (kinds.ELEVATION, "z2|zd"),
}
GAUGES = ("suction_pressure", "suction_vacuum", "discharge_pressure")
FOR_HEAD = ("head", "differential_pressure")
FOR_SPEED = ("speed", "motor_speed", "frequency")
FOR_POWER = ("shaft_power", "torque", "power", "motor_power", "current")
BY_PHASE = ("voltage", "current")
_IDLE = {"gauge", "gage", "reading", "measured", "observed", "actual", "test", "rate", "volume", "volumetric", "of"}
_IDLE |= {"average", "avg", "mean", "the", "line", "side", "compound"}
_ABSOLUTE = {"abs", "absolute"}
# A column with one of these words holds no reading, whatever its unit.
_WORKED_OUT = {"corrected", "converted", "rated", "guarantee", "guaranteed", "specified", "nominal", "design", "curve"}
_WORKED_OUT |= {"vendor", "catalog", "catalogue", "min", "max", "seal", "leakage", "flush", "cooling", "nameplate"}
_BY_DIMENSION = {"flow": "flow", "mass flow": "flow", "speed": "speed", "torque": "torque", "power": "power"}
_BY_DIMENSION |= {"voltage": "voltage", "current": "current", "frequency": "frequency"}
_OF_A_PHASE = {"phase", "current", "voltage", "motor", "supply", "ph1", "ph2", "ph3", "u12", "u23", "u31"}
_UNITS_ALONE = {"bhp": "shaft_power", "bkw": "shaft_power", "kwe": "motor_power"}
_REWORDED = (
    (r"press\w*\.? ?/ ?vac\w*|vac\w*\.? ?/ ?press\w*", "pressure"),  # a compound gauge
    (r", ?(abs|absolute|gauge|vac|vacuum)\b", r" \1"),
    (r"^p[ _]in\b", "suction"),
    (r"^(amps|volts) [\w/-]{1,5}$", r"\1"),  # of one phase
)


def _key(typed: list[str]) -> frozenset[str]:
    return frozenset("vacuum" if word == "vac" else word for word in typed) - _IDLE - _ABSOLUTE


_FIELDS = {
    _key(words(name)): field
    for field, (_, names) in COLUMNS.items()
    for name in (field, *filter(None, names.split("|")))
}
_WORDS = frozenset().union(*_FIELDS)


def _field(name: str, unit: str) -> str | None:
    said = words(in_english(name))
    key, dimension = _key(said), getattr(UNITS.get(normalised(unit)), "dimension", "")
    found = _FIELDS.get(key) or _FIELDS.get(key - {"pump"})
    if found and dimension in _BY_DIMENSION and dimension not in (COLUMNS[found][0].dimension, *COLUMNS[found][0].also):
        # The unit knows better: "Discharge (L/s)" is a flow, and "P2 (kW)" a motor's output.
        if dimension == "power":
            return {"p1": "motor_power", "p2": "shaft_power"}.get("".join(said), found)
        if found not in (*GAUGES, *FOR_SPEED) and not key <= {"motor", "shaft"}:
            return found  # to be refused for its unit
        is_the_motors = "motor" in said and dimension == "speed"
        return "motor_speed" if is_the_motors else _BY_DIMENSION[dimension]
    if found == "motor_power" and key <= {"motor", "power"} and normalised(unit) in ("hp", "bhp"):
        return "power"  # a motor's input is given in kW
    if _WORKED_OUT & key:
        return IGNORE if key & {"corrected", "converted"} else None
    if found or dimension not in _BY_DIMENSION:
        return found
    if dimension == "power":  # hydraulic and reactive powers have names of their own
        return _UNITS_ALONE.get(normalised(unit), "power") if key <= {"pressure", "pump"} else None
    if dimension in ("voltage", "current"):
        is_plain = all(len(word) < 3 or word in _OF_A_PHASE for word in key)
    else:  # an instrument's name or tag, and not a title over the heading
        is_plain = len(key) < 2 or all(len(word) < 4 or not word.isalpha() or word in _WORDS for word in key)
    return _BY_DIMENSION[dimension] if is_plain else None


def _named(text: str) -> tuple[str | None, str]:
    if normalised(text) in _UNITS_ALONE:
        return _UNITS_ALONE[normalised(text)], "hp" if normalised(text) == "bhp" else "kW"
    name, unit = name_and_unit(text)
    whole = _FIELDS.get(_key(words(text)))
    if whole and (not unit or (len(unit) == 1 and unit.isalpha() and whole in GAUGES)):  # "Suction P" is in no poise
        return whole, text if is_unit(text) and len(text) > 2 else ""
    if not unit and is_unit(bare_unit(text)) and text not in ("%", "a"):
        name, unit = "", bare_unit(text)
    return _field(name, unit), unit


@lru_cache(maxsize=4096)
def record_column(typed: str) -> Column | None:
    """A gauge's unit is absolute where its heading says so anywhere."""
    text = plain_text(typed[:120]).strip("#*: ")
    is_absolute = bool(_ABSOLUTE & set(words(text)))
    for pattern, plainer in _REWORDED:
        text = re.sub(pattern, plainer, text, flags=re.IGNORECASE)
    field, unit = _named(text)
    if field in GAUGES and is_absolute and not getattr(UNITS.get(normalised(unit)), "basis", None):
        unit = f"{unit} abs".strip()
    if "%" in text and "flow" in words(text):  # a share of the rated flow
        return Column(IGNORE)
    if field in COLUMNS and "%" in unit and COLUMNS[field][0].us:
        return None
    by_its_unit_alone = _key(words(in_english(name_and_unit(text)[0]))) not in _FIELDS
    return Column(field, "" if unit in ("-", "pu") else unit, rank=int(by_its_unit_alone)) if field else None


def dimensions_lacking(fields: Collection[str]) -> frozenset[str]:
    """Those in which a column that isn't used could change a result, given the fields that are."""
    would_give = {"speed": FOR_SPEED, "density": ("sg",), **dict.fromkeys(("power", "torque", "current"), FOR_POWER)}
    return frozenset(dimension for dimension, some in would_give.items() if not any(each in fields for each in some))


def _settle(part: Part) -> None:
    """A flow or a gauge may be given again, in a second unit."""
    for field in {each.field for each in part.used().values()} - set(BY_PHASE):
        part.keep_best(list(part.used(field)), COLUMNS[field][0])


TEST = Subject(
    "test",
    {field: kind for field, (kind, _) in COLUMNS.items()},
    record_column,
    {"flow": frozenset({"flow"}), "head": frozenset({*FOR_HEAD, "discharge_pressure"})},
    dimensions_lacking(()),
    _settle,
)
