"""A year's energy under each way of controlling the flow."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import fmean

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import STATUSES
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Reading
from xlpump.circuit.studies.energy_scenarios import can_be_tried, firm_corners, problems, trials
from xlpump.circuit.studies.flow_control import HAZARDS, Service, serve, trim_for
from xlpump.circuit.studies.motors import Motor, motors_for
from xlpump.errors import InputError, joined
from xlpump.hydraulics import NAN, Array, Mask, money, pipe_economics, piping
from xlpump.units import kinds

_PASS = STATUSES.index("pass")
_UNSTAGED = {"staging": "throttle", "staging_variable_speed": "variable_speed"}
_HOURS_IN_WORDS = {
    "hours_short_of_npsh": "a pump lacks its NPSH margin",
    "hours_npsh_not_checked": "the NPSH margin can't be checked",
    "hours_below_min_flow": "a pump is below its minimum flow",
    "hours_motor_overloaded": "a motor is above its rating",
    "hours_unserved_in_range": "the flow can't be met at some level or pressure, or in a scenario,",
}


@dataclass(frozen=True, eq=False)
class Profile:
    """A year's duties: flows in m³/s, the hours at each, and the price of a kWh in each if it varies."""

    flow: Array
    hours: Array
    price: Array | None = None
    notes: tuple[str, ...] = ()
    file: Path | None = None
    reading: Reading | None = None


@dataclass(frozen=True, eq=False)
class Option:
    """One way of control. Energy and cost are for the hours that it serves; NaN is not known."""

    name: str
    label: str
    electric_power: Array  # in W for each duty; NaN where it can't be served
    kwh: float
    cost: float
    unserved_hours: float
    hours_outside_region: float
    hours_short_of_npsh: float
    hours_below_min_flow: float
    investment: float
    life_cycle_cost: float
    saving: float = NAN  # a year, against throttling
    payback_years: float = NAN
    hours_motor_overloaded: float = NAN
    hours_npsh_not_checked: float = 0.0
    hours_unserved_in_range: float = 0.0  # that it serves at the normal levels and pressures, but not at all of them
    scenario_problems: dict[str, list[str]] = field(default_factory=dict)  # in words, by the scenario's name


@dataclass(frozen=True)
class PipeChoice:
    size: float
    velocity: float  # at the highest flow
    pipe_cost: float
    energy_cost: float  # present value


@dataclass(frozen=True, eq=False)
class EnergyStudy:
    case: Description
    profile: Profile
    options: tuple[Option, ...]
    trim_ratio: float
    pipe_sizes: tuple[PipeChoice, ...]
    notes: tuple[str, ...]


def _check_usable(assessment: Assessment) -> None:
    case, solver = assessment.case, assessment.solver
    if not case.running:
        raise InputError("an energy study needs a pump that runs")
    if why := solver.why_not_solvable or ("the pump is not centrifugal" if case.displaces else ""):
        raise InputError(f"an energy study needs pump and system curves, but {why}")
    if not all(
        curves and (curves.efficiency or curves.power) for curves in (solver.curves[at] for at, _ in case.running)
    ):
        raise InputError("an energy study needs an efficiency or power curve for every pump")
    if not all(pump.driver.electric for _, pump in case.running):
        raise InputError("an energy study is for electric motors")


@dataclass(frozen=True, eq=False)
class _Year:
    """A profile's different flows, and the way back from them to its rows."""

    profile: Profile
    prices: Array
    flows: Array
    duty_of: np.ndarray

    @classmethod
    def of(cls, profile: Profile, price: float, any_flow: float) -> _Year:
        flows, duty_of = np.unique(profile.flow, return_inverse=True)
        prices = np.full(len(profile.flow), price) if profile.price is None else profile.price
        # A logger's zero is a stopped pump; any flow stands in for it until its power is set to nothing.
        return cls(profile, prices, np.where(flows == 0, flows.max() or any_flow, flows), duty_of)

    def running_hours(self, duties: Mask) -> float:
        return float(self.profile.hours[duties[self.duty_of] & (self.profile.flow > 0)].sum())


