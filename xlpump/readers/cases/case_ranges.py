"""A case from ranges of cells. The worksheet functions and `xlpump report` both read a workbook's inputs here.

A range is either a list, with a key such as flow.normal and then its value in each row, or a table, whose first row
holds its columns' keys. Only the first of those needs its table's name, as in: suction.pipe.size, schedule, length.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from xlpump.circuit.model.description import Description
from xlpump.errors import InputError, quoted, suggest
from xlpump.readers import schema
from xlpump.readers.cases import scenario_rows
from xlpump.readers.cases.case_tables import build_case
from xlpump.units import is_blank

# The defined names of a workbook's ranges.
RANGE_NAMES = (
    *("start_table", "input_table", "pump_table", "curve_table"),
    *("suction_pipes", "suction_items", "discharge_pipes", "discharge_items"),
    *("node_table", "line_table", "pipe_table", "item_table", "scenario_table", "range_table"),
)
LIST_HEADING = "Key"
# A table whose keys end with the first of these must have a row that starts with the second. So a paste that runs
# over its end is seen, and not cut short.
HAS_CLOSING_ROW, CLOSING_ROW = "↓", "↑"
OWNER = "line"
LISTED: dict[str, dict[str, schema.Field]] = {
    "": schema.TOP,
    **schema.TABLES,
    "display": schema.DISPLAY,
    "energy": schema.ENERGY,
    "test": schema.TEST,
    "uncertainty": schema.UNCERTAINTY,
    "pump": schema.PUMP,
}
# With the tables that stand within a side's.
SINGLES = LISTED | {
    f"{side}.{name}": each for side in ("suction", "discharge") for name, each in schema.SIDE_TABLES.items()
}
OF_A_PUMP = schema.PUMP | {
    f"{name}.{key}": replace(of, label=f"Own driver: {of.label.lower()}") if name == "driver" else of
    for name, fields in schema.PUMP_TABLES.items()
    for key, of in fields.items()
}
COLUMNS: dict[str, Collection[str]] = {
    **{f"{side}.{kind}": fields for side in ("suction", "discharge") for kind, fields in schema.LISTS.items()},
    **{f"line.{kind}": (OWNER, *fields) for kind, fields in schema.LISTS.items()},
    "node": schema.NODE,
    "line": schema.LINE,
    "pump.curve": schema.CURVE_KEYS,
    "scenario": ("name", "key", "value"),
    "uncertainty": ("input", "low", "high"),
}
_PUMP_NUMBER = re.compile(r"^pump(\d*)")
_MARK = "\0"
Rows = Sequence[Sequence[Any]]


class Spot(NamedTuple):
    """A cell, counted from 0: which of the ranges it is in, and where in that."""

    table: int
    row: int
    column: int
    name: str = ""  # what a message calls it


class RefusedCell(InputError):
    def __init__(self, spot: Spot, reason: str) -> None:
        super().__init__(f"{spot.name}: {reason}" if spot.name else reason)
        self.spot, self.reason = spot, reason


class _Record(NamedTuple):
    """A row of a table."""

    values: dict[str, Any]
    spots: dict[str, Spot]

    @property
    def spot(self) -> Spot:
        return next(iter(self.spots.values()))._replace(name="")


def _split(key: object) -> tuple[str, int, str]:
    """A key's table, the number of its pump, and its last word."""
    table, _, word = str(key).strip().rpartition(".")
    numbered = _PUMP_NUMBER.match(table)
    return _PUMP_NUMBER.sub("pump", table), int(numbered[1] or 1) if numbered else 0, word


def closing_row(first_cells: Iterable[Any]) -> int | None:
    return next((row for row, cell in enumerate(first_cells) if str(cell).startswith(CLOSING_ROW)), None)


