"""A result as the columns of a sweep: each figure by its key, with a value for each sample."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from xlpump.circuit.checks import RULES
from xlpump.circuit.checks.judge import verdicts
from xlpump.results.duties import Point
from xlpump.results.part import Part, blank_tree, figure, members_of, part
from xlpump.results.result import Scenario, assessment_of, system_of
from xlpump.units import System

Columns = dict[str, np.ndarray]
_AT_THE_OPERATING_POINT = re.compile(r"(?:pumps\.#\d+\.)?operating_point\.")


def _figures(branch: Any, key: str, system: System) -> Iterator[tuple[str, Any]]:
    if isinstance(branch, Part):
        for name, member in members_of(branch):
            if isinstance(member, figure):
                yield f"{key}{name}", system.from_si(*member.of(branch))
            elif isinstance(member, part) and name != "scenarios":
                yield from _figures(getattr(branch, name), f"{key}{name}.", system)
    elif isinstance(branch, dict):
        for name, each in branch.items():
            yield from _figures(each, f"{key}{name}.", system)
    elif isinstance(branch, list):
        for number, each in enumerate(branch, 1):
            yield from _figures(each, f"{key}#{number}.", system)


def _of_one(result: Scenario, count: int) -> Columns:
    assessment, system = assessment_of(result), system_of(result)
    figures = dict(_figures(result, "", system))
    for name in blank_tree(Point):  # so that a sweep has these columns even where it finds no operating point
        figures.setdefault(f"operating_point.{name}", np.nan)
    no_point = np.isnan(figures["operating_point.flow"])
    columns = {}
    for key, values in figures.items():
        is_blank = ~np.isfinite(values) | (no_point if _AT_THE_OPERATING_POINT.match(key) else False)
        columns[key] = np.where(is_blank, np.nan, values) + np.zeros(count)
    for rule in RULES:
        found = verdicts(rule, assessment.conditions, system, count)
        if (found.status != "").any():
            columns |= {f"checks.{rule.name}.{name}": values for name, values in found._asdict().items()}
    return columns


def columns_of(result: Scenario, scenarios: list[Scenario], count: int) -> Columns:
    columns = _of_one(result, count)
    for each in scenarios:
        columns |= {f"scenarios.{each.name}.{key}": values for key, values in _of_one(each, count).items()}
    return columns
