"""A pump's test, from Python."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from xlpump.api.case import Case, circuit_of
from xlpump.api.writing import as_named, report_path, written
from xlpump.circuit.studies.pump_test.study import PumpTestStudy
from xlpump.errors import InputError, located, quoted
from xlpump.files import safe_name
from xlpump.hydraulics import NAN
from xlpump.readers.cases.editing import as_in_a_file
from xlpump.readers.pump_tests.record import load_record, typed_record
from xlpump.results.pump_test import PumpTestResult, study_of
from xlpump.units import kinds, read


class PumpTest(PumpTestResult):
    """The figures and the checks of a test, in the case's units: `points`, `guarantee`, `limits`, `wear`, `checks`."""

    def __init__(self, study: PumpTestStudy, sources: tuple[Path, ...] = ()) -> None:
        super().__init__(study)
        self._sources = (*study.case.files, *sources)

    def write_report(self, path: str | PathLike[str]) -> Path:
        """Write the report to an .xlsx or a .pdf file, or into a folder, and give the file's path."""
        from xlpump.reports.pump_test.report import report_pages
        from xlpump.sheets.render import render

        target = report_path(path, f"{safe_name(self.tag)}-test")
        return written(target, as_named(target, render(report_pages(self))), self._sources)

    def save_curve(self, path: str | PathLike[str]) -> Path:
        """Write the points as a CSV file that a case can name as its pump's curve."""
        from xlpump.reports.pump_test.curve_file import curve_file

        return written(Path(path), curve_file(study_of(self)), self._sources)


def _rows(columns: Any) -> list[Any]:
    if not hasattr(columns, "items"):
        raise InputError(f'got {quoted(columns)}, but it takes a path, or columns such as {{"Flow (m3/h)": [0, 50]}}')
    table = as_in_a_file(dict(columns.items()))
    if not all(isinstance(each, list) for each in table.values()) or len(set(map(len, table.values()))) > 1:
        raise InputError("each column must be a list, and all of one length")
    return [
        list(table),
        *([None if each != each else each for each in row] for row in zip(*table.values(), strict=True)),
    ]


def pump_test(
    case: Case,
    readings: str | PathLike[str] | Mapping[str, Any],
    price: float | None = None,
    columns: Mapping[str, str] | None = None,
) -> PumpTest:
    """Take a test's readings to the pump's speed, and hold them to the case's guarantee or to the vendor's curve.

    `readings` is a file, or columns by their headings, such as a dict or a DataFrame. `columns` says what a file's
    columns hold, as --column does. `price` of a kWh serves in place of the case's.
    """
    circuit = circuit_of(case)
    with located("price"):
        kwh_price = NAN if price is None else read(price, kinds.MONEY, None)
    if isinstance(readings, str | PathLike):
        record = load_record(Path(readings), circuit, columns=columns)
        return PumpTest(PumpTestStudy(circuit, record, kwh_price), (Path(readings),))
    with located("readings"):
        rows = _rows(readings)
    return PumpTest(PumpTestStudy(circuit, typed_record(rows, circuit), kwh_price))