def _option(
    name: str, label: str, services: list[Service], year: _Year, case: Description, investment: float
) -> Option:
    """The first service is at the normal levels and pressures. A hazard in any other condition counts too."""
    hours, served = year.profile.hours, services[0].is_met
    watts = np.where(year.profile.flow == 0, 0.0, services[0].watts[year.duty_of])
    counted = ~np.isnan(watts)
    kwh = np.asarray(money.kilowatt_hours(watts, hours))[counted]
    cost = float(np.dot(kwh, year.prices[counted])) if counted.any() else NAN
    gravest = np.min([np.where(each.is_met, each.statuses, _PASS) for each in services], axis=0)
    broken, unknown = {}, {}
    for hazard, status in zip(HAZARDS, gravest, strict=True):
        limit = STATUSES.index("warn" if hazard == "region" else "fail")
        unknown[hazard] = year.running_hours(served & (status > limit) & (status != _PASS))
        # No hours at all would pass for a clean year.
        broken[hazard] = year.running_hours(served & (status <= limit)) or (NAN if unknown[hazard] else 0.0)
    return Option(
        name,
        label,
        watts,
        float(kwh.sum()),
        cost,
        float(hours[~counted].sum()),
        broken["region"],
        broken["npsh"],
        broken["minimum_flow"],
        investment,
        float(money.life_cycle_cost(investment, cost, 0.0, case.economics.years, case.economics.discount_rate)),
        hours_motor_overloaded=broken["overload"],
        hours_npsh_not_checked=unknown["npsh"],
        hours_unserved_in_range=year.running_hours(served & ~np.all([each.is_met for each in services], axis=0)),
    )


def energy_study(case: Description, profile: Profile, price: float | None = None) -> EnergyStudy:
    """`price` of a kWh serves where the profile has no tariff, in place of the case's."""
    assessment, economics = Assessment(case), case.economics
    _check_usable(assessment)
    year = _Year.of(profile, economics.price if price is None else price, case.normal_flow)
    motors = motors_for(assessment.ratings)
    corners, scenarios = firm_corners(assessment), list(trials(assessment, year.flows))
    trim = max([trim_for(corners, year.flows), *(trim_for(each.corners, each.flows) for each in scenarios)])

    def served(name: str, cases: list[Description], flows: Array) -> list[Service]:
        return [each for case in cases if (each := serve(name, case, flows, motors, trim))]

    options = []
    for name, label, investment in (
        ("throttle", "Throttling", 0.0),
        ("bypass", "Bypass", economics.bypass_cost),
        ("trim", f"Trim to {trim * 100:.1f} %", economics.trim_cost),
        ("variable_speed", "Variable speed", economics.drive_cost),
        ("staging", "Staging", economics.staging_cost),
        ("staging_variable_speed", "Staging, variable speed", economics.staging_cost + economics.drive_cost),
    ):
        if name.startswith("staging") and not assessment.solver.parallel_groups:
            continue
        if not (services := served(name, corners, year.flows)):
            continue
        found = {}
        for trial in scenarios:
            # With no pump left to stage, staging is the plain option.
            own = served(name, trial.corners, trial.flows) or served(_UNSTAGED[name], trial.corners, trial.flows)
            found[trial.name] = problems(own, trial.flows > 0 if trial.has_own_flow else services[0].is_met)
            services += [] if trial.has_own_flow else own
        option = _option(name, label, services, year, case, investment)
        options.append(replace(option, scenario_problems={key: each for key, each in found.items() if each}))
    compared = (options[0], *(_against(options[0], each) for each in options[1:]))
    running = [(assessment.ratings[index], motors[index]) for index, _ in case.running]
    efficiency = fmean(float(rating.best.efficiency) * motor.efficiency for rating, motor in running)
    notes = _notes(assessment, profile, [motor for _, motor in running], compared)
    return EnergyStudy(case, profile, compared, trim, _pipe_sizes(case, profile, year.prices, efficiency), notes)


def _against(base: Option, option: Option) -> Option:
    """An option that serves fewer hours would look cheaper for it, so it is not compared."""
    if (np.isnan(base.electric_power) != np.isnan(option.electric_power)).any():
        return replace(option, life_cycle_cost=NAN)
    saving = base.cost - option.cost
    return replace(
        option, saving=saving, payback_years=option.investment / saving if saving > 1e-9 * abs(base.cost) else NAN
    )


