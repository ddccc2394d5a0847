"""Filling a company's own data sheet, and leaving everything else in it as it was."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from functools import lru_cache
from html import unescape
from itertools import accumulate
from pathlib import Path
from typing import Any

from xlpump.errors import InputError, located, quoted
from xlpump.files import read_bytes
from xlpump.reports.form_fields import FormFields
from xlpump.results.figures import Figure
from xlpump.units.kinds import rounded
from xlpump.units.table import is_unit
from xlpump.units.text import leading_digits
from xlpump.xlsx import xml
from xlpump.xlsx.address import Position, address
from xlpump.xlsx.book import Book, packed
from xlpump.xlsx.rich_text import RichText, Run
from xlpump.xlsx.save import left_to_excel, saved_parts
from xlpump.xlsx.sheet import Cell

_PLACEHOLDER = re.compile(r"\{\{([^{}]*)\}\}")
_FIELD_AND_UNIT = re.compile(r"(?s)([^|:,\[(]*)(?:[|:,](.*)|\[(.*)\]\s*|\((.*)\)\s*)?")
_HEADER_HOLDS = 255


@lru_cache(maxsize=1)
def _form(path: Path) -> Book:
    return Book(read_bytes(path))


def _value(fields: FormFields, inside: str, percent_cell: bool = False) -> Any:
    """What stands between the braces: a field, and perhaps a unit after a bar or in brackets."""
    with located("{{" + inside[:80] + "}}"):
        match = _FIELD_AND_UNIT.fullmatch(inside)
        if not match:
            raise InputError("write a field, or a field and its unit as {{rated_flow | m3/h}}")
        return fields.value(match[1], (match[2] or match[3] or match[4] or "").strip(), percent_cell)


def _as_text(value: Any) -> str:
    return "" if value is None else rounded(value) if isinstance(value, float) else str(value)


def _filled_text(fields: FormFields, text: str, percent_cell: bool) -> Any:
    if "{{" in _PLACEHOLDER.sub("", text):
        raise InputError(f"the placeholder in {quoted(text)} is not closed with }}}}")
    if whole := _PLACEHOLDER.fullmatch(text.strip()):
        value = _value(fields, whole[1], percent_cell)
        if not (isinstance(value, str) and isinstance(text, RichText)):
            return value
    runs = list(text.runs if isinstance(text, RichText) else [Run(text)])
    starts = [0, *accumulate(len(run.text) for run in runs)]
    # A value takes the font of the run in which its placeholder starts.
    for match in reversed(list(_PLACEHOLDER.finditer(text))):
        for at, run in enumerate(runs):
            first, last = match.start() - starts[at], match.end() - starts[at]
            if first < starts[at + 1] - starts[at] and last > 0:
                value = _as_text(_value(fields, match[1])) if first >= 0 else ""
                runs[at] = run._replace(text=run.text[: max(first, 0)] + value + run.text[last:])
    return RichText.of(run for run in runs if run.text) if isinstance(text, RichText) else runs[0].text


def _is_the_forms_own(fields: FormFields, field: str, content: Any) -> bool:
    """Where the case has nothing, the form's words stay. A figure or a verdict left from another pump does not."""
    if isinstance(fields.values[field], Figure):
        return isinstance(content, str) and not leading_digits(content)
    return field not in ("failed_checks", "warnings", "unread")


