"""The headings of a curve file, and the speeds and diameters that name its curves."""

import math
import re
from dataclasses import replace
from functools import lru_cache

from xlpump.errors import InputError
from xlpump.hydraulics.curves import QUANTITIES
from xlpump.readers.schema import CURVE_KINDS
from xlpump.readers.tables.headings import IGNORE, Column, Vocabulary, bare_unit, dimension_of, name_and_unit
from xlpump.readers.tables.parts import Part
from xlpump.readers.tables.table import Table, is_numeric
from xlpump.units import Kind, kinds, read
from xlpump.units.table import is_unit, plain_text

LABEL_NAMES = {
    "diameter": "impeller|impeller diameter|trim|impeller size|impeller trim|trim diameter|d|d2|ø|impeller ø",
    "speed": "rpm|n|revolutions|rotational speed",
    "model": "name|curve|curve name|pump|type",
}
LABELS = (*LABEL_NAMES, "name")  # the last is any other column that tells curves apart
PER_STAGE = {"head_per_stage": "head", "power_per_stage": "power"}
OWN_FLOWS = {f"{quantity}_flow": quantity for quantity in QUANTITIES}
VALUES = (*QUANTITIES, *PER_STAGE)
FLOWS = ("flow", *OWN_FLOWS)
FIELDS: dict[str, Kind | None] = {
    "flow": kinds.FLOW,
    **CURVE_KINDS,
    **{name: CURVE_KINDS[quantity] for name, quantity in PER_STAGE.items()},
    **dict.fromkeys(OWN_FLOWS, kinds.FLOW),
    "diameter": kinds.DIAMETER,
    "speed": kinds.SPEED.but(percent="rate"),
    "model": None,
    "name": None,
}
_HEADS = "h|tdh|total head|total dynamic head|differential head"
_NPSH = "npshr|npsh|npsh r|npsh required|npsh3"
_POWERS = "bhp|shaft power|brake power|brake horsepower|absorbed power|power p2|p2|bkw"


def _with(names: str, *more: str) -> str:
    return "|".join(f"{name} {word}" for name in names.split("|") for word in more)


_VOCABULARY = Vocabulary(
    {
        "flow": "discharge|flow q|v",
        "head": f"{_HEADS}|head h|pressure rise|differential pressure|dp",
        "efficiency": "e|hydraulic efficiency",
        "power": f"{_POWERS}|shaft power p2|p!",
        "npshr": _NPSH,
        "head_per_stage": _with(f"head|{_HEADS}", "stage", "per stage"),
        "power_per_stage": _with(f"power|hp|kw|{_POWERS}", "stage", "per stage"),
        "npshr_flow": _with(_NPSH, "flow", "flow for"),
        **{f"{each}_flow": f"flow for {each}" for each in ("head", "efficiency", "power")},
        **LABEL_NAMES,
    },
    {
        "head": "pressure|net!|net pressure|net head|developed head|total pressure|differential!|total developed head",
        "power": "required power|horsepower|hp|kw|shaft!|brake!|absorbed!|power input|power consumption|motor output",
        "efficiency": "bowl efficiency|stage efficiency|efficiency e",
        "npshr": "npsh 3|npshr 3|npsh3 required|npshreq|npshre|npsh erf",
        "model": "model name",
        # The gauges that a listed head was worked out from, and the motor's side of the power.
        IGNORE: "suction|suction pressure|discharge|discharge pressure|suction head|discharge head|velocity head|p1"
        "|power p1|power input p1|motor|motor power|motor input|motor efficiency|motor rating|total efficiency"
        "|efficiency motor|npsha|npsh available|system head|system curve|water power|slip|load",
    },
    FIELDS,
)
_SG = re.compile(
    r"(?i)[,(\[]?\s*(?:@|\b(?:at|for)\b)?\s*\b(?:s\.?g\.?|specific gravity)\s*[=:]?\s*(\d?[.,]\d+|\d)(?![\d.,])[)\]]?"
)
DIAMETER = re.compile(
    r"(?i)(?:ø|⌀|\bd\s*=?)?\s*(?<![\d.,/])(\d+[- ]\d{1,2}/\d{1,2}|\d+(?:[.,]\d+)?)"
    r" ?(mm\b|in(?:ch)?\b|\")(?!\s*(?:h2o|hg|wc))"
)
SPEED = re.compile(
    r"(?i)(?:\bn\s*=)?\s*(?<![\d.,])(\d[.,]\d{3}|\d{3,5}(?:\.\d{1,2})?) ?(?:rpm\b|(?:1|r|rev|u|tr|giri)/min|min-1)"
)
FREQUENCY = re.compile(r"(?i)(?<![\w./])(\d\d(?:\.\d)?) ?hz\b")
_BARE_DIAMETER = re.compile(r"(?i)[ø⌀] ?\d+(?:\.\d+)?")
_WHICH_TRIM = re.compile(r"(?i)[(\[]\s*(max(imum)?|min(imum)?|full|rated|selected|duty)\.?\s*[)\]]")
_DATASET = re.compile(
    r"(?i)(?P<npshr>npsh[r3]?)|(?P<efficiency>eff(?:iciency)?|eta(?![a-z])|rendi?e?m[a-z]*|wirkungsgrad)"
    r"|(?P<power>power|bhp|pot[eê]ncia|puissance|leistung)|(?P<head>head|tdh|altura|hauteur|förderhöhe)"
)


