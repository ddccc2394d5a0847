"""Emptying the suction tank, or filling the delivery one, with the pumps on their curves at each level."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.samples import agreed
from xlpump.circuit.model.tank import Tank
from xlpump.circuit.solving import Solver, solver_for
from xlpump.circuit.solving.path import PathSolver
from xlpump.hydraulics import NAN, Array, Floats, only_where, tanks
from xlpump.hydraulics.constants import HOUR


class Transfer(NamedTuple):
    """The time and the starts are NaN unless the pumps deliver at every level."""

    volume: float
    time: Floats
    starts_per_hour: Floats
    # From the start to the end, along their first axis:
    levels: dict[str, Array]  # of each side that has a tank
    flows: Array

    @property
    def first_flow(self) -> Floats:
        return self.flows[0]

    @property
    def last_flow(self) -> Floats:
        return self.flows[-1]


def _runs(solver: Solver) -> dict[str, tuple[Tank, float, float]]:
    """Each tank, with the levels that it goes from and to."""
    found = {}
    for name, side in (("suction", solver.case.suction), ("discharge", solver.case.discharge)):
        if side.tank:
            low, high = (
                agreed(np.fmin(side.min_elevation, side.elevation)),
                agreed(np.fmax(side.max_elevation, side.elevation)),
            )
            found[name] = (side.tank, high, low) if name == "suction" else (side.tank, low, high)
    return found


def _flows(solver: PathSolver, levels: dict[str, Array]) -> Floats:
    case = solver.case
    at_levels = solver_for(
        case.with_vessels({name: replace(case.vessels[name], elevation=each) for name, each in levels.items()})
    )
    assert isinstance(at_levels, PathSolver)
    if at_levels.why_no_system_curve:
        return NAN
    if not solver.holds_flow or case.displaces:
        return at_levels.operating_flow
    # A control valve holds the normal flow wherever the pumps have the head for it.
    return np.where(at_levels.duties["normal"].spare_head >= 0, case.normal_flow, at_levels.operating_flow)


def transfer(solver: Solver) -> Transfer | None:
    """With a tank on both sides, it ends when either reaches its limit."""
    if not isinstance(solver, PathSolver) or not (runs := _runs(solver)):
        return None
    volume = min(float(np.abs(tank.volume_to(end) - tank.volume_to(start))) for tank, start, end in runs.values())
    moved = volume * tanks.shares_and_weights()[0]
    levels = {name: np.asarray(tank.level_after(start, end, moved)) for name, (tank, start, end) in runs.items()}
    flows = np.zeros((len(moved), 1)) + _flows(solver, {name: each[:, None] for name, each in levels.items()})
    flows = flows[:, 0] if flows.shape[1] == 1 else flows  # else a column for each sample
    known = only_where(volume > 0, volume)
    return Transfer(volume, tanks.transfer_time(known, flows), HOUR / tanks.shortest_cycle(known, flows), levels, flows)
