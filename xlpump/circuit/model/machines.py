"""The pump. Values are SI, and NaN where not known."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from xlpump.circuit.model.driver import Control, Driver
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.keys import ABSOLUTE_OR_GAUGE, flag, key
from xlpump.circuit.model.samples import agreed
from xlpump.errors import InputError, OutOfRangeError
from xlpump.hydraulics import (
    NAN,
    Floats,
    Mask,
    displacement,
    given_or,
    heads,
    highest_known,
    only_where,
    similarity,
    viscosity,
)
from xlpump.hydraulics.constants import CENTISTOKES, WATER_DENSITY
from xlpump.hydraulics.control import MIN_SPEED
from xlpump.hydraulics.curves import Curve
from xlpump.hydraulics.pump import PumpCurves
from xlpump.hydraulics.suction import ACCELERATION_CONSTANTS
from xlpump.units import kinds
from xlpump.units.names import choice

# Up to the first a liquid is as thin as the test water; up to the second, text D leaves the curve alone.
LIKE_WATER = 2 * CENTISTOKES
CORRECTION_DUE = 10 * CENTISTOKES
NEAR_DUTY = 0.05  # of the flow
CLEARLY_THICKER = 1.25

PUMP_KINDS = ("centrifugal", "rotary", "reciprocating")
_DAMPENER = "The swing either way, such as 5 % of the absolute pressure. Blank: no dampener"
_SWING = kinds.RATE.positive.but(high=0.5, example="5 %")


@dataclass(frozen=True)
class DesignDuty:
    """The duty that a pump's stated figures are for. Flows and the head are those of one pump."""

    normal_flow: Floats = math.inf
    rated_flow: Floats = math.inf
    head: Floats = NAN
    speed: float = NAN
    kinematic_viscosity: Floats = NAN

    def at_speed(self, speed: float) -> DesignDuty:
        ratio = float(given_or(speed / self.speed, 1.0))
        head = self.head * similarity.affinity("head", ratio)
        return replace(
            self, normal_flow=self.normal_flow * ratio, rated_flow=self.rated_flow * ratio, head=head, speed=speed
        )

    def where(self, holds: Mask, other: DesignDuty) -> DesignDuty:
        """This one in some samples, and the other, at the same speed, in the rest."""
        keys = ("normal_flow", "rated_flow", "head", "kinematic_viscosity")
        return replace(self, **{key: np.where(holds, getattr(self, key), getattr(other, key))[()] for key in keys})

    def is_above(self, flow: Floats) -> Mask:
        return flow < self.normal_flow * (1 - NEAR_DUTY)

    def is_below(self, flow: Floats) -> Mask:
        return flow > self.rated_flow * (1 + NEAR_DUTY)

    def covers(self, flow: Floats) -> Mask:
        return ~np.logical_or(self.is_above(flow), self.is_below(flow))


