"""The sheets of a case's report, whichever form the case has."""

from collections.abc import Sequence

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import Check
from xlpump.reports.circuit_sheets import path_pages
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.layout import Page
from xlpump.reports.network_sheets import network_pages
from xlpump.units import System


def report_pages(
    assessment: Assessment, checks: Sequence[Check], system: System, live: bool, studies: Sequence[Page] = ()
) -> list[Page]:
    return (network_pages if assessment.case.network else path_pages)(
        Context(assessment, system, live, checks), studies
    )
