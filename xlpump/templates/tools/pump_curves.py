"""Pump and system curves: speed, trim, viscosity, series and parallel."""

from xlpump.sheets.layout import FINE, Chart, Entry, Page, Series, heading
from xlpump.templates.tools.form import (
    Calls,
    column_head,
    input_block,
    input_row,
    input_table,
    number,
    result,
    tool_page,
)
from xlpump.units import kinds
from xlpump.units.kinds import EFFICIENCY, FLOW, HEAD, POWER

_STEPS = 16
_CURVE_ROWS = 12
_ARRANGEMENTS = ("series", "parallel")
_CHART_ROWS = 17
CURVE = "curve_flows,curve_heads"
SYSTEM = "system_static,system_friction,system_flow"
# Example 7 of text D.
TEXTBOOK_CURVE = (0, 880, 1760, 2640, 3300), (3500, 3410, 3190, 2580, 1980), (0, 56, 78, 79, 72)


def system_rows(static: float, friction: float, flow: float) -> list[list[Entry | str]]:
    return [
        input_row("System: static head", "static_head", static, HEAD),
        input_row("System: friction head", "friction_head", friction, HEAD.not_negative),
        input_row("    at a flow of", "at_flow", flow, FLOW.positive),
    ]


SYSTEM_WORKING = (
    ("Specific gravity", "used_sg", number("sg", "sg")),
    ("Static head", "system_static", number("static_head", "head", "used_sg")),
    ("Friction head", "system_friction", number("friction_head", "head", "used_sg")),
    ("at a flow of", "system_flow", number("at_flow", "flow", "used_sg")),
)


def pages() -> list[Page]:
    example = "Pump A is a textbook pipeline pump, and pump B the same with a 9.5 in impeller."
    page = tool_page("Curves", "Pump and system curves", (30, 11, 9, 3, *[11] * 5), example)
    top = page.row
    input_block(
        page,
        "Inputs",
        [
            input_row("Pump A: speed of the curve", "curve_speed", 3570, kinds.SPEED),
            input_row("Pump A: impeller of the curve", "curve_diameter", 10, kinds.DIAMETER),
            input_row("Pump A: stages", "stages", 5, kinds.COUNT),
            input_row("New speed", "new_speed", 4000, kinds.SPEED),
            input_row("New impeller diameter", "new_diameter", 9, kinds.DIAMETER),
            input_row("Specific gravity", "sg", 0.895, kinds.SG),
            input_row("Viscosity", "viscosity", "43 cSt", kinds.VISCOSITY),
            *system_rows(1500, 1200, 2000),
            input_row("Wanted duty: flow", "duty_flow", 1800, FLOW.positive),
            input_row("Wanted duty: head", "duty_head", 3300, HEAD.positive),
        ],
    )
    page.row = top
    flows, pump_heads, efficiencies = TEXTBOOK_CURVE
    heads = (
        ("Flow A", FLOW),
        ("Flow B", FLOW),
        ("Head A", HEAD.not_negative),
        ("Head B", HEAD.not_negative),
        ("Effy A, %", kinds.FRACTION),
    )
    columns = (
        flows,
        [round(flow * 0.95) for flow in flows],
        pump_heads,
        [round(head * 0.95**2) for head in pump_heads],
        efficiencies,
    )
    first = input_table(page, heads, columns, _CURVE_ROWS, 5)
    for name, left, right in (
        ("curve_flows", 5, 5),
        ("curve_heads", 7, 7),
        ("curve_efficiencies", 9, 9),
        ("both_flows", 5, 6),
        ("both_heads", 7, 8),
    ):
        page.ranges[name] = page.area((first, left), (page.row - 1, right))
    page.row += 1
    calls = Calls()
    working, lines = _working(calls)
    marks = _operating_points(page, calls)
    titles = [working.area((lines[0].x.first[0] - 1, column)) for column in (1, 2)]
    for title, shown in (("Speed, trim and viscosity", (0, 1, 2, 3)), ("Series and parallel", (0, 4, 5))):
        series = [lines[index] for index in (*shown, 6)] + [marks[index] for index in shown]
        page.charts.append(Chart(title, titles[0], titles[1], tuple(series), page.chart_space(_CHART_ROWS)))
        page.row += _CHART_ROWS
    page.across(
        "Only the row for the viscous liquid is corrected for viscosity. Where a point is missing, pump_explain says"
        " why.",
        "note",
    )
    return [page, working, calls.page]


