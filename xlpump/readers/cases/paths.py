"""Keys such as pump.B.speed, by which a scenario or a program names one value of a case."""

import re
import tomllib
from collections.abc import Collection
from typing import Any

from xlpump.errors import InputError, dotted, quoted, suggest
from xlpump.readers import schema
from xlpump.readers.cases.fluid_table import VISCOSITY_POINTS

LISTS = {"pump": schema.PUMP, "node": schema.NODE, "line": schema.LINE, **schema.LISTS}
_INNER_TABLES = {
    "pump": ("curve", *schema.PUMP_TABLES),
    "line": tuple(schema.LISTS),
    "scenario": (*schema.TABLES, *LISTS),
}
Ways = tuple[tuple[tuple[str, ...], ...], ...]
# Ways of giving one thing, of which a case takes only one.
ALTERNATIVES: Ways = (
    (("sg",), ("density",)),
    (("viscosity",), VISCOSITY_POINTS),
    (("vapor_pressure",), ("rvp", "distillation_slope")),
    (("rated",), ("margin",)),
    (("pressure", "max_pressure"), ("demand",)),
    (("atmosphere",), ("altitude",)),
    (("drop", "at_flow", "fixed"), ("cv",), ("bore", "thickness", "pipe_bore")),
    (("size", "schedule"), ("inside_diameter",), ("outside_diameter", "wall")),
    (("roughness",), ("material",), ("hazen_williams_c",)),
)


def key_path(key: object) -> list[str]:
    try:
        text = re.sub(r"\[(\d+)\]|\.#(\d+)", r".\1\2", schema.read_text(key))  # as messages and results spell places
        # A name with a space in it needs no quotes here.
        spelled = text if '"' in text else dotted([part.strip() for part in text.split(".")])
        tree: Any = tomllib.loads(f"{spelled} = 0")
    except tomllib.TOMLDecodeError:
        raise InputError(
            f'got {quoted(key)}, but it takes a key such as fluid.temperature or pump."P 1".count'
        ) from None
    path = []
    while isinstance(tree, dict):
        path.append(next(iter(tree)))
        tree = tree[path[-1]]
    return path


def is_a_key(table: str, word: str) -> bool:
    """Whether a word after a list's name is a key of its only member, and not the name of one."""
    return word in LISTS.get(table, ()) or word in _INNER_TABLES.get(table, ())


def put_aside(table: dict[str, Any], key: str, kept: Collection[str], alternatives: Ways = ALTERNATIVES) -> None:
    """Remove the other ways of giving what `key` gives."""
    for ways in alternatives:
        if any(key in way for way in ways):
            for other in (other for way in ways if key not in way for other in way if other not in kept):
                table.pop(other, None)


def only_item(items: list[dict[str, Any]], key: str, name: str) -> int:
    if not items:
        raise InputError(f"the case has no {key} there")
    if len(items) != 1:
        raise InputError(f"the case has {len(items)} of them, so say which, as {key}.NAME.{name} or {key}.1.{name}")
    return 0


def pick_item(items: list[dict[str, Any]], name: str) -> int:
    """By its name; or else by its kind, or its number in the list."""
    names = [schema.read_text(item.get("name", "")) for item in items]
    numbers = [str(number + 1) for number in range(len(items))]
    for labels in (names, [item.get("kind") for item in items], numbers):
        if labels.count(name) > 1:
            raise InputError("several go by that name: give each its own")
        if name in labels:
            return labels.index(name)
    if not items or name.isdecimal():
        raise InputError(f"the case has {len(items) or 'none'} of them there" + (", numbered from 1" if items else ""))
    known = [*filter(None, names), *(str(item["kind"]) for item in items if item.get("kind"))]
    hint = suggest(name, known) if known else "Give it a name in the case, or use its number."
    raise InputError(f"the case has none of that name. {hint}")
