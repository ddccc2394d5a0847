"""A case from its tables, wherever they came from."""

import math
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from xlpump.circuit.case import Case
from xlpump.circuit.model.description import Given
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.machines import Driver
from xlpump.circuit.model.piping import Equipment, Pipe
from xlpump.circuit.model.settings import Duty, Economics, Limits, Uncertainty
from xlpump.circuit.model.vessels import Side, Suction
from xlpump.errors import InputError, quoted
from xlpump.hydraulics import NAN, friction, heads, liquids, piping
from xlpump.readers import schema
from xlpump.readers.pump_tables import read_pumps
from xlpump.readers.section import Context, Locator, Section
from xlpump.readers.table import USUAL, Dialect
from xlpump.units import System
from xlpump.units.names import read_bore, read_liquid

_PROPERTIES = ("density", "viscosity", "vapor_pressure")


def check_format(version: object) -> None:
    if isinstance(version, bool) or version not in range(1, schema.FORMAT_VERSION + 1):
        raise InputError(
            f"its format version is {quoted(version)}, and this xlpump reads up to {schema.FORMAT_VERSION}: upgrade"
            " xlpump"
        )


def build_case(
    tables: Mapping[str, Any],
    source: Path,
    units: System | None = None,
    locate: Locator = lambda name, path: path,
    dialect: Dialect = USUAL,
) -> Case:
    """`units` serves where the tables don't name theirs. Curve files are looked for beside `source`."""
    check_format(tables.get("format_version", 1))
    context = Context(units, locate, dialect)
    top = Section(context, tables, schema.TOP, more=[*schema.TABLES, "pump", "energy", "uncertainty", "format_version"])
    context.system = top.get("units", units)
    top.all(())
    site = top.table("site", schema.SITE)
    site.one_of("atmosphere", "altitude")
    context.atmosphere = site.get("atmosphere", context.atmosphere)
    if "altitude" in site:
        altitude = site.get("altitude")
        with site.at("altitude"):
            context.atmosphere = float(liquids.atmosphere(altitude))
    fluid = _fluid(top.table("fluid", schema.FLUID))
    normal, rated = _flows(top.table("flow", schema.FLOW))
    duty = _filled(Duty, top.table("duty", schema.DUTY))
    pumps, parallel = read_pumps(top, source)
    driver = top.table("driver", schema.DRIVER)
    return Case(
        tag=top.get("tag", source.stem),
        service=top.get("service", ""),
        units=context.system or System.US,
        fluid=fluid,
        normal_flow=normal,
        rated_flow=rated,
        suction=_suction(top.table("suction", schema.SUCTION, schema.LISTS), duty, normal),
        discharge=Side(**_side(top.table("discharge", schema.DISCHARGE, schema.LISTS), duty, normal)),
        pumps=pumps,
        parallel=parallel,
        driver=Driver(**{**driver.all(_names(Driver)), "phases": int(driver.get("phases", 3))}),
        atmosphere=context.atmosphere,
        duty=duty,
        limits=_filled(Limits, top.table("limits", schema.LIMITS)),
        economics=_filled(Economics, top.table("energy", schema.ENERGY)),
        uncertainty=_uncertainty(top.table("uncertainty", schema.UNCERTAINTY, schema.RANGES)),
        given=context.given,
        files=(source, *context.files),
        notes=tuple(dict.fromkeys(context.notes)),
    )


def _names(model: type) -> set[str]:
    return {each.name for each in fields(model)}


def _filled(model: type, section: Section) -> Any:
    return model(**section.all(_names(model)))


def _fluid(section: Section) -> Fluid:
    context = section.context
    section.one_of("sg", "density")
    boiling = str(section.raw.get("vapor_pressure")).strip().lower() == "boiling"
    if boiling:
        context.given[section.name("vapor_pressure")] = Given("boiling", NAN)
    name, temperature = section.get("name", ""), section.get("temperature", NAN)
    values: dict[str, float] = {}
    liquid, looked_up, unknown = None, [], {}
    for what in _PROPERTIES:
        if what in section or (what == "density" and "sg" in section):
            values[what] = section.get(what) if what in section else float(heads.density(section.get("sg")))
        elif not name or math.isnan(temperature):
            unknown[what] = "not given, and a look-up needs the liquid's name and temperature"
        else:
            try:
                liquid = read_liquid(name)
                values[what] = float(liquid.at(what, temperature))
                looked_up.append(what)
            except InputError as error:
                unknown[what] = f"not given, and not found by name: {error}"
        context.density = values.get("density", NAN)
    density, viscosity, vapor_pressure = (values.get(what, NAN) for what in _PROPERTIES)
    return Fluid(name, temperature, density, viscosity, vapor_pressure, boiling, liquid, tuple(looked_up), unknown)