def _named_cells(book: Book, fields: FormFields) -> dict[tuple[str, Position], Any]:
    filled = {}
    for name in book.names:
        area = book.area_of(name)
        cell = book.sheet(area.sheet).cells.get(area.first) if area else None
        if not area or name.name.startswith("_") or (cell and (cell.formula or "{{" in str(cell.value))):
            continue
        if area.size > 1 and not any(
            (each.first, each.last) == (area.first, area.last) for each in book.sheet(area.sheet).merged
        ):
            continue
        found = fields.split_name(name.name)
        with located(f"the cell named {name.name}"):
            if found and (found[1] in ("", "unit") or is_unit(found[1])):
                value = fields.value(*found, percent_cell=bool(cell and book.shown_as(cell) == "percent"))
                if value is not None or not (cell and _is_the_forms_own(fields, found[0], cell.value)):
                    filled[area.sheet, area.first] = value
            elif near := get_close_matches(name.name.lower(), fields.values, 1, 0.88):
                # A form has names of its own, which are left alone; one this near to ours is a slip.
                raise InputError(f"it is not a known field. Did you mean {near[0]!r}? If not, rename it")
    return filled


def _in_a_shape(text: str, values: list[str]) -> str:
    remaining = iter(values)
    return _PLACEHOLDER.sub(lambda _: next(remaining), text)


def _in_a_header(text: str, values: list[str]) -> str:
    """There & starts a code, digits after a font's size join it, and the whole must be short."""
    spaced = re.sub(r"(&\d+)(?=\{\{)", r"\1 ", text)
    for room in range(_HEADER_HOLDS, 0, -1):
        short = (each if len(each) <= room else f"{each[: room - 1]}…" for each in values)
        if len(filled := _in_a_shape(spaced, [each.replace("&", "&&") for each in short])) <= _HEADER_HOLDS:
            return filled
    raise InputError(f"a header or footer would be longer than Excel's limit of {_HEADER_HOLDS} characters")


def _filled_elements(fields: FormFields, part: bytes, element: str, fill: Callable[[str, list[str]], str]) -> bytes:
    def filled(match: re.Match[str]) -> str:
        text = unescape(match[2])
        if "{{" in _PLACEHOLDER.sub("", text):
            raise InputError(f"the placeholder in {quoted(text)} is split by formatting: type it again in one go")
        return match[1] + xml.stored(
            fill(text, [_as_text(_value(fields, each)) for each in _PLACEHOLDER.findall(text)])
        )

    return (
        xml.substitute(rf"(<(?:\w+:)?(?:{element})(?: [^<>]*)?>)([^<]*\{{\{{[^<]*)", filled, part)
        if b"{{" in part
        else part
    )


def filled_form(path: Path, fields: FormFields) -> tuple[bytes, dict[str, str]]:
    """The workbook, and the cells in it that are left for Excel to calculate, with why."""
    with located(path):
        book = _form(path)
        inputs = _named_cells(book, fields)
        for sheet in book.sheet_parts:
            for position, cell in book.sheet(sheet).cells.items():
                if isinstance(cell.value, str) and "{{" in cell.value and not cell.formula:
                    with located(f"{sheet}!{address(position)}"):
                        inputs[sheet, position] = _filled_text(fields, cell.value, book.shown_as(cell) == "percent")
        if not inputs:
            raise InputError("it has no {{placeholder}} and no cell named after a field, such as tag or rated_flow")
        changes: dict[str, dict[Position, Cell]] = {sheet: {} for sheet in book.sheet_parts}
        for (sheet, position), value in inputs.items():
            changes[sheet][position] = Cell(value)
        not_recalculated: dict[str, str] = {}
        if any(cell.formula for sheet in book.sheet_parts for cell in book.sheet(sheet).cells.values()):
            from xlpump.sheets.calculation import calculate

            outcome = calculate(book, inputs)
            changes, not_recalculated = outcome.changes, outcome.kept
        parts = saved_parts(book, changes)
        for name in parts:
            if re.fullmatch(r"xl/drawings/[^/]+\.xml", name):
                parts[name] = _filled_elements(fields, parts[name], "t", _in_a_shape)
            elif name in book.sheet_parts.values():
                parts[name] = _filled_elements(fields, parts[name], "(?:odd|even|first)(?:Header|Footer)", _in_a_header)
        if not_recalculated:
            left_to_excel(book, parts)
        return packed(parts), not_recalculated
