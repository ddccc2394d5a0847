"""Selection, energy and uncertainty, against closed forms on the pump H = 50 - 0.001 Q²."""

import datetime

import numpy as np
import pytest
from support import DATA, RHO, WORKBOOKS, G, cell_values, circuit, darcy_head, named_values, parabola, parts_of

import xlpump
from xlpump import Case
from xlpump.circuit.studies.energy import Profile, energy_study
from xlpump.circuit.studies.uncertainty import uncertainty_study
from xlpump.readers.logs.profile import load_profile

approx = pytest.approx
CURVE = parabola(50, 0.001, 200, points=401)


def efficiency(flow):
    return 0.8 * (1 - (1 - flow / 110) ** 2)


CURVE["efficiency"] = [efficiency(flow) for flow in CURVE["flow"]]
DRIVER = {"power": 30, "efficiency": 0.93}


def drawn(flow, head, at, drive=False):
    """kW into a 30 kW motor, by the DOE's polynomials."""
    shaft = flow / 3600 * head * RHO * G / efficiency(at) / 1000
    x = shaft / 30
    share = -1.5122 * x**2 + 3.0777 * x + 0.1847 if drive else -0.4508 * x**3 + 1.2399 * x**2 - 0.4301 * x + 0.6410
    return shaft + share * 30 * (1 / 0.93 - 1)


def study(flows, hours, price=None, **settings):
    case = circuit(**{"pump": {"curve": CURVE}, "driver": DRIVER, **settings})
    return energy_study(case, Profile(np.array(flows) / 3600, np.array(hours, dtype=float), price))


def options(*arguments, **settings):
    return {each.name: each for each in study(*arguments, **settings).options}


def test_each_control_against_its_closed_form():
    got = options([0, 60], [500, 1000], energy={"price": 0.1, "drive_cost": 900, "years": 10, "discount_rate": 0})
    speed, bypassed = ((33.6 + 3.6) / 50) ** 0.5, 16_400**0.5
    wanted = {
        "throttle": drawn(60, 46.4, 60),
        "bypass": drawn(bypassed, 33.6, bypassed),
        "trim": drawn(60, 33.6, 60 / speed),
        "variable_speed": drawn(60, 33.6, 60 / speed, drive=True),
    }
    assert {name: each.kwh / 1000 for name, each in got.items()} == approx(wanted, rel=1e-4)
    drive = got["variable_speed"]
    assert drive.payback_years == approx(900 / (100 * (wanted["throttle"] - wanted["variable_speed"])), rel=1e-3)
    assert drive.life_cycle_cost == approx(900 + 1000 * wanted["variable_speed"], rel=1e-4)
    assert np.isnan(got["trim"].life_cycle_cost)
    assert (got["throttle"].hours_outside_region, got["bypass"].hours_outside_region) == (1000, 0)


def test_staging_runs_the_fewest_pumps():
    got = options([60, 120], [1000, 1000], pump={"curve": CURVE, "count": 2}, arrangement="parallel")
    assert got["staging"].electric_power / 1000 == approx([drawn(60, 46.4, 60), 2 * drawn(60, 46.4, 60)], rel=1e-4)
    assert got["throttle"].electric_power[0] / 1000 == approx(2 * drawn(30, 49.1, 30), rel=1e-4)


def test_hours_that_cannot_be_served_are_counted_and_spoil_no_comparison():
    assert {each.unserved_hours for each in study([60, 101], [1000, 70]).options} == {70}
    got = options([60], [1000], driver={"power": 11, "efficiency": 0.93}, energy={"price": 0.1, "bypass_cost": 1})
    assert (got["throttle"].unserved_hours, got["bypass"].unserved_hours) == (0, 1000)
    assert np.isnan([got["bypass"].saving, got["bypass"].life_cycle_cost]).all()


def test_the_economic_pipe_size():
    sizes = study(
        [60],
        [8000],
        discharge={"pipe": [{"inside_diameter": 150, "length": 300}]},
        energy={"price": 0.1, "pipe_cost": 1, "years": 10, "discount_rate": 0},
    ).pipe_sizes
    friction = (
        darcy_head(60 / 3600, 0.15408, 300, 4.6e-5, 1e-3 / RHO) * RHO * G * 60 / 3600 / 1000 * 8000 / (0.8 * 0.93)
    )
    best = min(sizes, key=lambda each: each.pipe_cost + each.energy_cost)
    assert (best.size, best.pipe_cost, best.energy_cost) == approx((6, 154.08 * 300, friction), rel=1e-4)


def test_the_energy_template_agrees_with_the_study():
    curve = {
        "flow": [0, 880, 1760, 2640, 3300],
        "head": [3500, 3410, 3190, 2580, 1980],
        "efficiency": [0, 56, 78, 79, 72],
    }
    settings = {
        "static": 1500,
        "friction": 1200 * 0.3048,
        "flow": 4000,
        "units": "US",
        "fluid": {"sg": 0.85},
        "arrangement": "parallel",
    }
    got = options(
        np.array([1500, 2200, 3000, 3800]) * 0.22712470704,
        [1500, 3000, 2500, 1000],
        pump={"curve": curve, "count": 2},
        driver={"power": 2250, "efficiency": 96},
        **settings,
    )
    values = named_values(WORKBOOKS / "energy.xlsx")
    for name in ("throttle", "bypass", "trim", "variable_speed", "staging"):
        assert (values[f"{name}_kwh"], values[f"{name}_outside"]) == approx(
            (got[name].kwh, got[name].hours_outside_region), rel=1e-6
        )


