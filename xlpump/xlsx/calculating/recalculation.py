"""Recalculating a workbook, without ever writing a guess over a stored value."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from html import unescape
from typing import Any

from xlpump.errors import InputError
from xlpump.xlsx import xml
from xlpump.xlsx.address import Area, Position, address
from xlpump.xlsx.book import MAX_CELLS, Book, packed
from xlpump.xlsx.calculating import engine
from xlpump.xlsx.calculating.corrections import corrected
from xlpump.xlsx.calculating.engine import Engine, Function, Place
from xlpump.xlsx.formulas import Rewritten, expanded, moved, plain_formulas, rewrite, shape_of, without_single_spills
from xlpump.xlsx.sheet import Cell, ErrorValue, Formula

_NO_RESULT = {
    "#NAME?": "it uses a name that the engine doesn't know",
    engine.CIRCULAR: "it is part of a circular reference",
    engine.UNSUPPORTED: "the engine doesn't support it",
}
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\b[^<>]*\bhidden=["'](?:1|true)""")
_HIDES_ERRORS = {"IFERROR", "IFNA", "ISERROR", "ISERR", "ISNA", "ISNUMBER", "AGGREGATE"}


@dataclass(frozen=True)
class _Shape:
    """What is true of every formula of one shape."""

    rewritten: Rewritten
    calls_own: bool  # itself or through a defined name
    obstacle: str


@dataclass(slots=True)
class _Formula:
    place: Place
    original: Cell
    shape: _Shape
    text: str
    area: Area  # what it filled when it was saved
    is_array: bool

    @property
    def calls_own(self) -> bool:
        return self.shape.calls_own

    @property
    def spills(self) -> bool:
        return self.is_array and bool(self.original.metadata)


@dataclass
class Outcome:
    changes: dict[str, dict[Position, Cell]] = field(default_factory=dict)
    calculated: int = 0
    kept: dict[str, str] = field(default_factory=dict)  # cells left at their stored value, and why
    errors: dict[str, str] = field(default_factory=dict)  # cells where one of the functions gave an error


def label(place: Place) -> str:
    return f"{place[0]}!{address(place[1])}"


