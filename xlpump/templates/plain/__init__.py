"""The plain edition of the live workbook: the same sheets, in Excel's own formulas, for a PC with no add-in."""

import math
from collections.abc import Sequence

from xlpump.circuit.model.description import Description
from xlpump.errors import InputError
from xlpump.reports.as_read import as_read_pages
from xlpump.results.lookup import CaseResults
from xlpump.results.result import Result, assessment_of, system_of
from xlpump.sheets.layout import Page
from xlpump.sheets.problem_names import PROBLEM
from xlpump.sheets.render import render
from xlpump.templates.live import AS_IT_WAS, typed_pages
from xlpump.templates.live.basis import add_flows, add_liquid, add_vessels
from xlpump.templates.plain.answers import Answers
from xlpump.templates.plain.balance import PlainBalance
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.changes import Changes
from xlpump.templates.plain.charts import add_charts
from xlpump.templates.plain.curves import curves_sheet
from xlpump.templates.plain.figures import add_figures
from xlpump.templates.plain.friction import Friction
from xlpump.templates.plain.guards import guards
from xlpump.templates.plain.liquid import PlainLiquid, add_named_liquid
from xlpump.templates.plain.notices import add_notices
from xlpump.templates.plain.pipes import PlainPipes
from xlpump.templates.plain.points import Points
from xlpump.templates.plain.rules import Rules
from xlpump.templates.plain.verdict import verdict_sheet
from xlpump.units import System
from xlpump.xlsx.book import Book

_AGREE_WITHIN = 1e-3
_HELD_TO_THE_SOLVER = ("head", "npsha", "brake_power")


def _pages(book: PlainBook, records: Sequence[Page] = ()) -> list[Page]:
    add_named_liquid(book)
    add_liquid(book, PlainLiquid())
    add_flows(book)
    add_vessels(book)
    lines, answers = PlainPipes(book), Answers(book)
    pages = typed_pages(book, lines, PlainBalance(book))
    friction, curves = Friction(book, lines), curves_sheet(book)
    points = Points(book, friction)
    rules, changes = Rules(book, lines, friction, points), Changes(book)
    slips, answers.formulas = guards(book, lines, changes).page()
    add_figures(book, answers, lines, points)
    add_charts(book, answers, points)
    verdict = verdict_sheet(book, answers, rules.judged)
    add_notices(book, pages)
    solver = answers.page([(each.form, each.area) for each in book.forms])
    working = [each.page for each in (friction.sheet, curves, points.sheet, rules.sheet)]
    return [*pages, *working, *records, book.working.page, solver, slips, verdict.page, changes.page]


def _refuse(reason: str) -> InputError:
    return InputError(f"it can't be made live with no add-in: {reason}. Write a report, or a live workbook, instead")


def _beyond_it(case: Description) -> str:
    """What the workbook's own guards would not see, or would say less well."""
    reasons = {
        "it is a network": bool(case.network),
        "it has a positive displacement pump": any(pump.displaces for pump in case.pumps),
        "it has a variable speed drive": any(pump.variable_speed for pump in case.pumps),
        "its pumps are not all alike": len(case.pumps) > 1,
        "it has a recirculation": bool(case.recirculation.flow),
        "its duty is stated, and not calculated": case.duty_is_stated or not math.isnan(case.duty.npsha),
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def _hold_to_the_solver(data: bytes, results: CaseResults) -> None:
    book = Book(data)
    areas = {name.name: book.area_of(name) for name in book.names if name.sheet is None}

    def stored(name: str) -> object:
        area = areas[name]
        assert area is not None
        return book.sheet(area.sheet).value(area.first)

    if problem := stored(PROBLEM):
        raise _refuse(str(problem).rstrip("."))
    for flow, key in ((flow, key) for flow in ("normal", "rated") for key in _HELD_TO_THE_SOLVER):
        figure, ours = results.find(f"{flow}.{key}"), stored(f"{flow}_{key}")
        theirs = float(system_of(results.result).from_si(*figure))
        ours = float(ours) if isinstance(ours, float | int) else math.nan
        if not (math.isnan(ours) and math.isnan(theirs)) and not math.isclose(
            ours, theirs, rel_tol=_AGREE_WITHIN, abs_tol=_AGREE_WITHIN
        ):
            raise _refuse(f"its formulas don't give the solver's {flow} {key.replace('_', ' ')}")


def plain_workbook(result: Result, studies: Sequence[Page] = ()) -> bytes:
    """One that holds a case. A case whose normal and rated figures can't be live is refused."""
    case, results = assessment_of(result).case, CaseResults(result)
    if reason := _beyond_it(case):
        raise _refuse(reason)
    records = [*studies, *as_read_pages(case.readings)]
    for page in records:
        page.across(AS_IT_WAS, "alert")
    data = render(_pages(PlainBook(results, system_of(result), False), records), live=True)
    _hold_to_the_solver(data, results)
    return data


def blank_plain_workbook(system: System) -> bytes:
    return render(_pages(PlainBook(None, system, False)), live=True)
