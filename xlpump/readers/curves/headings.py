"""The headings of a curve file."""

import math
import re
from dataclasses import replace
from functools import lru_cache

from xlpump.errors import InputError
from xlpump.hydraulics.curves import QUANTITIES
from xlpump.readers.tables.header import Header
from xlpump.readers.tables.headings import Heading, Vocabulary, bare_unit, name_and_unit, words
from xlpump.units import kinds, read
from xlpump.units.table import UNITS, is_unit, normalised, plain_text

LABEL_NAMES = {
    "diameter": "impeller|impeller diameter|trim|impeller size|impeller trim|d|d2",
    "speed": "rpm|n|revolutions|rotational speed",
    "model": "name|curve|curve name|pump|type",
}
LABELS = tuple(LABEL_NAMES)
FIELDS = ("flow", *QUANTITIES, *LABELS)
_VOCABULARY = Vocabulary(
    {
        "flow": "discharge|flow q|v",
        "head": "h|tdh|total head|total dynamic head|differential head|pressure|pressure rise|differential pressure|dp",
        "efficiency": "e|hydraulic efficiency",
        "power": "bhp|shaft power|brake power|brake horsepower|absorbed power|power p2|p2|bkw|power input",
        "npshr": "npsh|npsh r|npsh required|npsh3",
        **LABEL_NAMES,
    },
    {"power": "required power|horsepower", "model": "model name"},
)
_SG = re.compile(
    r"(?i)[,(\[]?\s*(?:@|\b(?:at|for)\b)?\s*\b(?:s\.?g\.?|specific gravity)\s*[=:]?\s*(\d?[.,]\d+|\d)(?![\d.,])[)\]]?"
)
DIAMETER = re.compile(
    r"(?i)(?:ø|⌀|\bd\s*=?)?\s*(?<![\d.,/])(\d+[- ]\d{1,2}/\d{1,2}|\d+(?:[.,]\d+)?)"
    r" ?(mm\b|in(?:ch)?\b|\")(?!\s*(?:h2o|hg|wc))"
)
SPEED = re.compile(r"(?i)(?:\bn\s*=)?\s*(?<![\d.,])(\d[.,]\d{3}|\d{3,5}(?:\.\d{1,2})?) ?(?:rpm\b|1/min|r/min|min-1)")
_DIGITISED = re.compile(
    r"(?i)(?P<npshr>npsh[r3]?)|(?P<efficiency>eff(?:iciency)?|eta(?![a-z])|rendi?e?m[a-z]*|wirkungsgrad)"
    r"|(?P<power>power|bhp|pot[eê]ncia|puissance|leistung)|(?P<head>head|tdh|altura|hauteur|förderhöhe)"
)


def diameter_in(text: str) -> float:
    found = DIAMETER.search(text)
    return _figure(f"{found[1].replace(',', '.')} {found[2]}", kinds.DIAMETER) if found else math.nan


def speed_in(text: str) -> float:
    found = SPEED.search(text)
    return _figure(re.sub(r"[.,](?=\d{3})", "", found[1]), kinds.SPEED) if found else math.nan


def sg_in(text: str) -> str:
    found = _SG.search(text)
    return found[1].replace(",", ".") if found else ""


def _figure(text: str, kind: kinds.Kind) -> float:
    try:
        return read(text, kind, None)
    except InputError:
        return math.nan


@lru_cache(maxsize=4096)
def curve_heading(text: str) -> Heading | None:
    """A heading such as "Head (m)", or "Head 250 mm (m)" where a file holds several curves."""
    typed = plain_text(text)[:200]
    text = _SG.sub("", typed).strip()
    if is_unit(unit := bare_unit(text)) and UNITS[normalised(unit)].dimension == "flow":  # "GPM"
        return Heading("flow", unit, text=typed)
    if re.match(
        r"(?i)((power|input|leistung\w*)\s*)*p1\W+(kw|hp|w)\b", text
    ):  # the motor's input, where P2 is the shaft's
        return None
    labels = [found[0].strip() for pattern in (DIAMETER, SPEED) if (found := pattern.search(text))]
    rest = (
        re.sub(
            r"(?i)\(\s*\)|\[\s*\]|@|\b(at|impeller|trim|dia|diameter|speed)\b",
            " ",
            SPEED.sub(" ", DIAMETER.sub(" ", text)),
        )
        if labels
        else text
    )
    heading = _VOCABULARY.heading(rest.strip(" ,-"))
    if heading is None:  # "Head A", "Q2"
        name, unit = name_and_unit(rest)
        named = re.fullmatch(r"(?i)(.*?[a-z])[ _-]*(\d{1,4}|(?<=[ _-])[a-z])", name.strip())
        if named and (heading := _VOCABULARY.heading(named[1])) and heading.field not in LABELS:
            heading, labels = replace(heading, unit=heading.unit or unit), [*labels, named[2]]
        else:
            return None
    if heading.field == "head" and heading.unit.lower() in (
        "kw",
        "hp",
        "w",
        "bhp",
        "cv",
        "ps",
        "ch",
    ):  # P is pressure or power
        heading = replace(heading, field="power")
    return replace(heading, label=", ".join(labels), text=typed)


def may_be_electrical(heading: Heading) -> bool:
    """To ISO 9906 a pump's power input is the shaft's, but a catalogue often means the motor's."""
    found = set(words(heading.text))
    is_input = heading.field == "power" and found & {"input", "leistungsaufnahme"}
    return bool(is_input) and not (heading.mapped or found & {"pump", "pumpe", "shaft", "p2"})


def without_motors_power(header: Header) -> Header:
    """Beside the shaft's power, an input power is the motor's."""
    inputs = {at: each.text for at, each in header.columns.items() if may_be_electrical(each)}
    rest = {at: each for at, each in header.columns.items() if at not in inputs}
    has_shafts = any(each.field == "power" for each in rest.values())
    return replace(header, columns=rest, ignored=header.ignored | inputs) if has_shafts else header


def digitised_heading(dataset: str) -> Heading:
    """A WebPlotDigitizer dataset's quantity and curve, from its name. One with no quantity in it is a head."""
    name, unit = name_and_unit(dataset)
    name, unit = (name, unit) if is_unit(unit) and not name[-1:].isdigit() else (dataset, "")
    found = _DIGITISED.search(name)
    label = re.sub(r"(?i)(x|vs\.?|_)?\s*flow|default dataset", "", _DIGITISED.sub("", name)).strip(" _-,")
    return Heading(found.lastgroup or "" if found else "head", unit, label, dataset)


def label_text(value: float | str) -> str:
    return re.sub(r"\.0(?= |$)", "", str(value))
