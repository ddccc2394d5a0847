"""xlpump report."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from xlpump.cli import options
from xlpump.cli.terminal import FAILED_CHECK, REFUSED, complain, print_json, say, say_backup, with_progress
from xlpump.errors import InputError, quoted

if TYPE_CHECKING:
    from xlpump.units import Display

_IN_FULL_UP_TO = 20
_MOST_TAGS = 10


def report(
    inputs: Annotated[
        list[Path], typer.Argument(metavar="INPUT...", help="Case files, filled templates or pump lists.")
    ],
    output: options.Folder = options.DEFAULT_FOLDER,
    as_json: options.AsJson = False,
    live: Annotated[bool, typer.Option("--live", help="Write a live workbook, which needs the add-in.")] = False,
    plain: Annotated[bool, typer.Option("--plain", help="Write a live workbook that needs no add-in.")] = False,
    pdf: Annotated[bool, typer.Option("--pdf", help="Write a PDF too, through LibreOffice.")] = False,
    uncertainty: Annotated[bool, typer.Option("--uncertainty", help="Add the spread over the case's ranges.")] = False,
    strict: options.Strict = False,
    template: Annotated[Path | None, typer.Option(metavar="FILE", help="Fill your own form in place of ours.")] = None,
    units: Annotated[
        str | None, typer.Option(metavar="US|SI", help="The report's units, and those of numbers that have none.")
    ] = None,
    column: options.Columns = None,
    map_file: options.Map = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = "cp1252",
) -> None:
    """Write a workbook for each pump: data sheet, calculations and checks."""
    from xlpump.readers.inputs import read_input
    from xlpump.readers.lists.pump_list import Refused
    from xlpump.readers.notes import prose_note, summed_up
    from xlpump.reports.batch import Batch, Options
    from xlpump.reports.studies.summary import for_summary

    if (live or plain) and template:
        raise InputError(f"--{'plain' if plain else 'live'} is for xlpump's own sheets, and can't go with --template")
    system, dialect, mapping = (
        options.system_of(units),
        options.dialect_of(decimal, encoding, map_file),
        options.mapping_of(column),
    )
    paths, sources, refused = options.expanded(inputs), [], False
    for path in paths:
        try:
            sources.append(read_input(path, system, mapping, dialect))
        except InputError as error:
            complain(error)
            refused = True
    writes_live = import_module("xlpump.templates.live").live_workbook if live else None
    if plain:
        writes_live = import_module("xlpump.templates.plain").plain_workbook
    batch = Batch(sources, Options(output, system, writes_live, pdf, uncertainty, template), paths)
    in_full = len(batch.jobs) <= _IN_FULL_UP_TO
    results, uncalculated = [], dict[str, str]()
    for each in with_progress(batch.run(), len(batch.jobs)):
        if isinstance(each, dict):
            uncalculated |= each.get("not_recalculated", {})
            for backup in each["backups"]:
                say_backup(backup)
        results.append(each if as_json or in_full else for_summary(each))
    for cell, reason in uncalculated.items():
        say(f"{template}: {cell} is not recalculated until Excel opens the file: {reason}", aside=True)
    written = [each for each in results if isinstance(each, dict)]
    remaining = iter(results)
    for source in sources:
        own = [next(remaining) for _ in source.pumps]
        for note in source.notes:
            say(f"{source.path}: {note}", aside=True)
        for reason in summed_up(each.reason for each in own if not isinstance(each, dict)):
            complain(f"{source.path}: {reason}")
        for pump, result in zip(source.pumps, own, strict=True) if in_full and not as_json else ():
            if isinstance(result, dict) and not isinstance(pump, Refused):
                _describe(result, pump.display.in_system(system))
                own_words = [
                    each for reading in pump.readings[:1] for each in reading.prose if each not in source.prose
                ]
                for note in prose_note(own_words if source.is_list else ()):
                    say(f"  {note}")
        if not (in_full or as_json):
            _sum_up_checks([each for each in own if isinstance(each, dict)])
        if source.is_list:
            summary, backup = batch.write_summary(source, own)
            say_backup(backup)
            count = sum(isinstance(each, dict) for each in own)
            say(
                f"{source.path}: {count} of {len(own)} pumps written. Summary: {summary}",
                aside=as_json,
            )
    if as_json:
        print_json(written)
    failed = any(check["status"] == "fail" for each in written for check in each["checks"])
    raise typer.Exit(REFUSED if refused or len(written) < len(results) else FAILED_CHECK if strict and failed else 0)


def _sum_up_checks(results: list[dict[str, Any]]) -> None:
    """A line for each check that fails or warns, where there are too many pumps to describe."""
    from xlpump.readers.notes import some_of

    for status in ("fail", "warn"):
        tags: dict[str, list[str]] = {}
        for result, check in ((x, check) for x in results for check in x["checks"] if check["status"] == status):
            tags.setdefault(check["name"], []).append(result["tag"])
        for name, own in tags.items():
            say(f"{status.upper()} {name}, in {len(own):,} of {len(results):,}: {some_of(own, _MOST_TAGS)}")


def _describe(result: dict[str, Any], display: "Display") -> None:
    from xlpump.units import Kind, kinds

    def figures(*parts: tuple[str, float | None, Kind]) -> str:
        known = (each for each in parts if each[1] is not None)
        return ", ".join(
            label + display.show(display.system.to_si(value or 0.0, kind), kind) for label, value, kind in known
        )

    def shown(point: dict[str, Any]) -> str:
        return figures(
            ("", point["flow"], kinds.FLOW),
            ("head ", point["head"], kinds.HEAD),
            ("NPSHA ", point["npsha"], kinds.HEAD),
            ("power ", point["brake_power"], kinds.POWER),
        )

    say(f"{result['tag']}  {result['service'] or ''}  ->  {result['file']}")
    for label, key, value, kind in (
        ("highest head needed ", "head", "value", kinds.HEAD),
        ("lowest NPSHA ", "npsha", "after_allowance", kinds.HEAD),
        ("highest power ", "brake_power", "value", kinds.POWER),
    ):
        if text := figures((label, result["governing"][key][value], kind)):
            is_less = result["governing"][key][value] != result["governing"][key]["value"]
            less = ", after the allowance," if is_less else ""
            say(f"  {text}{less} {result['governing'][key]['where']}")
    if likely := result["estimate"]:
        sizes = figures(("power ", likely["brake_power"], kinds.POWER), ("motor ", likely["motor"], kinds.POWER))
        say(f"  estimated, until a vendor says: efficiency {100 * likely['efficiency']:.0f} %, {sizes}")
    is_throttled = result["control_valves"] and result["rated"] and "lines" not in result["rated"]
    held = ", if the valve stays at its stated opening" if is_throttled else ""
    points = [("rated", result["rated"]), (f"operating point{held}", result["operating_point"])]
    for name, point in [
        *points,
        *((each["name"], each["rated"] or each["operating_point"]) for each in result["scenarios"]),
    ]:
        if point:
            governs = f", governed by line {quoted(point['governing_line'])}" if point.get("governing_line") else ""
            say(f"  {name}: {shown(point)}{governs}")
    if (run := result["transfer"]) and run["time"]:
        moved = figures(("", run["volume"], kinds.VOLUME), ("in ", run["time"], kinds.MINUTES))
        say(f"  transfer: {moved}, with up to {run['starts_per_hour']:.3g} starts in an hour")
    for note in result["notes"]:
        say(f"  {note}")
    for status in ("fail", "warn"):
        for check in (check for check in result["checks"] if check["status"] == status):
            for each in (check, *check["others"]):
                say(f"  {status.upper()} {check['name']}: {each['message']}")
    for check in result["checks"]:
        if check["status"] == "not_checked" and check["applies"] and not check["needs"]:
            say(f"  NOT CHECKED {check['name']}: {check['message']}")
    for opening, key in (("Still needed", "still_needed"), ("Still needed from the vendor", "ask_vendor")):
        if result[key]:
            say(f"  {opening}: {', '.join(result[key])}")
    for name, chance in result.get("uncertainty", {}).get("checks", {}).items():
        if chance["fail"]:
            say(f"  over the ranges, {name} fails in {chance['fail']:.1%} of the samples")
