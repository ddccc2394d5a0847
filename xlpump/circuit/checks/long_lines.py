"""The warning that a line needs a study of its surge."""

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, at_most, rule
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.walls import wave_speed
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import LineFlow
from xlpump.hydraulics import Floats, highest_known, only_where, waves
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

_SUDDEN = 1.0  # s, in which a common valve stops most of the flow
_SHORTEST = 25.0  # m of pipe that any wave takes long enough over


def _share_of_the_rise(case: Description, line: LineFlow, rise: Floats, round_trip: Floats) -> Floats:
    """After Michaud, for the case's own valve. It throttles only once its loss nears the rise."""
    if case.surge.valve is None:
        return 1.0
    drop = case.discharge.equipment[case.surge.valve].drop(line.flow, case.fluid)
    throttling = np.minimum(2 * np.sqrt(drop / only_where(rise > 0, rise)), 1.0) ** (1 / case.surge.closing_exponent)
    return round_trip / np.fmax(case.surge.closing_time * throttling, round_trip)


@rule("Surge", is_a_guide=True)
def surge(solver: Solver) -> Findings:
    case = solver.case
    limits = [case.surge.highest_allowed(case.atmosphere), *(pump.casing_design_pressure for _, pump in case.running)]
    if np.isnan(limit := -highest_known(-each for each in limits)).all():
        return
    closing = _SUDDEN if case.surge.valve is None else 0.0
    advice = "Have its surge studied." if case.network else "Study it with xlpump surge, or Surge on the ribbon."
    for point in solver.running_points:
        for line in point.lines:
            if line.is_suction or sum(pipe.length for pipe in line.piping.pipes) < _SHORTEST:
                continue
            longest = max(line.piping.pipes, key=lambda pipe: pipe.length)
            round_trip = sum(waves.round_trip(pipe.length, wave_speed(case, pipe)) for pipe in line.piping.pipes)
            rise = waves.joukowsky(case.fluid.density, wave_speed(case, longest), longest.velocity(np.abs(line.flow)))
            rise = rise * _share_of_the_rise(case, line, rise, round_trip)
            peak = at_most(np.fmax(line.start.pressure, line.end.pressure) + rise, limit, ABSOLUTE)
            yield Facts(point, place=line.label, rise=rise).warns(
                (round_trip >= closing) & (peak.room < 0),
                "A closing valve in {place} could add {rise:difference}, making {value}, where {limit} is allowed.",
                advice,
                peak,
            )
