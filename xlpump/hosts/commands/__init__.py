"""The commands of the ribbon in Excel and of the menu in LibreOffice. A formula has no way to reach them."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from xlpump.errors import InputError, MappingError
from xlpump.hosts.commands.steps import Steps, Workspace


class Command(NamedTuple):
    name: str
    group: str
    label: str
    tip: str
    icon: str  # one of Office's own
    source: str  # its module and function, and any argument

    def steps(self, workspace: Workspace) -> Steps:
        module, function, *arguments = self.source.split()
        run: Callable[..., Steps] = getattr(import_module(f"{__name__}.{module}"), function)
        return run(workspace, *arguments)


NEW = "New sheet"
_TEMPLATES = {
    "pump-sizing": "An example of a pump on one path.",
    "pump-system": "An example of a network.",
    "line-calculation": "The pump and line calculation sheet.",
    "pressure-balance": "The pressure balance, with its NPSH block.",
    "data-sheet": "The pump data sheet.",
    "pump-curves": "Speed, trim, viscosity, series and parallel.",
    "valve-tool": "A valve's Cv, flow or drop, and what it costs.",
    "energy": "Ways of controlling the flow, for a short duty table.",
    "pump-test": "A test's readings, held to a guarantee or to the vendor's curve.",
    "pump-sizing-plain": "A pump on one path, in formulas that need no add-in.",
    "valve-tool-plain": "The valve tool, in formulas that need no add-in.",
    "pump-list": "A list with a row for each pump.",
    "self-check": "Every function beside its expected value.",
}
_BLANK = {
    "blank": ("pump-sizing", "SI", "Blank pump sizing", "Size a new pump on one path."),
    "blank_us": ("pump-sizing", "US", "Blank pump sizing, US units", "The same, starting in gpm, psi and ft."),
    "blank_system": ("pump-system", "SI", "Blank pump system", "Size the pumps of a new network."),
}
_new = partial(Command, group=NEW, icon="FileNew")
COMMANDS = {
    each.name: each
    for each in (
        *(
            _new(name=f"new_{name}", label=label, tip=tip, source=f"sheets blank {template} {units}")
            for name, (template, units, label, tip) in _BLANK.items()
        ),
        *(
            _new(
                name=f"new_{name.replace('-', '_')}",
                label=name.replace("-", " ").capitalize(),
                tip=tip,
                source=f"sheets new {name}",
            )
            for name, tip in _TEMPLATES.items()
        ),
        Command(
            "report",
            "Report",
            "Write report",
            "A workbook of plain values, from this workbook or pump list.",
            "CreateReport",
            "reporting report xlsx",
        ),
        Command(
            "pdf", "Report", "Write PDF", "The same report as a PDF.", "FileSaveAsPdfOrXps", "reporting report pdf"
        ),
        Command(
            "values",
            "Report",
            "Copy with values only",
            "A copy to send to someone who has no add-in.",
            "PasteValues",
            "sheets values_only",
        ),
        Command(
            "plain",
            "Report",
            "Copy for no add-in",
            "A copy in Excel's own formulas, which still calculates for someone who has no add-in.",
            "Copy",
            "sheets plain_copy",
        ),
        Command(
            "carry_over",
            "Report",
            "Update layout",
            "A copy of this workbook or report in today's layout, with room for more pipes, items and scenarios.",
            "TableAutoFormat",
            "sheets carry_over",
        ),
        Command(
            "curve",
            "Pumps",
            "Import curve",
            "Put a vendor's curve from a file into this workbook.",
            "ImportTextFile",
            "curves import_curve",
        ),
        Command(
            "select",
            "Pumps",
            "Select among curves",
            "Rank vendors' pumps for this workbook's duty.",
            "SortAscendingExcel",
            "reporting select",
        ),
        Command(
            "energy",
            "Pumps",
            "Energy study",
            "Compare ways of controlling the flow over a year's duties.",
            "ChartTypeColumnInsertGallery",
            "reporting energy",
        ),
        Command(
            "surge",
            "Pumps",
            "Surge",
            "The pressures as a valve closes, and as the pumps trip.",
            "ChartTypeLineInsertGallery",
            "reporting surge",
        ),
        Command(
            "transfer",
            "Pumps",
            "Empty or fill",
            "The time to empty or fill a tank, and the starts in an hour.",
            "StartAfterPrevious",
            "reporting transfer",
        ),
        Command(
            "pump_test",
            "Pumps",
            "Judge a test",
            "Hold a test's readings to this workbook's guarantee, or to the vendor's curve.",
            "ReviewAcceptChange",
            "pump_test pump_test",
        ),
        Command(
            "map",
            "Files",
            "Map a file",
            "See and correct what each column of a list, a curve or a log is taken for.",
            "TableDesign",
            "mapping show",
        ),
        Command(
            "keep_mapping",
            "Files",
            "Keep mapping",
            "Save this Mapping sheet beside its file, for every later use.",
            "FileSave",
            "mapping keep",
        ),
        Command(
            "explain",
            "Help",
            "Explain this cell",
            "What this figure is made of, and in which condition.",
            "TracePrecedents",
            "explaining explain",
        ),
        Command(
            "doctor",
            "Help",
            "Check the installation",
            "Find what stops the functions from working.",
            "ErrorChecking",
            "sheets doctor",
        ),
        Command("help", "Help", "Help", "The first steps, and every function.", "Help", "sheets help_sheet"),
    )
}


def run(name: str, workbook: str) -> Steps:
    """A command from start to end. `workbook` is the path of the active one, or only its name if it isn't saved."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        workspace = Workspace(workbook, Path(scratch))
        try:
            yield from COMMANDS[name].steps(workspace)
        except MappingError as error:
            yield from import_module(f"{__name__}.mapping").offered(workspace, [error])
            yield ("refuse", str(error))
        except InputError as error:
            yield ("refuse", str(error))
        except OSError as error:  # such as a full disk
            yield ("refuse", f"The command could not be finished: {error}")
