"""An input that another contradicts fails a check that names both figures."""

import pytest
from random_cases import built
from support import PropsSI, by_name, checks_of, circuit, fault_tables, reported

approx = pytest.approx


def test_propane_does_not_boil_at_any_pressure():
    got = by_name(reported(built(fault_tables("boiling-wrong-pressure"))))
    check, own = got["liquid_properties"], PropsSI("P", "T", 313.15, "Q", 0, "Propane") / 1000
    assert (check["status"], check["value"], check["limit"]) == ("fail", approx(401.325), approx(own, rel=0.01))
    assert {got[name]["status"] for name in ("casing_pressure", "rated_duty")} == {"not_checked"}


@pytest.mark.parametrize(
    ("name", "temperature", "pressure"), [("propane", 40, 12), ("propane", 40, 16), ("condensate", 121, 1)]
)
def test_a_vessel_near_or_above_the_liquids_own_pressure_is_no_contradiction(name, temperature, pressure):
    tables = fault_tables("boiling-wrong-pressure")
    tables["fluid"] |= {"name": name, "temperature": temperature}
    tables["suction"] |= {"pressure": f"{pressure} barg", "min_pressure": "0.1 barg"}
    assert by_name(reported(built(tables)))["liquid_properties"]["status"] == "pass"


@pytest.mark.parametrize(("npshr", "status"), [(9, "fail"), (3, "pass")])
def test_npsh_must_hold_on_the_vapor_pressure_that_the_name_gives_too(npshr, status):
    check = checks_of(circuit(fluid={"name": "water", "temperature": 90}, pump={"npshr": npshr}))["npsh_margin"]
    assert check.status == status
    assert status == "pass" or ("70.18 kPa abs, not 2 kPa abs" in check.message)


def test_the_nameplate():
    got = by_name(reported(built(fault_tables("nameplate"))))
    hot, speed = got["design_temperature"], got["driver_speed"]
    assert (hot["status"], hot["value"], hot["limit"]) == ("fail", approx(150), approx(120))
    assert (speed["status"], "2,950 rpm" in speed["message"], "1,470 rpm" in speed["message"]) == ("fail", True, True)
    assert (got["solids"]["status"], "12 % sand" in got["solids"]["message"]) == ("warn", True)


@pytest.mark.parametrize(("design", "liquid", "status"), [(120, 120, "pass"), (-45, -30, "pass"), (-29, -40, "fail")])
def test_a_design_temperature_below_freezing_is_the_coldest(design, liquid, status):
    case = circuit(fluid={"temperature": liquid}, pump={"design_temperature": design})
    assert checks_of(case)["design_temperature"].status == status


def test_a_scenario_is_held_to_the_design_temperature():
    steamed = {"name": "steam out", "fluid": {"temperature": 130}}
    check = checks_of(circuit(fluid={"temperature": 40}, pump={"design_temperature": 120}, scenario=[steamed]))
    assert (check["design_temperature"].status, check["design_temperature"].condition) == ("fail", '"steam out"')


@pytest.mark.parametrize("said", ["none", "None.", "Nil", "no", "N/A", "-", "0", "0 %", "0 ppm"])
def test_no_solids_give_no_warning(said):
    assert "solids" not in checks_of(circuit(fluid={"solids": said}))


@pytest.mark.parametrize("said", ["0.5 % sand", "traces", "no more than 2 %", "200 ppm"])
def test_any_solids_do(said):
    assert checks_of(circuit(fluid={"solids": said}))["solids"].status == "warn"


@pytest.mark.parametrize(("tested", "status"), [("15 barg", "fail"), ("24 barg", "pass")])
def test_a_casing_is_tested_above_its_design_pressure(tested, status):
    pump = {"casing_design_pressure": "16 barg", "test_pressure": tested}
    assert checks_of(circuit(pump=pump))["hydrostatic_test"].status == status


def test_fannings_factor_is_not_taken_for_darcys():
    def checks(factor):
        return checks_of(
            circuit(discharge={"pipe": [{"inside_diameter": 150, "length": 50, "friction_factor": factor}]})
        )

    smooth = 0.184 * (100 / 3600 / 0.01767 * 0.15 / 1e-6) ** -0.2  # McAdams
    assert (checks(0.006)["stated_friction"].status, checks(0.006)["stated_friction"].limit) == (
        "fail",
        approx(smooth, rel=0.03),
    )
    assert "stated_friction" not in checks(0.018)


def test_a_friction_factor_is_held_against_a_stated_roughness():
    pipe = {"inside_diameter": 100, "length": 50, "friction_factor": 0.016, "roughness": 2}
    check = checks_of(circuit(discharge={"pipe": [pipe]}))["stated_friction"]
    assert (check.status, check.limit) == ("fail", approx(0.0488, rel=0.01))  # from the Moody chart
