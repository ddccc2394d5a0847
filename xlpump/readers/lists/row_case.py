"""A case from a pump's row, and its scenarios from the further rows of the same tag."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, located, quoted
from xlpump.readers.cases.case_tables import build_case
from xlpump.readers.lists.columns import COLUMNS, FLOWS, TWO_VISCOSITIES
from xlpump.readers.lists.row_agreement import (
    check_against,
    check_blanks,
    check_reference,
    rated_head,
    take_twins,
)
from xlpump.readers.lists.row_liquid import (
    density_at,
    density_source,
    has_two_viscosities,
    settle_oil,
    settle_strength,
    share_strength,
)
from xlpump.readers.lists.row_values import RowValues
from xlpump.readers.tables.table import Dialect
from xlpump.units import System, kinds, read
from xlpump.units.names import as_text
from xlpump.units.table import normalised

_US_FLOWS = re.compile(r"gp|gal|mgd|bbl|bp|cf|ft|lb")
_FURTHER_LOSSES = ("line_loss", "equipment_loss", "control_valve_loss")
_LEVELS = ("suction_elevation", "discharge_elevation")
_DEEPEST_LIFT, _HIGHEST_VESSEL = 15.0, 50.0  # in metres, beyond which levels seem to be on another datum
_NOT_KEYS = ("case", "shutoff_head", "shaft_power")
_OF_THE_PUMP_ALONE = ("tag", "job", "revision", "by", "checked", "case")


class _Entry(NamedTuple):
    path: tuple[str | int, ...]  # among the case's tables
    value: Any
    name: str  # of the column that gave it


def _system(row: RowValues) -> System:
    flow = next(
        (row.values[name] for name in ("flow", "mass_flow", "rated_flow", "max_flow") if name in row.values), ""
    )
    return row.layout.units or (System.US if _US_FLOWS.search(normalised(str(flow))) else System.SI)


def _metres(row: RowValues, name: str) -> float:
    with located(row.place(name)):
        return read(row.values[name], kinds.ELEVATION, row.layout.units)


def _above_the_pump(row: RowValues) -> None:
    """Levels on the site's datum, less the pump's own."""
    values, layout, system = row.values, row.layout, _system(row)
    given = [name for name in _LEVELS if name in values]
    on_site = [name for name in given if layout.heading(name).field == name]
    if "pump_elevation" not in values:
        if on_site and (
            "pump_elevation" in layout.column_of or min(_metres(row, each) for each in given) > _HIGHEST_VESSEL
        ):
            row.note(on_site[0], "it is taken as a height above the pump, whose own elevation is not given", True)
    elif not on_site:
        row.leave_out("pump_elevation", "the row has no level on the same datum", False)
    elif min(_metres(row, name) for name in on_site) < (pump := _metres(row, "pump_elevation")) - _DEEPEST_LIFT:
        row.leave_out("pump_elevation", "the levels seem to be on another datum, and are taken from the pump", True)
    else:
        for name in on_site:
            height = system.from_si(_metres(row, name) - pump, kinds.ELEVATION)
            values[name] = f"{height:.10g} {system.label(kinds.ELEVATION)}"
            row.note(name, f"less the pump's elevation, it is {values[name]}", len(on_site) < len(given))
        del values["pump_elevation"]


def _settle_flows(row: RowValues) -> None:
    values = row.values
    if "max_flow" in values and values.keys() & {"rated_flow", "margin"}:
        flows = [read(values.get(name, 0.0), kinds.FLOW, row.layout.units, 1e3) for name in ("max_flow", "rated_flow")]
        row.leave_out("max_flow", "the row has a rated flow", flows[0] > flows[1] * 1.001)
    elif "max_flow" in values:
        row.note("max_flow", "it is taken as the rated flow")


def _settle_losses(row: RowValues) -> None:
    values, has_system = row.values, {"discharge_pressure", "discharge_elevation"} <= row.known
    for name in [name for name in _FURTHER_LOSSES if name in values]:
        others = row.known & {"suction_loss", "discharge_loss", *_FURTHER_LOSSES} - {name}
        if not has_system:
            is_stated = "discharge_pressure" not in row.known
            why = "the stated head is taken to include it" if is_stated else "the pressures are taken as the nozzles'"
            row.leave_out(name, why, not is_stated)
        elif name == "line_loss" and (
            "discharge_loss" in others or (others and row.layout.heading(name).field == "total_loss")
        ):
            row.leave_out(name, "it may be the sum of the row's other losses", True)
        elif name == "line_loss" and "suction_loss" not in row.known:
            row.note(
                name,
                "all of it is put on the discharge side, so NPSHA has no loss",
                bool(row.known & {"npshr", "curve"}),
            )


def _settle_heads(row: RowValues) -> None:
    values = row.values
    if (
        "rated_head" in values
        and row.layout.heading("rated_head").field == "design_head"
        and "discharge_pressure" in row.known
    ):
        row.leave_out("rated_head", "the pressures give the head", True)
    rated_is_higher = values.keys() & {"rated_flow", "max_flow", "margin"} and values.keys() & {"flow", "mass_flow"}
    if "head" in values and "rated_head" not in values and rated_is_higher and "discharge_pressure" not in row.known:
        row.remarks.append(Remark(row.layout.place(None, "head"), "it is used at the rated flow too"))


def _viscosity_entries(row: RowValues, name: str) -> list[_Entry]:
    """One of the two by itself can only be the viscosity as pumped."""
    value = row.values.get(name)
    if not has_two_viscosities(row):
        return [_Entry(("fluid", "viscosity"), value, name)]
    temperature = row.layout.heading(name).at
    return [_Entry(("fluid", name), value, name), _Entry(("fluid", TWO_VISCOSITIES[name]), temperature, name)]


def _entries(row: RowValues, values: dict[str, Any]) -> list[_Entry]:
    entries, items = [], {"suction": 0, "discharge": 0}
    for name, value in ((name, values[name]) for name in COLUMNS if name in values and name not in _NOT_KEYS):
        spec = COLUMNS[name]
        if spec.equipment:
            item = spec.table, "equipment", items[spec.table]
            entries += [_Entry((*item, "kind"), spec.equipment, name), _Entry((*item, "drop"), value, name)]
            items[spec.table] += 1
        elif name in TWO_VISCOSITIES:
            entries += _viscosity_entries(row, name)
        else:
            is_normal = name in ("head", "differential_pressure") and "rated_head" in values
            path = (*filter(None, [spec.table]), "normal_head" if is_normal else spec.field.key)
            entries.append(_Entry(path, value, name))
    if not values.keys() & {"flow", "mass_flow"}:
        entries += [each._replace(path=("flow", "normal")) for each in entries if each.path == ("flow", "rated")]
    if not values.keys() & {"discharge_pressure", "head", "rated_head", "differential_pressure", "suction_pressure"}:
        raise InputError(f"{row.layout.table.where(row.row.number)}: it has no head and no pressures")
    for side in ("suction", "discharge"):
        piped = [name for name in (f"{side}_elevation", f"{side}_loss") if name in row.layout.column_of]
        if not values.keys() & set(piped):
            if f"{side}_pressure" in values:
                entries += [_Entry(("duty", "at_nozzles"), True, ""), _Entry((side, "elevation"), 0, "")]
        elif blank := [name for name in piped if name not in values]:
            raise InputError(f"{row.place(blank[0])}: it is blank. Write 0 if there is none")
        elif f"{side}_elevation" not in values:
            raise InputError(f"{row.place(piped[0])}: a loss needs a {side} elevation column too, even if it holds 0")
    return entries


def _tree(entries: list[_Entry], numbered: bool = False) -> dict[str, Any]:
    """A case lists its equipment, and a scenario picks it by number."""
    tree: dict[str, Any] = {}
    for (*tables, key), value, _ in entries:
        table = tree
        for each in tables:
            table = table.setdefault(str(each + 1) if isinstance(each, int) else each, {})
        table[str(key)] = value
    for side in (tree[name] for name in ("suction", "discharge") if "equipment" in tree.get(name, ()) and not numbered):
        side["equipment"] = list(side["equipment"].values())
    return tree


def _density_at_entries(first: RowValues, row: RowValues) -> list[_Entry]:
    source = density_source(first, row)
    reference = source and density_at(source, first.values | row.values)
    return [_Entry(("fluid", "density_at"), reference, "")] if reference else []


def _scenario(first: RowValues, row: RowValues, name: str) -> dict[str, Any]:
    """Its own values, over those of the pump's first row."""
    drops = {each for each in row.values if COLUMNS[each].equipment}
    if extra := drops - first.values.keys():
        raise InputError(f"{first.place(min(extra))}: it is blank, and a later case has one. Write 0 if there is none")
    other_flow = any(row.values[each] != first.values.get(each) for each in FLOWS & row.values.keys())
    for each in [each for each in first.values if each not in (*row.values, *_NOT_KEYS) and COLUMNS[each].field.number]:
        if (
            each in ("rated_flow", "max_flow")
            and each in row.layout.column_of
            and not row.values.keys() & {"margin", "rated_flow"}
        ):
            if other_flow:
                row.note(each, "it is blank and the flow is another, so this case is rated at its own flow", True)
            else:
                row.values[each] = first.values[each]
        elif each in row.layout.column_of:
            row.note(each, "it is blank, so the first case's is used", each in ("npshr", "efficiency") and other_flow)
    own = {
        each
        for each, value in row.values.items()
        if each not in _OF_THE_PUMP_ALONE and (COLUMNS[each].field.number or value != first.values.get(each))
    }
    inherited = {
        each: value
        for each, value in first.values.items()
        if COLUMNS[each].table != "flow" or each in ("flow", "mass_flow")
    }
    entries = [each for each in _entries(row, inherited | row.values) if each.name in own and each.path[-1] != "kind"]
    flows = [each.value for each in entries if each.path == ("flow", "normal")]
    entries += [
        _Entry((*each.path[:-1], "at_flow"), flow, "") for each in entries if each.name in drops for flow in flows
    ]
    return {**_tree([*entries, *_density_at_entries(first, row)], numbered=True), "name": name}


