from collections import Counter

import peers
import pytest
import validation_page
from random_cases import built
from random_networks import random_network
from support import ROOT, circuit, example, parabola
from worked_examples import TEXTS

import xlpump
from xlpump.circuit.solving import solver_for
from xlpump.reports.epanet import epanet_input


@pytest.mark.parametrize(
    "each", [each for text in TEXTS.values() for each in text], ids=lambda each: f"{each.where}: {each.what}"
)
def test_worked_example(each):
    last_digit = 10.0 ** -len(each.printed.partition(".")[2])
    agrees = each.ours() == pytest.approx(float(each.printed), rel=0.002, abs=0.6 * last_digit)
    if each.exact is None:
        assert agrees, each.ours()
    else:
        assert each.why
        assert not agrees
        assert each.ours() == pytest.approx(each.exact, rel=0.002, abs=0.005 if each.exact == 0.73 else 0)


def test_flows_agree_with_epanet():
    differences = [each for listed in peers.epanet_differences().values() for each in listed]
    assert len(differences) >= 200
    assert max(differences) < 0.01


def test_the_flows_of_networks_agree_with_epanet():
    differences = peers.network_differences()
    assert {seed: each for seed, each in differences.items() if each > 0.01} == {}
    seen = Counter()
    for seed in differences:
        case = built(random_network(seed))
        point = solver_for(case).operating
        seen["humped"] += any(curves.head.rises for curves in solver_for(case).curves)
        seen["held"] += any(line.spare_head > 0 for line in point.held_lines)
        seen["short"] += any(line.spare_head < 0 for line in point.held_lines)
        seen["shut"] += any(line.piping.check_valve and line.flow == 0 for line in point.lines)
        seen["backwards"] += any(line.flow < 0 for line in point.lines)
    assert min(seen.values()) >= 20, seen


def test_colebrook_agrees_with_fluids():
    assert peers.colebrook_difference() < 1e-12


def test_water_agrees_with_coolprop():
    assert max(peers.water_differences().values()) < 0.001


def test_the_validation_page_is_current():
    assert (ROOT / "docs/validation.md").read_text(encoding="utf-8") == validation_page.page()


def test_export_in_us_units_runs_in_epanet_and_loads_in_wntr(cli, tmp_path):
    import wntr

    assert cli("export", example("gasoline-pipeline"), "-o", "line.inp").status == 0
    assert peers.epanet_flow((tmp_path / "line.inp").read_text()) == pytest.approx(1305.3, rel=0.01)
    assert wntr.network.WaterNetworkModel("line.inp").num_pumps == 2


def test_export_keeps_the_stable_part_of_a_drooping_curve_and_no_text_becomes_a_section():
    case = circuit(
        static=38,
        friction=2,
        flow=50,
        pump={"name": "x\n[END]", "curve": parabola(40, 0.002, 100, 0.1)},
        service="a;\n[PIPES]",
    )
    assert peers.epanet_flow(epanet_input(case)) == pytest.approx(50, rel=0.01)


def test_export_needs_a_curve():
    with pytest.raises(xlpump.InputError, match="no curve"):
        epanet_input(circuit())
