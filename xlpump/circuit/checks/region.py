"""Checks on the shape of a pump's curve, and on where the pump runs on it."""

import math

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, not_checked, rule, unknown
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating, best_duty
from xlpump.hydraulics import Floats, given_or, only_where, similarity
from xlpump.hydraulics.pump import PumpCurves

PARALLEL_RISE_TO_SHUTOFF = 0.1
RATED_REGION = (0.8, 1.1)
_DIGITISING_SCATTER = 1.002

_REGION = (
    "at {point} {pump} runs at {share:share} of its best-efficiency flow, {best:flow};"
    " {low:share} to {high:share} is preferred."
)
_LEAST = "at {point} the flow through {pump} is {flow:flow}, against a minimum of {minimum:flow}."
_BYPASS = "Provide a bypass of {short:flow} or more, beyond any recirculation that it has."
_NO_FLOW = "{pump} is dead-headed, with no flow to the process, and less than its minimum of {minimum:flow}."
_NSS = "Nss of {pump} is {nss:number} (rpm, gpm, ft) at {where}; the guide is up to {limit:,.0f}."
_RECIRCULATES = "Suction recirculation is likely at low flow: choose a slower or double-suction pump."
_IMPELLER = "the impeller of {pump} is {diameter:diameter}, and its range is {least:diameter} to {full:diameter}."
_OUT_OF_RANGE = "The affinity laws don't hold so far: ask the vendor for a curve."
_DROOPS = "the curve of {pump} droops: it peaks at {peak:head}, above its {first:head} at the lowest flow."
_HUNTS = " In parallel the pumps can hunt: choose a curve that rises to shutoff."
_FLAT = (
    "the head of {pump} rises {rise:share} from rated flow to shutoff. In parallel, 10 % or more shares the flow"
    " steadily."
)


def _centrifugal(solver: Solver) -> list[tuple[int, Rating]]:
    return [(index, solver.ratings[index]) for index, pump in solver.case.running if not pump.displaces]


def region_at(point: Point, index: int, curves: PumpCurves | None, with_margin: bool = False) -> Findings:
    """Whether one pump is in its preferred region at one point. A rated flow `with_margin` has a narrower one."""
    pump, duty = point.case.pumps[index], point.duties[index]
    best = curves.best_flow(duty.speed_ratio) if curves else math.nan
    ns = best_duty(pump, curves, point.case.fluid.density).specific_speed
    low, high = RATED_REGION if with_margin else similarity.preferred_region(ns)
    share = duty.flow / best
    facts = Facts(point, pump=point.case.pump_label(index), share=share, best=best, low=low, high=high)
    yield not_checked("Needs an efficiency curve that shows its peak.", unknown(best) & point.applies)
    outside = np.maximum(low - share, share - high)
    yield from facts.limit("warn", outside, _REGION, "Choose a pump whose best point is nearer the duty.")


@rule("Operating region", RestsOn.THE_FLOW)
def operating_region(solver: Solver) -> Findings:
    margined = "rated flow" if solver.owes_duty and solver.has_margin and not solver.case.scenario else ""
    for index, rating in _centrifugal(solver):
        for point in solver.running_points:
            yield from region_at(point, index, rating.curves, point.name == margined)


def minimum_flow_at(point: Point, index: int) -> Findings:
    duty = point.duties[index]
    minimum = point.case.pumps[index].min_flow * duty.speed_ratio
    facts = Facts(point, pump=point.case.pump_label(index), flow=duty.flow, minimum=minimum, short=minimum - duty.flow)
    yield from facts.limit("fail", minimum * (1 - 1e-9) - duty.flow, _LEAST, _BYPASS)
    yield not_checked("Needs the vendor's minimum continuous flow.", unknown(minimum) & point.applies)
    yield not_checked("The flow through each pump isn't known.", unknown(duty.flow) & ~unknown(minimum) & point.applies)


