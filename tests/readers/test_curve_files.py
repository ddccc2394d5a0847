"""Curve files in the shapes that vendors and tools write. The figures are made up."""

import math

import numpy as np
import pytest
from support import RHO, ROOT, G, cell_values, checks_of, circuit, workbook

from xlpump import Case, InputError
from xlpump.readers.curves.curve_file import read_curves
from xlpump.units import System

approx = pytest.approx
POINTS = [(0, 50), (50, 47.5), (100, 40), (150, 27.5)]


def points_of(vendor, quantity="head"):
    curve = getattr(vendor.curves, quantity)
    return np.column_stack([curve.flows * 3600, curve.values])


@pytest.mark.parametrize(
    "content",
    [
        "Flow (m3/h),Head (m)\n0,50\n50,47.5\n100,40\n150,27.5",
        "Model X\n\nH [m];Q [m³/h]\n27,5;150\n40;100\n47,5;50\n50;0\nTested on water",
        "Capacity\tTDH\nm3/h\tm\n0\t50\n50\t47.5\n\n100\t40\n150\t27.5",
        "# Q (m3/h)   H (m)\n  0    50\n 50    47.5\n100    40\n150    27.5",
        "Q - m3/hr,0,50,100,150\nH - m,50,47.5,40,27.5",
        "Flow,Head\n0 m3/h,50 m\n50 m3/h,47.5 m\n100 m3/h,40 m\n150 m3/h,27.5 m",
        f"Vdot_m3ph;p_bar;degree;sector\n0;{50 * RHO * G / 1e5};2;all\n"
        + "\n".join(f"{q};{h * RHO * G / 1e5}" for q, h in POINTS[1:]),
    ],
)
def test_one_curve_in_many_shapes(write, content):
    (vendor,) = read_curves(write("a.csv", content))
    assert points_of(vendor) == approx(np.array(POINTS))


def test_a_bare_digitiser_export_needs_its_units(write):
    path = write("a.csv", "-0.2, 50\n100, 40\n50, 47.4\n50, 47.6\n150, 27.5")
    with pytest.raises(InputError, match="no unit"):
        read_curves(path)
    assert points_of(read_curves(path, "SI")[0]) == approx(np.array(POINTS))


def test_a_digitiser_export_with_trims_and_columns_of_unequal_length(write):
    content = """260_1_headxflow,,230_1_headxflow,,260_1_effxflow,,260_1_npshxflow,
X,Y,X,Y,X,Y,X,Y
3,33.7,3,25,7,30,5,2
20,28,25,12,20,47,30,3.5
35,13,,,31,40,,
10,32.7,,,,,,"""
    large, small = read_curves(write("a.csv", content), system=System.SI)
    assert (large.name, small.name, small.curves.efficiency) == ("260_1", "230_1", None)
    assert points_of(large) == approx(np.array([(3, 33.7), (10, 32.7), (20, 28), (35, 13)]))
    assert points_of(large, "efficiency") == approx(np.array([(7, 0.3), (20, 0.47), (31, 0.4)]))


@pytest.mark.parametrize(
    "content",
    [
        "Flow (m3/h),Head 250 mm (m),Head 200 mm (m)\n0,50,32\n100,40,22\n150,27.5,",
        "Impeller (mm),Flow (m3/h),Head (m)\n250,0,50\n,100,40\n,150,27.5\n200,0,32\n,100,22",
        "Impeller 250 mm,,Impeller 200 mm,\nQ (m3/h),H (m),Q (m3/h),H (m)\n0,50,0,32\n100,40,100,22\n150,27.5,,",
        (
            "Impeller diameter: 250 mm\nQ (m3/h),H (m)\n0,50\n100,40\n150,27.5\n\nImpeller diameter: 200 mm\nQ (m3/h),H"
            " (m)\n0,32\n100,22"
        ),
    ],
)
def test_several_trims_in_one_file(write, content):
    path = write("a.csv", content)
    assert [(each.diameter, each.curves.head.values.tolist()) for each in read_curves(path)] == [
        (0.25, [50, 40, 27.5]),
        (0.2, [32, 22]),
    ]
    assert Case(
        circuit(static=12, pump={"curve": str(path), "impeller_diameter": 200})
    ).operating_point().flow == approx(100)
    with pytest.raises(InputError, match="curve_name"):
        circuit(pump={"curve": str(path)})


