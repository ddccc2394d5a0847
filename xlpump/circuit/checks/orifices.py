"""The check on restriction orifices."""

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_least, rule, unknown
from xlpump.circuit.checks.needs import FOR_BOILING, FOR_THE_HEAD
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.recirculation import Orifice, recirculation_orifice
from xlpump.circuit.solving.valves import outlet_pressures
from xlpump.hydraulics import friction, only_where, orifices
from xlpump.units.kinds import NUMBER

_INDEX = "The orifice of {orifice.bore:diameter} in {place} has a cavitation index of {value}"
_STAGES = "Use several plates in series, or raise the pressure after it."


def _judged(case: Description, orifice: Orifice, place: str, point: Point | None = None) -> Findings:
    fluid, sized, facts = case.fluid, ~unknown(orifice.bore), Facts(point, orifice=orifice, place=place)
    index = at_least(only_where(sized, orifice.cavitation_index), case.limits.cavitation_index, NUMBER)
    velocity = friction.velocity(orifice.flow, orifice.bore)
    reynolds = friction.reynolds(velocity, orifice.bore, fluid.density, fluid.viscosity)
    yield facts.warns(
        (reynolds > 0) & (reynolds < orifices.LEAST_REYNOLDS),
        "The orifice in {place} has a Reynolds number of {value}, and its method holds from {limit}.",
        "Have its maker size it.",
        at_least(reynolds, orifices.LEAST_REYNOLDS, NUMBER),
    )
    yield facts.warns(index.value <= 1, _INDEX + ", so the liquid flashes.", _STAGES, index._replace(limit=1.0))
    to_the_jet = orifices.fall_to_the_jet(orifice.flow, orifice.bore, fluid.density)
    choking = index._replace(limit=to_the_jet / orifice.drop)
    yield facts.warns(
        (index.value > 1) & (choking.room < 0),
        _INDEX + ", and chokes below {limit}, so it takes more head than is shown.",
        _STAGES,
        choking,
    )
    yield from facts.compare(index, _INDEX + ", and the limit is {limit}.", _STAGES, "warn")
    yield facts.not_checked(
        ~unknown(index.value) & unknown(index.limit), _INDEX + ".", ("limits.cavitation_index",), measure=index
    )
    yield facts.not_checked(
        sized & unknown(index.value) & (orifice.flow > 0), "The orifice in {place} has no known pressures.", FOR_BOILING
    )
    yield facts.not_checked(
        ~sized, "No orifice is sized for {place}: the pumps' head isn't known, or is too low.", FOR_THE_HEAD
    )


@rule("Restriction orifice", RestsOn.ITS_OWN_FIGURES, ("vapor_pressure",))
def restriction_orifice(solver: Solver) -> Findings:
    case = solver.case
    if sized := recirculation_orifice(solver):
        yield from _judged(case, sized, "the recirculation")
    for point, line in ((each, line) for each in solver.running_points for line in each.lines):
        for item, bore in ((item, item.bore) for item in line.piping.equipment if item.bore):
            flow, outlet = np.abs(line.flow), outlet_pressures(line, case.fluid, item)[0]
            drop = only_where(flow > 0, item.drop(flow, case.fluid))
            index = orifices.cavitation_index(outlet + drop, outlet, point.case.vapor_pressure)
            yield from _judged(case, Orifice(flow, drop, bore, cavitation_index=index), line.label, point)
