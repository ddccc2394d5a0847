"""One point's results, as the sheets show them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.circuit.solving.solver import OPERATING_POINT
from xlpump.circuit.solving.valves import throttled, valve_cv
from xlpump.hydraulics import NAN, Floats, highest, highest_known, only_where, power
from xlpump.results import duties
from xlpump.results.figures import Figure
from xlpump.results.part import tree_of
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, HEAD, NUMBER, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE


def _pumps(point: Point) -> list[dict[str, Any]]:
    case, across = point.case, point.pump_heads
    return [
        {
            "name": pump.name or f"Pump {index + 1}",
            "remark": f"{pump.count} running",
            **tree_of(duties.PumpDuty(point.duties[index], case.units)),
            "head_across": Figure(only_where(pump.count > 0, across[index]), HEAD),
            "inlet_pressure": Figure(inlet.pressure, ABSOLUTE),
            "npsha": Figure(inlet.npsha, HEAD),
            "npsh_allowance": Figure(inlet.npsha - inlet.usable_npsha, HEAD),
            "needed_npsha": Figure(needed := case.required_npsha(point.duties[index].npshr), HEAD),
            "npsh_spare": Figure(inlet.usable_npsha - needed, HEAD),
        }
        for index, (pump, inlet) in enumerate(zip(case.pumps, point.inlets, strict=True))
    ]


def _valves(owner: Assessment, point: Point, names: Sequence[str]) -> list[dict[str, Any]]:
    """Every point lists the same valves, so that a row of a sheet stays with one of them."""
    on_curves = {line.name: line for line in throttled(owner.as_controlled(point))}

    def figures(line: LineFlow, drop: Floats, ending: str) -> dict[str, Figure]:
        drop = drop + 0 * line.end.pressure  # a suction check has no valve to size
        return {
            f"drop{ending}": Figure(drop, PRESSURE),
            f"cv{ending}": Figure(valve_cv(line.flow, drop, point.case.fluid), NUMBER),
        }

    found = {
        line.name: {
            "remark": "governs" if line.name == point.governing_line else "",
            "flow": Figure(line.flow, FLOW),
            **figures(line, line.sized_valve_drop, ""),
            **figures(real := on_curves.get(line.name, line), real.valve_drop, "_on_curve"),
        }
        for line in throttled(point)
    }
    idle = dict.fromkeys(("remark", "flow", "drop", "cv", "drop_on_curve", "cv_on_curve"))
    return [{"name": name, **found.get(name, idle)} for name in names]


def _lines(point: Point, of_json: dict[str, dict[str, Any]]) -> list[dict[str, Any]]:
    assert point.case.network is not None
    flows = {line.name: np.abs(line.flow) for line in point.lines}
    return [
        {
            "name": line.name,
            "remark": "closed" if line.closed else f"{line.start} → {line.end}",
            "velocity": Figure(
                highest_known(pipe.velocity(flows.get(line.name, NAN)) for pipe in line.pipes), kinds.VELOCITY
            ),
            "valve_drop": None,
            "valve_cv": None,
            **of_json[line.name],
        }
        for line in point.case.network.layout.lines
    ]


def _nodes(point: Point) -> list[dict[str, Any]]:
    case = point.case
    pressures = point.node_pressures if case.network else {name: each.pressure for name, each in case.vessels.items()}
    return [
        {
            "name": name,
            "remark": "vessel" if name in case.vessels else "",
            "elevation": Figure(node.elevation, kinds.ELEVATION),
            "pressure": Figure(pressures[name], ABSOLUTE),
        }
        for name, node in (case.network.nodes if case.network else case.vessels).items()
    ]


def _together(point: Point) -> dict[str, Figure]:
    """The one head and efficiency of all the pumps. Where they fall short, their power is for the head needed."""
    case, flow = point.case, np.float64(point.balance.flow)
    running = [(pump.count * point.duties[at].flow, point.duties[at]) for at, pump in case.running]
    with np.errstate(all="ignore"):
        head = sum(own * duty.head for own, duty in running) / flow
        powered = sum(own * np.fmax(duty.head, duty.head_needed) for own, duty in running) / flow
        efficiency = power.hydraulic_power(flow, powered, case.fluid.density) / np.float64(point.brake_power)
    return {"head_given": Figure(head, HEAD), "efficiency": Figure(efficiency, kinds.EFFICIENCY)}


def npshr_of(point: Point) -> Floats:
    """The highest among the pumps that draw from the suction."""
    drawing = [at for at, _ in point.case.running][: None if point.case.parallel else 1]
    return highest(point.duties[at].npshr for at in drawing) if drawing else NAN


def sheet_point(
    owner: Assessment, point: Point, valves: Sequence[str], of_json: dict[str, Any] | None = None
) -> dict[str, Any]:
    case, fluid = point.case, point.case.fluid
    found = of_json or tree_of(duties.Point(point, case.units, owner))
    fall = owner.npsha_fall(point)
    # At the lowest level the pumps would run at another operating point.
    at_lowest = not fall > 0 or point.name != OPERATING_POINT
    return {
        **found,
        **_together(point),
        "mass_flow": Figure(point.balance.flow * fluid.density, kinds.MASS_FLOW),
        "liquid": fluid.name or None,
        "temperature": Figure(fluid.temperature, kinds.TEMPERATURE),
        "sg": Figure(fluid.sg, kinds.SG),
        "viscosity": Figure(fluid.viscosity, kinds.VISCOSITY),
        "vapor_pressure": Figure(case.vapor_pressure, kinds.VAPOR_PRESSURE),
        "usable_npsha": Figure(only_where(at_lowest, owner.usable_npsha(point)), HEAD),
        "npsha_fall": Figure(fall, HEAD),
        "acceleration_head": Figure(point.inlets[point.lead].acceleration_head if point.inlets else NAN, HEAD),
        "npshr": Figure(npshr_of(point), HEAD),
        "governing_line": point.governing_line or None,
        "pumps": partial(_pumps, point),
        "valves": partial(_valves, owner, point, valves),
        "nodes": partial(_nodes, point),
        "lines": partial(_lines, point, found["lines"]) if case.network else [],
    }
