"""Building, changing and solving a case from Python."""

import json
import math
import shutil
import tomllib

import numpy as np
import pytest
from pytest import approx
from support import DATA, RHO, ROOT, G, example, named_values, parabola, tables

import xlpump
from xlpump import Case, InputError

ALL_EXAMPLES = sorted((ROOT / "examples").rglob("*.toml"))
CURVE = parabola(50, 0.001, 200)


@pytest.mark.parametrize("path", ALL_EXAMPLES, ids=lambda path: path.stem)
def test_a_result_is_what_the_terminal_prints_and_survives_a_round_trip(cli, path):
    (printed,) = cli("report", path, "--json").json
    case = xlpump.load_case(path)
    solved = xlpump.solve(case).to_dict()
    assert solved == {key: printed[key] for key in printed.keys() - {"file", "backups"}}
    again = xlpump.solve(Case.from_dict(json.loads(json.dumps(case.to_dict(), default=str))))
    assert again.to_dict() == solved


def test_the_attributes_have_the_jsons_names_and_the_cases_units():
    result = xlpump.solve(Case.from_dict(tables(pump={"curve": CURVE, "efficiency": 70, "npshr": 3})))
    assert (result.tag, result.units, result.minimum) == ("P-1", "SI", None)
    assert (result.rated.flow, result.rated.head, result.operating_point.flow) == approx((100, 40, 100))
    assert result.pumps[0].rated.power == approx(100 / 3600 * 40 * RHO * G / 0.7 / 1000)
    assert result.checks["npsh_margin"].limit == approx(3.6)
    assert result.governing.head.value == approx(40)


def test_a_check_with_nothing_to_judge_can_be_asked_for_and_a_misspelt_one_is_refused():
    checks = xlpump.solve(Case.from_dict(tables())).checks
    assert (checks["relief_valve"].applies, "relief_valve" in checks) == (False, False)
    with pytest.raises(InputError, match="Did you mean 'npsh_margin'"):
        checks["npsh_margins"]


def test_the_system_curve_and_the_operating_point_speak_the_same_units():
    case = xlpump.load_case(example("gasoline-pipeline"))
    point = case.operating_point()
    assert case.system_head(point.flow) == case.balance(point.flow).head == approx(point.head)
    assert case.normal_flow == approx(1000)
    assert Case.from_dict(tables()).system_head([0, 50, "27.7778 L/s"]) == approx([30, 32.5, 40], rel=1e-5)


def test_no_public_attribute_leads_to_the_model():
    def walk(value, depth):
        assert not type(value).__module__.startswith(("xlpump.circuit.model", "xlpump.circuit.solving", "xlpump.hyd"))
        if isinstance(value, dict | list | tuple):
            for each in value.values() if isinstance(value, dict) else value:
                walk(each, depth)
        elif depth and type(value).__module__.startswith("xlpump"):
            for name in (name for name in dir(value) if not name.startswith("_")):
                walk(getattr(value, name), depth - 1)

    case = xlpump.load_case(DATA / "tower-feed.toml")
    profile = xlpump.load_profile(DATA / "duty.csv", case)
    for each in (case, xlpump.solve(case), profile, xlpump.energy_study(case, profile)):
        walk(each, 4)


def test_a_profile_and_its_study_are_in_the_cases_units(write):
    curve = {**CURVE, "efficiency": [75] * len(CURVE["flow"])}
    case = Case.from_dict(tables(pump={"curve": curve}, driver={"efficiency": 90, "power": 15}))
    profile = xlpump.load_profile(write("duty.csv", "Flow (L/s),Hours\n27.7777,8000"), case)
    assert profile.flow == approx([100], rel=1e-5)
    throttled = xlpump.energy_study(case, profile).options[0]
    assert throttled.electric_power == approx([100 / 3600 * 40 * RHO * G / 0.75 / 0.9 / 1000], rel=0.005)


def test_a_program_that_builds_its_own_profile_still_runs():
    from xlpump.circuit.energy import Profile, energy_study

    case = xlpump.load_case(DATA / "tower-feed.toml")
    study = energy_study(case, Profile(np.array([0.01]), np.array([1000.0])))
    assert study.profile.flow == approx([36])


def test_a_change_is_as_if_the_file_had_been_edited(write):
    path = example("tank-transfer")
    case, text = xlpump.load_case(path), path.read_text()
    temperature = case.to_dict()["fluid"]["temperature"]
    edited = xlpump.load_case(write("edited.toml", text.replace(json.dumps(temperature), '"90 C"')))
    hot = xlpump.solve(case.changed({"fluid.temperature": "90 C"}))
    assert hot.to_dict() == xlpump.solve(edited).to_dict()
    assert hot.fluid.sg == approx(965.3 / RHO, rel=1e-3)  # steam tables
    assert case.to_dict() == tomllib.loads(text)


TWO = tables(
    pump=[{"name": "A"}, {"name": "B 2"}],
    arrangement="series",
    flows={"margin": 0.1},
    scenario=[{"name": "cold", "fluid": {"viscosity": 2}}],
)


