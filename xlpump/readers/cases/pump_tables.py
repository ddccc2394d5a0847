"""The [[pump]] tables of a case."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Given
from xlpump.circuit.model.driver import Driver
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.network import Network
from xlpump.errors import InputError, located, quoted
from xlpump.hydraulics import NAN, Array
from xlpump.hydraulics.constants import HOUR, WATER_DENSITY
from xlpump.hydraulics.curves import MAX_POINTS, QUANTITIES, smoothed
from xlpump.hydraulics.pump import PumpCurves
from xlpump.hydraulics.similarity import MIN_TRIM
from xlpump.readers import schema
from xlpump.readers.cases.network_tables import placed, read_control
from xlpump.readers.cases.pump_kind import read_kind
from xlpump.readers.cases.pump_speeds import read_speeds, take_frequencies
from xlpump.readers.cases.section import Section
from xlpump.readers.cases.shafts import check_shafts, share_along_shafts
from xlpump.readers.curves.choice import choose_curve, remarks_on_choice
from xlpump.readers.curves.curve_file import read_curves
from xlpump.readers.curves.power_balance import check_power_balance
from xlpump.readers.curves.vendor_curve import CurveUnits, VendorCurve, one_curve
from xlpump.units import Kind, kinds
from xlpump.units.reading import along_a_curve, in_percent

MAX_PUMP_KINDS = 10
MAX_NETWORK_PUMPS = 50


def read_pumps(
    top: Section, source: Path, network: Network | None, driver: Driver, before: Sequence[Pump]
) -> tuple[tuple[Pump, ...], bool]:
    """The pumps, and whether they run in parallel. In a network, that is only about the like pumps of one table.

    `before` has the pumps of the case that a scenario varies.
    """
    sections = top.tables("pump", schema.PUMP, ["curve", *schema.PUMP_TABLES])
    limit = MAX_NETWORK_PUMPS if network else MAX_PUMP_KINDS
    if len(sections) > limit:
        raise InputError(f"pump: there are more than the limit of {limit} tables. Use count for like pumps")
    share_along_shafts([section.raw for section in sections])
    pumps = tuple(
        _pump(each, source, network, driver, before[at] if before else None) for at, each in enumerate(sections)
    )
    check_shafts(pumps, sections)
    for control in {pump.control for pump in pumps}:
        ranges = [pump.drive_range for pump in pumps if pump.variable_speed and pump.control == control]
        if ranges and max(low for low, _ in ranges) > min(high for _, high in ranges):
            raise InputError(
                "pump: the drives run at one share of their pumps' speeds, and their limits have none in common"
            )
    if network:
        return placed(pumps, sections, network), top.get("arrangement") != "series"
    for section, key in ((section, key) for section in sections for key in ("from", "to") if key in section):
        raise section.refuse(key, "it names a node, and this case has none")
    return pumps or (Pump(driver=driver),), _in_parallel(top, pumps, sections) if pumps else False


def _in_parallel(top: Section, pumps: tuple[Pump, ...], sections: list[Section]) -> bool:
    running = sum(pump.count for pump in pumps)
    if not running:
        raise sections[0].refuse("count", "no pump runs")
    if running > 1:
        top.need("arrangement", '(several pumps run in "series" or in "parallel")')
    parallel = top.get("arrangement") == "parallel"
    for section, pump in zip(sections, pumps, strict=True) if running > 1 else ():
        if pump.displaces != pumps[0].displaces or (pump.displaces and not parallel):
            raise section.refuse("type", "positive displacement pumps run only in parallel with their own kind")
        if pump.water_curves is None and any(other.water_curves for other in pumps):
            raise section.refuse("curve", "it is missing: give a curve for every pump, or for none")
    return parallel


def _driver(section: Section, of_case: Driver) -> dict[str, Any]:
    """A pump's own has only the site's supply and series of motors from the case's."""
    if not (own := section.table("driver", schema.DRIVER)).raw:
        return {"driver": of_case}
    of_site = {key: getattr(of_case, key) for key in ("standard", "frequency") if key not in own}
    return {"driver": own.filled(Driver, **of_site), "has_own_driver": True}


