"""Surge, against published cases and rthym-moc. Heads are gauge, in metres of a liquid of 1,000 kg/m³."""

import math
import tracemalloc

import pytest
from peers import rthym_heads
from random_cases import built
from support import G, by_name, example, network_example, parabola, reported

import xlpump
from xlpump import InputError
from xlpump.circuit.studies.surge.study import surge_study
from xlpump.readers.cases.case_file import read_case
from xlpump.results.surge import SurgeResult

approx = pytest.approx
WATER = {"density": 1000, "viscosity": 1, "vapor_pressure": 2.3}


def head(pressure):
    return (pressure - 101.325) / G


def kilopascals(gauge_head):
    return 101.325 + gauge_head * G


def pipe(length, bore, factor, **more):
    return {"length": length, "inside_diameter": 1000 * bore, "friction_factor": factor, **more}


def from_a_reservoir(level, pipes, area, place=(), outfall=0, **surge):
    """A pump with a level curve stands for it. The valve has Q = area √(2 g H)."""
    item = {"kind": "other", "name": "ESD", "drop": f"{1 / (2 * G)} m", "at_flow": area * 3600, **dict(place)}
    return {
        "units": "SI",
        "fluid": WATER,
        "flow": {"normal": 100},
        "suction": {"pressure": "0 barg", "elevation": 0},
        "discharge": {"pressure": kilopascals(outfall), "elevation": 0, "pipe": pipes, "equipment": [item]},
        "pump": {"curve": {"flow": [0, 5000, 10_000], "head": [level, level - 1e-4, level - 2e-4]}},
        "surge": {"valve": "ESD", **surge},
    }


def wylie(**surge):
    return from_a_reservoir(
        150,
        [pipe(600, 0.5, 0.018)],
        0.009,
        **{"closing_time": 2.1, "closing_exponent": 1.5, "wave_speed": 1200, **surge},
    )


def studied(tables):
    return SurgeResult(surge_study(built(tables)))


def statuses(result):
    return {name: each.status for name, each in result.checks.items()}


@pytest.mark.parametrize(
    ("tables", "highest", "lowest"),
    [
        (wylie(), 285.2, 92.9),
        (from_a_reservoir(100, [pipe(10_000, 0.3, 0.02)], 0.0045, closing_time=5, wave_speed=1000), 237.2, -2.3),
    ],
    ids=["Wylie and Streeter", "a long line packs"],
)
def test_a_closing_valve(tables, highest, lowest):
    got = studied(tables).valve_closure
    assert (head(got.max_pressure), head(got.min_pressure), got.cavitates) == (
        approx(highest, abs=0.3),
        approx(lowest, abs=0.3),
        False,
    )


def trip(pipes=None, **pump):
    curve = parabola(133.33, 3333.3 / 3600**2, 700)
    curve["power"] = [61.312 + 613.125 * flow / 3600 for flow in curve["flow"]]
    return {
        "units": "SI",
        "fluid": WATER,
        "flow": {"normal": 360},
        "suction": {"pressure": "0 barg", "elevation": 0},
        "discharge": {"pressure": kilopascals(87.759), "elevation": 0, "pipe": pipes or [pipe(2000, 0.3, 0.018)]},
        "pump": {"curve": curve, "speed": 1480, "inertia": "20 kg m2", "casing_design_pressure": "16 barg", **pump},
        "surge": {"wave_speed": 1000, "design_pressure": "16 barg"},
    }


def test_a_pump_trip():
    got = studied(trip())
    assert (head(got.pump_trip.max_pressure), head(got.pump_trip.min_pressure)) == approx((148.2, 24.1), abs=0.4)
    assert (set(statuses(got).values()), got.valve_closure) == ({"pass"}, None)


def test_a_hill_parts_the_column_and_leaves_no_highest_pressure():
    got = studied(trip([pipe(1200, 0.3, 0.018, end_elevation=70), pipe(800, 0.3, 0.018)]))
    assert (got.pump_trip.cavitates, got.pump_trip.max_pressure, got.pump_trip.min_pressure) == (
        True,
        None,
        approx(2.3),
    )
    assert statuses(got) == {
        "pump_trip_cavity": "fail",
        "pump_trip_pressure": "not_checked",
        "pump_trip_casing": "not_checked",
    }
    assert "1,200 m" in got.checks["pump_trip_cavity"].message


