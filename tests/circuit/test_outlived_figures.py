"""A figure that was stated for one condition doesn't pass another."""

import math

import pytest
from random_cases import built
from support import G, by_name, circuit, darcy_head, fault_tables, reported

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
    tables["flow"]["normal"] = 10
    tables["scenario"][0] |= own
    assert by_name(reported(built(tables)))["rated_duty"]["status"] == status


def test_the_slip_in_service_grows_with_a_scenarios_pressure():
    pump = {"kind": "rotary", "speed": 1000, "displacement": "2 L/rev", "slip": 15}
    case = circuit(static=50, friction=0, pump=pump, scenario=[{"name": "high", "discharge": {"elevation": 105}}])
    got = reported(case)
    assert [each["operating_point"]["flow"] for each in (got, *got["scenarios"])] == approx([120 - 15, 120 - 30])
    assert by_name(got)["rated_duty"]["status"] == "fail"
