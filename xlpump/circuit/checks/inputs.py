"""Checks on what the results were worked from."""

import re
from dataclasses import replace

import numpy as np

from xlpump.circuit.checks.findings import Facts, Findings, at_least, at_most, rule, unknown
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import CORRECTION_DUE
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.path import PathSolver
from xlpump.hydraulics import Floats, friction, given_or, only_where, viscosity
from xlpump.units.kinds import HEAD, KINEMATIC_VISCOSITY, NUMBER, VAPOR_PRESSURE
from xlpump.units.liquid_names import is_known, read_liquid

_SAME_LIQUID_WITHIN, _THINNER_THAN_PURE = 0.1, 0.5
_CHART_READS_WITHIN = 0.2
_NONE = re.compile(r"(?i)\W*(none|no|nil|n/?a|0(\.0+)? ?\D{0,8})?\W*")
_ITS_OWN = "Give the scenario its own."
_CARRIED_OVER = {
    "density": "The density was given for another liquid or temperature.",
    "viscosity": "The viscosity was given for another liquid or temperature.",
    "vapor_pressure": "The vapor pressure was given for another liquid or temperature.",
    "boiling_pressure": "The vessel's pressure was given for a liquid that boils at another.",
    "slip": "The slip was given for a colder or more viscous liquid.",
    "acceleration_k": "The liquid factor of the acceleration head was given for another liquid.",
    "drop": "A stated drop was given for a much thinner liquid.",
}
_KEYS = {"density": "fluid.sg", "viscosity": "fluid.viscosity", "vapor_pressure": "fluid.vapor_pressure"}
_OF_GAS = re.compile(
    r"(?i)\b(hydrocarbons?|hc|gas|ngl|oil|crude|stabili[sz]\w+|de\w+ani[sz]er|separator|slug|k\.?o|flare|export|reflux"
    r"|pipeline|shipping|truck|loading)\b"
)


def _against_its_name(case: Description) -> Findings:
    """A figure for 20 °C is easily copied to a hot duty. Condensate need not be water."""
    fluid = case.fluid
    if fluid.name.lower() == "condensate" or np.isnan(fluid.temperature).all() or not is_known(fluid.name):
        return
    named = replace(fluid, liquid=read_liquid(fluid.name))
    if not fluid.looked_up and "density" not in case.carried_over:
        own = named.by_name("density", fluid.temperature)
        yield Facts(name=fluid.name, given=fluid.density, own=own).warns(
            np.abs(fluid.density / own - 1) > _SAME_LIQUID_WITHIN,
            "The density is given as {given:density}, and that of {name} is {own:density}.",
            "Check it and the temperature.",
        )


def _vapor_pressure(case: Description) -> Findings:
    fluid, own = case.fluid, at_least(case.vapor_pressure, case.fluid.known_vapor_pressure, VAPOR_PRESSURE)
    facts = Facts(name=fluid.name, temperature=fluid.temperature)
    yield facts.fails(
        case.boils_above_its_vessel,
        "The liquid is said to boil at its vessel's {value}, but {name} at {temperature:temperature} boils at {limit}.",
        "Check the pressure and the temperature.",
        own,
    )
    if not fluid.boiling and "vapor_pressure" not in case.carried_over:
        yield facts.warns(
            fluid.contradicts(fluid.vapor_pressure),
            "The vapor pressure is given as {value}, and that of {name} is {limit}.",
            "Check it, because NPSHA may be too high.",
            own,
        )


def _looked_up(case: Description) -> Findings:
    fluid = case.fluid
    facts = Facts(liquid=fluid.liquid, names=", ".join(fluid.looked_up).replace("_", " "))
    if not {"density", "viscosity"} <= set(fluid.looked_up):
        yield facts.warns(
            np.abs(fluid.density / fluid.by_name("density", fluid.temperature) - 1) > _SAME_LIQUID_WITHIN,
            "The given density is far from that of {liquid.name}, which is used for the {names}.",
            "Give this liquid's own.",
        )
        is_thinner = fluid.viscosity < _THINNER_THAN_PURE * fluid.by_name("viscosity", fluid.temperature)
        yield facts.warns(
            is_thinner & ("vapor_pressure" in fluid.looked_up),
            "The given viscosity is under half that of {liquid.name}, which is used for the {names}.",
            "If it is a solution, give its strength.",
        )
    said = " ".join(str(each.value) for key in ("service", "notes") if (each := case.given.get(key)))
    yield facts.warns(
        fluid.name.lower() == "condensate" and bool(_OF_GAS.search(said)) and "steam" not in said.lower(),
        "The condensate is taken as water, and its service suggests a hydrocarbon.",
        "Give its own properties.",
    )
    if fluid.typical:
        typical = Facts(product=read_liquid(fluid.name).name, names=", ".join(fluid.typical).replace("_", " "))
        yield typical.warns(True, "Typical figures for {product} are used: {names}.", "Give your liquid's own.")
    yield facts.passes(True, "Looked up for {liquid.name} ({liquid.source}): {names}.")


@rule("Liquid properties", once=True)
def liquid_properties(solver: Solver) -> Findings:
    case, fluid = solver.case, solver.case.fluid
    by_reason: dict[str, list[str]] = {}
    for what, why in fluid.unknown.items():
        if not (what == "vapor_pressure" and case.duty.npsha > 0):  # a stated NPSHA has it already
            by_reason.setdefault(why, []).append(what)
    for why, missing in by_reason.items():
        facts = Facts(what=", ".join(missing).replace("_", " "), why=why.rstrip("."))
        yield facts.warns(True, "Not known: {what} ({why}).", "")._replace(needs=tuple(map(_KEYS.__getitem__, missing)))
    for what in case.carried_over:
        if what in _CARRIED_OVER:
            yield Facts().warns(True, _CARRIED_OVER[what], _ITS_OWN)
    yield from _against_its_name(case)
    yield from _vapor_pressure(case)
    if fluid.liquid and fluid.looked_up:
        yield from _looked_up(case)
    else:
        yield Facts().passes(True, "The liquid's properties are as given.")


