"""xlpump test."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xlpump.cli import options
from xlpump.cli.terminal import FAILED_CHECK, print_json, print_table, say, say_backup
from xlpump.errors import InputError, located

if TYPE_CHECKING:
    from xlpump.circuit.studies.pump_test.study import PumpTestStudy
    from xlpump.results.pump_test import PumpTestResult


def _summary(result: PumpTestResult) -> None:
    from xlpump.results.pump_test import study_of
    from xlpump.results.pump_test_views import verdict, wear_in_words
    from xlpump.units import kinds
    from xlpump.units.kinds import rounded

    study = study_of(result)
    display, points = study.case.display, study.points
    columns = {
        f"{name}, {display.label(kind)}": display.from_si(values, kind)
        for name, values, kind in (
            ("Flow", points.flow, kinds.FLOW),
            ("Head", points.head, kinds.HEAD),
            ("Power", points.power, kinds.POWER),
        )
    } | {"Efficiency, %": 100 * points.efficiency}
    rows = ([str(number), *map(rounded, row)] for number, row in enumerate(zip(*columns.values(), strict=True), 1))
    speed = f" at {display.show(study.pump.speed, kinds.SPEED)}" if result.guarantee.speed else ""
    say(f"{result.tag}{speed}")
    print_table([["Point", *columns], *rows])
    say(verdict(result)[1])
    for check in result.checks.that_apply:
        for message in check.messages:
            say(f"  {check.status.upper().replace('_', ' ')} {check.name}: {message}")
    if result.wear:
        say(wear_in_words(result))


def _from_template(path: Path) -> PumpTestStudy:
    from xlpump.files import read_bytes
    from xlpump.readers.pump_tests.form import is_test_form, read_test_form
    from xlpump.xlsx.book import Book, is_workbook

    with located(path):
        if not (is_workbook(data := read_bytes(path)) and is_test_form(book := Book(data))):
            raise InputError("name the file of readings after it. Only a pump-test template holds its own")
        return read_test_form(book, path)


def test(
    case_path: options.CasePath,
    readings: Annotated[
        Path | None,
        typer.Argument(
            metavar="READINGS", help="A table with a row for each point. A filled pump-test template has its own."
        ),
    ] = None,
    output: options.Folder = options.DEFAULT_FOLDER,
    curve: Annotated[
        Path | None, typer.Option("--save-curve", metavar="FILE", help="Save the points as a curve file, in CSV.")
    ] = None,
    price: options.Price = None,
    units: Annotated[
        str | None, typer.Option(metavar="US|SI", help="The units of columns that have none, in place of the case's.")
    ] = None,
    strict: options.Strict = False,
    as_json: options.AsJson = False,
    column: options.Columns = None,
    map_file: options.Map = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = "cp1252",
) -> None:
    """Hold a pump's test to its guarantee, or to the vendor's curve."""
    from xlpump.circuit.studies.pump_test.study import PumpTestStudy
    from xlpump.files import safe_name, write_output
    from xlpump.readers.cases.case_file import read_case
    from xlpump.readers.notes import prose_notes
    from xlpump.readers.pump_tests.record import load_record
    from xlpump.reports.pump_test.curve_file import curve_file
    from xlpump.reports.pump_test.report import report_pages
    from xlpump.results.pump_test import PumpTestResult
    from xlpump.sheets.render import render

    if curve and curve.suffix.lower() != ".csv":
        raise InputError(f"--save-curve: the name must end in .csv, and got {curve}")
    if readings:
        case, dialect = read_case(case_path), options.dialect_of(decimal, encoding, map_file)
        record = load_record(readings, case, options.system_of(units), dialect, options.mapping_of(column))
        study = PumpTestStudy(case, record)
    else:
        study = _from_template(case_path)
    if (kwh_price := options.price_of(price)) is not None:
        study = replace(study, price=kwh_price)
    result, book = PumpTestResult(study), output / f"{safe_name(study.case.tag)}-test.xlsx"
    written = {book: render(report_pages(result))} | ({curve: curve_file(study)} if curve else {})
    for path, data in written.items():
        say_backup(write_output(path, data, [*study.case.files, readings or case_path]))
    for note in study.readings.reading.notes:
        say(f"{study.readings.reading.file}: {note}", aside=True)
    for note in prose_notes([study.readings.reading]):
        say(note, aside=True)
    if as_json:
        print_json(result.to_dict() | {"file": str(book)})
    else:
        _summary(result)
    for path in written:
        say(path, aside=as_json)
    raise typer.Exit(FAILED_CHECK if strict and result.checks.with_status("fail") else 0)
