"""The Inputs sheet: each input as it was typed, beside the number that the calculation uses."""

from collections.abc import Mapping

from xlpump.circuit.model.description import Change
from xlpump.hydraulics import Floats
from xlpump.hydraulics.pump import PumpCurves
from xlpump.readers import scenario_rows, schema
from xlpump.readers.schema import Field
from xlpump.reports.circuit_sheets.context import SIDES, Context, reading
from xlpump.reports.layout import FINE, WHOLE, Entry, Page, Rule, column_heads, heading, unit_label
from xlpump.units import kinds

SWITCH_NOTE = (
    "The units switch changes the labels, the results and the meaning of plain numbers. It does not convert numbers "
    'already typed. Text with its own unit, such as "250 m3/h" or "5 barg", keeps its meaning.'
)
_REQUIRED = ("flow_normal", "suction_pressure", "suction_elevation")


def _derived(c: Context) -> dict[str, tuple[Floats, str, str]]:
    """The inputs that have a default or another way in: each one's value, formula and name."""
    case, fluid = c.case, c.case.fluid

    def typed(name: str, blank: str) -> str:
        table, _, key = name.partition("_")
        return reading(name, schema.TABLES[table][key], blank)

    def looked_up(function: str) -> str:
        return f"{function}(fluid_name,fluid_temperature,units)"

    def only_one(first: str, second: str, formula: str) -> str:
        return f"IF(COUNTA({first},{second})>1,NA(),{formula})"

    by_altitude = 'atmospheric_pressure(IF(site_altitude="",0,site_altitude),units)'
    sg = typed("fluid_sg", f'IF(fluid_density="",{looked_up("liquid_sg")},specific_gravity(fluid_density,units))')
    vapor = typed("fluid_vapor_pressure", f'IFERROR({looked_up("vapor_pressure")},"")')
    rated = typed("flow_rated", 'rated_flow(used_normal_flow,IF(flow_margin="",0,flow_margin),units)')
    return {
        "site_atmosphere": (
            case.atmosphere,
            only_one("site_atmosphere", "site_altitude", typed("site_atmosphere", by_altitude)),
            "used_atmosphere",
        ),
        "fluid_sg": (fluid.sg, only_one("fluid_sg", "fluid_density", sg), "used_sg"),
        "fluid_density": (fluid.density, 'convert_units(used_sg,"sg",IF(units="SI","kg/m3","lb/ft3"))', "used_density"),
        "fluid_viscosity": (fluid.viscosity, typed("fluid_viscosity", looked_up("liquid_viscosity")), "used_viscosity"),
        "fluid_vapor_pressure": (
            case.vapor_pressure,
            f'IF(fluid_vapor_pressure="boiling",used_suction_pressure,{vapor})',
            "used_vapor_pressure",
        ),
        "flow_normal": (case.normal_flow, typed("flow_normal", ""), "used_normal_flow"),
        "flow_rated": (case.rated_flow, only_one("flow_rated", "flow_margin", rated), "used_rated_flow"),
        "suction_npsh_allowance": (case.suction.npsh_allowance, typed("suction_npsh_allowance", "0"), ""),
        "suction_elevation": (
            case.suction.elevation,
            typed("suction_elevation", "0" if case.duty.at_nozzles else '""' if c.stated else ""),
            "",
        ),
        "discharge_elevation": (
            case.discharge.elevation,
            f'IF(discharge_pressure="","",{typed("discharge_elevation", "0" if case.duty.at_nozzles else "")})',
            "",
        ),
    }


# What the case reader refuses too.
_OUT_OF_ORDER = {
    "flow_rated": "<used_normal_flow*(1-1E-9)",
    **{f"{side}_min_{key}": f">used_{side}_{key}+1E-9" for side in SIDES for key in ("pressure", "elevation")},
    **{f"{side}_max_{key}": f"<used_{side}_{key}-1E-9" for side in SIDES for key in ("pressure", "elevation")},
}
_NEVER_BLANK = (
    "site_atmosphere",
    "fluid_sg",
    "fluid_density",
    "fluid_viscosity",
    "flow_normal",
    "flow_rated",
    "suction_npsh_allowance",
)


