"""Checks that the pumps and the system suit each other."""

import math

import numpy as np

from xlpump.circuit.checks.deliveries import by_gravity, demands_at, held_lines_at
from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, not_checked, rule, unknown
from xlpump.circuit.model.machines import NEAR_DUTY
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Mask

_TAKES = "at rated flow the circuit takes {head:head} of head."
_NO_PUMP = "It flows with no pump: check the pressures and elevations, or use a valve alone."
_SIPHONS = (
    "the static head is {static:head}, so liquid flows with the pump stopped. Provide a shut-off valve or a siphon"
    " break."
)
_DELIVERS = "the delivery is {delivered:flow}, against a {point} of {flow:flow}."
_NO_TURNDOWN = " It can't turn down so far: give it a spill-back, as a controlled recirculation, or a slower drive."
_OFF_CURVE = "the {point}, {flow:flow}, is not on the pump curve."
_OFF_CURVES = "at {point} a pump is off its curve."
_SPARES = "at {point} the pumps have {spare:head} of head to spare."
_GIVES = "at the {point} of {flow:flow} the curve gives {given:head}, and the circuit takes {needed:head}."
_UNEQUAL = " On their curves the pumps share that flow unequally, so these heads are not those of an equal share."
_TOO_FAST = " The drive is at its lowest speed, so the flow will be more: lower min_speed, or throttle."
_DRIVEN_OUT = "at {point} the circuit takes only {needed:head}, which is below the end of the curve at any speed."
_STALLED = "there is no operating point ({why})."
_STATIC = " The static head is {static:head}."
_CANNOT_START = (
    "the shutoff head, {shutoff:head}, is below the static head, {static:head}: the pump can't start against it."
    " Provide a start-up bypass."
)
_SHUT_IN = (
    "at {point} {pump} can't reach the head that it is up against, and delivers nothing. Stop it, or give it more head."
)
_ALL_DELIVER = "every pump delivers against the static head of {static:head}."
_ENDS = "the curve ends at {last:flow}, where the circuit takes only {needed:head}."
_MAY_RUN_OUT = "the circuit takes only {head:head} at rated flow, and no valve holds the pump back. Ask for its curve."
_RUNS_PAST = "the system would run {pump} past the end of its curve, which is at {last:flow}."
_VALVE_HOLDS = " Only the control valve keeps the pump on its curve."
_THROTTLE = " Throttle the discharge, trim the impeller or slow the pump."
_ON_CURVE = "the pumps stay within their curve."


@rule("Need for a pump")
def pump_needed(solver: Solver) -> Findings:
    if not (solver.owes_duty and solver.case.running):
        return
    head, static = solver.duties["rated"].balance.head if solver.duties else np.nan, solver.static_head
    facts = Facts(head=head, static=static)
    yield not_checked("The head is not calculated.", unknown(head))
    yield from facts.limit("fail", 1e-12 - head, _TAKES, _NO_PUMP)
    yield facts.finding("warn", static < -1e-9, _SIPHONS, -static)


def _displaced(point: Point) -> Findings:
    delivered, flow = point.displaced_against(point.balance.differential_pressure), point.balance.flow
    facts = Facts(point, delivered=delivered, flow=flow)
    yield not_checked("Needs the pump's displacement and speed, and the head.", unknown(delivered))
    yield from facts.limit("fail", flow * (1 - 1e-6) - delivered, _DELIVERS, "Raise the speed or choose a larger pump.")
    stuck = _at_slowest(point) if point.case.drive_range else point.is_turndown
    yield facts.finding(
        "warn", stuck & (delivered > flow * (1 + NEAR_DUTY)), _DELIVERS + _NO_TURNDOWN, delivered - flow
    )


def _at_slowest(point: Point) -> Mask:
    return point.speed_ratio <= (point.case.drive_range or (1.0, 1.0))[0] * (1 + 1e-6)


def _shares_unequally(point: Point, solver: Solver) -> bool:
    flows = ([float(np.mean(point.duties[index].flow)) for index in group] for group in solver.parallel_groups)
    return any(max(each) > 1.01 * min(each) for each in flows)


def _on_curves(point: Point, solver: Solver) -> Findings:
    needed, spare, case = point.balance.head, point.spare_head, point.case
    facts = Facts(point, flow=point.balance.flow, given=needed + spare, needed=needed, spare=spare)
    status = "not_checked" if point.name == "minimum flow" else "fail"  # a curve need not start at shutoff
    off_curve = unknown(spare) & (~unknown(needed) | bool(case.network))
    yield facts.finding(status, off_curve, _OFF_CURVE if solver.duties else _OFF_CURVES, point.balance.flow)
    if case.network and (math.isnan(case.normal_flow) or case.topology.set_total is not None):
        return  # the held lines and the demands set the duty, and have had their say
    figures = _GIVES if solver.duties else _SPARES
    figures += _UNEQUAL * bool(case.network and _shares_unequally(point, solver))
    if case.drive_range and not solver.holds_flow:
        yield facts.finding("warn", (spare > 0) & _at_slowest(point), figures + _TOO_FAST, spare)
    yield from facts.limit("fail", -spare, figures, "Use a larger impeller, more speed or another pump.")


