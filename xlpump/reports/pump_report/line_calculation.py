"""The line calculation of one path: a column for each pipe, a row for each item of equipment, and each side's loss."""

from collections.abc import Sequence
from typing import NamedTuple

from xlpump.circuit.model.piping import EQUIPMENT_KINDS
from xlpump.reports.pump_report.report import Report, Row, add_notes, in_groups, spread
from xlpump.results.part import figures_declared
from xlpump.results.sides import ItemAsStated, PipeAsStated, PipeAtFlow
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, heading
from xlpump.units import Kind, kinds
from xlpump.units.kinds import DROP
from xlpump.units.pipe_names import size_name

SIDES, FLOWS = ("suction", "discharge"), ("normal", "rated")
_LABEL, _ACROSS, _WIDEST = 4, 8, 4
_DIGITS = {"bore": FINE, "roughness": FINE, "k": FINE, "reynolds": WHOLE, "factor": "0.0000", "gradient": FINE}
_GUIDED = {"velocity": kinds.VELOCITY, "gradient": kinds.PRESSURE_GRADIENT}
_TOTALS = {
    "straight": "Straight pipe",
    "minor": "Fittings",
    **{kind: f"Equipment: {kind.replace('_', ' ')}" for kind in EQUIPMENT_KINDS},
    "loss": "Total",
}


class PipeColumn(NamedTuple):
    side: str
    number: int

    @property
    def key(self) -> str:
        return f"{self.side}.pipes.#{self.number}"


def _add(page: Page, label: str, cells: Row, style: str = "text") -> None:
    """A row with nothing in it is left out."""
    if any(cell.value for cell in cells):
        page.add(Entry(label, style, span=_LABEL), *spread(cells, _ACROSS, _WIDEST))


def _typed(report: Report, pipe: PipeColumn, *keys: str) -> Entry:
    given = filter(None, (report.case.given.get(f"{pipe.side}_pipe{pipe.number}_{key}") for key in keys))
    words = [
        "\n".join(f"{count:g} {name}" for name, count in each.value.items()).replace("_", " ")
        if isinstance(each.value, dict)
        else str(each.value)
        for each in given
    ]
    return Entry(", ".join(words), "number")


def _add_pipes(report: Report, page: Page, pipes: Sequence[PipeColumn]) -> None:
    def add(label: str, key: str, kind: Kind) -> None:
        digits = _DIGITS.get(name := key.rpartition(".")[2], "")
        cells = [report.cell(f"{pipe.key}.{key}", kind, digits) for pipe in pipes]
        for pipe, cell in zip(pipes, cells, strict=True) if key.startswith("rated") and name in _GUIDED else ():
            if report.results.number(f"{pipe.key}.{key}") > report.results.number(f"{pipe.side}.guide.{name}"):
                cell.style = "governs"
        _add(page, report.labelled(label, kind), cells)

    titles = [Entry(f"{pipe.side.capitalize()} {pipe.number}", "column") for pipe in pipes]
    page.add(heading("Pipes", _LABEL), *spread(titles, _ACROSS, _WIDEST))
    for label, keys in (("Name", ["name"]), ("Size, schedule", ["size", "schedule"]), ("Fittings", ["fittings"])):
        _add(page, label, [_typed(report, pipe, *keys) for pipe in pipes])
    for key, each in figures_declared(PipeAsStated).items():
        add(each.label, key, each.kind)
    for flow in FLOWS:
        page.add(heading(f"At {flow} flow", _LABEL + _ACROSS))
        for key, each in figures_declared(PipeAtFlow).items():
            add(each.label, f"{flow}.{key}", each.kind)
    page.add(heading("Sizing guide, at rated flow", _LABEL + _ACROSS))
    _add(page, "Service", [Entry(report.find(f"{pipe.side}.guide.service"), "number") for pipe in pipes])
    for key, label in (("velocity", "Velocity, at most"), ("gradient", "Friction loss, at most")):
        limits = [report.cell(f"{pipe.side}.guide.{key}", _GUIDED[key]) for pipe in pipes]
        _add(page, report.labelled(label, _GUIDED[key]), limits)
    sizes = (report.cell(f"{pipe.key}.suggested_size", kinds.NUMBER).value for pipe in pipes)
    _add(page, "Suggested nominal size, in", [Entry(size and size_name(size), "total") for size in sizes], "sum")
    page.row += 1


def _add_equipment(report: Report, page: Page) -> None:
    stated = figures_declared(ItemAsStated)
    items = [(side, f"{side}.equipment.#{number}") for side in SIDES for number in report.numbers(f"{side}.equipment")]
    if not items:
        return
    labels = [*(report.labelled(each.label, each.kind) for each in stated.values())]
    labels += [report.labelled(flow.capitalize(), DROP) for flow in FLOWS]
    room = len(page.widths) - len(labels) - _LABEL
    page.add(heading("Equipment", _LABEL), heading("Kind", room), *(Entry(label, "column") for label in labels))
    for side, item in items:
        fixed = ", fixed drop" if report.find(f"{item}.fixed") == "yes" else ""
        page.add(
            Entry(f"{side.capitalize()}: {report.find(f'{item}.name')}", span=_LABEL),
            Entry(report.find(f"{item}.kind").replace("_", " ") + fixed, span=room),
            *(report.cell(f"{item}.{key}", each.kind) for key, each in stated.items()),
            *(report.cell(f"{item}.{flow}.drop", DROP) for flow in FLOWS),
        )
    page.row += 1


def _sides(report: Report) -> list[str]:
    return [name for name, side in report.case.lines.items() if side.pipes or side.equipment]


def _add_totals(report: Report, page: Page) -> None:
    columns = [(side, flow) for side in _sides(report) for flow in FLOWS]
    titles = [Entry(f"{side.capitalize()}, {flow}", "column") for side, flow in columns]
    page.add(heading(report.labelled("Loss", DROP), _LABEL), *spread(titles, _ACROSS))
    for key, label in _TOTALS.items():
        cells = [report.cell(f"{side}.{flow}.{key}", DROP, bold=key == "loss") for side, flow in columns]
        _add(page, label, cells, "sum" if key == "loss" else "text")
    shares = [
        report.cell(f"path.{flow}.discharge.valve_share", kinds.RATE) if side == "discharge" else Entry()
        for side, flow in columns
    ]
    _add(page, "Control valve's share of the dynamic loss", shares)
    page.row += 1


def line_calculation_page(report: Report) -> Page | None:
    """With no pipe there is none: the balance and the inputs have all there is to say of equipment."""
    if not (pipes := [PipeColumn(side, number) for side in SIDES for number in report.numbers(f"{side}.pipes")]):
        return None
    page = report.page("Line calculation", "Line calculation")
    for some in in_groups(pipes, _ACROSS):
        _add_pipes(report, page, some)
    _add_equipment(report, page)
    _add_totals(report, page)
    add_notes(
        page,
        "A shaded figure is over its guide. Friction is by Darcy and Colebrook, unless a factor is given.",
        "An item's drop grows with the square of the flow, unless it is fixed.",
    )
    return page
