"""The efficiency, power and NPSH of one path's pumps along their curve."""

from dataclasses import dataclass

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving.path import PathSolver
from xlpump.hydraulics import Floats, highest, power
from xlpump.results.traces import STEPS
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, HEAD


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    kind: Kind
    values: Floats


def performance(assessment: Assessment) -> list[Column]:
    """The first column is the flow. There are none without a curve."""
    case, solver = assessment.case, assessment.solver
    if not (isinstance(solver, PathSolver) and (pumps := solver.pump_set)):
        return []
    ratio = assessment.rated.speed_ratio
    low, high = pumps.flow_range(ratio)
    flows = np.linspace(low, max(low, high), STEPS + 1)
    point = solver.at("", case.recirculation.delivered(flows), flows, ratio)
    # A single stated figure is not a curve.
    running = list(zip(pumps.pumps, (point.duties[index] for index, _ in case.running), strict=True))
    shaft = sum(
        curves.power_at(duty.flow, case.fluid.density, duty.speed_ratio) * count
        for (curves, duty), count in zip(running, pumps.counts, strict=True)
    )
    drawing = running[: None if case.parallel else 1]
    head = pumps.head_at(flows, ratio)
    return [
        Column("flow", "Flow", FLOW, flows),
        Column(
            "efficiency", "Efficiency", kinds.EFFICIENCY, power.hydraulic_power(flows, head, case.fluid.density) / shaft
        ),
        Column("power", "Brake power", kinds.POWER, shaft),
        Column(
            "npsha",
            "NPSHA at the lowest level, less allowance",
            HEAD,
            assessment.usable_npsha(point)
            + (np.nan if case.duty_is_stated or not np.isnan(case.duty.npsha) else 0) * flows,
        ),
        Column(
            "npshr", "NPSHR", HEAD, highest(curves.npshr_at(duty.flow, duty.speed_ratio) for curves, duty in drawing)
        ),
    ]
