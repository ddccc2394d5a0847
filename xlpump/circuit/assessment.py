"""A case's results."""

from xlpump.circuit.case import Case
from xlpump.circuit.solving.path import PathSolver


class Assessment(PathSolver):
    """A case's results in SI."""

    case: Case
