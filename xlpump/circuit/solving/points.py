"""What a solver finds. Values are SI, pressures are absolute, and NaN is not known."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.driver import Control
from xlpump.circuit.model.piping import Piping
from xlpump.hydraulics import NAN, Floats, Mask, heads


@dataclass(frozen=True)
class Balance:
    """The pumps together, at one flow. NPSHA is before any allowance."""

    flow: Floats
    delivered_flow: Floats  # less the recirculation
    suction_drop: Floats
    discharge_drop: Floats
    suction_pressure: Floats
    discharge_pressure: Floats
    differential_pressure: Floats
    head: Floats
    npsha: Floats
    hydraulic_power: Floats


@dataclass(frozen=True)
class Inlet:
    """What one pump draws from."""

    pressure: Floats = NAN
    velocity: Floats = 0.0
    npsha: Floats = NAN
    acceleration_head: Floats = 0.0  # of a reciprocating pump, with the further friction of its peak flow
    allowance: float = 0.0
    boosted: bool = False  # by a pump before it

    @property
    def usable_npsha(self) -> Floats:
        return self.npsha - self.allowance - self.acceleration_head


@dataclass(frozen=True)
class PumpDuty:
    """One pump at one flow. With a curve, its head is the curve's, and a valve takes any excess."""

    flow: Floats = NAN
    head: Floats = NAN
    efficiency: Floats = NAN
    power: Floats = NAN
    npshr: Floats = NAN
    specific_speed: Floats = NAN
    suction_specific_speed: Floats = NAN
    head_needed: Floats = NAN  # by the system
    speed_ratio: Floats = NAN
    speed: Floats = NAN
    # NPSHR rises with flow, so a figure at another flow is a bound.
    least_npshr: Floats = NAN
    most_npshr: Floats = NAN
    beyond_known_npshr: Mask = False
    beyond_known_power: Mask = False


class End(NamedTuple):
    """One end of a line."""

    pressure: Floats  # with the velocity head left in
    elevation: Floats
    at_vessel: bool
    junction: str = ""  # its name, at a node that is neither a vessel nor a pump's nozzle


@dataclass(frozen=True)
class LineFlow:
    name: str
    piping: Piping
    flow: Floats  # negative from its end to its start
    is_suction: bool
    start: End
    end: End
    is_throttled: bool = False  # a control valve sets its flow
    sized_valve_drop: Floats = NAN  # what that valve takes with the pressures as they are at this point
    valve_drop: Floats = NAN  # what it really takes with the pumps on their curves, where that is known
    pump_level: Floats = NAN  # of the pump that it is the suction of
    in_network: bool = False

    @property
    def label(self) -> str:
        """What a message calls it."""
        return f'line "{self.name}"' if self.in_network else f"the {self.name} line"

    def drop(self, density: Floats) -> Floats:
        """From its start to its end, leaving out the change of level."""
        return (
            self.start.pressure - self.end.pressure + heads.pressure(self.start.elevation - self.end.elevation, density)
        )

    def pipe_label(self, index: int) -> str:
        pipes = self.piping.pipes
        name = f'"{pipes[index].name}"' if pipes[index].name else index + 1
        if self.in_network:
            return self.label if len(pipes) == 1 else f"pipe {name} of {self.label}"
        return f"the {self.name} pipe" if len(pipes) == 1 else f"{self.name} pipe {name}"


class Shortfall(NamedTuple):
    """A held line's flow, against that which it is held to."""

    line: str
    flow: Floats
    wanted: Floats
    spare_head: Floats  # at its valve, beyond the stated drop


class SetPoint(NamedTuple):
    control: Control
    pump: int  # the first of those that hold it
    found: Floats


@dataclass(frozen=True, eq=False)
class Point:
    name: str
    case: Description
    balance: Balance
    duties: tuple[PumpDuty, ...]  # one for each kind of pump
    inlets: tuple[Inlet, ...]
    outlet_pressures: tuple[Floats, ...]
    lines: tuple[LineFlow, ...]
    lead: int  # the pump whose inlet stands for all
    spare_head: Floats  # what the curves give beyond what the system takes
    speed_ratio: Floats = 1.0  # of any drives
    applies: Mask = True  # the samples in which the pumps do run here
    node_pressures: Mapping[str, Floats] = field(default_factory=dict)
    governing_line: str = ""
    demand_scale: Floats = 1.0
    held_lines: tuple[Shortfall, ...] = ()
    set_points: tuple[SetPoint, ...] = ()

    @property
    def usable_npsha(self) -> Floats:
        """After the allowance and the acceleration head."""
        return self.inlets[self.lead].usable_npsha if self.inlets else NAN

    @property
    def pump_heads(self) -> list[Floats]:
        """Across one pump of each kind, as the pressures at this point have it."""
        case, heads_across = self.case, []
        in_series = not (case.network or case.parallel)
        for index, (pump, inlet) in enumerate(zip(case.pumps, self.inlets, strict=True)):
            later = (self.inlets[each].pressure for each, _ in case.running if each > index and in_series)
            outlet = next(later, self.outlet_pressures[index])
            heads_across.append(
                heads.head(outlet - inlet.pressure, case.fluid.density) / (1 if case.parallel else max(pump.count, 1))
            )
        return heads_across

    @property
    def is_turndown(self) -> Mask:
        """Whether its flow is well below the case's normal flow."""
        return self.case.pumps[self.lead].stated_for("water_curves").is_above(self.duties[self.lead].flow)

    def displaced_against(self, differential: Floats) -> Floats:
        """What positive displacement pumps deliver at this point's speed."""
        return sum(
            pump.count * pump.delivery(differential, self.duties[at].speed_ratio) for at, pump in self.case.running
        )

    @property
    def brake_power(self) -> Floats:
        """Of all the running pumps."""
        powers = [self.duties[index].power * pump.count for index, pump in self.case.running]
        return sum(powers) if powers else NAN


@dataclass(frozen=True)
class Crossing:
    """Why the pumps have no operating point, with any control valve at its stated opening."""

    runs_out: Mask = False
    stalled: Mask = False  # the system takes more head than the curves give anywhere
    shut_in: Mask = False  # and they start at shutoff, so there is no flow at all
    reason: str = ""
    would_run_out: Mask = False  # if the valves that now hold their lines were left at their stated openings
