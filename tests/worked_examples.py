"""Every worked example of the five texts: what is printed, and how xlpump gets it.

`exact` is an independent calculation with exact constants. It is given where the text is off by more than 0.2 % and
its last digit, and `why` then says why.
"""

from collections.abc import Callable
from dataclasses import dataclass

from support import example

import xlpump as x


@dataclass(frozen=True)
class Example:
    where: str
    what: str
    printed: str
    ours: Callable[[], float]
    exact: float | None = None
    why: str = ""


def result(name, point, key):
    def get():
        return x.solve(x.load_case(example(name))).to_dict()[point][key]

    return get


def table(where, what, printed, rows):
    """A printed row of figures against a column of a function's table."""
    return [
        Example(where, f"{what}, point {n + 1}", text, lambda n=n: rows()[n])
        for n, text in enumerate(printed.split())
        if text != "-"
    ]


def valve_flow(cv):
    return x.valve_flow_from_gauges(cv, 1550, 1100, 0.931, 50)


def valve_head():
    return -x.TDH(1550, 1100, 0.931, 50)


def valve_shaft(cv):
    return x.throttling_power(valve_flow(cv), valve_head(), 0.931, 85)


def pipeline_psi(flow):
    return 50 + x.head_to_pressure(x.pipe_head_loss(flow, 10.25, "50 mi", 0.002, 0.735, "0.8 cSt"), 0.735)


def tank_head(flow):
    """Example 13.4 of text E with its rounded bores."""
    suction = x.pipe_head_loss(flow, 90, 2.44, 0.046, 1, "1.12 cSt", 0.636, "SI")
    return 48.9 + suction + x.pipe_head_loss(flow, 63, 109.7, 0.046, 1, "1.12 cSt", 4.69, "SI")


def chart_curve():
    return x.viscous_curve(*CURVE_4, 0.9, cq=0.95, ch=[0.96, 0.94, 0.92, 0.89], ce=0.635)


CURVE_4 = [450, 600, 750, 900], [228, 216, 200, 172], [72.5, 80, 82, 79.5]
CURVE_7 = [0, 880, 1760, 2640, 3300], [3500, 3410, 3190, 2580, 1980]
FLOWS_8, PUMP_A, PUMP_B = [0, 400, 800, 1200, 1500], [1195, 1163, 1088, 882, 675], [1592, 1550, 1450, 1176, 900]
FLOWS_9, HEADS_9 = [[0, 100, 200, 300, 375], [0, 120, 240, 360, 450]], [[400, 388, 363, 294, 225]] * 2
ROUNDED = "The text rounds its intermediate figures."

