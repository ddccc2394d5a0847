"""A test that is typed on a sheet: its inputs by key, its readings, and any vendor's curve."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from xlpump.circuit.model.description import Description
from xlpump.circuit.studies.pump_test.study import PumpTestStudy
from xlpump.errors import InputError, quoted
from xlpump.readers.cases.case_ranges import Rows
from xlpump.readers.cases.case_tables import build_case
from xlpump.readers.cases.filled_template import is_template, named_rows
from xlpump.readers.cases.paths import key_path
from xlpump.readers.pump_tests.record import typed_record
from xlpump.units import is_blank
from xlpump.units.reading import number_and_unit
from xlpump.xlsx.book import Book

RANGE_NAMES = ("readings_table", "test_inputs", "vendor_curve")
ROWS_OF_HEADINGS = 2  # over the template's readings and its curve: the names, and then the units
_LABELLED = 4  # the columns of a list with labels: key, label, value and unit


def _with_unit(value: Any, unit: Any) -> Any:
    """Text may have its own."""
    if is_blank(unit) or not isinstance(value, str | float | int):
        return value
    number, own = number_and_unit(value) if not isinstance(value, str) or value[:1] in "+-.0123456789" else (0, True)
    return value if own else f"{number!r} {unit}"


def _curve(rows: Rows) -> dict[str, list[Any]]:
    names, curve = [str(each).lower() for each in rows[0]], dict[str, list[Any]]()
    for row in (row for row in rows[ROWS_OF_HEADINGS:] if not all(map(is_blank, row))):
        point = {
            name: _with_unit(*cell) for name, *cell in zip(names, row, rows[1], strict=True) if not is_blank(cell[0])
        }
        if "flow" not in point or len(point) < 2:
            raise InputError("a point of the vendor's curve is half blank")
        for name in point.keys() - {"flow"}:
            curve.setdefault(name, []).append(point[name])
            curve.setdefault("flow" if name == "head" else f"{name}_flow", []).append(point["flow"])
    return curve


def _case(inputs: Sequence[Rows], source: Path) -> Description:
    tables: dict[str, Any] = {}
    for rows in inputs:
        if str(rows[0][0]).lower() == "flow" and len(rows) >= ROWS_OF_HEADINGS:
            tables.setdefault("pump", {}).update({"curve": curve} if (curve := _curve(rows)) else {})
            continue
        if len(rows[0]) not in (2, _LABELLED):
            raise InputError("a range of inputs has two columns: the keys, and their values")
        for row in (row for row in rows if not is_blank(row[0])):
            *owners, word = key_path(row[0])
            table = tables
            for owner in owners:
                table = table.setdefault(owner, {})
                if not isinstance(table, dict):
                    raise InputError(f"{quoted(row[0])} is not a key of a case")
            if word in table:
                raise InputError(f"{row[0]}: it is given twice")
            try:
                table[word] = _with_unit(*row[2:]) if len(row) == _LABELLED else row[1]
            except InputError:
                table[word] = row[2]  # for the case to refuse, by its key
    pumps = tables.get("pump", {})
    if "scenario" in tables or (isinstance(pumps, dict) and isinstance(pumps.get("curve"), str)):
        raise InputError("a formula reads no file and no scenario. Give a curve as a range headed Flow and Head")
    duty, test = (each if isinstance(each := tables.get(key), dict) else {} for key in ("duty", "test"))
    is_in_the_field = test and is_blank(test.get("standard"))
    if "suction" not in tables and is_blank(duty.get("head")) and not is_in_the_field:
        raise InputError("duty.head: it is missing")
    return build_case(tables, source)


def study_from(readings: Rows, inputs: Sequence[Rows], source: Path = Path("pump")) -> PumpTestStudy:
    case = _case(inputs, source)
    return PumpTestStudy(case, typed_record(readings, case))


def in_its_labels(message: str, inputs: Sequence[Rows]) -> str:
    """A message in the words of a sheet whose inputs have labels, and whose points have numbers."""
    labels = {row[0]: row[1] for rows in inputs for row in rows if len(row) == _LABELLED and not is_blank(row[0])}
    if not labels:
        return message
    message = re.sub(
        r"(?:readings: )?\brow (\d+)(, column \w)?", lambda at: f"point {int(at[1]) - ROWS_OF_HEADINGS}", message
    )
    message = re.sub(
        r"\b\w+(?:\[1\])?\.[\w.]+(?=:)", lambda key: labels.get(key[0].replace("[1]", ""), key[0]), message
    )
    return message[:1].upper() + message[1:]


def is_test_form(book: Book) -> bool:
    return not is_template(book) and any(name.name == RANGE_NAMES[1] for name in book.names)


def read_test_form(book: Book, source: Path) -> PumpTestStudy:
    readings, *inputs = named_rows(book, RANGE_NAMES)
    try:
        return study_from(readings, inputs, source)
    except InputError as error:
        raise type(error)(in_its_labels(str(error), inputs)) from None
