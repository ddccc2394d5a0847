"""A case's results by name, for --json, the summary and a company's form."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from xlpump.circuit.assessment import Assessment, Governing
from xlpump.circuit.checks import Check, run_checks
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.circuit.solving.recirculation import recirculation_orifice
from xlpump.circuit.solving.valves import throttled, valve_cv
from xlpump.hydraulics import NAN, Floats
from xlpump.results.readings import readings_json
from xlpump.units import Kind, System, kinds
from xlpump.units.kinds import FLOW, HEAD, POWER
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


def plain_number(value: Floats) -> float | None:
    number = float(value)
    return number if math.isfinite(number) else None


class Figure(NamedTuple):
    value: Floats  # in SI
    kind: Kind


_BALANCE = {
    "flow": FLOW,
    "delivered_flow": FLOW,
    "suction_pressure": ABSOLUTE,
    "discharge_pressure": ABSOLUTE,
    "differential_pressure": kinds.PRESSURE,
    "head": HEAD,
    "npsha": HEAD,
    "hydraulic_power": POWER,
}
POINT = {
    **_BALANCE,
    "npsha_after_allowance": HEAD,
    "brake_power": POWER,
    "valve_drop_on_curve": kinds.PRESSURE,
    "valve_cv_on_curve": kinds.NUMBER,
}
DUTY = {
    "flow": FLOW,
    "head": HEAD,
    "efficiency": kinds.EFFICIENCY,
    "power": POWER,
    "npshr": HEAD,
    "speed": kinds.SPEED,
    "specific_speed": kinds.NUMBER,
    "suction_specific_speed": kinds.NUMBER,
}
VALVE = {
    **dict.fromkeys(("min_cv", "max_cv", "cv_ratio"), kinds.NUMBER),
    **dict.fromkeys(("min_drop", "max_drop"), kinds.PRESSURE),
}


ORIFICE = {
    "flow": FLOW,
    "drop": kinds.PRESSURE,
    "bore": kinds.DIAMETER,
    "pipe_bore": kinds.DIAMETER,
    "cavitation_index": kinds.NUMBER,
}


def figures_of(source: object, wanted: dict[str, Kind]) -> dict[str, Figure]:
    return {key: Figure(getattr(source, key), kind) for key, kind in wanted.items()}


def _line(line: LineFlow, point: Point) -> dict[str, Figure]:
    fluid = point.case.fluid
    found = {"flow": Figure(line.flow, FLOW), "drop": Figure(line.drop(fluid.density), kinds.PRESSURE)}
    if line.is_throttled:
        found["valve_drop"] = Figure(line.sized_valve_drop, kinds.PRESSURE)
        found["valve_cv"] = Figure(valve_cv(line.flow, line.sized_valve_drop, fluid), kinds.NUMBER)
    return found


def _of_network(point: Point) -> dict[str, Any]:
    closed = {"flow": Figure(0.0, FLOW), "drop": None}
    return {
        "lines": {**dict.fromkeys(point.case.lines, closed), **{line.name: _line(line, point) for line in point.lines}},
        "nodes": {name: {"pressure": Figure(pressure, ABSOLUTE)} for name, pressure in point.node_pressures.items()},
        "governing_line": point.governing_line or None,
    }


def point_figures(assessment: Assessment, point: Point) -> dict[str, Any]:
    valves = throttled(assessment.as_controlled(point))
    flow, drop = (valves[0].flow, valves[0].valve_drop) if len(valves) == 1 else (NAN, NAN)
    return {
        **figures_of(point.balance, _BALANCE),
        "npsha_after_allowance": Figure(assessment.usable_npsha(point), HEAD),
        "brake_power": Figure(point.brake_power, POWER),
        "valve_drop_on_curve": Figure(drop, kinds.PRESSURE),
        "valve_cv_on_curve": Figure(valve_cv(flow, drop, point.case.fluid), kinds.NUMBER),
        **(_of_network(point) if point.case.network else {}),
    }


def _governing(key: str, governing: Governing) -> dict[str, Any]:
    return {
        "value": Figure(governing.value, POWER if key == "brake_power" else HEAD),
        "scenario": governing.point.case.scenario or None,
        "where": None if math.isnan(governing.value) and not governing.point.case.scenario else governing.words,
        **({"after_allowance": Figure(governing.usable_npsha, HEAD)} if key == "npsha" else {}),
    }


def figures(assessment: Assessment) -> dict[str, Any]:
    """A tree of figures and texts."""
    case, fluid = assessment.case, assessment.case.fluid
    points = {
        **{name: assessment.duty(name) for name in ("minimum", "normal", "rated")},
        "operating_point": assessment.operating,
    }
    pumps = [
        {
            "name": rating.pump.name or None,
            "count": rating.pump.count,
            "curve_is_assumed": rating.pump.curve_is_assumed,
            **{name: point and figures_of(point.duties[index], DUTY) for name, point in points.items()},
            "best_efficiency_flow": Figure(rating.best.flow, FLOW),
            **figures_of(
                rating,
                {"shutoff_head": HEAD, "max_discharge_pressure": ABSOLUTE, "max_power": POWER, "motor_needed": POWER},
            ),
        }
        for index, rating in enumerate(assessment.ratings)
    ]
    properties = {
        "temperature": kinds.TEMPERATURE,
        "sg": kinds.SG,
        "density": kinds.DENSITY,
        "viscosity": kinds.VISCOSITY,
    }
    return {
        "service": case.service or None,
        "fluid": {
            "name": fluid.name or None,
            **figures_of(fluid, properties),
            "vapor_pressure": Figure(case.vapor_pressure, kinds.VAPOR_PRESSURE),
        },
        **{name: point and point_figures(assessment, point) for name, point in points.items()},
        "atmosphere": Figure(case.atmosphere, ABSOLUTE),
        **figures_of(assessment, {"min_suction_pressure": ABSOLUTE, "max_suction_pressure": ABSOLUTE}),
        "pumps": pumps,
        "control_valves": {name: figures_of(valve, VALVE) for name, valve in assessment.valves.items()},
        "recirculation_orifice": (orifice := recirculation_orifice(assessment.solver)) and figures_of(orifice, ORIFICE),
        "notes": assessment.notes,
        "governing": {key: _governing(key, each) for key, each in assessment.governing.items()},
    }


def in_system(tree: Any, system: System) -> Any:
    """The tree with plain numbers, and None for what is not calculated."""
    if isinstance(tree, Figure):
        return plain_number(system.from_si(tree.value, tree.kind))
    if isinstance(tree, dict):
        return {key: in_system(value, system) for key, value in tree.items()}
    return [in_system(each, system) for each in tree] if isinstance(tree, list) else tree


def _results(assessment: Assessment, checks: Sequence[Check], system: System) -> dict[str, Any]:
    return {**in_system(figures(assessment), system), "checks": [asdict(check) for check in checks]}


def as_json(assessment: Assessment, checks: Sequence[Check], system: System) -> dict[str, Any]:
    scenarios = [
        {"name": each.case.scenario, **_results(each, run_checks(each), system)} for each in assessment.scenarios
    ]
    head = {"tag": assessment.case.tag, "units": str(system)}
    record = readings_json(assessment.case.readings)
    return {**head, **_results(assessment, checks, system), "scenarios": scenarios, "input": record}
