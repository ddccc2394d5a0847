"""Reading a user's file within limits, and writing one whole or not at all."""

import os
import re
import uuid
from collections.abc import Iterable
from pathlib import Path

from xlpump.errors import InputError

MAX_FILE_BYTES = 50 * 2**20
_DEVICE_NAMES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    if set(str(path)) & set("*?") and not os.path.lexists(path):
        raise InputError("no file matches it")
    try:
        if path.exists() and not path.is_file():
            raise InputError("it is a folder or a device, not a file")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"it can't be read: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limit:
        raise InputError(f"it is larger than the limit of {limit / 2**20:g} MB")
    return data


def identity(path: Path) -> tuple[int, int] | str | None:
    """What a file is, by whatever name or link it is reached."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    # WebDAV and some cloud drives number every file 0.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(os.path.realpath(path))


def write_whole(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    """Write through a temporary file, so that an interruption leaves the old file or the new one."""
    existing = identity(path)
    if existing and existing in map(identity, inputs):
        raise InputError(f"{path}: it is an input, and won't be written over. Choose another output with -o")
    temporary = path.parent / f".xlpump-{uuid.uuid4().hex}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            temporary.write_bytes(data)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        hint = " Is it open in Excel?" if os.name == "nt" and existing else ""
        raise InputError(f"{path}: it can't be written: {error.strerror}.{hint}") from None


def safe_name(text: str) -> str:
    """A file name, without its ending, that every system accepts and that stays in its folder."""
    name = "".join(letter if letter.isprintable() and letter not in '<>:"/\\|?*' else "_" for letter in text)
    name = name.encode()[:150].decode(errors="ignore").lstrip(".- ").rstrip(". ") or "pump"
    return f"_{name}" if _DEVICE_NAMES.fullmatch(name) else name