A = [
    Example("table 1", "suction pressure, psia", "24.9", result("column-bottoms", "normal", "suction_pressure")),
    Example("table 1", "discharge pressure, psia", "84.6", result("column-bottoms", "normal", "discharge_pressure")),
    Example("table 1", "differential, psi", "59.7", result("column-bottoms", "normal", "differential_pressure")),
    Example("table 1", "head, ft", "148.63", result("column-bottoms", "normal", "head")),
    Example("table 1", "discharge static head, psi", "18.883", lambda: x.head_to_pressure(47, 0.928)),
    Example(
        "eq. 12", "total suction head, ft", "61.9", lambda: x.total_suction_head(20, 12.4, "0.1 psi", "57.88 lb/ft3")
    ),
    Example("eq. 16", "discharge head, ft", "211", lambda: x.pressure_to_head(84.6, 0.928)),
    Example("eq. 17", "NPSHA, ft", "12.2", result("column-bottoms", "normal", "npsha")),
    Example(
        "NPSH table", "NPSHA after allowance, ft", "9.2", result("column-bottoms", "normal", "npsha_after_allowance")
    ),
    Example(
        "data sheet",
        "specific gravity",
        "0.928",
        lambda: x.specific_gravity(57.88),
        why="From 57.88 lb/ft³; the printed 57.77 is a misprint.",
    ),
    Example("data sheet", "rated flow, gpm", "966", lambda: x.rated_flow(920, "5 %")),
    Example(
        "data sheet",
        "rated discharge, psia",
        "90.1",
        result("column-bottoms", "rated", "discharge_pressure"),
        89.1,
        "It doesn't follow from the text's data.",
    ),
    Example(
        "data sheet",
        "100 psig in psia",
        "85.3",
        lambda: x.convert_units(100, "psig", "psia"),
        114.696,
        "The atmosphere is taken off, not added.",
    ),
    Example("data sheet", "maximum differential, psi", "94.7", lambda: x.max_differential_pressure("100 psig", 20)),
    Example(
        "eq. 18",
        "hydraulic power, hp",
        "33.6",
        lambda: x.hydraulic_power(966, "59.7 psi", 0.928),
        why="The text pairs rated flow with normal head; our data sheet gives each flow its own.",
    ),
    Example(
        "eq. 19",
        "brake power, hp",
        "40",
        lambda: x.BHP(966, "59.7 psi", 0.928, 70),
        48.06,
        "Misprint: 33.6 / 0.7 is 48.",
    ),
    Example("eq. 22", "Ns", "1246", lambda: x.specific_speed(1750, 920, 148.8)),
    Example("eq. 21", "Nss", "9440", lambda: x.suction_specific_speed(1750, 920, 10)),
]
B = [
    Example("ex. 5.4", "velocity, m/s", "1.76", lambda: x.pipe_velocity("16000 kg/h", 50, "1286 kg/m3", "SI")),
    Example(
        "ex. 5.4",
        "Reynolds number / 1e5",
        "3.1",
        lambda: x.reynolds_number("16000 kg/h", 50, "1286 kg/m3", 0.364, "SI") / 1e5,
    ),
    Example(
        "ex. 5.4",
        "NPSHA, m",
        "5.4",
        result("chlorine-unloading", "normal", "npsha"),
        4.80,
        "The text reads f = 0.018 from a chart; Colebrook gives 0.0202.",
    ),
    Example(
        "ex. 5.4",
        "NPSHA with f = 0.018, m",
        "5.4",
        lambda: x.NPSHA(700, 685, 10, x.darcy_head_loss(12.442, 50, 100, 0.018, 0, "SI"), "1286 kg/m3", "SI"),
        5.50,
        ROUNDED,
    ),
    Example(
        "ex. 5.8",
        "normal flow, m³/h",
        "7.7",
        result("odcb-transfer", "normal", "flow"),
        why="The specification calls this the maximum, which is 9.2.",
    ),
    Example(
        "ex. 5.8",
        "suction pressure, kPa",
        "114.3",
        result("odcb-transfer", "normal", "suction_pressure"),
        113.72,
        ROUNDED,
    ),
    Example(
        "ex. 5.8",
        "maximum discharge, kPa",
        "685",
        result("odcb-transfer", "rated", "discharge_pressure"),
        689.66,
        "403 + 285 is 688.",
    ),
    Example(
        "ex. 5.8",
        "normal differential, kPa",
        "450",
        result("odcb-transfer", "normal", "differential_pressure"),
        452.0,
        ROUNDED,
    ),
    Example(
        "ex. 5.8",
        "maximum differential, kPa",
        "576",
        result("odcb-transfer", "rated", "differential_pressure"),
        578.3,
        ROUNDED,
    ),
    Example(
        "ex. 5.8",
        "normal head, m",
        "34",
        result("odcb-transfer", "normal", "head"),
        35.29,
        "Misprint: 450 kPa is 35 m.",
    ),
    Example(
        "ex. 5.8",
        "maximum head, m",
        "44",
        result("odcb-transfer", "rated", "head"),
        45.15,
        "Misprint: 576 kPa is 45 m.",
    ),
    Example("ex. 5.8", "NPSH, m", "8.7", result("odcb-transfer", "normal", "npsha"), 8.872, "Its 114.2 kPa is 8.9 m."),
]
C = [
    Example("10 in valve", "Cv", "1414.2", lambda: x.valve_cv(4000, 8, 1)),
    Example(
        "10 in valve", "K", "4.46", lambda: x.Cv_to_K(1414.2, 10), why="The text's water is at 68 °F, ours at 60 °F."
    ),
    Example(
        "valve energy", "kWh a year", "51100", lambda: x.annual_energy(x.throttling_power(1000, "10 psi", 1, 0.746))
    ),
    Example(
        "valve energy", "$ a year", "2555", lambda: x.annual_cost(x.throttling_power(1000, "10 psi", 1, 0.746), 0.05)
    ),
    Example("valve tool", "low Cv", "33", lambda: 38 * (1 - x.cv_deviation(38, 165))),
    Example("valve tool", "high Cv", "43", lambda: 38 * (1 + x.cv_deviation(38, 165))),
    Example(
        "valve tool", "flow at Cv 38, gpm", "820", lambda: valve_flow(38), 709.1 * 38 / 33, "Printed as an estimate."
    ),
    Example("valve tool", "head loss, ft", "1066.93", valve_head),
    *(
        each
        for cv, flow, fluid, kw, cost, k in (
            (33, "709", "177.8", "162.6", "71197", "209.47"),
            (43, "924", "231.7", "211.8", "92772", "123.37"),
        )
        for each in (
            Example("valve tool", f"flow at Cv {cv}, gpm", flow, lambda cv=cv: valve_flow(cv)),
            Example(
                "valve tool",
                f"fluid power at Cv {cv}, hp",
                fluid,
                lambda cv=cv: x.throttling_power(valve_flow(cv), valve_head(), 0.931),
            ),
            Example("valve tool", f"kW at Cv {cv}", kw, lambda cv=cv: x.motor_kw(valve_shaft(cv), 96)),
            Example(
                "valve tool", f"$ a year at Cv {cv}", cost, lambda cv=cv: x.annual_cost(valve_shaft(cv), 0.05, 8760, 96)
            ),
            Example("valve tool", f"K at Cv {cv}", k, lambda cv=cv: x.Cv_to_K(cv, 4)),
        )
    ),
]
D = [
    Example("eq. 2.1", "API gravity of diesel", "34.97", lambda: x.api_gravity(0.85)),
    Example("eq. 2.5", "200 SSU in cSt", "43.33", lambda: x.convert_units(200, "SSU", "cSt")),
    Example("eq. 2.7", "200 SSF in cSt", "431.7", lambda: x.convert_units(200, "SSF", "cSt")),
    Example("ex. 1", "150 cSt in SSU", "682.72", lambda: x.convert_units(150, "cSt", "SSU")),
    Example("eq. 2.8", "1000 ft of crude, psi", "387.45", lambda: x.head_to_pressure(1000, 0.895)),
    Example("eq. 2.8", "600 psi of gasoline, ft", "1873", lambda: x.pressure_to_head(600, 0.74)),
    Example("ex. 2", "head, m", "688.34", lambda: x.pressure_to_head(5500, 0.815, "SI")),
    Example("section 3", "2500 ft of gasoline, psi", "795.45", lambda: x.head_to_pressure(2500, 0.735)),
    Example("eq. 3.3", "Ns of five stages", "1510", lambda: x.specific_speed(3570, 2000, 2500, 5)),
    Example("ex. 3", "Ns", "1688", lambda: x.specific_speed(3570, 2500, 2000, 4)),
    Example("ex. 3", "Nss, double suction", "13346", lambda: x.suction_specific_speed(3570, 2500, 20, 2)),
    *table("ex. 4", "viscous flow, gpm", "427 570 712 855", lambda: chart_curve()[:, 0]),
    *table("ex. 4", "viscous head, ft", "219 203 184 153", lambda: chart_curve()[:, 1]),
    *table("ex. 4", "viscous efficiency, %", "46.0 50.8 52.1 50.5", lambda: 100 * chart_curve()[:, 2]),
    *table("ex. 4", "viscous power, hp", "46.2 51.8 57.2 -", lambda: chart_curve()[:, 3]),
    Example("ex. 4", "viscous power, hp, point 4", "58.8", lambda: chart_curve()[3, 3], 58.95, ROUNDED),
    Example(
        "ex. 4",
        "CE after HI 9.6.7 at 3550 rpm",
        "0.635",
        lambda: x.viscosity_factors(750, 200, 3550, 0.9, "1000 SSU", 2)[3],
        0.73,
        "The text reads the older chart; the rows above take its factors as input.",
    ),
    Example("eq. 4.3", "temperature rise, °F", "1.46", lambda: x.temperature_rise(2000, 80, 0.44)),
    Example("eq. 5.1", "two-pole speed, rpm", "3600", lambda: x.synchronous_speed(60, 2)),
    Example("figure 9", "head with a 12 in impeller, ft", "2880", lambda: x.affinity("head", 2000, 1, 1, 10, 12)),
    Example("figure 10", "flow at 4000 rpm, gpm", "3371", lambda: x.affinity("flow", 3000, 3560, 4000)),
    Example("figure 10", "head at 2000 rpm, ft", "631", lambda: x.affinity("head", 2000, 3560, 2000)),
    Example("ex. 5", "hydraulic power, hp", "934.34", lambda: x.hydraulic_power(2500, 2000, 0.74)),
    Example("ex. 5", "brake power, hp", "1167.93", lambda: x.BHP(2500, 2000, 0.74, 0.8)),
    Example("ex. 5", "power on water, hp", "1578.28", lambda: x.BHP(2500, 2000, 1, 0.8)),
    Example("ex. 6", "brake power, kW", "867.44", lambda: x.BHP(500, 600, 0.85, 0.8, "SI")),
    Example("section 5", "motor, hp", "1500", lambda: x.motor_size(1168, "NEMA", "10 %")),
    Example("section 5", "power at the curve's end, hp", "1437.45", lambda: x.BHP(4000, 1000, 0.74, 52)),
    Example("section 5", "motor for that, hp", "1750", lambda: x.motor_size(1437.45)),
    Example(
        "section 5", "its input, kW", "1842.11", lambda: x.motor_kw(1750, 95), 1373.7, "Misprint: that figure is in hp."
    ),
    *table("ex. 7a", "flow, gpm", "- 1056 2112 3168 3960", lambda: x.scaled_curve("head", *CURVE_7, 1, 1.2)[:, 0]),
    *table("ex. 7a", "head, ft", "5040 4910 4594 3715 2851", lambda: x.scaled_curve("head", *CURVE_7, 1, 1.2)[:, 1]),
    *table("ex. 7b", "flow, gpm", "- 986 1972 2958 3697", lambda: x.scaled_curve("head", *CURVE_7, 4000 / 3570)[:, 0]),
    *table(
        "ex. 7b", "head, ft", "4394 4281 4004 3239 2485", lambda: x.scaled_curve("head", *CURVE_7, 4000 / 3570)[:, 1]
    ),
    Example(
        "ex. 7c",
        "speed, rpm",
        "3631",
        lambda: x.speed_for_duty(*CURVE_7, 3570, 1800, 3300),
        why="The text brackets it between 3631 and 3641.",
    ),
    Example(
        "ex. 7c", "third flow at 1.02, gpm", "1826", lambda: x.affinity("flow", 1760, 1, 1.02), 1795.2, "Misprint."
    ),
    *table(
        "ex. 8",
        "head in series, ft",
        "2787 2713 2538 2058 1575",
        lambda: x.combined_curve("series", FLOWS_8, [PUMP_A, PUMP_B])[:, 1],
    ),
    *table(
        "ex. 9",
        "flow in parallel, m³/h",
        "- 220 440 660 825",
        lambda: x.combined_curve("parallel", FLOWS_9, HEADS_9, "SI")[:, 0],
    ),
    Example(
        "ex. 10",
        "head of pump B as trimmed, ft",
        "1312",
        lambda: x.curve_value("head", FLOWS_8, PUMP_B, 800, x.trim_for_duty(FLOWS_8, PUMP_B, 1, 800, 1312)),
        why="The trim is to 0.9562.",
    ),
    Example("ex. 11", "Reynolds number", "385366", lambda: x.reynolds_number(1000, 10.25, 0.735, "0.8 cSt")),
    Example("ex. 11", "friction factor", "0.0158", lambda: x.friction_factor(385366, 0.002 / 10.25)),
    *table(
        "ex. 11",
        "system pressure, psi",
        "50 149 415 840 1425",
        lambda: [pipeline_psi(flow) for flow in range(0, 2001, 500)],
    ),
    Example("ex. 11", "50 psi of gasoline, ft", "147", lambda: x.pressure_to_head(50, 0.735), 157.07, "Misprint."),
    Example(
        "ex. 11",
        "operating flow, gpm",
        "1300",
        result("gasoline-pipeline", "operating_point", "flow"),
        1305.3,
        "Read from a chart.",
    ),
    Example("throttling", "pressure, psi", "108.23", lambda: x.head_to_pressure(250, 1)),
    Example("throttling", "power, hp", "142.05", lambda: x.throttling_power(1800, 250, 1, 80)),
    Example("throttling", "$ a year", "92829", lambda: x.annual_cost(x.throttling_power(1800, 250, 1, 80), 0.1)),
    Example(
        "ex. 12",
        "friction, psi",
        "0.57",
        lambda: x.head_to_pressure(x.pipe_head_loss(4000, 15.5, 180, 0.002, 0.85, "2.5 cSt"), 0.85),
    ),
    Example("ex. 12", "NPSHA, ft", "74.8", lambda: x.NPSHA(14.7, 5, 50, "0.57 psi", 0.85)),
    Example("ex. 12", "NPSHA at low level, ft", "45.8", lambda: x.NPSHA(14.7, 5, 21, "0.57 psi", 0.85)),
]
E = [
    Example("ex. 13.1", "flow, L/min", "4050", lambda: x.affinity("flow", "5670 L/min", 1750, 1250)),
    Example("ex. 13.1", "head, m", "20.4", lambda: x.affinity("head", 40, 1750, 1250)),
    Example("ex. 13.1", "power, kW", "13.5", lambda: x.affinity("power", 37, 1750, 1250)),
    Example("ex. 13.2", "power, kW", "28", lambda: x.BHP("1040 L/min", 91, 1, 57, "SI"), 27.11, "Read from a chart."),
    Example("table 13.2", "vapor pressure at 70 °C, kPa", "31.16", lambda: x.vapor_pressure("water", 70, "SI")),
    Example(
        "table 13.2", "water at 180 °F, lb/ft³", "61.58", lambda: x.liquid_density("water", 180), 60.58, "Misprint."
    ),
    Example(
        "ex. 13.3",
        "NPSHA, m",
        "6.45",
        result("hot-water-suction", "normal", "npsha"),
        6.4967,
        "The text's fT is 0.021; Crane's present figure is 0.020.",
    ),
    Example("ex. 13.3", "largest NPSHR, m", "5.86", lambda: x.max_npshr(6.45, 1.1, 0, "SI")),
    Example("ex. 13.4", "static head, m", "48.9", lambda: x.TDH(0, 240, 1, 24.4, units="SI")),
    Example("ex. 13.4", "head, m", "90.32", result("tank-transfer", "normal", "head")),
    Example("ex. 13.4", "NPSHA, m", "12.27", result("tank-transfer", "normal", "npsha")),
    Example("ex. 13.4", "NPSHA needed, m", "2.64", lambda: x.required_npsha(2.4, 1.1, 0, "SI")),
    Example(
        "table 13.3",
        "head at 0.4 m³/min, m",
        "55.3",
        lambda: tank_head(24),
        58.5,
        "The table doesn't match its own system.",
    ),
    Example(
        "table 13.3",
        "head at 1.0 m³/min, m",
        "89.2",
        lambda: tank_head(60),
        105.4,
        "The table doesn't match its own system.",
    ),
    Example(
        "ex. 13.4",
        "enlargement loss, m",
        "1.14",
        lambda: 0.09 * x.velocity_head(4.53, "SI"),
        0.0942,
        "Misprint: 0.09 x 1.05 is 0.095.",
    ),
]
TEXTS = {"A": A, "B": B, "C": C, "D": D, "E": E}
