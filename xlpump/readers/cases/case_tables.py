"""A case from its tables, wherever they came from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Description, Given
from xlpump.circuit.model.driver import Driver
from xlpump.circuit.model.machines import CLEARLY_THICKER
from xlpump.circuit.model.network import Network
from xlpump.circuit.model.pump_test import PumpTestSettings
from xlpump.circuit.model.reading import Reading, unread_remarks
from xlpump.circuit.model.samples import agreed
from xlpump.circuit.model.settings import Duty, Economics, Limits, Uncertainty
from xlpump.circuit.model.vessels import Recirculation, Side, Suction
from xlpump.errors import InputError, located, quoted
from xlpump.hydraulics import NAN, heads, liquids, suction
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.readers import schema
from xlpump.readers.cases.fluid_table import read_fluid
from xlpump.readers.cases.network_tables import is_network, read_network, settled
from xlpump.readers.cases.piping_tables import read_side, read_suction
from xlpump.readers.cases.pump_tables import read_pumps
from xlpump.readers.cases.scenarios import read_variants
from xlpump.readers.cases.section import Context, Locator, Section, by_path
from xlpump.readers.cases.surge_table import read_surge
from xlpump.readers.tables.table import USUAL, Dialect
from xlpump.units import System, display

_OTHER_TABLES = ("pump", "node", "line", "scenario", "display", "energy", "test", "uncertainty", "format_version")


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
    locate: Locator = by_path,
    dialect: Dialect = USUAL,
) -> Description:
    """`units` serves where the tables don't name theirs. Curve files are looked for beside `source`."""
    check_format(tables.get("format_version", 1))
    case = _build(tables, source, Context(units, locate, dialect))
    scenarios = []
    for variant in read_variants(tables, case):
        with located(f"scenario {quoted(variant.name)}"):
            context = Context(units, by_path, dialect, replaced=variant.paths)
            scenarios.append(variant.describe(_build(variant.tables, source, context, case)))
    files = tuple(dict.fromkeys(path for each in (case, *scenarios) for path in each.files))
    readings = [reading for each in (case, *scenarios) for reading in each.readings]
    typed = {"units": str(units), **tables} if units else tables
    case = replace(
        case, scenarios=tuple(scenarios), files=files, readings=(), tables=typed, folder=source.parent.absolute()
    )
    return with_readings(case, readings)


def with_readings(case: Description, readings: Sequence[Reading]) -> Description:
    """What they leave in doubt becomes an input, so that the warning stays with a report until someone clears it."""
    fresh = tuple(dict.fromkeys(readings))
    unread = " ".join(filter(None, [*(f"{each.rstrip('.')}." for each in unread_remarks(fresh)), case.unread]))
    unread = unread if len(unread) <= schema.MAX_TEXT else f"{unread[: schema.MAX_TEXT - 4]} ..."
    given = {**case.given, "unread": Given(unread, unread)} if unread else case.given
    return replace(case, readings=(*fresh, *case.readings), unread=unread, given=given)


def _build(tables: Mapping[str, Any], source: Path, context: Context, base: Description | None = None) -> Description:
    """`base` is the case that a scenario varies."""
    top = Section(context, tables, schema.TOP, more=[*schema.TABLES, *_OTHER_TABLES])
    context.system = top.get("units", context.system)
    top.read_all()
    context.atmosphere = _atmosphere(top.table("site", schema.SITE))
    fluid = read_fluid(top.table("fluid", schema.FLUID))
    if base and any(name.endswith(("friction_factor", "hazen_williams_c")) for name in base.given):
        context.is_thicker = agreed(fluid.kinematic_viscosity > CLEARLY_THICKER * base.fluid.kinematic_viscosity)
    flows, rated_share = _flows(top.table("flow", schema.FLOW), is_network(top))
    network = read_network(top, rated_share, base) if is_network(top) else None
    if "normal_head" in (stated := top.table("duty", schema.DUTY)):
        stated.need("head", "(normal_head takes the head at the rated flow too)")
    duty = stated.filled(Duty)
    driver = top.table("driver", schema.DRIVER).filled(Driver)
    # The hardware stays: what was stated of it keeps the case's own flow and liquid.
    with context.on_liquid((base.fluid if base else fluid).density):
        pumps, parallel = read_pumps(top, source, network, driver, base.pumps if base else ())
        stated_flow = base.normal_flow if base else flows["normal_flow"]
        sides: dict[str, Any] = {"suction": Suction()} if network else _sides(top, duty, stated_flow)
    case = Description(
        tag=top.get("tag", source.stem),
        service=top.get("service", ""),
        units=context.system or System.US,
        fluid=fluid,
        **flows,
        **sides,
        network=network,
        pumps=pumps,
        parallel=parallel,
        driver=driver,
        atmosphere=context.atmosphere,
        shown_in=_shown_in(top.table("display", schema.DISPLAY)),
        duty=duty,
        limits=_limits(top.table("limits", schema.LIMITS)),
        surge=read_surge(top.table("surge", schema.SURGE), sides.get("discharge")),
        economics=top.table("energy", schema.ENERGY).filled(Economics),
        uncertainty=_uncertainty(top.table("uncertainty", schema.UNCERTAINTY, [*schema.RANGES, "node"]), network),
        test=top.table("test", schema.TEST).filled(PumpTestSettings),
        given=context.given,
        files=(source, *context.files),
        readings=tuple(context.readings),
        unread=top.get("unread", ""),
    )
    case = settled(case, base) if network else case
    if fluid.boiling and agreed(fluid.contradicts(case.vapor_pressure)):
        return replace(case, boils_above_its_vessel=True)
    return case


