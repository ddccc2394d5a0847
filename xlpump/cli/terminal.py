"""Terminal output."""

import errno
import json
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TypeVar

from xlpump.errors import InputError

FAILED_CHECK, REFUSED = 1, 2
_QUIET_FOR = 2.0  # s
Item = TypeVar("Item")


class _Output:
    """Outlives its reader: when a pipe is closed the files are still written, and the status is still true."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            with open(os.devnull, "w") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
                raise InputError(f"the output can't be written: {error.strerror}") from None


@contextmanager
def guarded_output() -> Iterator[None]:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # an old console can't show every tag
            stream.reconfigure(errors="backslashreplace")
    with redirect_stdout(_Output(sys.stdout)), redirect_stderr(_Output(sys.stderr)):
        try:
            yield
        finally:
            sys.stdout.flush()


def _harmless(text: object) -> str:
    """Text from a user's file must not steer the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in str(text))


def say(text: object = "", aside: bool = False) -> None:
    print(_harmless(text), file=sys.stderr if aside else sys.stdout)


def complain(text: object) -> None:
    say(f"xlpump: {text}", aside=True)


def say_backup(backup: object) -> None:
    if backup:
        say(f"The file that was there had been changed, or wasn't xlpump's. It is kept as {backup}", aside=True)


def print_json(data: Any) -> None:
    print(json.dumps(data, indent=1, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Text in the first column, and figures in the rest."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        say(
            "  ".join(
                [first.ljust(widths[0]), *(cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))]
            )
        )


def with_progress(items: Iterable[Item], total: int) -> Iterable[Item]:
    if total < 10 or not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    # No refresh thread, because the workers are forked while the bar is up.
    return track(items, "Writing", total, auto_refresh=False, console=Console(stderr=True), transient=True)


@contextmanager
def progress_line(doing: str) -> Iterator[Callable[[float], None]]:
    """A function that takes the share done. It says nothing until the work has taken some seconds."""
    due, is_shown = time.monotonic() + _QUIET_FOR, False
    start, end, every = ("\r", "", 0.5) if sys.stderr.isatty() else ("", "\n", _QUIET_FOR)

    def show(share: float) -> None:
        nonlocal due, is_shown
        if time.monotonic() >= due:
            print(f"{start}{doing}: {share:.0%}", end=end, file=sys.stderr, flush=True)
            due, is_shown = time.monotonic() + every, True

    yield show
    if is_shown and not end:
        say(aside=True)
