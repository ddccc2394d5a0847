"""Curve files: tables in text or a workbook, WebPlotDigitizer exports and EPANET input."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

from xlpump.circuit.model.reading import ColumnRead, Reading, Remark
from xlpump.errors import InputError, MappingError, quoted, require
from xlpump.files import read_bytes
from xlpump.hydraulics import NAN, heads
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.readers.curves.blocks import Block, blocks
from xlpump.readers.curves.columns import CURVE, quantity_of
from xlpump.readers.curves.epanet import epanet_curves, is_epanet
from xlpump.readers.curves.facts import Facts, from_mapping, read_facts
from xlpump.readers.curves.headings import FREQUENCY, diameter_in, sg_in, speed_in, without_figures
from xlpump.readers.curves.points import gather, with_units
from xlpump.readers.curves.vendor_curve import KINDS, CurveUnits, Points, VendorCurve, curves_from
from xlpump.readers.tables.mapped import Mapped, mappable, mapped_file
from xlpump.readers.tables.mapping import FileMap, mapping_for
from xlpump.readers.tables.parts import Part
from xlpump.readers.tables.table import USUAL, Dialect
from xlpump.readers.tables.text import decode
from xlpump.readers.tables.unused import columns_read, unused_columns, words_beside
from xlpump.units import System, kinds, read
from xlpump.xlsx.book import is_workbook

MAX_CURVES = 5000
_MAX_ROWS = 20_000
_SHARE = re.compile(r"(\d+(?:\.\d+)?) ?%")


def read_curves(
    path: Path,
    units: str = "",
    system: System | None = None,
    dialect: Dialect = USUAL,
    density: float = WATER_DENSITY,
    mapping: Mapping[str, str] = {},
) -> list[VendorCurve]:
    """Every curve in a file, those that are refused among them, unless all are.

    `system` serves for columns with no unit, and `units` may overrule the file's. Its power and pressures are for
    `density`, unless it states a specific gravity. `mapping` has the pairs of --column.
    """
    with mappable(path, CURVE):
        data, file_map = read_bytes(path), mapping_for(path, CURVE, dialect, mapping)
        curves = _parsed(data, path.name, units, system, dialect, density, file_map)
        if all(isinstance(each.outcome, str) for each in curves):
            raise InputError(curves[0].outcome)
    return list(curves)


@dataclass(eq=False)
class _Draft:
    """A curve before its points are checked."""

    curve: VendorCurve
    label: str  # among the curves of its block
    block: Block
    points: dict[str, Points]
    density: float
    columns: tuple[ColumnRead, ...]
    remarks: list[Remark]

    def finished(self, file: str, general: list[Remark], is_alone: bool) -> VendorCurve:
        remarks, curve = list(self.remarks), self.curve
        try:
            if "head" not in self.points:
                unused = ", ".join(quoted(each.heading) for each in self.columns if not each.meaning)
                raise MappingError(f"it has no head column{unused and '. These are not used: '}{unused}")
            outcome: Any = curves_from(self.points, self.density, remarks, self.block.parts[0].is_digitised)
        except InputError as error:
            if is_alone:
                raise
            outcome = f"curve {curve.name}: {error}"
        reading = Reading(file, self.columns, (*remarks, *general))
        return replace(curve, name=curve.name or Path(file).stem, outcome=outcome, reading=reading)


@lru_cache(maxsize=8)
def _parsed(
    data: bytes, file: str, units_text: str, system: System | None, dialect: Dialect, density: float, mapping: FileMap
) -> tuple[VendorCurve, ...]:
    units = CurveUnits.parse(units_text, system)
    if not is_workbook(data) and is_epanet(text := decode(data, mapping.dialect(dialect).code_page)):
        return tuple(epanet_curves(text, units, file))
    mapped = mapped_file(data, CURVE, mapping, dialect)
    mapped.require_headings()
    require(
        sum(len(part.rows) for part in mapped.parts) <= _MAX_ROWS,
        f"it has more than the limit of {_MAX_ROWS:,} rows for a curve file",
    )
    general = mapped.remarks(lambda table, rows: read_facts(table, rows, units.system).prose)
    drafts, refused = list[_Draft](), list[tuple[str, InputError]]()
    for block, facts, title in described_blocks(mapped, mapping, units.system):
        try:
            drafts += _drafts(block, facts, title, units, density)
        except InputError as error:
            refused.append((", ".join(title), error))
    require(len(drafts) <= MAX_CURVES, f"it has more than the limit of {MAX_CURVES:,} curves")
    if not drafts:
        raise refused[0][1] if refused else InputError("there are no points under its headings")
    drafts = _with_shared(drafts)
    _add_impellers(drafts)
    if refused and not any(block.parts[0].used("head", "head_per_stage") for block in (x.block for x in drafts)):
        raise refused[0][1]
    general += [Remark(name, f"this table is not used: {error}", True) for name, error in refused]
    curves = (each.finished(file, general, len(drafts) == 1) for each in drafts)
    return (*curves, *(VendorCurve(name, f"{name}: {error}") for name, error in refused if name))


def described_blocks(
    mapped: Mapped, mapping: FileMap, system: System | None
) -> Iterator[tuple[Block, Facts, list[str]]]:
    """Each with what it is for, and its title. Only another impeller or speed of a model takes the last one's facts."""
    general, stated = Facts(), from_mapping(mapping.stated)
    for table in (table for table in mapped.others if not table.is_hidden):
        general = general.then(read_facts(table, table.rows[:200], system))
    sheets = [
        found for _, parts in groupby(mapped.parts, lambda part: part.table.sheet) if (found := blocks(list(parts)))
    ]
    for listed in sheets:
        table, facts, banner = listed[0].parts[0].table, Facts(), ""
        several = sum(bool(block.parts[0].used("head", "head_per_stage")) for block in listed) > 1
        for number, block in enumerate(listed, 1):
            own = read_facts(table, block.around, system)
            if number > 1 and own.is_a_variant_of(facts):
                facts = facts.then(own)
            else:
                is_another_model = bool(own.model) and general.model not in ("", own.model)
                earlier, facts = facts, (Facts() if is_another_model else general).then(own)
                if several and (lost := [name for name in earlier.values if name not in facts.values]):
                    text = f"this table gives no {' or '.join(lost)}, and doesn't take that of the one before"
                    own.prose.append(table.remark(block.parts[0].rows[0].number, None, text))
                facts.model = facts.model or (own.titles[0] if several and own.titles else "")
            title = ", ".join(own.texts if own.model else [*own.titles[:1], *own.texts]) or f"table {number}"
            if block.subheadings and not own.model:  # a speed among them holds for the impellers under it
                banner = next((x for x in block.subheadings if speed_in(x) > 0 and not diameter_in(x) > 0), banner)
                last = block.subheadings[-1]
                title = last if speed_in(last) > 0 or not banner else f"{banner}, {last}"
            titles = [*([table.sheet] if len(sheets) > 1 else []), *([title] if several else [])]
            yield block, replace(facts, values=facts.values | stated, prose=own.prose), titles