class _Reading:
    def __init__(self) -> None:
        self.tables: dict[str, Any] = {}
        self.pumps: dict[int, dict[str, Any]] = defaultdict(dict)
        self.records: dict[tuple[str, int], list[_Record]] = defaultdict(list)
        self.spots: dict[str, Spot] = {}  # by the case reader's names, in which blank rows have closed up
        self.pump_spots: dict[int, dict[str, Spot]] = defaultdict(dict)

    def add(self, index: int, rows: Rows) -> None:
        table, _, word = _split(rows[0][0])
        (self._table if word in COLUMNS.get(table, ()) else self._list)(index, rows)

    def _list(self, index: int, rows: Rows) -> None:
        for row, (key, *values) in enumerate(rows):
            if key == LIST_HEADING or all(map(is_blank, (key, *values))):
                continue
            table, number, word = _split(key)
            keys = SINGLES.get(table, ())
            table, _, within = table.partition(".")
            if word not in (schema.PUMP_TABLES.get(within, ()) if number and within else keys):
                known = [f"{name}.{each}".lstrip(".") for name, own in SINGLES.items() for each in own]
                reason = f"{quoted(key)} is not a key. {suggest(str(key), known)}"
                raise RefusedCell(Spot(index, row, 0), "this row has a value and no key" if is_blank(key) else reason)
            for column, value in enumerate(values):
                own = f"{within}_{word}".lstrip("_")
                name = f"{table}{number + column if number else ''}_{own}".lstrip("_")
                spot = Spot(index, row, column + 1, name)
                spots, at = (self.pump_spots[number + column], own) if number else (self.spots, name)
                if is_blank(value):
                    spots.setdefault(at, spot)
                    continue
                owner = (
                    self.pumps[number + column]
                    if number
                    else self.tables.setdefault(table, {})
                    if table
                    else self.tables
                )
                owner = owner.setdefault(within, {}) if within else owner
                if word in owner:
                    raise RefusedCell(spot, "it is given twice")
                owner[word], spots[at] = value, spot

    def _columns(self, index: int, keys: Sequence[Any]) -> Iterator[tuple[int, tuple[str, int], str]]:
        table, seen = ("", 0), set()
        for column, key in enumerate(keys):
            if not is_blank(key) and key != HAS_CLOSING_ROW:
                name, number, word = _split(key)
                table = (name, number) if name else table
                if word not in (known := COLUMNS.get(table[0], ())):
                    raise RefusedCell(
                        Spot(index, 0, column), f"{quoted(key)} is not a column's key. {suggest(word, known)}"
                    )
                if (table, word) in seen:
                    raise RefusedCell(Spot(index, 0, column), f"two columns have the key {quoted(key)}")
                seen.add((table, word))
                yield column, table, word

    def _table(self, index: int, rows: Rows) -> None:
        columns, body = list(self._columns(index, rows[0])), list(rows[1:])
        if rows[0][-1] == HAS_CLOSING_ROW:
            if (end := closing_row(row[0] for row in body)) is None:
                reason = (
                    "the table's closing row has been written over. Undo that, and insert rows above it to make room"
                )
                raise RefusedCell(Spot(index, 0, 0), reason)
            body[end] = [None, *body[end][1:]]
            for row in (row for row in range(end + 1, len(body)) if not all(map(is_blank, body[row]))):
                raise RefusedCell(Spot(index, row + 1, 0), "this row is below its table. Insert it above the grey row")
        keyed = {column for column, _, _ in columns}
        for row, values in enumerate(body, 1):
            for column in (at for at, value in enumerate(values) if at not in keyed and not is_blank(value)):
                raise RefusedCell(Spot(index, row, column), "this value is in a column that has no key")
            records: dict[tuple[str, int], _Record] = defaultdict(lambda: _Record({}, {}))
            for column, table, word in columns:
                name = f"{table[0].replace('.', '_')}{row}_{word}"
                records[table].spots[word] = Spot(index, row, column, name)
                records[table].values.update({} if is_blank(values[column]) else {word: values[column]})
            for table, record in records.items():
                self.records[table] += [record] if record.values else []

    def _append(self, items: list[dict[str, Any]], prefix: str, record: _Record) -> None:
        items.append(record.values)
        self.spots |= {f"{prefix}{len(items)}_{word}": spot for word, spot in record.spots.items()}

    def _piping(self) -> None:
        for kind in ("node", "line"):
            for record in self.records[kind, 0]:
                self._append(self.tables.setdefault(kind, []), kind, record)
        lines = {schema.read_text(line.get("name", "")): at for at, line in enumerate(self.tables.get("line", []))}
        for kind in schema.LISTS:
            for side in ("suction", "discharge"):
                for record in self.records[f"{side}.{kind}", 0]:
                    self._append(self.tables.setdefault(side, {}).setdefault(kind, []), f"{side}_{kind}", record)
            for record in self.records[f"line.{kind}", 0]:
                if (owner := schema.read_text(record.values.pop(OWNER, ""))) not in lines or not owner:
                    unknown = f"there is no line named {quoted(owner)}. {suggest(owner, lines)}"
                    raise RefusedCell(record.spot, unknown if owner else "say which line it belongs to")
                items = self.tables["line"][lines[owner]].setdefault(kind, [])
                self._append(items, f"line{lines[owner] + 1}_{kind}", record)

    def _curve(self, number: int, records: list[_Record]) -> dict[str, list[Any]]:
        """Each quantity takes the rows in which it is filled."""
        curve, rows_of = {}, {word: [each for each in records if word in each.values] for word in schema.CURVE_KEYS}
        for quantity in (each for each in schema.CURVE_KINDS if rows_of[each] or each == "head"):
            flow = f"{quantity}_flow" if rows_of.get(f"{quantity}_flow") else "flow"
            for record in (each for each in rows_of[quantity] if flow not in each.values):
                raise RefusedCell(record.spot, f"this point of the curve has no {flow}")
            curve[quantity] = [each.values[quantity] for each in rows_of[quantity]]
            shared = quantity == "head" or (flow == "flow" and rows_of[quantity] == rows_of["head"])
            curve["flow" if shared else f"{quantity}_flow"] = [each.values[flow] for each in rows_of[quantity]]
        for record in (each for each in records if not each.values.keys() & schema.CURVE_KINDS.keys()):
            raise RefusedCell(record.spot, "this point of the curve has a flow and nothing else")
        for word in ("", *schema.CURVE_KEYS):
            name, spots = f"curve_{word}".rstrip("_"), records[0].spots
            self.pump_spots[number][name] = spots.get(word, records[0].spot)._replace(name=f"pump{number}_{name}")
        return curve

    def _pumps(self) -> None:
        for (table, number), records in list(self.records.items()):
            if table == "pump.curve" and records:
                self.pumps[number]["curve"] = self._curve(number, records)
        for number in sorted(self.pumps):
            self._append(
                self.tables.setdefault("pump", []), "pump", _Record(self.pumps[number], self.pump_spots[number])
            )

    def _ranges(self) -> None:
        for record in self.records["uncertainty", 0]:
            if len(record.values) < len(COLUMNS["uncertainty"]):
                raise RefusedCell(record.spot, "a range takes an input, and its low and high ends")
            name, table = schema.read_text(record.values["input"]), self.tables.setdefault("uncertainty", {})
            self.spots[f"uncertainty_{name.replace('.', '_')}"] = record.spot._replace(name=name)
            if name.startswith("node."):
                node, _, name = name.removeprefix("node.").rpartition(".")
                table = table.setdefault("node", {}).setdefault(node.strip('"'), {})
            if name in table:
                raise RefusedCell(record.spot, "it has two ranges")
            table[name] = [record.values["low"], record.values["high"]]

    def _scenario_spot(self, message: str) -> Spot | None:
        """The row of the scenario that a message is about, or failing that its first."""
        name, rows = "", []
        for record in self.records["scenario", 0]:
            name = schema.read_text(record.values.get("name", name))
            if message.startswith(f"scenario {quoted(name)}: "):
                place = re.split(r"\W+", message.removeprefix(f"scenario {quoted(name)}: ").partition(": ")[0])
                words = re.split(r"\W+", str(record.values.get("key")))
                rows.append(
                    (-sum(word in place for word in words), record.spots.get("key", record.spot)._replace(name=""))
                )
        return min(rows)[1] if rows else None

    def _named_spot(self, message: str) -> Spot | None:
        """The row of the first node or line that a message names."""
        for kind, name in re.findall(r"\b(node|line)s? ('[^']*')", message)[:1]:
            for record in self.records[kind, 0]:
                if quoted(schema.read_text(record.values.get("name", ""))) == name:
                    return record.spot
        return None

    def case(self, source: Path | None) -> Description:
        for gather in (self._piping, self._pumps, self._ranges):
            gather()
        scenarios = scenario_rows.Scenarios(may_read_files=source is not None)
        for record in self.records["scenario", 0]:
            try:
                scenarios.add(*map(record.values.get, COLUMNS["scenario"]))
            except InputError as error:
                raise RefusedCell(record.spot, str(error)) from None

        def locate(name: str, path: str) -> str:
            return f"{_MARK}{name}{_MARK}" if name in self.spots else path

        try:
            return build_case({**self.tables, "scenario": scenarios.tables}, source or Path("pump"), locate=locate)
        except InputError as error:
            _, *marked = str(error).split(_MARK)
            if marked:
                raise RefusedCell(self.spots[marked[0]], marked[1].removeprefix(": ")) from None
            if spot := self._scenario_spot(str(error)) or self._named_spot(str(error)):
                raise RefusedCell(spot, str(error)) from None
            raise


def read_ranges(ranges: Sequence[Rows], source: Path | None = None) -> Description:
    """With no `source`, no file is read."""
    reading = _Reading()
    for index, rows in enumerate(ranges):
        reading.add(index, rows)
    return reading.case(source)
