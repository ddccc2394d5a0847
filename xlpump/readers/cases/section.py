"""One table of a case, read key by key with errors that say where."""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlpump.circuit.model.description import Given
from xlpump.circuit.model.reading import Reading
from xlpump.errors import InputError, located, quoted, suggest
from xlpump.hydraulics import NAN
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.readers.schema import Field
from xlpump.readers.tables.table import Dialect
from xlpump.units import Kind, System, is_blank, read

MAX_ITEMS = 200
# Says where an input stands, from its cell's name and its key.
Locator = Callable[[str, str], str]


def by_path(name: str, path: str) -> str:
    """The locator of a case file."""
    return path


@dataclass
class Context:
    """What reading any key may need, and the record of all that was read."""

    system: System | None
    locate: Locator
    dialect: Dialect
    density: float = NAN
    atmosphere: float = STANDARD_ATMOSPHERE
    replaced: Collection[str] | None = None  # in a scenario, the paths of the values that it gives
    given: dict[str, Given] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)  # of listed tables, by their paths
    files: list[Path] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)

    @contextmanager
    def on_liquid(self, density: float) -> Iterator[None]:
        """Read heads given as pressures, and the like, on another liquid."""
        own, self.density = self.density, density
        try:
            yield
        finally:
            self.density = own

    def read(self, value: object, kind: Kind, percent: bool | None = None) -> float:
        return read(value, kind, self.system, self.density, self.atmosphere, percent)


class Section:
    def __init__(
        self,
        context: Context,
        raw: Any,
        fields: Mapping[str, Field],
        path: str = "",
        name: str = "",
        more: Collection[str] = (),
    ) -> None:
        """`path` is how a case file spells the table, and `name` starts the names of its cells."""
        self.context, self.fields, self._path, self._name = context, fields, path, name
        if not isinstance(raw, Mapping):
            raise InputError(f"{path}: got {quoted(raw)}, but it takes a table, written [{path}]")
        self.raw = {key: value for key, value in raw.items() if not is_blank(value)}
        for key in raw:
            if key not in fields and key not in more:
                raise InputError(f"{self._place(key)}: unknown key. {suggest(key, [*fields, *more])}")

    def called(self, title: str) -> Section:
        """Have messages use its name, where its number in a long list would be no help."""
        self.context.titles[self._path] = title
        return self

    def _place(self, key: str) -> str:
        first, dot, rest = self.path(key).partition(".")
        title = self.context.titles.get(first)
        return self.context.locate(self.name(key), f"{title}, {rest}" if title and dot else self.path(key))

    def path(self, key: str) -> str:
        return f"{self._path}.{key}" if self._path else key

    def name(self, key: str) -> str:
        return f"{self._name}_{key}" if self._name else key

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        with located(self._place(key)):
            yield

    def refuse(self, key: str, reason: str) -> InputError:
        return InputError(f"{self._place(key)}: {reason}")

    def __contains__(self, key: str) -> bool:
        return key in self.raw

    def inherits(self, key: str) -> bool:
        """Whether this is a scenario that takes the value from its case."""
        return self.context.replaced is not None and self.path(key) not in self.context.replaced

    def get(self, key: str, default: Any = None) -> Any:
        """A key's value in SI."""
        if key not in self.raw:
            return default
        name, field = self.name(key), self.fields[key]
        if name not in self.context.given:
            with self.at(key):
                kind = field.number
                value = self.context.read(self.raw[key], kind) if kind else field.read(self.raw[key])
            # Every pump of a long list has the same names.
            self.context.given[sys.intern(name)] = Given(self.raw[key], int(value) if kind and kind.whole else value)
        return self.context.given[name].value

    def need(self, key: str, why: str = "") -> Any:
        if key not in self.raw:
            raise self.refuse(key, f"it is missing{' ' + why if why else ''}")
        return self.get(key)

    def all(self, wanted: Collection[str]) -> dict[str, Any]:
        """Read every key, so that each is checked and on record, and return the wanted ones."""
        values = {key: self.get(key) for key in self.fields if key in self.raw}
        return {key: value for key, value in values.items() if key in wanted}

    def one_of(self, *keys: str) -> None:
        if len(present := [key for key in keys if key in self.raw]) > 1:
            raise self.refuse(present[1], f"give only one of {' and '.join(present)}")

    def table(self, key: str, fields: Mapping[str, Field], more: Collection[str] = ()) -> Section:
        return Section(self.context, self.raw.get(key, {}), fields, self.path(key), self.name(key), more)

    def tables(
        self, key: str, fields: Mapping[str, Field], more: Collection[str] = (), limit: int = MAX_ITEMS
    ) -> list[Section]:
        raw = self.raw.get(key, [])
        items = raw if isinstance(raw, list) else [raw]
        if len(items) > limit:
            raise InputError(f"{self.path(key)}: there are more than the limit of {limit:,}")
        return [
            Section(self.context, item, fields, f"{self.path(key)}[{number}]", f"{self.name(key)}{number}", more)
            for number, item in enumerate(items, 1)
        ]
