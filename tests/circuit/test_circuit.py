"""The pressure balance, the operating point and the checks."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import RHO, ROOT, TEXTBOOK, G, checks_of, circuit, darcy_head, example, parabola

import xlpump
from xlpump import Case
from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving import solver_for

approx = pytest.approx
EXPECTED = json.loads((ROOT / "tests/data/expected.json").read_text())
CURVE = parabola(50, 0.001, 200)
FULL = {"flow": [0, 50, 100, 150], "head": [50, 47.5, 40, 27.5], "efficiency": [0, 60, 80, 70], "npshr": [2, 2.5, 4, 8]}


def test_the_six_examples_match_an_independent_solver(cli, tmp_path):
    run = cli("report", *TEXTBOOK, "--json", "-o", "out")
    assert run.status == 0
    for path, result in zip(TEXTBOOK, run.json, strict=True):
        for point, wanted in EXPECTED[path.name].items():
            if wanted is None:
                assert result[point] is None
            for key, value in (wanted or {}).items():
                assert result[point][key] == (None if value is None else approx(value, rel=0.002))
    failed = {
        (each["tag"], check["name"]) for each in run.json for check in each["checks"] if check["status"] == "fail"
    }
    assert failed == {("P-101", "npsh_margin"), ("P-201", "casing_pressure")}
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [f"P-{n}01.xlsx" for n in range(1, 7)]


@given(
    st.floats(20, 400),
    st.floats(0.6, 1.5),
    st.floats(0.2, 3),
    st.floats(-3, 20),
    st.floats(0, 60),
    st.floats(0, 200),
    st.floats(0.02, 0.5),
)
def test_the_pressure_balance_closes(flow, sg, viscosity, level, top, valve, margin):
    pipe = {"inside_diameter": 100, "length": 80, "k": 3}
    case = circuit(
        flow=flow,
        fluid={"sg": sg, "viscosity": viscosity},
        suction={"pressure": 300, "elevation": level, "pipe": [pipe]},
        discharge={
            "pressure": 400,
            "elevation": top,
            "pipe": [pipe, pipe],
            "equipment": [{"kind": "control_valve", "drop": valve}, {"kind": "other", "drop": 7, "fixed": True}],
        },
    )
    rated, weight = flow / 3600 * (1 + margin), sg * RHO * G
    balance = solver_for(case).balance(rated)
    losses = (
        3 * darcy_head(rated, 0.1, 80, 4.6e-5, viscosity / 1000 / sg / RHO, 3)
        + (valve * (1 + margin) ** 2 + 7) * 1000 / weight
    )
    assert balance.head == approx(1e5 / weight + top - level + losses, rel=1e-9, abs=1e-9)
    assert balance.discharge_pressure - balance.suction_pressure == approx(balance.head * weight, rel=1e-9, abs=1e-3)
    assert balance.npsha == approx((balance.suction_pressure - 2000) / weight, rel=1e-9, abs=1e-9)


def test_operating_point_takes_a_number_or_an_array():
    case = circuit(pump={"curve": CURVE})
    assert type(Case(case).operating_point().flow) is float
    point = Case(case).operating_point(speed_ratio=np.array([[1, 0.9], [0.8, 0.7]]))
    assert point.flow == approx(np.array([[100, 72.46], [31.62, np.nan]]), abs=0.01, nan_ok=True)
    assert point.head[0, 0] == approx(40)
    with pytest.raises(xlpump.NoSolutionError, match="dead-headed"):
        Case(case).operating_point(0.7)
    with pytest.raises(xlpump.OutOfRangeError, match="speed_ratio"):
        Case(case).operating_point([1, -1])


@pytest.mark.parametrize(
    ("settings", "flow"),
    [
        ({"pump": {"curve": CURVE, "count": 2}, "arrangement": "series"}, (70 / 0.003) ** 0.5),
        ({"pump": {"curve": CURVE, "count": 2}, "arrangement": "parallel"}, (20 / 0.00125) ** 0.5),
        ({"pump": [{"curve": CURVE}, {"curve": CURVE}], "arrangement": "parallel"}, (20 / 0.00125) ** 0.5),
        ({"pump": {"curve": CURVE, "stages": 2, "curve_stages": 1}}, (70 / 0.003) ** 0.5),
        ({"pump": {"curve": CURVE, "stages": 2}}, 100),
        ({"pump": {"curve": CURVE, "speed": 1350, "curve_speed": 1500}}, 72.457),
        ({"pump": {"curve": CURVE, "impeller_diameter": 180, "curve_diameter": 200}}, 72.457),
    ],
)
def test_count_stages_speed_and_trim(settings, flow):
    assert Case(circuit(**settings)).operating_point().flow == approx(flow, rel=1e-4)


def test_a_laminar_circuit_by_hagen_poiseuille():
    pipe = {"inside_diameter": 100, "length": 100}
    case = circuit(
        friction=0,
        fluid={"viscosity": "500 cSt"},
        discharge={"pipe": [pipe]},
        pump={"curve": CURVE, "viscosity_correction": False},
    )
    slope = 128 * 500e-6 * 100 / (np.pi * G * 0.1**4) / 3600
    assert Case(case).operating_point().flow == approx(max(np.roots([0.001, slope, -20])), rel=1e-5)


HI_PUMP = {"speed": 2950, "curve": {"flow": [0, 60, 110, 140], "head": [95, 88, 77, 65], "efficiency": [0, 55, 68, 64]}}


def test_the_curve_is_corrected_for_viscosity():
    case = circuit(static=72.21, friction=0, flow=103.16, fluid={"sg": 0.9, "viscosity": "120 cSt"}, pump=HI_PUMP)
    duty = Assessment(case).normal.duties[0]
    assert (duty.head, duty.efficiency, duty.power) == approx((72.2, 0.502, 36_400), rel=0.002)
    assert Case(case).operating_point().flow == approx(103.2, rel=0.002)


def test_the_correction_follows_the_speed():
    liquid = {"sg": 0.9, "viscosity": "120 cSt"}
    slower = circuit(fluid=liquid, pump={**HI_PUMP, "speed": 2065, "curve_speed": 2950})
    assert Case(circuit(fluid=liquid, pump=HI_PUMP)).operating_point(0.7).flow == approx(
        Case(slower).operating_point().flow, rel=1e-9
    )


def test_a_water_curve_that_cannot_be_corrected_is_not_used():
    case = circuit(fluid={"viscosity": "120 cSt"}, pump={"curve": CURVE})
    assert checks_of(case)["viscosity_correction"].status == "fail"
    with pytest.raises(xlpump.InputError, match="efficiency curve"):
        Case(case).operating_point()


def test_a_positive_displacement_pump():
    pump = {
        "displacement": "1 L/rev",
        "speed": 1000,
        "slip": 6,
        "slip_pressure": "40 m",
        "efficiency": 80,
        "relief_pressure": "8 bara",
    }
    case = circuit(static=20, friction=0, flow=55, pump=pump)
    assert Case(case).operating_point().flow == approx(57)
    assert Assessment(case).ratings[0].max_power == approx(60 / 3600 * (8e5 - 101_325 - 5 * RHO * G) / 0.8)
    assert checks_of(case)["relief_valve"].status == "pass"
    assert checks_of(circuit(static=90, pump=pump))["relief_valve"].status == "fail"


def test_acceleration_head_comes_off_the_npsh():
    pipe = {"inside_diameter": 100, "length": 6}
    point = Assessment(
        circuit(flow=14.137, suction={"pipe": [pipe]}, pump={"action": "triplex", "acceleration_k": 1.4, "speed": 300})
    ).rated
    assert point.balance.npsha - point.usable_npsha == approx(6 * 0.5 * 300 * 0.066 / 1.4 / G, rel=1e-4)


def test_the_driver_covers_the_end_of_the_curve_and_casings_in_series_add_up():
    ratings = Assessment(
        circuit(pump=[{"curve": FULL}] * 2, arrangement="series", static=60, suction={"max_pressure": "3 bara"})
    ).ratings
    end = 150 / 3600 * 27.5 * RHO * G / 0.7
    assert end <= ratings[0].max_power < 1.03 * end
    assert ratings[0].motor_needed == 22_000
    assert [each.max_discharge_pressure for each in ratings] == approx([3e5 + 55 * RHO * G, 3e5 + 105 * RHO * G])


def test_what_is_unknown_is_not_calculated(cli, write):
    text = (
        example("odcb-transfer")
        .read_text()
        .replace('viscosity = "0.9 cP"\n', "")
        .replace('name = "ODCB"', 'name = "Oil"')
    )
    result = cli("report", write("a.toml", text), "--json").json[0]
    assert [result["rated"][key] for key in ("head", "npsha", "suction_pressure")] == [None] * 3
    assert {check["name"]: check["status"] for check in result["checks"]}["npsh_margin"] == "not_checked"


def test_given_properties_win_over_a_look_up(case_from):
    fluid = case_from(example("tank-transfer").read_text().replace('name = "water"', 'name = "water"\nsg = 1.2')).fluid
    assert (fluid.sg, fluid.looked_up) == (approx(1.2), ("viscosity", "vapor_pressure"))


DROOPING = parabola(40, 0.002, 100, 0.1)
VALVE = {"equipment": [{"kind": "control_valve", "drop": 10}, {"kind": "line", "drop": 90}]}


@pytest.mark.parametrize(
    ("name", "status", "words", "settings"),
    [
        # NPSHA is 15.14 m.
        ("npsh_margin", "pass", "15.14 m", {"pump": {"npshr": 13.7}}),
        ("npsh_margin", "fail", "up to 13.76 m", {"pump": {"npshr": 13.8}}),
        ("npsh_margin", "fail", "lowest suction level", {"pump": {"npshr": 10}, "suction": {"min_elevation": 0}}),
        (
            "npsh_margin",
            "fail",
            "less its allowance is 13.14 m",
            {"pump": {"npshr": 13}, "suction": {"npsh_allowance": 2}},
        ),
        ("npsh_margin", "fail", "needs 16.5 m", {"pump": {"npshr": 11}, "limits": {"npsh_ratio": 1.5}}),
        (
            "npsh_margin",
            "fail",
            "operating point",
            {"pump": {"curve": FULL}, "flow": 50, "friction": 0, "suction": {"elevation": -4}, "static": 20},
        ),
        ("npsh_margin", "fail", "no pump", {"suction": {"elevation": -10}}),
        ("npsh_margin", "warn", "acceleration", {"pump": {"type": "Plunger", "npshr": 3}}),
        ("suction_boiling", "fail", "boils", {"fluid": {"vapor_pressure": "boiling"}, "suction": {"elevation": -1}}),
        ("suction_boiling", "fail", "flashes", {"fluid": {"vapor_pressure": 110}}),
        ("suction_velocity", "warn", "3.537 m/s", {"suction": {"pipe": [{"inside_diameter": 100, "length": 1}]}}),
        ("discharge_velocity", "pass", "3.537 m/s", {"discharge": {"pipe": [{"inside_diameter": 100, "length": 1}]}}),
        (
            "transition_zone",
            "warn",
            "3,537",
            {"fluid": {"viscosity": "100 cSt"}, "discharge": {"pipe": [{"inside_diameter": 100, "length": 1}]}},
        ),
        ("control_valve_share", "warn", "10 %", {"discharge": VALVE}),
        ("pump_needed", "fail", "no pump", {"static": -20}),
        ("pump_needed", "warn", "pump stopped", {"static": -5}),
        (
            "casing_pressure",
            "fail",
            "538.8 kPag at shutoff",
            {"pump": {"curve": CURVE, "casing_design_pressure": 600}},
        ),
        ("casing_pressure", "warn", "shutoff", {"pump": {"casing_design_pressure": 600}}),
        ("rated_duty", "fail", "40 m", {"pump": {"curve": CURVE}, "friction": 11}),
        ("dead_head", "fail", "Dead-headed", {"pump": {"curve": CURVE}, "static": 51}),
        ("dead_head", "warn", "can't start", {"pump": {"curve": DROOPING}, "static": 40.8, "friction": 0, "flow": 40}),
        (
            "dead_head",
            "fail",
            "delivers nothing",
            {"pump": [{"curve": CURVE}, {"curve": parabola(38, 0.001, 150)}], "arrangement": "parallel"},
        ),
        ("runout", "fail", "150 m³/h", {"pump": {"curve": FULL}, "static": 5, "friction": 1}),
        ("runout", "warn", "control valve", {"pump": {"curve": FULL}, "static": 1, "discharge": VALVE}),
        ("operating_region", "pass", "100 %", {"pump": {"curve": FULL}}),
        ("operating_region", "warn", "50 %", {"pump": {"curve": FULL}, "flow": 50}),
        ("minimum_flow", "fail", "bypass of 20", {"pump": {"min_flow": 120}}),
        ("suction_specific_speed", "warn", "15,098", {"pump": {"speed": 2950, "npshr": 2}}),
        ("suction_specific_speed", "pass", "10,676", {"pump": {"speed": 2950, "npshr": 2, "suction_type": "double"}}),
        ("drooping_curve", "fail", "hunt", {"pump": {"curve": DROOPING, "count": 2}, "arrangement": "parallel"}),
        ("drooping_curve", "warn", "rises 5.26 %", {"pump": {"curve": CURVE, "count": 2}, "arrangement": "parallel"}),
        ("motor_load", "fail", "overloaded", {"pump": {"curve": FULL}, "driver": {"power": 15}}),
        ("motor_load", "warn", "thin", {"pump": {"curve": FULL}, "driver": {"power": 18.5}}),
        ("stated_duty", "fail", "50 m", {"duty": {"head": 50}}),
    ],
)
def test_checks(name, status, words, settings):
    check = checks_of(circuit(**settings))[name]
    assert check.status == status
    assert words in check.message
    assert "n/a" not in check.message
