"""Ranking vendors' pumps for a circuit's duty."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import Check, open_checks, run_checks
from xlpump.circuit.checks.high_point import high_point
from xlpump.circuit.checks.judge import verdict
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.reading import Reading, unread_remarks
from xlpump.circuit.solving.points import Point
from xlpump.circuit.studies.fitting import least_trim, trimmed
from xlpump.circuit.studies.motors import electric_power, motors_for
from xlpump.errors import InputError, quoted
from xlpump.hydraulics import NAN, given_or, money
from xlpump.hydraulics.constants import HOUR
from xlpump.hydraulics.control import MIN_SPEED
from xlpump.hydraulics.curves import Curve
from xlpump.hydraulics.pump import PumpCurves
from xlpump.hydraulics.similarity import MIN_TRIM
from xlpump.units import System
from xlpump.units.kinds import DIAMETER, FLOW, HEAD

METHODS = ("trim", "speed")
_RATIO_TO_WITHIN = 1e-3
_NPSH_OPEN = ("npsh_margin", "not_checked")
# The checks on which the choice of pump bears: those that can rule one out, and those that only warn.
_DECISIVE = ("npsh_margin", "casing_pressure", "rated_duty", "dead_head", "runout", "motor_load", "high_point")
_OF_THE_PUMP = (
    *_DECISIVE,
    *("operating_region", "suction_specific_speed", "drooping_curve", "viscosity_correction"),
    *("valve_range", "valve_choking"),
)


@dataclass(frozen=True)
class Candidate:
    name: str
    curves: PumpCurves
    speed: float = NAN
    diameter: float = NAN
    stages: float = NAN
    note: str = ""  # on how its file was read
    impellers: tuple[float, float] = (NAN, NAN)  # the smallest and the largest that its file lists
    trims: Mapping[float, PumpCurves] = field(default_factory=dict)  # the smaller impellers' own curves
    reading: Reading = field(default_factory=lambda: Reading(""))
    min_flow: float = NAN


@dataclass(frozen=True)
class Fit:
    """A candidate as fitted to the rated duty. Power and cost are those of the normal duty."""

    name: str
    ruled_out: str = ""
    ratio: float = NAN
    assessment: Assessment | None = None
    warnings: tuple[Check, ...] = ()
    shaft_power: float = NAN
    kwh: float = NAN
    cost: float = NAN
    not_checked: tuple[str, ...] = ()  # the checks that it might yet fail
    reading: Reading = field(default_factory=lambda: Reading(""))


def select(
    case: Description, candidates: Iterable[Candidate], method: str = "trim", price: float | None = None
) -> list[Fit]:
    """Best first: those with the fewest checks left open, by yearly energy; then those ruled out."""
    _check_usable(case)
    price = case.economics.price if price is None else price
    fits = [replace(_fit(case, each, method, price), reading=each.reading) for each in candidates]
    return sorted(
        fits,
        key=lambda fit: (
            bool(fit.ruled_out),
            "npsh_margin" in fit.not_checked,
            len(fit.not_checked),
            math.inf if math.isnan(fit.kwh) or fit.ruled_out else fit.kwh,
            len(fit.warnings),
        ),
    )


def _check_usable(case: Description) -> None:
    assessment = Assessment(case)
    for each in (assessment, *assessment.scenarios) if case.network else ():
        if len(each.case.topology.groups) > 1:
            raise InputError("selection is for one pump, or like pumps in parallel. These pumps have different duties")
        if (why := each.solver.why_not_sized) and (each is assessment or each.case.running):
            where = f" in {quoted(each.case.scenario)}" if each.case.scenario else ""
            raise InputError(f"selection needs the head, which is not determined{where}: {why}")
    if not assessment.governing["head"].value > 0:
        raise InputError(
            "selection needs the head: give the case a discharge side, and in it and each scenario a liquid whose"
            " density and viscosity are known"
        )
    if len(case.pumps) > 1 and not case.network:
        raise InputError("selection is for like pumps: give the case one [[pump]] table, with a count if several run")


def _offered(asked: Pump, candidate: Candidate) -> Pump:
    """The candidate at its full size, with what the case says of any pump in its place."""
    smallest, largest = candidate.impellers
    return Pump(
        name=asked.name,
        count=asked.count,
        start=asked.start,
        end=asked.end,
        stages=int(given_or(candidate.stages, asked.stages)),
        suction_type=asked.suction_type,
        shaft=asked.shaft,
        control=asked.control,
        driver=replace(asked.driver, speed=NAN, frequency=NAN),  # its speed is chosen with the pump
        has_own_driver=asked.has_own_driver,
        casing_design_pressure=asked.casing_design_pressure,
        viscosity_correction=asked.viscosity_correction,
        variable_speed=asked.variable_speed,
        drive_range=(min(asked.drive_range[0], 1.0), 1.0),
        speed=candidate.speed,
        min_flow=candidate.min_flow,
        impeller_diameter=candidate.diameter,
        curve_diameter=candidate.diameter,
        min_impeller_diameter=smallest if smallest < MIN_TRIM * largest else NAN,
        max_impeller_diameter=largest,
        water_curves=candidate.curves,
        points=candidate.curves.head,
    )


def _nearest_trim(candidate: Candidate, ratio: float) -> float | None:
    """The smallest impeller that the vendor has a curve for, of those that a cut passes."""
    return min((diameter for diameter in candidate.trims if diameter >= ratio * candidate.diameter), default=None)


def _npshr_at(candidate: Candidate, diameter: float) -> Curve | None:
    """A smaller impeller may need more NPSH. Between two that the vendor lists, the rise is interpolated."""
    every = {**candidate.trims, candidate.diameter: candidate.curves}
    listed = {size: each.npshr for size, each in every.items() if each.npshr}
    if (above := min((size for size in listed if size >= diameter), default=None)) is None:
        return None
    upper = listed[above]
    if (below := max((size for size in listed if size < diameter), default=None)) is None:
        return upper
    lower = listed[below]
    shared = lower.flows[upper.covers(lower.flows)]
    if not len(shared):
        return upper
    rise = np.interp(upper.flows, shared, np.fmax(lower(shared) - upper(shared), 0))
    return Curve(upper.flows, upper.values + rise * (above - diameter) / (above - below))


def _cut(pump: Pump, candidate: Candidate, ratio: float) -> Pump:
    pump = trimmed(pump, ratio)
    if candidate.trims and pump.water_curves and (npshr := _npshr_at(candidate, ratio * candidate.diameter)):
        return replace(pump, water_curves=replace(pump.water_curves, npshr=npshr))
    return pump


def _slowed(pump: Pump, ratio: float) -> Pump:
    curves = pump.water_curves and pump.water_curves.rebuilt(ratio)
    slower = {key: getattr(pump, key) * ratio for key in ("speed", "over_base", "min_flow")}
    return replace(pump, water_curves=curves, **slower)


def _with(case: Description, make: Callable[[Pump], Pump]) -> Description:
    """The case and its scenarios with another pump. A scenario keeps its share of the case's speed."""

    def refitted(each: Description) -> Description:
        ratios = [
            float(given_or(own.speed / base.speed, 1.0)) for own, base in zip(each.pumps, case.pumps, strict=True)
        ]
        return replace(
            each, pumps=tuple(_slowed(make(own), ratio) for own, ratio in zip(each.pumps, ratios, strict=True))
        )

    return replace(refitted(case), scenarios=tuple(map(refitted, case.scenarios)))


