"""The columns of a duty table or a logger's export."""

import re
from dataclasses import replace
from functools import lru_cache

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, quoted
from xlpump.readers.tables import leftovers
from xlpump.readers.tables.headings import Heading, Vocabulary, name_and_unit, words
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.table import Row, Table
from xlpump.units.table import UNITS, normalised, plain_text

_NAMES = {
    "flow": "demand|duty flow|average flow|avg flow|flow demand",
    "hours": "duration|hrs|hours per year|hours a year|hours year|annual hours|running hours|run time|h",
    "time": "timestamp|date time|datetime|time stamp|hour|hour year",
    "date": "day",
    "tariff": "price|energy price|electricity price|cost|electricity tariff|energy cost",
}
_FURTHER = {
    "hours": "runtime|run hours|hours run",
    "time": "elapsed time|local time|ts|utc|time utc",
    "quality": "quality",
}
FIELDS = (*_NAMES, "quality")
_VOCABULARY = Vocabulary(_NAMES, _FURTHER, timed=True)
_PRICE_UNIT = re.compile(r"(?i)\s*[(\[]?\s*((?:euro |us )?[^\s(\[]*?)\s*(?:/|\bper\b)\s*([km])wh\s*[)\]]?$")
_SHARE_OF_TIME = re.compile(
    r"(?i)(?=.*(%|percent))([\s()\[\],%]|percent(age)?|share|of|the|year|time|running|operating)+"
)
_PERIODS = {
    "day": "d|day|tag|jour|j|d[ií]a",
    "week": "w|wk|week|woche|semaine|semana",
    "month": "month|mo|monat|mois|m[eê]s",
}
_PERIODS["year"] = "y|yr|year|a|annum|jahr|an|a[nñ]o"
_ADJECTIVES = {"day": "daily", "week": "weekly", "month": "monthly", "year": "yearly"}
IN_A_YEAR = {"day": 365, "week": 365 / 7, "month": 12, "year": 1}
_WHOLE_MONEY = re.compile(r"(?i)[a-z]{0,2}[$€£¥₹]|euros?|dollars?|kr|zł|price|tariff|cost|(?-i:[A-Z]{3})|")
_HUNDREDTHS = re.compile(
    r"(?i)(€|eur|euro|us|\$)? ?(c|cts?|cents?|centimes?|c[eé]ntimos?|centavos?|¢|p|pence|rp|[öø]re)\.? ?(€|eur|\$|usd)?"
)
_ON_TIME_OR_MONEY = re.compile(
    r"\b(hours|days|weeks|months|shifts|availability|utili[sz]ation|price|tariff|cost)\b\D{0,25}\d(?!\d*[-/:])"
    r"|\d{3} ?(h|hrs?|hours|days)\b|\d ?(h|hrs?|hours|days|weeks|months|shifts) ?(/|per|a )|/ ?[km]wh"
)
_PERIODS_A_YEAR = re.compile(r"(?i)(?:operating |running )?(day|week|month)s ?(?:/|per|a) ?(?:year|yr|annum)")
_NOT_THE_FLOW = {"sp", "setpoint", "set", "total", "totalizer", "totaliser", "min", "max", "alarm", "limit", "target"}


def _hours_of_a_period(text: str) -> Heading | None:
    for period, names in _PERIODS.items():
        rest = re.sub(rf"(?i)(\s*/\s*|\b(per|a|an|pro|par|por|al) )({names})\b|\b{_ADJECTIVES[period]}\b", "", text)
        if rest != text and (found := _VOCABULARY.heading(rest.strip())) and found.field == "hours":
            return replace(found, label=period, text=text)
    return None


@lru_cache(maxsize=4096)
def log_heading(typed: str) -> Heading | None:
    text = plain_text(typed[:200])
    if _SHARE_OF_TIME.fullmatch(text):
        return Heading("hours", "%", text=text)
    if counted := _PERIODS_A_YEAR.fullmatch(text):
        return Heading("periods", label=counted[1].lower(), text=text)
    priced = _PRICE_UNIT.search(text)
    if priced and (found := _VOCABULARY.heading(text[: priced.start()] or "tariff")) and found.field == "tariff":
        return Heading("tariff", priced[0].strip(), text=text)
    if found := _hours_of_a_period(text) or _VOCABULARY.heading(text):
        return found
    # A historian heads a column with its instrument's tag.
    name, unit = name_and_unit(text)
    known, said = UNITS.get(normalised(unit)), set(words(in_english(name)))
    is_a_flow = known.dimension in ("flow", "mass flow") if known else "flow" in said and not unit and len(said) < 5
    return Heading("flow", unit, text=text, further=True) if is_a_flow and not said & _NOT_THE_FLOW else None


def on_prose(table: Table, row: Row, skipped: str = "it was not read") -> Remark:
    """Around a log, a figure of hours or money could change a result too."""
    remark, text = leftovers.on_prose(table, row, skipped), in_english(table.text_of(row)[:500])
    return remark._replace(matters=remark.matters or bool(_ON_TIME_OR_MONEY.search(text)))


def is_per_energy(heading: Heading) -> bool:
    return bool(_PRICE_UNIT.search(heading.unit))


def price_factor(unit: str) -> float:
    """From the column's unit to whole money for a kWh."""
    priced = _PRICE_UNIT.search(unit)
    money, energy = (priced[1], priced[2].lower()) if priced else (unit, "k")
    in_hundredths = _HUNDREDTHS.fullmatch(money) or money in ("GBp", "GBX")
    if not (in_hundredths or _WHOLE_MONEY.fullmatch(money)):
        raise InputError(f"the tariff's unit {quoted(unit)} is not known: write one such as $/kWh, c/kWh or EUR/MWh")
    return (0.01 if in_hundredths else 1) / (1000 if energy == "m" else 1)
