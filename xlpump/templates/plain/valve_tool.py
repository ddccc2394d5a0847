"""The valve tool's equations in Excel's own formulas. Its plain numbers follow the units switch."""

from xlpump.hydraulics import valves
from xlpump.hydraulics.constants import FOOT, GPM, HORSEPOWER, HOUR, INCH, PSI, STANDARD_ATMOSPHERE, WATER_DENSITY, G
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.templates.live.working import or_blank
from xlpump.templates.tools import valve_tool

_CONSTANTS = {
    "m3s_per_flow": ("A unit of flow, in m³/s", GPM, 1 / HOUR),
    "Pa_per_pressure": ("A unit of pressure, in Pa", PSI, 1000),
    "m_per_head": ("A unit of head, in m", FOOT, 1),
    "m_per_bore": ("A unit of bore, in m", INCH, 0.001),
    "W_per_power": ("A unit of power, in W", HORSEPOWER, 1000),
    "m3s_per_gpm": ("A US gallon a minute, in m³/s", GPM, GPM),
    "Pa_per_psi": ("A pound to the square inch, in Pa", PSI, PSI),
    "gravity": ("Gravity, in m/s²", G, G),
    "water_density": ("Water at 60 °F, in kg/m³", WATER_DENSITY, WATER_DENSITY),
}
_BY_GAUGES = 'unknown<>"drop"'
_VACUUM = f"{-STANDARD_ATMOSPHERE:g}/Pa_per_pressure"
# Each input: when it is used, what else it must be, and the words for that.
_INPUTS = {
    "sg": ("TRUE", "AND(sg>=0.05,sg<=25)", "It must be from 0.05 to 25"),
    "cv": ('unknown<>"Cv"', "cv>0", "It must be above zero"),
    "rated_cv": (
        'AND(rated_cv<>"",unknown<>"Cv")',
        "AND(N(cv)<=rated_cv,N(cv)>=0.02*rated_cv)",
        "Cv must be 2 to 100 % of it",
    ),
    "flow": ('unknown<>"flow"', "flow>0", "It must be above zero"),
    "upstream_pressure": (_BY_GAUGES, f"upstream_pressure>={_VACUUM}", "It is below a full vacuum"),
    "downstream_pressure": (_BY_GAUGES, f"downstream_pressure>={_VACUUM}", "It is below a full vacuum"),
    "upstream_elevation": ("TRUE", "TRUE", ""),
    "downstream_elevation": ("TRUE", "TRUE", ""),
    "upstream_bore": ("TRUE", "upstream_bore>=N(valve_bore)", "The valve is larger than its pipe"),
    "valve_bore": ("TRUE", "valve_bore>0", "It must be above zero"),
    "downstream_bore": ("TRUE", "downstream_bore>=N(valve_bore)", "The valve is larger than its pipe"),
    "operating_fraction": ("TRUE", "AND(operating_fraction>0,operating_fraction<=100)", "It must be up to 100 %"),
    "price": ("TRUE", "price>=0", "It can't be negative"),
    "efficiency": ("TRUE", "AND(efficiency>0,efficiency<=100)", "It must be up to 100 %"),
    "motor_efficiency": ("TRUE", "AND(motor_efficiency>0,motor_efficiency<=100)", "It must be up to 100 %"),
}
_REASONS = 4  # their column


