"""From the rules' findings in every condition to one verdict for each check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from xlpump.circuit.checks.findings import STATUSES, Check, Finding, Findings, RestsOn, Rule, not_checked
from xlpump.circuit.conditions import Condition
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.solver import END_OF_CURVE
from xlpump.hydraulics import Mask

_MOST_MESSAGES = 3
_CURVES_MAY_NOT_HOLD = "the liquid's density or viscosity is not known, so the pump curve may not hold"
_CURVES_DONT_HOLD = "the water curve doesn't hold for this liquid"
_RUNS_FURTHER = "the pump runs out beyond its curve, where nothing is known of it"
_NOTHING_HOLDS_IT = "with no valve the pump will run well past its duty here, and it has no curve to say how far"
_FLOW_NOT_KNOWN = "there is no operating point on the known part of the curve"
_AT_A_DUTY = Rule("", "", iter, RestsOn.THE_CURVES)


def _doubts(solver: Solver, rests_on: RestsOn, reads: Sequence[str]) -> Iterator[tuple[Mask, str]]:
    """Where the ground for a pass is missing, and why."""
    case = solver.case
    with_curves = [pump for _, pump in case.running if pump.water_curves]
    hydraulics = (
        () if rests_on is RestsOn.ITS_OWN_FIGURES else ("density", "viscosity", "head", "boiling_pressure", "drop")
    )
    if stale := [what for what in case.stale if what in (*hydraulics, *reads)]:
        yield True, f"the {stale[0].replace('_', ' ')} was given for other conditions"
    if rests_on is RestsOn.ITS_OWN_FIGURES:
        return
    if solver.viscosity_problem:
        yield True, _CURVES_DONT_HOLD
    elif with_curves and (any(pump.viscosity_correction for pump in with_curves) or solver.why_no_system_curve):
        yield np.isnan(case.fluid.kinematic_viscosity), _CURVES_MAY_NOT_HOLD
    if rests_on is RestsOn.THE_FLOW:
        yield from ((point.applies, _RUNS_FURTHER) for point in solver.running_points if point.name == END_OF_CURVE)
        yield solver.crossing.stalled & np.logical_not(solver.crossing.shut_in), _FLOW_NOT_KNOWN
        yield solver.runs_past_its_duty, _NOTHING_HOLDS_IT


def _judged(
    condition: Condition, findings: Iterable[Finding], rule: Rule, across: Sequence[Condition] = ()
) -> Findings:
    """The findings, with no pass that rests on something unknown and no failure in an advisory condition."""
    advisory = bool(condition.running) or (condition.at_relief and not rule.fails_at_relief)
    doubts = [doubt for doubt in _doubts(condition.solver, rule.rests_on, rule.reads) if np.any(doubt[0])]
    # A finding that is made across conditions rests on the figures of them all.
    stale = (
        doubt for each in across if each.solver.case.stale for doubt in _doubts(each.solver, rule.rests_on, rule.reads)
    )
    doubts += [(holds, why) for holds, why in stale if holds is True]
    for finding in findings:
        if finding.status == "pass":
            for holds, why in doubts:
                template = f"{finding.template} But {why}."
                yield finding._replace(status="not_checked", holds=finding.holds & holds, template=template)
        yield finding._replace(status="warn") if advisory and finding.status == "fail" else finding


def _nowhere(solver: Solver, rule: Rule) -> Findings:
    """A condition with no point to judge must not leave the others' pass standing."""
    if (
        rule.rests_on is not RestsOn.ITS_OWN_FIGURES
        and solver.owes_duty
        and solver.case.running
        and not solver.running_points
    ):
        yield not_checked(f"where the pumps run isn't known: {solver.why_no_operating_point}.")


def findings_of(rule: Rule, conditions: Sequence[Condition]) -> Iterator[tuple[Condition, Finding]]:
    if rule.across:
        found: list[tuple[Condition, Iterable[Finding]]] = [
            (conditions[0], rule.findings([each.solver for each in conditions if not each.running]))
        ]
    else:
        made_in = [each for each in conditions if not (rule.once and (each.corner or each.running))]
        found = [(each, chain(rule.findings(each.solver), _nowhere(each.solver, rule))) for each in made_in]
    for condition, findings in found:
        yield from (
            (condition, each) for each in _judged(condition, findings, rule, conditions[1:] if rule.across else ())
        )


def statuses_at_duties(solver: Solver, findings: Iterable[Finding], count: int) -> NDArray[np.int_]:
    """For findings at duties that the pumps are held to, such as those of a year."""
    return statuses(_judged(Condition(solver), findings, _AT_A_DUTY), count)


def statuses(findings: Iterable[Finding], count: int) -> NDArray[np.int_]:
    """For each of some samples, the place in STATUSES of its gravest finding; past the end where it has none."""
    gravest = np.full(count, len(STATUSES))
    for finding in findings:
        gravest = np.where(finding.holds, np.minimum(gravest, STATUSES.index(finding.status)), gravest)
    return gravest


def _message(condition: Condition, finding: Finding) -> str:
    text, where = finding.words(condition.solver.case.units), condition.words
    return f"{where[0].upper()}{where[1:]}: {text}" if where else text[0].upper() + text[1:]


def verdict(rule: Rule, conditions: Sequence[Condition]) -> Check | None:
    """The gravest status, with each kind of finding that has it in the condition that governs."""
    found = [(condition, finding) for condition, finding in findings_of(rule, conditions) if finding.holds]
    if not found:
        return None
    status = min((finding.status for _, finding in found), key=STATUSES.index)
    governing: dict[tuple[object, ...], tuple[Condition, Finding]] = {}
    for condition, finding in (pair for pair in found if pair[1].status == status):
        subjects = ("pump", "reason", "what") if status == "pass" else ("pump", "reason", "what", "place")
        kind = finding.template, *(finding.values.get(key) for key in subjects)
        if kind not in governing or finding.severity > governing[kind][1].severity + 1e-9:
            governing[kind] = condition, finding
    ranked = sorted(governing.values(), key=lambda pair: (not pair[0].firm, -np.nan_to_num(pair[1].severity)))
    messages = list(dict.fromkeys(_message(*pair) for pair in ranked[:_MOST_MESSAGES]))
    more = len(ranked) - _MOST_MESSAGES
    return Check(
        rule.name, status, " ".join(messages) + (f" And {more} more." if more > 0 and status != "pass" else "")
    )