def test_the_files_speed_scales_the_curve_to_the_pumps(write):
    path = write("a.csv", "Speed: 1450 rpm\nQ (m3/h),H (m)\n0,12.5\n25,11.875\n50,10\n75,6.875")
    assert Case(circuit(pump={"curve": str(path), "speed": 2900})).operating_point().flow == approx(100)


def test_a_head_labelled_in_feet_that_is_metres(tmp_path):
    rows = [
        [flow, head, flow / 3600 * head * RHO * G / efficiency * 100 / 745.7, efficiency, 4]
        for flow, head, efficiency in ((900, 30, 80), (700, 36, 84), (400, 41, 70))
    ]
    path = workbook(
        tmp_path / "a.xlsx",
        [["Impeller Diameter", 400, "mm"], ["Revolutions", 1450, "rpm"], ["Name", "Test pump"]],
        Data=[["Flow Rate", "Head", "Power", "Efficciency", "Required NPSH"], ["m3/h", "ft", "HP", "%", "m"], *rows],
    )
    with pytest.raises(InputError, match="head is labelled ft but fits m"):
        read_curves(path)
    (vendor,) = read_curves(path, "head=m")
    assert (vendor.name, vendor.speed * 60, vendor.diameter, vendor.curves.head.values.tolist()) == (
        "Test pump",
        approx(1450),
        0.4,
        [41, 36, 30],
    )


def test_epanet_curves_are_read_as_epanet_reads_them(write):
    content = """[PUMPS]\n 7 a b HEAD 1 ;\n 8 a b HEAD 2 PATTERN 3\n 9 a b HEAD 2\n 10 a b HEAD 3
[CURVES]\n;PUMP: three points\n 1 0 100.\n 1 2000. 90.\n 1 4000. 60.\n 2 0 80\n 2 10 75\n 2 20 65\n 2 30 40\n 3 500 60
 E1 0 0\n E1 10 60\n E1 20 55\n TANK 1 0\n TANK 2 99
[ENERGY]\n Pump 8 Efficiency E1\n Pump 9 Efficiency E1\n[OPTIONS]\n Units GPM"""
    three, many, one = read_curves(write("a.inp", content))
    gpm = 231 * 0.0254**3 / 60
    assert three.curves.head(3000 * gpm) / 0.3048 == approx(100 - 10 * 1.5 ** math.log2(4), rel=1e-5)
    assert (many.name, many.curves.efficiency.values.tolist()) == ("pump 8, 9", [0, 0.6, 0.55])
    assert one.curves.head(np.array([0, 500, 1000]) * gpm) / 0.3048 == approx([80, 60, 0], abs=1e-9)


def test_a_fit_smooths_digitised_points():
    flows = np.linspace(0, 150, 31)
    curve = {"flow": flows.tolist(), "head": (50 - 0.001 * flows**2 + 0.3 * (-1) ** np.arange(31)).tolist()}
    assert Case(circuit(pump={"curve": curve, "curve_fit": 2})).operating_point().flow == approx(100, rel=1e-3)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("0,50\n50,TBC\n100,40", "row 3, column B"),
        ("0,50\n100,40\nTBC,30", "row 4, column A"),
        ("0,50\n,45\n100,40", "row 3, column A"),
        ("0,50\n50,47,5\n100,40", "slipped"),
        ("0,50\n50,47\n0,30\n50,28", "two different values"),
        ("\n".join(f"{n},50" for n in range(2001)), "limit of 2,000 points"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_points_are_named(write, rows, words):
    with pytest.raises(InputError, match=words):
        read_curves(write("a.csv", "Flow (m3/h),Head (m)\n" + rows))


@pytest.mark.parametrize(
    ("listed", "refusal"),
    [(1.23, None), (0.9, None), (1.341, "fits hp"), (0.7457, "balance is off"), (0.84, "balance is off")],
)
def test_listed_power_may_stray_further_on_the_safe_side(write, listed, refusal):
    rows = [
        f"{q},{h},{e},{listed * q / 3600 * h * RHO * G / e / 10}"
        for q, h, e in ((40, 50, 55), (80, 46, 70), (130, 35, 66))
    ]
    path = write("a.csv", "\n".join(["Q (m3/h),H (m),Efficiency (%),Power (kW)", *rows]))
    if refusal:
        with pytest.raises(InputError, match=refusal):
            read_curves(path)
    else:
        check = checks_of(circuit(pump={"curve": str(path)}, driver={"power": 90}))["motor_load"]
        assert (check.status, "vendor which is right" in " ".join(check.messages)) == ("warn", True)


CURVES = ROOT / "tests/data/curves"


def shutoffs(name):
    curves = read_curves(CURVES / name, system=System.SI)
    return [None if isinstance(each.outcome, str) else each.curves.head.values[0] for each in curves]


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("frequency-column.csv", [49.6, 40.2, 31.7]),
        ("bad-trim.csv", [48, None]),
        ("shared-npsh.csv", [49, 40]),
        ("comment-units.csv", [48]),
        ("nan.csv", [50]),
        ("test-bench-speeds.csv", [50 * (2958 / 2968) ** 2]),
        ("zero-efficiency-at-runout.csv", [50]),
        ("zero-power-at-shutoff.csv", [50]),
    ],
)
def test_what_vendors_files_really_hold(name, wanted):
    assert shutoffs(name) == approx(wanted)


