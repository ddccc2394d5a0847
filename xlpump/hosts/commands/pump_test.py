"""The command that judges a pump's test."""

from xlpump.circuit.studies.pump_test.study import PumpTestStudy
from xlpump.files import safe_name, unused, write_output
from xlpump.hosts.commands.steps import Steps, Workspace, picked
from xlpump.readers.cases.filled_template import read_template
from xlpump.readers.pump_tests.form import is_test_form, read_test_form
from xlpump.readers.pump_tests.record import load_record
from xlpump.reports.pump_test.curve_file import curve_file
from xlpump.reports.pump_test.report import report_pages
from xlpump.results.pump_test import PumpTestResult
from xlpump.sheets.render import render
from xlpump.xlsx.book import Book


def _written(workspace: Workspace, study: PumpTestStudy) -> Steps:
    stem = f"{safe_name(study.case.tag)}-test"
    write_output(report := unused(workspace.reports / f"{stem}.xlsx"), render(report_pages(PumpTestResult(study))))
    if len(study.head.flows) > 1:
        write_output(unused(report.with_name(f"{report.stem}-curve.csv")), curve_file(study))
    yield "open", str(report)


def pump_test(workspace: Workspace) -> Steps:
    """The pump-test sheet holds its own readings. For a pump's workbook they are in a file."""
    book = Book((yield from workspace.contents()))
    if is_test_form(book):
        yield from _written(workspace, read_test_form(book, workspace.path))
        return
    case = read_template(book, workspace.path)
    for path in (yield from picked("The test's readings")):
        yield from _written(workspace, PumpTestStudy(case, load_record(path, case)))
