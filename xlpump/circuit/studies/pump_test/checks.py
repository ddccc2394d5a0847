"""The checks of a test. They are the same data as a case's, but no ordinary report makes them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from xlpump.circuit.checks.check import Check, as_check
from xlpump.circuit.checks.findings import (
    STATUSES,
    Facts,
    Finding,
    Findings,
    Measure,
    Rule,
    at_least,
    at_most,
    between,
)
from xlpump.circuit.checks.needs import Need, asking_for
from xlpump.circuit.model.pump_test import GRADES, NFPA
from xlpump.circuit.studies.pump_test.study import ROUNDING, PumpTestStudy
from xlpump.hydraulics import NAN
from xlpump.units import Kind
from xlpump.units.kinds import EFFICIENCY, FLOW, HEAD, POWER, SPEED

_HEADS_AGREE = 0.02
_BEST_EFFICIENCY = 0.95  # that any pump has
_TOO_LOW = "Check the readings and the impeller, and take it up with the vendor."
_TOO_HIGH = "Check that the guarantee is the one that was ordered, or have the impeller trimmed."
_ONE_BAR = "The curve meets the other bar of the cross. See whether the order asks for one bar or for both."
_WORN = "Look at the wear rings and the impeller, and for air or cavitation."
_CURVE = Need("pump.curve", "curve", True)
_TEST_LIQUID = Need("test.sg", "test liquid's specific gravity", False)
_NEAR_THE_DUTY = 0.7  # of its flow: below this, power from amperes is too rough to hold against the vendor's
_TOO_GOOD = 1.15  # times the vendor's efficiency

Judge = Callable[[PumpTestStudy], Findings]
RULES: list[Rule] = []


def _rule(title: str) -> Callable[[Judge], Judge]:
    def declare(findings: Judge) -> Judge:
        RULES.append(Rule(f"test_{findings.__name__.lstrip('_')}", title, findings))
        return findings

    return declare


def _to_give(key: str, words: str) -> Need:
    return Need(f"test.{key}", words, False)


def _open(words: str, *needs: Need, advice: str = "", measure: Measure | None = None) -> Finding:
    return Facts(needed=needs).not_checked(True, words, advice=asking_for(needs) or advice, measure=measure)


def _compared(facts: Facts, measure: Measure, words: str, advice: str, or_else: str = "fail") -> Findings:
    return facts.compare(measure, words, advice, or_else, rounding=ROUNDING * np.abs(measure.limit))


def _within(value: float, wanted: float, tolerance: float, kind: Kind) -> Measure:
    return between(value, wanted * (1 - tolerance), wanted * (1 + tolerance), kind)


def _is_met(measure: Measure) -> bool:
    return bool(measure.room >= -ROUNDING * np.abs(measure.limit))


def _not_measured(study: PumpTestStudy, flow: float) -> Finding:
    if not len(study.head.flows):
        return _open("No point is at an allowed speed.", advice="See Test speed.")
    words = "At the pump's speed, the points don't show the curve at {flow:flow}."
    advice = "Measure a point at that flow, or a close one to each side of it."
    return Facts(flow=flow).not_checked(True, words, advice=advice)


def _no_guarantee(study: PumpTestStudy) -> Finding | None:
    wanted = study.guarantee
    needs = [
        _to_give(f"guaranteed_{key}", f"guaranteed {key}")
        for key in ("flow", "head")
        if math.isnan(getattr(wanted, key))
    ]
    if study.guarantee_is_for_a_thicker_liquid and needs:
        return _open("The case's duty is on a viscous liquid, and a test on water is held to another.", *needs)
    return _open("There is no guarantee to hold the test to.", *needs) if needs else None


def _no_power(study: PumpTestStudy) -> Finding | None:
    if study.powers.needs:
        return _open("The shaft power can't be worked out yet.", *study.powers.needs)
    if np.isnan(study.powers.shaft).all():
        return _open("The readings have no power.", advice="Add shaft power, torque, motor kW, or volts and amperes.")
    return None


@_rule("Test speed")
def _speed(study: PumpTestStudy) -> Findings:
    if np.isnan(study.speeds).all():
        words = "The readings have no speed, so each point is taken to be at the pump's."
        yield _open(words, advice="Measure it: 1 % of speed is 2 % of head.")
        return
    low, high = (each * study.pump.speed for each in study.speed_range)
    nearest = min((between(each, low, high, SPEED) for each in study.speeds), key=lambda each: float(each.margin))
    left_out = int(np.isnan(study.points.flow).sum())
    facts = Facts(low=low, high=high, which=f"{left_out} points have" if left_out > 1 else "One point has")
    words = "A point is at {value}, and a test may run at {low:speed} to {high:speed}."
    yield facts.passes(not left_out, words, nearest)
    yield facts.fails(bool(left_out), words + " {which} no figures for that.", "Test nearer the rated speed.", nearest)


@_rule("Test readings")
def _readings(study: PumpTestStudy) -> Findings:
    readings, heads, facts = study.readings, study.heads, Facts()
    for remark in (each for each in readings.reading.remarks if each.matters):
        yield Facts(text=str(remark).rstrip(".")).warns(True, "In the readings, {text}.", "")
    if heads.from_gauges and np.isnan(heads.velocity).all():
        words = "The heads leave out the velocity heads, because the bores at the gauges aren't known."
        needs = [_to_give(f"{side}_bore", f"{side} bore") for side in ("suction", "discharge")]
        yield Facts(needed=needs).warns(True, words, "Give the two bores, even if they are equal.")
    gaps = abs(readings.get("head") - heads.total)
    if (gaps > _HEADS_AGREE * heads.total.max()).any():
        at = int(np.nanargmax(gaps))
        yield Facts(place=readings.places[at], own=heads.total[at], stated=readings.get("head")[at]).warns(
            True,
            "In {place} the gauges give {own:head}, which is used, and the record says {stated:head}.",
            "Check the bores, the gauges' heights and the test liquid.",
        )
    best = float(np.fmax.reduce(study.as_measured.efficiency))
    yield Facts(best=best).warns(
        best > _BEST_EFFICIENCY, "An efficiency of {best:share} is hard to believe.", "Check the instruments and units."
    )
    yield Facts(density=float(readings.density.mean()), needed=[_TEST_LIQUID]).warns(
        study.liquid_is_in_doubt,
        "The test is taken to be on the case's liquid, of {density:density}, though a shop tests on water.",
        "Give the test liquid's specific gravity.",
    )
    yield facts.passes(True, "The readings were understood, and don't contradict each other.")


def _head_bar(study: PumpTestStudy) -> Measure:
    wanted, tolerance = study.guarantee, study.limit("head_tolerance")
    if study.case.test.standard == NFPA:
        return at_least(study.head(wanted.flow), wanted.head * (1 - tolerance), HEAD)
    return _within(study.head(wanted.flow), wanted.head, tolerance, HEAD)


def _flow_bar(study: PumpTestStudy) -> Measure:
    wanted = study.guarantee
    return _within(study.head.crossing(wanted.head, 0.0, wanted.flow), wanted.flow, study.limit("flow_tolerance"), FLOW)


def _short_already(study: PumpTestStudy, flow: float, least: float) -> Finding | None:
    """A curve that ends below a head won't rise to it at a higher flow."""
    curve = study.head
    if not (len(curve.flows) and curve.flows[-1] < flow and curve.values[-1] < least):
        return None
    return Facts(last=curve.flows[-1], flow=flow).fails(
        True,
        "The head is down to {value} at {last:flow}, and must be {limit} or more at {flow:flow}.",
        _TOO_LOW,
        at_least(curve.values[-1], least, HEAD),
    )


