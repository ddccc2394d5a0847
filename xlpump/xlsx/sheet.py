"""One worksheet's cells, and a copy of its XML with some of them changed and every other byte kept."""

from __future__ import annotations

import math
import re
from bisect import bisect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from xlpump.errors import InputError
from xlpump.xlsx import xml
from xlpump.xlsx.address import Area, Position, address, column_number
from xlpump.xlsx.rich_text import RichText, with_runs

_TAG = re.compile(rb"""<(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")
_MAX_TEXT = 32_767
_TRUE = ("1", "true")


class ErrorValue(str):
    """An error such as #N/A, as distinct from text that spells one."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Formula:
    text: str  # without the equals sign; empty in the followers of a shared formula
    attributes: Mapping[str, str] = field(default_factory=dict)


@dataclass(slots=True)
class Cell:
    value: Any = None
    formula: Formula | None = None
    style: str = ""
    metadata: str = ""  # marks a dynamic array
    start: int = 0
    end: int = 0


@dataclass(slots=True)
class _Row:
    start: int
    content: int = 0
    end_tag: int = 0
    attributes: dict[str, str] = field(default_factory=dict)


class Sheet:
    def __init__(self, data: bytes, strings: Sequence[str]) -> None:
        self.data = data
        self.cells: dict[Position, Cell] = {}
        self.merged: list[Area] = []
        self.hidden_columns: list[range] = []
        self._rows: dict[int, _Row] = {}
        self._table = _Row(0)
        self._prefix = ""
        self._unaddressed: list[Position] = []
        self._parse(strings)

    def _tag_end(self, start: int) -> int:
        return _TAG.match(self.data, start).end()  # type: ignore[union-attr]

    def _parse(self, strings: Sequence[str]) -> None:
        parser, data = xml.new_parser(), self.data
        row = column = 0
        cell, kind, inside, phonetic = Cell(), "", False, False
        formula: dict[str, str] = {}
        text: list[str] = []
        pieces: list[str] = []

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal row, column, cell, kind, inside, phonetic, formula
            tag = xml.local(name)
            text.clear()
            if tag == "sheetData":
                self._prefix, inside = name.removesuffix(tag), True
                self._table = _Row(parser.CurrentByteIndex, self._tag_end(parser.CurrentByteIndex))
            elif not inside:
                if tag == "mergeCell" and (area := Area.parse(attributes.get("ref", ""))):
                    self.merged.append(area)
                elif tag == "col" and attributes.get("hidden") in _TRUE:
                    self.hidden_columns.append(range(int(attributes.get("min", 0)), int(attributes.get("max", 0)) + 1))
            elif tag == "c":
                stated = _column_in(attributes.get("r", ""))
                column = stated or column + 1
                if not stated:
                    self._unaddressed.append((row, column))
                kind = attributes.get("t", "n")
                cell = Cell(None, None, attributes.get("s", ""), attributes.get("cm", ""), parser.CurrentByteIndex)
                pieces.clear()
            elif tag == "row":
                row, column = int(attributes.get("r", row + 1)), 0
                self._rows[row] = _Row(parser.CurrentByteIndex, self._tag_end(parser.CurrentByteIndex), 0, attributes)
            elif tag == "f":
                formula = attributes
            elif tag == "rPh":
                phonetic = True

        def end(name: str) -> None:
            nonlocal inside, phonetic
            if not inside:
                return
            tag = xml.local(name)
            if tag == "v":
                cell.value = _value("".join(text), kind, strings)
            elif tag == "c":
                opened = self._tag_end(cell.start)
                cell.end = opened if data[opened - 2] == ord("/") else self._tag_end(parser.CurrentByteIndex)
                self.cells[row, column] = cell
            elif tag == "f":
                cell.formula = Formula("".join(text), formula)
            elif tag == "t" and not phonetic:
                pieces.extend(text)
            elif tag == "is":
                cell.value, element = xml.restored("".join(pieces)), data[cell.start : parser.CurrentByteIndex]
                if b"rPr" in element:
                    cell.value = with_runs(cell.value, element)
            elif tag == "rPh":
                phonetic = False
            elif tag == "row":
                self._rows[row].end_tag = parser.CurrentByteIndex
            elif tag == "sheetData":
                self._table.end_tag, inside = parser.CurrentByteIndex, False

        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = (start, end, text.append)
        xml.run(parser, data)

    @cached_property
    def hidden_rows(self) -> set[int]:
        return {number for number, row in self._rows.items() if row.attributes.get("hidden") in _TRUE}

    def value(self, position: Position) -> Any:
        cell = self.cells.get(position)
        return cell.value if cell else None

    @cached_property
    def _columns(self) -> dict[int, list[int]]:
        columns: dict[int, list[int]] = {row: [] for row in self._rows}
        for row, column in sorted(self.cells):
            columns.setdefault(row, []).append(column)
        return columns

    def _arrays(self, changes: Mapping[Position, Cell]) -> list[Area]:
        """The ranges that array formulas fill, after these changes."""
        formulas = (cell.formula for cell in {**self.cells, **changes}.values() if cell.formula)
        ranges = (each.attributes.get("ref", "") for each in formulas if each.attributes.get("t") == "array")
        return [area for area in map(Area.parse, ranges) if area and area.size > 1]

    def _element(self, position: Position, cell: Cell, arrays: Sequence[Area]) -> str:
        p, value = self._prefix, cell.value
        style = cell.style or (old.style if (old := self.cells.get(position)) else "")
        opening = f'<{p}c r="{address(position)}"'
        if style.isdecimal():
            opening += f' s="{style}"'
        if cell.metadata.isdecimal():
            opening += f' cm="{cell.metadata}"'
        formula = ""
        if cell.formula:
            formula = f"<{p}f{xml.attributes_text(cell.formula.attributes)}>{xml.escape(cell.formula.text)}</{p}f>"
        if value is None:
            return f"{opening}>{formula}</{p}c>" if formula else f"{opening}/>"
        if isinstance(value, ErrorValue):
            kind, text = ' t="e"', xml.escape(value)
        elif isinstance(value, str):
            if len(value) > _MAX_TEXT:
                raise InputError(
                    f"cell {address(position)} would hold more than Excel's limit of {_MAX_TEXT:,} characters"
                )
            is_result = bool(formula) or any(position in area for area in arrays)
            if isinstance(value, RichText) and not is_result:
                return f'{opening} t="inlineStr"><{p}is>{value.xml(p)}</{p}is></{p}c>'
            if not is_result:
                return (
                    f'{opening} t="inlineStr"><{p}is><{p}t'
                    f' xml:space="preserve">{xml.stored(value)}</{p}t></{p}is></{p}c>'
                )
            kind, text = ' t="str"', xml.stored(value)
        elif isinstance(value, bool):
            kind, text = ' t="b"', str(int(value))
        else:
            kind, text = ("", repr(float(value)).removesuffix(".0")) if math.isfinite(value) else (' t="e"', "#NUM!")
        return f"{opening}{kind}>{formula}<{p}v>{text}</{p}v></{p}c>"

    def changed(self, changes: Mapping[Position, Cell]) -> bytes:
        """The sheet's XML with these cells in place of the old ones. A cell with no style keeps the old style."""
        edits: list[tuple[int, int, str]] = []
        new: dict[int, list[Position]] = {}
        arrays = self._arrays(changes)
        for position, cell in changes.items():
            if old := self.cells.get(position):
                edits.append((old.start, old.end, self._element(position, cell, arrays)))
            elif cell.formula or cell.style or cell.value is not None:
                new.setdefault(position[0], []).append(position)
        if new:
            edits += self._insertions(new, changes, arrays)
        pieces, done = [], 0
        for start, end, text in sorted(edits, key=lambda edit: edit[:2]):
            pieces += [self.data[done:start], text.encode()]
            done = end
        data = b"".join([*pieces, self.data[done:]])
        # Some readers trust the stated extent, which is optional, and would miss the new cells.
        return re.sub(rb"<(?:\w+:)?dimension\b[^>]*/>", b"", data, count=1) if new else data

    def _insertions(
        self, new: dict[int, list[Position]], changes: Mapping[Position, Cell], arrays: Sequence[Area]
    ) -> list[tuple[int, int, str]]:
        p, numbers = self._prefix, sorted(self._rows)
        edits = []
        # A cell or row with no address of its own would move when another is put before it.
        for position in (each for each in self._unaddressed if each not in changes):
            after_name = self.cells[position].start + len(p) + 2
            edits.append((after_name, after_name, f' r="{address(position)}"'))
        at_end = ""
        for number in sorted({*new, *(number for number in numbers if "r" not in self._rows[number].attributes)}):
            cells = [
                (position[1], self._element(position, changes[position], arrays))
                for position in sorted(new.get(number, []))
            ]
            row = self._rows.get(number)
            if row is None:
                text = f'<{p}row r="{number}">{"".join(text for _, text in cells)}</{p}row>'
                following = bisect(numbers, number)
                if following < len(numbers):
                    edits.append((self._rows[numbers[following]].start,) * 2 + (text,))
                else:
                    at_end += text
                continue
            kept = {key: value for key, value in row.attributes.items() if key != "spans"}
            opening = f"<{p}row{xml.attributes_text({**kept, 'r': str(number)})}>"
            if self.data[row.content - 2] == ord("/"):
                edits.append((row.start, row.content, opening + "".join(text for _, text in cells) + f"</{p}row>"))
                continue
            edits.append((row.start, row.content, opening))
            columns = self._columns[number]
            for column, text in cells:
                before = bisect(columns, column)
                edits.append((self.cells[number, columns[before - 1]].end if before else row.content,) * 2 + (text,))
        table = self._table
        if self.data[table.content - 2] == ord("/"):
            return [(table.start, table.content, f"<{p}sheetData>{at_end}</{p}sheetData>")]
        return [*edits, (table.end_tag, table.end_tag, at_end)]


@lru_cache(maxsize=8192)
def _column_in(address: str) -> int:
    """Zero if it is no address."""
    match = _ADDRESS.fullmatch(address)
    return column_number(match[1]) if match else 0


def _value(text: str, kind: str, strings: Sequence[str]) -> Any:
    if kind in ("str", "inlineStr"):
        return xml.restored(text)
    if not text:
        return None
    if kind == "n":
        return float(text)
    if kind == "s":
        return strings[int(text)]
    return ErrorValue(text) if kind == "e" else text.strip() in _TRUE if kind == "b" else text
