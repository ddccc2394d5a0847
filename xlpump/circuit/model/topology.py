"""How a network's open lines and running pumps connect: what is in parallel, what feeds what, and what floats."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from xlpump.circuit.model.network import Indices, Layout
from xlpump.hydraulics import Mask


class PumpPlace(NamedTuple):
    start: str
    end: str
    running: int
    name: str
    displaces: bool


def components(count: int, starts: Iterable[int], ends: Iterable[int]) -> Indices:
    """For each of some nodes, a label that it shares with those that the links join it to."""
    from scipy.sparse import coo_array, csgraph

    pairs = tuple(
        np.asarray(each if isinstance(each, np.ndarray) else list(each), dtype=np.int32) for each in (starts, ends)
    )
    return csgraph.connected_components(coo_array((np.ones(len(pairs[0])), pairs), shape=(count, count)), False)[1]


@dataclass(frozen=True, eq=False)
class Topology:
    layout: Layout
    pumps: Sequence[PumpPlace]

    @cached_property
    def running(self) -> list[int]:
        return [index for index, pump in enumerate(self.pumps) if pump.running]

    def inlet(self, index: int) -> int:
        return self.layout.place_of[self.pumps[index].start]

    def outlet(self, index: int) -> int:
        return self.layout.place_of[self.pumps[index].end]

    def parts(self, lines: Mask, pumps: Sequence[int] = ()) -> Indices:
        """A label for each node, by what these lines and pumps join. All the vessels share one, which is -1."""
        layout, vessels = self.layout, np.flatnonzero(self.layout.is_vessel)
        starts = np.concatenate([layout.starts[lines], list(map(self.inlet, pumps)), vessels[:-1]])
        ends = np.concatenate([layout.ends[lines], list(map(self.outlet, pumps)), vessels[1:]])
        labels = components(len(layout.node_names), starts, ends)
        return np.where(np.isin(labels, labels[vessels[:1]]), -1, labels)

    @cached_property
    def is_live(self) -> Mask:
        """The nodes that have a pressure: the others are cut off from every vessel."""
        return self.parts(self.layout.is_open, self.running) < 0

    @cached_property
    def zones(self) -> Indices:
        """A label for each node, shared by junctions that open lines join with no vessel or pump between them."""
        layout = self.layout
        inner = layout.is_open & ~layout.is_vessel[layout.starts] & ~layout.is_vessel[layout.ends]
        return components(len(layout.node_names), layout.starts[inner], layout.ends[inner])

    @cached_property
    def line_zones(self) -> Indices:
        layout = self.layout
        return self.zones[np.where(layout.is_vessel[layout.starts], layout.ends, layout.starts)]

    def vessels_at(self, node: int, able_to_feed: bool = False) -> frozenset[int]:
        """The vessels around a node's zone."""
        layout = self.layout
        if layout.is_vessel[node]:
            return frozenset([node])
        around = layout.is_open & (self.line_zones == self.zones[node])
        two_way = around & ~(layout.is_held | layout.is_checked) if able_to_feed else around
        ends = np.concatenate([layout.starts[around], layout.ends[two_way]])
        return frozenset(ends[layout.is_vessel[ends]].tolist())

    @cached_property
    def _coupling(self) -> Any:
        """How the head that one pump meets changes with another's flow: up in parallel, and down in series.

        Any resistances give the same signs, so each line counts as one.
        """
        from scipy import sparse
        from scipy.sparse.linalg import splu

        layout, count = self.layout, len(self.layout.node_names)
        starts, ends = layout.starts[layout.is_open], layout.ends[layout.is_open]
        rows = np.arange(len(starts))
        signs = np.repeat([1.0, -1.0], len(starts))
        links = sparse.csr_array((signs, (np.tile(rows, 2), np.concatenate([starts, ends]))), shape=(len(rows), count))
        to_ground = sparse.diags_array(np.where(layout.is_vessel, 1e12, 1e-9))
        driven = np.zeros((count, len(self.pumps)))
        for index in self.running:
            driven[self.outlet(index), index], driven[self.inlet(index), index] = 1, -1
        return driven.T @ splu((links.T @ links + to_ground).tocsc()).solve(driven)

    def _in_series(self, one: int, other: int) -> bool:
        return one != other and bool(self._coupling[one, other] < -1e-6)

    def _in_parallel(self, one: int, other: int) -> bool:
        if self.pumps[one].displaces != self.pumps[other].displaces or self._in_series(one, other):
            return False
        if (
            self.zones[self.outlet(one)] == self.zones[self.outlet(other)]
            and not self.layout.is_vessel[self.outlet(one)]
        ):
            return True
        ends = [(self.vessels_at(self.inlet(each)), self.vessels_at(self.outlet(each))) for each in (one, other)]
        # Pumps whose own lines hold their flows, or meet their own demands, have duties of their own.
        own_duty = self._sets_a_flow(self.zones[self.outlet(one)]) or self._sets_a_flow(self.zones[self.outlet(other)])
        return ends[0] == ends[1] and all(ends[0]) and not own_duty

    def _sets_a_flow(self, zone: int) -> bool:
        return bool(self.layout.is_held[self.line_zones == zone].any() or self.layout.demands[self.zones == zone].any())

    @cached_property
    def groups(self) -> list[list[int]]:
        """The running pumps, in sets that share one flow."""
        groups: list[list[int]] = []
        for index in self.running:
            group = next((each for each in groups if all(self._in_parallel(index, other) for other in each)), None)
            if group is None:
                groups.append([index])
            else:
                group.append(index)
        return groups

    def _zone_between(self, before: Sequence[int], after: Sequence[int]) -> bool:
        """Whether all that one set of pumps delivers goes to the next, and nothing else does."""
        nodes = [*map(self.outlet, before), *map(self.inlet, after)]
        zone = self.zones[nodes[0]]
        touching = sum(
            self.zones[node] == zone for each in self.running for node in (self.inlet(each), self.outlet(each))
        )
        closed_off = not self.vessels_at(nodes[0]) and not self._sets_a_flow(zone)
        return closed_off and touching == len(nodes) and all(self.zones[node] == zone for node in nodes)

    @cached_property
    def train(self) -> list[list[int]]:
        """The sets of pumps in the order of flow, if one flow passes through them all; else empty."""
        for first in self.groups:
            train = [first]
            while after := [each for each in self.groups if each not in train and self._zone_between(train[-1], each)]:
                train.append(after[0])
            if len(train) == len(self.groups):
                return train
        return []

    @cached_property
    def lead_train(self) -> list[list[int]]:
        """The pumps that carry the whole flow: a train, or else the one set that no pump feeds."""
        first = [group for group in self.groups if not any(self.feeders[index] for index in group)]
        return self.train or (first if len(first) == 1 else [])

    @cached_property
    def groups_in_order(self) -> list[list[int]]:
        """Each set after those that feed it."""

        def depth(index: int, seen: tuple[int, ...] = ()) -> int:
            return max((1 + depth(each, (*seen, index)) for each in self.feeders[index] if each not in seen), default=0)

        return sorted(self.groups, key=lambda group: max(map(depth, group)))

    def _upstream(self, node: int) -> set[int]:
        """The nodes that lead to one, by the lines as they are written, as far as a vessel."""
        reached, waiting = {node}, [node]
        while waiting:
            if not self.layout.is_vessel[at := waiting.pop()]:
                fresh = set(self._leading_to[at]) - reached
                reached |= fresh
                waiting += fresh
        return reached

    @cached_property
    def _leading_to(self) -> dict[int, list[int]]:
        leading, layout = defaultdict(list), self.layout
        for start, end in zip(
            layout.starts[layout.is_open].tolist(), layout.ends[layout.is_open].tolist(), strict=True
        ):
            leading[end].append(start)
        return leading

    @cached_property
    def feeders(self) -> dict[int, list[int]]:
        """For each running pump, those that deliver to its inlet."""

        def feeds(other: int, index: int) -> bool:
            inlet, outlet = self.inlet(index), self.outlet(other)
            if (
                self.layout.is_vessel[inlet]
                or self.zones[inlet] != self.zones[outlet]
                or not self._in_series(other, index)
            ):
                return False
            return self.zones[inlet] != self.zones[self.outlet(index)] or outlet in self._upstream(inlet)

        return {
            index: [other for other in self.running if other != index and feeds(other, index)] for index in self.running
        }

    @cached_property
    def outlet_zones(self) -> set[int]:
        return {self.zones[self.outlet(each)] for each in self.running if not self.layout.is_vessel[self.outlet(each)]}

    @cached_property
    def sources(self) -> dict[int, frozenset[int]]:
        """For each running pump, the vessels that it draws from."""
        found = {}
        for index in self.running:
            inlet = self.inlet(index)
            around = self.vessels_at(inlet, able_to_feed=True)
            if self.zones[inlet] in self.outlet_zones:  # in a loop, or behind another pump, some are destinations
                around = (around & self._upstream(inlet)) or (frozenset() if self.feeders[index] else around)
            found[index] = around
        return found

    @cached_property
    def source_vessels(self) -> list[int]:
        """Those that the pumps draw from; with no pump, those that lines only start at."""
        layout = self.layout
        if self.running:
            return sorted(frozenset().union(*self.sources.values()))
        starting = set(layout.starts[layout.is_open].tolist()) - set(layout.ends[layout.is_open].tolist())
        return sorted(node for node in starting if layout.is_vessel[node])

    def suction_lines(self, index: int) -> Mask:
        """The open lines that bring one pump its flow."""
        layout, inlet = self.layout, self.inlet(index)
        if layout.is_vessel[inlet]:
            return np.zeros(len(layout.lines), bool)
        lines = (
            layout.is_open
            & (self.line_zones == self.zones[inlet])
            & ~(layout.is_vessel[layout.starts] & layout.is_vessel[layout.ends])
        )
        if self.zones[inlet] not in self.outlet_zones:
            return lines
        outlets = [self.outlet(each) for each in self.running]
        # Where something is written as feeding the inlet, the lines that start there are branches to others.
        is_fed = inlet in outlets or bool((lines & (layout.ends == inlet)).any())
        at_inlet = (layout.ends == inlet) | ((layout.starts == inlet) & (not is_fed))
        return lines & at_inlet & ~np.isin(layout.starts, outlets) & ~np.isin(layout.ends, outlets)

    def fixed_total(self, lines: Mask) -> float | None:
        """The train's flow, where with just these lines open its only way in or out is by held lines and demands."""
        layout, first, last = self.layout, self.train[0], self.train[-1]
        parts = self.parts(lines)
        inlets, outlets = parts[list(map(self.inlet, first))], parts[list(map(self.outlet, last))]
        for sign, own, other in ((1, outlets, inlets), (-1, inlets, outlets)):
            if (own >= 0).all() and not np.isin(own, other).any():
                inside, held = np.isin(parts, own), np.nan_to_num(layout.held_flows)
                leaving = held @ (inside[layout.starts].astype(float) - inside[layout.ends])
                return sign * float(leaving + layout.demands[inside].sum())
        return None

    @cached_property
    def set_total(self) -> float | None:
        """The pumps' normal flow, where the held lines and the demands leave it no freedom."""
        return self.fixed_total(self.layout.is_open & ~self.layout.is_held) if self.train else None

    @cached_property
    def throttling_lines(self) -> list[int]:
        """The free lines whose control valve has the whole of the pumps' flow, and so can hold it."""
        with_valve = [place for place, line in enumerate(self.layout.lines) if line.control_valves and not line.is_held]
        return [place for place in with_valve if self.carries_total(place)]

    @cached_property
    def _is_bottled_in(self) -> bool:
        return self.fixed_total(self.layout.is_open) is not None

    def carries_total(self, line: int) -> bool:
        """Whether the whole of the pumps' flow passes through a line, and nothing else does."""
        if not self.train or not self.layout.is_open[line] or self._is_bottled_in:
            return False
        others = self.layout.is_open.copy()
        others[line] = False
        between = [self.zones[self.outlet(group[0])] for group in self.train[:-1]]
        if self.line_zones[line] in between:
            return all(len(group) == 1 for group in self.train) and len(set(self.parts(others))) > len(
                set(self.parts(self.layout.is_open))
            )
        return self.fixed_total(others) in (0.0, *(sign * self.layout.held_flows[line] for sign in (1, -1)))


@lru_cache(maxsize=64)
def topology_of(layout: Layout, pumps: tuple[tuple[str, str, int, str, bool], ...]) -> Topology:
    """One for all the conditions that have the same lines open and the same pumps running."""
    return Topology(layout, [PumpPlace(*each) for each in pumps])
