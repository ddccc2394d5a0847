"""Scenarios, on the system 30 m + 10 m (Q / 100)²."""

import pytest
import support
from support import RHO, G, by_name, checks_of, circuit, parabola, statuses_of

import xlpump
from xlpump.circuit.assessment import Assessment

approx = pytest.approx
CURVE = parabola(50, 0.001, 200)
WATER = {"name": "water", "temperature": 20, "sg": None, "viscosity": None, "vapor_pressure": None}


def reported(changes, **settings):
    return support.reported(circuit(scenario=[{"name": "other", **changes}], **settings))


def scenario(changes, **settings):
    return reported(changes, **settings)["scenarios"][0]


def test_a_drop_keeps_the_flow_and_the_density_that_it_was_stated_at():
    items = [{"kind": "exchanger", "drop": 80}, {"kind": "other", "drop": 20, "fixed": True}]
    got = scenario({"flow": {"normal": 50}, "fluid": {"density": 1.2 * RHO}}, discharge={"equipment": items})
    assert got["normal"]["head"] == approx(30 + (80e3 * 0.25 * 1.2 + 20e3) / (1.2 * RHO * G))


@pytest.mark.parametrize("picked", ["cooler", "exchanger", "1"])
def test_a_fouled_drop_is_at_the_flow_of_the_one_that_it_replaces(picked):
    items = [{"name": "cooler", "kind": "exchanger", "drop": "10 m"}]
    changes = {"flow": {"normal": 50}, "discharge": {"equipment": {picked: {"drop": "16 m"}}}}
    assert scenario(changes, discharge={"equipment": items})["normal"]["head"] == approx(34)


@pytest.mark.parametrize(("flows", "rated"), [({"rated": 120}, 50), ({"margin": 10}, 55)])
def test_a_new_normal_flow_keeps_the_margin_but_not_the_rated_flow(flows, rated):
    assert scenario({"flow": {"normal": 50}}, flows=flows)["rated"]["flow"] == approx(rated)


def test_properties_that_were_looked_up_follow_the_temperature():
    got = reported({"fluid": {"temperature": 95}}, fluid=WATER, pump={"npshr": 6})
    # Water at 95 °C: 84.61 kPa and 961.9 kg/m³ (IAPWS).
    npsha = 5 + (101_325 - 84_610) / (961.9 * G)
    assert got["governing"]["npsha"] == {
        "value": approx(npsha, abs=0.005),
        "after_allowance": approx(npsha, abs=0.005),
        "scenario": "other",
        "where": 'at rated flow in "other"',
    }
    assert (got["governing"]["head"]["scenario"], by_name(got)["npsh_margin"]["status"]) == (None, "pass")
    hot = reported({"fluid": {"temperature": 99}}, fluid=WATER, pump={"npshr": 6})
    assert (by_name(hot)["npsh_margin"]["status"], '"other"' in by_name(hot)["npsh_margin"]["message"]) == (
        "fail",
        True,
    )


@pytest.mark.parametrize(
    ("changes", "doubted"),
    [
        ({"fluid": {"temperature": 90}}, {"liquid_properties", "npsh_margin"}),
        ({"fluid": {"temperature": 5}}, {"liquid_properties"}),
        ({"fluid": {"name": "petrol", "sg": 0.7}}, {"liquid_properties", "npsh_margin"}),
        ({"fluid": {"temperature": 90, "vapor_pressure": 9}}, set()),
        ({"flow": {"normal": 130}}, {"npsh_margin", "motor_load"}),
        ({"flow": {"normal": 40}}, set()),
        ({"fluid": {"viscosity": 300}}, {"npsh_margin", "motor_load", "viscosity_correction", "liquid_properties"}),
    ],
)
def test_a_figure_given_for_other_conditions_is_no_ground_for_a_pass(changes, doubted):
    settings = {"fluid": {"temperature": 40}, "pump": {"npshr": 3, "efficiency": 70}, "driver": {"power": 90}}
    got = statuses_of(circuit(scenario=[{"name": "other", **changes}], **settings))
    assert {name for name, status in got.items() if status == "warn"} == doubted


def test_a_pump_bought_for_a_light_liquid_gives_the_same_head_on_a_heavy_one():
    settings = {"static": 0, "friction": 0, "discharge": {"pressure": "4 barg"}, "pump": {"efficiency": 50}}
    got = reported({"fluid": {"sg": 1.25}}, **settings)["pumps"][0]
    assert got["max_power"] == approx(1.25 * 400 * 100 / 3600 / 0.5)
    assert got["max_discharge_pressure"] == approx(101.325 + 1.25 * (400 + 5 * RHO * G / 1000))


