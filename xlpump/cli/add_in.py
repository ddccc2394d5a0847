"""xlpump install, uninstall and doctor."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xlpump.cli.terminal import FAILED_CHECK, say

LibreOffice = Annotated[bool, typer.Option("--libreoffice", help="LibreOffice Calc in place of Excel.")]


def install(
    libreoffice: LibreOffice = False,
    to: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Only build the add-in into DIR; for LibreOffice, DIR is a profile."),
    ] = None,
) -> None:
    """Put the functions into Excel on Windows, or into LibreOffice. Run it again to upgrade."""
    from xlpump.hosts.excel import addin, launch
    from xlpump.hosts.libreoffice import profile

    say(f"Wrote {profile.install(to) if libreoffice else addin.install(to)}")
    if to and not libreoffice:
        say(f"It starts {launch.interpreter()}, so it works only on the PC that built it.")
    else:
        say(
            f"Start {'LibreOffice' if libreoffice else 'Excel'} and type =NPSHA( in any workbook. To test it: xlpump"
            " new self-check"
        )


def uninstall(
    libreoffice: Annotated[bool, typer.Option("--libreoffice", help="From LibreOffice only.")] = False,
    to: Annotated[Path | None, typer.Option(metavar="DIR", help="The folder that install --to was given.")] = None,
) -> None:
    """Remove what install put in place, and nothing else."""
    from xlpump.hosts.excel import placement
    from xlpump.hosts.libreoffice import profile

    removed = [*([] if libreoffice else placement.uninstall(to)), *profile.uninstall(to)]
    say("\n".join(f"Removed {path}" for path in removed) or "Nothing of xlpump's was installed there.")


def doctor(
    workbook: Annotated[
        Path | None, typer.Argument(metavar="[WORKBOOK]", help="A workbook in which the functions fail.")
    ] = None,
) -> None:
    """Find what stops the functions from working, and say what to do."""
    try:
        from xlpump.hosts.doctor import examine_installation, examine_workbook

        notes = [*(examine_workbook(workbook) if workbook else []), *examine_installation()]
    except ImportError as error:
        say(f"PROBLEM The installation is damaged: {error}. Run the install script again.")
        sys.exit(FAILED_CHECK)
    for note in notes:
        say(f"{note.level.upper() if note.level == 'problem' else note.level:<8}{note.text}")
    sys.exit(FAILED_CHECK if any(note.level == "problem" for note in notes) else 0)
