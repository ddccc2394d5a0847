"""The results that have names, on a hidden sheet. They are in the case's own units, whatever its pages show."""

from collections.abc import Iterator
from itertools import product

from xlpump.circuit.checks import RULES
from xlpump.circuit.model.piping import EQUIPMENT_KINDS
from xlpump.readers.cases.case_ranges import LISTED
from xlpump.reports.pump_report.line_calculation import FLOWS, SIDES
from xlpump.reports.pump_report.report import Report
from xlpump.results.figures import Figure, in_system
from xlpump.results.part import figures_declared
from xlpump.results.sides import PipeAsStated, PipeAtFlow
from xlpump.sheets.layout import Entry, Page
from xlpump.units.kinds import HEAD, PRESSURE

Names = Iterator[tuple[str, str]]  # each with its key. Users' formulas hold these, so none is ever dropped
_POINTS = {"minimum": "minimum", "normal": "normal", "rated": "rated", "operating": "operating_point"}
_OF_A_PUMP = (
    "flow",
    "head",
    "speed",
    "efficiency",
    "power",
    "npsha",
    "npshr",
    "specific_speed",
    "suction_specific_speed",
)
_OF_A_DUTY = ("head", "suction_pressure", "discharge_pressure", "differential_pressure", "npsha", "usable_npsha")
_LOSSES = ("line_loss", "control_valve_loss", "exchanger_loss", "furnace_loss", "orifice_loss", "other_loss")
_USED = {
    "site.atmosphere": "atmosphere",
    **{f"fluid.{key}": key for key in ("sg", "density", "viscosity", "vapor_pressure")},
    **{f"flow.{key}": f"{key}_flow" for key in ("normal", "rated")},
}
# A name ends with its key, unless an input's cell has that name.
_PIPE_ENDINGS = {"length": "run", "roughness": "wall_roughness", "k": "total_k", "equivalent_diameters": "diameters"}
_AS = {".as_head": HEAD, ".as_pressure": PRESSURE}


def _head(name: str, key: str) -> Names:
    yield from ((name, key), (f"{name}_as_pressure", f"{key}.as_pressure"))


def _difference(name: str, key: str) -> Names:
    yield from ((name, key), (f"{name}_as_head", f"{key}.as_head"))


def _of_any_case(report: Report) -> Names:
    yield from ((f"governing_{key}", f"governing.{key}.value") for key in ("head", "brake_power"))
    yield "governing_npsha", "governing.npsha.after_allowance"
    yield from ((key, key) for key in ("min_suction_pressure", "max_suction_pressure", "pumps_running"))
    for name, key in product(("operating", "operating_point"), ("flow", "head")):
        yield f"{name}_{key}", f"operating_point.{key}"
    yield from ((f"{flow}_{key}", f"{flow}.{key}") for flow in FLOWS for key in (*_OF_A_DUTY, "brake_power"))
    points = {name: point for name, point in _POINTS.items() if report.find(point)}
    yield from ((f"{name}_hydraulic_power", f"{point}.hydraulic_power") for name, point in points.items())
    for number in report.numbers("pumps"):
        for (name, point), key in product(points.items(), _OF_A_PUMP):
            yield f"pump{number}_{name}_{key}", f"{point}.pumps.#{number}.{key}"
        yield from (
            (f"pump{number}_{key}", f"pumps.#{number}.{key}") for key in ("max_discharge_pressure", "max_power")
        )
        yield f"pump{number}_motor", f"pumps.#{number}.motor_needed"
    for key in ("bore", "pipe_bore", "drop", "cavitation_index") if report.find("recirculation_orifice") else ():
        yield f"orifice_{key}_sized", f"recirculation_orifice.{key}"
    yield from ((f"estimated_{key}", f"estimate.{key}") for key in ("efficiency", "brake_power", "motor"))
    yield from ((f"check_{rule.name}", f"checks.{rule.name}.status") for rule in RULES)


def _inputs_as_used(report: Report) -> Names:
    for table, fields in LISTED.items():
        for word in (word for word, field in fields.items() if field.number):
            for number in report.numbers("pumps") if table == "pump" else ():
                if (name := f"pump{number}_{word}") in report.case.given:
                    yield f"used_{name}", f"pumps.#{number}.inputs.{word}"
            if (key := f"{table}.{word}") in _USED or f"{table}_{word}" in report.case.given:
                yield f"used_{_USED.get(key, f'{table}_{word}')}", f"inputs.{key}"


