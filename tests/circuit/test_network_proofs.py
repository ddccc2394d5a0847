"""Seeded networks against the laws that they must obey, and against the solver for one path."""

import random
from collections import Counter

import numpy as np
import pytest
from random_cases import built, random_tables
from random_networks import as_network, random_network
from scipy.interpolate import PchipInterpolator
from support import RHO, G, by_name, darcy_head, reported

approx = pytest.approx


def line_loss(line, flow, tables):
    """In metres, by the fluids library, with any control valve at its stated opening."""
    sg, size = tables["fluid"]["sg"], abs(flow)
    (pipe,), kinematic = line["pipe"], tables["fluid"]["viscosity"] / 1000 / (sg * RHO)
    bore = pipe["inside_diameter"] / 1000
    if 2000 < size / 3600 / (np.pi / 4 * bore) / kinematic < 4100:
        return np.nan  # the two bridge the transition differently
    friction = (
        darcy_head(size / 3600, bore, pipe["length"], pipe["roughness"] / 1000, kinematic, pipe["k"]) if size else 0
    )
    items = sum(
        item["drop"] * (size / item.get("at_flow", line.get("flow"))) ** 2 for item in line.get("equipment", [])
    )
    return np.sign(flow) * (friction + items * 1000 / (sg * RHO * G))


def assert_closes(tables, result, name):
    point, weight = result[name], tables["fluid"]["sg"] * RHO * G / 1000
    heads = {
        node["name"]: point["nodes"][node["name"]]["pressure"] / weight + node.get("elevation", 0)
        for node in tables["node"]
    }
    net, largest = Counter(), max(abs(line["flow"]) for line in point["lines"].values())
    for line in tables["line"]:
        flow, fall = point["lines"][line["name"]]["flow"], heads[line["from"]] - heads[line["to"]]
        net.update({line["to"]: flow, line["from"]: -flow})
        spare = fall - line_loss(line, flow, tables)
        if line.get("closed"):
            assert flow == 0
        elif flow == approx(line.get("flow", np.inf), rel=1e-6):
            assert not spare < -1e-4
        elif line.get("check_valve") and flow <= 0:
            assert (flow, spare < 1e-4) == (0, True)
        else:
            assert (flow < line.get("flow", np.inf), not abs(spare) > 1e-4) == (True, True), line["name"]
    for pump, got in zip(tables["pump"], result["pumps"], strict=True):
        flow, rise = got[name]["flow"], heads[pump["to"]] - heads[pump["from"]]
        net.update({pump["to"]: flow, pump["from"]: -flow})
        if name == "operating_point":
            given = PchipInterpolator(pump["curve"]["flow"], pump["curve"]["head"])(flow)
            assert rise == approx(given, abs=1e-4) if flow > 0 else (flow == 0 and rise > given - 1e-4)
    for node in (node for node in tables["node"] if "pressure" not in node):
        assert net[node["name"]] == approx(node.get("demand", 0), abs=1e-6 * largest), node["name"]


@pytest.mark.parametrize("seed", range(150))
def test_mass_closes_at_each_node_and_energy_along_each_line(seed):
    tables = random_network(seed)
    result = reported(built(tables))
    for name in filter(result.get, ("normal", "operating_point")):
        assert_closes(tables, result, name)
    assert result["operating_point"] or {"fail", "warn"} & {
        by_name(result)[name]["status"] for name in ("dead_head", "runout")
    }


def figures_of(result):
    found = {name: result[name] for name in ("min_suction_pressure", "max_suction_pressure")}
    for name in ("minimum", "normal", "rated", "operating_point"):
        found |= {
            f"{name}.{key}": value
            for key, value in (result[name] or {}).items()
            if key not in ("lines", "nodes", "governing_line")
        }
        found |= {f"pump.{name}.{key}": value for key, value in (result["pumps"][0][name] or {}).items()}
    found |= {f"pump.{key}": value for key, value in result["pumps"][0].items() if not isinstance(value, dict)}
    found |= {key: each["value"] for key, each in result["governing"].items()}
    return {key: value for key, value in found.items() if value is not None}


def varied_path(seed):
    pick, tables = random.Random(seed), random_tables(seed)
    if pick.random() < 0.4:
        tables["suction"] |= {"min_elevation": tables["suction"]["elevation"] - 2, "npsh_allowance": 0.5}
        tables["discharge"]["min_pressure"] = tables["discharge"]["pressure"] - 30
    if pick.random() < 0.3:
        tables["flow"]["minimum"] = 0.4 * tables["flow"]["normal"]
    if pick.random() < 0.3:
        tables["scenario"] = [
            {"name": "other", "fluid": {"sg": 0.9}, "flow": {"normal": 0.8 * tables["flow"]["normal"]}}
        ]
    if "curve" not in tables["pump"] and pick.random() < 0.5:
        tables["pump"]["rise_to_shutoff"] = "20 %"
    return tables


@pytest.mark.parametrize("seed", range(120))
def test_one_path_written_as_a_network_gives_the_same_figures_and_verdicts(seed):
    tables = varied_path(seed)
    path, network = (reported(built(each)) for each in (tables, as_network(tables)))
    assert {name: each["status"] for name, each in by_name(network).items()} == {
        name: each["status"] for name, each in by_name(path).items()
    }
    assert figures_of(network) == approx(figures_of(path), rel=1e-4, abs=1e-3)


@pytest.mark.parametrize(
    "seed", [seed for seed in range(120) if len(random_tables(seed)["discharge"]["equipment"]) > 1]
)
def test_one_path_with_a_held_line_is_sized_and_judged_the_same(seed):
    tables = random_tables(seed)
    path, network = (reported(built(each)) for each in (tables, as_network(tables, held=True)))
    assert {name: each["status"] for name, each in by_name(network).items()} == {
        name: each["status"] for name, each in by_name(path).items()
    }
    sized = [
        {key: value for key, value in figures_of(each).items() if "normal" in key or "rated" in key}
        for each in (network, path)
    ]
    assert sized[0] == approx(sized[1], rel=1e-4, abs=1e-3)