def inputs_page(c: Context) -> Page:
    page = Page("Inputs", (26, 26, 14, 11, 40))
    page.across("Inputs", "title")
    page.across(
        SWITCH_NOTE if c.live else f"What {c.case.tag} was calculated from. Plain numbers are in {c.system} units.",
        "note",
    )
    derived = _derived(c)
    titles = {
        "site": "Site",
        "fluid": "Liquid",
        "flow": "Flow",
        "suction": "Suction",
        "discharge": "Discharge",
        "recirculation": "Recirculation",
        "duty": "Stated duty",
    }
    _table(c, page, "General", "", schema.TOP, derived)
    for table, title in titles.items():
        _table(c, page, title, f"{table}_", schema.TABLES[table], derived)
    for number in range(1, len(c.case.pumps) + 1):
        _table(c, page, f"Pump {number}" if len(c.case.pumps) > 1 else "Pump", f"pump{number}_", schema.PUMP, derived)
        if curve := c.case.given.get(f"pump{number}_curve"):
            _curve_points(c, page, number, curve.value, curve.typed)
    _table(c, page, "Driver", "driver_", schema.DRIVER, derived)
    _table(c, page, "Limits of the checks", "limits_", schema.LIMITS, derived)
    if c.case.scenarios:
        _scenarios(c, page)
    if c.live:
        _rated_corner(c, page)
        _pumped_flows(c, page)
    return page


def _scenarios(c: Context, page: Page) -> None:
    page.add(heading("Scenario"), *column_heads("", "Key", "Value")[1:], heading("", 2))
    top = page.row
    for scenario in c.case.scenarios:
        for path, typed, kind in scenario.changes or [Change((), None, None)]:
            value = None if typed is None or isinstance(typed, list) else c.as_typed(typed, kind)
            if isinstance(typed, list):
                value = scenario_rows.LIST_SEPARATOR.join(str(c.as_typed(each, kind)) for each in typed)
            texts = (c.input_cell(text, Rule()) for text in (scenario.scenario, scenario_rows.dotted(path) or None))
            unit = c.unit(kind) if kind and not isinstance(value, str) else None
            page.add(*texts, c.input_cell(value, Rule(kind=kind)), unit, None)
    page.ranges[scenario_rows.TABLE_NAME] = page.area((top, 1), (page.row - 1, 3))


def _pumped_flows(c: Context, page: Page) -> None:
    page.add(*column_heads("Through the pumps", "", "As used"), Entry("Unit", "units"), heading("Note"))
    for flow, point in c.points.items():
        formula = f"used_{flow}_flow"
        if "recirculation_flow" in c.case.given:
            controlled = 'recirculation_controlled="yes"' if "recirculation_controlled" in c.case.given else "FALSE"
            formula = (
                f"IF({controlled},MAX({formula},used_recirculation_flow?),SUM({formula},used_recirculation_flow?))"
            )
        used = c.figure(point.balance.flow, kinds.FLOW, formula, f"pumped_{flow}_flow", FINE)
        page.add(f"{flow.capitalize()} flow", None, used, c.unit(kinds.FLOW), Entry("With any recirculation", "hint"))


def _rated_corner(c: Context, page: Page) -> None:
    corner = c.assessment.rated.case
    page.add(*column_heads("At the rated point", "", "As used"), Entry("Unit", "units"), heading("Note"))
    for side, end in zip(SIDES, ("min", "max"), strict=True):
        for key in ("pressure", "elevation"):
            field, formula = schema.TABLES[side][key], f"{end.upper()}(used_{side}_{key},used_{side}_{end}_{key}?)"
            kind = kinds.QUANTITIES[field.quantity]
            used = c.figure(getattr(corner.vessels[side], key), kind, formula, f"corner_{side}_{key}", FINE)
            page.add(field.label, None, used, c.unit(kind), Entry(schema.TABLES[side][f"{end}_{key}"].label, "hint"))
    formula = 'IF(fluid_vapor_pressure="boiling",corner_suction_pressure?,used_vapor_pressure)'
    used = c.figure(corner.vapor_pressure, kinds.VAPOR_PRESSURE, formula, "corner_vapor_pressure", FINE)
    page.add("Vapor pressure", None, used, c.unit(kinds.VAPOR_PRESSURE), None)


