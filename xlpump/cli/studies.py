"""xlpump select, energy and export."""

from pathlib import Path
from typing import Annotated

import typer

from xlpump.cli import options
from xlpump.cli.study_books import write_study
from xlpump.cli.terminal import REFUSED, complain, print_json, print_table, say, say_backup
from xlpump.errors import located


def _whole(value: float | None, decimals: int = 0) -> str:
    return "-" if value is None else f"{value:,.{decimals}f}"


def select(
    case_path: options.CasePath,
    curves: Annotated[
        list[Path], typer.Argument(metavar="CURVES...", help="Curve files; each may hold several curves.")
    ],
    output: options.Folder = options.DEFAULT_FOLDER,
    by: Annotated[str, typer.Option(metavar="trim|speed", help="How each pump is fitted to the duty.")] = "trim",
    price: options.Price = None,
    units: Annotated[
        str, typer.Option(metavar="TEXT", help='US or SI for columns with no unit, or such as "head=m".')
    ] = "",
    curve_speed: Annotated[
        float | None, typer.Option(metavar="RPM", help="The speed of curves that don't state one.")
    ] = None,
    as_json: options.AsJson = False,
    column: options.Columns = None,
    map_file: options.Map = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = "cp1252",
) -> None:
    """Rank vendors' pumps for a case's duty."""
    from xlpump.circuit.studies import selection
    from xlpump.readers.cases.case_file import read_case
    from xlpump.readers.curves.candidates import candidates_for
    from xlpump.readers.notes import summed_up
    from xlpump.reports.studies.selection import selection_json, selection_pages
    from xlpump.units import kinds
    from xlpump.units.names import choice

    with located("--by"):
        method = choice(selection.METHODS)(by)
    case, paths, dialect = (
        read_case(case_path),
        options.expanded(curves),
        options.dialect_of(decimal, encoding, map_file),
    )
    candidates, notes, refused = candidates_for(case, paths, units, curve_speed, dialect, options.mapping_of(column))
    for note in notes:
        say(note, aside=True)
    for reason in summed_up(map(str, refused)):
        complain(reason)
    if not candidates:
        raise typer.Exit(REFUSED)
    kwh_price = options.price_of(price)
    with located(case_path):
        fits = selection.select(case, candidates, method, kwh_price)
    book = write_study(case, "selection", selection_pages(case, fits, method), output, *paths)
    results = selection_json(case, fits)

    def shown_power(power: float | None) -> float | None:
        return power and float(case.display.from_si(case.units.to_si(power, kinds.POWER), kinds.POWER))

    if as_json:
        print_json(results)
    else:
        rows = [
            [
                f"{each['rank']}. {each['name']}",
                _whole(100 * each["ratio"], 1),
                _whole(shown_power(each["brake_power"]), 2),
                _whole(each["kwh"]),
                _whole(each["cost"]),
                str(len(each["warnings"])),
                str(len(each["not_checked"])),
            ]
            for each in results
            if each["rank"]
        ]
        heads = [
            "Pump",
            f"{method.capitalize()}, % of full",
            f"Power, {case.display.label(kinds.POWER)}",
            "kWh a year",
            "Cost a year",
            "Warnings",
            "Not checked",
        ]
        print_table([heads, *rows] if rows else [["No pump meets the duty."]])
        for each in (each for each in results if each["rank"] == 1):
            for check in each["warnings"]:
                say(f"Warning for {each['name']}: {check['message']}")
        for each in (each for each in results if each["ruled_out"]):
            say(f"Ruled out: {each['name']}. {each['ruled_out']}")
    say(book, aside=as_json)
    raise typer.Exit(REFUSED if refused else 0)


def energy(
    case_path: options.CasePath,
    profile: Annotated[Path, typer.Argument(metavar="PROFILE", help="Flows with their hours, or a logger's export.")],
    output: options.Folder = options.DEFAULT_FOLDER,
    price: options.Price = None,
    units: Annotated[
        str | None, typer.Option(metavar="US|SI", help="The units of a flow column that has none.")
    ] = None,
    gaps: Annotated[
        str | None, typer.Option(metavar="stopped|held|unknown", help="What the pump did while nothing was logged.")
    ] = None,
    as_json: options.AsJson = False,
    column: options.Columns = None,
    map_file: options.Map = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = "cp1252",
) -> None:
    """Compare ways of controlling the flow over a year's duties."""
    from xlpump.circuit.studies.energy import energy_study
    from xlpump.readers.cases.case_file import read_case
    from xlpump.readers.logs.profile import load_profile
    from xlpump.reports.studies.energy import energy_json, energy_pages

    case, kwh_price = read_case(case_path), options.price_of(price)
    system, dialect = options.system_of(units), options.dialect_of(decimal, encoding, map_file)
    duties = load_profile(profile, case, system, dialect, options.mapping_of(column), gaps)
    with located(case_path):
        study = energy_study(case, duties, kwh_price)
    book = write_study(case, "energy", energy_pages(study), output, profile)
    result = energy_json(study)
    if as_json:
        print_json(result)
    else:
        columns = {
            "kwh": "kWh a year",
            "cost": "Cost a year",
            "life_cycle_cost": "Life cycle",
            "payback_years": "Payback, y",
        }
        columns |= {"unserved_hours": "Duty not met, h", "hours_outside_region": "Outside preferred region, h"}
        rows = [
            [option.label, *(_whole(each[key], int(key == "payback_years")) for key in columns)]
            for option, each in zip(study.options, result["options"], strict=True)
        ]
        print_table([["Control", *columns.values()], *rows])
        if result["pipe_sizes"]:
            say(
                "Economic size of the longest pipe:"
                f" {min(result['pipe_sizes'], key=lambda each: each['life_cycle_cost'])['size']:g} in"
            )
    for note in duties.notes if as_json else study.notes:
        say(note, aside=True)
    say(book, aside=as_json)


def export(
    case_path: options.CasePath,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="PATH", help="An .inp file, or a folder.")
    ] = options.DEFAULT_FOLDER,
    speed_ratio: Annotated[
        float | None, typer.Option(metavar="NUMBER", help="The pumps' speed over their stated speed.")
    ] = None,
) -> None:
    """Write a case's circuit as an EPANET input file."""
    from xlpump.files import safe_name, write_output
    from xlpump.readers.cases.case_file import read_case
    from xlpump.reports.epanet import epanet_input
    from xlpump.units import kinds, read

    case = read_case(case_path)
    with located("--speed-ratio"):
        ratio = None if speed_ratio is None else read(speed_ratio, kinds.SPEED_RATIO, None)
    with located(case_path):
        text = epanet_input(case, ratio)
    path = output if output.suffix.lower() == ".inp" else output / f"{safe_name(case.tag)}.inp"
    say_backup(write_output(path, text.encode(), case.files))
    say(path)
