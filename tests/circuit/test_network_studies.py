"""The studies on networks. One path written as a network must give what it gives as one path."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from random_networks import as_network
from scipy.interpolate import PchipInterpolator
from support import ROOT

from xlpump.circuit.studies.energy import Profile, energy_study
from xlpump.circuit.studies.selection import Candidate, select
from xlpump.circuit.studies.uncertainty import uncertainty_study
from xlpump.errors import InputError
from xlpump.readers.cases.case_file import read_case
from xlpump.readers.cases.case_tables import build_case


def network(name, **changes):
    path = ROOT / "examples/networks" / f"{name}.toml"
    return build_case(tomllib.loads(path.read_text(encoding="utf-8")) | changes, path)


def both_forms(**changes):
    path = ROOT / "examples/data/tower-feed.toml"
    tables = tomllib.loads(path.read_text(encoding="utf-8")) | changes
    (tables["pump"],) = tables["pump"]
    return build_case(tables, path), build_case(as_network(tables), path)


def candidates(case):
    pump = case.pumps[0]
    return [Candidate(str(ratio), pump.water_curves.rebuilt(ratio), pump.speed) for ratio in (0.7, 1.1, 1.2)]


def year(case):
    return Profile(case.normal_flow * np.array([0.6, 0.8, 1.0]), np.array([2000.0, 3000.0, 3000.0]))


@pytest.mark.parametrize("method", ["trim", "speed"])
def test_selection_is_the_same_in_both_forms(method):
    path, drawn = (
        [
            (float(fit.name), len(fit.ruled_out) and 1, fit.ratio, fit.kwh)
            for fit in select(case, candidates(case), method)
        ]
        for case in both_forms()
    )
    assert sorted(drawn) == [approx(each, rel=1e-4, nan_ok=True) for each in sorted(path)]
    assert sorted(each[1] for each in path) == [0, 0, 1]


def test_energy_is_the_same_in_both_forms_but_for_the_bypass():
    path, drawn = (energy_study(case, year(case)) for case in both_forms())
    expected = {each.name: each.kwh for each in path.options if each.name != "bypass"}
    assert {each.name: each.kwh for each in drawn.options} == approx(expected, rel=1e-4)
    assert any("bypass and an economic pipe size" in note for note in drawn.notes)


def test_uncertainty_is_the_same_in_both_forms():
    ranges = {
        "suction_elevation": ["-3 m", "1 m"],
        "discharge_pressure": ["0 barg", "0.2 barg"],
        "curve_tolerance": "3 %",
    }
    path, drawn = (uncertainty_study(case) for case in both_forms(uncertainty={**ranges, "samples": 200}))
    assert all(
        drawn.spreads[name].percentiles == approx(each.percentiles, rel=1e-4) for name, each in path.spreads.items()
    )
    assert drawn.chances["npsh_margin"] == path.chances["npsh_margin"]


def test_a_vessel_is_varied_by_name():
    """The reflux governs, so a metre more in the column is a metre more of head."""
    study = uncertainty_study(network("reflux", uncertainty={"node": {"column": {"elevation": ["35 m", "37 m"]}}}))
    assert study.spreads["head"].percentiles[::2] == approx([63.973, 64.973, 65.973], abs=0.01)
    assert study.spreads["head"].influence == {"node.column.elevation": 1.0}


@pytest.mark.parametrize(
    ("ranges", "words"),
    [
        ({"discharge_elevation": [1, 2]}, "has 2 discharge vessels. Name the one"),
        ({"node": {"colum": {"elevation": [1, 2]}}}, "column"),
        ({"node": {"tee": {"elevation": [1, 2]}}}, "only a vessel takes ranges"),
        ({"suction_elevation": [1, 2], "node": {"drum": {"elevation": [1, 2]}}}, "a range of the same thing"),
    ],
)
def test_a_range_of_no_one_vessel_is_refused(ranges, words):
    with pytest.raises(InputError, match=words):
        uncertainty_study(network("reflux", uncertainty=ranges))


def test_pumps_with_their_own_piping_are_selected_together():
    """By the affinity laws, the cut must give the rated 33.04 m at 420 m³/h."""
    case = network("cooling-water", scenario=[])
    curve = PchipInterpolator([0, 200, 400, 500, 600, 700], [45, 43, 37, 32, 25, 16])
    (fit,) = select(case, [Candidate("own", case.pumps[0].water_curves, case.pumps[0].speed)])
    assert fit.ratio**2 * curve(420 / fit.ratio) == approx(33.04, rel=2e-3)


def test_selection_says_why_a_head_is_not_determined():
    case = network("cooling-water", scenario=[], flow={})
    with pytest.raises(InputError, match="not determined: nothing sets the flow"):
        select(case, candidates(case))


def test_energy_needs_a_running_pump():
    case = read_case(ROOT / "examples/networks/cooling-water.toml")
    with pytest.raises(InputError, match="needs a pump that runs"):
        energy_study(replace(case, pumps=tuple(replace(pump, count=0) for pump in case.pumps)), year(case))


def test_selection_names_the_line_that_a_pump_starves():
    case = network("boiler-feed", scenario=[])
    (fit,) = select(case, [Candidate("slow", case.pumps[0].water_curves.rebuilt(0.93), case.pumps[0].speed)])
    assert "line 'feed' gets only" in fit.ruled_out


def test_the_uncertain_head_at_rated_flow_is_the_head_that_is_needed():
    pump = {"from": "inlet", "to": "outlet", "curve": {"flow": [0, 60, 120], "head": [90, 85, 70]}}
    study = uncertainty_study(network("reflux", pump=pump, uncertainty={"curve_tolerance": "3 %", "samples": 100}))
    assert study.spreads["head"].percentiles == approx([63.973] * 5, rel=1e-3)
