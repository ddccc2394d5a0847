"""What a stated figure holds for: which flow, which pump, which liquid and which temperature."""

import numpy as np
import pytest
from support import RHO, G, by_name, cell_values, checks_of, circuit, example, parabola, reported, workbook

import xlpump
from xlpump.circuit.assessment import Assessment
from xlpump.circuit.studies.energy import Profile, energy_study
from xlpump.circuit.studies.uncertainty import uncertainty_study
from xlpump.readers.cases.case_file import read_case
from xlpump.readers.curves.curve_file import read_curves
from xlpump.readers.logs.profile import load_profile

approx = pytest.approx
HEADS = {"flow": [0, 50, 100, 150], "head": [50, 47.5, 40, 27.5]}
FULL = {**HEADS, "efficiency": [0, 60, 80, 70], "npshr": [2, 2.5, 4, 8]}
GEAR = {"type": "gear", "displacement": "0.25 L/rev", "speed": 1000, "efficiency": 70}  # 15 m³/h
NPSHA_AT_THE_SURFACE = (101_325 - 2000) / (RHO * G)


def statuses(case, *names):
    checks = checks_of(case)
    return [checks[name].status for name in names]


def test_a_displacement_pump_is_checked_at_what_it_delivers_even_with_no_system_curve():
    sides = {"suction": {"elevation": 0}, "discharge": {"pressure": "20 barg", "elevation": 0, "equipment": []}}
    case = circuit(flow=10, pump=GEAR, duty={"at_nozzles": True}, driver={"power": 11}, **sides)
    assert Assessment(case).ratings[0].max_power == approx(15 / 3600 * 20e5 / 0.7)
    assert statuses(case, "motor_load") == ["fail"]


def test_a_displacement_pumps_casing_takes_the_pressure_at_its_delivery():
    case = circuit(static=0, friction=50, flow=10, pump={**GEAR, "casing_design_pressure": "10 barg"})
    assert Assessment(case).ratings[0].max_discharge_pressure == approx(101_325 + (5 + 50 * 1.5**2) * RHO * G)
    assert statuses(case, "casing_pressure") == ["fail"]


@pytest.mark.parametrize(("npshr", "efficiency", "used"), [(6, 50, (6, 0.5)), (1, 90, (4, 0.8))])
def test_the_worse_of_a_stated_figure_and_the_curves_counts(npshr, efficiency, used):
    (duty,) = Assessment(circuit(pump={"curve": FULL, "npshr": npshr, "efficiency": efficiency})).rated.duties
    assert (duty.npshr, duty.efficiency, duty.power) == approx((*used, 100 / 3600 * 40 * RHO * G / used[1]))


@pytest.mark.parametrize(("npshr", "status"), [(3, "warn"), (14, "fail")])
def test_a_figure_for_the_duty_says_nothing_of_a_pump_that_runs_further_out(npshr, status):
    pump = {"curve": HEADS, "npshr": npshr, "efficiency": 70}
    case = circuit(friction=2.5, flow=50, pump=pump, driver={"power": 90})  # it runs out to 100 m³/h
    assert np.isnan([Assessment(case).operating.duties[0].npshr, Assessment(case).operating.duties[0].power]).all()
    assert statuses(case, "npsh_margin", "motor_load") == [status, "warn"]


@pytest.mark.parametrize(("npshr", "status"), [(17, "pass"), (19, "fail")])
def test_a_pump_in_series_has_the_npsh_that_the_one_before_it_gives(npshr, status):
    pumps = [{"curve": parabola(10, 0.0005, 120), "npshr": 2}, {"curve": HEADS, "npshr": npshr}]
    case = circuit(static=35, pump=pumps, arrangement="series")
    assert Assessment(case).rated.inlets[1].usable_npsha == approx(NPSHA_AT_THE_SURFACE + 5 + 5)
    assert statuses(case, "npsh_margin") == [status]


@pytest.mark.parametrize("arrangement", ["series", "parallel"])
def test_unlike_pumps_without_curves_have_no_known_shares(arrangement):
    case = circuit(
        pump=[{"efficiency": 70}, {"efficiency": 70, "stages": 6}], arrangement=arrangement, driver={"power": 37}
    )
    assert np.isnan([duty.power for duty in Assessment(case).rated.duties]).all()
    assert statuses(case, "motor_load") == ["not_checked"]


