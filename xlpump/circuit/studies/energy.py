"""A year's energy under each way of controlling the flow."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.case import Case
from xlpump.circuit.solving.ratings import Rating
from xlpump.errors import InputError
from xlpump.hydraulics import NAN, Array, Mask, control, given_or, money, pipe_economics, piping, power, similarity
from xlpump.hydraulics.control import Running
from xlpump.hydraulics.pump_set import PumpSet
from xlpump.units import kinds


@dataclass(frozen=True, eq=False)
class Profile:
    """A year's duties: flows in m³/s, the hours at each, and the price of a kWh in each if it varies."""

    flow: Array
    hours: Array
    price: Array | None = None
    notes: tuple[str, ...] = ()
    file: Path | None = None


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


@dataclass(frozen=True)
class PipeChoice:
    size: float
    velocity: float  # at the highest flow
    pipe_cost: float
    energy_cost: float  # present value


@dataclass(frozen=True, eq=False)
class EnergyStudy:
    case: Case
    profile: Profile
    options: tuple[Option, ...]
    trim_ratio: float
    pipe_sizes: tuple[PipeChoice, ...]
    notes: tuple[str, ...]


def motors(case: Case, ratings: list[Rating]) -> tuple[Array, Array]:
    """Each kind of pump's motor rating and full-load efficiency, as columns: the case's, or else typical ones."""
    sizes = [float(given_or(case.driver.power, given_or(each.motor_needed, each.max_power * 1.1))) for each in ratings]
    typical = [NAN if math.isnan(size) else power.typical_motor_efficiency(size) for size in sizes]
    return np.array(sizes)[:, None], np.asarray(given_or(case.driver.efficiency, np.array(typical)))[:, None]


def electric_power(running: Running, sizes: Array, efficiencies: Array, drive: bool) -> Array:
    """What all the running motors draw; NaN where the duty isn't served or a motor is overloaded."""
    each = power.part_load_input(running.shaft_power, sizes, efficiencies, drive)
    within = (running.shaft_power <= sizes * power.MAX_MOTOR_LOAD).all(axis=0)
    return np.where(within & ~np.isnan(running.speed), (each * running.counts).sum(axis=0), NAN)


def _usable_pumps(case: Case) -> PumpSet:
    why = case.solver.why_not_solvable or ("the pump is not centrifugal" if case.displaces else "")
    if why or case.solver.pump_set is None:
        raise InputError(f"an energy study needs pump and system curves, but {why}")
    if not all(pump.efficiency or pump.power for pump in case.solver.pump_set.pumps):
        raise InputError("an energy study needs an efficiency or power curve for every pump")
    if not case.driver.electric:
        raise InputError("an energy study is for electric motors")
    return case.solver.pump_set


def energy_study(case: Case, profile: Profile, price: float | None = None) -> EnergyStudy:
    """`price` of a kWh serves where the profile has no tariff, in place of the case's."""
    pumps, economics, density = _usable_pumps(case), case.economics, case.fluid.density
    prices = (
        profile.price
        if profile.price is not None
        else np.full(len(profile.flow), economics.price if price is None else price)
    )
    ratings = Assessment(case).ratings
    sizes, efficiencies = motors(case, ratings)
    flows, duty_of = np.unique(profile.flow, return_inverse=True)
    stopped = flows == 0
    # A logger's zero is a stopped pump; any flow stands in for it until its power is set to nothing.
    flows = np.where(stopped, flows.max() or case.normal_flow, flows)
    heads = np.asarray(case.system_head(flows))
    cut, trim_ratio = control.trimmed(pumps, flows, heads)
    lows = np.array([similarity.preferred_region(each.best.specific_speed) for each in ratings])
    region_known = not any(math.isnan(each.best.flow) for each in ratings)

    def option(name: str, label: str, running: Running, investment: float) -> Option:
        watts = np.where(stopped, 0.0, electric_power(running, sizes, efficiencies, "speed" in name))[duty_of]
        share = running.share_of_best_flow
        outside = (((share < lows[:, :1]) | (share > lows[:, 1:])) & (running.counts > 0)).any(axis=0)
        served = ~np.isnan(watts)
        kwh = np.asarray(money.kilowatt_hours(watts, profile.hours))[served]
        cost = float((kwh * prices[served]).sum()) if served.any() else NAN
        hours_outside, short_of_npsh, below_min_flow = (
            float(profile.hours[(each & ~stopped)[duty_of] & served].sum()) if known else NAN
            for each, known in [(outside, region_known), *_hazards(case, pumps, running)]
        )
        total = float(money.life_cycle_cost(investment, cost, 0.0, economics.years, economics.discount_rate))
        return Option(
            name,
            label,
            watts,
            float(kwh.sum()),
            cost,
            float(profile.hours[~served].sum()),
            hours_outside,
            short_of_npsh,
            below_min_flow,
            investment,
            total,
        )

    options = [
        option("throttle", "Throttling", control.run("throttle", pumps, flows, heads, density), 0.0),
        option("bypass", "Bypass", control.run("bypass", pumps, flows, heads, density), economics.bypass_cost),
        option(
            "trim",
            f"Trim to {trim_ratio * 100:.1f} %",
            control.run("throttle", cut, flows, heads, density),
            economics.trim_cost,
        ),
        option(
            "variable_speed",
            "Variable speed",
            control.run("variable_speed", pumps, flows, heads, density),
            economics.drive_cost,
        ),
    ]
    if case.parallel:
        both = economics.staging_cost + economics.drive_cost
        options += [
            option(
                "staging",
                "Staging",
                control.run_staged("throttle", pumps, flows, heads, density),
                economics.staging_cost,
            ),
            option(
                "staging_variable_speed",
                "Staging, variable speed",
                control.run_staged("variable_speed", pumps, flows, heads, density),
                both,
            ),
        ]
    compared = (options[0], *(_against(options[0], each) for each in options[1:]))
    return EnergyStudy(
        case,
        profile,
        compared,
        trim_ratio,
        _pipe_sizes(case, profile, prices, ratings, efficiencies),
        _notes(case, profile, sizes, efficiencies, compared),
    )


