"""A control valve that takes 10 m at 100 m³/h, on 30 m of static head."""

import pytest
from support import RHO, G, by_name, checks_of, circuit, parabola, reported

approx = pytest.approx
CURVE = parabola(60, 0.001, 200)


def with_valve(valve=(), **settings):
    equipment = [{"kind": "control_valve", "drop": "10 m", **dict(valve)}]
    return circuit(**{**settings, "discharge": {"equipment": equipment, **settings.get("discharge", {})}})


def kilopascals(head):
    return head * RHO * G / 1000


def cv(flow, head):
    return flow * 4.402868 / (kilopascals(head) / 6.894757) ** 0.5


def test_the_valve_takes_what_the_curve_leaves():
    got = reported(with_valve(pump={"curve": CURVE}, flows={"minimum": 20, "margin": 10}, suction={"min_elevation": 3}))
    for point, flow, head in (("minimum", 20, 29.6), ("normal", 100, 20), ("rated", 110, 47.9 - 32)):
        figures = [got[point]["valve_drop_on_curve"], got[point]["valve_cv_on_curve"]]
        assert figures == approx([kilopascals(head), cv(flow, head)], rel=1e-5)
    assert got["control_valves"]["discharge"]["cv_ratio"] == approx(cv(110, 15.9) / cv(20, 29.6), rel=1e-5)
    assert by_name(got)["valve_range"]["status"] == "pass"


def test_too_wide_a_range_warns_even_where_it_lies_between_scenarios():
    low = {"name": "low", "flow": {"normal": 10}}
    got = reported(with_valve(pump={"curve": CURVE}, scenario=[low]))
    assert [by_name(each)["valve_range"]["status"] for each in (got, got["scenarios"][0])] == ["warn", "pass"]


def test_a_rise_to_shutoff_stands_in_for_the_curve():
    low = {"name": "low", "flow": {"normal": 25}}
    pump = {"rise_to_shutoff": "25 %", "casing_design_pressure": 650}
    got = reported(with_valve(pump=pump, flows={"minimum": 50}, scenario=[low]))
    assert (got["pumps"][0]["curve_is_assumed"], got["operating_point"]) == (True, None)
    assert got["pumps"][0]["max_discharge_pressure"] == approx(101.325 + kilopascals(5 + 50))
    assert got["minimum"]["valve_drop_on_curve"] == approx(kilopascals(47.5 - 30))
    assert got["scenarios"][0]["normal"]["valve_drop_on_curve"] == approx(kilopascals(49.375 - 30))
    assert (by_name(got)["casing_pressure"]["status"], by_name(got)["rated_duty"]["status"]) == ("pass", "not_checked")
    assert "assumed" in by_name(got)["casing_pressure"]["message"]


def test_with_no_curve_the_real_drop_is_not_known():
    got = reported(with_valve())
    assert (got["rated"]["valve_drop_on_curve"], by_name(got)["valve_choking"]["status"]) == (None, "not_checked")


# It takes 196 kPa. At the open end it chokes at FL² (297 - 0.96 pv), and at the pump at FL² (591 - 0.96 pv).
@pytest.mark.parametrize(
    ("valve", "vapor_pressure", "status"),
    [
        ({}, 55, "pass"),
        ({}, 60, "not_checked"),
        ({"after_pipe": 0}, 60, "pass"),
        ({"fl": 0.6}, 2, "warn"),
    ],
)
def test_choking(valve, vapor_pressure, status):
    case = with_valve(valve, pump={"curve": CURVE}, fluid={"vapor_pressure": vapor_pressure})
    assert checks_of(case)["valve_choking"].status == status
