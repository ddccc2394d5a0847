"""A figure that was stated for one condition doesn't pass another."""

import math

import pytest
from random_cases import built
from support import G, by_name, checks_of, circuit, darcy_head, fault_tables, reported

approx = pytest.approx
BORE = 0.10226  # 4 in, schedule 40


def test_a_stated_friction_factor_gives_way_in_laminar_flow():
    got = reported(built(fault_tables("stated-friction-cold")))
    velocity = 40 / 3600 / (math.pi / 4 * BORE**2)
    hot, cold = (factor * 30 / BORE * velocity**2 / (2 * G) for factor in (0.025, 64 * 800e-6 / (velocity * BORE)))
    assert got["rated"]["npsha"] == approx(100_325 / 900 / G + 1 - hot, abs=0.01)
    assert got["scenarios"][0]["rated"]["npsha"] == approx(100_325 / 930 / G + 1 - cold, abs=0.01)
    assert by_name(got)["npsh_margin"]["status"] == "fail"


@pytest.mark.parametrize("stated", [{"friction_factor": 0.02}, {"hazen_williams_c": 130}])
def test_it_gives_way_on_a_thicker_liquid_in_turbulent_flow_too(stated):
    pipe = [{"inside_diameter": 100, "length": 100, **stated}]
    case = circuit(friction=0, discharge={"pipe": pipe}, scenario=[{"name": "cold", "fluid": {"viscosity": "30 cSt"}}])
    loss = darcy_head(100 / 3600, 0.1, 100, 0.046e-3, 30e-6)
    assert reported(case)["scenarios"][0]["rated"]["head"] == approx(30 + loss, rel=1e-3)


def test_a_thinner_oil_slips_more():
    got = reported(built(fault_tables("slip-thin")))
    swept = 0.22 * 1450 * 60 / 1000
    assert got["operating_point"]["flow"] == approx(swept - 2)
    assert got["scenarios"][0]["operating_point"]["flow"] == approx(swept - 2 * math.sqrt(88 / 8.5), rel=0.005)
    assert by_name(got)["rated_duty"]["status"] == "fail"
    assert got["scenarios"][0]["pumps"][0]["max_power"] == approx((swept - 2) / 3.6 * 1.1917 / 0.7, rel=0.005)


@pytest.mark.parametrize(("own", "status"), [({}, "not_checked"), ({"pump": {"slip": 3}}, "pass")])
def test_an_estimated_slip_passes_nothing(own, status):
    tables = fault_tables("slip-thin")
    tables["flow"]["normal"] = 12
    tables["scenario"][0] |= own
    assert by_name(reported(built(tables)))["rated_duty"]["status"] == status


def test_the_slip_in_service_grows_with_a_scenarios_pressure():
    pump = {"kind": "rotary", "speed": 1000, "displacement": "2 L/rev", "slip": 15}
    case = circuit(static=50, friction=0, pump=pump, scenario=[{"name": "high", "discharge": {"elevation": 105}}])
    got = reported(case)
    assert [each["operating_point"]["flow"] for each in (got, *got["scenarios"])] == approx([120 - 15, 120 - 30])
    assert by_name(got)["rated_duty"]["status"] == "fail"


def test_a_hotter_oil_that_keeps_its_viscosity_does_not_keep_its_slip():
    tables = fault_tables("slip-thin")
    del tables["scenario"][0]["fluid"]["viscosity"]
    assert by_name(reported(built(tables)))["rated_duty"]["status"] == "not_checked"


@pytest.mark.parametrize(("litres", "status"), [(1.6, "fail"), (2, "pass"), (3, "warn")])
def test_a_displacement_pump_should_give_about_its_duty(litres, status):
    pump = {"kind": "rotary", "speed": 1000, "displacement": f"{litres} L/rev"}
    check = checks_of(circuit(pump=pump))["rated_duty"]
    assert (check.status, status == "warn" or "with no slip" in check.message) == (status, True)


@pytest.mark.parametrize(("npshr", "lowest", "status"), [(13, 35, "pass"), (13, 31, "not_checked"), (8, 31, "pass")])
def test_a_stated_npshr_needs_room_where_the_pump_will_run_past_its_duty(npshr, lowest, status):
    """With 4 m less, 48 - 8 x² meets 26 + 10 x² at x = 1.11."""
    assert (
        checks_of(circuit(pump={"npshr": npshr}, discharge={"min_elevation": lowest}))["npsh_margin"].status == status
    )


HIGH_AND_SLOW = {"name": "top", "flow": {"normal": 50}, "discharge": {"elevation": 89.5}}


@pytest.mark.parametrize(("rating", "status"), [(22, "not_checked"), (45, "pass")])
def test_with_no_curve_a_motor_must_cover_the_highest_head_at_the_highest_flow(rating, status):
    case = circuit(
        pump={"efficiency": 70},
        driver={"power": rating},
        discharge={"equipment": [{"kind": "control_valve", "drop": "10 m"}]},
        scenario=[HIGH_AND_SLOW],
    )
    assert checks_of(case)["motor_load"].status == status


def test_an_assumed_curve_is_the_lowest_that_serves_every_scenario():
    got = reported(circuit(pump={"rise_to_shutoff": "20 %"}, scenario=[HIGH_AND_SLOW]))
    assert got["pumps"][0]["shutoff_head"] == approx(87 / 1.15 * 1.2)
