"""Pump tests."""

from typing import Annotated, Any

from xlpump.errors import InputError, require
from xlpump.functions import types as t
from xlpump.functions.cells import is_error
from xlpump.functions.declare import worksheet_function
from xlpump.functions.signature import Words
from xlpump.hydraulics import Floats, heads, money, power, testing
from xlpump.hydraulics.constants import HOUR, HOURS_PER_YEAR, STANDARD_ATMOSPHERE
from xlpump.units import kinds

declare = worksheet_function("Pump tests")

_LONGEST_IN_AN_ARRAY = 255
Gauge = Annotated[Floats, kinds.GAUGE_PRESSURE]
Height = Annotated[Floats, kinds.ELEVATION]


@declare
def head_from_gauges(
    flow: t.Flow,
    suction_pressure: Annotated[Gauge, 'At the suction gauge; a vacuum is negative, or such as "127 mmHg vac"'],
    discharge_pressure: Annotated[Gauge, "At the discharge gauge"],
    sg: t.SpecificGravity,
    suction_bore: Annotated[t.Diameter, "Bore at the suction gauge"],
    discharge_bore: Annotated[t.Diameter, "Bore at the discharge gauge"],
    suction_gauge_elevation: Annotated[Height, "Above the pump's centreline"] = 0.0,
    discharge_gauge_elevation: Annotated[Height, "Above the pump's centreline"] = 0.0,
    atmosphere: t.Atmosphere = STANDARD_ATMOSPHERE,
) -> t.Head:
    """A pump's total head from its two gauges, with their heights and the velocity heads.

    H = (pd - ps) / (rho g) + (zd - zs) + (vd² - vs²) / 2g

    The gauges' lines are full of liquid. Source: Applied Fluid Mechanics, equation 13-1.

    >>> round(head_from_gauges("20000 L/min", "127 mmHg vac", 75, 1.001, 400, 350, -0.075, 0.45, units="SI"), 2)
    10.15
    """
    rise = discharge_gauge_elevation - suction_gauge_elevation
    pressure_rise = discharge_pressure - suction_pressure
    return testing.head_between_gauges(flow, pressure_rise, heads.density(sg), rise, suction_bore, discharge_bore)


@declare
def power_from_torque(torque: Annotated[Floats, kinds.TORQUE, "Torque at the pump's shaft"], speed: t.Speed) -> t.Power:
    """Shaft power from a torque meter.

    P = 2 pi N T

    Source: the definition of power; in US units it is T N / 5,252.

    >>> round(power_from_torque(300, 1750), 1)
    100.0
    """
    return testing.power_from_torque(torque, speed)


@declare
def power_from_amps(
    voltage: Annotated[Floats, kinds.VOLTAGE, "Between lines"],
    current: Annotated[Floats, kinds.CURRENT.not_negative, "The mean of the lines' currents"],
    power_factor: Annotated[t.Efficiency, "Power factor at this load"],
    efficiency: t.MotorEfficiency,
    phases: Annotated[Floats, kinds.COUNT.but(high=3), "1 or 3"] = 3.0,
) -> t.Power:
    """Shaft power from a motor's volts and amperes.

    P = √3 V I PF efficiency, and without √3 for one phase

    Below half load the power factor is well under the nameplate's. Source: System Hydraulic Design of Liquid or Water
    Pumping Circuit, as for motor_amps.

    >>> round(power_from_amps(460, 33.9, 0.875, 0.9), 1)
    28.5
    """
    require(phases != 2, "phases: it takes 1 or 3")
    return testing.electric_power(voltage, current, power_factor, phases) * efficiency


