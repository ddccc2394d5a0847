"""What a function's declaration says: its parameters, results, help and example."""

from __future__ import annotations

import ast
import doctest
import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, get_args, get_origin, get_type_hints

from xlpump.units import Kind, System
from xlpump.units.kinds import QUANTITIES
from xlpump.units.names import Choice, read_system

REQUIRED: Any = inspect.Parameter.empty
_VBA_SPELLING = {"function": "function_name"}


@dataclass(frozen=True)
class Number:
    """A number or an array of them. With no kind, the function's `quantity` argument names one."""

    kind: Kind | None
    as_typed: bool = False  # keep the number in its own unit

    def kind_for(self, words: Mapping[str, Any]) -> Kind:
        return self.kind or QUANTITIES[words["quantity"]]


@dataclass(frozen=True)
class Points(Number):
    """A whole row or column, with NaN for its blanks; a `grid` has a column for each pump."""

    grid: bool = False


@dataclass(frozen=True)
class Words:
    """Text, or any other value that is read by itself and not as a quantity."""

    read: Callable[[Any], Any]
    noun: str = "text"  # of a result


Spec = Number | Words


@dataclass(frozen=True)
class Parameter:
    name: str
    spec: Spec
    help: str
    default: Any = REQUIRED

    @property
    def optional(self) -> bool:
        return self.default is not REQUIRED

    @property
    def host_name(self) -> str:
        """The name in VBA and Basic, where keywords are barred."""
        return _VBA_SPELLING.get(self.name, self.name)

    @property
    def full_help(self) -> str:
        return self.help + units_note(self.spec) + self.choice_and_default

    @property
    def choice_and_default(self) -> str:
        """The end of the help's sentence."""
        text = ""
        if isinstance(self.spec, Words) and isinstance(self.spec.read, Choice) and len(self.spec.read.options) < 9:
            text = f": {', '.join(self.spec.read.options)}"
        return f"{text}. Optional{self._default_note()}." if self.optional else f"{text}."

    def _default_note(self) -> str:
        if isinstance(self.default, str) and self.default:
            return f", default {self.default}"
        if not isinstance(self.spec, Number) or not self.spec.kind or self.default is None or math.isnan(self.default):
            return ""
        shown = [system.show(self.default, self.spec.kind) for system in System] if self.default else ["0"]
        return ", default " + " or ".join(dict.fromkeys(shown))


def units_note(spec: Spec) -> str:
    kind = spec.kind if isinstance(spec, Number) and not spec.as_typed else None
    if kind and kind.us:
        return f" ({kind.us} or {kind.si})" if kind.by_system else f" ({kind.us})"
    return ""


UNITS = Parameter("units", Words(read_system), '"US" or "SI": the units of plain numbers and of the result', System.US)


@dataclass(frozen=True)
class Example:
    """The docstring's worked call, with gaps filled by blanks, and its result to `digits` decimals."""

    arguments: list[Any]
    expected: Any
    digits: int


@dataclass(frozen=True, eq=False)
class Signature:
    name: str
    category: str
    doc: str
    body: Callable[..., Any]
    parameters: tuple[Parameter, ...]
    results: tuple[Spec, ...]
    table: bool  # one case in, many rows out
    wants_units: bool
    rest: Parameter | None  # takes any further arguments, unread

    @classmethod
    def of(cls, body: Callable[..., Any], category: str, table: bool) -> Signature:
        hints = get_type_hints(body, include_extras=True)
        declared = dict(inspect.signature(body).parameters)
        wants_units = declared.pop("units", None) is not None
        parameters = [Parameter(name, *_spec_and_help(hints[name]), each.default) for name, each in declared.items()]
        rest = parameters.pop() if any(each.kind is each.VAR_POSITIONAL for each in declared.values()) else None
        returned = hints["return"]
        results = [
            _spec_and_help(hint)[0] for hint in (get_args(returned) if get_origin(returned) is tuple else [returned])
        ]
        numbers = [spec for spec in (*(each.spec for each in parameters), *results) if isinstance(spec, Number)]
        if wants_units or any(not spec.as_typed and (not spec.kind or spec.kind.by_system) for spec in numbers):
            parameters.append(UNITS)
        doc = inspect.getdoc(body) or ""
        return cls(body.__name__, category, doc, body, tuple(parameters), tuple(results), table, wants_units, rest)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.parameters)

    @cached_property
    def words(self) -> list[tuple[Parameter, Words]]:
        return [(each, each.spec) for each in self.parameters if isinstance(each.spec, Words)]

    @cached_property
    def numbers(self) -> list[tuple[Parameter, Number]]:
        """In reading order: other arguments may need the density and the atmosphere."""
        found = [(each, each.spec) for each in self.parameters if isinstance(each.spec, Number)]
        return sorted(found, key=lambda pair: pair[0].name not in ("sg", "atmosphere"))

    @cached_property
    def per_case(self) -> list[str]:
        """The arguments that broadcast."""
        return [each.name for each in self.parameters if not isinstance(each.spec, Points)]

    @cached_property
    def sharing_a_basis(self) -> list[str]:
        return [each.name for each, spec in self.numbers if spec.kind and spec.kind.basis == "shared"]

    @property
    def summary(self) -> str:
        return " ".join(self.doc.split("\n\n")[0].split())

    @property
    def method(self) -> list[str]:
        """The docstring's paragraphs of equation, range and source."""
        return [part for part in self.doc.split("\n\n")[1:] if not part.startswith(">>>")]

    @property
    def usage(self) -> str:
        names = [f"[{each.name}]" if each.optional else each.name for each in self.parameters]
        return f"{self.name}({', '.join([*names, *([f'{self.rest.name}...'] if self.rest else [])])})"

    @cached_property
    def example(self) -> Example:
        first = doctest.DocTestParser().get_examples(self.doc)[0]
        calls = [node for node in ast.walk(ast.parse(first.source)) if isinstance(node, ast.Call)]
        call = next(node for node in calls if getattr(node.func, "id", "") == self.name)
        arguments = [ast.literal_eval(node) for node in call.args]
        for keyword in call.keywords:
            position = self.names.index(str(keyword.arg))
            arguments += [None] * (position + 1 - len(arguments))
            arguments[position] = ast.literal_eval(keyword.value)
        digits = (
            9
            if calls[0] is call
            else next(ast.literal_eval(node.args[-1]) for node in calls if node is not call and node.args)
        )
        return Example(arguments, ast.literal_eval(first.want), digits)


def _spec_and_help(hint: Any) -> tuple[Spec, str]:
    """Later annotations win, so that a declaration can narrow a shared type or reword its help."""
    spec: Spec = Words(str)
    text = ""
    for note in hint.__metadata__:
        if isinstance(note, str):
            text = note
        elif isinstance(note, Kind):
            spec = replace(spec, kind=note) if isinstance(spec, Number) else Number(note)
        else:
            spec = note if isinstance(note, Number | Words) else Words(note)
    return spec, text
