"""A file's mapping as its user sees it: each column with its field, its unit and a few of its values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from xlpump.errors import InputError, located
from xlpump.files import read_bytes
from xlpump.readers.curves.columns import CURVE
from xlpump.readers.curves.curve_file import described_blocks
from xlpump.readers.curves.epanet import is_epanet
from xlpump.readers.curves.facts import KINDS
from xlpump.readers.lists.layout import LIST
from xlpump.readers.logs.columns import HOURS, LOG
from xlpump.readers.logs.series import Series
from xlpump.readers.logs.times import is_a_time
from xlpump.readers.pump_tests.columns import GAUGES, TEST
from xlpump.readers.tables.mapped import Mapped, mapped_file
from xlpump.readers.tables.mapping import MARKS, NOT_USED, FileMap, from_tables, with_options
from xlpump.readers.tables.parts import Part, Subject
from xlpump.readers.tables.table import USUAL, Dialect, text_of
from xlpump.readers.tables.unused import unused_columns
from xlpump.units import System
from xlpump.units.names import choice

SUBJECTS = {each.name: each for each in (LIST, CURVE, LOG, TEST)}
_SAMPLES, _POINTS_OF_A_TEST = 3, 20


class Proposal(NamedTuple):
    subject: Subject
    tables: dict[str, Any]  # as in a mapping's file
    letters: list[str]  # of its columns
    samples: list[str]
    stated: dict[str, str]  # what a curve or a duty table is taken to be for
    to_settle: list[str]


def _fit(mapped: Mapped) -> tuple[float, bool]:
    """How well a file reads as one subject."""
    if not mapped.parts:
        return -1, False
    part = max(mapped.parts, key=lambda each: len(each.rows))
    fields = {each.field for each in part.used().values()}
    count = len(part.used()) - len(mapped.subject.lacking(part.columns)) / 2
    if mapped.subject is LOG:
        return (count + 1 if fields & {"time", "date", *HOURS} else count - 1), False
    tags = [cell for at in list(part.used("tag"))[:1] for cell in part.cells(at)]
    has_a_pump_a_row = 2 * len(set(tags)) > len(tags)
    return count, has_a_pump_a_row == (mapped.subject is LIST)


def _stated(mapped: Mapped) -> dict[str, str]:
    first = mapped.parts[0]
    if mapped.subject is LOG and [each.unit for each in first.used(*HOURS).values()] == ["%"]:
        with suppress(InputError):  # the mapping is how to mend that
            return {"hours_per_year": f"{Series(first).hours_in_a_year():g}"}
    if mapped.subject is not CURVE or CURVE.lacking(first.columns):
        return {}
    facts = [facts for _, facts, _ in described_blocks(mapped, FileMap(), None)]
    values = {name: {each.value(name) for each in facts} for name in KINDS}
    return {
        name: f"{System.SI.from_si(value, KINDS[name]):.6g} {KINDS[name].si}".strip()
        for name, found in values.items()
        for value in found
        if len(found) == 1 and value > 0
    }


def _has_gauges(part: Part) -> bool:
    """Beside a few points, and not through the days of a log."""
    gauges = sum(each.dimension == "pressure" or each.field in GAUGES for each in part.columns.values())
    return gauges > 1 and len(part.rows) <= _POINTS_OF_A_TEST


def _has_times(part: Part) -> bool:
    return any(2 * sum(map(is_a_time, part.cells(at)[:50])) > len(part.rows[:50]) for at in part.used("date", "time"))


def _has_heads_of_its_own(part: Part) -> bool:
    """As a test bench's timed points have, and a log's rows that are turned into a catalogue have not."""
    return not (part.table.turned_from or CURVE.lacking(part.columns))


def _likeliest(data: bytes, dialect: Dialect) -> Subject:
    as_list, as_curve, as_log, as_test = (mapped_file(data, each, FileMap(), dialect) for each in SUBJECTS.values())
    has_tags = any(part.used("tag") for part in as_list.parts)
    has_heads = any(not CURVE.lacking(part.columns) for part in as_curve.parts)
    if any(map(_has_gauges, as_test.parts)) and not (has_tags or has_heads):
        return TEST
    if not (has_tags or any(map(_has_heads_of_its_own, as_curve.parts))) and any(map(_has_times, as_log.parts)):
        return LOG
    flows = [part.numbers(at).values.tolist() for part in as_curve.parts[:1] for at in part.used("flow")]
    runs_along_a_curve = any(len(each) > 2 and sorted(each) in (each, each[::-1]) for each in flows)
    return max(
        [as_curve, as_log] if runs_along_a_curve and not has_tags else [as_list, as_curve, as_log], key=_fit
    ).subject


def propose(
    path: Path,
    saved: Mapping[str, Any] = {},
    dialect: Dialect = USUAL,
    columns: Mapping[str, str] = {},
    source: str = "",
) -> Proposal:
    """`saved` is what the user has said so far, as the tables of the mapping `source`."""
    with located(path):
        data = read_bytes(path)
        if is_epanet(data.decode(errors="ignore")):
            raise InputError("it is an EPANET file, which says what its figures are and needs no mapping")
        with located("kind"):
            subject = SUBJECTS[choice(SUBJECTS)(saved["kind"])] if saved.get("kind") else None
        subject = subject or _likeliest(data, replace(dialect, code_page=saved.get("encoding", dialect.code_page)))
        mapping = with_options(from_tables(saved, source or "the mapping", subject), subject, columns)
        mapped = mapped_file(data, subject, mapping, dialect)
        if not mapped.parts:
            raise InputError("it has no row of headings with rows under it")
        mapping.check_options([part.columns for part in mapped.parts])
        stated = _stated(mapped)
    first, dialect = mapped.parts[0], mapping.dialect(dialect)
    sheets = list(dict.fromkeys(part.table.sheet for part in mapped.parts))
    settings = {
        "kind": subject.name,
        "sheet": sheets if sheets[1:] else sheets[0],
        "heading_row": 1 if first.table.turned_from else first.heading_row,
        "turned": bool(first.table.turned_from),
        "decimal": next((name for name, mark in MARKS.items() if mark == dialect.decimal), ""),
        "encoding": "" if dialect.code_page == USUAL.code_page else dialect.code_page,
        "stated": dict(mapping.stated),
    }
    to_settle = [f"No column is the {name}." for name in mapped.subject.lacking(first.columns)]
    to_settle += [f"Note that {each.text}." for each in first.table.remarks if "heading_row" in each.text]
    found = Proposal(subject, {key: x for key, x in settings.items() if x} | {"column": []}, [], [], stated, to_settle)
    _add_columns(found, mapped)
    return found


def _add_columns(proposal: Proposal, mapped: Mapped) -> None:
    """A heading that several tables have is listed once."""
    listed: set[tuple[str, int]] = set()
    for part in mapped.parts:
        counts: Counter[str] = Counter()
        warned = {each.place for each in unused_columns(part, part.rows[:200], mapped.subject)}
        for at, column in part.columns.items():
            counts[column.heading] += 1
            if (key := (column.heading, counts[column.heading])) in listed:
                continue
            listed.add(key)
            more = {
                name: getattr(column, name)
                for name in mapped.subject.keys
                if getattr(column, name) or name in column.given
            }
            proposal.tables["column"].append(
                {"heading": column.heading, "field": column.field or NOT_USED, "unit": column.unit, **more}
            )
            cells = (row.cells[at] for row in part.rows if at in row.cells and len(part.table.own_cells(row)) > 1)
            proposal.letters.append(part.table.letter(at))
            proposal.samples.append(" | ".join(text_of(cell)[:20] for cell in islice(cells, _SAMPLES)))
            if part.table.where(None, at) in warned:
                proposal.to_settle.append(
                    f"{column.heading!r} could bear on the results. Give it a field, or ignore it."
                )
