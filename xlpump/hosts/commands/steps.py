"""What a command may ask of the spreadsheet program. A command yields steps, and is sent the answer to each.

| step | the program |
|---|---|
| progress, text | shows it in the status bar |
| say or refuse, text | shows it in a box |
| ask, question, default | answers with what is typed, or with nothing on Cancel |
| pick, title, "one" or "many" | answers with the chosen files, one to a line |
| copy, path with no ending | saves a copy of the active workbook there, and answers with its whole path |
| cell | answers with the active cell's sheet and address, one to a line |
| open, path | opens that workbook, which the command has just written. Excel may give it another name |
| pdf, workbook, path, "show" or "" | exports that workbook |
| insert, sheet, row, count | inserts rows above that one |
| set, sheet, address, values... | fills a column downwards. A value is "n" and a number, "t" and a text, or nothing |
"""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from xlpump.errors import InputError
from xlpump.files import read_bytes
from xlpump.hosts.folders import documents

Result = TypeVar("Result")
Step = tuple[str, ...]
Steps = Generator[Step, str, None]
Asking = Generator[Step, str, Result]


@dataclass(frozen=True)
class Workspace:
    workbook: str
    scratch: Path

    @property
    def path(self) -> Path:
        """The active workbook's. One that is unsaved or on a server counts as being among the user's documents."""
        own = Path(self.workbook)
        if own.is_absolute() and own.parent.is_dir():
            return own
        return documents() / "xlpump" / (own.name or "Book")

    @property
    def reports(self) -> Path:
        folder = self.path.parent
        return folder if folder.name == "reports" else folder / "reports"

    def contents(self) -> Asking[bytes]:
        """The active workbook as it is now, saved or not."""
        if not self.workbook:
            raise InputError("open a workbook first")
        return read_bytes(Path((yield "copy", str(self.scratch / "copy"))))


def picked(title: str, several: bool = False) -> Asking[list[Path]]:
    return [Path(line) for line in (yield "pick", title, "many" if several else "one").splitlines()]
