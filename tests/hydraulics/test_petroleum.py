"""Oils, from an assay. The check values are those of API MPMS 11.1 and AP-42, worked by hand."""

import numpy as np
import pytest
from support import ROOT, by_name, reported

import xlpump
from xlpump import InputError
from xlpump.readers.cases.case_file import read_case

approx = pytest.approx
CIRCUITS = ROOT / "tests/data/circuits"
REST = 'flow.normal = 50\nduty.head = 40\nunits = "SI"\n'


def test_functions():
    assert xlpump.petroleum_sg("850 kg/m3", 140, "crude") == approx(0.96184 * 850 / 999.016, rel=1e-5)
    assert xlpump.petroleum_sg("845 kg/m3", 40, "refined", 15, "SI") * 999.016 == approx(845 * 0.979, rel=3e-4)
    assert xlpump.true_vapor_pressure(5, 60, "crude") == approx(2.878, abs=0.001)
    assert xlpump.true_vapor_pressure(10, 60, "refined") == approx(5.186, abs=0.001)


@pytest.mark.parametrize(
    "call",
    [
        lambda: xlpump.petroleum_sg("35 API", 200, "crude", units="SI"),
        lambda: xlpump.petroleum_sg(0.51, 100, "refined"),
        lambda: xlpump.petroleum_viscosity(-30, 40, 46, 100, 6.8, "SI"),
        lambda: xlpump.petroleum_viscosity(20, 40, 46, 42, 42, "SI"),
        lambda: xlpump.true_vapor_pressure(30, 60, "refined"),
        lambda: xlpump.true_vapor_pressure(5, 200, "crude"),
    ],
)
def test_each_method_keeps_to_its_range(call):
    with pytest.raises(xlpump.OutOfRangeError):
        call()


def test_an_api_gravity_is_not_the_gravity_when_hot():
    assert reported(read_case(CIRCUITS / "hot-api-gravity.toml"))["rated"]["head"] == approx(299, rel=0.003)


def test_isobutane_keeps_its_viscosity_when_warm():
    got = reported(read_case(CIRCUITS / "isobutane.toml"))
    assert got["rated"]["head"] == approx(261, rel=0.01)
    assert [by_name(got)[name]["status"] for name in ("npsh_margin", "motor_load")] == ["fail", "fail"]


def test_a_cold_start_follows_the_assay(write):
    text = """[fluid]
name = "lube oil"
temperature = 40
density = 875
density_at = 15
temperature1 = 40
viscosity1 = 46
temperature2 = 100
viscosity2 = 6.8
[[scenario]]
name = "cold"
fluid.temperature = 0
"""
    case = read_case(write("a.toml", REST + text))
    assert (case.fluid.density, case.fluid.kinematic_viscosity) == approx((859.2, 46e-6), rel=1e-3)
    assert case.scenarios[0].fluid.kinematic_viscosity == approx(580e-6, rel=0.01)
    assert case.scenarios[0].carried_over == ("head",)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('sg = "35 API", temperature = 250', "give it at the pumping temperature"),
        ("sg = 0.8, temperature = 20, rvp = 50", "crude or refined"),
        ("sg = 0.8, temperature = 20, viscosity1 = 46", "two viscosities"),
        ('name = "lean amine", sg = 1, temperature = 80, density_at = 15', "is for an oil"),
    ],
)
def test_refusals(write, keys, words):
    with pytest.raises(InputError, match=words):
        read_case(write("a.toml", f"{REST}fluid = {{ {keys} }}"))