def test_the_duty_is_also_held_to_the_lowest_level():
    check = checks_of(circuit(static=28, pump={"curve": HEADS}, suction={"min_elevation": 1}))["rated_duty"]
    assert (check.status, "takes 42 m" in check.message) == ("fail", True)


def test_a_lowest_level_beyond_its_range_still_counts():
    def lowest(level):
        case = circuit(suction={"min_elevation": level}, uncertainty={"suction_elevation": [3, 7]})
        return uncertainty_study(case).spreads["npsha"].percentiles[2] - NPSHA_AT_THE_SURFACE

    assert [lowest(1), lowest(3)] == approx([1, 5], abs=0.01)


def test_a_curve_for_this_liquid_keeps_its_power_through_a_report(cli, write):
    curve = (
        "[[pump]]\nviscosity_correction = false\ncurve = {flow = [0, 100, 150], head = [50, 40, 28], power = [8, 13,"
        " 15]}"
    )
    text = 'units = "SI"\n[fluid]\nsg = 0.8\n[flow]\nnormal = 100\n[duty]\nhead = 40\n' + curve
    for source in (write("a.toml", text), "reports/a.xlsx"):
        (got,) = cli("report", source, "--json", "-o", "again" if isinstance(source, str) else "reports").json
        assert [got["rated"]["brake_power"], got["pumps"][0]["max_power"]] == approx([13, 15], rel=1e-3)


@pytest.mark.parametrize(
    ("above", "power"),
    [
        ("SG,0.8\n", "Power (kW)"),
        ("Specific gravity: 0.8\n", "Power (kW)"),
        ("Density,799.213,kg/m3\n", "Power (kW)"),
        ("Speed,1780,rpm,SG,0.80\n", "Power (kW)"),
        ("SG 15°C = 0.80\n", "Power (kW)"),
        ("", "Power (kW) @ SG 0.8"),
    ],
)
def test_a_files_specific_gravity_is_that_of_its_power_and_pressure(write, above, power):
    (vendor,) = read_curves(write("a.csv", f"{above}Flow (m3/h),Pressure (bar),{power}\n0,4,8\n100,3,12"))
    assert vendor.curves.power.values == approx([10_000, 15_000])
    assert vendor.curves.head.values[0] == approx(4e5 / (0.8 * RHO * G))


@pytest.mark.parametrize("above", ["Stages,2", "No. of stages: 2"])
def test_a_files_stages_scale_its_curve(write, above):
    path = write("a.csv", f"{above}\nFlow (m3/h),Head (m)\n0,50\n150,30")
    assert Assessment(circuit(pump={"curve": str(path), "stages": 6})).ratings[0].shutoff_head == approx(150)


def test_a_curves_ignored_columns_are_named(cli, write):
    write("a.csv", "GPM,TDH (ft),P1 (kW),P2 (kW)\n0,200,33,30\n1500,120,66,60")
    case = write("a.toml", example("column-bottoms").read_text().replace("[[pump]]", '[[pump]]\ncurve = "a.csv"'))
    assert read_curves(case.with_suffix(".csv"))[0].curves.power.values.tolist() == [30_000, 60_000]
    for run in (cli("report", case), cli("select", example("column-bottoms"), "a.csv")):
        assert "a.csv: ignored columns: 'P1 (kW)'" in run.err


@pytest.mark.parametrize("heading", ["SG @ 15°C", "S.G. at 60 F", "SG (15 °C)", "SG 60/60 °F", "Density @ 15 C (t/m3)"])
def test_a_property_stated_at_another_temperature_is_refused(cli, write, heading):
    path = write("a.csv", f"Tag,Temp (°C),{heading},Flow (m3/h),Head (m)\nP-1,20,0.9,10,50\nP-2,300,0.9,10,50")
    run = cli("report", path, "--json")
    assert [each["fluid"]["sg"] for each in run.json] == approx([0.9], rel=2e-3)
    assert "row 3, column C" in run.err
    assert "not the pumping temperature" in run.err
    assert cli("report", path, "--column", f"{heading}=sg").status == 0


