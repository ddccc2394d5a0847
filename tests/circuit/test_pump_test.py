"""A test's points and verdicts. The pump is H = 60 − 10 (Q/100)² m at 1,450 rpm, guaranteed at 100 m³/h and 50 m."""

import math

import numpy as np
import pytest

import xlpump
from xlpump.circuit.studies.pump_test.checks import RULES

RHO, G = 999.016, 9.80665
FLOWS = [0, 40, 70, 90, 100, 110, 130, 150]


def head(flow, scale=1.0, droop=10):
    return scale * (50 + droop - droop * (flow / 100) ** 2)


def efficiency(flow):
    return 0.75 * (1 - (1 - flow / 100) ** 2)


def kilowatts(flow, scale=1.0, droop=10):
    flow = max(flow, 1e-9)
    return RHO * G * flow / 3600 * head(flow, scale, droop) / efficiency(flow) / 1000


def record(scale=1.0, thirst=1.0, flows=FLOWS, speed=1450, droop=10):
    ratio = speed / 1450
    return {
        "Flow (m3/h)": [each * ratio for each in flows],
        "Head (m)": [head(each, scale, droop) * ratio**2 for each in flows],
        "Shaft power (kW)": [kilowatts(each, scale, droop) * thirst * ratio**3 for each in flows],
        "Speed (rpm)": [speed] * len(flows),
    }


def case(standard="2B", **changes):
    tables = {"units": "SI", "fluid": {"sg": 1, "viscosity": 1}, "flow": {"normal": 100}, "duty": {"head": 50}}
    tables |= {"pump": {"speed": 1450, "efficiency": 0.75}, "test": {"standard": standard}}
    return xlpump.Case.from_dict(tables).changed({key.replace("__", "."): each for key, each in changes.items()})


def statuses(*arguments):
    checks = xlpump.pump_test(*arguments).checks
    return {name.removeprefix("test_"): each.status for name, each in checks.items()}


CURVE = {"flow": FLOWS, "head": list(map(head, FLOWS)), "efficiency": list(map(efficiency, FLOWS))}


def test_the_published_example_with_a_vacuum_and_two_bores():
    gauges = {"test__suction_bore": 400, "test__discharge_bore": 350, "fluid__density": 1000}
    heights = {"test__suction_gauge_elevation": -0.075, "test__discharge_gauge_elevation": 0.45}
    readings = {"Flow (L/min)": [20_000], "Suction vacuum (mmHg)": [127], "Discharge (kPa)": [75]}
    assert xlpump.pump_test(case("", **gauges, **heights), readings).points[0].head == pytest.approx(10.15, abs=0.005)


def test_the_example_with_volts_and_amperes():
    motor = {"power_factor": 0.875, "efficiency": 0.9}
    gauges = {"suction_gauge_elevation": 1, "discharge_gauge_elevation": 3, "suction_bore": 6, "discharge_bore": 6}
    tables = {"units": "US", "fluid": {"sg": 1.001}, "flow": {"normal": 1000}, "driver": motor, "test": gauges}
    tables["duty"] = {"head": 90}
    readings = {"GPM": [1000], "Suction (psig)": [-0.92], "Discharge (psig)": [36.9], "Volts": [460], "Amps": [33.9]}
    (point,) = xlpump.pump_test(xlpump.Case.from_dict(tables), readings).points
    assert (point.head, point.power, 100 * point.efficiency) == pytest.approx((89.24, 28.52, 79.12), abs=0.01)


@pytest.mark.parametrize("speed", [725, 1200, 1450, 1740])
def test_a_pump_on_its_guarantee_passes_at_any_allowed_speed(speed):
    test = xlpump.pump_test(case("1B"), record(speed=speed))
    assert [each.head for each in test.points] == pytest.approx(list(map(head, FLOWS)))
    assert (test.points[4].flow, test.points[4].power) == pytest.approx((100, kilowatts(100)))
    assert {each.status for each in test.checks.values()} == {"pass"}


