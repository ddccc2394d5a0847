"""How far a circuit's results spread when its inputs are only known within ranges."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import chances
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import solver_for
from xlpump.circuit.studies.samples import with_samples
from xlpump.errors import InputError, located
from xlpump.hydraulics import Array, Floats, highest_known, only_where

PERCENTILES = (0, 5, 50, 95, 100)
MOST_LINE_SAMPLES = 1_000_000
FLOW_IN, _MOST_LINES = "flow in ", 200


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


def _ranks(values: Array) -> Array:
    return np.argsort(np.argsort(values)).astype(float)


def _spread(result: Floats, samples: dict[str, Array], count: int) -> Spread | None:
    values = np.broadcast_to(result, count)
    known = ~np.isnan(values)
    if not known.any():
        return None
    influence = {}
    if known.sum() > 10 and np.ptp(values[known]) > 1e-6 * abs(values[known]).max():
        varied = {name: each[known] for name, each in samples.items() if np.ptp(each) > 0}
        squares = {name: np.corrcoef(_ranks(each), _ranks(values[known]))[0, 1] ** 2 for name, each in varied.items()}
        influence = {
            name: float(squares[name] / sum(squares.values()))
            for name in sorted(squares, key=lambda name: -squares[name])
        }
    return Spread(tuple(np.percentile(values[known], PERCENTILES).tolist()), influence)


def _npsh(assessment: Assessment) -> dict[str, Floats]:
    """At the pump, the duty and the corner of the case's own ranges that are worst in each sample."""
    pumps = [
        (only_where(point.applies, point.inlets[index].usable_npsha), point.duties[index].npshr)
        for condition in assessment.envelope.conditions
        if condition.firm
        for point in condition.solver.running_points
        for index, _ in point.case.running
    ]
    return {
        "npsha": -highest_known(-npsha for npsha, _ in pumps),
        "npsh_margin": -highest_known(npshr - npsha for npsha, npshr in pumps),
        "npsh_spare": -highest_known(assessment.case.required_npsha(npshr) - npsha for npsha, npshr in pumps),
    }


def uncertainty_study(case: Description) -> UncertaintyStudy:
    """Each input is uniform over its range and independent of the others, in a Latin hypercube."""
    settings, count = case.uncertainty, case.uncertainty.samples
    if not settings.ranges:
        raise InputError(
            '--uncertainty needs ranges in the case, such as [uncertainty] suction_elevation = ["1 m", "3 m"]'
        )
    if len(case.lines) * count > MOST_LINE_SAMPLES:
        raise InputError(
            f"uncertainty.samples: {count:,} samples of {len(case.lines):,} lines are more than the limit of"
            f" {MOST_LINE_SAMPLES:,} for the two multiplied. Take fewer samples"
        )
    random = np.random.default_rng(settings.seed)
    samples = {
        name: low + (high - low) * (random.permutation(count) + random.random(count)) / count
        for name, (low, high) in settings.ranges.items()
    }
    with located("uncertainty"):
        sampled = with_samples(case, samples)
        for plain, varied in zip((case, *case.scenarios), (sampled, *sampled.scenarios), strict=True):
            if (problem := solver_for(varied).viscosity_problem) and not solver_for(plain).viscosity_problem:
                raise InputError(f"over these ranges {problem}")
    assessment = Assessment(sampled)
    solver, operating = assessment.solver, assessment.operating
    free = operating is not None and (sampled.displaces or not solver.holds_flow)
    point = operating if operating and free else assessment.as_controlled(assessment.headline)
    results = {
        "flow": point.balance.flow,
        "head": (point if free else assessment.headline).balance.head,
        "brake_power": point.brake_power,
        **_npsh(assessment),
    }
    if case.network:
        results |= {f"{FLOW_IN}{line.name}": line.flow for line in point.lines[:_MOST_LINES]}
    if operating and not free:
        results["flow_at_stated_opening"] = operating.balance.flow
    spreads = {name: spread for name, result in results.items() if (spread := _spread(result, samples, count))}
    missing = float(np.mean(solver.crossing.runs_out | solver.crossing.stalled))
    return UncertaintyStudy(free, spreads, chances(assessment, count), missing)
