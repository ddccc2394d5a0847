import contextlib
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, RHO, WORKBOOKS, G, cell_values, circuit, parts_of, workbook, write_zip

from xlpump import InputError
from xlpump.readers.curves.curve_file import read_curves
from xlpump.readers.inputs import read_input
from xlpump.readers.lists.columns import VOCABULARY
from xlpump.readers.logs.profile import load_profile
from xlpump.readers.tables.table import USUAL
from xlpump.units import System

approx = pytest.approx
HEADER = [
    "Tag No.",
    "Service",
    "Flow (m³/h)",
    "S.G.",
    "Suction Press. [barg]",
    "Discharge Press. [barg]",
    "Efficiency (%)",
]
ROWS = [["P-1", "Café feed", 1250.5, 0.85, 0.5, 6, 72], ["P-2", "Reflux", 40, 1.1, 1, 4.5, 55]]


def text(rows, delimiter=",", number=str):
    return "\n".join(delimiter.join(each if isinstance(each, str) else number(each) for each in row) for row in rows)


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def assert_is_the_list(run):
    assert run.status == 0, run.err
    for result, (tag, service, flow, sg, suction, discharge, efficiency) in zip(run.json, ROWS, strict=True):
        assert (result["tag"], result["service"], result["units"]) == (tag, service, "SI")
        wanted = (
            flow,
            (discharge - suction) * 1e5 / (sg * RHO * G),
            flow / 36 * (discharge - suction) / efficiency * 100,
        )
        assert [result["rated"][key] for key in ("flow", "head", "brake_power")] == approx(wanted)


