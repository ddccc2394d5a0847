"""The curve of a pump in a network, and the system curve that it sees."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.network.pump_laws import in_a_row, side_by_side
from xlpump.circuit.solving.network.solver import NetworkSolver
from xlpump.errors import NoSolutionError
from xlpump.results.traces import STEPS, Trace, other_conditions, unlike

_AS_FAR_AS = 1.4  # of the rated flow


def _as_sized(title: str, solver: Solver, index: int, look: str, colour: int) -> Iterator[Trace]:
    """With all the flows in proportion, and the pumps sharing them equally."""
    case = solver.case
    if (
        isinstance(solver, NetworkSolver)
        and solver.duties
        and case.pumps[index].count
        and len(case.topology.train) == 1
    ):
        with suppress(NoSolutionError):
            state = solver.sized_state(
                np.linspace(0.01, _AS_FAR_AS, STEPS + 1) * case.rated_share * solver.process_flow
            )
            flows, heads = (
                state.pump_flows[index] / side_by_side(case, index),
                state.gains[index] / in_a_row(case, index),
            )
            yield Trace(title, np.broadcast_to(flows, STEPS + 1), np.broadcast_to(heads, STEPS + 1), look, colour)


def pump_traces(assessment: Assessment, index: int) -> list[Trace]:
    solver, rated = assessment.solver, assessment.headline
    assert isinstance(solver, NetworkSolver)
    case, pump, curves, found = solver.case, solver.case.pumps[index], solver.curves[index], []
    if curves:
        ratio = solver.speed_of(index)
        low, high = curves.flow_range(ratio)
        flows = np.linspace(low, high, STEPS + 1)
        speed = " at the operating point's speed" if pump.variable_speed else ""
        found.append(Trace(f"Pump{speed}", flows, np.asarray(curves.head_at(flows, ratio)), "line", 0))
        if not solver.why_not_solvable and (len(case.running) > 1 or not solver.duties):
            with suppress(NoSolutionError):
                flows = np.maximum(flows, 0.01 * high)
                heads = solver.seen_by(index, flows * side_by_side(case, index)) / in_a_row(case, index)
                found.append(
                    Trace(
                        "System, with the others on their curves" if len(case.running) > 1 else "System",
                        flows,
                        np.asarray(heads),
                        "line",
                        7,
                    )
                )
    elif pump.curve_is_assumed and not np.isnan(rated.duties[index].flow):
        flows = np.linspace(0, 1.1 * rated.duties[index].flow, STEPS + 1)
        found.append(Trace("Pump, assumed", flows, np.asarray(pump.assumed_head(flows)), "line", 0))
    shared = ", with the flow shared equally" if case.pump_count > 1 else ""
    found += _as_sized(f"System{shared}", solver, index, "line", 1)
    for title, other, look, colour in other_conditions(assessment):
        found += unlike(_as_sized(title, other, index, look, colour), found)
    return [trace for trace in found if not np.isnan(trace.heads).all()]