def test_an_estimated_inertia_is_named_and_passes_nothing():
    tables = trip(inertia=None)
    tables["discharge"] |= {"pressure": kilopascals(487.759)}
    tables["suction"] |= {"pressure": kilopascals(400)}
    tables["surge"] |= {"design_pressure": "99 barg"}
    got, thorley = studied(tables), 1.5e7 * (122.6 / 1480**3) ** 0.9556 + 118 * (122.6 / 1480) ** 1.48
    assert any(f"estimated, at {thorley:.2f}"[:-1] in note for note in got.notes)
    assert (got.checks["pump_trip_pressure"].status, got.checks["pump_trip_pressure"].needs) == (
        "not_checked",
        ("pump.inertia",),
    )


def test_a_sudden_closing_sends_joukowskys_rise_through_a_change_of_bore():
    pipes = [pipe(1000, 0.4, None), pipe(20, 0.2, None)]
    (event,) = surge_study(
        built(from_a_reservoir(400, pipes, 0.0003, closing_time=0, wave_speed=1000, reaches=510, duration=1))
    ).closures
    rise, risen = 1000 * 1000 * event.start.flow / (math.pi * 0.01), event.history - event.history[0]
    # The wave passes 2/5 of itself into the larger bore, and 3/5 comes back inverted, to be doubled at the valve.
    assert risen[[5, 25], 1] == approx([rise, rise * (1 - 2 * 0.6)], rel=0.01)


@pytest.mark.parametrize("time", [0.5, 4, 20])
def test_two_bores_and_a_line_past_the_valve_agree_with_rthym_moc(time):
    sizes = [(1219.2, 0.4), (609.6, 0.3), (243.84, 0.3)]  # its rigid pipes have 4,000 ft/s
    pipes = [{"length": length, "inside_diameter": 1000 * bore, "hazen_williams_c": 130} for length, bore in sizes]
    surge = {"closing_time": time, "wave_speed": 1219.2, "reaches": 170, "duration": 40}
    tables = from_a_reservoir(400, pipes, 0.002, {"after_pipe": 2}, outfall=300, **surge)
    (event,) = surge_study(built(tables)).closures
    theirs = rthym_heads(400, 300, sizes, 0.002, event.start.flow, time, step=0.01, duration=40)
    ours = head(event.history[:, 1] / 1000)
    assert (ours.max(), ours.min()) == approx((theirs.max(), theirs.min()), abs=max(0.3, 0.01 * (ours.max() - ours[0])))


def test_a_check_valve_keeps_the_pressure_in():
    tables = wylie()
    tables["discharge"]["pipe"][0]["fittings"] = "swing_check_valve"
    assert head(studied(tables).valve_closure.min_pressure) > 140


def test_the_shortest_safe_closing_time():
    def status(time):
        return statuses(studied(wylie(design_pressure="16 barg", allowance="10 %", closing_time=time)))[
            "valve_closure_pressure"
        ]

    time = studied(wylie(design_pressure="16 barg", allowance="10 %")).safe_closing_time
    assert [status(time * share) for share in (0.97, 1, 3)] == ["fail", "pass", "pass"]


def test_no_closing_is_safe_where_the_pump_alone_is_too_much():
    got = studied(wylie(design_pressure="14 barg"))
    assert (got.safe_closing_time, any("No closing time of up to an hour" in note for note in got.notes)) == (
        None,
        True,
    )


def test_the_worst_corner_and_scenario_govern():
    tables = wylie(design_pressure="29 barg") | {"scenario": [{"name": "fast", "surge": {"closing_time": 1.8}}]}
    tables["suction"]["max_elevation"] = 5
    got = studied(tables)
    assert (got.checks["valve_closure_pressure"].status, got.valve_closure.condition) == (
        "fail",
        'operating point, "fast", highest suction level',
    )


def test_a_boiling_liquid_may_end_at_its_vapor_pressure():
    tables = wylie(closing_time=60) | {"fluid": WATER | {"vapor_pressure": 101.325}}
    assert not studied(tables).valve_closure.cavitates
    tables["discharge"]["equipment"][0]["after_pipe"] = 0
    assert studied(tables).valve_closure.cavitates