@declare
def pitot_flow(
    pressure: Annotated[Floats, kinds.PRESSURE.not_negative, "The pitot gauge's reading"],
    bore: Annotated[t.Diameter, "Bore of the nozzle or the outlet"],
    coefficient: Annotated[Floats, kinds.RATIO.but(high=1), "Its discharge coefficient, such as 0.97 or 0.9"],
) -> t.Flow:
    """The flow of a jet of water from a pitot tube in it, as in a fire pump's test.

    Q = 29.84 c d² √p, in gpm, inches and psi

    Source: the hydrant flow formula of fire protection practice.

    >>> round(pitot_flow(25, 2.5, 0.9), 0)
    839.0
    """
    return testing.pitot_flow(pressure, bore, coefficient)


@declare
def wear_cost(
    flow: t.Flow,
    head: Annotated[t.PumpHead, "The head that was measured"],
    sg: t.SpecificGravity,
    efficiency: Annotated[t.Efficiency, "The efficiency that was measured"],
    new_efficiency: Annotated[t.Efficiency, "The vendor's efficiency at that flow"],
    price: t.Price,
    hours: t.Hours = HOURS_PER_YEAR * HOUR,
    motor_efficiency: t.MotorEfficiency = 1.0,
) -> t.Money:
    """What a pump's lost efficiency costs in a year, for the flow and head that it now gives.

    cost = price hours rho g Q H (1 / efficiency - 1 / new_efficiency) / motor_efficiency

    It is zero for a pump that does better than new. Source: the definition of efficiency.

    >>> round(wear_cost(360, 50, 1, 0.7, 0.8, 0.1, 8000, units="SI"), -1)
    7000.0
    """
    wasted = testing.power_wasted(power.hydraulic_power(flow, head, heads.density(sg)), efficiency, new_efficiency)
    return price * money.kilowatt_hours(power.input_power(wasted, motor_efficiency), hours / HOUR)


@declare
def pump_test_result(
    key: Annotated[
        t.Text, 'The result wanted, such as "points.#2.head" or "checks.test_head.status"; or a range of keys'
    ],
    readings: Annotated[t.Text, "The test's readings, with their headings"],
    *inputs: Annotated[t.Text, "Ranges of a case's keys and values; and any vendor's curve, under headings and units"],
) -> Annotated[Any, Words(str, "a number or text, or a range of them")]:
    """Any result of a pump's test, from the calculation and the checks that write its report.

    Figures are in the case's units, and one that isn't known is blank. The manual's page on pump tests has the keys.

    >>> round(pump_test_result("points.#1.head", [["Flow", "Head", "Speed"], [90, 40.5, 1305]],
    ...     [["units", "SI"], ["fluid.sg", 1], ["flow.normal", 100], ["duty.head", 50], ["pump.speed", 1450]]), 1)
    50.0
    """
    from xlpump.readers.pump_tests.form import in_its_labels, study_from
    from xlpump.results.pump_test import PumpTestResult
    from xlpump.results.pump_test_keys import by_key, value_at

    keys = [[str(each or "").strip() for each in row] for row in _rows(key)]
    ranges = [_rows(each) for each in inputs]
    try:
        found = by_key(PumpTestResult(study_from(_rows(readings), ranges)))
    except InputError as error:
        # A sheet that asks for the verdict shows the refusal there, and is spared an error in every cell.
        if not any("sheet.verdict" in row for row in keys):
            raise
        found = {"sheet.tone": "FAIL", "sheet.verdict": str(error)}
    for words in (each for each in found if each.startswith("sheet.") and each.endswith(("verdict", "message"))):
        found[words] = in_its_labels(found[words], ranges)
    values = [[value_at(found, each) for each in row] for row in keys]
    if not isinstance(key, list | tuple):
        return values[0][0]
    return [[each[:_LONGEST_IN_AN_ARRAY] if isinstance(each, str) else each for each in row] for row in values]


def _rows(value: Any) -> list[list[Any]]:
    from xlpump.readers.tables.cells import Unreadable

    rows = value if isinstance(value, list | tuple) and value else [value]
    return [
        [Unreadable(f"the error {each}") if is_error(each) else each for each in row]
        if isinstance(row, list | tuple)
        else [row]
        for row in rows
    ]
