import pytest
from pytest import approx

import xlpump as x


def solved(**fluid):
    side = {"pressure": "0 barg", "elevation": 2}
    tables = {"units": "SI", "fluid": fluid, "flow": {"normal": 90}, "suction": side, "duty": {"head": 30}}
    return x.solve(x.Case.from_dict(tables))


@pytest.mark.parametrize(
    ("name", "celsius", "low", "high"),
    [
        ("Diesel", 40, 2.0, 4.5),  # EN 590
        ("Jet A-1", -20, 3, 8),  # ASTM D1655 has the upper limit
        ("petrol", 20, 0.5, 0.9),
        ("fuel oil", 50, 379, 381),
        ("ISO VG 46", 40, 45.9, 46.1),
        ("hydraulic oil (ISO VG32)", 100, 5.2, 5.6),
    ],
)
def test_the_viscosity_is_that_of_its_grade(name, celsius, low, high):
    fluid = solved(name=name, temperature=celsius).fluid
    assert low < 1000 * fluid.viscosity / fluid.density < high


@pytest.mark.parametrize(("name", "psia"), [("gasoline", 5.2), ("jet fuel", 0.008), ("diesel", 0.0065)])
def test_the_vapor_pressure_is_that_of_ap_42_at_60_f(name, psia):
    assert x.vapor_pressure(name, 60) == approx(psia, rel=0.04)


def test_it_warns_until_all_three_are_given():
    typical = solved(name="diesel", temperature=15)
    assert typical.fluid.density == approx(853, abs=0.1)
    assert typical.checks["liquid_properties"].status == "warn"
    partly = solved(name="diesel", temperature=15, density=830, vapor_pressure=1)
    assert (partly.fluid.typical, partly.checks["liquid_properties"].status) == (["viscosity"], "warn")
    own = solved(name="gasoline", temperature=35, density=650, viscosity=0.3, vapor_pressure=30)
    assert (own.fluid.typical, own.checks["liquid_properties"].status) == ([], "pass")


def test_an_assay_comes_before_the_typical_figures():
    assay = {"sg": "40 API", "temperature1": 20, "viscosity1": 4, "temperature2": 40, "viscosity2": 2.5}
    named, unnamed = solved(name="diesel", temperature=5, **assay).fluid, solved(temperature=5, **assay).fluid
    assert (named.density, named.viscosity, named.typical) == (unnamed.density, unnamed.viscosity, ["vapor_pressure"])


@pytest.mark.parametrize("name", ["ISO VG 47", "diesel exhaust fluid", "vacuum gas oil", "crude oil"])
def test_a_name_that_is_only_like_one_gets_nothing(name):
    assert solved(name=name, temperature=40, sg=0.9).fluid.viscosity is None
