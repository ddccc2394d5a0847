"""The mapping that is proposed for a file, and the one that its user corrects and keeps."""

import datetime
import json
import shutil
import tomllib
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from support import DATA, ROOT, by_name, cell_values, circuit, workbook

from xlpump import InputError
from xlpump.hosts.commands import run
from xlpump.readers.curves.curve_file import read_curves
from xlpump.readers.inputs import read_input
from xlpump.readers.logs.profile import load_profile
from xlpump.readers.tables.table import USUAL
from xlpump.units import System

approx = pytest.approx
FILES = ROOT / "tests/data/mapping"
DUTY_OF_100 = """units = "SI"
fluid = {name = "water", temperature = 20}
flow = {normal = 100}
suction = {pressure = "0 barg", elevation = 2}
discharge = {pressure = "0 barg", elevation = 42}
"""


def curves_in(path):
    return read_curves(path, "SI")


def pumps_in(path):
    return read_input(Path(path), None, {}, USUAL).pumps


def warnings(reading):
    return [each.text for each in reading.remarks if each.matters]


@pytest.mark.parametrize(
    ("name", "quantity", "at_100"),
    [
        ("flow-after", "npshr", 5.0),
        ("own-flows", "npshr", 5.0),
        ("own-flows", "efficiency", 0.74),
        ("vendor-export", "npshr", 5.0),
        ("vendor-export", "power", 14_300),
        ("one-npsh", "npshr", 5.0),
    ],
)
def test_each_figure_goes_with_its_own_flows(name, quantity, at_100):
    for curve in curves_in(FILES / f"curves/{name}.csv"):
        assert (getattr(curve.curves, quantity)(100 / 3600), warnings(curve.reading)) == (approx(at_100), [])


@pytest.mark.parametrize(
    ("name", "first_heads"),
    [
        ("trims-as-columns", [50, 45, 41]),
        ("pump-a-row", [47, 52]),
        ("field-test", [119 * 0.70376 * (1779 / 1790) ** 2]),
        ("facts-above", [60]),
        ("works-test", [60 * (2968 / 2975) ** 2]),
    ],
)
def test_layouts_of_curves(name, first_heads):
    curves = curves_in(FILES / f"curves/{name}.csv")
    assert [each.curves.head.values[0] for each in curves] == approx(first_heads, rel=1e-4)
    assert [warnings(each.reading) for each in curves] == [[]] * len(curves)


def test_a_test_benchs_curves_are_told_apart_by_their_number():
    curves = curves_in(FILES / "curves/test-bench.csv")
    assert ([len(each.curves.head.flows) for each in curves], warnings(curves[0].reading)) == ([5] * 40, [])


def test_a_power_that_one_point_contradicts_is_refused_there():
    with pytest.raises(InputError, match=r"row 4: .* lists 11.2 kW .* give 14.3 kW"):
        curves_in(FILES / "curves/power-tilted.csv")


def test_a_curves_minimum_flow_follows_the_pumps_speed():
    pump = {"curve": str(FILES / "curves/facts-above.csv"), "speed": 2360}
    assert circuit(pump=pump).pumps[0].min_flow * 3600 == approx(16)


@pytest.mark.parametrize(
    ("name", "count"),
    [("revision-letter.csv", 4), ("schedule-with-notes.csv", 3), ("remarks.csv", 4), ("cover-sheet.xlsx", 3)],
)
def test_healthy_lists_draw_no_warning(name, count):
    assert [each.unread for each in pumps_in(FILES / "lists" / name)] == [""] * count


def test_a_listed_shutoff_head_is_read(cli):
    found = cli("report", FILES / "lists/shutoff-column.csv", "--json").json
    assert [each["pumps"][0]["shutoff_head"] for each in found] == approx([270, 205], rel=1e-4)
    assert [by_name(each)["unread_input"]["status"] for each in found] == ["pass"] * 2


def test_a_column_of_times_needs_no_heading(cli):
    result = cli("energy", FILES / "logs/case.toml", FILES / "logs/blank-heading.csv", "--json").json
    assert (result["options"][0]["kwh"], result["warnings"]) == (approx(133_854, abs=1), [])


def test_words_are_printed_with_their_pump_and_never_judged(cli, write):
    path = write("a.csv", "All flows per pump\nTag,Flow (m3/h),Head (m),Remarks\nP-1,50,30,Contains sand\nP-2,50,30,")
    result = cli("report", path)
    assert "Remarks in the file, not used:\n    Remarks: Contains sand\nP-2" in result.out
    assert ("All flows per pump" in result.err, "unread_input" in result.out) == (True, False)
    printed = set(cell_values("reports/P-1.xlsx").values())
    assert {"Remarks in the file, not used", "All flows per pump", "Remarks: Contains sand"} <= printed


