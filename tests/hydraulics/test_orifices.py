"""Restriction orifices, as functions, as equipment and in a recirculation."""

import fluids
import numpy as np
import pytest
from support import by_name, reported

import xlpump
from xlpump.readers.cases.case_file import read_case

approx = pytest.approx
WATER = "998.2 kg/m3"
ONE_HEAD = 998.2 * (10 / 3600 / (np.pi / 4 * 0.1**2)) ** 2 / 2000  # kPa, of 10 m³/h in 100 mm
CASE = """units = "SI"
fluid = { density = 998.2, viscosity = 1, vapor_pressure = 2.3 }
flow.normal = 10
suction = { pressure = 100, elevation = 0 }
"""


@pytest.mark.parametrize("bore", [10, 30, 75])
def test_a_thin_plate_agrees_with_fluids(bore):
    k = fluids.discharge_coefficient_to_K(0.1, bore / 1000, 0.61)
    assert xlpump.orifice_drop(10, bore, 100, WATER, units="SI") == approx(k * ONE_HEAD)


@pytest.mark.parametrize(("thickness", "k"), [(0, 306), (15, 267), (30, 189), (60, 172)])
def test_a_thick_plate_loses_less(thickness, k):
    assert xlpump.orifice_drop(10, 30, 100, WATER, thickness, "SI") == approx(k * ONE_HEAD, rel=0.004)


@pytest.mark.parametrize("thickness", [None, 3, 20, 200])
def test_the_bore_for_a_drop_gives_that_drop(thickness):
    drops = np.geomspace(0.3, 20_000, 300)
    bores = xlpump.orifice_bore(10, drops, 100, WATER, thickness, "SI")
    assert xlpump.orifice_drop(10, bores, 100, WATER, thickness, "SI") == approx(drops, rel=1e-6)


def test_too_large_a_bore_is_refused():
    with pytest.raises(xlpump.InputError, match=r"0\.8"):
        xlpump.orifice_drop(10, 90, 100, 1, units="SI")
    with pytest.raises(xlpump.InputError, match=r"0\.8"):
        xlpump.orifice_bore(10, 0.01, 100, 1, units="SI")


@pytest.mark.parametrize(
    ("limit", "status"), [("", "not_checked"), ("cavitation_index = 1.3", "pass"), ("cavitation_index = 2", "warn")]
)
def test_an_orifice_as_equipment(write, limit, status):
    discharge = """[discharge]
pressure = 202.3
elevation = 0
pipe = [{ inside_diameter = 52.5, length = 0 }]
equipment = [{ kind = "orifice", bore = 13.27 }]
"""
    got = reported(read_case(write("a.toml", f"{CASE}{discharge}[limits]\n{limit}")))
    assert got["rated"]["discharge_pressure"] == approx(702.3, abs=2)
    assert by_name(got)["restriction_orifice"]["status"] == status  # its index is 700 / 500


def test_the_orifice_of_an_open_recirculation_is_sized(write):
    text = (
        CASE
        + "discharge = { pressure = 630, elevation = 0 }\nrecirculation = { flow = 10, loss = 30, pipe_bore = 52.5 }"
    )
    got = reported(read_case(write("a.toml", text)))["recirculation_orifice"]
    assert (got["drop"], got["bore"], got["cavitation_index"]) == approx((500, 13.27, 627.7 / 500), rel=0.001)


def test_a_pump_that_runs_free_sizes_the_orifice_where_it_runs(write):
    text = """discharge = { pressure = 100, elevation = 40 }
recirculation.flow = 10
pump = [{ curve = { flow = [0, 20, 40, 60], head = [60, 55, 45, 30] } }]"""
    got = reported(read_case(write("a.toml", CASE + text)))["recirculation_orifice"]
    assert got["drop"] == approx(998.2 * 9.80665 * 40 / 1000, rel=1e-4)


@pytest.mark.parametrize(("outlet", "chokes"), [(100, True), (400, False)])
def test_a_thick_plate_chokes_well_above_an_index_of_one(write, outlet, chokes):
    # The jet runs at 32.9 m/s, which takes 541 kPa. The plate's own drop is about 310.
    discharge = f"""[discharge]
pressure = {outlet}
elevation = 0
pipe = [{{ inside_diameter = 52.5, length = 0 }}]
equipment = [{{ kind = "orifice", bore = 13.27, thickness = 25 }}]"""
    check = by_name(reported(read_case(write("a.toml", CASE + discharge))))["restriction_orifice"]
    assert (check["status"] == "warn", "chokes" in check["message"]) == (chokes, chokes)