def _stated(case: Description, what: str, stated: Floats, calculated: Floats, or_else: str, advice: str) -> Findings:
    facts = Facts(what=what, stated=stated, calculated=calculated)
    if what.lower() in case.carried_over:
        yield facts.warns(True, "The stated {what} was given for another duty.", _ITS_OWN)
        return
    apart = at_most(np.abs(stated - calculated), np.maximum(0.02 * np.abs(calculated), 0.3), HEAD)
    words = "The stated {what} of {stated:head} is {value} from the {calculated:head} that the pressures give."
    yield from facts.compare(apart, words, advice, or_else)


@rule("Stated duty", once=True)
def stated_duty(solver: Solver) -> Findings:
    case, duty = solver.case, solver.case.duty
    if isinstance(solver, PathSolver) and not np.isnan([duty.head, duty.npsha]).all():
        head, npsha = (
            solver.head_to_deliver(case.normal_flow),
            solver.calculated_npsha(solver.duties["normal"].balance.flow),
        )
        stated_head = given_or(duty.normal_head, duty.head)
        yield from _stated(case, "head", stated_head, head, "fail", "Check both. The pressures are used.")
        yield from _stated(case, "NPSHA", duty.npsha, npsha, "warn", "Check both. The lower is used.")


@rule("Stated friction factor", once=True)
def stated_friction(solver: Solver) -> Findings:
    point, fluid = solver.design_points[0], solver.case.fluid
    for line in () if solver.case.scenario else point.lines:  # a scenario's pipe takes the calculated one if it must
        for at, pipe in enumerate(line.piping.pipes):
            if pipe.friction_factor is not None:
                reynolds = only_where(line.flow != 0, pipe.reynolds(np.abs(line.flow), fluid))
                roughness = pipe.roughness if pipe.has_stated_roughness else 0.0
                whose = "its roughness gives" if pipe.has_stated_roughness else "even a smooth pipe has"
                factor = at_least(
                    pipe.friction_factor, friction.darcy_factor(reynolds, roughness / pipe.diameter), NUMBER
                )
                yield Facts(point, place=line.pipe_label(at), whose=whose).fails(
                    factor.margin < -_CHART_READS_WITHIN,
                    "{place} has a friction factor of {value}, and {whose} {limit}.",
                    "Give Darcy's, which is four times Fanning's, or leave it out.",
                    factor,
                )


@rule("Solids", once=True)
def solids(solver: Solver) -> Findings:
    said = solver.case.given.get("fluid_solids")
    if said and not _NONE.fullmatch(said.value):
        yield Facts(what=said.value[:60]).warns(
            True,
            'The liquid carries solids ("{what}"), which no method here covers.',
            "Have the vendor allow for them in the head, the power and the wear.",
        )


def _correction(solver: Solver, index: int) -> Findings:
    pump, curves, kinematic = solver.case.pumps[index], solver.curves[index], solver.case.fluid.kinematic_viscosity
    facts, thickness = Facts(pump=index, kinematic=kinematic), at_most(kinematic, CORRECTION_DUE, KINEMATIC_VISCOSITY)
    if np.all(unknown(kinematic)):
        finding = Facts().not_checked(True, "Nothing is corrected for viscosity.", ("fluid.sg", "fluid.viscosity"))
        yield finding._replace(status="warn") if curves else finding
    elif curves and (b := curves.viscous_b) is not None:
        factors = {"b": b, "flow": viscosity.flow_factor(b), "efficiency": viscosity.efficiency_factor(b)}
        yield Facts(None, index, **factors).passes(
            True,
            "At {value} the curve is corrected after HI 9.6.7: B {b:number}, CQ {flow:number}, CE {efficiency:number}.",
            thickness.without_limit,
        )
    elif curves and not pump.viscosity_correction:
        yield facts.warns(
            pump.meets_thicker_liquid("water_curves", solver.case.fluid),
            "The liquid has {value}, and the curve was given for a thinner one.",
            _ITS_OWN,
            thickness.without_limit,
        )
        yield facts.passes(True, "At {value} the curve is used as given, as the case asks.", thickness.without_limit)
    else:
        yield facts.warns(
            thickness.room < 0,
            "At {value}, which is above {limit}, a centrifugal pump loses head and efficiency.",
            "Have the vendor correct for it.",
            thickness,
        )
        yield facts.passes(thickness.room >= 0, "At {value} no correction is needed.", thickness)


@rule("Viscosity correction", once=True)
def viscosity_correction(solver: Solver) -> Findings:
    if solver.viscosity_problem:
        yield Facts(why=solver.viscosity_problem).fails(
            True,
            "At {value} the water curve doesn't hold, and {why}.",
            "Ask the vendor for the curve on this liquid.",
            at_most(solver.case.fluid.kinematic_viscosity, CORRECTION_DUE, KINEMATIC_VISCOSITY),
        )
        return
    for index, pump in solver.case.running:
        if not pump.displaces:
            yield from _correction(solver, index)


@rule("Input not read", once=True)
def unread_input(solver: Solver) -> Findings:
    case = solver.case
    if not case.scenario:
        yield Facts(what=case.unread).warns(bool(case.unread), "{what}", "Check whether it changes the results.")
        yield Facts().passes(
            any(each.columns for each in case.readings), "Nothing that was left unread seems to bear on the results."
        )
