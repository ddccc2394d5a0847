"""The pump data sheet: text A's process specification, B's table 5.5 and the ten items of E 13.2."""

from xlpump.circuit.solving.ratings import Rating
from xlpump.hydraulics import only_where, power
from xlpump.readers import schema
from xlpump.reports.circuit_sheets.context import Context, Row, as_pressure
from xlpump.reports.circuit_sheets.line_calculation import flow_rows, liquid_rows
from xlpump.reports.layout import FINE, WHOLE, Entry, Page, column_heads, heading
from xlpump.reports.title_block import titled_page
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, GAUGE_PRESSURE, HEAD, NUMBER, POWER
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

_CONSTRUCTION = (
    *(
        "type",
        "manufacturer",
        "model",
        "size",
        "stages",
        "suction_type",
        "mounting",
        "impeller_type",
        "impeller_diameter",
    ),
    *("casing_design_pressure", "design_temperature", "suction_nozzle", "discharge_nozzle"),
    *("seal", "coupling", "materials", "accessories"),
)
_DRIVER = (
    ("type", "power", "speed", "efficiency"),
    ("voltage", "frequency", "phases", "power_factor", "frame", "enclosure"),
)


def data_sheet_page(c: Context) -> Page:
    case = c.case
    page = titled_page("Data sheet", "Pump data sheet", case)
    page.one_page = len(case.pumps) <= 2
    liquid = [
        *liquid_rows(c),
        c.one("Specific gravity", case.fluid.sg, kinds.SG, "used_sg", digits="0.000"),
        c.one("Vapor pressure", case.vapor_pressure, ABSOLUTE, "used_vapor_pressure", digits=FINE),
    ]
    page.side_by_side([*liquid, *_conditions(c)], [*_limits(c), *_operating_point(c), *_driver(c)])
    for number, rating in enumerate(c.assessment.ratings, 1):
        page.side_by_side(_performance(c, number, rating), _construction(c, number))
    page.add(*c.text("Notes", "notes", span=7))
    _check_summary(c, page)
    c.notes(
        page,
        "A blank is not known, or is for the vendor to complete. Specific speeds are in US form (rpm, gpm, ft).",
        "The suction limits take the normal vessel pressure and level unless the lowest and highest are given.",
        (
            "Each pump's figures are read from its curve; where the curve gives more head than the circuit takes, a"
            " valve must burn the rest."
            if case.solver.pump_set
            else (
                "With no curve, the highest power and discharge pressure are those of the duty: shutoff and end of"
                " curve are the vendor's to give."
            )
        ),
    )
    return page


def _head_row(title: str) -> Row:
    return [*column_heads(title, "Normal", "Rated"), heading("")]


def _conditions(c: Context) -> list[Row]:
    def pressures(label: str, key: str) -> list[Row]:
        return [
            c.both(label, lambda p: getattr(p.balance, key), ABSOLUTE, f"@_{key}"),
            c.both(
                "    as gauge",
                lambda p: getattr(p.balance, key) - c.case.atmosphere,
                GAUGE_PRESSURE,
                f"@_{key}-used_atmosphere",
            ),
        ]

    hydraulic = 'IF(@_head<0,"",hydraulic_power(pumped_@_flow,@_head,used_sg,units))'
    return [
        _head_row("Operating conditions"),
        *flow_rows(c),
        *pressures("Suction pressure", "suction_pressure"),
        *pressures("Discharge pressure", "discharge_pressure"),
        c.both(
            "Differential pressure",
            lambda p: p.balance.differential_pressure,
            kinds.PRESSURE,
            "@_differential_pressure",
        ),
        c.both("Differential head", lambda p: p.balance.head, HEAD, "@_head", bold=True),
        c.both("NPSH available", lambda p: p.balance.npsha, HEAD, "@_npsha"),
        c.both("NPSHA after allowance", c.assessment.usable_npsha, HEAD, "@_usable_npsha", bold=True),
        c.both("Hydraulic power", lambda p: p.balance.hydraulic_power, POWER, hydraulic, "@_hydraulic_power"),
    ]


def _limits(c: Context) -> list[Row]:
    case = c.case

    def at(end: str) -> str:
        pressure, level = (
            f"{end.upper()}(used_suction_{key},used_suction_{end}_{key}?)" for key in ("pressure", "elevation")
        )
        return f"{pressure}+{as_pressure(level)}"

    rows: list[Row] = [
        [heading("Site and suction limits", 4)],
        c.one("Atmospheric pressure", case.atmosphere, ABSOLUTE, "used_atmosphere"),
        c.one(
            "Minimum suction pressure",
            c.assessment.min_suction_pressure,
            ABSOLUTE,
            f"{at('min')}-rated_suction_loss",
            "min_suction_pressure",
        ),
        c.one(
            "Maximum suction pressure",
            c.assessment.max_suction_pressure,
            ABSOLUTE,
            "" if case.scenarios else at("max"),
            "max_suction_pressure",
        ),
    ]
    counts = "+".join(f"MAX(1,used_pump{number}_count?)" for number in range(1, len(case.pumps) + 1))
    # Several pumps with no arrangement must not pass for one.
    running = f'IF(AND({counts}>1,arrangement<>"series",arrangement<>"parallel"),NA(),{counts})'
    return [
        *rows,
        c.one("Pumps running", case.pump_count, kinds.COUNT, running, "pumps_running", WHOLE),
        c.text("Arrangement", "arrangement"),
    ]


