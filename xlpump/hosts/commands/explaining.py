"""Saying what the active cell's figure is made of."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from xlpump.circuit.assessment import Assessment
from xlpump.functions import FUNCTIONS
from xlpump.hosts.commands.steps import Steps, Workspace
from xlpump.readers.cases.filled_template import read_template
from xlpump.results.explanations import explanation
from xlpump.results.lookup import CaseResults
from xlpump.results.result import Result
from xlpump.sheets.calculation import calculate
from xlpump.sheets.problem_names import PROBLEM, TROUBLE
from xlpump.templates.live import solver
from xlpump.units.kinds import rounded
from xlpump.xlsx.address import Area, Position
from xlpump.xlsx.book import Book, packed
from xlpump.xlsx.formulas import plain_formulas, with_calls_rewritten
from xlpump.xlsx.save import saved_parts
from xlpump.xlsx.sheet import Cell, Formula

_MOST_CALLS = 3
_ADD_IN = re.compile(r"(?i)(?:'[^']*xlpump\.xlam'|\[\d+\]|xlpump\.xlam)!(?=\w+\()")
_OF_SOLVER = re.compile(rf"'?{solver.TITLE}'?!\$C\$(\d+)(?::\$C\$(\d+))?")
_WORKED = re.compile(r"(normal|rated)_(head|npsha|power)_shown")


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


def _solver_key(book: Book, cell: Area, formula: str) -> str:
    """That of the result which a cell shows, among those that its formula refers to."""
    if solver.TITLE not in book.sheet_parts:
        return ""
    sheet, value = book.sheet(solver.TITLE), book.sheet(cell.sheet).value(cell.first)
    rows = [row for first, last in _OF_SOLVER.findall(formula) for row in range(int(first), int(last or first) + 1)]
    rows = (
        [cell.first[0]] if cell.sheet == solver.TITLE else sorted(rows, key=lambda row: sheet.value((row, 3)) != value)
    )
    return str(sheet.value((rows[0], 1))) if rows else ""


def _label(book: Book, cell: Area) -> str:
    """The words at the left of its row."""
    sheet = book.sheet(cell.sheet)
    texts = (sheet.value((cell.first[0], column)) for column in range(1, cell.first[1]))
    return next((each.strip("+− ") for each in texts if isinstance(each, str) and len(each) > 3), "")


def _values_in(book: Book, cell: Area, formula: str, named: dict[str, Area]) -> Iterator[str]:
    for word in dict.fromkeys(re.findall(r"(?<![!:$\w])\$?\w+\$?\d*(?![!:(\w])", re.sub(r'"[^"]*"', "", formula))):
        if word in named:
            yield f"{word} = {_shown(book, named[word])}"
        elif re.fullmatch(r"\$?[A-Z]+\$?\d+", word) and (other := Area.parse(word.replace("$", ""), cell.sheet)):
            yield f"{word} = {_shown(book, other)}  {_label(book, other)}".strip()


def _explanation(book: Book, cell: Area, source: Path) -> Iterator[str]:
    named = {name.name: area for name in book.names if (area := book.area_of(name)) and area.size == 1}
    own = [name for name, area in named.items() if area == cell]
    formula = _formula(book, cell.sheet, cell.first)
    refused = PROBLEM in named and _shown(book, named[PROBLEM]) != "blank"
    if refused and (_shown(book, cell) in ("blank", "–") or not formula):
        yield _shown(book, named.get(TROUBLE, named[PROBLEM]))
        return
    worked = next(filter(None, map(_WORKED.fullmatch, own)), None)
    key = f"{worked[1]}.{worked[2].replace('power', 'brake_power')}" if worked else _solver_key(book, cell, formula)
    if key and not refused and (said := explanation(CaseResults(Result(Assessment(read_template(book, source)))), key)):
        yield said
        if not worked:
            return
    title = ", ".join(filter(None, [_label(book, cell), cell.cells, *(f"named {name}" for name in own[:1])]))
    yield f"{title}: {_shown(book, cell)}." + ("" if formula else " It has no formula.")
    if _OF_SOLVER.fullmatch(formula):
        yield "It comes from the solver, which works out the whole case. The Pressure balance has the steps."
    elif formula:
        yield "\n".join([f"={formula}", *_values_in(book, cell, formula, named)])
        yield from () if worked else _workings(book, cell.sheet, cell.first, formula)


def explain(workspace: Workspace) -> Steps:
    book = Book((yield from workspace.contents()))
    sheet, _, address = (yield ("cell",)).rpartition("\n")
    if cell := Area.parse(address, book.sheet_name(sheet)):
        yield "say", "\n\n".join(_explanation(book, cell, workspace.path))
