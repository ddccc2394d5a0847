"""A vendor's curve, from the points that a file holds."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from xlpump.circuit.model.reading import Reading, Remark
from xlpump.errors import InputError, located, require
from xlpump.hydraulics import NAN, heads
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.hydraulics.curves import MAX_POINTS, Curve
from xlpump.hydraulics.pump import PumpCurves
from xlpump.readers.curves.power_balance import check_power_balance
from xlpump.readers.curves.shape import is_one_curve
from xlpump.readers.schema import CURVE_KINDS
from xlpump.units import System, kinds, read
from xlpump.units.names import choice, read_system
from xlpump.units.reading import along_a_curve
from xlpump.units.table import find_unit

KINDS = {"flow": kinds.FLOW, **CURVE_KINDS}


@dataclass(frozen=True)
class VendorCurve:
    name: str
    outcome: PumpCurves | str  # or why it is refused
    speed: float = NAN
    diameter: float = NAN
    aliases: tuple[str, ...] = ()
    stages: float = NAN
    reading: Reading = field(default_factory=lambda: Reading(""))
    doubts: Mapping[str, set[float]] = field(default_factory=dict)  # what its speed, diameter or stages might be
    family: str = ""  # the same for all the impellers and speeds of one model
    impellers: tuple[float, float] = (NAN, NAN)  # the smallest and the largest that its file lists for the model
    title: str = ""  # the words over it and its sheet's name, which may name its model
    model: str = ""  # where the file plainly names it
    frequency: float = NAN  # of the supply that it is for
    hints: Mapping[str, str] = field(
        default_factory=dict
    )  # why it may be for a speed or diameter that it doesn't state

    @property
    def curves(self) -> PumpCurves:
        if isinstance(self.outcome, str):
            raise InputError(self.outcome)
        return self.outcome


@dataclass(frozen=True)
class CurveUnits:
    """A system for columns with no unit, and units that overrule the file's own."""

    system: System | None
    overrides: Mapping[str, str]
    density: float  # of the liquid that power and pressure are stated for

    @classmethod
    def parse(cls, text: str, system: System | None) -> CurveUnits:
        overrides, density = {}, NAN
        with located("the curve units"):
            for item in filter(str.strip, re.split("[,;]", text)):
                quantity, equals, unit = item.partition("=")
                if equals and quantity.strip().lower() == "sg":
                    density = float(heads.density(read(unit, kinds.SG, None)))
                elif equals:
                    find_unit(unit)
                    overrides[choice(KINDS)(quantity)] = unit.strip()
                else:
                    system = read_system(item)
        return cls(system, overrides, density)

    def of(self, quantity: str, stated: str) -> str:
        """The unit to read a column in; empty for an efficiency that has none."""
        if unit := self.overrides.get(quantity) or stated:
            return unit
        if quantity != "efficiency" and self.system is None:
            raise InputError(
                f"its {quantity} has no unit. Put one in the heading, or give US or SI as --units (select) or"
                " curve_units (a case or list)"
            )
        return (self.system or System.SI).label(KINDS[quantity])


@dataclass
class Points:
    """One quantity's points as typed: each a place, then a flow and a value with their own units if any."""

    flow_unit: str
    unit: str
    typed: list[tuple[str, tuple[float, str], tuple[float, str]]] = field(default_factory=list)
    problem: str = ""  # the first of its cells that can't be read

    def without_blanks(self, quantity: str, remarks: list[Remark]) -> Points:
        """Less the zeros that stand for blanks. An efficiency is truly zero at no flow, and a head at the far end."""
        zeros = [point for point in self.typed if point[2][0] == 0]
        last = max((flow for _, (flow, _), _ in self.typed), default=0)
        if quantity == "efficiency" and len(zeros) < len(self.typed):
            zeros = [point for point in zeros if point[1][0] > 0]
        elif quantity == "head" and len(zeros) == 1 and zeros[0][1][0] == last:
            zeros = []
        remarks += [Remark(place, f"its {quantity} of 0 is taken as a blank") for place, _, _ in zeros]
        return replace(self, typed=[point for point in self.typed if point not in zeros])


def _in_si(
    quantity: str, typed: list[tuple[str, tuple[float, str]]], stated: str, units: CurveUnits, digitised: bool
) -> np.ndarray:
    percent = any(number > 1 for _, (number, own) in typed if not own)
    largest = max(abs(number) for _, (number, _) in typed)
    if (
        quantity == "efficiency"
        and stated == "%"
        and not percent
        and not any(own for _, (_, own) in typed)
        and quantity not in units.overrides
    ):
        raise InputError("the efficiency's heading says %, but every value is 1 or less. Write 70, not 0.7")
    values, kind = [], along_a_curve(KINDS[quantity], [number for _, (number, _) in typed])
    for place, (number, own) in typed:
        unit = own or units.of(quantity, stated)
        # A click just outside an axis is a zero.
        number = 0.0 if digitised and -0.02 * largest < number < 0 else number
        with located(f"{place}, {quantity}"):
            values.append(read(f"{number!r} {unit}" if unit else number, kind, None, units.density, percent=percent))
    return np.array(values)


def one_curve(quantity: str, flows: np.ndarray, values: np.ndarray) -> Curve:
    curve = Curve.through(flows, values)
    if not is_one_curve(quantity, flows, values):
        raise InputError(
            "its points zigzag, and so are not one curve. If they are of several impellers, speeds or models, give each"
            " its own"
        )
    return curve


def curves_from(
    points: Mapping[str, Points], units: CurveUnits, remarks: list[Remark], digitised: bool = False
) -> PumpCurves:
    """The curves, with their power turned into that on water."""
    curves, sizes = {}, {}
    for quantity, each in points.items():
        require(len(each.typed) <= MAX_POINTS, f"the {quantity} curve has more than the limit of {MAX_POINTS:,} points")
        if each.problem:
            raise InputError(each.problem)
        if not (each := each.without_blanks(quantity, remarks)).typed:
            require(quantity != "head", "the head is zero at every point")
            continue
        flows = _in_si("flow", [(place, flow) for place, flow, _ in each.typed], each.flow_unit, units, digitised)
        values = _in_si(quantity, [(place, value) for place, _, value in each.typed], each.unit, units, digitised)
        if digitised:  # two clicks on one pixel column
            flows, groups = np.unique(flows, return_inverse=True)
            values = np.bincount(groups, values) / np.bincount(groups)
            if quantity != "head":  # where a trace starts on the axis
                kept = (values > 0) | ((flows == 0) & (quantity == "efficiency"))
                flows, values = flows[kept], values[kept]
        with located(f"the {quantity} from {each.typed[0][0]}"):
            curves[quantity] = one_curve(quantity, flows, values)
        for name, stated, own in (
            (quantity, each.unit, each.typed[0][2][1]),
            ("flow", each.flow_unit, each.typed[0][1][1]),
        ):
            if name != "efficiency":
                sizes[name] = find_unit(own or units.of(name, stated)).size
    return check_power_balance(PumpCurves(**curves).with_power_times(WATER_DENSITY / units.density), sizes)  # type: ignore[arg-type]
