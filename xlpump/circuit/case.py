"""A description, with its solver at hand."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import Solver, solver_for


@dataclass(frozen=True, eq=False)
class Case(Description):
    @cached_property
    def solver(self) -> Solver:
        """At the normal levels and pressures."""
        return solver_for(self)
