"""A test's points as a curve file, which a case can name as its pump's curve."""

import math

import numpy as np

from xlpump.circuit.studies.pump_test.study import PumpTestStudy
from xlpump.errors import InputError
from xlpump.hydraulics import Floats
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.units import Kind, kinds


def is_for_its_own_liquid(study: PumpTestStudy) -> bool:
    """A curve from a viscous liquid must not be corrected for viscosity again."""
    if study.case_is_viscous:
        return not study.guarantee_is_for_a_thicker_liquid
    return not study.pump.viscosity_correction


def curve_file(study: PumpTestStudy) -> bytes:
    """Repeated points are averaged. The power is on water, as a vendor's is, unless the curve is for its own liquid."""
    pump, system, head = study.pump, study.case.units, study.head
    if len(head.flows) < 2:
        raise InputError("a curve file takes points at two flows or more, at the allowed speeds")
    own = is_for_its_own_liquid(study)
    lines = ["# Measured in a test" + (". Use it with viscosity_correction = false" if own else "")]
    for label, value, kind in (
        ("Speed", pump.speed, kinds.SPEED),
        ("Impeller diameter", pump.impeller_diameter, kinds.DIAMETER),
        ("Stages", pump.stages if pump.stages > 1 else math.nan, kinds.COUNT),
    ):
        if not math.isnan(value):
            lines.append(f"{label},{system.from_si(value, kind):.6g},{system.label(kind)}".rstrip(","))
    columns: dict[str, tuple[Floats, Kind]] = {"Flow": (head.flows, kinds.FLOW), "Head": (head.values, kinds.HEAD)}
    if len(study.power.flows) > 1:
        columns["Power"] = study.power.drawn(head.flows) * (1 if own else WATER_DENSITY / study.density), kinds.POWER
    lines.append(",".join(f"{name} ({system.label(kind).replace('³', '3')})" for name, (_, kind) in columns.items()))
    for row in np.column_stack([system.from_si(values, kind) for values, kind in columns.values()]):
        lines.append(",".join("" if math.isnan(each) else f"{each:.6g}" for each in row))
    return "\n".join([*lines, ""]).encode()
