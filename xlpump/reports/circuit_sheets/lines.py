"""The Line losses sheet: each pipe and item of equipment of one path, with its loss."""

from collections.abc import Iterator

from xlpump.circuit.model.piping import EQUIPMENT_KINDS
from xlpump.hydraulics.constants import G
from xlpump.hydraulics.fittings import FULLY_TURBULENT
from xlpump.reports.case_book import SIDES, CaseBook
from xlpump.reports.circuit_sheets.named_cells import FLOWS, PRESSURE_PER_HEAD, flow_cell
from xlpump.results.part import figures_declared
from xlpump.results.sides import ItemAsStated, PipeAsStated, PipeAtFlow
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, column_heads, heading, unit_head
from xlpump.sheets.table import Table
from xlpump.units import Kind, System, kinds
from xlpump.units.kinds import DROP

_LEAST_SLOTS, _SPARE_SLOTS = 8, 4
# Each figure that these parts of the result declare has a column.
_STATED, _AT_A_FLOW, _OF_AN_ITEM = map(figures_declared, (PipeAsStated, PipeAtFlow, ItemAsStated))
_DIGITS = {"bore": FINE, "roughness": FINE, "k": FINE, "reynolds": WHOLE, "factor": "0.0000", "gradient": FINE}
# A cell's name ends with its key, unless an input's cell has that name.
_NAME_ENDINGS = {"length": "run", "roughness": "wall_roughness", "k": "total_k", "equivalent_diameters": "diameters"}
_PIPE_COLUMNS = ("name", *_STATED, *(f"{flow}_{key}" for flow in FLOWS for key in _AT_A_FLOW))
_ITEM_COLUMNS = ("name", "kind", "fixed", *_OF_AN_ITEM, *(f"{flow}_drop" for flow in FLOWS))
_WIDTHS = (24.0, *(10.5 for _ in _PIPE_COLUMNS[1:]))


def _head(book: CaseBook, label: str, kind: Kind) -> Entry:
    entry = unit_head(book.system, label, kind)
    entry.lines = 3
    return entry


def _by_units(values: dict[System, float]) -> str:
    return f'IF(units="SI",{values[System.SI]:.12g},{values[System.US]:.12g})'


def _basis(book: CaseBook, page: Page) -> None:
    """What the formulas of a live workbook start from, beyond its inputs."""
    page.add(heading("Basis", 3), *column_heads("", "Value")[1:], Entry("Unit", "units"))

    def add(label: str, key: str, kind: Kind, name: str) -> None:
        page.add(Entry(label, span=3), book.result(key, kind, name, FINE), book.unit(kind))

    for flow in FLOWS:
        add(f"{flow.capitalize()} flow through the pumps", f"{flow}.flow", kinds.FLOW, f"pumped_{flow}_flow")
    for number, side in enumerate(SIDES, 1):
        for key, kind in (("pressure", kinds.VESSEL_PRESSURE), ("elevation", kinds.ELEVATION)):
            label = f"{side.capitalize()} vessel's {key} at rated flow"
            add(label, f"rated.nodes.#{number}.{key}", kind, f"corner_{side}_{key}")
    add("Vapor pressure at rated flow", "rated.vapor_pressure", kinds.VAPOR_PRESSURE, "corner_vapor_pressure")
    two_g = _by_units({each: float(each.from_si(2 * G, kinds.HEAD)) for each in System})
    length = _by_units({System.SI: 1, System.US: 100})
    for label, name, formula, unit in (
        ("Pressure of a unit of head", "pressure_per_head", PRESSURE_PER_HEAD, book.unit(kinds.PRESSURE)),
        ("Twice the acceleration of gravity", "two_g", two_g, None),
        ("Length that the friction loss is given for", "gradient_length", length, book.unit(kinds.LENGTH)),
    ):
        page.add(Entry(label, span=3), Entry(None, "number", formula, name, FINE), unit)
    page.row += 1


def _pipe_formulas(pipes: Table, side: str, flow: str) -> dict[str, str]:
    """For the next row, by key. A column with none shows the solver's figure."""
    bore, length, roughness, k = map(pipes.cell, ("bore", "length", "roughness", "k"))
    diameters, q = pipes.cell("equivalent_diameters"), flow_cell(side, flow)
    velocity, reynolds, factor, gradient = (
        pipes.cell(f"{flow}_{key}") for key in ("velocity", "reynolds", "factor", "gradient")
    )
    formulas = {
        "velocity": f'pipe_velocity({q},{bore},"",units)',
        "reynolds": f"reynolds_number({q},{bore},used_sg,used_viscosity,units)",
        "factor": f"friction_factor({reynolds},{roughness}/{bore})",
        "gradient": f"darcy_head_loss({q},{bore},gradient_length,{factor},0,units)*pressure_per_head",
        "straight": f"{gradient}*{length}/gradient_length",
        "minor": f"({k}+{factor}*{diameters})*{velocity}^2/two_g*pressure_per_head",
    }
    if flow != "normal":  # these grow in proportion to the flow, which saves two calls
        for key in ("velocity", "reynolds"):
            formulas[key] = f"{pipes.cell(f'normal_{key}')}*{q}/{flow_cell(side, 'normal')}"
    return formulas


def _left_to_solver(book: CaseBook, pipes: Table, pipe: str, flow: str) -> dict[str, str]:
    """By key, when the next row's formula doesn't hold."""
    if not book.live:
        return {}
    conditions = {"factor": f"{book.solver_sheet.cell(f'{pipe}.factor_is_stated')}=1"}
    if flow == "normal":  # the K that is shown is for the rated flow, and in viscous flow K depends on the flow
        conditions["minor"] = f"{pipes.cell('normal_reynolds')}<{FULLY_TURBULENT:g}"
    return conditions


