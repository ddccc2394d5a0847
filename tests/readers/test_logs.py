"""Loggers' exports and duty tables. A year at 40 m³/h takes 64,386 kWh in this case."""

import datetime
import random

import pytest
from support import ROOT

import xlpump

approx = pytest.approx
LOGS = ROOT / "tests/data/logs"
CASE = xlpump.load_case(LOGS / "case.toml")
YEAR_AT_40 = 64_386


def mean_flow(profile):
    assert profile.hours.sum() == approx(8760)
    return profile.hours @ profile.flow / 8760


@pytest.mark.parametrize(
    ("name", "share", "words"),
    [
        ("on-change-log", 1 / 4, "taken as stops"),
        ("zero-drift", 1 / 2, "in 12 of its readings"),
        ("daily-run-time", 1, "scaled to a year"),
        ("historian-tag", 1, ""),
        ("one-gap", 1, "1 of its 24 readings"),
        ("small-negative", 23 / 24, "in 1 of its readings"),
    ],
)
def test_energy_of_logs(cli, name, share, words):
    result = cli("energy", LOGS / "case.toml", LOGS / f"{name}.csv", "--json").json
    assert result["options"][0]["kwh"] == approx(YEAR_AT_40 * share, rel=0.001)
    assert (words in " ".join(result["notes"]), result["warnings"]) == (True, [])


@pytest.mark.parametrize(("name", "cost"), [("cost-column", 4897), ("subunit-price", 6439)])
def test_prices(name, cost):
    assert xlpump.energy_study(CASE, xlpump.load_profile(LOGS / f"{name}.csv", CASE)).options[0].cost == approx(
        cost, abs=1
    )


def test_hours_a_day_two_rates_and_a_sheet_for_each_month():
    assert mean_flow(xlpump.load_profile(LOGS / "hours-a-day.csv", CASE)) == approx((25 * 8 + 45 * 16) / 24)
    assert "covers 60 hours" in " ".join(xlpump.load_profile(LOGS / "two-rates.csv", CASE).notes)
    assert mean_flow(xlpump.load_profile(LOGS / "sheet-a-month.xlsx", CASE)) == approx(37.5)


@pytest.mark.parametrize("name", ["io-timeout", "jitter"])
def test_a_bad_reading_or_an_uneven_clock_doesnt_refuse_a_log(name):
    rows = [line.rpartition(",")[2] for line in (LOGS / f"{name}.csv").read_text().splitlines()[1:]]
    flows = [float(each) for each in rows if each.isdecimal()]
    assert mean_flow(xlpump.load_profile(LOGS / f"{name}.csv", CASE)) == approx(sum(flows) / len(flows), rel=1e-3)


def test_missing_nights_are_warned_of_and_can_be_said_to_be_stops(cli):
    lines = (LOGS / "only-running.csv").read_text().splitlines()
    first, last = (datetime.datetime.fromisoformat(line[:16]) for line in (lines[1], lines[-1]))
    share = (len(lines) - 1) / ((last - first).total_seconds() / 3600 + 1)
    unsaid, stopped = (
        cli("energy", LOGS / "case.toml", LOGS / "only-running.csv", "--json", *more).json
        for more in ([], ["--gaps", "stopped"])
    )
    assert f"{100 * (1 - share):.3g} % of its time" in unsaid["warnings"][0]["message"]
    assert (stopped["options"][0]["kwh"], stopped["warnings"]) == (approx(share * unsaid["options"][0]["kwh"]), [])


@pytest.mark.parametrize(
    "form", ["%Y-%m-%dT%H:%M:%SZ", "%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p", "%d-%b-%Y %H:%M:%S"]
)
def test_uneven_readings_are_weighted_by_their_time(write, form):
    chance, moment, rows, total, seconds = random.Random(form), datetime.datetime(2026, 3, 1), [], 0, 0
    for _ in range(300):
        flow, step = chance.uniform(10, 50), round(chance.expovariate(1 / 900)) + 1
        rows.append(f"{moment:{form}},{flow:.4f}")
        moment, total, seconds = moment + datetime.timedelta(seconds=step), total + flow * step, seconds + step
    profile = xlpump.load_profile(write("a.csv", "\n".join(["Time,Flow (m3/h)", *reversed(rows)])), CASE)
    assert mean_flow(profile) == approx(total / seconds, rel=0.01)


def test_two_flow_columns_take_a_choice(cli, write):
    rows = "".join(f"2026-03-01 {hour:02}:00,40,9999\n" for hour in range(24))
    path = write("a.csv", f"Time,FT-1 (m3/h),FT-2 (m3/h)\n{rows}")
    assert "--column" in cli("energy", LOGS / "case.toml", path).err
    result = cli("energy", LOGS / "case.toml", path, "--column", "FT-1=flow", "--json").json
    assert result["options"][0]["kwh"] == approx(YEAR_AT_40, rel=0.001)