def test_a_point_outside_the_speeds_fails_and_has_no_figures():
    readings = record()
    readings["Speed (rpm)"][1] = 700
    test = xlpump.pump_test(case(), readings)
    assert (test.points[1].head, test.points[1].efficiency, test.checks["test_speed"].status) == (None, None, "fail")
    assert statuses(case(test__min_speed_ratio="40 %"), record(speed=700))["speed"] == "pass"
    slow = statuses(case(), record(speed=700))
    assert [slow[each] for each in ("speed", "head", "flow", "efficiency")] == ["fail", *["not_checked"] * 3]


@pytest.mark.parametrize(
    ("scale", "droop", "wanted"),
    [
        (0.98, 10, ("pass", "pass")),  # 50 m at 94.8 m³/h
        (0.96, 10, ("pass", "warn")),  # at 89.0
        (0.94, 40, ("warn", "pass")),  # a steep curve: at 95.9
        (0.94, 10, ("fail", "fail")),  # at 82.5
        (1.07, 10, ("fail", "fail")),
        (0.80, 10, ("fail", "fail")),  # it never gives 50 m
    ],
)
def test_each_bar_of_the_cross(scale, droop, wanted):
    checks = xlpump.pump_test(case(), record(scale, droop=droop, flows=FLOWS[:-1])).checks
    assert (checks["test_head"].status, checks["test_flow"].status) == wanted
    assert checks["test_head"].value == pytest.approx(50 * scale)
    if scale > 0.9:
        assert checks["test_flow"].value == pytest.approx(100 * math.sqrt((50 + droop - 50 / scale) / droop), rel=0.002)


def test_efficiency_is_read_on_the_line_from_the_origin_with_a_relative_tolerance():
    flow = max(np.roots([-0.97 * 10 / 100**2, -0.5, 0.97 * 60]))
    check = xlpump.pump_test(case(), record(0.97, thirst=1.04)).checks["test_efficiency"]
    assert (check.status, check.limit) == ("pass", pytest.approx(71.25))
    assert check.value == pytest.approx(100 * efficiency(flow) / 1.04, abs=0.02)
    assert statuses(case(), record(thirst=1.06))["efficiency"] == "fail"


def test_a_tolerance_that_was_not_found_is_no_pass_until_it_is_typed():
    check = xlpump.pump_test(case("3B"), record()).checks["test_efficiency"]
    assert (check.status, check.needs, round(check.value)) == ("not_checked", ("test.efficiency_tolerance",), 75)
    assert statuses(case("3B", test__efficiency_tolerance="7 %"), record())["efficiency"] == "pass"


def test_a_small_pump_has_wider_tolerances_unless_they_are_typed():
    small = case("1B", duty__head=20, test__flow_tolerance="4 %")
    limits = xlpump.pump_test(small, record(0.4)).limits
    assert (limits["flow_tolerance"], limits["head_tolerance"], limits["efficiency_tolerance"]) == (0.04, 0.08, None)


def test_api_610():
    bought = case("API 610", pump__curve=CURVE)
    assert set(statuses(bought, record(1.029)).values()) == {"pass"}
    assert statuses(bought, record(0.965))["head"] == "fail"
    assert statuses(bought, record(thirst=1.045))["power"] == "fail"
    assert statuses(bought, record(droop=17))["shutoff"] == "fail"
    assert statuses(case("API 610"), record())["shutoff"] == "not_checked"
    for rated, share in ((75, 0.1), (76, 0.08), (301, 0.05)):
        assert xlpump.pump_test(case("API 610", duty__head=rated), record()).limits["shutoff_tolerance"] == share


