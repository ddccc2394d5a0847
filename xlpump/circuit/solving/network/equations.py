"""A network's equations, for any way of running its pumps and holding its lines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.network import Indices, Layout, Network
from xlpump.circuit.model.topology import Topology
from xlpump.circuit.solving.network import newton
from xlpump.circuit.solving.network.linear import NodalSystem
from xlpump.circuit.solving.network.losses import losses_of, rows
from xlpump.circuit.solving.network.pump_laws import PumpLink
from xlpump.errors import NoSolutionError, listed
from xlpump.hydraulics import NAN, Array, Floats, Mask, between, heads

# Below this share of its typical flow a line's loss is a straight line through zero, so that it has a slope there.
_CREEPING = 1e-4
_DIFFERENCE = 1e-6
# With few lines NumPy's calls cost more than their work, so one call takes each flow and the one beside it.
_FEW_LINES, _AND_BESIDE = 200, np.array([1, 1 + _DIFFERENCE])
# A shut line is tighter than a pump at shutoff, so that liquid trapped between them is at the pump's head.
_LINE_STEEPNESS, _PUMP_STEEPNESS = 1e11, 1e8
_LEAK = 1e-5  # of the flow scale: past it a bound is broken, not met
_Weights = tuple[tuple[tuple[int, float], ...], ...]


def cannot_be_had(blocked: str) -> str:
    return f"the flows that are asked for can't be had, because of {blocked}"


@dataclass(frozen=True, eq=False)
class State:
    """A row for each line, pump or node, and a column for each sample. Heads are absolute, above the datum."""

    line_flows: Array
    pump_flows: Array
    speeds: Array  # the ratio of each pump that is on its curve
    gains: Array  # across each pump as it was solved
    scale: Floats  # on the held flows and the demands
    heads: Array  # NaN where a node is cut off
    held_flows: Array  # as they were asked for
    valve_spare: Array  # the head that a held line's valve takes beyond its stated drop; negative if it falls short
    throttled: Array  # the head that was taken off the pumps to hold their total flow
    at_most: Mask  # the pumps that are at the end of their range
    impossible: Mask  # the samples in which the flows that were asked for can't be had
    blocked: str  # the links that then stand in the way
    solution: newton.Solution

    def where(self, holds: Mask, other: State) -> State:
        """This one in some samples, and the other in the rest."""
        keys = (
            "line_flows",
            "pump_flows",
            "speeds",
            "gains",
            "heads",
            "held_flows",
            "valve_spare",
            "throttled",
            "at_most",
            "impossible",
        )
        return replace(self, **{key: np.where(holds, getattr(self, key), getattr(other, key)) for key in keys})

    def only_where(self, holds: Mask) -> State:
        keys = ("line_flows", "pump_flows", "gains", "heads", "valve_spare")
        changed: dict[str, Any] = {key: np.where(holds, getattr(self, key), NAN) for key in keys}
        return replace(self, **changed)


@lru_cache(maxsize=32)
def _matrices(
    topology: Topology, weights: _Weights, totalled: tuple[int, ...]
) -> tuple[Any, Any, Indices, Indices, NodalSystem]:
    """The links' incidence on the unknown heads and on the vessels, the live lines, the junctions and their system."""
    from scipy.sparse import csr_array

    layout = topology.layout
    lines = np.flatnonzero(layout.is_open & topology.is_live[layout.starts])
    entries = [
        (len(lines) + row, node, sign * weight)
        for row, link in enumerate(weights)
        for index, weight in link
        for node, sign in ((topology.inlet(index), 1), (topology.outlet(index), -1))
    ]
    # One more unknown, common to some pumps, is a throttling head, and its equation is their total flow.
    nodes = len(layout.node_names)
    entries += [(len(lines) + row, nodes, -1.0) for row in totalled]
    of_pumps = np.array(entries).reshape(-1, 3).T
    link = np.concatenate([np.tile(np.arange(len(lines)), 2), of_pumps[0]]).astype(int)
    node = np.concatenate([layout.starts[lines], layout.ends[lines], of_pumps[1]]).astype(int)
    signs = np.concatenate([np.repeat([1.0, -1.0], len(lines)), of_pumps[2]])
    whole = csr_array((signs, (link, node)), shape=(len(lines) + len(weights), nodes + 1))
    junctions = np.flatnonzero(topology.is_live & ~layout.is_vessel)
    unknown = whole[:, np.append(junctions, [nodes] if totalled else []).astype(int)]
    return unknown, whole[:, np.flatnonzero(layout.is_vessel)], lines, junctions, NodalSystem(unknown)