@pytest.mark.parametrize(
    "content",
    [
        "Case,Flow (m3/h),Hours\nPeak,50,1000\nLow,30,3000\nAll,35,4000",
        "Flow (m3/h),Hours per week,Days per year\n40,100,200",
        "Flow (m3/h),Bypass (m3/h),Hours\n40,10,8000",
        "Date,Flow (m3/d),Run hours\n2025-01-01,500,10\n2025-01-02,500,10",
        "Time,Tag,Flow (m3/h)\n" + "".join(f"2025-01-01 0{h}:00,FI-{q},{q}\n" for h in range(4) for q in (30, 50)),
    ],
)
def test_what_could_change_the_energy_and_is_not_used_is_warned_of(write, content):
    assert any(note.startswith("Warning") for note in xlpump.load_profile(write("a.csv", content), CASE).notes)


def test_hours_a_day_go_with_their_days_a_year(write):
    text = "Season,Flow (m3/h),Hours per day,Days per year\nSummer,50,16,120\nWinter,30,8,200"
    profile = xlpump.load_profile(write("a.csv", text), CASE)
    assert list(profile.hours) == approx([1920, 1600])
    assert not any(note.startswith("Warning") for note in profile.notes)


def test_a_reading_of_bad_opc_quality_is_no_stop(write):
    rows = "".join(f"2025-01-01 0{hour}:00,{40 * (hour != 3)},{192 * (hour != 3)}\n" for hour in range(10))
    assert mean_flow(xlpump.load_profile(write("a.csv", f"Time,Flow (m3/h),Quality\n{rows}"), CASE)) == approx(40)


@pytest.mark.parametrize(("noise", "held_at", "is_stuck"), [(2, 41.37, True), (2, 0, False), (0, 30, False)])
def test_a_meter_that_sticks_is_told_from_a_stop_and_from_a_steady_flow(write, noise, held_at, is_stuck):
    chance, start = random.Random(1), datetime.datetime(2026, 3, 1)
    flows = [held_at if 100 <= hour < 160 else chance.gauss(40, noise) for hour in range(240)]
    rows = "".join(f"{start + datetime.timedelta(hours=hour)},{flow:.2f}\n" for hour, flow in enumerate(flows))
    profile = xlpump.load_profile(write("a.csv", f"Time,Flow (m3/h)\n{rows}"), CASE)
    assert ("may have stuck: 60 readings" in " ".join(profile.notes)) == is_stuck
    assert mean_flow(profile) == approx(sum(flows) / 240, rel=1e-3)


@pytest.mark.parametrize("label", ["Weighted average", "Annual total", "Overall"])
def test_a_summary_row_is_no_duty(write, label):
    text = f"Case,Flow (m3/h),Hours\nPeak,50,1000\nLow,30,3000\n{label},35,4000"
    assert list(xlpump.load_profile(write("a.csv", text), CASE).hours) == approx([1000, 3000])


def test_a_date_in_each_days_first_row_only(write):
    rows = (f"{f'2026-03-0{day}' * (not hour)},{hour:02}:00,{20 * day}" for day in (1, 2, 3) for hour in range(24))
    profile = xlpump.load_profile(write("a.csv", "\n".join(["Date,Time,Flow (m3/h)", *rows])), CASE)
    assert (mean_flow(profile), "covers 72 hours" in " ".join(profile.notes)) == (approx(40), True)


@pytest.mark.parametrize(
    ("rows", "hours"),
    [
        ("Summer peak,50,500\nSummer base,30,1500\nSummer total,35,2000\nWinter,30,900", [500, 1500, 900]),
        ("Peak,50,500\nAverage,40,6000\nMinimum,30,2000", [500, 6000, 2000]),
        ("Annual average,40,8000", [8000]),
    ],
)
def test_a_subtotal_is_no_duty_and_an_average_may_be_one(write, rows, hours):
    assert list(xlpump.load_profile(write("a.csv", f"Case,Flow (m3/h),Hours\n{rows}"), CASE).hours) == approx(hours)


def test_a_meter_that_is_named_total_is_no_subtotal(write):
    rows = "".join(f"2025-01-01 0{hour}:00,Header total,40\n" for hour in range(10))
    assert mean_flow(xlpump.load_profile(write("a.csv", f"Time,Tag,Flow (m3/h)\n{rows}"), CASE)) == approx(40)


@pytest.mark.parametrize("heading", ["Flow (% of rated)", "Flow (% of design)", "Flow % of rated"])
def test_a_share_of_a_flow_is_not_read_as_a_flow(cli, write, heading):
    run = cli("energy", LOGS / "case.toml", write("a.csv", f"{heading},% of time\n50,20\n40,80"), "--units", "SI")
    assert run.status == 2
