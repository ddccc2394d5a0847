"""Crude oil and its products."""

from typing import Annotated

from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.hydraulics import Floats, heads, petroleum
from xlpump.units import kinds
from xlpump.units.names import choice

declare = worksheet_function("Petroleum")

Group = Annotated[str, choice(petroleum.GROUPS), "The kind of oil"]


@declare
def petroleum_sg(
    sg: Annotated[t.SpecificGravity, 'The known gravity, such as 0.85, "35 API" or "850 kg/m3"'],
    temperature: t.Temperature,
    group: Group,
    sg_at: Annotated[
        t.Temperature, "The temperature of the known gravity; by default 60 °F"
    ] = petroleum.SIXTY_FAHRENHEIT,
) -> t.SpecificGravity:
    """An oil's specific gravity at the pumping temperature, from its API gravity or its density at another.

    rho = rho60 exp(-alpha dt (1 + 0.8 alpha dt)), with dt in °F above 60

    From -50 to 150 °C, and up to 100 °API. After API MPMS 11.1.

    >>> round(petroleum_sg("850 kg/m3", 140, "crude"), 4)
    0.8184
    """
    return heads.specific_gravity(petroleum.density(heads.density(sg), sg_at, temperature, group))


@declare
def petroleum_viscosity(
    temperature: t.Temperature,
    temperature1: t.FirstTemperature,
    viscosity1: t.ViscosityThere,
    temperature2: t.SecondTemperature,
    viscosity2: t.ViscosityThere,
) -> t.Centistokes:
    """An oil's kinematic viscosity from two points, down to a cold start, in cSt (not cP).

    log log (nu + 0.7) = A - B log T

    From 60 K below the points to 100 K above. Below its cloud point a waxy oil is thicker than this. After ASTM D341.

    >>> round(petroleum_viscosity(0, 40, 46, 100, 6.8, "SI"), -1)
    580.0
    """
    return petroleum.kinematic_viscosity(temperature, temperature1, viscosity1, temperature2, viscosity2)


@declare
def true_vapor_pressure(
    rvp: Annotated[t.VaporPressure, "Reid vapor pressure"],
    temperature: t.Temperature,
    group: Annotated[str, choice(petroleum.GROUPS[:2]), "The kind of oil"],
    slope: Annotated[
        Floats, kinds.DISTILLATION_SLOPE, "Of a refined product's distillation at 10 %, in °F per %; 3 for gasoline"
    ] = petroleum.GASOLINE_SLOPE,
) -> t.VaporPressure:
    """An oil's true vapor pressure, absolute, from Reid's.

    p = exp(A - B / T), with A and B from the Reid pressure

    Crude: 2 to 15 psi, and 0 to 140 °F. Refined: 1 to 20 psi, and 0 to 120 °F. Source: US EPA AP-42, section 7.1.

    >>> round(true_vapor_pressure(10, 60, "refined"), 2)
    5.19
    """
    return petroleum.true_vapor_pressure(rvp, temperature, group, slope)
