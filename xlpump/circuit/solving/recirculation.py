"""The restriction orifice that sets an open recirculation."""

from typing import NamedTuple

import numpy as np

from xlpump.circuit.solving.solver import Solver
from xlpump.hydraulics import NAN, Floats, friction, given_or, heads, only_where, orifices, piping

_USUAL_VELOCITY = 3.0


class Orifice(NamedTuple):
    flow: Floats = NAN
    drop: Floats = NAN
    bore: Floats = NAN
    pipe_bore: Floats = NAN
    cavitation_index: Floats = NAN


def recirculation_orifice(solver: Solver) -> Orifice | None:
    """It is sized where the pumps give it least, so that it passes at least its flow at every duty."""
    case, line, density = solver.case, solver.case.recirculation, solver.case.fluid.density
    if not line.flow or line.controlled or not solver.duties:
        return None
    points = [*solver.duties.values(), *filter(None, [None if solver.holds_flow else solver.operating])]
    rises = [
        each.balance.differential_pressure
        + heads.pressure(given_or(each.spare_head, 0.0), density)
        - given_or(each.balance.suction_drop, 0.0)
        for each in points
    ]
    drop = np.min(np.broadcast_arrays(*rises), axis=0) - line.loss
    drop = only_where(drop > 0, drop)
    fitting = (
        bore for bore in piping.stocked_bores("40").values() if friction.velocity(line.flow, bore) <= _USUAL_VELOCITY
    )
    pipe, outlet = given_or(line.pipe_bore, next(fitting, NAN)), case.suction.static_pressure(density) + line.loss
    bore = orifices.bore_for(line.flow, drop, pipe, line.thickness, density)
    return Orifice(line.flow, drop, bore, pipe, orifices.cavitation_index(outlet + drop, outlet, case.vapor_pressure))