def corrected(path, changes):
    """The mapping beside a file, with new keys for some of its headings."""
    own = Path(f"{path}.map.toml")
    tables = tomllib.loads(own.read_text(encoding="utf-8"))
    lines = [f"{key} = {json.dumps(value)}" for key, value in tables.items() if key not in ("column", "stated")]
    for column in tables["column"]:
        keys = column | changes.get(column["heading"], {})
        lines += ["[[column]]", *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]
    own.write_text("\n".join(lines))


def test_a_column_that_could_matter_warns_until_it_is_ignored(cli, tmp_path):
    path = shutil.copy(FILES / "lists/nozzle-elevation.csv", tmp_path)
    assert "could bear on the results" in cli("map", path).out
    assert "Suction nozzle elevation" in pumps_in(path)[0].unread
    corrected(path, {"Suction nozzle elevation (mm)": {"field": "ignore"}})
    assert (pumps_in(path)[0].unread, "left as it is" in cli("map", path).out) == ("", True)


def figures(path):
    if path.parent.name == "curves":
        return [(each.name, str(each.outcome), warnings(each.reading)) for each in curves_in(path)]
    if path.parent.name == "logs":
        return load_profile(path, circuit()).hours.tolist()
    return [str(getattr(each, "given", each)) for each in pumps_in(path)]


SAMPLES = [
    path
    for folder in (FILES, ROOT / "tests/data")
    for kind in ("curves", "lists", "logs")
    for path in sorted((folder / kind).iterdir())
    if path.suffix != ".toml" and path.stem != "power-tilted"
]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_a_saved_proposal_gives_the_same_figures(cli, tmp_path, sample):
    (folder := tmp_path / sample.parent.name).mkdir()
    before = figures(path := Path(shutil.copy(sample, folder)))
    assert f"is read as a {folder.name[:-1]}" in cli("map", path).out
    assert figures(path) == before


def test_a_catalogues_unit_is_given_in_its_mapping(cli, write):
    cli("map", path := write("a.csv", "Model,Q (m3/h),0,6,12\nA,,32,30,26\nB,,48,45,39"))
    corrected(path, {name: {"unit": "ft"} for name in "AB"})
    assert {each.name: each.curves.head.values[0] for each in read_curves(path)} == approx({"A": 9.7536, "B": 14.6304})


def test_a_later_table_of_something_else_is_no_curve(write):
    (curve,) = curves_in(write("a.csv", "Q,H\n0,50\n100,41\n\nQ,Thrust (kN)\n0,9\n100,4"))
    assert warnings(curve.reading) == ["the table under 'Q Thrust (kN)' is not used"]


UNKNOWN = "Test sheet\nKanal 1,Kanal 2,Kanal 3\n0,50,2\n50,47.5,3\n100,40,5"
MEANINGS = {"Kanal 1": {"field": "flow", "unit": "m3/h"}, "Kanal 2": {"field": "head", "unit": "ft"}}


def test_a_refused_file_is_mapped_and_a_case_then_reads_it(cli, write):
    path = write("a.csv", UNKNOWN)
    with pytest.raises(InputError, match=r"row 2: no heading is known as the flow or the head.*xlpump map"):
        circuit(pump={"curve": str(path)})
    cli("map", path)
    corrected(path, MEANINGS)
    assert circuit(pump={"curve": str(path)}).pumps[0].water_curves.head.values[0] == approx(15.24)


def test_one_mapping_serves_a_vendors_files_until_their_headings_change(cli, write):
    cli("map", path := write("a.csv", UNKNOWN))
    corrected(path, {**MEANINGS, "Kanal 2": {"field": "head", "unit": "m"}})
    files = write("b.csv", f"Another title\n{UNKNOWN}"), write("c.csv", UNKNOWN.replace("Kanal 3", "Kanal 4"))
    result = cli("select", FILES / "curves/duty.toml", *files, "--map", "a.csv.map.toml", "--json")
    assert [each["name"] for each in result.json] == ["b"]
    assert "Only the mapping has 'Kanal 3'. Only the file has 'Kanal 4'" in result.err


def mapping(*columns, top=""):
    return top + "".join(f"\n[[column]]\nheading = '{heading}'\n{keys}" for heading, keys in columns)


