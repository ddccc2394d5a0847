"""Finding the rows that head a table: its groups, its headings and its units."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from xlpump.errors import InputError, quoted
from xlpump.readers.tables.headings import (
    BRACKETED,
    QUALIFIERS,
    Heading,
    Recogniser,
    bare_unit,
    is_minimum,
    unit_and_reference,
    without_reference,
    words,
)
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric
from xlpump.units.table import UNITS, is_unit, normalised, plain_text

_HEADER_ROWS = 60
_STANDARD = re.compile(r"(?i)\b(std|standard|reference|base)\.? cond\w*\.?")  # 60 °F is within a kelvin
_OF_A_DUTY = {"normal", "operating", "rated", "design", "max"}


def _is_of_units(table: Table, row: Row) -> bool:
    texts = (unit_and_reference(cell)[0] for cell in table.own_cells(row).values())
    return all(not text or is_dash(text) or is_unit(text) for text in texts)


def figures_in(table: Table, row: Row) -> Iterator[bool]:
    """For each cell, whether it is data. Among units alone, a temperature says what a column is stated at."""
    for cell in row.cells.values():
        is_a_figure = is_numeric(cell) and not is_unit(str(cell))
        yield is_a_figure and not (str(cell).endswith((*"CcFf℃℉",)) and _is_of_units(table, row))


@dataclass(frozen=True)
class Header:
    columns: dict[int, Heading]
    ignored: dict[int, str]
    row: Row
    body: int  # the index of the first row after it
    first: int = 0  # the index of its own first row


def _groups(table: Table, above: Row | None, row: Row) -> dict[int, str]:
    """The heading over each heading. In a text file a merged cell is its text and then blanks."""
    if above is None or above.number != row.number - 1 or table.is_comment(above):
        return {}
    if any(type(cell) is float or re.fullmatch(r"[\d.,]+", str(cell)) for cell in above.cells.values()):
        return {}  # facts, such as a speed
    if len(set(map(str, above.cells.values()))) == 1 and min(above.cells) <= min(row.cells):
        return {}  # a title
    groups, current = {}, ""
    for column in range(max(*row.cells, *above.cells) + 1):
        if column in above.cells:
            current = groups[column] = str(above.cells[column])
        elif column not in row.cells or (table.copies and table.sheet):
            current = ""
        elif current:
            groups[column] = current
        # A heading with none under it stands over its own column only.
        current = current if column in row.cells else ""
    return groups


def _under(group: str, name: str, recognise: Recogniser) -> Heading | None:
    if not (group and name) or group == name or (is_unit(bare_unit(group)) and not is_minimum(group)):
        return recognise(name or group)
    group = _STANDARD.sub("15 °C", group)
    own = BRACKETED.fullmatch(group)  # "Pressure (barg)" over "Suction"
    for text in (f"{group} {name}", f"{name} {group}", *([f"{own[1]} {name} ({own[2]})"] if own else [])):
        if (found := recognise(text)) and (not found.unit or is_unit(found.unit) or name[0] in "(["):
            return found
    found = None if QUALIFIERS & set(words(group)) else recognise(name)
    if found and found.further and is_unit(bare_unit(name)):  # it is the unit of a heading that isn't known
        return None
    return found and replace(found, reference=found.reference or without_reference(plain_text(group))[1])


def _named(row: Row, groups: dict[int, str], recognise: Recogniser) -> tuple[dict[int, Heading], dict[int, str]]:
    columns, ignored = {}, {}
    for column in sorted({*row.cells, *groups}):
        name, group = str(row.cells.get(column, "")), groups.get(column, "")
        if found := _under(group, name, recognise):
            columns[column] = found
        else:
            ignored[column] = " ".join(dict.fromkeys(filter(None, [group, name])))
    return columns, ignored


def header_at(table: Table, index: int, recognise: Recogniser) -> Header:
    """The row at `index` read as a header, with a row of groups above it and a row of units below."""
    row = table.rows[index]
    groups = _groups(table, table.rows[index - 1] if index else None, row)
    columns, ignored = _named(row, groups, recognise)
    alone = _named(row, {}, recognise)
    # The row above is no more than a title if it starts at the left and hides most of the headings.
    if min(row.cells) in groups and 2 * len(columns) < len(alone[0]):
        (columns, ignored), groups = alone, {}
    first = index - bool(groups)
    if groups and first and (upper := _groups(table, table.rows[first - 1], table.rows[first])):
        stacked = {at: " ".join(dict.fromkeys(filter(None, [upper.get(at), groups.get(at)]))) for at in upper | groups}
        for column, heading in _named(row, stacked, recognise)[0].items():
            if ignored.pop(column, None) or column not in columns:
                columns[column], first = heading, index - 2
    body = index + 1
    units = table.rows[body].cells if body < len(table.rows) else {}
    below = {
        column: unit_and_reference(cell)
        for column, cell in units.items()
        if isinstance(cell, str) and not table.is_copy(table.rows[body].number, column)
    }
    texts = {column: text for column, (text, _) in below.items()}
    references = {column: reference for column, (_, reference) in below.items() if reference and column in columns}
    known = [column for column in columns if is_unit(texts.get(column, ""))]
    if any({"normal", "max", "rated"} & set(words(in_english(text))) for text in texts.values()):
        known = [column for column in known if not is_minimum(texts[column])]
    # Under a heading that has its unit, such a word is a heading too.
    has_headings = any(
        columns[at].unit and _OF_A_DUTY & set(words(in_english(texts[at]))) and not is_unit(texts[at])
        for at in columns.keys() & texts.keys()
    )
    if (known or references) and not has_headings and not any(figures_in(table, table.rows[body])):
        body += 1
        columns |= {
            column: replace(columns[column], reference=text, reference_in_unit=bool(texts[column]))
            for column, text in references.items()
        }
        for column, heading in columns.items():
            unit = texts.get(column, "")
            if unit and not is_dash(unit):
                if heading.unit and UNITS.get(normalised(heading.unit)) != UNITS.get(normalised(unit)):
                    raise InputError(
                        f"{table.where(row.number, column)}: the heading says {heading.unit}, but the row under it says"
                        f" {quoted(unit)}"
                    )
                columns[column] = replace(heading, unit=unit)
        ignored |= {
            column: f"{ignored[column]} ({texts[column]})" for column in ignored if is_unit(texts.get(column, ""))
        }
    return Header(dict(sorted(columns.items())), ignored, row, body, first)


def _named_count(table: Table, header: Header) -> int:
    """A heading that is merged across several columns counts once."""
    columns = header.columns
    return sum(
        not (table.is_copy(header.row.number, at) and columns.get(at - 1) == each) for at, each in columns.items()
    )


def find_header(
    table: Table, recognise: Recogniser, enough: Callable[[set[str]], bool], start: int = 0, rows: int = _HEADER_ROWS
) -> Header | None:
    """The row near the top, or near `start`, that names the most columns, if it names enough."""
    best: Header | None = None
    for index, row in enumerate(table.rows[start : start + rows], start):
        numbers = sum(figures_in(table, row))
        if best and (2 * numbers >= len(row.cells) or (numbers and index >= best.body)):
            break
        header = header_at(table, index, recognise)
        fields = {heading.field for heading in header.columns.values()}
        named_here = not numbers or any(isinstance(cell, str) and not is_numeric(cell) for cell in row.cells.values())
        below_best = (
            best is not None
            and index >= best.body
            and len(fields) <= len({each.field for each in best.columns.values()})
        )
        if (
            named_here
            and enough(fields)
            and not below_best
            and (best is None or _named_count(table, header) > _named_count(table, best))
        ):
            best = header
    return best


def check_width(table: Table, header: Header, row: Row) -> None:
    """In a text file, a cell under no heading means that the row has slipped."""
    last = max([*header.columns, *header.ignored])
    if table.delimiter == " " and max(row.cells) < last:
        raise InputError(
            f"{table.where(row.number)}: it is short of values, and spaces don't show which. Write - for a blank"
        )
    if table.delimiter and not table.turned_from and max(row.cells) > last:
        raise InputError(
            f"{table.where(row.number, max(row.cells))}: there is a value under no heading, so the row may have"
            f" slipped. Is there a {table.delimiter!r} inside a cell that is not in quotes?"
        )
