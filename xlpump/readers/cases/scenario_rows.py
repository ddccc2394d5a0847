"""Scenarios as a workbook holds them: a row for each change, with the scenario's name, a key and a value."""

from typing import Any

from xlpump.errors import InputError, quoted
from xlpump.readers import schema
from xlpump.readers.cases.paths import key_path
from xlpump.units import is_blank

LIST_SEPARATOR = "; "


class Scenarios:
    """Gathers the rows. One with no name belongs to the scenario above it."""

    def __init__(self, may_read_files: bool) -> None:
        self._by_name: dict[str, dict[str, Any]] = {}
        self._name, self._may_read_files = "", may_read_files

    @property
    def tables(self) -> list[dict[str, Any]]:
        return list(self._by_name.values())

    def add(self, name: object, key: object, value: object) -> None:
        self._name = self._name if is_blank(name) else schema.read_text(name)
        if not self._name:
            raise InputError("the scenario has no name")
        table = self._by_name.setdefault(self._name, {"name": self._name})
        if is_blank(key) and is_blank(value):
            return
        if is_blank(key) or is_blank(value):
            raise InputError("it takes both a key and a value")
        *parents, last = key_path(key)
        if last == "curve" and not self._may_read_files:
            raise InputError("a formula reads no file: give the curve's points, as pump.curve.head = 48; 45; 38")
        for parent in parents:
            table = table.setdefault(parent, {})
            if not isinstance(table, dict):
                break
        if not isinstance(table, dict) or last in table:
            raise InputError(f"the scenario already sets {quoted(key)}")
        table[last] = str(value).split(LIST_SEPARATOR.strip()) if parents[-1:] == ["curve"] else value
