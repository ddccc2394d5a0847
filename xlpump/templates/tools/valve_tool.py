"""The valve tool of text C: a valve's flow, Cv or drop from the other two, and what it burns."""

from xlpump.sheets.formulas import blank_without
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, Rule, heading
from xlpump.templates.tools.form import (
    HOW_TO_TYPE,
    column_head,
    input_block,
    input_row,
    number,
    result,
    tool_page,
    unit,
)
from xlpump.units import Kind, kinds

_READING = kinds.SHARED_PRESSURE.but(us="psig", si="kPag")


class ValveCalls:
    """The formulas that call the add-in's functions. The plain twin has its own in their place."""

    note = HOW_TO_TYPE

    def number(self, name: str, quantity: str, sg: str = '""') -> str:
        return number(name, quantity, sg)

    def gauge_head(self) -> str:
        below_vacuum = "MIN(N(upstream_pressure),N(downstream_pressure))<-atmospheric_pressure(0,units)"
        return f"IF({below_vacuum},NA(),-TDH(upstream_pressure,downstream_pressure,used_sg,gauge_rise,0,0,units))"

    def pressure_per_head(self) -> str:
        return "head_to_pressure(1,used_sg,units)"

    def head_per_velocity(self) -> str:
        return "velocity_head(1,units)"

    def velocity_per_flow(self, bore: str) -> str:
        return f'pipe_velocity(1,{bore},"",units)'

    def k_at_unit_cv(self) -> str:
        return "Cv_to_K(1,valve_bore,units)"

    def cv(self, flow: str, drop: str) -> str:
        return f"valve_cv({flow},{drop},used_sg,1,units)"

    def fp(self, cv: str) -> str:
        return f"valve_fp({cv},valve_bore,upstream_bore,used_downstream_bore,units)"

    def deviation(self) -> str:
        return "cv_deviation(used_cv,rated_cv)"

    def flow_from_gauges(self, cv: str, fp: str) -> str:
        return f"valve_flow_from_gauges({cv},upstream_pressure,downstream_pressure,used_sg,gauge_rise,{fp},units)"

    def drop(self, flow: str, cv: str, fp: str) -> str:
        return f"valve_drop({flow},{cv},used_sg,{fp},units)"

    def fluid_power(self, flow: str, head: str) -> str:
        return f"throttling_power({flow},{head},used_sg,1,units)"

    def kilowatts(self, shaft_power: str) -> str:
        return f"motor_kw({shaft_power},used_motor_efficiency,units)"

    def cost(self, case: str) -> str:
        return f"annual_cost({case}_shaft_power,price,used_hours,used_motor_efficiency,units)"


def pages(calls: ValveCalls | None = None) -> list[Page]:
    calls, example = calls or ValveCalls(), "The example is a boiler feedwater valve, half open."
    page = tool_page("Valve tool", "Valve tool", (44, 14, 14, 14, 12), example, calls.note)
    find = Entry("flow", "input", name="unknown", rule=Rule(("flow", "Cv", "drop")))
    input_block(
        page,
        "Inputs",
        [
            ["Find (its own input is not used)", find, ""],
            input_row("Specific gravity", "sg", 0.931, kinds.SG),
            input_row("Cv at this opening", "cv", 38, kinds.CV),
            input_row("Cv wide open, for the allowed deviation", "rated_cv", 165, kinds.CV),
            input_row("Flow", "flow", None, kinds.FLOW),
            input_row("Upstream gauge", "upstream_pressure", 1550, _READING),
            input_row("Downstream gauge (not used to find the drop)", "downstream_pressure", 1100, _READING),
            input_row("Upstream gauge's elevation", "upstream_elevation", 0, kinds.ELEVATION),
            input_row("Downstream gauge's elevation", "downstream_elevation", 50, kinds.ELEVATION),
            input_row("Upstream pipe bore", "upstream_bore", 4, kinds.DIAMETER),
            input_row("Valve size", "valve_bore", 4, kinds.DIAMETER),
            input_row("Downstream pipe bore", "downstream_bore", 4, kinds.DIAMETER),
            input_row("Share of the year in operation", "operating_fraction", 100, kinds.FRACTION),
            input_row("Price of a kWh", "price", 0.05, kinds.MONEY),
            input_row("Pump efficiency", "efficiency", 85, kinds.EFFICIENCY),
            input_row("Motor efficiency", "motor_efficiency", 96, kinds.EFFICIENCY),
        ],
    )
    page.row += 1
    _working(page, calls)
    page.row += 1
    _results(page, calls)
    page.row += 1
    page.across(
        "For turbulent flow that is not choked, with no other loss between the gauges. The low and high columns move Cv"
        " by its allowed deviation; when Cv is the unknown they are blank.",
        "note",
    )
    return [page]


