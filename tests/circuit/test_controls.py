"""Drives that hold a pressure, and boosters on branches. A pump gives n² H0 - 0.001 Q²."""

from math import sqrt

import numpy as np
import pytest
from small_networks import KPA, held, line, network, pump, vessel
from support import by_name, circuit, parabola, reported

from xlpump import InputError
from xlpump.circuit.studies.energy import Profile, energy_study
from xlpump.reports.epanet import epanet_input

approx = pytest.approx
ATMOSPHERE = 101.325


def holding(node, head):
    return {"node": node, "pressure": ATMOSPHERE + head * KPA}


def speed_for(head, flow, shutoff):
    return 1000 * sqrt((head + 0.001 * flow**2) / shutoff)


def booster_set(set_head, needs=25, **more):
    nodes = [vessel("tank", 0), "header", {"name": "tap", "demand": 100, "min_pressure": ATMOSPHERE + needs * KPA}]
    own = pump("P", "tank", "header", 80, speed=1000, control=holding("header", set_head), **more)
    return network(nodes, [line("main", "header", "tap", 10)], [own], flow={"margin": "20 %"})


def test_a_drive_holds_a_nodes_pressure_at_every_flow():
    got = reported(booster_set(45))
    (own,) = got["pumps"]
    assert [got[name]["head"] for name in ("normal", "rated", "operating_point")] == approx([45] * 3, rel=1e-4)
    assert [own[name]["speed"] for name in ("normal", "rated", "operating_point")] == approx(
        [speed_for(45, flow, 80) for flow in (100, 120, 100)], rel=1e-4
    )
    assert {by_name(got)[name]["status"] for name in ("rated_duty", "runout", "dead_head")} == {"pass"}


def test_a_set_point_that_leaves_a_demand_short_fails():
    got = reported(booster_set(36))
    check = by_name(got)["rated_duty"]
    assert (check["status"], check["value"]) == ("fail", approx(ATMOSPHERE + (36 - 14.4) * KPA, rel=1e-4))
    assert got["rated"]["head"] == approx(25 + 14.4)


@pytest.mark.parametrize(
    ("set_head", "more", "status", "found"), [(75, {}, "fail", 65.6), (45, {"min_speed": 900}, "warn", 54.8)]
)
def test_a_set_point_that_the_drive_cant_reach(set_head, more, status, found):
    check = by_name(reported(booster_set(set_head, **more)))["rated_duty"]
    assert (check["status"], check["value"]) == (status, approx(ATMOSPHERE + found * KPA, rel=1e-4))


def test_a_drive_holds_a_difference_across_a_loop():
    nodes = [vessel("expansion", 20), "inlet", "outlet", "supply", "return"]
    lines = [
        line("make-up", "expansion", "inlet", 1),
        line("out", "outlet", "supply", 4),
        held("coil", "supply", "return", 100, 5),
        line("back", "return", "inlet", 6),
    ]
    control = {"from": "supply", "to": "return", "difference": "8 m"}
    half = {"name": "half load", "line": {"coil": {"flow": 50}}}
    got = reported(
        network(nodes, lines, [pump("P", "inlet", "outlet", 40, speed=1000, control=control)], scenario=[half])
    )
    for each, flow, head in ((got, 100, 18), (got["scenarios"][0], 50, 10.5)):
        assert each["pumps"][0]["operating_point"]["speed"] == approx(speed_for(head, flow, 40), rel=1e-4)
        assert each["operating_point"]["lines"]["coil"]["valve_drop"] == approx(8 * KPA, rel=1e-4)
    assert by_name(got)["rated_duty"]["status"] == "pass"


@pytest.mark.parametrize(("stated", "status"), [({}, "pass"), ({"normal": 90}, "pass"), ({"normal": 110}, "fail")])
def test_on_free_lines_the_set_point_gives_the_flow(stated, status):
    own = pump("P", "a", "header", 80, speed=1000, control=holding("header", 40))
    case = network([vessel("a", 0), "header", vessel("b", 30)], [line("main", "header", "b", 10)], [own], flow=stated)
    got = reported(case)
    assert (got["operating_point"]["flow"], by_name(got)["rated_duty"]["status"]) == (approx(100, rel=1e-4), status)
    assert got["rated"]["head"] == approx(max(40, 30 + 0.001 * stated.get("normal", 100) ** 2))
    assert f"SPEED {speed_for(40, 100, 80) / 1000:.4f}"[:-1] in epanet_input(case)


NODES = [vessel("a", 0), vessel("low", 20), vessel("high", 60), "header", "boosted"]
BRANCHES = [held("low", "header", "low", 100, 5), held("high", "boosted", "high", 50, 5)]


