"""A pumped system as it was described, under one set of conditions."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from xlpump.circuit.model.driver import Control, Driver
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.network import Network
from xlpump.circuit.model.piping import Piping
from xlpump.circuit.model.pump_test import PumpTestSettings
from xlpump.circuit.model.reading import Reading
from xlpump.circuit.model.settings import Duty, Economics, Limits, Surge, Uncertainty
from xlpump.circuit.model.topology import Topology, topology_of
from xlpump.circuit.model.vessels import Recirculation, Side, Suction, Vessel
from xlpump.errors import dotted
from xlpump.hydraulics import NAN, Floats, suction
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.units import Display, Kind, System


@dataclass(frozen=True, slots=True)
class Given:
    """One input as it was typed, and as it was read."""

    typed: Any
    value: Any


class Change(NamedTuple):
    """A value that a scenario replaces, as it was typed."""

    path: tuple[str, ...]
    typed: Any
    kind: Kind | None


@dataclass(frozen=True, eq=False)
class Description:
    """Fields are SI, and NaN where not known: so is everything that depends on them."""

    tag: str
    units: System
    fluid: Fluid
    normal_flow: float
    rated_flow: float
    suction: Suction
    discharge: Side = field(default_factory=Side)
    minimum_flow: float = NAN
    recirculation: Recirculation = field(default_factory=Recirculation)
    network: Network | None = None  # in place of the two sides
    pumps: tuple[Pump, ...] = (Pump(),)
    parallel: bool = False
    driver: Driver = field(default_factory=Driver)
    service: str = ""
    atmosphere: float = STANDARD_ATMOSPHERE
    shown_in: Mapping[str, str] = field(default_factory=dict)  # the units that its [display] table chooses
    duty: Duty = field(default_factory=Duty)
    limits: Limits = field(default_factory=Limits)
    surge: Surge = field(default_factory=Surge)
    economics: Economics = field(default_factory=Economics)
    uncertainty: Uncertainty = field(default_factory=Uncertainty)
    test: PumpTestSettings = field(default_factory=PumpTestSettings)
    given: dict[str, Given] = field(default_factory=dict)  # by the name of each input's cell
    tables: Mapping[str, Any] = field(default_factory=dict)  # that it was built from; a scenario has none
    folder: Path = Path()  # in which its curve files are looked for
    files: tuple[Path, ...] = ()  # that it was read from
    readings: tuple[Reading, ...] = ()
    unread: str = ""  # what in them was not understood, and could change a result
    scenarios: tuple[Description, ...] = ()
    scenario: str = ""  # its name, if it is one
    changes: tuple[Change, ...] = ()
    carried_over: tuple[str, ...] = ()  # figures that a scenario keeps, though they were given for other conditions
    boils_above_its_vessel: bool = False  # the liquid is "boiling", at a pressure that its name contradicts

    @cached_property
    def display(self) -> Display:
        return Display(self.units, self.atmosphere, **self.shown_in)

    @property
    def vapor_pressure(self) -> Floats:
        if not self.fluid.boiling:
            return self.fluid.vapor_pressure
        return self.vessels[self.network.boiling_vessel if self.network else "suction"].pressure

    @cached_property
    def topology(self) -> Topology:
        assert self.network is not None
        return topology_of(
            self.network.layout,
            tuple((pump.start, pump.end, pump.count, pump.name, pump.displaces) for pump in self.pumps),
        )

    @property
    def states_its_flow(self) -> bool:
        """A network need not: its held lines or its pumps may set it."""
        return not np.isnan(self.normal_flow).any()

    @property
    def rated_share(self) -> float:
        return self.network.rated_share if self.network else self.rated_flow / self.normal_flow

    @property
    def pump_count(self) -> int:
        return sum(pump.count for pump in self.pumps)

    @property
    def running(self) -> list[tuple[int, Pump]]:
        """The pumps that aren't stopped, each with its place among all of them."""
        return [(index, pump) for index, pump in enumerate(self.pumps) if pump.count]

    @property
    def displaces(self) -> bool:
        return bool(self.running) and all(pump.displaces for _, pump in self.running)

    @cached_property
    def set_points(self) -> dict[Control, list[int]]:
        """For each, the places of the pumps that must give it. One that is off its drive must give at least that."""
        found: dict[Control, list[int]] = {}
        for index, pump in self.running:
            if pump.control:
                found.setdefault(pump.control, []).append(index)
        return found

    @cached_property
    def controls(self) -> dict[Control, list[int]]:
        """Those that drives hold, with the places of their pumps."""
        driven = {key: [at for at in pumps if self.pumps[at].variable_speed] for key, pumps in self.set_points.items()}
        return {key: pumps for key, pumps in driven.items() if pumps}

    @property
    def drives(self) -> list[int]:
        """The places of the pumps whose drives have no set point. They run at one ratio, which meets the duty."""
        return [index for index, pump in self.running if pump.variable_speed and not pump.control]

    def range_of(self, pumps: Sequence[int]) -> tuple[float, float]:
        lows, highs = zip(*(self.pumps[index].drive_range for index in pumps), strict=True)
        return max(lows), min(highs)

    @property
    def drive_range(self) -> tuple[float, float] | None:
        return self.range_of(drives) if (drives := self.drives) else None

    @property
    def sets_a_head(self) -> bool:
        """Whether something in a network says how much head is enough."""
        return bool(self.network and self.network.sets_a_head) or bool(self.set_points)

    @property
    def vessels(self) -> Mapping[str, Vessel]:
        return self.network.vessels if self.network else {"suction": self.suction, "discharge": self.discharge}

    def with_vessels(self, changed: Mapping[str, Any]) -> Self:
        if self.network:
            return replace(self, network=replace(self.network, nodes={**self.network.nodes, **changed}))
        return replace(self, **changed)

    @property
    def lines(self) -> Mapping[str, Piping]:
        if self.network:
            return {line.name: line for line in self.network.layout.lines}
        return {"suction": self.suction, "discharge": self.discharge}

    def with_lines(self, changed: Mapping[str, Any]) -> Self:
        if self.network:
            lines = tuple(changed.get(line.name, line) for line in self.network.layout.lines)
            return replace(self, network=replace(self.network, layout=replace(self.network.layout, lines=lines)))
        return replace(self, **changed)

    def elevation_of(self, node: str) -> Floats:
        assert self.network is not None
        return self.network.nodes[node].elevation

    @property
    def has_control_valve(self) -> bool:
        return (
            any(line.control_valves for line in self.lines.values())
            if self.network
            else bool(self.discharge.control_valves)
        )

    @property
    def duty_is_stated(self) -> bool:
        """Whether the head, or the pressures at the nozzles, stand in place of a system."""
        return self.duty.at_nozzles or not math.isnan(self.duty.head)

    def own_speed(self, index: int, speed_ratio: Floats) -> Floats:
        """Where some pumps have drives, a speed ratio is theirs alone."""
        return self.pumps[index].speed_ratio(speed_ratio) if self.drive_range else speed_ratio

    def on_its_driver(self, index: int) -> list[tuple[int, int]]:
        """The places of the pumps that one pump's driver turns, each with how many of them."""
        if not (shaft := self.pumps[index].shaft) or not self.pumps[index].count:
            return [(index, 1)]
        return [(at, pump.count) for at, pump in self.running if pump.shaft == shaft]

    def required_npsha(self, npshr: Floats) -> Floats:
        return suction.required_npsha(npshr, self.limits.npsh_ratio, self.limits.npsh_difference)

    def pump_label(self, index: int) -> str:
        """What a message calls a pump."""
        if len(self.pumps) == 1:
            return "the pump" if self.pumps[0].count <= 1 else "each pump"
        return f"pump {self.pumps[index].name or index + 1}"

    def pump_key(self, index: int) -> str:
        """What the keys of a pump start with, in a scenario or in `changed`."""
        return "pump" if len(self.pumps) == 1 else dotted(["pump", self.pumps[index].name or str(index + 1)])
