"""Power, heat and drivers."""

from typing import Annotated

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import solved, worksheet_function
from xlpump.hydraulics import NAN, Floats, heads, power
from xlpump.units import System, kinds
from xlpump.units.names import choice, read_flag

declare = worksheet_function("Drivers")

PowerFactor = Annotated[t.Efficiency, "Power factor"]
PositivePower = Annotated[t.Power, kinds.POWER.positive]


@declare
def BHP(flow: t.Flow, head: t.PumpHead, sg: t.SpecificGravity, efficiency: t.Efficiency) -> t.Power:
    """Brake power: what the pump takes at its shaft.

    P = rho g Q H / efficiency

    Source: Menon's Centrifugal Pump Analysis, equations 5.3 and 5.4.

    >>> round(BHP(500, 600, 0.85, 0.8, "SI"), 2)
    867.44
    """
    return power.input_power(power.hydraulic_power(flow, head, heads.density(sg)), efficiency)


@declare
def hydraulic_power(flow: t.Flow, head: t.PumpHead, sg: t.SpecificGravity) -> t.Power:
    """The power that the liquid gains.

    P = rho g Q H

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 18.

    >>> round(hydraulic_power(966, "59.7 psi", 0.928), 2)
    33.64
    """
    return power.hydraulic_power(flow, head, heads.density(sg))


@declare
def pump_efficiency(flow: t.Flow, head: t.PumpHead, sg: t.SpecificGravity, shaft_power: PositivePower) -> t.Fraction:
    """Efficiency from a measured duty and shaft power, as a fraction.

    efficiency = rho g Q H / P

    Source: Applied Fluid Mechanics, equation 13-3.

    >>> round(pump_efficiency(500, 600, 0.85, 867.44, "SI"), 3)
    0.8
    """
    efficiency = power.hydraulic_power(flow, head, heads.density(sg)) / shaft_power
    require(efficiency <= 1 + 1e-12, "shaft_power is less than the hydraulic power: check the units")
    return efficiency


@declare
def temperature_rise(
    head: t.PumpHead, efficiency: t.Efficiency, specific_heat: t.SpecificHeat
) -> Annotated[Floats, kinds.TEMPERATURE_RISE]:
    """How much the pump's losses warm the liquid.

    dT = g H (1 / efficiency - 1) / cp

    Source: Menon's Centrifugal Pump Analysis, equation 4.3.

    >>> round(temperature_rise(2000, 0.8, 0.44), 2)
    1.46
    """
    return power.temperature_rise(head, efficiency, specific_heat)


@declare
def heat_input(shaft_power: t.Power, efficiency: t.Efficiency) -> Annotated[Floats, kinds.HEAT]:
    """The heat that the pump's losses put into the liquid.

    q = P (1 - efficiency)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 20.

    >>> round(heat_input(48, 70), -2)
    36600.0
    """
    return power.heat_input(shaft_power, efficiency)


@declare
def min_thermal_flow(
    shaft_power: Annotated[t.Power, "Shaft power at shutoff"],
    sg: t.SpecificGravity,
    specific_heat: t.SpecificHeat,
    max_rise: Annotated[Floats, kinds.TEMPERATURE_RISE, "The temperature rise allowed"],
) -> t.Flow:
    """The least flow that carries off the pump's heat. The vendor's least stable flow is usually higher.

    Q = P / (rho cp dT)

    >>> round(min_thermal_flow(42, "1000 kg/m3", 4.2, 10, "SI"), 2)
    3.6
    """
    return power.min_thermal_flow(shaft_power, heads.density(sg), specific_heat, max_rise)


@declare
def synchronous_speed(
    frequency: Annotated[Floats, kinds.FREQUENCY, "Supply frequency"],
    poles: Annotated[Floats, kinds.COUNT, "Number of poles, which is even"],
) -> t.Speed:
    """The speed of a motor's field. An induction motor runs a little slower.

    N = 120 f / poles

    Source: Menon's Centrifugal Pump Analysis, equation 5.1.

    >>> round(synchronous_speed(60, 4), 0)
    1800.0
    """
    require(poles % 2 == 0, "poles: a motor has an even number of them")
    return power.synchronous_speed(frequency, poles)


