"""Building xlpump.xlam from the installed xlwings' add-in template, and installing it."""

import sys
import sysconfig
import tempfile
import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path, PurePath

import pyopenvba
from pyopenvba.cfb import CFB

from xlpump import __version__
from xlpump.errors import InputError
from xlpump.files import write_whole
from xlpump.functions import FUNCTIONS
from xlpump.hosts.excel import placement, vba
from xlpump.hosts.excel.launch import interpreter, why_unreachable
from xlpump.hosts.excel.placement import FILE_NAME, STAMP, stamp_of
from xlpump.hosts.excel.ribbon import ribbon_xml, with_ribbon
from xlpump.xlsx import xml
from xlpump.xlsx.book import Book, packed

_HELP_EXTENSION = "{8193D73E-4604-4355-AFF4-8A2333D13BE4}"
_PROJECT = "xl/vbaProject.bin"
_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"


def _template() -> Path:
    spec = find_spec("xlwings")
    if not spec or not spec.origin:
        raise InputError("xlwings is not installed: install xlpump again")
    return Path(spec.origin).with_name("quickstart_addin.xlam")


@cache
def _xlwings_module() -> str:
    with pyopenvba.ExcelFile(_template()) as template:
        return template.get_module("xlwings")


def _modules(python: PurePath) -> dict[str, str]:
    return {
        "xlpump_server": vba.server_module(_xlwings_module(), python, xlwings_dlls()[0].parent),
        "xlpump_functions": vba.functions_module(),
        "xlpump_adoption": vba.adoption_module(),
        "xlpump_ribbon": vba.ribbon_module(),
    }


def xlwings_dlls() -> list[Path]:
    """Where xlwings' DLLs are, or should be."""
    names = vba.dll_names(_xlwings_module())
    folders = [
        Path(sys.prefix),
        Path(sys.executable).parent,
        Path(sysconfig.get_path("data", sysconfig.get_preferred_scheme("user"))),
    ]
    folder = next((folder for folder in folders if all((folder / name).exists() for name in names)), folders[0])
    return [folder / name for name in names]


def stamp() -> str:
    """What an add-in built now depends on."""
    source = "".join(_modules(interpreter()).values()) + vba.workbook_module()
    contents = f"{zlib.crc32(source.encode() + ribbon_xml()):08x}"
    return f"{STAMP} {__version__} | {contents} | {xlwings_dlls()[0].name} | {interpreter()}"


def _with_crlf(source: str) -> str:
    return source.replace("\r\n", "\n").replace("\n", "\r\n")


def _argument_help() -> str:
    names = []
    for name, declared in FUNCTIONS.items():
        parameters = [*declared.signature.parameters, *filter(None, [declared.signature.rest])]
        texts = "".join(
            "<x14:argumentDescription"
            f' index="{index}">{xml.stored(each.full_help[: vba.MAX_HELP])}</x14:argumentDescription>'
            for index, each in enumerate(parameters)
        )
        names.append(
            f'<x14:definedName name="{name}"><x14:argumentDescriptions'
            f' count="{len(parameters)}">{texts}</x14:argumentDescriptions></x14:definedName>'
        )
    return (
        f'<ext uri="{_HELP_EXTENSION}" xmlns:x14="{_X14}"><x14:definedNames>{"".join(names)}</x14:definedNames></ext>'
    )


def build(python: PurePath | None = None) -> bytes:
    with tempfile.TemporaryDirectory() as folder, pyopenvba.ExcelFile(_template()) as addin:
        project = addin.vba_project()
        for name in ("xlwings", "Dictionary", "Module1"):
            project.delete_module(name)
        for name, source in _modules(python or interpreter()).items():
            project.add_module(name, _with_crlf(f'Attribute VB_Name = "{name}"\n{source}'))
        addin.set_module("ThisWorkbook", addin.get_module("ThisWorkbook") + _with_crlf(vba.workbook_module()))
        addin.remove_reference("MSForms")  # a 32-bit path that many PCs lack, and we use no forms
        addin.save(Path(folder, FILE_NAME))
        book = Book(Path(folder, FILE_NAME).read_bytes())
    main = book.part(book.main).decode()
    if "</extLst>" not in main:
        main = main.replace("</workbook>", "<extLst></extLst></workbook>")
    description = f"<dc:description>{xml.escape(stamp())}</dc:description>"
    changed = {
        book.main: main.replace("</extLst>", _argument_help() + "</extLst>").encode(),
        placement.PROPERTIES: book.part(placement.PROPERTIES).replace(b"<dc:description />", description.encode()),
        _PROJECT: _with_whole_workspace(book.part(_PROJECT)),
    }
    return packed(with_ribbon(book.parts) | changed)


def _with_whole_workspace(project: bytes) -> bytes:
    """pyopenvba lists new modules after the blank line that ends [Workspace], where [MS-OVBA] has no place for them."""
    storage = CFB.from_bytes(project)
    before, heading, windows = storage.get_stream("PROJECT").partition(b"[Workspace]")
    storage.write_stream("PROJECT", before + heading + windows.replace(b"\r\n\r\n", b"\r\n"))
    return storage.to_bytes()


def install(folder: Path | None = None) -> Path:
    folder = folder or placement.startup_folder()
    if folder is None:
        raise InputError(
            "the Excel add-in runs on Windows only. Here, use `xlpump install --libreoffice`, xlwings Lite for Excel "
            "on Mac or the web (docs/install.md), or --to DIR to only build the add-in"
        )
    if sys.platform == "win32" and (why := why_unreachable(interpreter())):
        raise InputError(f"{why}. Use a Python in another folder, or run install.bat, which offers one")
    path = folder / FILE_NAME
    if path.exists() and stamp_of(path) is None:
        raise InputError(
            f"{path}: it was not built by xlpump, or is locked by Excel, and is left alone. Close Excel, or move it"
            " away"
        )
    write_whole(path, build())
    return path
