"""What most often stops the functions from working, and what to do about it."""

import json
import locale
import os
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from xlpump import __version__
from xlpump.errors import located
from xlpump.files import read_bytes
from xlpump.functions import FUNCTIONS
from xlpump.hosts.excel import addin, launch
from xlpump.hosts.libreoffice import profile
from xlpump.reports.pdf import find_soffice
from xlpump.xlsx.address import address
from xlpump.xlsx.book import Book
from xlpump.xlsx.formulas import plain_formulas, rewrite

_OFFICE = r"Software\Microsoft\Office\16.0\Excel"
_POLICY = r"Software\Policies\Microsoft\Office\16.0\Excel"
_DEFENDER_RULES = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_NO_CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_NO_WIN32_CALLS = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"


class Note(NamedTuple):
    level: str  # ok, note or problem
    text: str


def _either(fine: object, good: str, bad: str) -> Note:
    return Note("ok", good) if fine else Note("problem", bad)


def examine_installation() -> Iterator[Note]:
    yield Note("ok", f"xlpump {__version__}, on Python {sys.version.split()[0]} at {sys.executable}.")
    yield _fresh_process()
    if startup := addin.startup_folder():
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


def _fresh_process() -> Note:
    """Start Python as the hosts do, and make one call."""
    try:
        done = subprocess.run(
            profile.worker_command(),
            input='["synchronous_speed", [60, 4]]\n',
            capture_output=True,
            text=True,
            timeout=120,
            check=False,
        )
        works, why = (
            done.returncode == 0 and round(json.loads(done.stdout)) == 1800,
            done.stderr.strip().rpartition("\n")[2],
        )
    except (OSError, ValueError, TypeError, subprocess.TimeoutExpired) as error:
        works, why = False, str(error)
    return _either(
        works,
        "A new Python process loads xlpump and calculates.",
        f"A new Python process can't load xlpump ({why}). Install xlpump with pip, or run the install script again.",
    )


def registry_value(hive: str, key: str, name: str) -> object:
    if sys.platform != "win32":
        return None
    import winreg

    try:
        with winreg.OpenKey(getattr(winreg, hive), key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except OSError:
        return None


def _excel(startup: Path) -> Iterator[Note]:
    installed = addin.stamp_of(startup / addin.FILE_NAME)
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
        f"{', '.join(map(str, missing))} is missing, perhaps in antivirus quarantine. Run pip install --force-reinstall"
        " xlwings, then xlpump install.",
    )
    yield _either(find_spec("win32com"), "pywin32 is installed.", "pywin32 is missing. Run pip install pywin32.")
    for problem, advice in _windows_obstacles():
        if problem:
            yield Note("problem", advice)


def _windows_obstacles() -> list[tuple[object, str]]:
    python = str(launch.interpreter())
    store_office = Path(os.environ.get("LOCALAPPDATA", ""), "Packages").glob("Microsoft.Office.Desktop_*")
    blocked = [
        rule
        for rule in (_NO_CHILD_PROCESSES, _NO_WIN32_CALLS)
        if str(registry_value("HKEY_LOCAL_MACHINE", _DEFENDER_RULES, rule)) == "1"
    ]
    security = {
        name: [registry_value("HKEY_CURRENT_USER", rf"{key}\Security", name) for key in (_OFFICE, _POLICY)]
        for name in ("DisableAllAddins", "RequireAddinSig")
    }
    return [
        (
            any(store_office),
            (
                'Office is from the Microsoft Store, which causes "Could not activate Python COM server". Install'
                " Office from office.com, or use xlwings Lite."
            ),
        ),
        (
            "windowsapps" in sys.base_prefix.lower(),
            (
                "Python is from the Microsoft Store, and Excel may not reach it. Install it from python.org and run the"
                " install script again."
            ),
        ),
        (
            "onedrive" in python.lower(),
            (
                "This Python is under OneDrive, where modules go missing. Run the install script, which keeps it in"
                " your local application data."
            ),
        ),
        (
            python.encode(locale.getencoding(), "replace").decode(locale.getencoding()) != python,
            "This Python's path has letters that VBA can't pass to Windows. Install into a folder with a plain name.",
        ),
        (
            blocked,
            (
                "Microsoft Defender stops Office from starting programs or calling DLLs. Ask IT to exclude the add-in"
                " and this Python, or use xlwings Lite or xlpump calc."
            ),
        ),
        (
            any(map(any, security.values())),
            (
                "Excel's Trust Center disables add-ins or wants them signed. Change it under File > Options > Trust"
                " Center > Add-ins, or ask IT."
            ),
        ),
    ]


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
            if rewrite(text, own).has_gap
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
