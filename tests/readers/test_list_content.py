"""What engineers really put in a pump list."""

from pathlib import Path

import openpyxl
import pytest
from support import RHO, ROOT, G, by_name, cell_values, reported, workbook

from xlpump.readers.cases.case_file import read_case
from xlpump.readers.inputs import read_input
from xlpump.readers.lists.pump_list import Refused
from xlpump.readers.tables.table import USUAL

approx = pytest.approx
LISTS = ROOT / "tests/data/lists"


def pumps_in(path):
    return read_input(Path(path), None, {}, USUAL).pumps


def duties(path):
    return {
        each.tag: each.reason
        if isinstance(each, Refused)
        else [reported(each)["rated"][key] for key in ("flow", "head")]
        for each in pumps_in(path)
    }


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("superscript-note.xlsx", {"P-1": [45, 30]}),
        ("struck-value.xlsx", {"P-1": [50, 30], "P-2": [110, 30], "P-3": [150, 30]}),
        ("struck-then-new.xlsx", {"P-1": [50, 30], "P-2": [90, 45]}),
        ("hidden-row.xlsx", {"P-1": [50, 30], "P-2": [60, 40], "P-3": [70, 50]}),
        ("totals.xlsx", {"P-1": [50, 30], "P-2": [60, 40], "P-3": [70, 50]}),
        ("friction-column.csv", {"T-4": [60, 20 + 14 + 2e5 / 998.16 / G]}),
        ("design-head.csv", {"T-6": [66, 48]}),
        ("header-change.csv", {"P-1": [50, 30], "P-2": [0.05, 30]}),
        ("unit-in-format.xlsx", {"P-1": [50, 30], "P-2": [0.06, 40]}),
        ("ab-merged.xlsx", {"P-1A": [50, 30], "P-1B": [50, 30]}),
        ("three-head.xlsx", {"P-1": [55, 4.5e5 / RHO / G]}),
        ("columns.xlsx", {"P-1": [50, 30], "P-2": [60, 40]}),
        ("gpm-heading.csv", {"CHP-9": [600, 80]}),
        ("de.csv", {"P-1": [50.5, 30]}),
        ("es.csv", {"P-1": [1250, 30.5]}),
        ("fr.csv", {"P-1": [50.5, 30 * 1000 / RHO / 0.8]}),
        ("viscosity-zero.csv", {"T-8": [30, 200]}),
    ],
)
def test_ordinary_layouts_and_markings(name, wanted):
    assert duties(LISTS / name) == {tag: approx(duty, rel=1e-4) for tag, duty in wanted.items()}


def test_cells_that_could_be_two_numbers_are_refused_and_a_footnote_is_kept():
    assert all("could be" in reason for reason in duties(LISTS / "slash.csv").values())
    found = duties(LISTS / "notes.csv")
    assert {tag: duty for tag, duty in found.items() if isinstance(duty, list)} == dict.fromkeys(
        ("P-1", "P-4", "P-5"), approx([45, 30])
    )
    assert "got '45\\n50'" in found["P-12"]
    assert "to be confirmed" in str(pumps_in(LISTS / "notes.csv")[0].readings[0].prose)


def test_levels_are_taken_from_the_pumps_elevation():
    result = reported(*pumps_in(LISTS / "site-levels.csv"))
    assert result["rated"]["npsha"] == approx((101_325 - 2339) / 998.16 / G - 5.5, abs=0.01)
    assert by_name(result)["npsh_margin"]["status"] == "fail"


def test_min_normal_and_rated_are_each_their_own():
    assert reported(*pumps_in(LISTS / "three-head.xlsx"))["minimum"]["flow"] == approx(20)
    assert reported(*pumps_in(LISTS / "design-head.csv"))["normal"]["head"] == approx(40)


@pytest.mark.parametrize(
    ("name", "words"),
    [("cp1251.csv", "--encoding"), ("hidden-row.xlsx", "row 3: it is hidden"), ("struck-then-new.xlsx", "struck out")],
)
def test_what_was_skipped_or_assumed_is_said(cli, name, words):
    assert words in cli("report", LISTS / name).err


