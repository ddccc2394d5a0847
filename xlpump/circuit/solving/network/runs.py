"""A network with its pumps on their curves, and their drives at the speeds that a duty or a set point asks for."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.driver import Control
from xlpump.circuit.solving.network import pump_laws
from xlpump.circuit.solving.network.equations import Equations, State
from xlpump.circuit.solving.network.pump_laws import PumpLink
from xlpump.errors import NoSolutionError
from xlpump.hydraulics import NAN, Array, Floats, Mask, given_or, heads, highest, roots
from xlpump.hydraulics.pump import PumpCurves

Speeds = Mapping[int, Floats]  # the ratio of each running pump
_MOST_ROUNDS, _SETTLED = 60, 1e-7  # of a speed


class Demand(NamedTuple):
    scale: Floats = 1.0  # on the held flows and the demands
    total: Floats | None = None  # the pumps' flow, where that is stated and the held lines don't already set it


AS_STATED = Demand()


class Held(NamedTuple):
    state: State
    speed_ratio: Floats
    spare_at_valves: Array  # NaN where a pump is off its curve
    spare_head: Array  # with the demands that state their pressures too


@dataclass(frozen=True, eq=False)
class Runs:
    equations: Equations
    curves: Sequence[PumpCurves | None]

    def link(self, index: int, ratio: Floats, humped: bool = False) -> PumpLink:
        case, curves = self.equations.case, self.curves[index]
        if curves:
            return pump_laws.on_curve(case, index, curves, ratio, humped)
        return pump_laws.displacing(case, index, ratio)

    def at_speeds(
        self, speeds: Speeds, demand: Demand = AS_STATED, held: bool = True, instead: dict[int, PumpLink] | None = None
    ) -> State:
        """With a total flow, the pumps that have it are throttled alike. `instead` replaces some pumps' laws."""
        state, running = None, list(speeds)
        total = None if demand.total is None else (demand.total, tuple(map(running.index, self.throttled_pumps)))
        for humped in (False, True):
            links = {index: self.link(index, ratio, humped) for index, ratio in speeds.items()} | (instead or {})
            state = self.equations.solve(list(links.values()), demand.scale, held=held, total=total, near=state)
            for index, ratio in speeds.items():
                state.speeds[index] = ratio
            if not self._left_of(state, lambda curves: curves.head.peak_flow * curves.head.rises, 0.0).any():
                break
        assert state is not None
        return state

    def on_curves(self, speed_ratio: Floats, demand: Demand = AS_STATED, held: bool = True) -> State:
        """The ratio is for the drives that have no set point. The others hold theirs, as far as they can."""
        case = self.equations.case
        speeds = {index: case.own_speed(index, speed_ratio) for index, _ in case.running}

        def over(control: Control, ratio: Floats) -> Array:
            state = self.at_speeds(speeds | dict.fromkeys(case.controls[control], ratio), demand, held)
            too_slow = state.at_most[case.controls[control]].any(axis=0)
            return np.where(too_slow, -1.0, self.over_set_point(state, control))

        for _ in range(_MOST_ROUNDS):  # each drive moves the pressures that the others hold
            before = dict(speeds)
            for control, pumps in case.controls.items():
                speeds |= dict.fromkeys(pumps, self._least_speed(partial(over, control), pumps))
            if len(case.controls) < 2 or all(np.allclose(speeds[at], before[at], 0, _SETTLED) for at in speeds):
                return self.at_speeds(speeds, demand, held)
        raise NoSolutionError("the drives work against each other, and find no steady speeds: check their set points")

    def drawn_on(self, speeds: Speeds) -> State:
        """With the curves going straight on past their ends."""
        drawn = {at: pump_laws.drawn_on(self.link(at, ratio)) for at, ratio in speeds.items() if self.curves[at]}
        return self.at_speeds(speeds, instead=drawn)

    @property
    def throttled_pumps(self) -> list[int]:
        """Those whose total flow a case states: the last of a train, or else the one set that no pump feeds."""
        topology = self.equations.case.topology
        return topology.lead_train[-1] if topology.lead_train else []

    def _left_of(self, state: State, water_flow: Callable[[PumpCurves], float], above: float) -> Mask:
        """Where some pump's flow is short of a point on its curve."""
        case, found = self.equations.case, np.zeros(state.impossible.shape, bool)
        for index, _ in case.running:
            if curves := self.curves[index]:
                flow = state.pump_flows[index] / pump_laws.side_by_side(case, index)
                point = water_flow(curves) * curves.flow_scale(state.speeds[index])
                found |= (flow < point * (1 - 1e-9)) & (flow > above)
        return found

    def before_curve(self, state: State) -> Mask:
        return self._left_of(state, lambda curves: curves.head.first, -1.0)

    def past_curve(self, state: State) -> Mask:
        return state.at_most[[index for index, curves in enumerate(self.curves) if curves]].any(axis=0)

    def spares(self, state: State) -> Array:
        """A row for each line's valve, and then for each demand that states its pressure."""
        density, users = self.equations.case.fluid.density, self.equations.network.users
        at_users = (
            state.heads[at] - node.elevation - heads.head(node.min_pressure, density) for at, node in users.items()
        )
        return np.vstack([state.valve_spare, *(np.where(np.abs(each) < 1e-6, 0.0, each) for each in at_users)])

    def over_set_point(self, state: State, control: Control) -> Array:
        """As a head. A valve that holds the pumps' whole flow is taken to be after the drive's sensor."""
        case, layout = self.equations.case, self.equations.layout
        high, low = (
            state.heads[layout.place_of[node]] - case.elevation_of(node) if node else 0.0
            for node in (control.node, control.above)
        )
        throttled = state.throttled if set(case.set_points[control]) & set(self.throttled_pumps) else 0.0
        return np.asarray(high - low + throttled - heads.head(control.pressure, case.fluid.density))

    def _spare(self, state: State, demand: Demand) -> Array:
        held = self.equations.layout.is_held
        throttled = np.where(np.abs(state.throttled) < 1e-5, 0.0, state.throttled)
        spares = [*state.valve_spare[held], *([] if demand.total is None else [throttled])]
        return np.min(spares, axis=0) if spares else np.zeros(state.impossible.shape)

    def _spare_at_users(self, state: State, demand: Demand) -> Array:
        """With a total flow, the pumps' head is not theirs to set."""
        spares = self.spares(state)[len(state.valve_spare) :] if demand.total is None else np.empty((0, 1))
        return spares.min(axis=0, initial=np.inf)

    def _least_spare(self, state: State, demand: Demand) -> Array:
        at_users = self._spare_at_users(state, demand)
        if demand.total is None and not self.equations.layout.is_held.any() and self.equations.network.users:
            return at_users
        return np.minimum(self._spare(state, demand), at_users)

    def _least_speed(self, spare: Callable[[Floats], Array], pumps: Sequence[int]) -> Floats:
        """At which some pumps leave nothing short; or else the nearest that their drives can give."""
        slowest, fastest = self.equations.case.range_of(pumps)
        least = highest([slowest, *(curves.least_speed for at in pumps if (curves := self.curves[at]))])
        at_slowest, at_fastest = spare(least), spare(fastest)
        ratio = given_or(roots.find_root(spare, least, fastest, at_slowest, at_fastest), fastest)
        just_past = np.where(spare(ratio) < 0, np.minimum(ratio * (1 + 1e-7), fastest), ratio)
        return np.where(at_slowest >= 0, least, just_past)

    def _drive_speed(self, demand: Demand) -> Floats:
        case = self.equations.case
        if not case.drive_range or (demand.total is None and not self.equations.network.sets_a_head):
            return 1.0

        def spare(ratio: Floats) -> Array:
            state = self.on_curves(ratio, demand)
            # Too slow to pass the flow on its curve counts as short of head, whatever the head.
            return np.where(self.past_curve(state), -1.0, self._least_spare(state, demand))

        return self._least_speed(spare, case.drives)

    def held_to(self, demand: Demand) -> Held:
        ratio = self._drive_speed(demand)
        state = self.on_curves(ratio, demand)
        off_curve = self.past_curve(state) | self.before_curve(state) | state.impossible
        return Held(
            state,
            ratio,
            *(np.where(off_curve, NAN, spare(state, demand)) for spare in (self._spare, self._least_spare)),
        )
