"""The pipes and the equipment on one side of one path, with their losses."""

from __future__ import annotations

from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.piping import EQUIPMENT_KINDS, Equipment, Pipe
from xlpump.circuit.model.vessels import Side
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats, given_or, line_sizing, piping
from xlpump.results.figures import Figure
from xlpump.results.part import Part, fact, figure, tree_of
from xlpump.units import System, kinds
from xlpump.units.kinds import DROP, NUMBER

BOILING = 0.95  # of the vessel's pressure
Flows = dict[str, Floats]


def flow_in(side: str, point: Point) -> Floats:
    return point.balance.flow if side == "suction" else point.balance.delivered_flow


class _OfPipe(Part):
    _source: Pipe

    def __init__(self, pipe: Pipe, system: System, flow: Floats, fluid: Fluid) -> None:
        super().__init__(pipe, system)
        self._flow, self._fluid = flow, fluid


class PipeAsStated(_OfPipe):
    """Each figure is on the report's line calculation. Its flow is the rated one."""

    bore = figure(kinds.DIAMETER, "diameter", label="Bore")
    length = figure(kinds.LENGTH, label="Length")

    @figure(kinds.ROUGHNESS, label="Roughness")
    def roughness(self) -> Floats:
        return NAN if self._source.hazen_williams_c else self._source.roughness

    @figure(NUMBER, label="Total K at rated flow")
    def k(self) -> Floats:
        return self._source.k_at(self._flow, self._fluid)

    equivalent_diameters = figure(NUMBER, label="Further diameters")

    @fact
    def factor_is_stated(self) -> int:
        return int(self._source.friction_factor is not None or self._source.hazen_williams_c is not None)


class PipeAtFlow(_OfPipe):
    """Each figure is on the line calculation, at the normal and at the rated flow."""

    @figure(kinds.VELOCITY, label="Velocity")
    def velocity(self) -> Floats:
        return self._source.velocity(self._flow)

    @figure(NUMBER, label="Reynolds number")
    def reynolds(self) -> Floats:
        return self._source.reynolds(self._flow, self._fluid)

    @figure(NUMBER, label="Darcy factor")
    def factor(self) -> Floats:
        return self._source.factor(self._flow, self._fluid)

    @figure(kinds.PRESSURE_GRADIENT, label="Friction loss")
    def gradient(self) -> Floats:
        return self._source.gradient(self._flow, self._fluid)

    @figure(DROP, label="Straight pipe")
    def straight(self) -> Floats:
        return self._source.gradient(self._flow, self._fluid) * self._source.length

    @figure(DROP, label="Fittings")
    def minor(self) -> Floats:
        return self._source.fittings_drop(self._flow, self._fluid)


class ItemAsStated(Part):
    """An item of equipment. Each figure is on the report's line calculation."""

    _source: Equipment

    stated_drop = figure(DROP, label="Stated drop")

    @figure(kinds.FLOW, label="at a flow of")
    def at_flow(self) -> Floats:
        return NAN if self._source.fixed or self._source.cv else self._source.at_flow

    @figure(NUMBER, label="or Cv")
    def cv(self) -> Floats:
        return self._source.cv or NAN


def service_of(case: Description, side: str) -> str:
    """Which of the line-sizing guides a side goes by."""
    lowest = given_or(case.suction.min_pressure, case.suction.pressure)
    return "boiling_suction" if side == "suction" and case.vapor_pressure >= BOILING * lowest else side


def _suggested_size(pipe: Pipe, flow: Floats, case: Description, side: str) -> Floats:
    """A pipe that has no schedule of inch sizes is taken as schedule 40."""
    guide, fluid = line_sizing.GUIDES[service_of(case, side)], case.fluid
    schedule = pipe.schedule if pipe.schedule and piping.bores(pipe.schedule) else "40"
    limit = getattr(case.limits, f"{side}_velocity")
    return line_sizing.suggested_size(guide, flow, fluid.density, fluid.viscosity, schedule, pipe.roughness, limit)


def _pipe(pipe: Pipe, number: int, flows: Flows, case: Description, side: str) -> dict[str, Any]:
    return {
        "suggested_size": lambda: Figure(_suggested_size(pipe, flows["rated"], case, side), NUMBER),
        "name": pipe.name or f"Pipe {number}",
        **tree_of(PipeAsStated(pipe, case.units, flows["rated"], case.fluid)),
        **{name: tree_of(PipeAtFlow(pipe, case.units, flow, case.fluid)) for name, flow in flows.items()},
    }


def _item(item: Equipment, number: int, flows: Flows, case: Description) -> dict[str, Any]:
    return {
        "name": item.name or f"Item {number}",
        "kind": item.kind,
        "fixed": "yes" if item.fixed else "no",
        **tree_of(ItemAsStated(item, case.units)),
        **{name: {"drop": Figure(item.drop(flow, case.fluid), DROP)} for name, flow in flows.items()},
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
    case, side = assessment.case, getattr(assessment.case, name)
    flows = {"normal": flow_in(name, assessment.normal), "rated": flow_in(name, assessment.rated)}
    guide = line_sizing.GUIDES[service := service_of(case, name)]
    return {
        "guide": {
            "service": service.replace("_", " "),
            "gradient": Figure(guide.gradient, kinds.PRESSURE_GRADIENT),
            "velocity": Figure(min(guide.velocity, getattr(case.limits, f"{name}_velocity")), kinds.VELOCITY),
        },
        "pipes": [_pipe(pipe, number, flows, case, name) for number, pipe in enumerate(side.pipes, 1)],
        "equipment": [_item(item, number, flows, case) for number, item in enumerate(side.equipment, 1)],
        **{each: _totals(side, flow, case.fluid) for each, flow in flows.items()},
    }