def _head_in_the_field(study: PumpTestStudy) -> Findings:
    if not study.wear:
        yield _no_wear(study)
        return
    flows, tolerance = study.head.flows, study.limit("head_tolerance")
    vendors = np.asarray(study.vendor_head(flows))
    with np.errstate(all="ignore"):
        shares = study.head.values / vendors
    lowest, highest = int(np.nanargmin(shares)), int(np.nanargmax(np.where(vendors > 0, shares, NAN)))
    words = "At {flow:flow} the head is {value}, and the vendor's curve gives {vendor:head}."
    facts = Facts(flow=flows[lowest], vendor=vendors[lowest])
    least = at_least(study.head.values[lowest], vendors[lowest] * (1 - tolerance), HEAD)
    yield from _compared(facts, least, words + " The least allowed is {limit}.", _WORN)
    most = at_most(study.head.values[highest], vendors[highest] * (1 + tolerance), HEAD)
    advice = "Check the readings, and that the curve is for this impeller and speed."
    yield Facts(flow=flows[highest], vendor=vendors[highest]).warns(not _is_met(most), words, advice, most)
    for flow in flows[np.isnan(vendors) & (flows > study.wear.flow)][:1]:
        yield Facts(flow=flow, head=study.head(flow)).warns(
            True,
            "The point of {head:head} at {flow:flow} is past the end of the vendor's curve, and is not judged.",
            "Ask the vendor whether the pump may run there.",
        )


