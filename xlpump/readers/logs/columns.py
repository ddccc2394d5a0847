"""The columns of a duty table or a logger's export."""

import re
from dataclasses import replace
from functools import lru_cache

from xlpump.errors import MappingError, quoted
from xlpump.readers.logs.times import is_a_time
from xlpump.readers.tables.headings import IGNORE, Column, Vocabulary, dimension_of, name_and_unit, words
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.parts import Part, Subject
from xlpump.readers.tables.table import Row
from xlpump.units import Kind, kinds
from xlpump.units.table import plain_text

IN_A_YEAR = {"day": 365, "week": 365 / 7, "month": 12, "year": 1}
HOURS = {"hours": "", **{f"hours_per_{period}": period for period in IN_A_YEAR}}
PERIODS = {f"{period}s_per_year": period for period in ("day", "week", "month")}
FIELDS: dict[str, Kind | None] = {
    "flow": kinds.FLOW,
    **dict.fromkeys(HOURS, kinds.HOURS.but(percent="rate")),
    **dict.fromkeys((*PERIODS, "tariff"), kinds.NUMBER),
    **dict.fromkeys(("time", "date", "quality")),
}
_NAMES = {
    "flow": "demand|duty flow|average flow|avg flow|flow demand",
    "hours": "duration|hrs|running hours|run time|h",
    "time": "timestamp|date time|datetime|time stamp|hour|hour year",
    "date": "day",
    "tariff": "price|energy price|electricity price|cost|electricity tariff|energy cost",
}
_FURTHER = {
    "hours": "runtime|run hours|hours run|running time|time run|hours operation",
    "time": "elapsed time|local time|ts|utc|time utc",
    "quality": "quality",
}
_VOCABULARY = Vocabulary(_NAMES, _FURTHER, {name: kind for name, kind in FIELDS.items() if name != "tariff"})
_PRICE_UNIT = re.compile(r"(?i)\s*[(\[]?\s*((?:euro |us )?[^\s(\[]*?)\s*(?:/|\bper\b)\s*([km])wh\s*[)\]]?$")
_SHARE_OF_TIME = re.compile(
    r"(?i)(?=.*(%|percent))([\s()\[\],%]|percent(age)?|share|of|the|year|time|running|operating)+"
)
_PERIOD_NAMES = {
    "day": "d|day|tag|jour|j|d[ií]a",
    "week": "w|wk|week|woche|semaine|semana",
    "month": "month|mo|monat|mois|m[eê]s",
}
_PERIOD_NAMES["year"] = "y|yr|year|a|annum|jahr|an|a[nñ]o"
_ADJECTIVES = {"day": "daily", "week": "weekly", "month": "monthly", "year": "(yearly|annual)"}
_WHOLE_MONEY = re.compile(r"(?i)[a-z]{0,2}[$€£¥₹]|euros?|dollars?|kr|zł|price|tariff|cost|(?-i:[A-Z]{3})|")
_HUNDREDTHS = re.compile(
    r"(?i)(€|eur|euro|us|\$)? ?(c|cts?|cents?|centimes?|c[eé]ntimos?|centavos?|¢|p|pence|rp|[öø]re)\.? ?(€|eur|\$|usd)?"
)
_PERIODS_A_YEAR = re.compile(r"(?i)(?:operating |running )?(day|week|month)s ?(?:/|per|a) ?(?:year|yr|annum)")
BAD_QUALITY = re.compile(r"(?i)\b(bad|invalid|fail|error|time ?out|no data)")
_GOOD_QUALITY = re.compile(r"(?i)(good|ok|valid)\b")
_DEAREST_KWH = 2.0  # a "cost" above this is a sum for the row
_NOT_THE_FLOW = {"sp", "setpoint", "set", "total", "totalizer", "totaliser", "min", "max", "alarm", "limit", "target"}


def _hours_of_a_period(text: str) -> Column | None:
    for period, names in _PERIOD_NAMES.items():
        rest = re.sub(rf"(?i)(\s*/\s*|\b(per|a|an|pro|par|por|al) )({names})\b|\b{_ADJECTIVES[period]}\b", "", text)
        found = _VOCABULARY.column(rest.strip()) if rest != text else None
        if found and (found.field == "hours" or (found.field == "time" and found.dimension == "time")):
            return replace(found, field=f"hours_per_{period}")
    return None


