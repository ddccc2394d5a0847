"""The examples with conditions, each against a calculation that shares no code with xlpump."""

import math

import pytest
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq
from support import G, PropsSI, by_name, darcy_head, example, reported

from xlpump.readers.cases.case_file import read_case


def approx(wanted):
    return pytest.approx(wanted, rel=5e-4)


def water(celsius):
    density, viscosity, vapor = (PropsSI(key, "T", celsius + 273.15, "Q", 0, "Water") for key in "DVP")
    return density, viscosity / density, vapor


def result(name):
    got = reported(read_case(example(name)))
    return got, {name: check["status"] for name, check in by_name(got).items() if check["status"] in ("fail", "warn")}


def test_the_wet_well():
    got, remarks = result("wet-well")
    density, kinematic, vapor = water(15)
    pump = PchipInterpolator([0, 60, 120, 160, 200, 240], [29, 26.5, 23, 20, 16.2, 11.5])

    def loss(flow, length, k):
        return darcy_head(flow / 3600, 0.2, length, 1.5e-4, kinematic, k)

    assert got["rated"]["head"] == approx(14 - 0.8 + loss(140, 800, 7))
    assert got["operating_point"]["flow"] == approx(brentq(lambda q: pump(q) - 12 - loss(q, 800, 7), 1, 240))
    assert got["governing"]["npsha"]["value"] == approx(0.8 + (101_325 - vapor) / (density * G))
    ridge = 101.325 + (14 - 19 + loss(140, 350, 2) - loss(140, 0, 1)) * density * G / 1000
    assert f"{ridge - 101.325:.1f} kPag, a vacuum" in by_name(got)["high_point"]["message"]
    assert remarks == {"high_point": "warn", "surge": "warn"}


def test_the_lube_oil():
    got, remarks = result("lube-oil")
    cold = got["scenarios"][0]

    def laminar(flow, bore, length):
        return 128 * 330e-6 * length * flow / 3600 / (math.pi * G * bore**4)

    def head(flow):
        pipes = laminar(flow, 0.102, 3 + 90 * 0.102) + laminar(flow, 0.0525, 25 + 200 * 0.0525)
        return 2e5 / (880 * G) + 3.6 + pipes + 3.5e5 / (855 * G) * (flow / 18) ** 2

    assert cold["rated"]["head"] == approx(head(18))
    assert cold["rated"]["npsha"] == approx(0.4 + 101_225 / (880 * G) - laminar(18, 0.102, 3 + 90 * 0.102))
    assert got["governing"]["brake_power"]["value"] == approx(18.14 / 3600 * head(18.14) * 880 * G / 550)
    assert {each["scenario"] for each in got["governing"].values()} == {"cold start"}
    assert "fail" not in remarks.values()


def test_the_boiler_feed_pump():
    got, remarks = result("boiler-feed-recirculation")
    density, kinematic, _ = water(130)

    def suction(flow):
        return darcy_head(flow / 3600, 0.20274, 20, 4.6e-5, kinematic, 1.8)

    def feed(flow):
        return darcy_head(flow / 3600, 0.09718, 90, 4.6e-5, kinematic, 7) + 1.5e5 * (flow / 100) ** 2 / (density * G)

    assert got["rated"]["head"] == approx((43.3e5 + 3.63e5) / (density * G) + 14.5 + suction(110) + feed(110))
    assert got["governing"]["npsha"]["after_allowance"] == approx(10.5 - 0.6 - suction(110))
    assert [got["minimum"]["flow"], got["minimum"]["delivered_flow"]] == approx([40, 25])
    valve = (670 - 13 - suction(40) - feed(25)) * density * G - 40.3e5
    assert got["minimum"]["valve_drop_on_curve"] == approx(valve / 1000)
    assert "fail" not in remarks.values()


def test_the_booster():
    got, remarks = result("booster-drive")
    density, kinematic, _ = water(12)
    pump = PchipInterpolator([0, 20, 35, 48, 60, 70], [82, 80, 75, 68, 58, 47])

    def speed(flow, main):
        pipes = darcy_head(flow / 3600, 0.10226, 10, 4.6e-5, kinematic, 3)
        head = (
            (5 - main) * 1e5 / (density * G) + 20 + pipes + darcy_head(flow / 3600, 0.07792, 60, 4.6e-5, kinematic, 8)
        )
        return 2950 * brentq(lambda ratio: ratio**2 * pump(flow / ratio) - head, 0.65, 1)

    (booster,), (at_night,) = got["pumps"], got["scenarios"][0]["pumps"]
    speeds = [booster["normal"]["speed"], booster["rated"]["speed"], at_night["normal"]["speed"]]
    assert speeds == approx([speed(40, 2.5), speed(44, 1.5), speed(15, 2.5)])
    assert booster["max_discharge_pressure"] == approx(451.325 + 82 * density * G / 1000)
    assert "fail" not in remarks.values()
