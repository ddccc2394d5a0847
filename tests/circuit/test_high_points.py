"""A line that climbs to a ridge and falls to an open delivery point at 35 m."""

import math

import pytest
from support import RHO, G, checks_of, circuit, parabola

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving import solver_for
from xlpump.circuit.solving.gradeline import stations

approx = pytest.approx
VELOCITY_HEAD = (100 / 3600 / (math.pi / 4 * 0.15**2)) ** 2 / (2 * G)
LEG = {"inside_diameter": 150, "length": 150, "friction_factor": 0.02}  # it loses 20 velocity heads


def ridge(top, equipment=(), **settings):
    pipes = [{**LEG, "end_elevation": top}, {**LEG, "k": 1, "end_elevation": 35}]
    return circuit(discharge={"pipe": pipes, "equipment": list(equipment)}, **settings)


def test_the_static_pressure_at_a_ridge():
    case = ridge(40)
    top, outlet = stations(Assessment(case).normal.lines[1], case.fluid)
    assert (top.pressure, outlet.pressure) == approx(
        (101_325 + (21 * VELOCITY_HEAD - 5 - VELOCITY_HEAD) * RHO * G, 101_325)
    )


@pytest.mark.parametrize(
    ("top", "settings", "status", "words"),
    [
        (36, {}, "pass", "boils at 2 kPa"),
        (40, {"pump": {"curve": parabola(50, 0.001, 200)}}, "warn", "vacuum"),
        (49, {}, "fail", "boils"),
        (46, {"flows": {"minimum": 20}}, "fail", "(minimum flow)"),
        (44, {"pump": {"curve": parabola(38, 0.0001, 200)}}, "fail", "lifts to 43 m"),
        (44, {}, "warn", "for the shutoff head"),
        (49, {"fluid": {"vapor_pressure": None}}, "fail", "full vacuum"),
        (36, {"fluid": {"vapor_pressure": None}}, "not_checked", "vapor pressure"),
    ],
)
def test_verdicts(top, settings, status, words):
    got = checks_of(ridge(top, **settings))["high_point"]
    assert (got.status, words in " ".join(got.messages)) == (status, True), got.messages


@pytest.mark.parametrize(("place", "status"), [({}, "fail"), ({"after_pipe": 1}, "fail"), ({"after_pipe": 2}, "pass")])
def test_an_orifice_holds_the_ridge_only_if_it_is_known_to_be_past_it(place, status):
    assert checks_of(ridge(49, [{"kind": "orifice", "drop": "15 m", **place}]))["high_point"].status == status


def test_a_suction_lift_is_no_high_point_but_a_siphon_is():
    def status(*ends):
        return checks_of(circuit(suction={"elevation": -2, "pipe": [{**LEG, "end_elevation": end} for end in ends]}))

    assert [status(*ends)["high_point"].status for ends in ([0], [2, 0], [7, 0])] == ["pass", "warn", "fail"]


def test_hazen_williams():
    pipe = {"inside_diameter": 300, "length": 1000, "hazen_williams_c": 100}
    case = circuit(flow=360, friction=0, discharge={"pipe": [pipe]})
    # From v = 0.849 C R^0.63 S^0.54, whose constants are rounded.
    loss = 1000 * (0.1 / (math.pi / 4 * 0.09) / (84.9 * 0.075**0.63)) ** (1 / 0.54)
    assert [solver_for(case).balance(0.1).head, solver_for(case).balance(0.0).head] == approx([30 + loss, 30], rel=1e-3)
    thick = circuit(flow=360, fluid={"viscosity": 20}, discharge={"pipe": [pipe]})
    assert [checks_of(each)["transition_zone"].status for each in (case, thick)] == ["pass", "warn"]


def test_the_line_is_filled_with_what_is_left_after_the_recirculation():
    def status(**settings):
        return checks_of(ridge(44, pump={"curve": parabola(45, 0.001, 200)}, **settings))["high_point"]

    assert (status().status, "to 43.6 m" in status(recirculation={"flow": 80}).message) == ("warn", True)
