"""One event from one steady state: the line as a grid, the pumps as its source, and the pressures that follow."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlpump.circuit.conditions import Condition
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.piping import Pipe
from xlpump.circuit.model.walls import wave_speed
from xlpump.circuit.solving.gradeline import item_drop
from xlpump.circuit.solving.path import PathSolver
from xlpump.circuit.solving.points import Point
from xlpump.circuit.solving.solver import TYPICAL_RISE_TO_SHUTOFF
from xlpump.errors import InputError
from xlpump.hydraulics import Array, friction, given_or, heads, waves
from xlpump.hydraulics.characteristics import GridPipe, Line, Valve, simulate
from xlpump.hydraulics.constants import G
from xlpump.hydraulics.pump_boundary import Pumps

MAX_STEPS, MAX_WORK = 2_000_000, 2e9  # the last is the two multiplied
_USUAL_STEPS, _USUAL_REACHES = 8000, (10, 200)
_ROUND_TRIPS = (2, 10)  # that are followed after the event: at least, and as a rule
_LONGEST_RUN_DOWN = 600.0  # s
_TABLE = 2001
_ROUNDING = 1e-3  # m
Progress = Callable[[float], None] | None


class GridTooLarge(InputError):
    pass


@dataclass(frozen=True, eq=False)
class Event:
    """Pressures are absolute. With a cavity, all of it is only up to that moment."""

    start: Start
    distances: Array  # of each node, from the pumps
    steady: Array
    highest: Array
    lowest: Array
    times: Array
    history: Array  # the pressure at the pumps, and before the valve or at the line's end
    cavity: int | None
    left_the_curve: bool

    @property
    def cavitates(self) -> bool:
        return self.cavity is not None

    @property
    def at_the_pumps(self) -> float:
        """The highest in their casings: the line's, or their own against a valve that has shut."""
        return max(float(self.highest[0]), 0.0 if self.start.closing_time is None else self.start.shutoff_pressure)


