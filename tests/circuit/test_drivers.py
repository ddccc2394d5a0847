"""Torque, a driver for each pump, shared shafts, and speeds in Hz."""

import pytest
from random_cases import built
from support import RHO, G, by_name, checks_of, circuit, fault_tables, reported

from xlpump import Case, InputError, solve

approx = pytest.approx
CURVE = {"flow": [0, 50, 100, 150], "head": [50, 47.5, 40, 27.5], "efficiency": [0, 60, 80, 70]}


def kilowatts(flow, head, efficiency):
    return RHO * G * flow / 3600 * head / efficiency / 1000


def with_changes(name, **changes):
    return solve(Case.from_dict(fault_tables(name)).changed(changes))


def test_half_the_speed_takes_twice_the_rating():
    got = reported(built(fault_tables("drive-torque")))
    torque = 0.68e-3 * 1470 / 60 * (1500 - 2 * 0.9 * G) / 0.75  # at the relief valve's setting, and full speed
    check = by_name(got)["motor_load"]
    assert (check["status"], check["value"], check["limit"]) == ("fail", approx(torque, rel=0.01), 18.5)
    assert (got["pumps"][0]["max_power"], got["pumps"][0]["motor_needed"]) == (approx(torque / 2, rel=0.01), 45)


def test_a_centrifugal_pumps_motor_is_sized_by_torque_too():
    (pump,) = reported(built(fault_tables("drive-motor-size")))["pumps"]
    assert pump["driver_load"] == approx(pump["max_power"] * 1760 / pump["rated"]["speed"])
    assert pump["motor_needed"] == 7.5


def test_above_its_base_speed_a_motor_gives_its_power():
    got = with_changes("drive-torque", **{"driver.speed": 730})
    assert got.pumps[0].driver_load == approx(got.pumps[0].max_power)


def test_with_no_displacement_the_speed_follows_the_flow():
    pump = {"kind": "rotary", "variable_speed": True, "efficiency": 50}
    slow = {"name": "slow", "flow": {"normal": 25}, "discharge": {"elevation": 85}}
    (got,) = reported(circuit(static=40, friction=0, pump=pump, scenario=[slow]))["pumps"]
    assert (got["max_power"], got["driver_load"]) == approx((kilowatts(100, 40, 0.5), kilowatts(100, 80, 0.5)))


@pytest.mark.parametrize(
    ("driver", "status"), [({}, "not_checked"), ({"gear_ratio": 4}, "pass"), ({"gear_ratio": 1}, "fail")]
)
def test_the_torque_of_a_slow_pump_waits_for_its_gear(driver, status):
    changes = {"pump.speed": 367.5, "pump.displacement": "2.72 L/rev", "driver": {"power": 45, **driver}}
    assert with_changes("drive-torque", **changes).checks["motor_load"].status == status


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"flow.normal": 40}, "pass"),
        ({"flow.normal": 20}, "warn"),
        ({"flow.normal": 20, "driver.forced_cooling": True}, "not_checked"),
    ],
)
def test_full_torque_below_half_speed_needs_more_cooling(changes, status):
    assert with_changes("drive-torque", **changes).checks["motor_cooling"].status == status


def pair(main=(), jockey=(), **more):
    small = {"flow": [0, 5, 10, 15], "head": CURVE["head"], "efficiency": CURVE["efficiency"]}
    pumps = [{"name": "main", "curve": CURVE, **dict(main)}, {"name": "jockey", "curve": small, **dict(jockey)}]
    return circuit(pump=pumps, arrangement="parallel", flow=110, **more)


def test_a_pump_is_held_to_its_own_driver():
    check = checks_of(pair(jockey={"driver": {"power": 1.1}}, driver={"power": 22}))["motor_load"]
    assert (check.status, check.limit, check.condition) == ("fail", 1.1, "pump jockey")
    assert checks_of(pair(jockey={"driver": {"power": 2.2}}, driver={"power": 22}))["motor_load"].status == "pass"


def test_its_own_driver_takes_no_rating_from_the_cases():
    check = checks_of(pair(jockey={"driver": {"voltage": 230}}, driver={"power": 22}))["motor_load"]
    assert (check.status, check.needs) == ("not_checked", ("pump.jockey.driver.power",))


def test_a_scenario_changes_a_pumps_driver():
    spare = {"name": "spare motor", "pump": {"jockey": {"driver": {"power": 1.1}}}}
    got = reported(pair(jockey={"driver": {"power": 2.2}}, driver={"power": 22}, scenario=[spare]))
    assert (by_name(got)["motor_load"]["status"], got["scenarios"][0]["pumps"][1]["driver_rating"]) == ("fail", 1.1)


def tandem(first=(), second=(), **more):
    pumps = [{"name": name, "curve": CURVE, "shaft": "M", **dict(own)} for name, own in (("A", first), ("B", second))]
    return circuit(static=70, pump=pumps, arrangement="series", **more)