def _no_wear(study: PumpTestStudy) -> Finding:
    if not study.vendor:
        return _open("With no standard the test is held to the vendor's curve, and the case has none.", _CURVE)
    if not len(study.head.flows):
        return _not_measured(study, NAN)
    return _open("No point with a flow lies within the vendor's curve.", advice="Check the flow and its unit.")


@_rule("Head")
def _head(study: PumpTestStudy) -> Findings:
    if not study.case.test.standard:
        yield from _head_in_the_field(study)
        return
    wanted, measure = study.guarantee, _head_bar(study)
    if math.isnan(measure.value + measure.limit):
        least = wanted.head * (1 - study.limit("head_tolerance"))
        yield _no_guarantee(study) or _short_already(study, wanted.flow, least) or _not_measured(study, wanted.flow)
        return
    side = "least" if measure.sense > 0 else "most"
    facts = Facts(flow=wanted.flow, head=wanted.head, side=side)
    words = "At {flow:flow} the head is {value}, for a guarantee of {head:head}. The {side} allowed is {limit}."
    if _is_met(_flow_bar(study)):
        yield from _compared(facts, measure, words, _ONE_BAR, "warn")
    else:
        yield from _compared(facts, measure, words, _TOO_LOW if measure.sense > 0 else _TOO_HIGH)


@_rule("Flow")
def _flow(study: PumpTestStudy) -> Findings:
    if "flow_tolerance" not in study.limits:
        return
    if lacking := _no_guarantee(study):
        yield lacking
        return
    wanted, measure, other = study.guarantee, _flow_bar(study), _head_bar(study)
    is_low = other.value < wanted.head
    status, advice = ("warn", _ONE_BAR) if _is_met(other) else ("fail", _TOO_LOW if is_low else _TOO_HIGH)
    end = wanted.flow * (1 + study.limit("flow_tolerance") * (-1 if is_low else 1))
    facts = Facts(flow=wanted.flow, head=wanted.head, side="least" if measure.sense > 0 else "most", end=end)
    if not math.isnan(measure.value):
        words = "At {head:head} the flow is {value}, for a guarantee of {flow:flow}. The {side} allowed is {limit}."
        yield from _compared(facts, measure, words, "Measure more points." if np.isnan(other.value) else advice, status)
    elif math.isnan(other.value + study.head(end)):
        yield _not_measured(study, wanted.flow if math.isnan(other.value) else end)
    else:
        yield facts.finding(status, True, "The curve doesn't cross {head:head} from {flow:flow} to {end:flow}.", advice)


def _flow_for_power(study: PumpTestStudy) -> float:
    """ISO 9906 reads efficiency and power on the line from the origin, and the others at the guaranteed flow."""
    if not study.case.test.standard:
        return study.wear.flow if study.wear else NAN
    return study.flow_on_the_line if study.case.test.standard in GRADES else study.guarantee.flow