def _least_ratio(on_drives: Assessment) -> tuple[float, str]:
    """The ratio that meets every duty, or why there is none."""
    points: list[tuple[Point, str]] = []
    show = on_drives.case.display.show
    for condition in (each for each in on_drives.conditions if each.firm):
        solver, where = condition.solver, f", {condition.words}" if condition.words else ""
        if solver.viscosity_problem:
            return NAN, f"Its curve can't be corrected for this liquid{where}: {solver.viscosity_problem}."
        points += [
            (point, where) for point in solver.controlled_points if solver.case.running and point.name != "minimum flow"
        ]
    for point, where in sorted(points, key=lambda pair: float(np.nan_to_num(pair[0].spare_head, nan=-np.inf))):
        flow, head = show(point.balance.flow, FLOW), point.balance.head
        if math.isnan(point.spare_head):
            size = "small" if point.speed_ratio >= 1 else "large"
            return NAN, f"Too {size}: {flow} is not on its curve{where}."
        for line in sorted(
            (line for line in point.held_lines if line.spare_head < 0), key=lambda line: line.spare_head
        ):
            flows = f"{show(max(float(line.flow), 0), FLOW)} of its {show(line.wanted, FLOW)}"
            return NAN, f"Too little head: line {quoted(line.line)} gets only {flows}{where}."
        if point.spare_head < 0 and point.case.network and math.isnan(point.case.normal_flow):
            return NAN, f"Too little head: a demand lacks {show(-point.spare_head, HEAD)} of it{where}."
        if point.spare_head < 0:
            given = show(head + point.spare_head, HEAD)
            return NAN, f"Too little head: {given} at {flow}, against {show(head, HEAD)}{where}."
    return max(float(point.speed_ratio) for point, _ in points), ""


