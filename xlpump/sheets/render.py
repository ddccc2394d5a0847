"""Pages to the bytes of a workbook."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from xlpump.sheets.drawing import add_drawings
from xlpump.sheets.layout import Entry, Page
from xlpump.sheets.styling import LOOKS, Frame, Slot, empty_workbook
from xlpump.xlsx.address import Area, Position
from xlpump.xlsx.book import packed
from xlpump.xlsx.save import saved_parts
from xlpump.xlsx.sheet import Cell, Formula

_ROW = re.compile(rb'<row r="(\d+)"')
_MAX_HEIGHT = 409
_empty_workbook = lru_cache(maxsize=64)(empty_workbook)  # styling is slow, and the pumps of a list mostly share it


def render(pages: Sequence[Page], live: bool = False) -> bytes:
    """With `live`, cells hold their formulas and the values come from evaluating those."""
    book, styles = _empty_workbook(tuple(_frame(page, live) for page in pages))
    parts = saved_parts(book, {page.title: _cells(page, styles[page.title], live) for page in pages})
    for page in pages:
        part = book.sheet_parts[page.title]
        parts[part] = _with_heights(parts[part], page)
        if page.drawings:
            add_drawings(parts, part, page.drawings)
    if not live:
        return packed(parts, level=1)
    from xlpump.sheets.calculation import with_stored_values

    return with_stored_values(packed(parts, level=0))


def _frame(page: Page, live: bool) -> Frame:
    def slot(position: Position, entry: Entry) -> Slot:
        # A number can't wrap, and text that a formula fetches can't grow its row: both shrink to fit.
        is_figure = entry.style in ("number", "total", "governs") and not isinstance(entry.value, str)
        fetched = (
            live and bool(entry.formula or entry.rule) and not entry.lines and entry.style not in ("column", "hint")
        )
        shrinks = is_figure or (fetched and _lines(page, position, entry) == 1)
        return Slot(
            position,
            entry.style,
            entry.digits,
            entry.span,
            entry.rule,
            shrinks,
            live and bool(entry.formula) and not entry.block,
            entry.rows,
            entry.link,
        )

    names = [(entry.name, page.area(position)) for position, entry in page.entries.items() if entry.name]
    slots = tuple(slot(position, entry) for position, entry in page.entries.items())
    return Frame(
        page.title,
        tuple(page.widths),
        page.landscape,
        page.hidden,
        page.frozen_rows,
        page.repeated_rows,
        page.one_page,
        page.breaks,
        page.row - 1,
        slots,
        (*names, *page.ranges.items()),
        tuple(page.charts),
        page.opens,
        tuple(page.toned),
        frozenset(page.folded_rows),
        frozenset(page.folded_columns),
        page.on_screen,
        page.cursor,
    )


def _cells(page: Page, styles: dict[Position, str], live: bool) -> dict[Position, Cell]:
    cells = {position: Cell(None, None, style) for position, style in styles.items()}
    for position, entry in page.entries.items():
        if live and entry.formula:
            cells[position].formula = _formula(position, entry)
        else:
            cells[position].value = entry.value
    return cells


def _formula(position: Position, entry: Entry) -> Formula:
    if not entry.block:
        return Formula(entry.formula)
    filled = Area("", position, (position[0] + entry.block[0] - 1, position[1] + entry.block[1] - 1))
    return Formula(entry.formula, {"t": "array", "ref": filled.cells})


@lru_cache(maxsize=4096)
def _wrapped_lines(text: str, room: float) -> int:
    """A cautious estimate: a letter is about as wide as the unit of column width, less for small type."""
    lines = 0
    for paragraph in text.split("\n"):
        used = room
        for word in paragraph.split(" "):
            width = sum(
                (
                    0.5
                    if letter in "iljtfr.,:;'()-/"
                    else 2
                    if letter > "\u2e7f"
                    else 1.4
                    if letter.isupper() or letter in "mw%"
                    else 1.02
                )
                for letter in word
            )
            if used + 0.5 + width <= room:
                used += 0.5 + width
            else:
                lines, used = lines + max(1, math.ceil(width / room)), width % room
    return lines


def _lines(page: Page, position: Position, entry: Entry) -> int:
    if entry.lines or not isinstance(entry.value, str) or len(entry.value) < 7 or LOOKS[entry.style].runs_on:
        return entry.lines or 1
    look = LOOKS[entry.style]
    width = sum(page.widths[position[1] - 1 : position[1] - 1 + entry.span]) - 1
    return _wrapped_lines(entry.value, width * 9.4 / (look.size + page.on_screen) / (1.06 if look.bold else 1))


def row_heights(page: Page) -> dict[int, float]:
    """In points, of the rows that hold something. Excel doesn't fit one to merged cells, nor any until it is edited."""
    heights = dict(page.heights)
    for position, entry in page.entries.items():
        # A row of a set height grows only for typed text, which would otherwise be cut off.
        if position[0] in page.heights and not (entry.rule and _lines(page, position, entry) > 1):
            continue
        height = (
            _lines(page, position, entry) * (LOOKS[entry.style].size + page.on_screen) * 1.35 + 2.5 - page.on_screen
        )
        if height > heights.get(position[0], 0):
            heights[position[0]] = min(height, _MAX_HEIGHT)
    return heights


def _with_heights(sheet: bytes, page: Page) -> bytes:
    if page.hidden:
        return sheet
    heights = row_heights(page)
    return _ROW.sub(lambda row: row[0] + b' ht="%.1f" customHeight="1"' % heights.get(int(row[1]), 14.5), sheet)
