"""Plays Excel's part on Windows: starts the server through xlwings' DLL, and calls it over COM."""

import ctypes
import locale
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar

from xlpump.hosts.excel.launch import UDF_MODULE

_STOP, _START = -1, 1


class _Variant(ctypes.Structure):
    _fields_: ClassVar[Any] = [("type", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("spare", ctypes.c_void_p)]


@cache
def _allow_breakaway() -> Any:
    """The DLL starts Python outside its caller's job. The server's own job forbids that, as some terminals' do."""
    jobs = import_module("win32job")
    job = jobs.CreateJobObject(None, "")
    limits = jobs.QueryInformationJobObject(job, jobs.JobObjectExtendedLimitInformation)
    limits["BasicLimitInformation"]["LimitFlags"] = jobs.JOB_OBJECT_LIMIT_BREAKAWAY_OK
    jobs.SetInformationJobObject(job, jobs.JobObjectExtendedLimitInformation, limits)
    jobs.AssignProcessToJobObject(job, import_module("win32api").GetCurrentProcess())
    return job


class Client:
    """The server ends with this process, as it does with Excel."""

    def __init__(self, dll: Path, command: str) -> None:
        self._com = import_module("pythoncom")
        _allow_breakaway()
        self._activate = ctypes.CDLL(str(dll)).XLPyDLLActivateAuto
        self._command = command.encode(locale.getencoding(), "replace")
        result = _Variant()
        if self._activate(ctypes.byref(result), self._command, _START):
            raise OSError(" ".join(ctypes.wstring_at(result.pointer).split()))
        self._server = self._com.ObjectFromAddress(result.pointer, self._com.IID_IDispatch)

    def call(self, module: str, name: str, arguments: tuple[Any, ...]) -> Any:
        method = self._server.GetIDsOfNames("CallUDF")
        return self._server.Invoke(method, 0, self._com.DISPATCH_METHOD, True, module, name, arguments)

    def stop(self) -> None:
        del self._server
        self._activate(ctypes.byref(_Variant()), self._command, _STOP)


if __name__ == "__main__":
    client = Client(Path(sys.argv[1]), sys.argv[2])
    print(client.call(UDF_MODULE, "synchronous_speed", (60.0, 4.0)))
    client.stop()
