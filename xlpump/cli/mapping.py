"""xlpump map."""

from pathlib import Path
from typing import Annotated

import typer

from xlpump.cli import options
from xlpump.cli.terminal import say, say_backup


def map_file(
    path: Annotated[
        Path, typer.Argument(metavar="FILE", help="A pump list, a curve file, a log or a test's readings.")
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Where to write it, if not beside the file.")
    ] = None,
    kind: Annotated[
        str | None, typer.Option(metavar="list|curve|log|test", help="What the file is, where its headings don't show.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Propose afresh, in place of a saved mapping.")] = False,
    column: options.Columns = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = "cp1252",
) -> None:
    """Show what each column of a file is taken for, and write that as a mapping to correct and keep."""
    from xlpump.files import write_output
    from xlpump.readers.proposals import propose
    from xlpump.readers.tables.mapping import as_toml, beside, read_toml

    target = output or beside(path)
    is_saved = target.is_file() and not force
    saved = (read_toml(target) if is_saved else {}) | ({"kind": kind} if kind else {})
    found = propose(path, saved, options.dialect_of(decimal, encoding), options.mapping_of(column), target.name)
    keys = [
        "heading",
        "field",
        "unit",
        *(key for key in found.subject.keys if any(key in x for x in found.tables["column"])),
    ]
    rows = [["", *map(str.capitalize, keys), "Values"]]
    for letter, each, samples in zip(found.letters, found.tables["column"], found.samples, strict=True):
        rows.append([letter, *(each.get(key, "")[:40] for key in keys), samples])
    say(f"{path} is read as a {found.subject.name}.")
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        say("  ".join(map(str.ljust, row, widths)).rstrip())
    if stated := found.stated | found.tables.get("stated", {}):
        say(f"It is for {', '.join(f'{name} {value}' for name, value in stated.items())}.")
    for line in found.to_settle:
        say(line)
    if is_saved and not (column or kind or decimal):
        say(f"That is by {target}, which is left as it is. To propose afresh, give --force.")
        return
    say_backup(write_output(target, as_toml(found.subject, found.tables, found.samples, found.stated).encode(), [path]))
    say(f"To change how it is read, edit {target}")
