"""A pump list: a case for each pump, and an account of every row, column and sheet that gave none."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Reading, Remark
from xlpump.errors import InputError, MappingError, located, quoted
from xlpump.readers.cases.case_tables import with_readings
from xlpump.readers.lists.columns import FIELDS
from xlpump.readers.lists.layout import Layout
from xlpump.readers.lists.row_case import case_of
from xlpump.readers.lists.row_values import RowValues
from xlpump.readers.tables.mapped import Mapped
from xlpump.readers.tables.table import Dialect, Row, is_dash, is_like_a_tag, is_numeric, is_total, without_note
from xlpump.readers.tables.unused import columns_read
from xlpump.units import System
from xlpump.units.names import as_text

MAX_PUMPS = 20_000
INSTRUCTIONS = "A row for each pump;"  # how the note on our own blank list starts
_GIVE_A_HEAD = {"head", "rated_head", "differential_pressure", "suction_pressure", "discharge_pressure"}
_MOST_SHARED = 40  # of the whole list's remarks, in one pump's record


class Refused(NamedTuple):
    tag: str
    reason: str


class PumpList(NamedTuple):
    pumps: list[Description | Refused]
    reading: Reading
    prose: list[Remark]  # that is no one pump's


@dataclass
class _Pump:
    tag: str
    rows: list[tuple[Layout, Row]]
    remarks: list[Remark] = field(default_factory=list)
    refusal: str = ""


def _remarks_if_no_pump(layout: Layout, row: Row) -> list[Remark] | None:
    table, column = layout.table, layout.column_of["tag"]
    cells, tag = table.own_cells(row), row.cells.get(column)
    figures = [cell for name, at in layout.column_of.items() if FIELDS[name] and is_numeric(cell := row.cells.get(at))]
    if tag is None and table.is_struck(row.number, column):
        return [table.remark(row.number, None, "its tag is struck out, and it was skipped")]
    if any(map(is_total, [tag] if tag else cells.values())):
        return [table.remark(row.number, None, "it is a total, and was skipped")]
    stated = [row.cells[at] for name, at in layout.column_of.items() if FIELDS[name] and at in row.cells]
    if len(stated) > 1 and all(map(is_dash, stated)):
        return [
            table.remark(row.number, None, "it has dashes for all its figures, and was skipped"),
            *table.prose([row]),
        ]
    is_merged_with_a_pump = any(cell != tag for cell in figures) and len(set(row.cells.values())) > 1
    is_a_tag = column in cells and is_like_a_tag(tag)
    is_a_title = (
        len(cells) == 1 and isinstance(next(iter(cells.values())), str) and not (is_merged_with_a_pump or is_a_tag)
    )
    is_a_note = not figures and (
        table.footnote_in(row) or (not (is_a_tag or any(map(is_numeric, cells.values()))) and len(cells) == 2)
    )
    return table.prose([row]) if not cells or is_a_title or is_a_note or table.is_comment(row) else None


def _add(pumps: list[_Pump], by_tag: dict[str, _Pump], layout: Layout, row: Row) -> None:
    """As a pump, or as a further case of one."""
    table, column = layout.table, layout.column_of["tag"]
    cell = None if is_dash(row.cells.get(column)) or row.cells.get(column) == '"' else row.cells.get(column)
    has_case = layout.column_of.get("case") in row.cells
    tag = as_text(without_note(cell)) if isinstance(cell, str | float) else ""
    earlier = pumps[-1] if cell is None and has_case and pumps else by_tag.get(tag.casefold())
    if earlier and (has_case or table.is_copy(row.number, column)):
        pump = earlier
        pump.rows.append((layout, row))
    else:
        pumps.append(pump := _Pump(tag, [(layout, row)]))
        if earlier:
            first = earlier.rows[0][0].table.where(earlier.rows[0][1].number)
            pump.refusal = (
                f"{layout.place(row, 'tag')}: the tag {quoted(tag)} is already at {first}. If these are operating"
                " cases of one pump, name them in a column headed Case"
            )
        elif tag:
            by_tag[tag.casefold()] = pump
    if table.hides(row.number, column):
        pump.remarks.append(table.remark(row.number, None, "it is hidden, and was read all the same"))


def _case(pump: _Pump, source: Path, dialect: Dialect) -> Description:
    """A column that the list can do without draws a warning, if it stands in the way, and not a refusal."""
    layout, row = pump.rows[0]
    if pump.refusal:
        raise InputError(pump.refusal)
    with located(layout.place(row, "tag")):
        as_text(pump.tag or row.cells.get(layout.column_of["tag"]))
    optional = [name for name in layout.column_of if layout.is_optional(name)]
    refusals: list[InputError] = []
    for without in ([], *([name] for name in optional), *([optional] if optional[1:] else [])):
        try:
            case = case_of(rows := [RowValues.read(*each, without) for each in pump.rows], source, dialect)
        except InputError as error:
            refusals.append(error)
            continue
        if case.fluid.looked_up and {"api_gravity", "rvp"} & set(without):
            continue  # its name alone would make it another liquid
        if refusals:
            left_out = ", ".join(quoted(layout.heading(name).heading) for name in without)
            pump.remarks.append(Remark("", f"{left_out} could not be used, because of {refusals[0]}", True))
        pump.remarks += [remark for each in rows for remark in each.remarks]
        return case
    # A cell that the row could do without is not why it is refused.
    harmless = tuple(f"{layout.place(row, name)}: got" for name in optional if name not in ("api_gravity", "rvp"))
    raise next((each for each in refusals if not str(each).startswith(harmless)), refusals[0])


def read_pump_list(mapped: Mapped, source: Path, units: System | None, dialect: Dialect) -> PumpList:
    if sum(len(part.rows) for part in mapped.parts) > MAX_PUMPS:
        raise InputError(f"it has more than the limit of {MAX_PUMPS:,} rows for a pump list")
    layouts, found, by_tag = [Layout(part, units) for part in mapped.parts], list[_Pump](), dict[str, _Pump]()
    if not any(_GIVE_A_HEAD & each.column_of.keys() for each in layouts):
        where = layouts[0].table.where(layouts[0].part.heading_row)
        raise MappingError(f"{where}: no heading is known as a head or a pressure. {mapped.not_known()}".strip(". "))
    general: list[Remark] = []
    for layout in layouts:
        part, rows = layout.part, []
        general += [each for each in part.table.prose(part.above) if not each.text.startswith(INSTRUCTIONS)]
        general += part.table.marks_of(Row(part.heading_row, {}))
        for row in part.rows:
            if (remarks := _remarks_if_no_pump(layout, row)) is None:
                rows.append(row)
            general += remarks or []
        layout.check_columns(rows)
        for row in rows:
            _add(found, by_tag, layout, row)
    if not found:
        raise InputError("it has headings but no pumps")
    general += mapped.remarks()
    for remark in general[_MOST_SHARED:]:
        for tag in by_tag.keys() & re.split(r"[\s,;:()]+", remark.text.casefold()):
            by_tag[tag].remarks.append(remark)
    columns = {id(layout): columns_read(layout.part) for layout in layouts}
    pumps: list[Description | Refused] = []
    for pump in found:
        try:
            case, layout = _case(pump, source, dialect), pump.rows[0][0]
            remarks = list(dict.fromkeys([*pump.remarks, *layout.remarks, *general[:_MOST_SHARED]]))
            pumps.append(with_readings(case, [Reading(source.name, columns[id(layout)], tuple(remarks))]))
        except InputError as error:
            pumps.append(Refused(pump.tag, str(error)))
    own = [
        remark
        for remarks in [*(each.remarks for each in layouts), *(each.remarks for each in found)]
        for remark in remarks
    ]
    reading = Reading(source.name, sum(columns.values(), ()), tuple(dict.fromkeys([*general, *own])))
    return PumpList(pumps, reading, [each for each in general if each.is_prose])