def _pump(section: Section, source: Path, network: Network | None, driver: Driver, before: Pump | None) -> Pump:
    anew = [key for key in section.raw if not section.inherits(key)]
    for key, partner in (
        ("action", "acceleration_k"),
        ("action", "speed"),
        ("suction_dampener", "action"),
        ("discharge_dampener", "action"),
        ("slip_pressure", "slip"),
        ("slip", "displacement"),
    ):
        if key in section and partner not in section:
            raise section.refuse(partner, f"it is missing ({key} takes it). {schema.PUMP[partner].note}".strip(". "))
    section.one_of("curve", "displacement")
    in_hz = take_frequencies(section)
    section.read_all()
    values = section.values_for(Pump) | _driver(section, driver)
    values["kind"], values["kind_is_unclear"] = read_kind(section)
    if control := read_control(section.table("control", schema.CONTROL), network):
        if values["kind"] != "centrifugal":
            raise section.refuse("control", "it is for a centrifugal pump. A displacement pump's drive holds its flow")
        values |= {"control": control, "variable_speed": values.get("variable_speed", True)}
    as_read = _as_read(section, source) if "curve" in section else None
    if not as_read and (stray := [key for key in (*section.raw, *in_hz) if key.startswith("curve_")]):
        raise section.refuse(stray[0], "it describes a curve, and the pump has none")
    speeds = read_speeds(section, in_hz, Pump(**values), before)
    values |= {"speed": speeds.speed, "over_base": speeds.over_base, "drive_range": speeds.drive_range}
    if as_read:
        values |= _as_built(section, _fitted(section, as_read), speeds.over_curve) | {"points": as_read.head}
        if "min_flow" not in section and (least := section.context.given.get(section.name("min_flow"))):
            values["min_flow"] = flow = least.value * speeds.over_curve  # its file's, which is at the curve's speed
            section.context.given[section.name("min_flow")] = Given(f"{flow * HOUR:.6g} m3/h", flow)
    for key in ("curve_diameter", "min_impeller_diameter", "max_impeller_diameter"):  # a curve file may give them
        if given := section.context.given.get(section.name(key)):
            values[key] = given.value
    return Pump(**values, replaced=frozenset("water_curves" if key == "curve" else key for key in anew))


def _as_built(section: Section, curves: PumpCurves, speed_ratio: float) -> dict[str, Any]:
    """The curves at the pump's own speed, diameter and stages, each of which is the curve's unless given."""
    values, ratios = {}, []
    for key, curve_key in (("impeller_diameter", "curve_diameter"), ("stages", "curve_stages")):
        of_curve = section.context.given.get(section.name(curve_key))
        if of_curve and key not in section:
            section.context.given[section.name(key)] = of_curve
        values[key] = section.get(key, of_curve.value if of_curve else 1 if key == "stages" else NAN)
        ratios.append(values[key] / of_curve.value if of_curve else 1.0)
    if not MIN_TRIM - 1e-9 <= ratios[0] <= 1 / MIN_TRIM:
        raise section.refuse(
            "impeller_diameter", f"it is {ratios[0]:.0%} of the curve's, and the affinity laws serve from 75 to 133 %"
        )
    return {**values, "water_curves": curves.rebuilt(speed_ratio, *ratios)}


def _density(section: Section) -> float:
    pump = Pump(viscosity_correction=section.get("viscosity_correction", True))
    density = pump.curve_density(section.context.density)
    if math.isnan(density):
        raise section.refuse("viscosity_correction", "a curve for this liquid needs the liquid's density")
    return density


def _as_read(section: Section, source: Path) -> PumpCurves:
    raw, density = section.raw["curve"], _density(section)
    if isinstance(raw, str):
        return _from_file(section, source.parent / raw.strip().replace("\\", "/"), density)
    if isinstance(raw, Mapping):
        _refuse_other_units(section, raw)
        with section.context.on_liquid(density):
            return _from_points(section.table("curve", {}, schema.CURVE_KEYS), density)
    raise section.refuse("curve", f"got {quoted(raw)}, but it takes a file's path, or a table with flow and head")


def _refuse_other_units(section: Section, points: Mapping[str, Any]) -> None:
    """Typed points are in the case's units, whatever `curve_units` says."""
    system = section.context.system
    with section.at("curve_units"):
        units = CurveUnits.parse(section.get("curve_units", ""), system)
    columns = (each for key, each in points.items() if key != "efficiency" and isinstance(each, list))
    is_plain = any(not isinstance(value, str) and value != 0 for column in columns for value in column)
    if is_plain and (units.overrides or units.system is not system):
        raise section.refuse("curve_units", 'it is for a curve file. Give typed points their units, as in "400 gpm"')


