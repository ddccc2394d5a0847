"""A case's inputs as a report's cells hold them, so that it can be read back as the same case."""

from collections.abc import Iterator
from typing import Any

from xlpump.errors import dotted
from xlpump.readers import schema
from xlpump.readers.cases.scenario_rows import LIST_SEPARATOR
from xlpump.reports.curve_points import changes_with_points, with_unit
from xlpump.reports.pump_report.report import Report
from xlpump.units import Kind
from xlpump.units.pipe_names import fittings_text
from xlpump.units.text import split_quantity

Triple = tuple[Any, Any, Any]


def as_typed(report: Report, typed: Any, kind: Kind | None) -> Any:
    """In another system's report a plain number gains its unit."""
    if kind:
        value = typed if isinstance(typed, str) else float(typed)
        if report.system is report.case.units or not kind.by_system or str(value).strip().lower() == "boiling":
            return value
        number, unit = split_quantity(value) if isinstance(value, str) else (value, "")
        return value if unit else f"{number:.15g} {report.case.units.label(kind)}"
    if isinstance(typed, bool):
        return "yes" if typed else "no"
    return fittings_text(typed) if isinstance(typed, dict) else str(typed)


def input_named(report: Report, name: str, field: schema.Field) -> Any:
    """None where it is not given."""
    case = report.case
    settled = {"units": str(report.system), "tag": case.tag}
    if report.system is not case.units:  # the motor sizes stay those of the case's own units
        settled["driver_standard"] = case.driver.standard or case.units.motor_standard
    if name in settled:
        return settled[name]
    # A report holds a curve's points, after any fit, and has no use for the keys of its file.
    if not (given := case.given.get(name)) or name.endswith(("curve_fit", "curve_name", "curve_units")):
        return None
    if name.startswith("display_") and report.system is not case.units:
        return None
    return as_typed(report, given.typed if field.number else given.value, field.number)


def scenario_rows(report: Report) -> Iterator[Triple]:
    """A scenario's name, the key of an input that it changes, and the value."""
    for scenario in report.case.scenarios:
        changes = list(changes_with_points(scenario, report.system))
        for path, typed, kind in changes:
            values = [as_typed(report, each, kind) for each in (typed if isinstance(typed, list) else [typed])]
            value = LIST_SEPARATOR.join(map(str, values)) if isinstance(typed, list) else values[0]
            yield scenario.scenario, dotted(path), value
        if not changes:
            yield scenario.scenario, None, None


def range_rows(report: Report) -> Iterator[Triple]:
    """An uncertain input, and its two ends."""
    for name, (low, high) in report.case.uncertainty.ranges.items():
        field = schema.VESSEL_RANGES[name.rpartition(".")[2]] if name.startswith("node.") else schema.RANGES.get(name)
        if field and (kind := field.number):
            yield name, with_unit(low, kind, report.system), with_unit(high, kind, report.system)
