"""Runs inside LibreOffice's own Python, which has none of our dependencies, and passes calls to one worker.

It is copied into the user's profile beside worker.json, which holds the worker's command.
"""

from __future__ import annotations

import json
import os
import struct
import subprocess
import threading
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.task import XJob

# Calc keeps an error as a NaN with the error's code in its low bits.
_CODES = {"#NUM!": 503, "#VALUE!": 519, "#NULL!": 521, "#REF!": 524, "#NAME?": 525, "#DIV/0!": 532, "#N/A": 32767}
_OWN_SETTINGS = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


def _for_calc(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_for_calc, value))
    if isinstance(value, str) and value in _CODES:
        return struct.unpack("<d", struct.pack("<Q", 0x7FF8000000000000 | _CODES[value]))[0]
    return value


def start(module: str) -> subprocess.Popen[str]:
    """Run one of the modules beside the worker's, in xlpump's own Python."""
    here = uno.fileUrlToSystemPath(__file__) if __file__.startswith("file:") else __file__
    *command, worker = json.loads(Path(here).with_name("worker.json").read_text())
    return subprocess.Popen(
        [*command, f"{worker.rpartition('.')[0]}.{module}"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        env={key: value for key, value in os.environ.items() if key not in _OWN_SETTINGS},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


class Bridge(unohelper.Base, XJob):  # type: ignore[misc]
    _worker: subprocess.Popen[str] | None = None
    _lock = threading.Lock()

    def __init__(self, context: object) -> None:
        pass

    @classmethod
    def _running_worker(cls) -> subprocess.Popen[str]:
        if cls._worker is None or cls._worker.poll() is not None:
            cls._worker = start("worker")
        return cls._worker

    def execute(self, request: Any) -> Any:
        try:
            with self._lock:
                worker = self._running_worker()
                assert worker.stdin and worker.stdout
                print(json.dumps([request[0].Name, request[0].Value]), file=worker.stdin, flush=True)
                return _for_calc(json.loads(worker.stdout.readline()))
        except Exception as error:  # anything that got through would show as 0
            explaining = request[0].Name == "pump_explain"
            return (
                f"xlpump could not make the call: {error}. Run xlpump doctor." if explaining else _for_calc("#VALUE!")
            )


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Bridge, "xlpump.Bridge", ("xlpump.Bridge",))
