"""The engineering checks. Reports, selection and the studies all get their verdicts here."""

from collections.abc import Collection

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import duty, high_point, inputs, lines, machine, orifices, region, suction, valves
from xlpump.circuit.checks.findings import STATUSES, Check
from xlpump.circuit.checks.judge import findings_of, statuses, verdict

__all__ = ["RULES", "STATUSES", "TITLES", "Check", "chances", "open_checks", "run_checks"]

RULES = (
    suction.npsh_margin,
    suction.suction_boiling,
    lines.suction_velocity,
    lines.discharge_velocity,
    lines.transition_zone,
    valves.control_valve_share,
    duty.pump_needed,
    inputs.liquid_properties,
    inputs.stated_duty,
    machine.casing_pressure,
    duty.rated_duty,
    duty.dead_head,
    duty.runout,
    region.operating_region,
    region.minimum_flow,
    region.suction_specific_speed,
    region.drooping_curve,
    machine.motor_load,
    inputs.viscosity_correction,
    machine.relief_valve,
    region.impeller_range,
    high_point.high_point,
    valves.valve_range,
    valves.valve_choking,
    inputs.unread_input,
    lines.pipe_bore,
    orifices.restriction_orifice,
)
TITLES = {rule.name: rule.title for rule in RULES}


def run_checks(assessment: Assessment) -> list[Check]:
    """Each check that applies, with the worst that it finds in any condition."""
    conditions = assessment.conditions
    return [check for rule in RULES if (check := verdict(rule, conditions))]


def open_checks(assessment: Assessment, among: Collection[str]) -> tuple[str, ...]:
    """Those that can't be made in some condition, whatever else they find."""
    return tuple(
        rule.name
        for rule in RULES
        if rule.name in among
        and any(each.status == "not_checked" and each.holds for _, each in findings_of(rule, assessment.conditions))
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