def _working(page: Page, calls: ValveCalls) -> None:
    """What all three columns of results share is worked out once, since each call to Python takes its time."""
    number, gauges = calls.number, calls.gauge_head()
    rise = f"{number('downstream_elevation', 'elevation')}-{number('upstream_elevation', 'elevation')}"
    installed = f'IF(unknown="Cv",{calls.cv("given_flow", "gauge_head*pressure_per_head")},"")'
    found_cv = f"1/SQRT(1/installed_cv^2+1-1/{calls.fp('1')}^2)"
    velocities = (
        (
            f"Velocity of a unit of flow, {where}",
            f"{where}_per_flow",
            calls.velocity_per_flow(f"{where}_bore"),
            kinds.VELOCITY,
        )
        for where in ("upstream", "valve", "downstream")
    )
    page.add(heading("Working", 3))
    for label, name, formula, kind in (
        ("Specific gravity", "used_sg", number("sg", "sg"), kinds.SG),
        ("Pressure of a unit of head", "pressure_per_head", calls.pressure_per_head(), kinds.DROP),
        ("Head of a unit of velocity", "head_per_velocity", calls.head_per_velocity(), kinds.HEAD),
        *velocities,
        ("K at a Cv of 1", "k_at_unit_cv", calls.k_at_unit_cv(), kinds.NUMBER),
        ("Downstream bore", "used_downstream_bore", number("downstream_bore", "diameter"), kinds.DIAMETER),
        ("Pump efficiency", "used_efficiency", number("efficiency", "efficiency"), kinds.EFFICIENCY),
        ("Motor efficiency", "used_motor_efficiency", number("motor_efficiency", "efficiency"), kinds.EFFICIENCY),
        ("Running time a year", "used_hours", f"8760*{number('operating_fraction', 'efficiency')}", kinds.HOURS),
        ("Rise from gauge to gauge", "gauge_rise", rise, kinds.ELEVATION),
        ("Fall in pressure and elevation head", "gauge_head", f'IF(unknown="drop","",{gauges})', kinds.HEAD),
        ("Flow, as given", "given_flow", f'IF(unknown="flow","",{number("flow", "flow", "used_sg")})', kinds.FLOW),
        ("Cv with the reducers", "installed_cv", installed, kinds.CV),
        (
            "Cv",
            "used_cv",
            f'IF(unknown="Cv",{found_cv},IF(OR(unknown="flow",unknown="drop"),{number("cv", "number")},NA()))',
            kinds.CV,
        ),
        (
            "Allowed deviation of Cv",
            "deviation",
            f'IF(OR(rated_cv="",unknown="Cv"),"",{calls.deviation()})',
            kinds.RATE,
        ),
    ):
        page.add(label, result(formula, kind, name, "" if kind.percent else FINE), "" if kind.percent else unit(kind))


def _rows(calls: ValveCalls, case: str) -> list[tuple[str, str, str, Kind, str]]:
    """For the nominal, low or high Cv: each row's label, key, formula, kind and digits."""
    moving = f"+({case}_upstream_velocity^2-{case}_downstream_velocity^2)*head_per_velocity"
    by_gauges = calls.flow_from_gauges(f"{case}_cv", f"{case}_fp")
    return [
        ("Piping geometry factor Fp", "fp", calls.fp(f"{case}_cv"), kinds.NUMBER, "0.000"),
        ("Flow", "flow", f'IF(unknown="flow",{by_gauges},given_flow)', kinds.FLOW, ""),
        (
            "Pressure drop, at one elevation",
            "drop",
            calls.drop(f"{case}_flow", f"{case}_cv", f"{case}_fp"),
            kinds.DROP,
            "",
        ),
        ("Difference of the gauges", "gauges", f"{case}_drop+gauge_rise*pressure_per_head", kinds.DROP, ""),
        ("Upstream velocity", "upstream_velocity", f"{case}_flow*upstream_per_flow", kinds.VELOCITY, ""),
        ("Velocity in the valve's bore", "velocity", f"{case}_flow*valve_per_flow", kinds.VELOCITY, ""),
        ("Downstream velocity", "downstream_velocity", f"{case}_flow*downstream_per_flow", kinds.VELOCITY, ""),
        ("Head loss", "head_loss", f"{case}_drop/pressure_per_head{moving}", kinds.HEAD, ""),
        ("K of the valve", "valve_k", f"k_at_unit_cv/{case}_cv^2", kinds.NUMBER, FINE),
        ("K of the reducer and expander", "fittings_k", f"ROUND({case}_total_k-{case}_valve_k,9)", kinds.NUMBER, FINE),
        ("K in all", "total_k", f"{case}_head_loss/({case}_velocity^2*head_per_velocity)", kinds.NUMBER, FINE),
        (
            "Power lost in the liquid",
            "fluid_power",
            calls.fluid_power(f"{case}_flow", f"{case}_head_loss"),
            kinds.POWER,
            "",
        ),
        (
            "Shaft power that it costs",
            "shaft_power",
            f"{case}_fluid_power/used_efficiency",
            kinds.POWER,
            "",
        ),
        (
            "Electric power that it costs",
            "kilowatts",
            calls.kilowatts(f"{case}_shaft_power"),
            kinds.KILOWATTS,
            "",
        ),
        (
            "Cost a year",
            "cost",
            calls.cost(case),
            kinds.MONEY,
            WHOLE,
        ),
    ]


def _results(page: Page, calls: ValveCalls) -> None:
    cases = {"nominal": "used_cv", "low": "used_cv*(1-deviation)", "high": "used_cv*(1+deviation)"}
    page.add(heading("Results"), *(column_head(f"{case.capitalize()} Cv") for case in cases), heading(""))
    cvs = [
        result(formula if case == "nominal" else f'IF(deviation="","",{formula})', name=f"{case}_cv")
        for case, formula in cases.items()
    ]
    page.add("Cv", *cvs, None)
    for same in zip(*(_rows(calls, case) for case in cases), strict=True):
        label, key, _, kind, digits = same[0]
        bold = key in ("flow", "cost")
        cells = [
            result(blank_without(formula, f"{case}_cv"), kind, f"{case}_{key}", digits, bold)
            for case, (_, _, formula, _, _) in zip(cases, same, strict=True)
        ]
        page.add(Entry(label, "sum" if bold else "text"), *cells, unit(kind))
