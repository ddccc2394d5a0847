"""A case as an EPANET input file. One path goes by way of its nodes and lines too."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count

import numpy as np

from xlpump.circuit.design_duty import normal_solver
from xlpump.circuit.model.description import Description
from xlpump.circuit.model.network import Line, Network
from xlpump.circuit.model.path_as_network import as_network
from xlpump.circuit.model.piping import Equipment, Pipe
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.network.pump_laws import in_a_row, side_by_side
from xlpump.circuit.solving.network.solver import NetworkSolver
from xlpump.circuit.solving.path import PathSolver
from xlpump.errors import InputError
from xlpump.hydraulics import Floats, friction, given_or, heads
from xlpump.hydraulics.constants import FOOT, WATER_DENSITY
from xlpump.hydraulics.pump import PumpCurves
from xlpump.reports.placing import columns_of
from xlpump.units import Kind, System, kinds

_EPANET_WATER = 1.1e-5 * FOOT**2  # the kinematic viscosity that its own is relative to
_CURVE_STEPS = 120  # EPANET joins a curve's points with straight lines
_LONGEST_ID = 27  # of its 31 characters, which leaves room for a number
_SECTIONS = ("JUNCTIONS", "RESERVOIRS", "PIPES", "PUMPS", "VALVES", "CURVES", "ENERGY", "OPTIONS", "COORDINATES")
Ends = tuple[str, str, str]  # a link's own name, and those of its nodes
Element = tuple[Callable[[Ends], None], float]  # what writes it, and the elevation of its end if that is known


def _comment(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() and letter != ";" else " " for letter in text).split())[:70]


class _Names:
    """EPANET's names have no spaces, and differ in more than letter case."""

    def __init__(self) -> None:
        self.taken: set[str] = set()

    def new(self, wanted: str) -> str:
        stem = name = re.sub(r"[^A-Za-z0-9_.-]", "_", wanted)[:_LONGEST_ID]
        number = 1
        while name.lower() in self.taken:
            number += 1
            name = f"{stem}.{number}"
        self.taken.add(name.lower())
        return name


