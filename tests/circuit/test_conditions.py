"""Ranges of level and pressure, and fewer pumps running."""

import pytest
from support import RHO, G, by_name, checks_of, circuit, fault, parabola, statuses_of

import xlpump
from xlpump.circuit.assessment import Assessment
from xlpump.readers.cases.case_file import read_case

approx = pytest.approx
FULL = {"flow": [0, 50, 100, 150], "head": [50, 47.5, 40, 27.5], "efficiency": [0, 60, 80, 70], "npshr": [2, 2.5, 4, 8]}
VALVE = [{"kind": "control_valve", "drop": "10 m"}]


def test_the_rated_point_is_at_the_lowest_level_and_adds_up(cli):
    (got,) = cli("report", fault("low-level-head"), "--json").json
    rated = got["rated"]
    assert (rated["head"], rated["brake_power"]) == approx((31.25, 12.43), abs=0.005)
    assert rated["discharge_pressure"] - rated["suction_pressure"] == approx(rated["differential_pressure"])
    assert rated["differential_pressure"] * 1000 == approx(rated["head"] * got["fluid"]["density"] * G)
    assert got["normal"]["npsha"] - got["normal"]["npsha_after_allowance"] == approx(9)
    assert by_name(got)["motor_load"]["status"] == "fail"


def test_every_end_that_takes_head_is_in_the_rated_point():
    suction = {"min_elevation": 3, "max_elevation": 9, "min_pressure": "-10 kPag", "max_pressure": "50 kPag"}
    discharge = {"min_elevation": 30, "max_elevation": 38, "min_pressure": "-5 kPag", "max_pressure": "20 kPag"}
    got = Assessment(circuit(suction=suction, discharge=discharge))
    assert (got.normal.balance.head, got.rated.balance.head) == approx((40, 45 + 30_000 / (RHO * G)))
    assert got.rated.balance.npsha == approx(3 + (91_325 - 2000) / (RHO * G))
    assert got.max_suction_pressure == approx(151_325 + 9 * RHO * G)


@pytest.mark.parametrize(
    ("name", "check", "status", "words"),
    [
        ("high-level-runout", "runout", "fail", "highest suction level"),
        ("low-level-dead-head", "dead_head", "fail", "lowest suction level"),
        ("low-level-dead-head", "minimum_flow", "fail", "passes 0 m³/h"),
        ("one-of-two", "runout", "warn", "1 of 2 pumps running"),
        ("one-of-two", "npsh_margin", "warn", "1 of 2 pumps running"),
        ("one-of-two", "rated_duty", "pass", "300 m³/h"),
    ],
)
def test_a_check_names_the_condition_that_governs(name, check, status, words):
    got = checks_of(read_case(fault(name)))[check]
    assert (got.status, words in got.message) == (status, True), got.message


def test_npsh_is_worst_with_both_levels_low():
    # With the suction at -3 m, NPSHA is 7.14 m. Against 30 m static the pump runs at 100 m³/h, and against 8 m at 145.
    def npsh(**discharge):
        suction = {"elevation": -2, "min_elevation": -3}
        case = circuit(pump={"curve": FULL}, suction=suction, discharge={"elevation": 27, **discharge})
        return checks_of(case)["npsh_margin"].status

    assert (npsh(), npsh(min_elevation=5)) == ("pass", "fail")


def test_what_fails_only_at_a_relief_setting_warns_but_for_the_casing():
    pump = {"curve": FULL, "casing_design_pressure": "7 barg"}
    got = statuses_of(circuit(pump=pump, suction={"max_pressure": "3 barg"}))
    assert (got["runout"], got["casing_pressure"]) == ("warn", "fail")
    assert statuses_of(circuit(pump=pump, discharge={"min_elevation": 5}))["runout"] == "fail"


def test_with_no_curve_the_casing_takes_the_rated_head_on_the_highest_suction():
    case = circuit(suction={"min_elevation": 1, "max_pressure": "3 bara"})
    assert Assessment(case).ratings[0].max_discharge_pressure == approx(3e5 + (5 + 44) * RHO * G)


def test_each_of_two_unlike_pumps_is_tried_alone():
    pumps = [{"name": "A", "curve": parabola(50, 0.001, 200)}, {"name": "B", "curve": parabola(50, 0.004, 60)}]
    got = checks_of(circuit(static=30, friction=5, flow=150, pump=pumps, arrangement="parallel"))["runout"]
    assert (got.status, "only pump B running" in got.message) == ("warn", True)


def test_a_discharge_range_must_hold_its_normal_value():
    with pytest.raises(xlpump.InputError, match=r"discharge\.max_elevation: it is below the normal"):
        circuit(discharge={"max_elevation": 20})
