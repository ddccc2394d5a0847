"""xlpump new, calc and functions."""

from pathlib import Path
from typing import Annotated

import typer

from xlpump.cli import options
from xlpump.cli.terminal import say, say_backup
from xlpump.errors import InputError, located

_TEMPLATES = (
    "pump-sizing, pump-system, line-calculation, pressure-balance, data-sheet, pump-curves, valve-tool, energy,"
    " pump-sizing-plain, valve-tool-plain, pump-list, self-check or case"
)


def new(
    template: Annotated[
        str | None,
        typer.Argument(metavar="[TEMPLATE]", help=f"{_TEMPLATES}. With none, every workbook goes into workbooks/."),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="PATH", help="A file or a folder.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Write over a file that exists.")] = False,
    blank: Annotated[bool, typer.Option("--blank", help="Leave the example out of a live workbook.")] = False,
    units: Annotated[
        str | None, typer.Option("--units", metavar="US|SI", help="The units that a blank one starts in: SI, or US.")
    ] = None,
) -> None:
    """Write a template workbook, a pump list or a case file to fill in."""
    from xlpump.templates.catalog import write_templates
    from xlpump.units.names import read_system

    if units and not blank:
        raise InputError("--units goes with --blank: an example has its own")
    with located("--units"):
        blank_in = read_system(units or "SI") if blank else None
    for path, backup in write_templates(template, output, force, blank_in).items():
        say_backup(backup)
        say(path)


def calc(
    book: Annotated[Path, typer.Argument(metavar="BOOK", help="Any workbook that uses the functions.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The recalculated copy.")],
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Set a named cell, or Sheet!B4, first.")
    ] = None,
    freeze: Annotated[
        bool, typer.Option("--freeze", help="Replace the formulas that call xlpump with their values.")
    ] = False,
) -> None:
    """Recalculate a workbook with no spreadsheet program."""
    from xlpump.hosts.headless import recalculate

    done = recalculate(book, output, options.pairs("--set", settings), freeze)
    say_backup(done.backup)
    for cell, reason in done.errors.items():
        say(f"{cell}: {reason}", aside=True)
    for cell, reason in done.kept.items():
        say(f"{cell}: not recalculated, and keeps its stored value: {reason}", aside=True)
    for warning in done.warnings:
        say(f"Warning: {warning}", aside=True)
    left = ". Excel calculates those when it opens the file" if done.kept else ""
    say(
        f"{output}: {done.calculated:,} formulas calculated, {len(done.errors):,} refused by a function,"
        f" {len(done.kept):,} not recalculated{left}"
    )


def functions(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A function to describe, or: liquids.")] = None,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print the whole reference as Markdown.")] = False,
) -> None:
    """List the worksheet functions, or describe one."""
    from xlpump.functions.declare import find_function
    from xlpump.templates import reference

    if name:
        say(
            reference.liquid_names()
            if name.lower() == "liquids"
            else reference.entry(find_function(name)).replace("`", "")
        )
    else:
        say(reference.markdown().rstrip() if markdown else reference.listing())
