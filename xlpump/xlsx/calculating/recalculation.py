"""Recalculating only what has to be, and never writing a guess over a stored value."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from xlpump.errors import InputError
from xlpump.xlsx.address import MAX_COLUMN, MAX_ROW, Area, Position, address
from xlpump.xlsx.book import MAX_CELLS, Book
from xlpump.xlsx.calculating import engine
from xlpump.xlsx.calculating.dependencies import Readers
from xlpump.xlsx.calculating.engine import Engine, Function, Place
from xlpump.xlsx.calculating.references import Resolver
from xlpump.xlsx.calculating.scalars import scalar_functions
from xlpump.xlsx.calculating.syntax import Untrusted
from xlpump.xlsx.calculating.translation import Plan, Translator
from xlpump.xlsx.formulas import plain_formulas, shape_of
from xlpump.xlsx.sheet import Cell, ErrorValue, Formula

_NO_RESULT = {
    engine.CIRCULAR: "it is part of a circular reference",
    engine.UNSUPPORTED: "the engine can't calculate it",
}
_MOST_PASSES = 10  # for spills that grow into what other spills read
_TRUE = ("1", "true")


@dataclass(slots=True)
class _Formula:
    sheet: str
    position: Position
    original: Cell
    plan: Plan
    area: Area  # what it fills
    is_array: bool

    @property
    def spills(self) -> bool:
        return self.is_array and bool(self.original.metadata)

    @property
    def label(self) -> str:
        return f"{self.sheet}!{address(self.position)}"


@dataclass
class Outcome:
    changes: dict[str, dict[Position, Cell]] = field(default_factory=dict)
    calculated: int = 0
    kept: dict[str, str] = field(default_factory=dict)  # cells that are due and left at their stored value, and why
    errors: dict[str, str] = field(default_factory=dict)  # cells where one of the functions gave an error


@lru_cache(maxsize=4)
def _plans_for(setting: Hashable) -> dict[tuple[str, int, str, bool], Plan]:
    """Workbooks with the same names, sheets and functions share their translations, as those of one list do."""
    return {}


class Recalculation:
    """A formula is due if it calls one of `functions`, has no stored value, or reads a cell that is set or due."""

    def __init__(self, book: Book, functions: Mapping[str, Function], inputs: Mapping[Place, Any]) -> None:
        self.book, self.inputs, self.resolver = book, inputs, Resolver(book, inputs)
        self.functions = {name.upper(): function for name, function in functions.items()}
        self.sheets = {name: number for number, name in enumerate(book.sheet_parts)}
        self.settings = next((each.attrib for each in book.root.iterfind("calcPr")), {})
        setting = tuple(book.names), tuple(book.sheet_parts), frozenset(self.functions)
        self._plans = {} if book.has_tables else _plans_for(setting)
        self.formulas = [each for sheet in book.sheet_parts for each in self._formulas_on(sheet)]

    def _formulas_on(self, sheet: str) -> Iterator[_Formula]:
        for position, text in plain_formulas(self.book.sheet(sheet)).items():
            cell = self.book.sheet(sheet).cells[position]
            attributes = cell.formula.attributes if cell.formula else {}
            is_array = attributes.get("t") in ("array", "dataTable")
            area = (is_array and Area.parse(attributes.get("ref", ""), sheet)) or Area(sheet, position, position)
            if is_array and area.size > MAX_CELLS:
                raise InputError(f"the array at {sheet}!{area.cells} has more than the limit of {MAX_CELLS:,} cells")
            if is_array and area.size > 1 and any(place[0] == sheet and place[1] in area for place in self.inputs):
                raise InputError(f"a cell of the array formula in {sheet}!{area.cells} can't be set")
            if (sheet, position) not in self.inputs:
                yield _Formula(sheet, position, cell, self._plan(sheet, position, text, is_array), area, is_array)

    def _plan(self, sheet: str, position: Position, text: str, is_array: bool) -> Plan:
        key = sheet, position[1], shape_of(text, position[0]), is_array
        plan = self._plans.get(key)
        if plan is None or plan.sized_by not in (None, self.resolver):
            translator = Translator(self.resolver, self.functions, sheet, position, is_array)
            plan = self._plans[key] = translator.translated(text)
        return plan

    def _reached(self, sources: Mapping[int, int], places: Iterable[Place] = ()) -> dict[int, int]:
        """These formulas and all that read them or the places, each with the source that it was reached from."""
        reached = dict(sources)
        if len(reached) == len(self.formulas) or not (sources or places):
            return reached
        readers = Readers(
            (index, area)
            for index, each in enumerate(self.formulas)
            if index not in sources
            for reference in each.plan.reads
            if (area := reference.area(each.position))
        )
        queue = [(place, -1) for place in places]
        queue += [
            ((self.formulas[index].sheet, at), source)
            for index, source in sources.items()
            for at in self.formulas[index].area.positions()
        ]
        for place, source in queue:
            for index in (index for index in readers.of(*place) if index not in reached):
                reached[index] = source
                queue += [((self.formulas[index].sheet, at), source) for at in self.formulas[index].area.positions()]
        return reached

    def _due(self) -> set[int]:
        # Some programs store 0 for every result and ask Excel to calculate. What we leave to it is marked with ca.
        asks = self.settings.get("fullCalcOnLoad") in _TRUE
        has_no_results = asks and all(each.original.value in (0, None, "") for each in self.formulas)

        def lacks_result(cell: Cell) -> bool:
            is_marked = asks and cell.formula is not None and cell.formula.attributes.get("ca", "") in _TRUE
            return has_no_results or is_marked or cell.value is None

        first = {
            index: index for index, each in enumerate(self.formulas) if each.plan.calls or lacks_result(each.original)
        }
        return set(self._reached(first, list(self.inputs)))

    @cached_property
    def _subtotals(self) -> list[_Formula]:
        return [each for each in self.formulas if each.plan.has_subtotal]

    def _obstacle(self, each: _Formula) -> str:
        if self.settings.get("fullPrecision") in ("0", "false"):
            return "the workbook rounds each result as it is shown"
        for area in filter(None, (reference.area(each.position) for reference in each.plan.subtotals)):
            if any(area.first[0] <= row <= area.last[0] for row in self.book.sheet(area.sheet).hidden_rows):
                return "it is a SUBTOTAL of rows that are hidden"
            if any(other.sheet == area.sheet and other.position in area for other in self._subtotals):
                return "it is a SUBTOTAL of other subtotals"
        return each.plan.obstacle

    def _with_dependents(self, reasons: Mapping[int, str]) -> dict[int, str]:
        reached = self._reached({index: index for index in reasons})
        return {
            index: reasons.get(index) or f"it depends on {self.formulas[source].label}"
            for index, source in reached.items()
        }

    def _spilled(self, place: str, arrays: Mapping[float, Any]) -> Any:
        area = Area.parse(place)
        for index, each in enumerate(self.formulas):
            if area and each.spills and (each.sheet, each.position) == (area.sheet, area.first):
                sheet, (top, left), (bottom, right) = self.book.sheet(each.sheet), each.area.first, each.area.last
                stored = [
                    [sheet.value((row, column)) for column in range(left, right + 1)] for row in range(top, bottom + 1)
                ]
                return arrays.get(index, stored)
        raise Untrusted("it takes the spill of a cell that has none")

    def _engine(self, calculating: set[int]) -> Engine:
        """Every other formula is a constant, at its stored value."""
        formulas = {index: self.formulas[index] for index in calculating}
        used = {
            reference.sheet
            for plan in {id(each.plan): each.plan for each in formulas.values()}.values()
            for reference in plan.reads
        }
        sheets: dict[str, dict[Position, Any]] = {
            name: {at: cell.value for at, cell in self.book.sheet(name).cells.items()} if name in used else {}
            for name in self.sheets
        }
        for (sheet, position), value in self.inputs.items():
            sheets[sheet][position] = value
        for each in (each for each in formulas.values() if each.spills):
            sheets[each.sheet].update(dict.fromkeys(self._stored_area(each).positions()))
        for index, each in formulas.items():
            text, (top, left) = each.plan.text(index, each.position, self.sheets), each.position
            if each.is_array:
                for row, column in each.area.positions():
                    pick = f"{engine.PICK}({index},{address(each.position)},{row - top},{column - left})"
                    sheets[each.sheet][row, column] = Formula(pick)
            sheets[each.sheet][each.position] = Formula(f"{engine.KEEP}({index},{text})" if each.is_array else text)
        called = {name: self.functions[name] for each in formulas.values() for name in each.plan.calls}
        return Engine(list(sheets.values()), called, scalar_functions(self.book.epoch), self._spilled)

    def _stored_area(self, each: _Formula) -> Area:
        stored = each.original.formula and Area.parse(each.original.formula.attributes.get("ref", ""), each.sheet)
        return stored or Area(each.sheet, each.position, each.position)

    def _resized(self, calculated: Engine, calculating: set[int], failed: dict[int, str]) -> list[Place]:
        """Give each spill the room that its result takes. The cells that it gains or loses."""
        moved: list[Place] = []
        for index, each in ((index, self.formulas[index]) for index in calculating if self.formulas[index].spills):
            result, (top, left) = calculated.calls.arrays.get(index), each.position
            rows, columns = (len(result), len(result[0])) if type(result) is list else (1, 1)
            area, sheet = (
                Area(each.sheet, each.position, (top + rows - 1, left + columns - 1)),
                self.book.sheet(each.sheet),
            )
            if area == each.area or index in failed:
                continue
            gained = [at for at in area.positions() if at not in self._stored_area(each)]
            others = [
                other.area
                for other in self.formulas
                if other.spills and other is not each and other.sheet == each.sheet
            ]
            if (
                area.last[0] > MAX_ROW
                or area.last[1] > MAX_COLUMN
                or any(
                    self.inputs.get((each.sheet, at), sheet.value(at)) is not None
                    or any(at in other for other in others)
                    for at in gained
                )
            ):
                failed[index] = "its spill has no room"
            else:
                moved += [(each.sheet, at) for at in {*area.positions()} ^ {*each.area.positions()}]
                each.area = area
        return moved

    def _failures(self, calculated: Engine, calculating: set[int]) -> dict[int, str]:
        values = (
            (index, calculated.value(self.sheets[self.formulas[index].sheet], self.formulas[index].position))
            for index in calculating
        )
        failed = {
            index: _NO_RESULT[value or engine.UNSUPPORTED]
            for index, value in values
            if value is None or (isinstance(value, ErrorValue) and value in _NO_RESULT)
        }
        return failed | calculated.calls.untrusted

    def run(self, freeze: bool = False) -> Outcome:
        """With `freeze`, each formula that calls one of the functions gives way to its fresh value."""
        due, calculated, failed = self._due(), None, dict[int, str]()
        for passes in range(_MOST_PASSES + 1):
            failed |= {index: why for index in due if (why := self._obstacle(self.formulas[index]))}
            if not (calculating := due - self._with_dependents(failed).keys()):
                break
            calculated = self._engine(calculating)
            failed |= self._failures(calculated, calculating)
            if not (moved := self._resized(calculated, calculating, failed)):
                break
            due |= self._reached({}, moved).keys()
            if passes == _MOST_PASSES - 1:
                failed |= {index: "its spill doesn't settle" for index in due if self.formulas[index].spills}
        kept = self._with_dependents(failed)
        outcome = Outcome({name: {} for name in self.sheets})
        for index in sorted(due | kept.keys()):
            each = self.formulas[index]
            if index in kept or calculated is None:
                outcome.kept[each.label] = kept[index]
                formula = each.original.formula and Formula(
                    each.original.formula.text, {**each.original.formula.attributes, "ca": "1"}
                )
                outcome.changes[each.sheet][each.position] = Cell(
                    each.original.value, formula, metadata=each.original.metadata
                )
                continue
            values = self._store(index, calculated, freeze and bool(each.plan.calls), outcome.changes[each.sheet])
            outcome.calculated += 1
            error = next((value for value in values if isinstance(value, ErrorValue)), None)
            if error and index in calculated.calls.reasons:
                outcome.errors[each.label] = f"{error} {calculated.calls.reasons[index]}"
        for (sheet, position), value in self.inputs.items():
            outcome.changes[sheet][position] = Cell(value)
        return outcome

    def _store(self, index: int, calculated: Engine, frozen: bool, changes: dict[Position, Cell]) -> Iterable[Any]:
        each = self.formulas[index]
        formula = each.original.formula
        if each.spills and formula:
            formula = Formula(formula.text, {**formula.attributes, "ref": each.area.cells})
            changes.update({at: Cell() for at in self._stored_area(each).positions() if at not in changes})
        values = {at: calculated.value(self.sheets[each.sheet], at) for at in each.area.positions()}
        changes.update({at: Cell(value) for at, value in values.items()})
        if not frozen:
            changes[each.position] = Cell(changes[each.position].value, formula, metadata=each.original.metadata)
        return values.values()
