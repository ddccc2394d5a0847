"""The report of a case."""

import re
import shutil
import subprocess

import pytest
from support import (
    DATA,
    EXAMPLES,
    RHO,
    ROOT,
    G,
    circuit,
    darcy_head,
    example,
    named_values,
    network_example,
    parabola,
    parts_of,
)

from xlpump.circuit.assessment import Assessment
from xlpump.readers.cases.case_file import read_case
from xlpump.reports.pdf import as_pdf, find_soffice
from xlpump.reports.pump_report import report_pages
from xlpump.results.result import Result
from xlpump.sheets.render import render

approx = pytest.approx
NETWORKS = sorted(ROOT.glob("examples/networks/*.toml"))
CURVE = {
    "flow": [0, 50, 100, 150],
    "head": [50, 47.5, 40, 27.5],
    "efficiency": [0, 60, 80, 70],
    "npshr": [2, 2.5, 4, 8],
}
PIPE = {"size": "4", "schedule": "40", "length": 30, "fittings": {"elbow_90": 3}}


def pages_of(case):
    return {page.title: page for page in report_pages(Result(Assessment(case)))}


def report(case):
    return render(list(pages_of(case).values()))


def rows_of(page):
    rows = {}
    for (row, _), entry in sorted(page.entries.items()):
        rows.setdefault(row, []).extend([] if entry.value is None else [entry.value])
    return [row for row in rows.values() if row]


def row_of(page, label):
    return next(row[1:] for row in rows_of(page) if row[0] == label)


def words_of(*pages):
    return " ".join(str(value) for page in pages for row in rows_of(page) for value in row)


@pytest.mark.parametrize("path", [*EXAMPLES, *NETWORKS, DATA / "tower-feed.toml"], ids=lambda path: path.stem)
def test_an_example_takes_six_pages_at_most(path):
    printed = [page for page in pages_of(read_case(path)).values() if not page.hidden]
    assert len(printed) <= 6
    assert all(page.one_page for page in printed)


@pytest.mark.skipif(not (find_soffice() and shutil.which("pdftotext")), reason="it needs LibreOffice and poppler")
def test_libreoffice_prints_six_pages_and_no_chart_data(write):
    pump = {"curve": parabola(50, 0.001, 150)}
    path = write("a.pdf", as_pdf(report(circuit(pump=pump, suction={"pipe": [PIPE]}, discharge={"pipe": [PIPE] * 5}))))
    *pages, _ = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, text=True).stdout.split("\f")
    titles = ["Pump data sheet", "Pressure balance", "Line calculation", "Pump and system curves", "Checks", "Inputs"]
    assert [page.strip().splitlines()[0] for page in pages] == titles
    assert "201 points are folded away" in pages[-1]


def test_a_long_sheet_is_cut_evenly_between_its_tables():
    page = pages_of(circuit(discharge={"pipe": [PIPE] * 33}))["Line calculation"]
    written = {row for row, _ in page.entries}
    assert page.breaks
    assert not written & set(page.breaks)
    assert min(end - start for start, end in zip((0, *page.breaks), (*page.breaks, page.row), strict=True)) > 20


def test_the_data_sheet_has_a_column_for_each_duty_and_marks_what_governs():
    scenarios = [{"name": "heavy", "fluid": {"sg": 1.3}}, {"name": "far", "discharge": {"elevation": 40}}]
    pump = {"efficiency": 50, "casing_design_pressure": "9 barg"}
    case = circuit(flows={"minimum": 20}, suction={"npsh_allowance": 1}, pump=pump, scenario=scenarios)
    page = pages_of(case)["Data sheet"]
    top = next(row for (row, _), entry in page.entries.items() if entry.value == "Operating conditions")
    assert row_of(page, "Operating conditions") == ["Minimum", "Normal", "Rated", "heavy", "far"]
    marked = [page.entries[top, column].value for (_, column), each in page.entries.items() if each.style == "governs"]
    assert marked == ["far", "heavy", "heavy"]
    assert row_of(page, "Lowest NPSHA, less allowance, m")[3] == approx(4 + 99_325 / (1.3 * RHO * G))
    assert "Casing design pressure 900.0 kPag" in words_of(page)


