"""A pump's curve as the points that a sheet holds, since a workbook reads no curve file."""

from collections.abc import Iterator

from xlpump.circuit.model.description import Change, Description
from xlpump.hydraulics.pump import PumpCurves
from xlpump.readers import schema
from xlpump.units import Kind, System, kinds

CURVE_COLUMNS = {"flow": kinds.FLOW, **schema.CURVE_KINDS}


def curve_rows(curves: PumpCurves) -> list[dict[str, float]]:
    """In SI, by flow. A quantity that has flows of its own is missing from the other rows."""
    by_flow: dict[float, dict[str, float]] = {}
    for quantity, curve in curves.curves.items():
        for flow, value in zip(curve.flows, curve.values, strict=True):
            by_flow.setdefault(float(flow), {"flow": float(flow)})[quantity] = float(value)
    return [by_flow[flow] for flow in sorted(by_flow)]


def curve_cell(value: float | None, kind: Kind, system: System, with_units: bool = False) -> float | str | None:
    """An efficiency is in percent."""
    if value is None:
        return None
    shown = f"{system.from_si(value, kind) * (100 if kind.percent else 1):.12g}"
    return f"{shown} {system.label(kind)}" if with_units and kind.by_system else float(shown)


def with_unit(value: float, kind: Kind, system: System) -> str:
    return f"{system.from_si(value, kind):.12g} {system.label(kind)}".strip()


def _points(scenario: Description, change: Change, system: System) -> Iterator[Change]:
    name = next(name for name, each in scenario.given.items() if name.endswith("_curve") and each.typed == change.typed)
    for quantity, curve in scenario.given[name].value.curves.items():
        for key, values, kind in (
            ("flow" if quantity == "head" else f"{quantity}_flow", curve.flows, kinds.FLOW),
            (quantity, curve.values, schema.CURVE_KINDS[quantity]),
        ):
            yield Change((*change.path, key), [with_unit(each, kind, system) for each in values], kind)
    changed = {each.path[-1] for each in scenario.changes}
    for key in ("curve_speed", "curve_diameter", "curve_stages"):
        if (given := scenario.given.get(name.removesuffix("curve") + key)) and key not in changed:
            yield Change((*change.path[:-1], key), given.typed, schema.PUMP[key].number)


def changes_with_points(scenario: Description, system: System) -> Iterator[Change]:
    """What a scenario changes, with the points of any curve file in the place of its name."""
    for change in scenario.changes:
        yield from _points(scenario, change, system) if change.path[-1] == "curve" else [change]
