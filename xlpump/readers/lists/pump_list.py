"""A pump list: one case for each row."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from xlpump.circuit.case import Case
from xlpump.errors import InputError, located, quoted
from xlpump.readers.cases.case_tables import build_case
from xlpump.readers.lists.columns import COLUMNS, is_named_by, recogniser
from xlpump.readers.tables.headings import Header, Heading, check_width, find_header, is_numeric, with_unit, words
from xlpump.readers.tables.table import Dialect, Row, Table, is_dash
from xlpump.units import System, kinds, read
from xlpump.units.names import as_text
from xlpump.units.reading import in_percent
from xlpump.units.table import normalised

MAX_PUMPS = 20_000
_FLOWS = {"flow", "mass_flow", "rated_flow"}
_TWINS = (
    ("sg", "density"),
    ("viscosity", "kinematic_viscosity"),
    ("flow", "mass_flow"),
    ("head", "differential_pressure"),
    ("rated_flow", "margin"),
)
_TO_COME = re.compile(r"(?i)t\.?b\.?[acd]\.?|hold|later|(by )?vendor|vta|\?+|\*+")
_OPEN_TO_AIR = re.compile(r"(?i)atm(os(pheric|phere)?)?\.?")
# How far, in kelvin, a property's temperature may be from the pumping temperature.
_NEAR_ENOUGH = {"sg": 10, "density": 10, "viscosity": 3, "kinematic_viscosity": 3, "vapor_pressure": 0.5}
_LIKE_A_TAG = re.compile(r"\S{0,12}[A-Za-z][-_]?\d{2}\S{0,8}( [A-Z/]{1,5})?")
_US_FLOWS = re.compile(r"gp|gal|mgd|bbl|bp|cf|ft|lb")
_IMPLIED_UNITS = {
    "kinematic_viscosity": {System.US: "cSt", System.SI: "cSt"},
    "mass_flow": {System.US: "lb/h", System.SI: "kg/h"},
}
_IMPLIED_UNITS["differential_pressure"] = {System.US: "psi", System.SI: "kPa"}


class Refused(NamedTuple):
    tag: str
    reason: str


@dataclass
class PumpList:
    pumps: list[Case | Refused] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_pump_list(
    tables: list[Table], source: Path, units: System | None, mapping: Mapping[str, str], dialect: Dialect
) -> PumpList:
    """`mapping` names the column that a heading stands for. Every sheet with a tag and a flow column is read."""
    found, used = PumpList(), set[str]()
    first_seen: dict[str, str] = {}
    recognise = recogniser(mapping, used)
    headers = [
        find_header(table, recognise, lambda fields: "tag" in fields and bool(fields & _FLOWS)) for table in tables
    ]
    if not any(headers):
        raise InputError(
            'no row names both a tag column and a flow column, such as "Tag No." and "Flow (m3/h)". '
            'Name yours with --column "HEADING=tag" and --column "HEADING=flow"'
        )
    if unused := [typed for typed in mapping if typed not in used]:
        raise InputError(f"--column: there is no heading {quoted(unused[0])}")
    for table, header in zip(tables, headers, strict=True):
        if header:
            _refuse_unread_hydraulics(header, mapping)
            _Sheet(table, header, source, units, dialect, found, first_seen).read()
        elif table.rows:
            found.notes.append(f"sheet {table.sheet} has no tag and flow columns, and was not read")
    if not found.pumps:
        raise InputError("it has headings but no pumps")
    return found


def _refuse_unread_hydraulics(header: Header, mapping: Mapping[str, str]) -> None:
    """Without such a column every row would still calculate, and be wrong."""
    for text in header.ignored.values():
        found = set(words(text))
        hydraulic = found & {"loss", "drop", "lift", "elevation"} and found & {"suction", "discharge", "static"}
        if hydraulic and not any(is_named_by(typed, text) for typed in mapping):
            raise InputError(
                f"the column {quoted(text)} would change the results, and is not understood. Say what it is, as"
                f' --column "{text}=suction_loss" (losses are at normal flow), or add --column "{text}=ignore"'
            )


@dataclass
class _Sheet:
    table: Table
    header: Header
    source: Path
    units: System | None
    dialect: Dialect
    found: PumpList
    first_seen: dict[str, str]  # where each tag was met
    column_of: dict[str, int] = field(default_factory=dict)
    in_percent: set[str] = field(default_factory=set)

    def read(self) -> None:
        table, columns = self.table, self.header.columns
        rows = [row for row in table.rows[self.header.body :] if row.cells != self.header.row.cells]
        if len(rows) + len(self.found.pumps) > MAX_PUMPS:
            raise InputError(f"it has more than the limit of {MAX_PUMPS:,} rows for a pump list")
        self._assign_columns(rows)
        rows = [row for row in rows if not self._is_skipped(row)]
        numeric = {name: column for name, column in self.column_of.items() if COLUMNS[name].field.number}
        table.settle_decimal(row.cells.get(column) for row in rows for column in numeric.values())
        for name, column in numeric.items():
            self._check_column(
                name, columns[column], column, [row.cells[column] for row in rows if column in row.cells]
            )
        for row in rows:
            tag = row.cells.get(self.column_of["tag"])
            try:
                self.found.pumps.append(self._case(row))
            except InputError as error:
                self.found.pumps.append(Refused(as_text(tag) if isinstance(tag, str | float) else "", str(error)))

    def _assign_columns(self, rows: list[Row]) -> None:
        ignored = dict(self.header.ignored)
        # "Item" is the tag only where no column is plainly called one.
        for column, heading in sorted(self.header.columns.items(), key=lambda pair: "tag" not in pair[1].text.lower()):
            name = "suction_elevation" if heading.field == "suction_lift" else heading.field
            if name not in self.column_of:
                self.column_of[name] = column
            elif (self.header.row.number, column) in self.table.copies or not COLUMNS[heading.field].field.number:
                ignored[column] = heading.text
            else:
                other = self.header.columns[self.column_of[name]].text
                raise InputError(
                    f"the columns {quoted(other)} and {quoted(heading.text)} both look like {name}. "
                    f'Rename one, or add --column "{heading.text}=ignore"'
                )
        if self.table.sheet:
            unheaded = {column for row in rows for column in row.cells} - {*self.header.columns, *ignored}
            ignored |= {
                column: f"({self.table.where(self.header.row.number, column).rpartition(', ')[2]})"
                for column in unheaded
            }
        if ignored:
            names = ", ".join(map(quoted, ignored.values()))
            self.found.notes.append(
                f'ignored columns: {names}. To use one: --column "HEADING=flow", or another column name'
            )

    def _is_skipped(self, row: Row) -> bool:
        cells = list(self.table.own_cells(row).values())
        first = str(cells[0]) if cells else ""
        lone_text = len(cells) == 1 and isinstance(cells[0], str) and not _LIKE_A_TAG.fullmatch(first)
        units_again = self.header.body > 1 and row.cells == self.table.rows[self.header.body - 1].cells
        if not cells or units_again:
            return True
        if self.table.is_comment(row) or lone_text or re.fullmatch(r"(?i)(sub|grand )?-?totals?:?", first):
            self.found.notes.append(f"{self.table.where(row.number)} is not a pump, and was skipped: {quoted(first)}")
            return True
        return False

    def _check_column(self, name: str, heading: Heading, column: int, cells: list[Any]) -> None:
        """What is wrong with a whole column is said once."""
        kind = COLUMNS[name].field.number
        assert kind is not None
        plain = []
        for cell in filter(is_numeric, cells):
            try:
                number, unit = self.table.quantity(cell)
            except InputError:
                continue  # its row will say
            plain += [] if unit else [number]
        if not plain:
            return
        with located(f"{self.table.where(self.header.row.number, column)} ({heading.text})"):
            if heading.unit and not is_dash(heading.unit):
                try:
                    read(f"1 {heading.unit}", kind.but(low=-1e300, high=1e300, whole=False), None, density=1000.0)
                except InputError as error:
                    if "scale starts" not in str(error):
                        why = str(error).partition(", but ")[2].partition(" It takes")[0]
                        raise InputError(
                            f'{why} Mend the heading, or add --column "{heading.text}={name} [UNIT]"'
                        ) from None
                if heading.unit == "%" and kind.percent == "efficiency" and max(plain) <= 1:
                    raise InputError("the heading says %, but every value is 1 or less. Write 70, not 0.7")
            elif (kind.by_system or name in _IMPLIED_UNITS) and self.units is None and any(plain):
                raise InputError(
                    'it has no unit. Put one in the heading, as "Flow (m3/h)", or give --units US or --units SI'
                )
            elif kind.basis == "vessel":
                self.found.notes.append(
                    f"{quoted(heading.text)} has no unit, so it is read as absolute:"
                    f" {(self.units or System.SI).label(kind)}"
                )
            elif kind.percent and in_percent(plain):
                self.in_percent.add(name)

    def _value(self, row: Row, name: str) -> Any:
        column, spec = self.column_of[name], COLUMNS[name]
        cell, heading = row.cells.get(column), self.header.columns[column]
        if cell is None or is_dash(cell):
            return None
        if spec.vendors and isinstance(cell, str) and _TO_COME.fullmatch(cell):
            self.found.notes.append(f"{self._place(row, name)}: {quoted(cell)} is left blank")
            return None
        if not spec.field.number or (name == "vapor_pressure" and str(cell).lower() == "boiling"):
            return cell
        if spec.field.number.basis == "vessel" and _OPEN_TO_AIR.fullmatch(str(cell)):
            return "0 kPag"
        with located(self._place(row, name)):
            value = with_unit(self.table, cell, heading)
            if heading.field == "suction_lift":
                if str(value).startswith("-"):
                    raise InputError(
                        "a negative lift is ambiguous: head the column Suction elevation, positive upwards"
                    )
                return f"-{value}" if isinstance(value, str) else -value
            if isinstance(value, float) and name in self.in_percent:
                if 0 < value <= 1:
                    raise InputError(f"got {value:g}, which is ambiguous in a column of percentages")
                return f"{value!r} %"
        if isinstance(value, float) and name in _IMPLIED_UNITS and self.units:
            return f"{value!r} {_IMPLIED_UNITS[name][self.units]}"
        return value

    def _place(self, row: Row, name: str) -> str:
        column = self.column_of[name]
        return f"{self.table.where(row.number, column)} ({self.header.columns[column].text})"

    def _case(self, row: Row) -> Case:
        check_width(self.table, self.header, row)
        values = {name: value for name in self.column_of if (value := self._value(row, name)) is not None}
        with located(self._place(row, "tag")):
            tag = as_text(values.get("tag"))
            if tag.casefold() in self.first_seen:
                raise InputError(f"the tag {quoted(tag)} is already at {self.first_seen[tag.casefold()]}")
        self.first_seen[tag.casefold()] = self.table.where(row.number)
        if not values.keys() & {"flow", "mass_flow"} and "rated_flow" in values:
            values["flow"] = values["rated_flow"]
        # Where a row gives a figure twice over, the first form is used, once the two are seen to agree.
        spare = {second: values.pop(second) for first, second in _TWINS if first in values and second in values}

        def locate(cell_name: str, path: str) -> str:
            names = [name for name in self.column_of if COLUMNS[name].cell_name == cell_name]
            names = sorted(names, key=lambda name: name not in values) or (
                ["rated_flow"] if cell_name == "flow_normal" else []
            )
            return (
                self._place(row, names[0])
                if names
                else f"{self.table.where(row.number)}, {path.replace('.', ' ')} (no such column)"
            )

        case = build_case(self._tables(row, values), self.source, self.units, locate, self.dialect)
        for name in filter(values.__contains__, _NEAR_ENOUGH):
            self._check_reference(row, name, case)
        for name, value in spare.items():
            self._check_twin(row, name, value, case)
        flow = next(values[name] for name in ("flow", "mass_flow") if name in values)
        return (
            case
            if self.units
            else replace(case, units=System.US if _US_FLOWS.search(normalised(str(flow))) else System.SI)
        )

    def _check_reference(self, row: Row, name: str, case: Case) -> None:
        heading = self.header.columns[self.column_of[name]]
        if not heading.reference:
            return
        with located(self._place(row, name)):
            apart = math.fabs(read(heading.reference, kinds.TEMPERATURE, None) - case.fluid.temperature)
            if apart > _NEAR_ENOUGH[name]:
                raise InputError(
                    f"it is stated at {heading.reference}, which is not the pumping temperature. Give the value at that"
                    f' temperature; or to use this one all the same, add --column "{heading.text}={name}"'
                )
        note = f"{quoted(heading.text)} is used as it stands where a row has no pumping temperature"
        if math.isnan(apart) and note not in self.found.notes:
            self.found.notes.append(note)

    def _check_twin(self, row: Row, name: str, value: Any, case: Case) -> None:
        used = {
            "density": case.fluid.density,
            "kinematic_viscosity": case.fluid.viscosity,
            "mass_flow": case.normal_flow,
            "differential_pressure": case.duty.head,
            "margin": case.rated_flow / case.normal_flow - 1,
        }[name]
        kind = COLUMNS[name].field.number
        with located(self._place(row, name)):
            stated = read(value, kind, self.units, float(case.fluid.density))  # type: ignore[arg-type]
            if math.fabs(stated - used) > (0.01 if name == "margin" else 0.03 * math.fabs(used)):
                first = next(first for first, second in _TWINS if second == name)
                raise InputError(f"it disagrees with the row's {first.replace('_', ' ')}")

    def _tables(self, row: Row, values: dict[str, Any]) -> dict[str, Any]:
        tables: dict[str, Any] = {}
        for name, value in values.items():
            spec = COLUMNS[name]
            if spec.table.endswith("_loss"):
                tables.setdefault(spec.table.removesuffix("_loss"), {})["equipment"] = [{"kind": "line", "drop": value}]
            else:
                (tables.setdefault(spec.table, {}) if spec.table else tables)[spec.field.key] = value
        if not values.keys() & {"discharge_pressure", "head", "differential_pressure", "suction_pressure"}:
            raise InputError(f"{self.table.where(row.number)}: it has no head and no pressures")
        for side in ("suction", "discharge"):
            piped = [name for name in (f"{side}_elevation", f"{side}_loss") if name in self.column_of]
            if not values.keys() & set(piped):
                if f"{side}_pressure" in values:
                    tables.setdefault("duty", {})["at_nozzles"] = True
                    tables[side]["elevation"] = 0
            elif blank := [name for name in piped if name not in values]:
                raise InputError(f"{self._place(row, blank[0])}: it is blank. Write 0 if there is none")
            elif f"{side}_elevation" not in values:
                raise InputError(
                    f"{self._place(row, piped[0])}: a loss needs a {side} elevation column too, even if it holds 0"
                )
        return tables
