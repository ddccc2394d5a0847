"""A result as the tree that cells look into, with what the sheets show besides. A branch may be a function."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from xlpump.circuit.assessment import Assessment, Governing
from xlpump.circuit.checks import STATUSES, TITLES, Check
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving.valves import throttled
from xlpump.hydraulics import NAN, only_where, power
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import LISTED
from xlpump.results import charts
from xlpump.results.balances import balances
from xlpump.results.checks import Checks
from xlpump.results.figures import Figure
from xlpump.results.part import tree_of
from xlpump.results.path_balance import PathBalance
from xlpump.results.points import sheet_point
from xlpump.results.result import Result, Scenario, assessment_of
from xlpump.results.sides import side_figures
from xlpump.units import kinds

LIQUID = {
    "temperature": ("fluid.temperature", kinds.TEMPERATURE),
    "sg": ("fluid.sg", kinds.SG),
    "density": ("fluid.density", kinds.DENSITY),
    "viscosity": ("fluid.viscosity", kinds.VISCOSITY),
    "vapor_pressure": ("vapor_pressure", kinds.VAPOR_PRESSURE),
}
# The inputs that have a default or another way in, and where the case has each.
_DERIVED = {
    "site_atmosphere": "atmosphere",
    **{f"fluid_{key}": source for key, (source, _) in LIQUID.items()},
    "flow_rated": "rated_flow",
    "suction_npsh_allowance": "suction.npsh_allowance",
    **{f"{side}_elevation": f"{side}.elevation" for side in ("suction", "discharge")},
    **{f"limits_{key}": f"limits.{key}" for key, field in schema.LIMITS.items() if field.number},
}


def verdict(status: str) -> str:
    """A status as a sheet shows it."""
    return "not checked" if status == "not_checked" else status.upper()


def _sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def _inputs(case: Description, prefix: str, fields: Mapping[str, schema.Field]) -> dict[str, Figure]:
    def used(name: str) -> float:
        return (
            attrgetter(_DERIVED[name])(case)
            if name in _DERIVED
            else case.given[name].value
            if name in case.given
            else NAN
        )

    return {key: Figure(used(prefix + key), field.number) for key, field in fields.items() if field.number}


def _pump(assessment: Assessment, index: int) -> dict[str, Any]:
    case, rating, duty = assessment.case, assessment.ratings[index], assessment.headline
    pump, driver, several = rating.pump, rating.pump.driver, len(case.pumps) > 1
    drawn = only_where(driver.electric, power.input_power(duty.duties[index].power, driver.efficiency))
    amperes = power.current(power.apparent_power(drawn, driver.power_factor), driver.voltage, int(driver.phases))
    title = f"Pump {pump.name or index + 1}" if several else "Each pump" if pump.count > 1 else "Pump"
    slowest, fastest = (only_where(pump.variable_speed, pump.speed * ratio) for ratio in pump.drive_range)
    delivery = (
        pump.delivery(duty.balance.differential_pressure, pump.speed_ratio(duty.speed_ratio)) if pump.displaces else NAN
    )
    return {
        "inputs": partial(_inputs, case, f"pump{index + 1}_", schema.PUMP),
        "min_speed": Figure(slowest, kinds.SPEED),
        "max_speed": Figure(fastest, kinds.SPEED),
        "delivery": Figure(delivery, kinds.FLOW),
        "max_differential_pressure": Figure(
            pump.relief_pressure - assessment.min_suction_pressure if pump.displaces else NAN, kinds.PRESSURE
        ),
        "electric_power": Figure(drawn, kinds.KILOWATTS),
        "current": Figure(amperes, kinds.CURRENT),
        "chart": partial(charts.pump_chart, assessment, index),
        "labels": {
            "title": f"{title} ({pump.count} running)" if pump.count != 1 and several else title,
            "npsh": f"NPSH at {case.pump_label(index)}",
            "head": "Head on the curve" if assessment.solver.curves[index] else "Head",
            "shutoff_head": "Shutoff head"
            + (", assumed" if pump.curve_is_assumed else "")
            + (" at highest speed" if pump.variable_speed else ""),
            "max_discharge_pressure": "Highest discharge pressure"
            if math.isnan(rating.shutoff_head)
            else "Shutoff pressure, highest suction",
            "max_power": "Highest brake power on the curve" if rating.curves else "Highest brake power",
        },
    }


def _liquid(assessment: Assessment) -> dict[str, Any]:
    cases = [condition.solver.case for condition in assessment.conditions if condition.firm]
    spreads = {key: np.array([attrgetter(source)(case) for case in cases]) for key, (source, _) in LIQUID.items()}
    return {
        key: {"lowest": Figure(values.min(), LIQUID[key][1]), "highest": Figure(values.max(), LIQUID[key][1])}
        for key, values in spreads.items()
    }


def _check(check: Check) -> dict[str, Any]:
    shown = {"verdict": verdict(check.status), "messages": " ".join(check.messages), "shown": check.shown._asdict()}
    return check.to_dict() | shown


def _checks(checks: Checks) -> list[dict[str, Any]]:
    """The gravest first. Those that don't apply come last, and are blank to a sheet that lists them."""
    unlisted = {"title": None, "verdict": None, "message": None, "messages": None}
    return [
        *map(_check, checks.that_apply),
        *(_check(each) | unlisted for each in checks.values() if not each.applies),
        *(_check(checks[name]) | unlisted | {"status": None} for name in TITLES if name not in checks),
    ]


