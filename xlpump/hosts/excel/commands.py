"""The ribbon's way into Python. No worksheet function is in this module, and the wrappers never name it."""

from collections.abc import Collection
from pathlib import Path

import xlwings as xw

from xlpump.files import unused
from xlpump.hosts import commands
from xlpump.hosts.commands.steps import Steps
from xlpump.hosts.folders import is_on_a_server, synchronised

SEPARATOR = "\x1f"
_running: list[Steps] = []


def _in_excel(command: str, workbook: str, open_names: Collection[str]) -> Steps:
    """Excel can't open two workbooks of one name, so one that a command has written gives way to one that is open."""
    workbook = synchronised(workbook)
    steps, answer, shown = commands.run(command, workbook), None, None
    while True:
        try:
            kind, *parts = steps.send(answer)  # type: ignore[arg-type]
        except StopIteration:
            break
        if kind in ("open", "pdf"):
            shown = Path(parts[0])
            if shown.name.casefold() in open_names:
                parts[0] = str(shown.rename(unused(shown, open_names)))
        answer = yield kind, *parts
    if shown and is_on_a_server(workbook) and command != "help":
        yield "say", f"The workbook is on a server and has no folder on this PC, so the result is in {shown.parent}."


@xw.func  # type: ignore[untyped-decorator]
def next_step(command: str, answer: str) -> str:
    """With a command it starts that. The end is an empty text.

    The first answer has the active workbook's path and then the name of each open one, one to a line.
    """
    try:
        if command:
            workbook, *names = (answer or "").split("\n")
            _running[:] = [_in_excel(command, workbook, {name.casefold() for name in names})]
        return SEPARATOR.join(next(_running[0]) if command else _running[0].send(answer or ""))
    except StopIteration:
        return ""
