"""The Lines sheet: each pipe and item of equipment, with its loss."""

from collections.abc import Callable

from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.piping import EQUIPMENT_KINDS, Pipe
from xlpump.hydraulics import NAN, Floats, piping
from xlpump.readers import schema
from xlpump.reports.circuit_sheets.context import PIPES_ACROSS, SIDES, Context, as_pressure, flow_in, flow_name, reading
from xlpump.reports.layout import FINE, WHOLE, Entry, Page, column_heads, heading, unit_label
from xlpump.units import Kind, kinds
from xlpump.xlsx.address import address

_SPARE_EQUIPMENT = 4
_SHORT_ENOUGH_TO_SHARE = 32  # rows of the suction side that leave room on the page for the discharge
# A row of a pipe's working: label, name, value, kind, formula, digits. In the formula, # starts the pipe's names.
Working = tuple[str, str, Callable[[Pipe], Floats], Kind, str, str]


def lines_page(c: Context) -> Page:
    page = Page("Lines", (31, 13, *[15] * PIPES_ACROSS, *[12] * (len(_equipment_fields(c)) - PIPES_ACROSS)))
    page.across("Pipes and equipment", "title")
    page.across("A column for each pipe, in the direction of flow, and a row for each item of equipment.", "note")
    for side in SIDES:
        if page.row > _SHORT_ENOUGH_TO_SHARE:
            page.breaks = (page.row - 1,)
        slots = range(1, c.pipe_slots(side) + 1)
        for start in range(0, len(slots), PIPES_ACROSS):
            _pipes(c, page, side, slots[start : start + PIPES_ACROSS])
        if c.live or c.side(side).equipment:
            _equipment(c, page, side)
        if c.live or slots or c.side(side).equipment:
            _totals(c, page, side, slots)
    if c.live:
        page.across(f"Fittings: {', '.join(piping.FITTINGS)}. Their K is Crane's, for turbulent flow.", "note")
    return page


def _equipment_fields(c: Context) -> dict[str, schema.Field]:
    def is_given(key: str) -> bool:
        return any("_equipment" in name and name.endswith(f"_{key}") for name in c.case.given)

    return {key: field for key, field in schema.EQUIPMENT.items() if field.on_template or is_given(key)}


def _typed(key: str, blank: str = "") -> str:
    return reading(f"#{key}", schema.PIPE[key], blank)


def _workings(c: Context, side: str) -> list[Working]:
    by_size = 'pipe_bore(#size,IF(#schedule="",NA(),#schedule),units)'
    bore = f'IF(#size<>"",{by_size},{_typed("inside_diameter", _typed("outside_diameter") + "-2*" + _typed("wall"))})'
    by_material = 'pipe_roughness(IF(#material="","commercial_steel",#material),units)'
    rows: list[Working] = [
        (
            "Bore",
            "bore",
            lambda pipe: pipe.diameter,
            kinds.DIAMETER,
            f'IF(COUNTA($inputs)=0,"",IF(COUNTA(#size,#inside_diameter,#outside_diameter)<>1,NA(),{bore}))',
            FINE,
        ),
        ("Straight length", "run", lambda pipe: pipe.length, kinds.LENGTH, _typed("length"), ""),
        (
            "Roughness used",
            "wall_roughness",
            lambda pipe: pipe.roughness,
            kinds.ROUGHNESS,
            f"IF(COUNTA(#roughness,#material)>1,NA(),{_typed('roughness', by_material)})",
            FINE,
        ),
        (
            "Total K",
            "total_k",
            lambda pipe: pipe.k,
            kinds.NUMBER,
            f'{_typed("k", "0")}+IF(#fittings="",0,fitting_k(#fittings,#bore,units))',
            FINE,
        ),
    ]
    return rows + [
        row
        for name, point in c.points.items()
        for row in _at_flow(name, flow_name(side, name), flow_in(side, point), c.case.fluid)
    ]


def _at_flow(name: str, q: str, flow: Floats, fluid: Fluid) -> list[Working]:
    at = f"#{name}_"

    def loss(length: str, k: str) -> str:
        return as_pressure(f"darcy_head_loss({q},#bore,{length},{at}factor,{k},units)")

    factor = _typed("friction_factor", f"friction_factor({at}reynolds,#wall_roughness/#bore)")
    minor = loss("0", f"#total_k+{_typed('equivalent_diameters', '0')}*{at}factor")
    gradient = loss('IF(units="SI",1,100)', "0")
    reynolds = f"reynolds_number({q},#bore,used_sg,used_viscosity,units)"
    rows: list[Working] = [
        ("Velocity", "velocity", lambda p: p.velocity(flow), kinds.VELOCITY, f'pipe_velocity({q},#bore,"",units)', ""),
        ("Reynolds number", "reynolds", lambda p: p.reynolds(flow, fluid), kinds.NUMBER, reynolds, WHOLE),
        ("Darcy friction factor", "factor", lambda p: p.factor(flow, fluid), kinds.NUMBER, factor, "0.0000"),
        ("Friction loss", "gradient", lambda p: p.gradient(flow, fluid), kinds.PRESSURE_GRADIENT, gradient, FINE),
        (
            "Straight pipe loss",
            "straight",
            lambda p: p.gradient(flow, fluid) * p.length,
            kinds.DROP,
            loss("#run", "0"),
            "",
        ),
        ("Fittings loss", "minor", lambda p: p.fittings_drop(flow, fluid), kinds.DROP, minor, ""),
    ]
    return [(f"{label}, {name}", f"{name}_{key}", *rest) for label, key, *rest in rows]  # type: ignore[misc]


