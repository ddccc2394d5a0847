"""A sweep's rows are those of a loop over solve."""

import math
import random

import numpy as np
import pytest
from pytest import approx
from random_cases import random_tables
from random_networks import as_network
from support import example, parabola, tables

import xlpump
from xlpump import Case, InputError
from xlpump.api import sweeping


def flattened(tree, key=""):
    """The JSON's figures and verdicts, by the keys that cells use."""
    if isinstance(tree, dict):
        for name, branch in tree.items():
            if name == "checks":
                for check in branch:
                    for each in ("status", "value", "limit", "margin"):
                        yield f"{key}checks.{check['name']}.{each}", check[each]
            elif name == "scenarios":
                for scenario in branch:
                    yield from flattened(scenario, f"scenarios.{scenario['name']}.")
            else:
                yield from flattened(branch, f"{key}{name}.")
    elif isinstance(tree, list):
        for number, each in enumerate(tree, 1):
            yield from flattened(each, f"{key}#{number}.")
    elif isinstance(tree, float):
        yield key.rstrip("."), tree


def assert_as_solved(case, key, values, every=1):
    table = xlpump.sweep(case, key, values)
    for row in range(0, len(values), every):
        wanted = {k: v for k, v in flattened(xlpump.solve(case.changed({key: values[row]})).to_dict()) if v is not None}
        got = {name: column[row] for name, column in table.items() if not name.endswith(".unit")}
        got = {name: value for name, value in got.items() if value == value and value != ""}
        wanted = {k: v if isinstance(v, str) else approx(v, rel=2e-5, abs=2e-5) for k, v in wanted.items()}
        assert got == {key: values[row], **wanted}, (key, values[row])


@pytest.fixture
def solved_alone(monkeypatch):
    """The rows that were not worked as an array."""
    rows, alone = set(), sweeping._Sweep.alone
    monkeypatch.setattr(sweeping._Sweep, "alone", lambda self, row: rows.add(row) or alone(self, row))
    return rows


def test_a_sweep_gives_the_operating_points_of_a_parabola():
    levels = np.linspace(15, 60, 10)
    table = xlpump.sweep(
        Case.from_dict(tables(pump={"curve": parabola(50, 0.001, 200)})), "discharge.elevation", levels
    )
    flows = [math.sqrt((55 - level) / 0.002) if level < 55 else math.nan for level in levels]
    assert table["operating_point.flow"] == approx(flows, rel=1e-4, nan_ok=True)
    assert table["rated.head"] == approx(levels + 5)
    assert list(table["checks.rated_duty.status"]) == ["pass"] * 5 + ["fail"] * 5


@pytest.mark.parametrize(
    ("name", "key", "low", "high"),
    [
        ("tank-transfer", "fluid.temperature", 40, 205),
        ("tank-transfer", "flow.normal", 20, 400),
        ("gasoline-pipeline", "discharge.pressure", 20, 1500),
        ("column-bottoms", "flow.normal", 100, 1500),
        ("boiler-feed-recirculation", "suction.pressure", 300, 900),
        ("booster-drive", "discharge.elevation", 0, 90),
        ("lube-oil", "flow.normal", 5, 40),
        ("wet-well", "flow.normal", 50, 300),
        ("networks/cooling-water", "fluid.temperature", 5, 80),
    ],
)
def test_the_examples_are_worked_as_arrays(solved_alone, name, key, low, high):
    assert_as_solved(xlpump.load_case(example(name)), key, np.linspace(low, high, 200).tolist(), every=37)
    assert len(solved_alone) < 20


@pytest.mark.parametrize("seed", range(16))
def test_random_cases_give_the_rows_of_a_loop(seed):
    pick, given = random.Random(seed), random_tables(seed)
    flow, level = given["flow"]["normal"], given["suction"]["elevation"]
    if seed % 3 == 0:
        given["scenario"] = [{"name": "hot", "flow": {"normal": 0.6 * flow}, "fluid": {"temperature": 50}}]
    if seed % 4 == 0:
        given["fluid"] = {"name": "ethylene glycol 50 % by mass", "temperature": 20}
    key, low, high = [
        ("fluid.temperature", -25, 110),
        ("flow.normal", 0.2 * flow, 2 * flow),
        ("suction.elevation", level - 8, level + 40),
        ("discharge.pressure", 20, 900),
    ][seed % 4]
    if seed >= 13:
        given, key = as_network(given), key.replace("suction", "node.source").replace("discharge", "node.delivery")
    assert_as_solved(Case.from_dict(given), key, [pick.uniform(low, high) for _ in range(12)])


def test_any_other_input_and_text_with_units_can_be_swept():
    case = Case.from_dict(tables(discharge={"pipe": [{"size": 4, "schedule": 40, "length": 100}]}))
    assert_as_solved(case, "discharge.pipe.length", [10, 50, 100, 200, 400, 800])
    assert_as_solved(case, "discharge.pipe.size", ["3", "4", "DN150", "8", "10"])
    assert xlpump.sweep(case, "flow.normal", ["10 L/s", 72, "30 L/s", "1 L/s", 9])["rated.flow"] == approx(
        [36, 72, 108, 3.6, 9]
    )


def test_pandas_takes_the_table():
    import pandas

    frame = pandas.DataFrame(xlpump.sweep(Case.from_dict(tables()), "flow.normal", [40, 50, 60]))
    assert (list(frame["flow.normal"]), list(frame["rated.flow"])) == ([40, 50, 60], approx([40, 50, 60]))


@pytest.mark.parametrize(
    ("key", "values", "words"),
    [
        ("flow.nromal", [1, 2], "Did you mean 'normal'"),
        ("flow.normal", [], "it takes a list"),
        ("flow.normal", 50, "it takes a list"),
        ("flow.normal", [10, 20, 30, -40, 50, 60, 70], "with flow.normal = -40: flow.normal: got -40"),
    ],
)
def test_a_wrong_key_or_value_is_named(key, values, words):
    with pytest.raises(InputError, match=words):
        xlpump.sweep(Case.from_dict(tables()), key, values)


def test_a_misspelt_column_is_named():
    with pytest.raises(InputError, match=r"Did you mean 'rated\.head'"):
        xlpump.sweep(Case.from_dict(tables()), "flow.normal", [50])["rated.haed"]
