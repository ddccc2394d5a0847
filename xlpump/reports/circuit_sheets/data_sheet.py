"""The pump data sheet: text A's process specification, B's table 5.5 and the ten items of E 13.2."""

from dataclasses import replace

from xlpump.readers import schema
from xlpump.reports.circuit_sheets.context import Context, Row
from xlpump.reports.circuit_sheets.duty_table import ACROSS, MOST_VALVES, add_duty_table, scenario_slots, valve_slots
from xlpump.results.figures import ORIFICE
from xlpump.results.tree import LIQUID
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, column_heads, heading
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, GAUGE_PRESSURE, HEAD, NUMBER, POWER, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

_WIDTHS = (33.0, *[9.5] * (ACROSS + 1))
_CONSTRUCTION = (
    *("type", "manufacturer", "model", "size", "spares", "stages", "suction_type", "mounting", "npsh_datum"),
    *("impeller_type", "impeller_diameter", "min_impeller_diameter", "max_impeller_diameter", "design_temperature"),
    *("suction_nozzle", "discharge_nozzle", "seal", "coupling", "materials", "accessories"),
)
_DRIVER = (
    ("type", "power", "speed", "efficiency"),
    ("voltage", "frequency", "phases", "power_factor", "frame", "enclosure"),
)
_GOVERNING = (
    ("head", "value", "Highest head", HEAD),
    ("npsha", "after_allowance", "Lowest NPSHA, less allowance", HEAD),
    ("brake_power", "value", "Highest brake power", POWER),
)
_CONDITIONS = (
    "Rated and each scenario are at their rated flow, with the lowest suction and the highest discharge level and"
    " pressure. Minimum, normal and the operating point are at the normal ones. The head that governs is the highest"
    " that a duty needs. Behind a control valve, the operating point is only a reference."
)
_ON_CURVE = (
    "With a curve, a pump's figures are read from it. Where it gives more head than is needed, a valve takes the rest."
)
_AT_DUTY = "With no curve, the highest power is that of the duty: the end of the curve is the vendor's to give."


def data_sheet_page(c: Context) -> Page:
    page, pumps = c.page("Data sheet", "Pump data sheet", _WIDTHS), c.slots("pumps", 1)
    _what_governs(c, page)
    c.say_if_more(page, {"pumps": len(pumps), "scenarios": len(scenario_slots(c)), "valves": len(valve_slots(c))})
    page.row += not c.live
    add_duty_table(c, page)
    page.across("* It governs. " * (not c.live) + _CONDITIONS, "note")
    page.breaks += (page.row - 1,)
    page.side_by_side([*_liquid(c), *_valves(c)], [*_site(c), *_orifice(c)])
    for number in pumps:
        construction = (_given(c, f"pump{number}", key, schema.PUMP[key]) for key in _CONSTRUCTION)
        page.side_by_side(_performance(c, number), [[heading("Construction", 4)], *construction])
    keys = [*_DRIVER[0], *(_DRIVER[1] if c.live or c.case.driver.electric else ())]
    driver = [_given(c, "driver", key, schema.DRIVER[key]) for key in keys]
    half = (len(driver) + 1) // 2
    page.side_by_side([[heading("Driver", 4)], *driver[:half]], [[heading("", 4)], *driver[half:]])
    page.add(*c.text("Notes", "notes", span=len(_WIDTHS) - 1))
    has_curves = any(c.assessment.solver.curves)
    c.notes(
        page,
        "A blank is not known, or is for the vendor to complete. Specific speeds are in US form (rpm, gpm, ft).",
        _ON_CURVE * (c.live or has_curves),
        _AT_DUTY * (c.live or not has_curves),
    )
    return page


def _what_governs(c: Context, page: Page) -> None:
    page.add(heading("What governs", len(_WIDTHS)))
    for key, part, label, kind in _GOVERNING:
        figure = c.result(f"governing.{key}.{part}", kind, f"governing_{key}", bold=True)
        page.add(
            Entry(label, "sum"),
            c.unit(kind),
            replace(figure, span=2),
            c.words(f"governing.{key}.words", "unit", ACROSS - 2, 2),
        )
    for status, label in (("fail", "Failed checks"), ("warn", "Warnings"), ("not_checked", "Not checked")):
        page.add(
            label,
            c.words(
                f"summary.{status}",
                "strong" if status == "fail" else "text",
                len(_WIDTHS) - 1,
                3 if status == "not_checked" else 2,
            ),
        )
    if c.case.network and (c.live or c.assessment.notes):
        page.add(c.words("labels.why_not_sized", "note", len(_WIDTHS), 2))


def _liquid(c: Context) -> list[Row]:
    def spread(label: str, key: str, digits: str = FINE) -> Row:
        kind = LIQUID[key][1]
        return [
            label,
            *(c.result(f"liquid.{key}.{end}", kind, digits=digits) for end in ("lowest", "highest")),
            c.unit(kind),
        ]

    return [
        [*column_heads("Liquid", "Lowest", "Highest"), heading("")],
        spread("Temperature", "temperature", "0.0"),
        spread("Specific gravity", "sg", "0.000"),
        spread("Density", "density"),
        spread("Viscosity", "viscosity"),
        spread("Vapor pressure", "vapor_pressure"),
        *(_given(c, "fluid", key, schema.FLUID[key]) for key in ("corrosives", "solids")),
    ]


