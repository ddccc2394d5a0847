"""Curve files: tables in text or a workbook, WebPlotDigitizer exports and EPANET input."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from xlpump.circuit.model.reading import ColumnRead, Reading, Remark
from xlpump.errors import InputError, located, quoted, require
from xlpump.files import read_bytes
from xlpump.hydraulics import NAN, given_or, heads
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.readers.curves.blocks import Block, blocks, upright
from xlpump.readers.curves.epanet import epanet_curves, is_epanet
from xlpump.readers.curves.facts import KINDS, Facts, read_facts
from xlpump.readers.curves.headings import (
    DIAMETER,
    FIELDS,
    SPEED,
    curve_heading,
    diameter_in,
    sg_in,
    speed_in,
    without_motors_power,
)
from xlpump.readers.curves.hints import hints_in
from xlpump.readers.curves.points import SUBHEADINGS, Sorter
from xlpump.readers.curves.vendor_curve import CurveUnits, Points, VendorCurve, curves_from
from xlpump.readers.tables import leftovers
from xlpump.readers.tables.header import Header
from xlpump.readers.tables.headings import Mapped
from xlpump.readers.tables.sources import read_tables
from xlpump.readers.tables.table import USUAL, Dialect, Table, is_numeric
from xlpump.readers.tables.text import decode
from xlpump.units import System, kinds, read
from xlpump.units.table import find_unit, is_unit
from xlpump.xlsx.book import is_workbook

MAX_CURVES = 200
_MAX_ROWS = 20_000
_OTHER_SPEED = re.compile(r"(?i)(\d+(?:\.\d+)?) ?(%|hz\b)")
_NOT_PASSED_ON = "doesn't take that of the one before"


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
    `density`, unless it states a specific gravity.
    """
    with located(path):
        curves = _parsed(read_bytes(path), units, system, dialect, density, tuple(mapping.items()))
        if all(isinstance(each.outcome, str) for each in curves):
            raise InputError(curves[0].outcome)
    hints = {
        name: "others in its file state theirs"
        for name in ("speed", "diameter")
        if any(getattr(each, name) > 0 for each in curves)
    } | hints_in(path.stem)
    return [
        replace(
            each,
            name=each.name or path.stem,
            reading=each.reading._replace(file=path.name),
            hints={**hints, **each.hints},
        )
        for each in curves
    ]


@dataclass
class _Draft:
    """A curve before its points are turned into SI."""

    curve: VendorCurve
    title: str  # for a message
    model: str
    points: dict[str, Points]
    units: CurveUnits
    digitised: bool
    columns: list[ColumnRead]
    remarks: list[Remark]

    def finished(self, general: list[Remark]) -> VendorCurve:
        remarks = list(self.remarks)
        try:
            if "head" not in self.points:
                ignored = ", ".join(quoted(each.heading) for each in self.columns if not each.meaning)
                raise InputError(f"it has no head column{ignored and '; ignored columns: '}{ignored}")
            outcome: Any = self.curve.outcome or curves_from(self.points, self.units, remarks, self.digitised)
        except InputError as error:
            outcome = f"curve {self.title}: {error}" if self.title else str(error)
        return replace(self.curve, outcome=outcome, reading=Reading("", tuple(self.columns), (*remarks, *general)))


