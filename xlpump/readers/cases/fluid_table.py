"""The liquid of a case: what is given of it, and what is looked up or worked out from an oil's assay."""

import contextlib
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Given
from xlpump.circuit.model.fluid import PROPERTIES, Fluid
from xlpump.circuit.model.samples import agreed
from xlpump.errors import InputError
from xlpump.hydraulics import NAN, Floats, heads, petroleum
from xlpump.hydraulics.liquids import WATER, Liquid
from xlpump.hydraulics.petroleum import GASOLINE_SLOPE, SIXTY_FAHRENHEIT, Petroleum
from xlpump.hydraulics.products import Product
from xlpump.hydraulics.solutions import Solution
from xlpump.readers.cases.section import Section
from xlpump.units.liquid_names import is_a_water, petroleum_group, read_liquid
from xlpump.units.reading import is_api_gravity, number_and_unit

VISCOSITY_POINTS = ("temperature1", "viscosity1", "temperature2", "viscosity2")
_SOLUTION_CORRECTED_WITHIN = 10  # K; the fit for 50 % caustic soda has only a fraction of the true expansion


def _named(section: Section, density: float) -> Liquid:
    name = section.get("name", "")
    liquid = read_liquid(name)
    if name.lower() == "condensate":
        is_light = agreed(density < 0.95 * liquid.at("density", section.get("temperature")))
        if (
            is_light
            or any(each in section for each in ("rvp", "petroleum", "viscosity1"))
            or any(map(is_api_gravity, section.raw.values()))
        ):
            raise InputError("this condensate seems to be a hydrocarbon. If it is water, name it so")
    return liquid


def _density_at(section: Section, key: str) -> float | None:
    """An API gravity is at 60 °F by definition."""
    if "density_at" in section:
        section.need(key, "(density_at goes with an sg or a density)")
    if not is_api_gravity(section.raw.get(key)):
        return section.get("density_at")
    if abs(section.get("density_at", SIXTY_FAHRENHEIT) - SIXTY_FAHRENHEIT) > 1:
        raise section.refuse("density_at", "an API gravity is at 60 °F")
    return SIXTY_FAHRENHEIT if agreed(abs(section.get("temperature", NAN) - SIXTY_FAHRENHEIT) > 0.01) else None


def _viscosity_point(section: Section, number: str, density: float, at: float | None) -> tuple[float, float]:
    """A temperature, and the kinematic viscosity there. One in cP takes the oil's density at that temperature."""
    temperature, key = section.get(f"temperature{number}"), f"viscosity{number}"
    with section.at(key):
        unit = number_and_unit(section.raw[key])[1] if isinstance(section.raw[key], str) else None
        if unit and unit.dimension == "viscosity":
            group = section.get("petroleum", petroleum_group(section.get("name", ""))) or "refined"
            known_at = at or section.get("temperature", SIXTY_FAHRENHEIT)
            density = float(petroleum.density(density, known_at, temperature, group))
    with section.context.on_liquid(density):
        return temperature, section.get(key)


def _oil(section: Section, key: str, density: float) -> Petroleum | None:
    name, points, at = section.get("name", ""), None, _density_at(section, key)
    section.one_of("vapor_pressure", "rvp")
    if given := [each for each in VISCOSITY_POINTS if each in section]:
        section.one_of("viscosity", given[0])
        section.need(key, "(two viscosities take an sg or a density too)")
        for each in VISCOSITY_POINTS:
            if each not in section:
                section.need(each, "(it takes two viscosities, each with its temperature)")
        points = (*_viscosity_point(section, "1", density, at), *_viscosity_point(section, "2", density, at))
    if "distillation_slope" in section:
        section.need("rvp", "(distillation_slope goes with it)")
    group = section.get("petroleum", petroleum_group(name))
    if not (at or points or "rvp" in section):
        return None
    section.need("temperature", "(an oil's properties are worked out at it)")
    named = None
    with contextlib.suppress(InputError):
        named = _named(section, density)
    if "rvp" in section and not group:
        section.need("petroleum", "(say crude or refined, or name the liquid as such, for its rvp)")
    expands_as = named or (WATER if not group and is_a_water(name) else None)
    if isinstance(named, Product):
        group, expands_as = group or named.group, None
    if at and isinstance(named, Solution) and np.any(abs(section.get("temperature") - at) > _SOLUTION_CORRECTED_WITHIN):
        raise section.refuse(
            key, "a solution's fit is too rough to correct a density: give it at the pumping temperature"
        )
    if at and not (group or expands_as or is_api_gravity(section.raw[key])):
        section.need("petroleum", "(density_at is for an oil, or a liquid that is known by name)")
    slope = section.get("distillation_slope", GASOLINE_SLOPE)
    return Petroleum(
        name or "the oil", group or "refined", density, at, points, section.get("rvp"), slope, named, expands_as
    )


def _looked_up(liquid: Liquid, what: str, temperature: Floats) -> Floats:
    low, high = liquid.limits(what)
    agreed((temperature >= low) & (temperature <= high))  # a fit may hold for only some samples
    return liquid.at(what, temperature)


def read_fluid(section: Section) -> Fluid:
    context, key = section.context, "density" if "density" in section else "sg"
    section.one_of("sg", "density")
    boiling = str(section.raw.get("vapor_pressure")).strip().lower() == "boiling"
    if boiling:
        context.given[section.name("vapor_pressure")] = Given("boiling", NAN)
    name, temperature = section.get("name", ""), section.get("temperature", NAN)
    for each in ("corrosives", "solids"):
        section.get(each)
    values: dict[str, Any] = {"density": section.get("density", float(heads.density(section.get("sg", NAN))))}
    oil = _oil(section, key, values["density"])
    liquid: Liquid | None = oil
    looked_up, unknown = [], {}
    for what in PROPERTIES:
        if what == "density" and oil and oil.has(what):
            with section.at(key):
                values[what] = oil.at(what, temperature)
            looked_up.append(what)
        elif (key if what == "density" else what) in section:
            values[what] = section.get(what, values["density"])
        elif not (name or oil) or np.isnan(temperature).any():
            unknown[what] = "not given, and a look-up needs the liquid's name and temperature"
        else:
            try:
                liquid = oil or _named(section, values["density"])
                values[what] = _looked_up(liquid, what, temperature)
                looked_up.append(what)
            except InputError as error:
                unknown[what] = f"not given, and not found {'from the assay' if oil else 'by name'}: {error}"
        context.density = values["density"]
    density, viscosity, vapor_pressure = (values.get(what, NAN) for what in PROPERTIES)
    return Fluid(
        name,
        temperature,
        density,
        viscosity,
        vapor_pressure,
        boiling,
        liquid,
        tuple(looked_up),
        unknown,
        **section.values_for(Fluid),
    )