def _flows(section: Section) -> tuple[float, float]:
    section.one_of("rated", "margin")
    normal = section.need("normal")
    rated = section.get("rated", heads.with_margin(normal, section.get("margin", 0.0)))
    if rated < normal * (1 - 1e-9):
        raise section.refuse("rated", "the rated flow is below the normal flow")
    return normal, rated


def _range(section: Section, normal: Mapping[str, float]) -> dict[str, float]:
    """A vessel's normal pressure and level, with any lowest and highest."""
    ends = {f"{end}_{key}": section.get(f"{end}_{key}", NAN) for key in normal for end in ("min", "max")}
    for key, value in normal.items():
        if ends[f"min_{key}"] > value + 1e-9:
            raise section.refuse(f"min_{key}", f"it is above the normal {key}")
        if ends[f"max_{key}"] < value - 1e-9:
            raise section.refuse(f"max_{key}", f"it is below the normal {key}")
    return {**normal, **ends}


def _side(section: Section, duty: Duty, normal_flow: float) -> dict[str, Any]:
    if not section.raw:
        return {}
    pressure = section.need("pressure")
    if not duty.at_nozzles:
        section.need("elevation", "(write 0 if it is level with the pump)")
    return {
        **_range(section, {"pressure": pressure, "elevation": section.get("elevation", 0.0)}),
        "pipes": tuple(map(_pipe, section.tables("pipe", schema.PIPE))),
        "equipment": tuple(_equipment(each, normal_flow) for each in section.tables("equipment", schema.EQUIPMENT)),
    }


def _suction(section: Section, duty: Duty, normal_flow: float) -> Suction:
    stated = not (math.isnan(duty.head) and math.isnan(duty.npsha))
    if stated and section.raw.keys() <= {"npsh_allowance"}:
        return Suction(npsh_allowance=section.get("npsh_allowance", 0.0))
    section.need("pressure")
    return Suction(npsh_allowance=section.get("npsh_allowance", 0.0), **_side(section, duty, normal_flow))


def _bore(section: Section) -> float:
    section.one_of("size", "inside_diameter", "outside_diameter")
    for key, partner in (("schedule", "size"), ("wall", "outside_diameter")):
        if key in section and partner not in section:
            raise section.refuse(key, f"it goes with {partner}, which is not given")
    if "size" in section:
        size, schedule = (section.get("size"), section.need("schedule", "(a nominal size takes one, such as 40)"))
        with section.at("size"):
            return read_bore(size, schedule, section.context.system)
    if "outside_diameter" not in section:
        return section.need("inside_diameter", "(or give size and schedule, or outside_diameter and wall)")
    bore = float(piping.bore_from_wall(section.get("outside_diameter"), section.need("wall")))
    if bore <= 0:
        raise section.refuse("wall", "it leaves no bore")
    return bore


def _pipe(section: Section) -> Pipe:
    section.all(())
    section.one_of("roughness", "material")
    bore = _bore(section)
    roughness = section.get("roughness", piping.ROUGHNESS[section.get("material", "commercial_steel")])
    with section.at("roughness"):
        friction.check_roughness(roughness, bore)
    fittings = float(piping.fittings_k(section.get("fittings"), bore)) if "fittings" in section else 0.0
    return Pipe(
        bore,
        section.need("length"),
        roughness,
        section.get("k", 0.0) + fittings,
        section.get("equivalent_diameters", 0.0),
        section.get("friction_factor"),
        section.get("name", ""),
    )


def _equipment(section: Section, flow: float) -> Equipment:
    section.one_of("drop", "cv")
    fixed = section.get("fixed", False)
    if fixed and "cv" in section:
        raise section.refuse("fixed", "the drop of a valve with a Cv always grows with flow")
    drop = NAN if "cv" in section else section.need("drop", "(or give cv)")
    return Equipment(section.need("kind"), drop, flow, section.get("cv"), fixed, section.get("name", ""))


def _uncertainty(section: Section) -> Uncertainty:
    ranges = {}
    for key, field in schema.RANGES.items():
        if key in section and field.number:
            with section.at(key):
                if not isinstance(ends := section.raw[key], list) or len(ends) != 2:
                    raise InputError(f"got {quoted(ends)}, but it takes the two ends of a range, as [low, high]")
                low, high = sorted(section.context.read(end, field.number) for end in ends)
            ranges[key] = low, high
    if tolerance := section.get("curve_tolerance"):
        ranges["curve_tolerance"] = -tolerance, tolerance
    return Uncertainty(ranges, **section.all(("samples", "seed")))
