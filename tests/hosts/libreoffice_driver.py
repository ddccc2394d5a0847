"""Run by the Python that has UNO: opens workbooks in LibreOffice, sets cells, runs any menu command and saves.

Each line of its input is one such job, as JSON.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

CSV_AS_SHOWN = {"FilterName": "Text - txt - csv (StarCalc)", "FilterOptions": "44,34,76,1,,0,false,true,true"}


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        except NoConnectException:
            time.sleep(0.05)
    raise TimeoutError("LibreOffice did not start")


def main(soffice, profile):
    pipe = f"xlpump{os.getpid()}"
    command = [
        soffice,
        f"-env:UserInstallation={Path(profile).as_uri()}",
        "--headless",
        "--norestore",
        f"--accept=pipe,name={pipe};urp;",
    ]
    office = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    desktop = connect(pipe)
    try:
        for source, inputs, target in map(json.loads, sys.stdin):
            book = desktop.loadComponentFromURL(
                Path(source).as_uri(), "_blank", 0, (PropertyValue(Name="Hidden", Value="menu" not in inputs),)
            )
            command, as_stored = inputs.pop("menu", None), inputs.pop("as stored", False)
            book.enableAutomaticCalculation(bool(command) or as_stored)  # otherwise once, at the end, is enough
            for name, value in inputs.items():
                cell = book.NamedRanges.getByName(name).getReferredCells().getCellByPosition(0, 0)
                (cell.setString if isinstance(value, str) else cell.setValue)(value)
            if command:
                script = f"vnd.sun.star.script:xlpump_menu.py$menu_{command}?language=Python&location=user"
                book.getScriptProvider().getScript(script).invoke((), (), ())
            if not as_stored:
                book.calculateAll()
            options = CSV_AS_SHOWN if target.endswith(".csv") else {"FilterName": "Calc MS Excel 2007 XML"}
            book.storeToURL(Path(target).as_uri(), tuple(PropertyValue(Name=k, Value=v) for k, v in options.items()))
            book.close(True)
            print("done", flush=True)
    finally:
        desktop.terminate()
        office.wait(60)


if __name__ == "__main__":
    main(*sys.argv[1:])
