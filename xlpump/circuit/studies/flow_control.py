"""How each way of controlling the flow serves a range of duties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlpump.circuit.checks.deliveries import demands_at, set_points_at
from xlpump.circuit.checks.driver import load_at
from xlpump.circuit.checks.findings import STATUSES
from xlpump.circuit.checks.high_point import high_points_at
from xlpump.circuit.checks.judge import statuses_at_duties
from xlpump.circuit.checks.region import minimum_flow_at, region_at
from xlpump.circuit.checks.suction import npsh_at
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import Solver, solver_for
from xlpump.circuit.studies.fitting import trimmable, trimmed, with_pumps
from xlpump.circuit.studies.motors import Motor, electric_power
from xlpump.hydraulics import Array, given_or, highest, only_where

HAZARDS = ("region", "npsh", "minimum_flow", "overload")


class Service(NamedTuple):
    watts: Array  # for each duty; NaN where it can't be served
    statuses: NDArray[Any]  # a row for each of HAZARDS, with each duty's place in the checks' STATUSES
    is_met: NDArray[Any]  # by the pumps, though it may take too much from their motors


def _serve(solver: Solver, flows: Array, motors: Sequence[Motor], bypass: bool = False) -> Service | None:
    if (point := solver.bypassing(flows) if bypass else solver.serving(flows)) is None:
        return None
    pumps = [index for index, _ in solver.case.running]
    findings = (
        [region_at(point, index, solver.curves[index]) for index in pumps],
        [npsh_at(point, index) for index in pumps],
        [minimum_flow_at(point, index) for index in pumps],
        [load_at(point, index) for index in pumps],
    )
    pressures = chain(high_points_at(solver, point), demands_at(point), set_points_at(point))
    runs_full = statuses_at_duties(solver, pressures, len(flows)) != STATUSES.index("fail")
    is_met = (point.spare_head >= 0) & runs_full
    statuses = np.array([statuses_at_duties(solver, chain(*each), len(flows)) for each in findings])
    return Service(np.asarray(only_where(is_met, electric_power(point, motors))), statuses, is_met)


def _stages(case: Description, group: Sequence[int]) -> Iterator[Description]:
    """With one pump fewer each time, stopping those listed last."""
    counts = [pump.count for pump in case.pumps]
    for index in reversed(group):
        while counts[index] and sum(counts[each] for each in group) > 1:
            counts[index] -= 1
            yield replace(case, pumps=tuple(replace(pump, count=n) for pump, n in zip(case.pumps, counts, strict=True)))


def serve(control: str, case: Description, flows: Array, motors: Sequence[Motor], trim: float) -> Service | None:
    """None where that control has no meaning for the case."""
    on_drives = control.endswith("variable_speed")
    if not (on_drives and any(pump.variable_speed for pump in case.pumps)):  # else the case says which have them
        case = with_pumps(case, variable_speed=on_drives)
    if control == "trim":
        case = replace(case, pumps=tuple(trimmed(pump, trim) for pump in case.pumps))
    solver = solver_for(case)
    best = _serve(solver, flows, motors, control == "bypass")
    if not control.startswith("staging"):
        return best
    if len(solver.parallel_groups) != 1:
        return None
    for fewer in _stages(case, solver.parallel_groups[0]):
        if best and (service := _serve(solver_for(fewer), flows, motors)):
            best = Service(
                *(np.where(np.isnan(service.watts), old, new) for old, new in zip(best, service, strict=True))
            )
    return best


def trim_for(cases: Sequence[Description], flows: Array) -> float:
    """The smallest impellers for the duties that the full ones serve in the first case, in all of the cases."""
    points = [solver_for(trimmable(case)).serving(flows) for case in cases]
    needed = (highest(point.duties[index].speed_ratio for index, _ in point.case.running) for point in points)
    ratios = np.concatenate([only_where(points[0].spare_head >= 0, each) + 0 * flows for each in needed])
    return float(given_or(np.fmax.reduce(ratios), 1.0))