@pytest.mark.parametrize(
    ("key", "value", "place"),
    [
        ("pump.A.speed", 1450, ("pump", 0, "speed")),
        ("pump.B 2.speed", 1450, ("pump", 1, "speed")),
        ("pump.2.speed", np.float64(1450), ("pump", 1, "speed")),
        ("pump[2].speed", np.int64(1450), ("pump", 1, "speed")),
        ("discharge.equipment.line.drop", 5, ("discharge", "equipment", 0, "drop")),
        ("discharge.equipment.drop", 5, ("discharge", "equipment", 0, "drop")),
        ("suction.pipe", [{"inside_diameter": 150, "length": 5}], ("suction", "pipe")),
        ("scenario.cold.fluid.viscosity", 3, ("scenario", 0, "fluid", "viscosity")),
        ("limits.npsh_ratio", 1.3, ("limits", "npsh_ratio")),
        ("flow.rated", 120, ("flow", "rated")),
        ("tag", "P-2", ("tag",)),
    ],
)
def test_any_value_is_reached_by_its_key(key, value, place):
    found = Case.from_dict(TWO).changed({key: value}).to_dict()
    for step in place:
        found = found[step]
    assert found == value


def test_none_removes_a_key_and_a_table_changes_only_its_own_keys():
    case = Case.from_dict(TWO).changed({"flow.margin": None, "fluid": {"sg": 0.8}})
    assert case.to_dict()["flow"] == {"normal": 100}
    assert case.to_dict()["fluid"] == {"sg": 0.8, "viscosity": 1, "vapor_pressure": 2}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fluid.temprature": 20}, "fluid.temprature: unknown key. Did you mean 'temperature'"),
        ({"fliud.sg": 1}, "Did you mean 'fluid'"),
        ({"npshr": 3}, "Another table has pump.npshr"),
        ({"pump.speed": 1450}, "pump.speed: the case has 2 of them"),
        ({"pump.AA.speed": 1450}, "pump.AA.speed: the case has none of that name. Did you mean 'A'"),
        ({"flow.normal": "3 bar"}, "flow.normal: got '3 bar'"),
        ({"flow.normal": math.nan}, "flow.normal: got nan"),
        ({"flow.normal.x": 1}, "flow.normal.x: normal is 100"),
        ({"flow": 5}, "flow: got 5"),
        ({"pump.A.kind": "rotory"}, "Did you mean 'rotary'"),
        ([("flow.normal", 5)], "it takes a dict"),
    ],
)
def test_a_wrong_key_or_value_is_named(changes, words):
    with pytest.raises(InputError) as refusal:
        Case.from_dict(TWO).changed(changes)
    assert words in str(refusal.value)


def test_a_case_keeps_its_own_copy_of_its_tables():
    given = tables(pump={"curve": {key: np.array(values) for key, values in CURVE.items()}})
    case = Case.from_dict(given)
    given["flow"]["normal"] = case.to_dict()["flow"]["normal"] = 1
    assert case.changed({}).normal_flow == approx(100)


def test_a_new_speed_scales_a_curve_only_where_the_curve_has_its_own():
    case = Case.from_dict(tables(pump={"curve": CURVE, "speed": 1500}))
    with pytest.warns(UserWarning, match='"pump.curve_speed": 1500'):
        case.changed({"pump.speed": 1350})
    slower = case.changed({"pump.speed": 1350, "pump.curve_speed": 1500})
    assert slower.operating_point().flow == approx(math.sqrt((50 * 0.81 - 30) / 0.002), rel=1e-4)


def test_a_changed_case_finds_its_curve_file_from_any_folder(tmp_path, monkeypatch):
    shutil.copytree(DATA, tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    case = Case.from_dict(tables(pump={"curve": "data/model-a.csv"}, flow=50))
    monkeypatch.chdir(ROOT)
    assert case.changed({"tag": "P-2"}).to_dict()["pump"] == [{"curve": str(tmp_path / "data" / "model-a.csv")}]


def test_a_workbooks_case_can_be_changed():
    case = xlpump.load_case(ROOT / "workbooks" / "pump-sizing.xlsx")
    level = case.to_dict()["discharge"]["elevation"]
    higher = xlpump.solve(case.changed({"discharge.elevation": level + 2}))
    assert higher.normal.head - xlpump.solve(case).normal.head == approx(2)


def test_a_report_is_written_and_someone_elses_file_is_kept(write, tmp_path):
    case, path = Case.from_dict(tables()), write("P-1.xlsx", "my own")
    with pytest.warns(UserWarning, match="P-1 backup.xlsx"):
        assert xlpump.write_report(case, tmp_path) == path
    assert named_values(path)["rated_head"] == approx(40)
    assert (tmp_path / "P-1 backup.xlsx").read_text() == "my own"
    with pytest.raises(InputError, match=r"must end in \.xlsx or \.pdf"):
        xlpump.write_report(case, tmp_path / "P-1.docx")


def test_a_plot_has_the_curves_in_the_cases_units():
    import matplotlib

    matplotlib.use("agg")
    (chart,) = xlpump.solve(Case.from_dict(tables(units="US", pump={"curve": CURVE}, friction=3.048))).plot().axes
    lines = {line.get_label(): line.get_xydata() for line in chart.lines}
    assert (lines["Pump"][0], lines["Operating point"][0]) == (approx([0, 50]), approx([100, 40]))
    assert chart.get_xlabel() == "Flow, gpm"
    assert len(xlpump.solve(xlpump.load_case(example("networks/cooling-water"))).plot().axes) == 2


def test_a_notebook_shows_the_figures_and_a_tag_as_text():
    html = xlpump.solve(Case.from_dict(tables(tag="<b>")))._repr_html_()
    assert ("&lt;b&gt;" in html, ">40<" in html, "NPSH margin" in html) == (True, True, True)
