"""The methods beyond the texts' examples: published figures, closed forms and the classic traps."""

import fluids
import numpy as np
import pytest
from support import RHO, PropsSI, darcy_head, parabola

import xlpump as x
from xlpump.units.liquid_names import LIQUID_ALIASES

approx = pytest.approx
PUMP = tuple(parabola(50, 0.001, 200).values())


@pytest.mark.parametrize(("speed", "flow"), [(1, 100), (0.9, 72.46), (0.8, 31.62)])
def test_static_head_spoils_the_affinity_shortcut(speed, flow):
    assert x.operating_point(*PUMP, 30, 10, 100, speed)[0] == approx(flow, abs=0.01)


def test_too_slow_to_lift():
    with pytest.raises(x.NoSolutionError, match="dead-headed"):
        x.operating_point(*PUMP, 30, 10, 100, 0.7745)


def test_the_weaker_pump_in_parallel_delivers_nothing():
    flows, first = parabola(50, 0.001, 180).values()
    rows = x.combined_operating_point("parallel", flows, [first, parabola(38, 0.001, 180)["head"]], 35, 5, 100)
    assert rows == approx(np.array([[100, 40], [100, 40], [0, 40]]), abs=1e-3)


def test_unlike_pumps_share_by_their_curves():
    # At 34 the first gives sqrt(16000) and the second sqrt(4000).
    flows, first = parabola(50, 0.001, 180).values()
    total = 16000**0.5 + 4000**0.5
    rows = x.combined_operating_point("parallel", flows, [first, parabola(38, 0.001, 180)["head"]], 30, 4, total)
    assert rows[:, 0] == approx([total, 16000**0.5, 4000**0.5], rel=1e-5)


def test_a_flat_curve_in_parallel_takes_up_the_rest():
    rows = x.combined_operating_point("parallel", [0, 100, 200], [[40, 50], [40, 40], [20, 10]], 30, 10, 150)
    assert rows[:, 0] == approx([150, 50, 100], rel=1e-4)


def test_a_drooping_curve_runs_at_the_higher_crossing():
    assert x.operating_point(*parabola(40, 0.002, 100, 0.1).values(), 40.8, 0, 1)[0] == approx(40, abs=0.01)


def test_a_crossing_past_the_last_point_is_runout():
    with pytest.raises(x.NoSolutionError, match="runout"):
        x.operating_point([0, 50, 100], [50, 47.5, 40], 10, 5, 100)


def test_a_crossing_before_the_first_point_is_not_guessed():
    with pytest.raises(x.NoSolutionError, match="first point"):
        x.operating_point([50, 100, 150], [47.5, 40, 27.5], 48, 5, 100)


@pytest.mark.parametrize(("level", "npsha"), [(2, 11.61), (-3, 6.61)])
def test_the_sign_of_the_static_head(level, npsha):
    assert x.NPSHA(
        "0 kPag", x.vapor_pressure("water", 20, "SI"), level, 0.5, x.liquid_sg("water", 20, "SI"), "SI"
    ) == approx(npsha, abs=0.005)


def test_a_drop_becomes_head_by_the_liquids_own_density():
    assert x.pressure_to_head(50, 0.8) == approx(144.3, abs=0.05)


def test_friction_has_no_gap_at_either_end_of_the_transition():
    assert x.friction_factor([2100, 2100.001, 3999.999], 0.001) == approx(
        [64 / 2100, 64 / 2100, fluids.Colebrook(4000, 0.001)], rel=1e-6
    )
    assert x.pipe_head_loss(0, 2, 100, 0.002, 1, 1) == 0


def test_npshr_follows_speed_only():
    assert x.affinity("npshr", 10, 1000, 2000, 10, 8) == approx(40)
    assert x.curve_value("npshr", [0, 100], [2, 4], 50, 0.5) == approx(1)
    assert x.scaled_curve("npshr", [0, 100], [2, 4], 1, 0.8, 3) == approx(np.array([[0, 2], [100, 4]]))
    assert x.scaled_curve("power", [0, 100], [10, 20], 0.5, 1, 3) == approx(np.array([[0, 3.75], [50, 7.5]]))


def test_hi_example():
    row = x.viscous_curve([60, 110, 130], [85, 77, 70], [55, 68, 66], 0.9, "120 cSt", 2950, units="SI")[1]
    assert row == approx([103.2, 72.2, 0.502, 36.4], rel=0.002)
    assert x.viscosity_factors(1000, 100, 1450, 1, 1, units="SI")[1:] == approx([1, 1, 1])


