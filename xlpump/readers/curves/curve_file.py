"""Curve files: tables in text or a workbook, WebPlotDigitizer exports and EPANET input."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from xlpump.circuit.case import Case
from xlpump.circuit.studies.selection import Candidate
from xlpump.errors import InputError, located, quoted, require
from xlpump.files import read_bytes
from xlpump.hydraulics import NAN, given_or, heads
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.hydraulics.curves import QUANTITIES
from xlpump.readers.curves.epanet import epanet_curves, is_epanet
from xlpump.readers.curves.facts import Facts, read_facts
from xlpump.readers.curves.headings import (
    DIAMETER,
    LABELS,
    SPEED,
    curve_heading,
    diameter_in,
    digitised_heading,
    label_text,
    sg_in,
    speed_in,
)
from xlpump.readers.curves.vendor_curve import CurveUnits, Points, VendorCurve, curves_from
from xlpump.readers.tables.headings import Header, Heading, check_width, header_at, is_numeric, with_unit
from xlpump.readers.tables.table import TURNED, USUAL, Dialect, Row, Table, is_dash, read_tables
from xlpump.readers.tables.text import decode
from xlpump.units import System, kinds, read
from xlpump.units.table import find_unit, is_unit
from xlpump.xlsx.book import is_workbook

MAX_CURVES = 200
_MAX_ROWS = 20_000
Found = dict[str, dict[str, Points]]  # by label, then by quantity


def read_curves(
    path: Path, units: str = "", system: System | None = None, dialect: Dialect = USUAL, density: float = WATER_DENSITY
) -> list[VendorCurve]:
    """Every curve in a file. `system` serves for columns with no unit, and `units` may overrule the file's.

    Its power and pressures are for `density`, unless it states a specific gravity.
    """
    with located(path):
        return [
            replace(each, name=each.name or path.stem)
            for each in _parsed(read_bytes(path), units, system, dialect, density)
        ]


def _is_a_trim_of(curve: VendorCurve, other: VendorCurve) -> bool:
    return other.family == curve.family and other.diameter < curve.diameter and not abs(other.speed - curve.speed) > 0


def read_candidates(
    path: Path, units: str, speed: float | None, dialect: Dialect, density: float = WATER_DENSITY
) -> list[Candidate]:
    """A file's curves for selection, named after the file. `speed` in rpm serves those that state none."""
    with located("--curve-speed"):
        assumed = NAN if speed is None else read(speed, kinds.SPEED, None)
    curves = read_curves(path, units, None, dialect, density)
    return [
        Candidate(
            path.stem if each.name == path.stem else f"{path.stem}: {each.name}",
            each.curves,
            float(given_or(each.speed, assumed)),
            each.diameter,
            each.stages,
            "; ".join(filter(None, [each.note, *(f"the file is not clear on its {name}" for name in each.doubts)])),
            each.impellers,
            {other.diameter: other.curves for other in curves if _is_a_trim_of(each, other)},
        )
        for each in curves
    ]


def candidates_for(
    case: Case, paths: Iterable[Path], units: str, speed: float | None, dialect: Dialect
) -> tuple[list[Candidate], list[str], list[InputError]]:
    """The curves of the files that can be read, the notes on those, and why the others can't."""
    if not case.pumps:
        raise InputError("selection needs a pump, whose from and to say where it goes")
    candidates: list[Candidate] = []
    notes: list[str] = []
    refusals = []
    for path in paths:
        try:
            candidates += (
                found := read_candidates(path, units, speed, dialect, case.pumps[0].curve_density(case.fluid.density))
            )
            notes += dict.fromkeys(f"{path}: {each.note}" for each in found if each.note)
        except InputError as error:
            refusals.append(error)
    return candidates, notes, refusals


