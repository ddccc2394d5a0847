"""The checks that are live in a plain workbook. They follow circuit/checks, to which the tests hold them."""

from __future__ import annotations

from typing import NamedTuple

from xlpump.circuit.checks.machine import STEEPEST_RISE_TO_SHUTOFF
from xlpump.circuit.model.settings import Limits
from xlpump.circuit.solving.solver import TYPICAL_RISE_TO_SHUTOFF
from xlpump.hydraulics import power
from xlpump.hydraulics.constants import HORSEPOWER
from xlpump.hydraulics.pump import FURTHEST
from xlpump.readers import schema
from xlpump.templates.live.book import SIDES
from xlpump.templates.live.working import given_or, text
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.curves import of_pump
from xlpump.templates.plain.friction import SCAN_STEPS, Friction
from xlpump.templates.plain.pipes import PlainPipes
from xlpump.templates.plain.points import FAIL, FAR_PAST, OPEN, PASS, WARN, Point, Points
from xlpump.templates.plain.steps import Steps
from xlpump.units import Kind, kinds

_NO_CURVE_HOLDS = "The curve is not known to hold for this liquid."
_FLOW_NOT_KNOWN = "Where the pump runs is not known. See Runout and Rated duty."


class Judged(NamedTuple):
    """One check, as formulas. Its figures are in SI."""

    value: str
    limit: str
    kind: Kind
    sense: int  # 1 where more is safer
    condition: str
    finding: str  # the cell that has the place of the first of its findings that holds
    table: str  # its findings: the words of each, and in the fourth column how grave it is


Finding = tuple[str, int | str, str]


def _any(cells: str) -> str:
    return f"COUNTIF({cells},TRUE)>0"


def _where(value: str, among: str) -> str:
    return f"INDEX(point_labels,MATCH({value},{among},0))"


def _known(function: str, cells: str) -> str:
    return f'IF(COUNT({cells})=0,"",{function}({cells}))'


