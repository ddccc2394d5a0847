"""A circuit as an EPANET input file."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from xlpump.circuit.case import Case
from xlpump.circuit.model.vessels import Side
from xlpump.errors import InputError
from xlpump.hydraulics import Floats, friction, given_or, heads
from xlpump.hydraulics.constants import FOOT
from xlpump.hydraulics.pump import PumpCurves
from xlpump.units import Kind, System, kinds

_EPANET_WATER = 1.1e-5 * FOOT**2  # the kinematic viscosity that its own is relative to
_CURVE_STEPS = 120  # EPANET joins a curve's points with straight lines
_SECTIONS = (
    "JUNCTIONS",
    "RESERVOIRS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "DEMANDS",
    "CURVES",
    "ENERGY",
    "OPTIONS",
    "COORDINATES",
)


def _comment(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() and letter != ";" else " " for letter in text).split())[:70]


@dataclass
class _Network:
    """A chain of links from the suction vessel to the delivery point."""

    case: Case
    lines: dict[str, list[str]] = field(default_factory=lambda: {name: [] for name in _SECTIONS})
    last: str = "Source"

    def add(self, section: str, *fields: object, note: str = "") -> None:
        text = "  ".join(f"{each:.10g}" if isinstance(each, float) else str(each) for each in fields)
        self.lines[section].append(f" {text}" + (f"  ;{_comment(note)}" if note else ""))

    def number(self, value: Floats, kind: Kind) -> float:
        return float(self.case.units.from_si(value, kind))

    def next_node(self) -> tuple[str, str]:
        start, self.last = self.last, f"J{len(self.lines['JUNCTIONS']) + 1}"
        self.add("JUNCTIONS", self.last, 0, 0)
        self.add("COORDINATES", self.last, 100 * len(self.lines["JUNCTIONS"]), 0)
        return start, self.last

    def resistance(self, ends: tuple[str, str], drop: Floats, note: str) -> None:
        """A drop at normal flow that grows with flow squared, as a throttle valve's loss coefficient."""
        bore = float(np.sqrt(self.case.normal_flow / friction.area(1.0)))  # any will do: this one runs at 1 m/s
        k = float(heads.head(drop, self.case.fluid.density) / heads.velocity_head(1.0))
        self.add(
            "VALVES",
            f"V{len(self.lines['VALVES']) + 1}",
            *ends,
            self.number(bore, kinds.DIAMETER),
            "TCV",
            k,
            0,
            note=note,
        )

    def side(self, side: Side, name: str) -> None:
        case = self.case
        for pipe in side.pipes:
            length = pipe.length + pipe.equivalent_diameters * pipe.diameter
            if pipe.friction_factor is not None or length == 0:
                self.resistance(self.next_node(), pipe.drop(case.normal_flow, case.fluid), f"{name} pipe {pipe.name}")
                continue
            # Darcy-Weisbach roughness is in thousandths of the length unit, and may not be zero.
            sizes = (
                self.number(length, kinds.LENGTH),
                self.number(pipe.diameter, kinds.DIAMETER),
                max(1e-6, 1000 * self.number(pipe.roughness, kinds.LENGTH)),
            )
            self.add(
                "PIPES",
                f"P{len(self.lines['PIPES']) + 1}",
                *self.next_node(),
                *sizes,
                float(pipe.k),
                "Open",
                note=f"{name} {pipe.name}",
            )
        for item in (item for item in side.equipment if not item.fixed):
            self.resistance(
                self.next_node(),
                item.drop(case.normal_flow, case.fluid),
                f"{name} {item.kind} {item.name}",
            )

    def reservoir(self, name: str, side: Side, sign: int) -> None:
        """Its level stands for the vessel's pressure, and for the drops that don't change with flow."""
        fixed = sum(item.stated_drop for item in side.equipment if item.fixed)
        level = side.elevation + heads.head(
            side.pressure - self.case.atmosphere + sign * fixed, self.case.fluid.density
        )
        self.add("RESERVOIRS", name, self.number(level, kinds.HEAD))
        self.add("COORDINATES", name, 0 if sign < 0 else 100 * (len(self.lines["JUNCTIONS"]) + 1), 50)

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


def epanet_input(case: Case, speed_ratio: float | None = None) -> str:
    """With no `speed_ratio`, the pumps are as at the operating point."""
    if case.solver.why_not_solvable or not case.solver.pump_set:
        raise InputError(
            "EPANET needs a whole circuit with a pump curve, but"
            f" {case.solver.why_not_solvable or 'the pump is not centrifugal'}"
        )
    network = _Network(case)
    speed_ratio = float(case.solver.speed_ratio) if speed_ratio is None else speed_ratio
    network.side(case.suction, "suction")
    ends = network.next_node() if case.parallel else None
    running = zip(case.running, case.solver.pump_set.at_speed(speed_ratio), strict=True)
    for number, ((_, pump), (curves, speed)) in enumerate(running, 1):
        settings = network.curves(number, curves, float(speed))
        for _ in range(pump.count):
            name = f"Pump{len(network.lines['PUMPS']) + 1}"
            network.add("PUMPS", name, *(ends or network.next_node()), settings, note=pump.name)
            if any(line.startswith(f" Efficiency{number} ") for line in network.lines["CURVES"]):
                network.add("ENERGY", "Pump", name, "Efficiency", f"Efficiency{number}")
    delivered = case.solver.delivered_at_speed(speed_ratio)
    if bypassed := float(given_or(case.recirculation.pumped(delivered) - delivered, case.recirculation.flow)):
        # EPANET joins no control valve to a reservoir, so the flow just leaves.
        network.add("DEMANDS", network.last, network.number(bypassed, kinds.FLOW), note="recirculation")
    network.side(case.discharge, "discharge")
    network.resistance((network.last, "Delivery"), 0.0, "outlet")
    network.reservoir("Source", case.suction, -1)
    network.reservoir("Delivery", case.discharge, 1)
    viscosity = float(case.fluid.viscosity / case.fluid.density / _EPANET_WATER)
    options = {
        "Units": "GPM" if case.units is System.US else "CMH",
        "Headloss": "D-W",
        "Specific Gravity": float(case.fluid.sg),
    }
    for option in {
        **options,
        **({} if np.isnan(viscosity) else {"Viscosity": viscosity}),
        "Trials": 200,
        "Accuracy": 1e-5,
    }.items():
        network.add("OPTIONS", *option)
    title = [
        "[TITLE]",
        f"xlpump: {_comment(f'{case.tag} {case.service}')}",
        "Elevations are above the pump centreline.",
        "",
    ]
    return "\n".join(
        [*title, *(line for name, lines in network.lines.items() for line in (f"[{name}]", *lines, "")), "[END]", ""]
    )
