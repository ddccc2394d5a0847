"""The points of one block of a curve file, in SI and sorted into its curves."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError
from xlpump.hydraulics import Array
from xlpump.hydraulics.similarity import affinity
from xlpump.readers.curves.blocks import Block
from xlpump.readers.curves.columns import pairs, quantity_of
from xlpump.readers.curves.facts import Facts
from xlpump.readers.curves.headings import PER_STAGE
from xlpump.readers.curves.labels import rows_by_label
from xlpump.readers.curves.vendor_curve import KINDS, CurveUnits, Points
from xlpump.readers.tables.parts import Part
from xlpump.units.table import find_unit

Found = dict[str, dict[str, Points]]  # by label, then by quantity


def with_units(part: Part, units: CurveUnits) -> Part:
    """With the units that the command or the case gives in place of the file's."""
    own = {at: units.overrides.get(quantity_of(each.field).rpartition("_")[2]) for at, each in part.used().items()}
    return replace(
        part, columns=part.columns | {at: replace(part.columns[at], unit=unit) for at, unit in own.items() if unit}
    )


def _column(part: Part, at: int, quantity: str, units: CurveUnits) -> tuple[Array, dict[int, InputError], float]:
    """Its figures, the faults in its cells, and the size of its unit."""
    numbers, kind = part.numbers(at), KINDS[quantity].but(low=0)
    if part.is_digitised:  # a click just outside an axis is a zero
        numbers.values[(numbers.values < 0) & (numbers.values > -0.02 * np.nanmax(numbers.values, initial=0))] = 0
    is_plain = len(numbers.units) < (~np.isnan(numbers.values)).sum()
    unit = units.of(quantity, part.columns[at].unit, part.place(None, at)) if is_plain else ""
    values, errors = part.in_si(at, kind, units.system, units.density, numbers)
    unit = unit or next(iter(numbers.units.values()), "")
    return values, errors, find_unit(unit).size if unit and not errors and quantity != "efficiency" else np.nan


def gather(block: Block, facts: Facts, units: CurveUnits, remarks: list[Remark]) -> Found:
    found: Found = {}
    for part in block.parts:
        for row in part.rows if part.table.delimiter else ():
            part.check_width(row)
        ratios: dict[int, float] = {}
        groups, flow_of = rows_by_label(part, facts.value("speed") * 60, ratios), pairs(part)
        to_one_speed = np.ones(len(part.rows))
        to_one_speed[list(ratios)] = list(ratios.values())
        if ratios:
            remarks.append(Remark("", "its speed drifts, so its points are taken to one speed by the affinity laws"))
        flow_columns = {at: _column(part, at, "flow", units) for at in set(flow_of.values())}
        taken: dict[tuple[str, str, int], int] = {}
        for at, flow in flow_of.items():
            column, quantity = part.columns[at], quantity_of(part.columns[at].field)
            if (first := taken.setdefault((quantity, column.curve, flow), at)) != at:
                raise part.rivalry(first, at)
            (flows, flow_errors, flow_size), (values, errors, size) = (
                flow_columns[flow],
                _column(part, at, quantity, units),
            )
            has_value = ~np.isnan(values)
            for index in np.flatnonzero(has_value & np.isnan(flows)).tolist():
                errors[index] = flow_errors.get(index) or InputError(
                    f"{part.place(part.rows[index], flow)}: it is blank"
                )
            if ratios:
                flows = flows * to_one_speed
                values = values if quantity == "efficiency" else values * affinity(quantity, to_one_speed, 1.0)
            if column.field in PER_STAGE and facts.value("stages") > 0:
                values = values * facts.value("stages")
            is_stated, flow_list, value_list = has_value.tolist(), flows.tolist(), values.tolist()
            for label, rows in groups.items():
                stated = [index for index in rows if is_stated[index] or index in errors]
                if stated:
                    curve = found.setdefault(", ".join(filter(None, [label, column.curve])), {})
                    points = curve.setdefault(quantity, Points(part.table.where, flow_size, size))
                    points.rows += [part.rows[index].number for index in stated]
                    points.flows += [flow_list[index] for index in stated]
                    points.values += [value_list[index] for index in stated]
                    points.problem = points.problem or next(
                        (str(errors[each]) for each in stated if each in errors), ""
                    )
    return found
