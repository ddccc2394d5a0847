"""Where a workbook's results go when it has no folder on this PC."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

from xlpump.hosts.excel.obstacles import registry_value

_SHELL_FOLDERS = r"Software\Microsoft\Windows\CurrentVersion\Explorer\User Shell Folders"
# Excel names a workbook on OneDrive by its address. Beside each form are the variables that may hold its folder.
_ONEDRIVES = {
    r"https://d\.docs\.live\.net/[^/]+/(.+)": ("OneDriveConsumer", "OneDrive"),
    r"https://[^/]+-my\.sharepoint\.[^/]+/personal/[^/]+/Documents/(.+)": ("OneDriveCommercial", "OneDrive"),
}


def documents() -> Path:
    """The one that the user sees, which OneDrive or a policy has often moved out of the profile."""
    moved = registry_value("HKEY_CURRENT_USER", _SHELL_FOLDERS, "Personal")
    folders = [Path(os.path.expandvars(str(moved)))] if moved else []
    return next((each for each in (*folders, Path.home() / "Documents") if each.is_dir()), Path.home())


def is_on_a_server(workbook: str) -> bool:
    return workbook.lower().startswith(("https://", "http://"))


def synchronised(workbook: str) -> str:
    """The path of OneDrive's copy of a workbook on this PC. Any other name stays as it is."""
    for pattern, variables in _ONEDRIVES.items():
        if found := re.fullmatch(pattern, workbook, re.IGNORECASE):
            roots = filter(None, map(os.environ.get, variables))
            copies = (Path(root, rest) for root in roots for rest in (found[1], unquote(found[1])))
            return str(next(filter(Path.is_file, copies), workbook))
    return workbook