def test_nfpa_20():
    fire = case("NFPA 20")
    assert set(statuses(fire, record(1.1, flows=[0, 100, 150])).values()) == {"pass"}
    assert statuses(fire, record(0.99))["head"] == "fail"
    assert statuses(case("NFPA 20", test__head_tolerance="5 %"), record(0.96))["head"] == "pass"
    steep = statuses(fire, record(droop=21))  # 142 % and 47.5 %
    assert (steep["shutoff"], steep["overload"]) == ("fail", "fail")
    short = statuses(fire, record(flows=[50, 100, 135]))
    assert (short["shutoff"], short["overload"]) == ("not_checked", "not_checked")
    assert statuses(fire, record(droop=21, flows=[0, 100, 140]))["overload"] == "fail"
    assert statuses(fire, record(flows=[0, 100, 148.5]))["overload"] == "pass"


@pytest.mark.parametrize("flows", [[0, 40, 70], [0, 150], [120, 150], [0, 20, 160], [80]])
def test_a_curve_is_not_guessed_where_there_are_no_points(flows):
    found = statuses(case(), record(flows=flows))
    assert "pass" not in [found[each] for each in ("head", "flow", "efficiency")]


def test_repeated_points_are_averaged_in_any_order():
    readings = record(flows=[130, 100, 0, 100.2, 60])
    readings["Head (m)"][1] += 0.5
    readings["Head (m)"][3] -= 0.5
    assert xlpump.pump_test(case(), readings).checks["test_head"].value == pytest.approx(50, abs=0.02)


def test_what_a_worn_pump_has_lost_and_what_that_costs():
    worn = case("", pump__curve=CURVE, driver__efficiency=0.9, energy__hours=6000, energy__price=0.12)
    test = xlpump.pump_test(worn, record(0.92, thirst=1 / 0.88, flows=[100]))
    wasted = RHO * G * 100 / 3600 * 46 / 1000 * (1 / 0.66 - 1 / 0.75)
    assert (test.wear.head_lost, test.wear.efficiency_lost) == pytest.approx((4, 0.09))
    assert test.wear.yearly_cost == pytest.approx(wasted / 0.9 * 6000 * 0.12)
    assert [test.checks[each].status for each in ("test_head", "test_efficiency")] == ["fail", "fail"]
    assert set(statuses(worn, record(0.98)).values()) == {"pass"}
    assert statuses(worn, record(1.08))["head"] == "warn"
    assert xlpump.pump_test(case(""), record()).checks["test_head"].needs == ("pump.curve",)


def test_a_pump_for_a_light_liquid_is_tested_on_water():
    readings = record()
    readings |= {"Suction (barg)": [0] * 8, "Discharge (barg)": [RHO * G * h / 1e5 for h in readings.pop("Head (m)")]}
    light = case("API 610", fluid__sg=0.7, test__suction_bore=100, test__discharge_bore=100)
    assert xlpump.pump_test(light, readings | {"Shaft power (kW)": [None] * 8}).checks["test_readings"].status == "warn"
    test = xlpump.pump_test(light.changed({"test.sg": 1}), readings)
    assert (test.points[4].head, test.points[4].power) == pytest.approx((50, 0.7 * kilowatts(100)))
    assert [test.checks[each].status for each in ("test_readings", "test_power")] == ["pass", "pass"]


def test_a_test_on_water_is_not_held_to_a_viscous_duty():
    oil = case(fluid__sg=0.998, fluid__viscosity=200, test__sg=1)
    assert statuses(oil, record())["head"] == "not_checked"
    assert statuses(oil.changed({"test.guaranteed_flow": 110, "test.guaranteed_head": 48}), record())["head"] == "pass"


def test_a_viscous_oils_guarantee_on_water_is_held_to_the_power_on_water():
    on_water = {"guaranteed_flow": 100, "guaranteed_head": 50, "guaranteed_power": kilowatts(100)}
    oil = case(fluid__sg=0.9, fluid__viscosity=150, test__sg=1, test__power_tolerance=0.04)
    oil = oil.changed({f"test.{key}": value for key, value in on_water.items()})
    assert xlpump.pump_test(oil, record()).points[4].power == pytest.approx(kilowatts(100))
    found = statuses(oil, record(thirst=1.1))
    assert (found["power"], found["efficiency"]) == ("fail", "fail")


