"""From a rule's findings in every condition to its one verdict."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlpump.circuit.checks.check import Check, as_check, figures_of, needs_of
from xlpump.circuit.checks.findings import STATUSES, Facts, Finding, Findings, RestsOn, Rule
from xlpump.circuit.checks.needs import FOR_THE_FLOW
from xlpump.circuit.conditions import Condition
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.solver import END_OF_CURVE
from xlpump.hydraulics import NAN, Array, Floats, Mask, given_or
from xlpump.units import System
from xlpump.units.kinds import HEAD

_MOST_OTHERS = 5
_OF_THE_HYDRAULICS = ("density", "viscosity", "head", "boiling_pressure", "drop")
_CALLED = {"acceleration_k": "liquid factor K"}
_AT_A_DUTY = Rule("", "", iter, RestsOn.THE_CURVES)

Found = tuple[Condition, Finding]


def _carried_over(case: Description, rule: Rule) -> Findings:
    reads = rule.reads if rule.rests_on is RestsOn.ITS_OWN_FIGURES else (*_OF_THE_HYDRAULICS, *rule.reads)
    for what in [each for each in case.carried_over if each in reads][:1]:
        words = "It rests on a {what} that was given for other conditions."
        yield Facts(what=_CALLED.get(what, what.replace("_", " "))).not_checked(
            True, words, advice="Give the scenario its own."
        )
    if case.boils_above_its_vessel and "boiling_pressure" in reads:
        words = "It rests on a vessel's pressure that the liquid contradicts."
        yield Facts().not_checked(True, words, advice="See Liquid properties.")


def _holds_past_the_end(solver: Solver, rule: Rule) -> Mask:
    """Whether a rule passes even at the most that pumps past the ends of their curves could deliver."""
    if rule.rests_on is not RestsOn.THE_LINES_FLOW:
        return False
    pushed = solver.pushed_out
    holds = ~np.isnan(pushed.running_points[0].balance.flow)
    for finding in rule.findings(pushed):
        if finding.status != "pass" and finding.applies:
            holds = holds & np.logical_not(finding.holds)
    return holds


def _unknown_flow(solver: Solver, rule: Rule) -> Findings:
    facts = Facts()
    for point in solver.running_points:
        if point.name == END_OF_CURVE:
            is_open = point.applies & np.logical_not(_holds_past_the_end(solver, rule))
            yield facts.not_checked(is_open, "The pump runs past the end of its curve.", advice="See Runout.")
    off_curve = solver.crossing.stalled & np.logical_not(solver.crossing.shut_in)
    yield facts.not_checked(off_curve, "There is no operating point on the curve.", advice="See Dead head.")
    yield facts.not_checked(solver.runs_past_its_duty, "The pump will run well past its duty.", ("pump.curve",))


def _caveats(solver: Solver, rule: Rule) -> Findings:
    """Where the ground for a pass is missing. Each takes the place of a pass."""
    case = solver.case
    yield from _carried_over(case, rule)
    if rule.rests_on is RestsOn.ITS_OWN_FIGURES:
        return
    with_curves = [pump for _, pump in case.running if pump.water_curves]
    if solver.viscosity_problem:
        yield Facts().not_checked(
            True, "The water curve doesn't hold for this liquid.", advice="See Viscosity correction."
        )
    elif with_curves and (any(pump.viscosity_correction for pump in with_curves) or solver.why_no_system_curve):
        yield Facts().not_checked(
            np.isnan(case.fluid.kinematic_viscosity),
            "The pump curve may not hold for this liquid.",
            ("fluid.sg", "fluid.viscosity"),
        )
    if rule.rests_on is not RestsOn.THE_CURVES:
        yield from _unknown_flow(solver, rule)


def _judged(
    condition: Condition, findings: Iterable[Finding], rule: Rule, across: Sequence[Condition] = ()
) -> Findings:
    """The findings, with no pass that rests on something unknown and no failure in an advisory condition."""
    advisory = bool(condition.running) or (condition.at_relief and not rule.fails_at_relief)
    # A finding that is made across conditions rests on the figures of them all.
    caveats = chain(_caveats(condition.solver, rule), *(_carried_over(each.solver.case, rule) for each in across))
    withholding = [each for each in caveats if _ever(each.holds)]
    for finding in findings:
        if not _ever(finding.holds):
            continue
        if finding.status == "pass":
            yield from (each._replace(holds=finding.holds & each.holds) for each in withholding)
        yield finding._replace(status="warn") if advisory and finding.status == "fail" else finding


def _ever(holds: Mask) -> bool:
    return bool(holds.any() if isinstance(holds, np.ndarray) else holds)


def _nowhere(solver: Solver, rule: Rule) -> Findings:
    """A condition with no point to judge must not leave the others' pass standing."""
    if rule.rests_on is not RestsOn.ITS_OWN_FIGURES and solver.owes_duty and solver.case.running:
        facts = Facts(why=solver.why_no_operating_point)
        yield facts.not_checked(solver.runs_nowhere, "Where the pumps run isn't known: {why}.", FOR_THE_FLOW)


