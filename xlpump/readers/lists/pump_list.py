"""A pump list: a case for each pump, and an account of every row, column and sheet that gave none."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Reading, Remark
from xlpump.errors import InputError, located, quoted
from xlpump.readers.cases.case_tables import with_readings
from xlpump.readers.lists.columns import COLUMNS, FLOWS, recogniser
from xlpump.readers.lists.layout import Layout
from xlpump.readers.lists.row_case import case_of
from xlpump.readers.lists.row_values import RowValues
from xlpump.readers.tables import leftovers
from xlpump.readers.tables.header import Header, find_header
from xlpump.readers.tables.headings import Mapped
from xlpump.readers.tables.sections import sections
from xlpump.readers.tables.table import Dialect, Row, Table, is_dash, is_numeric, without_note
from xlpump.readers.tables.unit_notices import may_change_units, notice
from xlpump.units import System
from xlpump.units.names import as_text

MAX_PUMPS = 20_000
INSTRUCTIONS = "A row for each pump;"  # how the note on our own blank list starts
_LIKE_A_TAG = re.compile(r"\S{0,12}[A-Za-z][-_]?\d\S{0,9}( [A-Z/]{1,5})?")
_OF_A_GAS_PLANT = re.compile(r"(?i)\b(stabili[sz]\w+|ngl|lng|gas (plant|field|processing|terminal)|hydrocarbons?)\b")
_NOT_A_PUMP = "it is not a pump"
_MOST_IN_A_RECORD = 12  # of the whole list's harmless remarks


class Refused(NamedTuple):
    tag: str
    reason: str


@dataclass
class PumpList:
    pumps: list[Description | Refused]
    reading: Reading


@dataclass
class _Pump:
    tag: str
    rows: list[tuple[Layout, Row]]
    remarks: list[Remark] = field(default_factory=list)
    refusal: str = ""
    title: str = ""  # of the part of the list that it is in


def _enough(fields: set[str]) -> bool:
    return "tag" in fields and bool(fields & FLOWS)


def _upright(table: Table, mapped: Mapped) -> tuple[Table, Header | None]:
    """A list with a column for each pump is turned."""
    if table.is_hidden:
        return table, None
    header = find_header(table, mapped, _enough)
    if header is None and len(table.rows) <= 500:
        lying = [row for row in table.rows if len(table.own_cells(row)) > 1 and not table.footnote_in(row)]
        turned = table.turned(lying)
        if header := find_header(turned, mapped, _enough, len(table.rows) - len(lying), 4):
            return turned, header
    return table, header


def _why_no_pump(layout: Layout, row: Row) -> str | None:
    table, column = layout.table, layout.column_of["tag"]
    cells, tag = table.own_cells(row), row.cells.get(column)
    figures = [row.cells.get(at) for name, at in layout.column_of.items() if COLUMNS[name].field.number]
    if tag is None and table.struck_from(row.number, column):
        return "its tag is struck out"
    if table.is_comment(row) or (table.footnote_in(row) and not any(map(is_numeric, figures))):
        return "it is a note"
    if any(leftovers.is_a_total(cell) for cell in ([tag] if tag else cells.values())):
        return "it is a total"
    is_merged_with_a_pump = (
        any(is_numeric(cell) and cell != tag for cell in figures) and len(set(row.cells.values())) > 1
    )
    is_lone_text = len(cells) == 1 and all(isinstance(cell, str) for cell in cells.values())
    if not cells or (
        is_lone_text and not is_merged_with_a_pump and not (column in cells and _LIKE_A_TAG.fullmatch(str(tag)))
    ):
        return _NOT_A_PUMP if cells else ""
    return None


def _qualifies(layout: Layout, row: Row) -> bool:
    figures = [at for name, at in layout.column_of.items() if COLUMNS[name].field.number]
    is_named = any(layout.column_of.get(name) in row.cells for name in ("tag", "case"))
    return may_change_units(layout.table, row, figures, is_named and _why_no_pump(layout, row) is None)


class _Reader:
    def __init__(self, mapped: Mapped, units: System | None) -> None:
        self.mapped, self.units = mapped, units
        self.pumps: list[_Pump] = []
        self.by_tag: dict[str, _Pump] = {}
        self.layouts: list[Layout] = []
        self.remarks: list[tuple[Remark, str]] = []  # each with the text in which to look for tags
        self.row_count = 0

    def read(self, table: Table, header: Header) -> None:
        self.remarks += [(each, "") for each in table.remarks]
        if leftovers.shares_a_duty(table.sheet):
            self.remarks.append((Remark(f"sheet {table.sheet}", "it was read, whatever its name says", True), ""))
        for row in table.rows[: header.first]:
            self._skip(table, row, "it was not read")
        parts = sections(table, header, self.mapped, _enough)
        self.row_count += sum(len(part.rows) for part in parts)
        if self.row_count > MAX_PUMPS:
            raise InputError(f"it has more than the limit of {MAX_PUMPS:,} rows for a pump list")
        listed = [(Layout(table, part.header, self.units, self.mapped), part.rows) for part in parts]
        notices = {row.number: notice(table, row) for layout, rows in listed for row in rows if _qualifies(layout, row)}
        titles = {
            row.number: table.text_of(row)
            for layout, rows in listed
            for row in rows
            if _why_no_pump(layout, row) == _NOT_A_PUMP
        }
        listed = [(layout, list(self._rows_of_pumps(layout, rows))) for layout, rows in listed]
        table.settle_decimal(
            row.cells.get(column)
            for layout, rows in listed
            for name, column in layout.column_of.items()
            if COLUMNS[name].field.number
            for row in rows
        )
        for layout, rows in listed:
            layout.settle(rows)
            self.layouts.append(layout)
            for row in rows:
                pump = self._add(layout, row)
                pump.remarks += [each for at, each in notices.items() if at < row.number][-_MOST_IN_A_RECORD:]
                pump.title = titles.get(max((at for at in titles if at < row.number), default=-1), "")

    def _skip(self, table: Table, row: Row, why: str) -> None:
        text = table.text_of(row)
        if text and not text.startswith(INSTRUCTIONS):
            remark = leftovers.on_prose(table, row, why)
            # A footnote counts for the cells that point to it.
            is_settled = "total" in why or "struck" in why or table.footnote_in(row) in table.marks_in_use
            self.remarks.append((remark._replace(matters=False) if is_settled else remark, text))

    def _rows_of_pumps(self, layout: Layout, rows: list[Row]) -> Iterator[Row]:
        for row in rows:
            if (why := _why_no_pump(layout, row)) is None:
                yield row
            else:
                self._skip(layout.table, row, f"{why}, and was skipped")

    def _add(self, layout: Layout, row: Row) -> _Pump:
        table, column = layout.table, layout.column_of["tag"]
        cell = None if is_dash(row.cells.get(column)) or row.cells.get(column) == '"' else row.cells.get(column)
        has_case = row.cells.get(layout.column_of.get("case", -1)) is not None
        tag = as_text(without_note(cell)) if isinstance(cell, str | float) else ""
        earlier = self.pumps[-1] if cell is None and has_case and self.pumps else self.by_tag.get(tag.casefold())
        if earlier and (has_case or table.is_copy(row.number, column)):
            pump = earlier
            pump.rows.append((layout, row))
        else:
            self.pumps.append(pump := _Pump(tag, [(layout, row)]))
            if earlier:
                first = earlier.rows[0][0].table.where(earlier.rows[0][1].number)
                pump.refusal = (
                    f"{layout.place(row, 'tag')}: the tag {quoted(tag)} is already at {first}. If these are operating"
                    " cases of one pump, name them in a column headed Case"
                )
            elif tag:
                self.by_tag[tag.casefold()] = pump
        if table.hides(row.number, column):
            pump.remarks.append(table.remark(row.number, None, "it is hidden, and was read all the same"))
        return pump

    def leave(self, table: Table) -> None:
        """A sheet with no list on it may still say something of some pumps, or of all."""
        texts = [(row, table.text_of(row)) for row in table.rows]
        of_pumps = [(row, text) for row, text in texts if self.named_in(text)]
        general = [text for row, text in texts[:200] if len(row.cells) < 4 or not of_pumps]
        matters = any(leftovers.prose_matters(text) for text in general if not self.named_in(text))
        self.remarks.append((leftovers.on_sheet(table, "has no tag and flow columns", matters), ""))
        for row, text in of_pumps:
            if any(map(is_numeric, row.cells.values())) or leftovers.prose_matters(text):
                for pump in self.named_in(text):
                    pump.remarks.append(table.remark(row.number, None, f"it was not read: {text[:200]!r}", True))

    def named_in(self, text: str) -> list[_Pump]:
        names = {
            word.strip(".") for word in re.split(r"[\s,;:()]+", text[:2000].casefold()) if _LIKE_A_TAG.fullmatch(word)
        }
        return [self.by_tag[name] for name in sorted(names & self.by_tag.keys())]

    def general_remarks(self) -> list[Remark]:
        """What is said of named pumps goes to those alone."""
        general = []
        for remark, text in self.remarks:
            named = self.named_in(text) if remark.matters else []
            for pump in named:
                pump.remarks.append(remark)
            general += [] if named else [remark]
        return general


def _case(pump: _Pump, source: Path, dialect: Dialect) -> Description:
    """A column that the list can do without is reported, if it stands in the way, and not refused."""
    layout, row = pump.rows[0]
    with located(layout.place(row, "tag")):
        as_text(pump.tag or row.cells.get(layout.column_of["tag"]))
    try:
        case = case_of(rows := [RowValues.read(*each) for each in pump.rows], source, dialect)
    except InputError as error:
        optional = [name for name in layout.column_of if layout.is_optional(name) and COLUMNS[name].field.number]
        try:
            case = case_of(rows := [RowValues.read(*each, with_optional=False) for each in pump.rows], source, dialect)
        except InputError:
            raise error from None
        if case.fluid.looked_up and any(
            row.cells.get(layout.column_of.get(name, -1)) for name in ("api_gravity", "rvp")
        ):
            raise  # its name alone would make it another liquid
        left_out = ", ".join(quoted(layout.heading(name).text) for name in optional)
        pump.remarks.append(Remark("", f"{left_out} could not be used, because of {error}", True))
    if case.fluid.looked_up and rows[0].is_belied_by(pump.title):
        rows[0].note("liquid", f"it is used as it stands, under the title {quoted(pump.title)}", True)
    pump.remarks += [remark for each in rows for remark in each.remarks]
    return case


def read_pump_list(
    tables: list[Table], source: Path, units: System | None, mapping: Mapping[str, str], dialect: Dialect
) -> PumpList:
    """`mapping` names the column that a heading stands for. Every sheet with a tag and a flow column is read."""
    reader = _Reader(mapped := recogniser(mapping), units)
    found = [_upright(table, mapped) for table in tables if table.rows]
    if not any(header for _, header in found):
        raise InputError(
            'no row names both a tag column and a flow column, such as "Tag No." and "Flow (m3/h)". '
            'Name yours with --column "HEADING=tag" and --column "HEADING=flow"'
        )
    mapped.need_all_met()
    for table, header in sorted(found, key=lambda pair: pair[1] is None):
        reader.read(table, header) if header else reader.leave(table)
    if not reader.pumps:
        raise InputError("it has headings but no pumps")
    general = reader.general_remarks()
    shared = [each for each in general if each.matters] + [each for each in general if not each.matters][
        :_MOST_IN_A_RECORD
    ]
    columns = {id(layout): layout.columns_read() for layout in reader.layouts}
    of_gas = _OF_A_GAS_PLANT.search(" ".join(text for _, text in reader.remarks))
    pumps: list[Description | Refused] = []
    for pump in reader.pumps:
        try:
            if pump.refusal:
                raise InputError(pump.refusal)
            case, layout = _case(pump, source, dialect), pump.rows[0][0]
            if of_gas and case.fluid.name.lower() == "condensate" and case.fluid.looked_up:
                pump.remarks.append(
                    Remark("", f"its condensate is taken as water, though the list speaks of {quoted(of_gas[0])}", True)
                )
            remarks = tuple(dict.fromkeys([*pump.remarks, *layout.remarks, *shared]))
            pumps.append(with_readings(case, [Reading(source.name, columns[id(layout)], remarks)]))
        except InputError as error:
            pumps.append(Refused(pump.tag, str(error)))
    own = (remark for each in (*reader.layouts, *reader.pumps) for remark in each.remarks)  # type: ignore[attr-defined]
    reading = Reading(source.name, sum(columns.values(), ()), tuple(dict.fromkeys([*general, *own])))
    return PumpList(pumps, reading)
