"""A case's inputs as a report's cells hold them, so that it can be read back as the same case."""

from collections.abc import Iterator
from typing import Any

from xlpump.circuit.model.description import Change, Description
from xlpump.errors import dotted
from xlpump.hydraulics.pump import PumpCurves
from xlpump.readers import schema
from xlpump.readers.cases.scenario_rows import LIST_SEPARATOR
from xlpump.reports.pump_report.report import Report
from xlpump.units import Kind, kinds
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


def curve_rows(curves: PumpCurves) -> list[dict[str, float]]:
    """In SI, by flow. A quantity that has flows of its own is missing from the other rows."""
    by_flow: dict[float, dict[str, float]] = {}
    for quantity, curve in curves.curves.items():
        for flow, value in zip(curve.flows, curve.values, strict=True):
            by_flow.setdefault(float(flow), {"flow": float(flow)})[quantity] = float(value)
    return [by_flow[flow] for flow in sorted(by_flow)]


def _with_unit(report: Report, value: float, kind: Kind) -> str:
    return f"{report.system.from_si(value, kind):.12g} {report.system.label(kind)}".strip()


def _points(report: Report, scenario: Description, change: Change) -> Iterator[Change]:
    """A curve file as its points."""
    name = next(name for name, each in scenario.given.items() if name.endswith("_curve") and each.typed == change.typed)
    for quantity, curve in scenario.given[name].value.curves.items():
        for key, values, kind in (
            ("flow" if quantity == "head" else f"{quantity}_flow", curve.flows, kinds.FLOW),
            (quantity, curve.values, schema.CURVE_KINDS[quantity]),
        ):
            yield Change((*change.path, key), [_with_unit(report, each, kind) for each in values], kind)
    changed = {each.path[-1] for each in scenario.changes}
    for key in ("curve_speed", "curve_diameter", "curve_stages"):
        if (given := scenario.given.get(name.removesuffix("curve") + key)) and key not in changed:
            yield Change((*change.path[:-1], key), given.typed, schema.PUMP[key].number)


def scenario_rows(report: Report) -> Iterator[Triple]:
    """A scenario's name, the key of an input that it changes, and the value."""
    for scenario in report.case.scenarios:
        changes = [
            each
            for change in scenario.changes
            for each in (_points(report, scenario, change) if change.path[-1] == "curve" else [change])
        ]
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
            yield name, _with_unit(report, low, kind), _with_unit(report, high, kind)
