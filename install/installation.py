"""An install that succeeds whole or changes nothing, and a removal that needs nothing of what it removes."""

import contextlib
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import packages
from environment import NOTE_ENCODING, WINDOWS, Environment, alone, installed_folder, is_locked, remember, usual_folder

from xlpump.errors import InputError
from xlpump.hosts.excel import launch, placement
from xlpump.hosts.libreoffice import profile
from xlpump.reports.pdf import find_soffice

_GET_PYTHON = 'Install the "Windows installer (64-bit)" from python.org, and run this again.'
_STEPS = 5
_WITHOUT_PACKAGES = {"win32": "32-bit", "win-arm64": "for ARM", "win-arm32": "for ARM"}


def why_python_wont_do(platform: str, prefix: str) -> str | None:
    if kind := _WITHOUT_PACKAGES.get(platform):
        return (
            f"This Python is {kind}, and packages that xlpump needs are made for 64-bit (x64) Python only. That one"
            f" serves 32-bit Excel too, and runs on Windows 11 for ARM. {_GET_PYTHON}"
        )
    if "windowsapps" in prefix.lower():
        return f"This Python is from the Microsoft Store, which hides what it installs from Excel. {_GET_PYTHON}"
    return None


def _reachable(folder: Path) -> Path:
    """The folder, or another that the user names if Excel couldn't reach it."""
    while WINDOWS and (
        why := launch.why_unreachable(folder)
        or (folder != usual_folder() and launch.why_unreachable(folder, NOTE_ENCODING))
    ):
        offered = Path(os.environ.get("SYSTEMDRIVE", "C:") + "\\xlpump")
        refusal = InputError(f"{why}. Choose another folder, such as: install.bat --folder {offered}")
        if not sys.stdin.isatty():
            raise refusal
        try:
            typed = input(f"{why}.\nType another folder, or press Enter for {offered}: ")
        except EOFError:
            raise refusal from None
        folder = Path(typed.strip('" ') or offered).absolute()
    return folder


def _need_closed(*environments: Environment) -> None:
    startup = placement.startup_folder()
    if any(each.in_use() for each in environments) or (startup and is_locked(startup / placement.FILE_NAME)):
        raise InputError("xlpump is in use. Close Excel, LibreOffice and any xlpump prompt, and run this again.")


def _announce(step: int, words: str) -> None:
    print(f"Step {step} of {_STEPS}: {words}.", flush=True)


def _build(staged: Environment, wheels: Path | None) -> None:
    _announce(1, "Making a private copy of Python")
    packages.run(sys.executable, "-m", "venv", staged.folder, advice="On Debian, install python3-venv.")
    _announce(2, "Getting the packages. This is the long step")
    packages.install_into(staged.program("python"), wheels)
    _announce(3, "Trying the new copy")
    python = (staged.program("python"), *launch.ISOLATION)
    advice = "The new environment doesn't load, for the reason above. An antivirus may have taken a file."
    packages.run(*python, "-m", launch.SERVER, advice=advice)
    packages.run(*python, "-c", "import xlpump.cli, xlpump.hosts.excel.addin as addin; addin.build()", advice=advice)


def _add_to_spreadsheet(target: Environment) -> None:
    if WINDOWS or find_soffice():
        command = (target.program("python"), *launch.ISOLATION, "-m", "xlpump", "install")
        packages.run(*command, *([] if WINDOWS else ["--libreoffice"]), advice="The line above says why.")


def install(chosen: Path | None, wheels: Path | None) -> int:
    """The exit status is the doctor's."""
    try:
        if why := why_python_wont_do(sysconfig.get_platform(), sys.base_prefix):
            raise InputError(why)
        if wheels and not any(wheels.glob("*.whl")):
            raise InputError(f"{wheels} has no wheels. Prepare it on another PC, with --download.")
        wheels = wheels or (packages.USUAL_WHEELS if any(packages.USUAL_WHEELS.glob("*.whl")) else None)
        old = Environment(installed_folder())
        target = Environment(_reachable(Path(os.path.abspath(chosen or old.folder))))  # noqa: PTH100
        if target.folder not in (old.folder, usual_folder()) and (target.entries() or target.folder.is_file()):
            raise InputError(f"{target.folder} is not empty. Choose a new folder, such as {target.folder / 'xlpump'}.")
        if old.folder in target.folder.parents:
            raise InputError(f"{target.folder} is inside the present installation. Choose another folder.")
        with alone():
            _put_in_place(target, old, wheels)
    except (InputError, OSError) as error:
        raise InputError(f"{error}\nNothing was changed.") from None
    _announce(5, "Checking the installation")
    status = subprocess.call([target.program("xlpump"), "doctor"])
    print("\nxlpump is installed, but do what the lines marked PROBLEM say." if status else "\nDone.")
    print(f"The command is {target.program('xlpump')}")
    return status


def _put_in_place(target: Environment, old: Environment, wheels: Path | None) -> None:
    _need_closed(old, target)
    if not WINDOWS and find_soffice():
        profile.need_closed(profile.default_profile())
    target.tidy()
    print(f"Installing into {target.folder}{f', from {wheels}' if wheels else ''}. This takes a few minutes.")
    try:
        _build(target.staged, wheels)
        _need_closed(old, target)  # Excel may have been started meanwhile
        with target.replaced():
            remember(target.folder)
            _announce(4, "Adding the functions to the spreadsheet program")
            _add_to_spreadsheet(target)
    except BaseException:
        remember(old.folder)
        raise
    finally:
        with contextlib.suppress(OSError):  # the next install clears what is left
            target.tidy()
    if old != target:
        old.delete()


def remove(chosen: Path | None) -> None:
    environment = Environment(installed_folder())
    if chosen and chosen.absolute() != environment.folder:
        raise InputError(f"xlpump was not installed in {chosen}. Leave out --folder: its place is remembered.")
    with alone():
        _need_closed(environment)
        removed = [*profile.uninstall(), *placement.uninstall()]
        environment.tidy()
        removed += [environment.folder] * environment.folder.exists()
        environment.delete()
        if stuck := set(environment.entries()) - set(environment.others_entries()):
            raise InputError(f"{min(stuck)} can't be removed. Restart the PC, and run this again.")
        remember(usual_folder())
    print(
        "\n".join(f"Removed {'xlpump from ' * path.exists()}{path}" for path in removed) or "xlpump was not installed."
    )
    for entry in environment.entries():
        print(f"Left {entry}, which is not xlpump's.")
