"""Checks on the shape of a pump's curve, and on where the pump runs on it."""

import math

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_least, at_most, between, rule, unknown
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating, best_duty
from xlpump.hydraulics import Floats, given_or, only_where, similarity
from xlpump.hydraulics.pump import PumpCurves
from xlpump.units.kinds import DIAMETER, FLOW, HEAD, NUMBER, RATE

PARALLEL_RISE_TO_SHUTOFF = 0.1
RATED_UP_TO = 1.1  # of the best flow
_DIGITISING_SCATTER = 1.002


def _centrifugal(solver: Solver) -> list[tuple[int, Rating]]:
    return [(index, solver.ratings[index]) for index, pump in solver.case.running if not pump.displaces]


def region_at(point: Point, index: int, curves: PumpCurves | None, with_margin: bool = False) -> Findings:
    """Whether one pump is in its preferred region at one point. A rated flow `with_margin` has a narrower one."""
    pump, duty = point.case.pumps[index], point.duties[index]
    best = curves.best_flow(duty.speed_ratio) if curves else math.nan
    ns = best_duty(pump, curves, point.case.fluid.density).specific_speed
    low, high = similarity.preferred_region(ns)
    high = RATED_UP_TO if with_margin else high
    yield Facts(pump=index).awaits(
        unknown(best) & point.applies,
        "The best-efficiency flow is not known.",
        "efficiency curve past its peak",
        ("pump.curve", "pump.curve.efficiency"),
    )
    yield from Facts(point, index, best=best, low=low, high=high).compare(
        between(duty.flow / best, low, high, RATE),
        "The pump runs at {value} of its best flow, {best:flow}; {low:share} to {high:share} is preferred.",
        "Choose a pump whose best point is nearer.",
        "warn",
    )


@rule("Operating region", RestsOn.THE_FLOW, is_a_guide=True)
def operating_region(solver: Solver) -> Findings:
    has_margin = solver.owes_duty and solver.has_margin
    for index, rating in _centrifugal(solver):
        # At the process's minimum, the limit is the pump's minimum flow.
        for point in (each for each in solver.running_points if each.name != "minimum flow"):
            yield from region_at(point, index, rating.curves, has_margin and point.name == "rated flow")


def minimum_flow_at(point: Point, index: int) -> Findings:
    duty = point.duties[index]
    minimum = point.case.pumps[index].min_flow * duty.speed_ratio
    facts = Facts(point, index, short=minimum - duty.flow)
    flow = at_least(duty.flow, minimum, FLOW)
    yield from facts.compare(
        flow,
        "The pump passes {value}, and its minimum is {limit}.",
        "Provide a bypass of {short:flow} more.",
        rounding=1e-9 * minimum,
    )
    yield facts.not_checked(unknown(minimum), "The pump's minimum flow is not known.", ("pump.min_flow",), measure=flow)
    yield facts.not_checked(
        unknown(duty.flow) & ~unknown(minimum), "The flow through each pump isn't known.", ("pump.curve",)
    )


@rule("Minimum flow", RestsOn.THE_CURVES)
def minimum_flow(solver: Solver) -> Findings:
    case, crossing = solver.case, solver.crossing
    for index, pump in case.running:
        if pump.displaces and math.isnan(pump.min_flow):
            continue
        # With head to spare and no valve to take it, the faster of two pumps takes more than its share.
        unlike = any(index in group and len(group) > 1 for group in solver.parallel_groups)
        unheld = unlike and bool(case.drive_range) and not solver.holds_flow
        for point in solver.running_points:
            yield from minimum_flow_at(point, index)
            yield Facts(point, index).not_checked(
                unheld & (point.spare_head > 0), "The drives can't hold the duty, so the pumps' shares aren't known."
            )
        facts, bypassed = Facts(pump=index), case.recirculation.flow / (case.pump_count if case.parallel else 1)
        yield facts.fails(
            (crossing.shut_in | solver.is_shut_in) & (pump.min_flow > bypassed),
            "The pump is dead-headed and passes {value}, and its minimum is {limit}.",
            "Provide a bypass, or more head.",
            at_least(bypassed, pump.min_flow, FLOW),
        )
        yield facts.not_checked(crossing.stalled, "There is no operating point.", advice="See Dead head.")


