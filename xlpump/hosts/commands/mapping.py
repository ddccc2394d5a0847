"""A file's mapping as a sheet with drop-downs, and keeping what is chosen there."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from xlpump.errors import InputError, MappingError
from xlpump.files import safe_name, unused, write_output
from xlpump.hosts.commands.steps import Steps, Workspace, picked
from xlpump.readers.proposals import SUBJECTS, propose
from xlpump.readers.tables.mapping import as_toml, beside, read_toml
from xlpump.reports.mapping_sheet import FIXED, SETTINGS, STATED, mapping_pages
from xlpump.sheets.render import render
from xlpump.units import is_blank
from xlpump.units.names import as_text
from xlpump.xlsx.book import Book


def opened(workspace: Workspace, path: Path, settings: dict[str, Any] | None = None, kind: str = "") -> Steps:
    """The sheet of a file's saved mapping, or of the proposal where it has none that fits."""
    fresh = {"kind": kind} if kind in SUBJECTS else {}
    try:
        saved = settings or (read_toml(beside(path)) if beside(path).is_file() else {})
        proposal = propose(path, saved | fresh)
    except MappingError:
        proposal = propose(path, fresh)
    target = unused(workspace.reports / f"{safe_name(path.name)}-mapping.xlsx")
    write_output(target, render(mapping_pages(path, proposal), live=True))
    yield "open", str(target)


def offered(workspace: Workspace, refusals: Iterable[InputError]) -> Steps:
    """The sheet of the first file that was refused for want of a mapping."""
    for path, kind in [each.file for each in refusals if isinstance(each, MappingError) and each.file][:1]:
        with contextlib.suppress(InputError, OSError):  # the refusal is told all the same
            yield from opened(workspace, path, kind=kind)


def show(workspace: Workspace) -> Steps:
    for path in (yield from picked("A pump list, a curve file, a log or a test's readings")):
        yield from opened(workspace, path)


def _values(book: Book) -> dict[str, list[str]]:
    areas = {name.name: area for name in book.names if (area := book.area_of(name))}
    cells = {name: map(book.sheet(area.sheet).value, area.positions()) for name, area in areas.items()}
    return {name: ["" if is_blank(x) else as_text(x) for x in values] for name, values in cells.items()}


def _settings(cells: dict[str, list[str]]) -> dict[str, Any]:
    typed = {key: cells[f"map_{key}"][0] for key in SETTINGS}
    if not typed["heading_row"].isdecimal():
        raise InputError("the row of headings takes a row's number")
    sheets = [each.strip() for each in typed["sheet"].split("/") if each.strip()]  # a sheet's name can't have a /
    found = typed | {"heading_row": int(typed["heading_row"]), "turned": typed["turned"].lower() == "yes"}
    return {
        key: value for key, value in (found | {"sheet": sheets if sheets[1:] else "".join(sheets)}).items() if value
    }


def keep(workspace: Workspace) -> Steps:
    cells = _values(Book((yield from workspace.contents())))
    if FIXED not in cells:
        raise InputError("this workbook is not a mapping. Choose Map a file first")
    path, settings, shown = Path(cells["map_file"][0]), _settings(cells), json.loads(cells[FIXED][0])
    if any(settings.get(key) != shown.get(key) for key in ("kind", "sheet", "heading_row", "turned", "encoding")):
        yield from opened(workspace, path, settings)
        yield "say", "Here are the columns that those settings give. Check them, and choose Keep mapping again."
        return
    keys = ("heading", "field", "unit", *SUBJECTS[settings["kind"]].keys)
    columns = [dict(zip(keys, row, strict=True)) for row in zip(*(cells[f"map_{key}s"] for key in keys), strict=True)]
    stated = {key: cells[f"map_stated_{key}"][0] for key in STATED if any(cells.get(f"map_stated_{key}", ()))}
    kept = propose(path, settings | {"stated": stated, "column": columns}, source="this sheet")
    backup = write_output(beside(path), as_toml(kept.subject, kept.tables, kept.samples, kept.stated).encode(), [path])
    earlier = [f"The one before it is kept as {backup.name}."] if backup else []
    told = f"The mapping is kept as {beside(path)}. It is used whenever {path.name} is read, so run your command again."
    yield "say", " ".join([told, *earlier, *kept.to_settle])