def _operating_point(c: Context) -> list[Row]:
    point = c.assessment.operating
    if not point:
        return []
    title = "Operating point, valve as at normal flow" if c.case.has_control_valve else "Operating point"
    return [
        [heading(title, 4)],
        c.one("Flow", point.balance.flow, FLOW, name="operating_flow"),
        c.one("Head", point.balance.head, HEAD, name="operating_head"),
    ]


def _given(c: Context, name: str, field: schema.Field) -> Row:
    kind = field.number
    if kind is None:
        return c.text(field.label, name)
    digits = WHOLE if kind.whole or field.quantity in ("speed", "voltage", "frequency") else ""
    return c.one(field.label, c.value(name), kind, f"used_{name}", digits=digits)


def _driver(c: Context) -> list[Row]:
    keys = [*_DRIVER[0], *(_DRIVER[1] if c.live or c.case.driver.electric else ())]
    return [[heading("Driver", 4)], *(_given(c, f"driver_{key}", schema.DRIVER[key]) for key in keys)]


def _construction(c: Context, number: int) -> list[Row]:
    return [
        [heading("Construction", 4)],
        *(_given(c, f"pump{number}_{key}", schema.PUMP[key]) for key in _CONSTRUCTION),
    ]


def _performance(c: Context, number: int, rating: Rating) -> list[Row]:
    case, pump, at = c.case, rating.pump, f"pump{number}_"
    by_formula = len(case.pumps) == 1 and not (
        pump.water_curves or pump.displaces or case.scenarios or pump.curve_is_assumed or pump.variable_speed
    )

    def formula(text: str) -> str:
        return text.replace("#", at) if by_formula else ""

    def duty(label: str, key: str, kind: kinds.Kind, text: str, digits: str = "", bold: bool = False) -> Row:
        return c.both(
            label,
            lambda point: getattr(point.duties[number - 1], key),
            kind,
            formula(text),
            f"{at}@_{key}",
            digits,
            bold,
        )

    def positive(text: str) -> str:
        return f'IF(#@_head>0,{text},"")'

    eyes = 'IF(#suction_type="double",2,IF(OR(#suction_type="",#suction_type="single"),1,NA()))'
    lift = as_pressure('#rated_head*IF(arrangement="series",pumps_running,1)')
    brake = duty("Brake power", "power", POWER, positive("BHP(#@_flow,#@_head,used_sg,#@_efficiency,units)"), bold=True)
    for entry in brake:
        if isinstance(entry, Entry):
            entry.may_be_blank = True
    name = f"Pump {pump.name or number}" if len(case.pumps) > 1 else "Each pump" if pump.count > 1 else "Pump"
    rows = [
        _head_row(name + (f" ({pump.count} running)" if pump.count > 1 and len(case.pumps) > 1 else "")),
        duty("Flow", "flow", FLOW, 'pumped_@_flow/IF(arrangement="parallel",pumps_running,1)'),
        duty(
            "Head on the curve" if rating.curves else "Head",
            "head",
            HEAD,
            '@_head/IF(arrangement="series",pumps_running,1)',
        ),
        duty("Efficiency", "efficiency", kinds.EFFICIENCY, "used_#efficiency"),
        brake,
        duty("NPSH required", "npshr", HEAD, "used_#npshr"),
    ]
    if not pump.displaces:
        ns = positive('specific_speed(used_#speed,#@_flow,#@_head,used_#stages?,"US",units)')
        nss = f'suction_specific_speed(used_#speed,#@_flow,#@_npshr,{eyes},"US",units)'
        rows += [
            duty("Specific speed Ns", "specific_speed", NUMBER, ns, WHOLE),
            duty("Suction specific speed Nss", "suction_specific_speed", NUMBER, nss, WHOLE),
        ]
    rows += [_given(c, at + key, schema.PUMP[key]) for key in ("speed", "min_flow")]
    motor = '_xlfn.IFNA(motor_size(#max_power,driver_standard,"",units),"")'
    return [
        *rows,
        *(_displacement(c, rating) if pump.displaces else _on_curve(c, rating)),
        c.one(
            "Highest discharge pressure",
            rating.max_discharge_pressure,
            ABSOLUTE,
            formula(f"max_suction_pressure+{lift}"),
        ),
        c.one(
            "Highest brake power", rating.max_power, POWER, formula("MAX(#normal_power,#rated_power)"), f"{at}max_power"
        ),
        c.one("Driver needed, with margin", rating.motor_needed, POWER, formula(motor), f"{at}motor"),
        *_electrical(c, rating, number),
    ]


def _on_curve(c: Context, rating: Rating) -> list[Row]:
    if not rating.curves:
        return [
            [label, Entry(span=2), c.unit(kind)]
            for label, kind in (("Best-efficiency flow", FLOW), ("Shutoff head", HEAD))
        ]
    return [c.one("Best-efficiency flow", rating.best.flow, FLOW), c.one("Shutoff head", rating.shutoff_head, HEAD)]


def _displacement(c: Context, rating: Rating) -> list[Row]:
    pump = rating.pump
    return [
        c.one("Delivery at rated pressure", pump.delivery(c.assessment.rated.balance.differential_pressure), FLOW),
        c.one(
            "Highest differential pressure", pump.relief_pressure - c.assessment.min_suction_pressure, kinds.PRESSURE
        ),
    ]


def _electrical(c: Context, rating: Rating, number: int) -> list[Row]:
    driver, shaft = c.case.driver, f"pump{number}_rated_power"
    drawn = only_where(
        driver.electric, power.input_power(c.assessment.rated.duties[number - 1].power, driver.efficiency)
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
        names = ", ".join(check.name for check in c.checks if check.status == status)
        page.add(label, Entry(names or "None", "strong" if status == "fail" else "text", span=7, solved=True))
