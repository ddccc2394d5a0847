"""Properties that hold for every case, tried on seeded ones."""

import random
from collections import Counter
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
from random_cases import RANK, built, random_tables
from support import statuses_among, statuses_of

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import run_checks
from xlpump.circuit.model.settings import Uncertainty
from xlpump.circuit.studies.energy import Profile, energy_study
from xlpump.circuit.studies.selection import Candidate, select
from xlpump.circuit.studies.uncertainty import uncertainty_study

approx = pytest.approx
SEEDS = range(60)


def changed(tables, table, **values):
    return {**tables, table: {**tables[table], **values}}


def better(statuses, other):
    return {
        name: (statuses.get(name), each)
        for name, each in other.items()
        if RANK[statuses.get(name, "pass")] > RANK[each]
    }


def test_the_seeded_cases_both_pass_and_fail():
    seen = Counter(pair for seed in SEEDS for pair in statuses_of(built(random_tables(seed))).items())
    for name in ("npsh_margin", "casing_pressure", "rated_duty", "minimum_flow", "motor_load", "high_point"):
        assert min(seen[name, "pass"], seen[name, "fail"]) >= 2, name


@pytest.mark.parametrize("seed", SEEDS)
def test_a_range_is_never_better_than_either_of_its_ends(seed):
    pick, ranged = random.Random(seed), random_tables(seed)
    spans = {"elevation": 6, "pressure": 40}
    ends = pick.sample([(side, key) for side in ("suction", "discharge") for key in spans], pick.randint(1, 4))
    for side, key in ends:
        low, high = (ranged[side][key] + sign * pick.uniform(0, spans[key]) for sign in (-1, 1))
        ranged = changed(ranged, side, **{f"min_{key}": low, f"max_{key}": high})
    whole = statuses_of(built(ranged))
    for _ in range(6):
        at_ends, at_relief = ranged, False
        for side, key in pick.sample(ends, pick.randint(1, len(ends))):
            end = pick.choice(["min", "max"])
            at_relief |= (side, end, key) == ("suction", "max", "pressure")
            at_ends = changed(
                at_ends, side, **{key: ranged[side][f"{end}_{key}"], f"min_{key}": None, f"max_{key}": None}
            )
        there = statuses_of(built(at_ends))
        if at_relief:
            there = {
                name: "warn" if each == "fail" and name != "casing_pressure" else each for name, each in there.items()
            }
        assert better(whole, there) == {}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_scenario_never_improves_a_status(seed):
    pick, tables = random.Random(seed), random_tables(seed)
    choices = [
        {"flow": {"normal": tables["flow"]["normal"] * pick.uniform(0.3, 1.3)}},
        {"fluid": {"sg": pick.uniform(0.6, 1.3), "viscosity": pick.choice([1, 200]), "vapor_pressure": 20}},
        {"discharge": {"equipment": {"exchanger": {"drop": pick.uniform(1, 200)}}}},
        {"suction": {"elevation": pick.uniform(-4, 12)}},
        {"pump": {"count": 1, "speed": pick.uniform(1100, 1600)}},
    ]
    scenarios, before = [], statuses_of(built(tables))
    for number, changes in enumerate(pick.sample(choices, 3)):
        scenarios.append({"name": str(number), **changes})
        assessment = Assessment(built({**tables, "scenario": scenarios}))
        after, own = (
            {each.name: each.status for each in run_checks(at)} for at in (assessment, assessment.scenarios[-1])
        )
        assert (better(after, before), better(after, own)) == ({}, {})
        before = after


def with_less_known(tables):
    for key in ("sg", "viscosity", "vapor_pressure"):
        yield changed(tables, "fluid", **{key: None})
    curve = tables["pump"].get("curve", {})
    for kept in (slice(1, None), slice(2, None), slice(-1), slice(-2), slice(-3), slice(1, -1)) if curve else ():
        yield changed(tables, "pump", curve={key: values[kept] for key, values in curve.items()})
        for key in ("efficiency", "npshr"):
            yield changed(tables, "pump", curve={**curve, key: curve[key][kept], f"{key}_flow": curve["flow"][kept]})
    for key in ("efficiency", "npshr") if curve else ():
        yield changed(tables, "pump", curve={each: values for each, values in curve.items() if each != key})


@pytest.mark.parametrize("seed", SEEDS)
def test_knowing_less_never_turns_a_failure_into_a_pass(seed):
    tables = random_tables(seed)
    failed = {name for name, status in statuses_of(built(tables)).items() if status == "fail"}
    for less in with_less_known(deepcopy(tables)):
        assert "pass" not in statuses_among(Assessment(built(less)), failed).values(), less


@pytest.mark.parametrize("seed", SEEDS)
def test_the_four_commands_agree(seed):
    tables = changed(random_tables(seed, with_curve=True), "flow", margin=0)
    tables = changed(tables, "suction", min_elevation=tables["suction"]["elevation"] - 1)
    tables["discharge"]["equipment"] = [{"kind": "control_valve", "drop": 60}]
    case = built(changed(tables, "pump", variable_speed=False))
    report, statuses = Assessment(case), statuses_of(case)

    no_width = Uncertainty({"discharge_elevation": (case.discharge.elevation,) * 2}, 100)
    sampled = uncertainty_study(replace(case, uncertainty=no_width))
    assert all(shares[statuses[name]] == 1 for name, shares in sampled.chances.items())
    if statuses["rated_duty"] != "pass":
        return
    assert sampled.spreads["brake_power"].percentiles[2] == approx(report.rated.brake_power)

    throttled = energy_study(case, Profile(np.array([case.normal_flow]), np.array([1000.0]))).options[0]
    if not throttled.unserved_hours:
        counted = (throttled.hours_short_of_npsh == 1000, throttled.hours_below_min_flow == 1000)
        assert counted == (statuses["npsh_margin"] == "fail", statuses["minimum_flow"] == "fail")
        assert throttled.hours_motor_overloaded == 1000 * (report.normal.duties[0].power > case.driver.power)
        assert 0.7 < report.normal.brake_power / throttled.kwh < 1

    (fit,) = select(case, [Candidate("offered", case.pumps[0].water_curves, case.pumps[0].speed, 0.25)])
    if fit.assessment:
        cut = {"variable_speed": False, "min_flow": None, "curve_diameter": 250, "impeller_diameter": 250 * fit.ratio}
        bought = built(changed(tables, "pump", **cut))
        failed = {name for name, status in statuses_of(bought).items() if status == "fail"} - {"suction_boiling"}
        assert (fit.shaft_power, bool(fit.ruled_out)) == (approx(Assessment(bought).normal.brake_power), bool(failed))
        assert all(name in fit.ruled_out for name in failed)