def _pipes(book: CaseBook, page: Page, side: str, slots: range) -> Table:
    if slots:
        page.add(
            heading(f"{side.capitalize()} pipes", 1 + len(_STATED)),
            *(Entry(f"At {flow} flow", "column", span=len(_AT_A_FLOW)) for flow in FLOWS),
        )
        figures = [*_STATED.values(), *(each for _ in FLOWS for each in _AT_A_FLOW.values())]
        page.add(heading("Name"), *(_head(book, each.label, each.kind) for each in figures))
    pipes = Table(page, _PIPE_COLUMNS)
    for slot in slots:
        pipe, name = f"{side}.pipes.#{slot}", f"{side}_pipe{slot}"
        row = {
            key: book.result(f"{pipe}.{key}", each.kind, f"{name}_{_NAME_ENDINGS.get(key, key)}", _DIGITS.get(key, ""))
            for key, each in _STATED.items()
        }
        for flow in FLOWS:
            formulas, unless = _pipe_formulas(pipes, side, flow), _left_to_solver(book, pipes, pipe, flow)
            for key, each in _AT_A_FLOW.items():
                row[f"{flow}_{key}"] = book.result(
                    f"{pipe}.{flow}.{key}",
                    each.kind,
                    f"{name}_{flow}_{key}",
                    _DIGITS.get(key, ""),
                    formula=formulas.get(key, ""),
                    unless=unless.get(key, ""),
                )
        pipes.add({"name": book.words(f"{pipe}.name"), **row})
    return pipes


def _equipment(book: CaseBook, page: Page, side: str, slots: range) -> None:
    page.add(
        *column_heads(f"{side.capitalize()} equipment", "Kind", "Fixed drop"),
        *(_head(book, each.label, each.kind) for each in _OF_AN_ITEM.values()),
        *(_head(book, flow.capitalize(), DROP) for flow in FLOWS),
    )
    items = Table(page, _ITEM_COLUMNS)
    for item in (f"{side}.equipment.#{slot}" for slot in slots):
        fixed, drop, at_flow, cv = map(items.cell, ("fixed", "stated_drop", "at_flow", "cv"))
        row = {key: book.result(f"{item}.{key}", each.kind) for key, each in _OF_AN_ITEM.items()}
        for flow in FLOWS:
            q = flow_cell(side, flow)
            as_stated = f'IF({fixed}="yes",{drop},{drop}*({q}/{at_flow})^2)'
            formula = f'IF({cv}<>"",valve_drop({q},{cv},used_sg,1,units),{as_stated})'
            row[f"{flow}_drop"] = book.result(f"{item}.{flow}.drop", DROP, formula=formula)
        row["name"] = book.words(f"{item}.name")
        items.add(row | {key: book.words(f"{item}.{key}", "number") for key in ("kind", "fixed")})
    page.ranges |= {f"{side}_kinds": items.column("kind"), f"{side}_fixed": items.column("fixed")}
    page.ranges |= {f"{flow}_{side}_drops": items.column(f"{flow}_drop") for flow in FLOWS}


def _total_rows(pipes: Table, side: str, flow: str) -> Iterator[tuple[str, str, str, str]]:
    """Each one's label, key, the ending of its name, and formula."""
    drops = f"{flow}_{side}_drops"
    yield "Straight pipe", "straight", "straight", f"SUM({pipes.column(f'{flow}_straight').cells})"
    yield "Fittings", "minor", "minor", f"SUM({pipes.column(f'{flow}_minor').cells})"
    for kind in EQUIPMENT_KINDS:
        yield f"Equipment: {kind.replace('_', ' ')}", kind, f"in_{kind}", f'SUMIF({side}_kinds,"{kind}",{drops})'
    fixed = f'SUMIFS({drops},{side}_kinds,"other",{side}_fixed,"yes")'
    yield "    of which a fixed margin", "contingency", "contingency", fixed
    yield "Total", "loss", "loss", f"{flow}_{side}_straight+{flow}_{side}_minor+SUM({drops})"


def _totals(book: CaseBook, page: Page, side: str, pipes: Table, room: dict[str, int]) -> None:
    """Past the room that the sheet has, the totals are the solver's."""
    more = book.has_more_than(room) if book.live else ""
    page.add(heading(f"{side.capitalize()} loss", 2), *(_head(book, flow.capitalize(), DROP) for flow in FLOWS))
    for same in zip(*(_total_rows(pipes, side, flow) for flow in FLOWS), strict=True):
        label, key, ending, _ = same[0]
        bold = key == "loss"
        figures = [
            book.result(
                f"{side}.{flow}.{key}", DROP, f"{flow}_{side}_{ending}", bold=bold, formula=formula, unless=more
            )
            for flow, (*_, formula) in zip(FLOWS, same, strict=True)
        ]
        if book.live or bold or any(each.value for each in figures):
            page.add(Entry(label, "sum" if bold else "text", span=2), *figures)


def line_losses_page(book: CaseBook) -> Page:
    page = book.page("Line losses", "Losses in the pipes and the equipment", _WIDTHS)
    page.landscape = True
    if book.live:
        _basis(book, page)
    for side in SIDES:
        pipes, items = (book.slots(f"{side}.{kind}", _LEAST_SLOTS, _SPARE_SLOTS) for kind in ("pipes", "equipment"))
        room = {f"{side}.pipes": len(pipes), f"{side}.equipment": len(items)}
        if book.live and side == "discharge":
            page.break_page()
        table = _pipes(book, page, side, pipes)
        if items:
            _equipment(book, page, side, items)
        if pipes or items:
            _totals(book, page, side, table, room)
            book.say_if_more(page, room)
            page.row += 1
    return page
