"""The engineering behind a figure, in words: the head is this much static, this much pressure and this much loss."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import Floats, heads
from xlpump.results import overview
from xlpump.results.lookup import CaseResults
from xlpump.results.points import npshr_of
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, HEAD, POWER
from xlpump.units.kinds import VESSEL_PRESSURE as GAUGE

_AT_A_POINT = re.compile(r"(?:scenarios\.#(\d+)\.)?(minimum|normal|rated|duty|operating_point)\.(\w+)")
_GOVERNING = re.compile(r"(?:governing|sheets\.tiles)\.(head|npsha|brake_power|power)\b")
_CHECK = re.compile(r"sheets\.(checks|closest)\.#(\d+)\.")


def _sum(total: str, parts: dict[str, Floats], point: Point) -> str:
    show = point.case.display.show
    lines = [
        f"  {'−' if value < 0 else '+'} {show(abs(float(value)), HEAD)}  {words}" for words, value in parts.items()
    ]
    return "\n".join([total, *lines])


def _head(owner: Assessment, point: Point, where: str) -> str:
    case, balance = point.case, point.balance
    show, density = case.display.show, case.fluid.density
    total = f"The head is {show(balance.head, HEAD)} {where}, for {show(balance.flow, FLOW)}:"
    if case.network:
        by = f' Line "{point.governing_line}" takes the most.' if point.governing_line else ""
        return f"{total[:-1]}.{by} The Pressure balance sheet has the static head and the losses to each destination."
    source, delivery = case.suction, case.discharge
    if math.isnan(delivery.pressure + source.pressure):
        return f"{total} it is stated, not calculated."
    levels = f"{show(source.elevation, HEAD)} to {show(delivery.elevation, HEAD)}"
    pressures = f"{show(source.pressure, GAUGE)} to {show(delivery.pressure, GAUGE)}"
    parts = {
        f"static, from a level of {levels}": delivery.elevation - source.elevation,
        f"pressure, from {pressures}": heads.head(delivery.pressure - source.pressure, density),
        "loss on the suction side": heads.head(balance.suction_drop, density),
        "loss in the discharge pipes": heads.head(delivery.pipe_drop(balance.delivered_flow, case.fluid), density),
    }
    for item in delivery.equipment:
        words = f"loss in {item.name or 'the ' + item.kind.replace('_', ' ').replace('other', 'other equipment')}"
        parts[words] = parts.get(words, 0.0) + heads.head(item.drop(balance.delivered_flow, case.fluid), density)
    return _sum(total, parts, point)


def _npsha(owner: Assessment, point: Point, where: str) -> str:
    case, balance, show = point.case, point.balance, point.case.display.show
    total = f"The NPSH available is {show(balance.npsha, HEAD)} {where}, for {show(balance.flow, FLOW)}:"
    vapor, density = show(case.vapor_pressure, kinds.VAPOR_PRESSURE), case.fluid.density
    if case.network:
        said = f"{total} the pressure at the pump's inlet, less the vapor pressure of {vapor}, as a head."
    elif math.isnan(case.suction.pressure) or balance.npsha == case.duty.npsha:
        said = f"{total} it is stated, not calculated."
    else:
        parts = {
            f"pressure in the vessel, {show(case.suction.pressure, kinds.VAPOR_PRESSURE)}": heads.head(
                case.suction.pressure, density
            ),
            f"vapor pressure, {vapor}": -heads.head(case.vapor_pressure, density),
            "level of the liquid against the pump": case.suction.elevation,
            "loss on the suction side": -heads.head(balance.suction_drop, density),
        }
        said = _sum(total, parts, point)
    if abs(float((usable := owner.usable_npsha(point)) - balance.npsha)) > 1e-6:
        said += f"\nAt the lowest level, and after any allowance, {show(usable, HEAD)} is left."
    if not math.isnan(npshr := npshr_of(point)):
        said += f"\nThe pump needs {show(npshr, HEAD)}, or {show(case.required_npsha(npshr), HEAD)} with the margin."
    return said


def _power(owner: Assessment, point: Point, where: str) -> str:
    case, show = point.case, point.case.display.show
    if math.isnan(point.brake_power):
        return "The power is not known until the pump has an efficiency, or a curve with one."
    lines = [f"The brake power is {show(point.brake_power, POWER)} {where}: density × g × flow × head / efficiency."]
    for index, pump in case.running:
        duty, whose = point.duties[index], f"each of {pump.count} pumps" if pump.count > 1 else case.pump_label(index)
        figures = (
            show(case.fluid.density, kinds.DENSITY),
            "g",
            show(duty.flow, FLOW),
            show(np.fmax(duty.head, duty.head_needed), HEAD),
        )
        lines.append(f"  {' × '.join(figures)} / {show(duty.efficiency, kinds.EFFICIENCY)}, for {whose}")
    if len(case.running) == 1 and case.pump_count == 1 and duty.head > point.balance.head * 1.001:
        lines.append(
            f"That head is the curve's. The system takes {show(point.balance.head, HEAD)}, and a valve the rest."
        )
    return "\n".join(lines)


def _flow(owner: Assessment, point: Point, where: str) -> str:
    case, show = point.case, point.case.display.show
    if point is owner.operating:
        return f"The pump's curve crosses the system's at this flow.\n{_head(owner, point, where)}"
    said = f"The flow through the pumps is {show(point.balance.flow, FLOW)} {where}."
    if point is owner.duty("rated") and (normal := owner.duty("normal")):
        margin = show(case.rated_share - 1, kinds.RATE)
        said += f" It is the normal flow of {show(normal.balance.delivered_flow, FLOW)}, with a margin of {margin}."
    if (returned := point.balance.flow - point.balance.delivered_flow) > 1e-9:
        said += f" Of it, {show(returned, FLOW)} returns to the suction."
    return said


_TOPICS: dict[str, Callable[[Assessment, Point, str], str]] = {
    "head": _head,
    "npsha": _npsha,
    "usable_npsha": _npsha,
    "brake_power": _power,
    "flow": _flow,
}


def _motor(results: CaseResults) -> str:
    show, highest = results.display.show, results.find("pumps.#1.max_power")
    if results.find("pumps.#1.estimate"):
        return _estimate(results)
    on_curve = "anywhere on its curve" if any(results.assessment.solver.curves) else "at any duty"
    return (
        f"The pump takes at most {show(*highest)}, {on_curve} and in any condition. The motor is the next standard"
        f" size above that with its margin: {show(*results.find('pumps.#1.motor_needed'))}."
    )


def _estimate(results: CaseResults) -> str:
    figures = {key: results.display.show(*each) for key, each in results.find("estimate").items()}
    return (
        f"This is an estimate. A pump of this flow and head is likely to reach {figures['efficiency']},"
        f" and so to take {figures['brake_power']} at rated flow, and a motor of {figures['motor']}. No check rests on"
        " it. Type the vendor's efficiency or curve on the Pump sheet."
    )


def _check(results: CaseResults, listing: str, number: int) -> str:
    listed = (overview.checks_by_gravity if listing == "checks" else overview.closest)(results.result)
    return "\n".join(
        message for check in listed[number - 1 : number] for message in (f"{check.title}:", *check.messages)
    )


def explanation(results: CaseResults, key: str) -> str:
    """Of the figure that has this key. It is empty where there is nothing to add to its label."""
    assessment = results.assessment
    key = re.sub(r"^chosen\.|\.shown$", "", key).replace("sheets.tiles.flow", "duty.flow")
    if found := _CHECK.match(key):
        return _check(results, found[1], int(found[2]))
    if key.startswith("sheets.verdict"):
        return "\n\n".join(
            f"{each.title}: {each.message}" for each in results.result.checks.that_apply if each.status != "pass"
        )
    if key.startswith(("sheets.tiles.motor", "pumps.#1.motor_needed")):
        return _motor(results)
    if key.startswith(("sheets.tiles.power", "sheets.estimate")) and results.find("estimate"):
        return _estimate(results)
    if found := _GOVERNING.match(key):
        topic = found[1].replace("brake_", "").replace("power", "brake_power")
        governing = assessment.governing[topic]
        if math.isnan(governing.value):
            return ""
        extreme = f"It is the {'lowest' if topic == 'npsha' else 'highest'} in any condition."
        return f"{_TOPICS[topic](governing.owner, governing.point, governing.words)}\n{extreme}"
    if (found := _AT_A_POINT.match(key)) and found[3] in _TOPICS and results.find(found[0]) is not None:
        owner = assessment.scenarios[int(found[1]) - 1] if found[1] else assessment
        point = owner.operating if found[2] == "operating_point" else owner.duty(found[2]) or owner.headline
        assert point is not None
        condition = next((each for each in owner.envelope.conditions if each.solver.case is point.case), None)
        return _TOPICS[found[3]](owner, point, f"at {point.name} {condition.words if condition else ''}".strip())
    return ""
