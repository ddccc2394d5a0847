"""The conditions in which a case is examined: the corners of its ranges, each with fewer pumps running too."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.soundness import is_sound
from xlpump.circuit.model.vessels import Vessel
from xlpump.circuit.solving import Solver, solver_for
from xlpump.errors import joined

_ALL_COMBINATIONS_UP_TO = 48
_WORDS = {"min": "lowest", "max": "highest", "pressure": "pressure", "elevation": "level"}
End = tuple[str, ...]  # the keys that replace a vessel's normal values, such as min_elevation


@dataclass(frozen=True)
class Condition:
    solver: Solver
    corner: tuple[str, ...] = ()  # in words, for each vessel that is not at its normal level and pressure
    running: str = ""  # in words; empty with all the pumps
    at_relief: bool = False  # a suction vessel's highest pressure is often a relief setting

    @property
    def firm(self) -> bool:
        """Whether the pumps are bought to work in it. What fails only in the others is a warning."""
        return not (self.at_relief or self.running)

    @property
    def parts(self) -> list[str]:
        """What sets it apart, in a few words each."""
        scenario = self.solver.case.scenario
        return list(filter(None, [scenario and f'"{scenario}"', self.running, *self.corner]))

    @property
    def words(self) -> str:
        """The same, as the end of a sentence."""
        scenario = self.solver.case.scenario
        things = joined([*filter(None, [self.running]), *(f"the {each}" for each in self.corner)])
        return ", ".join(filter(None, [scenario and f'in "{scenario}"', things and f"with {things}"]))


class Corner(NamedTuple):
    case: Description
    words: tuple[str, ...]
    at_relief: bool


def _stated(vessel: Vessel, *keys: str) -> End:
    """Those of the keys that are given, and aren't just the normal value."""
    return tuple(
        key
        for key in keys
        if not np.isnan(getattr(vessel, key)).any() and np.any(getattr(vessel, key) != getattr(vessel, key[4:]))
    )


def _ends(vessel: Vessel, is_source: bool) -> list[End]:
    """A vessel's extremes, starting with the one that takes the most head."""
    if is_source:  # the level and the pressure of a boiling liquid act differently on NPSH
        pressures = _stated(vessel, "min_pressure"), (), _stated(vessel, "max_pressure")
        levels = _stated(vessel, "min_elevation"), _stated(vessel, "max_elevation")
        ends = [level + pressure for pressure in pressures for level in levels]
    else:
        ends = [_stated(vessel, f"{end}_elevation", f"{end}_pressure") for end in ("max", "min")]
    return list(dict.fromkeys(ends))


def _combinations(choices: Sequence[Sequence[End]]) -> list[tuple[End, ...]]:
    """All of them; or if they are many, the extremes and each vessel moved against the rest."""
    if math.prod(map(len, choices)) <= _ALL_COMBINATIONS_UP_TO:
        return list(product(*choices))
    least = [next(end for end in reversed(ends) if end is ends[0] or not _may_relieve(ends, end)) for ends in choices]
    extremes = [[ends[0] for ends in choices], least]
    moved = [(*rest[:at], end, *rest[at + 1 :]) for rest in extremes for at, ends in enumerate(choices) for end in ends]
    return list(dict.fromkeys([*moved, tuple(ends[-1] for ends in choices)]))


def _may_relieve(ends: Sequence[End], end: End) -> bool:
    return "max_pressure" in end and "max_pressure" not in ends[0]


def _in_words(case: Description, vessel: str, keys: End) -> list[str]:
    """Such as "lowest suction level"; or "lowest suction", where its level and its pressure both are."""
    ends = [(_WORDS[key[:3]], _WORDS[key[4:]]) for key in keys]
    if len(ends) == 2 and ends[0][0] == ends[1][0]:
        ends = [(ends[0][0], "level and pressure" if case.network else "")]
    return [f'{end} {what} at "{vessel}"' if case.network else f"{end} {vessel} {what}".strip() for end, what in ends]