@pytest.mark.parametrize("gravity", ["sg = 0.7", 'sg = "60 API"'])
def test_a_light_condensate_does_not_get_waters_vapor_pressure(write, gravity):
    case = read_case(write("a.toml", f'{REST}fluid = {{ name = "condensate", temperature = 30, {gravity} }}'))
    assert "vapor_pressure" in case.fluid.unknown


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("API gravity", 34.8),
        ("Gravity (°API)", 34.8),
        ("SG", "34.8 API"),
        ("Density @ 15 °C (kg/m3)", 850.4),
        ("SG @ 60°F", 0.8508),
    ],
)
def test_an_oil_in_a_list(cli, write, heading, cell):
    text = f"Tag,Liquid,Temp (°F),Flow (gpm),Head (ft),RVP (psi),{heading}\nP-1,Crude oil,140,100,100,5,{cell}"
    (got,) = cli("report", write("a.csv", text), "--json").json
    assert got["fluid"]["sg"] == approx(0.8184, abs=3e-4)
    assert got["fluid"]["vapor_pressure"] == approx(11.23, rel=0.002)


def test_a_known_liquid_expands_as_itself(write):
    keys = 'name = "toluene", temperature = 90, density = 867, density_at = 20'
    case = read_case(write("a.toml", f"{REST}fluid = {{ {keys} }}"))
    assert case.fluid.density == approx(800, rel=0.003)  # CoolProp's


def test_a_flush_with_water_leaves_the_assay_behind_and_a_range_leaves_a_blank(write):
    text = """fluid = { name = "crude", temperature = 30, sg = "35 API", rvp = "7 psi" }
scenario = [{ name = "flush", fluid.name = "water" }, { name = "hot", fluid.temperature = 70 }]"""
    flush, hot = read_case(write("a.toml", REST + text)).scenarios
    assert (flush.fluid.density, flush.fluid.vapor_pressure) == approx((995.6, 4247), rel=1e-3)
    assert "vapor_pressure" in hot.fluid.unknown


def listed(cli, write, headings, cells):
    text = f"Tag,Flow (gpm),Head (ft),Temp (°F),Liquid,{headings}\nP-1,100,100,{cells}"
    return cli("report", write("a.csv", text), "--json")


def test_a_listed_hydrocarbon_condensate_is_never_water(cli, write):
    run = listed(cli, write, "API gravity,RVP (psi)", "100,condensate,60,12")
    assert (run.status != 0, "crude or refined" in run.err) == (True, True)


def test_an_sg_that_is_the_api_gravitys_own_is_corrected(cli, write):
    assert listed(cli, write, "API gravity,SG", "140,crude,34.8,0.851").json[0]["fluid"]["sg"] == approx(
        0.8184, abs=3e-4
    )


@pytest.mark.parametrize(("heading", "cell"), [("Concentration (%)", 30), ("Strength", "30 %"), ("Conc. (wt%)", 30)])
def test_a_listed_concentration_goes_with_the_name(cli, write, heading, cell):
    (got,) = listed(cli, write, heading, f"68,ethylene glycol,{cell}").json
    assert got["fluid"]["sg"] == approx(1.039, abs=0.002)  # the CRC Handbook's


@pytest.mark.parametrize(("heading", "cell"), [("Concentration (vol %)", "50%"), ("Concentration (% v/v)", 50)])
def test_a_listed_concentration_keeps_its_basis(cli, write, heading, cell):
    (got,) = listed(cli, write, heading, f"68,ethylene glycol,{cell}").json
    assert "by volume, 52.7 % by mass" in by_name(got)["liquid_properties"]["message"]


@pytest.mark.parametrize(
    ("service", "status"), [("Gas condensate", "warn"), ("Debutanizer reflux", "warn"), ("Hotwell return", "pass")]
)
def test_a_condensates_service_may_put_it_in_doubt(cli, write, service, status):
    (got,) = listed(cli, write, "Service", f"100,Condensate,{service}").json
    assert by_name(got)["liquid_properties"]["status"] == status


TWO = "Density @ 15 °C (kg/m3),Viscosity @ 40 °C (cSt),Viscosity @ 100 °C (cSt)"


def walther(fahrenheit):
    """An oil of 46 cSt at 40 °C and 6.8 at 100 °C."""
    log_t = np.log([313.15, 373.15, (fahrenheit + 459.67) / 1.8])
    first, second = np.log(np.log(np.array([46, 6.8]) + 0.7))
    return np.exp(np.exp(first + (second - first) * (log_t[2] - log_t[0]) / (log_t[1] - log_t[0]))) - 0.7


