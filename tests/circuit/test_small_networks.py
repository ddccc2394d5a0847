"""Small networks with closed forms, and bad ones. Each line loses a stated head at 100 m³/h."""

from math import sqrt
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq
from small_networks import KPA, held, line, network, pump, vessel
from support import by_name, reported

from xlpump import Case
from xlpump.errors import InputError, NoSolutionError

approx = pytest.approx


def flows(point):
    return {name: each["flow"] for name, each in point["lines"].items()}


def test_three_reservoirs_flow_by_gravity():
    def flow(level, head):
        return 100 * np.sign(level - head) * sqrt(abs(level - head) / 10)

    levels = {"a": 60, "b": 30, "c": 10}
    head = brentq(lambda head: sum(flow(level, head) for level in levels.values()), 10, 60)
    result = reported(
        network([*map(vessel, levels, levels.values()), "j"], [line(name, name, "j", 10) for name in levels])
    )
    assert flows(result["operating_point"]) == approx(
        {name: flow(level, head) for name, level in levels.items()}, rel=1e-5
    )
    assert (result["rated"], "gravity" in result["notes"][0]) == (None, True)


def test_a_check_valve_shuts_out_the_weaker_source():
    lines = [line("high", "a", "j", 10), line("low", "b", "j", 10, check_valve=True), line("out", "j", "c", 30)]
    point = reported(network([vessel("a", 40), vessel("b", 20), vessel("c", 0), "j"], lines))["operating_point"]
    assert flows(point) == approx({"high": 100, "low": 0, "out": 100}, rel=1e-5)


def test_a_closed_loop_takes_only_its_friction_and_its_pressure_from_the_tank():
    nodes = [vessel("tank", 20), "in", "out", {"name": "roof", "elevation": 15}]
    lines = [line("stub", "tank", "in", 1), line("up", "out", "roof", 10), line("down", "roof", "in", 20)]
    point = reported(network(nodes, lines, [pump("P", "in", "out", 40)]))["operating_point"]
    assert (point["flow"], point["head"], flows(point)["stub"]) == approx((100, 30, 0), rel=1e-4)
    assert point["nodes"]["roof"]["pressure"] == approx(101.325 + (20 + 30 - 10 - 15) * KPA, rel=1e-4)


def test_a_booster_on_a_branch_with_nothing_to_size_it_for_is_only_rated():
    """At 200 m³/h the first gives 40 m; half goes on, and the booster adds 20 m."""
    nodes = [vessel("a", 0), vessel("low", 30), vessel("high", 50), "header", "boosted"]
    lines = [line("low", "header", "low", 10), line("high", "boosted", "high", 10)]
    result = reported(
        network(nodes, lines, [pump("main", "a", "header", 80), pump("booster", "header", "boosted", 30)])
    )
    assert [each["operating_point"]["flow"] for each in result["pumps"]] == approx([200, 100], rel=1e-3)
    assert (result["rated"], "don't share one flow" in result["notes"][0]) == (None, True)


TWO_USERS = [vessel("a", 0), vessel("near", 10), vessel("far", 30), "out"]
HELD = [held("near", "out", "near", 40, 5), held("far", "out", "far", 60, 5)]


def test_the_line_that_needs_most_governs_and_the_other_valve_takes_the_excess():
    rated = reported(network(TWO_USERS, HELD, [pump("P", "a", "out")], flow={"margin": "10 %"}))["rated"]
    head = 30 + 5 * 1.1**2
    assert (rated["flow"], rated["head"], rated["governing_line"]) == (approx(110), approx(head), "far")
    assert rated["lines"]["near"]["valve_drop"] == approx((head - 10) * KPA)


def test_a_held_line_falls_short_at_its_stated_opening():
    result = reported(network(TWO_USERS, HELD, [pump("P", "a", "out", 42)]))
    far = brentq(lambda flow: 42 - 0.001 * (40 + flow) ** 2 - 30 - 5 * (flow / 60) ** 2, 0, 60)
    assert flows(result["operating_point"]) == approx({"near": 40, "far": far}, rel=1e-3)
    check = by_name(result)["rated_duty"]
    assert (check["status"], '"far"' in check["message"]) == ("fail", True)


