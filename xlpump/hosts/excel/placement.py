"""Where the add-in goes, and its removal. The install script uses this too, so it needs no other package."""

import os
import re
import sys
import zipfile
from html import unescape
from pathlib import Path

from xlpump.errors import InputError

FILE_NAME = "xlpump.xlam"
PROPERTIES = "docProps/core.xml"
STAMP = "xlpump"  # the start of the description among them, which marks the file as ours


def startup_folder() -> Path | None:
    """The user's XLSTART, on Windows."""
    return (
        Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART")
        if sys.platform == "win32" and "APPDATA" in os.environ
        else None
    )


def stamp_of(path: Path) -> str | None:
    """The stamp of an add-in that we built; None for any other file."""
    try:
        with zipfile.ZipFile(path) as archive:
            described = re.search(rb"<dc:description>([^<]+)", archive.read(PROPERTIES))
            stamp = unescape(described[1].decode(errors="replace")) if described else ""
            stamp = stamp or archive.comment.decode(errors="replace")  # where earlier releases have it
    except (OSError, KeyError, zipfile.BadZipFile):
        return None
    return stamp if stamp.startswith(f"{STAMP} ") else None


def uninstall(folder: Path | None = None) -> list[Path]:
    folder = folder or startup_folder()
    if folder is None or stamp_of(path := folder / FILE_NAME) is None:
        return []
    try:
        path.unlink()
    except OSError as error:
        raise InputError(f"{path}: it can't be removed: {error.strerror}. Close Excel and try again") from None
    return [path]
