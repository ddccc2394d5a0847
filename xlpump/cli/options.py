"""The options that several commands share."""

from __future__ import annotations

import glob
import os
from itertools import filterfalse
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xlpump.errors import InputError, located, quoted

if TYPE_CHECKING:
    from xlpump.readers.tables.table import Dialect
    from xlpump.units import System

DEFAULT_FOLDER = Path("reports")
CasePath = Annotated[Path, typer.Argument(metavar="CASE", help="A case file or a filled template.")]
Folder = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write into.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check fails.")]
Decimal = Annotated[
    str | None, typer.Option(metavar="point|comma", help="The decimal mark, where a table doesn't show it.")
]
Columns = Annotated[list[str] | None, typer.Option(metavar="HEADING=NAME", help="Say what a column holds, or ignore.")]
Map = Annotated[
    Path | None, typer.Option("--map", metavar="FILE", help="A mapping, in place of the one that lies beside the file.")
]
Encoding = Annotated[str, typer.Option(metavar="NAME", help="The code page of a text file that is not Unicode.")]
Price = Annotated[float | None, typer.Option(metavar="NUMBER", help="The price of a kWh, in place of the case's.")]


def system_of(units: str | None) -> System | None:
    from xlpump.units.names import read_system

    with located("--units"):
        return read_system(units) if units else None


def dialect_of(decimal: str | None, encoding: str, map_file: Path | None = None) -> Dialect:
    from xlpump.readers.tables.table import Dialect
    from xlpump.units.names import choice

    marks = {"point": ".", "comma": ","}
    with located("--decimal"):
        mark = decimal if decimal in (None, ".", ",") else marks[choice(marks)(decimal)]
    return Dialect(mark, encoding, map_file)


def price_of(price: float | None) -> float | None:
    from xlpump.units import kinds, read

    with located("--price"):
        return None if price is None else read(price, kinds.MONEY, None)


def pairs(option: str, items: list[str] | None, from_right: bool = False) -> dict[str, str]:
    """The values of an option that is given as NAME=VALUE."""
    found = {}
    for item in items or []:
        name, equals, value = item.rpartition("=") if from_right else item.partition("=")
        if not (equals and name.strip()):
            raise InputError(f"{option}: got {quoted(item)}, but it takes NAME=VALUE")
        found[name] = value
    return found


def mapping_of(columns: list[str] | None) -> dict[str, str]:
    return pairs("--column", columns, from_right=True)


def expanded(paths: list[Path]) -> list[Path]:
    """Each file once, with wildcards expanded where the shell has not, and without Excel's lock files."""

    def is_lock(path: Path) -> bool:
        return path.name.startswith("~$")

    found: list[Path] = []
    for path in paths:
        patterns = [] if os.path.lexists(path) else [str(path).replace("[", "[[]"), str(path)]
        matches = next(filter(None, map(glob.glob, patterns)), [])
        found += sorted(filterfalse(is_lock, map(Path, matches))) or [path]
    return list(dict.fromkeys(filterfalse(is_lock, found))) or found
