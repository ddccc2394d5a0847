"""Words that show a curve to be for one speed or impeller, without stating it clearly enough to be used."""

import re

from xlpump.errors import quoted

_HINTS = {
    "speed": re.compile(r"(?i)(?<![a-z\d])(\d{1,2}[ _-]?pol(e|es|ig)|[56]0[ _]?hz|\d{3,4}[ _]?rpm)(?![a-z])|^\d{3,4}$"),
    "diameter": re.compile(r"(?i)(ø|⌀|(?<![a-z])(imp(eller)?|dia|trim|d2? ?=))[ ._=:]{0,3}(dia\w*[ .]*)?\d+"),
}


def hints_in(*texts: str) -> dict[str, str]:
    found = {name: next(filter(None, map(pattern.search, texts)), None) for name, pattern in _HINTS.items()}
    return {name: f"its file says {quoted(each[0])}" for name, each in found.items() if each}
