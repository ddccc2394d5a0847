"""What the worked sheets start from: the liquid, the flows and the vessels, from the typed cells and in SI."""

from xlpump.circuit.model.machines import LIKE_WATER
from xlpump.hydraulics.constants import CENTISTOKES, STANDARD_ATMOSPHERE, WATER_DENSITY, G
from xlpump.templates.live.book import FLOWS, SIDES, LiveBook
from xlpump.templates.live.working import ATMOSPHERE, SG, given_or, or_blank

# With any of these the solver says what the pumps give at a flow: it scales, smooths or shares their curves.
_CHANGE_THE_CURVE = ("curve_fit", "variable_speed", "displacement", "efficiency")
_AS_BUILT = {"speed": "curve_speed", "impeller_diameter": "curve_diameter", "stages": "curve_stages"}


class LiquidCalls:
    """The formulas that call the add-in's functions. The plain edition has its own in their place."""

    def atmosphere(self, altitude: str) -> str:
        return f'atmospheric_pressure({altitude}+0,"SI")'

    def by_name(self, book: LiveBook, key: str) -> str:
        function = key if key == "vapor_pressure" else f"liquid_{key}"
        looked_up = f'IF(OR(fluid_name="",temperature_C=""),"",{function}(fluid_name,temperature_C+0,"SI"))'
        return f"IF(is_assayed,{book.solver.cell(f'fluid.{key}.si')},{looked_up})"


def add_liquid(book: LiveBook, calls: LiquidCalls) -> None:
    add, typed = book.working.add, book.working.typed
    altitude, atmosphere = typed("site_altitude", "elevation"), typed("site_atmosphere", "atmosphere")
    by_altitude = f'IF({altitude}="",{STANDARD_ATMOSPHERE / 1000},{calls.atmosphere(altitude)})'
    add(ATMOSPHERE, "Atmospheric pressure", or_blank(given_or(atmosphere, by_altitude)))
    typed("fluid_temperature", "temperature", "temperature_C")
    assay = 'OR(COUNTA(fluid_density_at,fluid_viscosity1,fluid_rvp)>0,ISNUMBER(SEARCH("API",fluid_sg&fluid_density)))'
    add("is_assayed", "An oil's properties are worked out from its assay", or_blank(assay))

    sg, density = typed("fluid_sg", "sg"), typed("fluid_density", "density")
    given = add(
        "",
        "Specific gravity, as given",
        f'IFERROR(IF({density}="",{sg},IF({sg}="",{density}/{WATER_DENSITY},"?")),"?")',
    )
    add(SG, "Specific gravity", or_blank(f'IF(OR(is_assayed,{given}=""),{calls.by_name(book, "sg")},{given}+0)'))
    add("density_kg_m3", "Density", or_blank(f"{SG}*{WATER_DENSITY}"))
    add("kPa_per_m", "Pressure of a metre of the liquid", or_blank(f"density_kg_m3*{G}/1000"))
    add("pressure_per_head_shown", "The same, in the units shown", or_blank("kPa_per_m*per_kPa/per_m"))
    viscosity = typed("fluid_viscosity", "viscosity")
    add("viscosity_cP", "Viscosity", or_blank(given_or(viscosity, calls.by_name(book, "viscosity")) + "+0"))
    add("is_boiling", "It boils in its vessel", or_blank('TRIM(fluid_vapor_pressure)="boiling"'))
    number = book.working.number("fluid_vapor_pressure", "vapor_pressure", "fluid_vapor_pressure_unit")
    vapor = add("", "Vapor pressure, as typed", f'IF(is_boiling,"?",{number})')
    looked_up = f'IF(OR(is_boiling,{vapor}=""),{calls.by_name(book, "vapor_pressure")},"")'
    add("vapor_by_name_kPa", "Vapor pressure, as looked up", or_blank(looked_up))
    add("vapor_kPa", "Vapor pressure", or_blank(given_or(vapor, "vapor_by_name_kPa") + "+0"))


