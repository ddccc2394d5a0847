"""The proposal for a curve's table: which flows go with which values, and what tells its curves apart."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from xlpump.errors import InputError, MappingError, quoted
from xlpump.readers.curves.blocks import runs
from xlpump.readers.curves.catalogue import catalogue
from xlpump.readers.curves.facts import KINDS
from xlpump.readers.curves.headings import FIELDS, FLOWS, OWN_FLOWS, PER_STAGE, VALUES, curve_column, digitised
from xlpump.readers.curves.labels import rows_by_label
from xlpump.readers.curves.shape import is_one_curve
from xlpump.readers.tables.headings import IGNORE, name_and_unit
from xlpump.readers.tables.parts import Part, Subject
from xlpump.units import kinds

_SAMPLED = 2500  # rows, which is more than a curve may have


def quantity_of(field: str) -> str:
    return PER_STAGE.get(field, field)


def _drop_second_units(part: Part) -> None:
    """Of a column that is given twice over, in two units."""
    columns = part.used(*FLOWS, *VALUES)
    for at, column in columns.items():
        for first, other in ((first, other) for first, other in part.used(column.field).items() if first < at):
            kind = FIELDS[column.field]
            if kind and other.curve == column.curve and other.unit != column.unit and part.repeats(at, first, kind):
                is_nearer = column.field == "flow" and first == at - 1  # to the values that follow it
                part.propose(first if is_nearer or other.rank > column.rank else at, field=IGNORE)
                break


def _flows_by_place(part: Part) -> dict[int, int]:
    """For each column of values, that of its flows: by their headings, or else by where they stand."""
    flows, values = part.used("flow"), part.used(*VALUES)
    named = {(OWN_FLOWS[each.field], each.curve): at for at, each in part.used(*OWN_FLOWS).items()}
    general = list(flows) or list(named.values())
    labels = Counter(each.curve for each in flows.values())
    found, loose = {}, []
    for at, column in values.items():
        alike = [each for each, other in values.items() if other.field == column.field]
        if (key := (quantity_of(column.field), column.curve)) in named:
            found[at] = named[key]
        elif column.curve and labels[column.curve] == 1:
            found[at] = next(each for each, flow in flows.items() if flow.curve == column.curve)
        elif len(alike) == len(general) > 1 and (general[-1] < alike[0] or alike[-1] < general[0]):  # Q Q Q H H H
            found[at] = general[alike.index(at)]
        else:
            before, after = [each for each in general if each < at], [each for each in general if each > at]
            found[at] = (before or after)[-1] if general[0] < min(values) else (after or before[-1:])[0]
            loose.append(at)
    # A flow with no values after it is that of the column before it.
    for flow in reversed(general):
        if flow not in found.values() and flow - 1 in loose and flow - 1 != min(values):
            found[flow - 1] = flow
    return found


def pairs(part: Part) -> dict[int, int]:
    """For each column of values, that of its flows."""
    by_letter, found = {part.table.letter(at): at for at in part.used(*FLOWS)}, _flows_by_place(part)
    for at, column in part.used(*VALUES).items():
        if column.flows and column.flows.upper() not in by_letter:
            raise MappingError(
                f"{part.place(None, at)}: its flows are said to be in {quoted(column.flows)}, which is not a column of"
                f" flows. Those are {', '.join(by_letter)}"
            )
        found[at] = by_letter.get(column.flows.upper(), found[at])
    return found


def _has_a_curve_in_each_row(part: Part) -> bool:
    naming = list(part.used("model", "name", "diameter", "speed"))
    if len(part.used("flow")) < 2 or not naming:
        return False
    names = list(zip(*map(part.cells, naming), strict=True))
    return all(map(any, names)) and len(set(names)) == len(names)


def _label_the_columns(part: Part, flow_of: dict[int, int]) -> None:
    """Tables that stand side by side are numbered, where their headings don't name them."""
    for at, flow in flow_of.items():
        part.propose(at, curve=part.columns[at].curve or part.columns[flow].curve)
    for at, flow in flow_of.items():  # columns that the user has mapped alike are named by their headings
        column = part.columns[at]
        twins = [x for x, each in part.used(column.field).items() if flow_of[x] == flow and "field" in each.given]
        if at in twins and len(twins) > 1 and not column.curve:
            part.propose(at, curve=name_and_unit(column.heading)[0].strip())
    heads = [at for at in flow_of if quantity_of(part.columns[at].field) == "head"]
    if len({part.columns[at].curve for at in heads}) < len({flow_of[at] for at in heads}):
        starts = sorted({flow_of[at] for at in heads})
        for at, flow in flow_of.items():
            part.propose(at, curve=f"{part.columns[at].curve} {max(1, sum(each <= flow for each in starts))}".strip())