def _unready(study: PumpTestStudy) -> Finding | None:
    """Why there is no power or efficiency to judge."""
    if not (study.case.test.standard or study.wear):
        return _no_wear(study)
    if lacking := (_no_guarantee(study) if study.case.test.standard else None) or _no_power(study):
        return lacking
    flow = _flow_for_power(study)
    if math.isnan(flow) and not math.isnan(study.head(study.guarantee.flow)):
        words = "The points don't reach the line from the origin through the guarantee, where it is read."
        return _open(words, advice="Measure a point to each side of the guaranteed flow.")
    if math.isnan(study.efficiency(flow)):
        return _not_measured(study, study.guarantee.flow if math.isnan(flow) else flow)
    return None


@_rule("Efficiency")
def _efficiency(study: PumpTestStudy) -> Findings:
    if "efficiency_tolerance" not in study.limits:
        return
    if lacking := _unready(study):
        yield lacking
        return
    flow, wear = _flow_for_power(study), study.wear
    wanted = wear.vendor_efficiency if wear else study.guarantee.efficiency
    measure = at_least(study.efficiency(flow), wanted * (1 - study.limit("efficiency_tolerance")), EFFICIENCY)
    facts = Facts(flow=flow, wanted=wanted, whose="the vendor's" if wear else "a guarantee of")
    words = "At {flow:flow} the efficiency is {value}, for {whose} {wanted:share}."
    if math.isnan(wanted):
        need = Need("pump.curve.efficiency", "efficiency curve", True)
        need = need if wear else Need("pump.efficiency", "guaranteed efficiency", True)
        yield _open("The efficiency is {value}, and there is none to hold it to.", need, measure=measure)
    elif math.isnan(measure.limit):
        facts.values["needed"] = needs = [_to_give("efficiency_tolerance", "agreed tolerance on efficiency")]
        words += " No public figure was found for its tolerance."
        yield facts.not_checked(True, words, advice=asking_for(needs), measure=measure)
    else:
        yield from _compared(facts, measure, words + " The least allowed is {limit}.", _WORN if wear else _TOO_LOW)
        yield from _efficiency_in_the_field(study, flow) if wear else ()


def _efficiency_in_the_field(study: PumpTestStudy, duty: float) -> Findings:
    """At the points other than the duty, and too good to be true at any."""
    for flow in study.head.flows[study.head.flows >= _NEAR_THE_DUTY * duty]:
        found, vendors = study.efficiency(flow), float(study.vendor_efficiency(flow))
        least = at_least(found, vendors * (1 - study.limit("efficiency_tolerance")), EFFICIENCY)
        facts, words = (
            Facts(flow=flow, vendors=vendors),
            "At {flow:flow} the efficiency is {value}, for the vendor's {vendors:share}.",
        )
        yield facts.warns(least.room < -ROUNDING, words, _WORN, least)
        yield facts.warns(found > _TOO_GOOD * vendors, words, "Check the readings, and the curve's units.", least)


@_rule("Power")
def _power(study: PumpTestStudy) -> Findings:
    if "power_tolerance" not in study.limits:
        return
    if lacking := _unready(study):
        yield lacking
        return
    flow, wear = _flow_for_power(study), study.wear
    wanted = float(study.vendor_power(flow)) if wear else study.guarantee.power
    measure = at_most(study.power(flow), wanted * (1 + study.limit("power_tolerance")), POWER)
    if math.isnan(wanted):
        need = Need("pump.curve.power", "power curve", True)
        need = need if wear else _to_give("guaranteed_power", "guaranteed power, or the pump's efficiency")
        yield _open("The power is {value}, and there is none to hold it to.", need, measure=measure)
        return
    facts = Facts(flow=flow, wanted=wanted, whose="the vendor's" if wear else "a guarantee of")
    words = "At {flow:flow} the power is {value}, for {whose} {wanted:power}. The most allowed is {limit}."
    yield from _compared(facts, measure, words, _WORN if wear else _TOO_LOW)


