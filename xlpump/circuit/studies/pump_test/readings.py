"""A test's readings, and the head and shaft power that they give at the speed of each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlpump.circuit.checks.needs import Need
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.driver import Driver
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.reading import Reading
from xlpump.errors import InputError, quoted
from xlpump.hydraulics import NAN, Array, Floats, given_or, heads, only_where, power, testing

_SAME_POWER = 0.03


@dataclass(frozen=True, eq=False)
class Readings:
    """Columns by their field, in SI, with NaN for a blank. Pressures are gauge."""

    columns: Mapping[str, Array]
    density: Array  # of the test liquid
    places: tuple[str, ...]  # of the points, in their file
    reading: Reading

    def __contains__(self, field: str) -> bool:
        return field in self.columns

    def get(self, field: str, otherwise: Floats = NAN) -> Array:
        return np.asarray(given_or(self.columns.get(field, np.full(len(self.places), NAN)), otherwise))


def tested_pump(case: Description) -> int:
    """Its place among the case's pumps."""
    names, wanted = [pump.name or str(at) for at, pump in enumerate(case.pumps, 1)], case.test.pump
    numbers = [str(at + 1) for at in range(len(names))]
    if wanted and wanted not in (*names, *numbers):
        raise InputError(f"test.pump: got {quoted(wanted)}, but the pumps are {', '.join(names)}")
    if not wanted and len(case.running) > 1:
        raise InputError(f"test.pump: say which pump was tested: {', '.join(names)}")
    index = (names if wanted in names else numbers).index(wanted) if wanted else case.running[0][0]
    if case.pumps[index].displaces:
        raise InputError("a test is taken to the rated speed by the affinity laws, which are for centrifugal pumps")
    return index


def density_in_test(case: Description, sg: Array, temperature: Array) -> Array:
    """The readings' own; or else the stated test liquid's; or else the case's liquid's, at any temperature read."""
    fluid = case.fluid
    density = np.asarray(heads.density(given_or(sg, case.test.sg)))
    for at in np.flatnonzero(np.isnan(density) & ~np.isnan(temperature)) if "density" in fluid.looked_up else ():
        density[at] = fluid.by_name("density", float(temperature[at]))
    return np.asarray(given_or(density, fluid.density))


def speeds(readings: Readings, pump: Pump) -> Array:
    """NaN where the readings have none."""
    if "speed" in readings:
        return readings.get("speed")
    if "motor_speed" in readings:
        return readings.get("motor_speed") / given_or(pump.driver.gear_ratio, 1.0)
    hertz = readings.get("frequency")
    if "frequency" in readings and np.isnan(pump.driver.frequency):
        raise InputError("driver.frequency: it is missing (the readings give their speed in Hz)")
    at_supply = given_or(pump.driver.output_speed, pump.speed / pump.over_base)
    return np.asarray(at_supply * hertz / pump.driver.frequency)


class Heads(NamedTuple):
    total: Array
    velocity: Array  # the part of it that the gauges don't show; NaN where it isn't worked out
    from_gauges: bool


def measured_heads(readings: Readings, case: Description) -> Heads:
    """From the gauges; but where their bores aren't known, a head in the readings is the better figure."""
    flow, test = readings.get("flow"), case.test
    rise = readings.get("discharge_pressure") - readings.get("suction_pressure")
    rise = np.asarray(given_or(rise, readings.get("differential_pressure")))
    bores = readings.get("suction_bore", test.suction_bore), readings.get("discharge_bore", test.discharge_bore)
    if "head" in readings and np.isnan(rise + sum(bores)).any():
        return Heads(readings.get("head"), flow * NAN, False)
    for side, bore, other in zip(("suction", "discharge"), bores, bores[::-1], strict=True):
        if (np.isnan(bore) & ~np.isnan(other)).any():
            raise InputError(f"test.{side}_bore: it is missing (the velocity heads take both bores)")
    low, high = (
        given_or(readings.get(key, getattr(test, key)), 0.0)
        for key in ("suction_gauge_elevation", "discharge_gauge_elevation")
    )
    total = testing.head_between_gauges(flow, rise, readings.density, high - low, *bores)
    return Heads(np.asarray(total), np.asarray(testing.velocity_head_rise(flow, *bores)), True)


class Powers(NamedTuple):
    shaft: Array
    method: str  # in words; empty where the readings give none
    needs: tuple[Need, ...] = ()  # of the driver, before they can
    of_the_driver: tuple[str, ...] = ()  # its keys that they rest on


def _from_the_motor(readings: Readings, driver: Driver, supplied: Array, method: str, used: list[str]) -> Powers:
    columns = {"efficiency": "motor_efficiency", "power_factor": "power_factor", "voltage": "voltage"}
    values = {key: readings.get(columns[key], getattr(driver, key)) for key in ("efficiency", *used)}
    needs = (
        Need(f"driver.{key}", f"motor's {key.replace('_', ' ')}", False)
        for key, value in values.items()
        if np.isnan(value).all()
    )
    of_the_driver = tuple(key for key in values if columns[key] not in readings)
    at_full_load = [key.replace("_", " ") for key in of_the_driver if key != "voltage"]
    if at_full_load:
        method += f", with the motor's full-load {' and '.join(at_full_load)}, which makes it rough at low load"
    return Powers(supplied * values["efficiency"], method, tuple(needs), of_the_driver)


def measured_powers(readings: Readings, driver: Driver, speed: Array, head: Array) -> Powers:
    """By the most direct measure that the readings have."""
    factor = readings.get("power_factor", driver.power_factor)
    voltage = readings.get("voltage", driver.voltage)
    drawn = np.asarray(testing.electric_power(voltage, readings.get("current"), factor, int(driver.phases)))
    # A plain "Power" is the shaft's, unless it is just what the volts and amperes give.
    is_electric = (abs(readings.get("power") / drawn - 1) < _SAME_POWER).all()
    if "shaft_power" in readings:
        return Powers(readings.get("shaft_power"), "as read")
    if "torque" in readings:
        return Powers(np.asarray(testing.power_from_torque(readings.get("torque"), speed)), "from torque and speed")
    if "power" in readings and not is_electric:
        return Powers(readings.get("power"), "as read, and taken to be at the shaft")
    if "motor_power" in readings or is_electric:
        supplied = readings.get("motor_power", readings.get("power"))
        return _from_the_motor(readings, driver, supplied, "from the motor's input", [])
    if "current" in readings:
        return _from_the_motor(readings, driver, drawn, "from volts and amperes", ["power_factor", "voltage"])
    efficiency = readings.get("efficiency")
    useful = power.hydraulic_power(readings.get("flow"), head, readings.density)
    shaft = power.input_power(useful, only_where((efficiency > 0) & (useful > 0), efficiency))
    return Powers(np.asarray(shaft), "from the efficiency that was read" if "efficiency" in readings else "")