def _figure(text: str, kind: Kind) -> float:
    try:
        return read(text, kind, None)
    except InputError:
        return math.nan


@lru_cache(maxsize=4096)
def diameter_in(text: str) -> float:
    found = DIAMETER.search(text)
    return _figure(f"{found[1].replace(',', '.')} {found[2]}", kinds.DIAMETER) if found else math.nan


@lru_cache(maxsize=4096)
def speed_in(text: str) -> float:
    found = SPEED.search(text)
    return _figure(re.sub(r"[.,](?=\d{3})", "", found[1]), kinds.SPEED) if found else math.nan


def sg_in(text: str) -> str:
    found = _SG.search(text)
    return found[1].replace(",", ".") if found else ""


def without_figures(name: str) -> str:
    return SPEED.sub("", DIAMETER.sub("", name))


@lru_cache(maxsize=4096)
def curve_column(heading: str) -> Column | None:
    """A heading such as "Head (m)", or "Head 250 mm (m)" or just "250 mm" where a file holds several curves."""
    text, labels = _SG.sub("", plain_text(heading)[:200]).strip(), []
    if dimension_of(bare_unit(text)) == "flow":  # "GPM"
        return Column("flow", bare_unit(text))
    for pattern in (DIAMETER, SPEED, FREQUENCY, _BARE_DIAMETER):
        if found := pattern.search(text):
            labels.append(found[0].strip())
            text = pattern.sub(" ", text)
    if labels:
        text = _WHICH_TRIM.sub(" ", text)
        text = re.sub(r"(?i)\(\s*\)|\[\s*\]|@|\b(at|imp|impeller|trim|dia|diameter|speed)\b\.?", " ", text)
    text = " ".join(text.split()).strip(" ,-")
    if labels and (not text or (is_unit(bare_unit(text)) and dimension_of(bare_unit(text)) == "length")):
        return Column("head", bare_unit(text), curve=", ".join(labels), rank=3)
    column = _VOCABULARY.column(text)
    if column is None:  # "Head A", "Q2"
        name, unit = name_and_unit(text)
        named = re.fullmatch(r"(?i)(.*?[a-z])[ _-]*(\d{1,4}(?:\.\d+)?|(?<=[ _-])[a-z])", name.strip())
        column = named and _VOCABULARY.column(f"{named[1]} ({unit})" if unit else named[1])
        if not (named and column) or column.field in LABELS:
            return None
        labels.append(named[2])
    if not column.unit and (own := re.match(r"(?i)(bhp|hp|b?kw)\b", text)):
        column = replace(column, unit="kW" if "k" in own[1].lower() else "hp")
    return replace(column, curve=", ".join(labels), at="")


def _dataset(dataset: str) -> Column:
    """A WebPlotDigitizer dataset's quantity and curve, from its name. One with no quantity in it is a head."""
    name, unit = name_and_unit(dataset)
    name, unit = (name, unit) if is_unit(unit) and not name[-1:].isdigit() else (dataset, "")
    found = _DATASET.search(name)
    label = re.sub(r"(?i)(x|vs\.?|_)?\s*flow|default dataset", "", _DATASET.sub("", name)).strip(" _-,")
    return Column((found and found.lastgroup) or "head", unit, curve=label, heading=dataset, name=dataset)


def digitised(table: Table) -> Part | None:
    """WebPlotDigitizer's export: pairs of X and Y under their datasets' names, or two bare columns."""
    rows, columns = table.rows, {}
    for index, row in enumerate(rows[1:20], 1):
        if [str(cell).upper() for cell in row.cells.values()] == ["X", "Y"] * max(1, len(row.cells) // 2):
            for at in list(row.cells)[::2]:
                values = columns[at + 1] = _dataset(str(rows[index - 1].cells.get(at, "")))
                columns[at] = Column("flow", curve=values.curve, heading=f"{values.heading} X")
            return Part(
                table, row.number, dict(sorted(columns.items())), rows[index + 1 :], rows[: index - 1], False, True
            )
    if any(curve_column(str(cell)) for row in rows[:20] if len(row.cells) > 1 for cell in row.cells.values()):
        return None  # its headings are in a comment
    data = (row for row in rows if not table.is_comment(row))
    if not all(list(row.cells) == [0, 1] and all(map(is_numeric, row.cells.values())) for row in data):
        return None
    columns = {0: Column("flow", heading="X"), 1: Column("head", heading="Y")}
    return None if table.sheet and len(rows) < 3 else Part(table, rows[0].number, columns, rows, is_digitised=True)
