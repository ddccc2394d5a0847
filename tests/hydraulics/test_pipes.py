"""Pipe of each material, and its fittings."""

import numpy as np
import pytest
from support import ROOT, by_name, fault, named_values, reported

import xlpump
from xlpump import InputError
from xlpump.hydraulics.fittings import FITTINGS
from xlpump.readers.cases.case_file import read_case

approx = pytest.approx


def case_with(write, pipe, fluid='name = "water", temperature = 20', flow=1.5):
    text = f"""units = "SI"
fluid = {{ {fluid} }}
flow.normal = {flow}
suction = {{ pressure = "0 barg", elevation = 1 }}
discharge = {{ pressure = "0 barg", elevation = 1, pipe = [{{ {pipe} }}] }}"""
    return read_case(write("a.toml", text))


@pytest.mark.parametrize(
    ("size", "schedule", "inches"),
    [  # From makers' tables.
        ("1/2", "copper L", 0.545),
        (2, "Type K", 1.959),
        ("DN100", "copper type M", 3.935),
        (2, "PVC Sch 80", 1.939),
        (4, "HDPE DR11", 3.682),
        ("110 mm", "PE100 SDR 11", 90 / 25.4),
        ("160 mm", "PE SDR 17.6", 141.8 / 25.4),
        (8, "ductile iron class 52", 8.39),
        (12, "DI 350", 12.64),
        (2, "Sch10S", 2.157),
        (2, "SS 10", 2.157),
        (2, "sch 80 PVC", 1.939),
    ],
)
def test_bores(size, schedule, inches):
    assert xlpump.pipe_bore(size, schedule) == approx(inches, abs=0.003)


@pytest.mark.parametrize(
    ("size", "schedule"),
    [("DN100", "PE SDR 11"), (63, "PE SDR 26"), ("100 mm", "PE SDR 11"), ("15 mm", "copper L"), (4, "SDR 11")],
)
def test_a_size_that_could_be_two_pipes_is_refused(size, schedule):
    with pytest.raises(InputError):
        xlpump.pipe_bore(size, schedule, "SI")


def test_copper_tube_has_its_own_bore_and_roughness(write):
    # 2.768 m/s in 13.84 mm, at Re 38,180: the smooth pipe's f is 0.0225.
    got = reported(case_with(write, 'size = "1/2", schedule = "copper L", length = 30'))
    assert got["rated"]["head"] == approx(19.1, rel=0.005)
    assert "pipe_bore" not in by_name(got)


def test_copper_with_a_steel_schedule_is_warned_of(write):
    got = reported(case_with(write, 'size = "1/2", schedule = "40", material = "copper", length = 30'))
    assert by_name(got)["pipe_bore"]["status"] == "warn"


def test_a_heavy_oils_fittings_cost_its_npsh():
    got = reported(read_case(ROOT / "tests/data/circuits/laminar-fittings.toml"))
    assert got["rated"]["npsha"] == approx(4.1, abs=0.05)
    assert by_name(got)["npsh_margin"]["status"] == "fail"


@pytest.mark.parametrize("name", [*FITTINGS, "bend_90(10)", "reducer(0.5)", "expander(0.7 at 10)", "ball_valve(0.7)"])
@pytest.mark.parametrize("inches", [0.5, 4, 24])
def test_a_fittings_loss_rises_with_no_step_and_is_cranes_when_turbulent(name, inches):
    reynolds = np.geomspace(1, 20_000, 2000)
    k = xlpump.fitting_k_at(name, inches, reynolds)
    assert (np.diff(k * reynolds**2) > 0).all()
    assert np.abs(np.diff(np.log(k))).max() < 0.03
    assert k[reynolds >= 10_000] == approx(xlpump.fitting_k(name, inches), rel=1e-12)


FT, BETA = 0.0163, 3.068 / 4.026  # Crane's figure for 4 in pipe, and the ratio of a 4x3
SINE, OPEN = np.sin(np.radians(22.5)), 1 - BETA**2