@dataclass(frozen=True, slots=True)
class Pump:
    name: str = key("Name", default="")
    count: int = key("Number running", "count", default=1, kind=kinds.COUNT.but(low=0, high=50))
    speed: float = key("Speed", "speed")
    efficiency: float = key("Efficiency", "efficiency", "On this liquid")
    npshr: float = key("NPSH required", "npshr", kind=kinds.HEAD.positive)
    stages: int = key("Stages", "count", default=1)
    suction_type: str = key("Suction", default="single", read=choice(("single", "double")))
    impeller_diameter: float = key("Impeller diameter", "diameter")
    min_impeller_diameter: float = key("Smallest impeller", "diameter")
    max_impeller_diameter: float = key("Largest impeller", "diameter")
    min_flow: float = key("Minimum continuous flow", "flow")
    casing_design_pressure: float = key("Casing design pressure", "pressure", ABSOLUTE_OR_GAUGE)
    test_pressure: float = key("Test pressure", "pressure", ABSOLUTE_OR_GAUGE)
    design_temperature: float = key("Design temperature", "temperature")
    kind: str = key(
        "Kind",
        note="Blank: centrifugal, unless the type or other keys say",
        default="centrifugal",
        read=choice(PUMP_KINDS),
    )
    rise_to_shutoff: float = key("Assumed rise to shutoff", "margin", "Stands in until there is a curve")
    variable_speed: bool = flag("On a drive", "yes: it runs at the speed that meets each duty")
    inertia: float = key("Inertia of pump and motor", note="For a trip. Blank: an estimate", kind=kinds.INERTIA)
    shaft: str = key("Shaft", note="Pumps with the same name here share one driver", default="")
    curve_diameter: float = key("Impeller of the curve", "diameter", "Blank: the pump's impeller")
    viscosity_correction: bool = flag("Correct for viscosity", "no: the curve is for this liquid", default=True)
    displacement: float = key("Displacement", "displacement", "Of a positive displacement pump")
    slip: float = key("Slip", "flow", default=0.0)
    slip_pressure: float = key(
        "at a differential of", "drop", "Blank: the slip is that in service", kind=kinds.DROP.positive
    )
    relief_pressure: float = key("Relief valve setting", "pressure", ABSOLUTE_OR_GAUGE)
    action: str = key("Cylinders", note="For the acceleration head", default="", read=choice(ACCELERATION_CONSTANTS))
    acceleration_k: float = key(
        "Liquid factor K", "number", "Typically 1.4 to 2.5", kind=kinds.NUMBER.but(low=1, high=3)
    )
    suction_dampener: float = key("Suction dampener leaves", "margin", _DAMPENER, kind=_SWING)
    discharge_dampener: float = key("Discharge dampener leaves", "margin", _DAMPENER, kind=_SWING)

    # What the reader and the solver work out.
    start: str = ""  # its nodes, in a network
    end: str = ""
    kind_is_unclear: bool = False  # its type hints at a positive displacement pump, and doesn't say so
    points: Curve | None = None  # the heads as they were read, before any fitting or scaling
    water_curves: PumpCurves | None = None  # at the pump's own speed, diameter and stages
    drive_range: tuple[float, float] = (MIN_SPEED, 1.0)  # over its stated speed
    driver: Driver = field(default_factory=Driver)  # its own, or else the case's
    has_own_driver: bool = False
    control: Control | None = None
    over_base: float = 1.0  # its stated speed, over that at which its driver gives its rating
    slip_growth: Floats = 1.0  # in a scenario, with a thinner liquid or a higher pressure than it was given for
    design: DesignDuty = field(default_factory=DesignDuty)
    bought_for: DesignDuty = field(default_factory=DesignDuty)  # with no curve, the duty of all scenarios that sizes it
    replaced: frozenset[str] = frozenset()  # the fields that a scenario gives anew
    # In a scenario, the case's own duty for each of efficiency, npshr and water_curves that it doesn't replace.
    inherited: Mapping[str, DesignDuty] = field(default_factory=dict)

    @property
    def eyes(self) -> int:
        return 2 if self.suction_type == "double" else 1

    @property
    def top_speed_ratio(self) -> float:
        return self.drive_range[1] if self.variable_speed else 1.0

    def speed_ratio(self, of_drives: Floats) -> Floats:
        return of_drives if self.variable_speed else 1.0

    @property
    def full_diameter(self) -> float:
        """The largest impeller that it is known to take."""
        return float(highest_known([self.max_impeller_diameter, self.curve_diameter, self.impeller_diameter]))

    @property
    def least_diameter(self) -> float:
        return float(given_or(self.min_impeller_diameter, similarity.MIN_TRIM * self.full_diameter))

    def stated_for(self, key: str) -> DesignDuty:
        return self.inherited.get(key, self.design)

    @property
    def curve_is_assumed(self) -> bool:
        return self.water_curves is None and not math.isnan(self.rise_to_shutoff)

    def assumed_head(self, flow: Floats, duty: DesignDuty | None = None) -> Floats:
        """With no curve yet, on a parabola through the duty that it is bought for; NaN without a rise to shutoff."""
        if not self.curve_is_assumed:
            return flow * NAN
        duty = (duty or self.bought_for).at_speed(self.speed)
        head = heads.parabola_head(flow, duty.rated_flow, duty.head, self.rise_to_shutoff)
        return only_where(head > 0, head)

    def meets_thicker_liquid(self, key: str, fluid: Fluid) -> Mask:
        """Whether the liquid is viscous, and clearly more so than the one that a figure was stated for."""
        stated = self.stated_for(key).kinematic_viscosity
        return fluid.kinematic_viscosity > np.maximum(CORRECTION_DUE, stated * CLEARLY_THICKER)

    @property
    def reciprocating(self) -> bool:
        return self.kind == "reciprocating"

    @property
    def displaces(self) -> bool:
        """Whether it is a positive displacement pump."""
        return self.kind != "centrifugal"

    def delivery(self, differential: Floats, speed_ratio: Floats = 1.0) -> Floats:
        # A slip with no pressure to go with it is the slip in service.
        at_pressure = (
            (1.0, 1.0) if math.isnan(self.slip_pressure) else (self.slip_pressure, np.maximum(differential, 0))
        )
        return displacement.delivery(
            self.displacement, self.speed * speed_ratio, self.slip * self.slip_growth, *at_pressure
        )

    def curve_density(self, pumped: Floats) -> float:
        """Of the liquid that a vendor's curve for this pump is on."""
        return WATER_DENSITY if self.viscosity_correction else float(agreed(pumped))

    def curves_for(self, fluid: Fluid) -> PumpCurves | None:
        """The curves on this liquid. Raises InputError where a correction is due and can't be made."""
        curves, kinematic = self.water_curves, fluid.kinematic_viscosity
        if curves is None or not self.viscosity_correction or not np.any(kinematic > LIKE_WATER):
            return curves
        best = curves.best_water_flow
        try:
            if math.isnan(best * self.speed):
                raise OutOfRangeError("the correction needs the speed and an efficiency curve that shows its peak")
            b = viscosity.checked_b(best, curves.head(best) / self.stages, self.speed, kinematic)
        except InputError:
            if np.any(kinematic > CORRECTION_DUE):
                raise
            return curves
        return replace(curves, viscous_b=b)
