"""Checks on the control valves."""

from collections.abc import Sequence

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, not_checked, rule, unknown
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.network.routes import lines_in_series
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.circuit.solving.valves import outlet_pressure, throttled, valve_ranges
from xlpump.hydraulics import Floats, given_or, only_where, valves

_SHARE = (
    "at normal flow the valve in {place} takes {share:share} of the dynamic loss; the guide is {guide:share} or more."
)
_RAISE_DROP = "For good control raise its drop to {drop:drop}."
_RANGE = (
    "the valve in {place} needs a Cv from {valve.min_cv:number} to {valve.max_cv:number}{assumed}, a ratio of"
    " {valve.cv_ratio:number}; the guide is up to {limit:g}."
)
_SPLIT = "One valve may not control over that range: give it more drop, or use two."
_STARVED = "the pump leaves the valve in {place} no drop in some condition{assumed}. It needs more head."
_ASSUMED = " on the assumed curve"
_TAKES = "at {point} the valve in {place} takes {drop:drop}, and chokes at {choked:drop} with an FL of {fl:g}."
_MAY_CHOKE = "It may cavitate or flash, and pass less than its Cv says: have the vendor size it."
_WORST_PLACE = " It is taken to be where the pressure is lowest: give after_pipe if it isn't."
_NO_CURVE = "The valve's real drop needs the pump's curve or its rise_to_shutoff, and a line that gets its flow."


def _other_loss(point: Point, line: LineFlow, in_series: Sequence[LineFlow] = ()) -> Floats:
    """The dynamic loss of a line and of those in series with it, but for their control valves."""
    flow, fluid, piping = np.abs(line.flow), point.case.fluid, line.piping
    rest = piping.drop(flow, fluid) - piping.equipment_drop(flow, fluid, "control_valve") - piping.contingency
    return only_where(~unknown(line.end.pressure), rest + sum(_other_loss(point, each) for each in in_series))


def valve_share(point: Point, line: LineFlow, in_series: Sequence[LineFlow] = ()) -> Floats:
    """The control valves' part of a line's dynamic loss."""
    whole = line.sized_valve_drop + _other_loss(point, line, in_series)
    return line.sized_valve_drop / only_where(whole > 0, whole)


@rule("Control valve's share", once=True)
def control_valve_share(solver: Solver) -> Findings:
    guide, normal = solver.case.limits.control_valve_share, solver.design_points[0]
    yield not_checked("No control valve holds a flow.", not throttled(normal))
    lines, names = {line.name: line for line in normal.lines}, {line.name for line in throttled(normal)}
    others = lines_in_series(normal, names) if solver.case.network and names else {}
    for line in throttled(normal):
        in_series = [lines[name] for name in others.get(line.name, ())]
        share = valve_share(normal, line, in_series)
        yield not_checked("The discharge loss is not calculated.", unknown(share))
        drop = _other_loss(normal, line, in_series) * guide / (1 - guide)
        facts = Facts(place=line.label, share=share, guide=guide, drop=drop)
        yield from facts.limit("warn", guide - share - 1e-12, _SHARE, _RAISE_DROP)


@rule("Control valve's range", RestsOn.THE_CURVES, across=True)
def valve_range(solvers: Sequence[Solver]) -> Findings:
    case = solvers[0].case
    assumed = _ASSUMED * any(pump.curve_is_assumed for pump in case.pumps)
    labels = {
        line.name: line.label for each in solvers for point in each.controlled_points for line in throttled(point)
    }
    for name, valve in valve_ranges(solvers).items():
        facts = Facts(place=labels[name], valve=valve, limit=case.limits.valve_cv_ratio, assumed=assumed)
        yield from facts.limit("warn", valve.cv_ratio - case.limits.valve_cv_ratio, _RANGE, _SPLIT)
        yield facts.finding("warn", valve.min_drop <= 0, _STARVED)
        yield not_checked(_NO_CURVE, unknown(valve.cv_ratio))


def _choking(point: Point, line: LineFlow) -> Findings:
    fluid, vapor, valve = point.case.fluid, point.case.vapor_pressure, next(iter(line.piping.control_valves), None)
    fl, drop = valve.fl if valve else valves.GLOBE_FL, np.fmax(line.valve_drop, line.sized_valve_drop)
    # With no critical pressure, the liquid is taken to choke as early as any does.
    choked = valves.choked_drop(outlet_pressure(line, fluid, valve) + drop, given_or(vapor, 0.0), np.inf, fl)
    facts = Facts(point, place=line.label, drop=drop, choked=np.maximum(choked, 0), fl=fl)
    unplaced = _WORST_PLACE * (not valve or valve.after_pipe is None)
    yield from facts.limit("warn", drop - choked, _TAKES, _MAY_CHOKE + unplaced)
    yield not_checked("Needs the vapor pressure and the pressures in the line.", unknown(vapor, choked) & point.applies)
    yield not_checked(_NO_CURVE, unknown(line.valve_drop) & point.applies & (not point.case.displaces))


@rule("Choking in the control valve", RestsOn.THE_CURVES, ("vapor_pressure",))
def valve_choking(solver: Solver) -> Findings:
    for point in solver.running_points:
        for line in throttled(point):
            yield from _choking(point, line)