def centistokes(result):
    return result["fluid"]["viscosity"] / result["fluid"]["sg"] / 0.999016


@pytest.mark.parametrize(
    ("headings", "cells", "wanted"),
    [
        (TWO, "50,lube oil,875,46,6.8", walther(50)),
        ("SG,Kin. visc. at 212 F (mm2/s),Kin. visc. at 104 F (mm2/s)", "140,lube oil,0.85,6.8,46", walther(140)),
        (TWO, "104,lube oil,875,46,", 46),
        (f"{TWO},Viscosity (cSt)", "140,lube oil,875,46,6.8,25", 25),
    ],
)
def test_two_viscosities_in_a_list(cli, write, headings, cells, wanted):
    (got,) = listed(cli, write, headings, cells).json
    assert (centistokes(got), by_name(got)["unread_input"]["status"]) == (approx(wanted, rel=0.002), "pass")


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        (TWO, "50,lube oil,875,46,", "fill in both viscosities"),
        ("RVP (psi),SG", "50,slops,7,0.8", "petroleum (the list has no such column)"),
    ],
)
def test_an_assay_in_a_list_that_falls_short(cli, write, headings, cells, words):
    assert words in listed(cli, write, headings, cells).err


def test_an_assays_viscosities_in_centipoise(cli, write):
    # A lubricating oil loses 0.63 kg/m³ for each kelvin.
    cells = f"158,lube oil,875,{46 * 0.8593:.2f},{6.8 * 0.8213:.3f}"
    (got,) = listed(cli, write, TWO.replace("cSt", "cP"), cells).json
    assert centistokes(got) == approx(walther(158), rel=0.003)


def test_a_listed_cold_start_follows_the_two_viscosities(cli, write):
    rows = "140,lube oil,875,46,6.8,Normal\nP-1,100,100,40,lube oil,,,,Cold start"
    (got,) = listed(cli, write, f"{TWO},Case", rows).json
    assert centistokes(got["scenarios"][0]) == approx(walther(40), rel=0.002)


def cases(cli, write, *rows, more=""):
    head = f"Tag,Flow (m3/h),Head (m),Case,Liquid,Temp (°C),Density @ 15 °C (kg/m3){more}\n"
    return cli("report", write("a.csv", head + "\n".join(f"P-1,50,40,{each}" for each in rows)), "--json")


@pytest.mark.parametrize(
    ("first", "later", "density"),
    [  # The oils by API MPMS 11.1, worked apart from our code; water by IAPWS.
        ("water,20,,", "HFO,130,991,", 911.9),
        ("lube oil,60,875,", ",80,875,", 833.7),
        ("lube oil,60,875,", ",80,,", 833.7),
        ("lube oil,60,875,", ",80,,0.82", 0.82 * 999.016),
        ("lube oil,60,875,", "wash water,90,,", 965.3),
        ("water,20,999.1,", ",90,,", 965.3),
        ("water,20,,", "water,90,999.1,", 965.3),
    ],
)
def test_each_case_of_a_listed_pump_gets_its_own_density(cli, write, first, later, density):
    (got,) = cases(cli, write, f"One,{first}", f"Two,{later}", more=",SG").json
    assert got["scenarios"][0]["fluid"]["density"] == approx(density, abs=0.2)


@pytest.mark.parametrize("density", ["", 875])
def test_a_later_case_does_not_use_a_density_that_cant_be_corrected(cli, write, density):
    run = cases(cli, write, "One,Product X,20,875", f"Two,,150,{density}")
    assert (run.status, "row 3" in run.err, "column headed Petroleum" in run.err) == (2, True, True)


