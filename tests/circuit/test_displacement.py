"""The pulses of reciprocating pumps, and the casings of displacement pumps."""

import math

import numpy as np
import pytest
from random_cases import built
from support import G, by_name, fault_tables, reported

from xlpump.hydraulics.displacement import PEAK_FLOWS

approx = pytest.approx


def changed(name, **pump):
    tables = fault_tables(name)
    tables["pump"][0] |= pump
    return by_name(reported(built(tables)))


@pytest.mark.parametrize(
    ("action", "cranks"),
    [
        ("simplex_single", [0]),
        ("simplex_double", [0, 180]),
        ("duplex_single", [0, 180]),
        ("duplex_double", [0, 90, 180, 270]),
        ("triplex", [0, 120, 240]),
        ("quintuplex", [0, 72, 144, 216, 288]),
    ],
)
def test_the_peak_flow_is_that_of_the_pistons_together(action, cranks):
    turn = np.radians(np.arange(3600) / 10)
    flow = sum(np.maximum(np.sin(turn + math.radians(crank)), 0) for crank in cranks)
    assert PEAK_FLOWS[action] == approx(flow.max() / flow.mean(), rel=1e-5)


def test_the_discharge_lines_acceleration_head_lifts_the_relief_valve():
    velocity = 0.5 / 3600 / (math.pi / 4 * 0.0158**2)
    pulse = 998.2 * 60 * velocity * 120 * 0.4 / 1.5 / 1000
    got = changed("recip-discharge")
    assert (got["relief_valve"]["status"], got["casing_pressure"]["status"]) == ("fail", "fail")
    assert got["relief_valve"]["value"] == approx(701.3 + 19.6 + pulse, rel=0.02)
    assert (got["pulsation"]["status"], "dampener" in got["relief_valve"]["advice"]) == ("warn", True)


def test_a_dampener_leaves_the_swing_that_it_is_bought_for():
    mean = reported(built(fault_tables("recip-discharge")))["operating_point"]["discharge_pressure"]
    got = changed("recip-discharge", discharge_dampener="5 %")
    assert [got[name]["status"] for name in ("relief_valve", "casing_pressure", "pulsation")] == ["pass"] * 3
    assert got["relief_valve"]["value"] == approx(1.05 * mean)


def test_with_no_cylinders_given_the_relief_valve_does_not_pass():
    got = changed("recip-discharge", action=None, acceleration_k=None)["relief_valve"]
    assert (got["status"], got["needs"]) == ("not_checked", ["pump.action"])


def test_a_viscous_suction_loses_its_friction_at_the_peak_flow():
    velocity = 0.2 / 3600 / (math.pi / 4 * 0.0209**2)
    friction = 32 * 0.6 * 3 * math.pi * velocity / 0.0209**2 / 1000 / G  # Hagen and Poiseuille
    acceleration = 3 * velocity * 58 * 0.4 / 2.5 / G
    got = changed("recip-viscous")["npsh_margin"]
    assert (got["status"], got["value"]) == ("fail", approx(99.025 / G - math.hypot(friction, acceleration), abs=0.01))
    assert changed("recip-viscous", suction_dampener="5 %")["npsh_margin"]["status"] == "pass"


@pytest.mark.parametrize(("name", "check"), [("recip-discharge", "relief_valve"), ("recip-viscous", "npsh_margin")])
def test_a_network_has_the_same_pulses(name, check):
    tables = fault_tables(name)
    suction, discharge = tables.pop("suction"), tables.pop("discharge")
    tables["line"] = [
        {"name": "in", "from": "tank", "to": "inlet", "pipe": suction.pop("pipe")},
        {"name": "out", "from": "outlet", "to": "vessel", "pipe": discharge.pop("pipe")},
    ]
    tables["node"] = [
        {"name": "tank", **suction},
        {"name": "vessel", **discharge},
        {"name": "inlet"},
        {"name": "outlet"},
    ]
    tables["pump"][0] |= {"from": "inlet", "to": "outlet"}
    assert by_name(reported(built(tables)))[check]["value"] == approx(changed(name)[check]["value"], rel=1e-4)


def test_a_casing_holds_the_highest_suction_pressure_too():
    got = changed("rotary-casing")["casing_pressure"]
    assert (got["status"], got["value"]) == ("fail", approx(2601.325 + 0.88 * G))


def test_with_no_relief_valve_nothing_limits_the_casings_pressure():
    got = changed("rotary-casing", relief_pressure=None, casing_design_pressure="40 barg")["casing_pressure"]
    assert (got["status"], got["needs"]) == ("not_checked", ["pump.relief_pressure"])