@rule("Minimum flow", RestsOn.THE_CURVES)
def minimum_flow(solver: Solver) -> Findings:
    crossing = solver.crossing
    for index, pump in solver.case.running:
        if pump.displaces and math.isnan(pump.min_flow):
            continue
        shut_in = Facts(pump=solver.case.pump_label(index), minimum=pump.min_flow)
        yield shut_in.finding(
            "fail", solver.is_shut_in and pump.min_flow > 0, "{pump} has no flow, against a minimum of {minimum:flow}."
        )
        for point in solver.running_points:
            yield from minimum_flow_at(point, index)
            # With head to spare and no valve to take it, the faster of two pumps takes more than its share.
            unlike = any(index in group and len(group) > 1 for group in solver.parallel_groups)
            unheld = unlike and bool(solver.case.drive_range) and not solver.holds_flow
            yield not_checked(
                "The drives can't hold a duty, so the pumps' shares aren't known.", unheld & (point.spare_head > 0)
            )
        bypassed = solver.case.recirculation.flow / (solver.case.pump_count if solver.case.parallel else 1)
        facts = Facts(pump=solver.case.pump_label(index), minimum=pump.min_flow)
        yield facts.finding("fail", crossing.shut_in & (pump.min_flow > bypassed), _NO_FLOW, pump.min_flow)
        yield not_checked("There is no operating point, so the flow is not known.", crossing.stalled)


def _nss_at_full_diameter(pump: Pump) -> Floats:
    """It describes the eye, which a trim leaves as it was."""
    if pump.water_curves is None:
        return math.nan
    curves = pump.water_curves.rebuilt(1.0, float(given_or(pump.full_diameter / pump.impeller_diameter, 1.0)))
    best, npshr = curves.best_water_flow, curves.npshr_at(curves.best_water_flow)
    return similarity.specific_speed(pump.speed, best / pump.eyes, only_where(npshr > 0, npshr))


@rule("Suction specific speed", once=True)
def suction_specific_speed(solver: Solver) -> Findings:
    limit = solver.case.limits.suction_specific_speed
    for index, rating in _centrifugal(solver):
        nss, where = _nss_at_full_diameter(rating.pump), "its best efficiency point, on water and its largest impeller"
        if np.all(unknown(nss)) and solver.design_points:
            rated = solver.design_points[-1]
            nss, where = rated.duties[index].suction_specific_speed, rated.name
        yield not_checked("Needs the speed and NPSHR.", unknown(nss))
        facts = Facts(pump=solver.case.pump_label(index), nss=nss, where=where, limit=limit)
        yield from facts.limit("warn", nss - limit, _NSS, _RECIRCULATES)


@rule("Shape of the curve", once=True)
def drooping_curve(solver: Solver) -> Findings:
    for index, rating in _centrifugal(solver):
        if not (curves := rating.curves):
            yield not_checked("Needs a pump curve.")
            continue
        together = any(index in group for group in solver.parallel_groups)
        peak, first = curves.peak_head(), curves.head_at(curves.flow_range()[0])
        at_rated = curves.head_at(rating.pump.design.rated_flow)
        rise = curves.head_at(0.0) / at_rated - 1
        delivers = rating.pump.design.rated_flow > 0
        facts = Facts(pump=solver.case.pump_label(index), peak=peak, first=first, rise=rise)
        status, remedy = ("fail", _HUNTS) if together else ("warn", " Keep the flow beyond the peak.")
        yield facts.finding(status, peak > first * _DIGITISING_SCATTER, _DROOPS + remedy)
        yield facts.finding("warn", together and (rise < PARALLEL_RISE_TO_SHUTOFF) & delivers, _FLAT)
        yield facts.finding("not_checked", curves.head.first > 0, "the curve of {pump} has no shutoff point.")
        yield facts.finding("pass", True, "the curve of {pump} does not droop.")


@rule("Impeller range", once=True)
def impeller_range(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        diameter, least, full = pump.impeller_diameter, pump.least_diameter, pump.max_impeller_diameter
        facts = Facts(pump=solver.case.pump_label(index), diameter=diameter, least=least, full=full)
        yield from facts.limit("warn", np.maximum(least - diameter, diameter - full) - 1e-6, _IMPELLER, _OUT_OF_RANGE)
