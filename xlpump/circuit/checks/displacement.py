"""Checks on a positive displacement pump's relief valve and pulses."""

import math

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_most, rule, unknown
from xlpump.circuit.checks.needs import FOR_THE_HEAD
from xlpump.circuit.model.machines import NEAR_DUTY
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.pulsation import discharge_lines, discharge_pulse, peak_outlet_pressure
from xlpump.units.kinds import FLOW, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

RELIEF_MARGIN = 0.1  # of the gauge setting
_DAMPEN = "Fit a discharge dampener, or enlarge the line."


def _throttled(solver: Solver, index: int, setting: float) -> Findings:
    for point in solver.demanded:
        delivered, flow = point.displaced_against(setting - point.balance.suction_pressure), point.balance.flow
        lifts = delivered > flow * (1 + NEAR_DUTY)
        for status, holds in (("fail", lifts & point.is_turndown), ("warn", lifts)):
            yield Facts(point, index).finding(
                status,
                holds,
                "The pump displaces {value}, so a control valve that holds {limit} lifts the relief valve.",
                "Give it a controlled recirculation, or a drive.",
                at_most(delivered, flow, FLOW),
            )


def _relief(solver: Solver, index: int) -> Findings:
    case, pump = solver.case, solver.case.pumps[index]
    setting, is_at = pump.relief_pressure, "peaks at" if pump.action else "is at"
    cure = _DAMPEN if pump.action and math.isnan(pump.discharge_dampener) else "Raise the setting or cut the loss."
    yield Facts(pump=index).warns(
        math.isnan(setting), "A positive displacement pump needs a relief valve.", "Give its setting (relief_pressure)."
    )
    if solver.holds_flow and solver.owes_duty and case.displaces:
        yield from _throttled(solver, index, setting)
    for point in solver.running_points:
        pressure, facts = peak_outlet_pressure(point, index), Facts(point, index, setting=setting, is_at=is_at)
        simmers = at_most(pressure, case.atmosphere + (setting - case.atmosphere) * (1 - RELIEF_MARGIN), ABSOLUTE)
        yield facts.warns(
            simmers.room < 0,
            "The discharge {is_at} {value}, within 10 % of the relief valve's {setting:absolute}.",
            "Raise the setting, or pulsation will lift it.",
            simmers,
        )
        yield facts.not_checked(unknown(pressure), "The discharge pressure is not calculated.", FOR_THE_HEAD)
        if pump.reciprocating and not pump.action and any(each.pipes for each, _ in discharge_lines(point, index)):
            yield facts.not_checked(True, "The discharge pressure leaves out the pulses.", ("pump.action",))
        yield from facts.compare(
            at_most(pressure, setting, ABSOLUTE),
            "The discharge {is_at} {value}, and the relief valve lifts at {limit}.",
            cure,
            rounding=-1e-12 * setting,
        )


@rule("Relief valve", RestsOn.THE_CURVES, ("acceleration_k",))
def relief_valve(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        yield Facts(pump=index).warns(
            pump.kind_is_unclear,
            "The pump is taken to be centrifugal, but its type hints at one that needs a relief valve.",
            'Give its kind as "centrifugal", "rotary" or "reciprocating".',
        )
        if pump.displaces:
            yield from _relief(solver, index)


@rule("Pulsation", RestsOn.THE_CURVES, ("acceleration_k",))
def pulsation(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        for point in solver.running_points if pump.action else ():
            differential = point.outlet_pressures[index] - point.inlets[index].pressure
            yield from Facts(point, index).compare(
                at_most(discharge_pulse(point, index), differential, PRESSURE),
                "The discharge swings by {value}, on a differential of {limit}.",
                "Liquid will run through the pump between strokes. " + _DAMPEN,
                "warn",
            )
