"""Energy and its cost."""

from typing import Annotated

import numpy as np

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.hydraulics import Floats, money, power
from xlpump.hydraulics.constants import HOUR, HOURS_PER_YEAR
from xlpump.units import kinds

declare = worksheet_function("Money")

DriverEfficiency = Annotated[t.Efficiency, "Efficiency of the motor and drive"]


def _kilowatt_hours(shaft_power: Floats, hours: Floats, efficiency: Floats) -> Floats:
    return money.kilowatt_hours(power.input_power(shaft_power, efficiency), hours / HOUR)


@declare
def annual_energy(
    shaft_power: t.Power, hours: t.Hours = HOURS_PER_YEAR * HOUR, efficiency: DriverEfficiency = 1.0
) -> t.Plain:
    """The energy used in a year, in kWh.

    E = P hours / efficiency

    Source: Pumping System Assessment, the valve tool.

    >>> round(annual_energy(10, 8000, 0.8, "SI"), 0)
    100000.0
    """
    return _kilowatt_hours(shaft_power, hours, efficiency)


@declare
def annual_cost(
    shaft_power: t.Power, price: t.Price, hours: t.Hours = HOURS_PER_YEAR * HOUR, efficiency: DriverEfficiency = 1.0
) -> t.Money:
    """The cost of a year's energy.

    cost = price P hours / efficiency

    Source: Menon's Centrifugal Pump Analysis, pump throttling.

    >>> round(annual_cost(142.11, 0.1), -1)
    92830.0
    """
    return price * _kilowatt_hours(shaft_power, hours, efficiency)


@declare
def life_cycle_cost(
    purchase: Annotated[t.Money, "Price of the pump, piping and controls"],
    installation: Annotated[t.Money, "Cost to install and commission"],
    energy: Annotated[t.Money, "Energy cost a year"],
    operation: Annotated[t.Money, "Labour and supervision a year"],
    maintenance: Annotated[t.Money, "Maintenance and repair a year"],
    downtime: Annotated[t.Money, "Lost production a year"],
    environmental: Annotated[t.Money, "Spills and disposal a year"],
    decommissioning: Annotated[t.Money, kinds.NUMBER, "Cost at the end of life; negative for salvage"],
    years: t.Years,
    discount_rate: t.DiscountRate = 0.0,
    escalation: Annotated[Floats, kinds.RATE, "Yearly rise of the costs"] = 0.0,
) -> t.Money:
    """The present value of the eight costs of owning a pumping system.

    LCC = purchase + installation + sum over the years of (yearly costs) r^n + decommissioning r^years,
    with r = (1 + escalation) / (1 + discount_rate)

    Costs are at today's prices and fall at each year's end. Source: Applied Fluid Mechanics, section 13.16.

    >>> round(life_cycle_cost(10000, 5000, 800, 100, 100, 0, 0, 0, 10, "10 %"), 0)
    21145.0
    """
    yearly = energy + operation + maintenance + downtime + environmental
    cost = money.life_cycle_cost(purchase + installation, yearly, decommissioning, years, discount_rate, escalation)
    require(np.isfinite(cost), "the cost is too large")
    return cost
