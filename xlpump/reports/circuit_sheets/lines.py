"""The Line losses sheet: each pipe and item of equipment of one path, with its loss."""

from xlpump.circuit.model.piping import EQUIPMENT_KINDS
from xlpump.hydraulics.constants import G
from xlpump.hydraulics.fittings import FULLY_TURBULENT
from xlpump.reports.case_book import SIDES, CaseBook, flow_name
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, column_heads, heading, unit_label
from xlpump.units import Kind, System, kinds
from xlpump.units.kinds import DROP, NUMBER
from xlpump.xlsx.address import address

_LEAST_SLOTS, _SPARE_SLOTS = 8, 4
_WIDTHS = (24.0, *[10.5] * 17)
# Of a pipe: each column's label, key, the ending of its name, kind and digits.
_STATED = (
    ("Bore", "bore", "bore", kinds.DIAMETER, FINE),
    ("Length", "length", "run", kinds.LENGTH, ""),
    ("Roughness", "roughness", "wall_roughness", kinds.ROUGHNESS, FINE),
    ("Total K at rated flow", "k", "total_k", NUMBER, FINE),
    ("Further diameters", "equivalent_diameters", "diameters", NUMBER, ""),
)
_AT_A_FLOW = (
    ("Velocity", "velocity", kinds.VELOCITY, ""),
    ("Reynolds number", "reynolds", NUMBER, WHOLE),
    ("Darcy factor", "factor", NUMBER, "0.0000"),
    ("Friction loss", "gradient", kinds.PRESSURE_GRADIENT, FINE),
    ("Straight pipe", "straight", DROP, ""),
    ("Fittings", "minor", DROP, ""),
)


def _head(book: CaseBook, label: str, kind: Kind) -> Entry:
    entry = unit_label(book.system, kind, "column", label + ", {}" * bool(kind.us))
    entry.lines = 3
    return entry


def _by_units(values: dict[System, float]) -> str:
    return f'IF(units="SI",{values[System.SI]:.12g},{values[System.US]:.12g})'


def _basis(book: CaseBook, page: Page) -> None:
    """What the formulas of a live workbook start from, beyond its inputs."""
    page.add(heading("Basis", 3), *column_heads("", "Value")[1:], Entry("Unit", "units"))

    def add(label: str, entry: Entry, unit: Entry | None) -> None:
        page.add(Entry(label, span=3), entry, unit)

    for flow in book.points:
        add(
            f"{flow.capitalize()} flow through the pumps",
            book.result(f"{flow}.flow", kinds.FLOW, f"pumped_{flow}_flow", FINE),
            book.unit(kinds.FLOW),
        )
    for number, side in enumerate(SIDES, 1):
        for key, kind in (("pressure", kinds.VESSEL_PRESSURE), ("elevation", kinds.ELEVATION)):
            at_corner = book.result(f"rated.nodes.#{number}.{key}", kind, f"corner_{side}_{key}", FINE)
            add(f"{side.capitalize()} vessel's {key} at rated flow", at_corner, book.unit(kind))
    vapor = book.result("rated.vapor_pressure", kinds.VAPOR_PRESSURE, "corner_vapor_pressure", FINE)
    add("Vapor pressure at rated flow", vapor, book.unit(kinds.VAPOR_PRESSURE))
    two_g = _by_units({each: float(each.from_si(2 * G, kinds.HEAD)) for each in System})
    for label, name, formula, unit in (
        (
            "Pressure of a unit of head",
            "pressure_per_head",
            "head_to_pressure(1,used_sg,units)",
            book.unit(kinds.PRESSURE),
        ),
        ("Twice the acceleration of gravity", "two_g", two_g, None),
        (
            "Length that the friction loss is given for",
            "gradient_length",
            'IF(units="SI",1,100)',
            book.unit(kinds.LENGTH),
        ),
    ):
        add(label, Entry(None, "number", formula, name, FINE), unit)
    page.row += 1


def _pipe_formulas(side: str, flow: str, row: int) -> dict[str, str]:
    """Velocity and Reynolds number grow in proportion to the flow, which saves two calls at the rated one."""
    first = len(_STATED) + 2
    bore, length, roughness, k, diameters = (address((row, column)) for column in range(2, first))
    velocity, reynolds, factor, gradient = (
        address((row, first + len(_AT_A_FLOW) * (flow == "rated") + at)) for at in range(4)
    )
    q, normal = flow_name(side, flow), flow_name(side, "normal")
    scaled = {key: f"{address((row, first + at))}*{q}/{normal}" for at, key in enumerate(("velocity", "reynolds"))}
    called = {
        "velocity": f'pipe_velocity({q},{bore},"",units)',
        "reynolds": f"reynolds_number({q},{bore},used_sg,used_viscosity,units)",
    }
    return {
        **(called if flow == "normal" else scaled),
        "factor": f"friction_factor({reynolds},{roughness}/{bore})",
        "gradient": f"darcy_head_loss({q},{bore},gradient_length,{factor},0,units)*pressure_per_head",
        "straight": f"{gradient}*{length}/gradient_length",
        "minor": f"({k}+{factor}*{diameters})*{velocity}^2/two_g*pressure_per_head",
    }


