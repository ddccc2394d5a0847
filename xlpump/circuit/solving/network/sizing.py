"""A network with pumps that give just the head that a duty needs, whatever their curves."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from xlpump.circuit.solving.network import pump_laws
from xlpump.circuit.solving.network.equations import Equations, State, cannot_be_had
from xlpump.circuit.solving.network.pump_laws import PumpLink
from xlpump.circuit.solving.network.runs import Demand, Runs
from xlpump.errors import NoSolutionError
from xlpump.hydraulics import NAN, Array, Floats, Mask, roots

_WIDENINGS = 8
_TRICKLE = 3e-4  # of a typical flow: enough to open the check valves, and too little for friction
_MOST_ROUNDS, _SETTLED = 40, 1e-5  # m


class Sized(NamedTuple):
    state: State
    governing_line: int | None


@dataclass(frozen=True, eq=False)
class Sizing:
    runs: Runs

    @property
    def _equations(self) -> Equations:
        return self.runs.equations

    def _ideal(self, head: Floats = 0.0, flow: Floats | None = None) -> list[PumpLink]:
        """The whole of a train's head is given to its first pumps, to be shared out afterwards."""
        case = self._equations.case
        first, *later = case.topology.train
        return [pump_laws.ideal(case, first, head, flow), *(pump_laws.ideal(case, group) for group in later)]

    def _shared_out(self, state: State) -> State:
        """Each pump before the last gives what its curve does; with no curve, the pressure after it isn't known."""
        case, found = self._equations.case, state.heads.copy()
        topology = case.topology
        for index, *_ in topology.train[:-1]:
            flow, curves = state.pump_flows[index] / pump_laws.side_by_side(case, index), self.runs.curves[index]
            gain = curves.head_at(flow) * pump_laws.in_a_row(case, index) if curves else NAN
            inlet, outlet = topology.inlet(index), topology.outlet(index)
            found[topology.zones == topology.zones[outlet]] += found[inlet] + gain - found[outlet]
        return replace(state, heads=found)

    def _up_to_set_points(self, state: State) -> State:
        """At a stated flow, a drive may hold more head than the system takes, and a valve then has the rest."""
        case, node_heads, gains = self._equations.case, state.heads.copy(), state.gains.copy()
        for control, pumps in case.set_points.items():
            short = np.maximum(-self.runs.over_set_point(state, control), 0.0)
            node_heads[list({case.topology.outlet(index) for index in pumps})] += short
            gains[pumps] += short
        return replace(state, heads=node_heads, gains=gains)

    def sized(self, demand: Demand) -> Sized | None:
        """None if nothing says how much head some pump must give."""
        if not self._equations.case.topology.train:
            found = self._set_by_set(demand)
        elif demand.total is None:
            found = self._as_one_train(demand.scale)
        else:
            state = self._equations.solve(self._ideal(flow=demand.total), demand.scale)
            found = Sized(self._up_to_set_points(state), None)
        if found and found.state.impossible.any():
            raise NoSolutionError(cannot_be_had(found.state.blocked))
        return found and found._replace(state=self._shared_out(found.state))

    def _spares(self, state: State) -> Array:
        """A row for each line's valve, each demand that states its pressure, and each drive's set point."""
        set_points = (self.runs.over_set_point(state, control) for control in self._equations.case.set_points)
        return np.vstack([self.runs.spares(state), *set_points])

    @property
    def _asked(self) -> Mask:
        """The rows of `_spares` that ask for head."""
        equations = self._equations
        others = len(equations.network.users) + len(equations.case.set_points)
        return np.append(equations.layout.is_held, np.ones(others, bool))

    @property
    def _span(self) -> Array:
        return 10 + np.ptp(self._equations.vessel_heads, axis=0)

    def _least_head(self, at: Callable[[Floats], State], served: Mask) -> Floats:
        def spare(head: Floats) -> Array:
            return self._spares(at(head))[served].min(axis=0)

        low, high = _widened(spare, -self._span, -1), _widened(spare, self._span, 1)
        return roots.find_root(spare, low[0], high[0], low[1], high[1])

    def _governed(self, state: State, served: Mask) -> Sized:
        if not np.any(served):
            return Sized(state, None)
        governing = int(np.flatnonzero(served)[self._spares(state)[served].mean(axis=1).argmin()])
        return Sized(state, governing if governing < len(self._equations.layout.lines) else None)

    def _helped(self, more: State, less: State) -> Mask:
        """The rows that gain from one state to the other."""
        return self._asked & (self._spares(more) - self._spares(less) > 1e-6 * self._span).all(axis=1)

    def _as_one_train(self, scale: Floats) -> Sized | None:
        near, forced = None, self._equations.layout.is_held

        def at(head: Floats) -> State:
            nonlocal near
            near = self._equations.solve(self._ideal(head), scale, forced=forced, near=near)
            return near

        if (slack := at(self._span)).impossible.any():
            return Sized(slack, None)
        # A line that the pumps' head does nothing for, such as a drain from their suction, can't govern it.
        forced = (served := self._helped(slack, at(-self._span)))[: len(self._equations.layout.lines)]
        if not served.any() or np.isnan(head := self._least_head(at, served)).any():
            return None
        return self._governed(at(head), served)

    def _set_by_set(self, demand: Demand) -> Sized | None:
        """Pumps with flows of their own, as with a booster on a branch. Each set serves what no later one does."""
        case, groups = self._equations.case, self._equations.case.topology.groups_in_order
        given = [self._span] * len(groups)
        instead: dict[int, list[PumpLink]] = {}  # the sets whose head is not theirs to choose

        def at(place: int, head: Floats) -> State:
            links = (
                instead.get(each, [pump_laws.ideal(case, group, head if each == place else given[each])])
                for each, group in enumerate(groups)
            )
            return self._equations.solve(
                [link for own in links for link in own], demand.scale, forced=self._equations.layout.is_held
            )

        if (start := at(0, given[0])).impossible.any():
            return Sized(start, None)
        raised = [at(place, 2 * self._span) for place in range(len(groups))]
        helped = np.array([self._helped(each, start) for each in raised])
        served = [helped[place] & ~helped[place + 1 :].any(axis=0) for place in range(len(groups))]
        for place, group in enumerate(groups):
            is_free = (raised[place].pump_flows[group] > start.pump_flows[group] * (1 + 1e-6)).all()
            if demand.total is not None and group == self.runs.throttled_pumps and is_free:
                instead[place] = [pump_laws.ideal(case, group, flow=demand.total)]
            elif not served[place].any():
                if not all(self.runs.curves[index] for index in group):
                    return None
                instead[place] = [self.runs.link(index, 1.0) for index in group]
        for _ in range(_MOST_ROUNDS):
            before = list(given)
            for place in (each for each in range(len(groups)) if each not in instead):
                given[place] = np.asarray(self._least_head(partial(at, place), served[place]))
                if np.isnan(given[place]).any():
                    return None
            if all((np.abs(now - then) < _SETTLED).all() for now, then in zip(given, before, strict=True)):
                return self._governed(at(0, given[0]), served[0] & (0 not in instead))
        return None

    def at_rest(self) -> State:
        """With next to no flow through the pumps, and every valve at its stated opening."""
        trickle = _TRICKLE * self._equations.typical_flows.max()
        return self._equations.solve(self._ideal(flow=trickle), 0.0, held=False)


def _widened(spare: Callable[[Floats], Array], head: Array, sign: int) -> tuple[Array, Array]:
    """A head, and its spare, that lies on one side of the root."""
    found = spare(head)
    for _ in range(_WIDENINGS):
        if (sign * found >= 0).all():
            break
        head = np.where(sign * found >= 0, head, 4 * head)
        found = spare(head)
    return head, found