def test_a_drive_runs_just_fast_enough_for_the_governing_line():
    result = reported(network(TWO_USERS, HELD, [pump("P", "a", "out", 80, variable_speed=True, speed=3000)]))
    assert result["pumps"][0]["operating_point"]["speed"] == approx(3000 * sqrt((35 + 10) / 80), rel=1e-3)


def test_a_displacement_pump_shares_its_flow_between_two_lines():
    gear = pump("P", "a", "out", kind="rotary", displacement="1 L/rev", speed=1500)
    lines = [line("one", "out", "b", 100), line("two", "out", "b", 400)]
    point = reported(network([vessel("a", 5), vessel("b", 5), "out"], lines, [gear]))["operating_point"]
    assert (flows(point), point["head"]) == (approx({"one": 60, "two": 30}, rel=1e-5), approx(36, rel=1e-5))


def test_a_part_that_is_cut_off_has_no_pressure():
    lines = [line("main", "a", "b", 10), line("in", "a", "j", 1, closed=True), line("out", "j", "b", 1, closed=True)]
    point = reported(network([vessel("a", 10), vessel("b", 0), "j"], lines))["operating_point"]
    assert (flows(point), point["nodes"]["j"]["pressure"]) == (approx({"main": 100, "in": 0, "out": 0}), None)


ENDS = [vessel("tank", 0), vessel("tower", 10)]
PUMP = [pump("P", "tank", "outlet", 40)]
BAD = {
    "no node named 'towr'. Did you mean 'tower'": ([*ENDS, "outlet"], [line("up", "outlet", "towr", 1)], PUMP, {}),
    "no node has a pressure": (["a", "b"], [line("up", "a", "b", 1)], [], {}),
    "nothing joins nodes .x. and .y. to a vessel": (
        [*ENDS, "x", "y"],
        [line("up", "tank", "tower", 1), line("stray", "x", "y", 1)],
        [],
        {},
    ),
    "too much is specified.*node .tee.*lines .one. and .two.": (
        [*ENDS, "outlet", "tee"],
        [held("one", "outlet", "tee", 10, 1), held("two", "tee", "tower", 10, 1)],
        PUMP,
        {},
    ),
    "flow.normal is 50 m³/h, but line .one. set": (
        [*ENDS, "outlet"],
        [held("one", "outlet", "tower", 10, 1)],
        PUMP,
        {"flow": {"normal": 50}},
    ),
    "cut off the demand at node .user.": (
        [ENDS[0], {"name": "user", "demand": 5}],
        [line("up", "tank", "user", 1, closed=True)],
        [],
        {},
    ),
    "can't be had, because of line .back.": (
        [ENDS[0], {"name": "user", "demand": 5}],
        [line("back", "user", "tank", 1, check_valve=True)],
        [],
        {},
    ),
    "more than the limit of 25,000": ([str(each) for each in range(25_001)], [], [], {}),
}


@pytest.mark.parametrize("words", BAD)
def test_a_bad_system_is_refused_by_name(words):
    *parts, more = BAD[words]
    with pytest.raises((InputError, NoSolutionError), match=words):
        reported(network(*parts, **more))


def test_a_system_with_no_solution_is_refused_at_the_command_line(cli, write):
    text = """
        units = "SI"
        fluid = { name = "water", temperature = 20 }
        node = [{ name = "tank", pressure = "0 barg" }, { name = "user", demand = 5 }]
        line = [{ name = "back", from = "user", to = "tank", check_valve = true, equipment = [{ cv = 9 }] }]
    """
    run = cli("report", write("a.toml", text))
    assert (run.status, "back" in run.err, Path("reports/a.xlsx").exists()) == (2, True, False)


