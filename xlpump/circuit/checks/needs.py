"""The inputs that a check may be waiting for."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.machines import Pump
from xlpump.errors import joined

FOR_PRESSURES = ("fluid.sg", "fluid.viscosity", "suction.pressure")
FOR_THE_HEAD = (*FOR_PRESSURES, "discharge.pressure")
FOR_BOILING = (*FOR_PRESSURES, "fluid.vapor_pressure")
FOR_THE_CURVE = ("pump.curve", "pump.displacement")
FOR_THE_FLOW = (*FOR_THE_CURVE, *FOR_THE_HEAD)


class Need(NamedTuple):
    key: str  # as a case file or `changed` spells it
    words: str
    from_vendor: bool
    pump: int | None = None


def _has(pump: Pump, *quantities: str) -> bool:
    return any(getattr(pump.water_curves, each, None) for each in quantities)


def _blank(value: Any) -> bool:
    return bool(np.isnan(value).any())


# For each key, what it is called and whether it is missing. Any other is called by its name, and missing if not given.
_OF_A_PUMP: dict[str, tuple[str, Callable[[Pump], bool]]] = {
    "curve": ("curve", lambda pump: not (pump.displaces or pump.water_curves)),
    "curve.efficiency": ("efficiency curve", lambda pump: _has(pump, "head") and not _has(pump, "efficiency", "power")),
    "displacement": ("displacement", lambda pump: pump.displaces and _blank(pump.displacement)),
    "efficiency": ("efficiency", lambda pump: _blank(pump.efficiency) and not _has(pump, "efficiency", "power")),
    "npshr": ("NPSHR", lambda pump: _blank(pump.npshr) and not _has(pump, "npshr")),
    "relief_pressure": ("relief valve's setting", lambda pump: pump.displaces and _blank(pump.relief_pressure)),
    "action": ("number and action of the cylinders", lambda pump: pump.reciprocating and not pump.action),
    "speed": ("speed", lambda pump: _blank(pump.speed)),
    "min_flow": ("minimum flow", lambda pump: _blank(pump.min_flow)),
}
_OF_THE_CASE: dict[str, tuple[str, Callable[[Description], bool]]] = {
    "fluid.sg": ("specific gravity", lambda case: _blank(case.fluid.density)),
    "fluid.viscosity": ("viscosity", lambda case: _blank(case.fluid.viscosity)),
    "fluid.vapor_pressure": ("vapor pressure", lambda case: _blank(case.vapor_pressure)),
    "suction.pressure": ("suction vessel", lambda case: not case.network and _blank(case.suction.pressure)),
    "discharge.pressure": ("delivery point", lambda case: not case.network and _blank(case.discharge.pressure)),
    "limits.cavitation_index": (
        "least cavitation index that you allow an orifice",
        lambda case: _blank(case.limits.cavitation_index),
    ),
}


def _by_name(key: str, is_missing: bool) -> tuple[str, Callable[[Any], bool]]:
    return key.rpartition(".")[2].replace("_", " "), lambda _: is_missing


def missing(case: Description, keys: Iterable[str], pump: int | None) -> list[Need]:
    """Those of the keys that the case lacks. A pump's are of that pump, or with None of each that runs."""
    found = []
    for key in keys:
        table, _, rest = key.partition(".")
        places = [at for at, _ in case.running] if pump is None else [pump]
        if key == "driver.power":
            for index in (at for at in places if _blank(case.pumps[at].driver.power)):
                own = f"{case.pump_key(index)}.{key}" if case.pumps[index].has_own_driver else key
                found.append(Need(own, "driver's rating", True, index))
            continue
        if table != "pump":
            words, is_missing = _OF_THE_CASE.get(key) or _by_name(key, f"{table}_{rest}" not in case.given)
            if is_missing(case):
                found.append(Need(key, words, table == "driver"))
            continue
        for index in places:
            words, lacks = _OF_A_PUMP.get(rest) or _by_name(key, f"pump{index + 1}_{rest}" not in case.given)
            if lacks(case.pumps[index]):
                found.append(Need(f"{case.pump_key(index)}.{rest}", words, True, index))
    return found


def more_of_the_curve(case: Description, words: str, pump: int | None) -> list[Need]:
    places = [at for at, _ in case.running] if pump is None else [pump]
    return [Need(f"{case.pump_key(index)}.curve", words, True, index) for index in places]


def in_words(case: Description, needs: Iterable[Need]) -> list[str]:
    """Each thing once. Where only some of the pumps lack it, they are named."""
    lacking: dict[str, set[int]] = {}
    for need in needs:
        lacking.setdefault(need.words, set()).update([] if need.pump is None else [need.pump])
    return [
        f"{words} of {joined([case.pump_label(at) for at in sorted(pumps)])}"
        if 0 < len(pumps) < len(case.pumps)
        else words
        for words, pumps in lacking.items()
    ]


def asking_for(needs: Iterable[Need]) -> str:
    """Such as: Give the viscosity. Ask the vendor for the curve and the NPSHR."""
    sentences = []
    for opening, from_vendor in (("Give", False), ("Ask the vendor for", True)):
        if names := list(dict.fromkeys(f"the {each.words}" for each in needs if each.from_vendor == from_vendor)):
            sentences.append(f"{opening} {joined(names)}.")
    return " ".join(sentences)