def _sides(top: Section, duty: Duty, stated_flow: float) -> dict[str, Any]:
    inner = [*schema.LISTS, *schema.SIDE_TABLES]
    recirculation = top.table("recirculation", schema.RECIRCULATION)
    if recirculation.raw:
        recirculation.need("flow", "(with a bore, give about what it passes)" if "bore" in recirculation else "")
    if "bore" in recirculation and recirculation.get("controlled"):
        raise recirculation.refuse("bore", "it is for a recirculation that is always open")
    return {
        "suction": read_suction(
            top.table("suction", schema.SUCTION, inner), duty, stated_flow, bool(top.raw.get("test"))
        ),
        "discharge": read_side(top.table("discharge", schema.DISCHARGE, inner), Side, duty, stated_flow),
        "recirculation": recirculation.filled(Recirculation),
    }


def _atmosphere(site: Section) -> float:
    site.read_all()
    site.one_of("atmosphere", "altitude")
    if "altitude" not in site:
        return site.get("atmosphere", STANDARD_ATMOSPHERE)
    altitude = site.get("altitude")
    with site.at("altitude"):
        return float(liquids.atmosphere(altitude))


def _shown_in(section: Section) -> dict[str, str]:
    chosen = {key: section.get(key) for key in display.CHOICES if key in section}
    return display.SETS.get(section.get("set", ""), {}) | chosen


def _limits(section: Section) -> Limits:
    ratio, difference = suction.NPSH_MARGINS[section.get("npsh_service", "chemical")]
    return Limits(**{"npsh_ratio": ratio, "npsh_difference": difference} | section.values_for(Limits))


def _flows(section: Section, in_network: bool) -> tuple[dict[str, Any], float]:
    """The flows, and the rated over the normal. A network needs none: its held lines may set them."""
    section.one_of("rated", "margin")
    if not in_network or "rated" in section or "minimum" in section:
        why = "(a rated or a minimum flow takes it; for held lines give a margin or a scenario)" if in_network else ""
        section.need("normal", why)
    normal = section.get("normal", NAN)
    rated = section.get("rated", heads.with_margin(normal, section.get("margin", 0.0)))
    if np.any(rated < normal * (1 - 1e-9)):
        raise section.refuse("rated", "the rated flow is below the normal flow")
    minimum = section.get("minimum", NAN)
    if np.any(minimum > normal * (1 + 1e-9)) and not section.inherits("minimum"):
        raise section.refuse("minimum", "the minimum flow is above the normal flow")
    flows = {"normal_flow": normal, "rated_flow": rated, "minimum_flow": minimum if agreed(minimum <= normal) else NAN}
    return flows, rated / normal if "normal" in section else 1 + section.get("margin", 0.0)


def _ranges(section: Section, fields: Mapping[str, schema.Field]) -> dict[str, tuple[float, float]]:
    ranges = {}
    for key, field in fields.items():
        if key in section and field.number:
            with section.at(key):
                if not isinstance(ends := section.raw[key], list) or len(ends) != 2:
                    raise InputError(f"got {quoted(ends)}, but it takes the two ends of a range, as [low, high]")
                low, high = sorted(section.context.read(end, field.number) for end in ends)
            ranges[key] = low, high
    return ranges


def _uncertainty(section: Section, network: Network | None) -> Uncertainty:
    ranges = _ranges(section, schema.RANGES)
    if "node" in section and not network:
        raise section.refuse("node", "it is for a network. One path takes suction_pressure and the like")
    nodes = network.nodes if network else {}
    named = section.table("node", {}, nodes)
    for name in named.raw:
        if not nodes[name].is_vessel:
            raise named.refuse(name, "only a vessel takes ranges, and this node has no pressure")
        own = _ranges(named.table(name, schema.VESSEL_RANGES), schema.VESSEL_RANGES)
        ranges |= {f"node.{name}.{key}": ends for key, ends in own.items()}
    if tolerance := section.get("curve_tolerance"):
        ranges["curve_tolerance"] = -tolerance, tolerance
    return Uncertainty(ranges, **section.values_for(Uncertainty))
