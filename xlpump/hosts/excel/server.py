"""The Python process that answers Excel: xlwings' COM server, with all that the functions need already loaded."""

import os
import sys
from importlib import import_module
from typing import Any

from xlpump.hosts.excel.launch import UDF_MODULE

_PYWIN32 = ("win32api", "win32event", "win32gui", "win32process", "win32com.client", "win32com.server.policy")
# xlwings imports these if it finds them, for conversions that we don't use.
_UNUSED = ("pandas", "polars", "matplotlib", "plotly", "PIL", "xlwings.pro")
# The functions import these where they use them. A stall in the middle of someone's typing is worse than one at the
# start, and two threads can't safely import one package, so they are loaded here.
_USED_LATER = (
    "importlib.readers",
    "xlpump.results.live",
    "numpy.ma",
    "numpy.polynomial",
    "fluids",
    "chemicals",
    "scp",
    "scipy.sparse.csgraph",
    "scipy.sparse.linalg",
    "xlpump.readers.cases.case_ranges",
    "xlpump.readers.pump_tests.form",
    "xlpump.results.lookup",
    "xlpump.results.pump_test_keys",
)


def _mend_environment() -> None:
    """xlwings' DLL passes the environment in the code page, which spoils the folders of a user named outside it."""
    if sys.platform == "win32" and "?" in os.environ.get("USERPROFILE", ""):
        import win32profile
        import win32security

        token = win32security.OpenProcessToken(-1, win32security.TOKEN_QUERY)
        for name, value in win32profile.CreateEnvironmentBlock(token, False).items():
            if "?" in os.environ.get(name, ""):
                os.environ[name] = value


def load() -> Any:
    """xlwings, ready to serve."""
    if sys.platform == "win32":
        for name in _PYWIN32:  # xlwings would hide the reason why one doesn't load
            import_module(name)
    _mend_environment()
    hidden = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        xlwings = import_module("xlwings")
    finally:
        for name in hidden:
            del sys.modules[name]
    for name in (UDF_MODULE, *_USED_LATER):
        import_module(name)
    return xlwings


if __name__ == "__main__":
    loaded = load()
    if sys.argv[1:]:  # with no class id it is only a trial
        loaded.serve(sys.argv[1])
