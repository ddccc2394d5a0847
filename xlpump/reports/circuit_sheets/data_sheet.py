"""The pump data sheet: text A's process specification, B's table 5.5 and the ten items of E 13.2."""

from dataclasses import replace

from xlpump.readers import schema
from xlpump.reports.case_book import CaseBook, Row
from xlpump.reports.circuit_sheets.duty_table import ACROSS, MOST_VALVES, add_duty_table, scenario_slots, valve_slots
from xlpump.reports.input_sheets.pumps import FOR_THE_DATA_SHEET
from xlpump.results.equipment import Orifice
from xlpump.results.tree import LIQUID
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, column_heads, heading
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, GAUGE_PRESSURE, HEAD, NUMBER, POWER, PRESSURE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

_WIDTHS = (33.0, *[9.5] * (ACROSS + 1))
_CONSTRUCTION_FIRST = (
    *("type", "manufacturer", "model", "size", "spares", "stages", "suction_type", "mounting", "npsh_datum"),
    *("impeller_type", "impeller_diameter", "min_impeller_diameter", "max_impeller_diameter", "design_temperature"),
    *("suction_nozzle", "discharge_nozzle", "seal", "coupling", "materials", "accessories"),
)
# A new key for the data sheet comes last. The test pressure stands with the other pressures.
_CONSTRUCTION = [key for key in dict.fromkeys((*_CONSTRUCTION_FIRST, *FOR_THE_DATA_SHEET)) if key != "test_pressure"]
_OF_ANY_DRIVER = ("type", "power", "speed", "efficiency")
_OF_A_MOTOR = [key for key in schema.DRIVER if key not in (*_OF_ANY_DRIVER, "standard")]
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


def data_sheet_page(book: CaseBook) -> Page:
    page, pumps = book.page("Data sheet", "Pump data sheet", _WIDTHS), book.slots("pumps", 1)
    _what_governs(book, page)
    book.say_if_more(
        page, {"pumps": len(pumps), "scenarios": len(scenario_slots(book)), "valves": len(valve_slots(book))}
    )
    if not book.live:
        page.row += 1
    add_duty_table(book, page)
    page.across(_CONDITIONS if book.live else f"* It governs. {_CONDITIONS}", "note")
    page.break_page()
    page.side_by_side([*_liquid(book), *_valves(book)], [*_site(book), *_orifice(book)])
    for number in pumps:
        construction = (_given(book, f"pump{number}", key, schema.PUMP[key]) for key in _CONSTRUCTION)
        page.side_by_side(_performance(book, number), [[heading("Construction", 4)], *construction])
    keys = [*_OF_ANY_DRIVER, *(_OF_A_MOTOR if book.live or book.case.driver.electric else ())]
    driver = [_given(book, "driver", key, schema.DRIVER[key]) for key in keys]
    half = (len(driver) + 1) // 2
    page.side_by_side([[heading("Driver", 4)], *driver[:half]], [[heading("", 4)], *driver[half:]])
    page.add(*book.text("Notes", "notes", span=len(_WIDTHS) - 1))
    has_curves = any(book.assessment.solver.curves)
    book.notes(
        page,
        "A blank is not known, or is for the vendor to complete. Specific speeds are in US form (rpm, gpm, ft).",
        _ON_CURVE if book.live or has_curves else "",
        _AT_DUTY if book.live or not has_curves else "",
    )
    return page


def _what_governs(book: CaseBook, page: Page) -> None:
    page.add(heading("What governs", len(_WIDTHS)))
    for key, part, label, kind in _GOVERNING:
        figure = book.result(f"governing.{key}.{part}", kind, f"governing_{key}", bold=True)
        page.add(
            Entry(label, "sum"),
            book.unit(kind),
            replace(figure, span=2),
            book.words(f"governing.{key}.words", "unit", ACROSS - 2, 2),
        )
    for status, label in (("fail", "Failed checks"), ("warn", "Warnings"), ("not_checked", "Not checked")):
        page.add(
            label,
            book.words(
                f"summary.{status}",
                "strong" if status == "fail" else "text",
                len(_WIDTHS) - 1,
                3 if status == "not_checked" else 2,
            ),
        )
    if book.case.network and (book.live or book.assessment.notes):
        page.add(book.words("labels.why_not_sized", "note", len(_WIDTHS), 2))


def _liquid(book: CaseBook) -> list[Row]:
    def spread(label: str, key: str, digits: str = FINE) -> Row:
        kind = LIQUID[key][1]
        return [
            label,
            *(book.result(f"liquid.{key}.{end}", kind, digits=digits) for end in ("lowest", "highest")),
            book.unit(kind),
        ]

    return [
        [*column_heads("Liquid", "Lowest", "Highest"), heading("")],
        spread("Temperature", "temperature", "0.0"),
        spread("Specific gravity", "sg", "0.000"),
        spread("Density", "density"),
        spread("Viscosity", "viscosity"),
        spread("Vapor pressure", "vapor_pressure"),
        *(_given(book, "fluid", key, schema.FLUID[key]) for key in ("corrosives", "solids")),
    ]


