"""Changing a case's tables by key, as someone would edit its file."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.errors import InputError, located, quoted
from xlpump.readers.cases.case_tables import build_case
from xlpump.readers.cases.paths import LISTS, is_a_key, key_path, only_item, pick_item, put_aside
from xlpump.readers.cases.pump_speeds import is_in_hz
from xlpump.readers.cases.scenarios import AS_BUILT
from xlpump.readers.cases.section import copied


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return as_in_a_file(value)
    if isinstance(value, list | tuple | range):
        return [_plain(each) for each in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return np.asarray(value).tolist() if hasattr(value, "__array__") else value


def as_in_a_file(tables: Any) -> dict[str, Any]:
    """A copy of Python's tables with only what a file could hold: lists for arrays, and text for paths."""
    if not isinstance(tables, Mapping):
        raise InputError(f'got {quoted(tables)}, but it takes a dict, such as {{"flow": {{"normal": 50}}}}')
    return {str(key): _plain(value) for key, value in tables.items()}


def _with_whole_paths(tree: Any, folder: Path) -> Any:
    if isinstance(tree, list):
        return [_with_whole_paths(each, folder) for each in tree]
    if not isinstance(tree, dict):
        return tree
    found = {key: _with_whole_paths(value, folder) for key, value in tree.items()}
    if isinstance(found.get("curve"), str):
        found["curve"] = str(folder / found["curve"].strip().replace("\\", "/"))
    return found


def self_contained(case: Description) -> dict[str, Any]:
    """Its tables, with what it took from its file's name and folder."""
    tables = copied(case.tables) if case.folder == Path.cwd() else _with_whole_paths(dict(case.tables), case.folder)
    return tables if case.tag == "pump" else {"tag": case.tag} | tables


def _item(table: dict[str, Any], key: str, rest: list[str]) -> tuple[dict[str, Any], list[str]]:
    """The member of a list that a path goes on to, and the path within that."""
    items = table.setdefault(key, {}) if key == "pump" else table.get(key, [])
    items = items if isinstance(items, list) else [items]
    is_named = any(item.get("name") == rest[0] for item in items)
    if len(rest) > 1 and (is_named or not is_a_key(key, rest[0])):
        return items[pick_item(items, rest[0])], rest[1:]
    return items[only_item(items, key, ".".join(rest))], rest


def _set(table: dict[str, Any], path: list[str], value: Any, in_scenario: bool = False) -> None:
    key, *rest = path
    if not rest and isinstance(value, dict) and key != "curve":
        for name, each in value.items():
            _set(table, [key, *([name] if name in table.get(key, ()) else key_path(name))], each, in_scenario)
    elif not rest and value is None and key in table:
        del table[key]
    elif not rest:
        put_aside(table, key, ())
        table[key] = value
    elif key in (*LISTS, "scenario") and not in_scenario:
        _set(*_item(table, key, rest), value, key == "scenario")
    elif isinstance(inner := table.setdefault(key, {}), dict):
        _set(inner, rest, value, in_scenario)
    else:
        raise InputError(f"{key} is {quoted(inner)}, which has no keys")


def _edited(case: Description, changes: Mapping[str, Any]) -> dict[str, Any]:
    tables = copied(case.tables)
    for key, value in changes.items():
        with located(key):
            _set(tables, key_path(key), value)
    return tables


def changed(case: Description, changes: Mapping[str, Any]) -> Description:
    return build_case(_edited(case, changes), case.folder / case.files[0].name)


def _pumps(tables: Mapping[str, Any]) -> list[Any]:
    return pumps if isinstance(pumps := tables.get("pump", []), list) else [pumps]


def unscaled_curves(case: Description, changes: Mapping[str, Any]) -> Iterator[str]:
    """A curve that doesn't say its own speed, impeller or stages is taken to be at the pump's, whatever they become."""
    after = _pumps(_edited(case, as_in_a_file(changes)))
    for number, (old, new) in enumerate(zip(_pumps(case.tables), after, strict=False), 1):
        if isinstance(new, dict) and old.get("curve") and new.get("curve") == old["curve"]:
            for key, of_curve in AS_BUILT.items():
                is_said = of_curve in new or f"pump{number}_{of_curve}" in case.given
                if key in old and new.get(key, old[key]) != old[key] and not (is_said or is_in_hz(new[key])):
                    yield (
                        f"The pump's curve is not scaled, because the case doesn't say what {key} it is for."
                        f' To scale it, give "{case.pump_key(number - 1)}.{of_curve}": {old[key]!r} too.'
                    )