def findings_of(rule: Rule, conditions: Sequence[Condition]) -> Iterator[Found]:
    """Those that hold, for some of the samples if there are any."""
    if rule.across:
        findings = rule.findings([each.solver for each in conditions if not each.running])
        yield from ((conditions[0], each) for each in _judged(conditions[0], findings, rule, conditions[1:]))
        return
    for condition in conditions:
        is_left_out = (
            bool(condition.corner or condition.running) if rule.once else rule.is_a_guide and not condition.firm
        )
        if not is_left_out:
            findings = chain(rule.findings(condition.solver), _nowhere(condition.solver, rule))
            yield from ((condition, each) for each in _judged(condition, findings, rule))


def statuses_at_duties(solver: Solver, findings: Iterable[Finding], count: int) -> NDArray[np.int_]:
    """For findings at duties that the pumps are held to, such as those of a year."""
    return statuses(_judged(Condition(solver), findings, _AT_A_DUTY), count)


def statuses(findings: Iterable[Finding], count: int) -> NDArray[np.int_]:
    """For each of some samples, the place in STATUSES of its gravest finding; past the end where it has none."""
    gravest = np.full(count, len(STATUSES))
    for finding in findings:
        gravest = np.where(finding.holds, np.minimum(gravest, STATUSES.index(finding.status)), gravest)
    return gravest


def _precedence(found: Found) -> tuple[Any, Floats]:
    """The lowest governs: the gravest status; then one that the pumps are bought for; then the least margin."""
    condition, finding = found
    rank = 8 * STATUSES.index(finding.status) + 4 * (not finding.applies)
    if finding.status != "pass" and not condition.firm:
        rank += 2
    if (measure := finding.measure) is None:
        return rank + 1, 0.0
    margin = measure.margin
    # Heads go by metres, so that the advice to raise a level by so much serves every condition.
    nearness = given_or(measure.room if measure.kind is HEAD else margin, given_or(measure.sense * measure.value, 0.0))
    return rank + np.isnan(margin), np.round(nearness, 7)


def verdict(rule: Rule, conditions: Sequence[Condition], system: System) -> Check | None:
    """None where the rule finds nothing to judge."""
    found = [each for each in findings_of(rule, conditions) if each[1].holds]
    if not found:
        return None
    status = min((finding.status for _, finding in found), key=STATUSES.index)
    by_subject: dict[tuple[object, ...], Found] = {}
    for condition, finding in sorted((each for each in found if each[1].status == status), key=_precedence):
        subject = finding.words, finding.facts.pump, *map(finding.facts.values.get, ("place", "what"))
        by_subject.setdefault(subject, (condition, finding))
    first, *rest = by_subject.values()
    shown = [] if status == "pass" else [each for each in rest if each[1].applies][:_MOST_OTHERS]
    needed = [need for each in found for need in needs_of(*each)]
    return as_check(rule, *first, system, needed, [as_check(rule, *each, system) for each in shown])


class Verdicts(NamedTuple):
    """One check in each of some samples. The status is empty where the rule finds nothing to judge."""

    status: NDArray[np.str_]
    value: Array
    limit: Array
    margin: Array
    unit: NDArray[np.str_]


def verdicts(rule: Rule, conditions: Sequence[Condition], system: System, count: int) -> Verdicts:
    """For a case that holds samples: in each, what `verdict` would give."""
    columns: list[Any] = [np.full(count, each) for each in ("", NAN, NAN, NAN, "")]
    best_rank, best_nearness = np.full(count, np.inf), np.zeros(count)
    for found in findings_of(rule, conditions):
        finding, (rank, nearness) = found[1], _precedence(found)
        governs = finding.holds & ((rank < best_rank) | ((rank == best_rank) & (nearness < best_nearness)))
        if governs.any():
            best_rank, best_nearness = np.where(governs, rank, best_rank), np.where(governs, nearness, best_nearness)
            own = finding.status, *figures_of(finding, system)
            columns = [np.where(governs, new, old) for new, old in zip(own, columns, strict=True)]
    return Verdicts(*columns)
