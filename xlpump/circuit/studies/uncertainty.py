"""How far a circuit's results spread when its inputs are only known within ranges."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.case import Case
from xlpump.circuit.checks import chances
from xlpump.errors import InputError, located
from xlpump.hydraulics import NAN, Array, Floats, friction, highest_known

PERCENTILES = (0, 5, 50, 95, 100)


@dataclass(frozen=True)
class Spread:
    """One result over the samples in which it has a value, in SI."""

    percentiles: tuple[float, ...]
    influence: dict[str, float]  # each input's share of the spread, largest first


@dataclass(frozen=True)
class UncertaintyStudy:
    at_operating_point: bool  # or else at the rated flow
    spreads: dict[str, Spread]
    chances: dict[str, dict[str, float]]  # of each check's statuses
    no_operating_point: float


def _with_samples(case: Case, samples: dict[str, Array]) -> Case:
    fluid = case.fluid
    properties: dict[str, Any] = {}
    if "temperature" in samples:
        if not (fluid.liquid and fluid.looked_up):
            raise InputError(
                "temperature: the liquid's properties are given, so it would change nothing. Give ranges of viscosity"
                " and vapor_pressure"
            )
        # Properties are smooth in temperature, and slow to look up.
        grid = np.linspace(samples["temperature"].min(), samples["temperature"].max(), 65)
        with located("temperature"):
            tables = {what: np.log(fluid.liquid.at(what, grid)) for what in fluid.looked_up}
        properties |= {what: np.exp(np.interp(samples["temperature"], grid, table)) for what, table in tables.items()}
    if "vapor_pressure" in samples and fluid.boiling:
        raise InputError("vapor_pressure: the liquid is boiling, so it follows the suction pressure")
    properties |= {what: samples[what] for what in ("viscosity", "vapor_pressure") if what in samples}
    sides = {}
    for name in ("suction", "discharge"):
        side = getattr(case, name)
        changed = {key: samples[f"{name}_{key}"] for key in ("pressure", "elevation") if f"{name}_{key}" in samples}
        if changed and np.isnan(side.pressure):
            raise InputError(f"{name}_{next(iter(changed))}: the case has no {name} side")
        # A range takes the place of a stated lowest or highest that it reaches. One beyond it still counts.
        ends = {
            f"{end}_{key}": NAN
            for key in changed
            for low, high in [case.uncertainty.ranges[f"{name}_{key}"]]
            for end in ("min", "max")
            if low - 1e-9 <= getattr(side, f"{end}_{key}") <= high + 1e-9
        }
        pipes = tuple(replace(pipe, roughness=samples.get("roughness", pipe.roughness)) for pipe in side.pipes)
        for pipe in pipes:
            friction.check_roughness(pipe.roughness, pipe.diameter)
        sides[name] = replace(side, pipes=pipes, **changed, **ends)
    pumps = case.pumps
    if "curve_tolerance" in samples:
        if not pumps[0].water_curves:
            raise InputError("curve_tolerance: the pump has no curve")
        scale = 1 + samples["curve_tolerance"]
        pumps = tuple(
            replace(pump, water_curves=pump.water_curves and replace(pump.water_curves, head_scale=scale))
            for pump in pumps
        )
    return replace(case, fluid=replace(fluid, **properties), pumps=pumps, **sides)


def _ranks(values: Array) -> Array:
    return np.argsort(np.argsort(values)).astype(float)


def _spread(result: Floats, samples: dict[str, Array], count: int) -> Spread | None:
    values = np.broadcast_to(result, count)
    known = ~np.isnan(values)
    if not known.any():
        return None
    influence = {}
    if known.sum() > 10 and np.ptp(values[known]) > 1e-9 * abs(values[known]).max():
        varied = {name: each[known] for name, each in samples.items() if np.ptp(each) > 0}
        squares = {name: np.corrcoef(_ranks(each), _ranks(values[known]))[0, 1] ** 2 for name, each in varied.items()}
        influence = {
            name: float(squares[name] / sum(squares.values()))
            for name in sorted(squares, key=lambda name: -squares[name])
        }
    return Spread(tuple(np.percentile(values[known], PERCENTILES).tolist()), influence)


def uncertainty_study(case: Case) -> UncertaintyStudy:
    """Each input is uniform over its range and independent of the others, in a Latin hypercube."""
    settings, count = case.uncertainty, case.uncertainty.samples
    if not settings.ranges:
        raise InputError(
            '--uncertainty needs ranges in the case, such as [uncertainty] suction_elevation = ["1 m", "3 m"]'
        )
    random = np.random.default_rng(settings.seed)
    samples = {
        name: low + (high - low) * (random.permutation(count) + random.random(count)) / count
        for name, (low, high) in settings.ranges.items()
    }
    with located("uncertainty"):
        sampled = _with_samples(case, samples)
        if sampled.solver.viscosity_problem and not case.solver.viscosity_problem:
            raise InputError(f"over these ranges {sampled.solver.viscosity_problem}")
    assessment = Assessment(sampled)
    solver, operating = assessment.solver, assessment.operating
    free = operating is not None and (sampled.displaces or not solver.holds_flow)
    point = operating if operating and free else assessment.rated
    fall = point.usable_npsha - assessment.usable_npsha(point)
    pumps = [(point.inlets[index].usable_npsha - fall, point.duties[index].npshr) for index, _ in sampled.running]
    results = {
        "flow": point.balance.flow,
        "head": point.balance.head,
        "brake_power": point.brake_power,
        "npsha": assessment.usable_npsha(point),
        "npsh_margin": -highest_known(npshr - npsha for npsha, npshr in pumps),
        "npsh_spare": -highest_known(case.required_npsha(npshr) - npsha for npsha, npshr in pumps),
    }
    if operating and not free:
        results["flow_at_stated_opening"] = operating.balance.flow
    spreads = {name: spread for name, result in results.items() if (spread := _spread(result, samples, count))}
    missing = float(np.mean(solver.crossing.runs_out | solver.crossing.stalled))
    return UncertaintyStudy(free, spreads, chances(assessment, count), missing)
