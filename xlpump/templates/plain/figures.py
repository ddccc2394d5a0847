"""The results that are live in a plain workbook, by the solver's keys for them."""

from xlpump.results.part import figures_declared
from xlpump.results.sides import PipeAtFlow
from xlpump.templates.live.book import FLOWS, SIDES
from xlpump.templates.plain.answers import Answers
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.pipes import PlainPipes
from xlpump.templates.plain.points import SHOWN, Points
from xlpump.units import Kind, System, kinds
from xlpump.units.kinds import EFFICIENCY, FLOW, HEAD, POWER, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

Figures = dict[str, tuple[Kind, str]]
_OF_THE_LIQUID: Figures = {
    "temperature": (kinds.TEMPERATURE, "temperature_C"),
    "sg": (kinds.SG, "liquid_gravity"),
    "density": (kinds.DENSITY, "density_kg_m3"),
    "viscosity": (kinds.VISCOSITY, "viscosity_cP"),
    "vapor_pressure": (kinds.VAPOR_PRESSURE, "vapor_normal_kPa"),
}


def _at_a_point(book: PlainBook, points: Points, point: str) -> Figures:
    def at(key: str) -> str:
        return points.at(point, key)

    def step(label: str, formula: str) -> str:
        return book.working.figure("", f"{point}: {label}", formula)

    flow, head = step("flow", at("total")), step("head", at("needed"))
    inlet = step("suction pressure", f"{at('inlet')}-({at('suction')}+suction_fixed_m)*kPa_per_m")
    given = step("head given", f"{at('head')}*in_a_row")
    needed = f"MAX({given}+0,{head})" if point != "operating_point" else given
    own = {
        "flow": (FLOW, at("flow")),
        "head": (HEAD, at("head")),
        "efficiency": (EFFICIENCY, at("efficiency")),
        "power": (POWER, at("power")),
        "npshr": (HEAD, at("npshr")),
    }
    found: Figures = {
        "flow": (FLOW, flow),
        "delivered_flow": (FLOW, flow),
        "head": (HEAD, head),
        "head_given": (HEAD, given),
        "suction_pressure": (ABSOLUTE, inlet),
        "discharge_pressure": (ABSOLUTE, f"{inlet}+{head}*kPa_per_m"),
        "differential_pressure": (PRESSURE, f"{head}*kPa_per_m"),
        "npsha": (HEAD, at("npsha")),
        "usable_npsha": (HEAD, f"lowest_at_rest_m-{at('suction')}-allowance_m"),
        "npshr": own["npshr"],
        "hydraulic_power": (POWER, f'IF({head}+0<0,"",{flow}/3600*{head}*kPa_per_m)'),
        "brake_power": (POWER, at("brake_power")),
        "efficiency": (EFFICIENCY, f"{flow}/3600*{needed}*kPa_per_m/{at('brake_power')}"),
    }
    keyed = {f"{point}.{key}": each for key, each in found.items()}
    keyed |= {
        key: each for name, each in own.items() for key in (f"{point}.pumps.#1.{name}", f"pumps.#1.{point}.{name}")
    }
    if point == "operating_point":  # its row has the end of the curve, or the rated flow, where there is none
        return {key: (kind, f'IF(operating_each_m3h="","",{each})') for key, (kind, each) in keyed.items()}
    return keyed


def _of_the_pipes(lines: PlainPipes) -> Figures:
    """The solver numbers the pipes that are typed, and passes over a blank column."""
    found, declared = dict[str, tuple[Kind, str]](), figures_declared(PipeAtFlow)
    gradient = declared["gradient"].kind
    per_kpa_a_metre = float(System.SI.from_si(1000.0, gradient))
    for side in SIDES:
        for number in range(1, sum(pipe.slot.side == side for pipe in lines.sheet.pipes) + 1):
            place = lines.book.working.figure(
                "", f"{side} pipe {number}", f"MATCH({number},{lines.across('place', side)},0)"
            )

            def of(key: str, side: str = side, place: str = place) -> str:
                return f"INDEX({lines.across(key, side)},{place}+0)"

            pipe = f"{side}.pipes.#{number}"
            found |= {f"{pipe}.bore": (kinds.DIAMETER, of("bore_mm")), f"{pipe}.length": (kinds.LENGTH, of("length_m"))}
            for flow in FLOWS:
                found[f"{pipe}.{flow}.gradient"] = gradient, f"{of(f'{flow}_gradient')}*{per_kpa_a_metre:g}"
                for key in ("velocity", "reynolds", "factor"):
                    found[f"{pipe}.{flow}.{key}"] = declared[key].kind, of(f"{flow}_{key}")
    return found


def _governing(book: PlainBook, points: Points) -> Figures:
    step = book.working.figure
    step(
        "lowest_npsha_m",
        "Lowest NPSHA where the pumps run",
        f'IF({points.at("rated", "npsha")}="","",MIN(point_working_npsha))',
    )
    step(
        "highest_power_kW",
        "Highest power there",
        f'IF({points.at("rated", "brake_power")}="","",MAX(point_working_power))',
    )
    is_short = f"N({points.at('rated', 'spare')})<0"
    return {
        "governing.head.value": (HEAD, "rated_needed_m"),
        "governing.npsha.after_allowance": (HEAD, "lowest_npsha_m"),
        "governing.brake_power.value": (POWER, "highest_power_kW"),
        "min_suction_pressure": _at_a_point(book, points, "rated")["rated.suction_pressure"],
        "max_suction_pressure": (ABSOLUTE, "inlet_kPa"),
        "pumps.#1.max_discharge_pressure": (ABSOLUTE, "outlet_kPa"),
        "pumps.#1.max_power": (POWER, f"IF(AND({is_short},ISNUMBER(curve_kW)),curve_kW,load_kW)"),
        "pumps.#1.motor_needed": (POWER, "motor_needed_kW"),
    }


def add_figures(book: PlainBook, answers: Answers, lines: PlainPipes, points: Points) -> None:
    book.working.add("has_scenarios", "There are scenarios", "COUNTA(scenario_names)>0")
    found = _of_the_pipes(lines) | (governing := _governing(book, points))
    for point in SHOWN:
        found |= _at_a_point(book, points, point)
    for key, (kind, name) in _OF_THE_LIQUID.items():
        found |= dict.fromkeys((f"fluid.{key}", f"inputs.fluid.{key}"), (kind, book.working.unless_stopped(name)))
    found |= {f"inputs.flow.{flow}": (FLOW, f"delivered_{flow}_m3h") for flow in FLOWS}
    shutoff = 'IF(curve_holds,IF(first_m3h=0,INDEX(head_a,1),""),IF(shutoff_is_known,rise_kPa/kPa_per_m/in_a_row,""))'
    answers.figures |= found | {
        "inputs.site.atmosphere": (kinds.VAPOR_PRESSURE, "atmosphere_kPa"),
        "pumps_running": (kinds.NUMBER, book.working.unless_stopped("running")),
        "pumps.#1.best_efficiency_flow": (FLOW, 'IF(curve_holds,best_water_m3h*flow_factor,"")'),
        "pumps.#1.shutoff_head": (HEAD, shutoff),
    }
    for key, value, among in (("npsha", "lowest_npsha_m", "npsha"), ("brake_power", "highest_power_kW", "power")):
        answers.formulas[f"governing.{key}.words"] = f"INDEX(point_labels,MATCH({value}+0,point_working_{among},0))"
    answers.formulas["governing.head.words"] = 'IF(has_system,INDEX(point_labels,1),"")'
    answers.over_scenarios |= {*governing, *(f"governing.{key}.words" for key in ("head", "npsha", "brake_power"))}
