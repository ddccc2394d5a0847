"""The energy comparison for a short duty table."""

from xlpump.reports.studies.energy import energy_bars
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, column_heads, heading
from xlpump.templates.tools.form import (
    array,
    column_head,
    input_block,
    input_row,
    input_table,
    number,
    result,
    tool_page,
)
from xlpump.templates.tools.pump_curves import CURVE, SYSTEM, SYSTEM_WORKING, TEXTBOOK_CURVE, system_rows
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, HEAD, POWER

_DUTY_ROWS = 8
_CHART_ROWS = 16
_DUTY_DIGITS = ("", WHOLE, "0%", "0%")
# Each option's label, its control, and the investment in the example.
_OPTIONS = {
    "throttle": ("Throttling", "throttle", 0),
    "bypass": ("Bypass", "bypass", 20_000),
    "trim": ("Trimmed impellers", "throttle", 15_000),
    "variable_speed": ("Variable speed", "variable_speed", 600_000),
    "staging": ("Staging", "staging", 30_000),
}


def pages() -> list[Page]:
    example = (
        "The pump is a textbook one, and its duties and costs are made up. The curve is used as typed, so correct it"
        " first for a viscous liquid."
    )
    page = tool_page("Energy", "Energy study", (32, *[11.0] * 8), example)
    top = page.row
    inputs = [
        input_row("Specific gravity", "sg", 0.85, kinds.SG),
        *system_rows(1500, 1200, 4000),
        input_row("Like pumps in parallel", "pump_count", 2, kinds.COUNT),
        input_row("Each motor's rating", "motor_rating", 2250, POWER.positive),
        input_row("Motor efficiency at full load", "motor_efficiency", 96, kinds.EFFICIENCY),
        input_row("Price of a kWh", "price", 0.1, kinds.MONEY),
        input_row("Life in years", "years", 15, kinds.YEARS),
        input_row("Discount rate", "discount_rate", "8 %", kinds.RATE),
        *(
            input_row(f"Investment: {label.lower()}", f"{key}_investment", cost, kinds.MONEY)
            for key, (label, _, cost) in _OPTIONS.items()
        ),
    ]
    input_block(page, "Inputs", inputs)
    bottom, page.row = page.row, top
    first = input_table(
        page,
        (("Duty flow", FLOW), ("Time a year", kinds.HOURS)),
        ((1500, 2200, 3000, 3800), (1500, 3000, 2500, 1000)),
        _DUTY_ROWS,
        4,
    )
    page.row = top
    input_table(
        page,
        (("Curve flow", FLOW), ("Head", HEAD.not_negative), ("Effy, %", kinds.FRACTION)),
        TEXTBOOK_CURVE,
        bottom - top - 1,
        7,
    )
    page.ranges |= {
        name: page.column(column, first)
        for column, name in enumerate(("curve_flows", "curve_heads", "curve_efficiencies"), 7)
    }
    duties = [(page.area((row, 4)), page.area((row, 5))) for row in range(first, first + _DUTY_ROWS)]
    page.row = bottom + 1
    _results(page)
    page.across(
        "Hours that an option can't serve are not in its energy, and it is then not compared. The preferred region is"
        " 70 to 120 % of the best-efficiency flow. For a logger's year, a tariff or unlike pumps, use xlpump energy.",
        "note",
    )
    return [page, _working([(str(flow), str(hours)) for flow, hours in duties])]


def _results(page: Page) -> None:
    top = page.row
    heads = (
        "Energy, kWh a year",
        "Cost a year",
        "Saving a year",
        "Payback, years",
        "Life cycle cost",
        "Hours not served",
        "Hours outside region",
    )
    page.add(*column_heads("Flow control", *heads))
    for key, (label, _, _) in _OPTIONS.items():
        same_hours = f"SUMXMY2({key}_unserved_by_duty,throttle_unserved_by_duty)=0"
        life_cycle = f"life_cycle_cost({key}_investment,0,{key}_cost,0,0,0,0,0,years,discount_rate)"
        formulas = {
            "kwh": f"IF(total_hours>0,SUM({key}_kwh_by_duty),0)",
            "cost": f"{key}_kwh*used_price",
            "saving": f'IF({same_hours},throttle_cost-{key}_cost,"")',
            "payback": f'IF(OR({key}_investment="",N({key}_saving)<=0),"",{key}_investment/{key}_saving)',
            "total": f'IF(OR({key}_investment="",{key}_saving=""),"",{life_cycle})',
            "unserved": f"SUM({key}_unserved_by_duty)",
            "outside": f"SUM({key}_outside_by_duty)",
        }
        page.add(
            label,
            *(
                result(text, name=f"{key}_{name}", digits="0.0" if name == "payback" else WHOLE)
                for name, text in formulas.items()
            ),
        )
    bars = energy_bars(page, top)
    page.row += 1
    page.charts.append(bars(page.chart_space(_CHART_ROWS)))
    page.row += _CHART_ROWS