@rule("Rated duty", RestsOn.THE_CURVES)
def rated_duty(solver: Solver) -> Findings:
    case, points = solver.case, solver.controlled_points
    yield from by_gravity(solver)
    if not solver.owes_duty or not (case.running or points):
        return
    if not points:
        yield not_checked(f"There is no duty to meet: {solver.why_not_sized}.")
    elif (solver.why_no_pump_curve and not case.displaces) or (
        solver.duties and np.all(unknown(solver.duties["rated"].balance.head))
    ):
        yield not_checked("Needs a pump curve that holds for the liquid, and the head.")
    for point in points:
        yield from held_lines_at(point, passes=not solver.why_no_pump_curve)
        yield from (each for each in demands_at(point) if each.status != "pass" or not solver.why_no_pump_curve)
        if case.displaces:
            yield from _displaced(point)
        elif not solver.why_no_pump_curve:
            yield from _on_curves(point, solver)


@rule("Dead head", RestsOn.THE_CURVES)
def dead_head(solver: Solver) -> Findings:
    if not solver.case.running:
        return
    if solver.is_shut_in:
        yield Facts().finding("fail", True, "closed lines leave the pumps no way to deliver. Give them a leak-off.")
        return
    if solver.why_not_solvable:
        yield not_checked(f"There is no operating point: {solver.why_not_solvable}.")
        return
    case, crossing, static = solver.case, solver.crossing, solver.static_head
    facts = Facts(why=crossing.reason, static=static, shutoff=solver.shutoff_head)
    against = not np.any(unknown(static))
    yield facts.finding("fail", crossing.stalled, _STALLED + _STATIC * against + " More head is needed.", static)
    yield facts.finding("warn", solver.shutoff_head < static, _CANNOT_START, static)
    for point in solver.running_points:
        for index, _ in case.running:
            yield Facts(point, pump=case.pump_label(index)).finding("fail", point.duties[index].flow == 0, _SHUT_IN)
    if any(len(group) > 1 for group in solver.parallel_groups) and not solver.holds_flow:
        yield not_checked("The pumps run out beyond their curves, where their shares aren't known.", crossing.runs_out)
    yield facts.finding(
        "pass", np.logical_not(crossing.stalled), _ALL_DELIVER if against else "every pump delivers.", static
    )


@rule("Runout", RestsOn.THE_CURVES)
def runout(solver: Solver) -> Findings:
    if solver.case.displaces or not solver.case.running:
        return
    if solver.why_not_solvable:
        yield not_checked("Needs a pump curve and a system curve.")
        head = solver.duties["rated"].balance.head if solver.duties else np.nan
        yield Facts(head=head).finding("warn", solver.runs_past_its_duty, _MAY_RUN_OUT, -head)
        return
    runs_out = solver.crossing.runs_out | solver.crossing.would_run_out
    status, remedy = ("warn", _VALVE_HOLDS) if solver.holds_flow else ("fail", _THROTTLE)
    for point in solver.controlled_points if solver.case.drive_range else ():
        at_the_end = (point.spare_head > 1e-3) & np.logical_not(_at_slowest(point))
        yield Facts(point, needed=point.balance.head).finding(
            status, at_the_end, _DRIVEN_OUT + remedy, point.spare_head
        )
    yield Facts().finding("pass", np.logical_not(runs_out), _ON_CURVE)
    if np.any(runs_out):
        end = solver.end_of_curve
        facts = Facts(last=end.balance.flow, needed=end.balance.head)
        figures = _ENDS if len(solver.case.running) == 1 or not solver.case.network else ""
        if figures and not np.any(unknown(end.balance.head)):
            yield facts.finding(status, runs_out, figures + remedy, end.spare_head)
            return
        for index, _ in solver.case.running:
            duty, curves = end.duties[index], solver.curves[index]
            at_end = duty.flow >= curves.flow_range(duty.speed_ratio)[1] * (1 - 1e-6) if curves else False
            facts = Facts(pump=solver.case.pump_label(index), last=duty.flow)
            yield facts.finding(status, runs_out & at_end, _RUNS_PAST + remedy, end.spare_head)
