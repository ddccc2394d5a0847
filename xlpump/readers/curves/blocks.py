"""The runs of points on a curve file's sheet, each with the words and labelled values around it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from xlpump.errors import InputError
from xlpump.readers.curves.facts import read_facts
from xlpump.readers.curves.headings import FLOWS, VALUES
from xlpump.readers.tables.heading_rows import is_figure
from xlpump.readers.tables.parts import Part
from xlpump.readers.tables.table import Row, is_numeric, is_placeholder


@dataclass
class Block:
    """Its parts have only its points. There are several where the units change on the way."""

    around: list[Row]
    parts: list[Part] = field(default_factory=list)
    among: list[Row] = field(default_factory=list)  # the words between its points
    unread: list[Row] = field(default_factory=list)  # the headings of tables after it that aren't understood
    subheadings: list[str] = field(default_factory=list)  # those of `around` that are under the headings


def runs(part: Part) -> list[tuple[list[Row], list[Row]]]:
    """A part's rows as runs of points, each after the words that lead it. The last run may be empty."""
    table, flows, values = part.table, list(part.used(*FLOWS)), list(part.used(*VALUES))
    if not (flows and values):
        return [(part.rows, [])]

    def is_sound(row: Row) -> bool:
        get = row.cells.get
        if is_numeric(get(flows[0])) and is_numeric(get(values[0])):  # as most are
            return True
        return any(map(is_numeric, map(get, flows))) and any(map(is_numeric, map(get, values)))

    def is_a_bad_point(index: int, row: Row) -> bool:
        """One that is to be refused, and not passed over as a note."""
        cells = list(table.own_cells(row).values())
        if len(cells) == 1:
            return is_figure(cells[0]) and not read_facts(table, [row]).values
        if not any(is_numeric(row.cells.get(at)) for at in (*flows, *values)):
            return False
        if (facts := read_facts(table, [row])).values or facts.model:
            return False
        flow = row.cells.get(flows[0])
        goes_on = index + 1 < len(sound) and sound[index + 1] and (not index or sound[index - 1])
        if goes_on or flow is None or any(map(is_placeholder, cells)):
            return True
        return is_figure(flow) and not table.footnote_in(row)

    sound = [is_sound(row) and not table.is_comment(row) and len(table.own_cells(row)) > 1 for row in part.rows]
    found: list[tuple[list[Row], list[Row]]] = [([], [])]
    for index, row in enumerate(part.rows):
        if sound[index] or (not table.is_comment(row) and is_a_bad_point(index, row)):
            found[-1][1].append(row)
        elif found[-1][1]:
            found.append(([row], []))
        else:
            found[-1][0].append(row)
    return found


def _starts_over(part: Part, before: list[Row], after: list[Row]) -> bool:
    """Whether the flows go back across the words between two runs, with no column to say why."""
    if any(
        after[0].cells.get(at) not in (None, before[-1].cells.get(at)) for at in part.used("model", "name", "diameter")
    ):
        return False
    at = next(iter(part.used(*FLOWS)))
    try:
        previous, last, first = (part.table.quantity(row.cells.get(at))[0] for row in (*before[-2:], after[0]))
    except (InputError, ValueError):
        return False
    return (first - last) * (last - previous) <= 0


def _has_other_headings(part: Part, row: Row) -> bool:
    """Words over both the flows and the values, which are no labelled value."""
    cells = [part.table.own_cells(row).get(next(iter(part.used(*fields)))) for fields in (FLOWS, VALUES)]
    return (
        all(isinstance(cell, str) and not is_figure(cell) for cell in cells) and not read_facts(part.table, [row]).texts
    )


def blocks(parts: list[Part]) -> list[Block]:
    """Of one sheet. New headings start a block, and so does a title after which the flows start over."""
    table, found, waiting = parts[0].table, list[Block](), list(parts[0].above)
    for part in parts:
        is_new = not (part.continues and found)
        for leading, points in runs(part):
            waiting += leading
            if not points:
                continue
            titles = [row for row in waiting if not table.is_comment(row)]
            if not is_new and titles:
                names_a_curve = read_facts(table, titles).values.keys() & {"speed", "diameter"}
                is_new = bool(names_a_curve) or _starts_over(part, found[-1].parts[-1].rows, points)
                is_a_duty = len(points) == 1 and len(part.used(*FLOWS)) == 1
                if is_new and (is_a_duty or _has_other_headings(part, titles[-1])):
                    found[-1].among += [*waiting, *points]
                    found[-1].unread += [] if is_a_duty else titles[-1:]
                    waiting, is_new = [], False
                    continue
            if is_new:
                found.append(Block(waiting, subheadings=[table.text_of(x) for x in leading if not table.is_comment(x)]))
            else:
                found[-1].among += waiting
            if found[-1].parts and found[-1].parts[-1].columns is part.columns:
                found[-1].parts[-1].rows += points
            else:
                found[-1].parts.append(replace(part, rows=list(points)))
            waiting, is_new = [], False
    if not found:
        return []
    # Labelled values stand over their table, unless the first table has none and the last has some under it.
    if read_facts(table, waiting).texts and not read_facts(table, found[0].around).texts:
        first, following = found[0].around, [*(block.around for block in found[1:]), waiting]
        for block, rows in zip(found, following, strict=True):
            block.around = rows
        found[0].around = [*found[0].around, *first]
    else:
        found[-1].around = [*found[-1].around, *waiting]
    return found
