"""Getting xlpump's packages: from the network, or from a folder of wheels that was prepared on another PC."""

import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from xlpump.errors import InputError

PROJECT = Path(__file__).resolve().parent.parent
USUAL_WHEELS = PROJECT / "install" / "wheels"
VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"
# pip judges what a package needs by the system that it runs on, and not by --platform.
_ON_WINDOWS_ONLY = ("pywin32", "colorama", "tzdata")
_FETCHING = re.compile(r"(?:Collecting |Processing .*[/\\](?=.*\.whl))([\w.]+(?:-[A-Za-z]\w*)*)")


def run(*command: object, advice: str) -> None:
    if subprocess.call([str(each) for each in command]):
        raise InputError(f"That step failed. {advice}")


def pip(python: Path, *arguments: object, advice: str) -> None:
    """Run pip, and show a short line for each package in place of all that it says. Its errors show whole."""
    command = [str(each) for each in (python, "-I", "-u", "-m", "pip", *arguments, "--disable-pip-version-check")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, errors="replace") as process:
        for line in process.stdout or ():
            if fetching := _FETCHING.match(line):
                print(f"  {fetching[1]}", flush=True)
            elif line.startswith("Installing collected packages"):
                print("  Unpacking them, which may take a few minutes", flush=True)
    if process.returncode:
        raise InputError(f"That step failed. {advice}")


def download(folder: Path, windows_python: str | None) -> None:
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))
    wanted = [*project["project"]["dependencies"], *project["build-system"]["requires"]]
    if windows_python:
        wanted += [*_ON_WINDOWS_ONLY, "--platform", "win_amd64", "--python-version", windows_python]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:  # this Python may have no pip
        run(sys.executable, "-m", "venv", scratch, advice="On Debian, install python3-venv.")
        python = Path(scratch, "Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        pip(
            python,
            *("download", "--only-binary=:all:", "--dest", folder, *wanted),
            advice="It needs the internet, or your pip proxy.",
        )
    how = "run the install script" if folder == USUAL_WHEELS else f"{folder}, and run the install script with --wheels"
    print(f"The packages for Python {windows_python or VERSION} are in {folder}.")
    print(f"Copy {PROJECT} to the other PC, and {how} there.")


def install_into(python: Path, wheels: Path | None) -> None:
    source: list[object] = ["--no-index", "--find-links", wheels] if wheels else []
    advice = (
        f"{wheels} lacks a package for Python {VERSION} on this system. Prepare it again with --download"
        + f" --for-windows {VERSION}" * (sys.platform == "win32")
        if wheels
        else "pip says why, above. It needs the internet or your pip proxy; docs/install.md has a way with neither"
    )
    pip(python, "install", "--prefer-binary", *source, PROJECT, advice=f"{advice}.")