@pytest.mark.parametrize(
    ("content", "typed", "heads"),
    [
        (
            "Q (m3/h),Large,Small\n0,50,40\n100,41,30",
            mapping(*((name, "field='head'\nunit='m'") for name in ("Large", "Small"))),
            [[50, 41], [40, 30]],
        ),
        (
            "Pump,a,b,c,d\nA,0,100,50,41\nB,0,90,40,30",
            mapping(*((x, "field='flow'") for x in "ab"), *((x, "field='head'") for x in "cd")),
            [[50, 41], [40, 30]],
        ),
        ("Q,H,Rate B\n0,50,100\n100,41,0", mapping(("Rate B", "field='flow'"), ("H", "flows='C'")), [[41, 50]]),
        ("Aa,0,50,100\nBb,50,47,41", mapping(("Aa", "field='flow'"), ("Bb", "field='head'")), [[50, 47, 41]]),
    ],
)
def test_a_typed_mapping_states_a_layout(write, content, typed, heads):
    write("a.csv.map.toml", typed)
    assert [each.curves.head.values.tolist() for each in curves_in(write("a.csv", content))] == heads


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (mapping(("H", "field='haed'")), "Did you mean 'head'"),
        (mapping(("H", "unit='furlongs'")), r"column B \(H\): 'furlongs' is not a known unit"),
        (mapping(("H", "units='m'")), "'units' is not one of its keys"),
        (mapping(("H", "flows='Z'")), "not a column of flows"),
        (mapping(("Head", "field='head'")), "Only the mapping has 'Head'"),
        ("heading_row = 'one'", "heading_row"),
        ("[[column]\n", "not valid TOML"),
    ],
)
def test_a_bad_mapping_is_named(write, typed, words):
    write("a.csv.map.toml", typed)
    with pytest.raises(InputError, match=words):
        curves_in(write("a.csv", "Q,H\n0,50\n100,41"))


def test_a_mapping_says_what_a_curve_is_for(write):
    write("a.csv.map.toml", "[stated]\nspeed = '1450 rpm'")
    assert curves_in(write("a.csv", "Speed,2900\nQ,H\n0,50\n100,41"))[0].speed * 60 == approx(1450)


def test_a_table_past_the_limit_of_columns_says_so(cli, write):
    wide = "Tag,Flow (m3/h)" + ",x" * 600 + "\nP-1,5" + ",1" * 600
    assert "limit of 500 columns" in cli("report", write("a.csv", wide)).err


def test_the_terminal_sums_up_what_repeats(cli, write):
    rows = (f"P-{n},{'45/50' if n > 21 else 50},30,1,{'TBA' if n % 2 else 9},5" for n in range(400))
    result = cli("report", write("a.csv", "\n".join(["Tag,Flow (m3/h),Head (m),SG,NPSHR (m),NPSHA (m)", *rows])))
    assert "(and 377 more like it, in rows 25, " in result.err
    assert "FAIL npsh_margin, in 11 of 22: P-0, P-2, " in result.out
    assert len((result.out + result.err).splitlines()) < 8


def clicked(command, book, *answers):
    """The steps of a ribbon command on a workbook, with these files picked."""
    steps, found, answers, reply = run(command, str(book)), [], iter(answers), None
    try:
        while True:
            found.append(step := steps.send(reply))
            reply = str(book) if step[0] == "copy" else str(next(answers)) if step[0] in ("pick", "ask") else ""
    except StopIteration:
        return {step[0]: step[1] for step in found}


def test_the_ribbon_opens_the_mapping_that_a_list_needs_and_keeps_it(tmp_path):
    path = workbook(tmp_path / "list.xlsx", [["Tag", "Qn (m3/h)", "Head (m)"], ["P-1", 50, 30]])
    steps = clicked("report", path)
    book = openpyxl.load_workbook(steps["open"])
    sheet = book["Mapping"]
    (row,) = (row for row in sheet.iter_rows() if row[1].value == "Qn (m3/h)")
    assert ("no heading is known as the flow" in steps["refuse"], row[3].value) == (True, "not used")
    (drop_down,) = (each for each in sheet.data_validations.dataValidation if row[3].coordinate in each)
    assert "flow" in [cell.value for cell in book["Choices"]["A"]] and drop_down.formula1 == "map_known_fields"
    row[3].value = "flow"
    book.save(steps["open"])
    assert "list.xlsx.map.toml" in clicked("keep_mapping", steps["open"])["say"]
    assert pumps_in(path)[0].normal_flow * 3600 == approx(50)


@pytest.mark.parametrize("name", ["own-flows", "one-npsh", "pump-a-row", "facts-above"])
def test_a_curves_sheet_that_is_kept_unchanged_gives_the_same_figures(tmp_path, name):
    (folder := tmp_path / "curves").mkdir()
    before = figures(path := Path(shutil.copy(FILES / f"curves/{name}.csv", folder)))
    assert "is kept as" in clicked("keep_mapping", clicked("map", folder / "any.xlsx", path)["open"])["say"]
    assert figures(path) == before