@pytest.mark.parametrize(("fl", "kv"), [(0.9, 165.0), (0.6, 238.1)])
def test_iec_valve_examples(fl, kv):
    assert x.Cv_to_Kv(x.control_valve_cv(360, 680, 220, "965.4 kg/m3", 70.1, 22120, fl, "SI")) == approx(kv, abs=0.06)


def test_fp_agrees_with_fluids():
    losses = fluids.control_valve.loss_coefficient_piping(0.1, 0.15, 0.2)
    assert x.valve_fp(300, 100, 150, 200, "SI") == approx(
        (1 + losses / 0.0016 * (300 * 0.865 / 100**2) ** 2) ** -0.5, rel=1e-3
    )


@pytest.mark.parametrize(
    ("call", "wanted"),
    [
        (("end_suction_slurry", 1000, 120, 1180), (0.62706, 0.65560)),
        (("multistage_boiler_feed", 800, 2400, 3560, 8), (0.76887, 0.80660)),
    ],
)
def test_attainable_efficiency_agrees_with_measur(call, wanted):
    assert x.attainable_efficiency(*call) == approx(wanted, abs=2e-5)


def test_specific_speed_in_each_form():
    assert x.specific_speed(2950, 360, 50, units="SI") == approx(fluids.specific_speed(0.1, 50, 2950))
    assert x.specific_speed(1750, 920, 148.8, form="dimensionless") == approx(1245.9 / 2733.016, rel=1e-4)
    assert x.impeller_class([10, 30, 100, 200], units="SI").tolist() == ["radial", "Francis", "mixed flow", "axial"]


def test_pump_type_advice():
    assert "Rotary" in x.pump_type_advice(100, 100, 1750, 0.9, "500 cSt")
    assert "Positive displacement" in x.pump_type_advice(2, 3000, 1750, 1, 1)
    assert "4 stages" in x.pump_type_advice(100, 1000, 3500, 1, 1)  # Ns 197 in one stage


@pytest.mark.parametrize(
    ("power", "units", "size"),
    [(20, "US", 25), (20.1, "US", 30), (65, "US", 75), (66, "US", 100), (3, "US", 5), (19, "SI", 22), (50, "SI", 75)],
)
def test_motor_margins_step_with_the_rating(power, units, size):
    assert x.motor_size(power, units=units) == approx(size)


def test_motor_with_drive_at_part_load():
    loss = (-1.3198 * 0.25 + 2.9551 * 0.5 + 0.1052) * 20 * (1 / 0.9 - 1)
    assert x.part_load_efficiency(10, 20, 0.9, True) == approx(10 / (10 + loss))


def test_life_cycle_cost_year_by_year():
    wanted = 150 + sum(15 * (1.02 / 1.08) ** year for year in range(1, 13)) + 30 * (1.02 / 1.08) ** 12
    assert x.life_cycle_cost(100, 50, 1, 2, 3, 4, 5, 30, 12, 8, "2 %") == approx(wanted)


def test_the_four_points_of_two_batched_products():
    from scipy.optimize import brentq

    products = [(0.735, 0.6), (0.85, 5.0)]
    curve = parabola(600, 0.002, 450)

    def flow(pump, line):
        return brentq(
            lambda q: (
                pump[0] * (600 - 0.002 * q**2)
                - line[0] * (50 + darcy_head(q / 3600, 0.26, 80e3, 5e-5, line[1] * 1e-6))
                - 1e5 / RHO / 9.80665
            ),
            50,
            450,
        )

    rows = x.batch_operating_points(*curve.values(), 260, 80e3, 0.05, *products[0], *products[1], 50, 100, "SI")
    assert rows[:, 0] == approx([flow(pump, line) for pump in products for line in products], rel=1e-5)


def test_the_smallest_pipe_for_a_loss_limit():
    assert darcy_head(100 / 3600, 0.10226, 100, 4.6e-5, 1e-6) > 2 > darcy_head(100 / 3600, 0.15408, 100, 4.6e-5, 1e-6)
    assert x.pipe_size(100, max_loss=2, sg=1, viscosity=1, units="SI") == 6