@pytest.mark.parametrize(
    "content",
    [
        "Tag,Liquid,Temp (°C),SG,Viscosity (cSt),,Flow (m3/h),Head (m)\n,,,,40 °C,100 °C,,\n"
        "A,lube oil,10,0.87,46,6.8,50,40",
        "Tag,Liquid,Temp (°C),SG,Viscosity (cSt),Viscosity (cSt),Flow (m3/h),Head (m)\n,,,,40°C,100°C,,\n"
        "A,lube oil,10,0.87,46,6.8,50,40",
        "Tag,Liquid,Temp (°C),SG,Viscosity,Viscosity,Flow,Head\n,,,,cSt @ 50 °C,cSt @ 100 °C,m3/h,m\n"
        "B,fuel oil,50,0.97,380,35,50,40\n,,,,cSt @ 40 °C,cSt @ 100 °C,m3/h,m\nA,lube oil,10,0.87,46,6.8,50,40",
        "Pos.;Medium;Temperatur [°C];Dichte bei 15 °C [kg/m³];Viskosität bei 40 °C [mm²/s];"
        "Viskosität bei 100 °C [mm²/s];Förderstrom [m³/h];Förderhöhe [m]\nA;Schmieröl;10;875;46;6,8;50;40",
        "Repère;Fluide;Température (°C);Masse volumique à 15 °C (kg/m³);Viscosité à 40 °C (cSt);"
        "Viscosité à 100 °C (cSt);Débit (m³/h);HMT (m)\nA;huile hydraulique;10;875;46;6,8;50;40",
    ],
)
def test_where_a_list_may_state_a_columns_temperature(cli, write, content):
    run = cli("report", write("a.csv", content), "--json")
    got = run.json[-1]
    assert (run.status, by_name(got)["unread_input"]["status"]) == (0, "pass")
    assert centistokes(got) == approx(walther(50), rel=0.002)


@pytest.mark.parametrize(
    ("density", "celsius", "carried_over"), [(868, 50, ()), (868, 250, ("density",)), (500, 45, ("density",))]
)
def test_a_given_density_is_in_doubt_far_from_its_temperature(write, density, celsius, carried_over):
    text = f"""fluid = {{ temperature = 20, density = {density}, viscosity = 40, vapor_pressure = 1 }}
scenario = [{{ name = "hot", fluid.temperature = {celsius}, fluid.vapor_pressure = 5 }}]"""
    (hot,) = read_case(write("a.toml", REST + text)).scenarios
    assert tuple(each for each in hot.carried_over if each != "head") == carried_over


@pytest.mark.parametrize(("celsius", "is_known"), [(-20, False), (60, True)])
def test_only_an_oils_two_viscosities_are_extrapolated(write, celsius, is_known):
    points = "temperature1 = 40, viscosity1 = 2.1, temperature2 = 100, viscosity2 = 0.7"
    fluid = f'fluid = {{ name = "ethylene glycol 50 %", temperature = {celsius}, sg = 1.07, {points} }}'
    assert ("viscosity" not in read_case(write("a.toml", REST + fluid)).fluid.unknown) == is_known


def test_a_scenarios_own_density_is_as_pumped(write):
    text = """fluid = { name = "diesel", temperature = 80, density = 845, density_at = 15 }
scenario = [{ name = "other", fluid = { name = "gasoline", density = 700 } }]"""
    assert read_case(write("a.toml", REST + text)).scenarios[0].fluid.density == approx(700)


def test_a_water_with_an_api_gravity_expands_as_water(cli, write):
    (got,) = listed(cli, write, "API gravity", "194,produced water,10").json
    assert got["fluid"]["sg"] == approx(965.3 / 999.016, abs=3e-4)  # IAPWS, at 90 °C


def test_a_solutions_density_is_not_corrected_far(cli, write):
    run = listed(cli, write, "Density @ 15 °C (kg/m3)", "90,caustic soda 50 %,1530")
    assert (run.status, "give it at the pumping temperature" in run.err) == (2, True)


def test_a_gravity_as_pumped_comes_before_a_density_at_15_degrees(cli, write):
    (got,) = listed(cli, write, "Density @ 15 °C (kg/m3),SG", "212,diesel,845,0.785").json
    assert got["fluid"]["sg"] == approx(0.785)
    (got,) = listed(cli, write, "Density @ 60 °F (kg/m3),SG", "140,crude,850,0.851").json
    assert got["fluid"]["sg"] == approx(0.8184, abs=3e-4)  # that SG is the one at 60 °F again


