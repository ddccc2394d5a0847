"""What a reader doesn't use: whether it is harmless, or could change a result. In doubt, it could."""

import re
from collections.abc import Container, Iterable
from typing import Any

from xlpump.circuit.model.reading import ColumnRead, Remark
from xlpump.errors import quoted
from xlpump.readers.tables.header import Header
from xlpump.readers.tables.headings import Mapped, bare_unit, name_and_unit, words
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric
from xlpump.units.table import UNITS, normalised, plain_text

_DIMENSIONS = {"flow", "mass flow", "pressure", "length", "temperature", "density", "specific gravity", "speed"}
_DIMENSIONS |= {"viscosity", "kinematic viscosity", "fraction", "gradient", "pressure gradient", "velocity"}
_HYDRAULIC = {"flow", "flows", "head", "heads", "tdh", "pressure", "pressures", "npsh", "npsha", "npshr", "loss", "dp"}
_HYDRAULIC |= {"drop", "lift", "elevation", "elevations", "levels", "static", "temperature", "temperatures", "density"}
_HYDRAULIC |= {"sg", "gravity", "viscosity", "vapor", "margin", "efficiency", "speed", "solids", "slurry", "altitude"}
_HYDRAULIC |= {"vacuum", "boiling", "capacities", "values", "figures", "power", "curve", "curves", "atmospheric"}
_HYDRAULIC |= {"concentration", "gallons", "werte", "valeurs", "valores", "masl", "amsl", "asl"}
# With one of those, these make a statement of a title.
_STATEMENT = {"are", "is", "not", "add", "shall", "must", "per", "each", "for", "based", "given", "all", "to", "be"}
_STATEMENT |= {"include", "includes", "exclude", "excludes", "including", "excluding", "absolute", "gauge", "only"}
_STATEMENT |= {"sind", "ist", "sont", "est", "son", "sao", "por", "par", "pro", "corrected", "multiply", "revised"}
_STATEMENT |= {"volume", "fur", "gilt", "pour", "para"}
_SHARED_DUTY = re.compile(
    r"(?i)parallel|paralelo|\b(in|en|em) s[eé]ries?\b|\d ?[x×] ?(?!100)\d+ ?%"
    r"|\b(two|three|both|[2-9]) (pumps )?(running|operating|duty|in operation)|for (two|three|both|[2-9]) pumps"
    r"|\b(cancell?ed|deleted|superseded|obsolete|void)\b"
    r"|\b(beide pumpen|deux pompes|ambas|(number|no\.?) of pumps\W*[2-9])"
)
_OF_THE_DUTY = re.compile(
    r"(?i)\b((bubble|boiling) ?point|saturated|suction lift|water (run|test)|(sized?|suitable|rated) for water"
    r"|also (pumps|handles|used for)|mixture|\d\d?/\d\d? [a-z]+/[a-z]+)\b"
)
_NUMBERED_NAME = re.compile(r"(?i)\b(unit|area|section|train) \d+\b|\b\w+(-\w+){3,}")  # the second is a document's
_QUANTITY = re.compile(r"(?<![\w.,/-])-?\d[\d.,]* ?([^\s\d,;:)][^\s,;:)]*)")
_TOTAL = re.compile(
    r"(?i)((area|unit|plant|grand|sub|zwischen|sous|end|annual|yearly|weighted|overall)[ -]?)?"
    r"(totals?|totaux|totales|sum|summe|somme|suma|soma|gesamt\w*|average|overall|σ)"
    r"([ :(].*)?"
)
# Headings of what no calculation takes, whatever other words they have.
_NEVER_USED = (
    "diagram|drawing|dwg|document|nozzle|flange|connection|noise|sound|ambient|hydrotest|test pressure|seal|bearing"
    "|design temperature|motor speed|driver speed|hydraulic power|absorbed power|shaft power|brake power|power factor"
    "|power supply|temperature class|pressure class|pressure rating|baseplate|dimensions|ph|flash"
    "|duty standby"
)
_OF_RECORDS = (
    "area unit location plant building room system train client customer sheet page rev revision date status po order"
    " requisition cost price budget weight colour color paint voltage volts phase phases frequency hz current amps ip"
    " enclosure class rating size dn nps plan coupling lubrication spec specification standard code quantity qty spare"
    " spares standby installed supplier serial year criticality item row index seq sl sr reference ref frame poles no"
    " insulation zone bhp bkw pid pfd by owner discipline package lead contact pos tag id asset sap wbs line point"
)


def is_a_total(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(cell))


def _is_hydraulic_unit(text: str) -> bool:
    unit = UNITS.get(normalised(text))
    return unit is not None and unit.dimension in _DIMENSIONS


def _states_a_quantity(text: str) -> bool:
    units = (found[1].rstrip(".") for found in _QUANTITY.finditer(re.sub(r"\d ?[x×] ?100 ?%", "", text)))
    # A lone letter after a number is more often part of a name, as in 101F.
    return any(_is_hydraulic_unit(unit) and unit not in ("in", *"PKRCFM'") for unit in units) or bool(
        _SHARED_DUTY.search(text)
    )


