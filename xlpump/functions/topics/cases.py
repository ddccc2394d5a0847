"""A whole case, from ranges that hold its inputs."""

from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Any

from xlpump.errors import InputError, located
from xlpump.functions import types as t
from xlpump.functions.cells import is_error
from xlpump.functions.declare import worksheet_function
from xlpump.functions.signature import Words
from xlpump.units import is_blank

if TYPE_CHECKING:
    from xlpump.results.lookup import CaseResults

declare = worksheet_function("Whole cases")

Inputs = Annotated[t.Text, "The ranges that hold the case: lists of keys and values, and tables headed by their keys"]
Ranges = tuple[tuple[tuple[Any, ...], ...], ...]
_LONGEST_IN_AN_ARRAY = 255


def _rows(value: Any) -> tuple[tuple[Any, ...], ...]:
    rows = value if isinstance(value, list | tuple) and value else [value]
    return tuple(tuple(row) if isinstance(row, list | tuple) else (row,) for row in rows)


def _cells(rows: tuple[tuple[Any, ...], ...]) -> list[list[Any]]:
    from xlpump.readers.tables.cells import Unreadable

    return [[Unreadable(f"the error {each}") if is_error(each) else each for each in row] for row in rows]


@lru_cache(maxsize=4)
def _solved(ranges: Ranges) -> "CaseResults | InputError":
    """Several formulas on one case solve it once."""
    from xlpump.circuit.assessment import Assessment
    from xlpump.readers.cases.case_ranges import read_ranges
    from xlpump.results.lookup import CaseResults
    from xlpump.results.result import Result

    try:
        results = CaseResults(Result(Assessment(read_ranges(list(map(_cells, ranges))))))
        results.find("checks")
    except InputError as error:
        return error
    return results


def _results(*inputs: Any) -> "CaseResults":
    found = _solved(tuple(map(_rows, inputs)))
    if isinstance(found, InputError):
        raise InputError(str(found))
    return found


def _problem(error: InputError | None) -> dict[str, Any]:
    from xlpump.readers.cases.case_ranges import RefusedCell
    from xlpump.results.lookup import TEXT_PIECE

    found: dict[str, Any] = dict.fromkeys(("table", "row", "column", "input"), "") | {"reason": str(error or "")}
    if isinstance(error, RefusedCell):
        table, row, column, name = error.spot
        found = dict(zip(found, (table + 1, row + 1, column + 1, name, error.reason), strict=True))
    pieces = {f"reason.#{at + 1}": found["reason"][at * TEXT_PIECE :][:TEXT_PIECE] for at in range(9)}
    return {f"problem.{key}": value for key, value in (found | pieces).items()}


def _shown(results: "CaseResults", key: str) -> Any:
    from xlpump.results.figures import in_system

    with located(key):
        found = results.find(key)
        if isinstance(found, dict):
            raise InputError(f"it has parts. Add one of: {', '.join(found)}")
    value = len(found) if isinstance(found, list) else in_system(found, results.assessment.case.units)
    return "" if value is None else str(value) if isinstance(value, str) else float(value)


@declare
def case_result(
    key: Annotated[
        t.Text, 'The result wanted, such as "rated.head" or "checks.npsh_margin.status"; or a range of keys'
    ],
    *inputs: Inputs,
) -> Annotated[Any, Words(str, "a number or text, or a range of them")]:
    """Any result of a whole case, from the solver and the checks that write its report.

    Figures are in the case's units, and one that isn't known is blank. The manual's page on workbooks has the keys.

    >>> round(case_result("rated.npsha", [["units", "SI"], ["fluid.sg", 1], ["fluid.vapor_pressure", 2],
    ...     ["flow.normal", 9], ["suction.pressure", 100], ["suction.elevation", 3]]), 2)
    13.0
    """
    keys = [[str(each).strip() if not is_blank(each) else "" for each in row] for row in _rows(key)]
    found = _solved(tuple(map(_rows, inputs)))
    problem = _problem(found if isinstance(found, InputError) else None)
    # A caller that asks for the problem will show it, and is spared an error in every cell.
    if isinstance(found, InputError) and any(each in problem for row in keys for each in row):
        values = [[problem.get(each, "") for each in row] for row in keys]
    else:
        results = _results(*inputs)
        values = [
            [problem[each] if each in problem else each and _shown(results, each) for each in row] for row in keys
        ]
    if not isinstance(key, list | tuple):
        return values[0][0]
    return [[each[:_LONGEST_IN_AN_ARRAY] if isinstance(each, str) else each for each in row] for row in values]


@declare
def case_problem(first: Inputs, *more: Annotated[Inputs, "Further ranges"]) -> t.Text:
    """The first input of a case that is refused, and why. It is blank if there is none.

    >>> case_problem([["units", "SI"], ["fluid.sg", 1], ["flow.normal", None]])
    'flow_normal: it is missing'
    """
    found = _solved(tuple(map(_rows, (first, *more))))
    return str(found) if isinstance(found, InputError) else ""


@declare
def case_check(
    check: Annotated[t.Text, 'The check\'s name, such as "npsh_margin"'],
    *inputs: Inputs,
) -> t.Text:
    """The verdict of one check on a whole case, with its figures and what to change.

    >>> case_check("minimum_flow", [["units", "SI"], ["fluid.sg", 1], ["flow.normal", 9], ["duty.head", 30]])
    "not checked: The pump's minimum flow is not known (rated flow). Ask the vendor for the minimum flow."
    """
    results = _results(*inputs)
    verdict, message = (_shown(results, f"checks.{check}.{part}") for part in ("verdict", "messages"))
    return f"{verdict}: {message}" if verdict else "It doesn't apply."


@declare
def case_sheet(
    keys: Annotated[t.Text, "The keys of the results, with spaces between them, in one cell or several"],
    *ranges: Annotated[t.Text, "A range with a cell for each form, which says what it holds; and then the forms"],
) -> Annotated[Any, Words(str, "a column of numbers and texts")]:
    """The one call by which a live workbook fetches its results. In a sheet of your own, use case_result.

    >>> case_sheet("forms.notes.#1.text", "flows list - 0 flow.normal flow.margin", [["fast", "gpm"], [10, "%"]])
    'not a number'
    """
    from xlpump.readers.cases.forms import layout_of
    from xlpump.results.live import live_results

    wanted = [key for row in _rows(keys) for cell in row for key in str(cell or "").split()]
    layout, *forms = ranges or (None,)
    found = live_results(wanted, layout_of(_rows(layout)), [_cells(_rows(form)) for form in forms])
    return [[each] for each in found] if len(found) > 1 else next(iter(found), "")
