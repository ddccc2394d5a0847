"""A check as data, and the sentence that is made from it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from string import Formatter
from typing import Any, NamedTuple

import numpy as np

from xlpump.circuit.checks.findings import Finding, Rule
from xlpump.circuit.checks.needs import Need, asking_for, missing, more_of_the_curve
from xlpump.circuit.conditions import Condition
from xlpump.hydraulics import NAN, Floats, only_where
from xlpump.units import Display, System, kinds

_SHOWN_AS = {
    **kinds.QUANTITIES,
    "absolute": kinds.VESSEL_PRESSURE,
    "difference": kinds.PRESSURE,
    "share": kinds.RATE,
    "volume": kinds.VOLUME,
    "seconds": kinds.SECONDS,
    "kinematic": kinds.KINEMATIC_VISCOSITY,
}


class Shown(NamedTuple):
    """A check's figures in the units of the case's [display] table."""

    value: float | None = None
    limit: float | None = None
    unit: str | None = None


@dataclass(frozen=True)
class Check:
    """One check, in the condition that governs it. Its figures are in `unit`, and None where it compares nothing."""

    name: str
    status: str  # "pass", "warn", "fail" or "not_checked"
    finding: str  # what was found, as a sentence without its condition and its advice
    title: str = ""
    value: float | None = None
    limit: float | None = None
    unit: str | None = None
    margin: float | None = None  # the room to the limit, as a share of it; negative on the wrong side
    condition: str | None = None
    advice: str | None = None
    applies: bool = True
    needs: tuple[str, ...] = ()  # the keys of the inputs that are missing
    others: tuple[Check, ...] = ()  # what else was found with the same status, such as at another pump
    shown: Shown = field(default_factory=Shown)  # for a sheet; the JSON doesn't have it
    needed: tuple[Need, ...] = field(default=(), repr=False)  # nor this, which is `needs` with their words

    @property
    def message(self) -> str:
        found = f"{self.finding.removesuffix('.')} ({self.condition})." if self.condition else self.finding
        return f"{found} {self.advice}" if self.advice else found

    @property
    def messages(self) -> list[str]:
        """Its own, and those of the others."""
        return [each.message for each in (self, *self.others)]

    def to_dict(self) -> dict[str, Any]:
        lists = {"needs": list(self.needs), "others": [each.to_dict() for each in self.others]}
        own = {key: value for key, value in vars(self).items() if key not in ("shown", "needed")}
        return {"name": self.name, "status": self.status, "message": self.message, **own, **lists}


class _Wording(Formatter):
    def __init__(self, display: Display) -> None:
        self.display = display

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in _SHOWN_AS:
            return self.display.show(value, _SHOWN_AS[format_spec])
        return format(value, format_spec)


def figures_of(finding: Finding, system: System) -> tuple[Floats, Floats, Floats, str]:
    """The value, the limit, the margin and the unit."""
    if (measure := finding.measure) is None:
        return NAN, NAN, NAN, ""
    kind = measure.kind
    value, limit = (each * 100 if kind.percent else system.from_si(each, kind) for each in measure[:2])
    margin = measure._replace(value=value, limit=limit).margin
    if finding.status == "pass":  # a figure that is on its limit may be past it by a solver's rounding
        margin = np.maximum(margin, 0.0)
    return value, only_where(~np.isnan(value), limit), margin + 0.0, "%" if kind.percent else system.label(kind)


def _shown(finding: Finding, display: Display) -> Shown:
    assert finding.measure is not None
    kind = finding.measure.kind
    figures = (each * 100 if kind.percent else display.from_si(each, kind) for each in finding.measure[:2])
    value, limit = (float(each) if np.isfinite(each) else None for each in figures)
    return Shown(value, limit, "%" if kind.percent else display.label(kind))


def needs_of(condition: Condition, finding: Finding) -> list[Need]:
    case, pump = condition.solver.case, finding.facts.pump
    return missing(case, finding.needs, pump) or (more_of_the_curve(case, finding.ask, pump) if finding.ask else [])


def _where(condition: Condition, finding: Finding) -> str | None:
    case, facts = condition.solver.case, finding.facts
    parts = []
    if facts.pump is not None and len(case.pumps) > 1:
        parts.append(case.pump_label(facts.pump))
    if facts.point:
        parts.append(facts.point.name.removeprefix("the "))
    return ", ".join([*parts, *condition.parts]) or None


def as_check(
    rule: Rule,
    condition: Condition,
    finding: Finding,
    system: System,
    needed: Sequence[Need] = (),
    others: Sequence[Check] = (),
) -> Check:
    values, display = dict(finding.facts.values), condition.solver.case.display.in_system(system)
    if measure := finding.measure:
        values["value"], values["limit"] = (display.show(each, measure.kind) for each in measure[:2])
    words, advice = (_Wording(display).format(each, **values) for each in (finding.words, finding.advice))
    *figures, unit = figures_of(finding, system)
    value, limit, margin = (float(each) if np.isfinite(each) else None for each in figures)
    return Check(
        name=rule.name,
        status=finding.status,
        finding=words[0].upper() + words[1:],
        title=rule.title,
        value=value,
        limit=limit,
        unit=None if value is None else unit,
        margin=margin,
        condition=_where(condition, finding) if finding.applies else None,
        advice=asking_for(needs_of(condition, finding)) or advice or None,
        applies=finding.applies,
        needs=tuple(dict.fromkeys(each.key for each in needed)),
        needed=tuple(dict.fromkeys(needed)),
        others=tuple(others),
        shown=Shown() if value is None else _shown(finding, display),
    )