def _pipes(book: CaseBook, page: Page, side: str, slots: range) -> None:
    page.add(
        heading(f"{side.capitalize()} pipes", 1 + len(_STATED)),
        *(Entry(f"At {flow} flow", "column", span=len(_AT_A_FLOW)) for flow in book.points),
    )
    at_flows = [_head(book, label, kind) for _ in book.points for label, _, kind, _ in _AT_A_FLOW]
    page.add(heading("Name"), *(_head(book, label, kind) for label, _, _, kind, _ in _STATED), *at_flows)
    for slot in slots:
        pipe, name = f"{side}.pipes.#{slot}", f"{side}_pipe{slot}"
        cells = [
            book.result(f"{pipe}.{key}", kind, f"{name}_{ending}", digits) for _, key, ending, kind, digits in _STATED
        ]
        stated = f"{book.solver_sheet.cell(f'{pipe}.factor_is_stated')}=1" if book.live else ""
        for flow in book.points:
            formulas = _pipe_formulas(side, flow, page.row)
            # Below a Reynolds number of 10,000 the K depends on the flow, so the solver gives the normal flow's loss.
            viscous = f"{address((page.row, len(_STATED) + 3))}<{FULLY_TURBULENT:g}" * (book.live and flow == "normal")
            cells += [
                book.result(
                    f"{pipe}.{flow}.{key}",
                    kind,
                    f"{name}_{flow}_{key}",
                    digits,
                    formula=formulas[key],
                    unless={"factor": stated, "minor": viscous}.get(key, ""),
                )
                for _, key, kind, digits in _AT_A_FLOW
            ]
        page.add(book.words(f"{pipe}.name"), *cells)


def _equipment(book: CaseBook, page: Page, side: str, slots: range) -> None:
    stated = (("Stated drop", "stated_drop", DROP), ("at a flow of", "at_flow", kinds.FLOW), ("or Cv", "cv", NUMBER))
    drops = (_head(book, flow.capitalize(), DROP) for flow in book.points)
    page.add(
        *column_heads(f"{side.capitalize()} equipment", "Kind", "Fixed drop"),
        *(_head(book, label, kind) for label, _, kind in stated),
        *drops,
    )
    top = page.row
    for item in (f"{side}.equipment.#{slot}" for slot in slots):
        fixed, drop, at_flow, cv = (address((page.row, column)) for column in range(3, 7))
        cells = [book.result(f"{item}.{key}", kind) for _, key, kind in stated]
        for flow, q in ((flow, flow_name(side, flow)) for flow in book.points):
            formula = (
                f'IF({cv}<>"",valve_drop({q},{cv},used_sg,1,units),IF({fixed}="yes",{drop},{drop}*({q}/{at_flow})^2))'
            )
            cells.append(book.result(f"{item}.{flow}.drop", DROP, formula=formula))
        page.add(
            book.words(f"{item}.name"),
            book.words(f"{item}.kind", "number"),
            book.words(f"{item}.fixed", "number"),
            *cells,
        )
    columns = {f"{side}_kinds": 2, f"{side}_fixed": 3, f"normal_{side}_drops": 7, f"rated_{side}_drops": 8}
    page.ranges |= {name: page.column(column, top) for name, column in columns.items()}


def _totals(book: CaseBook, page: Page, side: str, pipe_rows: range, room: dict[str, int]) -> None:
    """Past the room that the sheet has, the totals are the solver's."""
    more = ",".join(f"N({book.solver_sheet.cell(key)})>{count}" for key, count in room.items()) if book.live else ""
    page.add(heading(f"{side.capitalize()} loss", 2), *(_head(book, flow.capitalize(), DROP) for flow in book.points))

    def of_pipes(flow: str, column: int) -> str:
        column += len(_STATED) + 2 + len(_AT_A_FLOW) * (flow == "rated")
        return f"SUM({address((pipe_rows.start, column))}:{address((pipe_rows.stop - 1, column))})"

    rows = [
        ("Straight pipe", "straight", "straight", {flow: of_pipes(flow, 4) for flow in book.points}),
        ("Fittings", "minor", "minor", {flow: of_pipes(flow, 5) for flow in book.points}),
        *(
            (
                f"Equipment: {kind.replace('_', ' ')}",
                kind,
                f"in_{kind}",
                {flow: f'SUMIF({side}_kinds,"{kind}",{flow}_{side}_drops)' for flow in book.points},
            )
            for kind in EQUIPMENT_KINDS
        ),
        (
            "    of which a fixed margin",
            "contingency",
            "contingency",
            {flow: f'SUMIFS({flow}_{side}_drops,{side}_kinds,"other",{side}_fixed,"yes")' for flow in book.points},
        ),
        (
            "Total",
            "loss",
            "loss",
            {flow: f"{flow}_{side}_straight+{flow}_{side}_minor+SUM({flow}_{side}_drops)" for flow in book.points},
        ),
    ]
    for label, key, name, formulas in rows:
        bold = key == "loss"
        figures = [
            book.result(f"{side}.{flow}.{key}", DROP, f"{flow}_{side}_{name}", "", bold, formulas[flow], more)
            for flow in book.points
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
        page.breaks += (page.row - 1,) * (book.live and side == "discharge")
        if pipes:
            _pipes(book, page, side, pipes)
        pipe_rows = range(page.row - len(pipes), page.row)
        if items:
            _equipment(book, page, side, items)
        if pipes or items:
            _totals(book, page, side, pipe_rows, room)
            book.say_if_more(page, room)
            page.row += 1
    return page
