"""Whether a network's held lines, demands and gravity flow get what is asked of them. Part of the rated duty."""

import math

from xlpump.circuit.checks.findings import Facts, Findings
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import given_or, heads

_HELD = 'at {point} every held line has its flow; "{place}" has the least drop to spare, {spare:difference}.'
_FALLS_SHORT = (
    'at {point} line "{place}" gets only {flow:flow} of its {wanted:flow}, with its valve at the stated opening. It'
    " needs more head."
)
_BACKWARDS = (
    'at {point} line "{place}" runs backwards, and is held at {wanted:flow} forwards. It needs more head, unless its'
    " from and to are the wrong way round."
)
_DEMAND = 'at {point} the demand at node "{place}" has {pressure:absolute}, and needs {needed:absolute} to be drawn.'
_BY_GRAVITY = "with no pump running the flow is {flow:flow}, against a rated flow of {wanted:flow}."
_ROUNDING = 1.0  # Pa


def held_lines_at(point: Point, passes: bool) -> Findings:
    for line in point.held_lines:
        spare = heads.pressure(line.spare_head, point.case.fluid.density)
        facts = Facts(point, place=line.line, flow=line.flow, wanted=line.wanted, spare=spare)
        yield facts.finding("fail", (spare < 0) & (line.flow >= 0), _FALLS_SHORT, -spare)
        yield facts.finding("fail", (spare < 0) & (line.flow < 0), _BACKWARDS, -spare)
        yield facts.finding("pass", (spare >= 0) & passes, _HELD, -spare)


def demands_at(point: Point) -> Findings:
    case = point.case
    for node in (node for node in case.network.nodes.values() if node.demand > 0) if case.network else ():
        pressure, needed = point.node_pressures[node.name], given_or(node.min_pressure, case.atmosphere)
        facts = Facts(point, place=node.name, pressure=pressure, needed=needed)
        yield from facts.limit("fail", needed - pressure - _ROUNDING, _DEMAND, "It needs more head, or larger lines.")


def by_gravity(solver: Solver) -> Findings:
    case = solver.case
    if not (case.running or math.isnan(case.rated_flow)) and (point := solver.operating):
        # Held lines keep their normal flows at the operating point, and are judged at the rated ones themselves.
        wanted = case.normal_flow if point.held_lines else case.rated_flow
        facts = Facts(flow=point.balance.flow, wanted=wanted)
        yield from facts.limit("fail", wanted * (1 - 1e-6) - point.balance.flow, _BY_GRAVITY, "It needs more head.")
