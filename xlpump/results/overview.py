"""The answers, the verdict and the checks, as a live workbook shows them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from xlpump.circuit.assessment import Assessment, Governing
from xlpump.circuit.checks import STATUSES, Check
from xlpump.errors import joined
from xlpump.results.figures import Figure, plain_number
from xlpump.results.lookup import TEXT_PIECE, CaseResults
from xlpump.results.result import Result, assessment_of
from xlpump.results.tree import verdict
from xlpump.results.troubles import sentence
from xlpump.units import System

_MOST_NAMED = 3
_IN_THE_BANNER, _TWO_LINES = 150, 190  # letters
_ASKED_FIRST = ("curve", "efficiency curve", "NPSHR", "minimum flow")


def cut(text: str) -> str:
    """To what one cell of an array can hold."""
    return text if len(text) <= TEXT_PIECE else f"{text[: TEXT_PIECE - 1]}…"


def _where(governing: Governing, extreme: str) -> str:
    """In the few words that a tile has room for."""
    condition, point = governing.candidates[governing.chosen].condition, governing.point.name.removeprefix("the ")
    if math.isnan(governing.value):
        return ""
    if scenario := governing.point.case.scenario:
        return f'{extreme}, in "{scenario}"'
    return f"at {next(iter(condition.parts), point)}"


def _tile(results: CaseResults, figure: Figure | None, note: str) -> dict[str, Any]:
    value = figure and plain_number(results.display.from_si(*figure))
    if figure is None or value is None:
        return {"value": None, "unit": None, "note": None}
    return {"value": value, "unit": results.display.label(figure.kind), "note": note}


def motor_units(standard: str) -> System:
    return System.US if standard == "NEMA" else System.SI


def _motor(results: CaseResults, is_estimate: bool) -> dict[str, Any]:
    """A standard size is in its standard's unit."""
    case = results.assessment.case
    figure = results.find("pumps.#1.estimate.motor" if is_estimate else "pumps.#1.motor_needed")
    standard = next((each.motor_standard for each in results.assessment.ratings), "")
    system = motor_units(standard)
    if not (value := figure and plain_number(system.from_si(*figure))):
        return _tile(results, None, "")
    whose = ", first pump" if len(case.pumps) > 1 else ", each" if case.pump_count > 1 else ""
    note = f"{'estimate' if is_estimate else 'needed'}, {standard} size{whose}"
    if not case.driver.standard and results.display.label(figure.kind) != system.label(figure.kind):
        note = f"{'estimate, ' if is_estimate else ''}{standard}; {'IEC' if standard == 'NEMA' else 'NEMA'} is on Pump"
    return {"value": round(value, 2), "unit": system.label(figure.kind), "note": note}


def tiles(results: CaseResults) -> dict[str, Any]:
    assessment, find = results.assessment, results.find
    head, npsha, power = (assessment.governing[key] for key in ("head", "npsha", "brake_power"))
    estimate = find("estimate")
    if estimate:
        each = ", each" if assessment.case.pump_count > 1 else ""
        efficiency = f"estimate, at {results.number('estimate.efficiency') * 100:.0f} %{each}"
        brake_power = _tile(results, estimate["brake_power"], efficiency)
    else:
        brake_power = _tile(results, find("governing.brake_power.value"), _where(power, "highest"))
    normal = find("normal.flow")
    flow_note = f"normal {results.display.show(*normal)}" if normal else "at the operating point"
    return {
        "flow": _tile(results, find("duty.flow"), flow_note),
        "head": _tile(results, find("governing.head.value"), _where(head, "highest")),
        "npsha": _tile(results, find("governing.npsha.after_allowance"), _where(npsha, "lowest")),
        "power": brake_power,
        "motor": _motor(results, bool(find("pumps.#1.estimate"))),
    }


def estimate_in_words(results: CaseResults) -> str:
    if not (estimate := results.find("estimate")) or math.isnan(estimate["brake_power"].value):
        return ""
    efficiency, power = (results.display.show(*estimate[key]) for key in ("efficiency", "brake_power"))
    return f"Estimate, until there is a vendor: {power} at {efficiency}"


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return joined([*names[:_MOST_NAMED], f"{more} more"] if more > 1 else names)


def _named(checks: Sequence[Check]) -> str:
    return _some([each.title for each in checks])