def test_another_speed_scales_the_curve():
    got = scenario({"pump": {"speed": 1350}}, pump={"curve": CURVE, "speed": 1500})
    assert got["operating_point"]["flow"] == approx(72.457, rel=1e-4)


def test_a_stopped_pump_keeps_its_place_and_what_then_fails_is_a_failure():
    pumps = [{"name": name, "curve": CURVE} for name in "AB"]
    got = reported({"pump": {"A": {"count": 0}}}, pump=pumps, arrangement="parallel", static=32)
    first, second = got["scenarios"][0]["pumps"]
    assert (first["count"], first["operating_point"]["flow"]) == (0, 0)
    assert second["operating_point"]["flow"] == approx((18 / 0.002) ** 0.5, rel=1e-4)
    assert by_name(got)["rated_duty"]["status"] == "fail"


def test_a_level_beyond_the_cases_range_takes_its_place():
    got = scenario({"suction": {"elevation": 0}}, suction={"min_elevation": 3})
    assert got["rated"]["head"] == approx(45)


def test_the_minimum_flow_has_its_own_checks():
    settings = {"pump": {"curve": CURVE, "min_flow": 30}, "flows": {"minimum": 20}}
    assert Assessment(circuit(**settings)).minimum.balance.head == approx(30.4)
    got = checks_of(circuit(**settings))["minimum_flow"]
    assert (got.status, got.condition == "minimum flow") == ("fail", True)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pump": {"C": {"count": 0}}}, "scenario 'other': pump.C: the case has none of that name"),
        ({"pump": {"count": 0}}, "say which"),
        ({"pump": {"A": {"count": 0}, "B": {"count": 0}}}, "no pump runs"),
        ({"pump": {"A": {"speed": 900}}}, "doesn't say what speed"),
        ({"fluid": {"viscosty": 3}}, "scenario 'other': fluid.viscosty: unknown key. Did you mean 'viscosity'"),
        ({"units": "US"}, "can't change it"),
        ({"flow": 5}, "takes keys"),
        ({"suction": {"min_elevation": 9}}, "above the normal"),
        ({"name": " "}, "with a name"),
    ],
)
def test_bad_scenarios(changes, words):
    with pytest.raises(xlpump.InputError, match=words):
        reported(changes, pump=[{"name": name, "curve": CURVE} for name in "AB"], arrangement="parallel")


@pytest.mark.parametrize(("rise", "shutoff"), [(None, 60), ("20 %", 72)])
def test_one_pump_with_no_curve_serves_every_scenario(rise, shutoff):
    scenarios = [{"name": "far", "discharge": {"elevation": 55}}, {"name": "heavy", "fluid": {"sg": 1.5}}]
    valve = {"equipment": [{"kind": "control_valve", "drop": "10 m"}]}
    got = support.reported(
        circuit(pump={"efficiency": 50, "rise_to_shutoff": rise}, discharge=valve, scenario=scenarios)
    )
    weight = 1.5 * RHO * G / 1000
    assert got["pumps"][0]["max_discharge_pressure"] == approx(101.325 + (5 + shutoff) * weight)
    assert got["pumps"][0]["max_power"] == approx(100 / 3600 * 60 * weight / 0.5)
    assert got["normal"]["valve_drop_on_curve"] == (rise and approx(30 * RHO * G / 1000))


def test_a_pump_with_no_curve_takes_more_power_at_a_scenarios_higher_speed():
    got = reported({"pump": {"speed": 1800}}, pump={"speed": 1500, "efficiency": 50, "rise_to_shutoff": "20 %"})
    assert got["pumps"][0]["max_power"] == approx(100 / 3600 * (48 * 1.2**2 - 8) * RHO * G / 500)


@pytest.mark.parametrize(("own", "passes"), [({}, False), ({"suction": {"equipment": {"drop": "0.3 bar"}}}, True)])
def test_a_strainers_stated_drop_is_no_ground_for_a_pass_in_a_cold_start(own, passes):
    suction = {"equipment": [{"kind": "strainer", "drop": "0.1 bar"}]}
    cold = {"name": "cold", "fluid": {"viscosity": 900}, "pump": {"npshr": 2}, **own}
    settings = {"fluid": {"viscosity": 90}, "suction": suction, "pump": {"kind": "rotary", "npshr": 2}}
    got = statuses_of(circuit(friction=0, scenario=[cold], **settings))
    assert (got["npsh_margin"] == "pass", got["liquid_properties"] == "pass") == (passes, passes)