def _valves(c: Context) -> list[Row]:
    rows: list[Row] = []
    for valve in (
        f"control_valves.#{number}" for number in c.slots("control_valves", len(valve_slots(c)))[:MOST_VALVES]
    ):
        drops, cvs = (
            [c.result(f"{valve}.{end}_{key}", kind) for end in ("min", "max")]
            for key, kind in (("drop", PRESSURE), ("cv", NUMBER))
        )
        if c.live or drops[1].value is not None:
            rows += [
                [
                    c.words(f"{valve}.title", "heading", blank="Control valve"),
                    *column_heads("", "Lowest", "Highest")[1:],
                    heading(""),
                ],
                ["Drop", *drops, c.unit(PRESSURE)],
                ["Cv", *cvs, None],
                c.keyed("Largest Cv over smallest", f"{valve}.cv_ratio", NUMBER),
            ]
    return rows


def _site(c: Context) -> list[Row]:
    return [
        [heading("Site and suction limits", 4)],
        c.keyed("Atmospheric pressure", "atmosphere", ABSOLUTE),
        c.keyed("Lowest suction pressure at rated flow", "min_suction_pressure", ABSOLUTE, "min_suction_pressure"),
        c.keyed("Maximum suction pressure", "max_suction_pressure", ABSOLUTE, "max_suction_pressure"),
        c.keyed("    as gauge", "max_suction_pressure.gauge", GAUGE_PRESSURE),
        c.keyed("Pumps running", "pumps_running", kinds.COUNT, "pumps_running", WHOLE),
        *([] if c.case.network else [c.text("Arrangement", "arrangement")]),
        _given(c, "site", "area_class", schema.SITE["area_class"]),
    ]


def _orifice(c: Context) -> list[Row]:
    line = c.case.recirculation
    if c.case.network or not (c.live or (line.flow and not line.controlled)):
        return []
    labels = {"bore": "Bore", "pipe_bore": "In a pipe of", "drop": "Drop", "cavitation_index": "Cavitation index"}
    return [
        [heading("Orifice for an open recirculation", 4)],
        *(
            c.keyed(label, f"recirculation_orifice.{key}", ORIFICE[key], f"orifice_{key}_sized")
            for key, label in labels.items()
        ),
    ]


def _given(c: Context, table: str, key: str, field: schema.Field) -> Row:
    if (kind := field.number) is None:
        return c.text(field.label, f"{table}_{key}")
    digits = WHOLE if kind.whole or field.quantity in ("speed", "voltage", "frequency") else ""
    source = f"pumps.#{table[4:]}.inputs.{key}" if table.startswith("pump") else f"inputs.{table}.{key}"
    return c.keyed(field.label, source, kind, digits=digits)


def _performance(c: Context, number: int) -> list[Row]:
    at, pump = f"pumps.#{number}", None if c.live else c.case.pumps[number - 1]

    def row(label: str, key: str, kind: Kind, name: str = "") -> Row:
        """With no label, it is one that depends on the pump."""
        return c.keyed(label or c.words(f"{at}.labels.{key}"), f"{at}.{key}", kind, name and f"pump{number}_{name}")

    speeds: Row = [
        "Range of the drive",
        *(c.result(f"{at}.{end}_speed", kinds.SPEED, digits=WHOLE) for end in ("min", "max")),
        c.unit(kinds.SPEED),
    ]
    on_curve = [row("Best-efficiency flow", "best_efficiency_flow", FLOW), row("", "shutoff_head", HEAD)]
    displacing = [
        row("Delivery at rated pressure", "delivery", FLOW),
        row("Highest differential pressure", "max_differential_pressure", PRESSURE),
    ]
    electrical = [
        row("Electric power at rated flow", "electric_power", kinds.KILOWATTS),
        row("Current at rated flow", "current", kinds.CURRENT),
    ]
    return [
        [c.words(f"{at}.labels.title", "heading", 4, blank="Pump")],
        _given(c, f"pump{number}", "speed", schema.PUMP["speed"]),
        *[speeds] * (not pump or pump.variable_speed),
        _given(c, f"pump{number}", "min_flow", schema.PUMP["min_flow"]),
        *on_curve * (not pump or not pump.displaces),
        *displacing * (not pump or pump.displaces),
        row("", "max_discharge_pressure", ABSOLUTE, "max_discharge_pressure"),
        row("    as gauge", "max_discharge_pressure.gauge", GAUGE_PRESSURE),
        row("Casing design pressure", "inputs.casing_design_pressure.gauge", GAUGE_PRESSURE),
        row("Test pressure", "inputs.test_pressure.gauge", GAUGE_PRESSURE),
        row("", "max_power", POWER, "max_power"),
        row("Driver needed, with margin", "motor_needed", POWER, "motor"),
        *electrical * (c.live or c.case.driver.electric),
    ]