def _keep_the_best(part: Part, flow_of: dict[int, int]) -> None:
    rivals: dict[tuple[str, str, int], list[int]] = {}
    for at, flow in flow_of.items():
        rivals.setdefault((quantity_of(part.columns[at].field), part.columns[at].curve, flow), []).append(at)
    for (quantity, _, _), columns in rivals.items():
        whole = [at for at in columns if part.columns[at].field == quantity]
        for at in set(columns) - set(whole) if whole else ():
            part.propose(at, field=IGNORE)
        part.keep_best(whole or columns, FIELDS[quantity])


def _are_curves(part: Part, flows: np.ndarray, heads: np.ndarray) -> bool:
    every = list(zip(flows.tolist(), heads.tolist(), strict=True))
    groups = list(rows_by_label(part).values())
    for rows in groups[:-1] if len(groups) > 1 and len(every) == _SAMPLED else groups:  # its last may be cut short
        points = [every[index] for index in rows if every[index][1] > 0]
        count = len({flow for flow, _ in points})
        if points and (count < max(2, len(set(points))) or not is_one_curve("head", *zip(*points, strict=True))):
            return False
    return True


def _find_what_tells_curves_apart(part: Part, flow: int, head: int) -> None:
    """Where the points are not one curve, the first of the other columns under which they are curves."""
    longest = replace(part, rows=max((points for _, points in runs(replace(part, rows=part.rows[:_SAMPLED]))), key=len))
    flows, heads = longest.numbers(flow).values, longest.numbers(head).values
    if _are_curves(longest, flows, heads):
        return
    for at, column in part.columns.items():
        is_free = not column.is_used and "field" not in column.given
        if not (is_free and 1 < len(set(longest.cells(at)) - {None}) <= len(flows) / 2):
            continue
        if _are_curves(replace(longest, columns=part.columns | {at: replace(column, field="name")}), flows, heads):
            part.propose(at, field="name")
            return


def _settle(part: Part) -> None:
    if not (part.used(*FLOWS) and part.used(*VALUES)):
        return
    if not part.is_digitised:
        _drop_second_units(part)
    flow_of = pairs(part)
    in_rows = _has_a_curve_in_each_row(part)
    for at in (*flow_of, *flow_of.values()) if in_rows else ():
        part.propose(at, curve="")
    if not in_rows:
        _label_the_columns(part, flow_of)
    _keep_the_best(part, flow_of)
    for at in part.used(*FLOWS):
        part.propose(at, **({"curve": ""} if at in flow_of.values() else {"field": ""}))
    if len(set(flow_of.values())) > 1:
        for at in part.used(*VALUES):
            part.propose(at, flows=part.table.letter(flow_of[at]))
    for at in part.used("power", "efficiency"):  # a column that repeats one size in every row is the motor's
        if part.columns[at].rank and len(set(part.cells(at))) == 1 and len(part.rows) > 2:
            part.propose(at, field=IGNORE)
    if not (part.is_digitised or in_rows) and (heads := list(part.used("head", "head_per_stage"))):
        try:
            _find_what_tells_curves_apart(part, flow_of[heads[0]], heads[0])
        except InputError:
            return  # reading its points will say what is wrong with them


CURVE = Subject(
    "curve",
    FIELDS,
    curve_column,
    {"flow": frozenset(FLOWS), "head": frozenset(VALUES)},
    frozenset(
        {"flow", "mass flow", "length", "pressure", "power", "speed", "fraction", *kinds.VISCOSITY.also, "viscosity"}
    ),
    _settle,
    ("curve", "flows"),
    digitised,
    catalogue,
    stated=tuple(KINDS),
    has_blocks=True,
)
