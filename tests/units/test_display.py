import pytest

import xlpump
from xlpump.errors import InputError
from xlpump.results.lookup import CaseResults
from xlpump.units import Display, System, kinds
from xlpump.units.display import CHOICES, SETS

CASE = {
    "units": "SI",
    "site": {"atmosphere": "90 kPa"},
    "fluid": {"sg": 1, "viscosity": 1, "vapor_pressure": 2},
    "flow": {"normal": 36},
    "suction": {"pressure": "2 barg", "elevation": 0},
    "discharge": {"pressure": "7 barg", "elevation": 0},
    "pump": {"casing_design_pressure": "6 barg", "min_flow": 72},
}


def solved(**display):
    return xlpump.solve(xlpump.Case.from_dict({**CASE, "display": display}))


@pytest.mark.parametrize(
    ("chosen", "value", "kind", "text"),
    [
        ({"pressure": "bar"}, 251_325, kinds.VESSEL_PRESSURE, "1.5 barg"),
        ({"pressure": "bar"}, 3e3, kinds.VAPOR_PRESSURE, "0.03 bara"),
        ({"pressure": "bar"}, 450, kinds.PRESSURE_GRADIENT, "0.45 bar/100 m"),
        ({}, 251_325, kinds.VESSEL_PRESSURE, "150 kPag"),
        ({"pressure": "psi"}, 101_353, kinds.VESSEL_PRESSURE, "0 psig"),
        ({"flow": "L/s"}, 0.025, kinds.FLOW, "25 L/s"),
        ({"head": "ft"}, 3.048, kinds.VELOCITY, "10 ft/s"),
        ({"head": "ft"}, 0.1, kinds.DIAMETER, "100 mm"),
        ({"temperature": "°F"}, 373.15, kinds.TEMPERATURE, "212 °F"),
        ({"temperature": "°F"}, 10, kinds.TEMPERATURE_RISE, "18 °F"),
        ({"power": "hp"}, 5e3, kinds.KILOWATTS, "5 kW"),
    ],
)
def test_a_figure_in_the_chosen_unit(chosen, value, kind, text):
    assert Display(System.SI, **chosen).show(value, kind) == text


def test_every_choice_shows_every_kind():
    each_alone = [{key: unit} for key, units in CHOICES.items() for unit in units]
    for chosen in (*each_alone, *SETS.values()):
        for kind in (each for each in vars(kinds).values() if isinstance(each, kinds.Kind)):
            assert Display(System.US, **chosen).show(1.0, kind)


def test_messages_follow_it_and_figures_do_not():
    plain, shown = solved(), solved(pressure="barg", flow="l/s")
    assert "6 barg" in shown.checks["casing_pressure"].message
    assert "20 L/s" in shown.checks["minimum_flow"].message
    assert shown.checks["minimum_flow"].shown == (pytest.approx(10), pytest.approx(20), "L/s")
    assert (shown.checks["minimum_flow"].value, shown.checks["minimum_flow"].unit) == (pytest.approx(36), "m³/h")
    assert shown.to_dict() | {"checks": None} == plain.to_dict() | {"checks": None}


def test_a_cell_asks_for_a_figure_as_it_is_shown():
    find = CaseResults(solved(set="L/s, bar, m, kW", flow="m3/d")).find
    assert (find("rated.suction_pressure.shown"), find("rated.suction_pressure.unit")) == (pytest.approx(2), "barg")
    assert (find("rated.flow.shown"), find("rated.flow.unit")) == (pytest.approx(864), "m³/d")
    assert find("checks.casing_pressure.shown.limit") == pytest.approx(6)


def test_a_unit_of_another_kind_is_refused():
    with pytest.raises(InputError, match=r"display.flow.*L/s"):
        solved(flow="bar")