def _density(facts: Facts, part: Part, units: CurveUnits, default: float) -> float:
    """Of the liquid that the power and any pressure are for."""
    if not math.isnan(units.density):
        return units.density
    columns = part.used().values()
    in_heading = next(filter(None, (sg_in(each.heading) for each in columns)), "")
    sg = read(in_heading, kinds.SG, None) if in_heading else facts.value("sg")
    matters = any(quantity_of(each.field) == "power" or each.dimension == "pressure" for each in columns)
    if math.isnan(sg) and "sg" in facts.values and matters:
        raise MappingError(
            "it isn't clear which specific gravity its power or pressure is for. State one in its mapping, or as"
            ' "sg=1" in --units (select) or curve_units (a case or list)'
        )
    return default if math.isnan(sg) else float(heads.density(sg))


def _drafts(block: Block, facts: Facts, title: list[str], units: CurveUnits, density: float) -> Iterator[_Draft]:
    block.parts = [with_units(part, units) for part in block.parts]
    part, table = block.parts[0], block.parts[0].table
    units = replace(units, density=_density(facts, part, units, density))
    remarks = [*facts.prose, *table.prose(block.among), *(each for marks in table.marks.values() for each in marks)]
    remarks += [*unused_columns(part, part.rows, CURVE), *words_beside(part, part.rows[:50])]
    for row in block.unread:
        remarks.append(
            table.remark(row.number, None, f"the table under {quoted(table.text_of(row))} is not used", True)
        )
    if hidden := table.hidden_rows & {row.number for row in part.rows}:
        remarks.append(table.remark(min(hidden), None, "it is hidden, and was read all the same"))
    found = gather(block, facts, units, remarks)
    columns = tuple(
        each._replace(unit=units.system.label(KINDS[each.meaning]))
        if units.system and each.meaning in KINDS and not each.unit
        else each
        for each in columns_read(part)
    )
    fields = {each.field for each in part.used().values()}
    rows = [table.text_of(row) for row in block.around[-3:]]
    of_block, sheet = without_figures(facts.model), without_figures(table.sheet)
    for label, points in found.items():
        name, model = ", ".join(filter(None, [*title, label])), without_figures(label)
        curve = VendorCurve(
            name or facts.model,
            "",
            aliases=tuple(filter(None, [label, *name.split(", "), *rows])),
            family=re.sub(r"\W+|table \d+|sheet ?\d+", "", f"{of_block} {model} {sheet}".lower()),
            title=f"{facts.model} {table.sheet}",
            model=facts.model if facts.states_model else model.strip(" ,") if "model" in fields else "",
            **_what_it_is_for(facts, label, table.sheet, fields),
        )
        yield _Draft(curve, label, block, points, units.density, columns, [*_stated(curve), *remarks])


