"""Whether a pump is centrifugal, rotary or reciprocating. Free text settles it only where all of it is understood."""

import re

from xlpump.readers.cases.section import Section

_RECIPROCATING = {"recip", "reciprocating", "plunger", "piston", "diaphragm", "metering", "dosing", "aodd"}
_ROTARY = {"displacement", "pd", "gear", "screw", "lobe", "vane", "cavity", "peristaltic", "rotary"}
# Words that leave a positive displacement pump what it is.
_NEUTRAL = {
    *("pump", "pumps", "type", "positive", "internal", "external", "helical", "spur", "sliding", "eccentric"),
    *("progressive", "progressing", "single", "double", "twin", "two", "three", "triple", "acting", "hose"),
    *("simplex", "duplex", "triplex", "quintuplex", "horizontal", "vertical", "air", "operated", "hydraulic"),
    *("mechanical", "controlled", "volume", "chemical", "injection", "api", "674", "675", "676", "2", "3"),
}
_CENTRIFUGAL = re.compile(r"centrifugal|(oh|bb|vs)\d|610|integral(ly)?|impeller|volute|diffuser")
_DISPLACEMENT_KEYS = ("displacement", "action", "relief_pressure")


def read_kind(section: Section) -> tuple[str, bool]:
    """The kind, and whether the pump's `type` leaves it in doubt."""
    words = set(re.findall(r"[^\W_]+", section.get("type", "").lower()))
    hints, keys = words & (_RECIPROCATING | _ROTARY), [key for key in _DISPLACEMENT_KEYS if key in section]
    said_centrifugal = any(map(_CENTRIFUGAL.fullmatch, words))
    by_keys = "displacement" in section or "action" in section or bool(hints and keys)
    by_words = bool(hints) and words <= hints | _NEUTRAL
    if "kind" in section:
        kind = section.get("kind")
    elif "curve" in section or "centrifugal" in words or not (by_keys or by_words):
        kind = "centrifugal"
    else:
        kind = "reciprocating" if "action" in section or words & _RECIPROCATING else "rotary"
    if kind == "centrifugal" and keys:
        raise section.refuse(keys[0], 'it is for a positive displacement pump: give kind = "rotary" or "reciprocating"')
    for key in ("curve", "rise_to_shutoff") if kind != "centrifugal" else ():
        if key in section:
            raise section.refuse(key, "it is for a centrifugal pump. Give a positive displacement pump's displacement")
    settled = kind != "centrifugal" or said_centrifugal or "kind" in section or "curve" in section
    return kind, bool(hints) and not settled