@pytest.mark.parametrize(
    ("text", "inches", "k"),
    [
        ("2 bend_90(6D)", 4.026, 2 * 17 * FT),
        ("eccentric reducer 4x3", 3.068, 0.8 * SINE * OPEN),
        ("reducer(DN100 x 80)", 4.026, 0.8 * SINE * OPEN / BETA**4),
        ("expander(3x4 at 180)", 3.068, OPEN**2),
        ("ball valve(4x3)", 4.026, (3 * FT + SINE * (0.8 * OPEN + 2.6 * OPEN**2)) / BETA**4),
    ],
)
def test_bends_cones_and_reduced_ports_follow_crane(text, inches, k):
    assert xlpump.fitting_k(text, inches) == approx(k, rel=0.04)


@pytest.mark.parametrize(
    "text", ["reducer", "reducer(3x4)", "reducer(12x8)", "bend_90(50)", "exit(2)", "ball_valve(1.2)"]
)
def test_a_fitting_that_makes_no_sense_is_refused(text):
    with pytest.raises(InputError):
        xlpump.fitting_k(text, 4.026)


def test_a_live_workbook_shows_the_laminar_loss(cli, tmp_path):
    text = (
        (ROOT / "tests/data/circuits/laminar-fittings.toml").read_text().replace("normal = 8", "normal = 8\nrated = 10")
    )
    (tmp_path / "a.toml").write_text(text)
    cli("report", tmp_path / "a.toml", "--live", "-o", tmp_path)
    xlpump.recalculate(tmp_path / "T-9.xlsx", tmp_path / "again.xlsx")
    values = named_values(tmp_path / "again.xlsx")
    assert values["normal_npsha"] == approx(4.1, abs=0.05)
    assert values["rated_npsha"] == approx(10.77 - (10.77 - 4.08) * 1.25, abs=0.05)


@pytest.mark.parametrize(
    ("service", "viscosity", "size"),
    # 25 L/s runs at 3.04 m/s in 4 in and 1.34 m/s in 6 in. By Hagen and Poiseuille, 300 cP loses 0.54 bar per 100 m
    # in 6 in, 0.18 in 8 in and 0.07 in 10 in.
    [("discharge", 1, 4), ("suction", 1, 6), ("discharge", 300, 6), ("suction", 300, 8), ("boiling suction", 300, 10)],
)
def test_the_suggested_size_meets_its_guide(service, viscosity, size):
    assert xlpump.suggested_pipe_size(service, "25 L/s", 0.9, viscosity, units="SI") == size


def test_a_lower_limit_on_velocity_governs_the_suggested_size():
    assert xlpump.suggested_pipe_size("discharge", "25 L/s", 0.9, 1, max_velocity=3, units="SI") == 6


@pytest.mark.parametrize(
    ("size", "schedule", "inches"),
    [
        ("3/4", "PEX SDR 9", 0.681),
        ("1/2", "PEX", 0.485),
        ("1", "pex-a", 0.875),
        ("3/4", "CPVC SDR 11", 0.715),
        ("1/2", "CPVC CTS", 0.489),
    ],
)
def test_tube_in_copper_sizes(size, schedule, inches):
    assert xlpump.pipe_bore(size, schedule) == pytest.approx(inches, abs=0.0006)


def test_a_loop_of_pex():
    assert xlpump.solve(xlpump.load_case(fault("pex"))).rated.head == pytest.approx(82, abs=0.5)


def test_hdpe_as_a_material_and_pvc_by_its_dr():
    assert xlpump.pipe_roughness("HDPE", units="SI") == approx(0.0015)
    # AWWA C900: 8 in pipe is 9.05 in outside, and DR 18 has a wall of 0.503 in.
    assert xlpump.pipe_bore(8, "PVC DR 18", units="US") == approx(9.05 - 2 * 0.503, abs=1e-3)
    assert xlpump.pipe_bore(8, "C900 DR18", units="US") == xlpump.pipe_bore(8, "PVC DR 18", units="US")
