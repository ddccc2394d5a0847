"""One table of a case, read key by key with errors that say where."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from xlpump.circuit.model.description import Given
from xlpump.circuit.model.keys import keys_of
from xlpump.circuit.model.reading import Reading
from xlpump.circuit.model.samples import SamplesDiffer, agreed
from xlpump.errors import InputError, located, quoted, suggest
from xlpump.hydraulics import NAN, Floats
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.readers.schema import LISTS, PUMP, TABLES, Field
from xlpump.readers.tables.table import Dialect
from xlpump.units import Kind, System, is_blank, read

Model = TypeVar("Model")
MAX_ITEMS = 200
# The inputs, by their cells' names, for which the solvers take an array of samples.
_MAY_HOLD_SAMPLES = re.compile(
    r"flow_(normal|rated|margin|minimum)|fluid_(temperature|viscosity|vapor_pressure)"
    r"|(suction|discharge|node\d+)_(min_|max_)?(pressure|elevation)|\w+_equipment\d+_(drop|at_flow)"
)
# Says where an input stands, from its cell's name and its key.
Locator = Callable[[str, str], str]


@dataclass(frozen=True, eq=False)
class Swept:
    """Many values in the place of one. It is read as an array of samples."""

    values: list[Any]


def copied(tree: Any) -> Any:
    if isinstance(tree, Mapping):
        return {key: copied(value) for key, value in tree.items()}
    return [copied(each) for each in tree] if isinstance(tree, list) else tree


def by_path(name: str, path: str) -> str:
    """The locator of a case file."""
    return path


@dataclass
class Context:
    """What reading any key may need, and the record of all that was read."""

    system: System | None
    locate: Locator
    dialect: Dialect
    density: Floats = NAN
    atmosphere: float = STANDARD_ATMOSPHERE
    replaced: Collection[str] | None = None  # in a scenario, the paths of the values that it gives
    is_thicker: bool = False  # a scenario's liquid, than its case's
    given: dict[str, Given] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)  # of listed tables, by their paths
    files: list[Path] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)

    @contextmanager
    def on_liquid(self, density: Floats) -> Iterator[None]:
        """Read heads given as pressures, and the like, on another liquid."""
        own, self.density = self.density, density
        try:
            yield
        finally:
            self.density = own

    def read(self, value: object, kind: Kind, percent: bool | None = None) -> float:
        return agreed(self.read_samples(value, kind, percent))

    def read_samples(self, value: object, kind: Kind, percent: bool | None = None) -> Floats:
        """An array where the value is swept, or rests on a density that is."""

        def on(typed: object, density: Any) -> float:
            return read(typed, kind, self.system, density, self.atmosphere, percent)

        if isinstance(value, Swept):
            return np.array([on(each, self.density) for each in value.values])
        if not isinstance(self.density, np.ndarray):
            return on(value, self.density)
        lightest, heaviest = on(value, self.density.min()), on(value, self.density.max())
        return lightest if lightest == heaviest else np.array([on(value, each) for each in self.density])


def _nearest(key: str, known: Collection[str]) -> str:
    """A key may be misspelt, or stand in the wrong table."""
    hint = suggest(key, known)
    homes = [f"{table}.{key}" for table, fields in {**TABLES, "pump": PUMP, **LISTS}.items() if key in fields]
    return f"{hint} Another table has {' and '.join(homes)}." if homes else hint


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
                raise InputError(f"{self._place(key)}: unknown key. {_nearest(key, [*fields, *more])}")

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
                kind, typed = field.number, self.raw[key]
                if kind:
                    value = self.context.read_samples(typed, kind)
                    if isinstance(value, np.ndarray) and not _MAY_HOLD_SAMPLES.fullmatch(name):
                        value = agreed(value)
                elif isinstance(typed, Swept):
                    raise SamplesDiffer(np.arange(len(typed.values)))
                else:
                    value = field.read(typed)
            # Every pump of a long list has the same names.
            self.context.given[sys.intern(name)] = Given(self.raw[key], int(value) if kind and kind.whole else value)
        return self.context.given[name].value

    def need(self, key: str, why: str = "") -> Any:
        if key not in self.raw:
            raise self.refuse(key, f"it is missing{' ' + why if why else ''}")
        return self.get(key)

    def read_all(self) -> None:
        """So that each key is checked, and on record."""
        for key in self.fields:
            self.get(key)

    def values_for(self, model: type) -> dict[str, Any]:
        """What the table gives of the keys that a class of the model declares."""
        return {key: self.get(key) for key in keys_of(model) if key in self.raw}

    def filled(self, model: type[Model], **worked_out: Any) -> Model:
        """That class, with what the table gives of its keys."""
        self.read_all()
        return model(**self.values_for(model) | worked_out)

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