def _working(duties: list[tuple[str, str]]) -> Page:
    page = Page("Working", (13.0,) * 14, landscape=True)
    page.across("Working for the energy study", "title")
    for label, name, formula in (
        *SYSTEM_WORKING,
        ("Pumps", "used_pumps", number("pump_count", "count")),
        ("Motor rating", "used_rating", number("motor_rating", "power")),
        ("Price of a kWh", "used_price", number("price", "number")),
        # A trim follows the same laws of flow and head as a change of speed.
        ("Trim for the highest duty, down to 0.75", "trim_ratio", "MAX(0.75,variable_speed_ratios)"),
        ("Hours a year, up to 8,784", "total_hours", "IF(SUM(duty_hours)>8784,NA(),SUM(duty_hours))"),
    ):
        page.add(Entry(label, span=3), result(formula, name=name, digits=FINE))
    page.row += 1
    page.add(
        column_head("Flow", FLOW),
        column_head("Hours"),
        column_head("Flow, or a stand-in"),
        column_head("System head", HEAD),
    )
    top = page.row
    for flow, hours in duties:
        used = (
            f'IF(COUNTA({flow},{hours})=0,"",{each})'
            for each in (number(flow, "flow", "used_sg"), number(hours, "number"))
        )
        page.add(*map(result, used), result(f"IF(N(A{page.row})>0,A{page.row},system_flow)"), result(""))
    page.ranges |= {
        name: page.column(column, top) for column, name in enumerate(("duty_hours", "duty_flows", "duty_heads"), 2)
    }
    array(page, (top, 4), (len(duties), 1), f"system_head(duty_flows,{SYSTEM},units)")
    for key, (label, control, _) in _OPTIONS.items():
        _option(page, key, label, control, range(top, top + len(duties)))
    return page


def _option(page: Page, key: str, label: str, control: str, duty_rows: range) -> None:
    """Columns I to N calculate every row at once, in use or not, and the others pick from them."""
    page.row += 1
    page.add(heading(label, 8), heading("Every row, with stand-ins", 6))
    of_duty = [column_head("Each shaft", POWER), *map(column_head, ("Pumps running", "Speed", "Of best flow"))]
    heads = map(column_head, ("Electric, kW", "kWh", "Hours not served", "Hours outside region"))
    page.add(*of_duty, *heads, *of_duty, column_head("Load", POWER), column_head("Each motor, kW"))
    top = page.row
    for duty in duty_rows:
        row = page.row
        page.add(
            *(
                result(f'IF(N(A{duty})>0,{column}{row},"")', digits=digits)
                for column, digits in zip("IJKL", _DUTY_DIGITS, strict=True)
            ),
            result(f'IF(A{row}="","",IF(A{row}>1.15*used_rating,"",B{row}*N{row}))'),
            result(f'IF(E{row}="","",E{row}*B{duty})', digits=WHOLE),
            result(f'IF(AND(E{row}="",N(A{duty})>0),B{duty},0)', digits=WHOLE),
            result(f'IF(E{row}="",0,IF(OR(D{row}<0.7,D{row}>1.2),B{duty},0))', digits=WHOLE),
            *(result("", digits=digits) for digits in _DUTY_DIGITS),
            result(f'IF(A{row}="",used_rating,MIN(A{row},1.15*used_rating))'),
            result(""),
        )
    ratio, loads = "trim_ratio" if key == "trim" else "1", page.column(13, top).cells
    duties = f"duty_flows,duty_heads,used_sg,used_pumps,{ratio}"
    call = f'controlled_duty("{control}",{CURVE},curve_efficiencies,{duties},units)'
    array(page, (top, 9), (len(duty_rows), 4), f'_xlfn.IFNA({call},"")')
    efficiency = (
        f"part_load_efficiency({loads},used_rating,motor_efficiency,{str(key == 'variable_speed').upper()},units)"
    )
    array(page, (top, 14), (len(duty_rows), 1), f"motor_kw({loads},{efficiency},units)")
    page.ranges |= {
        f"{key}_{name}_by_duty": page.column(column, top)
        for column, name in enumerate(("kwh", "unserved", "outside"), 6)
    }
    if key == "variable_speed":
        page.ranges["variable_speed_ratios"] = page.column(3, top)
