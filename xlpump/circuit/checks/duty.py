"""Checks that the pumps and the system suit each other."""

from itertools import chain

import numpy as np

from xlpump.circuit.checks.deliveries import by_gravity, demands_at, held_lines_at, set_points_at
from xlpump.circuit.checks.findings import (
    Facts,
    Finding,
    Findings,
    RestsOn,
    at_least,
    at_most,
    does_not_apply,
    rule,
    unknown,
)
from xlpump.circuit.checks.needs import FOR_THE_FLOW, FOR_THE_HEAD
from xlpump.circuit.model.machines import NEAR_DUTY
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats, Mask
from xlpump.units.kinds import FLOW, HEAD

_OVERSIZED = 1.5  # of the rated flow
_MORE_HEAD = "Use a larger impeller, more speed or another pump."


@rule("Need for a pump")
def pump_needed(solver: Solver) -> Findings:
    if not (solver.owes_duty and solver.case.running):
        return
    case, rated = solver.case, solver.duties.get("rated")
    needed: dict[int | None, Floats] = {None: rated.balance.head if rated else NAN}
    if case.network and not case.topology.train and (point := rated or solver.operating):
        needed = {index: point.duties[index].head_needed for index, _ in case.running}
    for index, head in needed.items():
        facts = Facts(rated, index)
        yield facts.not_checked(unknown(head), "The head is not calculated.", FOR_THE_HEAD)
        yield from facts.compare(
            at_least(head, 0.0, HEAD),
            "The system takes {value} of head.",
            "It flows with no pump: check the pressures and levels, or use a valve alone.",
            rounding=-1e-12,
        )
    yield Facts().warns(
        (solver.static_head < -1e-9) & (not solver.holds_flow),
        "The static head is {value}, so liquid flows with the pump stopped.",
        "Provide a shut-off valve or a siphon break.",
        at_least(solver.static_head, 0.0, HEAD),
    )


def _at_slowest(point: Point) -> Mask:
    return point.speed_ratio <= (point.case.drive_range or (1.0, 1.0))[0] * (1 + 1e-6)


def _displaced(point: Point) -> Findings:
    delivered, flow = point.displaced_against(point.balance.differential_pressure), point.balance.flow
    facts, slips = Facts(point), any(pump.slip for _, pump in point.case.running)
    yield facts.not_checked(unknown(delivered), "What the pump delivers is not known.", (*FOR_THE_FLOW, "pump.speed"))
    yield from facts.compare(
        at_least(delivered, flow, FLOW),
        "The pump delivers {value}" + ("" if slips else " with no slip") + ", and {limit} is needed.",
        "Raise the speed or choose a larger pump.",
        rounding=1e-6 * flow,
    )
    is_oversized = (delivered > flow * _OVERSIZED) & (point.name == "rated flow")
    stuck = _at_slowest(point) if point.case.drive_range else point.is_turndown | is_oversized
    yield facts.warns(
        stuck & (delivered > flow * (1 + NEAR_DUTY)),
        "The pump delivers {value}, and can't turn down to {limit}.",
        "Give it a controlled recirculation, or a slower drive.",
        at_most(delivered, flow, FLOW),
    )


def _shares_unequally(point: Point, solver: Solver) -> bool:
    flows = ([float(np.mean(point.duties[index].flow)) for index in group] for group in solver.parallel_groups)
    return any(max(each) > 1.01 * min(each) for each in flows)


def _on_curves(point: Point, solver: Solver) -> Findings:
    needed, spare, case = point.balance.head, point.spare_head, point.case
    facts = Facts(point, flow=point.balance.flow)
    off_curve = unknown(spare) & (~unknown(needed) | bool(case.network))
    words = "{flow:flow} is not on the pump curve." if solver.duties else "A pump is off its curve."
    if point.name == "minimum flow":  # a curve need not start at shutoff
        yield facts.awaits(off_curve, words, "curve down to the minimum flow")
    else:
        yield facts.fails(off_curve, words, "Choose a pump whose curve covers it.")
    if case.network and (not case.states_its_flow or case.topology.set_total is not None):
        return  # the held lines and the demands set the duty, and have had their say
    if not solver.duties:
        measure, words = at_least(spare, 0.0, HEAD), "The pumps have {value} of head to spare."
    elif case.network and _shares_unequally(point, solver):
        measure = at_least(needed + spare, needed, HEAD)
        words = "Sharing {flow:flow} unequally, the pumps give {value}, and the system takes {limit}."
    else:
        measure = at_least(needed + spare, needed, HEAD)
        words = "The curve gives {value} at {flow:flow}, and the system takes {limit}."
    if case.drive_range and not solver.holds_flow:
        yield facts.warns(
            (spare > 0) & _at_slowest(point),
            "At its lowest speed the drive gives {value} too much head, so the flow will be more.",
            "Lower the drive's lowest speed, or throttle.",
            at_most(spare, 0.0, HEAD),
        )
    yield facts.fails(spare < 0, words, _MORE_HEAD, measure)
    yield facts.passes(spare >= 0, words, measure)


