"""Standard pipe and its roughness."""

from functools import cache

from xlpump.errors import require
from xlpump.hydraulics import Floats
from xlpump.hydraulics.constants import INCH

STEEL_SCHEDULES = (
    *map(str, (5, 10, 20, 30, 40, 60, 80, 100, 120, 140, 160)),
    "STD",
    "XS",
    "XXS",
    "5S",
    "10S",
    "40S",
    "80S",
)
# Plastic pipe in iron pipe sizes, with each table's name in the fluids library.
_PLASTIC = {
    **{f"PVC {number}": f"{number}D1785" for number in (40, 80, 120)},
    **{f"CPVC {number}": f"S{number}F441IPS" for number in (40, 80)},
    **{f"PVC SDR {ratio}": f"DR{ratio}D2241".replace(".", "") for ratio in (13.5, 17, 21, 26, 32.5, 41)},
    **{f"PE SDR {ratio}": f"DR{ratio}F2619IPS".replace(".", "") for ratio in (7, 7.3, 9, 11, 13.5, 17, 21, 26, 32.5)},
}
# Ratios that only metric pipe has. It goes by its outside diameter.
_METRIC_PLASTIC = (*(f"PE SDR {ratio}" for ratio in (6, 7.4, 13.6, 17.6, 33, 41)), "PVC SDR 13.6", "PVC SDR 33")
METRIC_OUTSIDES = (
    16,
    20,
    25,
    32,
    40,
    50,
    63,
    75,
    90,
    110,
    125,
    140,
    160,
    180,
    200,
    225,
    250,
    280,
    315,
    355,
    400,
    450,
    500,
    560,
    630,
    710,
    800,
    900,
    1000,
    1200,
)
# ASTM B88, in inches: the walls of types K, L and M. The outside is 1/8 over the nominal size.
_COPPER = {
    0.25: (0.035, 0.030, 0),
    0.375: (0.049, 0.035, 0.025),
    0.5: (0.049, 0.040, 0.028),
    0.625: (0.049, 0.042, 0),
    0.75: (0.065, 0.045, 0.032),
    1: (0.065, 0.050, 0.035),
    1.25: (0.065, 0.055, 0.042),
    1.5: (0.072, 0.060, 0.049),
    2: (0.083, 0.070, 0.058),
    2.5: (0.095, 0.080, 0.065),
    3: (0.109, 0.090, 0.072),
    3.5: (0.120, 0.100, 0.083),
    4: (0.134, 0.110, 0.095),
    5: (0.160, 0.125, 0.109),
    6: (0.192, 0.140, 0.122),
    8: (0.271, 0.200, 0.170),
    10: (0.338, 0.250, 0.212),
    12: (0.405, 0.280, 0.254),
}
# AWWA C151, in inches: the outside, and the walls of pressure class 350 and thickness classes 52 and 53.
_DUCTILE_IRON = {
    3: (3.96, 0.25, 0, 0),
    4: (4.80, 0.25, 0.29, 0.32),
    6: (6.90, 0.25, 0.31, 0.34),
    8: (9.05, 0.25, 0.33, 0.36),
    10: (11.10, 0.26, 0.35, 0.38),
    12: (13.20, 0.28, 0.37, 0.40),
    14: (15.30, 0.31, 0.39, 0.42),
    16: (17.40, 0.34, 0.40, 0.43),
    18: (19.50, 0.36, 0.41, 0.44),
    20: (21.60, 0.38, 0.42, 0.45),
    24: (25.80, 0.43, 0.44, 0.47),
    30: (32.00, 0.49, 0, 0.51),
    36: (38.30, 0.56, 0, 0.58),
    42: (44.50, 0.63, 0, 0.65),
    48: (50.80, 0.70, 0, 0.72),
}
_OUTSIDES_AND_WALLS: dict[str, dict[float, tuple[float, float]]] = {
    **{
        f"copper {kind}": {size: (size + 1 / 8, walls[at]) for size, walls in _COPPER.items()}
        for at, kind in enumerate("KLM")
    },
    # In copper tube sizes, with the least walls of ASTM F876 and D2846.
    **{
        name: {size: (size + 1 / 8, round(max((size + 1 / 8) / ratio, least), 3)) for size in sizes}
        for name, ratio, least, sizes in (
            ("PEX SDR 9", 9, 0.070, (0.25, 0.375, 0.5, 0.625, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4)),
            ("CPVC SDR 11", 11, 0.068, (0.5, 0.75, 1, 1.25, 1.5, 2)),
        )
    },
    **{
        f"ductile iron {kind}": {size: (row[0], row[at]) for size, row in _DUCTILE_IRON.items()}
        for at, kind in enumerate((350, 52, 53), 1)
    },
    # AWWA C900's water pipe has ratios of its own, and the outsides of iron pipe.
    **{
        f"PVC SDR {ratio}": {
            size: (row[0], row[0] / ratio) for size, row in _DUCTILE_IRON.items() if 4 <= size <= largest
        }
        for ratio, largest in ((14, 24), (18, 30), (25, 48))
    },
}
SCHEDULES = (*STEEL_SCHEDULES, *_OUTSIDES_AND_WALLS, *_PLASTIC, *_METRIC_PLASTIC)
_TUBES = tuple(name for name in _OUTSIDES_AND_WALLS if not name.startswith("PVC"))
COMMON_SCHEDULES = (*STEEL_SCHEDULES, *_TUBES, "PVC 40", "PVC 80", "PVC SDR 21", "PE SDR 11", "PE SDR 17")

