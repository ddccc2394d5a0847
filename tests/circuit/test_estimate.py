import numpy as np
import pytest
from fluids.pump import Corripio_pump_efficiency
from pytest import approx

import xlpump as x

GPM = 6.30902e-5


def case(flow=90, head=30, viscosity=1, **tables):
    fluid = {"sg": 1, "viscosity": viscosity, "vapor_pressure": 2}
    return x.Case.from_dict({"units": "SI", "fluid": fluid, "flow": {"normal": flow}, "duty": {"head": head}, **tables})


def test_it_is_the_average_pump_at_the_duty_and_passes_no_check():
    result = x.solve(case(pump={"speed": 2950}, driver={"power": 30}))
    average, _ = x.attainable_efficiency("end_suction_ansi_api", 90, 30, 2950, units="SI")
    assert result.estimate.efficiency == approx(average, rel=1e-3)
    assert result.estimate.brake_power == approx(999.016 * 9.80665 * 0.025 * 30 / 1000 / average, rel=1e-3)
    assert result.estimate.motor == approx(15)  # 10 kW and a quarter
    assert set(result.to_dict()["estimate"]) == {"efficiency", "brake_power", "motor"}
    assert (result.rated.brake_power, result.checks["motor_load"].status) == (None, "not_checked")


@pytest.mark.parametrize(("gpm", "head"), [(15, 20), (50, 30), (400, 60), (3000, 40), (20_000, 20)])
def test_with_no_speed_it_is_near_another_correlation(gpm, head):
    peer = Corripio_pump_efficiency(min(gpm, 5000) * GPM)
    assert x.solve(case(f"{gpm} gpm", head)).estimate.efficiency == approx(peer, abs=0.09)


@pytest.mark.parametrize(
    "changes",
    [{"pump": {"efficiency": 0.7}}, {"pump": {"kind": "rotary"}}, {"flow": 1}, {"flow": 5, "viscosity": 5000}],
)
def test_there_is_none_with_a_vendor_or_beyond_the_method(changes):
    assert x.solve(case(**changes)).estimate is None


def test_the_scenario_that_takes_the_most_power_governs():
    cold = x.solve(case(scenario=[{"name": "cold", "fluid": {"viscosity": 200}}])).estimate
    assert cold.brake_power == approx(x.solve(case(viscosity=200)).estimate.brake_power)
    assert cold.brake_power > 1.2 * x.solve(case()).estimate.brake_power


def test_a_sweep_gives_what_a_loop_does():
    swept = x.sweep(case(), "flow.normal", [1, 20, 2000])["estimate.efficiency"]
    assert np.isnan(swept[0])
    assert list(swept[1:]) == approx([x.solve(case(flow)).estimate.efficiency for flow in (20, 2000)])
