"""The studies judge as the report does."""

import pytest
from scipy.interpolate import PchipInterpolator
from support import RHO, G, by_name, fault

approx = pytest.approx


def energy(cli, name):
    result = cli("energy", fault(name), fault("duty.csv"), "--json").json
    return {each["name"]: each for each in result["options"]}, " ".join(result["notes"])


def test_energy_takes_the_stated_npshr_and_efficiency(cli):
    (report,) = cli("report", fault("energy-stated"), "--json").json
    throttled = energy(cli, "energy-stated")[0]["throttle"]
    assert (by_name(report)["npsh_margin"]["status"], throttled["hours_short_of_npsh"]) == ("fail", 8000)
    shaft = 6000 * report["normal"]["brake_power"] + 2000 * report["rated"]["brake_power"]
    assert (throttled["kwh"], shaft / throttled["kwh"]) == approx((173_000, 0.94), rel=0.01)


def test_energy_looks_at_the_second_pump_in_series(cli):
    assert energy(cli, "energy-series")[0]["throttle"]["hours_short_of_npsh"] == 8000


def test_energy_counts_an_overload_and_says_so(cli):
    options, notes = energy(cli, "energy-overload")
    assert [options[name]["hours_motor_overloaded"] for name in ("throttle", "bypass")] == [0, 8000]
    assert "Bypass: a motor is above its rating for 8,000 hours" in notes


def test_hours_that_cant_be_checked_are_not_clean_hours(cli, write):
    text = fault("npshr-ends-short").read_text().replace("temperature=90", "temperature=20")
    log = write("log.csv", "Flow (m3/h),Hours\n40,5000\n58,3000")
    throttled = cli("energy", write("a.toml", text), log, "--json").json["options"][0]
    assert (throttled["hours_short_of_npsh"], throttled["hours_npsh_not_checked"]) == (None, 3000)


def test_the_trim_of_an_energy_study_serves_the_lowest_level(cli, write):
    text = fault("energy-overload").read_text().replace("elevation=0", "elevation=0\nmin_elevation=-5")
    log = write("log.csv", "Flow (m3/h),Hours\n45,5000")
    ratio = cli("energy", write("a.toml", text), log, "--json").json["trim_ratio"]
    cut = text.replace("speed=2950", f"speed=2950\ncurve_diameter=200\nimpeller_diameter={200 * ratio}")
    (report,) = cli("report", write("b.toml", cut), "--json").json
    assert report["pumps"][0]["rated"]["head"] == approx(15 + 4e5 / (998.16 * G), rel=1e-4)


def test_select_does_not_trim_a_trim(cli):
    got = {each["name"]: each for each in cli("select", fault("trim-of-a-trim"), fault("trims.csv"), "--json").json}
    assert all(each["ruled_out"] or each["impeller_diameter"] >= 0.75 * 260 - 1e-6 for each in got.values())
    assert got["trims: 200 mm"]["ruled_out"]


CASE = """units = "SI"\n[fluid]\nsg = 1\nviscosity = 1\nvapor_pressure = 2\n[flow]\nnormal = 58
[suction]\npressure = "0 barg"\nelevation = -3\n[discharge]\npressure = "6 barg"\nelevation = 0
equipment = [{ kind = "control_valve", drop = "1 bar" }]\n"""


def offer(write, name, npshr, efficiency=1.0):
    points = zip([0, 20, 40, 55, 70], [92, 90, 85, 78, 67], [0, 42, 62, 67, 63], npshr, strict=True)
    rows = [f"{flow},{head},{each * efficiency},{needed}" for flow, head, each, needed in points]
    return write(f"{name}.csv", "\n".join(["Flow (m3/h),Head (m),Efficiency (%),NPSHR (m)", *rows]))


def test_select_ranks_what_is_known_above_what_is_not(cli, write):
    files = [
        offer(write, "silent", [""] * 5, 1.1),
        offer(write, "ends high", [3, 4, 5, 7, ""], 1.1),
        offer(write, "ends low", [1, 1, 2, 3, ""], 1.05),
        offer(write, "known", [1, 1, 2, 3, 4]),
    ]
    got = cli("select", write("a.toml", CASE), *files, "--json").json
    assert [(each["name"], each["rank"]) for each in got] == [
        ("known", 1),
        ("silent", 2),
        ("ends low", 3),
        ("ends high", None),
    ]


