"""The check on the high points of the lines."""

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, not_checked, rule, unknown
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.gradeline import Station, stations
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.hydraulics import Floats, given_or, heads, highest_known

_PRESSURE = "at {point} the static pressure at {place}, {elevation:elevation} up, is {pressure:absolute}"
_AGAINST = _PRESSURE + ", against a vapor pressure of {vapor:absolute}."
_PARTS = "The liquid boils there and the line doesn't run full, so the head is not as calculated. Add back pressure."
_UNPLACED = " The line's equipment is taken to be upstream of it: give after_pipe where it isn't."
_FULL_VACUUM = _PRESSURE + ", below a full vacuum. Add back pressure."
_VACUUM = _PRESSURE + ", a vacuum. Air can leak in or collect there, and the head counts on a siphon."
_LIFTS = "the pump lifts the liquid to {reach:elevation} at most, and {place} is at {elevation:elevation}"
_ASSUMED = "on a curve assumed through the case's own rated point, "
_NO_FILL = _LIFTS + ": it can't fill the line. Choose a pump with more head at shutoff."
_NO_SHUTOFF = (
    "the pump is only known to lift the liquid to {reach:elevation}, and {place} is at {elevation:elevation}. Its"
    " shutoff head must be enough to fill the line: give the curve, or rise_to_shutoff."
)
_VENT = "the pump can fill the line to {place} only if it is vented there, not against the delivery pressure."
_ROUNDING = 1.0  # Pa


def _pressure_at(point: Point, line: LineFlow, station: Station, ambient: Floats) -> Findings:
    case, pressure = point.case, station.pressure
    if line.in_network and np.all(unknown(pressure)) and not np.all(unknown(line.flow)):
        return  # it is cut off, or lies between pumps whose shares of the head aren't known
    facts = Facts(point, place=station.label, elevation=station.elevation, pressure=pressure, vapor=case.vapor_pressure)
    unplaced = _UNPLACED * (not station.at_node and any(item.after_pipe is None for item in line.piping.equipment))
    # A boiling liquid in its vessel, or one that flashes into another, is no fault of the line.
    ends = [end.pressure for end in (line.start, line.end) if end.at_vessel]
    at_a_vessel = sum(np.abs(pressure - each) <= _ROUNDING for each in ends) > 0
    short = np.where(at_a_vessel, np.minimum(case.vapor_pressure - pressure, 0), case.vapor_pressure - pressure)[()]
    yield from facts.limit("fail", short, _AGAINST, _PARTS + " Or give it more head." * station.at_node + unplaced)
    yield facts.finding("fail", unknown(case.vapor_pressure) & (pressure <= 0), _FULL_VACUUM + unplaced, -pressure)
    yield not_checked("Needs the vapor pressure and the pressures in the line.", unknown(short) & point.applies)
    on_the_lift = station.elevation <= line.pump_level  # a suction lift has its own checks
    vacuum = (pressure < ambient - _ROUNDING) & np.logical_not(on_the_lift)
    yield facts.finding("warn", vacuum, _VACUUM + unplaced, -pressure)


def _filling(solver: Solver, line: LineFlow, station: Station) -> Findings:
    case, delivery = solver.case, line.end.pressure if line.end.at_vessel else np.nan
    pressure = solver.filling_pressure(line)
    reach = heads.head(pressure - np.fmin(case.atmosphere, delivery), case.fluid.density)
    unvented = heads.head(pressure - given_or(delivery, case.atmosphere), case.fluid.density)
    facts, short = Facts(place=station.label, elevation=station.elevation, reach=reach), station.elevation - reach
    if not all(
        pump.curve_is_assumed or ((curves := solver.curves[at]) and curves.head.first == 0) for at, pump in case.running
    ):
        yield facts.finding("warn", short > 0, _NO_SHUTOFF, short)
    else:
        assumed = _ASSUMED * any(pump.curve_is_assumed for _, pump in case.running)
        yield facts.finding("fail", short > 0, assumed + _NO_FILL, short)
        yield facts.finding("warn", (short <= 0) & (station.elevation > unvented), _VENT, station.elevation)


def high_points_at(solver: Solver, point: Point) -> Findings:
    case = solver.case
    # Under a vessel's own vacuum, the lines around it are no worse off for sharing it.
    ambient = {
        is_suction: -highest_known(
            [
                -case.atmosphere,
                *(-each.pressure for name, each in case.vessels.items() if (name in solver.sources) == is_suction),
            ]
        )
        for is_suction in (True, False)
    }
    for line in point.lines:
        for station in stations(line, case.fluid):
            yield from _pressure_at(point, line, station, ambient[line.is_suction])
            if not case.displaces:
                yield from _filling(solver, line, station)


@rule("High points", RestsOn.THE_FLOW, ("vapor_pressure",))
def high_point(solver: Solver) -> Findings:
    for point in solver.running_points:
        yield from high_points_at(solver, point)
