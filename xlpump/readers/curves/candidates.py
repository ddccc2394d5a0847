"""Curve files as the candidates of a selection."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

from xlpump.circuit.model.description import Description
from xlpump.circuit.studies.selection import Candidate
from xlpump.errors import InputError, located, quoted
from xlpump.hydraulics import NAN, given_or
from xlpump.readers.curves.curve_file import read_curves
from xlpump.readers.curves.vendor_curve import VendorCurve
from xlpump.readers.notes import prose_notes, summed_up
from xlpump.readers.tables.headings import Column
from xlpump.readers.tables.mapping import Entry
from xlpump.readers.tables.table import Dialect
from xlpump.units import kinds, read


def _is_a_trim_of(curve: VendorCurve, other: VendorCurve) -> bool:
    return other.diameter < curve.diameter and other.family == curve.family and not abs(other.speed - curve.speed) > 0


def _candidate(curve: VendorCurve, sound: list[VendorCurve], path: Path, assumed_speed: float) -> Candidate:
    return Candidate(
        path.stem if curve.name == path.stem else f"{path.stem}: {curve.name}",
        curve.curves,
        float(given_or(curve.speed, assumed_speed)),
        curve.diameter,
        curve.stages,
        "; ".join(f"the file is not clear on its {name}" for name in curve.unsettled),
        curve.impellers,
        {other.diameter: other.curves for other in sound if _is_a_trim_of(curve, other)} if curve.diameter > 0 else {},
        curve.reading,
        curve.min_flow,
    )


def candidates_for(
    case: Description,
    paths: Iterable[Path],
    units: str,
    speed: float | None,
    dialect: Dialect,
    mapping: Mapping[str, str] = {},
) -> tuple[list[Candidate], list[str], list[InputError]]:
    """The curves that can be read, the notes on those, and why the others can't. `speed` serves those with none."""
    if not case.pumps:
        raise InputError("selection needs a pump, whose from and to say where it goes")
    with located("--curve-speed"):
        assumed = NAN if speed is None else read(speed, kinds.SPEED, None)
    density = case.pumps[0].curve_density(case.fluid.density)
    candidates: list[Candidate] = []
    notes: list[str] = []
    refusals = []
    for path in paths:
        try:
            curves = read_curves(path, units, None, dialect, density, mapping)
        except InputError as error:
            refusals.append(error)
            continue
        sound = [each for each in curves if not isinstance(each.outcome, str)]
        refusals += [InputError(f"{path}: {each.outcome}") for each in curves if isinstance(each.outcome, str)]
        candidates += (found := [_candidate(each, sound, path, assumed) for each in sound])
        own = dict.fromkeys(note for each in found for note in (*each.reading.notes, each.note) if note)
        notes += [f"{path}: {note}" for note in (*summed_up(own), *prose_notes(each.reading for each in found))]
    headings = [Column(heading=column.heading) for each in candidates for column in each.reading.columns]
    for heading in mapping if candidates else ():
        if not any(Entry(heading, ()).names(column, exactly=False) for column in headings):
            notes.append(f"--column: no file has a heading {quoted(heading)}")
    return candidates, notes, refusals
