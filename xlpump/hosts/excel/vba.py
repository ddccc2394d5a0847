"""The add-in's VBA: the fixed modules beside this file, filled in, and a wrapper for each function."""

import re
import textwrap
from importlib.resources import files
from pathlib import PurePath

from xlpump.errors import InputError
from xlpump.functions import FUNCTIONS
from xlpump.functions.cells import ERROR_NUMBERS, MOST_ROWS
from xlpump.functions.signature import Signature
from xlpump.hosts.excel import launch
from xlpump.readers.cases.filled_template import FORMAT_NAME

MAX_HELP = 255


def _source(name: str) -> str:
    return (files("xlpump.hosts.excel") / name).read_text()


def string(text: str) -> str:
    """A VBA expression for any text, in ASCII source."""
    pieces = re.findall(r"[ -~]{1,200}|[^ -~]", text)
    units = [f'"{piece.replace(chr(34), chr(34) * 2)}"' if " " <= piece[0] <= "~" else _wide(piece) for piece in pieces]
    return " & ".join(units) or '""'


def _wide(letter: str) -> str:
    data = letter.encode("utf-16-be")
    return " & ".join(f"ChrW({int.from_bytes(data[at : at + 2])})" for at in range(0, len(data), 2))


def _wrapper(signature: Signature) -> str:
    names = [each.host_name for each in signature.parameters]
    declared = [f"Optional {each.host_name}" if each.optional else each.host_name for each in signature.parameters]
    values = f"Array({', '.join(names)})"
    copied = []
    if signature.rest:
        declared.append(f"ParamArray {signature.rest.name}()")
        # VBA passes a ParamArray on only as a copy.
        copied, values = ["    Dim rest As Variant", f"    rest = {signature.rest.name}"], "rest"
        for name in reversed(names):
            values = f"Joined({name}, {values})"
    description = signature.summary[:MAX_HELP].replace('"', '""')
    return "\n".join(
        [
            f"Public Function {signature.name}({', '.join(declared)})",
            f'Attribute {signature.name}.VB_Description = "{description}"',
            *copied,
            f'    {signature.name} = CallPython("{signature.name}", {values})',
            "End Function",
        ]
    )


def functions_module() -> str:
    cases = "\n".join(f'        Case "{text}": CellValue = CVErr({number})' for text, number in ERROR_NUMBERS.items())
    wrappers = [_wrapper(declared.signature) for declared in FUNCTIONS.values()]
    return (
        "\n\n".join(
            [_source("calls.bas").format(module=launch.UDF_MODULE, error_cases=cases, most_rows=MOST_ROWS), *wrappers]
        )
        + "\n"
    )


def adoption_module() -> str:
    lines = "\n".join(f'    listed = listed & " {line}"' for line in textwrap.wrap(" ".join(FUNCTIONS), 100))
    return _source("adoption.bas").format(format_name=FORMAT_NAME, name_lines=lines)


def ribbon_module() -> str:
    return _source("ribbon.bas").format(module=launch.COMMAND_MODULE)


def workbook_module() -> str:
    return _source("workbook.cls")


def dll_names(xlwings_source: str) -> list[str]:
    return list(dict.fromkeys(re.findall(r'Lib "(xlwings\d\d-[^"]+)"', xlwings_source)))


def server_module(xlwings_source: str, interpreter: PurePath, dll_folder: PurePath) -> str:
    """xlwings' licence and DLL declarations, with our own launch in place of the rest of its module.

    The rest reads settings from workbooks, and holds RunPython, which a formula could call.
    """

    def taken(pattern: str) -> str:
        found = re.search(pattern, xlwings_source)
        if not found:
            raise InputError(
                "this version of xlwings has an add-in template that xlpump doesn't know. Install xlwings 0.37"
            )
        return found[0].strip()

    def declaration(name: str) -> str:
        return "Private " + taken(f"Declare PtrSafe Function {name}.*")

    declarations = {f"declare_{bits}": declaration(f'XLPyDLLActivateAuto Lib "xlwings{bits}') for bits in (64, 32)}
    dlls = {f"dll_{name[7:9]}": name for name in dll_names(xlwings_source)}
    licence = taken(r"(?ms)^'Version:.*?SUCH DAMAGE\.")
    body = _source("server.bas").format(
        **declarations,
        **dlls,
        declare_load=declaration("LoadLibrary"),
        folder=string(f"{dll_folder}\\"),
        command=string(launch.command(interpreter)),
    )
    return f"{licence}\n\n{body}"