def logged(form, step=1.0, count=8760):
    start = datetime.datetime(2026, 1, 1)
    return [
        f"{start + datetime.timedelta(hours=step * n):{form}},{30 + 10 * (n % 2)},{100 + 100 * (n % 2)}"
        for n in range(count)
    ]


@pytest.mark.parametrize(
    "lines",
    [
        ["Timestamp,Flow (m3/h),Tariff (EUR/MWh)", *logged("%Y-%m-%d %H:%M")],
        ["Date,Time,Flow (m3/h),Price per MWh", *logged("%d/%m/%Y,%H:%M")],
        ["Timestamp,Flow （m3/h）,Tariff （EUR/MWh）", *logged("%d %b %Y %H:%M")],
        ["Time,Flow (m3/h),Tariff (EUR/MWh)", *logged("%m/%d/%Y %I:%M %p", 0.25, 96 * 7)],
        ["Hour,Flow (m3/h),Price (c/kWh)", *(f"{n},{30 + 10 * (n % 2)},{10 + 10 * (n % 2)}" for n in range(8760))],
        ["Flow (m3/h),Hours per year,Price ($/kWh)", "30,4380,$0.1", "40,4380,0.2", "Total,8760,"],
    ],
    ids=lambda lines: lines[0],
)
def test_profiles(write, lines):
    profile = load_profile(write("log.csv", "\n".join(lines)), circuit())
    assert [profile.hours.sum(), profile.hours @ profile.flow * 3600, profile.hours @ profile.price] == approx(
        [8760, 8760 * 35, 8760 * 0.15]
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Flow (gpm),Hours\n10,100\nBad,100\n5,1", "row 3, column A"),
        ("Flow (gpm),Hours\n10,9000", "one year"),
        ("Flow,Hours\n10,100", "--units"),
        ("Flow (gpm)\n1\n2", "hours or time"),
    ],
)
def test_bad_profiles(write, content, words):
    with pytest.raises(xlpump.InputError, match=words):
        load_profile(write("log.csv", content), circuit())


def test_the_energy_command_prices_each_hour_and_draws_charts(cli, write):
    result = cli(
        "energy",
        DATA / "tower-feed.toml",
        write("log.csv", "Flow (m3/h),Hours,Tariff\n40,1000,0.1\n40,1000,0.3"),
        "--json",
    ).json
    assert result["options"][0]["cost"] == approx(0.2 * result["options"][0]["kwh"])
    assert sum("charts/chart" in name for name in parts_of("reports/P-001-energy.xlsx")) == 2
    assert "Variable speed" in cli("energy", DATA / "tower-feed.toml", DATA / "duty.csv").out


CASE = """tag = "S"\nunits = "SI"\n[fluid]\nsg = 1\nviscosity = 1\nvapor_pressure = 2\n[flow]\nnormal = 60
[suction]\npressure = "0 kPag"\nelevation = 0\n[discharge]\npressure = "0 kPag"\nelevation = 33.6
[driver]\npower = 30\nefficiency = 93"""


def curve_file(write, name, head=1.0, efficient=1.0, npshr=3, flow=1.0):
    rows = [f"{q * flow},{h * head},{100 * e * efficient},{npshr}" for q, h, e in zip(*CURVE.values(), strict=True)]
    return write(
        f"{name}.csv",
        "Impeller diameter,200,mm\nSpeed,2900,rpm\nQ (m3/h),H (m),Eff (%),NPSHR (m)\n" + "\n".join(rows[:300]),
    )


def test_a_trim_between_two_listed_impellers_takes_an_npshr_between_theirs(cli, write):
    points = list(zip(*CURVE.values(), strict=True))[:300]
    rows = [
        f"{size},{q * size / 200},{h * (size / 200) ** 2},{100 * e},{npshr}"
        for size, npshr in ((200, 3), (160, 5))
        for q, h, e in points
    ]
    path = write("a.csv", "Impeller (mm),Q (m3/h),H (m),Eff (%),NPSHR (m)\n" + "\n".join(rows))
    best = cli("select", write("s.toml", CASE), path, "--json").json[0]
    assert best["npshr"] == approx(3 + 2 * (200 - 200 * (37.2 / 50) ** 0.5) / 40, rel=1e-3)


