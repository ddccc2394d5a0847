"""A surge study, from Python."""

from xlpump.api.case import Case, circuit_of
from xlpump.circuit.studies.surge import study
from xlpump.results.surge import SurgeResult


def surge_study(case: Case) -> SurgeResult:
    """The pressures in the discharge line as the case's valve closes, and as its pumps trip."""
    return SurgeResult(study.surge_study(circuit_of(case)))