def _of_a_path(flow: str) -> Names:
    path, suction, discharge = f"path.{flow}", f"path.{flow}.suction", f"path.{flow}.discharge"
    yield from ((f"{flow}_{key}", f"{flow}.{key}") for key in ("delivered_flow", "head_given", "efficiency"))
    yield f"{flow}_pump_flow", f"{flow}.flow"
    yield f"{flow}_origin_pressure", f"{suction}.pressure"
    yield f"{flow}_delivery_pressure", f"{discharge}.pressure"
    heads = {
        "suction_static": f"{suction}.static_head",
        "discharge_static": f"{discharge}.static_head",
        "npsh_static": f"{suction}.static_head",
        "npsh_fall": f"{flow}.npsha_fall",
        "npsh_allowance": "inputs.suction.npsh_allowance",
        "npsh_acceleration": f"{flow}.acceleration_head",
        **{key: f"{flow}.{key}" for key in ("npsha", "usable_npsha", "npshr")},
        **{key: f"{path}.{key}" for key in ("needed_npsha", "npsh_spare")},
    }
    differences = {
        **dict.fromkeys(("suction_drop", "npsh_loss"), f"{suction}.loss"),
        "subcooling": f"{suction}.subcooling",
        **{key: f"{discharge}.{key}" for key in _LOSSES},
    }
    of_the_line_sheet = {
        "1": f"{suction}.loss",
        "2": f"{suction}.pressure_at_rest",
        "5": f"{suction}.above_vapor",
        "6": f"{discharge}.dynamic_loss",
        "7": f"{discharge}.fixed_pressure",
        "suction_static": f"{suction}.static_head.as_pressure",
        "discharge_static": f"{discharge}.static_head.as_pressure",
        "suction_pressure": f"{flow}.suction_pressure",
        "discharge_pressure": f"{discharge}.pump_pressure",
        "differential_pressure": f"{path}.differential_pressure",
        "head": f"{path}.differential_pressure.as_head",
        "npsha": f"{suction}.above_vapor.as_head",
        "valve": f"{discharge}.control_valve_loss",
        **{key: f"{discharge}.{key}" for key in ("contingency", "valve_share")},
    }
    yield from (each for name, key in heads.items() for each in _head(f"{flow}_{name}", key))
    yield from (each for name, key in differences.items() for each in _difference(f"{flow}_{name}", key))
    yield from ((f"line_{flow}_{name}", key) for name, key in of_the_line_sheet.items())


def _of_a_side(report: Report, side: str) -> Names:
    for number in report.numbers(f"{side}.pipes"):
        name, pipe = f"{side}_pipe{number}", f"{side}.pipes.#{number}"
        yield from (
            (f"{name}_{_PIPE_ENDINGS.get(key, key)}", f"{pipe}.{key}") for key in figures_declared(PipeAsStated)
        )
        for flow, key in product(FLOWS, figures_declared(PipeAtFlow)):
            yield f"{name}_{flow}_{key}", f"{pipe}.{flow}.{key}"
    if report.case.lines[side].pipes or report.case.lines[side].equipment:
        for flow, key in product(FLOWS, ("straight", "minor", *EQUIPMENT_KINDS, "contingency", "loss")):
            yield f"{flow}_{side}_{'in_' if key in EQUIPMENT_KINDS else ''}{key}", f"{side}.{flow}.{key}"


def _of_a_network(report: Report, flow: str) -> Names:
    for number in report.numbers("balances"):
        name, at = f"{flow}_to{number}", f"balances.#{number}.{flow}"
        for key in ("flow", "origin_pressure", "suction_pressure", "delivery_pressure", "discharge_pressure"):
            yield f"{name}_{key}", f"{at}.{key}"
        for key in ("suction_static", "discharge_static", "head"):
            yield from _head(f"{name}_{key}", f"{at}.{key}")
        for key in ("suction_loss", *_LOSSES):
            yield from _difference(f"{name}_{key}", f"{at}.{key}")
    for index, _ in report.case.running:
        name, pump = f"{flow}_at{index + 1}", f"{flow}.pumps.#{index + 1}"
        yield f"{name}_inlet_pressure", f"{pump}.inlet_pressure"
        yield f"{name}_vapor_pressure", f"{flow}.vapor_pressure"
        for key in ("npsha", "npsh_allowance", "npshr", "needed_npsha", "npsh_spare"):
            yield from _head(f"{name}_{key}", f"{pump}.{key}")


def _names(report: Report) -> Names:
    yield from _of_any_case(report)
    yield from _inputs_as_used(report)
    if report.case.network:
        flows = filter(report.find, (*FLOWS, "operating_point"))
        yield from (each for flow in flows for each in _of_a_network(report, flow))
    else:
        yield from (each for flow in FLOWS for each in _of_a_path(flow))
        yield from (each for side in SIDES for each in _of_a_side(report, side))


def _value(report: Report, key: str) -> object:
    whole, dot, last = key.rpartition(".")
    if kind := _AS.get(dot + last):
        return in_system(Figure(report.results.number_as(whole, kind), kind), report.system)
    return in_system(report.find(key), report.system)


def named_results_page(report: Report) -> Page:
    """One column: the spreadsheet program shows each cell's name, and labels would double what a long list writes."""
    page = Page("Named results", (60.0,), hidden=True)
    page.add(Entry(f"In {report.system} units, with absolute pressures. Each cell has a name.", "strong"))
    for name, key in dict(_names(report)).items():
        page.add(Entry(_value(report, key), name=name))
    return page