@dataclass(frozen=True, eq=False)
class Equations:
    case: Description
    network: Network

    @property
    def layout(self) -> Layout:
        return self.network.layout

    @cached_property
    def vessel_heads(self) -> Array:
        density = self.case.fluid.density
        return rows([heads.head(each.static_pressure(density), density) for each in self.network.vessels.values()])

    @cached_property
    def typical_flows(self) -> Array:
        typical = losses_of(self.layout).typical_flows
        known = [
            *typical[~np.isnan(typical)][:1000],
            np.abs(self.layout.demands).max(),
            np.nan_to_num(self.case.normal_flow).mean(),
        ]
        return np.where(np.isnan(typical), max(known) or 0.01, typical)[:, None]

    @cached_property
    def typical_losses(self) -> Array:
        return self.line_losses(self.typical_flows)

    def line_losses(self, flows: Array) -> Array:
        """With any control valve at its stated opening."""
        creeping = _CREEPING * self.typical_flows
        full = losses_of(self.layout).head(np.maximum(np.abs(flows), creeping), self.case.fluid)
        return full * between(flows / creeping, -1, 1)

    def _law(self, lines: Indices, pumps: Sequence[PumpLink], flow_scale: Array) -> newton.Law:
        losses, fluid, creeping = losses_of(self.layout), self.case.fluid, _CREEPING * self.typical_flows

        def law(flows: Array) -> tuple[Array, Array]:
            signed = np.zeros((len(self.layout.lines), flows.shape[1]))
            signed[lines] = flows[: len(lines)]
            size = np.maximum(np.abs(signed), creeping)
            if size.shape[1] == 1 and len(size) <= _FEW_LINES:
                both = losses.head(size * _AND_BESIDE, fluid)
                full, more = both[:, :1], both[:, 1:]
            else:
                full, more = (losses.head(each, fluid) for each in (size, size * (1 + _DIFFERENCE)))
            slope = np.where(size > creeping, (more - full) / _DIFFERENCE, full) / size
            loss, slopes = np.empty_like(flows), np.empty_like(flows)
            loss[: len(lines)], slopes[: len(lines)] = (full * (signed / size))[lines], slope[lines]
            for row, pump in enumerate(pumps, len(lines)):
                step = _DIFFERENCE * flow_scale * np.where(flows[row] > pump.start, -1, 1)
                gain, beside = np.asarray(pump.gain(np.array([flows[row], flows[row] + step])))
                loss[row], slopes[row] = -gain, (gain - beside) / step
            return loss, slopes

        return law

    def _line_bounds(self, scale: Floats, held: Mask, forced: Mask) -> tuple[Array, Array, Array]:
        asked = self.layout.held_flows[:, None] * np.reshape(scale, (1, -1))
        high = np.where((self.layout.is_held & held)[:, None], asked, np.inf)
        low = np.where(self.layout.is_checked, 0.0, -np.inf)[:, None]
        return np.where((self.layout.is_held & forced)[:, None], high, low), high, asked

    def solve(
        self,
        pumps: Sequence[PumpLink],
        scale: Floats = 1.0,
        *,
        held: Mask = True,
        forced: Mask = False,
        total: tuple[Floats, tuple[int, ...]] | None = None,
        near: State | None = None,
    ) -> State:
        """`scale` is on the held flows and the demands.

        A held line falls short where it lacks head, unless it is `forced`; with `held` false, all are free. `total` is
        a flow that some of the pump links are throttled to, together.
        """
        layout = self.layout
        weights = tuple(tuple(pump.weights.items()) for pump in pumps)
        incidence, at_vessels, lines, junctions, system = _matrices(
            self.case.topology, weights, total[1] if total else ()
        )
        line_low, line_high, asked = self._line_bounds(scale, held, forced)
        pump_low, pump_high, pump_start = (
            rows([getattr(pump, key) for pump in pumps]) for key in ("low", "high", "start")
        )
        gains = rows([pump.gain(np.atleast_1d(pump.start)) for pump in pumps])
        demands = _stacked(
            layout.demands[junctions, None] * np.reshape(scale, (1, -1)), rows([total[0]] if total else [])
        )
        samples = max(
            each.shape[1] for each in (self.vessel_heads, self.typical_losses, demands, asked, pump_start, gains)
        )
        flow_scale = _stacked(self.typical_flows, np.abs(demands), pump_start).max(axis=0, initial=1e-12)
        head_scale = (
            1
            + np.ptp(self.vessel_heads, axis=0)
            + np.abs(gains).sum(axis=0)
            + self.typical_losses.max(axis=0, initial=0)
        )
        problem = newton.Problem(
            incidence,
            system,
            at_vessels @ self.vessel_heads,
            demands,
            self._law(lines, pumps, flow_scale),
            _stacked(line_low[lines], pump_low),
            _stacked(line_high[lines], pump_high),
            np.repeat([_LINE_STEEPNESS, _PUMP_STEEPNESS], [len(lines), len(pumps)])[:, None],
            flow_scale,
            head_scale,
        )
        with np.errstate(all="ignore"):
            solution = self._solved(problem, lines, _stacked(np.zeros((len(lines), samples)), pump_start), near)
        if solution.unsettled.any():
            if (broken := np.abs(solution.flows.past) > _LEAK * flow_scale).any():
                raise NoSolutionError(cannot_be_had(self._named(broken, lines, pumps)))
            raise NoSolutionError(f"no steady flow was found in {self._named(solution.unsettled, lines, pumps)}")
        return self._state(problem, solution, lines, junctions, pumps, asked, scale)

    def _solved(self, problem: newton.Problem, lines: Indices, start: Array, near: State | None) -> newton.Solution:
        if near and near.solution.flows.within.shape == start.shape and not near.impossible.any():
            solution = newton.solve(problem, problem.advanced(near.solution.flows, 0.0))
            if not solution.unsettled.any():
                return solution
        # The first step takes each line as linear, which needs no guess at the way that it runs.
        flows = newton.Flows(between(start, problem.low, problem.high), np.zeros_like(start))
        loss, slope, stopped = problem.losses(flows)
        linear = np.maximum(
            self.typical_losses / self.typical_flows, newton.LEAST_SLOPE * problem.head_scale / problem.flow_scale
        )
        slope[: len(lines)] = np.where(stopped[: len(lines)], slope[: len(lines)], linear[lines])
        return newton.solve(problem, flows, (loss, slope))

    @cached_property
    def unknown(self) -> State:
        """A state of which nothing is known."""
        layout, pumps = self.layout, len(self.case.pumps)
        of_lines, of_pumps, of_nodes = (
            np.full((count, 1), NAN) for count in (len(layout.lines), pumps, len(layout.node_names))
        )
        no, nothing = np.zeros(1, bool), newton.Solution(newton.Flows(of_lines, of_lines), of_nodes, False)
        return State(
            of_lines,
            of_pumps,
            of_pumps,
            of_pumps,
            NAN,
            of_nodes,
            of_lines,
            of_lines,
            no * NAN,
            of_pumps > 0,
            no,
            "",
            nothing,
        )

    def _named(self, links: Mask, lines: Indices, pumps: Sequence[PumpLink]) -> str:
        links = links.any(axis=1)
        names = {
            "line": [self.layout.lines[place].name for place in lines[links[: len(lines)]]],
            "pump": [
                self.case.pumps[index].name or str(index + 1)
                for pump, bad in zip(pumps, links[len(lines) :], strict=True)
                if bad
                for index in pump.weights
            ],
        }
        return " and ".join(listed(noun, each) for noun, each in names.items() if each)

    def _state(
        self,
        problem: newton.Problem,
        solution: newton.Solution,
        lines: Indices,
        junctions: Indices,
        pumps: Sequence[PumpLink],
        asked: Array,
        scale: Floats,
    ) -> State:
        layout, samples = self.layout, solution.heads.shape[1]
        flows, past = solution.flows
        broken = np.abs(past) > _LEAK * problem.flow_scale
        flows = np.where(np.abs(flows) <= 1e-7 * problem.flow_scale, 0.0, flows)
        line_flows, pump_flows = np.zeros((len(layout.lines), samples)), np.zeros((len(self.case.pumps), samples))
        at_most = np.zeros(pump_flows.shape, bool)
        line_flows[lines] = flows[: len(lines)]
        for row, pump in enumerate(pumps, len(lines)):
            for index, weight in pump.weights.items():
                pump_flows[index] = weight * flows[row]
                at_most[index] = past[row] > 0
        node_heads = np.full((len(layout.node_names), samples), NAN)
        node_heads[layout.is_vessel], node_heads[junctions] = self.vessel_heads, solution.heads[: len(junctions)]
        topology, every = self.case.topology, range(len(self.case.pumps))
        gains = node_heads[list(map(topology.outlet, every))] - node_heads[list(map(topology.inlet, every))]
        spare = np.full(line_flows.shape, NAN)
        if layout.is_held.any():
            spare = node_heads[layout.starts] - node_heads[layout.ends] - self.line_losses(asked)
            spare = np.where(np.abs(spare) <= 1e-7 * problem.head_scale, 0.0, spare)
        throttled = solution.heads[len(junctions) :].sum(axis=0)
        blocked = self._named(broken, lines, pumps) if broken.any() else ""
        asked = asked + 0 * line_flows
        return State(
            line_flows,
            pump_flows,
            np.full(pump_flows.shape, NAN),
            gains,
            scale,
            node_heads,
            asked,
            spare,
            throttled,
            at_most,
            broken.any(axis=0),
            blocked,
            solution,
        )


def _stacked(*blocks: Array) -> Array:
    """One above another, with as many columns as the widest."""
    samples = max(block.shape[1] for block in blocks)
    return np.concatenate([block if block.shape[1] == samples else block.repeat(samples, axis=1) for block in blocks])
