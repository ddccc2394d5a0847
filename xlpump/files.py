"""Reading a user's file within limits, and writing one whole or not at all."""

import errno
import hashlib
import io
import itertools
import os
import re
import uuid
import zipfile
from collections.abc import Collection, Iterable
from pathlib import Path

from xlpump.errors import InputError

MAX_FILE_BYTES = 50 * 2**20
_DEVICE_NAMES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_SEAL = re.compile(rb"xlpump-sha256:([0-9a-f]{64})")
_SEAL_LENGTH = 78
_EXTRA_FIELD = b"xp"  # an id that no other program has
_ZIP_END = re.compile(rb"PK\x05\x06.{16}\0\0", re.DOTALL)
_COMMENT_STARTS = {".pdf": b"\n%", ".inp": b"\n; "}
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class DiskFullError(InputError):
    """There is no use in going on to the next file."""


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


def unused(path: Path, taken: Collection[str] = ()) -> Path:
    """`taken` are further names to pass over, in lower case."""
    numbered = (path.with_stem(f"{path.stem} ({number})") for number in itertools.count(2))
    free = (each for each in itertools.chain([path], numbered) if each.name.casefold() not in taken)
    return next(each for each in free if not each.exists())


def _checksum(data: bytes, is_users: bool) -> bytes:
    return hashlib.sha256(data + b"\0" if is_users else data).hexdigest().encode()


def _sealed(data: bytes, ending: str, is_users: bool) -> bytes:
    """With a checksum of all the rest near its end. Excel drops it, and any other change breaks it.

    A workbook has it in an extra field of its last entry. Office's packages allow those, and not a zip file's comment.
    """
    end = b""
    if _ZIP_END.fullmatch(data[-22:]):
        buffer = io.BytesIO(data)
        with zipfile.ZipFile(buffer, "a") as archive:
            archive.infolist()[-1].comment = archive.comment = b""  # the second has the directory written again
            archive.infolist()[-1].extra = _EXTRA_FIELD + _SEAL_LENGTH.to_bytes(2, "little") + bytes(_SEAL_LENGTH)
        data, end = buffer.getvalue()[: -22 - _SEAL_LENGTH], buffer.getvalue()[-22:]
    elif ending in _COMMENT_STARTS:
        data += _COMMENT_STARTS[ending]
    else:
        return data
    return data + b"xlpump-sha256:" + _checksum(data + end, is_users) + end


def _is_as_we_wrote_it(data: bytes, is_users: bool) -> bool:
    seal = _SEAL.search(data, max(0, len(data) - 22 - _SEAL_LENGTH))
    return bool(seal and seal[1] == _checksum(data[: seal.start()] + data[seal.end() :], is_users))


def _may_hold_work(path: Path, data: bytes, is_users: bool) -> bool:
    try:
        return path.is_file() and (old := path.read_bytes()) != data and not _is_as_we_wrote_it(old, is_users)
    except OSError:
        return True


def write_output(path: Path, data: bytes, inputs: Iterable[Path] = (), is_users: bool = False) -> Path | None:
    """A file that someone has changed, or that isn't ours, is first moved to the backup that is returned.

    `is_users` marks a copy of a user's own workbook, which only another such copy may replace.
    """
    existing = identity(path)
    if existing and existing in map(identity, inputs):
        raise InputError(f"{path}: it is an input, and won't be written over. Choose another name for the output")
    data = _sealed(data, path.suffix.lower(), is_users)
    backup = (
        unused(path.with_stem(f"{path.stem} backup")) if existing and _may_hold_work(path, data, is_users) else None
    )
    write_whole(path, data, backup)
    return backup


def write_whole(path: Path, data: bytes, backup: Path | None = None) -> None:
    """Write through a temporary file, so that an interruption leaves the old file or the new one."""
    temporary = path.parent / f".xlpump-{uuid.uuid4().hex}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            temporary.write_bytes(data)
            if backup:
                path.rename(backup)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        if error.errno in _NO_ROOM:
            raise DiskFullError(f"{path}: it can't be written: {error.strerror}") from None
        hint = " Is it open in Excel?" if os.name == "nt" and path.exists() else ""
        raise InputError(f"{path}: it can't be written: {error.strerror}.{hint}") from None


def safe_name(text: str) -> str:
    """A file name, without its ending, that every system accepts and that stays in its folder."""
    name = "".join(letter if letter.isprintable() and letter not in '<>:"/\\|?*' else "_" for letter in text)
    name = name.encode()[:150].decode(errors="ignore").lstrip(".- ").rstrip(". ") or "pump"
    return f"_{name}" if _DEVICE_NAMES.fullmatch(name) else name
