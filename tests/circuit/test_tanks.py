"""Emptying and filling, with the pump 30 - 4,000 Q² and a system of 20 - h + 6,000 Q², in m and m³/s."""

import math

import numpy as np
import pytest
from fluids.geometry import TANK
from scipy.integrate import quad
from scipy.optimize import minimize_scalar
from support import by_name, circuit, parabola, reported, tables

import xlpump
from xlpump import InputError

approx = pytest.approx
PUMP = {"curve": parabola(30, 4000 / 3600**2, 250)}
VERTICAL = {"elevation": 2, "min_elevation": 0.5, "max_elevation": 4.5, "tank": {"diameter": 3}}
HORIZONTAL = {
    "elevation": 2,
    "min_elevation": 0.3,
    "max_elevation": 2.7,
    "tank": {"diameter": 3, "length": 8, "bottom": 0},
}
AREA = math.pi / 4 * 9


def settings(suction, discharge=(), pump=PUMP, **more):
    sides = {"suction": suction, "discharge": {"elevation": 20, **dict(discharge)}}
    return {"friction": 6000 / 36**2, "pump": pump, **sides, **more}


def transfer(*sides, **more):
    return reported(circuit(**settings(*sides, **more)))["transfer"]


def flow_at(lift):
    return math.sqrt((30 - lift) / 10_000)


@pytest.mark.parametrize(
    ("suction", "volume", "seconds"),
    [(VERTICAL, 4 * AREA, 802.3), (VERTICAL | {"tank": {"area": AREA}}, 4 * AREA, 802.3), (HORIZONTAL, 57.335, 1692.7)],
)
def test_the_time_to_empty(suction, volume, seconds):
    got = transfer(suction)
    assert (got["volume"], got["time"] * 60) == approx((volume, seconds), rel=1e-4)


@pytest.mark.parametrize(("heads", "depth"), [("flat", 0), ("2:1", 0.75), ("hemispherical", 1.5)])
def test_a_horizontal_tanks_volume(heads, depth):
    ends = {"sideA": "ellipsoidal", "sideB": "ellipsoidal", "sideA_a": depth, "sideB_a": depth} if depth else {}
    for level in (0.2, 1.5, 2.9):
        assert xlpump.tank_volume(level, 3, 8, heads, "SI") == approx(TANK(D=3, L=8, **ends).V_from_h(level))


def test_between_two_tanks_both_levels_move_until_one_is_at_its_limit():
    delivery = {"min_elevation": 20, "max_elevation": 24, "tank": {"area": 5}}
    seconds = quad(lambda moved: 1 / flow_at(20 + moved / 5 - 4.5 + moved / AREA), 0, 20)[0]
    got = transfer(VERTICAL, delivery)
    assert (got["volume"], got["time"] * 60) == approx((20, seconds), rel=1e-4)


def test_the_starts_at_the_worst_inflow():
    def cycle(inflow):
        return 4 * AREA / inflow + quad(lambda level: AREA / (flow_at(20 - level) - inflow), 0.5, 4.5)[0]

    most = 3600 / minimize_scalar(cycle, bounds=(0.005, 0.03)).fun
    got = reported(circuit(**settings(VERTICAL, driver={"max_starts": 1})))
    check = by_name(got)["starts"]
    assert (got["transfer"]["starts_per_hour"], check["value"]) == approx((most, most), rel=2e-4)
    assert (check["status"], f"{4 * AREA * most:.4g} m³" in check["advice"]) == ("fail", True)
    assert by_name(reported(circuit(**settings(VERTICAL, driver={"max_starts": 6}))))["starts"]["status"] == "pass"


@pytest.mark.parametrize(
    "more",
    [
        {"pump": PUMP | {"variable_speed": True}},
        {"discharge": {"equipment": [{"kind": "control_valve", "drop": "2 m"}]}},
    ],
)
def test_a_drive_or_a_valve_holds_the_normal_flow(more):
    assert transfer(VERTICAL, **more)["time"] == approx(4 * AREA / 100 * 60, rel=1e-6)


@pytest.mark.parametrize("more", [{"discharge": {"elevation": 31}}, {"pump": {}}], ids=["it stalls", "no curve"])
def test_no_time_is_given_unless_the_pump_delivers_at_every_level(more):
    got = reported(circuit(**settings(VERTICAL, driver={"max_starts": 6}, **more)))
    assert (got["transfer"]["time"], got["transfer"]["starts_per_hour"]) == (None, None)
    assert by_name(got)["starts"]["status"] == "not_checked"


def test_a_sweep_and_a_scenario_have_their_own_times():
    case = xlpump.Case.from_dict(
        tables(**settings(VERTICAL, scenario=[{"name": "wider", "suction": {"tank": {"diameter": 6}}}]))
    )
    lifts = np.linspace(16, 24, 9)
    times = [quad(lambda level, lift=lift: AREA / flow_at(lift - level), 0.5, 4.5)[0] / 60 for lift in lifts]
    table = xlpump.sweep(case, "discharge.elevation", lifts)
    assert (table["transfer.time"], table["scenarios.wider.transfer.time"] / 4) == (approx(times, rel=1e-4),) * 2


@pytest.mark.parametrize(
    ("suction", "words"),
    [
        ({"tank": {"diameter": 3}}, "suction.min_elevation: it is missing"),
        (HORIZONTAL | {"max_elevation": 3.2}, "it is 3.2 m, above the tank's top at 3 m"),
        (HORIZONTAL | {"tank": {"diameter": 3, "length": 8}}, "suction.tank.bottom: it is missing"),
        (VERTICAL | {"tank": {"diameter": 3, "area": 7}}, "only one of"),
        (VERTICAL | {"tank": {"diameter": 3000}}, "at most 200 m"),
    ],
)
def test_a_tank_that_makes_no_sense_is_refused(suction, words):
    with pytest.raises(InputError, match=words):
        transfer(suction)


def test_the_starts_are_held_at_the_lowest_delivery_level():
    def most(**discharge):
        return by_name(reported(circuit(**settings(VERTICAL, discharge, driver={"max_starts": 9}))))["starts"]["value"]

    assert most(min_elevation=10) == approx(most(elevation=10))
