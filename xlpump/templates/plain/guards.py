"""What a plain workbook refuses. Any input that isn't known to be live or harmless stops every figure."""

from __future__ import annotations

from xlpump.circuit.model.piping import EQUIPMENT_KINDS
from xlpump.hydraulics.curves import QUANTITIES
from xlpump.hydraulics.friction import MAX_RELATIVE_ROUGHNESS
from xlpump.hydraulics.similarity import MIN_TRIM
from xlpump.readers import schema
from xlpump.readers.cases.filled_forms import CURVE_FIELDS
from xlpump.readers.cases.forms import FITTING
from xlpump.templates.live.book import SIDES
from xlpump.templates.live.line_calculation import Pipe
from xlpump.templates.live.pipe_form import COUNTED
from xlpump.templates.live.working import text
from xlpump.templates.plain.book import Number, PlainBook
from xlpump.templates.plain.changes import Changes
from xlpump.templates.plain.crossing import MOST_IN_PARALLEL
from xlpump.templates.plain.liquid import HOTTEST_WATER
from xlpump.templates.plain.pipes import PlainPipes
from xlpump.templates.plain.slips import Slips
from xlpump.units import System

NOT_LIVE = "this takes the add-in"
_MISSING = "still needed"
_YES_OR_NO = ("yes", "no")
_CHOICES = {
    "units": ("US", "SI"),
    "arrangement": ("series", "parallel"),
    "driver_standard": ("IEC", "NEMA"),
    "pump1_viscosity_correction": _YES_OR_NO,
}
_OF_AN_ASSAY = (
    "density_at",
    "petroleum",
    "temperature1",
    "viscosity1",
    "temperature2",
    "viscosity2",
    "rvp",
    "distillation_slope",
)
_PRINTED = (
    *("name", "suction_type", "min_impeller_diameter", "max_impeller_diameter", "test_pressure", "design_temperature"),
    *("inertia", "manufacturer", "model", "size", "mounting", "impeller_type", "suction_nozzle", "discharge_nozzle"),
    *("seal", "coupling", "materials", "accessories", "spares", "npsh_datum"),
)
# They bear on no live figure or check, or have a test of their own here.
_ALLOWED = {
    *schema.TOP,
    *_CHOICES,
    *(f"fluid_{key}" for key in ("name", "corrosives", "solids", "bulk_modulus", *_OF_AN_ASSAY)),
    *(f"pump1_{key}" for key in (*_PRINTED, "type", "kind")),
    *(f"driver_{key}" for key in schema.DRIVER),
    *(f"limits_{key}" for key in schema.LIMITS),
    "site_area_class",
}
_ALLOWED_TABLES = ("display_", "surge_", "energy_", "test_", "uncertainty_", *(f"{side}_tank_" for side in SIDES))
_READ_BUT_NOT_LIVE = ("recirculation_", "duty_")


def _is_not(cell: str, choices: tuple[str, ...]) -> str:
    return f"AND({','.join(f'{cell}<>{text(each)}' for each in ('', *choices))})"


def _unlike_its_kind(number: Number) -> str:
    kind = number.kind
    low, high = (float(System.SI.from_si(each, kind)) for each in (kind.low, kind.high))
    if kind.percent:
        return "type 2 to 100, or 1.5 %" if kind.percent == "rate" else "type a percentage"
    if kind.high < 1e14 and not kind.si:
        return f"type a {'whole ' if kind.whole else ''}number, {low:g} to {high:g}"
    if kind.basis == "vessel":
        return "type a number; gauge or abs?"
    return "type a number, and pick its unit" if kind.si else "type a number, not negative"