@rule("Rated duty", RestsOn.THE_CURVES, ("slip",))
def rated_duty(solver: Solver) -> Findings:
    case, points = solver.case, solver.controlled_points
    yield from by_gravity(solver)
    if not solver.owes_duty or not (case.running or points):
        return
    if not points:
        yield Facts(why=solver.why_not_sized).not_checked(True, "There is no duty to meet: {why}.", FOR_THE_HEAD)
    elif solver.duties and np.all(unknown(solver.duties["rated"].balance.head)):
        yield Facts().not_checked(True, "The head is not calculated.", FOR_THE_FLOW)
    elif solver.why_no_pump_curve and not case.displaces:
        yield Facts().not_checked(True, "There is no pump curve for this liquid.", FOR_THE_FLOW)
    for point in points:
        yield from held_lines_at(point, passes=not solver.why_no_pump_curve)
        yield from (each for each in demands_at(point) if each.status != "pass" or not solver.why_no_pump_curve)
        if case.displaces:
            yield from _displaced(point)
        elif not solver.why_no_pump_curve:
            yield from _on_curves(point, solver)
        yield from set_points_at(point, as_sized=bool(solver.why_no_pump_curve))
    if operating := solver.operating:  # where the pumps will run, whatever the duties have found
        unmet = chain(held_lines_at(operating, passes=False), demands_at(operating), set_points_at(operating))
        yield from (each for each in unmet if each.status != "pass")


def _no_operating_point(solver: Solver) -> Finding:
    if solver.case.duty_is_stated:
        return does_not_apply("The duty is stated at the pump, so there is no system curve to run on.")
    return Facts().not_checked(True, "There is no operating point.", FOR_THE_FLOW)


@rule("Dead head", RestsOn.THE_CURVES)
def dead_head(solver: Solver) -> Findings:
    case, crossing, facts = solver.case, solver.crossing, Facts()
    if not case.running:
        return
    if solver.is_shut_in:
        yield facts.fails(True, "Closed lines leave the pumps no way to deliver.", "Give them a leak-off.")
        return
    if solver.why_not_solvable:
        yield _no_operating_point(solver)
        return
    start = at_least(solver.shutoff_head, solver.static_head, HEAD)
    yield Facts(why=crossing.reason).fails(crossing.stalled, "{why}.", _MORE_HEAD)
    yield facts.warns(
        start.room < 0,
        "The pump can't start: its shutoff head is {value}, and the static head is {limit}.",
        "Provide a start-up bypass.",
        start,
    )
    for point in solver.running_points:
        for index, _ in case.running:
            yield Facts(point, index).fails(
                point.duties[index].flow == 0,
                "The pump can't reach the head that it is up against, and delivers nothing.",
                "Stop it, or give it more head.",
            )
    if any(len(group) > 1 for group in solver.parallel_groups) and not solver.holds_flow:
        yield facts.not_checked(crossing.runs_out, "The pumps run past the ends of their curves.", advice="See Runout.")
    delivers = np.logical_not(crossing.stalled)
    yield facts.passes(delivers & (start.room >= 0), "The shutoff head is {value}, and the static head {limit}.", start)
    yield facts.passes(delivers & unknown(start.room), "Every pump delivers.")


def _past_the_end(solver: Solver, runs_out: Mask, status: str, advice: str) -> Findings:
    case, end = solver.case, solver.end_of_curve
    if (len(case.running) == 1 or not case.network) and not np.any(runs_out & unknown(end.balance.head)):
        yield Facts(last=end.balance.flow).finding(
            status,
            runs_out,
            "The curve ends at {last:flow} and {limit}, where the system takes only {value}.",
            advice,
            at_least(end.balance.head, end.balance.head + end.spare_head, HEAD),
        )
        return
    for index, _ in case.running:
        duty, curves = end.duties[index], solver.curves[index]
        at_end = duty.flow >= curves.flow_range(duty.speed_ratio)[1] * (1 - 1e-6) if curves else False
        words = "The system would run the pump past the end of its curve, at {last:flow}."
        yield Facts(pump=index, last=duty.flow).finding(status, runs_out & at_end, words, advice)


def _within_the_curve(solver: Solver, holds: Mask) -> Findings:
    point = solver.operating
    if not point:
        yield Facts().passes(holds, "The pumps stay within their curves.")
        return
    yield Facts().passes(holds & unknown(point.balance.flow), "The pumps stay within their curves.")
    for index, _ in solver.case.running:
        duty, curves = point.duties[index], solver.curves[index]
        flow = at_most(duty.flow, curves.flow_range(duty.speed_ratio)[1] if curves else NAN, FLOW)
        words = "The pump runs at {value}, and its curve ends at {limit}." if curves else "The pump runs at {value}."
        yield Facts(point, index).passes(holds & ~unknown(point.balance.flow), words, flow)


@rule("Runout", RestsOn.THE_CURVES)
def runout(solver: Solver) -> Findings:
    if solver.case.displaces or not solver.case.running:
        return
    if solver.why_not_solvable:
        yield _no_operating_point(solver)
        rated = solver.duties.get("rated")
        yield Facts(rated).warns(
            solver.runs_past_its_duty,
            "The system takes only {value}, and no valve holds the pump back.",
            "Ask the vendor for the curve.",
            at_least(rated.balance.head if rated else NAN, NAN, HEAD),
        )
        return
    runs_out = solver.crossing.runs_out | solver.crossing.would_run_out
    if solver.holds_flow:
        status, advice = "warn", "Limit the control valve's opening."
    else:
        status, advice = "fail", "Throttle the discharge, trim the impeller or slow the pump."
    for point in solver.controlled_points if solver.case.drive_range else ():
        yield Facts(point).finding(
            status,
            (point.spare_head > 1e-3) & np.logical_not(_at_slowest(point)),
            "The system takes only {value}, which is below the end of the curve at any speed.",
            advice,
            at_least(point.balance.head, point.balance.head + point.spare_head, HEAD),
        )
    yield from _within_the_curve(solver, np.logical_not(runs_out))
    if np.any(runs_out):
        yield from _past_the_end(solver, runs_out, status, advice)