def _hazards(case: Case, pumps: PumpSet, running: Running) -> list[tuple[Mask, bool]]:
    """The duties that lack the NPSH margin, and those below the minimum flow; each with whether that is known."""
    speed, in_use = given_or(running.speed, 1.0), running.counts > 0
    drawn = (running.flow * running.counts).sum(axis=0) if case.parallel else running.flow[0]
    have = Assessment(case).usable_npsha(case.solver.at("", drawn))
    npshr = np.array([pump.npshr_at(flow, speed) for pump, flow in zip(pumps.pumps, running.flow, strict=True)])
    need = case.required_npsha(npshr)
    spare = np.where(in_use, have - need, NAN)[: None if case.parallel else 1]
    least = np.array([[pump.min_flow] for pump in case.pumps])
    return [
        ((spare < 0).any(axis=0), not np.isnan(spare).all()),
        (((running.flow < least * speed) & in_use).any(axis=0), not np.isnan(least).all()),
    ]


def _against(base: Option, option: Option) -> Option:
    """An option that serves fewer hours would look cheaper for it, so it is not compared."""
    if (np.isnan(base.electric_power) != np.isnan(option.electric_power)).any():
        return replace(option, life_cycle_cost=NAN)
    saving = base.cost - option.cost
    return replace(
        option, saving=saving, payback_years=option.investment / saving if saving > 1e-9 * abs(base.cost) else NAN
    )


def _pipe_sizes(
    case: Case, profile: Profile, prices: Array, ratings: list[Rating], efficiencies: Array
) -> tuple[PipeChoice, ...]:
    """Standard sizes for the longest discharge pipe, each served by a pump chosen to suit it."""
    economics = case.economics
    wire_to_water = float(np.mean([each.best.efficiency for each in ratings]) * efficiencies.mean())
    if (
        not case.discharge.pipes
        or math.isnan(economics.pipe_cost * wire_to_water * prices.sum() * case.fluid.viscosity)
        or not profile.flow.any()
    ):
        return ()
    pipe, fluid = max(case.discharge.pipes, key=lambda pipe: pipe.length), case.fluid
    line = pipe_economics.Line(
        pipe.length, float(pipe.roughness), pipe.k, pipe.equivalent_diameters, economics.pipe_cost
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


def _notes(
    case: Case, profile: Profile, sizes: Array, efficiencies: Array, options: tuple[Option, ...]
) -> tuple[str, ...]:
    show = case.units.show
    listed = "; ".join(
        f"{show(size, kinds.POWER)} at {show(efficiency, kinds.EFFICIENCY)}"
        for size, efficiency in zip(sizes[:, 0], efficiencies[:, 0], strict=True)
    )
    typical = (
        " Sizes and efficiencies that the case doesn't give are typical ones."
        if math.isnan(case.driver.power * case.driver.efficiency)
        else ""
    )
    notes = [
        *profile.notes,
        f"Motors: {listed}, with part-load losses after the US DOE's pump test procedure.{typical}",
    ]
    if any(each.unserved_hours for each in options):
        notes.append(
            "Hours that an option can't serve (too little head, off its curves, or a motor over 115 %) are not in its"
            " energy. Saving and life cycle cost are given only where an option serves the same hours as throttling."
        )
    for each in options:
        if each.hours_short_of_npsh > 0:
            notes.append(
                f"{each.label}: a pump lacks its NPSH margin for {each.hours_short_of_npsh:,.0f} hours a year."
            )
        if each.hours_below_min_flow > 0:
            notes.append(
                f"{each.label}: a pump is below its minimum flow for {each.hours_below_min_flow:,.0f} hours a year."
            )
    if case.has_control_valve:
        notes.append(
            "Every option keeps the case's control valve at its stated opening. Take it out of the case to see the gain"
            " without it."
        )
    if math.isnan(options[0].cost) and options[0].kwh:
        notes.append("Costs need a price: give --price, a tariff column, or price in the case's [energy] table.")
    elif any(math.isnan(each.investment) for each in options):
        notes.append("Life cycle cost and payback need each option's investment, in the case's [energy] table.")
    return tuple(notes)