class _Plain(valve_tool.ValveCalls):
    """An input with a reason beside it is an error to every formula, and so leaves a blank."""

    note = (
        "Type plain numbers in the shaded cells. This edition needs no add-in. The units switch changes the labels, the"
        " results and the meaning of the numbers. It does not convert those already typed."
    )

    def number(self, name: str, quantity: str, sg: str = '""') -> str:
        number = f"IF({name}>1,{name}/100,{name})" if quantity == "efficiency" else name
        return f'IF({name}_slip="",{number},NA())'

    def gauge_head(self) -> str:
        up, down = (self.number(f"{end}_pressure", "") for end in ("upstream", "downstream"))
        return f"({up}-{down})/pressure_per_head-gauge_rise"

    def pressure_per_head(self) -> str:
        return "used_sg*water_density*gravity*m_per_head/Pa_per_pressure"

    def head_per_velocity(self) -> str:
        return "m_per_head/(2*gravity)"

    def velocity_per_flow(self, bore: str) -> str:
        return f"m3s_per_flow/(PI()/4*({self.number(bore, '')}*m_per_bore)^2)/m_per_head"

    def k_at_unit_cv(self) -> str:
        """890.3 d⁴, in inches."""
        return f"{float(valves.k_from_cv(1.0, INCH)):.12g}*({self.number('valve_bore', '')}*m_per_bore/{INCH})^4"

    def cv(self, flow: str, drop: str) -> str:
        return f"{flow}*m3s_per_flow/m3s_per_gpm*SQRT(used_sg/({drop}*Pa_per_pressure/Pa_per_psi))"

    def fp(self, cv: str) -> str:
        return f"(1/SQRT(1+reducers_k*{cv}^2/k_at_unit_cv))"

    def deviation(self) -> str:
        return f"0.1*({self.number('rated_cv', '')}/used_cv)^0.2"

    def flow_from_gauges(self, cv: str, fp: str) -> str:
        return (
            f"{fp}*{cv}*SQRT(gauge_head*pressure_per_head*Pa_per_pressure/Pa_per_psi/used_sg)*m3s_per_gpm/m3s_per_flow"
        )

    def drop(self, flow: str, cv: str, fp: str) -> str:
        return f"used_sg*({flow}*m3s_per_flow/m3s_per_gpm/({fp}*{cv}))^2*Pa_per_psi/Pa_per_pressure"

    def fluid_power(self, flow: str, head: str) -> str:
        return f'IF({head}+0<0,"",{flow}*m3s_per_flow*{head}*pressure_per_head*Pa_per_pressure/W_per_power)'

    def kilowatts(self, shaft_power: str) -> str:
        return f"{shaft_power}*W_per_power/1000/used_motor_efficiency"

    def cost(self, case: str) -> str:
        return f"{case}_kilowatts*used_hours*{self.number('price', '')}"


def _reasons(page: Page) -> None:
    rows = {entry.name: row for (row, _), entry in page.entries.items() if entry.name}

    def beside(name: str, formula: str, own_name: str = "") -> None:
        page.entries[rows[name], _REASONS] = Entry(None, "alert", formula, own_name, span=2, lines=1)

    for name, (is_used, is_sound, words) in _INPUTS.items():
        slip = f'IF(ISNUMBER({name}),IF({is_sound},"","{words}"),"Type a number")'
        beside(name, f'IF({is_used},{slip},"")', f"{name}_slip")
    beside("unknown", 'IF(OR(unknown="flow",unknown="Cv",unknown="drop"),"","Pick flow, Cv or drop")')
    beside("units", 'IF(OR(units="US",units="SI"),"","Pick US or SI")')
    beside("gauge_head", 'IF(N(gauge_head)<0,"They show flow the other way","")')
    beside("used_cv", 'IF(AND(used_cv="",ISNUMBER(installed_cv)),"No Cv of this size passes that","")')
    page.entries[rows["nominal_cv"] - 2, 1] = Entry(
        None,
        "alert",
        'IF(nominal_cost="","Some results are blank. The reason is in red above.","")',
        span=len(page.widths),
        lines=1,
    )
    too_large = 'IF(AND(ISNUMBER(used_cv),ISNUMBER(reducers_k),nominal_fp=""),"Cv is too large for this size","")'
    beside("k_at_unit_cv", too_large)
    beside("gauge_rise", 'IF(N(nominal_head_loss)<0,"The head loss is negative","")')


def pages() -> list[Page]:
    (page,) = valve_tool.pages(calls := _Plain())
    for entry in page.entries.values():
        entry.formula = entry.formula and or_blank(entry.formula)
    _reasons(page)
    page.row += 1
    page.add(heading("Constants, and the reducers after ISA 75.01", 3))
    for name, (label, us, si) in _CONSTANTS.items():
        formula = f"{us:.15g}" if us == si else f'IF(units="US",{us:.15g},IF(units="SI",{si:.15g},""))'
        page.add(label, Entry(None, "number", formula, name, "General"))
    for name, end in (("inlet_ratio", "upstream"), ("outlet_ratio", "downstream")):
        ratio = f"({calls.number('valve_bore', '')}/{calls.number(f'{end}_bore', '')})^2"
        page.add(f"(d / D)², {end}", Entry(None, "number", or_blank(ratio), name, "0.0000"))
    total = "0.5*(1-inlet_ratio)^2+(1-outlet_ratio)^2+(1-inlet_ratio^2)-(1-outlet_ratio^2)"
    page.add("Σ K of the reducer and the expander", Entry(None, "number", or_blank(total), "reducers_k", "0.0000"))
    return [page]
