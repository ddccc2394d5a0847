"""Pump hydraulics for engineers who work in Excel.

Every worksheet function is an attribute of this package, with the arguments that it has in a cell. An argument is a
plain number in the units that `units` names, "US" or "SI"; or text with its own unit, such as "5 barg"; or a sequence
or array of those, which gives an array.
"""

from importlib import import_module
from typing import Any

from xlpump.errors import InputError, NoSolutionError, OutOfRangeError

__version__ = "0.4.0"

# Names load on first use, so that the command line starts without NumPy. Editors read them from __init__.pyi:
# after a change here, run `python tests/make_stub.py`.
_ERRORS = (InputError, NoSolutionError, OutOfRangeError)
_ELSEWHERE = {
    "Case": "xlpump.api",
    "load_case": "xlpump.api",
    "solve": "xlpump.api",
    "sweep": "xlpump.api",
    "write_report": "xlpump.api",
    "Result": "xlpump.results.result",
    "Check": "xlpump.circuit.checks",
    "load_profile": "xlpump.api",
    "energy_study": "xlpump.api",
    "surge_study": "xlpump.api",
    "pump_test": "xlpump.api.pump_test",
    "PumpTest": "xlpump.api.pump_test",
    "recalculate": "xlpump.hosts.headless",
}
_SUBMODULES = {
    "api",
    "circuit",
    "cli",
    "functions",
    "hosts",
    "hydraulics",
    "readers",
    "reports",
    "results",
    "sheets",
    "templates",
    "udfs",
    "units",
    "xlsx",
}


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return import_module(f"xlpump.{name}")
    if name in _ELSEWHERE:
        return getattr(import_module(_ELSEWHERE[name]), name)
    if name == "__all__" or not name.startswith("_"):
        from xlpump.functions import FUNCTIONS

        globals().update({key: declared.function for key, declared in FUNCTIONS.items()})
        globals()["__all__"] = [*FUNCTIONS, *_ELSEWHERE, *(error.__name__ for error in _ERRORS)]
        if name in globals():
            return globals()[name]
    raise AttributeError(f"module 'xlpump' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __getattr__("__all__")
