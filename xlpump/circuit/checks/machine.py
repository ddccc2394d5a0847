"""Checks on the casing."""

import math

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, at_least, at_most, rule, unknown
from xlpump.circuit.checks.needs import FOR_THE_HEAD
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.ratings import Rating
from xlpump.circuit.solving.solver import TYPICAL_RISE_TO_SHUTOFF
from xlpump.hydraulics import Floats, given_or, heads, highest_known
from xlpump.units.kinds import TEMPERATURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

STEEPEST_RISE_TO_SHUTOFF = 1.0  # of a radial or mixed-flow pump
_FREEZING = 273.0  # K
_NO_PRESSURE = "The discharge pressure is not calculated."


def _pressure_basis(rating: Rating) -> str:
    if np.all(unknown(rating.max_discharge_pressure)):
        return "at its duty"
    if rating.pump.displaces and np.all(rating.pump.relief_pressure >= rating.max_discharge_pressure):
        return "at the relief valve's setting"
    if np.all(rating.max_suction_pressure >= rating.max_discharge_pressure):
        return "from its suction alone"
    if rating.pump.action:
        return "at the peak of a stroke"
    if rating.pump.curve_is_assumed:
        return "at its assumed shutoff head"
    if not np.all(unknown(rating.shutoff_head)):
        return "at shutoff and top speed" if rating.pump.variable_speed else "at shutoff"
    return "at the first point of its curve" if rating.curves else "at its duty"


def _outlet_at(point: Point, index: int) -> Floats:
    """In series, with shares that aren't known, only the last pump's is."""
    case = point.case
    if case.network:
        return point.outlet_pressures[index]
    return point.balance.discharge_pressure if case.parallel or index == case.running[-1][0] else np.nan


def _casing(solver: Solver, index: int) -> Findings:
    rating, pump = solver.ratings[index], solver.case.pumps[index]
    at_duty = highest_known(_outlet_at(point, index) for point in solver.demanded)
    highest, design = given_or(rating.max_discharge_pressure, at_duty), pump.casing_design_pressure
    facts, reaches = Facts(pump=index, basis=_pressure_basis(rating)), at_most(highest, design, ABSOLUTE)
    needs = ("pump.casing_design_pressure",)
    yield facts.not_checked(unknown(highest), _NO_PRESSURE, (*FOR_THE_HEAD, *needs))
    yield facts.not_checked(
        unknown(design) & ~unknown(highest), "The pump reaches {value} {basis}.", needs, "", reaches
    )
    yield from facts.compare(
        reaches,
        "The pump reaches {value} {basis}, and its casing is designed for {limit}.",
        "Specify a stronger casing, or limit the pressure.",
    )
    yield facts.not_checked(
        pump.displaces & unknown(pump.relief_pressure) & ~unknown(highest, design),
        "The pump reaches {value} {basis}, and only a relief valve limits it.",
        ("pump.relief_pressure",),
        measure=reaches,
    )
    if not pump.displaces and np.all(unknown(rating.shutoff_head)):
        suction, ask = rating.max_suction_pressure, "Ask the vendor for the shutoff head."
        likely, steepest = (
            at_most(suction + heads.with_margin(highest - suction, rise), design, ABSOLUTE)
            for rise in (TYPICAL_RISE_TO_SHUTOFF, STEEPEST_RISE_TO_SHUTOFF)
        )
        yield facts.warns(
            likely.room < 0,
            "With 20 % more head at shutoff the pump would reach {value}, in a casing for {limit}.",
            ask,
            likely,
        )
        yield facts.awaits(
            ~unknown(highest, design) & np.logical_not(steepest.room >= 0),
            "The pump reaches {value} {basis}, and more at shutoff.",
            "shutoff head",
            ("pump.curve",),
            reaches,
        )


@rule("Casing pressure", reads=("density", "boiling_pressure"), fails_at_relief=True)
def casing_pressure(solver: Solver) -> Findings:
    for index, _ in solver.case.running if solver.owes_duty else ():
        yield from _casing(solver, index)


@rule("Design temperature", once=True)
def design_temperature(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        # One below freezing is the coldest that the pump is built for.
        within = at_least if pump.design_temperature < _FREEZING else at_most
        yield from Facts(pump=index).compare(
            within(solver.case.fluid.temperature, pump.design_temperature, TEMPERATURE),
            "The liquid is at {value}, and the pump is designed for {limit}.",
            "Specify the pump for this temperature.",
            rounding=0.01,
        )


@rule("Test pressure", fails_at_relief=True)
def hydrostatic_test(solver: Solver) -> Findings:
    for index, pump in solver.case.running:
        if not math.isnan(pump.test_pressure):
            held = np.fmax(pump.casing_design_pressure, solver.ratings[index].max_discharge_pressure)
            yield from Facts(pump=index).compare(
                at_least(pump.test_pressure, held, ABSOLUTE),
                "The casing is tested to {value}, and must hold {limit}.",
                "Check both pressures, and whether each is gauge or absolute.",
            )
