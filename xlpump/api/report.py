"""A case's report, written from Python."""

from os import PathLike
from pathlib import Path

from xlpump.api.case import Case, circuit_of, solve
from xlpump.api.writing import as_named, report_path, written
from xlpump.files import safe_name


def write_report(case: Case, path: str | PathLike[str], live: bool = False) -> Path:
    """Write what `xlpump report` does to an .xlsx or a .pdf file, or into a folder, and give the file's path.

    With `live` it is a workbook that recalculates through the add-in. A PDF takes LibreOffice. A file in the way that
    someone has changed is first renamed, with a warning.
    """
    from xlpump.reports.pump_report import report_pages
    from xlpump.sheets.render import render
    from xlpump.templates.live import live_workbook

    result, endings = solve(case), (".xlsx",) if live else (".xlsx", ".pdf")
    target = report_path(path, safe_name(case.tag), endings)
    data = live_workbook(result) if live else render(report_pages(result))
    return written(target, as_named(target, data), circuit_of(case).files)
