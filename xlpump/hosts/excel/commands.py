"""The ribbon's way into Python. No worksheet function is in this module, and the wrappers never name it."""

import xlwings as xw

from xlpump.hosts import commands
from xlpump.hosts.commands.steps import Steps

SEPARATOR = "\x1f"
_running: list[Steps] = []


@xw.func  # type: ignore[untyped-decorator]
def next_step(command: str, answer: str) -> str:
    """With a command it starts that, and the answer is the workbook's path. The end is an empty text."""
    try:
        if command:
            _running[:] = [commands.run(command, answer or "")]
        return SEPARATOR.join(next(_running[0]) if command else _running[0].send(answer or ""))
    except StopIteration:
        return ""
