"""Saying where the active cell's value comes from."""

from __future__ import annotations

import re
from collections.abc import Iterator

from xlpump.functions import FUNCTIONS
from xlpump.hosts.commands.steps import Steps, Workspace
from xlpump.sheets import solver_sheet
from xlpump.sheets.calculation import calculate
from xlpump.units.kinds import rounded
from xlpump.xlsx.address import Area, Position
from xlpump.xlsx.book import Book, packed
from xlpump.xlsx.formulas import plain_formulas, with_calls_rewritten
from xlpump.xlsx.save import saved_parts
from xlpump.xlsx.sheet import Cell, Formula

_MOST_CALLS = 3
_ADD_IN = re.compile(r"(?i)(?:'[^']*xlpump\.xlam'|\[\d+\]|xlpump\.xlam)!(?=\w+\()")
_OF_SOLVER = re.compile(rf"'?{solver_sheet.TITLE}'?!\$C\$(\d+)")


def _shown(book: Book, area: Area) -> str:
    value = book.sheet(area.sheet).value(area.first)
    return rounded(value, 6) if isinstance(value, float) else str(value or "blank")


def _formula(book: Book, sheet: str, position: Position) -> str:
    """Its own, or that of the array that it is part of."""
    for first, text in plain_formulas(book.sheet(sheet)).items():
        formula = book.sheet(sheet).cells[first].formula
        block = formula and formula.attributes.get("t") == "array" and Area.parse(formula.attributes.get("ref", ""))
        if first == position or (block and position in block):
            return _ADD_IN.sub("", text)
    return ""


def _workings(book: Book, sheet: str, position: Position, formula: str) -> Iterator[str]:
    """What pump_explain says of each call, when it is put in the cell's place."""
    calls = []

    def noted(name: str, arguments: list[str]) -> str:
        calls.append(f'pump_explain("{name.rpartition(".")[2]}",{",".join(arguments)})')
        return f"{name}({','.join(arguments)})"

    with_calls_rewritten(formula, {name.upper(): noted for name in FUNCTIONS})
    for call in calls[:_MOST_CALLS]:
        changed = Book(packed(saved_parts(book, {sheet: {position: Cell(None, Formula(call))}}), level=0))
        if cell := calculate(changed, {}).changes[sheet].get(position):
            yield str(cell.value)


def _explanation(book: Book, cell: Area) -> Iterator[str]:
    named = {name.name: area for name in book.names if (area := book.area_of(name)) and area.size == 1}
    own = "".join(f", named {name}," for name, area in named.items() if area == cell)
    formula = _formula(book, cell.sheet, cell.first)
    yield f"{cell.cells}{own} is {_shown(book, cell)}." + ("" if formula else " It has no formula.")
    if solver_sheet.PROBLEM in named and (problem := _shown(book, named[solver_sheet.PROBLEM])) != "blank":
        yield f"An input is refused. {problem}"
        return
    for row in dict.fromkeys(_OF_SOLVER.findall(formula)[:1] if solver_sheet.TITLE in book.sheet_parts else ()):
        key, value = (_shown(book, Area(solver_sheet.TITLE, (int(row), at), (int(row), at))) for at in (1, 3))
        yield f"The solver gives {value} for {key}."
    if formula and not _OF_SOLVER.fullmatch(formula):
        words = dict.fromkeys(re.findall(r"\w+", re.sub(r'"[^"]*"', "", formula)))
        yield "\n".join([f"={formula}", *(f"{word} = {_shown(book, named[word])}" for word in words if word in named)])
        yield from _workings(book, cell.sheet, cell.first, formula)


def explain(workspace: Workspace) -> Steps:
    book = Book((yield from workspace.contents()))
    sheet, _, address = (yield ("cell",)).rpartition("\n")
    if cell := Area.parse(address, book.sheet_name(sheet)):
        yield "say", "\n\n".join(_explanation(book, cell))
