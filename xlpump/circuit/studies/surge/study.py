"""A valve's closing and a pump's trip, in every condition that the pumps are bought for."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.conditions import Condition
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.walls import known_bulk_modulus, wall_of
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.solver import END_OF_CURVE
from xlpump.circuit.studies.surge.events import Event, GridTooLarge, Progress, Start
from xlpump.circuit.studies.surge.verdicts import is_safe
from xlpump.errors import InputError
from xlpump.hydraulics import NAN, highest_known, waves
from xlpump.units import kinds

SLOWEST_CLOSING = 3600.0  # s, that is looked for
_WITHIN = 1.01
_AND_SLOWER = (1.1, 1.25, 1.5, 2.0)  # a slower closing can be worse, where it falls in step with the waves


@dataclass(frozen=True, eq=False)
class SurgeStudy:
    case: Description
    closures: Sequence[Event]
    trips: Sequence[Event]
    safe_closing_time: float
    notes: tuple[str, ...]
    with_fewer: Sequence[Event] = ()  # pumps running. What goes wrong only then is a warning


def _check_usable(case: Description) -> None:
    if case.network:
        raise InputError("surge is studied on one path, and this case is a network. Describe its main line as a case")
    if any(pump.displaces for pump in case.pumps):
        raise InputError("surge is studied with centrifugal pumps. Only its relief valve limits a displacement pump")
    if case.duty_is_stated or not any(pipe.length for pipe in case.discharge.pipes):
        raise InputError("surge needs the discharge line: give its pipes, and its delivery point")


def _steady_points(condition: Condition) -> list[Point]:
    """Where the pumps really run. A control valve that closes may start from its stated opening too."""
    solver, where = condition.solver, f" {condition.words}" if condition.words else ""
    case = solver.case
    if why := solver.why_no_system_curve or solver.viscosity_problem:
        raise InputError(f"surge needs the steady flow{where}, but {why}")
    if not solver.owes_duty:
        return [each for each in solver.running_points if each.name not in (END_OF_CURVE, "minimum flow")]
    if solver.why_no_pump_curve:
        return [solver.duties["rated"]]
    is_held = solver.holds_flow and solver.duties["rated"].spare_head >= 0
    on_drives = case.drive_range and np.abs(solver.duties["rated"].spare_head) < 1e-3 and solver.has_margin
    points = [solver.duties["rated"]] if is_held or on_drives else []
    closes_it = case.surge.valve is not None and case.discharge.equipment[case.surge.valve].kind == "control_valve"
    if solver.operating and (closes_it or not is_held):
        points.append(solver.operating)
    if not points:
        raise InputError(f"surge needs the steady flow{where}, but there is none: {solver.why_no_operating_point}")
    return points


def _is_safe_in(starts: Sequence[Start], time: float) -> bool:
    return all(is_safe(start.closing_in(time).run(as_stated=False)) for start in starts)


def safe_closing_time(starts: Sequence[Start]) -> float:
    """The shortest, to within 1 %. It is zero where any is safe, and NaN where none is."""
    if _is_safe_in(starts, 0.0):
        return 0.0
    unsafe, safe = 0.0, max(start.round_trip for start in starts)
    try:
        while safe <= SLOWEST_CLOSING:
            if not _is_safe_in(starts, safe):
                unsafe, safe = safe, 2 * safe
                continue
            while safe > max(_WITHIN * unsafe, 0.01):
                middle = (unsafe + safe) / 2
                unsafe, safe = (unsafe, middle) if _is_safe_in(starts, middle) else (middle, safe)
            digit = 10.0 ** (math.floor(math.log10(safe)) - 2)
            safe = math.ceil(safe / digit) * digit
            if not (worse := [safe * each for each in (1, *_AND_SLOWER) if not _is_safe_in(starts, safe * each)]):
                return safe
            unsafe, safe = worse[-1], 2 * worse[-1]
    except GridTooLarge:
        pass
    return NAN


def _assumptions(case: Description) -> Iterator[str]:
    show, pipes = case.display.show, case.discharge.pipes
    if math.isnan(case.surge.wave_speed):
        if math.isnan(known_bulk_modulus(case.fluid)):
            yield "The liquid's bulk modulus is estimated, as water's. Give fluid.bulk_modulus."
        for number, pipe in enumerate(pipes, 1):
            if math.isnan(pipe.wall):
                yield f"The wall of pipe {pipe.name or number} is estimated, at {show(wall_of(pipe), kinds.THICKNESS)}."
            if pipe.material not in waves.WALLS:
                like = "PVC" if pipe.material == "plastic" else "steel"
                yield f"The stiffness of pipe {pipe.name or number} is estimated, as that of {like}."
    if any(math.isnan(pipe.end_elevation) for pipe in pipes):
        yield "Where a pipe has no end_elevation, the line is taken to run straight to the next known elevation."
    if not any(pump.water_curves for pump in case.pumps):
        yield "The pump's curve is assumed: a parabola through the rated point."
    elif any(pump.water_curves and pump.water_curves.head.first > 0 for pump in case.pumps):
        yield "The pump's curve has no shutoff point, so its head at low flows is estimated."


def _of_the_closing(case: Description, closures: Sequence[Event], safe: float, has_limit: bool) -> Iterator[str]:
    assert case.surge.valve is not None
    if case.discharge.equipment[case.surge.valve].after_pipe is None:
        yield "The valve is taken to be at the end of the line. If it isn't, give its after_pipe."
    if not closures[0].start.has_check_valve:
        yield "No check valve is among the fittings, so a wave can drive the liquid back through the running pump."
    if not has_limit:
        yield "The shortest safe closing time needs surge.design_pressure."
    elif math.isnan(safe):
        yield "No closing time of up to an hour is safe. Look at the shutoff head, the profile and the valve."
    elif math.isnan(case.surge.design_pressure):
        yield "The shortest safe closing time is safe for the casing alone. For the line, give surge.design_pressure."


def _of_the_trip(case: Description, trips: Sequence[Event]) -> Iterator[str]:
    if not trips:
        yield "A trip is not studied, because it needs the pump's speed, and its efficiency or power."
        return
    point = trips[0].start.point
    for index, pump in case.running:
        if math.isnan(pump.inertia):
            inertia = waves.estimated_inertia(point.duties[index].power, point.duties[index].speed)
            shown = case.display.show(inertia, kinds.INERTIA)
            yield f"The inertia of {case.pump_label(index)} and its motor is estimated, at {shown}."
    yield "In a trip all the pumps stop together, and a check valve shuts as the flow turns, with no slam."
    if any(each.left_the_curve for each in trips):
        yield "As it slows, the pump passes the end of its curve, beyond which its head is estimated."


def surge_study(case: Description, progress: Progress = None) -> SurgeStudy:
    _check_usable(case)
    conditions = [each for each in Assessment(case).conditions if not each.at_relief]
    starts = [Start(each, point) for each in conditions for point in _steady_points(each)]
    closing = [each.closing_in(each.case.surge.closing_time) for each in starts if each.case.surge.valve is not None]
    tripping = starts if not np.isnan([each.kinetic_energy for each in starts]).any() else []
    if not (closing or tripping):
        raise InputError(
            "there is nothing to study. For a valve's closing, give surge.valve and surge.closing_time. For a trip,"
            " give the pump's speed, its efficiency or power, and if you have it its inertia"
        )
    every = [*closing, *tripping]
    for start in every:  # so that too large a grid is refused before any is run
        start.grid()

    def run(number: int) -> Event:
        return every[number].run(progress=progress and (lambda share: progress((number + share) / len(every))))

    events = list(map(run, range(len(every))))
    closures, trips = (
        [each for each in own if each.start.condition.firm] for own in (events[: len(closing)], events[len(closing) :])
    )
    limits = [case.surge.design_pressure, *(pump.casing_design_pressure for pump in case.pumps)]
    has_limit = not np.isnan(highest_known(limits))
    gravest_first = [
        each.start for each in sorted(closures, key=lambda each: (not each.cavitates, -each.highest.max()))
    ]
    safe = safe_closing_time(gravest_first) if closures and has_limit else NAN
    notes = [
        *_assumptions(case),
        *(_of_the_closing(case, closures, safe, has_limit) if closures else ()),
        *_of_the_trip(case, trips),
    ]
    return SurgeStudy(
        case, closures, trips, safe, tuple(notes), [each for each in events if not each.start.condition.firm]
    )
