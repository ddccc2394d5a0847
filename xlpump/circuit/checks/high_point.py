"""The check on the high points of the lines."""

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_least, rule, unknown
from xlpump.circuit.checks.needs import FOR_BOILING
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.gradeline import Station, stations
from xlpump.circuit.solving.points import LineFlow, Point
from xlpump.hydraulics import Floats, given_or, heads, highest_known
from xlpump.units.kinds import ELEVATION, VAPOR_PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

_ROUNDING = 1.0  # Pa


def _back_pressure(line: LineFlow, station: Station) -> str:
    if station.at_node:
        return "Add back pressure, or more head."
    if any(item.after_pipe is None for item in line.piping.equipment):
        return "Add back pressure, or place the equipment (after_pipe)."
    return "Add back pressure."


def _pressure_at(point: Point, line: LineFlow, station: Station, ambient: Floats) -> Findings:
    pressure, vapor = station.pressure, point.case.vapor_pressure
    facts, advice = Facts(point, place=station.label), _back_pressure(line, station)
    # A boiling liquid in its vessel, or one that flashes into another, is no fault of the line.
    ends = [end.pressure for end in (line.start, line.end) if end.at_vessel]
    at_a_vessel = sum(np.abs(pressure - each) <= _ROUNDING for each in ends) > 0
    boiling = at_least(pressure, np.where(at_a_vessel, np.minimum(vapor, pressure), vapor)[()], VAPOR_PRESSURE)
    yield facts.fails(
        boiling.room < 0, "The line doesn't run full: {place} is at {value}, and boils at {limit}.", advice, boiling
    )
    yield facts.passes(boiling.room >= 0, "{place} is at {value}, and the liquid boils at {limit}.", boiling)
    yield facts.fails(unknown(vapor) & (pressure <= 0), "{place} is below a full vacuum.", advice, boiling)
    # It may be cut off, or lie between pumps whose shares of the head aren't known.
    has_no_pressure = line.in_network & unknown(pressure) & ~unknown(line.flow)
    yield facts.not_checked(
        unknown(boiling.room) & ~has_no_pressure,
        "The line's pressures or the vapor pressure are not known.",
        FOR_BOILING,
    )
    on_the_lift = station.elevation <= line.pump_level  # a suction lift has its own checks
    yield facts.warns(
        (pressure < ambient - _ROUNDING) & np.logical_not(on_the_lift),
        "{place} is at {value}, a vacuum in which air can collect.",
        advice,
        at_least(pressure, ambient, ABSOLUTE),
    )


def _filling(solver: Solver, line: LineFlow, station: Station) -> Findings:
    case, delivery = solver.case, line.end.pressure if line.end.at_vessel else np.nan
    pressure, facts = solver.filling_pressure(line), Facts(place=station.label)
    vented, unvented = (
        at_least(heads.head(pressure - against, case.fluid.density), station.elevation, ELEVATION)
        for against in (np.fmin(case.atmosphere, delivery), given_or(delivery, case.atmosphere))
    )
    if not all(
        pump.curve_is_assumed or ((curves := solver.curves[at]) and curves.head.first == 0) for at, pump in case.running
    ):
        yield facts.warns(
            vented.room < 0,
            "The pump is only known to lift the liquid to {value}, and {place} is at {limit}.",
            "Ask the vendor for the shutoff head.",
            vented,
        )
        return
    pump = "On its assumed curve the pump" if any(each.curve_is_assumed for _, each in case.running) else "The pump"
    yield facts.fails(
        vented.room < 0,
        pump + " can't fill the line: it lifts to {value}, and {place} is at {limit}.",
        "Choose a pump with more head at shutoff.",
        vented,
    )
    yield facts.warns(
        (vented.room >= 0) & (unvented.room < 0),
        "Against the delivery pressure the pump lifts to {value}, and {place} is at {limit}.",
        "Vent the line there to fill it.",
        unvented,
    )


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
                yield from (each._replace(holds=each.holds & point.applies) for each in _filling(solver, line, station))


@rule("High points", RestsOn.THE_LINES_FLOW, ("vapor_pressure",))
def high_point(solver: Solver) -> Findings:
    for point in solver.running_points:
        yield from high_points_at(solver, point)
