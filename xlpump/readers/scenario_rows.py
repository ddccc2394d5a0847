"""Scenarios as a workbook holds them: a row for each change, with the scenario's name, a key and a value."""

import json
import re
import tomllib
from collections.abc import Iterable, Sequence
from typing import Any

from xlpump.errors import InputError, located, quoted
from xlpump.readers import schema
from xlpump.units import is_blank

TABLE_NAME = "scenario_table"
LIST_SEPARATOR = "; "


def dotted(path: Sequence[str]) -> str:
    """A key as a case file spells it."""
    return ".".join(
        part if re.fullmatch(r"[\w-]+", part, re.ASCII) else json.dumps(part, ensure_ascii=False) for part in path
    )


def _path(key: object) -> list[str]:
    try:
        tree: Any = tomllib.loads(f"{schema.read_text(key)} = 0")
    except tomllib.TOMLDecodeError:
        raise InputError(
            f'got {quoted(key)}, but it takes a key such as fluid.temperature or pump."P 1".count'
        ) from None
    path = []
    while isinstance(tree, dict):
        path.append(next(iter(tree)))
        tree = tree[path[-1]]
    return path


def scenario_tables(rows: Iterable[tuple[str, Sequence[Any]]]) -> list[dict[str, Any]]:
    """Each row comes with its place. One with no name belongs to the scenario above it."""
    scenarios: dict[str, dict[str, Any]] = {}
    name = ""
    for place, (typed_name, key, value) in rows:
        with located(place):
            name = name if is_blank(typed_name) else schema.read_text(typed_name)
            if not name:
                raise InputError("the scenario has no name")
            table = scenarios.setdefault(name, {"name": name})
            if is_blank(key) and is_blank(value):
                continue
            if is_blank(key) or is_blank(value):
                raise InputError("it takes both a key and a value")
            *parents, last = _path(key)
            for parent in parents:
                table = table.setdefault(parent, {})
                if not isinstance(table, dict):
                    break
            if not isinstance(table, dict) or last in table:
                raise InputError(f"the scenario already sets {quoted(key)}")
            table[last] = str(value).split(LIST_SEPARATOR.strip()) if parents[-1:] == ["curve"] else value
    return list(scenarios.values())