def _not_live(book: PlainBook, slips: Slips, changes: Changes) -> None:
    for form in book.forms:
        name, (rows, columns) = form.form.name, form.area.shape
        if form.form.shape in ("list", "across") and form.form.table in ("", "pump"):
            for entry in filter(None, map(form.page.entries.get, form.area.positions())):
                own = entry.name
                is_live = own in book.working.numbers and not own.startswith(_READ_BUT_NOT_LIVE)
                is_input = own and not own.endswith("_unit") and (form.form.table == "" or own.startswith("pump1_"))
                if is_input and not (is_live or own in _ALLOWED or own.startswith(_ALLOWED_TABLES)):
                    slips.add(own, f'AND({own}<>"",{own}<>"no",{own}<>0)', NOT_LIVE)
        if form.form.table not in ("curve", "scenario", "uncertainty"):
            moved = f"OR(ROWS({name})<>{rows},COLUMNS({name})<>{columns})"
            slips.add(form.page.area(form.area.first), moved, "undo the row or column that was inserted or deleted")
    others = "COUNTA(other_pumps,more_of_other_pumps)+COUNT(other_curves_form)>0"
    slips.add("pump1_count", others, "unlike pumps take the add-in")
    slips.add("pump1_kind", _is_not("pump1_kind", ("centrifugal",)), NOT_LIVE)
    # A type such as "gear" makes it another kind of pump.
    is_open = f'AND({changes.of("pump1_type")},pump1_type<>"",pump1_type<>"centrifugal",pump1_kind="")'
    slips.add("pump1_type", is_open, "pick centrifugal as its Kind too")
    for key in ("name", "temperature", "sg", "density", *_OF_AN_ASSAY):
        for name in (each for each in (f"fluid_{key}", f"fluid_{key}_unit") if each in slips.named):
            slips.add(name, f"AND(is_assayed,{changes.of(name)})", "an oil's assay takes the add-in")


def _numbers(book: PlainBook, slips: Slips) -> None:
    excused = {"fluid_vapor_pressure": "is_boiling", "fluid_sg": "is_assayed", "fluid_density": "is_assayed"}
    for number in book.working.numbers.values():
        holds = f'{number.in_si}="?"'
        holds = f"AND({holds},NOT({excused[number.cell]}))" if number.cell in excused else holds
        reason = _unlike_its_kind(number)
        if number.kind.si:
            has_a_unit = f"ISNUMBER({number.unchecked})"
            slips.add_formula(
                number.cell, f'IF({holds},IF({has_a_unit},"out of range in this unit",{text(reason)}),"")'
            )
        else:
            slips.add(number.cell, holds, reason)


def _singles(book: PlainBook, slips: Slips) -> None:
    def si(name: str) -> str:
        return book.working.numbers[name].in_si

    def is_over(first: str, second: str) -> str:
        return f"IFERROR({si(first)}-{si(second)}>10^-9,FALSE)"

    for name, choices in _CHOICES.items():
        slips.add(name, _is_not(name, choices), f"pick {' or '.join(choices)}")
    slips.add(
        "limits_npsh_service",
        'AND(limits_npsh_service<>"",least_npsh_ratio&least_npsh_difference="")',
        "pick one from the list",
    )
    for name in ("flow_normal", "flow_rated"):
        slips.add(name, f"{si(name)}=0", "it must be above zero")
    slips.add("flow_margin", "COUNTA(flow_margin,flow_rated)>1", "More has a rated flow too")
    slips.add("flow_rated", is_over("flow_normal", "flow_rated"), "it is below the normal flow")
    slips.add("flow_minimum", is_over("flow_minimum", "flow_normal"), "it is above the normal flow")
    slips.add("fluid_sg", "COUNTA(fluid_sg,fluid_density)>1", "there is a density too")
    altitude = f"N({si('site_altitude')})"
    slips.add("site_altitude", f"OR({altitude}<-610,{altitude}>11000)", "it is outside -610 to 11,000 m")
    for name in (f"{side}_{{}}{key}" for side in SIDES for key in ("pressure", "elevation")):
        normal, low, high = (name.format(each) for each in ("", "min_", "max_"))
        slips.add(low, is_over(low, normal), "it is above the normal one")
        slips.add(high, is_over(normal, high), "it is below the normal one")
    slips.add("pump1_count", "running=0", "no pump runs")
    slips.add("pump1_count", f"N(paths)>{MOST_IN_PARALLEL}", f"over {MOST_IN_PARALLEL} in parallel take the add-in")
    slips.add("arrangement", 'AND(N(running)>1,arrangement="")', _MISSING, is_missing=True)
    too_far = "too far from the curve's"
    slips.add("pump1_speed", "IFERROR(OR(speed_ratio+0<0.1,speed_ratio>3),FALSE)", too_far)
    trimmed = f"IFERROR(OR(trim_ratio+10^-9<{MIN_TRIM},trim_ratio>1/{MIN_TRIM}),FALSE)"
    slips.add("pump1_impeller_diameter", trimmed, too_far)


