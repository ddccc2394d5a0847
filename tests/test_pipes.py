"""Pipe of each material, and its fittings."""

import pytest
from support import by_name, reported

import xlpump
from xlpump import InputError

approx = pytest.approx


def case_with(write, pipe, fluid='name = "water", temperature = 20', flow=1.5):
    text = f"""units = "SI"
fluid = {{ {fluid} }}
flow.normal = {flow}
suction = {{ pressure = "0 barg", elevation = 1 }}
discharge = {{ pressure = "0 barg", elevation = 1, pipe = [{{ {pipe} }}] }}"""
    return xlpump.load_case(write("a.toml", text))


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
