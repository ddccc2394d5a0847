"""Finding a result by its key, such as rated.head or scenarios.#2.rated.lines.feed.flow."""

from __future__ import annotations

import re
from typing import Any

from xlpump.errors import InputError, quoted, suggest
from xlpump.hydraulics import NAN, heads
from xlpump.results.figures import Figure, plain_number
from xlpump.results.result import Result, assessment_of, display_of
from xlpump.results.tree import case_tree
from xlpump.units import Kind, System, kinds

# Excel refuses an array that holds a longer text, so a long one is fetched in pieces.
TEXT_PIECE = 250
_PLACE = re.compile(r"#([1-9]\d{0,8})")


def _member(branch: Any, key: Any) -> Any:
    """A part of the tree is worked out when it is first asked for."""
    if callable(branch[key]):
        branch[key] = branch[key]()
    return branch[key]


class Lookup:
    """Any tree of dicts and lists, by dotted keys."""

    def __init__(self, tree: dict[str, Any]) -> None:
        self._tree = tree
        self._found: dict[str, Any] = {}

    def find(self, key: str) -> Any:
        """A figure, a text or a branch; None where the case has no such thing."""
        if not key:
            return self._tree
        if key not in self._found:
            self._found[key] = self._below(*key.rpartition(".")[::2])
        return self._found[key]

    def _below(self, above: str, word: str) -> Any:
        try:
            return self._step(self.find(above), word)
        except InputError:  # a name may have a dot in it
            further, _, first = above.rpartition(".")
            if (
                above
                and isinstance(branch := self.find(further), list)
                and self._names(branch).count(f"{first}.{word}")
            ):
                return self._step(branch, f"{first}.{word}")
            raise

    @staticmethod
    def _names(branch: list[Any]) -> list[str]:
        items = (_member(branch, at) for at in range(len(branch)))
        return [str(item.get("name") or "") if isinstance(item, dict) else "" for item in items]

    def _step(self, branch: Any, word: str) -> Any:
        if branch is None or (isinstance(branch, dict) and word in branch):
            return branch and _member(branch, word)
        place = int(number[1]) - 1 if (number := _PLACE.fullmatch(word)) else None
        if isinstance(branch, list):
            if place is not None:
                return _member(branch, place) if place < len(branch) else None
            if word in (names := self._names(branch)):
                return branch[names.index(word)]
            raise InputError(f"nothing is named {quoted(word)}. {suggest(word, ['#1', *filter(None, names)])}")
        if isinstance(branch, str) and place is not None:
            return branch[place * TEXT_PIECE :][:TEXT_PIECE]
        raise InputError(
            f"{quoted(word)} is not known there. {suggest(word, branch) if isinstance(branch, dict) else ''}".strip()
        )


class CaseResults(Lookup):
    def __init__(self, result: Result) -> None:
        super().__init__(case_tree(result))
        self.result, self.assessment = result, assessment_of(result)
        self.display = display_of(result)

    def _step(self, branch: Any, word: str) -> Any:
        if isinstance(branch, Figure):
            if word == "gauge" and branch.kind.basis in ("vessel", "absolute"):
                return Figure(branch.value - self.assessment.case.atmosphere, kinds.GAUGE_PRESSURE)
            if word == "shown":
                return plain_number(self.display.from_si(*branch))
            if word == "unit":
                return self.display.label(branch.kind)
            if word == "si":
                return plain_number(System.SI.from_si(*branch))
        return super()._step(branch, word)

    def number(self, key: str) -> float:
        """In SI."""
        found = self.find(key)
        return NAN if found is None else float(found.value if isinstance(found, Figure) else found)

    def number_as(self, key: str, kind: Kind) -> float:
        """In SI, as a head or as a difference of pressure, whichever `kind` is."""
        found = self.find(key)
        if not isinstance(found, Figure) or found.kind.dimension == kind.dimension:
            return self.number(key)
        convert = {("length", "pressure"): heads.pressure, ("pressure", "length"): heads.head}
        scenario = re.match(r"scenarios\.#(\d+)\.", key)
        owner = self.assessment.scenarios[int(scenario[1]) - 1] if scenario else self.assessment
        return float(convert[found.kind.dimension, kind.dimension](found.value, owner.case.fluid.density))

    def count(self, key: str) -> int:
        return len(self.find(key) or ())