@lru_cache(maxsize=8)
def _parsed(
    data: bytes, units_text: str, system: System | None, dialect: Dialect, density: float
) -> tuple[VendorCurve, ...]:
    units = CurveUnits.parse(units_text, system)
    if not is_workbook(data) and is_epanet(text := decode(data, dialect.code_page)):
        return tuple(epanet_curves(text, replace(units, density=WATER_DENSITY)))
    tables = [_upright(table) for table in read_tables(data, curve_heading, dialect) if table.rows]
    require(
        sum(len(table.rows) for table in tables) <= _MAX_ROWS,
        f"it has more than the limit of {_MAX_ROWS:,} rows for a curve file",
    )
    blocks = [(table, list(_blocks(table, len(tables) == 1))) for table in tables]
    if not any(listed for _, listed in blocks):
        raise InputError('no row names both a flow column and a head column, such as "Flow (m3/h)" and "Head (m)"')
    general = Facts()
    for table in (table for table, listed in blocks if not listed):
        general = general.then(read_facts(table, table.rows, units.system))
    several_sheets = sum(bool(listed) for _, listed in blocks) > 1
    curves: list[VendorCurve] = []
    for table, listed in blocks:
        facts = general
        for number, (above, header, rows, digitised) in enumerate(listed, 1):
            own = read_facts(table, above, units.system)
            facts = facts.then(own)
            block = [table.sheet] * several_sheets + (
                [", ".join(own.texts) or f"table {number}"] if len(listed) > 1 else []
            )
            as_tested = replace(units, density=_density(facts, header, units, density))
            ignored = f"ignored columns: {', '.join(map(quoted, header.ignored.values()))}" if header.ignored else ""
            for label, points in _gather(table, header, rows).items():
                name = ", ".join(filter(None, [*block, label]))
                with located(f"curve {name}") if name else nullcontext():
                    require(len(curves) < MAX_CURVES, f"the file has more than the limit of {MAX_CURVES} curves")
                    if "head" not in points:
                        raise InputError(f"it has no head column{ignored and '; '}{ignored}")
                    aliases = tuple(filter(None, [label, *name.split(", ")]))
                    curve = VendorCurve(
                        name or facts.model, curves_from(points, as_tested, digitised), aliases=aliases, note=ignored
                    )
                    family = re.sub(r"\W+|table \d+|sheet ?\d+", "", _without_figures(f"{facts.model} {name}").lower())
                    curves.append(_described(replace(curve, family=family), facts, label, table.sheet))
    return tuple(_with_impellers(curve, curves) for curve in curves)


def _without_figures(name: str) -> str:
    return SPEED.sub("", DIAMETER.sub("", name))


def _with_impellers(curve: VendorCurve, curves: list[VendorCurve]) -> VendorCurve:
    sizes = {each.diameter for each in curves if each.family == curve.family and not math.isnan(each.diameter)}
    return replace(curve, impellers=(min(sizes), max(sizes))) if len(sizes) > 1 else curve


def _described(curve: VendorCurve, facts: Facts, label: str, sheet: str) -> VendorCurve:
    """With its speed, diameter and stages: by its own label, or else by the rows around it or its sheet's name."""
    values: dict[str, Any] = {"stages": facts.value("stages")}
    for name, found_in in (("speed", speed_in), ("diameter", diameter_in)):
        values[name] = float(given_or(found_in(label), given_or(facts.value(name), found_in(sheet))))
    doubts = {name: facts.candidates(name) for name in values if math.isnan(values[name]) and facts.candidates(name)}
    return replace(curve, doubts=doubts, **values)


def _density(facts: Facts, header: Header, units: CurveUnits, default: float) -> float:
    """Of the liquid that the power and any pressure are for."""
    if not math.isnan(units.density):
        return units.density
    headings = header.columns.values()
    in_heading = next(filter(None, (sg_in(each.text) for each in headings)), "")
    sg = read(in_heading, kinds.SG, None) if in_heading else facts.value("sg")
    matters = any(
        each.field == "power" or (is_unit(each.unit) and find_unit(each.unit).dimension == "pressure")
        for each in headings
    )
    if math.isnan(sg) and facts.candidates("sg") and matters:
        raise InputError(
            "it speaks of a specific gravity, but it isn't clear which one its power or pressure is for. Give that as"
            ' "sg=1" or "sg=0.85" in --units (select) or curve_units (a case or list)'
        )
    return default if math.isnan(sg) else float(heads.density(sg))