def test_a_heading_for_another_condition_is_not_the_dutys(cli, write):
    path = write("a.csv", "Tag,Flow (m3/h),Head @ shutoff (m),Head @ rated flow (m),SG @ P.T.\nP-1,10,60,50,0.9")
    (got,) = cli("report", path, "--json").json
    assert (got["rated"]["head"], got["fluid"]["sg"]) == approx((50, 0.9))


def test_a_suction_lift_is_below_the_pump(cli, write):
    heads = "Tag,SG,Vapor pressure (kPa),Flow (m3/h),Suction pressure (barg),Suction lift (m),Head (m)"
    run = cli("report", write("a.csv", f"{heads}\nP-1,1,2,50,ATM,5,30\nP-2,1,2,50,0,-5,30"), "--json")
    assert [each["rated"]["npsha"] for each in run.json] == approx([NPSHA_AT_THE_SURFACE - 5])
    assert "a negative lift is ambiguous" in run.err


def test_a_fraction_among_percentages_of_margin_is_refused():
    with pytest.raises(xlpump.InputError, match="fraction or a percentage"):
        xlpump.rated_flow(100, [0.1, 10])
    assert xlpump.rated_flow(100, [0, 10]) == approx([100, 110])


def test_a_forms_efficiency_is_in_percent_unless_the_cell_multiplies(cli, tmp_path):
    rows = [["{{pump_efficiency}} {{pump_efficiency_unit}}", *["{{pump_efficiency}}"] * 2, "{{pump_efficiency|%}}"]]
    form = workbook(tmp_path / "form.xlsx", rows, formats={"C1": "0%", "D1": "0%"})
    cli("report", example("column-bottoms"), "--template", form)
    assert list(cell_values("reports/P-101.xlsx").values()) == ["70 %", approx(70), approx(0.7), approx(0.7)]


def test_an_energy_study_counts_hours_short_of_npsh_or_of_minimum_flow():
    pump = {"curve": FULL, "count": 2, "min_flow": 20}
    driver = {"type": "Electric motor, air-cooled"}
    case = circuit(
        static=25,
        friction=1,
        pump=pump,
        arrangement="parallel",
        suction={"elevation": -5},
        driver=driver,
        discharge={"elevation": 20},
    )
    # NPSHA is 5.1 m. Two pumps at 70 m³/h each have enough, and one at 140 has not. At 30 m³/h two are below 20 each.
    study = energy_study(case, Profile(np.array([140, 30]) / 3600, np.array([5000.0, 2000.0])))
    hours = {each.name: (each.hours_short_of_npsh, each.hours_below_min_flow) for each in study.options}
    assert (hours["throttle"], hours["staging"]) == ((0, 2000), (5000, 0))
    assert any("Staging" in note and "lacks its NPSH margin for 5,000 hours" in note for note in study.notes)


@pytest.mark.parametrize("heading", ["% of the year", "% of time", "Time (%)", "Share (%)", "Percent", "Hours (%)"])
def test_shares_of_the_year(write, heading):
    profile = load_profile(write("a.csv", f"Flow (m3/h),{heading}\n30,25\n80,75"), circuit())
    assert profile.hours == approx([2190, 6570])


def test_a_days_hours_are_not_passed_off_as_a_year(write):
    assert "only 24" in load_profile(write("a.csv", "Flow (m3/h),Hours\n30,8\n80,16"), circuit()).notes[0]


def test_megalitres_are_not_millilitres():
    with pytest.raises(xlpump.InputError, match="mega or milli"):
        xlpump.convert_units(1, "ML", "m3")


def described(write, above, **pump):
    path = write("a.csv", f"{above}\nFlow (m3/h),Head (m),Power (kW)\n0,50,10\n150,30,20")
    return Assessment(circuit(pump={"curve": str(path), **pump})).ratings[0]


