"""The tables in which a plain workbook looks up a pipe's bore, its roughness and its fittings."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import combinations

from xlpump.errors import InputError
from xlpump.hydraulics import fittings, piping
from xlpump.hydraulics.constants import INCH
from xlpump.sheets.layout import Entry
from xlpump.templates.plain.book import PlainBook
from xlpump.units import System
from xlpump.units.pipe_names import fitting_named, read_bore, size_name

# A fitting's constants, in the order of their columns.
OF_A_FITTING = ("fixed", "diameters", "k1", "ki", "ki_kd", "darby", "butterfly", "cone_k", "cone_k1", "small", "large")
_REDUCED = (1, 1.5, 2, 3, 4, 6, 8, 10, 12)
_DN = (6, 8, 10, 15, 20, 25, 32, 40, 50, 65, 80, 90, *range(100, 1250, 25))


def _bore(size: str, schedule: str, system: System) -> float | None:
    try:
        return read_bore(size, schedule, system) * 1000
    except InputError:
        return None


def add_bores(book: PlainBook) -> None:
    """A size is found by its spelling with no spaces. Plastic pipe that goes by its SDR has fewer spellings."""
    case, table = book.case, book.working.table
    own = [pipe.schedule for line in case.lines.values() for pipe in line.pipes if pipe.schedule] if case else []
    schedules = list(dict.fromkeys((*piping.COMMON_SCHEDULES, *own)))
    inches = sorted({size for each in schedules for size in piping.bores(each)})
    sizes = [*(f"NPS {size:g}" for size in inches), *(f"{size} mm" for size in piping.METRIC_OUTSIDES)]
    table("pipe_bores", [[_bore(size, each, System.SI) for each in schedules] for size in sizes])
    stocked = {size for each in schedules if piping.bores(each) for size in piping.stocked_bores(each)}
    table(
        "stocked_per_inch",
        [[1 / size if size in stocked else 0] for size in inches] + [[0]] * len(piping.METRIC_OUTSIDES),
    )
    roughness = (piping.ROUGHNESS[piping.material_of(each)] * 1000 for each in schedules)
    table(
        "schedules", [[f"#{each}", at, mm] for at, (each, mm) in enumerate(zip(schedules, roughness, strict=True), 1)]
    )
    table("materials", [[name.replace("_", " "), size * 1000] for name, size in piping.ROUGHNESS.items()])
    rows: dict[str, list[object]] = {}
    for row, size in enumerate(inches, 1):
        in_us = Entry(None, "number", f'IF(units="US",{row},"")')  # where it could be millimetres
        for spelled in (size_name(size), size_name(size).replace("-", ""), f"{size:g}"):
            rows[spelled] = [in_us if size in (20, 32, 40) else row, in_us if size >= 16 else row]
            rows |= {each: [row, row] for each in (f"NPS{spelled}", f"{spelled}in", f'{spelled}"')}
    by_bore = {bore * 1000: inches.index(size) + 1 for size, bore in piping.bores("STD").items()}
    rows |= {f"DN{dn}": [by_bore[bore], "none"] for dn in _DN if (bore := _bore(f"DN{dn}", "STD", System.SI))}
    rows |= {f"{size}mm": ["none", row] for row, size in enumerate(piping.METRIC_OUTSIDES, len(inches) + 1)}
    table("pipe_sizes", [[f"#{spelled}", *places] for spelled, places in rows.items()])


def _constants(name: str) -> dict[str, float] | None:
    """None for a valve with a reduced port, which they can't describe."""
    from fluids.fittings import ft_Crane

    fitting = fitting_named(name)
    if fitting.ratio and fitting.name in fittings.REDUCED_PORTS:
        return None
    bore = fitting.bores[0] if fitting.bores else INCH
    k, k1, more = map(float, fittings.resistance([(fitting, 1)], bore))
    if fitting.name in fittings.CONES:
        small, large = fitting.bores or (0.0, 0.0)
        return (
            {"cone_k": k, "cone_k1": k1, "small": small * 1000, "large": large * 1000}
            if small
            else {"fixed": k, "k1": k1}
        )
    if fitting.name in fittings.FITTING_K:
        return {"fixed": k, "k1": k1}
    found = {"diameters": k / ft_Crane(bore), "k1": k1, "butterfly": float(name == "butterfly_valve")}
    if more:  # Darby's Ki (1 + Kd / D^0.3), from its value at two bores
        at_ten = fittings.resistance([(fitting, 1)], 10 * INCH)
        ki_kd = (k + more - float(at_ten.k + at_ten.more)) / (1 - 10**-0.3)
        found |= {"ki": k + more - ki_kd, "ki_kd": ki_kd, "darby": found["diameters"]}
    return found


def add_fittings(book: PlainBook, own: Iterable[str]) -> None:
    pairs = [pair for pair in combinations(_REDUCED, 2) if pair[1] <= 2 * pair[0]]
    names = [*fittings.FITTINGS, *(f"{bend}({radius:g})" for bend in fittings.BENDS for radius in (1, 1.5, 2, 3, 5))]
    names += [each for a, b in pairs for each in (f"reducer({b:g}x{a:g})", f"expander({a:g}x{b:g})")]
    rows = []
    for name in dict.fromkeys((*names, *(each.replace(" ", "_") if " at " not in each else each for each in own))):
        if constants := _constants(name):
            usual = dict.fromkeys(OF_A_FITTING, 0.0) | {"small": 1.0, "large": math.exp(30)}
            rows.append([name.replace("_", " "), *(round(each, 10) for each in (usual | constants).values())])
    book.working.table("fitting_constants", rows)