@lru_cache(maxsize=4096)
def log_column(heading: str) -> Column | None:
    text = plain_text(heading[:200])
    if _SHARE_OF_TIME.fullmatch(text):
        return Column("hours", "%", rank=3)
    if counted := _PERIODS_A_YEAR.fullmatch(text):
        return Column(f"{counted[1].lower()}s_per_year")
    priced = _PRICE_UNIT.search(text)
    if priced and (found := _VOCABULARY.column(text[: priced.start()] or "tariff")) and found.field == "tariff":
        return Column("tariff", priced[0].strip(" ()[]"))
    if found := _hours_of_a_period(text) or _VOCABULARY.column(text):
        return found
    # A historian heads a column with its instrument's tag.
    name, unit = ("", text) if dimension_of(text) == "flow" else name_and_unit(text)
    dimension, said = dimension_of(unit), set(words(in_english(name)))
    if said & {"quality", "status"}:
        return Column("quality", rank=2) if "quality" in said and "flow" in said else None
    if dimension in ("flow", "mass flow") or ("flow" in said and not unit and "%" not in text and len(said) < 5):
        return Column(IGNORE) if said & _NOT_THE_FLOW else Column("flow", unit, rank=2)
    return None


def _find_the_quality(part: Part, rows: list[Row]) -> None:
    """A column that says Good or Bad, whatever its heading. Where each tag has one, the flow's is the next after it."""
    flow = min(part.used("flow"), key=lambda at: part.columns[at].rank, default=0)
    marked = list(part.used("quality"))
    for at in (at for at, column in part.columns.items() if not (column.field or "field" in column.given)):
        cells = [str(row.cells[at]) for row in rows if at in row.cells]
        if 2 * sum(bool(_GOOD_QUALITY.match(cell) or BAD_QUALITY.match(cell)) for cell in cells) > len(cells):
            marked.append(at)
    for place, at in enumerate(sorted(marked, key=lambda at: (not part.columns[at].given, at < flow, at))):
        part.propose(at, field=IGNORE if place else "quality", unit="")


def _settle(part: Part) -> None:
    rows = [row for row in part.rows[:50] if len(row.cells) > 1]
    _find_the_quality(part, rows)
    if not part.used("time", "date", *HOURS):  # a column of times needs no heading
        for at in (at for at, column in part.columns.items() if not column.field):
            if 2 * sum(is_a_time(row.cells.get(at)) for row in rows) > len(rows):
                part.propose(at, field="time")
                break
    for at, column in part.used("tariff").items():
        is_a_sum = "cost" in words(column.heading) and not _PRICE_UNIT.search(column.unit)
        if is_a_sum and (part.numbers(at).values > _DEAREST_KWH).any():
            part.propose(at, field=IGNORE)
    for fields in (*([each] for each in FIELDS if each not in HOURS), list(HOURS)):
        if len(rivals := list(part.used(*fields))) > 1:
            part.keep_best(rivals, FIELDS[fields[0]])


LOG = Subject(
    "log",
    FIELDS,
    log_column,
    {"flow": frozenset({"flow"})},
    frozenset({"flow", "mass flow", "time"}),
    _settle,
    stated=("hours_per_year",),
)


def price_factor(unit: str) -> float:
    """From the column's unit to whole money for a kWh."""
    priced = _PRICE_UNIT.search(unit)
    money, energy = (priced[1], priced[2].lower()) if priced else (unit, "k")
    in_hundredths = _HUNDREDTHS.fullmatch(money) or money in ("GBp", "GBX")
    if not (in_hundredths or _WHOLE_MONEY.fullmatch(money)):
        raise MappingError(f"the tariff's unit {quoted(unit)} is not known: write one such as $/kWh, c/kWh or EUR/MWh")
    return (0.01 if in_hundredths else 1) / (1000 if energy == "m" else 1)