def _nss_at_full_diameter(pump: Pump) -> Floats:
    """It describes the eye, which a trim leaves as it was."""
    if pump.water_curves is None:
        return math.nan
    curves = pump.water_curves.rebuilt(1.0, float(given_or(pump.full_diameter / pump.impeller_diameter, 1.0)))
    best, npshr = curves.best_water_flow, curves.npshr_at(curves.best_water_flow)
    return similarity.specific_speed(pump.speed, best / pump.eyes, only_where(npshr > 0, npshr))


@rule("Suction specific speed", once=True)
def suction_specific_speed(solver: Solver) -> Findings:
    for index, rating in _centrifugal(solver):
        nss, facts = _nss_at_full_diameter(rating.pump), Facts(pump=index, where=" at the best efficiency point")
        if np.all(unknown(nss)) and solver.design_points:
            rated = solver.design_points[-1]
            nss, facts = rated.duties[index].suction_specific_speed, Facts(rated, index, where="")
        yield Facts(pump=index).not_checked(unknown(nss), "Nss is not known.", ("pump.speed", "pump.npshr"))
        yield from facts.compare(
            at_most(nss, solver.case.limits.suction_specific_speed, NUMBER),
            "Nss is {value}{where}, in rpm, gpm and ft, and the guide is up to {limit}.",
            "Choose a slower or a double-suction pump, to avoid recirculation at low flow.",
            "warn",
        )


def _shape(solver: Solver, index: int, curves: PumpCurves) -> Findings:
    # Any curve is flat near shutoff, so a duty at a low flow says nothing of its shape.
    facts, rated_flow = Facts(pump=index), np.fmax(solver.case.pumps[index].design.rated_flow, curves.best_flow())
    in_parallel = any(index in group for group in solver.parallel_groups)
    peak = at_most(curves.peak_head(), curves.head_at(curves.flow_range()[0]), HEAD)
    droops, words = (
        peak.value > peak.limit * _DIGITISING_SCATTER,
        "The curve droops from {value} to {limit} at low flow.",
    )
    if in_parallel:
        yield facts.fails(droops, words, "Choose one that rises to shutoff, or the pumps can hunt.", peak)
        rise = at_least(curves.head_at(0.0) / curves.head_at(rated_flow) - 1, PARALLEL_RISE_TO_SHUTOFF, RATE)
        yield facts.warns(
            (rise.room < 0) & (rated_flow > 0),
            "The head rises {value} to shutoff, and pumps in parallel need {limit} to share steadily.",
            "Choose a steeper curve.",
            rise,
        )
    else:
        yield facts.warns(droops, words, "Keep the flow beyond the peak.", peak)
    yield facts.awaits(curves.head.first > 0, "The curve has no shutoff point.", "shutoff head")
    yield facts.passes(True, "The curve does not droop.")


@rule("Shape of the curve", once=True)
def drooping_curve(solver: Solver) -> Findings:
    for index, rating in _centrifugal(solver):
        if rating.curves:
            yield from _shape(solver, index, rating.curves)
        else:
            yield Facts(pump=index).not_checked(True, "There is no pump curve for this liquid.", ("pump.curve",))


@rule("Impeller range", once=True)
def impeller_range(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        least, full = pump.least_diameter, pump.max_impeller_diameter
        if math.isnan(full) and pump.impeller_diameter < pump.min_impeller_diameter:
            yield Facts(pump=index).warns(
                True,
                "The impeller is {value}, and the smallest is {limit}.",
                "Ask the vendor for a curve at this diameter.",
                at_least(pump.impeller_diameter, least, DIAMETER),
            )
        if not math.isnan(full):
            yield from Facts(pump=index, least=least, full=full).compare(
                between(pump.impeller_diameter, least, full, DIAMETER),
                "The impeller is {value}, and its range is {least:diameter} to {full:diameter}.",
                "Ask the vendor for a curve at this diameter.",
                "warn",
                rounding=1e-6,
            )
