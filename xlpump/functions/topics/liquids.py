"""Properties of liquids."""

from typing import Annotated

import numpy as np

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.hydraulics import Floats, heads, liquids, viscosity
from xlpump.units import kinds

declare = worksheet_function("Liquids")


@declare
def vapor_pressure(fluid: t.Liquid, temperature: t.Temperature) -> t.VaporPressure:
    """A liquid's vapor pressure, absolute.

    IAPWS-95 for water from 0 to 350 °C; Perry's fits for pure liquids, each within its own range;
    Nayar's for sea water; Raoult's law, an estimate, for glycols. For a salt, caustic or sulfuric acid it gives
    water's, which is too high and so is safe for NPSH.

    >>> round(vapor_pressure("water", 70, "SI"), 1)
    31.2
    """
    return fluid.at("vapor_pressure", temperature)


@declare
def liquid_density(fluid: t.Liquid, temperature: t.Temperature) -> t.Density:
    """A liquid's density at its vapor pressure. For a function's sg argument, use liquid_sg.

    IAPWS-95 for water from 0 to 350 °C; Melinder's fits for glycols up to 60 % by mass; Sharqawy's for sea water;
    Laliberté's for other solutions; Perry's for pure liquids. Each is held to its own range.

    >>> round(liquid_density("water", 180), 2)
    60.58
    """
    return fluid.at("density", temperature)


@declare
def liquid_sg(fluid: t.Liquid, temperature: t.Temperature) -> t.SpecificGravity:
    """A liquid's specific gravity at a temperature, to water at 60 °F.

    sg = rho / 999.016 kg/m³, with the density of liquid_density

    >>> round(liquid_sg("water", 275), 3)
    0.931
    """
    return heads.specific_gravity(fluid.at("density", temperature))


@declare
def liquid_viscosity(fluid: t.Liquid, temperature: t.Temperature) -> t.Viscosity:
    """A liquid's dynamic viscosity.

    IAPWS 2008 for water from 0 to 350 °C; Melinder's fits for glycols up to 60 % by mass; Sharqawy's for sea water;
    Laliberté's for other solutions; Perry's for pure liquids, carried on to higher temperatures by the VDI Heat Atlas.

    >>> round(liquid_viscosity("water", 20, "SI"), 3)
    1.002
    """
    return fluid.at("viscosity", temperature)


@declare
def specific_heat(fluid: t.Liquid, temperature: t.Temperature) -> t.SpecificHeat:
    """A liquid's specific heat.

    IAPWS-95 for water from 0 to 350 °C; Melinder's fits for glycols up to 60 % by mass; Sharqawy's for sea water;
    Laliberté's for other solutions; Perry's for pure liquids. Each is held to its own range.

    >>> round(specific_heat("water", 25, "SI"), 2)
    4.18
    """
    return fluid.at("specific_heat", temperature)


@declare
def specific_gravity(density: Annotated[t.Density, 'Density, or an API gravity such as "35 API"']) -> t.SpecificGravity:
    """Specific gravity, to water at 60 °F.

    sg = rho / 999.016 kg/m³, or 141.5 / (131.5 + API)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, the process specification.

    >>> round(specific_gravity(57.88), 3)
    0.928
    """
    return heads.specific_gravity(density)


@declare
def api_gravity(sg: Annotated[t.SpecificGravity, "Specific gravity at 60 °F"]) -> t.Plain:
    """Degrees API.

    API = 141.5 / sg - 131.5

    Source: Menon's Centrifugal Pump Analysis, equation 2.1.

    >>> round(api_gravity(0.85), 2)
    34.97
    """
    return liquids.api_from_sg(sg)


@declare
def kinematic_viscosity_at(
    temperature: t.Temperature,
    temperature1: t.FirstTemperature,
    viscosity1: t.ViscosityThere,
    temperature2: t.SecondTemperature,
    viscosity2: t.ViscosityThere,
) -> t.Centistokes:
    """A petroleum liquid's kinematic viscosity between two known temperatures, in cSt (not cP).

    log log (nu + 0.7) = A - B log T

    It does not extrapolate; petroleum_viscosity does. After ASTM D341.

    >>> round(kinematic_viscosity_at(60, 40, 46, 100, 6.8, "SI"), 1)
    20.6
    """
    between = (temperature >= np.minimum(temperature1, temperature2) - 1e-9) & (
        temperature <= np.maximum(temperature1, temperature2) + 1e-9
    )
    require(between, "temperature: it must lie between the two known temperatures. petroleum_viscosity goes beyond")
    return viscosity.astm_d341(temperature, temperature1, viscosity1, temperature2, viscosity2)


@declare
def atmospheric_pressure(altitude: Annotated[Floats, kinds.ELEVATION, "Height above sea level"]) -> t.Atmosphere:
    """The standard atmosphere's pressure at an altitude.

    From -610 to 11,000 m. Source: the US Standard Atmosphere 1976, in the fluids library.

    >>> round(atmospheric_pressure(1000, "SI"), 1)
    89.9
    """
    return liquids.atmosphere(altitude)