def _summary(checks: Checks) -> dict[str, str]:
    return {status: ", ".join(check.title for check in checks.with_status(status)) or "None" for status in STATUSES}


def _governing(governing: Governing, valves: Sequence[str]) -> dict[str, Any]:
    return {
        "point": partial(sheet_point, governing.owner, governing.point, valves),
        "words": "Not known" if math.isnan(governing.value) else _sentence(governing.words),
    }


def _labels(assessment: Assessment) -> dict[str, str]:
    case, solver = assessment.case, assessment.solver
    held = solver.holds_flow and not case.displaces and not assessment.headline.held_lines
    assumed = any(pump.curve_is_assumed for pump in case.pumps)
    missing = [] if assessment.operating else [f"There is no operating point: {solver.why_no_operating_point}."]
    return {
        "operating_point": "Valve at its stated opening" if held else "Operating point",
        "head": "Head to buy" if solver.duties else "Highest head as it runs",
        "brake_power": "Brake power of all pumps" if len(case.pumps) > 1 or case.pump_count > 1 else "Brake power",
        "valve_on_curve": f"Drop with the pump on {'the assumed' if assumed else 'its'} curve",
        "notes": " ".join([*assessment.notes, *missing]),
        "condition": case.scenario or "The case itself",
        "why_not_sized": " ".join(assessment.notes),
    }


def _valve_titles(assessment: Assessment) -> dict[str, str]:
    lines = (line for each in (assessment, *assessment.scenarios) for line in throttled(each.headline))
    return {line.name: f"Control valve in {line.label}" if line.in_network else "Control valve" for line in lines}


def _path(assessment: Assessment) -> dict[str, Any]:
    points = {"normal": assessment.normal, "rated": assessment.rated}
    return {name: tree_of(PathBalance(point, assessment.case.units, assessment)) for name, point in points.items()}


def case_tree(result: Scenario, valves: Mapping[str, str] | None = None) -> dict[str, Any]:
    assessment = assessment_of(result)
    case, tree = (
        assessment.case,
        tree_of(result, without=("checks", "ask_vendor", "still_needed", "scenarios", "input")),
    )
    valves = _valve_titles(assessment) if valves is None else valves
    scenarios = result.scenarios if isinstance(result, Result) else []
    points = {
        **{name: assessment.duty(name) for name in ("minimum", "normal", "rated")},
        "operating_point": assessment.operating,
    }
    points["duty"] = points["rated"] or points["operating_point"] or assessment.headline
    tables = {table: fields for table, fields in LISTED.items() if table not in ("", "pump")}
    return {
        **tree,
        **{
            name: point and partial(sheet_point, assessment, point, list(valves), tree.get(name))
            for name, point in points.items()
        },
        "name": case.scenario or None,
        "tag": case.tag,
        "units": str(case.units),
        "pumps": [pump | _pump(assessment, index) for index, pump in enumerate(tree["pumps"])],
        "control_valves": [
            {"name": name, "title": f"Valve in {name}, all duties", **valve}
            for name, valve in tree["control_valves"].items()
        ],
        "valves": [{"name": name, "title": title} for name, title in valves.items()],
        "governing": {
            key: each | _governing(assessment.governing[key], list(valves)) for key, each in tree["governing"].items()
        },
        "scenarios": [partial(case_tree, each, valves) for each in scenarios],
        "checks": lambda: _checks(result.checks),
        "ask_vendor": lambda: ", ".join(result.ask_vendor) or None,
        "still_needed": lambda: ", ".join(result.still_needed) or None,
        "summary": lambda: _summary(result.checks),
        "counts": lambda: {status: len(result.checks.with_status(status)) for status in STATUSES},
        "inputs": {table: partial(_inputs, case, f"{table}_", fields) for table, fields in tables.items()},
        "liquid": partial(_liquid, assessment),
        "labels": partial(_labels, assessment),
        "pumps_running": case.pump_count,
        "duty_is_stated": int(not (math.isnan(case.duty.head) and math.isnan(case.duty.npsha))),
        **{
            side: None if case.network else partial(side_figures, assessment, side) for side in ("suction", "discharge")
        },
        "path": None if case.network else partial(_path, assessment),
        "balances": partial(balances, assessment),
        "charts": partial(charts.case_charts, assessment),
    }
