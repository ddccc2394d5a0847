"""Flows, pressures and the pumps' duties in one set of conditions. Nothing here judges them."""

from xlpump.circuit.model.description import Description
from xlpump.circuit.solving.network.solver import NetworkSolver
from xlpump.circuit.solving.path import PathSolver
from xlpump.circuit.solving.recirculation import settled
from xlpump.circuit.solving.solver import Solver

__all__ = ["Solver", "solver_for"]


def solver_for(case: Description, owes_duty: bool = True) -> Solver:
    if case.network:
        return NetworkSolver(case, owes_duty)
    solver = PathSolver(case, owes_duty)
    return settled(solver) if case.recirculation.has_orifice else solver