CLEAN = text([HEADER, *ROWS])
UNITS_ROW = [
    ["tag", "SERVICE", "Capacity", "Specific Gravity", "Suct. P", "Disch. P", "Eff."],
    ["", "-", "m3/h", "-", "(barg)", "bar g", "%"],
]
TEXT_FILES = {
    "clean": CLEAN.encode(),
    **{name: CLEAN.replace("\n", "\r\n").encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "tabs": text([HEADER, *ROWS], "\t").encode(),
    "decimal commas": text([HEADER, *ROWS], ";", german).encode(),
    "sep line": ("sep=;\n" + text([HEADER, *ROWS], ";")).encode(),
    "thousands": text([HEADER, *ROWS], ",", lambda number: f'"{number:,}"').encode(),
    "titles, blanks, comments": (
        (
            "Design pump list, rev B\n\n# exported\n"
            + text([HEADER, [""] * 7, ROWS[0], ["Area 200"], ["# check this"], HEADER, ROWS[1], ["Total", "", 1290.5]])
        ).encode()
    ),
    "stray spaces": text([HEADER, *ROWS], " \u00a0, ").encode(),
    "any order": text([row[::-1] for row in [HEADER, *ROWS]]).encode(),
    "units row": text([*UNITS_ROW, *ROWS]).encode(),
    "units in cells": (
        text(
            [
                UNITS_ROW[0],
                *(
                    [*row[:2], f"{row[2]} m3/h", row[3], f"{row[4]} barg", f"{row[5]}barg", f"{row[6]}%"]
                    for row in ROWS
                ),
            ]
        ).encode()
    ),
    "grouped headings": (
        text(
            [
                ["Tag", "Service", "Flow (m3/h)", "SG", "Pressure (barg)", "", "Efficiency"],
                ["", "", "", "", "Suction", "Discharge", ""],
                *ROWS,
            ]
        ).encode()
    ),
}


@pytest.mark.parametrize("name", TEXT_FILES)
def test_a_list_as_people_save_it(cli, write, name):
    assert_is_the_list(cli("report", write("list.csv", TEXT_FILES[name]), "--json"))


def test_a_workbook_with_merged_headings_text_numbers_and_percent_cells(cli, tmp_path):
    rows = [
        ["Pump list"],
        ["Tag", "Service", "Flow", "SG", "Suction", "Discharge", "Pump", "Motor", None],
        [None, None, None, None, "Pressure", "Pressure", "Efficiency", "Efficiency", "Colour"],
        [None, None, "m³/h", None, "barg", "barg"],
        ["P-1", "Café feed", "1250.5", 0.85, 0.5, 6, 0.72, 95, "red"],
        ["P-2 ", "Reflux", 40, " 1.1", 1, 4.5, 0.55, 95],
    ]
    path = workbook(
        tmp_path / "list.xlsx",
        rows,
        ["A1:I1", "A2:A3", "B2:B3", "C2:C3", "D2:D3", "H2:I2"],
        {"G5": "0%", "G6": "0.0%"},
        Notes=[["Issued for design"]],
    )
    run = cli("report", path, "--json")
    assert_is_the_list(run)
    assert "ignored columns: 'Motor Colour'" in run.err


@pytest.mark.parametrize(
    ("heading", "field", "unit"),
    [
        ("Vapour pressure (bar(a))", "vapor_pressure", "bar(a)"),
        ("Flow rate, USgpm", "flow", "USgpm"),
        ("Flow (rated) [L/s]", "rated_flow", "L/s"),
        ("Density @ 15 °C (kg/m³)", "density", "kg/m3"),
        ("Temp °F", "temperature", "°F"),
        ("NPSH avail. m", "npsha", "m"),
        ("Suction P", "suction_pressure", ""),
        ("Head in ft", "head", "ft"),
        ("Flow (m3/hrr)", "flow", "m3/hrr"),
        ("Shutoff head (m)", "shutoff_head", "m"),
        ("Flow (max)", "max_flow", ""),
        ("Förderhöhe [m FS]", "head", "m FS"),
        ("Pressão de sucção (bar man.)", "suction_pressure", "bar man."),
        ("Température min (°C)", None, None),
    ],
)
def test_headings(heading, field, unit):
    found = VOCABULARY.column(heading)
    assert (found and found.field, found and found.unit) == (field, unit)


def test_bad_rows_are_named_and_the_rest_are_written(cli, write):
    rows = [
        HEADER,
        ROWS[0],
        ["P-3", "", "TBC", 1, 0, 3, 70],
        ["p-1", "", 5, 1, 0, 3, 70],
        ["P-44"],
        ["P-5", "a", "b", 5, 1, 0, 3, 70],
        ["P-6", "=1+1", 5, 1, 0, 3, "TBA"],
    ]
    run = cli("report", write("list.csv", text(rows)), "--json")
    assert run.status == 2
    assert [each["tag"] for each in run.json] == ["P-1", "P-6"]
    for words in (
        "row 3, column C (Flow (m³/h)): got 'TBC'",
        "row 4, column A (Tag No.): the tag 'p-1' is already at row 2",
        "row 5",
        "row 6, column H",
    ):
        assert words in run.err
    summary = openpyxl.load_workbook("reports/list-summary.xlsx").active
    assert [row[0].value for row in summary["A3:A8"]] == ["P-1", "P-3", "p-1", "P-44", "P-5", "P-6"]
    assert (summary["B8"].value, summary["B8"].data_type) == ("=1+1", "s")


def test_the_summary_lists_failed_checks(cli):
    assert cli("report", DATA / "pumps.csv").status == 0
    cells = cell_values("reports/pumps-summary.xlsx")
    assert [cells["Summary", f"{column}5"] for column in "AKL"] == ["P-703", "FAIL", "NPSH margin"]


@pytest.mark.parametrize(
    ("content", "words", "mend", "flow"),
    [
        ("Tag,Flow,Head,SG\nP-1,100,50,1", "--units", ["--units", "US"], 100),
        ("Tag;Flow (gpm);Head (ft);SG\nP-1;1,250;50;1", "is it 1250", ["--decimal", "comma"], 1.25),
        ("Tag;Flow (gpm);Head (ft);SG\nP-1;1.250;50;1", "ambiguous", ["--decimal", "comma"], 1250),
        ("Tag,Qn (gpm),Head (ft),SG\nP-1,100,50,1", "--column", ["--column", "Qn=flow"], 100),
        (
            "Tag,Flow (gpm),Capacity (gpm),Head (ft),SG\nP-1,100,200,50,1",
            "both look like flow",
            ["--column", "Flow=ignore"],
            200,
        ),
        (
            "Tag,Flow (gpm),Suction pressure (psi),Head (ft),SG\nP-1,100,5,50,1",
            "gauge or absolute",
            ["--column", "Suction pressure=suction_pressure [psig]"],
            100,
        ),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_way_to_settle_it(cli, write, content, words, mend, flow):
    refused = cli("report", write("list.csv", content))
    assert (refused.status, words in refused.err) == (2, True), refused.err
    assert cli("report", "list.csv", "--json", *mend).json[0]["rated"]["flow"] == approx(flow)


@pytest.mark.parametrize(
    ("columns", "values", "words"),
    [
        ("Head (m),Efficiency (%)", "50,0.7", "Write 70"),
        ("Head (m),Density (kg/m3)", "50,800", "disagrees"),
        ("Head (m),Suction pressure (barg),Suction elevation (m),Suction loss (m)", "50,0,2,", "Write 0"),
        ("Head (mtrs)", "50", "not a known unit"),
    ],
)
def test_doubtful_rows_are_not_guessed(cli, write, columns, values, words):
    run = cli("report", write("list.csv", f"Tag,Flow (m3/h),SG,{columns}\nP-1,100,1,{values}"))
    assert (run.status, words in run.err) == (2, True), run.err


def test_elevations_and_losses_make_a_circuit_and_a_stated_duty_does_not(cli, write):
    header = (
        "Tag,Flow (m3/h),SG,Suction pressure (barg),Suction elevation (m),Suction loss (m),Discharge pressure"
        " (barg),Discharge elevation (m),Discharge loss (m),Head (m),NPSHA (m),Curve file"
    )
    write("curve.csv", "Q (m3/h),H (m)\n0,50\n50,47.5\n100,40\n150,27.5")
    circuit_, nozzles, stated = cli(
        "report",
        write(
            "list.csv",
            f"{header}\nA,100,1,0,5,1,0,35,9,,,curve.csv\nB,100,1,0,,,3,,,,,curve.csv\nC,100,1,,,,,,,35,4,curve.csv",
        ),
        "--json",
    ).json
    assert circuit_["operating_point"]["flow"] == approx(100)
    assert (nozzles["operating_point"], stated["operating_point"]) == (None, None)
    assert [stated["rated"][key] for key in ("head", "npsha", "suction_pressure")] == [35, 4, None]


def test_the_blank_list_is_valid_once_filled(cli):
    book = openpyxl.load_workbook(WORKBOOKS / "pump-list.xlsx")
    for column, value in {"A": "P-1", "C": "water", "D": 20, "H": 50, "I": 10, "J": 0, "M": 300}.items():
        book.active[f"{column}5"] = value
    book.save("list.xlsx")
    run = cli("report", "list.xlsx", "--json")
    assert "ignored" not in run.err
    assert [run.json[0]["rated"][key] for key in ("flow", "head")] == approx([55, 3e5 / 998.2 / G], rel=1e-4)


def _with_sheet(tmp_path, change):
    parts = parts_of(workbook(tmp_path / "list.xlsx", [HEADER, *ROWS]))
    return write_zip(
        tmp_path / "list.xlsx", {**parts, "xl/worksheets/sheet1.xml": change(parts["xl/worksheets/sheet1.xml"])}
    )


def _bomb(tmp_path):
    with (
        zipfile.ZipFile(_with_sheet(tmp_path, bytes), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/big.xml", "w") as part,
    ):
        for _ in range(160):
            part.write(bytes(2**20))
    return tmp_path / "list.xlsx"


def _written(data):
    def make(tmp_path):
        (tmp_path / "list.xlsx").write_bytes(data())
        return tmp_path / "list.xlsx"

    return make


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (_bomb, "limit of 150 MB"),
        (
            lambda folder: _with_sheet(
                folder, lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml.partition(b"?>")[2 * xml.startswith(b"<?")]
            ),
            "entities",
        ),
        (
            lambda folder: _with_sheet(folder, lambda xml: xml.replace(b"</row>", b"<c/>" * 400_000 + b"</row>")),
            "1,000,000 cells",
        ),
        (lambda folder: _with_sheet(folder, lambda xml: xml[:-40]), "damaged"),
        (_written(lambda: b"\xd0\xcf\x11\xe0" + bytes(600)), "save it as an .xlsx"),
        (_written(lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")), "password"),
        (_written(lambda: b"x" * (50 * 2**20 + 1)), "limit of 50 MB"),
        (_written(lambda: b"Tag,Flow (gpm)\n" + b"P,1\n" * 20_001), "limit of 20,000 rows"),
    ],
)
def test_files_past_the_limits_or_of_the_wrong_sort(cli, tmp_path, make, words):
    run = cli("report", make(tmp_path))
    assert (run.status, words in run.err) == (2, True), run.err


SAMPLES = {path.name: path.read_bytes() for path in DATA.iterdir()} | {
    "a.inp": b"[PUMPS]\n1 a b HEAD c\n[CURVES]\nc 0 10\nc 5 8\nc 9 2\n[OPTIONS]\nUnits LPS"
}
SCRAPS = st.one_of(
    st.binary(max_size=4),
    st.sampled_from([b",", b"\n", b";", b'"', b"1e400", b"-", b"0", b"\t", b"[", b"X,Y", b"Flow", b"#", b"=[]"]),
)


def read_every_way(path):
    for reader in (
        lambda: read_input(path, System.SI, {}, USUAL).pumps,
        lambda: read_curves(path),
        lambda: load_profile(path, circuit()).flow,
    ):
        with contextlib.suppress(InputError):
            assert len(reader())


@settings(max_examples=300)
@given(
    st.sampled_from(sorted(SAMPLES)),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), SCRAPS), min_size=1, max_size=4),
)
def test_a_damaged_text_file_gives_a_value_or_an_input_error(tmp_path_factory, name, edits):
    data = SAMPLES[name]
    for share, length, scrap in edits:
        at = int(share * len(data))
        data = data[:at] + scrap + data[at + length :]
    path = Path(tmp_path_factory.getbasetemp(), name)
    path.write_bytes(data)
    read_every_way(path)


@settings(max_examples=80)
@given(st.integers(0, 8), st.floats(0, 1), st.integers(0, 6), SCRAPS)
def test_a_damaged_workbook_gives_a_value_or_an_input_error(tmp_path_factory, part, share, length, scrap):
    path = Path(tmp_path_factory.getbasetemp(), "list.xlsx")
    parts = parts_of(workbook(path, [HEADER, *ROWS]))
    name = sorted(parts)[part % len(parts)]
    at = int(share * len(parts[name]))
    read_every_way(write_zip(path, {**parts, name: parts[name][:at] + scrap + parts[name][at + length :]}))


CELLS = st.sampled_from(
    [
        "",
        "Flow (gpm)",
        "Head (ft)",
        "Tag",
        "Hours",
        "Eff",
        "X",
        "Y",
        "0",
        "1",
        "2,5",
        "50",
        "m",
        "250 mm",
        "Speed",
        "-",
        "Date",
        "2026-01-01",
    ]
)


@settings(max_examples=400)
@given(st.lists(st.lists(CELLS, min_size=1, max_size=5), min_size=1, max_size=6))
def test_any_grid_gives_a_value_or_an_input_error(tmp_path_factory, rows):
    path = Path(tmp_path_factory.getbasetemp(), "grid.csv")
    path.write_text(text(rows, ";"))
    read_every_way(path)