@_rule("Shutoff head")
def _shutoff(study: PumpTestStudy) -> Findings:
    if not study.limits.keys() & {"shutoff_tolerance", "max_shutoff_ratio"}:
        return
    wanted, found = study.guarantee, study.shutoff_head
    highest = at_most(found, wanted.head * study.limit("max_shutoff_ratio"), HEAD)
    if lacking := _no_guarantee(study):
        yield lacking
    elif math.isnan(found):
        yield _open("No point is at shutoff.", advice="Measure one with the valve closed.")
    else:
        facts = Facts(share=found / wanted.head)
        words = "At shutoff the head is {value}, or {share:share} of the rated. The most allowed is {limit}."
        yield from _compared(facts, highest, words, "Take it up with the vendor, and check the design pressure.")
    if "shutoff_tolerance" in study.limits and not lacking and not math.isnan(found):
        measure = _within(found, wanted.shutoff_head, study.limit("shutoff_tolerance"), HEAD)
        if math.isnan(wanted.shutoff_head):
            need = _to_give("guaranteed_shutoff_head", "guaranteed shutoff head, or the vendor's curve")
            yield _open("At shutoff the head is {value}, and there is none to hold it to.", need, measure=measure)
        facts = Facts(wanted=wanted.shutoff_head, side="least" if measure.sense > 0 else "most")
        words = "At shutoff the head is {value}, for a guarantee of {wanted:head}. The {side} allowed is {limit}."
        yield from _compared(facts, measure, words, _TOO_LOW)


@_rule("Head at overload")
def _overload(study: PumpTestStudy) -> Findings:
    keys = "overload_flow_ratio", "overload_head_ratio"
    if not study.limits.keys() & keys:
        return
    if lacking := [_to_give(key, key.replace("_", " ")) for key in keys if key not in study.limits]:
        yield _open("The overload takes both its flow and its head.", *lacking)
        return
    wanted = study.guarantee
    flow, least = wanted.flow * study.limit(keys[0]), wanted.head * study.limit(keys[1])
    least *= 1 - study.limit("head_tolerance") if study.case.test.standard == NFPA else 1
    if math.isnan(study.head(flow) + least):
        yield _no_guarantee(study) or _short_already(study, flow, least) or _not_measured(study, flow)
        return
    facts = Facts(flow=flow, share=study.head(flow) / wanted.head)
    words = "At {flow:flow} the head is {value}, or {share:share} of the rated. The least allowed is {limit}."
    yield from _compared(facts, at_least(study.head(flow), least, HEAD), words, "Check the suction. " + _TOO_LOW)


def _findings(study: PumpTestStudy, rule: Rule) -> Findings:
    """No verdict is given on a density that is in doubt."""
    takes_density = rule.findings in (_efficiency, _power) or (
        study.heads.from_gauges and rule.findings not in (_speed, _readings)
    )
    findings = [each for each in rule.findings(study) if each.holds]
    if takes_density and study.liquid_is_in_doubt and any(each.status != "not_checked" for each in findings):
        yield _open("It rests on the test liquid, which isn't stated.", _TEST_LIQUID)
    else:
        yield from findings


def _checks(study: PumpTestStudy) -> Iterator[Check]:
    def made(rule: Rule, finding: Finding, others: list[Check]) -> Check:
        needed = finding.facts.values.get("needed", ())
        return as_check(rule, study.assessment.envelope.normal, finding, study.case.units, needed, others=others)

    for rule in RULES:
        if found := sorted(_findings(study, rule), key=_gravity):
            first, *rest = (each for each in found if each.status == found[0].status)
            others = [] if first.status == "pass" else [made(rule, each, []) for each in rest]
            yield made(rule, first, others)


def _gravity(finding: Finding) -> int:
    return STATUSES.index(finding.status)


def run_test_checks(study: PumpTestStudy) -> list[Check]:
    return list(_checks(study))
