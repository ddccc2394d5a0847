"""What `load_case` returns: a description, with the solver's most used answers at hand."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import Solver, solver_for
from xlpump.circuit.solving.points import Balance
from xlpump.errors import InputError, NoSolutionError, located
from xlpump.hydraulics import BLOCK, Floats
from xlpump.units import kinds, read
from xlpump.units.reading import in_range


@dataclass(frozen=True)
class OperatingPoint:
    """In the case's units."""

    flow: Floats
    head: Floats


@dataclass(frozen=True, eq=False)
class Case(Description):
    @cached_property
    def solver(self) -> Solver:
        """At the normal levels and pressures."""
        return solver_for(self)

    def system_head(self, flow: Floats) -> Floats:
        """The head that the circuit takes to deliver a flow, in SI."""
        return self.solver.balance(flow).head

    def balance(self, flow: Floats) -> Balance:
        """The pressures at a flow, in SI."""
        return self.solver.balance(flow)

    def operating_point(self, speed_ratio: Any = None) -> OperatingPoint:
        """Where the pumps run at a ratio of their stated speed, with any control valve at its stated opening.

        With no ratio, a pump on a drive runs as in a report, and any other at its stated speed.
        One ratio gives numbers, or NoSolutionError. An array gives arrays, with NaN where there is no solution.
        """
        if self.solver.why_not_solvable:
            raise InputError(f"{self.tag} has no operating point: {self.solver.why_not_solvable}")
        speed_ratio = self.solver.speed_ratio if speed_ratio is None else speed_ratio
        ratios = np.asarray(speed_ratio)
        if ratios.ndim == 0 or ratios.dtype.kind not in "fiu" or not in_range(ratios, kinds.SPEED_RATIO).all():
            with located("speed_ratio"):
                read_ratios = [read(each, kinds.SPEED_RATIO, self.units) for each in ratios.reshape(-1).tolist()]
            ratios = np.reshape(read_ratios, ratios.shape)
        flat = ratios.astype(float, copy=False).reshape(-1)
        flow, head = np.empty_like(flat), np.empty_like(flat)
        for block in (slice(start, start + BLOCK) for start in range(0, len(flat), BLOCK)):
            flow[block], head[block] = self.solver.operating_at(flat[block])
        flows, pump_heads = self.units.from_si(flow, kinds.FLOW), self.units.from_si(head, kinds.HEAD)
        if ratios.ndim:
            return OperatingPoint(np.reshape(flows, ratios.shape), np.reshape(pump_heads, ratios.shape))
        if np.isnan(flow[0]):
            raise NoSolutionError(f"{self.tag} has no operating point: {self.solver.why_no_flow_at(float(ratios))}")
        return OperatingPoint(np.asarray(flows).item(), np.asarray(pump_heads).item())