@dataclass
class _File:
    case: Description
    network: Network
    sections: dict[str, list[str]] = field(default_factory=lambda: {name: [] for name in _SECTIONS})
    node_names: _Names = field(default_factory=_Names)
    link_names: _Names = field(default_factory=_Names)
    ids: dict[str, str] = field(default_factory=dict)
    places: dict[str, complex] = field(default_factory=dict)

    def add(self, section: str, *fields: object, note: str = "") -> None:
        text = "  ".join(f"{each:.10g}" if isinstance(each, float) else str(each) for each in fields)
        self.sections[section].append(f" {text}" + (f"  ;{_comment(note)}" if note else ""))

    def number(self, value: Floats, kind: Kind) -> float:
        return float(self.case.units.from_si(value, kind))

    def nodes(self) -> None:
        links = [(line.start, line.end) for line in self.network.layout.lines]
        links += [(pump.start, pump.end) for pump in self.case.pumps]
        columns, above = columns_of([*self.network.vessels, *self.network.nodes], links), Counter[int]()
        for name, node in self.network.nodes.items():
            self.ids[name], self.places[name] = (
                self.node_names.new(name),
                complex(columns[name], -above[columns[name]]) * 100,
            )
            above[columns[name]] += 1
            if node.is_vessel:  # its level stands for its pressure too
                level = node.elevation + heads.head(node.pressure - self.case.atmosphere, self.case.fluid.density)
                self.add("RESERVOIRS", self.ids[name], self.number(level, kinds.HEAD))
            else:
                self.add(
                    "JUNCTIONS",
                    self.ids[name],
                    self.number(node.elevation, kinds.ELEVATION),
                    self.number(node.demand, kinds.FLOW),
                )
            self.add("COORDINATES", self.ids[name], self.places[name].real, self.places[name].imag)

    def chain(
        self, name: str, start: str, end: str, elements: list[Element], names: Iterator[str] | None = None
    ) -> None:
        """Links in a row between two nodes. The first has the line's own name."""
        at, level = self.ids[start], float(self.network.nodes[start].elevation)
        for number, (write, elevation) in enumerate(elements, 1):
            before, at, level = at, self.ids[end], float(given_or(elevation, level))
            if number < len(elements):
                at = self.node_names.new(f"{name[: _LONGEST_ID - 4]}_{number}")
                place = self.places[start] + (self.places[end] - self.places[start]) * number / len(elements)
                self.add("JUNCTIONS", at, self.number(level, kinds.ELEVATION), 0)
                self.add("COORDINATES", at, place.real, place.imag)
            write((self.link_names.new(next(names) if names else name), before, at))

    def valve(self, kind: str, setting: float, flow: float, note: str, ends: Ends) -> None:
        bore = math.sqrt(flow / friction.area(1.0))  # any will do: this one runs at 1 m/s
        self.add("VALVES", *ends, self.number(bore, kinds.DIAMETER), kind, setting, 0, note=note)

    def resistance(self, drop: Floats, flow: float, note: str) -> Callable[[Ends], None]:
        """A drop at a flow, which grows with flow squared, as a throttle valve's loss coefficient."""
        k = float(heads.head(drop, self.case.fluid.density) / heads.velocity_head(1.0))
        return partial(self.valve, "TCV", k, flow, note)

    def pipe(self, pipe: Pipe, status: str, ends: Ends) -> None:
        length = pipe.length + pipe.equivalent_diameters * pipe.diameter
        # Darcy-Weisbach roughness is in thousandths of the length unit, and may not be zero.
        roughness = max(1e-6, 1000 * self.number(pipe.roughness, kinds.LENGTH))
        sizes = self.number(length, kinds.LENGTH), self.number(pipe.diameter, kinds.DIAMETER), roughness
        self.add("PIPES", *ends, *sizes, float(pipe.k), status, note=pipe.name)

    def stub(self, status: str, flow: float) -> Element:
        """A pipe with no loss, which is what EPANET closes or gives a check valve."""
        return partial(self.pipe, Pipe(math.sqrt(flow / friction.area(1.0)), 1e-3), status), math.nan

    def item(self, item: Equipment, flow: float) -> Callable[[Ends], None]:
        note, size = f"{item.kind} {item.name}", abs(flow)
        if not item.fixed:
            return self.resistance(item.drop(size, self.case.fluid), size, note)
        in_us = self.case.units is System.US
        drop = (
            self.number(item.stated_drop, kinds.DROP) if in_us else float(heads.head(item.stated_drop, WATER_DENSITY))
        )
        write = partial(self.valve, "PBV", drop, size, note)
        return write if flow > 0 else lambda ends: write((ends[0], ends[2], ends[1]))

    def line(self, line: Line, flow: float) -> None:
        """What EPANET has no equation for is a resistance that is right at `flow`."""
        size, fluid = abs(flow), self.case.fluid
        elements: list[Element] = []
        if line.closed or line.check_valve or line.is_held:  # EPANET joins no flow control valve to a reservoir
            elements.append(self.stub("Closed" if line.closed else "CV" if line.check_valve else "Open", size))
        if line.is_held:
            elements.append(
                (partial(self.valve, "FCV", self.number(line.flow, kinds.FLOW), size, "held flow"), math.nan)
            )
        for before, pipe in enumerate((*line.pipes, None)):
            elements += [
                (self.item(item, flow), math.nan) for item in line.equipment if (item.after_pipe or 0) == before
            ]
            if pipe and (pipe.friction_factor or pipe.hazen_williams_c or not pipe.length + pipe.equivalent_diameters):
                elements.append(
                    (self.resistance(pipe.drop(size, fluid), size, f"pipe {pipe.name}"), pipe.end_elevation)
                )
            elif pipe:
                at_this_flow = replace(pipe, k=float(pipe.k_at(size, fluid)))
                elements.append((partial(self.pipe, at_this_flow, "Open"), pipe.end_elevation))
        if not elements or (line.is_held and len(elements) == 2):
            elements.append(self.stub("Open", size))
        self.chain(line.name, line.start, line.end, elements)

    def pumps(self, index: int, curves: PumpCurves | None, speed: float, names: Iterator[str]) -> None:
        pump = self.case.pumps[index]
        if not (curves and pump.count):
            self.chain(f"stopped_{pump.name or index + 1}", pump.start, pump.end, [self.stub("Closed", 0.01)])
            return
        settings = self.curves(index + 1, curves, speed)

        def write(ends: Ends) -> None:
            self.add("PUMPS", *ends, settings, note=pump.name)
            if any(line.startswith(f" Efficiency{index + 1} ") for line in self.sections["CURVES"]):
                self.add("ENERGY", "Pump", ends[0], "Efficiency", f"Efficiency{index + 1}")

        for _ in range(side_by_side(self.case, index)):
            self.chain("stage", pump.start, pump.end, [(write, math.nan)] * in_a_row(self.case, index), names)

    def curves(self, number: int, pump: PumpCurves, speed: float) -> str:
        """Writes a pump's curves, and returns the settings that name them."""
        # The viscosity correction changes with speed, which EPANET's affinity laws don't know.
        drawn_at, setting = (1.0, speed) if pump.viscous_b is None else (speed, 1.0)
        flows = np.linspace(*pump.flow_range(drawn_at), _CURVE_STEPS + 1)
        values = np.asarray(pump.head_at(flows, drawn_at))
        if np.isnan(values).any():
            raise InputError("at that speed the viscosity correction is out of its range")
        # EPANET takes only a falling curve: keep the stable part, and tilt what is flat.
        stable = values >= np.maximum.accumulate(values[::-1])[::-1]
        if stable.sum() < 4:
            raise InputError("EPANET needs a pump curve whose head falls as the flow rises")
        tilt = 1e-7 * values.max() * np.arange(len(flows))[::-1]
        for flow, head in zip(flows[stable], (values + tilt)[stable], strict=True):
            self.add("CURVES", f"Head{number}", self.number(flow, kinds.FLOW), self.number(head, kinds.HEAD))
        for flow, efficiency in zip(flows[::6], np.asarray(pump.efficiency_at(flows[::6], drawn_at)), strict=True):
            if not np.isnan(efficiency):
                self.add("CURVES", f"Efficiency{number}", self.number(flow, kinds.FLOW), float(100 * efficiency))
        return f"HEAD Head{number}" + (f"  SPEED {setting:.10g}" if setting != 1 else "")


