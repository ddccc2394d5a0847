"""Liquids by name, held to handbook values and to CoolProp."""

import contextlib

import numpy as np
import peers
import pytest
from support import PropsSI

import xlpump
from xlpump import InputError
from xlpump.hydraulics import solutions
from xlpump.units.liquid_names import read_liquid

approx = pytest.approx


@pytest.mark.parametrize(
    ("name", "density", "viscosity"),
    [  # The CRC Handbook's concentrative properties, at 20 °C.
        ("caustic soda 20 %", 1219.2, 4.62),
        ("30% Sulphuric acid", 1219.1, 2.00),
        ("HCl 32 wt%", 1159.4, 1.80),
        ("NaCl brine (20 % w/w)", 1147.8, 1.557),
        ("calcium chloride 24 % by mass", 1218.0, 2.35),
        ("KOH 20,0 % solution", 1181.8, 1.62),
    ],
)
def test_solutions(name, density, viscosity):
    assert xlpump.liquid_density(name, 20, "SI") == approx(density, rel=0.006)
    assert xlpump.liquid_viscosity(name, 20, "SI") == approx(viscosity, rel=0.04)


@pytest.mark.parametrize(
    ("name", "salinity"), [("seawater", 0.035), ("Sea water 70 g/kg", 0.07), ("sea water (1.5 %)", 0.015)]
)
@pytest.mark.parametrize(
    ("what", "key", "within"),
    [("density", "D", 0.002), ("viscosity", "V", 0.015), ("vapor_pressure", "P", 0.015), ("specific_heat", "C", 0.005)],
)
def test_sea_water(name, salinity, what, key, within):
    for kelvin in (278.15, 298.15, 363.15):
        state = ("Q", 0) if key == "P" else ("P", 5e5)
        wanted = PropsSI(key, "T", kelvin, *state, f"INCOMP::MITSW[{salinity}]")
        assert read_liquid(name).at(what, kelvin) == approx(wanted, rel=within)


@pytest.mark.parametrize(
    ("salt", "theirs", "percent"),
    [*(("CaCl2", "MCA", each) for each in (2, 10, 20, 25, 30)), *(("NaCl", "MNA", each) for each in (2, 12, 23))],
)
def test_a_brine_down_to_freezing(salt, theirs, percent):
    brine, fluid = read_liquid(f"{salt} {percent} %"), f"INCOMP::{theirs}[{percent / 100}]"
    freezing = PropsSI("T_freeze", "T", 290, "P", 1e5, fluid)
    kelvin = np.linspace(freezing + 0.01, 303, 400)
    for what, key, within in (("density", "D", 0.005), ("viscosity", "V", 0.12), ("specific_heat", "C", 0.015)):
        ratio = brine.at(what, kelvin) / PropsSI(key, "T", kelvin, "P", 1e5, fluid)
        assert (ratio, np.abs(np.diff(ratio)).max() < 0.002) == (approx(1, abs=within), True), what
        with pytest.raises(InputError, match="freezes"):
            brine.at(what, freezing - 0.1)


def test_the_coldest_brines_have_every_property():
    assert read_liquid("NaCl 23.3 %").limits("density")[0] - 273.15 == approx(-21.1, abs=0.2)  # the eutectic
    assert 13 < read_liquid("CaCl2 30 %").at("vapor_pressure", 231.15) < 30  # supercooled water's is 15 Pa


def test_a_brines_specific_heat():
    wanted = PropsSI("C", "T", 303.15, "P", 1e5, "INCOMP::MNA[0.2]")
    assert xlpump.specific_heat("sodium chloride 20 %", 30, "SI") == approx(wanted / 1000, rel=0.01)


@pytest.mark.parametrize("name", ["ethylene glycol 27.7 % by volume", "27.7 vol% MEG", "EG 27.7% v/v"])
def test_a_glycol_by_volume(name):
    assert read_liquid(name).mass_fraction == approx(0.30, abs=0.002)  # ASHRAE's table


@pytest.mark.parametrize(
    ("name", "celsius", "words"),
    [
        ("sulfuric acid 98 %", 20, "ends at 78.2 %"),
        ("calcium chloride 25 %", -30, "freezes at -29"),
        ("calcium chloride 35 %", -20, "outside the fit"),
        ("sea water 150 g/kg", 20, "120 g/kg"),
        ("sea water 35", 20, "salinity"),
        ("caustic soda", 20, "strength"),
        ("CaCl2 brine", 20, "strength"),
        ("brine", 20, "say which"),
        ("glycol 30 %", 20, "say which"),
        ("ethanol 40 % v/v", 20, "by mass"),
        ("naphtha", 20, "mixture"),
        ("LPG", 20, "density, viscosity and vapor pressure"),
        ("toulene", 20, "Did you mean 'Toluene'"),
    ],
)
def test_refusals(name, celsius, words):
    with pytest.raises(InputError, match=words):
        xlpump.liquid_density(name, celsius, "SI")


@pytest.mark.parametrize(
    "name", ["naphtha", "LPG", "benzine", "xylene", "ethyl methacrylate", "sodium chlorite 10 %", "milk"]
)
def test_no_other_substance_is_suggested(name):
    with pytest.raises(InputError) as refusal:
        read_liquid(name)
    assert "Did you mean" not in str(refusal.value)


@pytest.mark.parametrize(
    "name", ["hydrochloric acid 32 %", "ammonia 25 %", "ethanol 40 %", "nitric acid 60 %", "formic acid 99 %"]
)
def test_a_volatile_solution_does_not_get_waters_vapor_pressure(name):
    with pytest.raises(InputError, match="above water's"):
        xlpump.vapor_pressure(name, 25, "SI")


@pytest.mark.parametrize("name", peers.COMMON_LIQUIDS)
def test_common_liquids_over_their_pumping_range(name):
    apart = peers.liquid_differences()[name]
    limits = peers.LIQUID_LIMITS | ({"viscosity": 0.55} if name == "pentane" else {})
    assert all(apart[what] < limit for what, limit in limits.items()), apart


def test_pentanes_viscosity_agrees_with_a_third_source():
    from chemicals.viscosity import PPDS9, mu_data_VDI_PPDS_7

    terms = mu_data_VDI_PPDS_7.loc["109-66-0", list("ABCDE")]
    for kelvin in np.linspace(*peers.COMMON_LIQUIDS["pentane"][1:], 15) + 273.15:
        assert read_liquid("pentane").at("viscosity", kelvin) == approx(PPDS9(kelvin, *terms), rel=0.07)


@pytest.mark.parametrize("solute", solutions.solutes(), ids=lambda each: each.formula)
def test_no_fit_runs_wild_within_its_range(solute):
    for what, low, high in (("density", 650, 2900), ("viscosity", 5e-5, 1), ("specific_heat", 1000, 5300)):
        if fit := solute.fit(what):
            for fraction in np.linspace(0.02, 1, 12) * fit.strongest:
                solution = solutions.Solution("", solute, fraction)
                for kelvin in np.linspace(*solution.limits(what), 6):
                    with contextlib.suppress(InputError):
                        assert low < solution.at(what, kelvin) < high, (what, fraction, kelvin)


def test_the_known_liquids_are_listed(cli):
    listed = cli("functions", "liquids").out
    assert all(name in listed for name in ("chilled water", "caustic soda", "isobutane", "sea water"))