def _upright(table: Table) -> Table:
    """A table with a row for each quantity, turned so that it has a column for each."""
    across = [
        row
        for row in table.rows
        if len(row.cells) > 2 and sum(map(is_numeric, row.cells.values())) >= max(2, len(row.cells) - 2)
    ]
    named = {row.number: heading for row in across if (heading := curve_heading(str(next(iter(row.cells.values())))))}
    if not {"flow", "head"} <= {heading.field for heading in named.values()}:
        return table
    lying = [row for row in table.rows if row.number in named or row in across]
    columns = sorted({column for row in lying for column in row.cells})
    above = [row for row in table.rows if row.number < lying[0].number]
    rows = [
        Row(TURNED + column, {index: row.cells[column] for index, row in enumerate(lying) if column in row.cells})
        for column in columns
    ]
    return Table([*above, *rows], table.sheet, decimal=table.decimal, turned_from=tuple(row.number for row in lying))


def _is_data(row: Row) -> bool:
    return 2 * sum(map(is_numeric, row.cells.values())) >= len(row.cells) and not any(
        map(_is_heading, row.cells.values())
    )


def _is_heading(cell: object) -> bool:
    return (
        isinstance(cell, str)
        and not is_dash(cell)
        and (found := curve_heading(cell)) is not None
        and found.field not in LABELS
    )