@pytest.mark.parametrize(("normal", "status"), [(99, "pass"), (101, "fail")])
def test_gravity_is_held_to_the_flow_that_is_asked_for(normal, status):
    result = reported(network(ENDS, [line("down", "tower", "tank", 10)], flow={"normal": normal}))
    assert by_name(result)["rated_duty"]["status"] == status


@pytest.mark.parametrize(
    ("user", "status"),
    [
        ({"elevation": 7}, "pass"),
        ({"elevation": 8}, "fail"),
        ({"min_pressure": "73 kPag"}, "pass"),
        ({"min_pressure": "74 kPag"}, "fail"),
    ],
)
def test_a_demand_needs_its_pressure(user, status):
    """It has 7.5 m of head left, which at grade is 73.5 kPa."""
    case = network([ENDS[1], {"name": "user", "demand": 50, **user}], [line("down", "tower", "user", 10)])
    assert by_name(reported(case))["rated_duty"]["status"] == status


def test_a_valve_that_a_displacement_pump_overruns_is_at_its_stated_opening():
    gear = pump("P", "tank", "out", kind="rotary", displacement="1 L/rev", speed=1500)
    point = reported(network([*ENDS, "out"], [held("back", "out", "tower", 30, 2)], [gear]))["operating_point"]
    assert point["lines"]["back"]["valve_drop"] == approx(2 * 3**2 * KPA)


def test_a_vessel_that_drains_backwards_is_noted():
    notes = reported(network(ENDS, [line("up", "tank", "tower", 10)]))["notes"]
    assert "runs backwards out of a vessel, in line 'up'" in notes[1]


def test_a_stopped_pumps_suction_lift_is_no_siphon():
    nodes = [vessel("sump", -3), ENDS[1], "a", "b", "out"]
    lines = [line("a", "sump", "a", 1), line("b", "sump", "b", 1), line("up", "out", "tower", 20)]
    result = reported(network(nodes, lines, [pump("A", "a", "out", 40), pump("B", "b", "out", 40, count=0)]))
    assert not [check for check in result["checks"] if "siphon" in check["message"]]


def test_a_check_valve_that_starves_a_ring_is_named():
    nodes = [ENDS[1], *({"name": name, "demand": 20} for name in "abc")]
    lines = [line("main", "a", "tower", 1, check_valve=True), *(line(a + b, a, b, 3) for a, b in ("ab", "bc", "ca"))]
    with pytest.raises(NoSolutionError, match="because of line 'main'"):
        reported(network(nodes, lines))


def test_the_python_operating_point_follows_a_drive():
    case = network(
        [*ENDS, "out"],
        [line("up", "out", "tower", 10)],
        [pump("P", "tank", "out", 80, variable_speed=True)],
        flow={"normal": 100},
    )
    assert (Case(case).operating_point().flow, Case(case).operating_point(1).flow) == approx(
        (100, sqrt(35_000)), rel=1e-3
    )


RING = [vessel("a", 0), vessel("near", 10), "out", {"name": "user", "demand": 60, "min_pressure": f"{30 * KPA} kPag"}]
TO_USER = line("main", "out", "user", 25)


@pytest.mark.parametrize("others", [[HELD[0]], [line("near", "out", "near", 1, closed=True)]])
def test_a_demands_pressure_sets_the_head_and_the_drive(others):
    """It needs 30 m, and 9 m more for its line."""
    result = reported(network(RING, [TO_USER, *others], [pump("P", "a", "out", 80, variable_speed=True, speed=3000)]))
    flow = result["rated"]["flow"]
    assert (result["rated"]["head"], result["rated"]["governing_line"]) == (approx(39), None)
    assert result["pumps"][0]["rated"]["speed"] == approx(3000 * sqrt((39 + 0.001 * flow**2) / 80), rel=1e-3)
    assert by_name(result)["rated_duty"]["status"] == "pass"


def test_a_pump_that_cant_give_a_demand_its_pressure_fails():
    result = reported(network(RING, [TO_USER, HELD[0]], [pump("P", "a", "out", 48)]))
    assert (result["rated"]["head"], by_name(result)["rated_duty"]["status"]) == (approx(39), "fail")


