"""The Curves sheet: the vendor's points as smooth curves, scaled by the affinity laws and corrected for viscosity."""

from xlpump.circuit.model.machines import CORRECTION_DUE, LIKE_WATER
from xlpump.hydraulics import viscosity
from xlpump.hydraulics.constants import CENTISTOKES, WATER_DENSITY
from xlpump.hydraulics.curves import QUANTITIES
from xlpump.readers import schema
from xlpump.readers.cases.filled_forms import CURVE_FIELDS
from xlpump.templates.live.working import SG, given_or
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.steps import Grid, Steps

THIN, VISCOUS = (f"{each / CENTISTOKES:g}" for each in (LIKE_WATER, CORRECTION_DUE))
_TITLES = {"head": "Head, m", "efficiency": "Efficiency", "power": "Power, kW", "npshr": "NPSHR, m"}
_UNITS = {"flow": "flow", "head": "head", "power": "power", "npshr": "head"}
_AFFINITY = {
    "head": "*(speed_ratio*trim_ratio)^2*stage_ratio",
    "efficiency": "",
    "power": f'*(speed_ratio*trim_ratio)^3*stage_ratio/IF(pump1_viscosity_correction="no",{SG},1)',
    "npshr": "*speed_ratio^2",
}
_SPARE_POINTS, _RUNOUT_STEPS = 2, 8


def of_pump(book: PlainBook, key: str) -> str:
    """One of the pump's inputs, in SI."""
    return book.working.of_field(f"pump1_{key}", schema.PUMP[key], f"pump_{key}_unit")


def read_curve(grid: Grid, quantity: str, flow: str) -> None:
    """Columns that end in a curve's value at the flow of a column, which is blank beyond its points."""
    q, piece, past, flows = f"{{{flow}}}", f"{{{quantity}_piece}}", f"{{{quantity}_past}}", f"{quantity}_flows"
    covers = f"AND({q}*1.000000001>={quantity}_from,{q}<={quantity}_to*1.000000001)"
    noun = _TITLES[quantity].partition(",")[0]
    grid.column(
        f"{quantity}_piece", f"{noun}: the point before", f'IF({covers},MATCH(MAX({q},{quantity}_from+0),{flows},1),"")'
    )
    grid.column(f"{quantity}_past", "x, the flow past it", f"{q}-INDEX({flows},{piece}+0)")
    a, b, c, d = (f"INDEX({quantity}_{each},{piece})" for each in "abcd")
    cubic = f'IF({piece}="","",{a}+{past}*({b}+{past}*({c}+{past}*{d})))'
    grid.column(f"{quantity}_read", f"{_TITLES[quantity]} on the curve", cubic)


def read_head(grid: Grid) -> None:
    """`given` is one pump's head on this liquid. The grid has a column `water_flow`."""
    read_curve(grid, "head", "water_flow")
    factor = "IF(flow_factor=1,1,1-(1-flow_factor)*({water_flow}/best_water_m3h)^0.75)"
    grid.column("head_factor", "CH, for viscosity", f'IF({{head_read}}="","",{factor})')
    grid.column("given", "Head of one pump, m", "{head_read}*{head_factor}")


def read_power(grid: Grid) -> None:
    """After `read_head`: `curve_efficiency` and `curve_power`, on this liquid. A power curve counts first."""
    read_curve(grid, "efficiency", "water_flow")
    read_curve(grid, "power", "water_flow")
    grid.column("hydraulic", "ρ g Q H on water, kW", "water_kg_m3*gravity*{water_flow}/3600*{head_read}/1000")
    grid.column("water_power", "Power on water, kW", given_or("{power_read}", "{hydraulic}/{efficiency_read}"))
    efficiency = given_or("{efficiency_read}", "{hydraulic}/{power_read}")
    grid.column("curve_efficiency", "Efficiency on this liquid", f"{efficiency}*efficiency_factor")
    power = f"{{water_power}}*{SG}*flow_factor*{{head_factor}}/efficiency_factor"
    grid.column("curve_power", "Power on this liquid, kW", power)


def _as_built(book: PlainBook, sheet: Steps) -> None:
    add = sheet.add
    sheet.heading("The pumps")
    add("has_curve", "There is a curve", "COUNT(head_typed)>0")
    add("running", "Pumps running", given_or(of_pump(book, "count"), "1"))
    add("paths", "    side by side", 'IF(arrangement="parallel",running+0,1)')
    add("in_a_row", "    in a row", "running/paths")
    for name, own, curves, unit in (
        ("speed", "speed", "curve_speed", "rpm"),
        ("trim", "impeller_diameter", "curve_diameter", "mm"),
        ("stage", "stages", "curve_stages", ""),
    ):
        ours, theirs = of_pump(book, own), of_pump(book, curves)
        add(f"own_{name}", schema.PUMP[own].label, given_or(ours, theirs), unit)
        add(f"{name}_ratio", "    over that of the curve", f'IF({theirs}="",1,own_{name}/{theirs})')
    add("water_kg_m3", "Water at 60 °F", WATER_DENSITY, "kg/m³")


