"""Checks on what the results were worked from."""

import re
from dataclasses import replace

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, rule, unknown
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import CORRECTION_DUE
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.path import PathSolver
from xlpump.hydraulics import given_or, viscosity
from xlpump.hydraulics.solutions import Solution
from xlpump.units.liquid_names import is_known, read_liquid

_SAME_LIQUID_WITHIN, _THINNER_THAN_PURE = 0.1, 0.5
_MAY_BE_DILUTED = (
    "the viscosity that is given is under half that of {liquid.name}, which is used for the {names}. If it is a"
    " solution, give its strength."
)
_VAPOR_PRESSURE_WITHIN, _HARMLESS_PRESSURE = 0.2, 3e3  # the second is 0.3 m of water
_UNLIKE_DENSITY = "the density that is given is over 10 % from that of {name} at this temperature. Check it."
_LOW_VAPOR_PRESSURE = (
    "the vapor pressure that is given is well below that of {name} at this temperature, {own:absolute}. NPSHA may be"
    " too high."
)
_ALL_READ = "nothing that was left unread seems to bear on the results. The As read sheet has the record."
_ANOTHER_LIQUID = (
    "the density that is given is far from that of {liquid.name}, which is used for the {names}. Give its own."
)
_OF_GAS = re.compile(
    r"(?i)\b(hydrocarbons?|hc|gas|ngl|oil|crude|stabili[sz]\w+|de\w+ani[sz]er|separator|slug|k\.?o|flare|export|reflux"
    r"|pipeline|shipping|truck|loading)\b"
)
_MAY_BE_OIL = "the condensate is taken as water, and its service suggests a hydrocarbon. Give its own properties."
_MISSING = "not known: {what} ({why}). What depends on it is not calculated."
_STALE_PROPERTY = "the {what} is still the one given for the case's own liquid and temperature. Give this one's."
_STALE_BOILING = "the liquid boils at another pressure now, and its vessel still has the case's own. Give this one's."
_STALE_DROP = "a stated drop is still the one for the case's own liquid, and this is much thicker. Give this one's."
_STALE_DUTY = "the stated {what} is still the one given for the case's own duty. Give this one's."
_STATED = "the stated {what} is {stated:head}, and the pressures give {calculated:head}."
_NOT_USED = (
    "at {kinematic:kinematic} the water curve doesn't hold, and is not used: {why}. Give that, or give the vendor's"
    " curve for this liquid with viscosity_correction = false."
)
_CORRECTED = (
    "at {kinematic:kinematic} the flow, head and efficiency of {pump} are corrected after HI 9.6.7: B {b:number}, CQ"
    " {flow:number}, CE {efficiency:number}. Its NPSHR is not."
)
_AS_GIVEN = "at {kinematic:kinematic} the curve is used as given, as the case asks."
_THINNER = "at {kinematic:kinematic} the curve is still that for the case's thinner liquid. Give this one's."
_NO_CURVE = "at {kinematic:kinematic} a centrifugal pump loses head and efficiency: have the vendor correct for it."
_NOT_NEEDED = "at {kinematic:kinematic} no correction is needed."
_NO_VISCOSITY = "the viscosity is not known, so nothing is corrected for it."


@rule("Input not read", once=True)
def unread_input(solver: Solver) -> Findings:
    case = solver.case
    if not case.scenario:
        yield Facts(what=case.unread).finding("warn", bool(case.unread), "this could change the results. {what}")
        yield Facts().finding("pass", any(each.columns for each in case.readings), _ALL_READ)


def _against_its_name(case: Description) -> Findings:
    """A figure for 20 °C is easily copied to a hot duty. Condensate need not be water."""
    fluid = case.fluid
    if fluid.name.lower() == "condensate" or np.isnan(fluid.temperature).all() or not is_known(fluid.name):
        return
    named = replace(fluid, liquid=read_liquid(fluid.name))
    settled = {*fluid.looked_up, *case.stale}
    if not fluid.looked_up and "density" not in settled:
        apart = np.abs(fluid.density / named.by_name("density", fluid.temperature) - 1)
        yield Facts(name=fluid.name).finding("warn", apart > _SAME_LIQUID_WITHIN, _UNLIKE_DENSITY)
    # A solution's is only an upper bound.
    if "vapor_pressure" not in settled and not fluid.boiling and not isinstance(named.liquid, Solution):
        own = named.by_name("vapor_pressure", fluid.temperature)
        is_low = own - fluid.vapor_pressure > np.fmax(_VAPOR_PRESSURE_WITHIN * own, _HARMLESS_PRESSURE)
        yield Facts(name=fluid.name, own=own).finding("warn", is_low, _LOW_VAPOR_PRESSURE)


