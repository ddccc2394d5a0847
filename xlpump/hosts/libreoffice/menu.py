"""Runs inside LibreOffice's own Python, and carries out the steps of a menu command.

It is a Python script because a formula can call any Basic macro, and can't call these.
"""

from __future__ import annotations

import contextlib
import json
import runpy
from collections.abc import Callable
from typing import Any

import uno
from com.sun.star.beans import PropertyValue

_TITLE = "xlpump"
_BRIDGE = "$(user)/xlpump/bridge.py"
_OK, _CANCEL, _ANY_CONTENT = 1, 2, 1 | 2 | 4 | 16


def _settings(**values: Any) -> tuple[Any, ...]:
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Steps:
    """A method for each step, which returns its answer if it has one."""

    def __init__(self, context: Any, book: Any) -> None:
        self.context, self.book, self.desktop = context, book, self._made(context, "frame.Desktop")
        self.frame = book.CurrentController.Frame
        self.bar = self.frame.createStatusIndicator()

    @staticmethod
    def _made(context: Any, service: str) -> Any:
        return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{service}", context)

    def progress(self, text: str) -> None:
        self.bar.start(f"{_TITLE}: {text}", 1)

    def say(self, text: str, kind: str = "INFOBOX") -> None:
        window, box = self.frame.ContainerWindow, uno.Enum("com.sun.star.awt.MessageBoxType", kind)
        window.Toolkit.createMessageBox(window, box, _OK, _TITLE, text).execute()

    def refuse(self, text: str) -> None:
        self.say(text, "WARNINGBOX")

    def ask(self, question: str, default: str) -> str:
        model, dialog = (
            self._made(self.context, f"awt.{each}") for each in ("UnoControlDialogModel", "UnoControlDialog")
        )
        height = 9 * sum(1 + len(line) // 60 for line in question.splitlines()) + 4
        model.Title, model.Width, model.Height = _TITLE, 240, height + 48
        for kind, left, top, width, tall, settings in (
            ("FixedText", 6, 6, 228, height, {"Label": question, "MultiLine": True}),
            ("Edit", 6, height + 8, 228, 13, {"Text": default}),
            ("Button", 128, height + 28, 50, 14, {"PushButtonType": _OK, "DefaultButton": True}),
            ("Button", 184, height + 28, 50, 14, {"PushButtonType": _CANCEL}),
        ):
            control = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
            for name, value in {
                "PositionX": left,
                "PositionY": top,
                "Width": width,
                "Height": tall,
                **settings,
            }.items():
                setattr(control, name, value)
            model.insertByName(f"{kind}{left}", control)
        dialog.setModel(model)
        dialog.createPeer(self.frame.ContainerWindow.Toolkit, self.frame.ContainerWindow)
        answer = dialog.getControl("Edit6").Text if dialog.execute() else ""
        dialog.dispose()
        return answer

    def pick(self, title: str, how_many: str) -> str:
        picker = self._made(self.context, "ui.dialogs.FilePicker")
        picker.initialize((0,))
        picker.setTitle(title)
        picker.setMultiSelectionMode(how_many == "many")
        return "\n".join(map(uno.fileUrlToSystemPath, picker.getSelectedFiles())) if picker.execute() else ""

    def copy(self, stem: str) -> str:
        self.book.calculate()
        self.book.storeToURL(uno.systemPathToFileUrl(f"{stem}.xlsx"), _settings(FilterName="Calc MS Excel 2007 XML"))
        return f"{stem}.xlsx"

    def cell(self) -> str:
        chosen = self.book.CurrentSelection
        if not hasattr(chosen, "getCellByPosition"):
            raise ValueError("choose one cell first")
        return f"{chosen.Spreadsheet.Name}\n{chosen.getCellByPosition(0, 0).AbsoluteName.rpartition('.')[2]}"

    def open(self, path: str) -> None:
        self.desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_blank", 0, ())

    def pdf(self, source: str, target: str, shown: str) -> None:
        report = self.desktop.loadComponentFromURL(uno.systemPathToFileUrl(source), "_blank", 0, _settings(Hidden=True))
        report.storeToURL(uno.systemPathToFileUrl(target), _settings(FilterName="calc_pdf_Export"))
        report.close(True)
        if shown:
            self.show(target)

    def show(self, path: str) -> None:
        try:
            self._made(self.context, "system.SystemShellExecute").execute(uno.systemPathToFileUrl(path), "", 0)
        except Exception:  # there is no viewer
            self.say(f"The PDF is {path}")

    def insert(self, sheet: str, row: str, count: str) -> None:
        self.book.Sheets.getByName(sheet).Rows.insertByIndex(int(row) - 1, int(count))

    def set(self, sheet: str, address: str, *values: str) -> None:
        page = self.book.Sheets.getByName(sheet)
        first = page.getCellRangeByName(address).RangeAddress
        cells = page.getCellRangeByPosition(
            first.StartColumn, first.StartRow, first.StartColumn, first.StartRow + len(values) - 1
        )
        cells.setDataArray(tuple((float(value[1:]) if value[:1] == "n" else value[1:],) for value in values))
        for row in (row for row, value in enumerate(values) if not value):
            cells.getCellByPosition(0, row).clearContents(_ANY_CONTENT)

    def run(self, command: str) -> None:
        bridge = self._made(self.context, "util.PathSubstitution").substituteVariables(_BRIDGE, True)
        url, automatic = self.book.URL, self.book.isAutomaticCalculationEnabled()
        answer: Any = [command, uno.fileUrlToSystemPath(url) if url.startswith("file:") else self.book.Title]
        try:
            self.progress("starting")
            with runpy.run_path(uno.fileUrlToSystemPath(bridge))["start"]("commands") as worker:
                while True:
                    print(json.dumps(answer), file=worker.stdin, flush=True)
                    if not (line := worker.stdout.readline()):
                        break
                    name, *arguments = json.loads(line)
                    # A curve that is half written is not worth solving.
                    self.book.enableAutomaticCalculation(automatic and name not in ("set", "insert"))
                    answer = getattr(self, name)(*arguments) or ""
            if worker.returncode:
                self.refuse("The command could not be finished. Choose Check the installation.")
        except Exception as error:  # LibreOffice would show only a traceback
            self.refuse(f"The command could not be finished: {error}")
        finally:
            self.book.enableAutomaticCalculation(automatic)
            with contextlib.suppress(Exception):
                self.bar.end()


def _script(command: str) -> Callable[..., None]:
    def script(*_: object) -> None:
        context = globals()["XSCRIPTCONTEXT"]
        Steps(context.getComponentContext(), context.getDocument()).run(command)

    return script
