"""Writing the reports of many pumps, on every core."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.studies.uncertainty import uncertainty_study
from xlpump.errors import InputError, quoted
from xlpump.files import DiskFullError, safe_name, write_output
from xlpump.readers.inputs import Input
from xlpump.readers.lists.pump_list import Refused
from xlpump.reports.as_read import as_read_pages
from xlpump.reports.company_form import filled_form
from xlpump.reports.form_fields import FormFields
from xlpump.reports.pdf import as_pdf, need_soffice
from xlpump.reports.pump_report import report_pages
from xlpump.reports.studies.summary import summary_page
from xlpump.reports.studies.uncertainty import uncertainty_json, uncertainty_page
from xlpump.results.result import Result, display_of
from xlpump.sheets.layout import Page
from xlpump.sheets.render import render
from xlpump.units import System

_WORTH_PROCESSES = 60
_CHUNK = 10
Written = dict[str, Any] | Refused


@dataclass(frozen=True)
class Options:
    folder: Path
    units: System | None = None
    live: Callable[[Result, Sequence[Page]], bytes] | None = None  # writes a live workbook in place of the report
    pdf: bool = False
    uncertainty: bool = False
    form: Path | None = None
    keeps_files: bool = False  # that are in the folder already, and gives the new ones other names


def _write(options: Options, protected: Sequence[Path], job: tuple[Description, Path] | Refused) -> Written:
    if isinstance(job, Refused):
        return job
    case, path = job
    system = options.units or case.units
    try:
        result = Result(Assessment(case), system)
        printed, studies = result.to_dict(), []
        if options.uncertainty:
            study = uncertainty_study(case)
            printed["uncertainty"] = uncertainty_json(case, study, system)
            studies = [uncertainty_page(case, study, display_of(result))]

        def workbook(live: bool) -> bytes:
            if options.form:
                data, printed["not_recalculated"] = filled_form(options.form, FormFields(result))
                return data
            return options.live(result, studies) if live and options.live else render(report_pages(result, studies))

        backups = [write_output(path, workbook(live=True), protected)]
        if options.pdf:  # from plain values, because that LibreOffice has no add-in
            backups.append(write_output(path.with_suffix(".pdf"), as_pdf(workbook(live=False)), protected))
    except DiskFullError:
        raise
    except InputError as error:
        return Refused(case.tag, f"{case.tag}: {error}")
    return {**printed, "file": str(path), "backups": [str(each) for each in backups if each]}


def _sharing_texts(tree: Any) -> Any:
    """A long list's results repeat most of their words, and each worker sends copies of its own."""
    if isinstance(tree, dict):
        return {_sharing_texts(key): _sharing_texts(value) for key, value in tree.items()}
    if isinstance(tree, list):
        return [_sharing_texts(each) for each in tree]
    return sys.intern(tree) if type(tree) is str else tree


def _start_worker() -> None:
    """A worker finishes the file that it is writing, and the main process stops the rest."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()  # the collector need not go through the modules and the whole list again for each report


class Batch:
    def __init__(self, inputs: Sequence[Input], options: Options, protected: Sequence[Path]) -> None:
        """`protected` are files that must not be written over, besides those that the inputs were read from."""
        self.options = options
        cases = [pump for each in inputs for pump in each.pumps if isinstance(pump, Description)]
        self.protected = list(
            {*protected, *(path for case in cases for path in case.files), *filter(None, [options.form])}
        )
        if options.pdf:
            need_soffice()
        if options.form and cases:  # a fault in the form is said once
            filled_form(options.form, FormFields(Result(Assessment(cases[0]), System.SI)))
        self._names = {path.stem.casefold() for path in (options.folder.glob("*") if options.keeps_files else ())}
        self._sources: dict[str, Path] = {}
        self.summaries = {
            each.path: self._path(f"{each.path.stem}-summary", ".xlsx") for each in inputs if each.is_list
        }
        self.jobs = [self._job(pump, each.path) for each in inputs for pump in each.pumps]

    def _path(self, name: str, ending: str) -> Path:
        """Two names may differ only in what a file name can't hold."""
        stem, number = safe_name(name), 1
        while (unique := stem + (f" ({number})" if number > 1 else "")).casefold() in self._names:
            number += 1
        self._names.add(unique.casefold())
        return self.options.folder / f"{unique}{ending}"

    def _job(self, pump: Description | Refused, source: Path) -> tuple[Description, Path] | Refused:
        if isinstance(pump, Refused):
            return pump
        if other := self._sources.get(pump.tag.casefold()):
            return Refused(pump.tag, f"the tag {quoted(pump.tag)} is already in {other}")
        self._sources[pump.tag.casefold()] = source
        return pump, self._path(pump.tag, self.options.form.suffix if self.options.form else ".xlsx")

    def run(self) -> Iterator[Written]:
        """A result for each pump of each input, in order."""
        write = partial(_write, self.options, self.protected)
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        if cores < 2 or len(self.jobs) < _WORTH_PROCESSES:
            yield from map(write, self.jobs)
            return
        pool = ProcessPoolExecutor(min(cores, 8), initializer=_start_worker)
        try:
            yield from map(_sharing_texts, pool.map(write, self.jobs, chunksize=_CHUNK))
        finally:
            pool.shutdown(cancel_futures=True)

    def write_summary(self, source: Input, results: Sequence[Written]) -> tuple[Path, Path | None]:
        """Its path, and the backup of what it replaced."""
        path = self.summaries[source.path]
        pages = [
            summary_page(source.path.name, results, source.notes),
            *as_read_pages([*filter(None, [source.reading])]),
        ]
        return path, write_output(path, render(pages), self.protected)