def _operating_points(page: Page, calls: Calls) -> list[Series]:
    def alone(key: str, flows: str, ratio: str, efficiency: str = "", at: str = "") -> tuple[str, str]:
        on_water = f'curve_value("efficiency",curve_flows,curve_efficiencies,{key}_flow{at},{ratio},units)'
        return f"operating_point({flows},{SYSTEM},{ratio},units)", efficiency + on_water

    cases = {
        "tested": ("A as tested", *alone("tested", CURVE, "1")),
        "speed": ("A at the new speed", *alone("speed", CURVE, "speed_ratio")),
        "trim": ("A with the new impeller", *alone("trim", CURVE, "diameter_ratio")),
        "viscous": (
            "A on the viscous liquid",
            *alone("viscous", "viscous_flows,viscous_heads", "1", "factor_ce*", "/factor_cq"),
        ),
    }
    heads = (
        column_head("Flow", FLOW),
        column_head("Head", HEAD),
        column_head("Efficiency"),
        column_head("Power", POWER),
        column_head("A's share"),
    )
    page.add(heading("Operating points", 4), *heads)
    marks: list[Series] = []
    top = page.row

    def add(key: str, label: str, point: tuple[str, str], efficiency: str = "", share: str = "") -> None:
        marks.append(page.point(5, len(marks)))
        page.add(
            Entry(label, span=4),
            *(
                result(formula, name=f"{key}_{name}", bold=True)
                for formula, name in zip(point, ("flow", "head"), strict=True)
            ),
            result(efficiency, EFFICIENCY, f"{key}_efficiency"),
            result("", name=f"{key}_power"),
            result(share, EFFICIENCY),
        )

    for key, (label, point, efficiency) in cases.items():
        add(key, label, ("", ""), efficiency)
        calls.fill(page, (page.row - 1, 5), (1, 2), point)
    flows, pump_heads, efficiencies = (page.column(column, top) for column in (5, 6, 7))
    calls.fill(page, (top, 8), (len(cases), 1), f"BHP({flows},{pump_heads},used_sg,{efficiencies},units)")
    for key, column, shared in (("series", 2, "head"), ("parallel", 1, "flow")):
        add(
            key,
            f"A and B in {key}",
            (f"INDEX({key}_points,1,1)", f"INDEX({key}_points,1,2)"),
            share=f"INDEX({key}_points,2,{column})/{key}_{shared}",
        )
    duty = "duty_flow,duty_head,units"
    for label, name, call, kind in (
        ("Speed for the wanted duty", "duty_speed", f"speed_for_duty({CURVE},curve_speed,{duty})", kinds.SPEED),
        ("or the impeller for it", "duty_diameter", f"trim_for_duty({CURVE},curve_diameter,{duty})", kinds.DIAMETER),
    ):
        labelled = column_head(label, kind)
        labelled.style, labelled.span = "text", 4
        page.add(labelled, result(f'_xlfn.IFNA({call},"none")', name=name, bold=True))
    page.row += 1
    return marks


def _factors(ratio: str) -> str:
    return f"viscosity_factors(best_flow,best_head,curve_speed,used_sg,viscosity,used_stages,{ratio},units)"


