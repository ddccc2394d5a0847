"""All that a Python user meets, beside the worksheet functions. Every number, in or out, is in the case's units."""

from xlpump.api.case import Case, load_case, solve
from xlpump.api.energy import energy_study, load_profile
from xlpump.api.report import write_report
from xlpump.api.surge import surge_study
from xlpump.api.sweeping import sweep

__all__ = ["Case", "energy_study", "load_case", "load_profile", "solve", "surge_study", "sweep", "write_report"]
