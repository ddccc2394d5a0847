"""A figure with its kind, and a tree of them as plain numbers."""

import math
from typing import Any, NamedTuple

from xlpump.hydraulics import Floats
from xlpump.units import Kind, System


class Figure(NamedTuple):
    value: Floats  # in SI
    kind: Kind


def plain_number(value: Floats) -> float | None:
    number = float(value)
    return number if math.isfinite(number) else None


def in_system(tree: Any, system: System) -> Any:
    """The tree with plain numbers, and None for what is not calculated."""
    if isinstance(tree, Figure):
        return plain_number(system.from_si(tree.value, tree.kind))
    if isinstance(tree, dict):
        return {key: in_system(value, system) for key, value in tree.items()}
    return [in_system(each, system) for each in tree] if isinstance(tree, list) else tree