def test_a_listed_produced_water_is_corrected_as_water(cli, write):
    (got,) = listed(cli, write, "Density @ 15 °C (kg/m3)", "194,Produced water,1020").json
    assert got["fluid"]["sg"] == approx(1020 * 965.3 / 999.1 / 999.016, abs=3e-4)


@pytest.mark.parametrize(
    ("later", "density", "status"),
    [(",20,,50", 1064.9, "pass"), ("ethylene glycol,20,,", 1038.0, "pass"), ("propylene glycol,20,,", 1036, "warn")],
)
def test_a_later_case_keeps_a_solutions_name_or_strength(cli, write, later, density, status):
    (got,) = cases(cli, write, "One,Ethylene glycol,20,,30", f"Two,{later}", more=",Concentration (%)").json
    assert got["scenarios"][0]["fluid"]["density"] == approx(density, abs=2)  # the CRC Handbook's
    assert by_name(got)["unread_input"]["status"] == status


@pytest.mark.parametrize(
    ("cells", "status"),
    [
        ("203,water,0.96,0.3,2.3", "warn"),  # it is 84.6 kPa
        ("203,water,0.96,0.3,80", "pass"),
        ("86,water,1,0.8,2.3", "pass"),
        ("113,propane,0.46,0.1,840", "warn"),  # it is 1,534 kPa
        ("86,caustic soda 50 %,1.0,1,1", "warn"),
        ("176,caustic soda 50 %,1.48,8,6", "pass"),
        ("203,slops,0.96,0.3,2.3", "pass"),
    ],
)
def test_given_properties_are_held_to_the_named_liquid(cli, write, cells, status):
    (got,) = listed(cli, write, "SG,Viscosity (cP),Vapor pressure (kPa abs)", cells).json
    assert by_name(got)["liquid_properties"]["status"] == status


def test_a_lighter_crude_does_not_inherit_a_heavy_ones_assay_unremarked(write):
    text = """fluid = { name = "crude", temperature = 30, sg = "22 API", rvp = "3 psi" }
scenario = [{ name = "light", fluid.sg = "42 API" }]"""
    assert "vapor_pressure" in read_case(write("a.toml", REST + text)).scenarios[0].carried_over


@pytest.mark.parametrize(("sg", "is_carried_over"), [(0.72, True), (0.83, False), (0.95, False)])
def test_a_much_lighter_liquid_does_not_keep_the_vapor_pressure_unremarked(write, sg, is_carried_over):
    text = f"""fluid = {{ temperature = 30, sg = 0.84, viscosity = 3, vapor_pressure = 1 }}
scenario = [{{ name = "other", fluid.sg = {sg} }}]"""
    assert ("vapor_pressure" in read_case(write("a.toml", REST + text)).scenarios[0].carried_over) == is_carried_over


@pytest.mark.parametrize(("viscosity", "status"), [(0.82, "warn"), (2.5, "pass")])
def test_a_glycol_that_is_too_thin_to_be_pure(cli, write, viscosity, status):
    (got,) = listed(cli, write, "SG,Viscosity (cP)", f"194,ethylene glycol,1.04,{viscosity}").json
    assert by_name(got)["liquid_properties"]["status"] == status


@pytest.mark.parametrize(("vapor_pressure", "status"), [(7, "warn"), (3, "pass")])
def test_a_vessel_at_its_bubble_point_whose_pressure_rises(cli, write, vapor_pressure, status):
    head = "Tag,Case,Flow (m3/h),SG,Viscosity (cP),Vapor pressure (bara),Suction pressure (barg),Head (m)"
    text = f"{head}\nP-1,Normal,50,0.53,0.1,{vapor_pressure},6,80\nP-1,Rich,,0.51,,,9,80"
    assert by_name(cli("report", write("a.csv", text), "--json").json[0])["liquid_properties"]["status"] == status