def test_select_fits_the_duty_that_governs(cli, write):
    text = CASE.replace("6 barg", "4 barg") + '[[scenario]]\nname = "light"\nfluid.sg = 0.8'
    (got,) = cli("select", write("a.toml", text), offer(write, "a", [1] * 5), "--json").json
    needed = 3 + (4e5 / 0.8 + 1e5) / (RHO * G)
    assert PchipInterpolator([0, 20, 40, 55, 70], [92, 90, 85, 78, 67])(58 / got["ratio"]) * got[
        "ratio"
    ] ** 2 == approx(needed)


def test_a_given_vapor_pressure_follows_a_range_of_temperature(cli):
    (got,) = cli("report", fault("uncertain-temperature"), "--uncertainty", "--json").json
    # NPSHA falls to 4.6 m at 85 °C, and the range is 60 to 95 °C.
    assert got["uncertainty"]["checks"]["npsh_margin"]["fail"] == approx(10 / 35, abs=0.01)


def test_the_chances_cover_the_scenarios_and_leave_them_their_own_values(cli, write):
    text = fault("uncertain-temperature").read_text() + '[[scenario]]\nname = "other"\n'
    texts = [text + "suction.elevation = -1.5", text + 'fluid.temperature = 20\nfluid.vapor_pressure = "2.3 kPa"']
    chances = [cli("report", write("a.toml", each), "--uncertainty", "--json").json[0]["uncertainty"] for each in texts]
    # 1.5 m lower, NPSHA is 4.6 m at 77.7 °C.
    assert [each["checks"]["npsh_margin"]["fail"] for each in chances] == approx([17.3 / 35, 10 / 35], abs=0.01)


def test_select_leaves_enough_impeller_to_fill_the_line(cli, write):
    pipes = "{ inside_diameter = 100, length = 1, end_elevation = 77 }, { inside_diameter = 100, length = 1 }"
    text = CASE.split("[discharge]")[0] + f'[discharge]\npressure = "0 barg"\nelevation = 70\npipe = [{pipes}]'
    (got,) = cli("select", write("a.toml", text.replace("58", "20")), offer(write, "a", [1] * 5), "--json").json
    # The duty takes 73 m, and the ridge 80 m of the 92 m at shutoff.
    assert (got["ruled_out"], got["ratio"]) == (None, approx((80 / 92) ** 0.5, abs=1e-3))


def test_a_cut_takes_the_npshr_of_the_nearest_listed_impeller(cli, write):
    rows = [
        f"{size},{flow * size / 250},{head * (size / 250) ** 2},{npshr}"
        for size, npshr in ((250, 2), (220, 7))
        for flow, head in ((0, 110), (60, 100), (90, 80))
    ]
    path = write("t.csv", "\n".join(["Impeller (mm),Flow (m3/h),Head (m),NPSHR (m)", *rows]))
    got = cli("select", write("a.toml", CASE.replace("6 barg", "5 barg")), path, "--json").json
    assert ["npsh_margin" in each["ruled_out"] for each in got] == [True, True]


def test_an_option_that_cant_fill_the_line_serves_no_hours(cli, write):
    pipes = "{ inside_diameter = 100, length = 1, end_elevation = 60 }, { inside_diameter = 100, length = 1 }"
    valve = '{ kind = "control_valve", drop = "1 bar", after_pipe = 2 }'
    text = (
        fault("energy-overload")
        .read_text()
        .replace("3 barg", "0 barg")
        .replace('{kind="line",drop="1 bar"}]', f"{valve}]\npipe = [{pipes}]")
    )
    options = cli("energy", write("a.toml", text), fault("duty.csv"), "--json").json["options"]
    assert {each["name"] for each in options if each["unserved_hours"]} == {"trim", "variable_speed"}


def test_the_spread_of_npsh_is_at_the_corner_that_governs(cli, write):
    text = (
        fault("high-level-runout")
        .read_text()
        .replace("max_elevation=7", "")
        .replace("elevation=14", "elevation=14\nmin_elevation=11")
    )
    (got,) = cli(
        "report", write("a.toml", text + "[uncertainty]\nroughness = [0.046, 0.046]"), "--uncertainty", "--json"
    ).json
    assert (
        f"NPSHR of {got['governing']['npsha']['value'] - got['uncertainty']['results']['npsh_margin']['min']:.4g} m"
        in by_name(got)["npsh_margin"]["message"]
    )
