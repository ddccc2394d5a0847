"""What must hold of the verdicts on any case, tried on seeded ones with drives, controls and recirculation."""

import random
from collections import Counter
from copy import deepcopy

import pytest
from random_cases import built, random_tables
from random_networks import random_network
from support import by_name, reported, statuses_among

from xlpump import Case, InputError, solve
from xlpump.circuit.assessment import Assessment
from xlpump.results.result import Result

approx = pytest.approx


def driven_network(seed):
    """Its held lines may have valves with a fixed drop, and its drives may hold a pressure."""
    pick, tables = random.Random(seed), random_network(seed)
    for line in (line for line in tables["line"] if "flow" in line):
        for item in line.get("equipment", []):
            item |= {"fixed": True} if item["kind"] == "control_valve" and pick.random() < 0.6 else {}
    for node in (node for node in tables["node"] if node.get("demand", 0) > 0):
        node["min_pressure"] = pick.uniform(200, 500)
    drive = pick.choice([{}, {"variable_speed": True}, {"control": {"node": "J0", "pressure": pick.uniform(400, 700)}}])
    tables["pump"] = [pump | drive for pump in tables["pump"]]
    return tables


def test_where_the_rated_duty_passes_every_held_line_and_demand_is_met_at_the_operating_point():
    seen = Counter()
    for seed in range(40):
        tables = driven_network(seed)
        held = [line for line in tables["line"] if "flow" in line and not line.get("closed")]
        users = [node for node in tables["node"] if "min_pressure" in node]
        try:
            assessment = Assessment(built(tables))
            point = Result(assessment).operating_point if held or users else None
            status = point and statuses_among(assessment, ["rated_duty"])["rated_duty"]
        except InputError:
            continue
        seen[status] += 1
        if status == "pass":
            assert [point.lines[line["name"]].flow for line in held] == approx([line["flow"] for line in held]), seed
            assert all(point.nodes[node["name"]].pressure > node["min_pressure"] - 0.01 for node in users), seed
    assert min(seen["pass"], seen["fail"]) >= 4


def with_hardware(seed):
    """One path. Its drops say what flow they are at, so that they mean the same in a case of their own."""
    pick, tables = random.Random(seed), random_tables(seed, with_curve=True)
    flow = tables["flow"]["normal"]
    for item in tables["discharge"]["equipment"]:
        item["at_flow"] = flow
    if pick.random() < 0.5:
        tables["recirculation"] = {"flow": 0.15 * flow}
    if pick.random() < 0.25:
        swept = flow / tables["pump"]["count"] / 60 / 1450 * 1000 * pick.uniform(1.1, 1.6)
        own = {
            "kind": "rotary",
            "displacement": f"{swept} L/rev",
            "efficiency": 70,
            "npshr": 3,
            "relief_pressure": 1200,
        }
        tables["pump"] = {key: tables["pump"][key] for key in ("count", "speed", "variable_speed")} | own
        tables["arrangement"] = "parallel"
    return tables


def figures(tree, place=""):
    if isinstance(tree, dict | list):
        for key, each in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from figures(each, f"{place}.{key}")
    elif isinstance(tree, float):
        yield place, tree


@pytest.mark.parametrize("seed", range(24))
def test_a_scenario_that_changes_nothing_changes_no_figure(seed):
    tables = with_hardware(seed) if seed % 4 else random_tables(seed) if seed % 8 else driven_network(seed)
    alone, both = reported(built(tables)), reported(built(tables | {"scenario": [{"name": "the same"}]}))
    (scenario,) = both.pop("scenarios")
    for other in (both, scenario):
        assert dict(figures(other)) == approx(dict(figures(alone)), rel=1e-6, abs=1e-6)
        assert {name: each["status"] for name, each in by_name(other).items()} == {
            name: each["status"] for name, each in by_name(alone).items()
        }


@pytest.mark.parametrize("seed", range(30))
def test_a_scenario_written_as_a_case_with_the_same_hardware_has_the_same_verdicts(seed):
    pick, tables = random.Random(-seed), with_hardware(seed)
    changes = {
        "flow": {"normal": tables["flow"]["normal"] * pick.uniform(0.5, 1.2)},
        "discharge": {"pressure": tables["discharge"]["pressure"] * pick.uniform(1, 2)},
        "suction": {"elevation": tables["suction"]["elevation"] + pick.uniform(-4, 2)},
    }
    changes = dict(pick.sample(sorted(changes.items()), pick.randint(1, 3)))
    both = solve(Case.from_dict(tables | {"scenario": [{"name": "other", **deepcopy(changes)}]}))
    if (orifice := both.recirculation_orifice) and orifice.bore:
        changes["recirculation"] = {"bore": orifice.bore}
    own = solve(Case.from_dict(tables).changed(changes))
    verdicts = [{name: each.status for name, each in result.checks.items()} for result in (both.scenarios[0], own)]
    assert verdicts[0] == verdicts[1]
    assert both.scenarios[0].rated.flow == approx(own.rated.flow, rel=1e-5)
