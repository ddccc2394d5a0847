"""The figures that a pump is bought for, on 50 - 0.001 Q² at 75 %."""

import pytest
from support import RHO, G, by_name, circuit, parabola, reported

approx = pytest.approx
CURVE = {**parabola(50, 0.001, 160), "efficiency_flow": [0, 20, 100, 160], "efficiency": [0, 75, 75.001, 75]}
STRAINER = {"equipment": [{"kind": "strainer", "drop": "1 m"}]}


def kilowatts(flow, head):
    return RHO * G * flow / 3600 * head / 0.75 / 1000


@pytest.mark.parametrize(("count", "static"), [(1, 38), (2, 86)])
def test_a_pump_that_falls_short_shows_the_power_that_the_duty_takes(count, static):
    got = reported(circuit(static=static, pump={"curve": CURVE, "count": count}, arrangement="series"))
    pump = got["pumps"][0]["rated"]
    assert (by_name(got)["rated_duty"]["status"], pump["head"], pump["head_needed"]) == ("fail", approx(40), approx(48))
    assert (got["rated"]["brake_power"], pump["power"]) == approx(
        (count * kilowatts(100, 48), kilowatts(100, 48)), rel=1e-3
    )


def test_the_end_of_the_curve_governs_where_the_pump_runs_there():
    got = reported(circuit(static=5, friction=1, pump={"curve": CURVE}, suction=STRAINER))["governing"]["npsha"]
    assert (got["value"], got["where"]) == (approx(99_325 / RHO / G + 5 - 1.6**2), "at the end of the curve")


def test_one_pump_alone_takes_the_most_power():
    pair = circuit(
        static=20,
        friction=10,
        flow=150,
        pump={"curve": {**CURVE, "efficiency": [0, 75, 75.001, 60]}, "count": 2},
        arrangement="parallel",
    )
    got = reported(pair)["governing"]
    assert "1 of 2 pumps running" in got["pump_power"]["where"]
    assert got["brake_power"]["value"] / 2 < got["pump_power"]["value"] < got["brake_power"]["value"]


def test_a_motor_is_sized_for_the_speed_that_its_pump_needs_alone():
    pump = {"curve": CURVE, "count": 2, "variable_speed": True}
    (got,) = reported(circuit(static=30, friction=10, pump=pump, arrangement="parallel"))["pumps"]
    best = (50 / 0.003) ** 0.5
    assert got["max_power"] == approx(kilowatts(best, 50 - 0.001 * best**2), rel=2e-3)
