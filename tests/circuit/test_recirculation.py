"""Recirculation, with the pump 50 - 0.001 Q² on the system 30 m + 10 m (Q / 100)²."""

import pytest
from peers import epanet_flow
from random_cases import built
from support import RHO, G, by_name, circuit, fault_tables, parabola, reported, statuses_of

from xlpump import Case
from xlpump.circuit.assessment import Assessment
from xlpump.reports.epanet import epanet_input

approx = pytest.approx
PUMP = {"curve": parabola(50, 0.001, 200), "min_flow": 30}
STRAINER = {"equipment": [{"kind": "strainer", "drop": "2 m"}]}


def flows_and_head(point):
    return point.balance.flow * 3600, point.balance.delivered_flow * 3600, point.balance.head


@pytest.mark.parametrize(
    ("controlled", "normal", "minimum"),
    [
        (False, (140, 100, 40 + 2 * 1.4**2), (60, 20, 30.4 + 2 * 0.6**2)),
        (True, (100, 100, 42), (40, 20, 30.4 + 2 * 0.4**2)),
    ],
)
def test_the_pump_and_the_suction_carry_it_and_the_discharge_does_not(controlled, normal, minimum):
    bypass = {"flow": 40, "controlled": controlled}
    case = circuit(pump=PUMP, flows={"minimum": 20}, suction=STRAINER, recirculation=bypass)
    got = Assessment(case)
    assert (flows_and_head(got.normal), flows_and_head(got.minimum)) == (approx(normal), approx(minimum))
    assert statuses_of(case)["minimum_flow"] == "pass"


@pytest.mark.parametrize(
    ("bypass", "static", "wanted"),
    [
        ({"flow": 20}, 30, (20 + 89.499, 89.499)),  # 50 - 0.001 (q + 20)² = 30 + 0.001 q²
        ({"flow": 20, "controlled": True}, 30, (100, 100)),
        ({"flow": 60, "controlled": True}, 46, (60, 20)),  # 46.4 = 46 + 0.001 q²
    ],
)
def test_the_operating_point(bypass, static, wanted):
    case = circuit(static=static, pump=PUMP, recirculation=bypass)
    assert flows_and_head(Assessment(case).operating)[:2] == approx(wanted, rel=1e-4)
    assert Case(case).operating_point().flow == approx(wanted[0], rel=1e-4)
    assert epanet_flow(epanet_input(case)) == approx(wanted[1], rel=5e-3)


@pytest.mark.parametrize("controlled", [False, True])
def test_a_pump_that_only_recirculates_is_dead_headed(controlled):
    got = statuses_of(circuit(static=48, pump=PUMP, recirculation={"flow": 60, "controlled": controlled}))
    assert (got["dead_head"], got["minimum_flow"]) == ("fail", "not_checked")


def test_an_orifice_stays_what_it_is_in_a_scenario():
    got = reported(built(fault_tables("drive-open-recirculation")))
    (high,) = got["scenarios"]
    lifts = [each["normal"]["discharge_pressure"] - 101.325 - 3 * 0.9982 * G for each in (got, high)]
    passed = 20 * (lifts[1] / lifts[0]) ** 0.5
    assert (passed, high["normal"]["flow"], got["normal"]["flow"]) == approx((34, 90 + passed, 110), rel=0.01)
    assert high["recirculation_orifice"]["bore"] == got["recirculation_orifice"]["bore"]
    assert by_name(got)["rated_duty"]["status"] == "fail"


def test_on_a_drive_each_duty_has_its_own_flow_through_it():
    pump = {**PUMP, "variable_speed": True}
    got = Assessment(circuit(static=10, pump=pump, flows={"rated": 130, "minimum": 50}, recirculation={"flow": 20}))
    heads = {"minimum": 12.5, "normal": 20, "rated": 26.9}
    for name, head in heads.items():
        pumped, delivered, _ = flows_and_head(got.duty(name))
        assert pumped - delivered == approx(20 * (head / 12.5) ** 0.5)


def test_a_slower_pump_sends_less_through_it():
    slow = {"name": "slow", "pump": {"speed": 725}, "flow": {"normal": 50}}
    got = reported(
        circuit(static=0, friction=40, pump={**PUMP, "speed": 1450}, recirculation={"flow": 20}, scenario=[slow])
    )
    fast, slowed = (each["operating_point"] for each in (got, *got["scenarios"]))
    assert [each["flow"] - each["delivered_flow"] for each in (fast, slowed)] == approx([20, 10], rel=1e-4)


def test_a_pump_with_no_curve_has_it_sized_for_the_head_that_it_is_bought_for():
    high = {"name": "high", "discharge": {"elevation": 75}}
    got = reported(circuit(recirculation={"flow": 20}, scenario=[high]))
    assert [each["rated"]["flow"] for each in (got, *got["scenarios"])] == approx([120, 120])
    assert got["recirculation_orifice"]["drop"] == approx(80 * RHO * G / 1000)


def test_an_orifice_that_is_already_there_sets_the_flow():
    bore = reported(circuit(recirculation={"flow": 20}))["recirculation_orifice"]["bore"]
    got = reported(circuit(static=150, recirculation={"flow": 20, "bore": bore}))
    assert got["normal"]["flow"] == approx(100 + 20 * (160 / 40) ** 0.5)
