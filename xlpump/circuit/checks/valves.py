"""Checks on the control valves."""

from collections.abc import Sequence

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_least, at_most, does_not_apply, rule, unknown
from xlpump.circuit.checks.needs import FOR_BOILING, FOR_THE_FLOW, FOR_THE_HEAD
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.network.routes import lines_in_series
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.circuit.solving.valves import outlet_pressures, throttled, valve_ranges
from xlpump.hydraulics import Floats, given_or, only_where, valves
from xlpump.units.kinds import NUMBER, PRESSURE, RATE

_NO_DROP = "The valve's drop with the pump on its curve is not known."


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
    yield does_not_apply("No control valve holds a flow.", not throttled(normal))
    lines, names = {line.name: line for line in normal.lines}, {line.name for line in throttled(normal)}
    others = lines_in_series(normal, names) if solver.case.network and names else {}
    for line in throttled(normal):
        in_series = [lines[name] for name in others.get(line.name, ())]
        share = valve_share(normal, line, in_series)
        yield Facts().not_checked(unknown(share), "The discharge loss is not calculated.", FOR_THE_HEAD)
        drop = _other_loss(normal, line, in_series) * guide / (1 - guide)
        yield from Facts(normal, place=line.label, drop=drop).compare(
            at_least(share, guide, RATE),
            "The valve in {place} takes {value} of the dynamic loss, and the guide is {limit} or more.",
            "Raise its drop to {drop:drop}.",
            "warn",
            rounding=1e-12,
        )


@rule("Control valve's range", RestsOn.THE_CURVES, across=True)
def valve_range(solvers: Sequence[Solver]) -> Findings:
    case = solvers[0].case
    opening = "On the assumed curve the" if any(pump.curve_is_assumed for pump in case.pumps) else "The"
    labels = {
        line.name: line.label for each in solvers for point in each.controlled_points for line in throttled(point)
    }
    for name, valve in valve_ranges(solvers).items():
        facts = Facts(place=labels[name], valve=valve)
        yield from facts.compare(
            at_most(valve.cv_ratio, case.limits.valve_cv_ratio, NUMBER),
            opening + " valve in {place} needs a Cv from {valve.min_cv:number} to {valve.max_cv:number}, a ratio of"
            " {value}; the guide is up to {limit}.",
            "Give it more drop, or use two valves.",
            "warn",
        )
        yield facts.warns(
            valve.min_drop <= 0,
            opening + " pump leaves the valve in {place} no drop at some duty.",
            "It needs more head.",
            at_least(valve.min_drop, 0.0, PRESSURE),
        )
        yield Facts().not_checked(unknown(valve.cv_ratio), _NO_DROP, FOR_THE_FLOW)


def _choking(point: Point, line: LineFlow) -> Findings:
    fluid, vapor, valve = point.case.fluid, point.case.vapor_pressure, next(iter(line.piping.control_valves), None)
    fl, drop = valve.fl if valve else valves.GLOBE_FL, np.fmax(line.valve_drop, line.sized_valve_drop)
    # With no critical pressure, the liquid is taken to choke as early as any does.
    choked, at_best = (
        valves.choked_drop(outlet + drop, given_or(vapor, 0.0), np.inf, fl)
        for outlet in outlet_pressures(line, fluid, valve)
    )
    facts, measure = Facts(point, place=line.label, fl=fl), at_most(drop, np.maximum(choked, 0), PRESSURE)
    words = "The valve in {place} takes {value}, and with an FL of {fl:g} it chokes at {limit}."
    yield facts.warns(
        drop > at_best, words, "Have its vendor size it.", at_most(drop, np.maximum(at_best, 0), PRESSURE)
    )
    yield facts.not_checked(
        (drop > choked) & np.logical_not(drop > at_best),
        "The valve in {place} takes {value}, which chokes it at the far end of its line, but not near the pump.",
        advice="Say where it is (after_pipe).",
        measure=measure,
    )
    yield facts.passes(drop <= choked, words, measure)
    yield facts.not_checked(
        unknown(vapor, choked), "The valve's pressures or the vapor pressure are not known.", FOR_BOILING
    )
    yield Facts().not_checked(
        unknown(line.valve_drop) & point.applies & (not point.case.displaces), _NO_DROP, FOR_THE_FLOW
    )


@rule("Choking in the control valve", RestsOn.THE_CURVES, ("vapor_pressure",))
def valve_choking(solver: Solver) -> Findings:
    for point in solver.running_points:
        for line in throttled(point):
            yield from _choking(point, line)
