"""Saving changed cells, and keeping in step the parts that mirror them."""

import re
from collections.abc import Callable
from html import unescape
from typing import Any

from xlpump.xlsx import xml
from xlpump.xlsx.address import Area, Position
from xlpump.xlsx.book import Book, Changes
from xlpump.xlsx.formulas import plain_formulas
from xlpump.xlsx.sheet import Cell, Formula
from xlpump.xlsx.tables import rename_columns, with_valid_headings

_MAX_CHART_POINTS = 100_000
_REFERENCE = (
    r"<(?P<p>\w+:|)(?P<kind>num|str)Ref>\s*<(?P=p)f>(?P<area>[^<]*)</(?P=p)f>(?P<cache>.*?)</(?P=p)(?P=kind)Ref>"
)


def saved_parts(book: Book, changes: Changes) -> dict[str, bytes]:
    """The workbook's parts with these cells changed."""
    complete = {name: _with_orphans(book, name, dict(cells)) for name, cells in changes.items()}
    renamed = with_valid_headings(book, complete)
    parts = book.changed(complete)
    rename_columns(book, parts, renamed)
    if any(
        not cell.formula and (old := book.sheet(name).cells.get(at)) and old.formula
        for name in complete
        for at, cell in complete[name].items()
    ):
        # Excel calls a file damaged if its calculation order lists a cell with no formula; it makes a new one.
        for chain in book.parts_of("calcChain"):
            book.remove_part(parts, chain)

    def value(sheet: str, position: Position) -> Any:
        cell = complete.get(sheet, {}).get(position)
        return cell.value if cell else book.sheet(sheet).value(position)

    for name in parts:
        if re.fullmatch(r"xl/charts/chart\d*\.xml", name):
            parts[name] = _with_fresh_cache(book, book.part(name), value)
    return parts


def left_to_excel(book: Book, parts: dict[str, bytes]) -> None:
    """Have Excel calculate the workbook when it opens."""
    main = xml.substitute(r"""\sfullCalcOnLoad=["'][^"']*["']""", "", parts[book.main])
    if b"calcPr" not in main:
        later = r"oleSize|customWorkbookViews|pivotCaches|smartTag\w+|webPublish\w+|fileRecoveryPr|extLst"
        main = re.sub(
            rf"<(\w+:|)(?:{later})\b|</(\w+:|)workbook>", r"<\1\2calcPr/>\g<0>", main.decode(), count=1
        ).encode()
    parts[book.main] = xml.substitute(r"<(?:\w+:)?calcPr\b", r'\g<0> fullCalcOnLoad="1"', main)


def _with_orphans(book: Book, name: str, changes: dict[Position, Cell]) -> dict[Position, Cell]:
    """Give their own formulas to the cells that shared the formula of one that is replaced."""
    cells = book.sheet(name).cells
    lost = {
        old.formula.attributes.get("si")
        for position, cell in changes.items()
        if (old := cells.get(position))
        and old.formula
        and old.formula.text
        and old.formula.attributes.get("t") == "shared"
        if not cell.formula or cell.formula.attributes.get("si") != old.formula.attributes.get("si")
    }
    for position, text in plain_formulas(book.sheet(name)).items() if lost else ():
        old, new = cells[position], changes.get(position, cells[position])
        if (
            old.formula
            and new.formula
            and new.formula.attributes.get("si") is not None
            and old.formula.attributes.get("si") in lost
        ):
            changes[position] = Cell(new.value, Formula(text, {"ca": "1"} if "ca" in new.formula.attributes else {}))
    return changes


def _with_fresh_cache(book: Book, chart: bytes, value: Callable[[str, Position], Any]) -> bytes:
    """A chart keeps its own copy of its numbers, which is what a preview draws."""

    def refreshed(match: re.Match[str]) -> str:
        area, p, kind = Area.parse(unescape(match["area"])), match["p"], match["kind"]
        if not area or area.sheet not in book.sheet_parts or area.size > _MAX_CHART_POINTS:
            return match[0]
        values = [value(area.sheet, position) for position in area.positions()]
        if kind == "str" and not all(each is None or isinstance(each, str) for each in values):
            return match[0]  # numbers are cached as their formatted text, which we can't make
        points = "".join(
            f'<{p}pt idx="{index}"><{p}v>{xml.stored(str(each))}</{p}v></{p}pt>'
            for index, each in enumerate(values)
            if (isinstance(each, str) if kind == "str" else isinstance(each, float | int))
        )
        code = re.search(rf"<{p}formatCode>[^<]*</{p}formatCode>", match["cache"])
        extension = re.search(rf"</{p}{kind}Cache>(.*)", match["cache"], re.DOTALL)
        cache = f'<{p}{kind}Cache>{code[0] if code else ""}<{p}ptCount val="{len(values)}"/>{points}</{p}{kind}Cache>'
        return f"<{p}{kind}Ref><{p}f>{match['area']}</{p}f>{cache}{extension[1] if extension else ''}</{p}{kind}Ref>"

    return xml.substitute(_REFERENCE, refreshed, chart)