def test_a_tag_that_repeats_has_a_scenario_for_each_further_case(write):
    (case,) = pumps_in(
        write(
            "a.csv",
            "Tag,Case,Flow (m3/h),SG,Suction pressure (barg),Suction level (m),Discharge pressure (barg),"
            "Discharge level (m),Discharge loss (m)\n"
            "P-1,Summer,50,1,0,2,0,22,10\n,Winter,80,,,,,,15\nP-1,Flush,25,,,,,,",
        )
    )
    result = reported(case)
    heads = {each["name"]: each["rated"]["head"] for each in result["scenarios"]}
    assert (result["rated"]["head"], heads) == (approx(30), approx({"Winter": 35, "Flush": 22.5}))
    assert result["governing"]["head"]["scenario"] == "Winter"


def test_an_unread_column_warns_in_its_own_pumps_workbook_and_stays_there(cli, write):
    path = write("a.csv", "Tag,SG,Flow (m3/h),Head (m),P&ID,Fouling (m)\nP-1,1,50,30,PID-7,4\nP-2,1,50,30,PID-8,\n")
    first, second = cli("report", path, "--json").json
    assert [by_name(each)["unread_input"]["status"] for each in (first, second)] == ["warn", "pass"]
    assert first["input"][0]["columns"][2] == {
        "place": "column C",
        "heading": "Flow (m3/h)",
        "meaning": "flow",
        "unit": "m3/h",
    }
    assert any(sheet == "Inputs" and "Fouling" in str(text) for (sheet, _), text in cell_values(first["file"]).items())
    assert "Fouling" in read_case(first["file"]).unread
    assert (
        by_name(cli("report", path, "--json", "--column", "Fouling=ignore").json[0])["unread_input"]["status"] == "pass"
    )


def test_a_column_that_a_list_can_do_without_never_stops_it(write):
    text = "Tag,Flow (m3/h),GPM,SG,Head (m),Design head\nP-1,50,220,1,30,see curve\nP-2,50,500,1,30,\n"
    first, second = pumps_in(write("a.csv", text))
    assert ("see curve" in first.unread, "GPM" in first.unread, "GPM" in second.unread) == (True, True, True)


BASE = [
    [
        "Tag",
        "SG",
        "Flow (m3/h)",
        "Suction pressure (barg)",
        "Suction level (m)",
        "Discharge pressure (barg)",
        "Discharge level (m)",
    ],
    ["P-1", 0.9, 50, 0, 2, 3, 20],
    ["P-2", 1.1, 80, 1, 4, 5, 10],
]


def test_a_comment_and_a_hidden_sheet_are_reported(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "a.xlsx", BASE, Old=[["P-2", 95]]))
    book.active["C2"].comment, book["Old"].sheet_state = openpyxl.comments.Comment("Doubled in phase 2", ""), "hidden"
    book.save(tmp_path / "a.xlsx")
    first, second = pumps_in(tmp_path / "a.xlsx")
    assert ["Doubled" in str(each.readings[0].prose) for each in (first, second)] == [True, False]
    assert (first.unread, "sheet Old: it is hidden, and was not read" in second.readings[0].notes) == ("", True)


HEADINGS = "Tag,Liquid,Temp (°C),Head (m),Efficiency (%),Motor (kW)"


@pytest.mark.parametrize(
    ("above", "more", "cells", "warns"),
    [
        ("", "Flow (m3/h),Absorbed power (kW)", "100,21", True),
        ("", "Flow (m3/h),Absorbed power (kW)", "100,14.2", False),
        ("", "Flow @ 15°C (m3/h)", "100", True),
        ("", "Flow (m3/h),Delivery (weeks),Duty/Standby", "100,16,1W+1S", False),
        ("", "Flow (m3/h),Margin (%)", "100,1.1", True),
    ],
)
def test_what_a_list_says_beside_its_figures(write, above, more, cells, warns):
    (case,) = pumps_in(write("a.csv", f"{above}\n{HEADINGS},{more}\nP-1,water,80,40,75,18.5,{cells}"))
    assert bool(case.unread) == warns


UNITS_TWICE = (
    "Tag,Liquid,Temp,Density,Viscosity,Flow,Head\n,,°C,kg/m3 @ 15 °C,cP @ PT,m3/h,m\nA,diesel,40,845,2.5,50,40\n"
    "{}\nB,diesel,212,780,1,200,130"
)