def _blocks(table: Table, alone: bool) -> Iterator[tuple[list[Row], Header, list[Row], bool]]:
    """Each table on a sheet: the rows above it, its header, its rows, and whether it was digitised."""
    rows = table.rows
    for index, row in enumerate(rows[:20]):
        if index and [str(cell).upper() for cell in row.cells.values()] == ["X", "Y"] * max(1, len(row.cells) // 2):
            columns: dict[int, Heading] = {}
            for column in list(row.cells)[::2]:
                heading = digitised_heading(str(rows[index - 1].cells.get(column, "")))
                columns |= {column: Heading("flow", label=heading.label), column + 1: heading}
            yield rows[: index - 1], Header(columns, {}, row, index + 1), rows[index + 1 :], True
            return
    headers: list[tuple[int, Header]] = []
    for index, row in enumerate(rows):
        if any(map(_is_heading, row.cells.values())) and len(row.cells) > 1:
            header = header_at(table, index, curve_heading)
            fields = {heading.field for heading in header.columns.values()}
            if "flow" in fields and fields & set(QUANTITIES):
                # Of two neighbouring rows that both pass, the lower has the upper for its groups.
                headers = [each for each in headers if each[0] != index - 1] + [(index, header)]
    if not headers:
        data = [row for row in rows if not table.is_comment(row)]
        if (
            alone
            and data
            and all(list(row.cells) == [0, 1] and all(map(is_numeric, row.cells.values())) for row in data)
        ):
            yield [], Header({0: Heading("flow"), 1: Heading("head")}, {}, data[0], 0), data, True
        return
    start = 0
    for (index, header), (end, _) in zip(headers, [*headers[1:], (len(rows), None)], strict=True):
        flows = [column for column, heading in header.columns.items() if heading.field == "flow"]
        last = max(
            (
                at
                for at in range(header.body, end)
                if _is_data(rows[at]) and any(is_numeric(rows[at].cells.get(column)) for column in flows)
            ),
            default=header.body - 1,
        )
        # A last row with a word for its flow is a bad point, not a footnote.
        while last + 1 < end and _is_data(rows[last + 1]) and not read_facts(table, [rows[last + 1]]).texts:
            last += 1
        above = rows[start:index] + (rows[last + 1 : end] if len(headers) == 1 else [])
        yield above, header, rows[header.body : last + 1], False
        start = last + 1


def _pairs(header: Header) -> dict[int, tuple[int, str]]:
    """For each column of values, its flow column and its curve's label."""
    flows = [column for column, heading in header.columns.items() if heading.field == "flow"]
    values = {column: heading for column, heading in header.columns.items() if heading.field in QUANTITIES}
    pairs: dict[int, tuple[int, str]] = {}
    seen: dict[tuple[str, str], int] = {}
    for column, heading in values.items():
        # Flow leads its values, unless the table starts with a value.
        leads = min(flows) < min(values)
        flow = (
            max((at for at in flows if at < column), default=flows[0])
            if leads
            else min((at for at in flows if at > column), default=flows[-1])
        )
        label = heading.label or header.columns[flow].label
        seen[heading.field, label] = count = seen.get((heading.field, label), 0) + 1
        if count > 1 and any(
            other == flow and values[at].field == heading.field and values[at].label == heading.label
            for at, (other, _) in pairs.items()
        ):
            raise InputError(
                f"two columns look like the {heading.field}. Say in each heading which curve it is, as in 'Head 250 mm"
                " (m)'"
            )
        pairs[column] = flow, label
    if any(count > 1 for count in seen.values()):  # unlabelled tables side by side
        starts = sorted({flow for column, (flow, _) in pairs.items() if values[column].field == "head"})
        return {
            column: (flow, f"{label} {max(1, sum(at <= flow for at in starts))}".strip())
            for column, (flow, label) in pairs.items()
        }
    return pairs


def _gather(table: Table, header: Header, rows: list[Row]) -> Found:
    rows = [row for row in rows if not table.is_comment(row)]
    pairs = _pairs(header)
    table.settle_decimal(
        row.cells.get(column) for row in rows for column in header.columns if header.columns[column].field != "model"
    )
    naming = {column: heading for column, heading in header.columns.items() if heading.field in LABELS}
    names: dict[int, str] = {}
    found: Found = {}
    for row in rows:
        check_width(table, header, row)
        for column, heading in naming.items():  # a label holds until the next one
            if (cell := row.cells.get(column)) is not None:
                with located(table.where(row.number, column)):
                    unit = heading.unit or ("rpm" if heading.field == "speed" else "")
                    numeric = heading.field != "model" and is_numeric(cell)
                    names[column] = label_text(with_unit(table, cell, replace(heading, unit=unit)) if numeric else cell)
        for column, (flow_column, label) in pairs.items():
            heading, cell = header.columns[column], row.cells.get(column)
            if cell is None or is_dash(cell):
                continue
            with located(table.where(row.number, flow_column)):
                flow = table.quantity(row.cells.get(flow_column))
            with located(table.where(row.number, column)):
                value = table.quantity(cell)
            curve = found.setdefault(", ".join(filter(None, [*names.values(), label])), {})
            unit = "" if is_dash(heading.unit) else heading.unit
            curve.setdefault(heading.field, Points(header.columns[flow_column].unit, unit)).typed.append(
                (table.where(row.number), flow, value)
            )
    if not found:
        raise InputError(f"{table.where(header.row.number)}: there are no points under these headings")
    if "" in found and "head" not in found[""] and len(found) > 1:
        common = found.pop("")
        if common.keys() - {"npshr"} and len(found) > 1:
            raise InputError(
                f"one {next(iter(common))} column can't serve several curves. Say in its heading which it belongs to"
            )
        if len({speed_in(label) for label in found if speed_in(label) > 0}) > 1:
            raise InputError("one NPSHR column can't serve several speeds. Say in its heading which it belongs to")
        found = {label: {**common, **points} for label, points in found.items()}
    return found
