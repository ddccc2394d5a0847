"""What most often stops the functions from working, and what to do about it."""

import locale
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from xlpump import __version__
from xlpump.errors import located
from xlpump.files import read_bytes
from xlpump.functions import FUNCTIONS
from xlpump.hosts.excel import addin, launch, placement
from xlpump.hosts.excel.obstacles import obstacles
from xlpump.hosts.libreoffice import profile
from xlpump.reports.pdf import find_soffice
from xlpump.xlsx.address import address
from xlpump.xlsx.book import Book
from xlpump.xlsx.formulas import plain_formulas, skips_an_argument

TIME_LIMIT = 60
_AGAIN = "Close Excel, and run the install script again."


class Note(NamedTuple):
    level: str  # ok, note or problem
    text: str


def _either(fine: object, good: str, bad: str) -> Note:
    return Note("ok", good) if fine else Note("problem", bad)


def examine_installation() -> Iterator[Note]:
    yield Note("ok", f"xlpump {__version__}, on Python {sys.version.split()[0]} at {sys.executable}.")
    yield _fresh_process()
    if startup := placement.startup_folder():
        yield from _excel(startup)
    else:
        yield Note(
            "note",
            "The Excel add-in runs on Windows only. For Excel on Mac or the web, see xlwings Lite in docs/install.md.",
        )
    folder = profile.default_profile()
    if profile.is_installed(folder):
        yield _either(
            profile.is_current(folder),
            "LibreOffice has the functions.",
            "LibreOffice has the functions of another version or Python. Run xlpump install --libreoffice.",
        )
    elif find_soffice():
        yield Note("note", "LibreOffice is here without the functions. To add them, run xlpump install --libreoffice.")


def _why_no_answer(command: Sequence[object], request: str = "") -> str | None:
    """The command is to print the synchronous speed of four poles at 60 Hz."""
    # Files and not pipes, because a server that hangs would inherit a pipe and hold it open.
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        try:
            subprocess.run(
                list(map(str, command)),
                input=request.encode(),
                stdout=output,
                stderr=errors,
                timeout=TIME_LIMIT,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return f"no answer in {TIME_LIMIT} s"
        except OSError as error:
            return str(error)
        printed, complaint = (_last_line(each) for each in (output, errors))
    return None if printed == "1800.0" else complaint or printed


def _last_line(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(locale.getencoding(), "replace").strip().rpartition("\n")[2]


def _fresh_process() -> Note:
    why = _why_no_answer(profile.worker_command(), '["synchronous_speed", [60, 4]]\n')
    return _either(
        why is None,
        "A new Python process loads xlpump and calculates.",
        f"A new Python process can't load xlpump ({why}). {_AGAIN}",
    )


def _excels_route() -> Note:
    """Start the add-in's command through xlwings' DLL, and make a call over COM."""
    python = [sys.executable, *launch.ISOLATION, "-m"]
    dll = next(path for path in addin.xlwings_dlls() if ("64-" in path.name) == (sys.maxsize > 2**32))
    why = _why_no_answer([*python, "xlpump.hosts.excel.client", dll, launch.command(launch.interpreter())])
    if why and "exited before" in why:  # the DLL doesn't know why
        why = _why_no_answer([*python, launch.SERVER]) or why
    return _either(
        why is None,
        "The add-in's command starts Python, and a call over COM is answered.",
        f"Python can't be called as Excel calls it ({why or 'it ended without a word'}). {_AGAIN}",
    )


def _excel(startup: Path) -> Iterator[Note]:
    installed = placement.stamp_of(startup / placement.FILE_NAME)
    yield _either(
        installed,
        f"The add-in is in {startup}.",
        f"The add-in is not in {startup}. Close Excel and run xlpump install.",
    )
    if installed:
        yield _either(
            installed == addin.stamp(),
            "The add-in matches this Python and xlwings.",
            f"The add-in was built for another set-up ({installed}). Close Excel and run xlpump install.",
        )
    missing = [path for path in addin.xlwings_dlls() if not path.exists()]
    yield _either(
        not missing,
        "xlwings' DLLs are in place.",
        f"{', '.join(map(str, missing))} is missing, perhaps in antivirus quarantine. {_AGAIN}",
    )
    yield _excels_route()
    yield from (Note("problem", advice) for advice in obstacles())


def examine_workbook(path: Path) -> list[Note]:
    with located(path):
        book = Book(read_bytes(path))
        own = {name.upper() for name in FUNCTIONS}
        notes = [
            Note(
                "problem",
                f"The defined name {name.name} hides the function of that name. Rename it under Formulas > Name"
                f" Manager, to {name.name}_value for instance.",
            )
            for name in book.names
            if name.name.upper() in own
        ]
        gaps = [
            f"{sheet}!{address(at)}"
            for sheet in book.sheet_parts
            for at, text in plain_formulas(book.sheet(sheet)).items()
            if skips_an_argument(text, own)
        ]
    notes = notes or [Note("ok", f"No defined name in {path.name} hides a function.")]
    if gaps:
        notes.append(
            Note(
                "note",
                f'{", ".join(gaps[:10])} skip an argument, which LibreOffice reads as 0. For LibreOffice, write "" in'
                " the gap.",
            )
        )
    if any(name.lower().endswith(".conf") for name in book.sheet_parts):
        notes.append(Note("note", "The workbook has a settings sheet for xlwings. The xlpump add-in ignores it."))
    return notes