# New pipe, in metres (Moody 1944).
ROUGHNESS = {
    "commercial_steel": 0.046e-3,
    "carbon_steel": 0.046e-3,
    "stainless_steel": 0.046e-3,
    "wrought_iron": 0.046e-3,
    "drawn_tubing": 0.0015e-3,
    "copper": 0.0015e-3,
    "glass": 0.0015e-3,
    "plastic": 0.0015e-3,
    "pvc": 0.0015e-3,
    "pe": 0.0015e-3,
    "pex": 0.0015e-3,
    "cpvc": 0.0015e-3,
    "asphalted_cast_iron": 0.12e-3,
    "galvanized_iron": 0.15e-3,
    "cast_iron": 0.26e-3,
    "ductile_iron": 0.26e-3,
    "concrete": 0.3e-3,
    "rough_concrete": 3e-3,
    "riveted_steel": 0.9e-3,
}


@cache
def bores(schedule: str) -> dict[float, float]:
    """The bore of each nominal size in a schedule, with its least wall and no lining."""
    from fluids.piping import schedule_lookup

    if schedule in _METRIC_PLASTIC:
        return {}
    if schedule in _OUTSIDES_AND_WALLS:
        sizes = _OUTSIDES_AND_WALLS[schedule]
        return {size: float(bore_from_wall(*sizes[size])) * INCH for size in sizes if sizes[size][1]}

    nominal, inside_mm, _, _ = schedule_lookup[_PLASTIC.get(schedule, schedule)]
    return {float(size): bore / 1000 for size, bore in zip(nominal, inside_mm, strict=True)}


def material_of(schedule: str) -> str:
    if schedule in STEEL_SCHEDULES:
        return "commercial_steel"
    return "ductile_iron" if schedule.startswith("ductile") else schedule.split()[0].lower()


@cache
def wall(schedule: str, bore: float) -> float:
    """Of the size in a schedule that has this bore."""
    from fluids.piping import schedule_lookup

    size = next((size for size, own in bores(schedule).items() if own == bore), None)
    if size is None:  # metric plastic
        return bore / (float(schedule.split()[-1]) - 2)
    if schedule in _OUTSIDES_AND_WALLS:
        return _OUTSIDES_AND_WALLS[schedule][size][1] * INCH
    nominal, _, _, walls_mm = schedule_lookup[_PLASTIC.get(schedule, schedule)]
    return walls_mm[nominal.index(size)] / 1000


def metric_bore(outside_diameter: float, schedule: str) -> float:
    """Of plastic pipe, whose SDR is its outside diameter over its wall."""
    return float(bore_from_wall(outside_diameter, outside_diameter / float(schedule.split()[-1])))


def stocked_bores(schedule: str) -> dict[float, float]:
    require(bool(bores(schedule)), f"{schedule} has no inch sizes to choose from")
    return {size: bore for size, bore in bores(schedule).items() if size not in (0.125, 0.375, 0.625, 1.25, 3.5, 5, 22)}


def bore_from_wall(outside_diameter: Floats, wall: Floats) -> Floats:
    return outside_diameter - 2 * wall