def test_cv_is_metric_horsepower():
    assert read_curves(CURVES / "metric-hp.csv")[0].curves.power.values[0] == approx(7.1 * 735.49875)


@pytest.mark.parametrize("title", ["Model,B-400", "Pump B-400"])
def test_a_model_takes_no_fact_from_the_one_before(write, title):
    path = write("a.csv", (CURVES / "two-blocks.csv").read_text().replace("Model,B-400", title))
    pump = {"curve": str(path), "curve_name": title.removeprefix("Model,"), "speed": 1750, "impeller_diameter": 270}
    assert circuit(pump=pump).pumps[0].water_curves.head.values[0] == approx(62)


def test_facts_below_their_tables_stay_with_them(write):
    table = "Q (m3/h),H (m)\n0,{}\n50,10\nSpeed,{},rpm\n"
    curves = read_curves(write("a.csv", table.format(50, 2900) + table.format(12, 1450)))
    assert [(each.curves.head.values[0], each.speed * 60) for each in curves] == [
        (50, approx(2900)),
        (12, approx(1450)),
    ]


@pytest.mark.parametrize("rows", ["10,50\n30,46\n50,38\n12,40\n28,37\n45,31", "10,50\n50,38\n12,40\n45,31"])
def test_points_that_are_not_one_curve_are_never_fitted_as_one(write, rows):
    with pytest.raises(InputError, match="not one curve"):
        read_curves(write("a.csv", f"Q (m3/h),H (m)\n{rows}"))


def test_a_droop_and_a_saddle_are_one_curve(write):
    (vendor,) = read_curves(write("a.csv", "Q (m3/h),H (m)\n0,46\n10,50\n30,40\n40,44\n60,30"))
    assert len(points_of(vendor)) == 5


def test_select_ranks_the_sound_curve_names_the_other_and_shows_the_points(cli, write):
    path = write("a.csv", (CURVES / "bad-trim.csv").read_text().replace("Head (m)", "Lift (m)"))
    run = cli("select", CURVES / "duty.toml", path, "--column", "Lift=head", "--json")
    assert (run.status, "curve 160 mm" in run.err, [each["name"] for each in run.json]) == (2, True, ["a: 200 mm"])
    cells = cell_values("reports/T-1-selection.xlsx")
    assert {"a: 200 mm, as read", "Lift (m)", 48, 43, 35} <= set(cells.values())


def test_a_column_that_could_matter_warns_in_the_case(write):
    path = write("a.csv", "Q (m3/h),H (m),Point,Correction (m)\n0,50,1,0.9\n100,40,2,0.9\n150,27.5,3,0.9")
    check = checks_of(circuit(pump={"curve": str(path)}))["unread_input"]
    assert (check.status, "Correction" in check.message, "Point" in check.message) == ("warn", True, False)


TABLE = "Flow (m3/h),Head (m)\n0,50\n50,47.5\n100,40\n150,27.5"


def test_a_duty_under_the_table_is_no_point_of_the_curve(write):
    (vendor,) = read_curves(write("a.csv", f"{TABLE}\n\nDuty point\n80,43"))
    assert points_of(vendor) == approx(np.array(POINTS))


@pytest.mark.parametrize("heading", ["Input power", "Input power P1"])
def test_the_shafts_power_comes_before_an_input_power(write, heading):
    rows = "0,50,9,8\n100,40,17,15\n150,27.5,20,18"
    (vendor,) = read_curves(write("a.csv", f"Flow (m3/h),Head (m),{heading} (kW),Shaft power (kW)\n{rows}"))
    assert points_of(vendor, "power")[1] == approx([100, 15_000])
    assert [each.meaning for each in vendor.reading.columns] == ["flow", "head", "", "power"]


