"""The command with which the add-in starts Python. The install script uses this too, so it needs no other package."""

import locale
import sys
from pathlib import Path, PurePath

# -E and -P keep the environment and the working folder, which may be a workbook's, from choosing the modules.
ISOLATION = ("-E", "-P")
SERVER = "xlpump.hosts.excel.server"
UDF_MODULE, COMMAND_MODULE = "xlpump.hosts.xlwings_udfs", "xlpump.hosts.excel.commands"


def interpreter() -> Path:
    """This Python, without a console window where it has such a twin."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    return windowless if windowless.exists() else Path(sys.executable)


def command(python: PurePath) -> str:
    """xlwings' DLL fills in the class id."""
    return f'"{python}" {" ".join(ISOLATION)} -m {SERVER} $(CLSID)'


def why_unreachable(path: PurePath, encoding: str | None = None) -> str | None:
    """VBA and xlwings' DLL pass a path in the PC's code page."""
    encoding = encoding or locale.getencoding()
    lost = "".join(dict.fromkeys(letter for letter in str(path) if not letter.encode(encoding, "ignore")))
    return f"Excel can't start a program in {path}: this PC's code page ({encoding}) lacks {lost}" if lost else None
