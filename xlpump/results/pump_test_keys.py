"""A test's result by key, for cells. Those under "sheet" are laid out for the template, and are never missing."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from xlpump.errors import InputError, quoted, suggest
from xlpump.results.pump_test import PumpTestResult, study_of
from xlpump.results.pump_test_views import STEPS, chart_lines, method_in_words, verdict, wear_in_words
from xlpump.results.tree import verdict as status_in_words
from xlpump.units import kinds

OUT_OF_SIGHT = -1.0  # the flow of a chart's line that isn't there
_KINDS = {"head": kinds.HEAD, "efficiency": kinds.EFFICIENCY, "power": kinds.POWER}
_MAY_BE_ABSENT = ("wear.", "limits.", "checks.test_", "sheet.")


def _flattened(tree: Any, key: str) -> Iterator[tuple[str, Any]]:
    if isinstance(tree, list):
        tree = {f"#{number}": each for number, each in enumerate(tree, 1)}
    if not isinstance(tree, dict):
        yield key, tree
        return
    for name, branch in tree.items():
        yield from _flattened(branch, f"{key}.{name}".lstrip("."))


def _for_the_sheet(result: PumpTestResult, points: list[Any]) -> dict[str, Any]:
    study, (tone, words) = study_of(result), verdict(result)
    system, charts = study.case.units, {}
    for name, (flows, values) in chart_lines(study).items():
        xs, ys = system.from_si(flows, kinds.FLOW), system.from_si(values, _KINDS[name.partition(".")[0]])
        line = np.column_stack([xs, ys]).tolist()
        charts[name] = [{"x": x, "y": y} for x, y in (*line, *line[-1:] * (STEPS - len(line)))]
    checks = [
        {**check.to_dict(), "verdict": status_in_words(check.status), "message": " ".join(check.messages)}
        for check in result.checks.that_apply
    ]
    rows = dict(zip((place.replace(" ", "_") for place in study.readings.places), points, strict=True))
    notes = {"wear": wear_in_words(result), "method": method_in_words(study)}
    return {"tone": tone, "verdict": words, "checks": checks, "chart": charts, **rows, **notes}


def by_key(result: PumpTestResult) -> dict[str, Any]:
    tree = result.to_dict()
    tree |= {"checks": {each["name"]: each for each in tree["checks"]}, "sheet": _for_the_sheet(result, tree["points"])}
    return dict(_flattened(tree, ""))


def value_at(found: dict[str, Any], key: str) -> float | str:
    """Blank where it isn't known."""
    if key.startswith("sheet.chart.") and key not in found:
        return OUT_OF_SIGHT if key.endswith(".x") else 0.0
    is_known = re.sub(r"#\d+", "#1", key) in found or key.startswith(_MAY_BE_ABSENT)
    if key and not is_known and "tag" in found:  # a test that is refused has only its verdict
        public = (each for each in found if not each.startswith(("sheet.", "input.")))
        raise InputError(f"{quoted(key)} is not a result of a test. {suggest(key, public)}")
    value = found.get(key)
    return "" if value is None else value if isinstance(value, str) else float(value)
