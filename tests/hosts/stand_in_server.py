"""Serves xlwings' real Windows code on other systems. It is a process of its own, so its stand-ins reach no test."""

import asyncio  # noqa: F401  (it must not see the pretended platform)
import ctypes
import datetime
import importlib
import io
import pickle
import sys
import traceback
import warnings
from types import SimpleNamespace
from unittest import mock

import numpy  # noqa: F401

_PYWIN32 = """
pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com win32com.client
win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util
"""


def import_xlwings_as_on_windows():
    modules = {name: mock.MagicMock(__file__=f"{name}.py") for name in _PYWIN32.split()}
    for name, module in modules.items():
        if "." in name:
            setattr(modules[name.rpartition(".")[0]], name.rpartition(".")[2], module)
    modules["pywintypes"].TimeType = datetime.datetime
    modules["pywintypes"].com_error = type("com_error", (Exception,), {})
    modules["win32com.server.util"].unwrap.side_effect = TypeError
    with (
        mock.patch.object(sys, "platform", "win32"),
        mock.patch.multiple(
            ctypes, oledll=mock.MagicMock(), windll=mock.MagicMock(), PyDLL=mock.MagicMock(), create=True
        ),
        warnings.catch_warnings(action="ignore"),
    ):
        sys.modules.update(modules, pandas=None, matplotlib=None, PIL=None, plotly=None)
        importlib.import_module("xlwings")


def call_udf(module, name, arguments):
    return sys.modules["xlwings"].com_server.XLPython().CallUDF(module, name, arguments)


def import_functions(name):
    """The wrappers that xlwings' own add-in would write, and what it would register for NPSHA."""
    module, wrappers = importlib.import_module(name), io.StringIO()
    sys.modules["xlwings"].udfs.generate_vba_wrapper(name, module, wrappers, SimpleNamespace(Name="Book.xlsm"))
    details = module.NPSHA.__xlfunc__
    return wrappers.getvalue(), details["category"], details["args"][0]["doc"]


if __name__ == "__main__":
    importlib.import_module("xlwings") if sys.platform == "win32" else import_xlwings_as_on_windows()
    while sys.stdin.buffer.peek():
        job, arguments = pickle.load(sys.stdin.buffer)
        try:
            answer = True, globals()[job](*arguments)
        except Exception:
            answer = False, traceback.format_exc()
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.flush()