@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("toluene", "Toluene"),
        ("n-heptane", "Heptane"),
        ("NH3", "Ammonia"),
        ("67-56-1", "Methanol"),
        ("Propane", "Propane"),
    ],
)
def test_liquids_agree_with_coolprop(name, theirs):
    for function, key, size, tolerance in (
        (x.liquid_density, "D", 1, 0.01),
        (x.vapor_pressure, "P", 1e3, 0.02),
        (x.liquid_viscosity, "V", 1e-3, 0.08),
        (x.specific_heat, "C", 1e3, 0.03),
    ):
        assert function(name, 25, "SI") * size == approx(PropsSI(key, "T", 298.15, "Q", 0, theirs), rel=tolerance)


@pytest.mark.parametrize(
    ("name", "theirs"), [("ethylene glycol 30 %", "MEG-30%"), ("40 wt% propylene glycol", "MPG-40%")]
)
def test_glycols_agree_with_coolprop(name, theirs):
    for function, key, size in (
        (x.liquid_density, "D", 1),
        (x.liquid_viscosity, "V", 1e-3),
        (x.specific_heat, "C", 1e3),
    ):
        assert function(name, -5, "SI") * size == approx(
            PropsSI(key, "T", 268.15, "P", 1e5, f"INCOMP::{theirs}"), rel=0.01
        )


def test_an_alias_that_chemicals_knows_is_the_same_substance():
    from chemicals.identifiers import CAS_from_any

    for cas, aliases in LIQUID_ALIASES.items():
        for alias in (
            each for each in aliases.split("|") if len(each) > 5 and "ulph" not in each and "anhydrous" not in each
        ):
            assert CAS_from_any(alias) == cas, alias


def test_a_misspelt_liquid_offers_the_nearest_and_a_mixture_is_not_guessed():
    with pytest.raises(x.InputError, match="Toluene"):
        x.vapor_pressure("tolune", 70)
    for name in ("crude oil", "brine", "methanol 50%"):
        with pytest.raises(x.InputError):
            x.vapor_pressure(name, 70)


@pytest.mark.parametrize(
    "call",
    [
        lambda: x.NPSHA(5, 10, 20, 1, 1),
        lambda: x.BHP(100, 100, 1, 0),
        lambda: x.BHP(100, 100, 1, 101),
        lambda: x.friction_factor(1e5, 0.06),
        lambda: x.pipe_head_loss(100, 2, 100, 0.15, 1, 1),
        lambda: x.hazen_williams_loss(1000, 4, 100, 120),
        lambda: x.vapor_pressure("water", 400, "SI"),
        lambda: x.liquid_density("propane", 120, "SI"),
        lambda: x.liquid_viscosity("ethylene glycol 20 %", -20, "SI"),
        lambda: x.liquid_density("ethylene glycol 70 %", 20, "SI"),
        lambda: x.kinematic_viscosity_at(20, 40, 46, 100, 6.8, "SI"),
        lambda: x.atmospheric_pressure(20_000, "SI"),
        lambda: x.viscosity_factors(5, 20, 1450, 0.9, "3000 cSt", units="SI"),
        lambda: x.viscosity_factors(5000, 10, 1450, 0.9, "300 cSt", units="SI"),
        lambda: x.attainable_efficiency("end_suction_ansi_api", 50, 100, 3500),
        lambda: x.attainable_efficiency("axial_flow", 20_000, 20, 700),
        lambda: x.trim_for_duty(*PUMP, 10, 40, 10),
        lambda: x.impeller_class(100),
        lambda: x.part_load_efficiency(130, 100, 0.95),
        lambda: x.valve_flow_from_gauges(30, 100, 95, 1, 50),
        lambda: x.pd_flow(1, 100, 50),
        lambda: x.rise_to_shutoff([50, 100], [40, 30], 80),
    ],
)
def test_each_method_keeps_to_its_range(call):
    with pytest.raises(x.OutOfRangeError):
        call()


def test_the_tables_of_chemicals_are_read_as_it_reads_them():
    from chemicals import dippr, identifiers, volume

    from xlpump.hydraulics.liquids import perry_liquids

    fits = volume.rho_data_Perry_8E_105_l
    for liquid in (each for each in perry_liquids() if each.cas in fits.index):
        *terms, low, high = fits.loc[liquid.cas].iloc[1:]
        wanted = dippr.EQ105((low + high) / 2, *terms) * identifiers.search_chemical(liquid.cas).MW / 1000
        assert liquid.at("density", (low + high) / 2) == pytest.approx(wanted, rel=1e-4), liquid