class Rules:
    def __init__(self, book: PlainBook, lines: PlainPipes, friction: Friction, points: Points) -> None:
        self._book, self._points = book, points
        about = "Each live check, in SI. The first of its findings that holds gives its status."
        self.sheet = Steps("Rules", about, 8)
        self.judged: dict[str, Judged] = {}
        self._doubts()
        self._npsh_margin()
        for side in SIDES:
            self._velocity(side, lines, friction)
        self._rated_duty()
        self._runout()
        self._minimum_flow()
        self._motor_load()
        self._casing_pressure()

    def _doubts(self) -> None:
        add = self.sheet.add
        self.sheet.heading("What withholds a pass")
        over = "N(named_vapor_pressure)-N(suction_normal_kPa)"
        add(
            "boils_sooner",
            "It boils well above its vessel's pressure",
            f"AND(is_boiling,{over}>MAX(0.2*N(named_vapor_pressure),3))",
        )
        unknown = 'AND(kinematic_cSt="",OR(pump1_viscosity_correction<>"no",NOT(has_system)))'
        add(
            "curve_in_doubt", "The curve may not hold for this liquid", f"AND(has_curve,OR(NOT(curve_holds),{unknown}))"
        )
        add("flow_in_doubt", "Where the pumps run is not known", _any("point_is_open"))

    def _judge(
        self, name: str, measure: tuple[str, str, Kind, int], condition: str, *findings: Finding, by_curve: bool = True
    ) -> None:
        """A finding whose test lacks a figure leaves the check open."""
        doubts = [("boils_sooner", OPEN, "The liquid boils well above its vessel's pressure. Check both.")]
        doubts += [("curve_in_doubt", OPEN, _NO_CURVE_HOLDS)] if by_curve else []
        rows = [("is_stopped", OPEN, "An input is refused."), *findings, *doubts, ("TRUE", PASS, "")]
        grid = self.sheet.table("    its findings", [words or "It passes." for _, _, words in rows])
        self.sheet.page.heights[self.sheet.page.row - len(rows) - 1] = 26
        grid.column("holds", "It holds", [holds for holds, _, _ in rows])
        grid.column("counts", "It counts", 'IF({holds}="",1,IF({holds},1,0))', f"{name}_holds", "0")
        gravities = [f'IF({{holds}}="",{OPEN},{gravity})' for _, gravity, _ in rows]
        grid.column("gravity", "0 pass, 1 open, 2 warn, 3 fail", gravities, digits="0")
        area = grid.area("holds", through="gravity")
        self.sheet.page.ranges[f"{name}_findings"] = self.sheet.page.area((area.first[0], 1), area.last)
        first = self.sheet.add("", "The first that holds", f"MATCH(1,{name}_holds,0)")
        self.judged[name] = Judged(*measure, condition, first, f"{name}_findings")

    def _npsh_margin(self) -> None:
        add, grid = self.sheet.add, self._points.grid
        self.sheet.heading("NPSH margin")
        add("npsh_point", "The point that governs", "MATCH(MAX(point_npsh_ranks),point_npsh_ranks,0)")
        have, need, taken, beyond, viscous = (
            f"INDEX({grid.area(key)},npsh_point+0)" for key in ("have", "need", "taken", "beyond_npshr", "viscous")
        )
        add("npsh_have_m", "NPSHA there, less its allowance", f"{have}-contradiction_m", "m")
        add("npsh_finding", "Its finding", _known("MAX", "point_npsh_findings"))
        add("npsh_need_m", "NPSHA that is needed", f'IF(AND({taken}="",npsh_finding<{FAIL}),"",{need})', "m")
        self._judge(
            "npsh_margin",
            ("npsh_have_m", "npsh_need_m", kinds.HEAD, 1),
            "INDEX(point_labels,npsh_point+0)",
            ('npsh_finding=""', OPEN, "NPSHA is not calculated: an input is missing."),
            (
                f"AND(npsh_finding={FAIL},contradiction_m>0)",
                FAIL,
                "The liquid boils sooner than is typed. Check the vapor pressure.",
            ),
            (f"npsh_finding={FAIL}", FAIL, "Raise the level, cut the suction loss, or choose a lower NPSHR."),
            (f"AND(npsh_finding={WARN},{beyond})", WARN, "NPSHR is not known at so high a flow. Ask for its curve."),
            (f"AND(npsh_finding={WARN},{viscous})", WARN, "The NPSHR is that on water. Ask for it on this liquid."),
            (f"npsh_finding={WARN}", WARN, "It is short with fewer pumps, at relief, or as the pressure falls."),
            (f"npsh_finding={OPEN}", OPEN, "Ask the vendor for the NPSHR at every flow."),
            ("flow_in_doubt", OPEN, _FLOW_NOT_KNOWN),
        )

    def _velocity(self, side: str, lines: PlainPipes, friction: Friction) -> None:
        add, key = self.sheet.add, f"{side}_velocity"
        self.sheet.heading(f"{side.capitalize()} velocity")
        typed = self._book.working.of_field(f"limits_{key}", schema.LIMITS[key])
        limit = add(f"{side}_limit_m_s", "Its limit", given_or(typed, f"{getattr(Limits(), key):g}"), "m/s")
        area = add("", "Area of the narrowest pipe", f"PI()/4*(MIN({lines.across('bore_mm', side)})/1000)^2", "m²")
        value = add(f"{side}_highest_m_s", "Highest velocity", f"{_known('MAX', 'point_firm_flow')}/3600/{area}", "m/s")
        flow = add(
            f"{side}_limit_m3h", "Flow at the limit", f"MIN({limit}*{area}*3600,{FURTHEST:g}*last_m3h*paths)", "m³/h"
        )
        end, near = (self._points.scan.cell("pump", step) for step in (SCAN_STEPS, int(0.9 * SCAN_STEPS)))
        slope = add("", "Slope of the curve's last tenth", f"MIN(0,{end}-{near})/(0.1*(last_m3h-first_m3h)*paths)")
        head = add(
            "", "Head at that flow, if the curve went straight on", f"{end}+{slope}*({flow}-last_m3h*paths)", "m"
        )
        could = (
            f"IF(COUNT(point_runout_static)=0,FALSE,IFERROR({head}>MIN(point_runout_static)+{friction.at(side)},TRUE))"
        )
        self._judge(
            key,
            (value, limit, kinds.VELOCITY, -1),
            _where("MAX(point_firm_flow)", "point_firm_flow"),
            (f"{side}_pipes_typed=0", '""', "There is no such pipe."),
            (f'{value}=""', OPEN, "The flow is not known."),
            (f"{value}>{limit}", WARN, "Use a larger pipe."),
            (f"OR({_any('point_firm_is_lost')},{could})", OPEN, _FLOW_NOT_KNOWN),
        )

    def _rated_duty(self) -> None:
        add, at = self.sheet.add, self._points.at
        self.sheet.heading("Rated duty")
        spares = [
            add("", f"Head to spare at {each} flow", at(Point(each, "most"), "spare"), "m")
            for each in ("rated", "normal", "minimum")
        ]
        given = add("", "Head that the pumps give at rated flow", f"{at('rated', 'given')}*in_a_row", "m")
        self._judge(
            "rated_duty",
            (given, "rated_needed_m", kinds.HEAD, 1),
            "INDEX(point_labels,1)",
            ("NOT(has_system)", OPEN, "The head is not calculated: an input is missing."),
            ("NOT(curve_holds)", OPEN, "There is no pump curve for this liquid."),
            (
                f"COUNT({spares[0]},{spares[1]})<2",
                FAIL,
                "The duty is not on the curve. Choose a pump whose curve covers it.",
            ),
            (f"MIN({','.join(spares)})<0", FAIL, "Use a larger impeller, more speed or another pump."),
            (f'AND(delivered_minimum_m3h<>"",{spares[2]}="")', OPEN, "Ask for the curve down to the minimum flow."),
        )

    def _runout(self) -> None:
        self.sheet.heading("Runout")
        flow = self.sheet.add("", "Highest flow of one pump", _known("MAX", "point_crossing_flow"), "m³/h")
        runs_out = "The system would run the pump off the end of its curve."
        self._judge(
            "runout",
            (f'IF({_any("point_any_runs_out")},"",{flow})', "last_m3h", kinds.FLOW, -1),
            _where(flow, "point_crossing_flow"),
            (f"MAX(point_shares)={FAR_PAST}", WARN, "No valve holds the pump back. Ask the vendor for the curve."),
            ("NOT(AND(curve_holds,has_system))", OPEN, "There is no operating point without a curve and a system."),
            (f"AND({_any('point_firm_runs_out')},NOT(is_held))", FAIL, f"{runs_out} Throttle, trim or slow it."),
            (_any("point_any_runs_out"), WARN, f"{runs_out} Limit the flow."),
        )

    def _minimum_flow(self) -> None:
        add = self.sheet.add
        self.sheet.heading("Minimum flow")
        limit = add("least_allowed_m3h", "The pump's minimum", of_pump(self._book, "min_flow"), "m³/h")
        firm = add("", "Least flow of one pump, where it is bought for", _known("MIN", "point_firm_least_flow"), "m³/h")
        least = add("", "    and anywhere", _known("MIN", "point_any_least_flow"), "m³/h")
        self._judge(
            "minimum_flow",
            (least, limit, kinds.FLOW, 1),
            _where(least, "point_any_least_flow"),
            (f"COUNT({limit},{firm})<2", OPEN, "Give the flow, and the vendor's minimum flow on the Pump sheet."),
            (f"{firm}*1.000000001<{limit}", FAIL, "Provide a bypass, or more head."),
            (f"{least}*1.000000001<{limit}", WARN, "Provide a bypass."),
            (_any("point_stalls"), OPEN, "The pump's and the system's curves don't cross."),
        )

    def _motor_size(self) -> None:
        add, working = self.sheet.add, self._book.working
        for standard, unit in (("IEC", 1000), ("NEMA", HORSEPOWER)):
            sizes = power.motor_sizes(standard)
            suits = sizes / (1 + power.driver_margin(sizes)) * (1 + 1e-9)
            rows = zip(suits.tolist(), sizes.tolist(), strict=True)
            working.table(
                f"{standard}_motors", [[most / 1000, size / 1000, round(size / unit, 2)] for most, size in rows]
            )
        add("motor_standard", "Motor sizes", given_or("driver_standard", 'IF(units="US","NEMA","IEC")'))
        for name, label, column in (
            ("motor_needed_kW", "The smallest with its margin, in kW", 2),
            ("motor_size_named", "    in its standard's unit", 3),
        ):
            nema, iec = (
                f"INDEX({each}_motors,1+SUMPRODUCT(--(INDEX({each}_motors,0,1)<load_kW+0)),{column})"
                for each in ("NEMA", "IEC")
            )
            add(name, label, f'IF(motor_standard="NEMA",{nema},{iec})')

    def _motor_load(self) -> None:
        add = self.sheet.add
        self.sheet.heading("Driver load")
        rating = add(
            "rating_kW", "The motor's rating", self._book.working.of_field("driver_power", schema.DRIVER["power"]), "kW"
        )
        add(
            "curve_kW",
            "Highest power on the curve",
            f'IF(curve_holds,{_known("MAX", "scan_power,points_power")},"")',
            "kW",
        )
        lower = "delivered_normal_m3h/delivered_rated_m3h"
        assumed = f"{self._points.at('rated', 'by_stated')}*{lower}*(1+assumed_rise*(1-({lower})^2))"
        add("assumed_kW", "At normal flow on an assumed curve", f'IF(has_curve,"",{assumed})', "kW")
        add(
            "firm_kW",
            "Highest load, where it is bought for",
            _known("MAX", "curve_kW,assumed_kW,point_firm_load"),
            "kW",
        )
        add("load_kW", "    and anywhere", _known("MAX", "firm_kW,point_loads"), "kW")
        margins = ",".join(f"IF({rating}<{kw},{power.driver_margin(kw * 999.0):g}" for kw in (20, 60))
        add("suits_kW", "The load that the motor suits, with API 610's margin", f"{rating}/(1+{margins},0.1)))", "kW")
        might = "IF(curve_holds,load_kW+N(runout_kW)-N(curve_kW),load_kW*MAX(point_shares))"
        add("might_kW", "The load that it might reach", might, "kW")
        self._motor_size()
        is_off = "IFERROR(ABS(MEDIAN(scan_balance)-1)>0.05,FALSE)"
        self._judge(
            "motor_load",
            ("load_kW", rating, kinds.POWER, -1),
            f'IF(load_kW=curve_kW,"Anywhere on its curve",{_where("load_kW", "point_loads")})',
            ('load_kW=""', OPEN, "The power is not known. Give an efficiency, or its curve."),
            (
                f"AND(ISNUMBER({rating}),N(firm_kW)>{rating})",
                FAIL,
                "The motor is overloaded. Use the size on the Start sheet.",
            ),
            (f'{rating}=""', OPEN, "Give the motor's rating on the Pump sheet."),
            ("load_kW>suits_kW*1.000000001", WARN, "The margin is thin. Use the size on the Start sheet."),
            (is_off, WARN, "The power curve is over 5 % from its own efficiency. Ask the vendor."),
            (_any("point_beyond_power"), WARN, "The pump runs where its efficiency is not known."),
            (
                f"OR(might_kW>{rating},AND(curve_holds,NOT(shows_highest_power)))",
                OPEN,
                "Ask the vendor for the power up to runout.",
            ),
            ("flow_in_doubt", OPEN, _FLOW_NOT_KNOWN),
        )

    def _casing_pressure(self) -> None:
        add = self.sheet.add
        self.sheet.heading("Casing pressure")
        limit = add("casing_kPa", "Its design pressure", of_pump(self._book, "casing_design_pressure"), "kPa abs")
        add("inlet_kPa", "Highest pressure at the inlet", _known("MAX", "corner_inlets"), "kPa abs")
        head = "IF(curve_holds,MAX(points_head)*in_a_row,rated_needed_m*(1+IF(has_curve,0,N(assumed_rise))))"
        add("rise_kPa", "The most that the pumps add", f"MAX(0,{head})*kPa_per_m", "kPa")
        add("outlet_kPa", "Highest pressure at the outlet", "inlet_kPa+rise_kPa", "kPa abs")
        add(
            "shutoff_is_known",
            "The shutoff head is known",
            "IF(curve_holds,first_m3h=0,AND(NOT(has_curve),ISNUMBER(assumed_rise)))",
        )

        def over(rise: float) -> str:
            return f"AND(NOT(shutoff_is_known),inlet_kPa+rise_kPa*(1+{rise:g})>{limit})"

        self._judge(
            "casing_pressure",
            ("outlet_kPa", limit, kinds.VESSEL_PRESSURE, -1),
            text("Highest suction, and the pump's highest head"),
            ('outlet_kPa=""', OPEN, "The discharge pressure is not calculated: an input is missing."),
            (f'{limit}=""', OPEN, "Give the casing's design pressure on the Pump sheet."),
            (f"outlet_kPa>{limit}", FAIL, "Specify a stronger casing, or limit the pressure."),
            (
                over(TYPICAL_RISE_TO_SHUTOFF),
                WARN,
                "20 % more head at shutoff would be too much. Ask for the shutoff head.",
            ),
            (over(STEEPEST_RISE_TO_SHUTOFF), OPEN, "Ask the vendor for the shutoff head."),
            by_curve=False,
        )