@lru_cache(maxsize=8)
def _parsed(
    data: bytes,
    units_text: str,
    system: System | None,
    dialect: Dialect,
    density: float,
    mapping: tuple[tuple[str, str], ...],
) -> tuple[VendorCurve, ...]:
    units, mapped = CurveUnits.parse(units_text, system), Mapped(curve_heading, dict(mapping), FIELDS)
    if not is_workbook(data) and is_epanet(text := decode(data, dialect.code_page)):
        return tuple(epanet_curves(text, replace(units, density=WATER_DENSITY)))
    every = [table for table in read_tables(data, mapped, dialect) if table.rows]
    tables = [upright(table, mapped) for table in every if not table.is_hidden]
    require(
        sum(len(table.rows) for table in tables) <= _MAX_ROWS,
        f"it has more than the limit of {_MAX_ROWS:,} rows for a curve file",
    )
    found = [(table, list(blocks(table, len(tables) == 1, mapped))) for table in tables]
    if not any(listed for _, listed in found):
        raise InputError('no row names both a flow column and a head column, such as "Flow (m3/h)" and "Head (m)"')
    general, remarks = Facts(), [leftovers.on_sheet(table, "") for table in every if table.is_hidden]
    remarks += [remark for table in tables for remark in table.remarks]
    for table in (table for table, listed in found if not listed):
        general = general.then(own := read_facts(table, table.rows, units.system))
        has_points = sum(sum(map(is_numeric, row.cells.values())) > 1 for row in table.rows) > 2
        remarks += [leftovers.on_sheet(table, "has no flow and head columns", True)] if has_points else own.remarks
    several_sheets = sum(bool(listed) for _, listed in found) > 1
    drafts: list[_Draft] = []
    for table, listed in found:
        for block, facts, title in _with_facts(table, listed, general, units.system):
            _add(drafts, _drafts(table, block, facts, [table.sheet] * several_sheets + title, units, density, mapped))
            require(len(drafts) <= MAX_CURVES, f"the file has more than the limit of {MAX_CURVES} curves")
    curves = [each.finished(remarks) for each in drafts]
    return tuple(_with_impellers(curve, curves) for curve in curves)


def _with_facts(
    table: Table, listed: list[Block], general: Facts, system: System | None
) -> Iterator[tuple[Block, Facts, list[str]]]:
    """Each table with its facts and its title. Only another impeller or speed of one model takes the last one's."""
    facts = Facts()
    with_heads = sum(any(each.field == "head" for each in block.header.columns.values()) for block in listed)
    for number, block in enumerate(listed, 1):
        own = read_facts(table, block.around, system)
        if number > 1 and own.is_a_variant_of(facts):
            facts = facts.then(own)
        else:
            earlier, of_another_model = facts, bool(own.model) and general.model not in ("", own.model)
            facts = (Facts() if of_another_model else general).then(own)
            for name in (name for name in KINDS if earlier.candidates(name) and not facts.candidates(name)):
                text = f"this table gives no {name}, and {_NOT_PASSED_ON}"
                # A liquid that is stated at the top is as likely meant for every model.
                matters = not (own.model or own.titles) or (name == "sg" and not abs(earlier.value(name) - 1) < 0.01)
                own.remarks.append(table.remark(block.header.row.number, None, text, matters))
            facts.model = facts.model or " ".join(own.titles[:1] * (with_heads > 1))
        if not block.states_units and any(each.states_units for each in listed):
            text = "this table's headings have no units, and it doesn't take those of another table"
            own.remarks.append(table.remark(block.header.row.number, None, text, True))
        title = ", ".join([*own.titles[:1] * (not own.model), *own.texts]) or f"table {number}"
        yield block, replace(facts, remarks=own.remarks, texts=own.texts), [title] * (with_heads > 1)


def _drafts(
    table: Table, block: Block, facts: Facts, title: list[str], units: CurveUnits, density: float, mapped: Mapped
) -> list[_Draft]:
    block = block._replace(header=without_motors_power(block.header))
    sorter, header, problem = Sorter(table, block, mapped, facts.value("speed") * 60), block.header, ""
    try:
        units, found = replace(units, density=_density(facts, header, units, density)), sorter.curves()
    except InputError as error:
        found, problem = {"": {"head": Points("", "")}}, f"{', '.join(title)}{': ' * bool(title)}{error}"
    meanings = {column: heading.field for column, heading in header.columns.items()}
    unused = leftovers.unused_columns(table, header, block.rows, meanings)
    columns = [_as_used(each, units) for each in leftovers.columns_read(table, header, meanings, unused)]
    if sorter.grouped_by in unused:
        place = table.where(None, sorter.grouped_by)
        columns = [each._replace(meaning="name of the curve") if each.place == place else each for each in columns]
    drafts = []
    for label, points in found.items():
        name = ", ".join(filter(None, [*title, label]))
        family = re.sub(
            r"\W+|table \d+|sheet ?\d+", "", _without_figures(f"{facts.model} {label} {table.sheet}").lower()
        )
        curve = VendorCurve(
            name or facts.model, problem, aliases=tuple(filter(None, [label, *name.split(", ")])), family=family
        )
        curve = _described(
            curve, facts, label, table.sheet, sorter.grouped_by not in (None, SUBHEADINGS), "speed" in meanings.values()
        )
        model = facts.model * facts.states_model
        curve = replace(
            curve,
            title=f"{facts.model} {table.sheet}",
            model=model or _without_figures(label).strip(" ,") * ("model" in meanings.values()),
            frequency=NAN if sorter.grouped_by not in (None, SUBHEADINGS) else facts.value("frequency"),
            hints=hints_in(table.sheet, label, *map(table.text_of, block.around)),
        )
        remarks = [*_stated(curve), *facts.remarks, *sorter.remarks]
        drafts.append(_Draft(curve, name, facts.model, points, units, block.digitised, list(columns), remarks))
    return drafts


