"""The pump data sheet: text A's process specification, B's table 5.5 and the ten items of E 13.2."""

import math
from dataclasses import replace
from operator import attrgetter

import numpy as np

from xlpump.circuit.checks import TITLES
from xlpump.circuit.solving.ratings import Rating
from xlpump.hydraulics import Floats, only_where, power
from xlpump.readers import schema
from xlpump.reports.circuit_sheets.context import Context, Row, as_pressure
from xlpump.reports.circuit_sheets.duty_table import ACROSS, MOST_VALVES, add_duty_table, pump_title
from xlpump.reports.layout import FINE, WHOLE, Entry, Page, column_heads, heading
from xlpump.reports.title_block import titled_page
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
    ("head", "Highest head", HEAD, "rated_head"),
    ("npsha", "Lowest NPSHA, less allowance", HEAD, "rated_usable_npsha"),
    ("brake_power", "Highest brake power", POWER, "rated_brake_power"),
)


def data_sheet_page(c: Context) -> Page:
    page = titled_page("Data sheet", "Pump data sheet", c.case, _WIDTHS)
    _what_governs(c, page)
    _check_summary(c, page)
    for note in c.assessment.notes:
        page.across(note, "note")
    page.row += 1
    add_duty_table(c, page)
    page.across(
        "* It governs. Rated and each scenario are at their rated flow, with the lowest suction and the highest"
        " discharge level and pressure. Minimum, normal and the operating point are at the normal ones. The head that"
        " governs is the highest that a duty needs. Behind a control valve, the operating point is only a reference.",
        "note",
    )
    page.breaks += (page.row - 1,)
    page.side_by_side([*_liquid(c), *_valves(c)], _site(c))
    for number, rating in enumerate(c.assessment.ratings, 1):
        page.side_by_side(_performance(c, number, rating), _construction(c, number))
    driver = _driver(c)
    half = (len(driver) + 1) // 2
    page.side_by_side([[heading("Driver", 4)], *driver[:half]], [[heading("", 4)], *driver[half:]])
    page.add(*c.text("Notes", "notes", span=len(_WIDTHS) - 1))
    on_curve = (
        "Each pump's figures are read from its curve. Where it gives more head than is needed, a valve takes the rest."
    )
    at_duty = "With no curve, the highest power is that of the duty: the end of the curve is the vendor's to give."
    c.notes(
        page,
        "A blank is not known, or is for the vendor to complete. Specific speeds are in US form (rpm, gpm, ft).",
        on_curve if any(c.assessment.solver.curves) else at_duty,
    )
    return page


def _what_governs(c: Context, page: Page) -> None:
    page.add(heading("What governs", len(_WIDTHS)))
    for key, label, kind, formula in _GOVERNING:
        governing = c.assessment.governing[key]
        value = governing.usable_npsha if key == "npsha" else governing.value
        at_rated = c.pump_by_formula and governing.point is c.assessment.headline
        words = governing.words[0].upper() + governing.words[1:] if not math.isnan(value) else "Not known"
        where = Entry(words if c.checks else "At rated flow", "unit", span=ACROSS - 2, solved=bool(c.checks))
        figure = c.figure(value, kind, formula * at_rated, f"governing_{key}", bold=True)
        page.add(Entry(label, "sum"), c.unit(kind), replace(figure, span=2), where)


def _liquid(c: Context) -> list[Row]:
    cases = [condition.solver.case for condition in c.assessment.conditions if not condition.corner]

    def spread(label: str, key: str, kind: Kind, formula: str, digits: str) -> Row:
        values = np.array([attrgetter(key)(case) for case in cases])
        formula *= not c.case.scenarios
        return [
            label,
            *(c.figure(end, kind, formula, digits=digits) for end in (values.min(), values.max())),
            c.unit(kind),
        ]

    return [
        [*column_heads("Liquid", "Lowest", "Highest"), heading("")],
        spread("Temperature", "fluid.temperature", kinds.TEMPERATURE, "used_fluid_temperature", "0.0"),
        spread("Specific gravity", "fluid.sg", kinds.SG, "used_sg", "0.000"),
        spread("Density", "fluid.density", kinds.DENSITY, "used_density", FINE),
        spread("Viscosity", "fluid.viscosity", kinds.VISCOSITY, "used_viscosity", FINE),
        spread("Vapor pressure", "vapor_pressure", ABSOLUTE, "used_vapor_pressure", FINE),
        *(_given(c, f"fluid_{key}", schema.FLUID[key]) for key in ("corrosives", "solids")),
    ]


