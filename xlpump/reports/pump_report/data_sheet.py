"""The pump data sheet: text A's process specification, B's table 5.5 and the ten items of E 13.2."""

import math
from collections.abc import Iterator
from dataclasses import replace

from xlpump.hydraulics import NAN, Floats
from xlpump.readers import schema
from xlpump.reports.pump_report.as_typed import as_typed
from xlpump.reports.pump_report.duty_table import MOST_VALVES, add_duty_table
from xlpump.reports.pump_report.report import HALF, Report, Row, add_halves, add_notes, alike, figures_in, pumps_title
from xlpump.reports.pump_report.verdict import add_tiles, add_verdict
from xlpump.results.equipment import Orifice
from xlpump.sheets.layout import WHOLE, Entry, Page, heading
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, HEAD, NUMBER, POWER, PRESSURE, VESSEL_PRESSURE

_CONSTRUCTION = (
    *("type", "manufacturer", "model", "size", "spares", "stages", "suction_type", "mounting", "npsh_datum"),
    *("impeller_type", "impeller_diameter", "min_impeller_diameter", "max_impeller_diameter", "design_temperature"),
    *("casing_design_pressure", "test_pressure", "suction_nozzle", "discharge_nozzle"),
    *("seal", "coupling", "materials", "accessories"),
)
# These keep their rows while they are blank, for the vendor to complete.
_ALWAYS = {"type", "manufacturer", "model", "size", "seal", "materials", "power"}
_CONDITIONS = (
    "A shaded figure governs. Rated and each scenario are at their rated flow, with the lowest suction and the highest"
    " discharge level and pressure. The other columns are at the normal ones."
)
_BEHIND_A_VALVE = "Behind a control valve, the operating point is only a reference."
_ON_CURVE = "Where the curve gives more head than the differential that is needed, a valve takes the rest."
_AT_DUTY = "With no curve, the highest power is that of the duty: the end of the curve is the vendor's to give."


def _figure(report: Report, label: str, value: Floats, kind: Kind, digits: str = "") -> Row:
    return [Entry(label, span=4), report.figure(value, kind, digits), report.unit(kind)]


def _row(report: Report, label: str, key: str, kind: Kind, digits: str = "") -> Row:
    return _figure(report, label, report.results.number(key), kind, digits)


def _range(report: Report, label: str, keys: str, kind: Kind, digits: str = "") -> Row:
    """`keys` has {} for min and max."""
    ends = (report.cell(keys.format(end), kind, digits) for end in ("min", "max"))
    return [Entry(label, span=3), *ends, report.unit(kind)]


def _given(report: Report, table: str, key: str, field: schema.Field) -> Row:
    given = report.case.given.get(f"{table}_{key}".lstrip("_"))
    if (kind := field.number) is None:
        return [
            Entry(field.label, span=2),
            Entry(given and as_typed(report, given.value, None), "number", span=3),
            Entry(),
        ]
    digits = WHOLE if kind.whole or field.quantity in ("speed", "voltage", "frequency") else ""
    row = _figure(report, field.label, given.value if given else NAN, kind, digits)
    if key == "power" and row[1].value is not None:
        row[1] = replace(row[1], value=round(row[1].value, 2), digits="General")
    return row


def _known(*rows: Row) -> list[Row]:
    return [row for row in rows if row[1].value is not None]


def _fields(report: Report, table: str, fields: dict[str, schema.Field]) -> list[Row]:
    rows = {key: _given(report, table, key, field) for key, field in fields.items()}
    return [row for key, row in rows.items() if key in _ALWAYS or _known(row)]


def _is_the_load(report: Report, pump: str) -> bool:
    """On a drive the torque may take a larger motor than the power does, and a shaft carries several pumps."""
    return math.isclose(*(report.results.number(f"{pump}.{key}") for key in ("driver_load", "max_power")), rel_tol=1e-3)