def test_a_later_row_of_units_counts_with_a_word_in_it(write):
    text = "Point,Flow (m3/h),Head (m)\n1,0,50\n2,50,47.5\nUnits,L/s,m\n3,27.7778,40\n4,41.6667,27.5"
    assert points_of(read_curves(write("a.csv", text))[0]) == approx(np.array(POINTS), rel=1e-5)


@pytest.mark.parametrize("banner", ["60 Hz - {} rpm", "{} rpm", "2-pole {} rpm"])
@pytest.mark.parametrize("headings_repeat", [True, False])
def test_a_speed_in_a_banner_holds_for_the_impellers_under_it(write, banner, headings_repeat):
    headings, points = TABLE.split("\n", 1)
    block = f"{headings}\n{points}" if headings_repeat else points
    parts = (f"{banner.format(rpm)}\nImpeller 219 mm\n{block}\nImpeller 190 mm\n{block}" for rpm in (2950, 3550))
    curves = read_curves(write("a.csv", f"{headings}\n" * (not headings_repeat) + "\n\n".join(parts)))
    found = [(round(each.speed * 60), round(each.diameter * 1000)) for each in curves]
    assert found == [(2950, 219), (2950, 190), (3550, 219), (3550, 190)]


def block(title, shutoff):
    return f"{title}\nFlow (m3/h),Head (m)\n0,{shutoff}\n100,{0.9 * shutoff}\n200,{0.6 * shutoff}\n\n"


@pytest.mark.parametrize(("model", "shutoff", "status"), [("BX 100", 75 * (26 / 30) ** 2, "pass"), ("CX", 92, "warn")])
def test_the_pumps_model_comes_before_its_impeller(write, model, shutoff, status):
    path = write("a.csv", block("Model,AX80\nImpeller,260,mm", 92) + block("Model,BX100\nImpeller,300,mm", 75))
    case = circuit(pump={"curve": str(path), "model": model, "impeller_diameter": 260})
    assert (case.pumps[0].water_curves.head.values[0], checks_of(case)["unread_input"].status) == (
        approx(shutoff),
        status,
    )


@pytest.mark.parametrize(
    ("name", "title", "shutoff", "status"),
    [
        ("a.csv", '"Acme 80-250, 2950 rpm, impeller 250 mm"', 85 * 0.92**2, "pass"),
        ("a.csv", '"Acme 80-250, impeller 250 mm, 2950 rpm"', 85 * 0.92**2, "pass"),
        ("a.csv", "Acme 80-250 D2=250 mm", 85 * 0.92**2, "pass"),
        ("a.csv", "Acme 80-250", 85, "pass"),
    ],
)
def test_an_impeller_in_a_title_is_used(write, name, title, shutoff, status):
    case = circuit(pump={"curve": str(write(name, block(title, 85))), "impeller_diameter": 230})
    assert case.pumps[0].water_curves.head.values[0] == approx(shutoff)
    assert checks_of(case)["unread_input"].status == status


@pytest.mark.parametrize(("model", "shutoff"), [("CP 80-250", 80 * 0.96**2), ("cp80-250h", 88)])
def test_a_model_with_a_suffix_is_another_model(write, model, shutoff):
    text = block("Model,CP 80-250\nImpeller,250,mm", 80) + block("Model,CP 80-250H\nImpeller,240,mm", 88)
    case = circuit(pump={"curve": str(write("a.csv", text)), "model": model, "impeller_diameter": 240})
    assert case.pumps[0].water_curves.head.values[0] == approx(shutoff)
    alone = circuit(pump={"curve": str(write("b.csv", block("Model,CP 80-250", 80))), "model": model})
    assert checks_of(alone)["unread_input"].status == ("warn" if model.endswith("h") else "pass")


def test_curves_at_shares_of_the_rated_speed(write):
    rows = (f"{share},{q * share / 100},{h * (share / 100) ** 2}" for share in (100, 90) for q, h in POINTS)
    text = "\n".join(["Rated speed,2950,rpm", "Speed (%),Flow (m3/h),Head (m)", *rows])
    assert [each.speed * 60 for each in read_curves(write("a.csv", text))] == approx([2950, 2655])
