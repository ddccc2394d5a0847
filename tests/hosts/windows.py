"""The built add-in's VBA in pyopenvba's interpreter, and xlwings' real Windows code for it to call."""

import atexit
import pickle
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import pyopenvba
from pyopenvba import interpreter as vba

from xlpump.functions.cells import ERROR_NUMBERS
from xlpump.hosts.excel import addin

COM_MISSING, COM_ERROR = -2147352572, -2146828288


@cache
def _server():
    script = Path(__file__).with_name("stand_in_server.py")
    process = subprocess.Popen([sys.executable, script], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    atexit.register(process.communicate)
    return process


def in_xlwings(job, *arguments):
    """Runs a function of stand_in_server.py."""
    pickle.dump((job, arguments), _server().stdin)
    _server().stdin.flush()
    done, answer = pickle.load(_server().stdout)
    assert done, answer
    return answer


def call_udf(module, name, arguments):
    return in_xlwings("call_udf", module, name, arguments)


def to_vba(value):
    if isinstance(value, list | tuple):
        table = isinstance(value[0], list | tuple)
        array = vba.VBAArray([(1, len(value)), (1, len(value[0]))] if table else [(1, len(value))])
        for row, item in enumerate(value, 1):
            for index, each in (
                (((row, column), each) for column, each in enumerate(item, 1)) if table else [((row,), item)]
            ):
                array.set(list(index), to_vba(each))
        return array
    return vba.EMPTY if value is None else float(value) if type(value) is int else value


def from_vba(value, error):
    if isinstance(value, vba.VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(from_vba(value.get([n]), error) for n in spans[0])
        return tuple(tuple(from_vba(value.get([row, column]), error) for column in spans[1]) for row in spans[0])
    if isinstance(value, vba.VBAErrorValue):
        return error(value.number)
    return COM_MISSING if value is vba.MISSING else None if value is vba.EMPTY else value


class Thing(vba.VBAObject):
    """A stand-in for an object of Excel's. A member that is a function is called."""

    def __init__(self, **members):
        self.members = {name.lower(): value for name, value in members.items()}

    def vba_get(self, name, args=(), named=None):
        if name.lower() not in self.members:
            raise vba.VBARuntimeError(438, name)
        member = self.members[name.lower()]
        return member(*args) if callable(member) else member

    def vba_set(self, name, value, *args, **more):
        self.members[name.lower()] = value


class Cells(vba.VBACollection):
    def __init__(self, items):
        self.items = items

    def vba_items(self):
        return self.items


def as_range(value):
    def with_errors(each):
        return (
            [with_errors(item) for item in each]
            if isinstance(each, list)
            else vba.VBAErrorValue(ERROR_NUMBERS[each])
            if each in ERROR_NUMBERS
            else each
        )

    return Thing(
        Value2=to_vba(with_errors(value)),
        Areas=Thing(Count=1),
        Rows=Thing(Count=len(value) if isinstance(value, list) else 1),
    )


def add_in_modules(path):
    with pyopenvba.ExcelFile(path) as book:
        return {name: book.get_module(name) for name in book.module_names()}


_HOST = """
Public ThisWorkbook As Object
Public Application As Object
Public Outside As Object
Sub Supply(a, b)
Set ThisWorkbook = a
Set Outside = b
End Sub
Sub SupplyExcel(a)
Set Application = a
End Sub
Function LoadLibrary(path)
LoadLibrary = Outside.LoadLibrary(path)
End Function
Function XLPyDLLActivateAuto(server, launch, mode)
Dim why
why = Outside.Start(launch)
If Len(why) = 0 Then Set server = Outside Else server = why
XLPyDLLActivateAuto = Len(why)
End Function
Function Told(words, icon, title)
Outside.Told words, icon
End Function
Function Asked(words, title, usual)
Asked = Outside.Asked(words, usual)
End Function
"""


class AddIn:
    """The add-in's own modules, with the DLL, the server and Excel supplied from here.

    `start` is given the add-in's command, and answers with the reason why it failed, if it did.
    """

    def __init__(self, folder, call=call_udf, start=lambda _: "", built=None):
        self.vba, self.told, self.answers, self.libraries = vba.Interpreter(), [], iter(()), []
        for name, source in add_in_modules(built or addin.install(folder)).items():
            if name.startswith("xlpump_"):
                self.vba.add_module(
                    re.sub(r"(?m)^(Attribute|\s*Private Declare) .*\n", "", source)
                    .replace("IRibbonControl", "Object")
                    .replace("MsgBox", "Told")
                    .replace("InputBox", "Asked"),
                    name=name,
                )
        self.vba.add_module(_HOST, name="host")
        outside = Thing(
            LoadLibrary=lambda path: self.libraries.append(path) or 1,
            Start=start,
            Told=lambda words, icon: self.told.append((icon, words)),
            Asked=lambda *_: next(self.answers),
            CallUDF=lambda module, name, values: to_vba(
                call(module, name, from_vba(values, lambda number: COM_ERROR + number))
            ),
        )
        self.vba.run("Supply", [Thing(FullName=r"C:\Here\xlpump.xlam"), outside])
        self.run_in(Thing(Visible=True))

    def run_in(self, application):
        self.vba.run("SupplyExcel", [application])

    def call(self, name, arguments):
        """Errors come back as ("error", text), so that they can't pass for text."""
        texts = {number: text for text, number in ERROR_NUMBERS.items()}
        return from_vba(self.vba.run(name, arguments), lambda number: ("error", texts[number]))
