"""xlpump surge and transfer, as commands and as sheets."""

import pytest
from support import cell_values, example, parts_of

from xlpump.cli import terminal


def charts_in(path):
    return sum(name.startswith("xl/charts/chart") for name in parts_of(path))


def test_surge_writes_its_verdicts_and_two_charts_for_each_event(cli):
    run = cli("surge", example("ship-loading"), "--json", "--strict")
    assert (run.status, run.json["valve_closure"]["cavitates"], charts_in(run.json["file"])) == (1, False, 4)
    cells = cell_values(run.json["file"])
    assert pytest.approx(run.json["valve_closure"]["max_pressure"] - 101.325) in [
        value for (sheet, _), value in cells.items() if sheet == "Surge"
    ]
    # No peak is lost in thinning the points for a chart.
    drawn = [value for (sheet, _), value in cells.items() if sheet == "Chart data" and isinstance(value, float)]
    assert max(drawn) == pytest.approx(run.json["valve_closure"]["max_pressure"] - 101.325)


def test_the_sheet_says_what_was_estimated(cli, write):
    text = example("ship-loading").read_text().replace('inertia = "30 kg m2"', "")
    text = text.replace('size = "12", schedule = "STD"', "inside_diameter = 305")
    said = " ".join(map(str, cell_values(cli("surge", write("a.toml", text), "--json").json["file"]).values()))
    assert ("The wall of pipe 1 is estimated" in said, "its motor is estimated" in said) == (True, True)


def test_a_long_run_shows_its_progress(cli, monkeypatch):
    assert cli("transfer", example("sump")).err == ""
    monkeypatch.setattr(terminal, "_QUIET_FOR", 0.0)
    assert "Following the waves: 100%" in cli("surge", example("ship-loading")).err


def test_transfer_writes_one_page(cli):
    got = cli("transfer", example("sump"), "--json").json
    assert (got["transfer"]["volume"], charts_in(got["file"])) == (pytest.approx(3.14159 * 1.2**2), 2)
    run = cli("transfer", example("wet-well"))
    assert (run.status, "no side has a tank" in run.err) == (2, True)