def _points(book: PlainBook, sheet: Steps, count: int) -> Grid:
    grid = sheet.table(
        "The points as typed, in SI and moved by the affinity laws", [f"Row {n + 1}" for n in range(count)]
    )
    for column, key in enumerate(CURVE_FIELDS, 1):
        if key == "efficiency":
            size = f"IF(MAX(INDEX(curve_form,0,{column}))>1,0.01,1)"
        else:
            size = f"VLOOKUP(pump1_curve_{key}_unit,{book.working.unit_table(_UNITS[key])},2,0)"
        size = book.working.figure(f"curve_{key}_size", f"The curve's unit of {key}, in SI", size)
        cells = (f"INDEX(curve_form,{row + 2},{column})" for row in range(count))
        formulas = [f'IF(ISNUMBER({cell}),{cell}*{size}{_AFFINITY.get(key, "")},"")' for cell in cells]
        grid.column(key, _TITLES.get(key, "Flow as typed, m³/h"), formulas)
    sheet.page.ranges["curve_points"] = grid.area("flow", through=list(CURVE_FIELDS)[-1])
    grid.column("water_flow", "Flow on water, m³/h", "{flow}*speed_ratio*trim_ratio")
    for key in QUANTITIES:  # a trim leaves the eye, and so NPSHR at a flow, as it was
        flow = "{flow}*speed_ratio" if key == "npshr" else "{water_flow}"
        grid.column(f"{key}_at", f"Flow that has a {key}", f'IF({{{key}}}="","",{flow})', f"{key}_typed_at")
        sheet.page.ranges[f"{key}_typed"] = grid.area(key)
    return grid


def _cubic(sheet: Steps, quantity: str, count: int) -> None:
    """Fritsch and Butland's, which keeps the shape of its points."""
    title = f"{_TITLES[quantity]} = a + b x + c x² + d x³, from each point to the next (PCHIP)"
    grid = sheet.table(title, [f"Point {n + 1}" for n in range(count)], only_with="flow")
    flows = [f"SMALL({quantity}_typed_at,{n + 1})" for n in range(count)]
    grid.column("flow", "Flow, m³/h", flows, f"{quantity}_flows")
    grid.column("a", "a, its value", f"INDEX({quantity}_typed,MATCH({{flow}},{quantity}_typed_at,0))", f"{quantity}_a")
    grid.column("h", "h, to the next", [*["{below[flow]}-{flow}"] * (count - 1), ""], f"{quantity}_widths")
    grid.column("s", "s, the chord's slope", [*["({below[a]}-{a})/{h}"] * (count - 1), ""], f"{quantity}_chords")

    def at_an_end(h: str, s: str, next_h: str, next_s: str) -> str:
        return f"IFERROR(MEDIAN(0,3*{s},((2*{h}+{next_h})*{s}-{h}*{next_s})/({h}+{next_h})),{s})"

    first = at_an_end("{h}", "{s}", "{below[h]}", "{below[s]}")
    last = at_an_end("{above[h]}", "{above[s]}", "{two_above[h]}", "{two_above[s]}")
    harmonic = "3*({h}+{above[h]})/((2*{h}+{above[h]})/{above[s]}+({h}+2*{above[h]})/{s})"
    grid.column("end", "Slope, at an end", [first, *['IF({h}="",' + last + ',"")'] * (count - 1)])
    grid.column("b", "b, its slope", given_or("{end}", f"IF({{s}}*{{above[s]}}>0,{harmonic},0)"), f"{quantity}_b")
    grid.column("c", "c", 'IF({h}="",0,(3*{s}-2*{b}-{below[b]})/{h})', f"{quantity}_c")
    grid.column("d", "d", 'IF({h}="",0,({b}+{below[b]}-2*{s})/{h}^2)', f"{quantity}_d")
    sheet.add(f"{quantity}_from", "Its first flow", f"SMALL({quantity}_flows,1)", "m³/h")
    sheet.add(f"{quantity}_to", "Its last flow", f"LARGE({quantity}_flows,1)", "m³/h")


