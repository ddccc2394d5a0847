"""Putting the functions and the menu into a LibreOffice user profile, and taking them out.

The install script does the second with no other package at hand.
"""

import contextlib
import json
import os
import sys
from importlib.resources import files
from pathlib import Path

from xlpump.errors import InputError
from xlpump.files import write_whole
from xlpump.hosts.excel.launch import ISOLATION
from xlpump.hosts.libreoffice import menu_setup
from xlpump.reports.pdf import need_soffice, run_soffice
from xlpump.xlsx import xml

_LIBRARY = "user/basic/Standard/script.xlb"
_MODULE, _BRIDGE, _COMMAND = ("user/basic/Standard/xlpump.xba", "user/xlpump/bridge.py", "user/xlpump/worker.json")
_ENTRY = ' <library:element library:name="xlpump"/>\n'
_ANY_ENTRY = r'[ \t]*<library:element library:name="xlpump"\s*/>\r?\n?'
_MODULE_XML = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE script:module PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "module.dtd">
<script:module xmlns:script="http://openoffice.org/2000/script"
 script:name="xlpump" script:language="StarBasic">{}</script:module>
"""


def default_profile() -> Path:
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "LibreOffice", "4")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/LibreOffice/4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice", "4")


def worker_command() -> list[str]:
    return [sys.executable, *ISOLATION, "-m", "xlpump.hosts.libreoffice.worker"]


def _contents(profile: Path) -> dict[str, bytes]:
    from xlpump.hosts.libreoffice.basic import basic_module

    return {
        _BRIDGE: (files("xlpump.hosts.libreoffice") / "bridge.py").read_bytes(),
        _COMMAND: json.dumps(worker_command()).encode(),
        menu_setup.SCRIPT: menu_setup.script(),
        _MODULE: _MODULE_XML.format(xml.escape(basic_module(profile / _BRIDGE))).encode(),
    }


def need_closed(profile: Path) -> None:
    if (profile / ".lock").exists():
        raise InputError(
            f"LibreOffice is open, and would undo the change. Close it; if it is closed, delete {profile / '.lock'}"
        )


def is_installed(profile: Path) -> bool:
    return (profile / _MODULE).exists()


def is_current(profile: Path) -> bool:
    """Whether what is installed is what this Python would install now."""
    from xlpump.functions import FUNCTIONS

    wanted = _contents(profile)
    try:
        module = (profile / _MODULE).read_text(encoding="utf-8")  # LibreOffice may have saved it again in its own way
        same = all((profile / name).read_bytes() == wanted[name] for name in (_BRIDGE, _COMMAND, menu_setup.SCRIPT))
        return (
            same
            and b'"xlpump"' in (profile / _LIBRARY).read_bytes()
            and all(f"Function {name}(" in module for name in FUNCTIONS)
        )
    except OSError:
        return False


def install(profile: Path | None = None) -> Path:
    profile = profile or default_profile()
    need_closed(profile)
    library = profile / _LIBRARY
    if not library.exists():  # LibreOffice makes a profile at its first start, over whatever is there
        need_soffice()
        run_soffice(profile, "--terminate_after_init")
    if not library.exists():
        raise InputError(f"{profile}: LibreOffice made no profile there. Start it once, close it, and try again")
    for name, data in _contents(profile).items():
        write_whole(profile / name, data)
    listing = xml.substitute(_ANY_ENTRY, "", library.read_bytes())
    listing = xml.substitute(r"(<library:library\b[^>]*)/>", r"\1>\n</library:library>", listing)
    write_whole(library, listing.replace(b"</library:library>", _ENTRY.encode() + b"</library:library>"))
    if (settings := profile / menu_setup.SETTINGS).exists():
        write_whole(settings, menu_setup.with_menu(settings.read_bytes()))
    return profile / _MODULE


def uninstall(profile: Path | None = None) -> list[Path]:
    profile = profile or default_profile()
    present = [profile / name for name in (_MODULE, _BRIDGE, _COMMAND, menu_setup.SCRIPT) if (profile / name).exists()]
    if not present:
        return []
    need_closed(profile)
    if (library := profile / _LIBRARY).exists():
        write_whole(library, xml.substitute(_ANY_ENTRY, "", library.read_bytes()))
    if (settings := profile / menu_setup.SETTINGS).exists():
        write_whole(settings, menu_setup.without_menu(settings.read_bytes()))
    for path in present:
        path.unlink()
    for folder in ((profile / _BRIDGE).parent, (profile / menu_setup.SCRIPT).parent):
        with contextlib.suppress(OSError):  # it stays if the user has put something in it
            folder.rmdir()
    return present
