"""Drives, with the pump 50 s² - 0.001 Q² at s times 1,500 rpm."""

import pytest
from support import RHO, G, checks_of, circuit, parabola, statuses_of

import xlpump
from xlpump.circuit.assessment import Assessment

approx = pytest.approx
CURVE = parabola(50, 0.001, 200)
CURVE["efficiency"] = [0.8 * (1 - (1 - flow / 110) ** 2) for flow in CURVE["flow"]]
CURVE["npshr"] = [2 + 0.0002 * flow**2 for flow in CURVE["flow"]]
PUMP = {"curve": CURVE, "speed": 1500, "variable_speed": True}


def test_it_runs_at_the_speed_that_meets_each_duty():
    got = Assessment(circuit(static=10, flows={"margin": 10}, pump=PUMP))
    for point, flow in ((got.normal, 100), (got.rated, 110), (got.operating, 100)):
        head = 10 + 0.001 * flow**2
        ratio, (duty,) = ((head + 0.001 * flow**2) / 50) ** 0.5, point.duties
        efficiency = 0.8 * (1 - (1 - flow / ratio / 110) ** 2)
        assert (duty.flow * 3600, duty.speed * 60, duty.head) == approx((flow, 1500 * ratio, head), rel=1e-5)
        assert duty.power == approx(flow / 3600 * head * RHO * G / efficiency, rel=1e-4)
        assert duty.npshr == approx(2 * ratio**2 + 0.0002 * flow**2, rel=1e-4)


def test_the_casing_is_held_to_the_highest_speed():
    case = circuit(pump={**PUMP, "max_speed": 1800})
    assert Assessment(case).ratings[0].max_discharge_pressure == approx(101_325 + (5 + 72) * RHO * G)


@pytest.mark.parametrize(
    ("static", "limits", "status", "flow"),
    [
        (35, {}, "fail", 7500**0.5),
        (35, {"max_speed": 1650}, "pass", 100),
        (10, {"min_speed": 1350}, "warn", (30.5 / 0.002) ** 0.5),
    ],
)
def test_at_a_limit_of_speed_the_flow_gives_way(static, limits, status, flow):
    case = circuit(static=static, pump={**PUMP, **limits})
    assert statuses_of(case)["rated_duty"] == status
    assert Assessment(case).operating.balance.flow * 3600 == approx(flow, rel=1e-4)


def test_a_drive_does_not_keep_a_pump_on_a_curve_that_ends_above_the_system():
    assert statuses_of(circuit(static=1, friction=1, pump=PUMP))["runout"] == "fail"
    assert statuses_of(circuit(static=2, friction=2, pump=PUMP))["runout"] == "pass"


def test_beside_a_fixed_pump_it_makes_up_the_rest():
    # At 40 m the fixed pump gives 100 m³/h, which leaves 50.
    case = circuit(flow=150, pump=[{"curve": CURVE, "speed": 1500}, PUMP], arrangement="parallel")
    fixed, driven = Assessment(case).normal.duties
    assert [fixed.speed * 60, driven.flow * 3600, driven.speed * 60] == approx([1500, 50, 1500 * 0.85**0.5], rel=1e-4)


def test_a_displacement_pump_on_a_drive():
    case = circuit(flow=30, pump={"displacement": "1 L/rev", "speed": 1000, "slip": 6, "variable_speed": True})
    assert Assessment(case).operating.duties[0].speed * 60 == approx(600)


def test_a_thick_liquid_does_not_send_the_drive_to_full_speed():
    case = circuit(static=5, friction=5, flow=40, fluid={"viscosity": "1200 cSt"}, pump=PUMP)
    assert Assessment(case).normal.duties[0].head == approx(10, rel=1e-5)


def test_a_slowed_motor_is_held_to_its_torque():
    got = checks_of(circuit(static=5, friction=5, flow=60, pump=PUMP, driver={"power": 3.7}))["motor_load"]
    assert (got.status, "torque" in got.message) == ("fail", True)


@pytest.mark.parametrize(
    ("pump", "words"),
    [
        ({"speed": 1500, "min_speed": 600}, "variable_speed = true"),
        ({"variable_speed": True, "max_speed": 600}, "speed: it is missing"),
        ({**PUMP, "min_speed": 1600}, "above the highest"),
        ({**PUMP, "min_speed": 30}, "affinity laws"),
    ],
)
def test_bad_drives(pump, words):
    with pytest.raises(xlpump.InputError, match=words):
        circuit(pump=pump)
