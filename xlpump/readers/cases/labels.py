"""Inputs in plain words, for the sheets and their messages: "Liquid: temperature" for fluid.temperature."""

import re
from collections.abc import Sequence

from xlpump.errors import InputError, dotted, quoted
from xlpump.readers import schema
from xlpump.readers.cases.paths import LISTS, key_path
from xlpump.units import Kind, kinds

_WORDS = {
    "sg": "specific gravity",
    "count": "number running",
    "npshr": "NPSHR",
    "npsha": "NPSHA",
    "cv": "Cv",
    "elevation": "level",
    **{
        f"{end}_{key}": f"{which} {what}"
        for end, which in (("min", "lowest"), ("max", "highest"))
        for key, what in (("elevation", "level"), ("pressure", "pressure"))
    },
}
_KEYS = {words.lower(): key for key, words in _WORDS.items()}
_ITEM = r"(?: (pipe|equipment)(?: (.+))?)?"
_OWNERS = (rf"(suction|discharge){_ITEM}", rf"(line) (.+?){_ITEM}", r"(node) (.+)", r"(pump)(?: (.+?))??(?: (curve))?")
# Where a field's own label doesn't say whose it is.
_IN_A_SENTENCE = {
    "fluid.name": "the liquid",
    "suction.pressure": "suction vessel pressure",
    "suction.elevation": "liquid level",
    "discharge.elevation": "delivery height",
    "flow.margin": "flow margin",
}
_SELF_EVIDENT = ("", "fluid", "flow", "site", "duty")


def in_a_sentence(key: str, field: schema.Field, owner: str = "") -> str:
    """Such as "normal flow", or "length of Discharge 1"."""
    label = re.sub(r"^(or|and) ", "", field.label)
    label = label if label[:2].isupper() or label == "Cv" else label[0].lower() + label[1:]
    table = key.rpartition(".")[0]
    if owner:
        return f"{label} of {owner}"
    if key in _IN_A_SENTENCE or table in _SELF_EVIDENT or key == "discharge.pressure":
        return _IN_A_SENTENCE.get(key, label)
    return f"{label} ({table})"


def path_of(label: object) -> list[str]:
    """The key that a row of the Conditions sheet stands for. A key itself will do too."""
    owner, colon, words = schema.read_text(label).rpartition(": ")
    if not colon:
        return key_path(label)
    key = _KEYS.get(words.lower(), words.lower().replace(" ", "_"))
    table = {"liquid": "fluid"}.get(owner.lower(), owner.lower())
    if table in schema.TABLES or table == "pumps":
        return [key] if table == "pumps" else [table, key]
    for pattern in _OWNERS:
        if found := re.fullmatch(pattern, owner, re.IGNORECASE):
            return [found[1].lower(), *filter(None, found.groups()[1:]), key]
    raise InputError(f"got {quoted(label)}, but it takes an input from the list")


def label_of(path: Sequence[str]) -> str:
    *owner, key = path
    first = {"fluid": "Liquid"}.get(owner[0], owner[0].capitalize()) if owner else "Pumps"
    label = f"{' '.join([first, *owner[1:]])}: {_WORDS.get(key, key.replace('_', ' '))}"
    try:
        return label if path_of(label) == list(path) else dotted(path)
    except InputError:
        return dotted(path)


def kind_at(path: Sequence[str]) -> Kind | None:
    """The kind of number that a key holds, if it holds one."""
    *owner, key = path
    if owner[-1:] == ["curve"]:
        return schema.CURVE_KINDS.get(key, kinds.FLOW)
    if inner := {**schema.PUMP_TABLES, **schema.SIDE_TABLES}.get(owner[-1] if len(owner) > 1 else "", {}).get(key):
        return inner.number
    if owner[:1] == ["line"] and len(owner) > 2:
        owner = owner[2:]
    elif owner[:1] in (["suction"], ["discharge"]) and len(owner) > 1:
        owner = owner[1:]
    field = {**schema.TABLES, **LISTS}.get(owner[0] if owner else "", {}).get(key)
    return field.number if field else None
