"""Whether a network's held lines, demands and gravity flow get what is asked of them. Part of the rated duty."""

from xlpump.circuit.checks.findings import Facts, Findings, at_least, at_most
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import given_or, heads
from xlpump.units.kinds import FLOW, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

_ROUNDING = 1.0  # Pa
_SET_POINT_WITHIN = 1e-3


def held_lines_at(point: Point, passes: bool) -> Findings:
    for line in point.held_lines:
        spare = heads.pressure(line.spare_head, point.case.fluid.density)
        facts, flow = Facts(point, place=line.line), at_least(line.flow, line.wanted, FLOW)
        yield facts.fails(
            (spare < 0) & (line.flow >= 0),
            'Line "{place}" gets only {value} of its {limit}.',
            "It needs more head.",
            flow,
        )
        yield facts.fails(
            (spare < 0) & (line.flow < 0),
            'Line "{place}" runs backwards, and is held at {limit} forwards.',
            "It needs more head, unless its from and to are the wrong way round.",
            flow,
        )
        yield facts.passes(
            (spare >= 0) & passes,
            'Every held line has its flow, and "{place}" has the least drop to spare, {value}.',
            at_least(spare, 0.0, PRESSURE),
        )


def demands_at(point: Point) -> Findings:
    case = point.case
    for node in case.network.nodes.values() if case.network else ():
        if node.demand > 0:
            yield from Facts(point, place=node.name).compare(
                at_least(point.node_pressures[node.name], given_or(node.min_pressure, case.atmosphere), ABSOLUTE),
                'The demand at node "{place}" has {value}, and needs {limit}.',
                "Give it more head, or larger lines.",
                rounding=_ROUNDING,
            )


def set_points_at(point: Point, as_sized: bool = False) -> Findings:
    """As it is sized, a point has the least pressure that the lines need."""
    for control, pump, found in point.set_points:
        held = f'"{control.node}" above "{control.above}" by' if control.above else f'"{control.node}" at'
        facts, kind = Facts(point, pump, place=held), PRESSURE if control.above else ABSOLUTE
        words, slack = "The pump holds {place} {value}, and is set to {limit}.", _SET_POINT_WITHIN * control.pressure
        is_over, over = found > control.pressure + slack, at_most(found, control.pressure, kind)
        if as_sized:
            words = "The lines need {place} {value}, and the drive is set to {limit}."
            yield facts.fails(is_over, words, "Raise the set point.", over)
            continue
        advice = "If the pump raises that pressure, it needs more speed or a larger impeller."
        yield from facts.compare(at_least(found, control.pressure, kind), words, advice, rounding=slack)
        is_driven = control in point.case.controls
        yield facts.warns(is_over & is_driven, words, "Lower its lowest speed, or stop or trim a pump.", over)


def by_gravity(solver: Solver) -> Findings:
    case = solver.case
    if not case.running and case.states_its_flow and (point := solver.operating):
        # Held lines keep their normal flows at the operating point, and are judged at the rated ones themselves.
        wanted = case.normal_flow if point.held_lines else case.rated_flow
        yield from Facts().compare(
            at_least(point.balance.flow, wanted, FLOW),
            "With no pump running the flow is {value}, and {limit} is needed.",
            "It needs more head.",
            rounding=1e-6 * wanted,
        )