def _needed(book: PlainBook, slips: Slips) -> None:
    for name in ("flow_normal", *(f"{side}_{key}" for side in SIDES for key in ("pressure", "elevation"))):
        slips.add(name, f'{name}=""', _MISSING, is_missing=True, stops=False)
    table = f'IF(temperature_C="","needs the temperature","water\'s table is 0 to {HOTTEST_WATER} °C")'
    why = book.working.add(
        "", "Why a property isn't looked up", f'IF(is_water,{table},"type it: only water is looked up")'
    )
    gravity = "fluid_density" if book.given("fluid_sg") is None else "fluid_sg"
    for name, holds in (
        (gravity, 'liquid_gravity=""'),
        ("fluid_viscosity", 'viscosity_cP=""'),
        ("fluid_vapor_pressure", 'AND(vapor_kPa="",NOT(is_boiling))'),
    ):
        slips.add_formula(name, f'IF({holds},{why},"")', is_missing=True, stops=False)


def _curve(book: PlainBook, slips: Slips) -> None:
    form = next(each for each in book.forms if each.form.name == "curve_form")
    top, left = form.area.first

    def add(key: str, holds: str, reason: str, row: int = 1) -> None:
        slips.add(form.page.area((top + row, left + list(CURVE_FIELDS).index(key))), holds, reason)

    texts = len(CURVE_FIELDS) + 1  # the units, and the closing row
    for key in (each for each in CURVE_FIELDS if each != "efficiency"):
        add(key, f'curve_{key}_size=""', "pick its unit from the list", 0)
    add("flow", f"COUNTA(curve_form)-COUNT(curve_form)>{texts}", "its points must be numbers")
    below = "COUNT(INDEX(curve_form,ROWS(curve_form),0),INDEX(curve_form,ROWS(curve_form)-1,0))>0"
    add("flow", f"OR({below},COUNT(curve_form)>COUNT(curve_points))", "it has too many points")
    add("flow", "MIN(curve_form)<0", "a point is negative")
    add("head", "AND(COUNT(curve_form)>0,COUNT(head_flows)<2)", "it needs two heads or more")
    for key in QUANTITIES:
        add(key, f"COUNT({key}_typed)>COUNT({key}_flows)", "a point has no flow")
        add(key, f"COUNT({key}_flows)=1", "a column has only one point")
        add(key, f"COUNTIF({key}_widths,0)>0", "two points have one flow")
    add("efficiency", "MAX(points_efficiency)>1", "an efficiency is over 100 %")
    add("efficiency", 'COUNTIFS(efficiency_a,"<="&0.01,efficiency_flows,">0")>0', "an efficiency is 1 % or less")
    add("power", "COUNTIF(power_a,0)>0", "a power is zero")


