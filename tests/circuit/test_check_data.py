"""A check is data, and its sentence is made from that."""

import pytest
from pytest import approx
from random_cases import built, random_tables
from support import RHO, ROOT, G, checks_of, circuit, parabola, reported

from xlpump.readers.cases.case_file import parse_case

NPSHA = 5 + (101_325 - 2000) / (RHO * G)


def test_a_check_holds_its_figures_its_condition_and_its_advice():
    check = checks_of(circuit(pump={"npshr": 14}, suction={"min_elevation": 3}))["npsh_margin"]
    assert (check.title, check.status, check.unit) == ("NPSH margin", "fail", "m")
    assert (check.value, check.limit, check.margin) == approx((NPSHA - 2, 15.4, (NPSHA - 2) / 15.4 - 1))
    assert check.condition == "rated flow, lowest suction level"
    assert check.message == (
        "NPSHA is 13.14 m, and an NPSHR of 14 m needs 15.4 m (rated flow, lowest suction level)."
        " Raise the level by 2.262 m, or choose an NPSHR up to 11.94 m."
    )


def test_an_upper_limit_has_its_margin_below_it_in_the_cases_units():
    pipe = {"inside_diameter": 4, "length": 1}
    check = checks_of(circuit(units="US", flow=400, discharge={"pipe": [pipe]}))["discharge_velocity"]
    velocity, limit = 0.408498 * 400 / 4**2, 4.6 / 0.3048
    assert (check.value, check.limit, check.margin) == approx((velocity, limit, 1 - velocity / limit), rel=1e-5)
    assert (check.unit, check.advice) == ("ft/s", None)


def test_a_check_that_waits_names_the_inputs_and_has_no_margin():
    checks = checks_of(circuit(pump=[{"name": "A", "min_flow": 10}, {"name": "B 2"}], arrangement="series"))
    assert (checks["minimum_flow"].needs, checks["minimum_flow"].margin) == (('pump."B 2".min_flow',), None)
    assert checks["runout"].needs == ("pump.A.curve", 'pump."B 2".curve')
    assert checks["runout"].advice == "Ask the vendor for the curve."
    assert checks_of(circuit(fluid={"vapor_pressure": None}))["npsh_margin"].needs == (
        "fluid.vapor_pressure",
        "pump.npshr",
    )


def test_a_check_of_what_the_case_lacks_does_not_apply():
    checks = checks_of(circuit())
    assert {name: check.status for name, check in checks.items() if not check.applies} == dict.fromkeys(
        ("suction_velocity", "discharge_velocity", "transition_zone", "control_valve_share"), "not_checked"
    )


def test_each_pump_that_fails_is_named_the_worst_first():
    pumps = [
        {"name": name, "curve": parabola(30, 0.001, 150), "min_flow": least}
        for name, least in zip("AB", (130, 140), strict=True)
    ]
    check = checks_of(circuit(pump=pumps, arrangement="series"))["minimum_flow"]
    assert [(each.condition, each.limit) for each in (check, *check.others)] == [
        ("pump B, rated flow", approx(140)),
        ("pump A, rated flow", approx(130)),
    ]


def assert_sound(result):
    for check in (each for own in result["checks"] for each in (own, *own["others"])):
        value, limit, margin, message = (check[key] for key in ("value", "limit", "margin", "message"))
        assert len(message) <= 220, message
        assert "n/a" not in message and "{" not in message, message
        assert bool(check["advice"]) or check["status"] in ("pass", "not_checked"), message
        assert (margin is None) == (not limit), message
        if margin is not None:
            assert abs(margin) == approx(abs(value - limit) / abs(limit), abs=1e-5), message
            assert (margin >= 0) == (check["status"] == "pass"), message


@pytest.mark.parametrize("path", sorted((ROOT / "examples").rglob("*.toml")), ids=lambda path: path.stem)
def test_the_examples_messages_fit_a_row_and_their_margins_follow_from_their_figures(path):
    assert_sound(reported(parse_case(path.read_bytes(), path)))


@pytest.mark.parametrize("seed", range(40))
def test_so_do_those_of_random_cases(seed):
    assert_sound(reported(built(random_tables(seed))))