def _valves(book: CaseBook) -> list[Row]:
    rows: list[Row] = []
    for valve in (
        f"control_valves.#{number}" for number in book.slots("control_valves", len(valve_slots(book)))[:MOST_VALVES]
    ):
        drops, cvs = (
            [book.result(f"{valve}.{end}_{key}", kind) for end in ("min", "max")]
            for key, kind in (("drop", PRESSURE), ("cv", NUMBER))
        )
        if book.live or drops[1].value is not None:
            rows += [
                [
                    book.words(f"{valve}.title", "heading", blank="Control valve"),
                    *column_heads("", "Lowest", "Highest")[1:],
                    heading(""),
                ],
                ["Drop", *drops, book.unit(PRESSURE)],
                ["Cv", *cvs, None],
                book.keyed("Largest Cv over smallest", f"{valve}.cv_ratio", NUMBER),
            ]
    return rows


def _site(book: CaseBook) -> list[Row]:
    return [
        [heading("Site and suction limits", 4)],
        book.keyed("Atmospheric pressure", "atmosphere", ABSOLUTE),
        book.keyed("Lowest suction pressure at rated flow", "min_suction_pressure", ABSOLUTE, "min_suction_pressure"),
        book.keyed("Maximum suction pressure", "max_suction_pressure", ABSOLUTE, "max_suction_pressure"),
        book.keyed("    as gauge", "max_suction_pressure.gauge", GAUGE_PRESSURE),
        book.keyed("Pumps running", "pumps_running", kinds.COUNT, "pumps_running", WHOLE),
        *([] if book.case.network else [book.text("Arrangement", "arrangement")]),
        _given(book, "site", "area_class", schema.SITE["area_class"]),
    ]


def _orifice(book: CaseBook) -> list[Row]:
    line = book.case.recirculation
    if book.case.network or not (book.live or (line.flow and not line.controlled)):
        return []
    labels = {"bore": "Bore", "pipe_bore": "In a pipe of", "drop": "Drop", "cavitation_index": "Cavitation index"}
    return [
        [heading("Orifice for an open recirculation", 4)],
        *(
            book.keyed(label, f"recirculation_orifice.{key}", getattr(Orifice, key).kind, f"orifice_{key}_sized")
            for key, label in labels.items()
        ),
    ]


def _given(book: CaseBook, table: str, key: str, field: schema.Field) -> Row:
    if (kind := field.number) is None:
        return book.text(field.label, f"{table}_{key}")
    digits = WHOLE if kind.whole or field.quantity in ("speed", "voltage", "frequency") else ""
    source = f"pumps.#{table[4:]}.inputs.{key}" if table.startswith("pump") else f"inputs.{table}.{key}"
    return book.keyed(field.label, source, kind, digits=digits)


def _performance(book: CaseBook, number: int) -> list[Row]:
    at, pump = f"pumps.#{number}", None if book.live else book.case.pumps[number - 1]

    def row(label: str, key: str, kind: Kind, name: str = "") -> Row:
        """With no label, it is one that depends on the pump."""
        return book.keyed(
            label or book.words(f"{at}.labels.{key}"), f"{at}.{key}", kind, name and f"pump{number}_{name}"
        )

    speeds: Row = [
        "Range of the drive",
        *(book.result(f"{at}.{end}_speed", kinds.SPEED, digits=WHOLE) for end in ("min", "max")),
        book.unit(kinds.SPEED),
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
        [book.words(f"{at}.labels.title", "heading", 4, blank="Pump")],
        _given(book, f"pump{number}", "speed", schema.PUMP["speed"]),
        *([speeds] if not pump or pump.variable_speed else []),
        _given(book, f"pump{number}", "min_flow", schema.PUMP["min_flow"]),
        *(on_curve if not pump or not pump.displaces else []),
        *(displacing if not pump or pump.displaces else []),
        row("", "max_discharge_pressure", ABSOLUTE, "max_discharge_pressure"),
        row("    as gauge", "max_discharge_pressure.gauge", GAUGE_PRESSURE),
        row("Casing design pressure", "inputs.casing_design_pressure.gauge", GAUGE_PRESSURE),
        row("Test pressure", "inputs.test_pressure.gauge", GAUGE_PRESSURE),
        row("", "max_power", POWER, "max_power"),
        row("Driver needed, with margin", "motor_needed", POWER, "motor"),
        *(electrical if book.live or book.case.driver.electric else []),
    ]