@pytest.mark.parametrize(("others", "status"), [([], "fail"), ([line("leak", "out", "a", 5000)], "not_checked")])
def test_a_scenario_with_no_duty_leaves_no_pass_standing(others, status):
    shut = {"name": "shut", "line": {"near": {"closed": True}, "far": {"closed": True}}}
    result = reported(network(TWO_USERS, HELD + others, [pump("P", "a", "out", min_flow=30)], scenario=[shut]))
    assert by_name(result)["minimum_flow"]["status"] == status


def test_the_first_of_two_pumps_with_no_curves_is_not_given_all_the_head():
    pumps = [
        pump("A", "tank", "mid", casing_design_pressure="0.8 barg"),
        pump("B", "mid", "out", casing_design_pressure="9 barg"),
    ]
    result = reported(network([*ENDS, "mid", "out"], [held("up", "out", "tower", 10, 5)], pumps))
    assert by_name(result)["casing_pressure"]["status"] == "not_checked"


def test_a_valves_share_is_of_the_loss_along_its_whole_way():
    lines = [line("cooler", "out", "tee", 40), held("valve", "tee", "tower", 100, 10)]
    check = by_name(reported(network([*ENDS, "out", "tee"], lines, [pump("P", "tank", "out")])))["control_valve_share"]
    assert (check["status"], "takes 20 % of" in check["message"]) == ("warn", True)


def test_a_drive_beside_a_fixed_pump_takes_what_that_leaves():
    """At 40 m the fixed one gives 100 m³/h."""
    pumps = [pump("A", "tank", "out", 50), pump("B", "tank", "out", 50, variable_speed=True)]
    result = reported(network([*ENDS, "out"], [held("up", "out", "tower", 160, 30)], pumps))
    assert [(each["rated"]["flow"], each["rated"]["head"]) for each in result["pumps"]] == [
        approx((100, 40), rel=1e-3),
        approx((60, 40), rel=1e-3),
    ]


def test_a_branch_beside_a_boosters_inlet_is_no_suction_line():
    nodes = [vessel("a", 0), vessel("low", 30), vessel("high", 50), "header", "boosted"]
    low = {"name": "low", "from": "header", "to": "low", "flow": 85, "pipe": [{"inside_diameter": 100, "length": 1}]}
    pumps = [pump("main", "a", "header", 80), pump("booster", "header", "boosted", 30)]
    checks = by_name(reported(network(nodes, [low, line("high", "boosted", "high", 10)], pumps)))
    assert [name for name, check in checks.items() if '"low" carries' in check["message"]] == ["discharge_velocity"]


def test_a_network_that_cant_be_sized_is_held_to_its_corners():
    """At the highest level the booster's line has no drop left, and the suction loses less."""
    high = {**vessel("high", 50), "max_elevation": 120}
    nodes = [{**vessel("a", 0), "npsh_allowance": 0.5}, vessel("low", 30), high, "in", "header", "boosted"]
    lines = [line("in", "a", "in", 2), held("low", "header", "low", 50, 5), held("high", "boosted", "high", 50, 5)]
    result = reported(
        network(nodes, lines, [pump("main", "in", "header", 80), pump("booster", "header", "boosted", 30)])
    )
    assert result["governing"]["npsha"]["after_allowance"] == approx(99.325 / KPA - 2 - 0.5, rel=1e-4)
    assert by_name(result)["valve_range"]["status"] == "warn"


def test_a_short_line_that_falls_short_behind_a_booster_leaves_its_valves_range_open():
    nodes = [vessel("a", 0), vessel("low", 30), {**vessel("high", 50), "max_elevation": 95}, "header", "boosted"]
    lines = [held("low", "header", "low", 50, 5), held("high", "boosted", "high", 50, 5)]
    checks = by_name(
        reported(network(nodes, lines, [pump("main", "a", "header", 80), pump("booster", "header", "boosted", 30)]))
    )
    assert (checks["rated_duty"]["status"], checks["valve_range"]["status"]) == ("fail", "not_checked")
