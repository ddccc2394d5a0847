"""A test's verdict, notes and chart lines, as both its report and its template show them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.pump_test import GRADES, NFPA
from xlpump.circuit.studies.pump_test.limits import FOR_A_SMALL_PUMP, standard_title
from xlpump.circuit.studies.pump_test.study import PumpTestStudy
from xlpump.hydraulics import NAN, Array, Floats, given_or, power
from xlpump.hydraulics.constants import HOUR
from xlpump.results.pump_test import PumpTestResult, study_of
from xlpump.units import kinds

STEPS = 25


class Line(NamedTuple):
    flows: Array
    values: Array


def _known(flows: Floats | list[float], values: Floats | list[float]) -> Line:
    both = np.column_stack([flows, values])
    return Line(*both[np.isfinite(both).all(axis=1)].T)


def _drawn(ends: tuple[float, float], value: Callable[[Array], Floats]) -> Line:
    flows = np.linspace(*ends, STEPS)
    with np.errstate(all="ignore"):
        return _known(flows, value(flows))


def _cross(study: PumpTestStudy) -> Line:
    """Both bars, in one stroke."""
    flow, head = study.guarantee[:2]
    across, up = (float(given_or(study.limit(f"{key}_tolerance"), 0.0)) for key in ("flow", "head"))
    top = 0.0 if study.case.test.standard == NFPA else up
    flows = [flow * (1 - across), flow * (1 + across), flow, flow, flow]
    return _known(flows, [head, head, head, head * (1 - up), head * (1 + top)])


def _end_limits(study: PumpTestStudy) -> Line:
    wanted, limit = study.guarantee, study.limit
    eased = 1 - limit("head_tolerance") if study.case.test.standard == NFPA else 1
    return _known(
        [0, 0, 0, wanted.flow * limit("overload_flow_ratio")],
        [
            *(wanted.shutoff_head * (1 + sign * limit("shutoff_tolerance")) for sign in (-1, 1)),
            wanted.head * limit("max_shutoff_ratio"),
            wanted.head * limit("overload_head_ratio") * eased,
        ],
    )


def chart_lines(study: PumpTestStudy) -> dict[str, Line]:
    """By quantity and what it is, such as "head.points". One that a test doesn't have is empty."""
    points, wanted, head = study.points, study.guarantee, study.head
    measured = (head.flows[0], head.flows[-1]) if len(head.flows) > 1 else (NAN, NAN)
    vendors = tuple(map(float, study.vendor.flow_range())) if study.vendor else (NAN, NAN)

    def efficiency(flow: Array) -> Floats:
        return power.hydraulic_power(flow, head.drawn(flow), study.density) / study.power.drawn(flow)

    found = {}
    for name, drawn, vendor in (
        ("head", head.drawn, study.vendor_head),
        ("efficiency", efficiency, study.vendor_efficiency),
        ("power", study.power.drawn, study.vendor_power),
    ):
        found[f"{name}.points"] = _known(points.flow, getattr(points, name))
        found[f"{name}.curve"] = _drawn(measured, drawn)
        found[f"{name}.vendor"] = _drawn((vendors[0], vendors[1]), vendor)
        found[f"{name}.guarantee"] = _known([wanted.flow], [getattr(wanted, name) if study.case.test.standard else NAN])
    found["head.cross"] = _cross(study) if study.case.test.standard else _known([], [])
    found["head.limits"] = _end_limits(study)
    return found


def verdict(result: PumpTestResult) -> tuple[str, str]:
    """Its tone, and a sentence."""
    against = f"Against {standard_title(result.standard or '')}"
    if any(limit.source == FOR_A_SMALL_PUMP for limit in study_of(result).limits.values()):
        against += ", with the wider tolerances of a pump up to 10 kW"
    failed, warned, unmade, passed = map(result.checks.with_status, ("fail", "warn", "not_checked", "pass"))
    if not (failed or warned or unmade):
        return "PASS", f"{against}, all {len(passed)} checks pass."
    sentences = [
        f"{word}: {', '.join(each.title for each in found)}."
        for word, found in (("Fails", failed), ("Warns", warned), ("Not checked", unmade))
        if found
    ]
    return "FAIL" if failed else "WARN" if warned else "OPEN", " ".join([f"{against}.", *sentences])


def wear_in_words(result: PumpTestResult) -> str:
    study, wear = study_of(result), result.wear
    if not (wear and study.wear):
        return ""
    show, lost = study.case.display.show, study.wear.vendor_head - study.wear.head
    words = f"At {show(study.wear.flow, kinds.FLOW)} the head is {_by(show(abs(lost), kinds.HEAD), lost)} the vendor's"
    if wear.efficiency_lost is None or wear.yearly_kwh is None:
        return f"{words}."
    words += f", and the efficiency {_by(f'{100 * abs(wear.efficiency_lost):.1f} points', wear.efficiency_lost)} it."
    if wear.yearly_kwh < 0.5:
        return words
    where = " at the shaft" if math.isnan(study.pump.driver.efficiency) else ""
    words += f" That wastes {wear.yearly_kwh:,.0f} kWh{where} in a year of {study.case.economics.hours / HOUR:,.0f} h"
    if wear.yearly_cost is None:
        return f"{words}. Give the price of a kWh for its cost."
    return f"{words}, which costs {wear.yearly_cost:,.0f} at {study.kwh_price:g} a kWh."


def _by(amount: str, lost: float) -> str:
    return f"{amount} {'below' if lost >= 0 else 'above'}"


def method_in_words(study: PumpTestStudy) -> str:
    show, test = study.case.display.show, study.case.test
    sentences = [f"The test liquid is of {show(float(study.readings.density.mean()), kinds.DENSITY)}."]
    if not study.heads.from_gauges:
        sentences.append("Heads are as the readings give them.")
    elif np.isnan(study.readings.get("discharge_gauge_elevation", test.discharge_gauge_elevation)).all() and (
        np.isnan(study.readings.get("suction_gauge_elevation", test.suction_gauge_elevation)).all()
    ):
        sentences.append("Heads are from the gauges, which are taken to be level with each other.")
    else:
        sentences.append("Heads are from the gauges and their heights.")
    if study.powers.method:
        sentences.append(f"Shaft power is {study.powers.method}.")
    if test.standard in GRADES:
        sentences.append("Efficiency is read where the line from the origin through the guarantee cuts the curve.")
    return " ".join(sentences)
