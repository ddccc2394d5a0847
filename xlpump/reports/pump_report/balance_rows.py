"""The rows of a pressure balance: a head, a difference of pressure and a pressure, at each flow."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlpump.reports.pump_report.report import Report, Row
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.units import Kind
from xlpump.units.kinds import HEAD, PRESSURE, VESSEL_PRESSURE

_COLUMNS = (HEAD, PRESSURE, VESSEL_PRESSURE)
ACROSS = len(_COLUMNS)


class Step(NamedTuple):
    """Its key has {} for the flow. A head also shows as a difference of pressure, and the other way round."""

    label: str
    key: str
    kind: Kind = HEAD
    bold: bool = False
    unless_zero: bool = False


def _cells(report: Report, step: Step, flow: str) -> Row:
    """A flow may be a scenario's, as scenarios.#1.rated is."""
    scenario, dot, own = flow.rpartition(".")

    def cell(kind: Kind) -> Entry:
        return report.cell(f"{scenario}{dot}{step.key.format(own)}", kind, bold=step.bold)

    blank = Entry(style="total" if step.bold else "number")
    if step.kind is HEAD:
        return [cell(HEAD), cell(PRESSURE), blank]
    return [blank, blank, cell(step.kind)]


def rows_of(report: Report, flows: Sequence[str], steps: Iterable[Step]) -> list[Row]:
    """A row with no figure is left out."""
    rows = []
    for step in steps:
        cells = [cell for flow in flows for cell in _cells(report, step, flow)]
        figures = [cell.value for cell in cells if cell.value is not None]
        if any(figures) if step.unless_zero else figures:
            label = step.label if step.kind in _COLUMNS else report.labelled(step.label, step.kind)
            rows.append([Entry(label, "sum" if step.bold else "text"), *cells])
    return rows


def add_flow_titles(page: Page, title: str, flows: Iterable[str]) -> None:
    page.add(Entry(title, "strong"), *(Entry(flow, "total", span=ACROSS) for flow in flows))


def add_section(report: Report, page: Page, title: str, rows: Sequence[Row]) -> None:
    if rows:
        labels = report.labelled("Head", HEAD), report.labelled("ΔP", PRESSURE), report.display.label(VESSEL_PRESSURE)
        page.add(heading(title), *(Entry(label, "column") for label in labels * (len(rows[0]) // ACROSS)))
    for row in rows:
        page.add(*row)
