"""From a network's flows and heads to a point, as the checks and the reports read one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.network import Layout, Network
from xlpump.circuit.solving.duties import for_the_head_needed, pump_duty
from xlpump.circuit.solving.network.equations import State
from xlpump.circuit.solving.network.pump_laws import in_a_row, side_by_side
from xlpump.circuit.solving.points import Balance, End, Inlet, LineFlow, Point, PumpDuty, Shortfall
from xlpump.circuit.solving.pulsation import suction_pulse
from xlpump.hydraulics import NAN, Array, Floats, given_or, heads, highest_known, only_where, power, suction
from xlpump.hydraulics.pump import PumpCurves


def plain(samples: Floats) -> Floats:
    """One sample as a number."""
    array = np.asarray(samples)
    return array.flat[0] if array.size == 1 else samples


@dataclass(frozen=True, eq=False)
class Results:
    case: Description
    network: Network
    curves: Sequence[PumpCurves | None]
    state: State

    @property
    def layout(self) -> Layout:
        return self.network.layout

    def _elevation(self, node: int) -> Floats:
        return self.case.elevation_of(self.layout.node_names[node])

    def _pressure(self, node: int, elevation: Floats) -> Floats:
        return plain(heads.pressure(self.state.heads[node] - elevation, self.case.fluid.density))

    @cached_property
    def node_pressures(self) -> dict[str, Floats]:
        return {
            name: node.pressure if node.is_vessel else self._pressure(place, node.elevation)
            for place, (name, node) in enumerate(self.network.nodes.items())
        }

    def gain(self, index: int) -> Floats:
        """The head across one table's pumps."""
        topology = self.case.topology
        return plain(self.state.heads[topology.outlet(index)] - self.state.heads[topology.inlet(index)])

    def _nozzle_pressures(self, index: int) -> tuple[Floats, Floats]:
        """Both at the pump's centreline, which is level with its inlet."""
        inlet, outlet = self.case.topology.inlet(index), self.case.topology.outlet(index)
        return self._pressure(inlet, self._elevation(inlet)), self._pressure(outlet, self._elevation(inlet))

    def _allowance(self, index: int, seen: tuple[int, ...] = ()) -> float:
        topology, names = self.case.topology, self.layout.node_names
        own = [
            self.network.nodes[names[node]].npsh_allowance for node in (topology.inlet(index), *topology.sources[index])
        ]
        return max(
            *own, 0.0, *(self._allowance(each, (*seen, index)) for each in topology.feeders[index] if each not in seen)
        )

    def _inlet(self, index: int) -> Inlet:
        case, layout, node = self.case, self.layout, self.case.topology.inlet(index)
        pressure = self._nozzle_pressures(index)[0]
        velocities: list[Floats] = [0.0]
        flowing = []
        for place in np.flatnonzero(case.topology.suction_lines(index)):
            pipes, flow = layout.lines[place].pipes, plain(np.abs(self.state.line_flows[place]))
            flowing.append((layout.lines[place], flow))
            if pipes and node in (layout.starts[place], layout.ends[place]):
                velocities.append(pipes[-1 if layout.ends[place] == node else 0].velocity(flow))
        npsha = suction.npsha(pressure, case.vapor_pressure, 0.0, 0.0, case.fluid.density)
        boosted = bool(case.topology.feeders[index])
        pulse = suction_pulse(case.pumps[index], flowing, case.fluid, pressure)
        return Inlet(pressure, highest_known(velocities), npsha, pulse, self._allowance(index), boosted)

    def duty(self, index: int, speed_ratio: Floats) -> PumpDuty:
        case, curves, ratio = self.case, self.curves[index], self.case.own_speed(index, speed_ratio)
        if case.pumps[index].control:
            ratio = given_or(plain(self.state.speeds[index]), ratio)
        flow = plain(self.state.pump_flows[index]) / side_by_side(case, index)
        needed = self.gain(index) / in_a_row(case, index)
        head = curves.head_at(flow, ratio) if curves else needed
        return for_the_head_needed(pump_duty(case.pumps[index], curves, case.fluid.density, flow, head, ratio), needed)

    @cached_property
    def vessel_inflows(self) -> Array:
        """The net flow into each vessel."""
        layout, topology, net = self.layout, self.case.topology, np.zeros(self.state.heads.shape)
        np.add.at(net, layout.ends, self.state.line_flows)
        np.subtract.at(net, layout.starts, self.state.line_flows)
        for index in topology.running:
            net[topology.outlet(index)] += self.state.pump_flows[index]
            net[topology.inlet(index)] -= self.state.pump_flows[index]
        return net[layout.is_vessel]

    @cached_property
    def flow(self) -> Floats:
        """Through the pumps that no other pump feeds; with no pump, all that enters the network."""
        topology = self.case.topology
        if not topology.running:
            entering = np.maximum(-self.layout.demands, 0).sum() * self.state.scale
            return plain(np.maximum(-self.vessel_inflows, 0).sum(axis=0) + entering)
        first = (
            topology.train[0] if topology.train else [each for each in topology.running if not topology.feeders[each]]
        )
        return plain(self.state.pump_flows[first or topology.running].sum(axis=0))

    @cached_property
    def leaders(self) -> list[int]:
        """Of each set of a train, the pump that has the most head to give."""
        return [
            max(group, key=lambda index: np.nan_to_num(self.gain(index)).mean())
            for group in self.case.topology.lead_train
        ]

    @cached_property
    def head(self) -> Floats:
        """Of the pumps that carry the whole flow. Pumps with supplies of their own have no one head."""
        train = self.case.topology.lead_train
        return plain(sum(self.state.gains[group].max(axis=0) for group in train)) if train else NAN

    def _balance(self, inlets: Sequence[Inlet]) -> Balance:
        density, head = self.case.fluid.density, self.head
        at_suction = self._nozzle_pressures(self.leaders[0])[0] if self.leaders else NAN
        differential = heads.pressure(head, density)
        leaving = np.maximum(self.layout.demands, 0).sum() * self.state.scale
        to_process = plain(np.maximum(self.vessel_inflows, 0).sum(axis=0) + leaving)
        # In a closed loop nothing reaches a vessel, and the whole flow does its work all the same.
        delivered = np.where(to_process > 1e-6 * self.flow, np.minimum(to_process, self.flow), self.flow)[()]
        npsha = -highest_known(-inlets[index].npsha for index, _ in self.case.running)
        hydraulic = only_where(head >= 0, power.hydraulic_power(self.flow, head, density))
        if self.case.running and not self.case.topology.train:
            each = (
                power.hydraulic_power(plain(self.state.pump_flows[at]), self.gain(at), density)
                for at, _ in self.case.running
            )
            hydraulic = sum(np.maximum(own, 0.0) for own in each)
        return Balance(
            self.flow, delivered, NAN, NAN, at_suction, at_suction + differential, differential, head, npsha, hydraulic
        )

    def _lines(self, to_held: Floats, to_throttling: Floats) -> tuple[LineFlow, ...]:
        case, layout, topology, density = self.case, self.layout, self.case.topology, self.case.fluid.density
        pump_level: dict[int, Floats] = {}
        for index in topology.running:
            pump_level |= dict.fromkeys(
                np.flatnonzero(topology.suction_lines(index)).tolist(), self._elevation(topology.inlet(index))
            )
        nozzles = {
            name
            for pump in case.pumps
            for name in (pump.start, pump.end)
            if pump.count
            or sum(np.count_nonzero(ends == layout.place_of[name]) for ends in (layout.starts, layout.ends)) < 2
        }
        ends = {
            name: End(
                self.node_pressures[name],
                node.elevation,
                node.is_vessel,
                "" if node.is_vessel or name in nozzles else name,
            )
            for name, node in self.network.nodes.items()
        }
        throttling = topology.throttling_lines if case.states_its_flow else []
        flows = self.state.line_flows[:, 0] if self.state.line_flows.shape[1] == 1 else self.state.line_flows
        found = []
        for place, line in enumerate(layout.lines):
            sized = real = NAN
            if throttled := line.is_held or place in throttling:
                sized = line.equipment_drop(np.abs(flows[place]), case.fluid, "control_valve") * np.sign(flows[place])
                # Past its flow, as behind a displacement pump, a valve is at its stated opening.
                holding = self.state.line_flows[place] <= self.state.held_flows[place] * (1 + 1e-6)
                sized = sized + heads.pressure(plain(np.fmax(self.state.valve_spare[place], 0) * holding), density)
                real = sized + heads.pressure(to_held if line.is_held else to_throttling, density)
            if not line.closed:
                level = pump_level.get(place, NAN)
                found.append(
                    LineFlow(
                        line.name,
                        line,
                        flows[place],
                        place in pump_level,
                        ends[line.start],
                        ends[line.end],
                        throttled,
                        sized,
                        real,
                        level,
                        True,
                    )
                )
        return tuple(found)

    @property
    def held_lines(self) -> tuple[Shortfall, ...]:
        state = self.state
        return tuple(
            Shortfall(
                self.layout.lines[place].name,
                *(plain(each[place]) for each in (state.line_flows, state.held_flows, state.valve_spare)),
            )
            for place in np.flatnonzero(self.layout.is_held)
        )

    def point(self, name: str, speed_ratio: Floats = 1.0, to_held: Floats = 0.0, to_throttling: Floats = 0.0) -> Point:
        """The valves of held lines, and those that throttle the whole flow, really take these heads more."""
        case, running = self.case, dict(self.case.running)
        inlets = [self._inlet(index) if index in running else Inlet() for index in range(len(case.pumps))]
        lead = min(running, key=lambda index: np.nan_to_num(inlets[index].usable_npsha, nan=np.inf).mean(), default=0)
        return Point(
            name,
            case,
            self._balance(inlets),
            tuple(
                self.duty(index, speed_ratio) if index in running else PumpDuty(0.0) for index in range(len(case.pumps))
            ),
            tuple(inlets),
            tuple(self._nozzle_pressures(index)[1] for index in range(len(case.pumps))),
            self._lines(to_held, to_throttling),
            lead,
            NAN,
            speed_ratio,
            node_pressures=self.node_pressures,
            demand_scale=self.state.scale,
            held_lines=self.held_lines,
        )
