"""What isn't known is never a pass, and a bound can settle a failure."""

import pytest
from support import checks_of, circuit, fault, statuses_of

from xlpump.circuit.model import path_as_network
from xlpump.readers.cases.case_file import read_case

HEADS = {"flow": [0, 50, 100, 150], "head": [50, 47.5, 40, 27.5]}
FULL = {**HEADS, "efficiency": [0, 60, 80, 70], "npshr": [2, 2.5, 4, 8]}


def test_npshr_beyond_a_rising_curve_is_at_least_its_last_value():
    got = checks_of(read_case(fault("npshr-ends-short")))["npsh_margin"]
    assert (got.status, "3.29" in got.message, "6 m" in got.message) == ("fail", True, True)
    short = {**HEADS, "npshr_flow": [20, 80], "npshr": [2, 3]}
    assert statuses_of(circuit(pump={"curve": short}))["npsh_margin"] == "warn"


def test_a_pump_off_the_end_of_its_curve_passes_nothing_that_depends_on_its_flow():
    pipe = [{"inside_diameter": 300, "length": 1}]
    got = statuses_of(circuit(static=5, friction=1, pump={"curve": FULL}, suction={"pipe": pipe}, driver={"power": 90}))
    assert {got[name] for name in ("npsh_margin", "motor_load")} == {"not_checked"}


# Straight on from its last points, the curve meets 5 + (Q / 100)² at about 209 m³/h: 2.3 m/s in a bore of 180 mm.
@pytest.mark.parametrize("as_network", [False, True])
@pytest.mark.parametrize(("bore", "status"), [(300, "pass"), (180, "not_checked"), (150, "warn")])
def test_off_the_end_a_line_passes_if_it_would_at_the_most_that_the_pump_could_give(bore, status, as_network):
    pipe = [{"inside_diameter": bore, "length": 1}]
    case = circuit(static=5, friction=1, pump={"curve": FULL}, suction={"pipe": pipe})
    got = statuses_of(path_as_network.as_network(case, 0.0) if as_network else case)
    assert (got["runout"], got["suction_velocity"], got["transition_zone"]) == ("fail", status, "pass")


def test_a_water_curve_passes_nothing_on_a_liquid_of_unknown_viscosity():
    got = statuses_of(circuit(fluid={"viscosity": None}, pump={"curve": FULL, "min_flow": 9}, driver={"power": 90}))
    assert {got[name] for name in ("rated_duty", "dead_head", "minimum_flow", "motor_load")} == {"not_checked"}


def test_a_driver_passes_only_on_a_whole_power_curve():
    def load(curve):
        return statuses_of(circuit(pump={"curve": curve}, driver={"power": 90}))["motor_load"]

    cut = {**HEADS, "efficiency_flow": [0, 50, 100], "efficiency": [0, 60, 80]}
    assert (load(FULL), load(cut)) == ("pass", "not_checked")


# The pump adds 40 m, or 392 kPa, to a suction of 150 kPa.
@pytest.mark.parametrize(("design", "status"), [(500, "fail"), (600, "warn"), (800, "not_checked"), (950, "pass")])
def test_a_casing_with_no_known_shutoff_passes_only_with_twice_the_head(design, status):
    assert statuses_of(circuit(pump={"casing_design_pressure": design}))["casing_pressure"] == status


def test_a_water_npshr_is_no_pass_on_a_viscous_liquid(case_from):
    text = fault("viscous-npshr").read_text()
    got = checks_of(case_from(text))["npsh_margin"]
    assert (got.status, "not corrected for viscosity" in got.message) == ("warn", True)
    assert statuses_of(case_from(text + "npshr = 3.3"))["npsh_margin"] == "pass"


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ("", "", "warn", "only 0.47"),  # 8 m less (270.28 - 201.33) kPa of water at 934.8 kg/m³
        ('name="water"', "density=934.8\nviscosity=0.2", "warn", "only 0.36"),  # 8 m less 70 kPa
        ("1.0 barg", "1.6 barg", "pass", "8 m"),
    ],
)
def test_a_boiling_liquid_does_not_cool_as_fast_as_its_pressure_falls(case_from, old, new, status, words):
    got = checks_of(case_from(fault("deaerator").read_text().replace(old, new)))["npsh_margin"]
    assert (got.status, words in got.message) == (status, True), got.message


@pytest.mark.parametrize(
    ("fluid", "changes", "doubted"),
    [
        ({"viscosity": 8}, {"temperature": 5}, ("rated_duty", "npsh_margin", "motor_load")),
        ({"vapor_pressure": "boiling"}, {"temperature": 90}, ("casing_pressure",)),
    ],
)
def test_nothing_passes_on_a_figure_given_for_another_temperature(fluid, changes, doubted):
    pump = {"curve": FULL, "speed": 1450, "casing_design_pressure": 2000}
    settings = {"static": 20, "pump": pump, "fluid": {"temperature": 60, **fluid}, "driver": {"power": 90}}
    before, after = (
        statuses_of(circuit(scenario=each, **settings)) for each in ([], [{"name": "a", "fluid": changes}])
    )
    assert [(before[name], after[name]) for name in doubted] == [("pass", "not_checked")] * len(doubted)
    assert after["liquid_properties"] == "warn"


@pytest.mark.parametrize(("lowest", "wanted"), [(30, ("pass", "not_checked")), (15, ("not_checked", "warn"))])
def test_stated_figures_say_nothing_of_a_pump_that_nothing_holds_to_its_duty(lowest, wanted):
    got = statuses_of(circuit(pump={"npshr": 3}, discharge={"min_elevation": lowest}))
    assert (got["npsh_margin"], got["runout"]) == wanted