@dataclass(frozen=True, eq=False)
class Start:
    """A steady state. With a `closing_time` the valve closes from it, and without one the pumps trip."""

    condition: Condition
    point: Point
    closing_time: float | None = None

    @property
    def case(self) -> Description:
        return self.point.case

    @property
    def pipes(self) -> list[Pipe]:
        return list(self.case.discharge.pipes)

    @property
    def flow(self) -> float:
        return float(self.point.balance.delivered_flow)

    @cached_property
    def wave_speeds(self) -> Array:
        return np.array([wave_speed(self.case, pipe) for pipe in self.pipes], dtype=float)

    @property
    def round_trip(self) -> float:
        return float(np.sum(waves.round_trip(np.array([pipe.length for pipe in self.pipes]), self.wave_speeds)))

    def _head(self, pressure: object) -> float:
        return float(heads.head(np.asarray(pressure, dtype=float), self.case.fluid.density))

    @cached_property
    def _curves(self) -> tuple[Array, Array, Array]:
        """The pumps' head and power against what they deliver. With no curve they are a parabola and a constant."""
        case, point, solver = self.case, self.point, self.condition.solver
        assert isinstance(solver, PathSolver)
        if not (pumps := solver.pump_set):
            rise, head = given_or(case.pumps[point.lead].rise_to_shutoff, TYPICAL_RISE_TO_SHUTOFF), point.balance.head
            flows = np.linspace(0, 1.5 * self.flow, _TABLE)
            given = heads.parabola_head(flows, self.flow, head, rise) if head > 0 else head + 0 * flows
            return flows, np.asarray(given), point.brake_power + 0 * flows
        first, last = pumps.flow_range(point.speed_ratio)
        flows = np.linspace(0, case.recirculation.delivered(last), _TABLE)
        pumped = np.clip(case.recirculation.pumped(flows), first, last)
        given = np.asarray(pumps.head_at(pumped, point.speed_ratio))
        # Short of a curve's first point, the head is taken to rise as it does there.
        at_first, slope = (
            given[0],
            (given[0] - pumps.head_at(first + 0.1 * (last - first), point.speed_ratio)) / (0.1 * (last - first)),
        )
        given = np.where(pumped > first, given, at_first + max(slope, 0) * (first - case.recirculation.pumped(flows)))
        taken = sum(
            count * curves.power_at(share, case.fluid.density, own)
            for (curves, own), count, (share, _) in zip(
                pumps.at_speed(point.speed_ratio), pumps.counts, pumps.shares(pumped, point.speed_ratio), strict=True
            )
        )
        return flows, _filled(flows, given, math.nan), _filled(flows, np.asarray(taken), float(point.brake_power))

    @property
    def shutoff_pressure(self) -> float:
        density = self.case.fluid.density
        return float(self.case.suction.static_pressure(density) + heads.pressure(self._curves[1].max(), density))

    @property
    def kinetic_energy(self) -> float:
        """Of all the running pumps; NaN unless their speeds and their power are known."""
        total = 0.0
        for index, pump in self.case.running:
            duty = self.point.duties[index]
            inertia = given_or(pump.inertia, waves.estimated_inertia(duty.power, duty.speed))
            total += pump.count * float(waves.kinetic_energy(inertia, duty.speed))
        return total if self.point.brake_power > 0 else math.nan

    @property
    def _lasts(self) -> float:
        """The event itself, without the waves that follow it."""
        if self.closing_time is not None:
            return self.closing_time
        # Until the pumps have slowed, and the lift has stopped the column.
        lift = max(float(self.condition.solver.static_head), 1.0)
        stopping = sum(pipe.length * float(pipe.velocity(self.flow)) for pipe in self.pipes) / (G * lift)
        slowing = 2 * self.kinetic_energy / float(self.point.brake_power)
        return min(3 * slowing + 2 * stopping, _LONGEST_RUN_DOWN)

    def grid(self, as_stated: bool = True) -> tuple[list[int], float, int]:
        """The reaches of each pipe, the time step and the number of steps."""
        settings, travel = self.case.surge, self.round_trip / 2
        least, duration = (self._lasts + count * self.round_trip for count in _ROUND_TRIPS)
        if as_stated and not math.isnan(settings.duration):
            duration = max(settings.duration, least)
        usual = np.clip(_USUAL_STEPS * travel / duration, *_USUAL_REACHES)
        step = travel / round(float(given_or(settings.reaches if as_stated else math.nan, usual)))
        # A pipe keeps its wave speed, and so its surge. Its length is what is rounded to whole reaches.
        counts = [
            max(round(pipe.length / speed / step), 1) for pipe, speed in zip(self.pipes, self.wave_speeds, strict=True)
        ]
        steps = math.ceil(duration / step - 1e-9)
        if steps > MAX_STEPS or steps * sum(counts) > MAX_WORK:
            raise GridTooLarge(
                f"surge: {sum(counts):,} reaches for {steps:,} steps are past the limit of {MAX_STEPS:,} steps, and of"
                f" {MAX_WORK:,.0f} for the two multiplied. Give fewer reaches, or a shorter duration"
            )
        return counts, step, steps

    def _profile(self, counts: list[int]) -> tuple[Array, Array]:
        """Each node's distance and elevation. The line runs straight between the elevations that are given."""
        ends = np.cumsum([0.0, *(pipe.length for pipe in self.pipes)])
        levels = np.array([0.0, *(pipe.end_elevation for pipe in self.pipes)])
        levels[-1] = given_or(levels[-1], self.case.discharge.elevation)
        levels = _filled(ends, levels, 0.0)
        distances, elevations = (
            np.concatenate([np.linspace(each[at], each[at + 1], count + 1) for at, count in enumerate(counts)])
            for each in (ends, levels)
        )
        return distances, elevations

    def _line(self, counts: list[int], step: float, elevations: Array) -> Line:
        case, discharge, squared = self.case, self.point.lines[-1], self.flow**2
        joints, valve = [0.0] * (len(counts) + 1), None
        for place, item in enumerate(case.discharge.equipment):
            resistance, is_the_valve = (
                self._head(item_drop(discharge, item, case.fluid)) / squared,
                place == case.surge.valve,
            )
            joint = item.after_pipe if item.after_pipe is not None else len(counts) if is_the_valve else 0
            if is_the_valve and self.closing_time is not None:
                valve = Valve(joint, resistance, self.closing_time, case.surge.closing_exponent)
            else:
                joints[joint] += resistance
        pipes = [
            GridPipe(
                count,
                float(speed / (G * friction.area(pipe.diameter))),
                self._head(pipe.drop(self.flow, case.fluid)) / squared,
            )
            for pipe, count, speed in zip(self.pipes, counts, self.wave_speeds, strict=True)
        ]
        if any(pipe.resistance * self.flow > pipe.impedance * pipe.reaches for pipe in pipes):
            raise InputError("surge.reaches: a reach loses more to friction than a surge could add. Give more reaches")
        boils_at = elevations + self._head(given_or(case.vapor_pressure, 0.0)) - _ROUNDING
        end_head = self._head(case.discharge.static_pressure(case.fluid.density))
        return Line(pipes, joints, end_head, self.flow, boils_at, step, valve)

    @property
    def has_check_valve(self) -> bool:
        return self.closing_time is None or any(
            pipe.has_check_valve for pipe in (*self.case.suction.pipes, *self.pipes)
        )

    def _pumps(self, step: float) -> Pumps:
        (flows, given, taken), balance = self._curves, self.point.balance
        slowing = None if self.closing_time is not None else taken / (2 * self.kinetic_energy) * step
        suction_loss = self._head(balance.suction_drop)
        # With a recirculation or a rounded curve, this keeps the steady state steady.
        at_outlet = self._head(balance.discharge_pressure) + float(np.fmax(self.point.spare_head, 0.0))
        suction_head = at_outlet - float(np.interp(self.flow, flows, given)) + suction_loss
        return Pumps(
            float(flows[1]), given, suction_head, suction_loss / self.flow**2, self.flow, self.has_check_valve, slowing
        )

    def run(self, as_stated: bool = True, progress: Progress = None) -> Event:
        """`as_stated` takes the case's own grid, where it gives one."""
        counts, step, steps = self.grid(as_stated)
        distances, elevations = self._profile(counts)
        line, pumps = self._line(counts, step, elevations), self._pumps(step)
        before_valve = max(line.first_nodes[line.valve.joint if line.valve else -1] - 1, 0)
        found = simulate(line, pumps, steps, [0, before_valve], progress)

        def pressures(of_nodes: Array, nodes: slice | list[int] = slice(None)) -> Array:
            return np.asarray(
                heads.pressure(
                    np.fmax(of_nodes, line.boils_at[nodes] + _ROUNDING) - elevations[nodes], self.case.fluid.density
                )
            )

        return Event(
            self,
            distances,
            pressures(line.steady_heads),
            pressures(found.highest),
            pressures(found.lowest),
            step * np.arange(len(found.history), dtype=float),
            pressures(found.history, [0, before_valve]),
            found.cavity,
            pumps.left_the_curve,
        )

    def closing_in(self, time: float) -> Start:
        return replace(self, closing_time=time)


def _filled(places: Array, values: Array, otherwise: float) -> Array:
    """With each gap bridged by a straight line."""
    known = ~np.isnan(values)
    return np.interp(places, places[known], values[known]) if known.any() else np.full(len(places), otherwise)
