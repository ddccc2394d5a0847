"""What `xlpump new` writes."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.resources import files
from pathlib import Path

from xlpump.circuit.assessment import Assessment
from xlpump.errors import InputError, located
from xlpump.files import write_output
from xlpump.readers.cases.case_file import parse_case
from xlpump.results.result import Result
from xlpump.sheets.render import render
from xlpump.templates.live import blank_workbook, live_workbook
from xlpump.templates.plain import blank_plain_workbook, plain_workbook
from xlpump.units import System
from xlpump.units.names import choice


def _sample(name: str) -> bytes:
    return (files("xlpump.templates") / "samples" / name).read_bytes()


def _circuit(opens_on: str, example: str) -> bytes:
    return live_workbook(Result(Assessment(parse_case(_sample(example), Path(example)))), opens_on=opens_on)


def _plain(example: str) -> bytes:
    return plain_workbook(Result(Assessment(parse_case(_sample(example), Path(example)))))


def _tool(module: str, folder: str = "tools") -> bytes:
    return render(import_module(f"xlpump.templates.{folder}.{module}").pages(), live=True)


# The live workbooks: the sheet that each opens on, and its example.
_LIVE = {
    "pump-sizing.xlsx": ("Start", "pump-sizing.toml"),
    "pump-system.xlsx": ("Start", "pump-system.toml"),
    "line-calculation.xlsx": ("Line calculation", "odcb-transfer.toml"),
    "pressure-balance.xlsx": ("Pressure balance", "column-bottoms.toml"),
    "data-sheet.xlsx": ("Data sheet", "column-bottoms.toml"),
}
_PLAIN = "pump-sizing-plain.xlsx"
TEMPLATES: dict[str, Callable[[], bytes]] = {
    **{name: partial(_circuit, *settings) for name, settings in _LIVE.items()},
    _PLAIN: partial(_plain, "pump-sizing.toml"),
    "pump-curves.xlsx": partial(_tool, "pump_curves"),
    "valve-tool.xlsx": partial(_tool, "valve_tool"),
    "valve-tool-plain.xlsx": partial(_tool, "valve_tool", "plain"),
    "energy.xlsx": partial(_tool, "energy"),
    "pump-test.xlsx": partial(_tool, "pump_test"),
    "pump-list.xlsx": partial(_tool, "pump_list"),
    "self-check.xlsx": partial(_tool, "self_check"),
    "case.toml": partial(_sample, "case.toml"),
}


def blank(name: str, system: System) -> bytes:
    """A live workbook with no example in it."""
    if name == "pump-list.xlsx":  # it never has one
        return TEMPLATES[name]()
    if name == _PLAIN:
        return blank_plain_workbook(system)
    if name not in _LIVE:
        raise InputError(f"only these start blank: {', '.join(Path(each).stem for each in (*_LIVE, _PLAIN))}")
    return blank_workbook(system, name == "pump-system.xlsx", _LIVE[name][0])


def _chosen(template: str | None, output: Path | None) -> dict[Path, str]:
    if template is None:
        if output and output.suffix in (".xlsx", ".toml"):
            raise InputError(
                f"name the template to write to {output}: {', '.join(Path(name).stem for name in TEMPLATES)}"
            )
        return {(output or Path("workbooks")) / name: name for name in TEMPLATES if name.endswith(".xlsx")}
    by_stem = {Path(name).stem: name for name in TEMPLATES}
    with located("TEMPLATE"):
        name = by_stem[choice(by_stem)(Path(template).stem)]
    if output is None or output.is_dir() or not output.suffix:
        return {(output or Path()) / name: name}
    if output.suffix.lower() != Path(name).suffix:
        raise InputError(f"{output}: this template's file name must end in {Path(name).suffix}")
    return {output: name}


def write_templates(
    template: str | None, output: Path | None, force: bool = False, blank_in: System | None = None
) -> dict[Path, Path | None]:
    """One template, or with no name every workbook. Each path, with the backup of what it replaced.

    With `blank_in`, it has no example, and starts in those units.
    """
    if blank_in and template is None:
        raise InputError("name the template to start blank, such as pump-sizing")
    chosen = _chosen(template, output)
    for path in chosen:
        if path.exists() and not force:
            raise InputError(f"{path}: it exists, and may hold your work. Choose another name with -o, or add --force")
    return {
        path: write_output(path, blank(name, blank_in) if blank_in else TEMPLATES[name]())
        for path, name in chosen.items()
    }
