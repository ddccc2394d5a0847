"""Everything on a live workbook's forms that is refused or still needed. The case reader stops at the first."""

from __future__ import annotations

import re
from collections.abc import Iterator

from xlpump.errors import InputError, quoted
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import CLOSING_ROW
from xlpump.readers.cases.filled_forms import MISSING, FilledForms, Input, Record, Slip
from xlpump.readers.cases.fluid_table import read_fluid
from xlpump.readers.cases.section import Context, Section, by_path
from xlpump.readers.tables.table import USUAL
from xlpump.units import System, is_blank, read
from xlpump.units.liquid_names import find_liquid

# For each kind of item, the inputs of which it takes one. The first is the one to ask for.
_ONE_OF = {
    "pipe": (("line",), ("size", "inside_diameter", "outside_diameter"), ("length",)),
    "equipment": (("line",), ("kind",), ("drop", "cv", "bore")),
}


def _has(record: Record, *keys: str) -> bool:
    return any(key in record and not is_blank(record[key].value) for key in keys)


def _unreadable(at: Input, system: System) -> Iterator[Slip]:
    if is_blank(at.value) or (at.field.key == "vapor_pressure" and str(at.value).strip().lower() == "boiling"):
        return
    try:
        if not (kind := at.field.number):
            at.field.read(at.value)
        elif not str(at.value).startswith(CLOSING_ROW):
            read(at.value, kind.but(percent="curve") if kind.percent and not at.name else kind, system, WATER_DENSITY)
    except InputError as error:
        yield Slip(at, str(error))


def _of_the_liquid(typed: Record, system: System) -> Iterator[Slip]:
    raw = {key.removeprefix("fluid."): at.value for key, at in typed.items() if key.startswith("fluid.")}
    try:
        unknown = read_fluid(Section(Context(system, by_path, USUAL), raw, schema.FLUID)).unknown
    except InputError:  # the case reader says why
        return
    if not unknown or "fluid.name" not in typed:
        return
    name, temperature = typed["fluid.name"], typed["fluid.temperature"]
    if is_blank(name.value) and len(unknown) == 3:
        yield from (Slip(each, MISSING) for each in (name, temperature) if is_blank(each.value))
        return
    if not is_blank(name.value) and find_liquid(str(name.value)) and is_blank(temperature.value):
        yield Slip(temperature, MISSING)
        return
    for what, reason in unknown.items():
        why = reason.partition(": ")[2]
        if not is_blank(name.value) and not find_liquid(str(name.value)):
            hint = re.search(r"\. Did you mean[^?]*\?", why)
            why = f"{quoted(name.value)} isn't a known liquid{hint[0] if hint else ''}"
        yield Slip(typed[f"fluid.{what}"], f"{MISSING}: {why}" if why else MISSING)


def still_needed(filled: FilledForms) -> Iterator[Slip]:
    """What the head and the NPSHA wait for. A case may do without some of it, and then has fewer answers."""
    typed = filled.singles
    yield from _of_the_liquid(typed, filled.system or System.SI)
    if "suction.pressure" in typed:
        sides = [] if _has(typed, "duty.head", "duty.npsha", "duty.at_nozzles") else ["suction", "discharge"]
        wanted = ["flow.normal", *(f"{side}.{key}" for side in sides for key in ("pressure", "elevation"))]
        yield from (Slip(typed[key], MISSING) for key in wanted if not _has(typed, key))
    for table in ("node", "line"):
        rows = [record for each, record in filled.items if each == table]
        if rows and all(
            is_blank(record["name"].value) or str(record["name"].value).startswith(CLOSING_ROW) for record in rows
        ):
            yield Slip(rows[0]["name"]._replace(words=f"the {table}s"), MISSING)
    for table, record in filled.items:
        for keys in _ONE_OF.get(table.rpartition(".")[2], ()) if _has(record, *record) else ():
            if keys[0] in record and not _has(record, *keys):
                yield Slip(record[keys[0]], f"{MISSING}: see its Suggested size" if keys[0] == "size" else MISSING)


def slips_of(filled: FilledForms, refusal: Slip) -> list[Slip]:
    """Where the case was refused: each cell's first slip, and then what is missing."""
    system = filled.system or System.SI
    found = [*filled.slips, *(slip for at in filled.inputs for slip in _unreadable(at, system)), *still_needed(filled)]
    by_place = {slip.at and slip.at.place: slip for slip in reversed(found)}
    is_said = any(not slip.is_missing or refusal.is_missing or not refusal.at for slip in found)
    if not is_said:
        by_place.setdefault(refusal.at and refusal.at.place, refusal)
    order = {id(slip): at for at, slip in enumerate((*found, refusal))}
    return sorted(by_place.values(), key=lambda slip: (slip.is_missing, order[id(slip)]))