def _best_point(sheet: Steps, points: Grid) -> Grid:
    add = sheet.add
    read_head(points)
    read_power(points)
    implied = 'IF(COUNT(efficiency_typed)>0,{efficiency},IF({power}="","",{hydraulic}/{power}))'
    points.column("known", "Efficiency, as given or implied", implied, "points_efficiency")
    points.column("known_at", "    its flow", 'IF({known}="","",{water_flow})', "points_known_at")
    points.column("peak", "    if it is the best", 'IF({known}=MAX(points_efficiency),{known_at},"")', "points_best_at")
    sheet.page.ranges |= {"points_head": points.area("given"), "points_power": points.area("curve_power")}
    sheet.heading("The best efficiency point")
    is_inside = "AND(MIN(points_best_at)>MIN(points_known_at),MAX(points_best_at)<MAX(points_known_at))"
    add(
        "best_water_m3h",
        "Its flow on water, if the points show a peak",
        f'IF({is_inside},AVERAGE(points_best_at),"")',
        "m³/h",
    )
    marks = sheet.table("Along the curve", ["Where its power is first known", "At the best point", "At its end"])
    first = "MAX(head_from+0,MIN(efficiency_from,power_from),head_to/10^7)"
    marks.column("water_flow", "Flow on water, m³/h", [first, "best_water_m3h", "head_to"])
    read_head(marks)
    read_power(marks)
    return marks


def _viscosity(sheet: Steps, marks: Grid) -> None:
    add = sheet.add
    sheet.heading("The correction for viscosity, after HI 9.6.7")
    add("kinematic_cSt", "Kinematic viscosity", "viscosity_cP/density_kg_m3*1000", "cSt")
    add("is_corrected", "A correction is due", f'AND(pump1_viscosity_correction<>"no",N(kinematic_cSt)>{THIN})')
    add("stage_head_m", "Head of a stage at the best point", f"{marks.own('head_read', 1)}/MAX(1,own_stage)", "m")
    add("viscous_b", "Parameter B", "16.5*kinematic_cSt^0.5*stage_head_m^0.0625/(best_water_m3h^0.375*own_speed^0.25)")
    add("metric_ns", "Specific speed, metric", "own_speed*SQRT(best_water_m3h/3600)/stage_head_m^0.75")
    limits = f"kinematic_cSt<={viscosity.MAX_VISCOSITY / CENTISTOKES:g},viscous_b+0<{viscosity.MAX_B:g}"
    within = f"IFERROR(AND({limits},OR(viscous_b<=1,metric_ns<={viscosity.MAX_SPECIFIC_SPEED:g})),FALSE)"
    add("is_in_range", "The method reaches this pump and liquid", within)
    add("used_b", "B, as it is used", "IF(AND(is_corrected,is_in_range),MAX(1,viscous_b),1)")
    add("flow_factor", "CQ", "2.71^(-0.165*LOG10(used_b)^3.15)")
    add("efficiency_factor", "Cη", "used_b^(-0.0547*used_b^0.69)")
    fails = f"AND(is_corrected,NOT(is_in_range),N(kinematic_cSt)>{VISCOUS})"
    add("curve_holds", "There is a curve, and it holds for this liquid", f"AND(has_curve,NOT({fails}),NOT(is_stopped))")
    add("first_m3h", "Its first flow, on this liquid", 'IF(curve_holds,head_from*flow_factor,"")', "m³/h")
    add("last_m3h", "Its last flow", 'IF(curve_holds,head_to*flow_factor,"")', "m³/h")


def _to_runout(sheet: Steps, marks: Grid) -> None:
    """The head goes on along its last stretch, and the efficiency falls as a parabola."""
    steps = range(_RUNOUT_STEPS + 1)
    grid = sheet.table("How the power might grow, up to 150 % of the best flow", [f"Step {n}" for n in steps])
    grid.column("flow", "Flow, m³/h", [f"head_to+MAX(0,1.5*best_water_m3h-head_to)*{n}/{_RUNOUT_STEPS}" for n in steps])
    head = "INDEX(head_a,MAX(1,COUNT(head_a)))+INDEX(head_chords,MAX(1,COUNT(head_chords)))*({flow}-head_to)"
    grid.column("head", "Head, m", head)
    grid.column("power", "Q H / η, in proportion", "{flow}*{head}/(1-(1-{flow}/best_water_m3h)^2)", "runout_powers")
    growth = "IF(N(INDEX(runout_powers,1))>0,MAX(runout_powers)/INDEX(runout_powers,1),1)"
    sheet.add("runout_kW", "The power that it might reach", f"{marks.own('curve_power', 2)}*{growth}", "kW")
    first, best, last = (marks.own("water_power", row) for row in range(3))
    from_shutoff = "MAX(head_from,MIN(efficiency_from,power_from))=0"
    shows = f"IFERROR(AND(COUNT({best},{last})=2,OR({from_shutoff},{first}+0<{best})),FALSE)"
    sheet.add("shows_highest_power", "The curve shows its highest power", shows)


def curves_sheet(book: PlainBook) -> Steps:
    form = next(each for each in book.forms if each.form.name == "curve_form")
    count = form.area.shape[0] + _SPARE_POINTS
    sheet = Steps("Curves", "The pump's curves between the vendor's points, and on this liquid.", 30)
    _as_built(book, sheet)
    points = _points(book, sheet, count)
    for quantity in QUANTITIES:
        _cubic(sheet, quantity, count)
    marks = _best_point(sheet, points)
    _viscosity(sheet, marks)
    _to_runout(sheet, marks)
    return sheet
