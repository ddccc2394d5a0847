"""How the parts of a result are declared.

One declaration gives a Python attribute, a key of the JSON, a key for cells and, for a figure, a column of a sweep.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from operator import attrgetter
from typing import Any, ClassVar, Self, TypeAlias, TypeVar, overload

from xlpump.hydraulics import NAN, Floats
from xlpump.results.checks import Checks
from xlpump.results.figures import Figure, in_system, plain_number
from xlpump.units import Kind, System

Value = TypeVar("Value")
# In `X | MaybeNone`, None is possible but so rare that a type checker needn't ask every caller to rule it out.
MaybeNone: TypeAlias = Any


class figure:
    """A number in the result's units, or None where it is not known.

    `flow = figure(FLOW)` takes it from the part's source. On a method, it takes what that gives in SI.
    The `label` heads its column, on a sheet that shows every figure of its part.
    """

    def __init__(self, kind: Kind, source: str = "", label: str = "") -> None:
        self.kind, self.source, self.label = kind, source, label
        self.in_si: Callable[[Any], Floats] | None = None
        self.__doc__ = f"In {kind.us} or {kind.si}." if kind.by_system else ""

    def __call__(self, method: Callable[[Any], Floats]) -> Self:
        self.in_si, self.__doc__ = method, f"{method.__doc__ or ''} {self.__doc__}".strip()
        return self

    def __set_name__(self, owner: type, name: str) -> None:
        self.in_si = self.in_si or attrgetter(f"_source.{self.source or name}")

    def of(self, owner: Part) -> Figure:
        assert self.in_si is not None
        return Figure(self.in_si(owner), self.kind)

    @overload
    def __get__(self, owner: None, _: type) -> Self: ...
    @overload
    def __get__(self, owner: Part, _: type) -> float | None: ...
    def __get__(self, owner: Part | None, _: type) -> Self | float | None:
        return self if owner is None else plain_number(owner._system.from_si(*self.of(owner)))


class fact(cached_property[Value]):
    """Text, a count or the like."""


class part(cached_property[Value]):
    """A smaller part, or a list or a table of them."""


class Part:
    _members: ClassVar[dict[str, Any]] = {}
    _source: Any

    def __init__(self, source: Any, system: System) -> None:
        self._source, self._system = source, system

    def __init_subclass__(cls) -> None:
        own = {name: each for name, each in vars(cls).items() if isinstance(each, figure | fact | part)}
        cls._members = {name: each for base in cls.__bases__ for name, each in vars(base)["_members"].items()} | own

    def _left_out(self) -> tuple[str, ...]:
        """The members that mean nothing here, and that the JSON doesn't have."""
        return ()

    def __repr__(self) -> str:
        values = (
            (name, getattr(self, name))
            for name, each in members_of(self)
            if name != "checks" and not isinstance(each, part)
        )
        shown = (f"{name}={value:.5g}" if isinstance(value, float) else f"{name}={value!r}" for name, value in values)
        return f"{type(self).__name__}({', '.join(shown)})"


class Whole(Part):
    """A result as it is handed out: that of a case, or of a study of one."""

    @fact
    def tag(self) -> str:
        return self._source.case.tag

    @fact
    def units(self) -> str:
        return str(self._system)

    def to_dict(self) -> dict[str, Any]:
        """What its command prints with --json, less the names of the files that it wrote."""
        return {"tag": self.tag, "units": self.units, **in_system(tree_of(self), self._system)}


def members_of(owner: Part) -> Iterator[tuple[str, Any]]:
    left_out = owner._left_out()
    return ((name, each) for name, each in owner._members.items() if name not in left_out)


def tree_of(branch: Any, without: tuple[str, ...] = ()) -> Any:
    """A part as dicts and lists, in which each number is a Figure."""
    if isinstance(branch, Part):
        return {
            name: each.of(branch) if isinstance(each, figure) else tree_of(getattr(branch, name))
            for name, each in members_of(branch)
            if name not in without
        }
    if isinstance(branch, Checks):
        return [check.to_dict() for check in branch.values()]
    if isinstance(branch, dict):
        return {key: tree_of(value) for key, value in branch.items()}
    return [tree_of(each) for each in branch] if isinstance(branch, list) else branch


def figures_declared(owner: type[Part]) -> dict[str, figure]:
    return {name: each for name, each in owner._members.items() if isinstance(each, figure)}


def blank_tree(owner: type[Part]) -> dict[str, Figure]:
    """The figures of a part that a case doesn't have."""
    return {name: Figure(NAN, each.kind) for name, each in figures_declared(owner).items()}