def _what_it_is_for(facts: Facts, label: str, sheet: str, fields: set[str]) -> dict[str, Any]:
    """By its own label, or else by the rows around it, or by its sheet's name."""
    values = {name: facts.value(name) for name in ("speed", "diameter", "stages", "frequency", "min_flow")}
    unsettled: dict[str, set[float]] = {}
    if "name" in fields:  # what tells such curves apart may well be their speed
        unsettled = {name: {NAN} for name in ("speed", "diameter", "stages") if name in facts.values}
        values = dict.fromkeys(values, NAN)
    if share := _SHARE.search(label):
        values["speed"] *= float(share[1]) / 100 if "speed" in fields else NAN
    if hertz := FREQUENCY.search(label):
        values["speed"] = facts.value("speed") * float(hertz[1]) / facts.value("frequency")
        values["frequency"] = float(hertz[1])
    for name, figure_in in (("speed", speed_in), ("diameter", diameter_in)):
        values[name] = next((each for each in (figure_in(label), values[name], figure_in(sheet)) if each > 0), NAN)
    if "head_per_stage" in fields and "stages" not in facts.values:
        values["stages"] = 1.0
    if values["speed"] > 0 and facts.value("speed") > 0:
        values["min_flow"] *= values["speed"] / facts.value("speed")
    for name in ("speed", "diameter", "stages"):
        if values[name] > 0:
            unsettled.pop(name, None)
        elif name in facts.values:
            unsettled.setdefault(name, {NAN} if facts.value(name) > 0 else facts.values[name])
    return {**values, "unsettled": unsettled}


def _stated(curve: VendorCurve) -> list[Remark]:
    return list(
        _on_its_facts(
            *(each if each > 0 else 0.0 for each in (curve.speed, curve.diameter, curve.stages, curve.min_flow))
        )
    )


@lru_cache(maxsize=256)
def _on_its_facts(*values: float) -> tuple[Remark, ...]:
    names = {"speed": kinds.SPEED, "diameter": kinds.DIAMETER, "stages": kinds.COUNT, "minimum flow": kinds.FLOW}
    said = [f"{name} {System.SI.show(x, kind)}" for (name, kind), x in zip(names.items(), values, strict=True) if x]
    return (Remark("", f"the curve is taken to be for {', '.join(said)}", is_routine=True),) if said else ()


def _words(label: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", label.lower()))


def _owners(orphan: _Draft, drafts: list[_Draft]) -> list[_Draft]:
    """The curves that points with no head of their own go with. Only an NPSHR may serve several impellers."""

    def fits(other: _Draft) -> bool:
        ours, theirs = orphan.curve, other.curve
        differs = abs(ours.speed / theirs.speed - 1) > 0.005 or abs(ours.diameter / theirs.diameter - 1) > 0.005
        own_words = _words(without_figures(orphan.label)) - _words(other.label)
        return not (differs or ours.model not in ("", theirs.model) or re.search(r"\d", "".join(own_words)))

    fitting = [each for each in drafts if "head" in each.points and fits(each)]
    before = [each for each in drafts[: drafts.index(orphan)] if each in fitting]
    beside = [each for each in fitting if each.block is orphan.block]
    if before and before[-1].block.parts[0].table is orphan.block.parts[0].table:
        beside = beside or [each for each in before if each.curve.title == before[-1].curve.title]
    near = beside or fitting
    near = [each for each in near if each.label == orphan.label] or near
    is_one_pump = (
        len({(each.curve.title, round(each.curve.speed) if each.curve.speed > 0 else 0) for each in near}) == 1
    )
    if len(near) == 1 or (orphan.points.keys() == {"npshr"} and is_one_pump):
        return [each for each in near if not each.points.keys() & orphan.points.keys()]
    return []


def _with_shared(drafts: list[_Draft]) -> list[_Draft]:
    curves = [each for each in drafts if "head" in each.points]
    for orphan in (each for each in drafts if curves and "head" not in each.points):
        owners = _owners(orphan, drafts)
        for owner in owners:
            owner.points |= orphan.points
            if owner.block is not orphan.block:
                owner.columns += orphan.columns
                owner.remarks += [each for each in orphan.remarks if not each.is_routine]
            if len(owners) > 1:
                owner.remarks.append(Remark("", "one NPSHR curve serves all its impellers"))
        what = " and ".join(orphan.points) + (f" of {quoted(orphan.curve.name)}" if orphan.curve.name else "")
        for each in () if owners else curves:
            if not each.points.keys() >= orphan.points.keys():
                each.remarks.append(Remark("", f"the {what} is not used: it isn't clear which head it goes with", True))
    return curves or drafts[:1]


def _add_impellers(drafts: list[_Draft]) -> None:
    sizes: dict[str, set[float]] = {}
    for curve in (each.curve for each in drafts if each.curve.diameter > 0):
        sizes.setdefault(curve.family, set()).add(curve.diameter)
    for each in drafts:
        if len(own := sizes.get(each.curve.family, set())) > 1:
            each.curve = replace(each.curve, impellers=(min(own), max(own)))