@pytest.mark.parametrize(
    "units",
    [
        ",,°F,kg/m3,cP,gpm,ft",
        ",,°F,kg/m3 @ PT,cP at pumping temp.,gpm,ft",
        "Units,see note,°F,kg/m3 @ op. temp.,cP,gpm,ft",
    ],
)
def test_a_later_row_of_units_replaces_the_first_whole(cli, write, units):
    _, got = cli("report", write("a.csv", UNITS_TWICE.format(units)), "--json", "--units", "SI").json
    figures = got["fluid"]["temperature"], got["fluid"]["density"], got["rated"]["flow"], got["rated"]["head"]
    assert figures == approx((100, 780, 45.425, 39.624), rel=1e-4)


def test_no_row_is_read_in_the_old_units_under_a_unit_that_is_not_known(cli, write):
    run = cli("report", write("a.csv", UNITS_TWICE.format(",,°F,kg/m3,cP,buckets,ft")), "--json")
    assert (run.status, "'buckets' is not a known unit" in run.err, '"B"' in run.out) == (2, True, False)


def test_headings_temperatures_and_units_in_three_rows(cli, write):
    text = "Tag,Temp,SG,Viscosity,Viscosity,Flow,Head\n,,,at 40 °C,at 100 °C,,\n,°C,-,cSt,cSt,m3/h,m\n"
    run = cli("report", write("a.csv", f"{text}A,40,1,46,6.8,50,40"), "--json")
    assert (run.json[0]["fluid"]["viscosity"], "ignored" in run.err) == (approx(46 * 0.999016), False)


@pytest.mark.parametrize("unit", ["kg/m3 @ P.T.", "at op. temp"])
def test_a_later_row_can_say_that_a_density_is_as_pumped(cli, write, unit):
    head = "Tag,Liquid,Temp (°C),Flow (m3/h),Head (m),Density @ 15 °C (kg/m3)"
    text = f"{head}\nP-1,diesel,40,100,50,850\n,,,,,{unit}\nP-2,diesel,140,100,50,850"
    assert cli("report", write("a.csv", text), "--json").json[1]["fluid"]["density"] == approx(850)


@pytest.mark.parametrize(("flow", "status"), [(50, "pass"), (70, "warn")])
def test_a_later_cases_blank_npshr_matters_at_another_flow(cli, write, flow, status):
    text = f"Tag,Case,Flow (m3/h),Head (m),NPSHR (m)\nP-1,Summer,50,40,3\nP-1,Winter,{flow},40,"
    assert by_name(cli("report", write("a.csv", text), "--json").json[0])["unread_input"]["status"] == status


@pytest.mark.parametrize(("cells", "more_head"), [(",,,,,,3", 20.41), (",,,,125,,", 10), (",,,,,1.5,", 10.2)])
def test_a_later_case_with_blanks_is_read_with_its_first_rows_system(cli, write, cells, more_head):
    head = (
        "Tag,Case,Flow (m3/h),SG,Suction pressure (barg),Suction elevation (m),Discharge pressure (barg),"
        "Pump elevation (m),Discharge elevation (m),Exchanger dP (bar),Control valve dP (bar)"
    )
    text = f"{head}\nP-1,Normal,50,1,0,103,1,100,115,0.5,1\nP-1,Other,50,,{cells}"
    (got,) = cli("report", write("a.csv", text), "--json").json
    assert got["scenarios"][0]["rated"]["head"] - got["rated"]["head"] == approx(more_head, abs=0.02)


@pytest.mark.parametrize(("flow", "rated", "status"), [(200, 240, "pass"), ("", 240, "pass"), (205, 205, "warn")])
def test_a_later_cases_blank_rated_flow(cli, write, flow, rated, status):
    text = "Tag,Case,Normal flow (m3/h),Rated flow (m3/h),Head (m),SG\n"
    text += f"P-1,Winter,200,240,30,1\n,Summer,{flow},,30,0.98"
    (got,) = cli("report", write("a.csv", text), "--json").json
    assert (got["scenarios"][0]["rated"]["flow"], by_name(got)["unread_input"]["status"]) == (approx(rated), status)


