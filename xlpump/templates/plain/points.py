"""The points at which the pumps are judged: each duty and operating point, at the corners of the vessels' ranges."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from xlpump.circuit.model.machines import NEAR_DUTY
from xlpump.circuit.solving.solver import TYPICAL_RISE_TO_SHUTOFF
from xlpump.hydraulics import suction
from xlpump.readers import schema
from xlpump.templates.live.book import SIDES
from xlpump.templates.live.working import given_or, text
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.crossing import FEWER, ON_WATER, add_scan, add_trials
from xlpump.templates.plain.curves import VISCOUS, of_pump, read_curve, read_head, read_power
from xlpump.templates.plain.friction import SCAN_STEPS, STEPS_TO_RATED, TRIALS, Friction, add_place, between_steps
from xlpump.templates.plain.steps import Grid, Steps

PASS, OPEN, WARN, FAIL = range(4)  # how grave a finding is
OPERATING, FAR_PAST = "operating", 9


class Corner(NamedTuple):
    """Each of the first three is low, normal or high."""

    level: str
    pressure: str
    discharge: str
    words: str


_CORNERS = {
    "normal": Corner("normal", "normal", "normal", "normal levels"),
    "most": Corner("low", "low", "high", "lowest suction, highest discharge"),
    "low": Corner("low", "low", "low", "lowest suction and discharge"),
    "level": Corner("low", "normal", "low", "lowest suction level and discharge"),
    "least": Corner("high", "normal", "low", "highest suction level, lowest discharge"),
    "relief": Corner("high", "high", "low", "highest suction, lowest discharge"),
    "low_relief": Corner("low", "high", "low", "highest suction pressure, lowest level"),
}


class Point(NamedTuple):
    flow: str  # a duty's name, or OPERATING
    corner: str
    fewer: int = 0  # the pumps that are left running, if not all

    @property
    def is_firm(self) -> bool:
        """The pumps are bought to work there. What fails elsewhere is a warning."""
        return not self.fewer and _CORNERS[self.corner].pressure != "high"

    def label(self, with_corner: bool = True) -> str:
        flow = "Operating point" if self.flow == OPERATING else f"{self.flow.capitalize()} flow"
        corner = f", {_CORNERS[self.corner].words}" if with_corner else ""
        return flow + corner + (f", {self.fewer} running" if self.fewer else "")


_DUTIES = ("rated", "normal", "minimum")
SHOWN = {
    "rated": Point("rated", "most"),
    "normal": Point("normal", "normal"),
    "minimum": Point("minimum", "normal"),
    "operating_point": Point(OPERATING, "normal"),
}
_WITH_ALL = (
    *SHOWN.values(),
    *(Point(each, "most") for each in _DUTIES),
    *(Point(OPERATING, each) for each in _CORNERS),
)
_WITH_FEWER = (
    *(Point(each, "low") for each in _DUTIES),
    *(Point(each, "least") for each in _DUTIES[:2]),
    *(Point(OPERATING, each) for each in ("most", "low", "least", "relief")),
)
POINTS = list(dict.fromkeys((*_WITH_ALL, *(each._replace(fewer=count) for count in FEWER for each in _WITH_FEWER))))


def _each(formula: Callable[[Point], str]) -> list[str]:
    return [formula(point) for point in POINTS]


def _by_kind(of_a_duty: str, of_an_operating_point: str) -> list[str]:
    return _each(lambda point: of_an_operating_point if point.flow == OPERATING else of_a_duty)


def _corners(book: PlainBook, sheet: Steps) -> Grid:
    def end(side: str, key: str, which: str) -> str:
        normal = f"{side}_normal_{'kPa' if key == 'pressure' else 'm'}"
        name = f"{side}_{'min' if which == 'low' else 'max'}_{key}"
        typed = book.working.number(name, key, f"{name}_unit")
        return normal if which == "normal" else f'IF({normal}="","",{given_or(typed, normal)})'

    corners = _CORNERS.values()
    grid = sheet.table("The corners of the vessels' ranges", [each.words.capitalize() for each in corners])
    grid.column("z1", "Z1, m", [end("suction", "elevation", each.level) for each in corners])
    grid.column("p1", "P1, kPa abs", [end("suction", "pressure", each.pressure) for each in corners])
    grid.column("z2", "Z2, m", [end("discharge", "elevation", each.discharge) for each in corners])
    grid.column("p2", "P2, kPa abs", [end("discharge", "pressure", each.discharge) for each in corners])
    ranges = [f"MAX({cells})>MIN({cells})" for cells in (grid.area(key).cells for key in ("z1", "p1", "z2", "p2"))]
    fixed = "+".join(f"{side}_fixed_m" for side in SIDES)
    grid.column("static", "Static head and fixed drops, m", "({p2}-{p1})/kPa_per_m+{z2}-{z1}+" + fixed)
    grid.column("inlet", "At the inlet with no flow, kPa abs", "{p1}+{z1}*kPa_per_m", "corner_inlets")
    grid.column("at_rest", "NPSHA with no flow, m", "IF(is_boiling,0,({p1}-vapor_kPa)/kPa_per_m)+{z1}-suction_fixed_m")
    uncooled = "IF(is_boiling,MAX(0,MIN(named_vapor_pressure,suction_normal_kPa)-{p1})/kPa_per_m,0)"
    grid.column("uncooled", "Lost until a boiling liquid cools, m", uncooled)
    sheet.add("has_ranges", "A level or a pressure has a range", f"OR({','.join(ranges)})")
    for name, key, corner in (
        ("normal_static_m", "static", "normal"),
        ("most_static_m", "static", "most"),
        ("least_static_m", "static", "least"),
        ("lowest_at_rest_m", "at_rest", "most"),
    ):
        sheet.page.ranges[name] = grid.area(key, range(at := list(_CORNERS).index(corner), at + 1))
    return grid


def _stated(book: PlainBook, sheet: Steps, friction: Friction) -> None:
    add, working = sheet.add, book.working
    sheet.heading("The duty, and what is stated of the pump")
    minimum = working.of_field("flow_minimum", schema.FLOW["minimum"])
    add("delivered_minimum_m3h", "Minimum flow", working.unless_stopped(minimum), "m³/h")
    add("rated_needed_m", "Head at rated flow", f"most_static_m+{friction.at('rated')}", "m")
    add("has_system", "The system's head is known", "ISNUMBER(rated_needed_m)")
    add(
        "stated_from_m3h",
        "Stated figures hold for one pump from",
        f"{1 - NEAR_DUTY}*delivered_normal_m3h/paths",
        "m³/h",
    )
    add("stated_to_m3h", "    up to", f"{1 + NEAR_DUTY}*delivered_rated_m3h/paths", "m³/h")
    add("stated_efficiency", "Stated efficiency", of_pump(book, "efficiency"))
    add("stated_npshr_m", "Stated NPSHR", of_pump(book, "npshr"), "m")
    allowance = working.of_field("suction_npsh_allowance", schema.SUCTION["npsh_allowance"])
    add("allowance_m", "NPSH allowance", given_or(allowance, "0"), "m")
    working.table("npsh_margins", [[name.replace("_", " "), *each] for name, each in suction.NPSH_MARGINS.items()])
    service = 'IF(limits_npsh_service="","chemical",SUBSTITUTE(limits_npsh_service,"_"," "))'
    for column, (key, unit) in enumerate((("npsh_ratio", ""), ("npsh_difference", "m")), 2):
        typed = working.of_field(f"limits_{key}", of := schema.LIMITS[key])
        add(f"least_{key}", of.label, given_or(typed, f"VLOOKUP({service},npsh_margins,{column},0)"), unit)
    over = "N(named_vapor_pressure)-N(vapor_kPa)"
    contradicts = f"IF(AND(NOT(is_boiling),{over}>MAX(0.2*N(named_vapor_pressure),3)),({over})/kPa_per_m,0)"
    add("contradiction_m", "By its name it boils sooner than is typed, by", contradicts, "m")
    rises = "INDEX(npshr_chords,MAX(1,COUNT(npshr_chords)))+0>=0"
    add(
        "last_npshr_m",
        "The last NPSHR of a curve that is rising there",
        f'IF({rises},INDEX(npshr_a,MAX(1,COUNT(npshr_a))),"")',
        "m",
    )
    add("assumed_rise", "Assumed rise to shutoff", of_pump(book, "rise_to_shutoff"))
    add("typical_rise", "    or else a typical one", given_or("assumed_rise", str(TYPICAL_RISE_TO_SHUTOFF)))
    top = sheet.page.row
    for step in range(STEPS_TO_RATED + 1, STEPS_TO_RATED + 5):
        share = step / STEPS_TO_RATED
        lifts = f'IF(curve_holds,"",rated_needed_m*(1+typical_rise*(1-{share}^2))-{friction.at(step)})'
        add("", f"With no curve, the static head that takes it to {share:.0%}", lifts, "m")
    sheet.page.ranges["typical_statics"] = sheet.page.area((top, 2), (sheet.page.row - 1, 2))


def _flows(grid: Grid, corners: Grid, friction: Friction) -> None:
    def of_corner(key: str) -> list[str]:
        return _each(lambda point: corners.own(key, list(_CORNERS).index(point.corner)))

    def lifted(point: Point) -> str:
        return f"most_static_{point.fewer}" if point.fewer else "most_static"

    def step(point: Point) -> str:
        found = f'IF(AND(curve_holds,has_system),IFERROR(MATCH({{static}},{lifted(point)},-1),0),"")'
        return found if point.flow == OPERATING else ""

    def part(point: Point) -> str:
        here, after = (f"INDEX({lifted(point)},{{step}}+{n})" for n in (0, 1))
        return f'IF({{step}}>0,({here}-{{static}})/({here}-{after}),"")' if point.flow == OPERATING else ""

    def flow(point: Point) -> str:
        """With no curve, the rated flow stands in for an operating point."""
        if point.flow != OPERATING:
            return f"delivered_{point.flow}_m3h/{{count}}"
        near = 'IF({step}=0,"",SQRT((1-{part})*INDEX(scan_each,{step})^2+{part}*INDEX(scan_each,{step}+1)^2))'
        near = "operating_each_m3h+0" if point == SHOWN["operating_point"] else near
        return f"IF(curve_holds,IF({{step}}+0>{SCAN_STEPS},last_m3h,{near}),delivered_rated_m3h/paths)"

    def loss(key: str) -> list[str]:
        def at(point: Point) -> str:
            near = between_steps("total", f"scan_{key}")
            if point == SHOWN["operating_point"]:
                return f'IF(operating_each_m3h="",{near},{friction.at(f"trial{TRIALS}", key)})'
            return near if point.flow == OPERATING else friction.at(point.flow, key)

        return _each(at)

    counts = _each(
        lambda p: (
            f'IF(AND(paths>{p.fewer},curve_holds,has_system),{p.fewer},"")' if p.fewer else 'IF(is_stopped,"",paths)'
        )
    )
    grid.column("count", "Pumps side by side", counts, digits="0")
    for key, title in (
        ("static", "Static head, m"),
        ("inlet", "Inlet at rest, kPa abs"),
        ("at_rest", "NPSHA at rest, m"),
        ("uncooled", "Until it cools, m"),
    ):
        grid.column(key, title, of_corner(key))
    grid.column("step", "Last row with head to spare", _each(step), digits="0")
    grid.column("part", "Share of the way to the next", _each(part))
    grid.column("flow", "Flow of one, m³/h", _each(flow))
    grid.column("total", "Flow of all, m³/h", "{flow}*{count}")
    add_place(grid, "total", "{total}")
    grid.column("suction", "Suction loss, m", loss("suction"))
    grid.column("loss", "All loss, m", loss("loss"))
    grid.column("needed", "System's head, m", "{static}+{loss}")
    grid.column("water_flow", "Flow on water, m³/h", ON_WATER)
    read_head(grid)
    grid.column("head", "Head of one, m", "IF(curve_holds,{given},{needed}/in_a_row)")
    spare = "IF(ABS({given}*in_a_row/{needed}-1)<10^-6,0,{given}*in_a_row-{needed})"
    grid.column("spare", "Head to spare, m", _by_kind(spare, ""))

    def applies(point: Point) -> str:
        """A valve holds the pumps back from their operating point, if they meet the rated duty."""
        if point.flow != OPERATING:
            return "IFERROR(AND(is_held,{spare}+0>=0),FALSE)" if point.fewer else "ISNUMBER({flow})"
        rated = next(at for at, each in enumerate(POINTS) if (each.flow, each.fewer) == ("rated", point.fewer))
        meets = f"{grid.own('given', rated)}*in_a_row*1.000001>={{static}}+{friction.at('rated')}"
        return f"AND(ISNUMBER({{flow}}),NOT(IFERROR(AND(is_held,{meets}),FALSE)))"

    grid.column("applies", "The pumps run here", _each(applies))
    past = f"CHOOSE(1+SUMPRODUCT(--({{static}}<typical_statics)),1,1.1,1.15,1.2,{FAR_PAST})"
    grid.column(
        "share",
        "With no curve, most share of rated flow",
        _by_kind("1", f"IF(OR(curve_holds,is_held,NOT(has_system)),1,{past})"),
        "point_shares",
    )
    grid.column("runs_out", "Off the curve's end", f"N({{step}})>{SCAN_STEPS}")
    grid.column("stalls", "No crossing", "AND(ISNUMBER({step}),{step}=0)", "point_stalls")
    grid.column(
        "is_lost",
        "Its flow is not known",
        f'OR(AND(ISNUMBER({{step}}),{{flow}}="",OR(NOT({{stalls}}),N(first_m3h)>0)),{{share}}={FAR_PAST})',
    )
    grid.column("is_open", "or is beyond the curve", "OR({is_lost},AND({runs_out},{applies}))", "point_is_open")
    grid.column(
        "is_stated", "Stated figures hold", "IFERROR(AND({flow}+0>=stated_from_m3h,{flow}<=stated_to_m3h),FALSE)"
    )


def _power(grid: Grid) -> None:
    read_power(grid)
    grid.column(
        "by_stated",
        "Power by the stated efficiency, kW",
        'IF({head}>0,{flow}/3600*{head}*kPa_per_m/stated_efficiency,"")',
    )
    worse = "IF(AND({is_stated},ISNUMBER({by_stated})),MAX({by_stated},{curve_power}),{curve_power})"
    short = "*IF(N({spare})<0,{needed}/in_a_row/{given},1)"
    grid.column("power", "Power of one, for the head needed, kW", worse + short)
    worse = (
        "IF(AND({is_stated},ISNUMBER(stated_efficiency)),MIN(stated_efficiency,{curve_efficiency}),{curve_efficiency})"
    )
    grid.column("efficiency", "Efficiency", worse)
    grid.column("brake_power", "Power of all, kW", "{power}*{count}*in_a_row")
    grid.column("load", "Motor's load, kW", f'IF({{applies}},{given_or("{power}", "{by_stated}")},"")', "point_loads")
    beyond = 'AND({applies},{curve_power}="",N({flow})>stated_to_m3h)'
    grid.column("beyond_power", "Beyond its known power", beyond, "point_beyond_power")


def _needs(npshr: str) -> str:
    return f"MAX({npshr}*least_npsh_ratio,{npshr}+least_npsh_difference)"


def _npsh(grid: Grid) -> None:
    grid.column("npsha", "NPSHA, m", "{at_rest}-{suction}")
    grid.column("have", "less its allowance, m", 'IF({applies},{npsha}-allowance_m,"")')
    grid.column("on_curve", "Flow, for NPSHR", 'IF(curve_holds,{flow},"")')
    read_curve(grid, "npshr", "on_curve")
    worse = "IF(AND({is_stated},ISNUMBER(stated_npshr_m)),MAX(stated_npshr_m,{npshr_read}),{npshr_read})"
    grid.column("npshr", "NPSHR, m", worse)
    grid.column(
        "taken", "or the most that it can be, m", 'IF(AND({npshr}="",{flow}<stated_from_m3h),stated_npshr_m,{npshr})'
    )
    past_curve = "IF(N({on_curve})>N(npshr_to)*1.000000001,N(last_npshr_m),0)"
    grid.column("least", "or the least, m", "MAX(IF({flow}+0>stated_to_m3h,N(stated_npshr_m),0)," + past_curve + ")")
    grid.column("need", "NPSHA needed, m", _needs("MAX({taken},{least})"))
    grid.column("room", "Room, m", "{have}-contradiction_m-{need}")
    beyond = 'AND({npshr_read}="",{least}>0,OR({flow}>stated_to_m3h,{npshr}=""))'
    grid.column("beyond_npshr", "Beyond its known NPSHR", beyond)
    is_viscous = f'pump1_viscosity_correction<>"no",stated_npshr_m="",N(kinematic_cSt)>{VISCOUS}'
    grid.column(
        "viscous",
        "Viscous, with no room for twice the NPSHR",
        f"AND({is_viscous},ISNUMBER({{npshr}}),{_needs('2*N({npshr})')}>{{have}})",
    )
    grid.column(
        "unsure", "NPSHR not known where it runs", f'OR({{taken}}="",{_needs("N({npshr})*{share}^2")}>{{have}})'
    )
    warns = "OR({beyond_npshr},{viscous},{room}<{uncooled})"
    judged = _each(
        lambda p: f"IF({{room}}+0<0,{FAIL if p.is_firm else WARN},IF({warns},{WARN},IF({{unsure}},{OPEN},{PASS})))"
    )
    grid.column("npsh_finding", "NPSH: 0 pass, 1 open, 2 warn, 3 fail", judged, "point_npsh_findings", "0")
    grid.column("npsh_rank", "The same, with the room", "100000*{npsh_finding}-{room}", "point_npsh_ranks")


def _extremes(grid: Grid) -> None:
    """Each column has a figure only at the points that count for it."""

    def only(holds: Callable[[Point], bool], formula: str) -> list[str]:
        return _each(lambda point: formula if holds(point) else "")

    def is_working(point: Point) -> bool:
        return _CORNERS[point.corner].pressure != "high"

    least = 'IF({applies},{flow},IF(AND({stalls},first_m3h=0),0,""))'
    for name, title, formulas in (
        ("working_npsha", "NPSHA, but for relief", only(is_working, "{have}")),
        ("working_power", "Power, but for relief", only(is_working, 'IF({applies},{brake_power},"")')),
        ("firm_load", "Load, where it is bought for", only(lambda p: p.is_firm, "{load}")),
        ("firm_flow", "Flow there", only(lambda p: p.is_firm, 'IF({applies},{total},"")')),
        ("firm_is_lost", "Flow not known there", only(lambda p: p.is_firm, "{is_lost}")),
        ("firm_runs_out", "Off the curve there", only(lambda p: p.is_firm, "{runs_out}")),
        (
            "runout_static",
            "Static head, where it does run off",
            only(lambda p: p.is_firm, 'IF(AND({runs_out},{applies}),{static},"")'),
        ),
        ("firm_least_flow", "Flow of one there, or none", only(lambda p: p.is_firm, least)),
        ("any_least_flow", "The same, anywhere", _each(lambda _: least)),
        ("any_runs_out", "Off the curve anywhere", _each(lambda _: "{runs_out}")),
        ("crossing_flow", "Flow of one at a crossing", _by_kind("", 'IF(curve_holds,{flow},"")')),
    ):
        grid.column(name, title, formulas, f"point_{name}")


class Points:
    def __init__(self, book: PlainBook, friction: Friction) -> None:
        about = "Where the pumps run, and what they do there, in SI. The Rules sheet judges it."
        self.sheet = sheet = Steps("Operating point", about, 70)
        add_trials(sheet, friction)
        _stated(book, sheet, friction)
        corners = _corners(book, sheet)
        self.grid = sheet.table("The points that are judged", [each.label() for each in POINTS], only_with="count")
        _flows(self.grid, corners, friction)
        _power(self.grid)
        _npsh(self.grid)
        _extremes(self.grid)
        words = _each(lambda point: f"IF(has_ranges,{text(point.label())},{text(point.label(False))})")
        self.grid.column("words", "In words", words, "point_labels")
        self.scan = add_scan(sheet, friction)

    def at(self, point: str | Point, key: str) -> str:
        return self.grid.cell(key, POINTS.index(SHOWN[point] if isinstance(point, str) else point))