def test_what_the_vendor_owes_is_said_once_and_an_estimate_is_called_one():
    pages = pages_of(circuit())
    assert words_of(*pages.values()).count("vendor:") == 1
    assert "Ask the vendor" not in words_of(*pages.values())
    assert re.search(r"Likely power .* An estimate .* No check fails.* vendor: .*curve", words_of(pages["Data sheet"]))
    assert "Driver load" in words_of(pages["Checks"])


def test_a_check_is_a_row_of_figures_and_the_gravest_is_first():
    pages = pages_of(circuit(pump={"min_flow": 125}))
    first = rows_of(pages["Checks"])[[row[0] for row in rows_of(pages["Checks"])].index("Check") + 1]
    assert first[:6] == ["Minimum flow", approx(100), approx(125), "m³/h", approx(-0.2), "FAIL"]
    assert "Fails: Minimum flow." in words_of(pages["Data sheet"])


def test_the_pages_follow_the_display_table_and_the_named_results_do_not(write):
    settings = {"pump": {"curve": CURVE}, "discharge": {"pipe": [PIPE]}}
    plain, shown = circuit(**settings), circuit(**settings, display={"pressure": "bar", "flow": "L/s"})
    pages = pages_of(shown)
    assert row_of(pages["Data sheet"], "Flow, L/s")[0] == approx(100 / 3.6)
    assert row_of(pages["Pressure balance"], "Pump suction pressure") == approx([5 * RHO * G / 1e5] * 2)
    assert not re.search("kPa|m³/h", words_of(*(pages[name] for name in ("Data sheet", "Checks", "Chart data"))))
    named = named_values(path := write("a.xlsx", report(shown)))
    assert named["rated_suction_pressure"] == approx(101.325 + 5 * RHO * G / 1e3)
    assert named == named_values(report(plain)) | {"display_pressure": "bar", "display_flow": "L/s"}
    assert read_case(path).display == shown.display


def test_the_line_calculation_suggests_a_size_and_shades_what_is_over_its_guide():
    """100 m³/h runs at 3.38 m/s in 4 in, where it loses about 1 bar per 100 m, and at 1.49 m/s in 6 in."""
    page = pages_of(circuit(suction={"pipe": [PIPE]}, discharge={"pipe": [{**PIPE, "size": "8"}]}))["Line calculation"]
    assert row_of(page, "Suggested nominal size, in") == ["6", "6"]
    loss = darcy_head(100 / 3600, 0.10226, 100, 0.046e-3, 1e-3 / RHO) * RHO * G / 1000
    assert [each.value for each in page.entries.values() if each.style == "governs"] == approx([3.382, loss], rel=1e-3)


def test_a_pumps_own_driver_is_shown_and_read_back(write):
    pumps = [{"name": "main", "curve": CURVE}, {"name": "jockey", "curve": CURVE, "driver": {"power": 45}}]
    case = circuit(pump=pumps, arrangement="parallel", driver={"power": 30})
    assert re.search(r"Driver: Pump main.*Driver: Pump jockey", words_of(pages_of(case)["Data sheet"]))
    assert [pump.driver.power for pump in read_case(write("a.xlsx", report(case))).pumps] == [30e3, 45e3]


def test_a_plain_report_has_no_formulas_and_its_chart_marks_the_operating_point(write):
    parts = parts_of(write("a.xlsx", report(read_case(example("gasoline-pipeline")))))
    assert not any(b"<f>" in data for name, data in parts.items() if "worksheets/" in name)
    chart = parts["xl/charts/chart1.xml"].decode()
    assert "Operating point: 1,305 gpm" in chart
    assert "<v>1305.29" in chart
    # Excel shows the wrong thing without these, though LibreOffice doesn't.
    for element, count in {"delete": 2, "overlay": 3, "roundedCorners": 1, "smooth": 6, "varyColors": 1}.items():
        assert re.findall(rf'<{element} val="(\w+)"', chart) == ["0"] * count, element
    assert re.findall(r'<axPos val="(\w)"', chart) == ["b", "l"]


def test_a_full_curve_gains_charts_of_efficiency_power_and_npsh(write):
    charts = b"".join(
        data
        for name, data in parts_of(write("a.xlsx", report(circuit(pump={"curve": CURVE})))).items()
        if "charts/chart" in name
    )
    assert all(title in charts for title in (b"Efficiency", b"Brake power", b"NPSHA", b"NPSHR"))