def test_no_verdict_rests_on_a_test_liquid_that_is_in_doubt():
    readings = record(0.94)
    readings |= {"Suction (barg)": [0] * 8, "Discharge (barg)": [RHO * G * h / 1e5 for h in readings.pop("Head (m)")]}
    hot = case("1B", fluid__sg=0.96, test__suction_bore=100, test__discharge_bore=100)
    checks = xlpump.pump_test(hot, readings).checks
    assert {checks[f"test_{each}"].needs for each in ("head", "flow", "efficiency")} == {("test.sg",)}
    assert statuses(hot.changed({"test.sg": 1}), readings)["head"] == "fail"
    assert statuses(hot, record())["head"] == "pass"  # a head that is read takes no density


def test_in_the_field_every_point_counts_and_no_duty_head_is_needed():
    tables = case("", pump__curve=CURVE, test__suction_bore=100, test__discharge_bore=100).to_dict()
    field = xlpump.Case.from_dict({key: each for key, each in tables.items() if key != "duty"})
    assert set(statuses(field, record()).values()) == {"pass"}
    assert "160 m³/h is past the end" in xlpump.pump_test(field, record(flows=[100, 160])).checks["test_head"].message
    thirsty = record(flows=[100, 130])
    thirsty["Shaft power (kW)"][1] *= 1.15
    assert statuses(field, thirsty)["efficiency"] == "warn"
    assert statuses(field, record(thirst=0.85, flows=[100]))["efficiency"] == "warn"


def test_a_point_that_a_fast_motor_moves_still_shows_its_flow():
    fast = record(flows=[0, 100, 150 * 1450 / 1490], speed=1490, droop=5)
    assert statuses(case("NFPA 20"), fast)["overload"] == "pass"


def test_typed_points_are_not_read_against_their_curve_units():
    with pytest.raises(xlpump.InputError, match="curve_units: it is for a curve file"):
        case(pump__curve=CURVE, pump__curve_units="US")
    assert statuses(case("", pump__curve=CURVE, pump__curve_units="SI"), record())["head"] == "pass"


def test_the_guarantee_is_one_pumps_share_of_the_rated_duty():
    sides = {"suction": {"pressure": "0 barg", "elevation": 0}, "discharge": {"pressure": "0 barg", "elevation": 48}}
    two = case(duty__head=None, flow__normal=160, flow__margin="25 %", pump__count=2, arrangement="parallel", **sides)
    wanted = xlpump.pump_test(two.changed({"pump.curve": CURVE}), record()).guarantee
    assert (wanted.flow, wanted.head) == pytest.approx((100, 48))


@pytest.mark.parametrize(
    ("changes", "readings", "words"),
    [
        ({}, record(thirst=0.7), "efficiency would be"),
        ({"pump__speed": None}, record(), "pump.speed"),
        ({"pump__kind": "rotary"}, record(), "centrifugal"),
        ({"test__suction_bore": 80}, {"Q": [9], "Suction": [0], "Discharge": [99]}, "test.discharge_bore"),
        ({}, {"Q": [9], "Suction": [300], "Discharge": [99]}, "the head is -"),
    ],
)
def test_what_is_refused(changes, readings, words):
    with pytest.raises(xlpump.InputError, match=words):
        xlpump.pump_test(case(**changes), readings)


def test_missing_bores_warn_and_a_motors_missing_figures_are_asked_for():
    readings = {"Flow": [90, 110], "Suction": [0, 0], "Discharge": [508, 470], "Amps": [30, 33]}
    checks = xlpump.pump_test(case(driver__voltage=400), readings).checks
    assert (checks["test_readings"].status, checks["test_speed"].status) == ("warn", "not_checked")
    assert checks["test_efficiency"].needs == ("driver.efficiency", "driver.power_factor")


def test_an_ordinary_report_has_none_of_these_checks():
    assert not {rule.name for rule in RULES} & set(xlpump.solve(case()).checks)
