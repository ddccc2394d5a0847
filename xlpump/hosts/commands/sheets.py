"""The commands that open a new workbook, and the doctor."""

from __future__ import annotations

import tempfile
from pathlib import Path

from xlpump.circuit.assessment import Assessment
from xlpump.files import unused, write_output
from xlpump.hosts.commands import COMMANDS, NEW
from xlpump.hosts.commands.steps import Steps, Workspace
from xlpump.hosts.doctor import examine_installation
from xlpump.hosts.headless import only_values
from xlpump.readers.cases.filled_template import read_template
from xlpump.results.result import Result
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.sheets.render import render
from xlpump.templates import catalog
from xlpump.templates.live import live_workbook
from xlpump.templates.plain import plain_workbook
from xlpump.templates.reference import by_category
from xlpump.units import System
from xlpump.xlsx.book import Book

_FIRST_STEPS = (
    "Choose New sheet, then Blank pump sizing. For a system with branches or loops, choose Blank pump system.",
    "On the Start sheet, type in the shaded cells, and pick the unit beside each. What is still needed is marked.",
    "On the Line calculation, fill a column for each pipe. It suggests a size.",
    "On the Pressure balance, fill a row for each exchanger, valve or other item.",
    "When you have a vendor's curve, choose Import curve, or paste it on the Pump sheet.",
    "If an input is refused, the reason is in red beside it and at the top of every sheet.",
    "Read the Checks sheet, and then choose Write report or Write PDF.",
)


def _written(path: Path, data: bytes) -> Steps:
    write_output(path := unused(path), data)
    yield "open", str(path)


def new(workspace: Workspace, template: str) -> Steps:
    yield "progress", f"Making {template}"
    yield from _written(workspace.path.with_name(f"{template}.xlsx"), catalog.TEMPLATES[f"{template}.xlsx"]())


def blank(workspace: Workspace, template: str, units: str) -> Steps:
    yield "progress", f"Making {template}"
    name = f"{template}.xlsx"
    yield from _written(workspace.path.with_name(name), catalog.blank(name, System(units)))


def carry_over(workspace: Workspace) -> Steps:
    case = read_template(Book((yield from workspace.contents())), workspace.path)
    yield "progress", "Making the new layout"
    path = workspace.path.with_name(f"{workspace.path.stem} updated.xlsx")
    yield from _written(path, live_workbook(Result(Assessment(case))))
    yield "say", "This copy has all the inputs. Sheets and formulas of your own are still in the other workbook."


def plain_copy(workspace: Workspace) -> Steps:
    case = read_template(Book((yield from workspace.contents())), workspace.path)
    yield "progress", "Writing the formulas"
    path = workspace.path.with_name(f"{workspace.path.stem} plain.xlsx")
    yield from _written(path, plain_workbook(Result(Assessment(case))))


def values_only(workspace: Workspace) -> Steps:
    data, path = (yield from workspace.contents()), workspace.path
    ending = ".xlsm" if path.suffix.lower() == ".xlsm" and b"vbaProject" in data else ".xlsx"
    yield from _written(path.with_name(f"{path.stem} values{ending}"), only_values(data))


def doctor(workspace: Workspace) -> Steps:
    yield "progress", "Checking the installation"
    notes = list(examine_installation())
    problems = [note.text for note in notes if note.level == "problem"]
    yield (
        "refuse" if problems else "say",
        "\n\n".join(problems or ["No problem was found.", *(note.text for note in notes)]),
    )


def help_sheet(workspace: Workspace) -> Steps:
    page, functions = Page("Help", (26, 110)), Page("Functions", (26, 60, 70), landscape=True)
    page.across("xlpump", "title")
    page.add(heading("To size a pump", 2))
    for number, step in enumerate(_FIRST_STEPS, 1):
        page.add(f"Step {number}", step)
    page.add(heading("The commands", 2))
    for command in COMMANDS.values():
        page.add(f"{NEW}: {command.label.lower()}" if command.group == NEW else command.label, command.tip)
    page.across("The docs folder that came with xlpump has the whole manual.", "note")
    functions.across("The worksheet functions", "title")
    for category, signatures in by_category().items():
        functions.add(heading(category, 3))
        for each in signatures:
            functions.add(
                Entry(each.name, "strong"), each.usage, " ".join(" ".join([each.summary, *each.method]).split())
            )
    yield from _written(Path(tempfile.mkdtemp(prefix="xlpump-")) / "xlpump help.xlsx", render([page, functions]))