def _corner(case: Description, ends: dict[str, End], sources: Sequence[str]) -> Corner:
    moved = {name: keys for name, keys in ends.items() if keys}
    vessels = {
        name: replace(case.vessels[name], **{key[4:]: getattr(case.vessels[name], key) for key in keys})
        for name, keys in moved.items()
    }
    words = tuple(each for name, keys in moved.items() for each in _in_words(case, name, keys))
    cornered = case.with_vessels(vessels) if vessels else case
    if case.fluid.boiling and np.any(cornered.vapor_pressure < case.vapor_pressure):
        own = np.fmin(case.fluid.by_name("vapor_pressure", case.fluid.temperature), case.vapor_pressure)
        cornered = replace(cornered, fluid=replace(case.fluid, uncooled_vapor_pressure=own))
    return Corner(cornered, words, any("max_pressure" in moved.get(name, ()) for name in sources))


def corners(case: Description, sources: Sequence[str]) -> list[Corner]:
    """The corners of the ranges, starting with the lowest suction and the highest discharge."""
    choices = {name: _ends(vessel, name in sources) for name, vessel in case.vessels.items()}
    choices = {name: ends for name, ends in choices.items() if ends != [()]}
    return [
        _corner(case, dict(zip(choices, ends, strict=True)), sources) for ends in _combinations(list(choices.values()))
    ]


def _fewer_counts(counts: Sequence[int]) -> list[tuple[int, ...]]:
    """Each smaller set of parallel pumps; or if they are many, each kind alone, and the rest without it."""
    if math.prod(count + 1 for count in counts) <= _ALL_COMBINATIONS_UP_TO:
        sets = list(product(*(range(count, -1, -1) for count in counts)))
    else:
        sets = [
            (*rest[:at], running, *rest[at + 1 :])
            for rest in (counts, [0] * len(counts))
            for at, count in enumerate(counts)
            for running in range(count, -1, -1)
        ]
    return [each for each in dict.fromkeys(sets) if 0 < sum(each) < sum(counts)]


def _with_fewer_pumps(solver: Solver) -> Iterator[tuple[Description, str]]:
    case = solver.case
    if solver.why_not_solvable:  # nothing then says where they would run
        return
    for group in solver.parallel_groups:
        for counts in _fewer_counts([case.pumps[index].count for index in group]):
            running = dict(zip(group, counts, strict=True))
            stopped = {case.pumps[at].shaft for at, count in running.items() if count < case.pumps[at].count} - {""}
            if any(count and case.pumps[at].shaft in stopped for at, count in running.items()):
                continue  # pumps on one shaft stop together
            pumps = tuple(
                replace(pump, count=0 if pump.shaft in stopped else running.get(index, pump.count))
                for index, pump in enumerate(case.pumps)
            )
            if len(group) == 1:
                words = f"{counts[0]} of {case.pumps[group[0]].count} pumps running"
            else:
                labels = [(case.pump_label(index), count) for index, count in running.items() if count]
                names = [f"{count} of {label}" if count > 1 else label for label, count in labels]
                words = f"only {' and '.join(names)} running"
            if is_sound(fewer := replace(case, pumps=pumps)):  # a held line may be fed by that pump alone
                yield fewer, words


def _taking_most_head(solvers: Sequence[Solver]) -> int:
    """On one path it is the first corner. In a network, a vessel may help or hinder the pumps from either side."""
    if not solvers[0].case.network or len(solvers) == 1:
        return 0
    heads = [np.mean(each.duties["rated"].balance.head) if each.duties else -np.inf for each in solvers]
    return next((at for at, head in enumerate(heads) if head >= max(heads) - 1e-6), 0)


def rated_corner(case: Description) -> Solver:
    solvers = [solver_for(each.case) for each in corners(case, solver_for(case).sources) if not each.at_relief]
    return solvers[_taking_most_head(solvers)]


@dataclass(frozen=True)
class Envelope:
    """Every condition of one case or scenario."""

    normal: Condition
    rated: Condition  # the corner that takes the most head
    conditions: tuple[Condition, ...]

    @classmethod
    def of(cls, case: Description) -> Envelope:
        normal = Condition(solver_for(case))
        cornered = [
            Condition(solver_for(each.case), each.words, at_relief=each.at_relief) if each.words else normal
            for each in corners(case, normal.solver.sources)
        ]
        with_all = [normal, *(each for each in cornered if each is not normal)]
        with_fewer = [
            replace(each, solver=solver_for(fewer, owes_duty=False), running=words)
            for each in with_all
            for fewer, words in _with_fewer_pumps(each.solver)
        ]
        firm = [each for each in cornered if each.firm]
        return cls(normal, firm[_taking_most_head([each.solver for each in firm])], (*with_all, *with_fewer))
