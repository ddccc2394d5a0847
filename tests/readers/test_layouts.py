"""Headings in several rows, labels around a table, and cells that hold a word. All the files are made up."""

import datetime

import pytest
from support import circuit, workbook

from xlpump.errors import InputError
from xlpump.readers.curves.curve_file import read_curves
from xlpump.readers.inputs import read_input
from xlpump.readers.logs.profile import load_profile
from xlpump.readers.proposals import propose
from xlpump.readers.tables.table import USUAL

approx = pytest.approx
SHARES = "Flow (m3/h),% of time\n30,25\n50,75"


def listed(path):
    return read_input(path, None, {}, USUAL)


def fields(path):
    return [each["field"] for each in propose(path).tables["column"]]


@pytest.mark.parametrize(
    ("label", "hours", "warns"),
    [
        ("Annual running hours,5000", 5000, False),
        ("Operating hours,5000,h", 5000, False),
        ('"Hours per year: 5,000"', 5000, False),
        ("Revision,2", 8760, False),
        ("Operating hours,16", 8760, True),
        ("Days per year,250", 8760, True),
    ],
)
def test_the_hours_that_shares_are_of_are_always_said(write, label, hours, warns):
    profile = load_profile(write("a.csv", f"{label}\n\n{SHARES}"), circuit())
    notes = " ".join(profile.notes)
    assert profile.hours == approx([hours / 4, 3 * hours / 4])
    assert (f"of {hours:,} hours a year" in notes, "Warning" in notes) == (True, warns)


def test_a_mapping_states_the_hours_and_nothing_unknown(write):
    path = write("a.csv", f"Days per year,250\n\n{SHARES}")
    assert propose(path).stated == {"hours_per_year": "8760"}
    write("a.csv.map.toml", "[stated]\nhours_per_year = 4000")
    profile = load_profile(path, circuit())
    assert (profile.hours, "Warning" in " ".join(profile.notes)) == (approx([1000, 3000]), False)
    write("a.csv.map.toml", "[stated]\nshifts = 2")
    with pytest.raises(InputError, match=r"'shifts'.* It takes hours_per_year"):
        load_profile(path, circuit())


@pytest.mark.parametrize(
    ("top", "good"),
    [
        ("Tag,FT-7.PV\nDescription,Feed flow\nEng Units,m3/h\n\nTime,Value,Quality", "Good"),
        ("Tag,FT-7.PV\nDescription,Feed flow\nEng Units,m3/h\nTime,Value,Quality", "Good"),
        ("Time,Flow (m3/h),Status", "OK"),
    ],
)
def test_a_bad_zero_is_not_a_stopped_pump(write, top, good):
    rows = [f"2026-03-01 {hour:02}:00,{'0,Bad' if hour == 5 else f'40,{good}'}" for hour in range(24)]
    profile = load_profile(write("a.csv", "\n".join([top, *rows])), circuit())
    assert profile.hours @ profile.flow * 3600 == approx(40 * 8760)


def test_a_log_with_date_cells_is_not_taken_for_a_curve(tmp_path, write):
    rows = [[datetime.date(2026, 3, 1), datetime.time(hour), 10.0 + hour, 400, 30] for hour in range(24)]
    top = [["Date", "Time", "Flow", "Discharge pressure", "Current"], [None, None, "L/s", "kPa", "A"]]
    path = workbook(tmp_path / "a.xlsx", [*top, *rows])
    assert propose(path).subject.name == "log"
    write("a.xlsx.map.toml", 'kind = "curve"\n[[column]]\nheading = "CM 10"\nfield = "ignore"')
    with pytest.raises(InputError, match="--force --kind log"):
        load_profile(path, circuit())


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("tag,flow_m3_h,head_m,density_kg_m3\nP-1,50,30,850", "tag flow head density"),
        ("Unit No.,Unit,GPM,Head (ft),Estimated eff. (%)\nP-1,Boilers,50,30,70", "tag not used flow head efficiency"),
        ("Tag,Fluid,,Flow (gpm),Head (ft)\n,Type,SG,,\nP-1,Brine,1.2,50,30", "tag liquid sg flow head"),
        ("Tag,Liquid properties,,Flow (gpm),Head (ft)\n,Name,SG,,\nP-1,Brine,1.2,50,30", "tag liquid sg flow head"),
        ('Tag,"Flow, m³/h",,Head (m)\n,Nominal,Design,\nP-1,50,55,30', "tag flow rated_flow head"),
        ('Tag,"Flow, m³/h",,Head (m)\n,Normal,Rated,\nP-1,50,55,30', "tag flow rated_flow head"),
        (
            "Tag,GPM,Head (ft),Eff (%),Min eff (%),RPM,Motor rpm\nP-1,50,30,70,65,900,1750",
            "tag flow head efficiency ignore speed ignore",
        ),
        (
            "Tag,GPM,Head (ft),Static head (ft),Temp (F),Temp min (F),Turndown %\nP-1,50,30,12,70,40,30",
            "tag flow head ignore temperature ignore ignore",
        ),
    ],
)
def test_headings_of_lists(write, content, expected):
    assert " ".join(fields(write("a.csv", content))) == expected


def test_a_least_efficiency_and_a_motors_speed_serve_where_there_is_no_other(write):
    found = listed(write("a.csv", "Tag,SG,GPM,Head (ft),MIN. EFF.,Driver rpm\nP-1,1,500,60,74 %,1770"))
    assert {"pump1_efficiency", "pump1_speed"} <= found.pumps[0].given.keys()
    assert "'MIN. EFF.' is taken as the pump's efficiency" in found.notes
    assert not found.pumps[0].unread


