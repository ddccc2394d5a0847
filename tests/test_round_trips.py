"""The tables within a pump's or a side's come back whole from a report and from a live workbook."""

import pytest
from small_networks import held, network, pump, vessel
from support import circuit, example

import xlpump

CURVE = {"flow": [0, 50, 100, 150], "head": [50, 47.5, 40, 27.5], "efficiency": [0, 60, 80, 70]}


def own_drivers():
    pumps = [
        {"name": "A", "curve": CURVE, "speed": "45 Hz"},
        {"name": "B", "curve": CURVE, "driver": {"power": "15 hp"}},
    ]
    spare = {"name": "spare", "pump": {"B": {"driver": {"power": "20 hp"}}}}
    driver = {"power": 22, "frequency": 50, "speed": 1470}
    return xlpump.Case(circuit(pump=pumps, arrangement="series", static=55, driver=driver, scenario=[spare]))


def set_point():
    own = pump("P", "a", "header", 80, speed=1000, control={"node": "header", "pressure": "4 barg"})
    return xlpump.Case(
        network([vessel("a", 0), "header", vessel("b", 20)], [held("feed", "header", "b", 100, 5)], [own])
    )


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    "make",
    [
        own_drivers,
        set_point,
        lambda: xlpump.load_case(example("sump")),
        lambda: xlpump.load_case(example("ship-loading")),
    ],
    ids=["drivers", "a set point", "a tank", "surge"],
)
def test_a_case_reads_back_with_the_same_findings(tmp_path, make, live):
    case = make()
    again = xlpump.load_case(xlpump.write_report(case, tmp_path / "P.xlsx", live))
    before, after = ([each.message for each in xlpump.solve(one).checks.values()] for one in (case, again))
    assert after == before