@pytest.mark.parametrize(
    ("stated", "fluid", "speed", "estimates"),
    [
        (
            {"size": "12", "schedule": "STD"},
            {"name": "water"},
            (2.15e6 / (1 + 0.91 * 2.15 * 12 / 207 / 0.375)) ** 0.5,
            0,
        ),
        (
            {"size": "110 mm", "schedule": "PE SDR 11"},
            {"bulk_modulus": "1.3 GPa"},
            (1.3e6 / (1 + 0.7975 * 9)) ** 0.5,
            0,
        ),
        ({"inside_diameter": 303.2}, {}, (2.15e6 / (1 + 0.91 * 2.15 * 303.2 / 207 / 10.31)) ** 0.5, 3),
    ],
)
def test_the_wave_speed_comes_from_the_wall_and_the_liquid(stated, fluid, speed, estimates):
    got = studied(
        from_a_reservoir(150, [{"length": 600, **stated}], 0.0003, closing_time=60) | {"fluid": WATER | fluid}
    )
    assert (got.wave_speed, sum("estimated" in note for note in got.notes)) == (approx(speed, rel=2e-3), estimates)


def test_memory_does_not_grow_with_the_steps_times_the_reaches():
    case = built(wylie(reaches=1000, duration=2))
    tracemalloc.start()
    surge_study(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8000 * 1000 * 8 / 20


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (wylie(reaches=10_000, duration=600), "past the limit"),
        (wylie(valve="XV"), "surge.valve: the case has none of that name"),
        (wylie(closing_time=None), "surge.closing_time: it is missing"),
        (wylie(valve=None), "nothing to study"),
        (wylie() | {"pump": {"kind": "rotary"}}, "centrifugal pumps"),
    ],
)
def test_what_the_method_does_not_cover_is_refused(tables, words):
    with pytest.raises(InputError, match=words):
        studied(tables)


def test_a_network_is_refused():
    with pytest.raises(InputError, match="one path"):
        surge_study(read_case(network_example("reflux")))


@pytest.mark.parametrize(
    ("length", "changes", "warns"),
    [(2000, {}, True), (200, {}, False), (2000, {"casing_design_pressure": "40 barg"}, False)],
)
def test_an_ordinary_report_warns_of_a_long_line(length, changes, warns):
    tables = trip([pipe(length, 0.3, 0.018)], **changes)
    del tables["surge"]["design_pressure"]
    check = by_name(reported(built(tables))).get("surge")
    assert bool(check) == warns
    assert not warns or (check["status"], head(check["value"])) == (
        "warn",
        approx(100 + 1000 * 0.1 / 0.070686 / G, rel=1e-3),
    )


@pytest.mark.parametrize(("time", "is_unsafe"), [(10, True), (25, True), (60, False)])
def test_the_warning_follows_the_study_for_the_cases_own_valve(time, is_unsafe):
    case = xlpump.load_case(example("ship-loading")).changed({"surge.closing_time": time})
    assert ("surge" in xlpump.solve(case).checks) == is_unsafe
    assert (xlpump.surge_study(case).checks["valve_closure_casing"].status == "fail") == is_unsafe


def test_a_short_duration_does_not_cut_the_event_short():
    assert head(studied(wylie(duration=0.3)).valve_closure.max_pressure) == approx(285.2, abs=0.3)


def test_a_trip_of_one_pump_alone_is_studied_too():
    tables = trip(count=2, inertia=4) | {"arrangement": "parallel"}
    study = surge_study(built(tables))
    assert [each.start.case.pump_count for each in (*study.trips, *study.with_fewer)] == [2, 1]
    alone = surge_study(built(tables | {"pump": tables["pump"] | {"count": 1}})).trips[0]
    assert study.with_fewer[0].lowest.min() == approx(alone.lowest.min())


def test_a_deep_vacuum_is_a_warning():
    got = studied(trip([pipe(100, 0.3, 0.018, end_elevation=32), pipe(1900, 0.3, 0.018)]))
    assert (got.pump_trip.cavitates, got.checks["pump_trip_cavity"].status) == (False, "warn")