def _words(text: str) -> set[str]:
    plain = re.sub(r"(?i)p ?& ?id|p\.o\.", "pid", text[:1000])
    return set(words(in_english(re.sub(r"(?i)\b[a-z]{1,4}-?\d+\w*", " ", plain)).replace("@", " ")))


def prose_matters(text: str) -> bool:
    """Of a title, a note or a stray cell."""
    text = _NUMBERED_NAME.sub(" ", plain_text(text[:1000]))
    found = _words(text)
    if _OF_THE_DUTY.search(text):
        return True
    if "dba" in found and not found & _HYDRAULIC:  # noise, at a distance
        return False
    has_unit = any(len(word) > 2 and _is_hydraulic_unit(word) for word in re.split(r"[\s,;:()\[\]]+", text))
    stated = found & _STATEMENT or re.search(r"(?<![\w-])\d", text)
    names_a_unit = has_unit and ("in" in found or bool(re.search(r"[(\[]", text)))
    return _states_a_quantity(text) or names_a_unit or bool(found & _HYDRAULIC and (stated or has_unit))


def shares_a_duty(text: str) -> bool:
    """Whether it says that a row is for several pumps, or for none."""
    return bool(_SHARED_DUTY.search(text[:1000]))


def cell_matters(heading: str, cell: Any) -> bool:
    """Of a cell under a heading that isn't used."""
    if cell is None or is_dash(cell):
        return False
    name, unit = name_and_unit(plain_text(heading))
    found, text = _words(name), plain_text(str(cell)[:1000])
    if any(set(phrase.split()) <= found for phrase in _NEVER_USED.split("|")):
        return False
    if unit == "weeks":  # of delivery
        return False
    telling = found - {"no", "line", "unit"} or found
    on_record = bool(telling & set(_OF_RECORDS.split())) and not found & {"running", "operating", "duty", "length"}
    if found & _HYDRAULIC or (_is_hydraulic_unit(bare_unit(unit or name)) and not found & {"size", "dn", "nps"}):
        return True
    if on_record or heading.strip() == "#":
        return shares_a_duty(text)
    if re.fullmatch(r"\d ?[x×] ?100 ?%", text):  # each pump takes the whole duty
        return False
    return is_numeric(cell) or prose_matters(text) or bool(_words(text) & _HYDRAULIC and len(text.split()) < 3)


def on_prose(table: Table, row: Row, skipped: str = "it was not read") -> Remark:
    text = table.text_of(row)
    remark = table.remark(row.number, None, f"{skipped}: {text[:200]!r}", prose_matters(text))
    return remark._replace(is_routine=table.is_comment(row))


def on_sheet(table: Table, why: str, matters: bool | None = None) -> Remark:
    """Of a sheet that was not read."""
    if matters is None:
        matters = any(prose_matters(table.text_of(row)) for row in table.rows[:200])
    return Remark(f"sheet {table.sheet}", f"it {'is hidden' if table.is_hidden else why}, and was not read", matters)


def unused_columns(table: Table, header: Header, rows: Iterable[Row], used: Iterable[int]) -> dict[int, str]:
    """Their headings. One that has cells and no heading gets an empty text."""
    named = {**header.ignored, **{column: heading.text for column, heading in header.columns.items()}}
    unheaded = {column: "" for row in rows for column in row.cells}
    return {column: text for column, text in sorted((unheaded | named).items()) if column not in set(used)}


def on_cell(table: Table, row: Row, column: int, heading: str, mapped: Mapped) -> Remark | None:
    """Of a cell in a column that isn't used, if it could matter and the user hasn't said to ignore it."""
    if mapped.naming(heading) is not None or not cell_matters(heading, row.cells.get(column)):
        return None
    under = f"under {quoted(heading)}" if heading else "under no heading"
    return table.remark(row.number, column, f"{quoted(row.cells[column])} {under} was not used", True)


def columns_read(
    table: Table, header: Header, meanings: dict[int, str], unused: dict[int, str]
) -> tuple[ColumnRead, ...]:
    def read(column: int) -> ColumnRead:
        place = table.where(None, column)
        if column not in meanings:
            return ColumnRead(place, unused[column], "")
        return ColumnRead(place, header.columns[column].text, meanings[column], header.columns[column].unit)

    return tuple(map(read, sorted({*meanings, *unused})))


def on_marks(table: Table, row: Row, counting: Container[int]) -> list[Remark]:
    """Footnotes, comments and what is struck out. In a column that results don't rest on, it depends what they say."""
    return [
        remark if column in counting else remark._replace(matters=remark.matters and prose_matters(remark.text))
        for column in sorted({*row.cells, *table.marked_columns(row.number)})
        for remark in table.remarks_on(row, column)
    ]


def on_header(table: Table, header: Header, counting: Container[int]) -> list[Remark]:
    return [each for row in table.rows[header.first : header.body] for each in on_marks(table, row, counting)]
