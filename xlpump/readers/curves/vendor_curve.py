"""A vendor's curve, from the points that a file holds."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from xlpump.circuit.model.reading import Reading, Remark
from xlpump.errors import InputError, MappingError, located, require
from xlpump.hydraulics import NAN, Array, heads
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.hydraulics.curves import MAX_POINTS, Curve
from xlpump.hydraulics.pump import PumpCurves
from xlpump.readers.curves.power_balance import check_each_point, check_power_balance
from xlpump.readers.curves.shape import is_one_curve
from xlpump.readers.schema import CURVE_KINDS
from xlpump.units import System, kinds, read
from xlpump.units.names import choice, read_system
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
    unsettled: Mapping[str, set[float]] = field(default_factory=dict)  # a speed or the like that its file has two of
    family: str = ""  # the same for all the impellers and speeds of one model
    impellers: tuple[float, float] = (NAN, NAN)  # the smallest and the largest that its file lists for the model
    title: str = ""  # the words over it and its sheet's name, which may name its model
    model: str = ""  # where the file plainly names it
    frequency: float = NAN  # of the supply that it is for
    min_flow: float = NAN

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

    def of(self, quantity: str, stated: str, place: str) -> str:
        """The unit to read a column in; empty for an efficiency that has none."""
        if stated or quantity == "efficiency":
            return stated
        if self.system is None:
            raise MappingError(
                f"{place}: its {quantity} has no unit. Put one in the heading, or give US or SI as --units (select) or"
                " curve_units (a case or list)"
            )
        return self.system.label(KINDS[quantity])


@dataclass
class Points:
    """One quantity's points in SI, each with the number of its row."""

    where: Callable[[int], str]
    flow_size: float  # of the units that they were read in
    size: float
    rows: list[int] = field(default_factory=list)
    flows: list[float] = field(default_factory=list)
    values: list[float] = field(default_factory=list)
    problem: str = ""  # the first of its cells that can't be read

    def without_blanks(self, quantity: str, remarks: list[Remark]) -> tuple[Array, Array]:
        """Less the zeros that stand for blanks. An efficiency is truly zero at no flow, and a head at the far end."""
        flows, values = np.array(self.flows), np.array(self.values)
        if 0 not in self.values:
            return flows, values
        is_blank = values == 0
        if quantity == "efficiency" and not is_blank.all():
            is_blank &= flows > 0
        elif quantity == "head" and is_blank.sum() == 1:
            is_blank &= flows < flows.max()
        for at in np.flatnonzero(is_blank).tolist():
            # At no flow, that is how most files write it.
            remarks.append(
                Remark(self.where(self.rows[at]), f"its {quantity} of 0 is taken as a blank", False, not flows[at])
            )
        return flows[~is_blank], values[~is_blank]


def one_curve(quantity: str, flows: np.ndarray, values: np.ndarray) -> Curve:
    listed = flows.tolist()
    is_in_order = 1 < len(listed) <= MAX_POINTS and all(a < b - 1e-12 * listed[-1] for a, b in pairwise(listed))
    curve = Curve(flows.astype(float), values.astype(float)) if is_in_order else Curve.through(flows, values)
    if not is_one_curve(quantity, listed, values.tolist()):
        raise InputError(
            "its points zigzag, and so are not one curve. If they are of several impellers, speeds or models, give each"
            " its own"
        )
    return curve


def curves_from(
    points: Mapping[str, Points], density: float, remarks: list[Remark], digitised: bool = False
) -> PumpCurves:
    """The curves, with their power turned from that on `density` into that on water."""
    curves, sizes = {}, dict[str, float]()
    for quantity, each in points.items():
        require(len(each.rows) <= MAX_POINTS, f"the {quantity} curve has more than the limit of {MAX_POINTS:,} points")
        if each.problem:
            raise InputError(each.problem)
        flows, values = each.without_blanks(quantity, remarks)
        if not len(flows):
            require(quantity != "head", "the head is zero at every point")
            continue
        if digitised:  # two clicks on one pixel column
            flows, groups = np.unique(flows, return_inverse=True)
            values = np.bincount(groups, values) / np.bincount(groups)
        try:
            curves[quantity] = one_curve(quantity, flows, values)
        except InputError as error:
            raise MappingError(f"the {quantity} from {each.where(each.rows[0])}: {error}") from None
        sizes |= {quantity: each.size, "flow": each.flow_size}
    on_water = PumpCurves(**curves)  # type: ignore[arg-type]
    if "power" in curves:
        on_water = on_water.with_power_times(WATER_DENSITY / density)
    check_power_balance(on_water, sizes)
    if "power" in curves and not digitised:
        listed = points["power"]
        check_each_point(on_water, dict(zip(listed.flows, map(listed.where, listed.rows), strict=True)))
    return on_water
