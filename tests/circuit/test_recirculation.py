"""Recirculation, with the pump 50 - 0.001 Q² on the system 30 m + 10 m (Q / 100)²."""

import pytest
from peers import epanet_flow
from support import circuit, parabola, statuses_of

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