def _filling_the_line(fitted: Callable[[float], Assessment], ratio: float) -> float:
    """The same ratio, or a larger one if only that has the head to fill the line to its high points."""

    def fails(ratio: float) -> bool:
        check = verdict(high_point, fitted(ratio).conditions, System.SI)
        return check is not None and check.status == "fail"

    low, high = ratio, 1.0
    if not fails(low) or fails(high):
        return ratio
    while high - low > _RATIO_TO_WITHIN:
        middle = (low + high) / 2
        low, high = (middle, high) if fails(middle) else (low, middle)
    return high


def _fit(case: Description, candidate: Candidate, method: str, price: float) -> Fit:
    def adjustable(asked: Pump) -> Pump:
        return replace(_offered(asked, candidate), variable_speed=True, drive_range=(MIN_SPEED, 1.0))

    def fitted(ratio: float) -> Assessment:
        def pump(asked: Pump) -> Pump:
            if method == "trim":
                return _cut(_offered(asked, candidate), candidate, ratio)
            slowed = _slowed(_offered(asked, candidate), ratio)
            return replace(slowed, variable_speed=True, drive_range=(MIN_SPEED / ratio, 1.0))

        return Assessment(_with(case, pump))

    ratio, why_not = _least_ratio(Assessment(_with(case, adjustable)))
    if why_not:
        return Fit(candidate.name, why_not)
    least = least_trim(_offered(case.pumps[0], candidate)) if method == "trim" else MIN_SPEED
    if ratio < least < 1 and method == "trim" and candidate.diameter < candidate.impellers[1]:
        cut = case.display.show(ratio * candidate.diameter, DIAMETER)
        share = ratio * candidate.diameter / candidate.impellers[1]
        return Fit(candidate.name, f"Too large: it would be cut to {cut}, which is {share:.0%} of the full impeller.")
    ratio = _filling_the_line(fitted, max(ratio, least))
    assessment = fitted(ratio)
    checks = [check for check in run_checks(assessment) if check.name in _OF_THE_PUMP]
    failed = " ".join(f"{check.name}: {' '.join(check.messages)}" for check in checks if check.status == "fail")
    warnings = [each for each in checks if each.status == "warn" or (each.name, each.status) == _NPSH_OPEN]
    governing = assessment.governing["head"].point
    spare = min(
        each.as_controlled(each.rated).spare_head for each in (assessment, *assessment.scenarios) if each.duty("rated")
    )
    if spare > 0.01 * governing.balance.head:
        words = f"At the least {method} that suits it, {case.display.show(spare, HEAD)} must still be throttled."
        warnings.append(Check("oversized", "warn", words))
    if method == "trim" and (nearest := _nearest_trim(candidate, ratio)):
        words = (
            f"The vendor's {case.display.show(nearest, DIAMETER)} curve is nearer the duty, and gives a surer diameter."
        )
        warnings.append(Check("nearer_curve", "warn", words))
    if unread := [*filter(None, [case.unread]), *unread_remarks([candidate.reading])]:
        warnings.append(Check("unread_input", "warn", f"This could change the results. {'. '.join(unread)}."))
    normal = assessment.as_controlled(assessment.normal)
    watts = electric_power(normal, motors_for(assessment.ratings))
    kwh = float(money.kilowatt_hours(watts, case.economics.hours / HOUR))
    left_open = open_checks(assessment, _DECISIVE)
    return Fit(
        candidate.name,
        failed,
        ratio,
        assessment,
        tuple(warnings),
        float(normal.brake_power),
        kwh,
        kwh * price,
        left_open,
    )
