"""A healthy case shows no warning, and what waits for the vendor is said once."""

import pytest
from support import ROOT, checks_of, circuit, example, reported, statuses_of

from xlpump.circuit.assessment import Assessment
from xlpump.readers.cases.case_file import read_case
from xlpump.results import overview
from xlpump.results.result import Result

CURVE = {
    "flow": [0, 50, 100, 150],
    "head": [52, 49, 41, 27],
    "efficiency": [0, 60, 80, 70],
    "npshr": [2, 2.5, 4, 6],
}
PUMP = {"curve": CURVE, "speed": 1450, "min_flow": 20, "casing_design_pressure": "16 barg"}
VALVE = {"equipment": [{"kind": "line", "drop": "5 m"}, {"kind": "control_valve", "drop": "5 m"}]}
DOWNHILL = {"pressure": "5 barg", "elevation": -5, "equipment": [{"kind": "control_valve", "drop": "50 m"}]}


def not_passed(case):
    return {name: each.message for name, each in checks_of(case).items() if each.applies and each.status != "pass"}


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"flows": {"minimum": 40}, "discharge": VALVE},
        {"fluid": {"viscosity": 15}, "static": 27},
        {"suction": {"pressure": "5 barg"}, "discharge": DOWNHILL},
    ],
    ids=["plain", "turned down", "a light oil with NPSH to spare", "downhill through a valve"],
)
def test_a_healthy_case_passes_everything(settings):
    assert not_passed(circuit(pump=PUMP, driver={"power": 22}, **settings)) == {}


def test_the_guides_are_not_held_against_a_pump_that_is_left_alone():
    pair = circuit(
        static=22, friction=19, flow=200, pump={**PUMP, "count": 2}, arrangement="parallel", driver={"power": 22}
    )
    assert not_passed(pair) == {}


def test_what_waits_for_the_vendor_is_one_list():
    got = reported(circuit())
    wanted = {"curve", "NPSHR", "efficiency", "speed", "minimum flow", "casing design pressure", "driver's rating"}
    assert (sorted(got["ask_vendor"]), got["still_needed"]) == (sorted(wanted), [])
    assert all(each["needs"] for each in got["checks"] if each["applies"] and each["status"] != "pass")


def test_what_is_the_users_to_give_is_another_list():
    assert reported(circuit(fluid={"vapor_pressure": None}))["still_needed"] == ["vapor pressure"]


@pytest.mark.parametrize("name", ["pump-sizing", "pump-system"])
def test_the_templates_examples_pass(name):
    assert not_passed(read_case(ROOT / "xlpump/templates/samples" / f"{name}.toml")) == {}


def test_the_list_names_the_pump_that_lacks_something():
    pumps = [{**PUMP, "name": "A"}, {**PUMP, "name": "B", "min_flow": None}]
    case = circuit(flow=200, pump=pumps, arrangement="parallel", driver={"power": 22})
    assert reported(case)["ask_vendor"] == ["minimum flow of pump B"]


def test_a_duty_that_is_stated_has_no_operating_point_to_ask_about():
    case = circuit(
        pump=PUMP,
        duty={"head": 40, "npsha": 9},
        suction={"pressure": None, "elevation": None},
        discharge=dict.fromkeys(("pressure", "elevation", "equipment")),
    )
    assert [checks_of(case)[name].applies for name in ("dead_head", "runout", "suction_boiling")] == [False] * 3
    assert statuses_of(case)["npsh_margin"] == "pass"


def test_the_terminal_says_it_once(cli):
    said = cli("report", example("tank-transfer")).out
    assert (said.count("vendor"), "Still needed from the vendor: casing design pressure, curve" in said) == (1, True)


def test_the_live_table_of_checks_says_it_once():
    lines = [each for each in overview.checks_by_gravity(Result(Assessment(circuit()))) if each.status != "pass"]
    assert [(each.title, each.finding[:30]) for each in lines] == [
        ("Still needed from the vendor", "Curve, NPSHR, minimum flow, ca")
    ]
