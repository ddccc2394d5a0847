"""What puts the xlpump menu into LibreOffice Calc: a script for each command, and an entry in its settings."""

from collections.abc import Iterable
from importlib.resources import files
from itertools import groupby

from xlpump.hosts.commands import COMMANDS, NEW, Command
from xlpump.xlsx import xml

SCRIPT, SETTINGS = "user/Scripts/python/xlpump_menu.py", "user/registrymodifications.xcu"
_MENU_BAR = "/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar"
_OURS = rf'<item oor:path="{_MENU_BAR}"><node oor:name="xlpump".*?</item>\r?\n?'


def script() -> bytes:
    scripts = "".join(f'menu_{name} = _script("{name}")\n' for name in COMMANDS)
    exported = f"g_exportedScripts = ({', '.join(f'menu_{name}' for name in COMMANDS)})\n"
    return (files("xlpump.hosts.libreoffice") / "menu.py").read_bytes() + f"\n\n{scripts}{exported}".encode()


def _node(name: str, title: str, url: str = "", members: Iterable[str] = ()) -> str:
    settings = {"Context": "com.sun.star.sheet.SpreadsheetDocument", "URL": url, "Target": "_self"}
    plain = "".join(
        f'<prop oor:name="{key}"><value>{xml.escape(value)}</value></prop>' for key, value in settings.items()
    )
    titled = f'<prop oor:name="Title"><value xml:lang="en-US">{xml.escape(title)}</value></prop>'
    below = f'<node oor:name="Submenu">{"".join(members)}</node>'
    return f'<node oor:name="{name}" oor:op="replace">{plain}{titled}{below}</node>'


def _entry(command: Command) -> str:
    url = f"vnd.sun.star.script:xlpump_menu.py$menu_{command.name}?language=Python&location=user"
    return _node(f"m{list(COMMANDS).index(command.name):02}", command.label, url)  # a menu is in the order of its names


def without_menu(settings: bytes) -> bytes:
    return xml.substitute(_OURS, "", settings)


def with_menu(settings: bytes) -> bytes:
    members: list[str] = []
    for title, group in groupby(COMMANDS.values(), lambda each: each.group):
        commands = list(group)
        line = _node(f"m{list(COMMANDS).index(commands[0].name) - 1:02}-", "", "private:separator")
        members += [_node("m", NEW, members=map(_entry, commands))] if title == NEW else [line, *map(_entry, commands)]
    item = f'<item oor:path="{_MENU_BAR}">{_node("xlpump", "xlpump", members=members)}</item>\n'
    return without_menu(settings).replace(b"</oor:items>", f"{item}</oor:items>".encode())