@pytest.mark.parametrize(
    ("above", "pump", "ratio"),
    [
        ('Speed,"1,780",rpm', {"speed": 1480}, 1480 / 1780),
        ("Impeller,9.5,in,Speed,1780,rpm", {"speed": 1480}, 1480 / 1780),
        ("Speed,1780.5,rpm", {"speed": 1480}, 1480 / 1780.5),
        ("Pump speed,1780,rpm\nMotor speed,3560,rpm", {"speed": 1480}, 1480 / 1780),
        ("Max speed,2200,rpm\nImpeller eye diameter,8,in", {"speed": 1780, "impeller_diameter": "10 in"}, 1),
        ("Impeller diameter,250", {"impeller_diameter": 200}, 0.8),
        ("3x4-10 with 9-7/8 in impeller at 1780 rpm", {"impeller_diameter": "9 in", "speed": 1780}, 9 / 9.875),
        ("Impeller 9 7/8 in", {"impeller_diameter": "9 in"}, 9 / 9.875),
        ("Model X 4-stage pump on water of SG 1.0", {"stages": 4}, 1),
        ("For liquids above SG 1.2 consult the factory", {"curve_units": "sg=1"}, 1),
    ],
)
def test_what_a_file_says_of_its_curve_scales_it(write, above, pump, ratio):
    rating = described(write, above, **pump)
    assert (rating.shutoff_head, rating.max_power) == approx((50 * ratio**2, 20_000 * ratio**3))


@pytest.mark.parametrize(
    ("above", "pump", "asked_for"),
    [
        ("Tested at 1450 rpm and 1750 rpm", {"speed": 1480}, "curve_speed"),
        ("Speed,1780,furlongs\nSpeed,2950", {"speed": 1480}, "curve_speed"),
        ("SG,0.8\nSG,1.0", {}, "sg=1"),
    ],
)
def test_what_a_file_gives_two_of_is_asked_for(write, above, pump, asked_for):
    with pytest.raises(xlpump.InputError, match=asked_for):
        described(write, above, **pump)


def test_one_models_stages_are_not_the_next_ones(write):
    above = "Model,A\nStages,3\nQ (m3/h),H (m)\n0,9\n9,5\n\nModel,B"
    assert described(write, above, curve_name="B", stages=1).shutoff_head == approx(50)


def test_select_takes_curves_for_this_liquid_as_they_are(cli, write):
    write("a.csv", "Flow (m3/h),Head (m),Power (kW)\n0,50,8\n100,40,13\n150,28,15")
    text = (
        'units = "SI"\n[fluid]\nsg = 0.8\n[flow]\nnormal = 100\n[duty]\nhead = 40\n[[pump]]\nviscosity_correction ='
        " false"
    )
    assert cli("select", write("a.toml", text), "a.csv", "--json").json[0]["brake_power"] == approx(13, rel=1e-3)


def test_a_loss_that_is_not_understood_warns(cli, write):
    heads = "Tag,SG,Flow @ rated (m3/h),Suction pressure (barg),Discharge pressure (barg),Suction loss @ rated flow (m)"
    path = write("a.csv", f"{heads}\nP-1,1,110,0,3,2")
    assert "WARN unread_input" in cli("report", path).out
    (got,) = cli("report", path, "--json", "--column", "Suction loss @ rated flow (m)=ignore").json
    assert got["rated"]["flow"] == approx(110)


def test_the_rows_over_and_under_a_heading_qualify_it(cli, write):
    rows = [",,Shut-off,Electrical,Ambient", "Tag,Flow (m3/h),Head (m),Efficiency (%),Temp (C)", "P-1,10,60,93,40"]
    assert "no heading is known as a head" in cli("report", write("a.csv", "\n".join(rows))).err
    path = write("b.csv", "Tag,Flow (gpm),Head (ft),Temp (F),SG\n,,,,@ 60F\nP-1,10,60,400,0.9")
    assert "not the pumping temperature" in cli("report", path).err


@pytest.mark.parametrize(
    ("limits", "npshr", "status"),
    [
        ("", 4.2, "pass"),
        ('npsh_service = "hydrocarbon"', 4.2, "fail"),
        ('npsh_service = "general"', 3.9, "pass"),
        ('npsh_service = "boiler feed"', 3.9, "fail"),
        ('npsh_service = "boiler feed", npsh_ratio = 1.2', 3.9, "pass"),
    ],
)
def test_the_npsh_margin_of_a_service(write, limits, npshr, status):
    text = f"""units = "SI"
fluid.sg = 1
flow.normal = 50
duty = {{ head = 40, npsha = 5 }}
pump = [{{ npshr = {npshr} }}]
limits = {{ {limits} }}"""
    assert by_name(reported(read_case(write("a.toml", text))))["npsh_margin"]["status"] == status
