"""A network, as the checks, the studies and the reports ask about it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from xlpump.circuit.model.network import Network
from xlpump.circuit.model.samples import agreed
from xlpump.circuit.solving.duties import head_on_curve, rounded_spare
from xlpump.circuit.solving.network.equations import Equations, State, cannot_be_had
from xlpump.circuit.solving.network.pump_laws import ideal, in_a_row, side_by_side
from xlpump.circuit.solving.network.results import Results, plain
from xlpump.circuit.solving.network.runs import Demand, Held, Runs
from xlpump.circuit.solving.network.sizing import Sized, Sizing
from xlpump.circuit.solving.points import Balance, Crossing, LineFlow, Point, SetPoint
from xlpump.circuit.solving.solver import END_OF_CURVE, OPERATING_POINT, Solver
from xlpump.errors import InputError, NoSolutionError, listed
from xlpump.hydraulics import NAN, Array, Floats, heads, highest, highest_known
from xlpump.hydraulics.pump_set import BEFORE_FIRST_POINT, DEAD_HEADED, RUNOUT

Result = TypeVar("Result")
_JUST_ENOUGH = 1e-3  # m of head to spare


@dataclass(frozen=True, eq=False)
class NetworkSolver(Solver):
    @property
    def network(self) -> Network:
        assert self.case.network is not None
        return self.case.network

    @cached_property
    def runs(self) -> Runs:
        return Runs(Equations(self.case, self.network), self.curves)

    def results(self, state: State) -> Results:
        return Results(self.case, self.network, self.curves, state)

    @cached_property
    def blank(self) -> Point:
        return self.results(self.runs.equations.unknown).point("no point", to_held=NAN, to_throttling=NAN)

    @cached_property
    def why_no_system_curve(self) -> str:
        known = not np.isnan(self.case.fluid.density).any() and not np.isnan(self.runs.equations.typical_losses).any()
        return "" if known else "the liquid's density or viscosity is not known"

    @cached_property
    def process_flow(self) -> float:
        """What a duty's flow stands for: the pumps' normal flow, or else all the held flows and the demands."""
        if self.case.states_its_flow:
            return self.case.normal_flow
        layout = self.network.layout
        held = np.nansum(layout.held_flows) + np.maximum(layout.demands, 0).sum() if self.case.sets_a_head else NAN
        fixed = self.case.topology.set_total
        return float(next((each for each in (fixed, held) if each and not math.isnan(each)), NAN))

    def _demand(self, flow: Floats) -> Demand:
        free = self.case.topology.set_total is None and bool(self.runs.throttled_pumps)
        if np.isnan(self.process_flow).any():
            return Demand(1.0, flow if free else None)
        return Demand(flow / self.process_flow, flow if free and self.case.states_its_flow else None)

    @cached_property
    def _demands(self) -> dict[str, Demand]:
        case = self.case
        if not case.states_its_flow:
            return {"rated": Demand(case.rated_share, None), "normal": Demand(1.0, None)} if self._sets_flows else {}
        flows = {"rated": case.rated_flow, "normal": case.normal_flow, "minimum": case.minimum_flow}
        return {name: self._demand(flow) for name, flow in flows.items() if not np.isnan(flow).any()}

    @property
    def is_shut_in(self) -> bool:
        return bool(self.case.running) and self.case.topology.set_total == 0

    @property
    def _why_no_one_head(self) -> str:
        names = listed("pump", (pump.name or str(index + 1) for index, pump in self.case.running))
        return f"{names} don't share one flow, and no held line or demand sets the head of each"

    def _why_not_sizable(self) -> str:
        case, topology, held = self.case, self.case.topology, self.case.sets_a_head
        if not case.running:
            return "no pump runs, and the liquid flows by gravity"
        if not topology.train and (not held or any(pump.displaces for _, pump in case.running)):
            return self._why_no_one_head
        if self.is_shut_in:
            return "closed lines or a dead end leave the pumps no way to deliver"
        if not held and topology.set_total is not None:
            return "the demands set the flow, and none has a min_pressure to size for"
        if not held and not case.states_its_flow:
            return "nothing sets the flow: give [flow] normal, or hold a line at a flow"
        return self.why_no_system_curve

    @cached_property
    def _sized(self) -> tuple[dict[str, Sized], str]:
        if why := self._why_not_sizable():
            return {}, why
        found = _each_once(self._demands, Sizing(self.runs).sized)
        if not self.case.topology.train and not all(found.values()):
            return {}, self._why_no_one_head
        if not all(each and (each.state.pump_flows.sum(axis=0) > 0).any() for each in found.values()):
            return {}, "the held lines get their flows with none from the pumps"
        return {name: each for name, each in found.items() if each}, ""

    @property
    def why_not_sized(self) -> str:
        return self._sized[1]

    @cached_property
    def _held(self) -> dict[str, Held]:
        if self.why_not_solvable or self.case.displaces:
            return {}
        judged = {name: each for name, each in self._demands.items() if each.total is not None or self._sets_flows}
        return _each_once(judged, self.runs.held_to)

    @property
    def _sets_flows(self) -> bool:
        return bool(self.network.layout.is_held.any() or self.network.layout.demands.any() or self.case.set_points)

    def _drive_speed(self, name: str) -> Floats:
        if not self.case.drive_range or self.why_no_pump_curve:
            return 1.0
        if self.case.displaces and name in self._sized[0]:
            sized = self.results(self._sized[0][name].state)
            return self.displacing_speed(sized.flow, sized.head)
        return plain(self._held[name].speed_ratio) if name in self._held else 1.0

    def _spare_as_sized(self, state: State, speed_ratio: Floats) -> Floats:
        """What real or assumed curves give beyond the head that is needed, at the flows as they were sized."""
        case, results = self.case, self.results(state)

        def spare(index: int) -> Floats:
            given = head_on_curve(case.pumps[index], self.curves[index], results.duty(index, speed_ratio))
            return rounded_spare(given * in_a_row(case, index), plain(state.gains[index]))

        # Pumps with flows of their own have no one head to spare.
        return (
            sum(-highest(-spare(index) for index in group) for group in train)
            if (train := case.topology.train)
            else NAN
        )

    def _at_held_speeds(self, name: str) -> State:
        """As it was sized, with the speeds at which any drives hold their set points in that duty."""
        state = self._sized[0][name].state
        return replace(state, speeds=self._held[name].state.speeds) if name in self._held else state

    @cached_property
    def duties(self) -> dict[str, Point]:
        points = {}
        for name, (_, governing) in self._sized[0].items():
            state, ratio = self._at_held_speeds(name), self._drive_speed(name)
            spare = self._spare_as_sized(state, ratio)
            point = self.results(state).point(f"{name} flow", ratio, spare, spare)
            if (
                (self.case.drive_range or self.case.controls)
                and name in self._held
                and any(len(group) > 1 for group in self.case.topology.groups)
            ):
                point = self._as_driven(point, name, state)
            points[name] = replace(
                point,
                set_points=self._set_points(state),
                governing_line="" if governing is None else self.network.layout.lines[governing].name,
            )
        return points

    def _as_driven(self, point: Point, name: str, sized: State) -> Point:
        """A drive's speed is found for the way that parallel pumps really share the flow, and holds for no other."""
        real, held = self.controlled[name], self._held[name]
        state = held.state.where(np.abs(held.spare_head) < _JUST_ENOUGH, sized)
        return replace(
            self.results(state).point(point.name, point.speed_ratio), duties=real.duties, spare_head=real.spare_head
        )

    def _set_points(self, state: State) -> tuple[SetPoint, ...]:
        density = self.case.fluid.density
        return tuple(
            SetPoint(
                control,
                pumps[0],
                control.pressure + heads.pressure(plain(self.runs.over_set_point(state, control)), density),
            )
            for control, pumps in self.case.set_points.items()
        )

    def _as_held(self, name: str, held: Held, sized: State | None = None) -> Point:
        """Where the pumps can't meet a duty, it is judged as it was sized."""
        met, spare = held.spare_at_valves >= 0, plain(held.spare_head)
        known = held.state.only_where(~np.isnan(held.spare_head))
        state = held.state.where(met, sized) if sized else known
        short = self._spare_as_sized(sized, plain(held.speed_ratio)) if sized and not met.all() else 0.0
        to_held = plain(np.where(met, 0.0, short))
        to_throttling = plain(np.where(met, held.state.throttled, spare))
        point = self.results(state).point(name, plain(held.speed_ratio), to_held, to_throttling)
        return replace(
            point, spare_head=spare, held_lines=self.results(known).held_lines, set_points=self._set_points(known)
        )

    @cached_property
    def controlled(self) -> dict[str, Point]:
        points = {
            name: self._as_held(
                f"{name} flow",
                held,
                self._at_held_speeds(name) if name in self._sized[0] and self.case.topology.train else None,
            )
            for name, held in self._held.items()
        }
        return points or self.duties

    @property
    def design_points(self) -> list[Point]:
        points = self.duties or self.controlled
        return [points["normal"], points["rated"]] if points else [self.operating or self.blank] * 2

    def _crossing_of(self, state: State) -> Crossing:
        runs_out = self.runs.past_curve(state)
        if (state.impossible & ~runs_out).all() and self.owes_duty:
            raise NoSolutionError(cannot_be_had(state.blocked))
        before = self.runs.before_curve(state) & ~runs_out
        shut_in = (state.pump_flows.sum(axis=0) == 0) & bool(self.case.running) & ~before
        stalled = (before | shut_in | state.impossible) & ~runs_out
        reason = (
            RUNOUT if runs_out.any() else BEFORE_FIRST_POINT if before.any() else DEAD_HEADED if stalled.any() else ""
        )
        return Crossing(plain(runs_out), plain(stalled), plain(shut_in), reason)

    def _on_curves(self, speed_ratio: Floats) -> State:
        # A displacement pump's flow can't be held, so its valves stay as they are stated.
        return self.runs.on_curves(speed_ratio, held=not (self.case.displaces and self.holds_flow))

    @property
    def speed_ratio(self) -> Floats:
        return self._drive_speed("normal")

    @cached_property
    def operating_state(self) -> State:
        return self._on_curves(self.speed_ratio)

    def speed_of(self, index: int) -> Floats:
        if self.case.pumps[index].control and self.case.pumps[index].count and not self.why_not_solvable:
            return plain(self.operating_state.speeds[index])
        return super().speed_of(index)

    @property
    def _speeds(self) -> dict[int, Floats]:
        return {index: self.speed_of(index) for index, _ in self.case.running}

    @cached_property
    def _wide_open(self) -> State:
        held_back = self.holds_flow and self.network.layout.is_held.any()
        return self.runs.on_curves(self.speed_ratio, held=False) if held_back else self.operating_state

    @cached_property
    def crossing(self) -> Crossing:
        if self.why_not_solvable:
            return Crossing()
        crossing = self._crossing_of(self.operating_state)
        return replace(crossing, would_run_out=plain(self.runs.past_curve(self._wide_open)))

    @cached_property
    def operating(self) -> Point | None:
        if self.why_not_solvable or np.all(missing := self.crossing.runs_out | self.crossing.stalled):
            return None
        state = self.operating_state.only_where(~missing)
        return replace(self.results(state).point(OPERATING_POINT, self.speed_ratio), set_points=self._set_points(state))

    def state_at(self, speed_ratio: Floats) -> State:
        """The operating point at a speed, with NaN where there is none."""
        state = self._on_curves(speed_ratio)
        crossing = self._crossing_of(state)
        return state.only_where(~(crossing.runs_out | crossing.stalled))

    def operating_at(self, speed_ratio: Floats) -> tuple[Floats, Floats]:
        results = self.results(self.state_at(speed_ratio))
        return results.flow, results.head

    def why_no_flow_at(self, speed_ratio: float) -> str:
        return self._crossing_of(self._on_curves(speed_ratio)).reason

    @cached_property
    def end_of_curve(self) -> Point:
        state = self.operating_state.where(self.crossing.runs_out, self._wide_open)
        # Where demands force more than the curve's last flow, no pressure is known.
        state = replace(
            state,
            heads=np.where(state.impossible, NAN, state.heads),
            gains=np.where(state.impossible, NAN, state.gains),
        )
        results = self.results(state)
        spares = (
            results.duty(index, self.speed_ratio).head * in_a_row(self.case, index) - results.gain(index)
            for index, _ in self.case.running
        )
        spare = highest_known(spares)
        return replace(results.point(END_OF_CURVE, self.speed_ratio, to_throttling=spare), spare_head=spare)

    @property
    def furthest(self) -> Point:
        state = self.runs.drawn_on(self._speeds)
        known = state.only_where(~(state.impossible | self.runs.past_curve(state)))
        return self.results(known).point(END_OF_CURVE, self.speed_ratio)

    @cached_property
    def holds_flow(self) -> bool:
        topology = self.case.topology
        if self.network.layout.is_held.any() and topology.set_total is not None:
            return True
        return self.case.states_its_flow and bool(topology.throttling_lines)

    @cached_property
    def static_head(self) -> Floats:
        if self.why_no_system_curve or not self.case.topology.train:
            return NAN
        state = Sizing(self.runs).at_rest()
        return np.round(self.results(state.only_where(~state.impossible)).head, 3) + 0.0  # less the trickle's friction

    @cached_property
    def shutoff_head(self) -> Floats:
        def of(index: int) -> Floats:
            curves, pump = self.curves[index], self.case.pumps[index]
            return curves.head_at(0.0, pump.top_speed_ratio) * in_a_row(self.case, index) if curves else NAN

        return sum(highest(map(of, group)) for group in self.case.topology.train) if self.case.topology.train else NAN

    @property
    def sources(self) -> list[str]:
        return [self.network.layout.node_names[place] for place in self.case.topology.source_vessels]

    @property
    def parallel_groups(self) -> list[list[int]]:
        return [
            group for group in self.case.topology.groups if sum(side_by_side(self.case, index) for index in group) > 1
        ]

    def sized_state(self, flow: Floats) -> State:
        if why := self._why_not_sizable():
            raise InputError(f"the head at a flow is not determined: {why}")
        sized = Sizing(self.runs).sized(self._demand(flow))
        state = sized.state if sized else self.runs.equations.unknown
        return state.only_where(state.pump_flows.sum(axis=0) > 0)

    def balance(self, delivered: Floats, /) -> Balance:
        return self.results(self.sized_state(delivered)).point("").balance

    def seen_by(self, index: int, flows: Array) -> Floats:
        """The head that one table's pumps meet at some flows, with the others on their curves and no valve moving."""
        instead = {index: ideal(self.case, [index], flow=flows)}
        state = self.runs.at_speeds(self._speeds, held=False, instead=instead)
        others = [each for each, _ in self.case.running if each != index and self.curves[each]]
        return self.results(state.only_where(~state.impossible & ~state.at_most[others].any(axis=0))).gain(index)

    def serving(self, flow: Floats) -> Point:
        demand, topology = self._demand(flow), self.case.topology
        if not topology.train or (demand.total is None and not self.case.sets_a_head):
            raise InputError(
                f"the pumps can't be held to one flow, because {self._why_not_sizable() or 'their flows differ'}"
            )
        return self._as_held("this flow", self.runs.held_to(demand))

    def bypassing(self, flow: Floats) -> Point | None:
        return None

    def _at_datum(self, pressure: Floats, node: int) -> Floats:
        elevation = self.case.elevation_of(self.network.layout.node_names[node])
        return pressure + heads.pressure(elevation, self.case.fluid.density)

    def _still_pressure(self, index: int, rise: Callable[[int], Floats], seen: tuple[int, ...] = ()) -> Floats:
        """At a pump's inlet with no flow, as it would be at the datum."""
        topology, names = self.case.topology, self.network.layout.node_names
        vessels = (self.network.nodes[names[place]] for place in topology.sources[index])
        feeders = (each for each in topology.feeders[index] if each not in seen)
        return highest_known(
            [
                *(vessel.static_pressure(self.case.fluid.density) for vessel in vessels),
                *(self._still_pressure(each, rise, (*seen, index)) + rise(each) for each in feeders),
            ]
        )

    def highest_inlet_pressure(self, index: int, rise: Callable[[int], Floats]) -> Floats:
        if not self.case.pumps[index].count:
            return NAN
        still = self._still_pressure(index, rise) - self._at_datum(0.0, self.case.topology.inlet(index))
        return highest_known([still, *(point.inlets[index].pressure for point in self.running_points)])

    @cached_property
    def _filling_by_line(self) -> dict[str, Floats]:
        topology, layout = self.case.topology, self.network.layout
        by_zone: dict[int, Floats] = {}
        for index in topology.running:
            outlet, given = (
                topology.outlet(index),
                self._still_pressure(index, self._least_rise) + self._least_rise(index),
            )
            by_zone[topology.zones[outlet]] = np.fmax(by_zone.get(topology.zones[outlet], NAN), given)
        return {line.name: by_zone.get(zone, NAN) for line, zone in zip(layout.lines, topology.line_zones, strict=True)}

    def _least_rise(self, index: int) -> Floats:
        """What a pump is known to give at no flow."""
        pump, curves = self.case.pumps[index], self.curves[index]
        duty = pump.stated_for("water_curves").at_speed(pump.speed)
        first = curves.flow_range(pump.top_speed_ratio)[0] if curves else NAN
        head = (
            curves.head_at(first, pump.top_speed_ratio) if curves else np.fmax(pump.assumed_head(0.0, duty), duty.head)
        )
        return heads.pressure(head, self.case.fluid.density) * in_a_row(self.case, index)

    def filling_pressure(self, line: LineFlow) -> Floats:
        return NAN if line.is_suction else self._filling_by_line[line.name]


def _each_once(demands: dict[str, Demand], run: Callable[[Demand], Result]) -> dict[str, Result]:
    """With no margin, the rated duty is the normal one."""
    if demands and agreed(demands["rated"].scale == 1):
        found = {name: run(demand) for name, demand in demands.items() if name != "rated"}
        return {"rated": found["normal"], **found}
    return {name: run(demand) for name, demand in demands.items()}
