"""The energy study in a case's scenarios, on 50 - 0.001 Q² and the system 20 m + 10 m (Q / 100)²."""

import numpy as np
import pytest
from support import circuit, parabola

from xlpump.circuit.studies.energy import Profile, energy_study

approx = pytest.approx
FLOWS = {"efficiency_flow": [0, 50, 100, 160], "npshr_flow": [0, 160]}
CURVE = {**parabola(50, 0.001, 160), **FLOWS, "efficiency": [0, 60, 75, 60], "npshr": [4, 5]}
YEAR = Profile(np.array([60, 100]) / 3600, np.array([3000.0, 5000.0]))


def studied(*scenarios):
    study = energy_study(circuit(static=20, pump={"curve": CURVE}, scenario=list(scenarios)), YEAR)
    return study, {each.name: each for each in study.options}


@pytest.mark.parametrize(
    ("changes", "flow", "head"),
    [({}, 100, 30), ({"discharge": {"elevation": 31}}, 100, 36), ({"flow": {"normal": 115}}, 115, 20 + 13.225)],
)
def test_a_trim_suits_every_scenario(changes, flow, head):
    study, options = studied({"name": "other", **changes})
    assert study.trim_ratio == approx(((head + 0.001 * flow**2) / 50) ** 0.5, rel=1e-5)
    assert options["trim"].scenario_problems == {}


def test_the_hours_that_a_scenario_puts_at_risk_are_counted():
    study, options = studied({"name": "hot", "fluid": {"vapor_pressure": 101}})
    assert (options["throttle"].hours_short_of_npsh, studied()[1]["throttle"].hours_short_of_npsh) == (5000, 0)
    assert 'Throttling: in "hot" it is short of NPSH.' in study.notes
    assert options["throttle"].kwh == studied()[1]["throttle"].kwh


def test_a_scenario_with_its_own_flow_is_named_and_adds_no_hours():
    throttle = studied({"name": "flush", "flow": {"normal": 140}})[1]["throttle"]
    assert (throttle.scenario_problems, throttle.hours_unserved_in_range) == ({"flush": ["can't meet the duty"]}, 0)


def test_a_heavy_overload_is_counted_as_one():
    heavy = {"name": "brine", "fluid": {"sg": 1.5}}
    case = circuit(static=20, pump={"curve": CURVE}, driver={"power": 15}, scenario=[heavy])
    throttle = energy_study(case, YEAR).options[0]
    assert (throttle.hours_motor_overloaded, throttle.scenario_problems) == (8000, {"brine": ["overloads a motor"]})
