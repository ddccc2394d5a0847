"""Pump and system curves: speed, trim, viscosity, series and parallel."""

from xlpump.sheets.layout import FINE, Chart, Entry, Page, Series, heading
from xlpump.sheets.table import Table
from xlpump.templates.tools.form import (
    Calls,
    InputColumn,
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
_CURVES = {
    "tested": "A as tested",
    "speed": "New speed",
    "trim": "New impeller",
    "viscous": "Viscous",
    "series": "Series",
    "parallel": "Parallel",
}
_FACTORS = ("B", "CQ", "CH", "CE")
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
    columns = {
        "flow_a": InputColumn("Flow A", FLOW, flows),
        "flow_b": InputColumn("Flow B", FLOW, [round(flow * 0.95) for flow in flows]),
        "head_a": InputColumn("Head A", HEAD.not_negative, pump_heads),
        "head_b": InputColumn("Head B", HEAD.not_negative, [round(head * 0.95**2) for head in pump_heads]),
        "efficiency_a": InputColumn("Effy A, %", kinds.FRACTION, efficiencies),
    }
    points = input_table(page, columns, _CURVE_ROWS, first_column=5)
    page.ranges |= {
        "curve_flows": points.column("flow_a"),
        "curve_heads": points.column("head_a"),
        "curve_efficiencies": points.column("efficiency_a"),
        "both_flows": points.column("flow_a", through="flow_b"),
        "both_heads": points.column("head_a", through="head_b"),
    }
    page.row += 1
    calls = Calls()
    curves = _working(calls)
    marks = _operating_points(page, calls)
    system = Series(curves.head("system", above=2), curves.column("tested_flow"), curves.column("system"), "dashed", 7)
    lines = {
        key: Series(
            curves.head(f"{key}_flow", above=2),
            curves.column(f"{key}_flow"),
            curves.column(f"{key}_head"),
            colour=colour,
        )
        for colour, key in enumerate(_CURVES)
    }
    for title, shown in (
        ("Speed, trim and viscosity", ("tested", "speed", "trim", "viscous")),
        ("Series and parallel", ("tested", *_ARRANGEMENTS)),
    ):
        series = (*(lines[key] for key in shown), system, *(marks[key] for key in shown))
        page.charts.append(Chart(title, "Flow, in the sheet's units", "Head", series, page.chart_space(_CHART_ROWS)))
        page.row += _CHART_ROWS
    page.across(
        "Only the row for the viscous liquid is corrected for viscosity. Where a point is missing, pump_explain says"
        " why.",
        "note",
    )
    return [page, curves.page, calls.page]


def _operating_points(page: Page, calls: Calls) -> dict[str, Series]:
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
    marks: dict[str, Series] = {}
    points = Table(page, ("flow", "head", "efficiency", "power", "share"), first_column=5)

    def add(key: str, label: str, point: tuple[str, str], efficiency: str = "", share: str = "") -> None:
        marks[key] = page.point(5, len(marks))
        page.entries[page.row, 1] = Entry(label, span=4)
        points.add(
            {
                "flow": result(point[0], name=f"{key}_flow", bold=True),
                "head": result(point[1], name=f"{key}_head", bold=True),
                "efficiency": result(efficiency, EFFICIENCY, f"{key}_efficiency"),
                "power": result("", name=f"{key}_power"),
                "share": result(share, EFFICIENCY),
            }
        )

    for written, (key, (label, point, efficiency)) in enumerate(cases.items()):
        add(key, label, ("", ""), efficiency)
        calls.fill(page, points.column("flow", through="head", skip=written), point)
    flows, pump_heads, efficiencies = map(points.column, ("flow", "head", "efficiency"))
    calls.fill(page, points.column("power"), f"BHP({flows},{pump_heads},used_sg,{efficiencies},units)")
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
        calls.fill(page, page.area((page.row - 1, 4), (page.row - 1, 3 + len(names))), formula)
    for each in _ARRANGEMENTS:
        top = page.row
        for label in (f"Flow and head in {each}", "    of pump A"):
            page.add(Entry(label, span=3), result(""), result(""))
        points = page.ranges[f"{each}_points"] = page.area((top, 4), (top + 1, 5))
        calls.fill(page, points, f'combined_operating_point("{each}",both_flows,both_heads,{SYSTEM},1,units)')


def _working(calls: Calls) -> Table:
    """The Working sheet, as its table of curves."""
    names = [*(f"{key}_{axis}" for key in _CURVES for axis in ("flow", "head")), "system", *_FACTORS]
    page = Page("Working", (13.0,) * len(names), landscape=True)
    page.across("Working for the curves", "title")
    _basis(page, calls)
    page.row += 1
    page.add(
        *(Entry(label, "column", span=2) for label in _CURVES.values()),
        Entry("System", "column"),
        Entry("Viscosity factors", "column", span=len(_FACTORS)),
    )
    page.add(
        *[column_head("Flow", FLOW), column_head("Head", HEAD)] * len(_CURVES),
        column_head("Head", HEAD),
        *map(column_head, _FACTORS),
    )
    curves = Table(page, names)
    for step in range(_STEPS + 1):
        flow, head = curves.cell("tested_flow"), curves.cell("tested_head")
        formulas = {
            **{
                f"{each}_flow": f"{each}_first+({each}_last-{each}_first)*{step}/{_STEPS}"
                for each in ("tested", *_ARRANGEMENTS)
            },
            "speed_flow": f"{flow}*speed_ratio",
            "trim_flow": f"{flow}*diameter_ratio",
            "viscous_flow": f"{flow}*factor_cq",
            "viscous_head": f"{head}*{curves.cell('CH')}",
        }
        curves.add({name: result(formulas.get(name, "")) for name in names})
    flows, pump_heads = curves.column("tested_flow"), curves.column("tested_head")
    by_column = {
        "tested_head": f'curve_value("head",{CURVE},{flows},1,units)',
        "system": f"system_head({flows},{SYSTEM},units)",
        "speed_head": f'affinity("head",{pump_heads},1,speed_ratio)',
        "trim_head": f'affinity("head",{pump_heads},1,diameter_ratio)',
    }
    for each in _ARRANGEMENTS:
        together = curves.column(f"{each}_flow")
        by_column[f"{each}_head"] = f'combined_head("{each}",both_flows,both_heads,{together},1,units)'
    for name, call in by_column.items():
        calls.fill(page, curves.column(name), call)
    calls.fill(page, curves.column("B", through="CE"), _factors(f"{flows}/best_flow"))
    page.ranges |= {"viscous_flows": curves.column("viscous_flow"), "viscous_heads": curves.column("viscous_head")}
    return curves
