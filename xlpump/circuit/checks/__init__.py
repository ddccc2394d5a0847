"""The engineering checks. Reports, selection and the studies all get their verdicts here."""

from collections.abc import Collection
from importlib import import_module
from pkgutil import iter_modules

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks.check import Check
from xlpump.circuit.checks.findings import DECLARED, STATUSES
from xlpump.circuit.checks.judge import findings_of, statuses, verdict
from xlpump.units import System

__all__ = ["RULES", "STATUSES", "TITLES", "Check", "chances", "open_checks", "run_checks"]

for _module in iter_modules(__path__):  # importing a file declares its checks
    import_module(f"{__name__}.{_module.name}")

# Programs have seen these in this order. Any other check comes after them.
_FIRST = (
    *("npsh_margin", "suction_boiling", "suction_velocity", "discharge_velocity", "transition_zone"),
    *("control_valve_share", "pump_needed", "liquid_properties", "stated_duty", "casing_pressure", "rated_duty"),
    *("dead_head", "runout", "operating_region", "minimum_flow", "suction_specific_speed", "drooping_curve"),
    *("motor_load", "viscosity_correction", "relief_valve", "impeller_range", "high_point", "valve_range"),
    *("valve_choking", "unread_input", "pipe_bore", "restriction_orifice"),
)
RULES = tuple(DECLARED[name] for name in dict.fromkeys([*_FIRST, *sorted(DECLARED)]))
TITLES = {rule.name: rule.title for rule in RULES}


def run_checks(assessment: Assessment, system: System | None = None) -> list[Check]:
    """Each check that finds something to judge, with the worst that it finds in any condition."""
    conditions, system = assessment.conditions, system or assessment.case.units
    return [check for rule in RULES if (check := verdict(rule, conditions, system))]


def open_checks(assessment: Assessment, among: Collection[str]) -> tuple[str, ...]:
    """Those that can't be made in some condition, whatever else they find."""
    return tuple(
        rule.name
        for rule in RULES
        if rule.name in among
        and any(
            each.status == "not_checked" and each.holds and each.applies
            for _, each in findings_of(rule, assessment.conditions)
        )
    )


def chances(assessment: Assessment, samples: int) -> dict[str, dict[str, float]]:
    """For a case that holds samples, the share of them in which each check has each status."""
    shares = {}
    for rule in RULES:
        gravest = statuses((finding for _, finding in findings_of(rule, assessment.conditions)), samples)
        share = {status: float((gravest == rank).mean()) for rank, status in enumerate(STATUSES)}
        if any(share.values()):
            shares[rule.name] = share
    return shares
