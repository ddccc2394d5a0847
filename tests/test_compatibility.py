"""What was released keeps working. The files under data/format-1 to -4 are never regenerated."""

import inspect
import json
from pathlib import Path

import pytest
from support import assert_same_cells, by_name, cell_values, named_values

import xlpump

DATA = Path(__file__).parent / "data"
STORED = DATA / "format-1"


def test_released_functions_keep_their_arguments_in_order():
    for line in (STORED / "functions.txt").read_text().splitlines():
        name, *released = line.split()
        parameters = list(inspect.signature(getattr(xlpump, name)).parameters.values())
        assert [each.name for each in parameters[: len(released)]] == released
        assert all(each.default is not each.empty for each in parameters[len(released) :]), name


@pytest.mark.parametrize(
    ("stored", "source"),
    [
        ("line-calculation.xlsx", "odcb-transfer"),
        ("pressure-balance.xlsx", "column-bottoms"),
        ("data-sheet.xlsx", "column-bottoms"),
        ("P-601.xlsx", "gasoline-pipeline"),
    ],
)
def test_a_stored_workbook_gives_its_texts_figures(cli, stored, source):
    wanted = json.loads((DATA / "expected.json").read_text())[f"{source}.toml"]
    (got,) = cli("report", STORED / stored, "--json").json
    for point in filter(wanted.get, ("normal", "rated", "operating_point")):
        for key, value in wanted[point].items():
            assert got[point][key] == (value and pytest.approx(value, rel=0.002))


def test_a_stored_case_and_list_open_whole(cli):
    run = cli("report", STORED / "case.toml", STORED / "pump-list.xlsx", "--json")
    assert (run.status, "ignored" in run.err) == (0, False)
    assert [(each["tag"], each["rated"]["flow"]) for each in run.json] == [
        ("P-001", pytest.approx(55)),
        ("P-1", pytest.approx(100)),
    ]


@pytest.mark.parametrize("name", ["line-calculation", "data-sheet", "pump-curves", "valve-tool", "energy"])
def test_a_stored_templates_formulas_still_calculate(tmp_path, name):
    done = xlpump.recalculate(STORED / f"{name}.xlsx", tmp_path / "out.xlsx")
    assert done.kept == {}
    assert_same_cells(cell_values(tmp_path / "out.xlsx"), cell_values(STORED / f"{name}.xlsx"))


@pytest.mark.parametrize("name", ["cooling-water.toml", "cooling-water-report.xlsx", "cooling-water-live.xlsx"])
def test_a_network_of_format_2_gives_an_independent_solvers_figures(cli, name):
    wanted = json.loads((DATA / "networks.json").read_text())["cooling-water.toml"]
    (got,) = cli("report", DATA / "format-2" / name, "--json").json
    for ours, theirs in zip((got, *got["scenarios"]), (wanted, *wanted["scenarios"]), strict=True):
        flows = [each["operating_point"]["lines"]["E-1"]["flow"] for each in (ours, theirs)]
        assert flows[0] == pytest.approx(flows[1], rel=0.002)


@pytest.mark.parametrize("name", ["crude-transfer.toml", "crude-transfer-report.xlsx", "crude-transfer-live.xlsx"])
def test_an_oil_case_of_format_3_opens_whole(cli, name):
    (got,) = cli("report", DATA / "format-3" / name, "--json").json
    # By hand: alpha is 341.0957 / 929.6², over 35 °F; and the chart's A and B are 11.479 and 5,575, at 554.67 °R.
    assert (got["fluid"]["density"], got["fluid"]["vapor_pressure"]) == pytest.approx((916.7, 28.74), rel=1e-3)
    assert got["recirculation_orifice"]["flow"] == pytest.approx(15)
    check = by_name(got)["restriction_orifice"]
    assert 2 in [each["limit"] for each in (check, *check["others"])]


def test_filled_forms_of_format_4_open_whole(cli):
    (got,) = cli("report", DATA / "format-4" / "diesel-transfer.xlsx", "--json").json
    # By hand: a lift of 2 m, and 1.5 bar, 0.81 bar in the pipes and 0.7 bar in the valve, at 849 kg/m³.
    assert (got["rated"]["flow"], got["rated"]["head"]) == pytest.approx((90, 2 + 3.01e5 / 849 / 9.80665), rel=2e-3)
    assert [(each["name"], each["fluid"]["temperature"]) for each in got["scenarios"]] == [
        ("winter", pytest.approx(-10))
    ]
    assert got["pumps"][0]["shutoff_head"] == pytest.approx(47, rel=0.01)


@pytest.mark.parametrize(
    "name",
    [
        *(
            f"format-2/{each}"
            for each in ("pump-sizing", "pump-system", "cooling-water-live", "pump-curves", "valve-tool", "energy")
        ),
        *(f"format-3/{each}" for each in ("pump-sizing", "pump-system", "crude-transfer-live")),
        *(f"format-4/{each}" for each in ("pump-sizing", "pump-system", "diesel-transfer")),
    ],
)
def test_a_stored_workbook_still_calculates_its_figures(tmp_path, name):
    stored = DATA / f"{name}.xlsx"
    done = xlpump.recalculate(stored, tmp_path / "out.xlsx")
    assert (done.kept, done.errors) == ({}, {})
    figures = {key: value for key, value in named_values(stored).items() if isinstance(value, int | float)}
    for count in ("checks_not_checked", "checks_warn", "checks_pass"):  # they took in needless findings
        figures.pop(count, None)
    now = named_values(tmp_path / "out.xlsx")
    assert_same_cells({key: now[key] for key in figures}, figures, 1e-6)
