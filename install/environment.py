"""The folder of xlpump's environment. A new one is built beside it, and takes its place only when it works."""

import contextlib
import os
import shutil
import stat
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from xlpump.errors import InputError

WINDOWS = sys.platform == "win32"
_PROGRAMS = "Scripts" if WINDOWS else "bin"
_OWN_ENTRIES = ("scripts", "bin", "lib", "lib64", "include", "share", "pyvenv.cfg", ".gitignore", "xlwings*.dll")
# The batch files read the note of a chosen folder, and cmd has a code page of its own.
NOTE_ENCODING = "oem" if WINDOWS else "utf-8"


def usual_folder() -> Path:
    # Local data is not synchronised by OneDrive, under which modules go missing.
    if WINDOWS:
        return Path(os.environ["LOCALAPPDATA"], "xlpump")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/xlpump"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share", "xlpump")


def _note() -> Path:
    return usual_folder().with_name("xlpump-folder.txt")


def installed_folder() -> Path:
    noted = _note().read_text(encoding=NOTE_ENCODING).strip() if _note().exists() else ""
    return Path(noted) if Path(noted).is_absolute() else usual_folder()


def remember(folder: Path) -> None:
    if folder == usual_folder():
        _note().unlink(missing_ok=True)
    else:
        _note().write_text(f"{folder}\n", encoding=NOTE_ENCODING)


@contextlib.contextmanager
def alone() -> Iterator[None]:
    """A second double-click must not build in the same place."""
    path = usual_folder().with_name("xlpump-install.lock")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise InputError("Another install of xlpump is running. Wait for it to end.") from None
        try:
            yield
        finally:
            file.close()
            with contextlib.suppress(OSError):
                path.unlink()


def is_locked(path: Path) -> bool:
    """Windows lets nobody write to a program that is running, or to a file that Excel has open."""
    if not (WINDOWS and path.is_file() and os.access(path, os.W_OK)):
        return False
    try:
        path.open("r+b").close()
    except OSError:
        return True
    return False


def _delete(path: Path) -> None:
    if path.is_symlink() or path.is_file():
        with contextlib.suppress(OSError):
            if WINDOWS:
                path.chmod(stat.S_IWRITE)
            path.unlink()
        return
    shutil.rmtree(path, ignore_errors=True)
    for left in path.iterdir() if path.is_dir() else ():  # such as files marked read-only
        _delete(left)
    with contextlib.suppress(OSError):
        path.rmdir()


@dataclass(frozen=True)
class Environment:
    folder: Path

    @property
    def staged(self) -> "Environment":
        return Environment(self.folder.with_name(f"{self.folder.name}.installing"))

    @property
    def previous(self) -> "Environment":
        return Environment(self.folder.with_name(f"{self.folder.name}.replaced"))

    def program(self, name: str) -> Path:
        return self.folder / _PROGRAMS / (f"{name}.exe" if WINDOWS else name)

    def entries(self) -> list[Path]:
        return sorted(self.folder.iterdir()) if self.folder.is_dir() else []

    def others_entries(self) -> list[Path]:
        """What someone has put into the folder."""
        return [each for each in self.entries() if not any(map(Path(each.name.lower()).match, _OWN_ENTRIES))]

    def in_use(self) -> bool:
        return any(map(is_locked, [*self.folder.glob("*.dll"), *self.folder.glob(f"{_PROGRAMS}/*.exe")]))

    def delete(self) -> None:
        """All that is ours, as far as it can be."""
        for entry in set(self.entries()) - set(self.others_entries()):
            _delete(entry)
        with contextlib.suppress(OSError):
            self.folder.rmdir()

    def tidy(self) -> None:
        """Clear away what an install left, even one that was killed between the two moves of `replaced`."""
        if self.previous.folder.is_dir() and not self.folder.exists():
            self.previous.folder.rename(self.folder)
        for entry in self.previous.others_entries():
            if not (self.folder / entry.name).exists():
                entry.rename(self.folder / entry.name)
        self.previous.delete()
        _delete(self.staged.folder)

    @contextlib.contextmanager
    def replaced(self) -> Iterator[None]:
        """The staged environment is in place inside this block, and the old one comes back if the block fails."""
        self._repoint_staged_programs()
        if self.folder.exists():
            self.folder.rename(self.previous.folder)
        try:
            self.staged.folder.rename(self.folder)
            yield
        except BaseException:
            if self.folder.exists():
                self.folder.rename(self.staged.folder)
            if self.previous.folder.exists():
                self.previous.folder.rename(self.folder)
            raise

    def _repoint_staged_programs(self) -> None:
        """Each of pip's scripts and launchers holds the path of its Python."""
        old, new = (each.folder.name.encode() for each in (self.staged, self))
        for path in (*(self.staged.folder / _PROGRAMS).iterdir(), self.staged.folder / "pyvenv.cfg"):
            if path.is_file() and not path.is_symlink() and old in (data := path.read_bytes()):
                path.write_bytes(data.replace(old, new))
