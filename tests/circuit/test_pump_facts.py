"""What is said of a pump: its curve's liquid, its impeller, its type and its relief valve."""

import pytest
from support import RHO, G, checks_of, circuit, fault, statuses_of

from xlpump.circuit.assessment import Assessment
from xlpump.readers.cases.case_file import read_case

approx = pytest.approx


def test_a_curve_in_pressures_is_on_water():
    assert Assessment(read_case(fault("curve-in-bar"))).rated.duties[0].head == approx(8.3e5 / (RHO * G))


def test_an_integrally_geared_pump_keeps_its_checks():
    got = statuses_of(read_case(fault("integral-gear")))
    assert (got["minimum_flow"], "relief_valve" in got) == ("fail", False)


@pytest.mark.parametrize(
    ("pump", "kind", "in_doubt"),
    [
        ({"type": "Twin-screw pump"}, "rotary", False),
        ({"type": "API 674 triplex plunger"}, "reciprocating", False),
        ({"type": "Acme gear", "relief_pressure": 900}, "rotary", False),
        ({"type": "Screw centrifugal"}, "centrifugal", False),
        ({"type": "High speed, gear driven"}, "centrifugal", True),
        ({"type": "Two-vane non-clog"}, "centrifugal", True),
        ({"type": "Multistage with balance piston"}, "centrifugal", True),
        ({"type": "Acme gear", "kind": "rotary"}, "rotary", False),
    ],
)
def test_free_text_picks_the_kind_only_where_it_is_all_understood(pump, kind, in_doubt):
    case = circuit(pump=pump)
    relief = checks_of(case).get("relief_valve")
    assert (case.pumps[0].kind, bool(relief and "taken to be centrifugal" in relief.message)) == (kind, in_doubt)


@pytest.mark.parametrize(("pressure", "status"), [("99.9", "warn"), ("90.1", "warn"), ("89.9", "pass")])
def test_a_discharge_near_the_relief_setting_warns(case_from, pressure, status):
    assert (
        statuses_of(case_from(fault("relief-margin").read_text().replace("99.9", pressure)))["relief_valve"] == status
    )


def test_nss_is_that_of_the_full_impeller():
    got = checks_of(read_case(fault("nss-after-trim")))["suction_specific_speed"]
    # 2,950 rpm, 300 m³/h and 5.95 m.
    assert (got.status, f"{2950 * (300 * 4.402868) ** 0.5 / (5.95 / 0.3048) ** 0.75:,.0f}" in got.message) == (
        "warn",
        True,
    )


@pytest.mark.parametrize(("diameter", "status"), [(196, "pass"), (160, "warn")])
def test_a_trim_is_measured_from_the_largest_impeller_in_the_file(diameter, status):
    case = circuit(pump={"curve": str(fault("trims.csv")), "curve_diameter": 200, "impeller_diameter": diameter})
    assert (case.pumps[0].full_diameter, statuses_of(case)["impeller_range"]) == (approx(0.26), status)


def test_another_models_impeller_is_not_this_ones(write):
    rows = ["A,260,0,92", "A,260,50,80", "B,200,0,54", "B,200,50,42", "B,180,0,44", "B,180,45,34"]
    path = write("a.csv", "\n".join(["Model,Impeller (mm),Flow (m3/h),Head (m)", *rows]))
    assert circuit(pump={"curve": str(path), "impeller_diameter": 180}).pumps[0].full_diameter == approx(0.2)


@pytest.mark.parametrize(
    ("kind", "more", "wanted"),
    [
        ("control_valve", {}, ("warn", "fail")),
        ("line", {}, ("warn", "pass")),
        ("control_valve", {"recirculation": {"flow": 60, "controlled": True}}, ("pass", "pass")),
    ],
)
def test_a_displacement_pump_cant_be_throttled(kind, more, wanted):
    pump = {"displacement": "1 L/rev", "speed": 1000, "relief_pressure": 900}
    discharge = {"equipment": [{"kind": kind, "drop": 50}]}
    got = statuses_of(circuit(flow=60, flows={"minimum": 20}, pump=pump, discharge=discharge, **more))
    assert (got["rated_duty"], got["relief_valve"]) == wanted