def _fitted(section: Section, curves: PumpCurves) -> PumpCurves:
    raw, given, density = section.raw["curve"], section.context.given, _density(section)
    if degree := section.get("curve_fit"):
        with section.at("curve_fit"):
            fitted = {
                name: smoothed(curve, degree) for name, curve in curves.curves.items() if name in ("head", "power")
            }
        curves = replace(curves, **fitted)  # type: ignore[arg-type]
    given[section.name("curve")] = Given(
        raw if isinstance(raw, str) else "", curves.with_power_times(density / WATER_DENSITY)
    )
    return curves


def _from_file(section: Section, path: Path, density: float) -> PumpCurves:
    name, units = section.get("curve_name", ""), section.get("curve_units", "")
    wanted = (
        section.get("curve_diameter", section.get("impeller_diameter", NAN)),
        section.get("curve_speed", section.get("speed", NAN)),
    )
    with section.at("curve"):
        candidates = read_curves(path, units, section.context.system, section.context.dialect, density)
        with located(path):
            found = choose_curve(candidates, name, section.get("model", ""), *wanted)
            curves = found.curves
    _refuse_unsettled(section, found, path)
    section.context.files.append(path)
    keys = {"speed": "speed", "diameter": "impeller_diameter"}
    unscaled = [name for name, key in keys.items() if key in section and f"curve_{name}" not in section]
    remarks = remarks_on_choice(found, candidates, "" if name else section.get("model", ""), unscaled)
    section.context.readings.append(found.reading._replace(remarks=(*found.reading.remarks, *remarks)))
    smallest, largest = found.impellers
    for key, value, kind in (
        ("curve_speed", found.speed, kinds.SPEED),
        ("curve_frequency", found.frequency, kinds.FREQUENCY),
        ("curve_diameter", found.diameter, kinds.DIAMETER),
        ("curve_stages", found.stages, kinds.COUNT),
        ("min_impeller_diameter", smallest if smallest < MIN_TRIM * largest else NAN, kinds.DIAMETER),
        ("max_impeller_diameter", largest, kinds.DIAMETER),
        ("min_flow", found.min_flow, kinds.FLOW),
    ):
        if key not in section and not math.isnan(value):
            section.context.given[section.name(key)] = Given(
                f"{kinds.System.SI.from_si(value, kind):.10g} {kind.si}".strip(), round(value) if kind.whole else value
            )
    return curves


def _refuse_unsettled(section: Section, found: VendorCurve, path: Path) -> None:
    """A curve would go unscaled, or be wrongly scaled, on a guess at what its file meant."""
    for name, values in found.unsettled.items():
        key = "impeller_diameter" if name == "diameter" else name
        differs = key in section and not all(math.isclose(value, section.get(key), rel_tol=0.003) for value in values)
        if f"curve_{name}" not in section and (differs or (name == "stages" and len(values) > 1)):
            raise section.refuse(
                f"curve_{name}", f"it is needed, because {path.name} is not clear on the curve's {name}"
            )


def _column(section: Section, key: str, kind: Kind) -> Array:
    with section.at(key):
        values = section.raw.get(key)
        if not isinstance(values, list) or len(values) > MAX_POINTS:
            got = "it is missing" if values is None else f"got {quoted(values)}"
            raise InputError(f"{got}, but it takes a list of up to {MAX_POINTS:,} numbers, such as [0, 400, 800]")
        percent, kind = in_percent(values), along_a_curve(kind, values)
        return np.array([section.context.read(value, kind, percent) for value in values])


def _from_points(section: Section, density: float) -> PumpCurves:
    curves = {}
    for quantity in QUANTITIES:
        own_flows = f"{quantity}_flow"
        if quantity == "head" or quantity in section or own_flows in section:
            flows = _column(section, own_flows if own_flows in section else "flow", kinds.FLOW)
            values = _column(section, quantity, schema.CURVE_KINDS[quantity])
            with section.at(quantity):
                if len(flows) != len(values):
                    raise InputError(f"it has {len(values)} values for {len(flows)} flows")
                curves[quantity] = one_curve(quantity, flows, values)
    with section.at("head"):
        return check_power_balance(PumpCurves(**curves).with_power_times(WATER_DENSITY / density))  # type: ignore[arg-type]