@pytest.mark.parametrize("corner", ["Parameter", "Description", ""])
def test_a_turned_lists_tags_need_no_label(write, corner):
    path = write(
        "a.csv",
        f"Job 12,Rev A\n\n{corner},Units,P-1A/B,P-2\nSG,-,1,0.9\nRated flow,m3/h,50,20\nHead,m,30,45\nNPSHA,m,6,7",
    )
    assert propose(path).subject.name == "list"
    assert [(each.tag, each.rated_flow * 3600) for each in listed(path).pumps] == [
        ("P-1A/B", approx(50)),
        ("P-2", approx(20)),
    ]


def test_a_word_is_a_blank_only_where_the_row_can_do_without_it(write):
    rows = "P-1,Oil,AMB,0.85,50,30\nP-2,Water,AMB,,50,30\nP-3,Deleted,-,-,-,-\nP-4,Filtered water,20,,50,30"
    found = listed(write("a.csv", f"Tag,Liquid,Temp (C),SG,Flow (m3/h),Head (m)\n{rows}"))
    oil, refused, water = found.pumps
    assert (oil.fluid.density, water.fluid.density) == approx((850, 998.2), rel=2e-3)
    assert "'AMB'" in refused.reason
    assert "row 4: it has dashes for all its figures, and was skipped" in found.notes


def test_what_holds_for_a_whole_column_is_said_once(write):
    rows = "".join(f"\n{number},P-{number},1,50,55,30" for number in (1, 2, 3))
    found = listed(write("a.csv", f"No.,Tag,SG,Flow (m3/h),Rated flow (m3/h),Head (m){rows}"))
    assert found.notes == ("row 1, column F (Head (m)): it is used at the rated flow too",)


def test_a_section_is_no_sample_of_a_column(tmp_path):
    rows = [["Tag", "Flow (m3/h)", "Head (m)"], ["Area 1"], ["P-1", 50, 30]]
    assert propose(workbook(tmp_path / "a.xlsx", rows, ["A2:C2"])).samples == ["P-1", "50", "30"]


TRIMS = "Flow,Head (m) at impeller diameter,,NPSHr\nm3/h,250 mm,230 mm,m\n0,80,68,2\n50,76,64,3\n100,66,53,5"


def test_sizes_and_units_share_a_row(write):
    columns = propose(write("a.csv", TRIMS)).tables["column"]
    assert [(each["field"], each["unit"], each.get("curve")) for each in columns] == [
        ("flow", "m3/h", None),
        ("head", "m", "250 mm"),
        ("head", "m", "230 mm"),
        ("npshr", "m", None),
    ]


def test_a_mappings_heading_row_is_obeyed_or_said_not_to_be(write):
    path = write("a.csv", TRIMS)
    said = [("m3/h", "flow", "m3/h"), ("250 mm", "head", "ft"), ("230 mm", "head", "ft"), ("m", "ignore", "")]
    columns = "".join(f'[[column]]\nheading = "{x}"\nfield = "{y}"\nunit = "{z}"\n' for x, y, z in said)
    write("a.csv.map.toml", f'kind = "curve"\nheading_row = 2\n{columns}')
    assert [each.curves.head.values[0] for each in read_curves(path)] == approx([80 * 0.3048, 68 * 0.3048])
    assert "read from row 1" in " ".join(propose(path, {"heading_row": 4}).to_settle)


def test_a_least_npsha_is_taken_but_not_a_least_npshr(write):
    rows = "P-1,1,50,30,>7,3\nP-2,1,50,30,7,>3"
    found = listed(write("a.csv", f"Tag,SG,Flow (m3/h),Head (m),NPSHA (m),NPSHR (m)\n{rows}"))
    assert found.pumps[0].given["duty_npsha"].value == approx(7)
    assert "'>3'" in found.pumps[1].reason


def test_a_kept_mapping_finds_a_heading_that_stands_a_row_higher(cli, write):
    path = write("a.csv", ",,,,Efficiency (%)\nTag,SG,Flow (m3/h),Head (m),\nP-1,1,50,30,70")
    proposed = listed(path).pumps[0].given.keys()
    cli("map", path)
    assert listed(path).pumps[0].given.keys() == proposed >= {"pump1_efficiency"}


def test_trims_that_say_which_they_are_and_a_vendors_word_for_npshr(write):
    rows = ["Flow (m3/h),Ø 210 mm (max),Ø 190 mm (rated),Ø 170 mm (min),NPSHre m", "0,60,49,39,2", "50,56,45,35,3"]
    path = write("a.csv", "\n".join([*rows, "100,46,35,25,5"]))
    assert fields(path) == ["flow", "head", "head", "head", "npshr"]
    assert [each.diameter for each in read_curves(path, "SI")] == approx([0.21, 0.19, 0.17])


def test_a_list_that_states_its_npsha_is_not_asked_for_a_vapor_pressure(cli, write):
    path = write("a.csv", "Tag,Flow (m3/h),Head (m),SG,Viscosity (cP),NPSHA (m),P2 (kW)\nP-1,50,30,0.9,2,6,5")
    assert fields(path)[-1] == "shaft_power"
    assert "liquid_properties" not in cli("report", path).out