@pytest.mark.parametrize(("viscosity", "status"), [(45, "pass"), (450, "warn")])
def test_a_loss_that_is_kept_for_a_cold_start(cli, write, viscosity, status):
    head = "Tag,Case,Flow (m3/h),SG,Viscosity (cP),Suction pressure (barg),"
    head += "Suction level (m),Suction loss (bar),Head (m),Vapor pressure (kPa abs)"
    text = f"{head}\nP-1,Warm,20,0.88,35,0,1,0.1,40,1\nP-1,Cold,,,{viscosity},,,,"
    assert by_name(cli("report", write("a.csv", text), "--json").json[0])["liquid_properties"]["status"] == status


def test_headings_that_their_units_explain(cli, write):
    head = "Tag,Flow (gpm),SG,Suction (psig),Discharge (psig),TVP (psia),Driver (HP),Impeller (in),Impeller,Eff (%)"
    (got,) = cli("report", write("a.csv", f"{head}\nP-1,500,1,0,100,4.696,25,9.5,Bronze,70"), "--json").json
    assert (got["rated"]["head"], got["rated"]["npsha"]) == approx((230.9, 23.09), rel=1e-3)
    assert (by_name(got)["motor_load"]["status"], by_name(got)["unread_input"]["status"]) == ("fail", "pass")


@pytest.mark.parametrize(("third", "status"), [("Hot and low,,-0.3", "warn"), ("Hot and low,85,-0.3", "pass")])
def test_a_blank_under_a_case_that_differs_from_the_first(cli, write, third, status):
    head = "Tag,Liquid,Flow (m3/h),Discharge pressure (barg),Case,Temp (°C),Suction pressure (barg)"
    text = f"{head}\nP-1,water,50,4,Cold,20,0\nP-1,,,,Hot,85,\nP-1,,,,{third}"
    assert by_name(cli("report", write("a.csv", text), "--json").json[0])["unread_input"]["status"] == status


@pytest.mark.parametrize("density", [("Density (kg/m3)", None), ("Density", "kg/m3")])
def test_headings_merged_over_min_normal_and_max(cli, tmp_path, density):
    rows = [
        ["Tag", "Temperature (°C)", None, None, density[0], "Flow (m3/h)", None, "Head (m)"],
        [None, "Min", "Normal", "Max", density[1], "Normal", "Rated", None],
        ["P-1", 5, 40, 95, 980, 100, 110, 50],
    ]
    (got,) = cli("report", workbook(tmp_path / "a.xlsx", rows, ["B1:D1", "F1:G1"]), "--json").json
    figures = got["fluid"]["temperature"], got["fluid"]["density"], got["normal"]["flow"], got["rated"]["flow"]
    assert (figures, by_name(got)["unread_input"]["status"]) == (approx((40, 980, 100, 110)), "warn")


@pytest.mark.parametrize(("heading", "flows"), [("Rated", ","), ("Max", ","), ("Rated", ",120"), ("Rated", "100,120")])
def test_a_later_case_keeps_its_normal_flow_and_scales_its_losses_from_it(cli, write, heading, flows):
    head = f"Tag,Case,SG,Normal flow (m3/h),{heading} flow (m3/h),Suction pressure (barg),Discharge pressure (barg),"
    head += "Discharge elevation (m),Discharge loss (m)"
    text = f"{head}\nP-1,Clean,1,100,120,0,0,10,20\n,Fouled,,{flows},,,,32"
    (fouled,) = cli("report", write("a.csv", text), "--json").json[0]["scenarios"]
    assert (fouled["normal"]["flow"], fouled["rated"]["head"]) == approx((100, 10 + 32 * 1.2**2))


@pytest.mark.parametrize("group", ["Standard conditions", "At std. conditions"])
def test_figures_under_a_heading_of_standard_conditions(cli, tmp_path, group):
    rows = [
        [None, None, group, None, "Operating conditions", None],
        ["Tag", "Liquid", "Flow (m3/h)", "Density (kg/m3)", "Temp (°C)", "Head (m)"],
        ["P-1", "crude", 100, 850, 60, 50],
    ]
    (got,) = cli("report", workbook(tmp_path / "a.xlsx", rows, ["C1:D1", "E1:F1"]), "--json").json
    assert got["fluid"]["density"] == approx(850 * 0.96184, abs=0.6)  # API MPMS 11.1's factor for 140 °F
    assert "a volume at 15 °C" in by_name(got)["unread_input"]["message"]
