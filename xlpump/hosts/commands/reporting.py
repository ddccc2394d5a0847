"""The commands that report on the active workbook: the report, the selection and the energy study."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.studies import selection
from xlpump.circuit.studies.energy import energy_study
from xlpump.circuit.studies.surge.study import surge_study
from xlpump.errors import InputError
from xlpump.files import safe_name, unused, write_output
from xlpump.hosts.commands.mapping import offered
from xlpump.hosts.commands.steps import Asking, Result, Steps, Workspace, picked
from xlpump.readers.cases.filled_template import read_template
from xlpump.readers.curves.candidates import candidates_for
from xlpump.readers.inputs import read_input
from xlpump.readers.logs.profile import load_profile
from xlpump.readers.notes import summed_up
from xlpump.readers.tables.table import USUAL
from xlpump.reports.batch import Batch, Options
from xlpump.reports.studies.energy import energy_pages
from xlpump.reports.studies.selection import selection_pages
from xlpump.reports.studies.surge import surge_pages
from xlpump.reports.studies.transfer import transfer_pages
from xlpump.results.result import Result as CaseResult
from xlpump.results.surge import SurgeResult
from xlpump.sheets.layout import Page
from xlpump.sheets.render import render
from xlpump.units import System
from xlpump.units.names import choice, read_system
from xlpump.xlsx.book import Book

_MOST_REMARKS = 6
_ON_GAPS = "Was the pump stopped then, was its last flow held, or is that unknown?"


def with_units(read: Callable[[System | None], Result]) -> Asking[Result]:
    """Where a file doesn't give its units, the command line has an option and this asks."""
    try:
        return read(None)
    except InputError as error:
        if "--units" not in str(error) or not (
            answer := (yield "ask", f"{error}\n\nAre its plain numbers US or SI?", "")
        ):
            raise
    return read(read_system(answer))


def _remarks(remarks: Sequence[str], refused: bool) -> Steps:
    if remarks:
        more = [f"There are {len(remarks) - _MOST_REMARKS} more."] if len(remarks) > _MOST_REMARKS else []
        yield "refuse" if refused else "say", "\n\n".join([*remarks[:_MOST_REMARKS], *more])


def report(workspace: Workspace, ending: str) -> Steps:
    data = yield from workspace.contents()
    source = yield from with_units(lambda units: read_input(workspace.path, units, {}, USUAL, data))
    has_ranges = any(isinstance(each, Description) and each.uncertainty.ranges for each in source.pumps)
    batch = Batch([source], Options(workspace.reports, uncertainty=has_ranges, keeps_files=True), [workspace.path])
    results = []
    for result in batch.run():
        results.append(result)
        yield "progress", f"Written {len(results):,} of {len(batch.jobs):,}"
    books = [Path(each["file"]) for each in results if isinstance(each, dict)]
    shown = batch.write_summary(source, results)[0] if source.is_list else next(iter(books), None)
    for number, book in enumerate(dict.fromkeys([*books, *filter(None, [shown])]) if ending == "pdf" else (), 1):
        yield "progress", f"PDF {number:,} of {len(books) + source.is_list:,}"
        yield "pdf", str(book), str(unused(book.with_suffix(".pdf"))), "show" if book == shown else ""
    if shown and ending != "pdf":
        yield "open", str(shown)
    refusals = [each.reason for each in results if not isinstance(each, dict)]
    yield from _remarks([*summed_up(refusals), *source.notes], bool(refusals))


def _case(workspace: Workspace) -> Asking[Description]:
    return read_template(Book((yield from workspace.contents())), workspace.path)


def _opened(workspace: Workspace, case: Description, study: str, pages: Sequence[Page]) -> Steps:
    write_output(path := unused(workspace.reports / f"{safe_name(case.tag)}-{study}.xlsx"), render(pages))
    yield "open", str(path)


def select(workspace: Workspace) -> Steps:
    case = yield from _case(workspace)
    paths = yield from picked("The vendors' curves", several=True)
    method = paths and (yield "ask", "Fit each pump to the duty by trim, or by speed?", "trim")
    if not method:
        return
    yield "progress", "Fitting each pump to the duty"
    method = choice(selection.METHODS)(method)
    candidates, notes, refusals = candidates_for(case, paths, "", None, USUAL)
    if candidates:
        yield from _opened(
            workspace, case, "selection", selection_pages(case, selection.select(case, candidates, method), method)
        )
    yield from offered(workspace, refusals)
    yield from _remarks([*map(str, refusals), *notes], bool(refusals))


def energy(workspace: Workspace) -> Steps:
    case = yield from _case(workspace)
    for path in (yield from picked("A table of flows and hours, or a logger's export")):
        profile = yield from with_units(partial(load_profile, path, case))
        remarks = profile.reading.remarks if profile.reading else ()
        asks = [each.text.partition(". Those")[0] for each in remarks if each.matters and "--gaps" in each.text]
        if asks and (answer := (yield "ask", f"In this log, {asks[0]}. {_ON_GAPS}", "unknown")):
            profile = yield from with_units(partial(load_profile, path, case, gaps=answer))
        yield "progress", "Comparing the ways of control"
        yield from _opened(workspace, case, "energy", energy_pages(energy_study(case, profile)))


def surge(workspace: Workspace) -> Steps:
    case = yield from _case(workspace)
    yield "progress", "Following the waves"
    yield from _opened(workspace, case, "surge", surge_pages(SurgeResult(surge_study(case))))


def transfer(workspace: Workspace) -> Steps:
    case = yield from _case(workspace)
    yield from _opened(workspace, case, "transfer", transfer_pages(CaseResult(Assessment(case))))
