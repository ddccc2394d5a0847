"""Where the pump's curve crosses the system's: a scan along the curve, and then Muller's method."""

from xlpump.templates.plain.curves import read_curve, read_head, read_power
from xlpump.templates.plain.friction import SCAN, SCAN_STEPS, TRIALS, Friction, add_place, between_steps
from xlpump.templates.plain.steps import Grid, Steps

MOST_IN_PARALLEL = 4
FEWER = range(1, MOST_IN_PARALLEL)
ON_WATER = 'IF(curve_holds,{flow}/flow_factor,"")'


def _most_static(grid: Grid, key: str, title: str, spare: str) -> None:
    """Never rising with flow, so that a look-up finds the last crossing of a drooping curve."""
    grid.column(key, title, [*[f"MAX({spare},{{below[{key}]}})"] * SCAN_STEPS, spare], key)


def add_scan(sheet: Steps, friction: Friction) -> Grid:
    grid = sheet.table("The scan", [f"Step {step}" for step in SCAN])
    grid.column("total", "Flow of all, m³/h", [friction.at(step, "flow") for step in SCAN])
    grid.column("flow", "Flow of one, m³/h", "{total}/paths", "scan_each")
    grid.column("loss", "Loss, m", [friction.at(step) for step in SCAN])
    grid.column("system", "System's head, m", "normal_static_m+{loss}")
    npsha = [f"lowest_at_rest_m-allowance_m-{friction.at(step, 'suction')}" for step in SCAN]
    grid.column("npsha", "Lowest NPSHA, m", npsha)
    grid.column("water_flow", "Flow on water, m³/h", ON_WATER)
    read_head(grid)
    grid.column("pump", "Head of all, m", "{given}*in_a_row")
    _most_static(grid, "most_static", "Most static head that they lift, here or beyond", "{pump}-{loss}")
    read_power(grid)
    grid.column(
        "balance",
        "Power by efficiency, over that listed",
        ["", *["{hydraulic}/{efficiency_read}/{power_read}"] * SCAN_STEPS],
        "scan_balance",
    )
    sheet.page.ranges["scan_power"] = grid.area("curve_power")
    grid.column("on_curve", "Flow, for NPSHR", 'IF(curve_holds,{flow},"")')
    read_curve(grid, "npshr", "on_curve")
    for count in FEWER:
        key = f"with{count}"
        grid.column(key, f"Flow of only {count}, m³/h", f'IF(paths>{count},{count}*{{flow}},"")')
        add_place(grid, key, f"{{{key}}}")
        _most_static(grid, f"most_static_{count}", "Most static head", f"{{given}}-{between_steps(key, 'scan_loss')}")
    return grid


def add_trials(sheet: Steps, friction: Friction) -> None:
    """Each trial is where a parabola through the last three residuals falls through zero."""
    found = 'IF(AND(curve_holds,has_system),IFERROR(MATCH(normal_static_m,most_static,-1),0),"")'
    sheet.heading("The operating point, at the normal levels and pressures")
    sheet.add("normal_step", "The last row of the scan with head to spare", found)
    sheet.add("crosses", "The curves cross", f"AND(N(normal_step)>0,N(normal_step)<={SCAN_STEPS})")
    labels = ["The step before", "The step after", *(f"Trial {n + 1}" for n in range(TRIALS))]
    grid = sheet.table("Muller's method: a parabola through the last three residuals", labels, only_with="flow")
    ends = [f'IF(crosses,INDEX(scan_each,normal_step+{n}),"")' for n in (0, 1)]
    top = sheet.page.row - grid.count
    low, high = f"$B${top}", f"$B${top + 1}"
    grid.column("flow", "Flow of one, m³/h", "")
    grid.column("water_flow", "Flow on water, m³/h", ON_WATER)
    read_head(grid)
    losses = [f"INDEX(scan_loss,normal_step+{n})" for n in (0, 1)] + [
        friction.at(f"trial{n + 1}") for n in range(TRIALS)
    ]
    grid.column("system", "System's head, m", [f"normal_static_m+{loss}" for loss in losses])
    grid.column("residual", "Residual, m", "{given}*in_a_row-{system}", digits="0.0E+00")
    chord = "({residual}-{above[residual]})/({flow}-{above[flow]})"
    grid.column("chord", "Slope of the last chord", ["", *[chord] * (TRIALS + 1)])
    grid.column("a", "a, its curvature", ["", "", *["({chord}-{above[chord]})/({flow}-{two_above[flow]})"] * TRIALS])
    grid.column("b", "b, its slope here", "{chord}+{a}*({flow}-{above[flow]})")
    grid.column("root", "Its zero, m³/h", "{flow}-2*{residual}/({b}-SQRT(MAX(0,{b}^2-4*{a}*{residual})))")
    trial = f"IF(ABS({{above[residual]}})<10^-9,{{above[flow]}},MEDIAN({low},{high},{{above[root]}}+0))"
    grid.column("flow", "Flow of one, m³/h", [*ends, f"({low}+{high})/2", *[trial] * (TRIALS - 1)])
    sheet.page.ranges |= {f"trial{n + 1}_m3h": grid.area("flow", range(n + 2, n + 3)) for n in range(TRIALS)}
    last, before = f"trial{TRIALS}_m3h", f"trial{TRIALS - 1}_m3h"
    settled = f"AND(ABS({last}/{before}-1)<0.0005,ABS({grid.own('residual', grid.count - 1)})<0.001)"
    sheet.add("operating_each_m3h", "Flow of one pump, if the trials have settled", f'IF({settled},{last},"")', "m³/h")
    stalled = 'IF(first_m3h=0,"the pump can\'t reach the static head","the system is above the curve\'s first point")'
    stalled = sheet.say("", "    or why the pump can't deliver", f'IF(normal_step=0,{stalled},"")')
    missed = (
        f'IF(normal_step=0,{stalled},IF(crosses,"the trials don\'t settle","the pump runs off the end of its curve"))'
    )
    missed = sheet.say("", "    or why the curves don't cross", f'IF(operating_each_m3h="",{missed},"")')
    no_curve = 'IF(curve_holds,"",IF(has_curve,"the curve can\'t be corrected for this viscosity","there is no curve"))'
    no_curve = sheet.say("", "    or why no curve holds", no_curve)
    why = (
        f'IF(is_stopped,"an input is refused",IF(curve_holds,IF(has_system,{missed},"an input is missing"),{no_curve}))'
    )
    sheet.say("why_no_point", "Why there is none", why)