def test_each_drive_holds_its_own_set_point():
    pumps = [
        pump("main", "a", "header", 80, speed=1000, control=holding("header", 30)),
        pump("booster", "header", "boosted", 60, speed=1000, control=holding("boosted", 70)),
    ]
    got = reported(network(NODES, BRANCHES, pumps))
    speeds = [each["operating_point"]["speed"] for each in got["pumps"]]
    assert speeds == approx([speed_for(30, 150, 80), speed_for(40, 50, 60)], rel=1e-4)
    assert [each["rated"]["head_needed"] for each in got["pumps"]] == approx([30, 40], rel=1e-4)


def test_a_booster_adds_what_its_branch_lacks():
    pumps = [pump("booster", "header", "boosted", efficiency=60), pump("main", "a", "header", efficiency=75)]
    got = reported(network(NODES, BRANCHES, pumps, flow={"margin": "10 %"}))
    booster, main = (each["rated"] for each in got["pumps"])
    assert (main["flow"], main["head"], booster["flow"], booster["head"]) == approx((165, 20 + 6.05, 55, 40))
    assert (got["rated"]["head"], got["rated"]["governing_line"], got["notes"]) == (approx(26.05), "low", [])
    assert (booster["power"], got["pumps"][0]["motor_needed"]) == (approx(55 / 3600 * 40 * KPA / 0.6), 15)
    assert got["rated"]["hydraulic_power"] == approx((165 * 26.05 + 55 * 40) / 3600 * KPA)


def test_a_booster_that_its_branch_does_not_need_fails():
    nodes = [vessel("a", 0), vessel("low", 20), vessel("high", 10), "header", "boosted"]
    got = reported(network(nodes, BRANCHES, [pump("main", "a", "header"), pump("booster", "header", "boosted")]))
    check = by_name(got)["pump_needed"]
    assert (check["status"], check["value"], check["condition"]) == ("fail", approx(-10), "pump booster, rated flow")


def test_a_main_pump_with_nothing_to_size_it_for_runs_on_its_curve():
    lines = [line("low", "header", "low", 37.5), BRANCHES[1]]
    got = reported(network(NODES, lines, [pump("main", "a", "header", 80), pump("booster", "header", "boosted")]))
    assert [each["rated"]["head_needed"] for each in got["pumps"]] == approx([57.5, 7.5], rel=1e-4)


def test_a_stated_flow_sizes_the_main_pump_beside_a_booster():
    lines = [line("low", "header", "low", 10), BRANCHES[1]]
    got = reported(
        network(NODES, lines, [pump("main", "a", "header"), pump("booster", "header", "boosted")], flow={"normal": 150})
    )
    assert [each["rated"]["head"] for each in got["pumps"]] == approx([30, 35])


@pytest.mark.parametrize(
    ("control", "words"),
    [
        ({"node": "heder", "pressure": 300}, "control.node: there is no node named 'heder'. Did you mean 'header'"),
        ({"node": "low", "pressure": 300}, "is a vessel"),
        ({"node": "header"}, "control.pressure: it is missing"),
        ({"from": "header", "to": "boosted"}, "control.difference: it is missing"),
        ({"node": "header", "pressure": 300, "difference": 80}, "give either"),
    ],
)
def test_a_control_that_makes_no_sense_is_refused(control, words):
    with pytest.raises(InputError, match=words):
        network(NODES, BRANCHES, [pump("main", "a", "header", control=control), pump("booster", "header", "boosted")])


def test_one_path_has_no_node_to_hold():
    with pytest.raises(InputError, match="it is for a network"):
        circuit(pump={"control": holding("header", 30)})


def test_a_pump_off_its_drive_must_still_give_its_set_point():
    assert [
        by_name(reported(booster_set(head, variable_speed=False)))["rated_duty"]["status"] for head in (45, 75)
    ] == ["pass", "fail"]


def test_a_set_point_that_is_too_low_fails_with_no_curve():
    own = pump("P", "a", "header", control=holding("header", 22))
    check = by_name(reported(network([vessel("a", 0), "header", vessel("low", 20)], BRANCHES[:1], [own])))["rated_duty"]
    assert (check["status"], check["value"]) == ("fail", approx(ATMOSPHERE + 25 * KPA))


def test_every_option_of_the_energy_study_must_give_the_set_point():
    curve = parabola(80, 0.001, 250) | {"efficiency_flow": [0, 100, 150, 250], "efficiency": [0, 70, 75, 50]}
    year = Profile(np.array([60, 100]) / 3600, np.array([3000.0, 5000.0]))
    assert energy_study(booster_set(45, curve=curve), year).trim_ratio == approx(
        speed_for(45, 100, 80) / 1000, rel=1e-4
    )
    assert {each.unserved_hours for each in energy_study(booster_set(75, curve=curve), year).options} == {5000}