def add_flows(book: LiveBook) -> None:
    add, typed, sound = book.working.add, book.working.typed, book.working.unless_stopped
    add("delivered_normal_m3h", "Normal flow", or_blank(sound(typed("flow_normal", "flow") + "+0")))
    rated, margin = typed("flow_rated", "flow"), typed("flow_margin", "margin")
    with_margin = f"delivered_normal_m3h*(1+{given_or(margin, '0')})"
    rated = f'IF({rated}="",{with_margin},IF({margin}="",{rated}+0,""))'
    add("delivered_rated_m3h", "Rated flow", or_blank(sound(rated)))
    if not book.is_network:
        back = given_or(typed("recirculation_flow", "flow"), "0")
        for flow in FLOWS:
            own = f"delivered_{flow}_m3h"
            pumped = f'IF(recirculation_controlled="yes",MAX({own}+0,{back}+0),{own}+{back})'
            add(f"pumped_{flow}_m3h", f"Through the pumps at {flow} flow", or_blank(pumped))


def add_vessels(book: LiveBook) -> None:
    """At rated flow they are at the ends of their ranges that take the most head."""
    add, typed, sound = book.working.add, book.working.typed, book.working.unless_stopped
    for side, end in zip(SIDES, ("min", "max"), strict=True):
        for key, quantity, unit in (("pressure", "pressure", "kPa"), ("elevation", "elevation", "m")):
            normal, extreme = typed(f"{side}_{key}", quantity), typed(f"{side}_{end}_{key}", quantity)
            if key == "elevation":
                normal = given_or(normal, 'IF(duty_at_nozzles="yes",0,"")')
            own = add(f"{side}_normal_{unit}", f"{side.capitalize()} {key}", or_blank(sound(f"{normal}+0")))
            is_inside = f"{extreme}{'>' if end == 'min' else '<'}{own}+0"
            rated = f'IF({extreme}="",{own},IF({is_inside},"",{extreme}+0))'
            add(f"{side}_rated_{unit}", "    at rated flow", or_blank(rated))
    for flow in FLOWS:
        add(f"vapor_{flow}_kPa", f"Vapor pressure at {flow} flow", f"IF(is_boiling,suction_{flow}_kPa,vapor_kPa)")
    head, normal_head = typed("duty_head", "head", "stated_rated_m"), typed("duty_normal_head", "head")
    differs = f'AND({normal_head}<>"",delivered_rated_m3h>delivered_normal_m3h)'
    add("stated_normal_m", "Stated head at normal flow", f"IF({differs},{normal_head},{head})")
    typed("duty_npsha", "head", "stated_npsha_m")


def _pump(book: LiveBook) -> None:
    add = book.working.add
    book.working.typed("pump1_efficiency", "efficiency", "stated_efficiency")
    add("has_curve", "The first pump has a curve", "COUNTA(pump1_curve_head)>0")
    columns = ",".join(f"pump1_curve_{key}" for key in ("flow", "head", "efficiency"))
    scaled = (
        f'AND(pump1_{own}<>"",pump1_{curves}<>"",pump1_{own}<>pump1_{curves})' for own, curves in _AS_BUILT.items()
    )
    is_viscous = f"viscosity_cP/density_kg_m3*1000>{LIKE_WATER / CENTISTOKES:g}"
    changes = [
        f"COUNTA({','.join(f'pump1_{key}' for key in _CHANGE_THE_CURVE)},pump1_curve_power)>0",
        f"COUNT({columns})<COUNTA({columns})",
        f"COUNT({columns},pump1_curve_npshr)<COUNT(curve_form)",  # rows were inserted below the columns' names
        f"{given_or('pump1_count', '1')}<>1",
        *scaled,
        f'AND(pump1_viscosity_correction<>"no",{is_viscous})',
    ]
    each = [add("", "    a reason to ask the solver", f"IFERROR({change},TRUE)") for change in changes]
    changed = add("", "Its curve is scaled, corrected or shared", f"OR({','.join(each)})")
    others = "COUNTA(other_pumps,more_of_other_pumps)>0"
    add("pump_takes_solver", "The solver says what the pumps give", f"OR({others},AND(has_curve,{changed}))")


def add_basis(book: LiveBook) -> None:
    add_liquid(book, LiquidCalls())
    add_flows(book)
    if not book.is_network:
        add_vessels(book)
        _pump(book)
