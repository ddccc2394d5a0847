"""The results that have names, for people's own formulas and for `xlpump calc`. No name is ever removed.

They are in the workbook's units, whatever the sheets show, and their pressures are absolute.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from xlpump.circuit.checks import RULES, STATUSES
from xlpump.circuit.model.piping import EQUIPMENT_KINDS
from xlpump.hydraulics import heads
from xlpump.hydraulics.constants import G
from xlpump.readers.cases.case_ranges import LISTED
from xlpump.results.part import figures_declared
from xlpump.results.sides import PipeAtFlow
from xlpump.templates.live.book import FLOWS, SIDES, LiveBook
from xlpump.templates.live.more import OF_ONE_PATH
from xlpump.templates.live.network import BALANCE_ROWS, POINTS, balance_slots
from xlpump.templates.live.working import or_blank
from xlpump.units import System, kinds

Names = Iterator[tuple[str, str]]  # each name with its key
_LEAST_ITEMS = 8
_USED = {
    "site_atmosphere": "used_atmosphere",
    **{f"fluid_{key}": f"used_{key}" for key in ("sg", "density", "viscosity", "vapor_pressure")},
    **{f"flow_{key}": f"used_{key}_flow" for key in FLOWS},
}
_OF_A_POINT = (
    "head",
    "suction_pressure",
    "discharge_pressure",
    "differential_pressure",
    "npsha",
    "usable_npsha",
    "brake_power",
)
_OF_A_PUMP = ("flow", "head", "speed", "efficiency", "power", "npshr", "specific_speed", "suction_specific_speed")
_OF_A_PIPE = {
    "bore": "bore",
    "run": "length",
    "wall_roughness": "roughness",
    "total_k": "k",
    "diameters": "equivalent_diameters",
}
_LOSSES = ("line", "control_valve", "exchanger", "furnace", "orifice", "other")
# The steps of one path's balance. In a name and in a key, {} is the flow.
_STEPS = {
    **{f"{{}}_{key}": f"{{}}.{key}" for key in ("delivered_flow", "head_given", "efficiency", "npshr")},
    "{}_pump_flow": "{}.flow",
    "pumped_{}_flow": "{}.flow",
    "{}_origin_pressure": "path.{}.suction.pressure",
    "{}_suction_static": "path.{}.suction.static_head",
    "{}_suction_drop": "path.{}.suction.loss",
    "{}_delivery_pressure": "path.{}.discharge.pressure",
    "{}_discharge_static": "path.{}.discharge.static_head",
    **{f"{{}}_{kind}_loss": f"path.{{}}.discharge.{kind}_loss" for kind in _LOSSES},
    "{}_npsh_static": "path.{}.suction.static_head",
    "{}_subcooling": "path.{}.suction.subcooling",
    "{}_npsh_loss": "path.{}.suction.loss",
    "{}_npsh_fall": "{}.npsha_fall",
    "{}_npsh_allowance": "inputs.suction.npsh_allowance",
    "{}_npsh_acceleration": "{}.acceleration_head",
    "{}_needed_npsha": "path.{}.needed_npsha",
    "{}_npsh_spare": "path.{}.npsh_spare",
    "line_{}_1": "path.{}.suction.loss",
    "line_{}_2": "path.{}.suction.pressure_at_rest",
    "line_{}_5": "path.{}.suction.above_vapor",
    "line_{}_6": "path.{}.discharge.dynamic_loss",
    "line_{}_7": "path.{}.discharge.fixed_pressure",
    "line_{}_suction_pressure": "{}.suction_pressure",
    "line_{}_valve": "path.{}.discharge.control_valve_loss",
    "line_{}_contingency": "path.{}.discharge.contingency",
    "line_{}_discharge_pressure": "path.{}.discharge.pump_pressure",
    "line_{}_differential_pressure": "path.{}.differential_pressure",
    "line_{}_valve_share": "path.{}.discharge.valve_share",
}
_HEADS = (
    *("suction_static", "discharge_static", "npsh_static", "npsha", "npsh_fall", "npsh_allowance"),
    *("npsh_acceleration", "usable_npsha", "npshr", "needed_npsha", "npsh_spare"),
)
_PRESSURES = ("suction_drop", "subcooling", "npsh_loss", *(f"{kind}_loss" for kind in _LOSSES))
_AT_AN_INLET = ("npsha", "npsh_allowance", "npshr", "needed_npsha", "npsh_spare")


def _pump_numbers(book: LiveBook, least: int = 1) -> range:
    return range(1, max(book.count("pumps"), least) + 1)


def _of_any_case(book: LiveBook) -> Names:
    for table, fields in LISTED.items():
        for key in (key for key, of in fields.items() if of.number and not (book.is_network and table in OF_ONE_PATH)):
            name = f"{'pump1' if table == 'pump' else table}_{key}"
            yield (
                _USED.get(name, f"used_{name}"),
                f"pumps.#1.inputs.{key}" if table == "pump" else f"inputs.{table}.{key}",
            )
    yield from ((f"check_{rule.name}", f"checks.{rule.name}.status") for rule in RULES)
    yield from ((f"checks_{status}", f"counts.{status}") for status in STATUSES)
    yield from ((f"{flow}_{key}", f"{flow}.{key}") for flow, key in product(FLOWS, _OF_A_POINT))
    for prefix, key in product(("operating", "operating_point"), ("flow", "head")):
        yield f"{prefix}_{key}", f"operating_point.{key}"
    for key, part in (("head", "value"), ("npsha", "after_allowance"), ("brake_power", "value")):
        yield f"governing_{key}", f"governing.{key}.{part}"
    yield from ((key, key) for key in ("min_suction_pressure", "max_suction_pressure", "pumps_running"))
    yield from ((f"estimated_{key}", f"estimate.{key}") for key in ("efficiency", "brake_power", "motor"))
    for name, point in {
        "minimum": "minimum",
        "normal": "normal",
        "rated": "rated",
        "operating": "operating_point",
    }.items():
        yield f"{name}_hydraulic_power", f"{point}.hydraulic_power"
        for number, key in product(_pump_numbers(book), (*_OF_A_PUMP, *(["npsha"] if book.is_network else []))):
            yield f"pump{number}_{name}_{key}", f"{point}.pumps.#{number}.{key}"
    for number, key in product(_pump_numbers(book), ("max_discharge_pressure", "max_power", "motor_needed")):
        yield f"pump{number}_{key.removesuffix('_needed')}", f"pumps.#{number}.{key}"


def _of_one_path(book: LiveBook) -> Names:
    yield from ((name.format(flow), key.format(flow)) for flow in FLOWS for name, key in _STEPS.items())
    yield "duty_is_stated", "duty_is_stated"
    yield "corner_vapor_pressure", "rated.vapor_pressure"
    for key in ("bore", "pipe_bore", "drop", "cavitation_index"):
        yield f"orifice_{key}_sized", f"recirculation_orifice.{key}"
    totals = {each: each for each in ("straight", "minor", "contingency", "loss")}
    totals |= {f"in_{kind}": kind for kind in EQUIPMENT_KINDS}
    for place, side in enumerate(SIDES, 1):
        yield from ((f"corner_{side}_{key}", f"rated.nodes.#{place}.{key}") for key in ("pressure", "elevation"))
        yield from ((f"{flow}_{side}_{name}", f"{side}.{flow}.{key}") for flow in FLOWS for name, key in totals.items())
        for number in range(1, max(book.count(f"{side}.pipes"), _LEAST_ITEMS) + 1):
            pipe = f"{side}.pipes.#{number}"
            yield from ((f"{side}_pipe{number}_{name}", f"{pipe}.{key}") for name, key in _OF_A_PIPE.items())
            for flow, key in product(FLOWS, figures_declared(PipeAtFlow)):
                yield f"{side}_pipe{number}_{flow}_{key}", f"{pipe}.{flow}.{key}"


def _of_a_network(book: LiveBook) -> Names:
    for point in POINTS:
        for number, key in product(balance_slots(book), BALANCE_ROWS):
            yield f"{point}_to{number}_{key}", f"balances.#{number}.{point}.{key}"
        for number in _pump_numbers(book, 2):
            yield f"{point}_at{number}_vapor_pressure", f"{point}.vapor_pressure"
            for key in ("inlet_pressure", *_AT_AN_INLET):
                yield f"{point}_at{number}_{key}", f"{point}.pumps.#{number}.{key}"


def _heads_and_pressures(book: LiveBook) -> tuple[dict[str, str], dict[str, str]]:
    """The names of heads as pressures, and of pressures as heads, each with the name that it is worked from."""
    if book.is_network:
        routes = [f"{point}_to{number}" for point, number in product(POINTS, balance_slots(book))]
        inlets = [f"{point}_at{number}" for point, number in product(POINTS, _pump_numbers(book, 2))]
        of_heads = [*product(routes, ("suction_static", "discharge_static", "head")), *product(inlets, _AT_AN_INLET)]
        of_pressures = list(product(routes, ("suction_loss", *(f"{kind}_loss" for kind in _LOSSES))))
    else:
        of_heads, of_pressures = list(product(FLOWS, _HEADS)), list(product(FLOWS, _PRESSURES))
    as_pressures = {f"{owner}_{key}_as_pressure": f"{owner}_{key}" for owner, key in of_heads}
    as_heads = {f"{owner}_{key}_as_head": f"{owner}_{key}" for owner, key in of_pressures}
    for flow in () if book.is_network else FLOWS:
        as_pressures |= {f"line_{flow}_{side}_static": f"{flow}_{side}_static" for side in SIDES}
        as_heads |= {f"line_{flow}_npsha": f"line_{flow}_5", f"line_{flow}_head": f"line_{flow}_differential_pressure"}
    return as_pressures, as_heads


def _by_units(in_si: float, in_us: float) -> str:
    return f'IF(units="SI",{in_si:.15g},{in_us:.15g})'


def add_named_results(book: LiveBook) -> None:
    add = book.working.add
    for side in () if book.is_network else SIDES:
        items = [f"{side}.equipment.#{n + 1}" for n in range(max(book.count(f"{side}.equipment") + 4, _LEAST_ITEMS))]
        ranges = {f"{side}_kinds": "kind", f"{side}_fixed": "fixed"} | {f"{f}_{side}_drops": f"{f}.drop" for f in FLOWS}
        for name, key in ranges.items():
            book.solver.name_range(name, [f"{item}.{key}" for item in items])
    for name, key in (*_of_any_case(book), *(_of_a_network if book.is_network else _of_one_path)(book)):
        book.solver.name(name, key)
    of_water = (
        each.from_si(heads.pressure(each.to_si(1.0, kinds.HEAD), heads.density(1.0)), kinds.PRESSURE)
        for each in (System.SI, System.US)
    )
    add("pressure_per_head", "Pressure of a unit of head", or_blank(f"used_sg*{_by_units(*map(float, of_water))}"))
    add("two_g", "Twice gravity", _by_units(2 * G, float(System.US.from_si(2 * G, kinds.HEAD))))
    add("gradient_length", "The length that a named friction loss is for", _by_units(1, 100))
    for names, sign in zip(_heads_and_pressures(book), "*/", strict=True):
        for name, source in names.items():
            add(name, source, or_blank(f"{source}{sign}pressure_per_head"))