def _basis(page: Page, calls: Calls) -> None:
    def combined(arrangement: str) -> str:
        return f'combined_curve("{arrangement}",both_flows,both_heads,units)'

    curves = {"tested": f'scaled_curve("head",{CURVE},1,1,1,units)', **{each: combined(each) for each in _ARRANGEMENTS}}
    for label, name, formula in (
        *SYSTEM_WORKING,
        ("Stages", "used_stages", number("stages", "count")),
        ("Speed ratio", "speed_ratio", f"{number('new_speed', 'speed')}/{number('curve_speed', 'speed')}"),
        (
            "New diameter over the curve's",
            "given_trim",
            f"{number('new_diameter', 'diameter')}/{number('curve_diameter', 'diameter')}",
        ),
        ("Diameter ratio, 0.75 to 1.33", "diameter_ratio", "IF(MAX(given_trim,1/given_trim)>4/3,NA(),given_trim)"),
        *((f"First flow, {each}", f"{each}_first", f"INDEX({curve},1,1)") for each, curve in curves.items()),
        *((f"Last flow, {each}", f"{each}_last", f"MAX(INDEX({curve},0,1))") for each, curve in curves.items()),
    ):
        page.add(Entry(label, span=3), result(formula, name=name, digits=FINE))
    for label, names, formula in (
        (
            "Best flow, head and efficiency",
            ("best_flow", "best_head", ""),
            f"best_efficiency_point({CURVE},curve_efficiencies,units)",
        ),
        ("B, CQ, CH and CE, after HI 9.6.7", ("factor_b", "factor_cq", "", "factor_ce"), _factors("1")),
    ):
        page.add(Entry(label, span=3), *(result("", name=name, digits=FINE) for name in names))
        calls.fill(page, (page.row - 1, 4), (1, len(names)), formula)
    for each in _ARRANGEMENTS:
        top = page.row
        for label in (f"Flow and head in {each}", "    of pump A"):
            page.add(Entry(label, span=3), result(""), result(""))
        calls.fill(page, (top, 4), (2, 2), f'combined_operating_point("{each}",both_flows,both_heads,{SYSTEM},1,units)')
        page.ranges[f"{each}_points"] = page.area((top, 4), (top + 1, 5))


def _working(calls: Calls) -> tuple[Page, list[Series]]:
    page = Page("Working", (13.0,) * 17, landscape=True)
    page.across("Working for the curves", "title")
    _basis(page, calls)
    page.row += 1
    labels = "A as tested", "New speed", "New impeller", "Viscous", "Series", "Parallel"
    page.add(
        *(Entry(label, "column", span=2) for label in labels),
        Entry("System", "column"),
        Entry("Viscosity factors", "column", span=4),
    )
    page.add(
        *[column_head("Flow", FLOW), column_head("Head", HEAD)] * len(labels),
        column_head("Head", HEAD),
        *map(column_head, ("B", "CQ", "CH", "CE")),
    )
    top = page.row
    for step in range(_STEPS + 1):
        spaced = [f"{each}_first+({each}_last-{each}_first)*{step}/{_STEPS}" for each in ("tested", *_ARRANGEMENTS)]
        formulas = {
            1: spaced[0],
            7: f"A{page.row}*factor_cq",
            8: f"B{page.row}*P{page.row}",
            9: spaced[1],
            11: spaced[2],
        }
        formulas |= {3: f"A{page.row}*speed_ratio", 5: f"A{page.row}*diameter_ratio"}
        page.add(*(result(formulas.get(column, "")) for column in range(1, len(page.widths) + 1)))
    flows, pump_heads = (page.column(column, top) for column in (1, 2))
    by_column = {2: f'curve_value("head",{CURVE},{flows},1,units)', 13: f"system_head({flows},{SYSTEM},units)"}
    for column, ratio in ((4, "speed_ratio"), (6, "diameter_ratio")):
        by_column[column] = f'affinity("head",{pump_heads},1,{ratio})'
    for column, each in zip((10, 12), _ARRANGEMENTS, strict=True):
        by_column[column] = f'combined_head("{each}",both_flows,both_heads,{page.column(column - 1, top)},1,units)'
    for column, call in by_column.items():
        calls.fill(page, (top, column), (_STEPS + 1, 1), call)
    calls.fill(page, (top, 14), (_STEPS + 1, 4), _factors(f"{flows}/best_flow"))
    page.ranges |= {"viscous_flows": page.column(7, top), "viscous_heads": page.column(8, top)}
    lines = [
        Series(page.area((top - 2, 2 * n + 1)), page.column(2 * n + 1, top), page.column(2 * n + 2, top), colour=n)
        for n in range(6)
    ]
    return page, [*lines, Series(page.area((top - 2, 13)), page.column(1, top), page.column(13, top), "dashed", 7)]