class Recalculation:
    def __init__(self, book: Book, functions: Mapping[str, Function], inputs: Mapping[Place, Any]) -> None:
        self.book, self.inputs = book, inputs
        self.functions = {name.upper(): function for name, function in functions.items()}
        self.names = {name.name.upper(): rewrite(name.text, self.functions) for name in book.names}
        counts = Counter(name.name.upper() for name in book.names)
        # The engine would fix a name's relative references where they were defined.
        self.relative_names = {name.name.upper() for name in book.names if moved(name.text, 1, 1) != name.text}
        self.definitions = {
            name.name.upper(): name.text
            for name in book.names
            if counts[name.name.upper()] == 1 and not Area.parse(name.text) and not name.name.startswith("_xl")
        }
        self._shapes: dict[str, _Shape] = {}
        self.formulas: list[_Formula] = []
        for sheet in book.sheet_parts:
            for position, text in plain_formulas(book.sheet(sheet)).items():
                self._add(sheet, position, text)
        self.kept = {each.place: each.shape.obstacle for each in self.formulas if each.shape.obstacle}

    def _add(self, sheet: str, position: Position, text: str) -> None:
        cell = self.book.sheet(sheet).cells[position]
        attributes = cell.formula.attributes if cell.formula else {}
        block = Area.parse(attributes.get("ref", ""), sheet) if attributes.get("t") in ("array", "dataTable") else None
        area = block or Area(sheet, position, position)
        if area.size > MAX_CELLS:
            raise InputError(f"the array at {label((sheet, position))} has more than the limit of {MAX_CELLS:,} cells")
        if area.size > 1 and any(place[0] == sheet and place[1] in area for place in self.inputs):
            raise InputError(f"a cell of the array formula in {sheet}!{area.cells} can't be set")
        if (sheet, position) not in self.inputs:
            key, rows = shape_of(text)
            shape = self._shapes.get(key) or self._shapes.setdefault(key, self._shape(key))
            final = shape.rewritten.at(len(self.formulas), rows)
            final = corrected(final, shape.rewritten.other_calls, attributes.get("t") == "array", len(self.formulas))
            self.formulas.append(_Formula((sheet, position), cell, shape, final, area, attributes.get("t") == "array"))

    def _shape(self, text: str) -> _Shape:
        parts = self._with_names(rewrite(text, self.functions))
        for_engine = rewrite(expanded(text, self.definitions), self.functions)
        return _Shape(for_engine, any(each.own_calls for each in parts), self._obstacle(parts))

    def _with_names(self, rewritten: Rewritten) -> list[Rewritten]:
        """A formula, and the defined names that it reaches."""
        found, seen = [rewritten], set[str]()
        for each in found:
            fresh = (each.names & self.names.keys()) - seen if self.names else set()
            seen |= fresh
            found += [self.names[name] for name in fresh]
        return found

    def _obstacle(self, parts: list[Rewritten]) -> str:
        """What bars a formula before any calculation. IFERROR would hide these afterwards."""
        if not parts[0].text:
            return "it is a data table, or its formula is missing"
        calls = set().union(*(each.other_calls for each in parts))
        if any(each.external for each in parts):
            return "it refers to another workbook"
        if relative := sorted(self.relative_names & set().union(*(each.names for each in parts))):
            return f"the name {relative[0]} has a relative reference"
        if unknown := sorted(name for name in calls if not name.startswith("_XLPM.") and not engine.knows(name)):
            return f"the engine doesn't know {unknown[0]}"
        if "CONVERT" in calls and calls & _HIDES_ERRORS:
            return "the engine knows only some of CONVERT's units, and the formula would hide a failure"
        if calls & {"SUBTOTAL", "AGGREGATE"} and self._hides_rows:
            return "the engine doesn't see which rows are hidden"
        if "TEXT" in calls and any("?/" in each.text for each in parts):
            return "the engine doesn't write fractions"
        return "" if all(engine.parses(each.text) for each in parts) else "the engine can't read its formula"

    @cached_property
    def _hides_rows(self) -> bool:
        return any(_HIDDEN_ROW.search(self.book.part(part)) for part in self.book.sheet_parts.values())

    def _engine(self, inputs: Mapping[Place, Any]) -> Engine:
        """The engine on a copy whose formulas it can take, with the kept cells as constants."""
        changes: dict[str, dict[Position, Cell]] = {name: {} for name in self.book.sheet_parts}
        for index, each in enumerate(self.formulas):
            (sheet, position), text = each.place, each.text
            if each.place in self.kept:
                changes[sheet][position] = Cell(each.original.value)
                continue
            if each.spills:  # stored results would block the new ones
                changes[sheet].update(dict.fromkeys(each.area.positions(), Cell()))
            elif each.is_array:
                for row, column in each.area.positions():
                    pick = f"{engine.PICK}({index},{address(position)},{row - position[0]},{column - position[1]})"
                    changes[sheet][row, column] = Cell(None, Formula(pick))
                text = f"{engine.KEEP}({index},{text})"
            elif each.calls_own:  # as Excel reads a formula that isn't marked as an array
                text = f"@({text})"
            changes[sheet][position] = Cell(None, Formula(text))
        for sheet, position in self.inputs:
            value = inputs.get((sheet, position), self.book.sheet(sheet).value(position))
            changes[sheet][position] = Cell(value)
        parts = self.book.changed(changes)

        def defined(match: re.Match[str]) -> str:
            rewritten = rewrite(unescape(match[2]), self.functions)
            return (
                ""
                if rewritten.external or not engine.parses(rewritten.text)
                else match[1] + xml.escape(rewritten.at(-1)) + match[3]
            )

        parts[self.book.main] = xml.substitute(
            r"(<(?:\w+:)?definedName\b[^>]*(?<!/)>)([^<]*)(</(?:\w+:)?definedName>)",
            defined,
            self.book.part(self.book.main),
        )
        used = set().union(
            *(each.own_calls for each in (*self.names.values(), *(shape.rewritten for shape in self._shapes.values())))
        )
        return Engine(packed(parts, level=0), {name: self.functions[name] for name in used})

    def _failures(self, calculated: Engine) -> dict[Place, str]:
        """The formulas at which the engine itself went wrong."""
        failed: dict[Place, str] = {}
        suspects: list[Place] = []
        in_error: list[Place] = []
        for index, each in enumerate(self.formulas):
            if each.place in self.kept:
                continue
            value, stored = calculated.value(*each.place), each.original.value
            if isinstance(value, ErrorValue):
                in_error.append(each.place)
                if value in _NO_RESULT and stored != value:
                    failed[each.place] = _NO_RESULT[value]
                elif (
                    value == "#N/A" != stored
                    and "CONVERT" in each.shape.rewritten.other_calls
                    and index not in calculated.reasons
                ):
                    failed[each.place] = "the engine knows only some of CONVERT's units"
                elif index not in calculated.reasons and value != stored and stored is not None and not each.spills:
                    suspects.append(each.place)
            if index in calculated.given_arrays:
                failed[each.place] = "it gives an array to a function that the engine can't apply to one"
            could_spill = not (each.is_array or each.calls_own) and (":" in each.text or self.names)
            if could_spill and (value == "#SPILL!" or calculated.extent(*each.place).size > 1):
                failed[each.place] = "it gives several values but isn't marked as an array formula"
        if not (failed or suspects):
            return {}
        inherited = {place for source in in_error for place in calculated.dependents(*source)}
        failed = {place: why for place, why in failed.items() if place not in inherited or "circular" in why} or failed
        suspects = [place for place in suspects if place not in inherited]
        if suspects and self.inputs:  # an error that the new inputs brought is a true result
            before = self._engine({})
            suspects = [place for place in suspects if isinstance(before.value(*place), ErrorValue)]
        return {
            **{place: f"the engine gives {calculated.value(*place)} where the file has a result" for place in suspects},
            **failed,
        }

    def _settled(self) -> Engine:
        """The engine, run again for as long as that lets it past a spill of one cell."""
        calculated = self._engine(self.inputs)
        changed = False
        for each in (each for each in self.formulas if "ANCHORARRAY" in each.text):

            def is_single(reference: str, sheet: str = each.place[0]) -> bool:
                area = Area.parse(reference, sheet)
                return bool(
                    area and area.sheet in self.book.sheet_parts and calculated.extent(area.sheet, area.first).size == 1
                )

            text = without_single_spills(each.text, is_single)
            changed, each.text = changed or text != each.text, text
        return self._settled() if changed else calculated

    def _keep_dependents(self, calculated: Engine) -> None:
        areas = {each.place: each.area for each in self.formulas}
        queue = [(place, place) for place in self.kept]
        for place, source in queue:
            for position in areas[place].positions():
                for dependent in calculated.dependents(place[0], position):
                    if dependent in areas and dependent not in self.kept:
                        self.kept[dependent] = f"it depends on {label(source)}"
                        queue.append((dependent, source))

    def run(self, freeze: bool = False) -> Outcome:
        """With `freeze`, each formula that calls one of the functions gives way to its value."""
        calculated = self._settled()
        while failed := self._failures(calculated):
            self.kept.update(failed)
            calculated = self._settled()
        if self.kept:
            self._keep_dependents(calculated)
        outcome = Outcome(
            {name: {} for name in self.book.sheet_parts}, kept={label(at): why for at, why in self.kept.items()}
        )
        for index, each in enumerate(self.formulas):
            sheet, position = each.place
            frozen = freeze and each.calls_own
            if each.place in self.kept:
                if frozen and each.original.value is not None:
                    outcome.changes[sheet][position] = Cell(each.original.value)
                continue
            values = self._store(each, calculated, frozen, outcome.changes[sheet])
            outcome.calculated += 1
            error = next((value for value in values if isinstance(value, ErrorValue)), None)
            if error and index in calculated.reasons:
                outcome.errors[label(each.place)] = f"{error} {calculated.reasons[index]}"
        for (sheet, position), value in self.inputs.items():
            outcome.changes[sheet][position] = Cell(value)
        return outcome

    def _store(self, each: _Formula, calculated: Engine, frozen: bool, changes: dict[Position, Cell]) -> Iterable[Any]:
        sheet, position = each.place
        area, formula = each.area, each.original.formula
        if each.spills and formula:
            area = calculated.extent(sheet, position)
            formula = Formula(formula.text, {**formula.attributes, "ref": area.cells})
            changes.update({at: Cell() for at in each.area.positions() if at not in changes})
        values = {at: calculated.value(sheet, at) for at in (area.positions() if each.is_array else [position])}
        changes.update({at: Cell(value) for at, value in values.items()})
        if not frozen:
            changes[position] = Cell(values[position], formula, metadata=each.original.metadata)
        return values.values()
