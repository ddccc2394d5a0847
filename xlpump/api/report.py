"""A case's report, written from Python."""

import warnings
from os import PathLike
from pathlib import Path

from xlpump.api.case import Case, circuit_of, solve
from xlpump.errors import InputError
from xlpump.files import safe_name, write_output


def write_report(case: Case, path: str | PathLike[str], live: bool = False) -> Path:
    """Write what `xlpump report` does to an .xlsx or a .pdf file, or into a folder, and give the file's path.

    With `live` it is a workbook that recalculates through the add-in. A PDF takes LibreOffice. A file in the way that
    someone has changed is first renamed, with a warning.
    """
    from xlpump.reports.pdf import as_pdf
    from xlpump.reports.pump_report import report_pages
    from xlpump.sheets.render import render
    from xlpump.templates.live import live_workbook

    result, target = solve(case), Path(path)
    if target.is_dir():
        target /= f"{safe_name(case.tag)}.xlsx"
    if target.suffix.lower() not in ((".xlsx",) if live else (".xlsx", ".pdf")):
        raise InputError(f"{target}: the name must end in {'.xlsx' if live else '.xlsx or .pdf'}")
    data = live_workbook(result) if live else render(report_pages(result))
    if target.suffix.lower() == ".pdf":
        data = as_pdf(data)
    if backup := write_output(target, data, circuit_of(case).files):
        warnings.warn(f"{target} had been changed, or wasn't xlpump's. It is kept as {backup}", stacklevel=2)
    return target