def _add(drafts: list[_Draft], fresh: list[_Draft]) -> None:
    """A table with no head, such as one of NPSHR, completes the only curve before it."""
    if len(drafts) == len(fresh) == 1:
        (last,), (draft,) = drafts, fresh
        differs = any(
            abs(getattr(draft.curve, each) / getattr(last.curve, each) - 1) > 0.005 for each in ("speed", "diameter")
        )
        if not (differs or draft.points.keys() & last.points.keys() or draft.model not in ("", last.model)):
            last.points |= draft.points
            last.columns += draft.columns
            last.remarks += [each for each in draft.remarks if _NOT_PASSED_ON not in each.text]
            return
    drafts += fresh


def _as_used(column: ColumnRead, units: CurveUnits) -> ColumnRead:
    with contextlib.suppress(InputError, KeyError):
        return column._replace(unit=units.of(column.meaning, column.unit))
    return column


def _stated(curve: VendorCurve) -> list[Remark]:
    values = ((name, getattr(curve, name)) for name in ("speed", "diameter", "stages"))
    said = ", ".join(f"{name} {System.SI.show(value, KINDS[name])}" for name, value in values if not math.isnan(value))
    return [Remark("", f"the curve is taken to be for {said}", is_routine=True)] * bool(said)


def _without_figures(name: str) -> str:
    return SPEED.sub("", DIAMETER.sub("", name))


def _with_impellers(curve: VendorCurve, curves: list[VendorCurve]) -> VendorCurve:
    sizes = {each.diameter for each in curves if each.family == curve.family and not math.isnan(each.diameter)}
    return replace(curve, impellers=(min(sizes), max(sizes))) if len(sizes) > 1 else curve


def _described(curve: VendorCurve, facts: Facts, label: str, sheet: str, grouped: bool, by_speed: bool) -> VendorCurve:
    """With its speed, diameter and stages: by its own label, or else by the rows around it or its sheet's name."""
    values: dict[str, Any] = {"stages": facts.value("stages")}
    for name, found_in in (("speed", speed_in), ("diameter", diameter_in)):
        values[name] = float(given_or(found_in(label), given_or(facts.value(name), found_in(sheet))))
    doubts = {name: facts.candidates(name) for name in values if math.isnan(values[name]) and facts.candidates(name)}
    # What tells such curves apart may well be their speed, so the file's own can't be taken for each.
    for name in (name for name in values if grouped and facts.candidates(name)):
        values[name], doubts[name] = NAN, {NAN}
    # Nor can it be taken for a curve at a share of it, or at another frequency.
    if (other := _OTHER_SPEED.search(label)) and math.isnan(speed_in(label)) and values["speed"] > 0:
        if other[2] == "%" and by_speed:
            values["speed"] *= float(other[1]) / 100
        else:
            values["speed"], doubts["speed"] = NAN, {NAN}
    return replace(curve, doubts=doubts, **values)


def _density(facts: Facts, header: Header, units: CurveUnits, default: float) -> float:
    """Of the liquid that the power and any pressure are for."""
    if not math.isnan(units.density):
        return units.density
    headings = header.columns.values()
    in_heading = next(filter(None, (sg_in(each.text) for each in headings)), "")
    sg = read(in_heading, kinds.SG, None) if in_heading else facts.value("sg")
    matters = any(
        each.field == "power" or (is_unit(each.unit) and find_unit(each.unit).dimension == "pressure")
        for each in headings
    )
    if math.isnan(sg) and facts.candidates("sg") and matters:
        raise InputError(
            "it speaks of a specific gravity, but it isn't clear which one its power or pressure is for. Give that as"
            ' "sg=1" or "sg=0.85" in --units (select) or curve_units (a case or list)'
        )
    return default if math.isnan(sg) else float(heads.density(sg))
