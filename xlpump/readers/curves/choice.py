"""Which of a file's curves is a pump's."""

from xlpump.errors import InputError, quoted
from xlpump.readers.curves.vendor_curve import VendorCurve


def choose_curve(candidates: list[VendorCurve], name: str, diameter: float, speed: float) -> VendorCurve:
    """The one that is named, or that has the pump's impeller diameter and speed."""
    if name:
        key = "".join(name.lower().split())
        chosen = [
            each for each in candidates if key in ("".join(text.lower().split()) for text in (each.name, *each.aliases))
        ]
    else:
        chosen = candidates
        for wanted, attribute in ((diameter, "diameter"), (speed, "speed")):
            chosen = [each for each in chosen if abs(getattr(each, attribute) / wanted - 1) < 0.003] or chosen
    if len(chosen) != 1:
        problem = f"it has no single curve {quoted(name)}" if name else "it holds several curves"
        raise InputError(
            f"{problem}. Set curve_name to one of: {', '.join(quoted(each.name) for each in candidates[:40])}"
        )
    return chosen[0]
