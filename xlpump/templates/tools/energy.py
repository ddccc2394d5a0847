"""The energy comparison for a short duty table."""

from xlpump.reports.studies.energy import energy_bars
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, column_heads, heading
from xlpump.sheets.table import Table
from xlpump.templates.tools.form import (
    InputColumn,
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
_DUTY_DIGITS = {"shaft": "", "running": WHOLE, "speed": "0%", "of_best": "0%"}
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
    duty_columns = {
        "flow": InputColumn("Duty flow", FLOW, (1500, 2200, 3000, 3800)),
        "hours": InputColumn("Time a year", kinds.HOURS, (1500, 3000, 2500, 1000)),
    }
    duties = input_table(page, duty_columns, _DUTY_ROWS, first_column=4)
    page.row = top
    flows, heads, efficiencies = TEXTBOOK_CURVE
    curve_columns = {
        "curve_flows": InputColumn("Curve flow", FLOW, flows),
        "curve_heads": InputColumn("Head", HEAD.not_negative, heads),
        "curve_efficiencies": InputColumn("Effy, %", kinds.FRACTION, efficiencies),
    }
    curve = input_table(page, curve_columns, bottom - top - 1, first_column=7)
    page.ranges |= {name: curve.column(name) for name in curve_columns}
    page.row = bottom + 1
    _results(page)
    page.across(
        "Hours that an option can't serve are not in its energy, and it is then not compared. The preferred region is"
        " 70 to 120 % of the best-efficiency flow. For a logger's year, a tariff or unlike pumps, use xlpump energy.",
        "note",
    )
    return [page, _working(duties)]


def _results(page: Page) -> None:
    heads = {
        "kwh": "Energy, kWh a year",
        "cost": "Cost a year",
        "saving": "Saving a year",
        "payback": "Payback, years",
        "total": "Life cycle cost",
        "unserved": "Hours not served",
        "outside": "Hours outside region",
    }
    page.add(*column_heads("Flow control", *heads.values()))
    options = Table(page, ("option", *heads))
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
        figures = {
            name: result(text, name=f"{key}_{name}", digits="0.0" if name == "payback" else WHOLE)
            for name, text in formulas.items()
        }
        options.add({"option": label, **figures})
    page.row += 1
    page.charts.append(energy_bars(options, page.chart_space(_CHART_ROWS)))
    page.row += _CHART_ROWS


def _working(typed: Table) -> Page:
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
    duties = Table(page, ("flow", "duty_hours", "duty_flows", "duty_heads"))
    for row in typed.rows:
        flow, hours, used = typed.absolute("flow", row), typed.absolute("hours", row), duties.cell("flow")
        formulas = {
            "flow": f'IF(COUNTA({flow},{hours})=0,"",{number(flow, "flow", "used_sg")})',
            "duty_hours": f'IF(COUNTA({flow},{hours})=0,"",{number(hours, "number")})',
            "duty_flows": f"IF(N({used})>0,{used},system_flow)",
            "duty_heads": "",
        }
        duties.add({name: result(formula) for name, formula in formulas.items()})
    page.ranges |= {name: duties.column(name) for name in ("duty_hours", "duty_flows", "duty_heads")}
    array(page, duties.column("duty_heads"), f"system_head(duty_flows,{SYSTEM},units)")
    for key, (label, control, _) in _OPTIONS.items():
        _option(page, key, label, control, duties)
    return page


def _option(page: Page, key: str, label: str, control: str, duties: Table) -> None:
    """The columns on the right calculate every row at once, in use or not, and the others pick from them."""
    of_duty = {
        "shaft": column_head("Each shaft", POWER),
        "running": column_head("Pumps running"),
        "speed": column_head("Speed"),
        "of_best": column_head("Of best flow"),
    }
    picked = {
        **of_duty,
        "electric": column_head("Electric, kW"),
        "kwh": column_head("kWh"),
        "unserved": column_head("Hours not served"),
        "outside": column_head("Hours outside region"),
    }
    every_row = {
        **{f"every_{name}": head for name, head in of_duty.items()},
        "load": column_head("Load", POWER),
        "motor": column_head("Each motor, kW"),
    }
    page.row += 1
    page.add(heading(label, len(picked)), heading("Every row, with stand-ins", len(every_row)))
    page.add(*picked.values(), *every_row.values())
    table = Table(page, (*picked, *every_row))
    for duty in duties.rows:
        flow, hours = duties.cell("flow", duty), duties.cell("duty_hours", duty)
        shaft, running, of_best, electric, motor = map(table.cell, ("shaft", "running", "of_best", "electric", "motor"))
        row = {
            "electric": result(f'IF({shaft}="","",IF({shaft}>1.15*used_rating,"",{running}*{motor}))'),
            "kwh": result(f'IF({electric}="","",{electric}*{hours})', digits=WHOLE),
            "unserved": result(f'IF(AND({electric}="",N({flow})>0),{hours},0)', digits=WHOLE),
            "outside": result(f'IF({electric}="",0,IF(OR({of_best}<0.7,{of_best}>1.2),{hours},0))', digits=WHOLE),
            "load": result(f'IF({shaft}="",used_rating,MIN({shaft},1.15*used_rating))'),
            "motor": result(""),
        }
        for name, digits in _DUTY_DIGITS.items():
            row[name] = result(f'IF(N({flow})>0,{table.cell(f"every_{name}")},"")', digits=digits)
            row[f"every_{name}"] = result("", digits=digits)
        table.add(row)
    ratio, loads = "trim_ratio" if key == "trim" else "1", table.column("load").cells
    arguments = f"duty_flows,duty_heads,used_sg,used_pumps,{ratio}"
    call = f'controlled_duty("{control}",{CURVE},curve_efficiencies,{arguments},units)'
    array(page, table.column("every_shaft", through="every_of_best"), f'_xlfn.IFNA({call},"")')
    on_a_drive = "TRUE" if key == "variable_speed" else "FALSE"
    efficiency = f"part_load_efficiency({loads},used_rating,motor_efficiency,{on_a_drive},units)"
    array(page, table.column("motor"), f"motor_kw({loads},{efficiency},units)")
    page.ranges |= {f"{key}_{name}_by_duty": table.column(name) for name in ("kwh", "unserved", "outside")}
    if key == "variable_speed":
        page.ranges["variable_speed_ratios"] = table.column("speed")