def test_selection_ranks_and_says_why_not(cli, write):
    files = [
        curve_file(write, name, **more)
        for name, more in (
            ("poor", {"efficient": 0.8}),
            ("good", {}),
            ("low", {"head": 0.5}),
            ("thirsty", {"npshr": 11}),
            ("tiny", {"flow": 0.2}),
        )
    ]
    run = cli("select", write("s.toml", CASE), *files, write("broken.csv", "nothing"), "--json", "--price", 0.1)
    assert (run.status, "broken.csv" in run.err) == (2, True)
    by_name, ratio = {each["name"]: each for each in run.json}, (37.2 / 50) ** 0.5
    assert [each["name"] for each in run.json if each["rank"]] == ["good", "poor"]
    assert [by_name["good"][key] for key in ("impeller_diameter", "cost")] == approx(
        [200 * ratio, 876 * drawn(60, 33.6, 60 / ratio)], rel=1e-4
    )
    for name, words in (("low", "Too little head"), ("thirsty", "npsh_margin"), ("tiny", "Too small")):
        assert words in by_name[name]["ruled_out"]
    assert "xl/charts/chart1.xml" in parts_of("reports/S-selection.xlsx")
    assert cli("select", "s.toml", files[1], "--by", "speed", "--json").json[0]["speed"] == approx(
        2900 * ratio, rel=1e-5
    )


def test_selection_corrects_for_viscosity(cli, write):
    thin, thick = (
        cli(
            "select",
            write("s.toml", CASE.replace("viscosity = 1", f"viscosity = {cp}")),
            curve_file(write, "a"),
            "--json",
        ).json[0]
        for cp in (1, 100)
    )
    factors = xlpump.viscosity_factors(110 * thick["ratio"], 37.9 * thick["ratio"] ** 2, 2900, 1, 100, units="SI")
    assert thick["ratio"] > thin["ratio"]
    assert thick["efficiency"] == approx(efficiency(60 / thick["ratio"] / factors[1]) * factors[3], rel=1e-4)


def test_the_spread_and_the_chances_follow_the_ranges():
    # NPSHA is the level + 10.139 m and must reach 13.2 m, which a level under 3.061 m doesn't give.
    ranges = {"suction_elevation": [0, 10], "discharge_elevation": [34.9, 35.1]}
    result = uncertainty_study(circuit(pump={"curve": CURVE, "npshr": 12}, uncertainty=ranges))
    assert result.chances["npsh_margin"]["fail"] == approx(0.3061, abs=0.001)
    assert result.chances["rated_duty"]["fail"] == approx(0.5, abs=0.01)
    assert result.spreads["flow"].percentiles[1:4] == approx(
        [((15 + level) / 0.002) ** 0.5 / 3600 for level in (0.5, 5, 9.5)], rel=2e-3
    )
    assert result.spreads["flow"].influence["suction_elevation"] > 0.99


def test_samples_with_no_operating_point_are_counted():
    result = uncertainty_study(circuit(static=45, pump={"curve": CURVE}, uncertainty={"curve_tolerance": "20 %"}))
    assert (result.no_operating_point, result.chances["dead_head"]["fail"]) == approx((0.25, 0.25), abs=0.001)


@pytest.mark.parametrize(
    "settings",
    [
        {"pump": [{"curve": CURVE, "speed": 2900}] * 2, "arrangement": "parallel"},
        {"pump": {"curve": CURVE, "speed": 2900}},
        {"pump": {"displacement": "1 L", "speed": 1700, "relief_pressure": 900}},
    ],
)
def test_a_range_with_no_width_gives_the_plain_result(settings):
    case = circuit(
        fluid={"viscosity": 50},
        uncertainty={"viscosity": [50, 50], "suction_pressure": ["0 kPag"] * 2, "samples": 100},
        **settings,
    )
    assert uncertainty_study(case).spreads["flow"].percentiles == approx([Case(case).operating_point().flow / 3600] * 5)


def test_the_report_is_seeded_and_repeatable(cli, write):
    def run(more=""):
        return cli(
            "report", write("a.toml", (DATA / "tower-feed.toml").read_text() + more), "--uncertainty", "--json"
        ).json[0]["uncertainty"]

    assert run() == run() != run("seed = 7")
    assert "Matters most" in cell_values("reports/P-001.xlsx").values()
    assert "needs ranges" in cli("report", write("b.toml", CASE), "--uncertainty").err


def test_a_temperature_range_that_would_do_nothing_is_refused():
    with pytest.raises(xlpump.InputError, match="change nothing"):
        uncertainty_study(circuit(uncertainty={"temperature": [10, 50]}))


def test_behind_a_control_valve_the_flow_at_its_stated_opening_spreads():
    valve = {"equipment": [{"kind": "control_valve", "drop": "10 m"}]}
    case = circuit(pump={"curve": parabola(50, 0.001, 150)}, discharge=valve, uncertainty={"suction_elevation": [3, 7]})
    spreads = uncertainty_study(case).spreads
    assert spreads["flow"].percentiles == approx([100 / 3600] * 5)
    # 50 - 0.001 Q² = static + 0.001 Q², with the static head from 28 to 32 m.
    assert spreads["flow_at_stated_opening"].percentiles[::2] == approx(
        [(rise / 0.002) ** 0.5 / 3600 for rise in (18, 20, 22)], rel=1e-3
    )