def _table(
    c: Context,
    page: Page,
    title: str,
    prefix: str,
    fields: Mapping[str, Field],
    derived: Mapping[str, tuple[Floats, str, str]],
) -> None:
    always = {"site_atmosphere", "fluid_sg", "fluid_viscosity", "fluid_vapor_pressure", "flow_rated"}
    # The sheet's formulas would take the motor sizes of the report's units, where the solver took the case's.
    always -= {"flow_rated"} if c.case.network else set()
    settled = {"units": str(c.system), "tag": c.case.tag}
    if c.system is not c.case.units:
        settled["driver_standard"] = c.case.driver.standard or c.case.units.motor_standard
    always |= settled.keys()
    shown = {
        prefix + key: field
        for key, field in fields.items()
        if prefix + key in c.case.given or prefix + key in always or (c.live and field.on_template)
        if key != "curve_fit"  # the points below are the fitted ones
    }
    if shown:
        page.add(*column_heads(title, "Input", "As used"), Entry("Unit", "units"), heading("Note"))
    for name, field in shown.items():
        typed, kind = c.typed(name, field), field.number
        typed.value = settled.get(name, typed.value)
        if kind is None:
            page.add(field.label, typed, None, None, Entry(field.note, "hint"))
            continue
        required = name in _REQUIRED and not c.stated
        value, formula, used_name = derived.get(
            name, (c.value(name), reading(name, field, "" if required else '""'), "")
        )
        if breach := _OUT_OF_ORDER.get(name):
            formula = f'IF({name}="",{formula},IF({reading(name, field, "")}{breach},NA(),{formula}))'
        used = c.figure(
            value, kind, formula, used_name or f"used_{name}", WHOLE if kind.whole else "" if kind.percent else FINE
        )
        used.may_be_blank = not required and name not in _NEVER_BLANK
        source = c.case.fluid.liquid
        looked_up = (
            source and not c.live and name.removeprefix("fluid_").replace("sg", "density") in c.case.fluid.looked_up
        )
        page.add(
            field.label,
            typed,
            used,
            c.unit(kind),
            Entry(f"Looked up: {source.source}" if source and looked_up else field.note, "hint"),
        )


def _curve_points(c: Context, page: Page, number: int, curves: PumpCurves, source: str) -> None:
    """The curve as it was read, so that the report stands without the vendor's file."""
    liquid = "On water" if c.case.pumps[number - 1].viscosity_correction else "On this liquid"
    for quantity, curve in curves.curves.items():
        kind, label = schema.CURVE_KINDS[quantity], "NPSHR" if quantity == "npshr" else quantity
        page.add(
            unit_label(c.system, kinds.FLOW, "column", "Curve: flow, {}"),
            unit_label(c.system, kind, "column", label + (", {}" if kind.us else "")),
            Entry(f"{liquid}, from {source}" if source else liquid, "heading", span=3),
        )
        top = page.row
        for point in zip(curve.flows, curve.values, strict=True):
            cells = [
                c.figure(value, each, digits="" if each.percent else FINE)
                for value, each in zip(point, (kinds.FLOW, kind), strict=True)
            ]
            for cell, each in zip(cells, (kinds.FLOW, kind), strict=True):
                cell.solved, cell.rule, cell.style = False, Rule(kind=each), "input" if c.live else "number"
                if c.live and each.by_system:  # with its unit, so that the units switch leaves the curve as it is
                    cell.value = f"{cell.value:.10g} {c.system.label(each)}"
            page.add(*cells)
        page.ranges[f"pump{number}_curve_{'' if quantity == 'head' else quantity + '_'}flow"] = page.column(1, top)
        page.ranges[f"pump{number}_curve_{quantity}"] = page.column(2, top)