def test_the_powers_on_one_shaft_add():
    got = reported(tandem({"driver": {"power": 22}}))
    check, most = by_name(got)["motor_load"], kilowatts(150, 27.5, 0.7)
    assert (check["status"], check["value"], check["others"]) == ("fail", approx(2 * most, rel=0.005), [])
    assert [pump["motor_needed"] for pump in got["pumps"]] == [37, 37]


def test_pumps_on_one_shaft_have_one_speed():
    slower = {"name": "slower", "pump": {"A": {"speed": 1305}}}
    got = reported(tandem({"speed": 1450}, scenario=[slower]))
    assert [pump["shutoff_head"] for pump in got["scenarios"][0]["pumps"]] == approx([50 * 0.81] * 2)
    driven = reported(tandem({"speed": 1450, "variable_speed": True}, flow=80))["pumps"]
    assert driven[0]["normal"]["speed"] == driven[1]["normal"]["speed"] < 1450
    with pytest.raises(InputError, match=r"2,950 rpm.*1,450 rpm"):
        tandem({"speed": 1450}, {"speed": 2950})
    with pytest.raises(InputError, match=r"30 kW.*37 kW"):
        tandem({"driver": {"power": 37}}, {"driver": {"power": 30}})


def test_pumps_on_one_shaft_stop_together():
    assert not any(
        "running" in each.message for each in checks_of(pair({"shaft": "M"}, {"shaft": "M"}, static=5)).values()
    )


@pytest.mark.parametrize(
    ("pump", "driver", "rpm"),
    [
        ({"curve_speed": 1450}, {"frequency": 50}, 1305),
        ({"curve_speed": 1450, "curve_frequency": 50}, {"frequency": 60}, 1305),
        ({}, {"frequency": 50, "speed": 1470}, 1323),
        ({}, {"frequency": 50, "speed": 2940, "gear_ratio": 2}, 1323),
        ({}, {"frequency": 50}, None),
        ({"curve_speed": "50 Hz"}, {}, None),
    ],
)
def test_a_speed_in_hz(pump, driver, rpm):
    got = reported(circuit(static=20, pump={"curve": CURVE, "speed": "45 Hz", **pump}, driver=driver))
    (own,) = got["pumps"]
    assert (own["shutoff_head"], own["normal"]["speed"]) == (approx(50 * 0.81), rpm and approx(rpm))
    assert by_name(got).get("driver_speed", {"status": "pass"})["status"] == "pass"


def test_a_curve_files_title_gives_its_frequency(write, case_from):
    write("curve.csv", "Model X 60 Hz\nSpeed,3550,rpm\nFlow (m3/h),Head (m)\n0,80\n100,64\n150,44\n")
    text = 'units="SI"\nfluid={sg=1}\nflow={normal=50}\nduty={head=30}\npump={curve="curve.csv", speed="45 Hz"}'
    assert case_from(text).pumps[0].speed * 60 == approx(3550 * 0.75)


def test_a_drives_limits_and_a_scenario_in_hz():
    pump = {"curve": CURVE, "speed": 1450, "variable_speed": True, "min_speed": "30 Hz", "max_speed": "55 Hz"}
    assert circuit(pump=pump, driver={"frequency": 50}).pumps[0].drive_range == approx((0.6, 1.1))
    for speed in (1450, "50 Hz", None):
        slow = {"name": "slow", "pump": {"speed": "40 Hz"}}
        got = reported(circuit(pump={"curve": CURVE, "speed": speed}, driver={"frequency": 50}, scenario=[slow]))
        assert got["scenarios"][0]["pumps"][0]["shutoff_head"] == approx(50 * 0.64)


def test_hz_with_no_frequency_to_go_by_is_refused():
    with pytest.raises(InputError, match=r"speed: a speed in Hz needs the driver's frequency"):
        circuit(pump={"curve": CURVE, "speed": "45 Hz"})


@pytest.mark.parametrize(
    ("pump", "driver", "status"),
    [
        ({"speed": 2950}, {"speed": 1470}, "fail"),
        ({"speed": 1750}, {"speed": 1800, "frequency": 60}, "pass"),
        ({"speed": 2200}, {"speed": 1470, "gear_ratio": 0.67}, "pass"),
        ({"speed": 2950}, {"frequency": 60}, "fail"),
        ({"speed": 2950}, {"frequency": 50}, None),
        ({"speed": 120, "kind": "reciprocating"}, {"speed": 1470}, None),
        ({"speed": 2400, "variable_speed": True}, {"speed": 2950}, None),
        ({"speed": 2950, "variable_speed": True}, {"speed": 1470}, "warn"),
    ],
)
def test_the_drivers_speed_is_held_against_the_pumps(pump, driver, status):
    check = checks_of(circuit(pump=pump, driver=driver)).get("driver_speed")
    assert (check and check.status) == status