def _pipe(book: PlainBook, slips: Slips, lines: PlainPipes, pipe: Pipe) -> None:
    def cell(key: str) -> str:
        return lines.cell(key, pipe)

    def add(key: str, holds: str, reason: str, is_missing: bool = False) -> None:
        slips.add(cell(key), f"AND({cell('is_typed')}=1,{holds})", reason, is_missing)

    page, ways = lines.sheet.page, f"{cell('size')},{cell('inside_diameter')},{cell('outside_diameter')}"
    add("schedule", f'{cell("column")}=""', "pick a schedule from the list, or give the bore")
    add("size", f"COUNTA({ways})=0", _MISSING, is_missing=True)
    add("size", f"N({cell('bore_mm')})<=0", "give one size that the schedule has, or else one bore")
    add("length", f'{cell("length")}=""', _MISSING, is_missing=True)
    add("fittings", f'{cell("fittings")}<>""', "count them in the rows above instead")
    add("material", f'{cell("roughness_mm")}=""', "pick a material from the list")
    add("roughness", f"N({cell('relative')})>{MAX_RELATIVE_ROUGHNESS}", "it is above 5 % of the bore")
    add(
        "hazen_williams_c",
        f"COUNTA({cell('friction_factor')},{cell('hazen_williams_c')})>1",
        "there is a friction factor too",
    )
    for key in ("k", "equivalent_diameters", "friction_factor", "hazen_williams_c"):
        book.working.of_field(cell(key), schema.PIPE[key])
    rows = [*(lines.sheet.rows[FITTING + name] for name in COUNTED), *lines.sheet.form.picked_rows]
    counts = page.area((rows[0], pipe.column), (rows[-1], pipe.column))
    for number, row in enumerate(rows, 1):
        count = page.area((row, pipe.column))
        known = f'IF(INDEX(each_unknown,{number})=1,"pick a listed fitting, or give its K","")'
        slips.add_formula(count, f'IF({count}=0,"",IF(N({count})>0,{known},"type how many"))')
    bore = book.working.add("", "A pipe's bore", f"MAX(1,{cell('bore_mm')})")
    off = "*".join(f"(ABS(LN({bore}/each_{end}))>=0.25)" for end in ("small", "large"))
    misfits = book.working.figure("", "    its reducers that don't fit", f"SUMPRODUCT({counts},each_cone_k1,{off})")
    slips.add(page.area((rows[-1], pipe.column)), f"N({misfits})>0", "a reducer's sizes don't fit this pipe")


def _item(book: PlainBook, slips: Slips, item: str) -> None:
    kind, drop, cv, fixed = (f"{item}_{key}" for key in ("kind", "drop", "cv", "fixed"))
    kinds = book.working.table("equipment_kinds", [[each.replace("_", " ")] for each in EQUIPMENT_KINDS])
    book.working.of_field(cv, schema.EQUIPMENT["cv"])
    for key in ("bore", "thickness", "pipe_bore"):
        slips.add(f"{item}_{key}", f'{item}_{key}<>""', "an orifice by its bore takes the add-in. Give its drop")
    is_listed = book.working.add(
        "", f"{kind} is listed", f'ISNUMBER(MATCH(SUBSTITUTE(TRIM({kind}),"_"," "),{kinds},0))'
    )
    slips.add(kind, f'AND({kind}&{item}_name&{drop}&{cv}<>"",NOT({is_listed}))', "pick its kind")
    slips.add(drop, f'AND({kind}<>"",COUNTA({drop},{cv})<>1)', "give a drop, or else a Cv")
    slips.add(fixed, _is_not(fixed, _YES_OR_NO), "pick yes or no")
    slips.add(fixed, f'AND({fixed}="yes",{cv}<>"")', "a drop from a Cv always grows with flow")
    slips.add(f"{item}_at_flow", f"AND(ISNUMBER({item}_at_flow),{item}_at_flow=0)", "it must be above zero")


def guards(book: PlainBook, lines: PlainPipes, changes: Changes) -> Slips:
    """The first of a row's is the one that is said beside it."""
    slips, later = Slips(book), Slips(book)
    for pipe in lines.sheet.pipes:
        _pipe(book, later, lines, pipe)
    for name in slips.named:
        if name.startswith(tuple(f"{side}_equipment" for side in SIDES)) and name.endswith("_kind"):
            _item(book, later, name.removesuffix("_kind"))
    _not_live(book, slips, changes)
    _numbers(book, slips)
    _singles(book, slips)
    slips.found += later.found
    _curve(book, slips)
    _needed(book, slips)
    return slips