def _asked_of_the_vendor(result: Result) -> list[str]:
    return [
        *(each for each in _ASKED_FIRST if each in result.ask_vendor),
        *(each for each in result.ask_vendor if each not in _ASKED_FIRST),
    ]


def _has_no_friction(assessment: Assessment) -> bool:
    case = assessment.case
    has_lines = any(line.pipes or line.equipment for line in case.lines.values())
    return not (has_lines or case.duty_is_stated or math.isnan(case.discharge.pressure))


def _reason(check: Check) -> str:
    return f"Warning{f', {check.condition}' if check.condition else ''}: {check.finding}"


def verdict_in_words(result: Result, still_needed: str) -> dict[str, str]:
    """While an input is still needed, no check is counted."""
    failed, warned, open_, passed = map(result.checks.with_status, ("fail", "warn", "not_checked", "pass"))
    if still_needed and math.isnan(assessment_of(result).headline.balance.suction_pressure):
        warned = []  # they would only repeat what is needed
    no_friction = _has_no_friction(assessment_of(result))
    parts = [still_needed, "There are no pipes yet, so the head has no friction in it." if no_friction else ""]
    if failed:
        parts.append(f"Fails: {_named(failed)}.")
    reason = _reason(warned[0]) if len(warned) == 1 and warned[0].value is None else ""
    if reason and not still_needed and len(" ".join([*parts, reason])) < _IN_THE_BANNER:
        parts.append(reason)
    elif warned:
        parts.append(f"{'Warning' if len(warned) == 1 else 'Warnings'}: {_named(warned)}.")
    if not any(parts):
        count = "1 check passes" if len(passed) == 1 else f"{len(passed)} checks pass"
        parts.append(f"{count}." if open_ else f"All {count}.")
    if open_ and not (still_needed or no_friction or (failed and warned)):
        wanted, withheld = _asked_of_the_vendor(result), [each for each in open_ if not each.needs]
        if withheld or not wanted:
            parts.append(f"Not checked: {_named(withheld or open_)}.")
        else:
            parts.append(f"Still needed from the vendor: {_some(wanted)}.")
    tone = "FAIL" if failed else "WARN" if warned or still_needed or no_friction else "OPEN" if open_ else "PASS"
    return {"text": cut(" ".join(filter(None, parts))), "tone": tone}


def check_row(check: Check) -> dict[str, Any]:
    value, limit, unit = check.shown
    # Figures say what was found. Without them, or where there is more to it, the sentence does.
    says_more = value is None or (check.status != "pass" and len(check.finding + (check.advice or "")) < _TWO_LINES)
    found = check.finding if says_more and not (check.status == "not_checked" and check.needs and check.advice) else ""
    others = f"({len(check.others)} more like it.)" if check.others and check.status != "pass" else ""
    return {
        "title": f"{check.title}, {unit}" if unit else check.title,
        "value": value,
        "limit": limit,
        "margin": check.margin,
        "verdict": verdict(check.status),
        "condition": sentence(check.condition or ""),
        "advice": cut(" ".join(filter(None, [found, check.advice, others]))),
    }


def _waiting(result: Result) -> Iterator[Check]:
    """One line for all the checks that only wait for an input."""
    for title, needed in (
        ("Still needed from you", result.still_needed),
        ("Still needed from the vendor", _asked_of_the_vendor(result)),
    ):
        if needed:
            yield Check("", "not_checked", sentence(f"{joined(needed)}."), title)


def checks_by_gravity(result: Result) -> list[Check]:
    """Within each status, the nearest to its limit first."""
    own_lines = (each for each in result.checks.that_apply if not (each.status == "not_checked" and each.needs))
    return sorted(
        (*_waiting(result), *own_lines),
        key=lambda check: (STATUSES.index(check.status), math.inf if check.margin is None else check.margin),
    )


def check_rows(result: Result) -> list[dict[str, Any]]:
    return [check_row(check) for check in checks_by_gravity(result)]


def closest(result: Result) -> list[Check]:
    """Those that have a margin. One that is on its limit by design says nothing."""
    measured = (each for each in checks_by_gravity(result) if each.margin is not None)
    return [each for each in measured if each.status != "pass" or (each.margin or 0) > 1e-6]


def closest_rows(result: Result) -> list[dict[str, Any]]:
    return [check_row(check) for check in closest(result)]
