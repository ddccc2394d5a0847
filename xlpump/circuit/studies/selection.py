"""Ranking vendors' pumps for a circuit's duty."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.case import Case
from xlpump.circuit.checks import Check, run_checks
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.studies.energy import electric_power, motors
from xlpump.errors import InputError
from xlpump.hydraulics import NAN, control, given_or, money
from xlpump.hydraulics.constants import HOUR
from xlpump.hydraulics.pump import PumpCurves
from xlpump.hydraulics.similarity import MIN_TRIM
from xlpump.units.kinds import FLOW, HEAD

METHODS = ("trim", "speed")
_OF_THE_PUMP = {
    *("npsh_margin", "casing_pressure", "rated_duty", "dead_head", "runout", "operating_region", "minimum_flow"),
    *("suction_specific_speed", "drooping_curve", "motor_load", "viscosity_correction"),
}


@dataclass(frozen=True)
class Candidate:
    name: str
    curves: PumpCurves
    speed: float = NAN
    diameter: float = NAN
    stages: float = NAN
    note: str = ""  # on how its file was read
    impellers: tuple[float, float] = (NAN, NAN)  # the smallest and the largest that its file lists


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


def select(case: Case, candidates: Iterable[Candidate], method: str = "trim", price: float | None = None) -> list[Fit]:
    """Best first: by yearly energy, then those whose power isn't known, then those ruled out."""
    head = case.balance(case.rated_flow).head
    if not head > 0:
        raise InputError(
            "selection needs the head: give the case a discharge side, and a liquid whose density and viscosity are"
            " known"
        )
    if len(case.pumps) > 1:
        raise InputError("selection is for like pumps: give the case one [[pump]] table, with a count if several run")
    fits = [_fit(case, each, method, case.economics.price if price is None else price) for each in candidates]
    return sorted(
        fits,
        key=lambda fit: (
            bool(fit.ruled_out),
            math.inf if math.isnan(fit.kwh) or fit.ruled_out else fit.kwh,
            len(fit.warnings),
        ),
    )


def _with(case: Case, candidate: Candidate, method: str = "trim", ratio: float = 1.0) -> Case:
    speed, trim = (ratio, 1.0) if method == "speed" else (1.0, ratio)
    asked = case.pumps[0]
    pump = Pump(
        count=asked.count,
        stages=int(given_or(candidate.stages, asked.stages)),
        eyes=asked.eyes,
        casing_design_pressure=asked.casing_design_pressure,
        viscosity_correction=asked.viscosity_correction,
        speed=candidate.speed * speed,
        impeller_diameter=candidate.diameter * trim,
        water_curves=candidate.curves.rebuilt(speed, trim),
    )
    return replace(case, pumps=(pump,))


def _fit(case: Case, candidate: Candidate, method: str, price: float) -> Fit:
    full, show = _with(case, candidate), case.units.show
    if full.solver.pump_set is None:
        return Fit(candidate.name, f"Its curve can't be corrected for this liquid: {full.solver.viscosity_problem}.")
    flow, head = case.rated_flow, Assessment(case).rated.balance.head
    least = control.MIN_SPEED if method == "speed" else MIN_TRIM
    ratio = float(control.speed_for(full.solver.pump_set, flow, head, least, 1.0))
    if math.isnan(ratio):
        last = full.solver.pump_set.flow_range()[1]
        if flow > last:
            return Fit(candidate.name, f"Too small: its curve ends at {show(last, FLOW)}, short of {show(flow, FLOW)}.")
        highest = full.solver.pump_set.head_at(max(flow, full.solver.pump_set.flow_range()[0]))
        return Fit(candidate.name, f"Too little head: {show(highest, HEAD)} at most, against {show(head, HEAD)}.")
    fitted = _with(case, candidate, method, ratio)
    if fitted.solver.pump_set is None:
        return Fit(candidate.name, f"Its curve can't be corrected for this liquid: {fitted.solver.viscosity_problem}.")
    assessment = Assessment(fitted)
    checks = [check for check in run_checks(assessment) if check.name in _OF_THE_PUMP]
    warnings = [
        check
        for check in checks
        if check.status == "warn" or (check.name == "npsh_margin" and check.status == "not_checked")
    ]
    if (spare := fitted.solver.pump_set.head_at(flow) - head) > 0.01 * head:
        warnings.append(
            Check(
                "oversized",
                "warn",
                f"At the least {method} that suits it, {show(spare, HEAD)} must still be throttled.",
            )
        )
    normal = np.array([case.normal_flow])
    duty = normal, np.asarray(case.balance(normal).head) + 0 * normal
    running = control.run(
        "variable_speed" if method == "speed" else "throttle", fitted.solver.pump_set, *duty, case.fluid.density
    )
    watts = electric_power(running, *motors(fitted, assessment.ratings), drive=method == "speed").item()
    kwh = float(money.kilowatt_hours(watts, case.economics.hours / HOUR))
    failed = " ".join(f"{check.name}: {check.message}" for check in checks if check.status == "fail")
    shaft = float((running.shaft_power * running.counts).sum())
    return Fit(candidate.name, failed, ratio, assessment, tuple(warnings), shaft, kwh, kwh * price)