def _rise_to_shutoff(row: RowValues, case: Description) -> str:
    """A curve has its own, and a pump that displaces has none."""
    if "shutoff_head" not in row.values or "curve" in row.values or case.pumps[0].displaces:
        return ""
    with located(row.place("shutoff_head")):
        shutoff = read(row.values["shutoff_head"], kinds.HEAD, row.layout.units, float(case.fluid.density))
        if not 0 < (rated := rated_head(case)) < shutoff <= 2 * rated:
            raise InputError("it must be above the rated head, and no more than twice that")
    return f"{100 * (shutoff / rated - 1):.6g} %"


def case_of(rows: list[RowValues], source: Path, dialect: Dialect) -> Description:
    twins, first = [], rows[0]
    for above, row in pairwise(rows):
        check_blanks(first, above, row)
    for row in rows[1:]:
        row.inherited = dict(first.values)
        share_strength(first, row)
        if "pump_elevation" in first.values.keys() & row.layout.column_of.keys() and row.values.keys() & set(_LEVELS):
            row.values.setdefault("pump_elevation", first.values["pump_elevation"])
    for row in rows:
        for settle in (settle_strength, settle_oil, _settle_flows, _above_the_pump, _settle_losses, _settle_heads):
            settle(row)
        twins.append(take_twins(row))
    entries = [*_entries(first, first.values), *_density_at_entries(first, first)]
    names = [as_text(row.values.get("case", row.layout.table.where(row.row.number))) for row in rows]
    tables: dict[str, Any] = _tree(entries) | {
        "scenario": [_scenario(first, *each) for each in zip(rows[1:], names[1:], strict=True)]
    }
    if rows[1:]:
        first.note("tag", f"{quoted(names[0])} is its main case, and its other rows are scenarios")

    def locate(_: str, path: str) -> str:
        steps = tuple(
            int(step) - 1 if step.isdecimal() else step for step in re.findall(r"\w+", path.replace("pump[1]", "pump"))
        )
        given = [each.name for each in entries if each.path == steps and each.name]
        blank = [name for name in first.layout.column_of if (COLUMNS[name].table, COLUMNS[name].field.key) == steps]
        if given or blank:
            return first.place([*given, *blank][0])
        lacking = [name for name, spec in COLUMNS.items() if (spec.table, spec.field.key) == steps]
        where = first.layout.table.where(first.row.number)
        return (
            f"{where}, {lacking[0]} (the list has no such column)" if lacking else f"{where}, {path.replace('.', ' ')}"
        )

    try:
        case = build_case(tables, source, first.layout.units, locate, dialect)
    except InputError as error:
        for row, name in zip(rows[1:], names[1:], strict=True):
            if str(error).startswith(f"scenario {quoted(name)}"):
                raise InputError(f"{row.layout.table.where(row.row.number)}, {error}") from None
        raise
    if rise := _rise_to_shutoff(first, case):
        tables["pump"] = {**tables.get("pump", {}), "rise_to_shutoff": rise}
        case = build_case(tables, source, first.layout.units, locate, dialect)
    for row, own_twins, each in zip(rows, twins, (case, *case.scenarios), strict=True):
        check_against(row, own_twins, each)
        if row is not first and density_source(first, row) is first:
            with located(f"{row.layout.table.where(row.row.number)} keeps the density of"):
                for name in first.values.keys() & {"sg", "density"}:
                    check_reference(first, name, each)
    system = _system(first)
    return replace(case, units=system, scenarios=tuple(replace(each, units=system) for each in case.scenarios))
