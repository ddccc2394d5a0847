"""Writing a study's workbook for a command."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from xlpump.cli.terminal import say_backup

if TYPE_CHECKING:
    from xlpump.circuit.model.description import Description
    from xlpump.sheets.layout import Page


def write_study(case: Description, study: str, pages: list[Page], folder: Path, *inputs: Path) -> Path:
    """`inputs` are the files that were read beside the case's own, and must not be written over."""
    from xlpump.files import safe_name, write_output
    from xlpump.sheets.render import render

    book = folder / f"{safe_name(case.tag)}-{study}.xlsx"
    say_backup(write_output(book, render(pages), [*case.files, *inputs]))
    return book