def _valves(c: Context) -> list[Row]:
    rows: list[Row] = []
    for name, valve in list(c.assessment.valves.items())[:MOST_VALVES]:
        if not math.isnan(valve.max_drop):
            rows += [
                [*column_heads(f"Valve in {name}, all duties", "Lowest", "Highest"), heading("")],
                ["Drop", *(c.figure(each, PRESSURE) for each in (valve.min_drop, valve.max_drop)), c.unit(PRESSURE)],
                ["Cv", *(c.figure(each, NUMBER) for each in (valve.min_cv, valve.max_cv)), None],
                c.one("Largest Cv over smallest", valve.cv_ratio, NUMBER),
            ]
    return rows


def _gauge(c: Context, label: str, absolute: Floats, formula: str) -> Row:
    return c.one(label, absolute - c.case.atmosphere, GAUGE_PRESSURE, formula and f"{formula}-used_atmosphere")


def _site(c: Context) -> list[Row]:
    case, lowest, highest = c.case, c.assessment.min_suction_pressure, c.assessment.max_suction_pressure
    pressure, level = (f"MAX(used_suction_{key},used_suction_max_{key}?)" for key in ("pressure", "elevation"))
    one_scenario = not case.scenarios
    counts = "+".join(
        f'IF(pump{number}_count="",1,used_pump{number}_count?)' for number in range(1, len(case.pumps) + 1)
    )
    # Several pumps with no arrangement must not pass for one.
    running = f'IF(OR({counts}=0,AND({counts}>1,arrangement<>"series",arrangement<>"parallel")),NA(),{counts})'
    return [
        [heading("Site and suction limits", 4)],
        c.one("Atmospheric pressure", case.atmosphere, ABSOLUTE, "used_atmosphere"),
        c.one(
            "Lowest suction pressure at rated flow",
            lowest,
            ABSOLUTE,
            "rated_suction_pressure" * one_scenario,
            "min_suction_pressure",
        ),
        c.one(
            "Maximum suction pressure",
            highest,
            ABSOLUTE,
            f"{pressure}+{as_pressure(level)}" * one_scenario,
            "max_suction_pressure",
        ),
        _gauge(c, "    as gauge", highest, "max_suction_pressure"),
        c.one("Pumps running", case.pump_count, kinds.COUNT, running, "pumps_running", WHOLE),
        *([] if case.network else [c.text("Arrangement", "arrangement")]),
        _given(c, "site_area_class", schema.SITE["area_class"]),
    ]


def _given(c: Context, name: str, field: schema.Field) -> Row:
    kind = field.number
    if kind is None:
        return c.text(field.label, name)
    digits = WHOLE if kind.whole or field.quantity in ("speed", "voltage", "frequency") else ""
    return c.one(field.label, c.value(name), kind, f"used_{name}", digits=digits)


def _driver(c: Context) -> list[Row]:
    keys = [*_DRIVER[0], *(_DRIVER[1] if c.live or c.case.driver.electric else ())]
    return [_given(c, f"driver_{key}", schema.DRIVER[key]) for key in keys]


def _construction(c: Context, number: int) -> list[Row]:
    return [
        [heading("Construction", 4)],
        *(_given(c, f"pump{number}_{key}", schema.PUMP[key]) for key in _CONSTRUCTION),
    ]


