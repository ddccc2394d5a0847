"""A network's sketch, and its lines, nodes and valves in each condition."""

from collections.abc import Sequence
from typing import NamedTuple

from xlpump.reports.pump_report.duty_table import MOST_VALVES, Column, duty_columns
from xlpump.reports.pump_report.report import GRID, Report, add_notes, in_groups, spread
from xlpump.reports.pump_report.sketch import MOST_LINKS, add_sketch, sketch_of, widths_for
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.units import Kind, kinds

_NAME = 3
# In pixels: a column; the widest sketch on an upright page; and the widest that leaves figures under it legible.
_COLUMN, _WIDEST_UPRIGHT, _WIDEST_OVER_TABLES = 62, 1050, 1500
_MOST_ROWS = 30_000


class Quantity(NamedTuple):
    label: str
    key: str
    kind: Kind


_FLOW, _DROP = Quantity("Flow", "flow", kinds.FLOW), Quantity("Drop", "drop", kinds.PRESSURE)
_TABLES = {
    "lines": ("Lines", (_FLOW, Quantity("Velocity", "velocity", kinds.VELOCITY), _DROP)),
    "nodes": ("Nodes", (Quantity("Pressure", "pressure", kinds.VESSEL_PRESSURE),)),
    "valves": ("Control valves", (_DROP, Quantity("Cv", "cv", kinds.NUMBER))),
}


def _add_table(report: Report, page: Page, table: str, quantities: Sequence[Quantity], at: Sequence[Column]) -> None:
    """Each quantity has a column for each condition."""
    across = len(page.widths) - _NAME
    span = min(across // (len(quantities) * len(at)), 2)
    titles = (Entry(report.labelled(each.label, each.kind), "total", span=span * len(at)) for each in quantities)
    page.add(Entry(span=_NAME), *titles)
    conditions = [Entry(column.title, "column") for _ in quantities for column in at]
    page.add(heading(_TABLES[table][0], _NAME), *spread(conditions, across, span))
    for row in (f"{table}.#{number}" for number in report.numbers(f"{at[0].key}.{table}")):
        cells = [
            Entry("closed", "label")
            if report.find(f"{column.key}.{row}.remark") == "closed"
            else report.cell(f"{column.key}.{row}.{each.key}", each.kind)
            for each in quantities
            for column in at
        ]
        page.add(Entry(report.find(f"{at[0].key}.{row}.name"), span=_NAME), *spread(cells, across, span))
    page.row += 1


def flows_pages(report: Report) -> list[Page]:
    sketch, pages = sketch_of(report), []
    if sketch and (sketch.width > _WIDEST_OVER_TABLES or sketch.height > 0.8 * sketch.width):
        pages.append(alone := report.page("Sketch", "Sketch of the system", widths_for(sketch, GRID)))
        alone.landscape, alone.one_page = sketch.height < sketch.width, True
        add_sketch(alone, sketch)
        sketch = None
    widths = widths_for(sketch, GRID[:1] * (sketch.width // _COLUMN if sketch else len(GRID)))
    page, across = report.page("Flows", "Lines, nodes and valves", widths), len(widths) - _NAME
    if sketch:
        page.landscape = sketch.width > _WIDEST_UPRIGHT and sketch.height < sketch.width / 3
        add_sketch(page, sketch)
    columns = duty_columns(report)
    for at in in_groups(columns, across):
        if page.row > _MOST_ROWS:
            page.across("The other scenarios would make this too long. They are checked, and are in --json.", "alert")
            break
        for table, (_, quantities) in _TABLES.items():
            on_the_data_sheet = report.case.pumps and len(report.numbers("valves")) <= MOST_VALVES
            if table != "valves" or (report.numbers("valves") and not on_the_data_sheet):
                for some in in_groups(quantities, across // len(at)):
                    _add_table(report, page, table, some, at)
    add_notes(
        page,
        "" if report.case.pumps and report.find("operating_point") else report.find("labels.notes"),
        "A scenario is at its rated flow, or else at its operating point." if report.case.scenarios else "",
        "A negative flow runs against the way that its line is written. A drop leaves out the change of level, and a"
        " velocity is the highest in its line. No velocity head is taken off a node's pressure, which is blank where"
        " closed lines cut it off.",
        "" if pages or sketch else f"With more than {MOST_LINKS} lines and pumps a sketch would not be legible.",
    )
    return [*pages, page]