def _pipe_sizes(case: Description, profile: Profile, prices: Array, wire_to_water: float) -> tuple[PipeChoice, ...]:
    """Standard sizes for the longest discharge pipe, each served by a pump chosen to suit it."""
    economics = case.economics
    if (
        not case.discharge.pipes
        or math.isnan(economics.pipe_cost * wire_to_water * prices.sum() * case.fluid.viscosity)
        or not profile.flow.any()
    ):
        return ()
    pipe, fluid = max(case.discharge.pipes, key=lambda pipe: pipe.length), case.fluid
    line = pipe_economics.Line(
        pipe.length, float(pipe.roughness), pipe.fittings, pipe.equivalent_diameters, economics.pipe_cost
    )
    worth = prices * money.annuity(economics.years, economics.discount_rate) / wire_to_water
    choices = [
        PipeChoice(
            size,
            *pipe_economics.costs(
                line, bore, profile.flow, profile.hours, worth, float(fluid.density), float(fluid.viscosity)
            ),
        )
        for size, bore in piping.stocked_bores("STD").items()
    ]
    choices = [each for each in choices if not math.isnan(each.energy_cost)]
    best = min(range(len(choices)), key=lambda index: choices[index].pipe_cost + choices[index].energy_cost)
    return tuple(choices[max(0, best - 2) : best + 4])


def _scenario_notes(assessment: Assessment, options: tuple[Option, ...]) -> Iterator[str]:
    if assessment.scenarios:
        yield "The energy is the case's own. Each option is also checked in the scenarios, and a trim suits them."
    for each in assessment.scenarios:
        if each.case.running and not can_be_tried(each):
            why = each.solver.why_not_solvable or each.solver.why_not_sized
            yield f'No option is checked in "{each.case.scenario}", because {why}.'
    for option in options:
        for name, found in option.scenario_problems.items():
            yield f'{option.label}: in "{name}" it {joined(found)}.'


def _notes(
    assessment: Assessment, profile: Profile, motors: list[Motor], options: tuple[Option, ...]
) -> tuple[str, ...]:
    case = assessment.case
    show = case.display.show
    listed = "; ".join(f"{show(size, kinds.POWER)} at {show(share, kinds.EFFICIENCY)}" for size, share in motors)
    typical = (
        " Sizes and efficiencies that the case doesn't give are typical ones."
        if any(math.isnan(pump.driver.power * pump.driver.efficiency) for _, pump in case.running)
        else ""
    )
    notes = [
        *([f"Warning: this could change the results. {case.unread}"] if case.unread else []),
        *profile.notes,
        f"Motors: {listed}, with part-load losses after the US DOE's pump test procedure.{typical}",
    ]
    if any(each.unserved_hours for each in options):
        notes.append(
            "Hours that an option can't serve (too little head, off its curves, a high point not full, or"
            " a motor over 115 %) are not in its"
            " energy. Saving and life cycle cost are given only where an option serves the same hours as throttling."
        )
    for key, words in _HOURS_IN_WORDS.items():
        by_hours: dict[float, list[str]] = {}
        for each in (each for each in options if getattr(each, key) > 0):
            by_hours.setdefault(getattr(each, key), []).append(each.label)
        notes += [f"{'; '.join(labels)}: {words} for {hours:,.0f} hours a year." for hours, labels in by_hours.items()]
    notes += _scenario_notes(assessment, options)
    if case.network:
        by_lines = math.isnan(case.normal_flow) and case.sets_a_head
        meaning = "the sum of the held flows and the demands" if by_lines else "the pumps' flow"
        others = "stays as it is" if math.isnan(assessment.solver.process_flow) else "keeps its share of it"
        notes.append(
            f"The profile's flow is {meaning}, and any held flow or demand {others}. A bypass and an economic pipe size"
            " have no one meaning in a network, so they are left out."
        )
    if case.network and case.has_control_valve:
        notes.append("In every option, each control valve takes at least its stated drop.")
    elif case.has_control_valve:
        notes.append(
            "Every option keeps the case's control valve at its stated opening. Take it out of the case to see the gain"
            " without it."
        )
    if math.isnan(options[0].cost) and options[0].kwh:
        notes.append("Costs need a price: give --price, a tariff column, or price in the case's [energy] table.")
    elif any(math.isnan(each.investment) for each in options):
        notes.append("Life cycle cost and payback need each option's investment, in the case's [energy] table.")
    return tuple(notes)
