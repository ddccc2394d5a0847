"""xlpump surge and transfer."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import typer

from xlpump.cli import options
from xlpump.cli.study_books import write_study
from xlpump.cli.terminal import FAILED_CHECK, print_json, progress_line, say
from xlpump.errors import located

if TYPE_CHECKING:
    from xlpump.circuit.model.description import Description
    from xlpump.units import Kind


def _shown(case: "Description", value: float | None, kind: "Kind") -> str:
    return "not known" if value is None else case.display.show(case.units.to_si(value, kind), kind)


def _finish(result: dict[str, Any], lines: Iterable[str], as_json: bool, strict: bool) -> None:
    if as_json:
        print_json(result)
    else:
        say(f"{result['tag']}  ->  {result['file']}")
        for line in lines:
            say(f"  {line}")
        for check in (each for each in result["checks"] if each["applies"] and each["status"] != "pass"):
            say(f"  {check['status'].upper().replace('_', ' ')} {check['name']}: {check['message']}")
    raise typer.Exit(FAILED_CHECK if strict and any(each["status"] == "fail" for each in result["checks"]) else 0)


def surge(
    case_path: options.CasePath,
    output: options.Folder = options.DEFAULT_FOLDER,
    as_json: options.AsJson = False,
    strict: options.Strict = False,
) -> None:
    """Follow the pressures in the discharge line as a valve closes, and as the pumps trip."""
    from xlpump.circuit.studies.surge.study import surge_study
    from xlpump.readers.cases.case_file import read_case
    from xlpump.reports.studies.surge import surge_pages
    from xlpump.results.surge import EVENTS, SurgeResult
    from xlpump.units.kinds import SECONDS, VESSEL_PRESSURE

    case = read_case(case_path)
    with located(case_path), progress_line("Following the waves") as progress:
        result = SurgeResult(surge_study(case, progress))
    book, lines = write_study(case, "surge", surge_pages(result), output), []
    for name, title in EVENTS.items():
        if event := getattr(result, name):
            high, low = (_shown(case, each, VESSEL_PRESSURE) for each in (event.max_pressure, event.min_pressure))
            lines.append(f"{title}: {'a cavity forms' if event.cavitates else f'from {low} to {high}'}")
    if result.safe_closing_time is not None:
        lines.append(f"Shortest safe closing time: {_shown(case, result.safe_closing_time, SECONDS)}")
    _finish(result.to_dict() | {"file": str(book)}, [*lines, *result.notes], as_json, strict)


def transfer(
    case_path: options.CasePath,
    output: options.Folder = options.DEFAULT_FOLDER,
    as_json: options.AsJson = False,
    strict: options.Strict = False,
) -> None:
    """Give the time to empty or fill a tank, and the pump's starts in an hour."""
    from xlpump.circuit.assessment import Assessment
    from xlpump.readers.cases.case_file import read_case
    from xlpump.reports.studies.transfer import transfer_json, transfer_pages
    from xlpump.results.result import Result
    from xlpump.units.kinds import MINUTES, VOLUME

    case = read_case(case_path)
    with located(case_path):
        found = transfer_json(result := Result(Assessment(case)))
    run, book = found["transfer"], write_study(case, "transfer", transfer_pages(result), output)
    lines = [
        f"{_shown(case, run['volume'], VOLUME)} in {_shown(case, run['time'], MINUTES)}",
        f"Up to {run['starts_per_hour']:.3g} starts in an hour",
    ]
    _finish(found | {"file": str(book)}, lines, as_json, strict)