def _performance(c: Context, number: int, rating: Rating) -> list[Row]:
    pump, at = rating.pump, f"pump{number}_"

    def formula(text: str) -> str:
        return text.replace("#", at) * c.pump_by_formula

    def gauge(label: str, key: str) -> Row:
        return _gauge(c, label, c.value(at + key), f"used_{at}{key}")

    lift = as_pressure('#rated_head*IF(arrangement="series",pumps_running,1)')
    motor = '_xlfn.IFNA(motor_size(#max_power,driver_standard,"",units),"")'
    speeds = [c.figure(pump.speed * ratio, kinds.SPEED, digits=WHOLE) for ratio in pump.drive_range]
    highest = "Highest discharge pressure" if math.isnan(rating.shutoff_head) else "Shutoff pressure, highest suction"
    return [
        [heading(pump_title(c, number - 1), 4)],
        _given(c, f"{at}speed", schema.PUMP["speed"]),
        *([["Range of the drive", *speeds, c.unit(kinds.SPEED)]] if pump.variable_speed else []),  # type: ignore[list-item]
        _given(c, f"{at}min_flow", schema.PUMP["min_flow"]),
        *(_displacement(c, rating) if pump.displaces else _on_curve(c, rating)),
        c.one(
            highest,
            rating.max_discharge_pressure,
            ABSOLUTE,
            formula(f"max_suction_pressure+{lift}"),
            f"{at}max_discharge_pressure",
        ),
        _gauge(c, "    as gauge", rating.max_discharge_pressure, f"{at}max_discharge_pressure"),
        gauge("Casing design pressure", "casing_design_pressure"),
        gauge("Test pressure", "test_pressure"),
        c.one(
            "Highest brake power" + " on the curve" * bool(rating.curves),
            rating.max_power,
            POWER,
            formula("MAX(#normal_power,#rated_power)"),
            f"{at}max_power",
        ),
        c.one("Driver needed, with margin", rating.motor_needed, POWER, formula(motor), f"{at}motor"),
        *_electrical(c, rating, number),
    ]


def _on_curve(c: Context, rating: Rating) -> list[Row]:
    shutoff = (
        "Shutoff head" + ", assumed" * rating.pump.curve_is_assumed + " at highest speed" * rating.pump.variable_speed
    )
    return [
        [label, Entry(span=2), c.unit(kind)] if math.isnan(value) else c.one(label, value, kind)
        for label, value, kind in (
            ("Best-efficiency flow", rating.best.flow, FLOW),
            (shutoff, rating.shutoff_head, HEAD),
        )
    ]


def _displacement(c: Context, rating: Rating) -> list[Row]:
    pump = rating.pump
    return [
        c.one(
            "Delivery at rated pressure",
            pump.delivery(
                c.assessment.headline.balance.differential_pressure, pump.speed_ratio(c.assessment.headline.speed_ratio)
            ),
            FLOW,
        ),
        c.one(
            "Highest differential pressure", pump.relief_pressure - c.assessment.min_suction_pressure, kinds.PRESSURE
        ),
    ]


def _electrical(c: Context, rating: Rating, number: int) -> list[Row]:
    driver, shaft = c.case.driver, f"pump{number}_rated_power"
    drawn = only_where(
        driver.electric, power.input_power(c.assessment.headline.duties[number - 1].power, driver.efficiency)
    )
    amperes = power.current(power.apparent_power(drawn, driver.power_factor), driver.voltage, driver.phases)
    current = (
        f"motor_amps({shaft},used_driver_efficiency,used_driver_power_factor,used_driver_voltage,driver_phases,units)"
    )
    rows = [
        c.one(
            "Electric power at rated flow", drawn, kinds.KILOWATTS, f"motor_kw({shaft},used_driver_efficiency,units)"
        ),
        c.one("Current at rated flow", amperes, kinds.CURRENT, current),
    ]
    return rows if driver.electric else []


def _check_summary(c: Context, page: Page) -> None:
    if not c.checks:
        return
    for status, label in (("fail", "Failed checks"), ("warn", "Warnings"), ("not_checked", "Not checked")):
        names = ", ".join(TITLES[check.name] for check in c.checks if check.status == status)
        page.add(
            label, Entry(names or "None", "strong" if status == "fail" else "text", span=len(_WIDTHS) - 1, solved=True)
        )