@declare
def motor_size(
    shaft_power: Annotated[PositivePower, "The highest shaft power"],
    standard: Annotated[
        str, choice(power.MOTOR_STANDARDS), "Series of ratings; by default NEMA for US, IEC for SI"
    ] = "",
    margin: Annotated[Floats, kinds.RATE, "Margin on the power; by default after API 610"] = NAN,
    *,
    units: System,
) -> t.Power:
    """The next standard motor rating that covers a power and its margin.

    rating >= P (1 + margin)

    After API 610 the margin is 25 % for ratings up to 25 hp, 15 % from 30 to 75 hp and 10 % from 100 hp. Ratings go up
    to 5,000 hp and 4,000 kW. Source: Menon's Centrifugal Pump Analysis, section 5.

    >>> round(motor_size(1168), 0)
    1500.0
    """
    size = power.motor_size(shaft_power, standard or units.motor_standard, margin)
    return solved(size, "the power is above the largest standard rating")


@declare
def motor_kw(shaft_power: t.Power, efficiency: t.MotorEfficiency) -> Annotated[Floats, kinds.KILOWATTS]:
    """The electric power that a motor draws, in kW in either system.

    kW = P / efficiency

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equations 23 and 24.

    >>> round(motor_kw(1750, 0.95), 0)
    1374.0
    """
    return power.input_power(shaft_power, efficiency)


@declare
def motor_kva(
    shaft_power: t.Power, efficiency: t.MotorEfficiency, power_factor: PowerFactor
) -> Annotated[Floats, kinds.KILOVOLT_AMPERES]:
    """The apparent power that a motor draws.

    kVA = P / (efficiency pf)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 25.

    >>> round(motor_kva(100, 0.95, 0.85), 1)
    92.3
    """
    return power.apparent_power(power.input_power(shaft_power, efficiency), power_factor)


@declare
def motor_amps(
    shaft_power: t.Power,
    efficiency: t.MotorEfficiency,
    power_factor: PowerFactor,
    voltage: Annotated[Floats, kinds.VOLTAGE, "Line voltage"],
    phases: Annotated[Floats, kinds.COUNT, "1 or 3"] = 3,
) -> Annotated[Floats, kinds.CURRENT]:
    """The current that a motor draws.

    I = P / (sqrt(3) V efficiency pf), without the sqrt(3) for one phase

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equations 26 and 27.

    >>> round(motor_amps(100, 0.95, 0.85, 480), 1)
    111.1
    """
    require((phases == 1) | (phases == 3), "phases: it must be 1 or 3")
    return power.current(
        power.apparent_power(power.input_power(shaft_power, efficiency), power_factor), voltage, phases
    )


@declare
def part_load_efficiency(
    shaft_power: PositivePower,
    rated_power: Annotated[PositivePower, "The motor's rating"],
    efficiency: Annotated[t.MotorEfficiency, "The motor's own efficiency at full load"],
    drive: Annotated[bool, read_flag, "TRUE to include a variable speed drive's losses"] = False,
) -> t.Fraction:
    """The efficiency of a motor, or of a motor and its drive, at part load.

    efficiency = P / (P + y L), with L the motor's full-load loss and y a polynomial in the load

    Up to 115 % of the rating. Source: the US DOE's test procedure for pumps.

    >>> round(part_load_efficiency(50, 100, 0.95), 4)
    0.9332
    """
    require(shaft_power <= rated_power * power.MAX_MOTOR_LOAD, "shaft_power is above 115 % of rated_power")
    return shaft_power / power.part_load_input(shaft_power, rated_power, efficiency, drive)


@declare
def turbine_steam_rate(
    shaft_power: t.Power,
    enthalpy_drop: Annotated[Floats, kinds.ENTHALPY, "Inlet less exhaust enthalpy, isentropic"],
    efficiency: Annotated[t.Efficiency, "Turbine efficiency"],
) -> Annotated[Floats, kinds.MASS_FLOW]:
    """The steam that a turbine driver takes.

    m = P / (efficiency dh)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 28.

    >>> round(turbine_steam_rate(100, 400, 0.5, "SI"), 0)
    1800.0
    """
    return power.steam_flow(shaft_power, enthalpy_drop, efficiency)