def _with_flows(solver: Solver, speed_ratio: float) -> tuple[Description, list[float]]:
    """The case as a network, and each line's flow at the operating point, or else a typical one."""
    case = solver.case
    if isinstance(solver, NetworkSolver):
        flows, typical = solver.state_at(speed_ratio).line_flows[:, 0], solver.runs.equations.typical_flows[:, 0]
        return case, np.where(np.abs(flows) > 1e-3 * typical, flows, typical).tolist()
    assert isinstance(solver, PathSolver)
    delivered = float(given_or(solver.delivered_at_speed(speed_ratio), case.normal_flow))
    pumped = float(case.recirculation.pumped(delivered))
    return as_network(case, pumped - delivered), [pumped, delivered, pumped]


def epanet_input(case: Description, speed_ratio: float | None = None) -> str:
    """With no `speed_ratio`, the pumps are as at the operating point."""
    displacing = "a pump is not centrifugal" if any(pump.displaces for _, pump in case.running) else ""
    solver = normal_solver(case)
    if why := solver.why_not_solvable or displacing:
        raise InputError(f"EPANET needs a whole circuit with a pump curve, but {why}")
    ratio = float(solver.speed_ratio) if speed_ratio is None else speed_ratio
    described, flows = _with_flows(solver, ratio)
    assert described.network is not None
    file = _File(described, described.network)
    file.nodes()
    with_set_points = [index for pumps in case.controls.values() for index in pumps]
    pump_names = (f"Pump{number}" for number in count(1))
    for index, curves in enumerate(solver.curves):
        file.pumps(
            index,
            curves,
            float(solver.speed_of(index) if index in with_set_points else case.own_speed(index, ratio)),
            pump_names,
        )
    for line, flow in zip(described.network.layout.lines, flows, strict=False):
        file.line(line, flow)
    viscosity = float(case.fluid.kinematic_viscosity / _EPANET_WATER)
    options = {
        "Units": "GPM" if case.units is System.US else "CMH",
        "Headloss": "D-W",
        "Specific Gravity": float(case.fluid.sg),
        **({} if np.isnan(viscosity) else {"Viscosity": viscosity}),
        "Trials": 200,
        "Accuracy": 1e-5,
    }
    for option in options.items():
        file.add("OPTIONS", *option)
    datum = [] if case.network else ["Elevations are above the pump centreline."]
    title = ["[TITLE]", f"xlpump: {_comment(f'{case.tag} {case.service}')}", *datum, ""]
    return "\n".join(
        [*title, *(line for name, lines in file.sections.items() for line in (f"[{name}]", *lines, "")), "[END]", ""]
    )