def _pipes(c: Context, page: Page, side: str, slots: range) -> None:
    pipes = c.side(side).pipes
    padding = len(page.widths) - 2 - len(slots)
    page.add(
        heading(f"{side.capitalize()} pipes"),
        Entry("Unit", "units"),
        *(Entry(f"Pipe {slot}", "column") for slot in slots),
        heading("", padding),
    )
    top = page.row
    for key, field in schema.PIPE.items():
        names = [f"{side}_pipe{slot}_{key}" for slot in slots]
        if (c.live and field.on_template) or any(name in c.case.given for name in names):
            label = f"{field.label} ({field.note[0].lower()}{field.note[1:]})" if c.live and field.note else field.label
            label = label if c.live else label.removeprefix("or ").removeprefix("and ").capitalize().replace(" k", " K")
            page.add(label, c.unit(field.number) if field.number else None, *(c.typed(name, field) for name in names))
    bottom = page.row - 1
    for label, key, value, kind, formula, digits in _workings(c, side):
        cells = []
        for column, slot in enumerate(slots, 3):
            prefix = f"{side}_pipe{slot}_"
            text = formula.replace("#", prefix).replace(
                "$inputs", f"{address((top, column))}:{address((bottom, column))}"
            )
            # One test of the bore blanks an unused column.
            text = text if key == "bore" else f'IF({prefix}bore="","",{text})'
            text = "" if key.endswith("_factor") and f"{prefix}hazen_williams_c" in c.case.given else text
            by_c = key == "wall_roughness" and f"{prefix}hazen_williams_c" in c.case.given
            number = value(pipes[slot - 1]) if slot <= len(pipes) and not by_c else NAN
            cells.append(c.figure(number, kind, "" if by_c else text, prefix + key, digits))
        page.add(label, c.unit(kind), *cells)
    page.row += 1


def _equipment(c: Context, page: Page, side: str) -> None:
    case, items, fields = c.case, c.side(side).equipment, _equipment_fields(c)
    drops = [unit_label(c.system, kinds.DROP, "column", f"{flow.capitalize()}, {{}}") for flow in c.points]
    given_drop = unit_label(c.system, kinds.DROP, "column", "Drop, {}")
    page.add(
        *column_heads(f"{side.capitalize()} equipment", "Kind"),
        given_drop,
        *column_heads("", "or Cv", "Fixed drop")[1:],
        unit_label(c.system, kinds.FLOW, "column", "Drop is at, {} (blank: normal)"),
        *(Entry(field.label, "column") for field in fields.values() if not field.on_template),
        *drops,
    )
    top = page.row
    for slot in range(1, len(items) + 1 + (_SPARE_EQUIPMENT if c.live else 0)):
        at = f"{side}_equipment{slot}_"
        known = ",".join(f'{at}kind="{kind}"' for kind in EQUIPMENT_KINDS)
        valid = (
            f'AND(OR({known}),COUNTA({at}drop,{at}cv)=1,OR({at}fixed="",{at}fixed="no",AND({at}fixed="yes",{at}cv="")))'
        )
        typed_drop = reading(f"{at}drop", schema.EQUIPMENT["drop"], "")
        cells = []
        for flow, point in c.points.items():
            q = flow_name(side, flow)
            stated_at = reading(f"{at}at_flow", schema.EQUIPMENT["at_flow"], "used_normal_flow")
            growth = f'*IF({at}fixed="yes",1,({q}/{stated_at})^2)'
            drop = f'IF({at}cv="",{typed_drop}{growth},valve_drop({q},{at}cv,used_sg,1,units))'
            formula = f'IF(COUNTA({at}kind,{at}drop,{at}cv)=0,"",IF({valid},{drop},NA()))'
            value = items[slot - 1].drop(flow_in(side, point), case.fluid) if slot <= len(items) else NAN
            cells.append(c.figure(value, kinds.DROP, formula))
        page.add(*(c.typed(at + key, field) for key, field in fields.items()), *cells)
    for name, column in (
        (f"{side}_kinds", 2),
        (f"{side}_fixed", 5),
        (f"normal_{side}_drops", len(fields) + 1),
        (f"rated_{side}_drops", len(fields) + 2),
    ):
        page.ranges[name] = page.column(column, top)


def _totals(c: Context, page: Page, name: str, slots: range) -> None:
    side, case, span = c.side(name), c.case, len(page.widths) - 2

    def of_pipes(part: str) -> str:
        return f"SUM({','.join(f'{name}_pipe{slot}_@_{part}' for slot in slots)})"

    total = f"@_{name}_straight+@_{name}_minor+SUM(@_{name}_drops)"
    rows: list[tuple[str, str, Callable[[Floats], Floats], str]] = [
        ("Straight pipe", "straight", lambda flow: side.straight_drop(flow, case.fluid), of_pipes("straight")),
        ("Fittings", "minor", lambda flow: side.fittings_drop(flow, case.fluid), of_pipes("minor")),
        ("Total, with the equipment", "loss", lambda flow: side.drop(flow, case.fluid), total),
    ]
    page.add(heading(f"{name.capitalize()} loss", span), *(Entry(flow.capitalize(), "column") for flow in c.points))
    for label, key, drop, formula in rows:
        bold = key == "loss"
        figures = [
            c.figure(
                drop(flow_in(name, point)), kinds.DROP, formula.replace("@", flow), f"{flow}_{name}_{key}", bold=bold
            )
            for flow, point in c.points.items()
        ]
        page.add(unit_label(c.system, kinds.DROP, "sum" if bold else "text", label + ", {}", span=span), *figures)
    page.row += 1