def test_an_xls_list_with_percentages_and_a_merged_heading(tmp_path):
    book, percent = xlwt.Workbook(), xlwt.easyxf(num_format_str="0%")
    sheet = book.add_sheet("Pumps")
    sheet.write_merge(0, 0, 3, 4, "Pressure (barg)")
    for at, text in enumerate(["Tag", "Flow (m3/h)", "Margin (%)", "Suction", "Discharge", "SG"]):
        sheet.write(1, at, text)
    for at, value in enumerate(["P-1", 50, 0.1, 0, 3, 1]):
        sheet.write(2, at, value, percent if at == 2 else xlwt.Style.default_style)
    book.save(tmp_path / "a.xls")
    (case,) = pumps_in(tmp_path / "a.xls")
    assert (case.rated_flow * 3600, case.given["discharge_pressure"].value) == approx((55, 401_325))


def test_an_ods_curve_with_percentages(tmp_path):
    def cell(value, kind):
        own = f'office:value="{value}"' if kind != "string" else ""
        return f'<table:table-cell office:value-type="{kind}" {own}><text:p>{value}</text:p></table:table-cell>'

    rows = [[cell(text, "string") for text in ("Flow (m3/h)", "Head (m)", "Efficiency (%)")]]
    rows += [[cell(q, "float"), cell(h, "float"), cell(e, "percentage")] for q, h, e in ((20, 50, 0.4), (90, 41, 0.72))]
    spaces = " ".join(f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text"))
    table = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A">{table}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert read_curves(tmp_path / "a.ods", system=System.US)[0].curves.efficiency.values == approx([0.4, 0.72])


def test_excels_time_cells(tmp_path):
    day, heads = datetime.date(2026, 3, 1), ["Flow (m3/h)", "Hours per day"]
    duties = workbook(tmp_path / "a.xlsx", [heads, [40, datetime.time(7, 30)], [20, datetime.timedelta(hours=12)]])
    assert load_profile(duties, circuit()).hours == approx([7.5 * 365, 12 * 365])
    rows = [[day, datetime.time(hour), 40 if hour < 6 else 20] for hour in range(24)]
    log = load_profile(workbook(tmp_path / "b.xlsx", [["Date", "Time", heads[0]], *rows]), circuit())
    assert log.hours @ log.flow * 3600 / 8760 == approx(25)


def test_a_mapping_lists_the_fields_and_offers_what_the_file_does_not_state(cli, write):
    write("a.csv", "Flow (m3/h),Head (m)\n0,50\n50,47\n100,40")
    cli("map", "a.csv")
    text = Path("a.csv.map.toml").read_text()
    assert "npshr_flow" in text
    write("a.csv.map.toml", text.replace('# speed = ""', 'speed = "1450 rpm"'))
    assert curves_in(Path("a.csv"))[0].speed * 60 == approx(1450)


def test_a_value_that_is_taken_from_another_sheet_is_not_called_unused(tmp_path):
    rows = [["Flow (m3/h)", "Head (m)"], [0, 50], [50, 47], [100, 40]]
    (curve,) = curves_in(workbook(tmp_path / "a.xlsx", rows, Info=[["Speed", 2950, "rpm"], ["Tested on water"]]))
    assert (curve.speed * 60, [each.text for each in curve.reading.prose]) == (approx(2950), ["Tested on water"])


def test_select_says_when_no_file_has_a_heading_that_is_named(cli):
    run = cli("select", DATA / "tower-feed.toml", DATA / "model-a.csv", "--column", "Nope=npshr")
    assert "no file has a heading 'Nope'" in run.err


def test_the_figures_before_a_catalogues_heads_are_printed(write):
    grid = ",,Flow (m3/h)\nModel,Stages,0,50,70\nPM 9-1,1,29,26,24\nPM 9-2,2,59,54,51"
    assert [each.text for each in curves_in(write("a.csv", grid))[1].reading.prose][-3:] == [
        "Model Stages",
        "PM 9-1 1",
        "PM 9-2 2",
    ]


def test_select_gives_its_first_choices_warnings_in_words(cli, write):
    write("a.csv", "Flow (m3/h),Head (m)\n0,52\n60,49\n120,38\n150,30")
    write("a.toml", DUTY_OF_100)
    (line,) = (each for each in cli("select", "a.toml", "a.csv").out.splitlines() if "NPSHR" in each)
    assert (line.startswith("Warning for a: NPSHA is "), line.endswith("Ask the vendor for the NPSHR.")) == (True, True)


def test_a_value_on_another_sheet_that_takes_the_given_units_is_not_called_unreadable(tmp_path):
    rows = [["Flow (m3/h)", "Head (m)"], [0, 50], [50, 47], [100, 40]]
    (curve,) = curves_in(workbook(tmp_path / "a.xlsx", rows, Info=[["Impeller", 250]]))
    assert (curve.diameter, curve.reading.notes) == (approx(0.25), ["sheet Info: no curve was found on it"])
