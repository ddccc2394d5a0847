"""The check on restriction orifices."""

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, rule, unknown
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.recirculation import Orifice, recirculation_orifice
from xlpump.circuit.solving.valves import outlet_pressure
from xlpump.hydraulics import friction, only_where, orifices

_TAKES = (
    "the orifice of {orifice.bore:diameter} in {place} takes {orifice.drop:drop} at {orifice.flow:flow}, with a"
    " cavitation index of {orifice.cavitation_index:number}"
)
_STAGES = "It may choke and wear: use several plates in series, or raise the pressure after it."
_CHOKES = ". Its jet falls to the vapor pressure, so it chokes: this flow takes more head than is shown."
_NO_LIMIT = ". Give the least that you allow as the limit cavitation_index. Near 1, it takes several plates."
_VISCOUS = "the orifice in {place} has a Reynolds number of {reynolds:number}, and its method holds from 10,000."
_UNSIZED = "no orifice is sized for {place}: the pumps' head isn't known, or leaves it too little drop."
_NO_INDEX = "the orifice in {place} needs the vapor pressure and the pressures around it."


def _judged(case: Description, orifice: Orifice, place: str, point: Point | None = None) -> Findings:
    fluid, index, limit = case.fluid, orifice.cavitation_index, case.limits.cavitation_index
    reynolds = friction.reynolds(
        friction.velocity(orifice.flow, orifice.bore), orifice.bore, fluid.density, fluid.viscosity
    )
    facts, sized = Facts(point, orifice=orifice, place=place, limit=limit, reynolds=reynolds), ~unknown(orifice.bore)
    yield facts.finding("warn", (reynolds > 0) & (reynolds < orifices.LEAST_REYNOLDS), _VISCOUS)
    yield facts.finding("warn", sized & (index <= 1), f"{_TAKES}. The liquid flashes, and its flow is less.", -index)
    chokes = orifices.fall_to_the_jet(orifice.flow, orifice.bore, fluid.density) > index * orifice.drop
    yield facts.finding("warn", sized & (index > 1) & chokes, _TAKES + _CHOKES, -index)
    yield from facts.limit("warn", only_where(sized, limit - index), _TAKES + "; the limit is {limit:g}.", _STAGES)
    yield facts.finding("not_checked", sized & ~unknown(index) & unknown(limit), _TAKES + _NO_LIMIT, -index)
    yield facts.finding("not_checked", sized & unknown(index) & (orifice.flow > 0), _NO_INDEX)
    yield facts.finding("not_checked", ~sized, _UNSIZED)


@rule("Restriction orifice", RestsOn.ITS_OWN_FIGURES, ("vapor_pressure",))
def restriction_orifice(solver: Solver) -> Findings:
    case = solver.case
    if sized := recirculation_orifice(solver):
        yield from _judged(case, sized, "the recirculation")
    for point, line in ((each, line) for each in solver.running_points for line in each.lines):
        for item, bore in ((item, item.bore) for item in line.piping.equipment if item.bore):
            flow, outlet = np.abs(line.flow), outlet_pressure(line, case.fluid, item)
            drop = only_where(flow > 0, item.drop(flow, case.fluid))
            index = orifices.cavitation_index(outlet + drop, outlet, point.case.vapor_pressure)
            yield from _judged(case, Orifice(flow, drop, bore, cavitation_index=index), line.label, point)
