"""The pipes and the equipment on one side of one path, with their losses."""

from __future__ import annotations

from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.piping import EQUIPMENT_KINDS, Equipment, Pipe
from xlpump.circuit.model.vessels import Side
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats
from xlpump.results.figures import Figure
from xlpump.units import kinds
from xlpump.units.kinds import DROP, NUMBER

Flows = dict[str, Floats]


def flow_in(side: str, point: Point) -> Floats:
    return point.balance.flow if side == "suction" else point.balance.delivered_flow


def _pipe(pipe: Pipe, number: int, flows: Flows, fluid: Fluid) -> dict[str, Any]:
    by_roughness = pipe.friction_factor is None and pipe.hazen_williams_c is None
    return {
        "name": pipe.name or f"Pipe {number}",
        "bore": Figure(pipe.diameter, kinds.DIAMETER),
        "length": Figure(pipe.length, kinds.LENGTH),
        "roughness": Figure(NAN if pipe.hazen_williams_c else pipe.roughness, kinds.ROUGHNESS),
        "k": Figure(pipe.k_at(flows["rated"], fluid), NUMBER),
        "equivalent_diameters": Figure(pipe.equivalent_diameters, NUMBER),
        "factor_is_stated": int(not by_roughness),
        **{
            name: {
                "velocity": Figure(pipe.velocity(flow), kinds.VELOCITY),
                "reynolds": Figure(pipe.reynolds(flow, fluid), NUMBER),
                "factor": Figure(pipe.factor(flow, fluid), NUMBER),
                "gradient": Figure(gradient := pipe.gradient(flow, fluid), kinds.PRESSURE_GRADIENT),
                "straight": Figure(gradient * pipe.length, DROP),
                "minor": Figure(pipe.fittings_drop(flow, fluid), DROP),
            }
            for name, flow in flows.items()
        },
    }


def _item(item: Equipment, number: int, flows: Flows, fluid: Fluid) -> dict[str, Any]:
    return {
        "name": item.name or f"Item {number}",
        "kind": item.kind,
        "fixed": "yes" if item.fixed else "no",
        "stated_drop": Figure(item.stated_drop, DROP),
        "at_flow": Figure(NAN if item.fixed or item.cv else item.at_flow, kinds.FLOW),
        "cv": Figure(item.cv or NAN, NUMBER),
        **{name: {"drop": Figure(item.drop(flow, fluid), DROP)} for name, flow in flows.items()},
    }


def _totals(side: Side, flow: Floats, fluid: Fluid) -> dict[str, Figure]:
    drops = {
        "straight": side.straight_drop(flow, fluid),
        "minor": side.fittings_drop(flow, fluid),
        **{kind: side.equipment_drop(flow, fluid, kind) for kind in EQUIPMENT_KINDS},
        "contingency": side.contingency,
        "loss": side.drop(flow, fluid),
    }
    return {key: Figure(drop, DROP) for key, drop in drops.items()}


def side_figures(assessment: Assessment, name: str) -> dict[str, Any]:
    side, fluid = getattr(assessment.case, name), assessment.case.fluid
    flows = {"normal": flow_in(name, assessment.normal), "rated": flow_in(name, assessment.rated)}
    return {
        "pipes": [_pipe(pipe, number, flows, fluid) for number, pipe in enumerate(side.pipes, 1)],
        "equipment": [_item(item, number, flows, fluid) for number, item in enumerate(side.equipment, 1)],
        **{each: _totals(side, flow, fluid) for each, flow in flows.items()},
    }
