"""Standard pipe and its roughness."""

from functools import cache

from xlpump.hydraulics import Floats

SCHEDULES = (*map(str, (5, 10, 20, 30, 40, 60, 80, 100, 120, 140, 160)), "STD", "XS", "XXS", "5S", "10S", "40S", "80S")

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
    "asphalted_cast_iron": 0.12e-3,
    "galvanized_iron": 0.15e-3,
    "cast_iron": 0.26e-3,
    "concrete": 0.3e-3,
    "rough_concrete": 3e-3,
    "riveted_steel": 0.9e-3,
}


@cache
def bores(schedule: str) -> dict[float, float]:
    """The bore of each nominal size in a schedule of ASME B36.10M or B36.19M."""
    from fluids.piping import schedule_lookup

    sizes, inside_mm, _, _ = schedule_lookup[schedule]
    return {float(size): bore / 1000 for size, bore in zip(sizes, inside_mm, strict=True)}


def stocked_bores(schedule: str) -> dict[float, float]:
    return {size: bore for size, bore in bores(schedule).items() if size not in (0.125, 0.375, 1.25, 3.5, 5, 22)}


def bore_from_wall(outside_diameter: Floats, wall: Floats) -> Floats:
    return outside_diameter - 2 * wall
