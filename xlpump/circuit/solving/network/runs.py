"""The ways of running a network: sized for a duty, on the pumps' curves, and held to a duty on them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xlpump.circuit.solving.network import pump_laws
from xlpump.circuit.solving.network.equations import Equations, State, cannot_be_had
from xlpump.circuit.solving.network.pump_laws import PumpLink
from xlpump.errors import NoSolutionError
from xlpump.hydraulics import NAN, Array, Floats, Mask, given_or, heads, highest, roots
from xlpump.hydraulics.pump import PumpCurves

_WIDENINGS = 8
_TRICKLE = 3e-4  # of a typical flow: enough to open the check valves, and too little for friction


class Demand(NamedTuple):
    scale: Floats  # on the held flows and the demands
    total: Floats | None  # the pumps' flow, where that is stated and the held lines don't already set it


class Sized(NamedTuple):
    state: State
    governing_line: int | None


class Held(NamedTuple):
    state: State
    speed_ratio: Floats
    spare_at_valves: Array  # NaN where a pump is off its curve
    spare_head: Array  # with the demands that state their pressures too


@dataclass(frozen=True, eq=False)
class Runs:
    equations: Equations
    curves: Sequence[PumpCurves | None]

    def _ideal(self, head: Floats = 0.0, flow: Floats | None = None) -> list[PumpLink]:
        """The whole of a train's head is given to its first pumps, to be shared out afterwards."""
        case = self.equations.case
        first, *later = case.topology.train
        return [pump_laws.ideal(case, first, head, flow), *(pump_laws.ideal(case, group) for group in later)]

    def _shared_out(self, state: State) -> State:
        """Each pump before the last gives what its curve does; with no curve, the pressure after it isn't known."""
        case, found = self.equations.case, state.heads.copy()
        topology = case.topology
        for index, *_ in topology.train[:-1]:
            flow, curves = state.pump_flows[index] / pump_laws.side_by_side(case, index), self.curves[index]
            gain = curves.head_at(flow) * pump_laws.in_a_row(case, index) if curves else NAN
            inlet, outlet = topology.inlet(index), topology.outlet(index)
            found[topology.zones == topology.zones[outlet]] += found[inlet] + gain - found[outlet]
        return replace(state, heads=found)

    def sized(self, demand: Demand) -> Sized | None:
        """With pumps that give just the head that is needed. None if no held line needs any."""
        if demand.total is None:
            found = self._least_head(demand.scale)
        else:
            found = Sized(self.equations.solve(self._ideal(flow=demand.total), demand.scale), None)
        if found and found.state.impossible.any():
            raise NoSolutionError(cannot_be_had(found.state.blocked))
        return found and found._replace(state=self._shared_out(found.state))

    def _least_head(self, scale: Floats) -> Sized | None:
        equations, near = self.equations, None
        count = len(equations.layout.lines)
        served = np.append(equations.layout.is_held, np.ones(len(equations.network.users), bool))

        def at(head: Floats) -> State:
            nonlocal near
            near = equations.solve(self._ideal(head), scale, forced=served[:count], near=near)
            return near

        def spare(head: Floats) -> Array:
            return self._spares(at(head))[served].min(axis=0)

        span = 10 + np.ptp(equations.vessel_heads, axis=0)
        slack, tight = at(span), at(-span)
        if slack.impossible.any():
            return Sized(slack, None)
        # A line that the pumps' head does nothing for, such as a drain from their suction, can't govern it.
        served = served & (self._spares(slack) - self._spares(tight) > 1e-6 * span).all(axis=1)
        if not served.any():
            return None
        low = _widened(spare, -span, self._spares(tight)[served].min(axis=0), -1)
        high = _widened(spare, span, self._spares(slack)[served].min(axis=0), 1)
        head = roots.find_root(spare, low[0], high[0], low[1], high[1])
        if np.isnan(head).any():
            return None
        state = at(head)
        governing = int(np.flatnonzero(served)[self._spares(state)[served].mean(axis=1).argmin()])
        return Sized(state, governing if governing < count else None)

    def _spares(self, state: State) -> Array:
        """A row for each line's valve, and then for each demand that states its pressure."""
        density, users = self.equations.case.fluid.density, self.equations.network.users
        at_users = (
            state.heads[at] - node.elevation - heads.head(node.min_pressure, density) for at, node in users.items()
        )
        return np.vstack([state.valve_spare, *(np.where(np.abs(each) < 1e-6, 0.0, each) for each in at_users)])

    def at_rest(self) -> State:
        """With next to no flow through the pumps, and every valve at its stated opening."""
        return self.equations.solve(self._ideal(flow=_TRICKLE * self.equations.typical_flows.max()), 0.0, held=False)

    def _links(self, speed_ratio: Floats, humped: bool) -> dict[int, PumpLink]:
        case, links = self.equations.case, {}
        for index, _ in case.running:
            curves, ratio = self.curves[index], case.own_speed(index, speed_ratio)
            links[index] = (
                pump_laws.on_curve(case, index, curves, ratio, humped)
                if curves
                else pump_laws.displacing(case, index, ratio)
            )
        return links

    def on_curves(
        self,
        speed_ratio: Floats,
        demand: Demand = Demand(1.0, None),  # noqa: B008
        held: bool = True,
        instead: dict[int, PumpLink] | None = None,
    ) -> State:
        """With a total flow, the pumps that have it are throttled alike. `instead` replaces some pumps' laws."""
        case, state = self.equations.case, None
        running = [index for index, _ in case.running]
        total = None if demand.total is None else (demand.total, tuple(map(running.index, self.throttled_pumps)))
        for humped in (False, True):
            links = self._links(speed_ratio, humped) | (instead or {})
            state = self.equations.solve(list(links.values()), demand.scale, held=held, total=total, near=state)
            if not self._left_of(
                state, speed_ratio, lambda curves: curves.head.peak_flow * curves.head.rises, 0.0
            ).any():
                break
        assert state is not None
        return state

    def drawn_on(self, speed_ratio: Floats) -> State:
        """With the curves going straight on past their ends."""
        links = self._links(speed_ratio, humped=False)
        return self.equations.solve(
            [pump_laws.drawn_on(link) if self.curves[at] else link for at, link in links.items()]
        )

    @property
    def throttled_pumps(self) -> list[int]:
        """Those whose total flow a case states: the last of a train, or else the one set that no pump feeds."""
        topology = self.equations.case.topology
        first = [group for group in topology.groups if not any(topology.feeders[index] for index in group)]
        return topology.train[-1] if topology.train else first[0] if len(first) == 1 else []

    def _left_of(
        self, state: State, speed_ratio: Floats, water_flow: Callable[[PumpCurves], float], above: float
    ) -> Mask:
        """Where some pump's flow is short of a point on its curve."""
        case, found = self.equations.case, np.zeros(state.impossible.shape, bool)
        for index, _ in case.running:
            if curves := self.curves[index]:
                flow = state.pump_flows[index] / pump_laws.side_by_side(case, index)
                point = water_flow(curves) * curves.flow_scale(case.own_speed(index, speed_ratio))
                found |= (flow < point * (1 - 1e-9)) & (flow > above)
        return found

    def before_curve(self, state: State, speed_ratio: Floats) -> Mask:
        return self._left_of(state, speed_ratio, lambda curves: curves.head.first, -1.0)

    def past_curve(self, state: State) -> Mask:
        return state.at_most[[index for index, curves in enumerate(self.curves) if curves]].any(axis=0)

    def _spare(self, state: State, demand: Demand) -> Array:
        held = self.equations.layout.is_held
        throttled = np.where(np.abs(state.throttled) < 1e-5, 0.0, state.throttled)
        spares = [*state.valve_spare[held], *([] if demand.total is None else [throttled])]
        return np.min(spares, axis=0) if spares else np.zeros(state.impossible.shape)

    def _spare_at_users(self, state: State, demand: Demand) -> Array:
        """With a total flow, the pumps' head is not theirs to set."""
        spares = self._spares(state)[len(state.valve_spare) :] if demand.total is None else np.empty((0, 1))
        return spares.min(axis=0, initial=np.inf)

    def _least_spare(self, state: State, demand: Demand) -> Array:
        at_users = self._spare_at_users(state, demand)
        if demand.total is None and not self.equations.layout.is_held.any() and self.equations.network.users:
            return at_users
        return np.minimum(self._spare(state, demand), at_users)

    def _drive_speed(self, demand: Demand) -> Floats:
        case = self.equations.case
        if not case.drive_range or (demand.total is None and not self.equations.network.sets_a_head):
            return 1.0

        def spare(ratio: Floats) -> Array:
            state = self.on_curves(ratio, demand)
            # Too slow to pass the flow on its curve counts as short of head, whatever the head.
            return np.where(self.past_curve(state), -1.0, self._least_spare(state, demand))

        fastest = case.drive_range[1]
        slowest = highest([case.drive_range[0], *(curves.least_speed for curves in self.curves if curves)])
        at_slowest, at_fastest = spare(slowest), spare(fastest)
        ratio = given_or(roots.find_root(spare, slowest, fastest, at_slowest, at_fastest), fastest)
        just_past = np.where(spare(ratio) < 0, np.minimum(ratio * (1 + 1e-7), fastest), ratio)
        return np.where(at_slowest >= 0, slowest, just_past)

    def held_to(self, demand: Demand) -> Held:
        ratio = self._drive_speed(demand)
        state = self.on_curves(ratio, demand)
        off_curve = self.past_curve(state) | self.before_curve(state, ratio) | state.impossible
        return Held(
            state,
            ratio,
            *(np.where(off_curve, NAN, spare(state, demand)) for spare in (self._spare, self._least_spare)),
        )


def _widened(spare: Callable[[Floats], Array], head: Array, found: Array, sign: int) -> tuple[Array, Array]:
    """A head, and its spare, that lies on one side of the root. `found` is the spare at the head to start from."""
    for _ in range(_WIDENINGS):
        if (sign * found >= 0).all():
            break
        head = np.where(sign * found >= 0, head, 4 * head)
        found = spare(head)
    return head, found