@rule("Liquid properties", once=True)
def liquid_properties(solver: Solver) -> Findings:
    fluid = solver.case.fluid
    by_reason: dict[str, list[str]] = {}
    for what, why in fluid.unknown.items():
        by_reason.setdefault(why, []).append(what.replace("_", " "))
    for why, missing in by_reason.items():
        yield Facts(what=", ".join(missing), why=why).finding("warn", True, _MISSING)
    for what in (what for what in solver.case.stale if hasattr(fluid, what)):
        yield Facts(what=what.replace("_", " ")).finding("warn", True, _STALE_PROPERTY)
    yield Facts().finding("warn", "boiling_pressure" in solver.case.stale, _STALE_BOILING)
    yield Facts().finding("warn", "drop" in solver.case.stale, _STALE_DROP)
    yield from _against_its_name(solver.case)
    if fluid.liquid and fluid.looked_up:
        facts = Facts(liquid=fluid.liquid, names=", ".join(fluid.looked_up).replace("_", " "))
        unlike = np.abs(fluid.density / fluid.by_name("density", fluid.temperature) - 1) > _SAME_LIQUID_WITHIN
        yield facts.finding("warn", unlike, _ANOTHER_LIQUID)
        is_thinner = fluid.viscosity < _THINNER_THAN_PURE * fluid.by_name("viscosity", fluid.temperature)
        yield facts.finding("warn", is_thinner & ("vapor_pressure" in fluid.looked_up), _MAY_BE_DILUTED)
        said = " ".join(str(each.value) for key in ("service", "notes") if (each := solver.case.given.get(key)))
        yield facts.finding(
            "warn",
            fluid.name.lower() == "condensate" and bool(_OF_GAS.search(said)) and "steam" not in said.lower(),
            _MAY_BE_OIL,
        )
        yield facts.finding("pass", True, "looked up for {liquid.name} ({liquid.source}): {names}.")
    else:
        yield Facts().finding("pass", True, "density, viscosity and vapor pressure are as given.")


@rule("Stated duty", once=True)
def stated_duty(solver: Solver) -> Findings:
    case = solver.case
    if not isinstance(solver, PathSolver) or np.isnan([case.duty.head, case.duty.npsha]).all():
        return
    for what, stated, calculated, status, used in (
        (
            "head",
            given_or(case.duty.normal_head, case.duty.head),
            solver.head_to_deliver(case.normal_flow),
            "fail",
            "The pressures are used",
        ),
        (
            "NPSHA",
            case.duty.npsha,
            solver.calculated_npsha(solver.duties["normal"].balance.flow),
            "warn",
            "The lower is used",
        ),
    ):
        apart = np.abs(stated - calculated) - np.maximum(0.02 * np.abs(calculated), 0.3)
        facts = Facts(what=what, stated=stated, calculated=calculated)
        if what.lower() in case.stale:
            yield facts.finding("warn", True, _STALE_DUTY)
            continue
        yield from facts.limit(status, apart, _STATED, f"{used}: check both.")


def _correction(solver: Solver, index: int) -> Findings:
    pump, curves, kinematic = solver.case.pumps[index], solver.curves[index], solver.case.fluid.kinematic_viscosity
    facts = Facts(kinematic=kinematic)
    if np.all(unknown(kinematic)):
        yield facts.finding("warn" if curves else "not_checked", True, _NO_VISCOSITY)
    elif curves and (b := curves.viscous_b) is not None:
        factors = {"b": b, "flow": viscosity.flow_factor(b), "efficiency": viscosity.efficiency_factor(b)}
        facts = Facts(None, kinematic=kinematic, pump=solver.case.pump_label(index), **factors)
        yield facts.finding("pass", True, _CORRECTED, b)
    elif curves and not pump.viscosity_correction:
        yield facts.finding("warn", pump.meets_thicker_liquid("water_curves", solver.case.fluid), _THINNER, kinematic)
        yield facts.finding("pass", True, _AS_GIVEN, kinematic)
    else:
        yield facts.finding("warn", kinematic > CORRECTION_DUE, _NO_CURVE, kinematic)
        yield facts.finding("pass", True, _NOT_NEEDED, kinematic)


@rule("Viscosity correction", once=True)
def viscosity_correction(solver: Solver) -> Findings:
    if solver.viscosity_problem:
        facts = Facts(kinematic=solver.case.fluid.kinematic_viscosity, why=solver.viscosity_problem)
        yield facts.finding("fail", True, _NOT_USED)
        return
    for index, pump in solver.case.running:
        if not pump.displaces:
            yield from _correction(solver, index)