def _performance(report: Report, number: int) -> list[Row]:
    at, pump = f"pumps.#{number}", report.case.pumps[number - 1]

    def row(label: str, key: str, kind: Kind, digits: str = "") -> Row:
        """With no label, it is one that depends on the pump."""
        return _row(report, label or report.find(f"{at}.labels.{key}"), f"{at}.{key}", kind, digits)

    def motor(label: str, key: str) -> Row:
        return [Entry(label, span=4), *report.motor(report.results.number(f"{at}.{key}"), number)]

    return _known(
        _given(report, f"pump{number}", "shaft", schema.PUMP["shaft"]),
        _figure(report, "Speed", pump.speed, kinds.SPEED, WHOLE),
        _range(report, "Range of the drive", f"{at}.{{}}_speed", kinds.SPEED, WHOLE),
        _given(report, f"pump{number}", "min_flow", schema.PUMP["min_flow"]),
        row("Best-efficiency flow", "best_efficiency_flow", FLOW),
        row("", "shutoff_head", HEAD),
        row("Delivery at rated pressure", "delivery", FLOW),
        row("Highest differential pressure", "max_differential_pressure", PRESSURE),
        row("", "max_discharge_pressure", VESSEL_PRESSURE),
        row("", "max_power", POWER),
        *([] if _is_the_load(report, at) else [row("Load on its driver, as rated power", "driver_load", POWER)]),
        motor("Driver needed, with margin", "motor_needed"),
        row("Electric power at rated flow", "electric_power", kinds.KILOWATTS),
        row("Current at rated flow", "current", kinds.CURRENT),
        row("Estimated brake power", "estimate.brake_power", POWER),
        motor("Estimated motor", "estimate.motor"),
    )


def _site(report: Report) -> list[Row]:
    return _known(
        _row(report, "Atmospheric pressure", "atmosphere", kinds.ATMOSPHERE),
        _range(report, "Suction pressure, range", "{}_suction_pressure", VESSEL_PRESSURE),
        *([_row(report, "Pumps running", "pumps_running", kinds.COUNT, WHOLE)] if report.case.pump_count > 1 else []),
        _given(report, "", "arrangement", schema.TOP["arrangement"]),
        _given(report, "site", "area_class", schema.SITE["area_class"]),
        *(_given(report, "fluid", key, schema.FLUID[key]) for key in ("corrosives", "solids")),
    )


def _blocks(report: Report) -> Iterator[tuple[str, list[Row]]]:
    numbers, construction = report.numbers("pumps"), {key: schema.PUMP[key] for key in _CONSTRUCTION}
    performance = {number: _performance(report, number) for number in numbers}
    for same in alike(numbers, lambda number: figures_in(performance[number])):
        yield pumps_title(report, same), performance[same[0]]
    yield "Site and suction", _site(report)
    for number in report.numbers("control_valves")[:MOST_VALVES]:
        valve = f"control_valves.#{number}"
        drops, cvs = (f"{valve}.{{}}_{key}" for key in ("drop", "cv"))
        rows = _range(report, "Drop, range", drops, PRESSURE), _range(report, "Cv, range", cvs, NUMBER)
        yield report.find(f"{valve}.title"), _known(*rows)
    labels = {"bore": "Bore", "pipe_bore": "In a pipe of", "drop": "Drop", "cavitation_index": "Cavitation index"}
    orifice = (
        _row(report, label, f"recirculation_orifice.{key}", getattr(Orifice, key).kind) for key, label in labels.items()
    )
    yield "Orifice for the recirculation", _known(*orifice)
    built = {number: _fields(report, f"pump{number}", construction) for number in numbers}
    for same in (groups := alike(numbers, lambda number: figures_in(built[number]))):
        yield "Construction" + (f": {pumps_title(report, same)}" if len(groups) > 1 else ""), built[same[0]]
    fields = {key: each for key, each in schema.DRIVER.items() if key != "standard"}
    tables = {
        number: f"pump{number}_driver" if pump.has_own_driver else "driver"
        for number, pump in enumerate(report.case.pumps, 1)
    }
    drivers = {number: _fields(report, table, fields) for number, table in tables.items()}
    for same in (groups := alike(numbers, lambda number: figures_in(drivers[number]))):
        yield "Driver" + (f": {pumps_title(report, same)}" if len(groups) > 1 else ""), drivers[same[0]]


def data_sheet_page(report: Report) -> Page:
    page = report.page("Data sheet", "Pump data sheet")
    add_tiles(report, page)
    add_verdict(report, page)
    add_duty_table(report, page)
    add_halves(page, [[[heading(title, HALF)], *rows] for title, rows in _blocks(report) if rows], HALF + 1)
    if notes := report.case.given.get("notes"):
        page.add(Entry("Notes", "strong"), Entry(notes.value, span=len(page.widths) - 1))
    has_curves = any(report.assessment.solver.curves)
    held = _BEHIND_A_VALVE if report.assessment.solver.holds_flow and report.assessment.operating else ""
    add_notes(page, _CONDITIONS, held, _ON_CURVE if has_curves else "" if report.case.displaces else _AT_DUTY)
    return page
