"""What a cell's format says about its value."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

_DATE_FORMATS = {*range(14, 23), *range(45, 48)}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')


class Style(NamedTuple):
    shown_as: str = ""  # percent, date or text
    is_struck: bool = False
    suffix: str = ""  # the words that it shows after a number
    scale: float = 1.0  # of the number that it shows


def _shown_as(number: str, code: str | None) -> str:
    bare = _LITERAL.sub("", code or "").replace("General", "")
    if bare == "@" or number == "49":
        return "text"
    if "%" in bare or number in ("9", "10"):
        return "percent"
    return "date" if re.search(r"(?i)[dmyh]", bare) or (code is None and number in map(str, _DATE_FORMATS)) else ""


def _after_the_number(code: str) -> tuple[str, float]:
    masked = _LITERAL.sub(lambda found: "\0" * len(found[0]), code).partition(";")[0]
    number = re.match(r"(?s).*(?:[0#?]|General)(,*)", masked)
    if not number:
        return "", 1.0
    words = _LITERAL.sub(lambda found: found[1] or found[2] or "", code[number.end() : len(masked)])
    return words.strip(), 1000.0 ** -len(number[1])


def style_of(number: str, code: str | None, is_struck: bool = False) -> Style:
    """Of a number format, by its id and its code."""
    return Style(_shown_as(number, code), is_struck, *_after_the_number(code or ""))


def cell_styles(styles: Element) -> list[Style]:
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("numFmts/numFmt")}
    struck = {
        str(index)
        for index, font in enumerate(styles.iterfind("fonts/font"))
        if any(each.get("val") not in ("0", "false") for each in font.iterfind("strike"))
    }
    return [
        style_of(number, codes.get(number), each.get("fontId") in struck)
        for each in styles.iterfind("cellXfs/xf")
        for number in [each.get("numFmtId", "0")]
    ]