def test_the_chart_has_the_system_curves_of_both_corners_and_the_scenarios(write):
    scenario = {"name": "fouled", "discharge": {"equipment": {"drop": "20 m"}}}
    case = circuit(pump={"curve": CURVE}, suction={"min_elevation": 3, "max_elevation": 8}, scenario=[scenario])
    chart = parts_of(write("a.xlsx", report(case)))["xl/charts/chart1.xml"].decode()
    ends = {}
    for series in chart.split("<ser>")[1:]:
        heads = re.findall(r"<v>([^<]*)", series.split("<yVal>")[1].split("</yVal>")[0])
        ends[re.search(r"<v>([^<]*)", series)[1]] = [float(heads[0]), float(heads[-1])]
    wanted = {"": (30, 52.5), ", most head": (32, 54.5), ", least head": (27, 49.5), ", fouled": (32, 77)}
    assert [ends[f"System{name}"] for name in wanted] == [approx(each) for each in wanted.values()]


def test_a_network_has_a_balance_for_each_destination_with_the_governing_one_first():
    rows = rows_of(pages_of(read_case(network_example("reflux")))["Pressure balance"])
    titles = [row[0] for row in rows if str(row[0]).startswith("To ") and row[0] != "To spare"]
    assert titles == ["To column, which governs", "To storage"]
    valves, discharges, heads = (
        [row[1:] for row in rows if row[0] == label]
        for label in ("+ Control valves", "Pump discharge pressure", "Head and differential pressure")
    )
    assert [row[1::2] for row in valves] == [approx([70, 100.8]), approx([199.51, 190.11], rel=2e-3)]
    assert discharges == [approx([593.26 - 101.325, 669.41 - 101.325], rel=2e-3)] * 2
    assert [row[::2] for row in heads] == [approx([54.273, 63.973], rel=2e-3)] * 2


@pytest.mark.parametrize("path", [*NETWORKS, *map(example, ("column-bottoms", "lube-oil"))], ids=lambda path: path.stem)
def test_every_balance_adds_up(path):
    total = []
    for label, *figures in rows_of(pages_of(read_case(path))["Pressure balance"]):
        if label in ("Origin pressure", "Delivery pressure"):
            total = figures
        elif str(label).startswith(("+ ", "− Line")):
            sign = 1 if label[0] == "+" else -1
            total = [sum_ + sign * each for sum_, each in zip(total, figures[1::2], strict=True)]
        elif label in ("Pump suction pressure", "Pump discharge pressure"):
            assert figures == approx(total, abs=1e-3)
    assert total


def test_a_scenario_that_governs_is_worked_through_on_its_own_liquid():
    rows = rows_of(pages_of(read_case(example("lube-oil")))["Pressure balance"])
    assert any('Rated flow in "cold start"' in row for row in rows)
    (exchanger,) = (row for row in rows if row[0] == "+ Exchangers")
    assert list(exchanger[-2:]) == approx([200e3 / (855 * 9.80665), 200 * 880 / 855])


def test_a_motor_is_shown_in_the_unit_of_its_standard():
    case = circuit(duty={"head": 60}, pump={"efficiency": 0.7}, display={"power": "hp"}, discharge=None)
    (needed,) = (row for row in rows_of(pages_of(case)["Data sheet"]) if "Driver needed, with margin" in row)
    at = list(needed).index("Driver needed, with margin")
    # 100 m³/h against 60 m at 70 % takes 23.3 kW, or 26.8 kW with 15 % to spare.
    assert list(needed[at + 1 : at + 3]) == [30, "kW"]


def test_a_network_has_a_column_for_each_scenario_and_does_not_repeat_like_pumps():
    pages = pages_of(read_case(network_example("cooling-water")))
    cooler = row_of(pages["Flows"], "E-2")
    assert (cooler[2], cooler[3]) == (approx(272.62, rel=2e-3), "closed")
    assert [chart.title for chart in pages["Curves"].charts] == [
        "Pumps A and B, each",
        "Pressure along the path that governs, from basin to tower",
    ]
    assert "Pump B" not in words_of(pages["Data sheet"], pages["Pressure balance"])
