"""Where a Python user's report goes, and the warning when a file is in its way."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from xlpump.errors import InputError
from xlpump.files import write_output


def report_path(path: str | PathLike[str], stem: str, endings: tuple[str, ...] = (".xlsx", ".pdf")) -> Path:
    """In a folder, the file is named `stem`."""
    target = Path(path) / f"{stem}.xlsx" if Path(path).is_dir() else Path(path)
    if target.suffix.lower() not in endings:
        raise InputError(f"{target}: the name must end in {' or '.join(endings)}")
    return target


def as_named(target: Path, workbook: bytes) -> bytes:
    from xlpump.reports.pdf import as_pdf

    return as_pdf(workbook) if target.suffix.lower() == ".pdf" else workbook


def written(target: Path, data: bytes, inputs: Iterable[Path]) -> Path:
    if backup := write_output(target, data, inputs):
        warnings.warn(f"{target} had been changed, or wasn't xlpump's. It is kept as {backup}", stacklevel=3)
    return target
