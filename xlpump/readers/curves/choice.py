"""Which of a file's curves is a pump's."""

import math
import re
from collections.abc import Iterable

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, quoted
from xlpump.readers.curves.vendor_curve import VendorCurve


def _squashed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower())


def _names(text: str, model: str) -> bool:
    """However it is spaced, but whole: a 3x4-10H is no 3x4-10."""
    letters = r"[\W_]*".join(_squashed(model)[:100])
    return bool(letters and re.search(rf"(?i)(?<![^\W_]){letters}(?![^\W_])", text))


def _is_of(curve: VendorCurve, model: str) -> bool:
    return _names(f"{curve.title} {curve.name}", model) or (len(curve.model) > 2 and _names(model, curve.model))


def remarks_on_choice(
    found: VendorCurve, candidates: list[VendorCurve], model: str, unscaled: Iterable[str]
) -> list[Remark]:
    """`unscaled` are those of speed and diameter that a case gives for the pump, and not for its curve."""
    remarks = [
        Remark(
            "",
            f"no {name} was found in it, so the curve is taken to be for the pump's. If it is not, give curve_{name}",
        )
        for name in unscaled
        if math.isnan(getattr(found, name))
    ]
    if model and any(each.model for each in candidates) and not _is_of(found, model):
        text = f"the pump is a {quoted(model)}, and the curve that is used is {quoted(found.name)}"
        remarks.append(Remark("", text, True))
    return remarks


def choose_curve(candidates: list[VendorCurve], name: str, model: str, diameter: float, speed: float) -> VendorCurve:
    """The one that is named, or that has the pump's model, impeller diameter and speed."""
    if name:
        key = "".join(name.lower().split())
        chosen = [
            each for each in candidates if key in ("".join(text.lower().split()) for text in (each.name, *each.aliases))
        ]
    else:
        exact = [each for each in candidates if model and _squashed(each.model) == _squashed(model)]
        chosen = exact or [each for each in candidates if _is_of(each, model)] or candidates
        for wanted, attribute in ((diameter, "diameter"), (speed, "speed")):
            chosen = [each for each in chosen if abs(getattr(each, attribute) / wanted - 1) < 0.003] or chosen
    if len(chosen) != 1:
        problem = f"it has no single curve {quoted(name)}" if name else "it holds several curves"
        raise InputError(
            f"{problem}. Set curve_name to one of: {', '.join(quoted(each.name) for each in candidates[:40])}"
        )
    return chosen[0]
